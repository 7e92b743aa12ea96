#include "analysis/equilibria/equilibria.h"
#include "support/support.h"

#define PREY_AND_PREDATOR "#: nonnegative x y\n"

/* All the equilibria of a model with one or two variables, in order. */
typedef struct {
    const char *name, *source, *changes;
    size_t count;
    double states[10][2];
} Case;

static const Case cases[] = {
    {"boundary", "may", NULL, 3, {{0, 0}, {0.5, 0.5}, {1, 0}}},
    {"harvested", "holling-predator-harvest", NULL, 2, {{1.1, 0.945}, {1.4, 0.72}}},
    {"fold", "holling-predator-harvest", "H=0.1875", 1, {{1.25, 0.84375}}},
    {"past-the-fold", "holling-predator-harvest", "H=0.18750000001", 0, {{0}}},
    {"transcritical", "may", "a21=1", 2, {{0, 0}, {1, 0}}},
    {"bogdanov-takens", "group-defence", "K=2 D=1", 3, {{0, 0}, {1, 1}, {2, 0}}},
    {"none", "x'=1+x^2", NULL, 0, {{0}}},
    {"double", "x'=x^2-0.6*x+0.09", NULL, 1, {{0.3}}},
    {"double-at-zero", "x'=x^2", NULL, 1, {{0}}},
    {"triple-at-zero", "x'=y-x\ny'=x-y-x^3", NULL, 1, {{0, 0}}},
    {"tangent-curves", "x'=y-x^2\ny'=y-2*x^2", NULL, 1, {{0, 0}}},
    {"close-pair", "x'=(x-1)*(x-1.0000001)", NULL, 2, {{1}, {1.0000001}}},
    {"negative", "x'=-delay(x,1)*(1+x)", NULL, 2, {{-1}, {0}}},
    {"pole", "x'=1/(x-1)", NULL, 0, {{0}}},
    {"beside-a-pole", "x'=1/(x-1)-100", NULL, 1, {{1.01}}},
    {"jump", "x'=0.5-heav(x-1)", NULL, 0, {{0}}},
    {"either-side-of-a-jump", "x'=sign(x-1)*2-x", NULL, 2, {{-2}, {2}}},
    {"logarithm", "x'=1-ln(x)", NULL, 1, {{G_E}}},
    {"underflow", "x'=x*exp(-x)", NULL, 1, {{0}}},
    {"far-from-the-start", "x'=x*(1-x/1e18)\ninit x=1", NULL, 2, {{0}, {1e18}}},
    {"tiny", "x'=x*(1-x/1e-18)", NULL, 2, {{0}, {1e-18}}},
    {"outside-the-range", "#: variable x 0:1\nx'=50-x", NULL, 1, {{50}}},
    {"unlike-scales",
     "x'=x*(1-x/1e12-y*1e9)\ny'=y*(x/1e11-1)",
     NULL,
     3,
     {{0, 0}, {1e11, 9e-10}, {1e12, 0}}},
    {"slight-immigration", PREY_AND_PREDATOR "x'=1-x\ny'=1e-22-x*y", NULL, 1, {{1, 1e-22}}},
    {"pole-in-the-plane",
     "x'=x*(1-x/4)-x*y/(1+x)\ny'=y*(x/(1+x)-0.5)",
     NULL,
     3,
     {{0, 0}, {1, 1.5}, {4, 0}}},
    {"pole-on-an-axis", "x'=y-2\ny'=4*x^2-y/x*y", NULL, 1, {{1, 2}}},
    {"corner-of-the-region",
     PREY_AND_PREDATOR "x'=x*(2*x*y/3-0.56)\ny'=-3.8*(x+y)",
     NULL,
     1,
     {{0, 0}}},
    {"pitchfork", "x'=y\ny'=4*x-x^3-y", NULL, 3, {{-2, 0}, {0, 0}, {2, 0}}},
};

