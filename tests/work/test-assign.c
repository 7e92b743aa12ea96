#include "support/support.h"
#include "work/assign.h"
#include "work/history.h"

static const char model_text[] = "x'=-a*delay(x,tau)\ny'=x\npar a=1, tau=2\ninit y=3\n@ delay=9";

static void test_values(void)
{
    g_autoptr(HsSettings) settings = test_settings(model_text, NULL);
    const size_t tau = hs_model_find_parameter(settings->model, "tau");

    g_assert_true(hs_assign_value(settings, " TAU = 2/3 ", NULL));
    g_assert_cmpfloat(settings->values[tau], ==, 2.0 / 3);
    g_assert_true(hs_assign_value(settings, "τ=1e3", NULL));
    g_assert_cmpfloat(settings->values[tau], ==, 1000);
    g_assert_true(hs_range_contains(settings->ranges[tau], 1000));
}

static void test_ranges(void)
{
    g_autoptr(HsSettings) settings = test_settings(model_text, NULL);
    size_t parameter;

    g_assert_true(hs_assign_range(settings, "a=-1:pi", &parameter, NULL));
    g_assert_cmpstr(settings->model->parameters[parameter].name, ==, "a");
    g_assert_cmpfloat(settings->ranges[parameter].low, ==, -1);
    g_assert_cmpfloat(settings->ranges[parameter].high, ==, G_PI);
}

static void test_histories(void)
{
    g_autoptr(HsSettings) settings = test_settings(model_text, "a=5");
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    double past[2];

    g_assert_true(hs_assign_history(settings, 0, "x=a*exp(t)", NULL));
    g_autoptr(HsHistory) history = hs_history_read(field, settings->histories->pdata[0], NULL);
    history->eval(-1, past, history->data);
    assert_near(past[0], 5 / G_E, 1e-15);
    g_assert_cmpfloat(history->start[0], ==, 5);
    /* XPP's `init` sets the start alone. */
    g_assert_cmpfloat(past[1], ==, 0);
    g_assert_cmpfloat(history->start[1], ==, 3);
}

static void test_refusals_change_nothing(void)
{
    static const struct {
        enum {
            VALUE,
            RANGE,
            HISTORY
        } kind;
        const char *text, *message;
    } cases[] = {
        {VALUE, "a", "*NAME=VALUE"},       {VALUE, "b=1", "*“b”; the model has *a*"},
        {VALUE, "a=", "*not a number"},    {VALUE, "a=1,5", "*not a number"},
        {VALUE, "a=nan", "*finite*"},      {VALUE, "a=exp(999)", "*finite*"},
        {VALUE, "a=tau", "*finite*"},      {RANGE, "a=1", "*NAME=LO:HI"},
        {RANGE, "a=2:1", "*lower value*"}, {HISTORY, "z=1", "*“z”"},
        {HISTORY, "x=(", "x=(: *"},
    };
    g_autoptr(HsSettings) settings = test_settings(model_text, NULL);
    g_autoptr(HsSettings) before = hs_settings_copy(settings);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        const char *text = cases[i].text;
        size_t parameter;
        g_assert_false(cases[i].kind == VALUE ? hs_assign_value(settings, text, &error)
                       : cases[i].kind == RANGE
                           ? hs_assign_range(settings, text, &parameter, &error)
                           : hs_assign_history(settings, 0, text, &error));
        assert_matches(error->message, cases[i].message);
        g_assert_true(hs_settings_equal(settings, before));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/assign/values", test_values);
    g_test_add_func("/assign/ranges", test_ranges);
    g_test_add_func("/assign/histories", test_histories);
    g_test_add_func("/assign/refusals", test_refusals_change_nothing);
    return g_test_run();
}
