#include "analysis/cycles/diagram.h"
#include "analysis/numeric/linear.h"
#include "bench/bench.h"

static void follow_branches(void *data)
{
    const Diagram *diagram = data;
    g_autoptr(HsCycles) cycles =
        hs_cycles_find(diagram->field, diagram->sweep, NULL, NULL, NULL, NULL);

    g_assert_null(cycles->caveat);
}

static void orbit_from_branch(void *data)
{
    hs_orbit_unref(diagram_orbit(data, 2.005));
}

typedef struct {
    const Diagram *diagram;
    GPtrArray *previous;
} Step;

static void orbit_from_neighbour(void *data)
{
    const Step *step = data;
    g_autoptr(GPtrArray) orbits =
        hs_orbits_track(step->previous, step->diagram->field, step->diagram->sweep);

    g_assert_cmpuint(orbits->len, ==, 1);
}

int main(void)
{
    hs_numeric_init();
    g_auto(Diagram) prey = diagram_of(&(Line){"holling-prey-harvest", NULL, "tau", 1.52, 2.5});
    g_auto(Diagram) blood = diagram_of(&(Line){"mackey-glass", NULL, "tau", 0, 1.45});
    g_autoptr(GPtrArray) previous = diagram_orbits(&prey, 2);

    g_assert_cmpuint(diagram_branch(&prey, 0)->orbits->len, >=, 50);
    bench_report("50 cycles of `holling-prey-harvest` up to τ = 2.5, with multipliers",
                 bench_time(follow_branches, &prey), "ms", 50);
    bench_report("its cycle after one slider step, from the branch",
                 bench_time(orbit_from_branch, &prey), "ms", 5);
    bench_report("the same from the last frame's cycle",
                 bench_time(orbit_from_neighbour, &(Step){&prey, previous}), "ms", 5);
    bench_report("cycles of `mackey-glass` up to τ = 1.45, with the doubled branch",
                 bench_time(follow_branches, &blood), "ms", NAN);
    return 0;
}
