/* The `@` options. Those that tune XPP's own integrators and AUTO have no bearing here. */
#include "model/reader/bind.h"
#include "model/reader/expand.h"
#include "model/reader/stages.h"

const HsOption *hs_find_option(const HsModel *model, const char *key)
{
    const GArray *options = model->program->syntax->options;

    for (size_t i = options->len; i-- > 0;) {
        const HsOption *option = &g_array_index(options, HsOption, i);

        /* xp2, yp2 and so on are the axes of further curves. */
        if (g_str_has_prefix(option->key, key) && !g_ascii_isdigit(option->key[strlen(key)]))
            return option;
    }
    return NULL;
}

/* The value as written, such as 2*pi; or else its leading number, as in XPP; or else NaN. */
static double evaluate(const HsSyntax *syntax, const char *text)
{
    char *end;
    const double leading = g_ascii_strtod(text, &end);
    if (end != text && *end == '\0')
        return leading;

    g_autoptr(HsDiagnosticLog) diagnostics = hs_log_new();
    g_autoptr(HsGraph) graph = hs_graph_new();
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(HsExpander) expander = hs_expander_new_at_start(syntax, graph, 0, diagnostics);
    const HsNode *node = hs_expand(expander, hs_bind_text(syntax, text, pool, diagnostics));
    if (!hs_log_failed(diagnostics))
        return node->value;
    return end != text ? leading : NAN;
}

double hs_option_number(const HsModel *model, const char *key, double fallback)
{
    const HsOption *option = hs_find_option(model, key);
    const double value = option != NULL ? evaluate(model->program->syntax, option->value) : NAN;

    return isfinite(value) ? value : fallback;
}

void hs_read_run_options(HsModel *model, HsDiagnosticLog *diagnostics)
{
    const HsOption *total = hs_find_option(model, "total");

    model->options.start_time = hs_option_number(model, "t0", 0);
    model->options.span = fabs(hs_option_number(model, "total", 0));
    if (total != NULL && model->options.span == 0)
        hs_log_warn(diagnostics, total->place, _("“%s” is not a length of time, and is ignored."),
                    total->value);
    if (hs_option_number(model, "dt", 0) < 0)
        hs_log_warn(diagnostics, hs_find_option(model, "dt")->place,
                    _("Time runs forwards here; with a negative step XPP runs backwards."));
}

/* Whether an output is time in other units: a variable with a constant rate, or a + bt. */
static bool is_clock(const HsModel *model, size_t output)
{
    const HsNode *root = model->program->outputs[output];
    if (output < model->n)
        return output < model->n_differential && root->op == HS_OP_CONSTANT && root->value != 0;

    g_autoptr(GPtrArray) nodes = hs_graph_collect(model->program->graph, &root, 1);
    for (size_t i = 0; i < nodes->len; i++) {
        const HsNode *node = nodes->pdata[i];
        const HsOp op = node->op;
        const bool scales =
            ((op == HS_OP_MULTIPLY || op == HS_OP_DIVIDE) && !hs_node_varies(node->operands[1])) ||
            (op == HS_OP_MULTIPLY && !hs_node_varies(node->operands[0]));

        if (hs_node_varies(node) && !hs_node_is_input(node, HS_INPUT_TIME) && !scales &&
            op != HS_OP_ADD && op != HS_OP_SUBTRACT && op != HS_OP_NEGATE)
            return false;
    }
    return hs_node_varies(root);
}

/* HS_NONE stands for time. */
static size_t find_output(const HsModel *model, const char *key, size_t fallback,
                          HsDiagnosticLog *diagnostics)
{
    const HsOption *option = hs_find_option(model, key);
    if (option == NULL)
        return fallback;

    const size_t variable =
        hs_symbols_find_variable(model->program->syntax->symbols, option->value);
    if (variable != HS_NONE)
        return is_clock(model, variable) ? HS_NONE : variable;
    for (size_t i = 0; i < model->n_aux; i++)
        if (g_ascii_strcasecmp(model->aux_names[i], option->value) == 0)
            return is_clock(model, model->n + i) ? HS_NONE : model->n + i;
    if (g_ascii_strcasecmp(option->value, "t") == 0)
        return HS_NONE;
    hs_log_warn(diagnostics, option->place,
                _("“%s” is neither a variable nor an aux quantity, so it cannot be an axis."),
                option->value);
    return fallback;
}

/* `usual_low`, unless NaN, stands in for a missing lower end. */
static HsRange find_range(const HsModel *model, const char *low, const char *high, double usual_low)
{
    const HsRange range = {hs_option_number(model, low, usual_low),
                           hs_option_number(model, high, NAN)};

    return hs_range_is_set(range) && isfinite(hs_range_width(range)) ? range : (HsRange){0, 0};
}

void hs_read_view_options(HsModel *model, HsDiagnosticLog *diagnostics)
{
    static const char *const keys[][3] = {
        {"s1", "slo1", "shi1"}, {"s2", "slo2", "shi2"}, {"s3", "slo3", "shi3"}};
    HsOptions *options = &model->options;

    options->plot[0] = find_output(model, "xp", HS_NONE, diagnostics);
    options->plot[1] = find_output(model, "yp", 0, diagnostics);

    /* In three dimensions xlo and the like frame the projected box, and say nothing of the data. */
    const bool in_space = hs_option_number(model, "axes", 2) == 3;
    options->plot[2] = in_space ? find_output(model, "zp", HS_NONE, diagnostics) : HS_NONE;
    if (!in_space)
        options->plot_box =
            (HsBox){find_range(model, "xlo", "xhi", NAN), find_range(model, "ylo", "yhi", NAN)};

    /* AUTO continues in the first parameter unless told otherwise. */
    options->continued = find_range(model, "parmin", "parmax", 0);
    if (model->n_parameters > 0 &&
        hs_range_contains(options->continued, model->parameters[0].value))
        model->parameters[0].range = options->continued;

    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const HsOption *slider = hs_find_option(model, keys[i][0]);

        options->sliders[i] =
            slider != NULL
                ? hs_symbols_find_parameter(model->program->syntax->symbols, slider->value)
                : HS_NONE;
        if (options->sliders[i] != HS_NONE)
            model->parameters[options->sliders[i]].range =
                find_range(model, keys[i][1], keys[i][2], 0);
    }
}
