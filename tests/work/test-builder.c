/* Every choice in the builder, against its equations written out in C. */
#include "analysis/equilibria/equilibria.h"
#include "support/support.h"
#include "work/helpers.h"
#include "work/model-builder.h"

static double value(const HsField *field, const char *name, const char *suffix)
{
    g_autofree char *full = g_strconcat(name, suffix, NULL);

    return field->values[test_axis(field->model, full, 0, 0).parameter];
}

#define P(name) value(field, #name, "")

static double growth(const HsField *field, HsGrowth law, double x, double past)
{
    switch (law) {
    case HS_GROWTH_LOGISTIC:
        return P(r) * x * (1 - past / P(K));
    case HS_GROWTH_THETA_LOGISTIC:
        return P(r) * x * (1 - pow(past / P(K), P(theta)));
    case HS_GROWTH_ALLEE:
        return P(r) * x * (1 - past / P(K)) * (x / P(L) - 1);
    default:
        return P(r) * past;
    }
}

static double intake(const HsField *field, HsResponse response, double x, double y)
{
    switch (response) {
    case HS_RESPONSE_HOLLING_I:
        return P(p) * x;
    case HS_RESPONSE_HOLLING_II:
        return P(p) * x / (P(A) + x);
    case HS_RESPONSE_HOLLING_III:
        return P(p) * x * x / (P(A) * P(A) + x * x);
    case HS_RESPONSE_HOLLING_IV:
        return P(p) * x / (P(A) * P(A) + x * x);
    case HS_RESPONSE_BEDDINGTON_DEANGELIS:
        return P(p) * x / (P(A) + x + P(B) * y);
    default:
        return P(p) * (x / y) / (P(A) + x / y);
    }
}

static double caught(const HsField *field, HsHarvest harvest, const char *suffix, double stock)
{
    switch (harvest) {
    case HS_HARVEST_NONE:
        return 0;
    case HS_HARVEST_CONSTANT:
        return value(field, "H", suffix);
    case HS_HARVEST_PROPORTIONAL:
        return value(field, "E", suffix) * stock;
    default:
        return value(field, "H", suffix) * stock / (value(field, "C", suffix) + stock);
    }
}

/* The state a time `lag` ago. */
static HsPoint past(double lag)
{
    return (HsPoint){2 + lag / 3, 1.3 - lag / 5};
}

static void check_equations(const HsRecipe *recipe)
{
    g_autofree char *text = hs_builder_write(recipe);
    g_autoptr(HsWork) work = read_work(text);
    g_autoptr(HsField) field = hs_field_new(work->model, NULL);
    const bool prey_lag = recipe->delayed & HS_DELAYED_GROWTH;
    const bool predator_lag = recipe->delayed & (HS_DELAYED_RESPONSE | HS_DELAYED_GESTATION);
    const bool both =
        recipe->prey_harvest != HS_HARVEST_NONE && recipe->predator_harvest != HS_HARVEST_NONE;
    double u[2 * 3];
    double f[2];

    g_assert_cmpuint(work->diagnostics->len, ==, 0);
    g_assert_cmpuint(field->n, ==, 2);
    g_assert_cmpuint(field->n_lags, ==, 1 + prey_lag + predator_lag);
    for (size_t i = 0; i < work->model->n_parameters; i++) {
        g_assert_nonnull(work->model->parameters[i].meaning);
        hs_field_set(field, i, 0.7 + 0.13 * (double)i); /* all different, and none is 1 */
    }
    for (size_t k = 0; k < field->n_lags; k++) {
        u[2 * k] = past(field->lags[k]).x;
        u[2 * k + 1] = past(field->lags[k]).y;
    }
    hs_field_eval(field, 0, u, f);

    const HsPoint now = past(0);
    const HsPoint crowd = past(prey_lag ? value(field, "tau", predator_lag ? "1" : "") : 0);
    const HsPoint fed = past(predator_lag ? value(field, "tau", prey_lag ? "2" : "") : 0);
    const double parents = recipe->delayed & HS_DELAYED_GESTATION ? fed.y : now.y;
    assert_near(f[0],
                growth(field, recipe->growth, now.x, crowd.x) -
                    now.y * intake(field, recipe->response, now.x, now.y) -
                    caught(field, recipe->prey_harvest, both ? "1" : "", now.x),
                1e-13);
    assert_near(f[1],
                P(mu) * parents * intake(field, recipe->response, fed.x, parents) - P(D) * now.y -
                    caught(field, recipe->predator_harvest, both ? "2" : "", now.y),
                1e-13);
}

