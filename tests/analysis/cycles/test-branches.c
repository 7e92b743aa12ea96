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

static size_t count_events(const Diagram *diagram, HsCycleEventKind kind, double value,
                           double tolerance)
{
    size_t count = 0;

    for (size_t i = 0; i < diagram->cycles->events->len; i++) {
        const HsCycleEvent *event = &g_array_index(diagram->cycles->events, HsCycleEvent, i);

        count += event->kind == kind && fabs(event->value - value) < tolerance;
    }
    return count;
}

/* m = t³ − 10⁻⁴ t, with t = s − 1, turns at t = ±0.01/√3. */
static void test_close_folds(void)
{
    const double fold = 2e-6 / (3 * sqrt(3));

    for (int power = 0; power <= 4; power += 2) {
        g_auto(Diagram) diagram =
            diagram_of(&(Line){CIRCLE("m-(s-1)^3+1e-4*(s-1)"), NULL, "m", -2, pow(10, power)});

        g_assert_cmpuint(diagram.cycles->events->len, ==, 2);
        g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, fold, 1e-9), ==, 1);
        g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, -fold, 1e-9), ==, 1);
    }
}

/* A pair of multipliers leaves the circle only while |m − 0.7| < 0.003. */
static void test_close_crossings(void)
{
    static const char source[] = CIRCLE("m-s") "h=9e-6-(s-0.7)^2\nu'=h*u-0.37*v\nv'=h*v+0.37*u\n";

    for (int power = 0; power <= 4; power += 2) {
        g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "m", -1, pow(10, power)});

        g_assert_cmpuint(count_events(&diagram, HS_TORUS, 0.697, 1e-6), ==, 1);
        g_assert_cmpuint(count_events(&diagram, HS_TORUS, 0.703, 1e-6), ==, 1);
    }
}

/* One pair leaves the circle just after another has entered it. */
static void test_opposite_crossings(void)
{
    static const char source[] = CIRCLE("m-s") "u'=(s-0.502)*u-0.37*v\nv'=(s-0.502)*v+0.37*u\n"
                                               "p'=(0.5-s)*p-0.2*q\nq'=(0.5-s)*q+0.2*p\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "m", -1, 3});

    g_assert_cmpuint(count_events(&diagram, HS_TORUS, 0.5, 1e-6), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_TORUS, 0.502, 1e-6), ==, 1);
}

/* The branch spirals into a loop through a saddle-focus, with two folds and two doublings to a
 * turn. Its doubled branches each join two doublings. */
static void test_spiral(void)
{
    static const char source[] = "x'=-pi/2+L/2*delay(x,1)^2\npar L=0.1\nx(0)=-1.77\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "L", 0, 10});

    g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, 1.926927888, 1e-7), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, 1.926481171, 1e-7), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, 1.955934219, 1e-7), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_PERIOD_DOUBLING, 1.94842516, 1e-7), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_PERIOD_DOUBLING, 1.954046911, 1e-7), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_BRANCH_POINT_OF_CYCLES, 0, INFINITY), ==, 0);
    g_assert_cmpint(diagram_branch(&diagram, 0)->ending, ==, HS_CYCLES_END_HOMOCLINIC);
}

/* The same as in test_halving, for a variable that swings by hundreds of times its scale. */
static void test_halving_in_large_units(void)
{
    static const char source[] = "w=1+delay(x,1.4-m^2)/500\nx'=500*(2*w/(1+w^10)-1)-x\npar m=0\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "m", -1, 1});
    const HsCycleBranch *doubled = diagram_branch(&diagram, 1);
    const HsOrbit *last = doubled->orbits->pdata[doubled->orbits->len - 1];

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 2);
    g_assert_cmpuint(diagram.cycles->events->len, ==, 2);
    g_assert_cmpint(doubled->ending, ==, HS_CYCLES_END_PERIOD_HALVING);
    g_assert_cmpuint(count_events(&diagram, HS_PERIOD_DOUBLING, last->value, 1e-14), ==, 1);
}

/* As the predator dies out, its multiplier closes in on 1 from one side, to within rounding. */
static void test_dying_out(void)
{
    static const char source[] = "x'=1*x*(1-delay(x,tau)/4)*(x/1-1)-y*1*x/(1.2+x)-0.05*x/(0.5+x)\n"
                                 "y'=1*y*1*delay(x,1)/(1.2+delay(x,1))-0.7*y-0.01*y\n"
                                 "par tau=1\n#: nonnegative x y\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "tau", 0, 1});
    const HsCycleBranch *branch = diagram_branch(&diagram, 0);
    const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

    /* The one branch point is where it invades the prey's own cycle. */
    g_assert_cmpint(branch->ending, ==, HS_CYCLES_END_EXTINCTION);
    g_assert_cmpuint(count_events(&diagram, HS_BRANCH_POINT_OF_CYCLES, 0, INFINITY), ==, 1);
    g_assert_cmpuint(count_events(&diagram, HS_BRANCH_POINT_OF_CYCLES, last->value, 1e-4), ==, 1);
}