static HsEquilibria *find(const char *source, const char *changes)
{
    g_autoptr(HsField) field = test_field(source, changes);

    return hs_equilibria_find(field, NULL, NULL);
}

/* A zero must be exact. */
static bool is_at(size_t n, const double *state, const double *want, double tolerance)
{
    for (size_t j = 0; j < n; j++)
        if (!(fabs(state[j] - want[j]) <= tolerance * fabs(want[j])))
            return false;
    return true;
}

static bool holds(const HsEquilibria *found, size_t n, const double *want)
{
    for (size_t k = 0; k < found->count; k++)
        if (is_at(n, found->items[k].state, want, 1e-9))
            return true;
    return false;
}

static void test_case(const void *data)
{
    const Case *c = data;
    g_autoptr(HsField) field = test_field(c->source, c->changes);
    g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);

    g_assert_cmpuint(found->count, ==, c->count);
    for (size_t k = 0; k < c->count; k++) {
        g_assert_true(is_at(field->n, found->items[k].state, c->states[k], 1e-12));
        g_assert_true(found->items[k].isolated);
    }
    if (!g_str_equal(c->name, "underflow"))
        g_assert_cmpstr(found->caveat, ==, NULL);
}

static void test_constraint(void)
{
    g_autoptr(HsEquilibria) found = find("leslie-economic", NULL);

    g_assert_true(holds(found, 3, (double[]){4, 2, 0.25}));
    g_assert_cmpstr(found->caveat, ==, NULL);
}

static void test_lorenz(void)
{
    const char *source = "x'=10*(y-x)\ny'=x*(r-z)-y\nz'=x*y-2*z\npar r=9";
    g_autoptr(HsEquilibria) found = find(source, NULL);
    g_autoptr(HsEquilibria) onset = find(source, "r=1");

    g_assert_cmpuint(found->count, ==, 3);
    g_assert_true(holds(found, 3, (double[]){-4, -4, 8}) && holds(found, 3, (double[]){4, 4, 8}));
    g_assert_cmpstr(found->caveat, ==, NULL);
    g_assert_cmpuint(onset->count, ==, 1);
    g_assert_true(holds(onset, 3, (double[]){0, 0, 0}));
}

static void test_continuum(void)
{
    g_autoptr(HsEquilibria) line = find("s'=-2*s*i\ni'=2*s*i-i\ninit s=0.99,i=0.01", NULL);
    g_autoptr(HsEquilibria) ring = find("x'=x*(1-x^2-y^2)\ny'=y*(1-x^2-y^2)", NULL);
    g_autoptr(HsEquilibria) still = find("x'=0\ny'=0", NULL);
    g_autoptr(HsEquilibria) frozen = find("v'=v*(1-v)*(v-0.25)-w+i\ni'=0\nw'=(v-w)/20", NULL);
    g_autoptr(HsEquilibria) conserved = find("n=x+y+z\nx'=0.02*(n-x)-x*y/n\ny'=x*y/n-0.3*y\n"
                                             "z'=0.28*y-0.02*z\ninit x=0.9,y=0.1",
                                             NULL);
    size_t isolated = 0;

    assert_matches(line->caveat, "*line or surface*");
    g_assert_cmpuint(line->count, >, 1);
    for (size_t k = 0; k < line->count; k++)
        g_assert_true(!line->items[k].isolated && line->items[k].state[1] == 0);

    for (size_t k = 0; k < ring->count; k++) {
        const double *state = ring->items[k].state;

        isolated += ring->items[k].isolated;
        assert_near(hypot(state[0], state[1]), ring->items[k].isolated ? 0 : 1, 1e-12);
    }
    for (size_t k = 0; k < frozen->count; k++)
        isolated += frozen->items[k].isolated;
    for (size_t k = 0; k < conserved->count; k++)
        isolated += conserved->items[k].isolated && conserved->items[k].smooth;
    g_assert_cmpuint(isolated, ==, 1);
    assert_matches(still->caveat, "*line or surface*");
}