/* Delays do not move equilibria, so one choice of them is enough. */
static void check_coexistence(const HsRecipe *recipe)
{
    if (recipe->delayed != 0 || recipe->growth == HS_GROWTH_EXPONENTIAL)
        return;

    g_autofree char *text = hs_builder_write(recipe);
    g_autoptr(HsField) field = test_field(text, NULL);
    double state[] = {2.8, 1};
    double f[2];
    double jacobian[4];

    g_assert_true(hs_equilibrium_refine(field, (const double[]){1, 1}, state));
    hs_steady_equations(field, state, f, jacobian);
    g_assert_true(state[0] > 0.1 && state[1] > 0.1);
    g_assert_cmpfloat(jacobian[0] + jacobian[3], <, 0);
    g_assert_cmpfloat(jacobian[0] * jacobian[3], >, jacobian[1] * jacobian[2]);
}

/* Takes the lowest digit off a number in the base `count`. */
static unsigned take_digit(unsigned *number, unsigned count)
{
    const unsigned digit = *number % count;

    *number /= count;
    return digit;
}

static void test_every_recipe(void)
{
    enum {
        N_DELAYS = 2 * HS_DELAYED_GESTATION
    };
    const unsigned count =
        HS_GROWTH_COUNT * HS_RESPONSE_COUNT * N_DELAYS * HS_HARVEST_COUNT * HS_HARVEST_COUNT;

    for (unsigned i = 0; i < count; i++) {
        unsigned rest = i;
        HsRecipe recipe;
        recipe.growth = take_digit(&rest, HS_GROWTH_COUNT);
        recipe.response = take_digit(&rest, HS_RESPONSE_COUNT);
        recipe.delayed = take_digit(&rest, N_DELAYS);
        recipe.prey_harvest = take_digit(&rest, HS_HARVEST_COUNT);
        recipe.predator_harvest = take_digit(&rest, HS_HARVEST_COUNT);
        check_equations(&recipe);
        check_coexistence(&recipe);
    }
}

static void test_add_parameter(void)
{
    static const char *const cases[][2] = {
        {"x'=-k*x", "x'=-k*x\npar k=1\n"},
        {"x'=-k*x\nDONE\nnotes", "x'=-k*x\npar k=1\nDONE\nnotes"},
        {"# τ\nx'=a-k*x\n param a=2\n", "# τ\nx'=a-k*x\npar k=1\n param a=2\n"},
        {"part = 2\nx'=part-k*x\n", "part = 2\nx'=part-k*x\nk=1\n"},
        {"x'=a-kx\nParameter values: a = 2", "x'=a-kx\nParameter values: a = 2\nk=1\n"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        size_t offset = 0;
        g_autofree char *text =
            hs_builder_add_parameters(cases[i][0], (const char *[]){"k", NULL}, &offset);
        g_autoptr(HsWork) work = read_work(text);

        g_assert_cmpstr(text, ==, cases[i][1]);
        g_assert_true(g_str_has_prefix(text + offset - strlen("k="), "k=1\n"));
        g_assert_cmpfloat(value_of(work->settings, "k"), ==, 1);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/builder/every-recipe", test_every_recipe);
    g_test_add_func("/builder/add-parameter", test_add_parameter);
    return g_test_run();
}
