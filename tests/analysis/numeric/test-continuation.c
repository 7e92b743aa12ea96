#include "analysis/numeric/continuation.h"
#include "analysis/numeric/linear.h"
#include "support/support.h"

static const double unit_scales[] = {1, 1};

/* x²/10⁶ + y² = 1 */
static bool ellipse(const double *y, double *residual, double *jacobian, void *data)
{
    residual[0] = y[0] * y[0] / 1e6 + y[1] * y[1] - 1;
    jacobian[0] = 2 * y[0] / 1e6;
    jacobian[1] = 2 * y[1];
    return data == NULL;
}

/* (y − sin x)(y + x) = 0: two curves that cross at the origin. */
static bool crossing(const double *y, double *residual, double *jacobian, void *data)
{
    residual[0] = (y[1] - sin(y[0])) * (y[1] + y[0]);
    jacobian[0] = -cos(y[0]) * (y[1] + y[0]) + y[1] - sin(y[0]);
    jacobian[1] = 2 * y[1] + y[0] - sin(y[0]);
    return data == NULL;
}

/* x (y − 1) = 0, on which every trial is exact and may hit the crossing itself. */
static bool axes(const double *y, double *residual, double *jacobian, void *data)
{
    residual[0] = y[0] * (y[1] - 1);
    jacobian[0] = y[1] - 1;
    jacobian[1] = y[0];
    return data == NULL;
}

static double heading_right(G_GNUC_UNUSED const double *y, const double *tangent,
                            G_GNUC_UNUSED void *data)
{
    return tangent[0];
}

static void test_closed_curve(void)
{
    const double scales[] = {1000, 1};
    const HsCurveProblem problem = {2, ellipse, NULL, scales, 0.5, 1e-3};
    g_autoptr(HsTracer) tracer = hs_tracer_new(&problem);
    double start[2];
    double point[2];
    int folds = 0;
    int steps = 0;

    g_assert_true(hs_tracer_start(tracer, (double[]){100, 1.1}, (double[]){1, 0}));
    hs_copy(2, tracer->point, start);
    do {
        g_assert_cmpint(++steps, <, 120);
        g_assert_true(hs_tracer_step(tracer));
        const double x = (tracer->point[0] + tracer->previous_point[0]) / 2000;
        const double y = (tracer->point[1] + tracer->previous_point[1]) / 2;
        g_assert_cmpfloat(1 - hypot(x, y), <=, 1.01e-3);

        if (tracer->tangent[0] * tracer->previous_tangent[0] < 0) {
            g_assert_true(hs_tracer_locate(tracer, heading_right, NULL, point));
            assert_near(point[0], folds == 0 ? 1000 : -1000, 1e-12);
            folds++;
            assert_near(point[1], 0, 1e-10);
        }
    } while (!hs_tracer_passed(tracer, start));
    g_assert_cmpint(folds, ==, 2);
}

static void check_crossing(HsCurveEquations equations, const double *start, size_t index,
                           const double *want)
{
    const HsCurveProblem problem = {2, equations, NULL, unit_scales, 0.3, 1e-2};
    g_autoptr(HsTracer) tracer = hs_tracer_new(&problem);
    double point[2];

    g_assert_true(hs_tracer_start(tracer, start, (double[]){1, 1}));
    while (tracer->point[index] < want[index])
        g_assert_true(hs_tracer_step(tracer));
    g_assert_cmpfloat(tracer->tangent[1], >, 0.5);
    g_assert_true(hs_tracer_locate_value(tracer, index, want[index], point));
    assert_near(point[1 - index], want[1 - index], 1e-10);
}

static void test_branch_point(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);

    for (int trial = 0; trial < 200; trial++) {
        const double x = g_rand_double_range(rand, -1.5, -0.1);
        check_crossing(crossing, (double[]){x, sin(x)}, 0, (double[]){0, 0});
        check_crossing(axes, (double[]){0, x}, 1, (double[]){0, 1});
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    hs_numeric_init();
    g_test_add_func("/continuation/closed-curve", test_closed_curve);
    g_test_add_func("/continuation/branch-point", test_branch_point);
    return g_test_run();
}
