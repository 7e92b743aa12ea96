/* The group of a model, and the branches that it implies, against closed forms and runs. */
#include "analysis/cycles/symmetry.h"
#include "waves.h"

#define HUTCHINSON "x@'=x@*(1-delay(x@,tau))+d*(x<+x>-2*x@)\nx@(0)=1.@\n#: nonnegative x@\n"

/* z′ = (m + i) z − (1 + ic) |z|² z + d (1 + ib) (z₋ + z₊ − 2z), for z = x + iy */
#define LANDAU                                                                                     \
    "x@'=m*x@-y@-(x@^2+y@^2)*(x@-c*y@)+d*(x<+x>-2*x@-b*(y<+y>-2*y@))\n"                            \
    "y@'=m*y@+x@-(x@^2+y@^2)*(y@+c*x@)+d*(y<+y>-2*y@+b*(x<+x>-2*x@))\n"

/* In a patch's text, @ is its number, and < and > are its neighbours'. */
static char *ring_of(int count, const char *patch, const char *parameters)
{
    GString *text = g_string_new(parameters);

    for (int i = 0; i < count; i++) {
        for (const char *c = patch; *c != '\0'; c++) {
            if (strchr("@<>", *c) != NULL)
                g_string_append_printf(text, "%d", (i + count + (*c == '>') - (*c == '<')) % count);
            else
                g_string_append_c(text, *c);
        }
    }
    return g_string_free(text, false);
}

static Diagram hutchinson_ring(int count, double high)
{
    g_autofree char *text = ring_of(count, HUTCHINSON, "par d=0.05,tau=1\n");

    return diagram_of(&(Line){text, NULL, "tau", 0, high});
}

static size_t order_of_group(const char *text)
{
    g_autoptr(HsField) field = test_field(text, NULL);
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);
    g_autoptr(HsSweep) sweep =
        hs_sweep_find(field, test_axis(field->model, "p", 0.5, 1.5), here, NULL);
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    return group->elements->len;
}

static void test_groups(void)
{
    static const struct {
        size_t order;
        const char *text;
    } models[] = {
        {1, "x'=p*x*(1-delay(x,1))\npar p=1\n"},
        {2, "x'=-p*tanh(delay(x,1))\npar p=1\n"},
        {2, "x'=-p*tanh(delay(x,1)-3)\npar p=1\n"},
        {2, "x'=10*(y-x)\ny'=p*x-y-x*z\nz'=x*y-z\npar p=1\n"},
        /* One way round a ring. */
        {3, "x'=p-x^3+y\ny'=p-y^3+z\nz'=p-z^3+x\npar p=1\n"},
        /* One patch in other units. */
        {2, "x'=p*x*(1-x)+(y/7-x)/9\ny'=p*y*(1-y/7)+(7*x-y)/9\npar p=1\n#: nonnegative x y\n"},
        {4, "x'=-p*x^3-x+y/14\ny'=-p*y^3/49-y+7*x/2\npar p=1\n"},
        /* Two delays of equal length, and of unequal. */
        {2, "x'=p-x-delay(y,a)^3\ny'=p-y-delay(x,b)^3\npar p=1,a=1,b=1\n"},
        {1, "x'=p-x-delay(y,a)^3\ny'=p-y-delay(x,b)^3\npar p=1,a=1,b=1.1\n"},
        /* The patches are alike at one value only, or only near their equilibrium. */
        {1, "x'=p*(1-x^3)+y-x\ny'=1-y^3+x-y\npar p=1\n"},
        {1, "x'=p*(1-x^3)+y-x-max(x-3,0)\ny'=p*(1-y^3)+x-y\npar p=1\n"},
        /* Constraints in the other order, and on another scale. */
        {2, "x'=p-x-u+y/3\ny'=p-y-v+x/3\n0=5*(v-y^3)\n0=u-x^3\nsolv u=1\nsolv v=1\npar p=1\n"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_test_message("%s", models[i].text);
        g_assert_cmpuint(order_of_group(models[i].text), ==, models[i].order);
    }
}

static size_t count_starts(const Diagram *diagram, double value)
{
    size_t count = 0;

    for (size_t i = 0; i < diagram->cycles->branches->len; i++)
        count += fabs(branch_value(diagram_branch(diagram, i), false) - value) < 1e-7;
    return count;
}

/* With λ = 2d (1 − cos 2π/n), the travelling wave has r² = m − λ and ω = 1 − c r² − λb. The
 * synchronous cycle branches where m = −λ (1 + b²) / (2 (1 + bc)). */
static void test_landau_ring(void)
{
    const double b = -1.5, c = 2, lambda = 3 * 0.02, m = 0.07;
    const double branch_point = -lambda * (1 + b * b) / (2 * (1 + b * c));
    g_autofree char *text = ring_of(3, LANDAU, "par m=0,b=-1.5,c=2,d=0.02\n");
    g_auto(Diagram) diagram = diagram_of(&(Line){text, NULL, "m", -0.01, 0.075});
    g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, m);
    size_t travelling = 0;

    g_assert_cmpint(diagram_event(&diagram, 0)->kind, ==, HS_BRANCH_POINT_OF_CYCLES);
    assert_near(diagram_event(&diagram, 0)->value, branch_point, 1e-8);
    g_assert_cmpuint(count_starts(&diagram, branch_point), ==, 2);
    g_assert_cmpuint(count_starts(&diagram, lambda), ==, 3);
    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];

        if (hs_branch_count_images(diagram_branch(&diagram, orbit->branch)) != 2)
            continue;
        travelling++;
        assert_near(2 * G_PI / orbit->period, 1 - c * (m - lambda) - lambda * b, 1e-9);
        for (size_t j = 0; j < orbit->n; j++)
            assert_near(orbit->extent[j].high, sqrt(m - lambda), 1e-8);
    }
    g_assert_cmpuint(travelling, ==, 1);
    check_orbits_at(&diagram, m);
}

