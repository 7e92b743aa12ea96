/* Curves of cycles against closed forms, against values found by shooting and by DDE-BifTool, and
 * against the branches along one parameter. */
#include "analysis/chart/charts.h"
#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/cycles/diagram.h"
#include "analysis/homoclinic/homoclinic.h"

#define POLYLINE 2e-4 /* of the chart's side */

/* A rotation whose radius grows at the rate g, a function of r = x² + y². */
#define ROTATION(g, parameters) "r=x^2+y^2\ng=" g "\nx'=g*x-y\ny'=g*y+x\npar " parameters "\n"

typedef struct {
    HsField *field;
    HsChart *chart;
    GPtrArray *homoclinics;
    HsCycleCurves *found;
} Survey;

static void survey_clear(Survey *survey)
{
    hs_cycle_curves_free(survey->found);
    g_clear_pointer(&survey->homoclinics, g_ptr_array_unref);
    hs_chart_free(survey->chart);
    hs_field_free(survey->field);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Survey, survey_clear)

static Survey survey_of(const Plane *plane, bool with_homoclinics)
{
    Survey survey = {test_field(plane->source, plane->changes), plane_chart(plane), NULL, NULL};

    if (with_homoclinics)
        survey.homoclinics = hs_chart_find_homoclinics(survey.chart, survey.field, NULL);
    survey.found =
        hs_cycle_curves_find(survey.chart, survey.homoclinics, survey.field, NULL, NULL, NULL);
    g_assert_cmpstr(hs_cycle_curves_caveat(survey.found), ==, NULL);
    return survey;
}

static const HsCurve *curve_through(const Survey *survey, HsCurveKind kind, HsPoint at)
{
    const HsCurve *through = NULL;

    for (size_t i = 0; i < survey->found->curves->len && through == NULL; i++) {
        const HsCurve *curve = survey->found->curves->pdata[i];

        if (curve->kind == kind && curve_distance(survey->chart, curve, at) < POLYLINE)
            through = curve;
    }
    g_assert_nonnull(through);
    return through;
}

static void assert_ends(const HsCurve *curve, HsCurveEnd start, HsCurveEnd end)
{
    g_assert_cmpstr(hs_curve_end_describe(curve->ends[0]), ==, hs_curve_end_describe(start));
    g_assert_cmpstr(hs_curve_end_describe(curve->ends[1]), ==, hs_curve_end_describe(end));
}

static HsPoint last_point(const HsCurve *curve)
{
    return curve->points[curve->count - 1];
}

/* The fold is b₁ = −b₂²/4, with the area 2/3 between it and the Hopf curve. */
static void check_bautin(const char *source)
{
    g_auto(Survey) survey =
        survey_of(&(Plane){source, NULL, {"b1", -1.2, 0.5}, {"b2", -1, 2}}, false);
    const HsCurve *fold = curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){-0.25, 1});

    g_assert_cmpuint(survey.found->curves->len, ==, 1);
    assert_ends(fold, HS_CURVE_END_HOPF, HS_CURVE_END_EDGE);
    for (size_t i = 0; i < fold->count; i++) {
        assert_near(fold->points[i].x, -pow(fold->points[i].y, 2) / 4, POLYLINE);
        assert_near(fold->cycles[i].period, 2 * G_PI, 1e-5);
        g_assert_true(fold->cycles[i].stable);
    }
    assert_near(hs_chart_share(survey.chart, survey.found->cells, 0), 2.0 / 3 / (1.7 * 3), 1e-3);
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){-0.1, 1.5}), ==, 0);

    HsPoint at = {-0.251, 1};
    g_autoptr(HsOrbit) orbit = hs_cycle_curve_orbit(survey.chart, survey.field, fold, &at, NULL);
    assert_near(at.x, -at.y * at.y / 4, 1e-9);
    assert_near(at.y, 1, 0.01);
    assert_near(orbit->extent[0].high, sqrt(at.y / 2), 1e-7);
    assert_near(creal(hs_orbit_multiplier(orbit, 0)), 1, 1e-6);
    g_assert_cmpuint(orbit->unstable, ==, 0);

    g_autoptr(HsOrbit) same = hs_cycle_curves_orbit_at(survey.found, survey.chart, at, NULL);
    g_assert_true(hs_orbits_are_same(orbit, same));
    g_assert_null(
        hs_cycle_curves_orbit_at(survey.found, survey.chart, (HsPoint){at.x + 1e-4, at.y}, NULL));
}