static void test_endless_family(void)
{
    g_autoptr(HsEquilibria) found = find("x'=y\ny'=-(1+x^2)*sin(x)-y", NULL);

    g_assert_cmpuint(found->count, ==, 7);
    for (size_t k = 0; k < found->count; k++)
        assert_near(found->items[k].state[0], ((double)k - 3) * G_PI, 1e-14);
    assert_matches(found->caveat, "*outside the region -10 ≤ x ≤ 10*");
}

/* f is about −2x⁷, and is lost in rounding up to x = 0.003. */
static void test_blurred_root(void)
{
    g_autoptr(HsEquilibria) found = find("mackey-glass", "beta=2 gamma=2 n=5.96");

    g_assert_cmpuint(found->count, ==, 1);
    g_assert_cmpfloat(found->items[0].state[0], ==, 0);
}

static void test_no_derivative(void)
{
    g_autoptr(HsEquilibria) found =
        find(PREY_AND_PREDATOR "x'=x*(1-x)-x*y/(x+y)\ny'=y*(x/(x+y)-0.5)", NULL);

    g_assert_cmpuint(found->count, ==, 3);
    g_assert_false(found->items[0].smooth);
    g_assert_true(found->items[1].smooth && holds(found, 2, (double[]){0.5, 0.5}));
    assert_matches(found->caveat, "*no derivative*");

    g_autoptr(HsEquilibria) steep = find("x'=sqrt(x*y)-ln(x)\ny'=-y", NULL);
    g_assert_true(holds(steep, 2, (double[]){1, 0}) && !steep->items[0].smooth);
}

/* Holling's model has y = 0 with r x (1 − x/K) = H, and x = AD/(1 − D). Each variable is put in
 * units of its own, over sixteen decades. */
static void test_random_harvests(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(HsField) field =
        test_field(PREY_AND_PREDATOR "x'=r*x*(1-x/K)-e*x*y/(A+x)-H\ny'=y*(x/(A+x)-D)\n"
                                     "par r=1,K=1,A=1,D=0.5,H=0,e=1",
                   NULL);

    for (int trial = 0; trial < 300; trial++) {
        const double r = g_rand_double_range(rand, 0.1, 3);
        const double k = pow(10, g_rand_double_range(rand, -8, 8));
        const double a = k * g_rand_double_range(rand, 0.01, 1);
        const double d = g_rand_double_range(rand, 0.05, 0.95);
        const double h = r * k * g_rand_double_range(rand, 0, 0.3);
        const double e = pow(10, g_rand_double_range(rand, -8, 8));
        const double gap = sqrt(1 - 4 * h / (r * k));
        const double x = a * d / (1 - d);
        const double y = (r * x * (1 - x / k) - h) / (d * e);

        for (size_t i = 0; i < 6; i++)
            hs_field_set(field, i, (double[]){r, k, a, d, h, e}[i]);

        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);
        g_assert_cmpuint(found->count, ==, 2U * !isnan(gap) + (y > 0));
        g_assert_true(y < 0 || holds(found, 2, (double[]){x, y}));
        g_assert_true(isnan(gap) || holds(found, 2, (double[]){k * (1 + gap) / 2, 0}));
        g_assert_cmpstr(found->caveat, ==, NULL);
    }
}

/* p(u) = q(v) = 0 in turned coordinates, for cubics with chosen roots. */
static void test_random_lattices(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    g_autoptr(HsField) field = test_field("u=x*cos(w)+y*sin(w)\nv=y*cos(w)-x*sin(w)\n"
                                          "x'=(u-a)*(u-b)*(u-c)\ny'=(v-d)*(v-e)*(v-f)\n"
                                          "par a,b,c,d,e,f,w",
                                          NULL);

    for (int trial = 0; trial < 40; trial++) {
        const double *p = field->values;

        for (size_t i = 0; i < 7; i++)
            hs_field_set(field, i, g_rand_double_range(rand, -3, 3));

        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);
        g_assert_cmpuint(found->count, ==, 9);
        for (size_t k = 0; k < 9; k++) {
            const HsComplex z = (p[k % 3] + I * p[3 + k / 3]) * cexp(I * p[6]);
            g_assert_true(holds(found, 2, (double[]){creal(z), cimag(z)}));
        }
    }
}

