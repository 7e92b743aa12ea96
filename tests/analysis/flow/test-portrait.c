#include "analysis/flow/portrait.h"
#include "support/support.h"

static const HsBox square = {{-2, 2}, {-2, 2}};

typedef double (*Gap)(HsPoint point);

static HsPortrait *portray(const char *source, size_t y, HsBox box)
{
    g_autoptr(HsField) field = test_field(source, NULL);

    return hs_portrait_find(field, (HsPhasePlane){0, y, box}, (double[]){1, 1, 1});
}

/* Checks the points and the middles of the chords against a curve, and returns the length. */
static double measure(const GArray *lines, Gap gap, size_t count)
{
    const HsPoint *points = (const HsPoint *)lines->data;
    double length = 0;
    size_t gaps = 0;

    for (size_t k = 1; k < lines->len; k++) {
        const HsPoint a = points[k - 1];
        const HsPoint b = points[k];

        gaps += isnan(b.x) != 0;
        if (isnan(a.x) || isnan(b.x))
            continue;
        assert_near(gap(b), 0, 1e-5);
        assert_near(gap((HsPoint){(a.x + b.x) / 2, (a.y + b.y) / 2}), 0, 1e-3);
        length += hypot(b.x - a.x, b.y - a.y);
    }
    g_assert_cmpuint(gaps + (lines->len > 0), ==, count);
    return length;
}

static double from_circle(HsPoint p)
{
    return hypot(p.x, p.y) - 0.3;
}

static double from_diagonal(HsPoint p)
{
    return p.y - p.x;
}

static double from_hyperbola(HsPoint p)
{
    return (p.y * (p.x - 0.3) - 0.1) / hypot(p.y, p.x - 0.3);
}

static double from_prey_nullcline(HsPoint p)
{
    return fmin(fabs(p.x), fabs(1 - p.x - p.y));
}

static double from_predator_nullcline(HsPoint p)
{
    return fmin(fabs(p.y), fabs(3 * p.x - 1 - p.y));
}

static void test_closed_curve_and_arrows(void)
{
    g_autoptr(HsPortrait) portrait = portray("x'=x^2+y^2-0.09\ny'=x-y", 1, square);

    assert_relative(measure(portrait->nullclines[0], from_circle, 1), 0.6 * G_PI, 1e-3);
    assert_relative(measure(portrait->nullclines[1], from_diagonal, 1), 4 * G_SQRT2, 0.03);
    g_assert_cmpuint(portrait->arrows->len, >, 100);
    for (size_t k = 0; k < portrait->arrows->len; k++) {
        const HsArrow *arrow = &g_array_index(portrait->arrows, HsArrow, k);
        assert_near(arrow->velocity.y, arrow->at.x - arrow->at.y, 1e-15);
    }
}

static void test_poles_and_jumps(void)
{
    g_autoptr(HsPortrait) portrait = portray("x'=y-0.1/(x-0.3)\ny'=heav(x-y/3)-0.4", 1, square);
    g_autoptr(HsPortrait) poles = portray("x'=1/(x-y/3)\ny'=1/x", 1, square);
    const GArray *lines = portrait->nullclines[0];

    g_assert_cmpuint(lines->len, >, 40);
    g_assert_cmpfloat(measure(lines, from_hyperbola, 2), >, 5);
    g_assert_cmpuint(portrait->nullclines[1]->len, ==, 0);
    g_assert_cmpuint(poles->nullclines[0]->len + poles->nullclines[1]->len, ==, 0);
}

static void test_populations(void)
{
    g_autoptr(HsPortrait) portrait = portray("may", 1, square);

    assert_near(measure(portrait->nullclines[0], from_prey_nullcline, 2), 2 + G_SQRT2, 1e-4);
    assert_near(measure(portrait->nullclines[1], from_predator_nullcline, 2), 2 + sqrt(40) / 3,
                1e-4);
    g_assert_cmpuint(portrait->arrows->len, ==, 0);
}

static void test_other_planes(void)
{
    g_autoptr(HsPortrait) lagged = portray("x'=delay(x,1)-x", HS_NONE, square);
    g_autoptr(HsPortrait) slice = portray("x'=y-x\ny'=z-y\nz'=-z", 1, square);
    g_autoptr(HsPortrait) bound = portray("x'=z\ny'=1\n0=z+z^3+x-y\nsolv z=0", 1, square);
    g_autoptr(HsPortrait) forced = portray("x'=y\ny'=sin(t)-x", 1, square);

    g_assert_cmpfloat(measure(lagged->nullclines[0], from_diagonal, 1), >, 5);
    g_assert_cmpfloat(measure(slice->nullclines[0], from_diagonal, 1), >, 5);
    g_assert_cmpuint(slice->nullclines[1]->len + slice->arrows->len, ==, 0);
    g_assert_cmpfloat(measure(bound->nullclines[0], from_diagonal, 1), >, 5);
    g_assert_cmpuint(forced->nullclines[0]->len + forced->arrows->len, ==, 0);
}

/* Both manifolds of this saddle are the loop y² = x² − 2x³/3, which reaches x = 3/2. */
static void test_manifolds(void)
{
    g_autoptr(HsField) field = test_field("x'=y\ny'=x-x^2", NULL);

    for (int root = -1; root <= 1; root += 2) {
        g_autoptr(HsTrajectory) loop = hs_manifold_run(field, (double[]){0, 0}, (double[]){1, 1},
                                                       root, (double[]){1, root}, 1, 15, NULL);
        double widest = 0;

        for (size_t k = 0; k < loop->count; k++) {
            const double x = loop->outputs[2 * k];
            const double y = loop->outputs[2 * k + 1];

            assert_near(y * y, x * x - 2 * x * x * x / 3, 1e-4);
            widest = MAX(widest, x);
        }
        assert_near(widest, 1.5, 2e-3);
        g_assert_cmpfloat(root * hs_trajectory_at(loop, 1, 5), >, 0);
    }
}

/* λ = 1 is a root of x′ = e·x(t − 1), so the manifold is the exponential itself. */
static void test_delayed_manifold(void)
{
    g_autoptr(HsField) field = test_field("x'=exp(1)*delay(x,1)", NULL);
    g_autoptr(HsTrajectory) run =
        hs_manifold_run(field, (double[]){0}, (double[]){1}, 1, (double[]){1}, -1, 1000, NULL);
    const size_t last = run->count - 1;

    g_assert_cmpfloat(run->outputs[last], >, -1e4);
    g_assert_cmpfloat(run->outputs[last], <, -1);
    assert_relative(run->outputs[last], run->outputs[run->first] * exp(run->times[last]), 1e-4);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/portrait/closed-curve-and-arrows", test_closed_curve_and_arrows);
    g_test_add_func("/portrait/poles-and-jumps", test_poles_and_jumps);
    g_test_add_func("/portrait/populations", test_populations);
    g_test_add_func("/portrait/other-planes", test_other_planes);
    g_test_add_func("/portrait/manifolds", test_manifolds);
    g_test_add_func("/portrait/delayed-manifold", test_delayed_manifold);
    return g_test_run();
}