typedef struct {
    const HsOrbit *orbit;
    double modes[2]; /* one period apart */
} Mode;

static void mode_history(double t, double *state, void *data)
{
    const HsOrbit *orbit = ((const Mode *)data)->orbit;
    g_autofree double *all = g_new(double, orbit->n);

    hs_orbit_eval(orbit, t / orbit->period, all);
    state[0] = all[0];
    state[1] = 1;
}

static bool mode_row(G_GNUC_UNUSED double t, const double *outputs, void *data)
{
    Mode *mode = data;

    mode->modes[0] = mode->modes[1];
    mode->modes[1] = outputs[1];
    return true;
}

/* A difference between synchronous patches obeys the reduced equation of its mode. */
static double growth_of_mode(const HsOrbit *orbit, double lambda)
{
    g_autoptr(HsField) field = test_field("x'=x*(1-delay(x,tau))\n"
                                          "v'=v*(1-delay(x,tau))-x*delay(v,tau)-lambda*v\n"
                                          "par tau=1,lambda=0\n",
                                          NULL);
    Mode mode = {orbit, {0}};
    const HsRunOptions options = {{0, 20 * orbit->period}, 1e-11, 0};

    hs_field_set(field, 0, orbit->value);
    hs_field_set(field, 1, lambda);
    hs_simulate(field, &(HsHistory){mode_history, &mode, NULL}, &options, orbit->period, mode_row,
                &mode, NULL);
    return mode.modes[1] / mode.modes[0];
}

/* The branch points are double, and the two branches from the first end at the second. */
static void test_ring_of_three(void)
{
    g_auto(Diagram) diagram = hutchinson_ring(3, 3);
    const HsCycleBranch *synchronous = diagram_branch(&diagram, 0);

    g_assert_null(diagram.cycles->caveat);
    g_assert_cmpuint(diagram.cycles->branches->len, ==, 6);
    for (size_t i = 0; i < 2; i++) {
        const HsCycleEvent *event = diagram_event(&diagram, i);
        const HsCycleBranch *side = diagram_branch(&diagram, 4 + i);

        g_assert_cmpint(event->kind, ==, HS_BRANCH_POINT_OF_CYCLES);
        assert_near(growth_of_mode(synchronous->orbits->pdata[event->orbit], 3 * 0.05), 1, 1e-6);
        g_assert_cmpuint(side->event, ==, 0);
        g_assert_cmpint(side->ending, ==, HS_CYCLES_END_BRANCH_POINT);
        assert_near(branch_value(side, true), diagram_event(&diagram, 1)->value, 1e-7);
        g_assert_cmpuint(hs_branch_count_images(side), ==, 3);
    }
    g_assert_cmpuint(check_orbits_at(&diagram, 2), ==, 1 + 2 + 3 + 3 + 3 + 3);

    g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, 2);
    const HsOrbit *travelling = orbits->pdata[1];
    g_autoptr(GArray) relations = hs_branch_relations(diagram_branch(&diagram, 1));
    assert_relative(travelling->period, 7.05884031124, 1e-9);
    g_assert_cmpuint(relations->len, ==, 2);
    for (size_t i = 0; i < relations->len; i++) {
        const HsRelation *relation = &g_array_index(relations, HsRelation, i);
        double now[3], before[3];

        hs_orbit_eval(travelling, 0.1, now);
        hs_orbit_eval(travelling, 0.1 - relation->shift, before);
        assert_near(now[relation->variable], before[relation->source], 1e-10);
        assert_near(fabs(relation->shift - 0.5), 1.0 / 6, 1e-12);
    }
}