/* n competitors in a ring, which coexist at 1/1.2 each. */
static HsField *competitors(size_t n)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (size_t i = 0; i < n; i++)
        g_string_append_printf(text,
                               "x%zu'=x%zu*(1-delay(x%zu,0.5)-0.2*x%zu)\nx%zu(0)=0.5\n"
                               "#: nonnegative x%zu\n",
                               i, i, i, (i + 1) % n, i, i);
    return test_field(text->str, NULL);
}

static void test_many_variables(void)
{
    static const size_t sizes[] = {4, 6, 20, 100};
    double coexistence[100];

    for (size_t j = 0; j < G_N_ELEMENTS(coexistence); j++)
        coexistence[j] = 1 / 1.2;
    for (size_t k = 0; k < G_N_ELEMENTS(sizes); k++) {
        g_autoptr(HsField) field = competitors(sizes[k]);
        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);

        g_assert_true(holds(found, field->n, coexistence));
        g_assert_true(holds(found, field->n, (double[100]){0}));
        if (sizes[k] <= 6)
            g_assert_cmpuint(found->count, ==, (size_t)1 << sizes[k]);
        else
            g_assert_nonnull(found->caveat);
    }
}

static void test_warm_start(void)
{
    g_autoptr(HsField) field = competitors(20);
    double state[20] = {[7] = 0.9};
    const HsEquilibria nearby = {.count = 1, .items = &(HsEquilibrium){state, true, true}};
    g_autoptr(HsEquilibria) found = hs_equilibria_find(field, &nearby, NULL);

    g_assert_true(holds(found, 20, (double[20]){[7] = 1}));
}

static void test_refine(void)
{
    g_autoptr(HsField) field = test_field("may", NULL);
    g_autoptr(HsField) barren = test_field("x'=1+x^2", NULL);
    const double scales[] = {1, 1};
    double state[] = {1.02, 0.01};

    g_assert_true(hs_equilibrium_refine(field, scales, state));
    g_assert_true(is_at(2, state, (double[]){1, 0}, 1e-15));
    g_assert_false(hs_state_is_positive(field->model, scales, state));
    g_assert_true(hs_state_is_positive(field->model, scales, (double[]){1, 1e-6}));
    g_assert_false(hs_equilibrium_refine(barren, scales, state));
    assert_near(state[0], 1, 1e-15);
}

static void test_cancelled(void)
{
    g_autoptr(HsField) field = test_field("may", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);

    g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, cancellable);
    g_assert_nonnull(found->caveat);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *path = g_strconcat("/equilibria/exact/", cases[k].name, NULL);
        g_test_add_data_func(path, &cases[k], test_case);
    }
    g_test_add_func("/equilibria/constraint", test_constraint);
    g_test_add_func("/equilibria/lorenz", test_lorenz);
    g_test_add_func("/equilibria/continuum", test_continuum);
    g_test_add_func("/equilibria/endless-family", test_endless_family);
    g_test_add_func("/equilibria/blurred-root", test_blurred_root);
    g_test_add_func("/equilibria/no-derivative", test_no_derivative);
    g_test_add_func("/equilibria/random-harvests", test_random_harvests);
    g_test_add_func("/equilibria/random-lattices", test_random_lattices);
    g_test_add_func("/equilibria/many-variables", test_many_variables);
    g_test_add_func("/equilibria/warm-start", test_warm_start);
    g_test_add_func("/equilibria/refine", test_refine);
    g_test_add_func("/equilibria/cancelled", test_cancelled);
    return g_test_run();
}
