/* Models that are periodic in a variable. */
#include "analysis/branches/sweep.h"
#include "analysis/chart/chart.h"
#include "model/angles.h"
#include "support/support.h"

#define TURN (2 * G_PI)
#define ADLER "x'=w-k*sin(x)\npar w=0.5,k=1"

static void test_periods(void)
{
    static const struct {
        const char *source;
        double periods[2], follower;
    } cases[] = {
        {"x'=y\ny'=-sin(x)-y", {TURN, 0}, 0},
        {"x'=1-cos(x)+(1+cos(x))*y\ny'=-y", {TURN, 0}, 0},
        {"x'=sin(delay(x,1)-x-a)-sin(x)\ny'=-y\npar a=1", {TURN, 0}, 0},
        {"x'=a*(delay(x,1)-x)-sin(x)\ny'=-y\npar a=1", {TURN, 0}, 0},
        {"x'=sin(x/2)+cos(x/3)\ny'=tan(y)", {6 * TURN, G_PI}, 0},
        {"x'=sin(2*pi*x)\ny'=mod(y,3)-1", {1, 3}, 0},
        {"x'=1+sin(y-x)\ny'=sin(x-y)", {TURN, TURN}, 0},
        {"x'=a*(y-x)-sin(x)\ny'=a*(x-y)-sin(y)\npar a=1", {TURN, 0}, TURN},
        {"x'=sin(x)-x/9\ny'=sin(y)+sin(sqrt(2)*y)", {0, 0}, 0},
        {"x'=sin(a*x)\ny'=sin(y^2)\npar a=1", {0, 0}, 0},
        {"x'=sin(x)+a*x\ny'=sin(y)*heav(y)\npar a=0", {0, 0}, 0},
        {"x'=sin(x)\ny'=1\n#: nonnegative x", {0, 0}, 0},
    };

    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(HsModel) model = test_model(cases[k].source);

        for (size_t j = 0; j < 2; j++) {
            const HsAngle *angle = hs_model_find_angle(model, j);

            assert_near(angle != NULL ? hs_range_width(angle->range) : 0, cases[k].periods[j],
                        1e-14);
            if (angle != NULL)
                assert_near(angle->shift[1 - j], cases[k].follower, 1e-14);
        }
    }
}

static void test_equilibria(void)
{
    static const struct {
        const char *source;
        size_t count;
        double first[4];
    } cases[] = {
        {"x'=y\ny'=-sin(x)-y\ninit x=40", 2, {0, G_PI}},
        {ADLER, 2, {G_PI / 6, 5 * G_PI / 6}},
        {"#: variable x 0:7\nx'=-0.5-sin(x)", 2, {7 * G_PI / 6, 11 * G_PI / 6}},
        {"x'=1-cos(x)-(1+cos(x))/3", 2, {-G_PI / 3, G_PI / 3}},
        {"x'=1+cos(x)", 1, {G_PI}},
        {"x'=1+sin(y-x)\ny'=2+sin(x-y)", 0, {0}},
        {"x'=sin(y-x)/4-sin(x)\ny'=sin(x-y)/4-sin(y)", 4, {0, 0, G_PI, G_PI}},
        {"x'=3*(y-x)-sin(x)\ny'=3*(x-y)-sin(y)", 2, {0, G_PI}},
    };

    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(HsField) field = test_field(cases[k].source, NULL);
        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);

        g_test_message("%s", cases[k].source);
        g_assert_cmpuint(found->count, ==, cases[k].count);
        for (size_t i = 0; i < found->count; i++)
            assert_near(found->items[i].state[0], cases[k].first[i], 1e-12);
        g_assert_cmpstr(found->caveat, ==, NULL);
    }
}

static HsSweep *sweep_of(HsField *field, const char *name, double low, double high)
{
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);

    return hs_sweep_find(field, test_axis(field->model, name, low, high), here, NULL);
}

/* w = sin x is one branch, which closes after a period. */
static void test_closed_branch(void)
{
    g_autoptr(HsField) field = test_field(ADLER, NULL);
    g_autoptr(HsSweep) sweep = sweep_of(field, "w", -2, 2);

    g_assert_cmpuint(sweep->n_branches, ==, 1);
    g_assert_cmpuint(sweep->n_bifurcations, ==, 2);
    for (size_t k = 0; k < 2; k++) {
        const double sign = k == 0 ? -1 : 1;
        g_autoptr(GArray) stretches =
            hs_sweep_stretches(sweep, field, &(double){(k == 0 ? 1 : 5) * G_PI / 6});

        assert_near(sweep->bifurcations[k].value, sign, 1e-12);
        assert_near(sweep->bifurcations[k].state[0], sign * G_PI_2, 1e-9);
        g_assert_cmpuint(stretches->len, ==, 1);
        assert_near(hs_range_width(g_array_index(stretches, HsStretch, 0).range), 2, 1e-12);
        g_assert_cmpuint(g_array_index(stretches, HsStretch, 0).unstable, ==, k);
    }
    g_assert_cmpstr(sweep->caveat, ==, NULL);
}

static void test_winding_branches(void)
{
    g_autoptr(HsField) field = test_field("x'=sin(p-x)\npar p=1", NULL);
    g_autoptr(HsSweep) sweep = sweep_of(field, "p", 0, 60);

    g_assert_cmpuint(sweep->n_branches, ==, 2);
    for (size_t b = 0; b < 2; b++) {
        const HsBranch *branch = &sweep->branches[b];

        assert_near(fabs(branch->values[0] - branch->values[branch->count - 1]), 60, 1e-12);
        for (size_t k = 0; k < branch->count; k++) {
            assert_near(sin(branch->values[k] - branch->states[k]), 0, 1e-9);
            g_assert_cmpfloat(fabs(branch->states[k]), <, G_PI + 1e-6);
        }
    }
}

/* The folds are at w = ±k. */
static void test_chart(void)
{
    g_autoptr(HsField) field = test_field(ADLER, NULL);
    g_autoptr(HsChart) chart = hs_chart_find(field, test_axis(field->model, "w", -2, 2),
                                             test_axis(field->model, "k", 0.5, 1.5), NULL);

    g_assert_cmpuint(chart->curves->len, ==, 2);
    for (size_t c = 0; c < 2; c++) {
        const HsCurve *curve = chart->curves->pdata[c];

        for (size_t k = 0; k < curve->count; k++)
            assert_near(fabs(curve->points[k].x), curve->points[k].y, 1e-9);
    }
    g_assert_cmpstr(chart->caveat, ==, NULL);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/angles/periods", test_periods);
    g_test_add_func("/angles/equilibria", test_equilibria);
    g_test_add_func("/angles/closed-branch", test_closed_branch);
    g_test_add_func("/angles/winding-branches", test_winding_branches);
    g_test_add_func("/angles/chart", test_chart);
    return g_test_run();
}
