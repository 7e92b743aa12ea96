/* Single orbits, against closed forms, independent values and the normal form. */
#include "diagram.h"

/* r′ = r (m + r² − r⁴) at unit angular speed. */
static const char bautin[] = "g=m+(x^2+y^2)-(x^2+y^2)^2\nx'=g*x-y\ny'=g*y+x\npar m=-0.1\n";

static void test_circles(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){bautin, NULL, "m", -1, 1});

    for (int k = 0; k < 6; k++) {
        const double m = -0.2499 + 0.0499 * k;
        g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, m);

        g_assert_cmpuint(orbits->len, ==, 2);
        for (size_t i = 0; i < 2; i++) {
            const HsOrbit *orbit = orbits->pdata[i];
            const double square = (1 + (i == 0 ? -1 : 1) * sqrt(1 + 4 * m)) / 2;

            assert_relative(orbit->period, 2 * G_PI, 1e-9);
            assert_relative(orbit->extent[0].high, sqrt(square), 1e-7);
            assert_relative(creal(hs_orbit_multiplier(orbit, 0)),
                            exp(4 * G_PI * square * (1 - 2 * square)), 1e-6);
            g_assert_cmpuint(orbit->unstable, ==, i == 0);
        }
    }
}

/* At m = 2 the only orbit is the circle r² = 2, which leaves out the corners of its box. */
static void test_inside(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){bautin, NULL, "m", -1, 3});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 2);

    for (int k = 0; k < 24; k++) {
        const double x = sqrt(2) * cos(k * G_PI / 12);
        const double y = sqrt(2) * sin(k * G_PI / 12);

        g_assert_true(
            hs_orbit_surrounds(orbit, diagram.field->model, (double[]){0.99 * x, 0.99 * y}));
        g_assert_false(
            hs_orbit_surrounds(orbit, diagram.field->model, (double[]){1.01 * x, 1.01 * y}));
    }
}

/* z′ = i z + (m − |z(t − τ)|²) z has the circle |z|² = m, with the exponents λ = −2m e^(−λτ). The
 * delay is longer than the period. */
static void test_long_delay(void)
{
    static const char source[] =
        "g=m-delay(x,tau)^2-delay(y,tau)^2\nx'=g*x-y\ny'=g*y+x\npar m=0,tau=9\n";
    g_auto(Diagram) diagram = diagram_of(&(Line){source, NULL, "m", -0.1, 0.1});
    g_autoptr(HsOrbit) orbit = diagram_orbit(&diagram, 0.06);
    const HsComplex exponent = clog(hs_orbit_multiplier(orbit, 0)) / (2 * G_PI);

    assert_relative(orbit->extent[1].low, -sqrt(0.06), 1e-8);
    assert_near(cabs(exponent + 0.12 * cexp(-9 * exponent)), 0, 1e-7);
}

/* Computed independently, by Fourier collocation. */
typedef struct {
    Line line;
    double value, period;
    HsRange extent; /* of the first variable */
    double modulus; /* of the leading multiplier */
} Reference;

static const Reference references[] = {
    {{"holling-prey-harvest", NULL, "tau", 0, 2.5},
     2,
     32.66749207,
     {1.17744992, 2.99129029},
     0.4713915},
    {{"leslie-economic", NULL, "tau", 0.4, 0.6},
     0.4675,
     2.476666762,
     {3.63076776, 4.58059014},
     1.186358},
    {{"gause-delayed-growth", NULL, "tau", 0, 0.9},
     0.85,
     8.434913335,
     {16.8379331, 24.6260501},
     0.5989338},
    {{"gause-delayed-response", NULL, "tau", 0, 10},
     9,
     40.48261206,
     {35.9771319, 42.9355317},
     0.5518338},
    {{"wangersky-cunningham", NULL, "tau", 0, 0.06},
     0.05,
     0.7915528247,
     {0.813991969, 15.4412938},
     0.5578889},
    {{"hutchinson", NULL, "tau", 0, 2.2}, 1.8, 7.530360942, {0.197253556, 2.29853382}, 0.3578403},
};

static void test_reference(const void *data)
{
    const Reference *reference = data;
    g_auto(Diagram) diagram = diagram_of(&reference->line);
    g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, reference->value);

    g_assert_cmpuint(orbits->len, >, 0);
    const HsOrbit *orbit = orbits->pdata[0];
    assert_relative(orbit->period, reference->period, 1e-8);
    assert_relative(orbit->extent[0].low, reference->extent.low, 1e-6);
    assert_relative(orbit->extent[0].high, reference->extent.high, 1e-6);
    assert_near(cabs(hs_orbit_multiplier(orbit, 0)), reference->modulus, 1e-5);
    g_assert_false(orbit->doubtful);
}

