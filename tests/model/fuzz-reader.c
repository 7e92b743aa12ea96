/* A libFuzzer target: any bytes are either refused at a place, or give a model that works. */
#include "model/field.h"
#include "model/formula.h"
#include "model/typeset.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void evaluate(HsModel *model)
{
    const size_t n = model->n;
    const size_t width = model->n_lags * n;
    g_autoptr(HsField) field = hs_field_new(model, NULL);
    g_autofree double *u = g_new0(double, width);
    g_autofree double *f = g_new(double, n + model->n_aux + model->n_switches);
    g_autofree double *jacobians = g_new(double, (width * n));
    g_autofree HsComplex *direction = g_new0(HsComplex, width + n);
    g_autofree HsRange *ranges = g_new(HsRange, 2 * n + n * n);

    g_assert_true(hs_field_check(field, NULL));
    for (size_t i = 0; i < n; i++) {
        u[i] = model->variables[i].start;
        ranges[i] = (HsRange){u[i] - 1, u[i] + 1};
    }
    hs_field_jacobian(field, 0, u, f, jacobians);
    hs_field_eval_aux(field, 0, u, f);
    hs_field_eval_switches(field, 0, u, f);
    hs_field_trilinear(field, u, direction, direction, direction, direction + width);
    hs_field_enclose(field, ranges, ranges + n, ranges + 2 * n);
}

/* Saving writes over the place of a value, so that must lie within its line. */
static void check_place(const char *text, HsPlace place)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    g_assert_cmpuint(place.line, <=, g_strv_length(lines));
    if (place.length > 0)
        g_assert_cmpuint(place.column + place.length - 1, <=,
                         g_utf8_strlen(lines[place.line - 1], -1));
}

static void check_model(HsModel *model)
{
    g_auto(GStrv) equations = hs_typeset_equations(model);

    for (size_t i = 0; i < model->n; i++) {
        g_autoptr(HsFormula) history = hs_formula_read(model, model->variables[i].history, NULL);

        g_assert_nonnull(history);
        g_assert_true(g_utf8_validate(equations[i], -1, NULL));
        g_assert_cmpuint(hs_model_find_variable(model, model->variables[i].name), ==, i);
    }
    for (size_t i = 0; i < model->n_parameters; i++) {
        const HsParameter *parameter = &model->parameters[i];
        g_autofree char *name = hs_typeset_plain_name(parameter->name);

        g_assert_true(g_utf8_validate(name, -1, NULL));
        check_place(model->text, parameter->value_place);
        g_assert_true(hs_range_is_set(parameter->range));
        g_assert_true(hs_range_contains(parameter->range, parameter->value));
    }
    evaluate(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autofree char *text = hs_model_decode(bytes, "fuzz.ode", NULL);
    g_autoptr(GArray) diagnostics = NULL;
    g_autoptr(GError) error = NULL;

    if (text == NULL)
        return 0;

    g_autoptr(HsModel) model = hs_model_read(text, "fuzz.ode", &diagnostics, &error);
    g_assert_true((model == NULL) == (error != NULL));
    for (size_t i = 0; i < diagnostics->len; i++) {
        const HsDiagnostic *diagnostic = &g_array_index(diagnostics, HsDiagnostic, i);

        g_assert_true(diagnostic->place.line > 0 && diagnostic->place.column > 0);
        g_assert_true(g_utf8_validate(diagnostic->message, -1, NULL));
    }
    if (model != NULL)
        check_model(model);
    return 0;
}