static void test_bautin(void)
{
    check_bautin(ROTATION("b1+b2*r-r^2", "b1=-0.1, b2=0.5"));
}

static void test_constraint(void)
{
    check_bautin("x'=(b1+b2*r-r^2)*x-y\ny'=(b1+b2*r-r^2)*y+x\n0=r-x^2-y^2\nsolv r=0\n"
                 "par b1=-0.1, b2=0.5\n");
}

/* The fold is (3r² − 2r³, 3r² − 6r), with a cusp at r = 1. */
static void test_cusp(void)
{
    const Plane plane = {
        ROTATION("b1+b2*r+3*r^2-r^3", "b1=0, b2=0"), NULL, {"b1", -1, 2}, {"b2", -4, 1}};
    g_auto(Survey) survey = survey_of(&plane, false);
    const HsCurve *inner = curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){0.5, -2.25});
    const HsCurve *outer = curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){0, -2.25});

    g_assert_cmpuint(survey.found->curves->len, ==, 2);
    assert_ends(inner, HS_CURVE_END_HOPF, HS_CURVE_END_CUSP);
    assert_ends(outer, HS_CURVE_END_CUSP, HS_CURVE_END_EDGE);
    g_assert_cmpfloat(hs_chart_distance(survey.chart, outer->points[0], (HsPoint){1, -3}), <,
                      POLYLINE);
}

/* No point of codimension two leads to this circle of radius ½. */
static void test_closed(void)
{
    const Plane plane = {
        ROTATION("a^2+b^2-0.5+r-r^2", "a=0, b=0"), NULL, {"a", -1, 1}, {"b", -1, 1}};
    g_auto(Survey) survey = survey_of(&plane, false);
    const HsCurve *fold = curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){0.3, 0.4});
    double length = 0;

    g_assert_cmpuint(survey.found->curves->len, ==, 1);
    assert_ends(fold, HS_CURVE_END_CLOSED, HS_CURVE_END_CLOSED);
    for (size_t i = 0; i + 1 < fold->count; i++)
        length += 2 * hs_chart_distance(survey.chart, fold->points[i], fold->points[i + 1]);
    assert_near(length, G_PI, 1e-3);
}

static GPtrArray *curves_from(const Plane *plane, HsSpecialKind kind)
{
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    g_autoptr(HsChart) chart = plane_chart(plane);

    g_assert_cmpuint(chart->points->len, ==, 1);
    const HsSpecialPoint *point = chart->points->pdata[0];
    g_assert_cmpint(point->kind, ==, kind);
    return hs_cycle_curves_from_point(chart, field, point, NULL);
}

/* The cycle of radius √b₁ loses its stability at b₂ = b₁/4, and the other at b₁ = b₂/2. */
static void test_double_hopf(void)
{
    const Plane plane = {
        "r=x^2+y^2\ns=u^2+v^2\ng=b1-r-s/2\nh=b2-r/4-s\nx'=g*x-1.3*y\ny'=g*y+1.3*x\n"
        "u'=h*u-v\nv'=h*v+u\npar b1=-0.1, b2=-0.1\n",
        NULL,
        {"b1", -0.1, 0.2},
        {"b2", -0.1, 0.2}};
    g_autoptr(GPtrArray) curves = curves_from(&plane, HS_DOUBLE_HOPF);

    g_assert_cmpuint(curves->len, ==, 2);
    for (size_t k = 0; k < 2; k++) {
        const HsCurve *torus = curves->pdata[k];
        const double turns = k == 0 ? 1 - 1 / 1.3 : 0.3;

        assert_ends(torus, HS_CURVE_END_HOPF, HS_CURVE_END_EDGE);
        for (size_t i = 0; i < torus->count; i++) {
            assert_near(torus->points[i].y, torus->points[i].x * (k == 0 ? 0.25 : 2), 2e-5);
            assert_near(torus->cycles[i].angle, 2 * G_PI * turns, 1e-4);
        }
    }
}

