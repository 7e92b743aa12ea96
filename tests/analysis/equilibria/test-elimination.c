/* Searches by way of exact elimination. */
#include "analysis/equilibria/elimination.h"
#include "analysis/equilibria/search.h"
#include "support/support.h"

#define HODGKIN_HUXLEY                                                                             \
    "v'=i-120*m^3*h*(v-50)-gk*n^4*(v+77)-0.3*(v+54.4)\n"                                           \
    "m'=0.1*(v+40)/(1-exp(-(v+40)/10))*(1-m)-4*exp(-(v+65)/18)*m\n"                                \
    "h'=0.07*exp(-(v+65)/20)*(1-h)-h/(1+exp(-(v+35)/10))\n"                                        \
    "n'=0.01*(v+55)/(1-exp(-(v+55)/10))*(1-n)-0.125*exp(-(v+65)/80)*n\n"                           \
    "par i=0,gk=36\ninit v=-65"

/* The equilibria, by their first variable. */
typedef struct {
    const char *name, *source;
    size_t count;
    double first[6];
} Case;

static const Case cases[] = {
    {"chain", "a'=10/(1+p^2)-a\nb'=a-2*b\nc'=b-c\nd'=2*delay(c,1)-d\np'=d-p", 1, {2}},
    {"gates",
     "v'=1-v*w*z*y*8\nw'=(0.5*(1+tanh(v-1))-w)*cosh(v)\nz'=(1/(1+exp(1-v))-z)/(1+exp(v))\n"
     "y'=exp(v-1)*(1-y)-y",
     1,
     {1}},
    {"removable-singularity",
     "x'=(x-1)/(exp(x-1)-1)*y-ln(2)\ny'=z-y\nz'=w-z\nw'=1-w",
     1,
     {1 + G_LN2}},
    {"shared-flux",
     "j=9*x^4/(1+x^4)*y^2\nx'=1-2*x+j-z\ny'=z-j\nz'=w-z\nw'=x-w\n#: nonnegative y",
     1,
     {0.5}},
    {"product", "x'=x*(y-1)\ny'=z-y\nz'=w-z\nw'=x^2-w", 3, {-1, 0, 1}},
    {"steps", "v'=9*g-v^3-1\ng'=heav(v)*(1-g)-(1-heav(v))*exp(v)*g\ny'=v-y\nz'=y-z", 2, {-1, 2}},
    {"corner", "v'=1-v-q\nq'=min(c,2)*(1-q)-q\nc'=2*v-c\nz'=q-z", 2, {-1, 0.5}},
    {"saturating",
     "x'=x*(1-x)-y*x/(1+x)\ny'=2*y*x/(1+x)-y/2-z*y/(1+y)\nz'=z*y/(1+y)-3*z/7",
     6,
     {-0.5, 0, 0, 1.0 / 3, 0.5, 1}},
    {"constant-divisor",
     "r=9-s-e-i\ns'=9-6*s*i/(s+e+i+r)-s\ne'=6*s*i/(s+e+i+r)-2*e\ni'=e-i\nw'=r-w",
     2,
     {3, 9}},
    {"fold", "x'=y-0.1*0.1\ny'=z-y\nz'=w-z\nw'=x*(0.2-x)-w", 1, {0.1}},
    {"none", "x'=y+1\ny'=z-y\nz'=w-z\nw'=exp(x)-w", 0, {0}},
};

static void test_case(const void *data)
{
    const Case *c = data;
    g_autoptr(HsField) field = test_field(c->source, NULL);
    g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);

    g_assert_cmpuint(found->count, ==, c->count);
    for (size_t k = 0; k < c->count; k++)
        assert_near(found->items[k].state[0], c->first[k], 1e-12);
    g_assert_cmpstr(found->caveat, ==, NULL);
}

/* The current that holds the membrane at a voltage. */
static double holding_current(double v, double gk)
{
    const double am = 0.1 * (v + 40) / -expm1(-(v + 40) / 10), bm = 4 * exp(-(v + 65) / 18);
    const double ah = 0.07 * exp(-(v + 65) / 20), bh = 1 / (1 + exp(-(v + 35) / 10));
    const double an = 0.01 * (v + 55) / -expm1(-(v + 55) / 10), bn = 0.125 * exp(-(v + 65) / 80);

    return 120 * pow(am / (am + bm), 3) * ah / (ah + bh) * (v - 50) +
           gk * pow(an / (an + bn), 4) * (v + 77) + 0.3 * (v + 54.4);
}

static void test_hodgkin_huxley(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(HsField) field = test_field(HODGKIN_HUXLEY, NULL);
    g_autoptr(GPtrArray) systems = hs_eliminate_variables(field, NULL, 1, NULL);
    size_t most = 0;

    g_assert_nonnull(systems);
    for (int trial = 0; trial < 40; trial++) {
        const double current = g_rand_double_range(rand, -15, 5);
        const double gk = g_rand_double_range(rand, 1, 20);
        size_t crossings = 0;

        hs_field_set(field, 0, current);
        hs_field_set(field, 1, gk);

        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);
        for (int k = -3000; k < 1000; k++)
            crossings += (holding_current(0.05 * k + 0.01, gk) < current) !=
                         (holding_current(0.05 * k + 0.06, gk) < current);
        g_assert_cmpuint(found->count, ==, crossings);
        for (size_t k = 0; k < found->count; k++)
            assert_near(holding_current(found->items[k].state[0], gk), current, 1e-10);
        g_assert_cmpstr(found->caveat, ==, NULL);
        most = MAX(most, crossings);
    }
    g_assert_cmpuint(most, ==, 3);
}