/* Wright's equation is Hutchinson's, with the level of extinction moved and perhaps turned over. */
static void test_invariant_levels(void)
{
    static const struct {
        const char *equation;
        double level, peak;
    } forms[] = {
        {"x'=-a*delay(x,1)*(1+x)", -1, 19.272614543},
        {"x'=-a*delay(x,1)*(1-x/0.3)", 0.3, -0.3 * 19.272614543},
        {"x'=a*(x-7)*(1-(delay(x,1)-7)/20)", 7, 7 + 20 * 20.272614543},
        {"x'=-a*delay(x,1)-a*x*delay(x,1)/700", -700, 700 * 19.272614543},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *source = g_strconcat(forms[i].equation, "\npar a=1\n", NULL);
        g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "a", 0.5, 6});
        g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 4);

        g_assert_null(diagram.cycles->caveat);
        assert_relative(orbit->period, 13.90914312, 1e-8);
        assert_relative(orbit->extent[0].low, fmin(forms[i].level, forms[i].peak), 1e-8);
        assert_relative(orbit->extent[0].high, fmax(forms[i].level, forms[i].peak), 1e-8);
    }
}

/* A proportion comes close to both 0 and 1. Its logit obeys z′ = −(a/2) tanh(z(t − 1)/2), whose
 * cycle has period 4 for every a. */
static void test_two_levels(void)
{
    g_auto(Diagram) diagram =
        diagram_of(&(Line){"x'=a*x*(1-x)*(0.5-delay(x,1))\npar a=1\n", NULL, "a", 1, 30});
    g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, 30);
    const HsOrbit *orbit = orbits->pdata[0];

    g_assert_null(diagram.cycles->caveat);
    assert_relative(orbit->period, 4, 1e-9);
    assert_relative(orbit->extent[0].low, 1 - orbit->extent[0].high, 1e-6);
}

#define VAN_DER_POL "v'=(v-v^3/3-w)/eps\nw'=v-a\npar a=1.1,eps=0.003\n"

static void test_through_canard(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){VAN_DER_POL, NULL, "a", 0.5, 1.2});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 0.9);
    const GPtrArray *orbits = diagram_branch(&diagram, 0)->orbits;

    g_assert_null(diagram.cycles->caveat);
    g_assert_cmpuint(diagram.cycles->events->len, ==, 0);
    assert_relative(orbit->period, 2.65144839952, 1e-8);
    for (size_t i = 0; i < orbits->len; i++)
        g_assert_cmpuint(((const HsOrbit *)orbits->pdata[i])->unstable, ==, 0);
}

/* Up one canard and down the other. Dorodnitsyn's period is 3 − 2 ln 2 + 7.0143 ε^(2/3) + …. */
static void test_over_deep_canards(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){VAN_DER_POL, "eps=1e-4", "a", -1.2, 1.2});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 0);

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 1);
    g_assert_cmpint(diagram_branch(&diagram, 0)->ending, ==, HS_CYCLES_END_HOPF);
    g_assert_cmpuint(diagram.cycles->events->len, ==, 0);
    assert_relative(orbit->period, 3 - 2 * G_LN2 + 7.0143 * pow(1e-4, 2.0 / 3), 1e-3);
}

/* Both Hopf points are subcritical, and the model is symmetric about i = 7/8. */
static void test_folds_in_canards(void)
{
    static const char source[] = "v'=v-v^3/3-w+i\nw'=0.002*(u+0.7-0.8*w)\nu'=5*(v-u)\npar i=0\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "i", 0, 2});
    const HsCycleEvent *folds = (const HsCycleEvent *)diagram.cycles->events->data;

    g_assert_cmpuint(diagram.cycles->events->len, ==, 2);
    g_assert_cmpuint(count_events(&diagram, HS_FOLD_OF_CYCLES, 0, INFINITY), ==, 2);
    assert_near(folds[0].value + folds[1].value, 1.75, 1e-7);
}

/* The Oregonator's canards pass within 10⁻³ of the saddle at the origin, but never closer. */
static void test_canard_is_no_loop(void)
{
    static const char source[] = "x'=(x*(1-x)-f*z*(x-q)/(x+q))/e\nz'=x-z\n"
                                 "par e=0.02,q=2e-4,f=3\n#: nonnegative x z\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "f", 0.3, 3});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 2);

    g_assert_cmpuint(count_events(&diagram, HS_HOMOCLINIC, 0, INFINITY), ==, 0);
    g_assert_cmpint(diagram_branch(&diagram, 0)->ending, ==, HS_CYCLES_END_HOPF);
    assert_relative(orbit->period, 7.18291829126, 1e-8);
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
    diagram.cycles = hs_cycles_find(diagram.field, diagram.sweep, NULL, cancel_at_fifth_orbit,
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
    g_test_add_func("/branches/halving-in-large-units", test_halving_in_large_units);
    g_test_add_func("/branches/close-folds", test_close_folds);
    g_test_add_func("/branches/close-crossings", test_close_crossings);
    g_test_add_func("/branches/opposite-crossings", test_opposite_crossings);
    g_test_add_func("/branches/spiral", test_spiral);
    g_test_add_func("/branches/dying-out", test_dying_out);
    g_test_add_func("/branches/invariant-levels", test_invariant_levels);
    g_test_add_func("/branches/two-levels", test_two_levels);
    g_test_add_func("/branches/through-canard", test_through_canard);
    g_test_add_func("/branches/over-deep-canards", test_over_deep_canards);
    g_test_add_func("/branches/folds-in-canards", test_folds_in_canards);
    g_test_add_func("/branches/canard-is-no-loop", test_canard_is_no_loop);
    g_test_add_func("/branches/multipliers-by-a-loop", test_multipliers_by_a_loop);
    g_test_add_func("/branches/cancelled", test_cancelled);
    return g_test_run();
}
