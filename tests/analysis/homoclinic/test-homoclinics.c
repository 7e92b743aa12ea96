/* Homoclinic curves, against a closed form, independent values and the ends of branches of cycles.
 */
#include "analysis/chart/charts.h"
#include "analysis/cycles/diagram.h"
#include "analysis/homoclinic/homoclinic.h"

static HsCurve *only_curve(const HsChart *chart, const HsField *field)
{
    g_autoptr(GPtrArray) curves = hs_chart_find_homoclinics(chart, field, NULL);

    g_assert_cmpuint(curves->len, ==, 1);
    HsCurve *curve = g_ptr_array_steal_index(curves, 0);
    g_assert_false(curve->lost[0] || curve->lost[1]);
    return curve;
}

/* The cycle is the level p − q² of the energy, and the loop is its level 0. There is no
 * Bogdanov–Takens point to start from. */
static void test_closed_form(void)
{
    const Plane plane = {"x'=y\ny'=x-x^2-y*(y^2/2-x^2/2+x^3/3-p+q^2)\npar p=0, q=0\n",
                         NULL,
                         {"p", -0.4, 0.4},
                         {"q", -0.5, 0.5}};
    g_autoptr(HsField) field = test_field(plane.source, NULL);
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(HsCurve) curve = only_curve(chart, field);

    for (size_t i = 0; i < curve->count; i++)
        assert_near(curve->points[i].x, pow(curve->points[i].y, 2), 1e-4);
    assert_near(curve->points[0].y * curve->points[curve->count - 1].y, -0.25, 1e-12);
}

/* Values computed independently. The second chart does not show the Bogdanov–Takens point. */
static void test_harvest(void)
{
    static const HsPoint known[] = {{0.175, 1.19933}, {0.18, 1.3657}, {0.185, 1.6458}};

    for (int k = 0; k < 2; k++) {
        const Plane plane = {
            "holling-predator-harvest", NULL, {"H", 0.16, k == 0 ? 0.2 : 0.186}, {"tau", 0, 3}};
        g_autoptr(HsField) field = test_field(plane.source, NULL);
        g_autoptr(HsChart) chart = plane_chart(&plane);
        g_autoptr(HsCurve) curve = only_curve(chart, field);

        for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
            g_assert_cmpfloat(curve_distance(chart, curve, known[i]), <, 1e-4);
    }
}

static GPtrArray *whole_curves(const HsChart *chart, const Plane *plane, size_t count)
{
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    GPtrArray *curves = hs_chart_find_homoclinics(chart, field, NULL);

    g_assert_cmpuint(curves->len, ==, count);
    g_assert_null(hs_homoclinics_caveat(curves));
    return curves;
}

static double distance_to_any(const HsChart *chart, const GPtrArray *curves, HsPoint at)
{
    double least = INFINITY;

    for (size_t i = 0; i < curves->len; i++)
        least = fmin(least, curve_distance(chart, curves->pdata[i], at));
    return least;
}

static HsPoint last_point(const HsCurve *curve)
{
    return curve->points[curve->count - 1];
}

/* Values computed independently. The second chart does not show the point. */
static void test_transcritical(void)
{
    static const HsPoint known[] = {{0.72, 0.7354336427}, {0.7, 0.7067716603}};

    for (size_t k = 0; k < 2; k++) {
        const Plane plane = {
            "x'=tau*y\ny'=tau*(eps*(exp(delay(x,1))-1)/(exp(delay(x,1))/4+1/2)-eps*(x^2-1)*y-x)\n"
            "par eps=0.6, tau=0.751\n",
            NULL,
            {"eps", 0.6, k == 0 ? 0.9 : 0.73},
            {"tau", 0.55, 0.85}};
        g_autoptr(HsChart) chart = plane_chart(&plane);
        g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 2 - k);

        g_assert_null(chart->caveat);
        for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
            g_assert_cmpfloat(distance_to_any(chart, curves, known[i]), <, 1e-4);
    }
}

/* With u = x + p/2 this is the generic form at β₁ = −p²/4 and β₂ = q − p/2, whose loops lie at
 * β₂ = (5/7)|p|/2. */
static void test_transcritical_form(void)
{
    const Plane plane = {
        "x'=y\ny'=p*x+q*y+x^2+x*y\npar p=0, q=0\n", NULL, {"p", -0.01, 0.01}, {"q", -0.01, 0.01}};
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 2);

    g_assert_true(((const HsSpecialPoint *)chart->points->pdata[0])->takens.transcritical);
    g_assert_cmpfloat(distance_to_any(chart, curves, (HsPoint){0.007, 0.006}), <, 5e-4);
    g_assert_cmpfloat(distance_to_any(chart, curves, (HsPoint){-0.007, -0.001}), <, 5e-4);
}

static const char neural[] = "s(u)=1/(1+exp(-4*u))\nx'=-x+2.6*s(delay(x,1))-q*delay(y,1)+e\n"
                             "y'=-y+s(delay(x,1))-0.5\npar q=1.34, e=-1.34\n";

