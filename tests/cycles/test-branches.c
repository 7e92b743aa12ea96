/* Branches of cycles: each bifurcation on them, and each way in which they end. */
#include "diagram.h"

/* A circle of period 2π, whose radius grows at the rate g. */
#define CIRCLE(g) "s=x^2+y^2\ng=" g "\nx'=g*x-y\ny'=g*y+x\npar m=0\n"

typedef struct {
    const char *name;
    Line line;
    HsCycleEventKind kind;
    double value, tolerance;
} Event;

static const Event events[] = {
    {"fold", {CIRCLE("m+s-s^2"), NULL, "m", -1, 1}, HS_FOLD_OF_CYCLES, -0.25, 1e-9},
    {"shallow-fold", {CIRCLE("m+0.02*s-s^2"), NULL, "m", -1, 1}, HS_FOLD_OF_CYCLES, -1e-4, 1e-9},
    /* The radius obeys Hutchinson's equation, which turns unstable at 2mτ = π/2. */
    {"torus", {CIRCLE("m-delay(x,2)^2-delay(y,2)^2"), NULL, "m", -1, 1}, HS_TORUS, G_PI / 8, 1e-7},
    {"torus-without-delay",
     {CIRCLE("m-s") "u'=(s-0.3)*u-0.37*v\nv'=(s-0.3)*v+0.37*u\n", NULL, "m", -1, 1},
     HS_TORUS,
     0.3,
     1e-7},
    {"branch-point",
     {CIRCLE("m-s") "u'=(s-0.3)*u-u^3\n", NULL, "m", -1, 1},
     HS_BRANCH_POINT_OF_CYCLES,
     0.3,
     1e-7},
    {"doubling", {"mackey-glass", NULL, "tau", 0, 1.45}, HS_PERIOD_DOUBLING, 1.324922, 1e-6},
    /* The loop is the level E = 0 of the energy. */
    {"loop",
     {"x'=y\ny'=x-x^2-y*(y^2/2-x^2/2+x^3/3-m)\npar m=0\n", NULL, "m", -0.3, 0.2},
     HS_HOMOCLINIC,
     0,
     1e-6},
    {"delayed-loop", {"holling-predator-harvest", NULL, "tau", 0, 3}, HS_HOMOCLINIC, 1.3657, 1e-5},
};

static void test_event(const void *data)
{
    const Event *known = data;
    g_auto(Diagram) diagram = diagram_of(&known->line);

    g_assert_null(diagram.cycles->caveat);
    g_assert_cmpuint(diagram.cycles->events->len, ==, 1);

    const HsCycleEvent *event = &g_array_index(diagram.cycles->events, HsCycleEvent, 0);
    const GPtrArray *orbits = diagram_branch(&diagram, event->branch)->orbits;
    const int gain = (int)((HsOrbit *)orbits->pdata[event->orbit])->unstable -
                     (int)((HsOrbit *)orbits->pdata[event->orbit - 1])->unstable;
    g_assert_cmpint(event->kind, ==, known->kind);
    assert_near(event->value, known->value, known->tolerance);
    g_assert_cmpint(abs(gain), ==, known->kind == HS_TORUS ? 2 : known->kind != HS_HOMOCLINIC);
}

typedef struct {
    const char *name;
    Line line;
    HsCyclesEnding ending;
    double value, tolerance;
} Ending;

static const Ending endings[] = {
    {"range", {"hutchinson", NULL, "tau", 0, 3}, HS_CYCLES_END_RANGE, 3, 1e-14},
    {"hopf", {CIRCLE("m*(1-m)-s"), NULL, "m", -1, 2}, HS_CYCLES_END_HOPF, 1, 1e-9},
    /* τ₀⁻ = π√2 is joined to τ₀⁺. */
    {"switch", {"may", NULL, "tau", 2, 4.6}, HS_CYCLES_END_HOPF, G_PI *G_SQRT2, 1e-9},
    /* The saddle and the node are born on the circle where its radius is 1. */
    {"saddle-node",
     {"g=m-x^2-y^2\nx'=g*x-y*(1-x)\ny'=g*y+x*(1-x)\npar m=0\n", NULL, "m", -1, 2},
     HS_CYCLES_END_HOMOCLINIC,
     1,
     1e-4},
    {"extinction",
     {"g=m-(x-1)^2-y^2\nx'=g*(x-1)-y\ny'=g*y+x-1\npar m=0\n#: nonnegative x\n", NULL, "m", -1, 2},
     HS_CYCLES_END_EXTINCTION,
     1,
     1e-6},
    {"unbounded", {CIRCLE("m-s/(1+s)"), NULL, "m", -1, 2}, HS_CYCLES_END_UNBOUNDED, 1, 1e-6},
    /* w = √(1 − x) has no derivative at x = 1. */
    {"impasse",
     {"g=m-x^2-y^2\nx'=g*x-y\ny'=g*y+x\n0=w^2+x-1\nsolv w=1\npar m=0\n", NULL, "m", -1, 2},
     HS_CYCLES_END_IMPASSE,
     1,
     1e-2},
    {"lost", {CIRCLE("m-s+0.1*(sqrt(1-m)-1)"), NULL, "m", -0.5, 2}, HS_CYCLES_END_LOST, 1, 1e-2},
};