/* Each rate is a decay and two of these terms, in its own variable Y and any variable X. */
static HsField *random_model(GRand *rand, size_t n)
{
    static const char *const terms[] = {
        "X",
        "X*Y",
        "X^2",
        "tanh(X)",
        "X^2/(1+X^2)",
        "exp(-X^2)*Y",
        "(1-Y)/(1+exp(-2*X))",
        "(X-0.5)/(exp(X-0.5)-1)",
        "heav(X-0.3)*Y",
        "max(X,0.2)",
        "X*Y/(2+X)",
        "1",
    };
    g_autoptr(GString) text = g_string_new(NULL);

    for (size_t i = 0; i < n; i++) {
        g_string_append_printf(text, "x%zu'=-x%zu", i, i);
        for (int k = 0; k < 2; k++) {
            const char *term = terms[g_rand_int_range(rand, 0, G_N_ELEMENTS(terms))];
            const size_t other = g_rand_int_range(rand, 0, (int)n);

            g_string_append_printf(text, "+(%d.5/97)*", g_rand_int_range(rand, -300, 300));
            for (const char *c = term; *c != '\0'; c++) {
                if (*c == 'X' || *c == 'Y')
                    g_string_append_printf(text, "x%zu", *c == 'X' ? other : i);
                else
                    g_string_append_c(text, *c);
            }
        }
        g_string_append_c(text, '\n');
    }
    return test_field(text->str, NULL);
}

/* The roots in a cube, from subdivision of the field's own equations or of reduced systems. NULL
 * if it does not finish. */
static GArray *search_cube(HsField *field, const GPtrArray *systems)
{
    g_autoptr(HsNewton) newton = hs_newton_new(field);
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(HsRoot));
    HsRange cube[] = {{-8, 8}, {-8, 8}, {-8, 8}};
    HsSearch search = {.field = field,
                       .n = field->n,
                       .newton = newton,
                       .boxes = hs_budget_new(3000, NULL),
                       .scales = (double[]){1, 1, 1},
                       .core = cube,
                       .linear = (bool[3]){false},
                       .roots = roots};
    bool finished = true;

    g_array_set_clear_func(roots, hs_root_clear);
    for (size_t k = 0; k < (systems != NULL ? systems->len : 1); k++) {
        double state[3];

        search.reduced = systems != NULL ? systems->pdata[k] : NULL;
        if (hs_search_count_unknowns(&search) > 0) {
            finished &= hs_search_subdivide(&search, cube);
            continue;
        }
        hs_reduced_system_state(search.reduced, NULL, state);
        finished &= hs_search_confirm(&search, state);
    }
    for (size_t k = roots->len; k-- > 0;)
        if (!hs_search_is_in_core(&search, g_array_index(roots, HsRoot, k).state))
            g_array_remove_index(roots, k);
    return finished && !search.continuum ? g_steal_pointer(&roots) : NULL;
}

static bool holds(const GArray *roots, size_t n, const double *state)
{
    for (size_t k = 0; k < roots->len; k++) {
        size_t j = 0;

        while (j < n && fabs(g_array_index(roots, HsRoot, k).state[j] - state[j]) < 1e-9)
            j++;
        if (j == n)
            return true;
    }
    return false;
}

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    const size_t trials = g_test_thorough() ? 4000 : 300;
    size_t compared = 0;

    for (size_t trial = 0; trial < trials; trial++) {
        g_autoptr(HsField) field = random_model(rand, 2 + trial % 2);
        g_autoptr(GPtrArray) systems = hs_eliminate_variables(field, NULL, field->n, NULL);
        g_autoptr(GArray) plain = search_cube(field, NULL);
        g_autoptr(GArray) reduced = systems != NULL ? search_cube(field, systems) : NULL;

        if (plain == NULL || reduced == NULL)
            continue;
        compared++;

        bool same = plain->len == reduced->len;
        for (size_t k = 0; k < plain->len; k++)
            same &= holds(reduced, field->n, g_array_index(plain, HsRoot, k).state);
        if (!same)
            g_test_fail_printf("%u and %u roots of %s", plain->len, reduced->len,
                               field->model->text);
    }
    g_test_message("%zu of %zu compared", compared, trials);
    g_assert_cmpuint(compared, >, trials / 2);
}

/* The rates sum to zero only up to rounding, which must not pass for a last equation. */
static void test_cancellation(void)
{
    g_autoptr(HsField) field =
        test_field("x'=0.1*y+0.2*y-x/3\ny'=z/7-0.3*y\nz'=w-z/7\nw'=x/3-w\ninit x=1", NULL);
    g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, NULL);

    assert_matches(found->caveat, "*line or surface*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *path = g_strconcat("/elimination/exact/", cases[k].name, NULL);
        g_test_add_data_func(path, &cases[k], test_case);
    }
    g_test_add_func("/elimination/hodgkin-huxley", test_hodgkin_huxley);
    g_test_add_func("/elimination/random-models", test_random_models);
    g_test_add_func("/elimination/cancellation", test_cancellation);
    return g_test_run();
}