static void test_ends_on_fold(void)
{
    const Plane plane = {neural, NULL, {"q", 1.28, 1.62}, {"e", -1.36, -1.24}};
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 2);

    g_assert_cmpfloat(distance_to_any(chart, curves, (HsPoint){1.3428, -1.339182186}), <, 1e-4);
    for (size_t i = 0; i < 2; i++)
        g_assert_cmpfloat(chart_distance(chart, HS_CURVE_FOLD, last_point(curves->pdata[i])), <,
                          1e-9);
}

/* The curve's Bogdanov–Takens point lies forty widths away. */
static void test_close_up(void)
{
    const Plane plane = {neural, NULL, {"q", 1.3423, 1.3433}, {"e", -1.3394, -1.339}};
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 1);

    g_assert_cmpfloat(distance_to_any(chart, curves, (HsPoint){1.3428, -1.339182186}), <, 5e-4);
}

/* β₁ = p² + q² − 1 puts two points on a circle of folds, and one curve joins them. */
static void test_joins_two_points(void)
{
    const Plane plane = {"x'=y\ny'=(p^2+q^2-1)/50+q*y+x^2+x*y\npar p=0, q=0\n",
                         NULL,
                         {"p", -1.3, 1.2},
                         {"q", -1.2, 1.3}};
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 1);
    const HsCurve *curve = curves->pdata[0];

    assert_near(curve->points[0].x * last_point(curve).x, -1, 1e-9);
    assert_near(last_point(curve).y, 0, 1e-9);
}

/* The Oregonator has no saddle there, but its canards pass close to a focus. */
static void test_canard(void)
{
    const Plane plane = {"#: nonnegative x z\nx'=(x*(1-x)-f*z*(x-q)/(x+q))/e\nz'=x-z\n"
                         "par e=0.02, q=2e-4, f=3\ninit x=0.001, z=0.001\n",
                         NULL,
                         {"f", 1.5, 3},
                         {"e", 0.015, 0.025}};
    g_autoptr(HsChart) chart = plane_chart(&plane);

    g_assert_cmpuint(chart->curves->len, >, 0);
    g_ptr_array_unref(whole_curves(chart, &plane, 0));
}

/* Bazykin's large cycles pass very close to the origin, on which no loop can close: its stable
 * manifold is the y-axis. */
static void test_near_miss(void)
{
    const Plane plane = {"#: nonnegative x y\nx'=x-x*y/(1+a*x)-0.01*x^2\ny'=-y+x*y/(1+a*x)-d*y^2\n"
                         "par a=0.3, d=0.1\ninit x=3, y=1\n",
                         NULL,
                         {"a", 0, 1},
                         {"d", 0, 0.4}};
    g_autoptr(HsChart) chart = plane_chart(&plane);
    g_autoptr(GPtrArray) curves = whole_curves(chart, &plane, 2);

    for (size_t i = 0; i < 2; i++)
        g_assert_cmpfloat(((const HsCurve *)curves->pdata[i])->states[0], >, 1);
}

/* These loops join two saddles without predators. */
static const Plane planes[] = {
    {"holling-prey-harvest", NULL, {"H", 0.05, 0.45}, {"tau", 0, 4}},
    {"gause-delayed-response", NULL, {"H", 0, 10}, {"tau", 0, 15}},
    {"wangersky-cunningham", NULL, {"H", 7, 12}, {"tau", 0, 0.08}},
};

static void test_ends_of_branches(const void *data)
{
    const Plane *plane = data;
    g_autoptr(HsField) field = test_field(plane->source, NULL);
    g_autoptr(HsChart) chart = plane_chart(plane);
    g_autoptr(HsCurve) curve = only_curve(chart, field);

    for (int k = 1; k <= 3; k++) {
        const double x = hs_range_at(chart->x.range, 0.3 * k);

        hs_field_set(field, chart->x.parameter, x);
        g_auto(Diagram) diagram = diagram_along(hs_field_copy(field), chart->y);
        const HsCycleBranch *branch = diagram_branch(&diagram, 0);
        const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

        g_assert_cmpint(branch->ending, ==, HS_CYCLES_END_HOMOCLINIC);
        g_assert_cmpfloat(curve_distance(chart, curve, (HsPoint){x, last->value}), <, 5e-4);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/homoclinics/closed-form", test_closed_form);
    g_test_add_func("/homoclinics/harvest", test_harvest);
    g_test_add_func("/homoclinics/transcritical", test_transcritical);
    g_test_add_func("/homoclinics/transcritical-form", test_transcritical_form);
    g_test_add_func("/homoclinics/ends-on-fold", test_ends_on_fold);
    g_test_add_func("/homoclinics/joins-two-points", test_joins_two_points);
    g_test_add_func("/homoclinics/near-miss", test_near_miss);
    g_test_add_func("/homoclinics/close-up", test_close_up);
    g_test_add_func("/homoclinics/canard", test_canard);
    for (size_t i = 0; i < G_N_ELEMENTS(planes); i++) {
        g_autofree char *path =
            g_strconcat("/homoclinics/ends-of-branches/", planes[i].source, NULL);
        g_test_add_data_func(path, &planes[i], test_ends_of_branches);
    }
    return g_test_run();
}
