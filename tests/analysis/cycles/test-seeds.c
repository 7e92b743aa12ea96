/* Branches that no Hopf point in the range leads to. */
#include "diagram.h"
#include "work/history.h"

/* Its cycles are the circles with (r² − 2)² + m² = 1, of which the outer ones are stable. */
static const char *const isola =
    "g=1-(x^2+y^2-2)^2-m^2\nx'=g*x-y\ny'=g*y+x\npar m=0.1\ninit x=1.71\n";

/* The same as diagram_of(), with a run from the model's own history. */
static Diagram whole_diagram_of(const Line *line)
{
    HsField *field = test_field(line->source, line->changes);
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);
    HsSweep *sweep = hs_sweep_find(
        field, test_axis(field->model, line->name, line->low, line->high), here, NULL);
    g_autoptr(HsHistory) history = hs_history_read(field, (const char *[]){"", "", ""}, NULL);
    g_autoptr(GPtrArray) histories = g_ptr_array_new();

    g_ptr_array_add(histories, history);
    return (Diagram){field, sweep, hs_cycles_find(field, sweep, histories, NULL, NULL, NULL)};
}

static void assert_both_circles(const Diagram *diagram, double m)
{
    g_autoptr(GPtrArray) orbits = diagram_orbits(diagram, m);
    size_t unstable = 0;

    g_assert_cmpuint(orbits->len, ==, 2);
    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];

        assert_near(orbit->extent[0].high,
                    sqrt(2 + (orbit->unstable == 0 ? 1 : -1) * sqrt(1 - m * m)), 1e-7);
        unstable += orbit->unstable;
    }
    g_assert_cmpuint(unstable, ==, 1);
}

/* Wherever the runs meet it, the loop is followed once, and has each orbit once. */
static void test_isolated_loop(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);

    for (int trial = 0; trial < 4; trial++) {
        const Line line = {isola, NULL, "m", -g_rand_double_range(random, 1.01, 4),
                           g_rand_double_range(random, 1.01, 4)};
        g_auto(Diagram) diagram = whole_diagram_of(&line);
        const HsCycleBranch *branch = diagram_branch(&diagram, 0);

        g_assert_null(diagram.cycles->caveat);
        g_assert_cmpuint(diagram.cycles->branches->len, ==, 1);
        g_assert_cmpint(branch->start, ==, HS_START_RUN);
        g_assert_cmpint(branch->ending, ==, HS_CYCLES_END_CLOSED);
        g_assert_cmpuint(diagram.cycles->events->len, ==, 2);
        assert_near(hs_cycles_event(diagram.cycles, 0)->value, 1, 1e-7);
        assert_near(hs_cycles_event(diagram.cycles, 1)->value, -1, 1e-7);
        assert_both_circles(&diagram, hs_branch_last(branch, 0)->value);
        assert_both_circles(&diagram, g_rand_double_range(random, -0.99, 0.99));
    }
}

static void test_loop_cut_by_edge(void)
{
    g_auto(Diagram) diagram = whole_diagram_of(&(Line){isola, NULL, "m", -0.5, 2});

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 1);
    g_assert_cmpint(diagram_branch(&diagram, 0)->ending, ==, HS_CYCLES_END_RANGE);
    assert_both_circles(&diagram, -0.5);
}

/* On the unit circle φ̇ = 1.2 − m² − sin φ, which has a saddle-node at m² = 0.2. */
static void test_both_ways(void)
{
    g_auto(Diagram) diagram = whole_diagram_of(
        &(Line){"g=1-x^2-y^2\nw=1.2-m^2-y\nx'=g*x-w*y\ny'=g*y+w*x\npar m=0.1\ninit x=1\n", NULL,
                "m", -1, 1});

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 2);
    for (size_t i = 0; i < 2; i++) {
        g_assert_cmpint(diagram_branch(&diagram, i)->ending, ==, HS_CYCLES_END_HOMOCLINIC);
        assert_near(hs_cycles_event(diagram.cycles, i)->value, (i == 0 ? 1 : -1) * sqrt(0.2), 1e-5);
    }

    const HsOrbit *seed = diagram_branch(&diagram, 0)->orbits->pdata[0];
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, seed->value);
    assert_relative(orbit->period, 2 * G_PI / sqrt(pow(1.2 - pow(seed->value, 2), 2) - 1), 1e-7);
}

static void test_born_outside(void)
{
    g_auto(Diagram) stable =
        whole_diagram_of(&(Line){"holling-prey-harvest", NULL, "tau", 1.8, 2.5});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&stable, 2);

    g_assert_cmpint(diagram_branch(&stable, 0)->start, ==, HS_START_OUTSIDE);
    assert_relative(orbit->period, 32.66749207, 1e-7);

    /* No run finds the unstable circle r² = 1 − m. */
    g_auto(Diagram) unstable = whole_diagram_of(
        &(Line){"g=m-1+x^2+y^2\nx'=g*x-y\ny'=g*y+x\npar m=0.4\ninit x=0.1\n", NULL, "m", 0.2, 0.6});
    g_autoptr(HsOrbit) circle = diagram_orbit(&unstable, 0.36);
    g_assert_cmpuint(circle->unstable, ==, 1);
    assert_near(circle->extent[0].high, 0.8, 1e-7);
}

/* Runs that rest, spiral slowly, are chaotic, or settle on a known cycle or on its mirror image. */
static void test_nothing_new(void)
{
    static const char *const lorenz =
        "x'=10*(y-x)\ny'=r*x-y-x*z\nz'=x*y-8/3*z\npar r=28\ninit x=1, y=1, z=1\n";
    static const Line lines[] = {
        {"hutchinson", NULL, "tau", 0.5, 1.56},
        {"hutchinson", NULL, "tau", 1, 3},
        {"volterra-distributed", NULL, "tau", 0, 5},
        {lorenz, NULL, "r", 26, 30},
        {"g=m-(x^2+y^2)\nx'=g*x-y\ny'=g*y+x\nz'=z-z^3\npar m=1\ninit x=1, z=-1\n", NULL, "m", -1,
         1},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_auto(Diagram) whole = whole_diagram_of(&lines[i]);

        g_assert_null(whole.cycles->caveat);
        for (size_t k = 0; k < whole.cycles->branches->len; k++)
            g_assert_cmpint(diagram_branch(&whole, k)->start, ==, HS_START_BIFURCATION);
    }
}

/* The runs meet only the doubled cycle, or the simple one too. Either way each is there once. */
static void test_doubled(void)
{
    static const char *const roessler = "x'=-y-z\ny'=x+0.2*y\nz'=0.2+z*(x-c)\npar c=3\ninit x=1\n";

    for (int i = 0; i < 2; i++) {
        g_auto(Diagram) diagram =
            whole_diagram_of(&(Line){roessler, NULL, "c", i == 0 ? 2.6 : 2.8323, 3.2});
        g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, 3.1);

        g_assert_cmpuint(orbits->len, ==, 2);
        g_assert_cmpuint(diagram.cycles->events->len, ==, 1);
        g_assert_cmpint(hs_cycles_event(diagram.cycles, 0)->kind, ==, HS_PERIOD_DOUBLING);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/seeds/isolated-loop", test_isolated_loop);
    g_test_add_func("/seeds/loop-cut-by-edge", test_loop_cut_by_edge);
    g_test_add_func("/seeds/both-ways", test_both_ways);
    g_test_add_func("/seeds/born-outside", test_born_outside);
    g_test_add_func("/seeds/nothing-new", test_nothing_new);
    g_test_add_func("/seeds/doubled", test_doubled);
    return g_test_run();
}
