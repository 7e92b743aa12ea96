/* Charts whose curves and points are known in closed form, or from independent computation. */
#include "analysis/chart/charts.h"

static const double promised = 1.0 / 2000;

static size_t count_curves(const HsChart *chart, HsCurveKind kind)
{
    size_t count = 0;

    for (size_t i = 0; i < chart->curves->len; i++)
        count += ((const HsCurve *)chart->curves->pdata[i])->kind == kind;
    return count;
}

/* The one point of this kind at `at`. */
static const HsSpecialPoint *point_at(const HsChart *chart, HsSpecialKind kind, HsPoint at)
{
    const HsSpecialPoint *found = NULL;

    for (size_t i = 0; i < chart->points->len; i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        if (point->kind != kind || cabs(chart_offset(chart, point->at, at)) > 1e-3)
            continue;
        g_assert_null(found);
        g_assert_cmpfloat(cabs(chart_offset(chart, point->at, at)), <, 1e-8);
        found = point;
    }
    g_assert_nonnull(found);
    return found;
}

/* rτ = π/2 + 2πj, with ω = r. */
static void test_hutchinson(void)
{
    g_autoptr(HsChart) chart =
        plane_chart(&(Plane){"hutchinson", NULL, {"r", 0, 3}, {"tau", 0, 6}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 3);
    g_assert_cmpuint(chart->points->len, ==, 0);
    for (size_t k = 0; k < chart->curves->len; k++) {
        const HsCurve *curve = chart->curves->pdata[k];
        for (size_t i = 0; i < curve->count; i++) {
            const HsPoint at = curve->points[i];
            assert_near(at.x * at.y, G_PI / 2 + 2 * G_PI * (double)curve->j[i], 1e-9);
            assert_near(curve->omega[i], at.x, 1e-9);
            g_assert_cmpint(curve->direction[i], ==, 1);
            g_assert_cmpfloat(curve->l1[i], <, 0);
        }
    }
    for (int i = 27; i < 300; i++)
        g_assert_cmpfloat(chart_distance(chart, HS_CURVE_HOPF, (HsPoint){i / 100.0, 50 * G_PI / i}),
                          <, promised);
    assert_near(hs_chart_share(chart, chart->cells, 0), G_PI / 36 * (1 + log(36 / G_PI)), promised);
}

/* The unit circle, on which l1 = 2 (p − 0.6). */
static void test_closed_curve(void)
{
    static const char model[] = "x'=(1-p^2-q^2)*x-y+(p-0.6)*x*(x^2+y^2)\n"
                                "y'=x+(1-p^2-q^2)*y+(p-0.6)*y*(x^2+y^2)\n"
                                "par p=0, q=0\n";
    g_autoptr(HsChart) chart = plane_chart(&(Plane){model, NULL, {"p", -3, 2}, {"q", -2, 4}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 1);
    const HsCurve *circle = chart->curves->pdata[0];
    g_assert_cmpmem(&circle->points[0], sizeof(HsPoint), &circle->points[circle->count - 1],
                    sizeof(HsPoint));
    for (size_t i = 0; i < circle->count; i++) {
        assert_near(hypot(circle->points[i].x, circle->points[i].y), 1, 1e-9);
        assert_near(circle->l1[i], 2 * (circle->points[i].x - 0.6), 1e-8);
        g_assert_true(circle->j[i] == HS_NONE);
    }
    g_assert_cmpuint(chart->points->len, ==, 2);
    point_at(chart, HS_GENERALIZED_HOPF, (HsPoint){0.6, 0.8});
    point_at(chart, HS_GENERALIZED_HOPF, (HsPoint){0.6, -0.8});
    assert_near(hs_chart_share(chart, chart->cells, 2), G_PI / 30, promised);
}

static void test_cusp(void)
{
    g_autoptr(HsChart) chart =
        plane_chart(&(Plane){"x'=p+q*x-x^3\npar p=0, q=1\n", NULL, {"p", -1, 1}, {"q", -1, 1}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 1);
    for (int i = -57; i <= 57; i++) {
        const double x = i / 100.0;
        g_assert_cmpfloat(
            chart_distance(chart, HS_CURVE_FOLD, (HsPoint){-2 * x * x * x, 3 * x * x}), <,
            promised);
    }
    g_assert_cmpuint(chart->points->len, ==, 1);
    point_at(chart, HS_CUSP, (HsPoint){0, 0});
}

/* Predators can invade where a21 r1 > a11 r2. */
static void test_invasion(void)
{
    g_autoptr(HsChart) chart =
        plane_chart(&(Plane){"may", "tau=0.1", {"a21", 0.2, 3}, {"r1", 0.2, 3}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 1);
    for (int i = 4; i < 30; i++)
        g_assert_cmpfloat(
            chart_distance(chart, HS_CURVE_BRANCH_POINT, (HsPoint){i / 10.0, 10.0 / i}), <,
            promised);
    g_assert_cmpint(cells_value_at(chart->cells, (HsPoint){0.9, 0.9}), ==,
                    HS_REGION_NO_EQUILIBRIUM);
    g_assert_cmpint(cells_value_at(chart->cells, (HsPoint){1.1, 1.1}), ==, 0);
}

/* The branches x = p and x = q² cross, though no variable is absent. */
static void test_crossing_branches(void)
{
    g_autoptr(HsChart) chart = plane_chart(
        &(Plane){"x'=(x-p)*(x-q^2)\npar p=0.3, q=1\n", NULL, {"p", -1, 2}, {"q", -1, 1}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 1);
    for (int i = -10; i <= 10; i++)
        g_assert_cmpfloat(
            chart_distance(chart, HS_CURVE_BRANCH_POINT, (HsPoint){i * i / 100.0, i / 10.0}), <,
            promised);
}

static void test_normal_form(void)
{
    g_autoptr(HsChart) chart = plane_chart(&(Plane){
        "x'=y\ny'=2*p+q+(q-p)*y+3*x^2-5*x*y\npar p=0, q=0\n", NULL, {"p", -1, 1}, {"q", -1, 1}});
    const HsTakensForm *form = &point_at(chart, HS_BOGDANOV_TAKENS, (HsPoint){0, 0})->takens;

    g_assert_true(form->generic);
    assert_near(form->a, 3, 1e-8);
    assert_near(form->b, -5, 1e-8);
    assert_near(form->to_beta[0][0], 2, 1e-8);
    assert_near(form->to_beta[0][1], 1, 1e-8);
    assert_near(form->to_beta[1][0], -1, 1e-8);
    assert_near(form->to_beta[1][1], 1, 1e-8);
    g_assert_cmpuint(count_curves(chart, HS_CURVE_FOLD), ==, 1);
    g_assert_cmpuint(count_curves(chart, HS_CURVE_HOPF), ==, 1);
    g_assert_cmpuint(chart->points->len, ==, 1);
}

typedef struct {
    Plane plane;
    HsSpecialKind kind;
    HsPoint at;
    double a, b;
} Landmark;

static const Landmark landmarks[] = {
    {{"holling-predator-harvest", NULL, {"H", 0.16, 0.2}, {"tau", 0, 3}},
     HS_BOGDANOV_TAKENS,
     {0.1875, 2.1},
     0.123029603998,
     -0.490801559333},
    {{"group-defence", "tau=1", {"K", 1.5, 2.5}, {"D", 0.9, 1.05}},
     HS_BOGDANOV_TAKENS,
     {2, 1},
     0.25,
     -1},
    {.plane = {"holling-predator-harvest-delayed-growth", NULL, {"H", 0.16, 0.2}, {"tau", 0, 5}},
     .kind = HS_ZERO_HOPF,
     .at = {0.1875, 1.6756040169}},
    {.plane = {"wangersky-cunningham", NULL, {"H", 0, 20}, {"tau", 0, 0.06}},
     .kind = HS_GENERALIZED_HOPF,
     .at = {12.8320449, 0.0189273404}},
    {.plane = {"may", NULL, {"a21", 1.5, 3.6}, {"tau", 0, 15}},
     .kind = HS_DOUBLE_HOPF,
     .at = {2.233250718, 7.790079554}},
};

static void test_landmark(const void *data)
{
    const Landmark *landmark = data;
    const Plane *plane = &landmark->plane;
    const Plane turned = {plane->source, plane->changes, plane->y, plane->x};
    g_autoptr(HsChart) chart = plane_chart(plane);
    g_autoptr(HsChart) mirror = plane_chart(&turned);
    const HsSpecialPoint *point = point_at(chart, landmark->kind, landmark->at);

    g_assert_null(chart->caveat);
    assert_near(point->takens.a, landmark->a, 1e-9);
    assert_near(point->takens.b, landmark->b, 1e-9);
    point_at(mirror, landmark->kind, (HsPoint){landmark->at.y, landmark->at.x});
    g_assert_cmpuint(mirror->curves->len, ==, chart->curves->len);
    g_assert_cmpuint(mirror->points->len, ==, chart->points->len);
}

static void test_cancelled(void)
{
    g_autoptr(HsField) field = test_field("may", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    g_autoptr(HsChart) chart = hs_chart_find(field, test_axis(field->model, "a21", 1.5, 3.6),
                                             test_axis(field->model, "tau", 0, 15), cancellable);
    g_assert_cmpuint(chart->curves->len, ==, 0);
}

static void test_not_autonomous(void)
{
    g_autoptr(HsChart) chart =
        plane_chart(&(Plane){"seasonal-harvest", NULL, {"H", 0, 0.1}, {"tau", 0, 3}});

    g_assert_nonnull(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 0);
}

/* At v = 0 the branch x = 0.3 has a singular constraint, and no root at zero. */
static void test_singularity(void)
{
    g_autoptr(HsChart) chart = plane_chart(
        &(Plane){"x'=x*(3.3-delay(x,0.26)-y-E)\ny'=y*(x-3*d)\n0=E*(2*x-0.6)-v\nsolv E=0.1\n"
                 "par d=0.3, v=0.1\nx(0)=1.5\ny(0)=1\n",
                 NULL,
                 {"v", -0.2, 0.5},
                 {"d", 0.05, 0.7}});

    g_assert_null(chart->caveat);
    g_assert_cmpfloat(chart_distance(chart, HS_CURVE_SINGULARITY, (HsPoint){0, 0.5}), <, 1e-9);
    g_assert_cmpfloat(chart_distance(chart, HS_CURVE_BRANCH_POINT, (HsPoint){0, 0.5}), >, 0.1);
    g_assert_cmpuint(chart->points->len, ==, 0);
}

/* The two waves on a ring of three share the roots of λ + 3d + r e^(−λτ). */
static void test_double_pair(void)
{
    g_autoptr(HsChart) chart = plane_chart(
        &(Plane){"x'=r*x*(1-delay(x,tau))+0.1*(y+z-2*x)\ny'=r*y*(1-delay(y,tau))+0.1*(x+z-2*y)\n"
                 "z'=r*z*(1-delay(z,tau))+0.1*(x+y-2*z)\npar r=1, tau=1\n#: nonnegative x y z\n",
                 NULL,
                 {"r", 0.5, 1.5},
                 {"tau", 0, 3}});

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, ==, 2);
    for (int k = 0; k < 8; k++) {
        const double r = 0.8 + 0.1 * k;
        const HsPoint at = {r, acos(-0.3 / r) / sqrt(r * r - 0.09)};
        g_assert_cmpfloat(chart_distance(chart, HS_CURVE_HOPF, at), <, promised);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/chart/hutchinson", test_hutchinson);
    g_test_add_func("/chart/closed-curve", test_closed_curve);
    g_test_add_func("/chart/cusp", test_cusp);
    g_test_add_func("/chart/invasion", test_invasion);
    g_test_add_func("/chart/crossing-branches", test_crossing_branches);
    g_test_add_func("/chart/normal-form", test_normal_form);
    for (size_t i = 0; i < G_N_ELEMENTS(landmarks); i++) {
        g_autofree char *path = g_strconcat("/chart/landmark/", landmarks[i].plane.source, NULL);
        g_test_add_data_func(path, &landmarks[i], test_landmark);
    }
    g_test_add_func("/chart/singularity", test_singularity);
    g_test_add_func("/chart/double-pair", test_double_pair);
    g_test_add_func("/chart/cancelled", test_cancelled);
    g_test_add_func("/chart/not-autonomous", test_not_autonomous);
    return g_test_run();
}