/* For θ < 0 the cycle at w = 0 has the exponents ±i√(2θb₁) on b₂ = 0. For θ > 0 they are real. */
static void test_fold_hopf(void)
{
    Plane plane = {"g=b2+theta*w\nw'=b1+w^2+x^2+y^2\nx'=g*x-3*y\ny'=g*y+3*x\n"
                   "par b1=-0.1, b2=0.1, theta=-1\n",
                   NULL,
                   {"b1", -0.2, 0.1},
                   {"b2", -0.3, 0.4}};
    g_autoptr(GPtrArray) curves = curves_from(&plane, HS_ZERO_HOPF);

    g_assert_cmpuint(curves->len, ==, 1);
    const HsCurve *torus = curves->pdata[0];
    assert_ends(torus, HS_CURVE_END_HOPF, HS_CURVE_END_EDGE);
    assert_near(last_point(torus).x, -0.2, 1e-12);
    assert_near(last_point(torus).y, 0, 1e-6);
    assert_near(torus->cycles[torus->count - 1].angle, sqrt(0.4) * 2 * G_PI / 3, 1e-5);

    plane.changes = "theta=1";
    g_autoptr(GPtrArray) none = curves_from(&plane, HS_ZERO_HOPF);
    g_assert_cmpuint(none->len, ==, 0);
}

/* At random places of a curve, the branches along y have that bifurcation too. */
static void check_against_sweeps(const Survey *survey, const HsCurve *curve, HsCycleEventKind kind)
{
    const HsChart *chart = survey->chart;
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)(15 + kind));

    for (int trial = 0; trial < (g_test_thorough() ? 20 : 1); trial++) {
        HsPoint at =
            curve->points[(size_t)(g_rand_double_range(random, 0.1, 0.8) * (double)curve->count)];
        const HsPoint drawn = at;
        g_autoptr(HsOrbit) orbit = hs_cycle_curve_orbit(chart, survey->field, curve, &at, NULL);
        HsField *line = hs_field_copy(survey->field);
        HsAxis axis = chart->y;
        double least = INFINITY;

        g_assert_cmpfloat(hs_chart_distance(chart, at, drawn), <, POLYLINE);
        hs_field_set(line, chart->x.parameter, at.x);
        axis.range.high = at.y + 0.01 * hs_range_width(axis.range);
        g_auto(Diagram) diagram = diagram_along(line, axis);
        for (size_t i = 0; i < diagram.cycles->events->len; i++) {
            const HsCycleEvent *event = hs_cycles_event(diagram.cycles, i);

            if (event->kind == kind &&
                hs_orbits_are_same(
                    orbit, diagram_branch(&diagram, event->branch)->orbits->pdata[event->orbit]))
                least = fmin(least, fabs(event->value - at.y) / hs_range_width(chart->y.range));
        }
        g_assert_cmpfloat(least, <, 1e-7);
    }
}

/* The fold lies beyond the Hopf curve, so the stable cycle is round an unstable equilibrium. */
static void test_wangersky_cunningham(void)
{
    const Plane plane = {"wangersky-cunningham", NULL, {"H", 0, 20}, {"tau", 0, 0.06}};
    g_auto(Survey) survey = survey_of(&plane, true);
    const HsCurve *fold =
        curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){10, 0.027292295});

    g_assert_true(fold ==
                  curve_through(&survey, HS_CURVE_FOLD_OF_CYCLES, (HsPoint){12.5, 0.019569391}));
    assert_ends(fold, HS_CURVE_END_HOPF, HS_CURVE_END_HETEROCLINIC);
    g_assert_true(((const HsCurve *)survey.homoclinics->pdata[0])->heteroclinic);
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){10, 0.026}), ==, 2);
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){10, 0.028}), ==,
                    HS_REGION_UNKNOWN);
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){5, 0.045}), ==,
                    HS_REGION_UNKNOWN);
    check_against_sweeps(&survey, fold, HS_FOLD_OF_CYCLES);
}