static void test_ending(const void *data)
{
    const Ending *known = data;
    g_auto(Diagram) diagram = diagram_of(&known->line);
    const HsCycleBranch *branch = diagram_branch(&diagram, 0);
    const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

    g_assert_cmpstr(hs_cycles_ending_name(branch->ending), ==,
                    hs_cycles_ending_name(known->ending));
    assert_near(last->value, known->value, known->tolerance);
    g_assert_cmpint(branch->last_hopf != HS_NONE, ==, known->ending == HS_CYCLES_END_HOPF);
    if (known->ending == HS_CYCLES_END_LOST)
        g_assert_nonnull(diagram.cycles->caveat);
}

/* The gaps between doublings shrink by about Feigenbaum's 4.67, and the cascade is cut short. */
static void test_cascade(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"mackey-glass", NULL, "tau", 0, 1.7});
    const HsCycleEvent *doublings = (const HsCycleEvent *)diagram.cycles->events->data;

    g_assert_cmpuint(diagram.cycles->events->len, ==, 4);
    for (size_t i = 0; i < 4; i++) {
        g_assert_cmpint(doublings[i].kind, ==, HS_PERIOD_DOUBLING);
        g_assert_cmpuint(doublings[i].branch, ==, i);
    }
    assert_relative((doublings[2].value - doublings[1].value) /
                        (doublings[3].value - doublings[2].value),
                    4.67, 0.1);
    assert_matches(diagram.cycles->caveat, "*left out*");
}

/* A doubled branch that joins two doublings is followed once. */
static void test_halving(void)
{
    static const char source[] =
        "x'=2*delay(x,1.4-m^2)/(1+delay(x,1.4-m^2)^10)-x\npar m=0\ninit x=1\n#: nonnegative x\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "m", -1, 1});
    const HsCycleBranch *doubled = diagram_branch(&diagram, 1);

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 2);
    g_assert_cmpint(doubled->ending, ==, HS_CYCLES_END_PERIOD_HALVING);
    assert_near(((HsOrbit *)doubled->orbits->pdata[doubled->orbits->len - 1])->value,
                sqrt(1.4 - 1.324922), 1e-4);
}

/* By a loop the trivial multiplier is lost in rounding. No noise may pass for a multiplier. */
static void test_multipliers_by_a_loop(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"holling-both-harvest", NULL, "K", 1, 4});
    const HsCycleBranch *branch = diagram_branch(&diagram, 0);

    g_assert_cmpint(branch->ending, ==, HS_CYCLES_END_HOMOCLINIC);
    for (size_t i = 1; i < branch->orbits->len; i++)
        g_assert_cmpfloat(cabs(hs_orbit_multiplier(branch->orbits->pdata[i], 0)), <, 1);
}

static void cancel_at_fifth_orbit(const HsCycles *so_far, void *cancellable)
{
    if (g_array_index(so_far->branches, HsCycleBranch, 0).orbits->len >= 5)
        g_cancellable_cancel(cancellable);
}

static void test_cancelled(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"hutchinson", NULL, "tau", 0, 3});
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    hs_cycles_free(diagram.cycles);
    diagram.cycles = hs_cycles_find(diagram.field, diagram.sweep, cancel_at_fifth_orbit,
                                    cancellable, cancellable);
    g_assert_cmpuint(diagram_branch(&diagram, 0)->orbits->len, ==, 5);
    g_assert_cmpint(diagram_branch(&diagram, 0)->ending, ==, HS_CYCLES_GROWING);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(events); i++) {
        g_autofree char *path = g_strconcat("/branches/event/", events[i].name, NULL);
        g_test_add_data_func(path, &events[i], test_event);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *path = g_strconcat("/branches/ending/", endings[i].name, NULL);
        g_test_add_data_func(path, &endings[i], test_ending);
    }
    g_test_add_func("/branches/cascade", test_cascade);
    g_test_add_func("/branches/halving", test_halving);
    g_test_add_func("/branches/multipliers-by-a-loop", test_multipliers_by_a_loop);
    g_test_add_func("/branches/cancelled", test_cancelled);
    return g_test_run();
}
