#include "work/assign.h"

#include "model/formula.h"
#include "model/typeset.h"

#include <glib/gi18n-lib.h>

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return false;
}

bool hs_read_number(HsModel *model, const char *text, const char *what, double *value,
                    GError **error)
{
    char *end;
    double number = g_ascii_strtod(text, &end);

    if (end == text || *end != '\0') {
        g_autoptr(HsFormula) formula = hs_formula_read(model, text, NULL);
        if (formula == NULL)
            return refuse(error, _("%s: “%s” is not a number"), what, text);

        /* With NaN for t and for every parameter, only a constant has a value. */
        g_autofree double *unknown = g_new(double, model->n_parameters + 1);
        for (size_t i = 0; i < model->n_parameters; i++)
            unknown[i] = NAN;
        number = hs_formula_eval(formula, unknown, NAN);
    }
    if (!isfinite(number))
        return refuse(error, _("%s: “%s” is not a finite number"), what, text);
    *value = number;
    return true;
}

bool hs_read_parameter(const HsModel *model, const char *name, size_t *parameter, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    *parameter = hs_model_find_parameter(model, name);
    for (size_t i = 0; i < model->n_parameters && *parameter == HS_NONE; i++) {
        g_autofree char *shown = hs_typeset_plain_name(model->parameters[i].name);
        if (g_str_equal(shown, name))
            *parameter = i;
        g_string_append_printf(known, i > 0 ? ", %s" : "%s", model->parameters[i].name);
    }
    if (*parameter != HS_NONE)
        return true;
    if (model->n_parameters == 0)
        return refuse(error, _("unknown parameter “%s”; the model has none"), name);
    return refuse(error, _("unknown parameter “%s”; the model has %s"), name, known->str);
}

/* The trimmed sides of the first `separator`. The second is NULL if there is none. */
static GStrv split(const char *text, const char *separator)
{
    const char *middle = strstr(text, separator);
    GStrv sides = g_new0(char *, 3);

    sides[0] = g_strstrip(middle != NULL ? g_strndup(text, middle - text) : g_strdup(text));
    if (middle != NULL)
        sides[1] = g_strstrip(g_strdup(middle + strlen(separator)));
    return sides;
}

bool hs_assign_value(HsSettings *settings, const char *assignment, GError **error)
{
    g_auto(GStrv) sides = split(assignment, "=");
    size_t parameter;
    double value = 0;

    if (sides[1] == NULL)
        return refuse(error, _("“%s” is not of the form NAME=VALUE"), assignment);
    if (!hs_read_parameter(settings->model, sides[0], &parameter, error) ||
        !hs_read_number(settings->model, sides[1], sides[0], &value, error))
        return false;
    hs_settings_set_value(settings, parameter, value);
    return true;
}

bool hs_assign_history(HsSettings *settings, size_t run, const char *assignment, GError **error)
{
    g_auto(GStrv) sides = split(assignment, "=");

    if (sides[1] == NULL)
        return refuse(error, _("“%s” is not of the form NAME=EXPR"), assignment);

    const size_t variable = hs_model_find_variable(settings->model, sides[0]);
    if (variable == HS_NONE)
        return refuse(error, _("unknown variable “%s”"), sides[0]);

    g_autoptr(HsFormula) formula = hs_formula_read(settings->model, sides[1], error);
    if (formula == NULL) {
        g_prefix_error(error, "%s: ", assignment);
        return false;
    }
    hs_settings_set_history(settings, run, variable, sides[1]);
    return true;
}

bool hs_assign_range(HsSettings *settings, const char *assignment, size_t *parameter,
                     GError **error)
{
    g_auto(GStrv) sides = split(assignment, "=");
    HsRange range = {0, 0};

    if (!hs_read_parameter(settings->model, sides[0], parameter, error))
        return false;
    if (sides[1] == NULL)
        return true;

    g_auto(GStrv) ends = split(sides[1], ":");
    if (ends[1] == NULL)
        return refuse(error, _("“%s” is not of the form NAME=LO:HI"), assignment);
    if (!hs_read_number(settings->model, ends[0], sides[0], &range.low, error) ||
        !hs_read_number(settings->model, ends[1], sides[0], &range.high, error))
        return false;
    if (!hs_range_is_set(range) || !isfinite(hs_range_width(range)))
        return refuse(error, _("%s: the range must run from a lower value to a higher one"),
                      assignment);
    settings->ranges[*parameter] = range;
    return true;
}

GStrv hs_split_items(const char *text, const char *separators)
{
    GPtrArray *pieces = g_ptr_array_new();
    const char *start = text;
    int depth = 0;

    for (const char *c = text; start != NULL; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c != '\0' && (depth > 0 || strchr(separators, *c) == NULL))
            continue;
        g_autofree char *piece = g_strstrip(g_strndup(start, c - start));
        if (*piece != '\0')
            g_ptr_array_add(pieces, g_steal_pointer(&piece));
        start = *c != '\0' ? c + 1 : NULL;
    }
    g_ptr_array_add(pieces, NULL);
    return (GStrv)g_ptr_array_free(pieces, FALSE);
}