static void test_mackey_glass(void)
{
    const Plane plane = {"mackey-glass", NULL, {"beta", 1.6, 2.6}, {"tau", 0, 1.8}};
    g_auto(Survey) survey = survey_of(&plane, false);
    const HsCurve *first =
        curve_through(&survey, HS_CURVE_PERIOD_DOUBLING, (HsPoint){1.8, 1.4295412});
    const HsCurve *second =
        curve_through(&survey, HS_CURVE_PERIOD_DOUBLING, (HsPoint){2, 1.579296201});

    g_assert_true(first ==
                  curve_through(&survey, HS_CURVE_PERIOD_DOUBLING, (HsPoint){2.4, 1.2974392}));
    g_assert_cmpuint(survey.found->curves->len, ==, 3);
    assert_ends(first, HS_CURVE_END_EDGE, HS_CURVE_END_EDGE);
    check_against_sweeps(&survey, first, HS_PERIOD_DOUBLING);
    check_against_sweeps(&survey, second, HS_PERIOD_DOUBLING);
}

static void test_hopf_curve_out_of_view(void)
{
    const Plane plane = {"mackey-glass", NULL, {"beta", 1.9, 2.1}, {"tau", 1.25, 1.4}};
    g_auto(Survey) survey = survey_of(&plane, false);

    g_assert_cmpuint(survey.chart->curves->len, ==, 0);
    curve_through(&survey, HS_CURVE_PERIOD_DOUBLING, (HsPoint){2, 1.3249215});
}

static void test_may(void)
{
    const Plane plane = {"may", NULL, {"a21", 2, 2.3}, {"tau", 0, 10}};
    g_auto(Survey) survey = survey_of(&plane, false);
    const HsCurve *fast = curve_through(&survey, HS_CURVE_TORUS, (HsPoint){2.203, 8.2752279});
    const HsCurve *slow = curve_through(&survey, HS_CURVE_TORUS, (HsPoint){2.203, 8.5118488});

    assert_ends(fast, HS_CURVE_END_HOPF, HS_CURVE_END_RESONANCE_1_2);
    assert_ends(slow, HS_CURVE_END_HOPF, HS_CURVE_END_EDGE);
    curve_through(&survey, HS_CURVE_PERIOD_DOUBLING, last_point(fast));
    /* The large cycle goes on through the second stable window, but not into the first. */
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){2.29, 7.65}), ==, 0);
    g_assert_cmpint(cells_value_at(survey.found->cells, (HsPoint){2.29, 1}), ==, HS_REGION_UNKNOWN);
    check_against_sweeps(&survey, fast, HS_TORUS);
}

static void cancel_at_first_curve(const HsCycleCurves *so_far, void *cancellable)
{
    g_assert_cmpuint(so_far->curves->len, ==, 1);
    g_cancellable_cancel(cancellable);
}

static void test_progress(void)
{
    const Plane plane = {"may", NULL, {"a21", 2.2, 2.3}, {"tau", 7, 8}};
    g_autoptr(HsField) field = test_field(plane.source, NULL);
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(HsCycleCurves) found =
        hs_cycle_curves_find(chart, NULL, field, cancel_at_first_curve, cancellable, cancellable);
    g_autoptr(HsCycleCurves) copy = hs_cycle_curves_copy(found);

    g_assert_cmpuint(copy->curves->len, ==, 1);
    g_assert_true(copy->curves->pdata[0] == found->curves->pdata[0]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cycle-curves/bautin", test_bautin);
    g_test_add_func("/cycle-curves/constraint", test_constraint);
    g_test_add_func("/cycle-curves/cusp", test_cusp);
    g_test_add_func("/cycle-curves/closed", test_closed);
    g_test_add_func("/cycle-curves/double-hopf", test_double_hopf);
    g_test_add_func("/cycle-curves/fold-hopf", test_fold_hopf);
    g_test_add_func("/cycle-curves/wangersky-cunningham", test_wangersky_cunningham);
    g_test_add_func("/cycle-curves/mackey-glass", test_mackey_glass);
    g_test_add_func("/cycle-curves/hopf-curve-out-of-view", test_hopf_curve_out_of_view);
    g_test_add_func("/cycle-curves/may", test_may);
    g_test_add_func("/cycle-curves/progress", test_progress);
    return g_test_run();
}