/* Each double pair gives a travelling wave and two standing ones, whose drift round the ring is
 * too slow to see. That must not pass for a branch point. */
static void test_longer_rings(void)
{
    for (int count = 4; count <= 6; count++) {
        const double lambda = 2 * 0.05 * (1 - cos(2 * G_PI / count));
        const double hopf = acos(-lambda) / sqrt(1 - lambda * lambda);
        g_auto(Diagram) diagram = hutchinson_ring(count, hopf + 0.04);

        g_assert_null(diagram.cycles->caveat);
        g_assert_cmpuint(diagram.cycles->events->len, ==, 0);
        g_assert_cmpuint(count_starts(&diagram, hopf), ==, 3);
        g_assert_cmpuint(check_orbits_at(&diagram, hopf + 0.02), ==,
                         (size_t)(1 + 2 + (count % 2 == 0 ? count : 2 * count)));
    }
}

static void test_two_patches(void)
{
    g_autofree char *text = ring_of(2, HUTCHINSON, "par d=0.025,tau=1\n");
    g_auto(Diagram) diagram = diagram_of(&(Line){text, NULL, "tau", 0, 1.82});
    const HsCycleBranch *side = diagram_branch(&diagram, 2);
    g_autoptr(GArray) sources = hs_branch_sources(side, 0);
    const HsOrbit *last = side->orbits->pdata[side->orbits->len - 1];

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 3);
    assert_near(branch_value(side, false), 1.7912274, 1e-7);
    g_assert_cmpuint(last->unstable, ==, 0);
    g_assert_cmpuint(check_orbits_at(&diagram, 1.81), ==, 4);
    g_assert_cmpuint(sources->len, ==, 2);
    assert_near(hs_relation_extent(&g_array_index(sources, HsRelation, 1), last).high,
                last->extent[1].high, 1e-12);
}

/* Beside the cycle r² = m, u′ = u (g(m) − u²) has the branches u = ±√g. */
#define BESIDE_CIRCLE(u)                                                                           \
    "x'=m*x-y*(1+v^2)-x*(x^2+y^2)\ny'=m*y+x*(1+v^2)-y*(x^2+y^2)\n" u "\npar m=0\n"

static void test_rejoins(void)
{
    g_auto(Diagram) diagram =
        diagram_of(&(Line){BESIDE_CIRCLE("v'=v*((x^2+y^2-1)*(2-x^2-y^2)-v^2)"), NULL, "m", -1, 3});
    const HsCycleBranch *side = diagram_branch(&diagram, 1);

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 2);
    g_assert_cmpint(side->ending, ==, HS_CYCLES_END_BRANCH_POINT);
    assert_near(branch_value(side, false), 1, 1e-7);
    assert_near(branch_value(side, true), 2, 1e-7);
    check_orbits_at(&diagram, 1.5);
}

/* The asymmetric equilibria have mirror-image Hopf points, of which one is followed. */
static void test_odd_nonlinearity(void)
{
    g_auto(Diagram) diagram =
        diagram_of(&(Line){"x'=-a*delay(x,1)*(1-delay(x,1)^2)\npar a=1\n", NULL, "a", 0, 3.2});

    g_assert_cmpuint(diagram.cycles->branches->len, ==, 3);
    g_assert_cmpuint(hs_branch_count_images(diagram_branch(&diagram, 1)), ==, 2);
    g_assert_cmpuint(check_orbits_at(&diagram, 3.1), ==, 1 + 2 + 2);
}

/* Along a delay the Hopf points never end, and each branch costs more than the one before. */
static void test_huge_range(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"hutchinson", NULL, "tau", 0, 1e6});

    assert_matches(diagram.cycles->caveat, "*limit*Narrow the range*");
    assert_near(branch_value(diagram_branch(&diagram, 0), false), G_PI / 2, 1e-9);
    for (size_t i = 0; i < diagram.cycles->branches->len; i++)
        g_assert_cmpint(diagram_branch(&diagram, i)->ending, !=, HS_CYCLES_GROWING);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/symmetry/groups", test_groups);
    g_test_add_func("/symmetry/two-patches", test_two_patches);
    g_test_add_func("/symmetry/ring-of-three", test_ring_of_three);
    g_test_add_func("/symmetry/longer-rings", test_longer_rings);
    g_test_add_func("/symmetry/landau-ring", test_landau_ring);
    g_test_add_func("/symmetry/rejoins", test_rejoins);
    g_test_add_func("/symmetry/odd-nonlinearity", test_odd_nonlinearity);
    g_test_add_func("/symmetry/huge-range", test_huge_range);
    return g_test_run();
}