static const Line onsets[] = {
    {"holling-prey-harvest", NULL, "tau", 1, 2},
    {"holling-predator-harvest", NULL, "H", 0.175, 0.187},
    {"leslie-economic", NULL, "tau", 0.45, 0.5},
    {"lotka-volterra-two-growth-delays", NULL, "tau1", 0, 3},
    {"stage-structured", NULL, "tau", 0, 8},
    {"mackey-glass", NULL, "tau", 0, 1},
};

/* At the value μ₂ ε² past a Hopf point, xⱼ swings by 4ε|qⱼ| and the period is longer by T₂ ε². */
static void test_onset(const void *data)
{
    g_auto(Diagram) diagram = diagram_of(data);
    const HsBifurcation *point = &diagram.sweep->bifurcations[diagram_branch(&diagram, 0)->hopf];
    const HsHopf *hopf = &point->hopf;

    for (int digits = 2; digits <= 4; digits++) {
        const double epsilon = 0.2 * pow(0.1, digits) * point->state[0];
        g_autoptr(GPtrArray) orbits =
            diagram_orbits(&diagram, point->value + hopf->mu2 * epsilon * epsilon);

        g_assert_cmpuint(orbits->len, >, 0);
        const HsOrbit *orbit = orbits->pdata[0];
        for (size_t j = 0; j < diagram.field->n_differential; j++)
            assert_relative(hs_range_width(orbit->extent[j]),
                            4 * epsilon * cabs(point->eigenvector[j]), 5e-3);
        assert_relative(orbit->period * hopf->omega / (2 * G_PI) - 1, hopf->t2 * epsilon * epsilon,
                        1e-2);
        g_assert_cmpuint(orbit->unstable, ==, hopf->l1 > 0);
    }
}

/* A slider's way to the orbits gives those of the branch, from the first step past the onset. */
static void test_tracking(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"holling-prey-harvest", NULL, "tau", 0, 2.5});
    g_autoptr(GPtrArray) tracked = NULL;

    for (int step = 0; step < 40; step++) {
        g_autoptr(GPtrArray) exact = diagram_orbits(&diagram, 1.508 + 0.02 * step);
        g_autoptr(GPtrArray) previous = g_steal_pointer(&tracked);

        tracked = hs_orbits_track(previous, diagram.field, diagram.sweep);
        g_assert_cmpuint(exact->len, ==, step > 0);
        g_assert_cmpuint(tracked->len, ==, exact->len);
        if (step > 0)
            assert_relative(((HsOrbit *)tracked->pdata[0])->period,
                            ((HsOrbit *)exact->pdata[0])->period, 1e-7);
    }
}

/* Alone, May's prey has the mean r₁ over any cycle, so the predators' multiplier is
 * exp((3 r₁ − 1) T). */
static void test_invasion(void)
{
    g_auto(Diagram) diagram = diagram_of(&(Line){"may", NULL, "r1", 0.5, 1.8});
    g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, 1.7);

    g_assert_null(diagram.cycles->caveat);
    g_assert_cmpuint(orbits->len, >, 0);
    const HsOrbit *orbit = orbits->pdata[orbits->len - 1];
    g_assert_cmpfloat(orbit->extent[1].high, ==, 0);
    g_assert_cmpuint(orbit->unstable, ==, 1);
    assert_relative(creal(hs_orbit_multiplier(orbit, 0)), exp(4.1 * orbit->period), 1e-5);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/orbits/circles", test_circles);
    g_test_add_func("/orbits/inside", test_inside);
    g_test_add_func("/orbits/long-delay", test_long_delay);
    for (size_t i = 0; i < G_N_ELEMENTS(references); i++) {
        g_autofree char *path = g_strconcat("/orbits/reference/", references[i].line.source, NULL);
        g_test_add_data_func(path, &references[i], test_reference);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(onsets); i++) {
        g_autofree char *path = g_strconcat("/orbits/onset/", onsets[i].source, NULL);
        g_test_add_data_func(path, &onsets[i], test_onset);
    }
    g_test_add_func("/orbits/tracking", test_tracking);
    g_test_add_func("/orbits/invasion", test_invasion);
    return g_test_run();
}
