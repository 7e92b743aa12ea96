/* From the equations' syntax to their graph, with the lags numbered. */
#include "model/reader/expand.h"
#include "model/reader/stages.h"

typedef struct {
    HsProgram *program;
    const HsExpander *expander;
    HsDiagnosticLog *diagnostics;
} Numbering;

static void expand_outputs(HsModel *model, HsExpander *expander, HsDiagnosticLog *diagnostics)
{
    HsProgram *program = model->program;
    const HsSyntax *syntax = program->syntax;
    const GPtrArray *symbols = syntax->symbols->all;

    /* Definitions go first and in order, so that a long run of them is not a deep one. */
    for (size_t i = 0; i < symbols->len; i++) {
        const HsSymbol *symbol = symbols->pdata[i];
        if (symbol->kind != HS_SYMBOL_FUNCTION &&
            hs_node_varies(hs_expand_symbol(expander, symbol)) &&
            (symbol->kind == HS_SYMBOL_DERIVED || symbol->kind == HS_SYMBOL_NUMBER))
            hs_log_warn(diagnostics, symbol->place,
                        _("“%s” changes in time, as written; XPP would hold it fixed."),
                        symbol->name);
    }

    program->outputs = g_new0(const HsNode *, model->n + model->n_aux);
    for (size_t i = 0; i < symbols->len; i++) {
        const HsSymbol *symbol = symbols->pdata[i];
        if (symbol->kind == HS_SYMBOL_VARIABLE)
            program->outputs[symbol->index] = hs_expand(expander, symbol->body);
    }
    for (size_t i = 0; i < syntax->constraints->len; i++)
        program->outputs[model->n_differential + i] =
            hs_expand(expander, g_array_index(syntax->constraints, HsAssignment, i).value);
    for (size_t i = 0; i < model->n_aux; i++)
        program->outputs[model->n + i] =
            hs_expand(expander, g_array_index(syntax->aux, HsAssignment, i).value);
}

/* Makes a delayed variable an entry of u. A lag that holds another is met after it. */
static const HsNode *number_lag(HsGraph *graph, const HsNode *leaf, const HsNode *lag, void *data)
{
    const Numbering *numbering = data;
    HsProgram *program = numbering->program;
    size_t k = 0;

    if (leaf->op != HS_OP_DELAYED || hs_log_failed(numbering->diagnostics))
        return NULL;
    while (k < program->n_lags && program->lags[k] != lag)
        k++;
    if (k == program->n_lags) {
        const HsPlace place = hs_expander_lag_place(numbering->expander, leaf->operands[0]);

        if (k > HS_MOST_DELAYS) {
            hs_log_too_large(numbering->diagnostics, place,
                             _("The model has too many different delays: the limit is %d."),
                             HS_MOST_DELAYS);
            return NULL;
        }
        program->lags[k] = lag;
        program->lag_places[k] = place;
        program->n_lags++;
    }
    return hs_graph_input(graph, HS_INPUT_STATE, k * program->n + leaf->index);
}

/* Sets the flag of each input of this kind on which the roots depend. */
static void mark_inputs(const HsProgram *program, const HsNode *const *roots, size_t count,
                        HsInput input, bool *flags)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(program->graph, roots, count);

    for (size_t i = 0; i < nodes->len; i++) {
        const HsNode *node = nodes->pdata[i];
        if (hs_node_is_input(node, input))
            flags[node->index] = true;
    }
}

static void find_dependencies(HsModel *model)
{
    HsProgram *program = model->program;
    g_autofree bool *in_rates = g_new0(bool, model->n_parameters + 1);
    g_autofree bool *in_lags = g_new0(bool, model->n_parameters + 1);

    program->reads = g_new0(bool, program->n_lags * program->n);
    mark_inputs(program, program->outputs, model->n + model->n_aux, HS_INPUT_STATE, program->reads);
    mark_inputs(program, program->lags, program->n_lags, HS_INPUT_STATE, program->reads);
    mark_inputs(program, program->outputs, model->n, HS_INPUT_PARAMETER, in_rates);
    mark_inputs(program, program->lags, program->n_lags, HS_INPUT_PARAMETER, in_lags);
    for (size_t i = 0; i < model->n_parameters; i++) {
        model->parameters[i].role = in_lags[i] ? HS_ROLE_DELAY : HS_ROLE_COEFFICIENT;
        model->parameters[i].only_in_lags = in_lags[i] && !in_rates[i];
    }

    model->n_lags = program->n_lags;
    for (size_t i = 0; i < model->n; i++)
        model->depends_on_time |= hs_node_uses(program->outputs[i], HS_INPUT_TIME);
    for (size_t k = 0; k < program->n_lags; k++)
        model->lags_vary |= hs_node_varies(program->lags[k]);
}

/* The whole number (a − mod(a, b)) / b. Rounding would make ⌊a/b⌋ jump a moment apart from mod. */
static const HsNode *count_wraps(HsGraph *graph, const HsNode *mod)
{
    const HsNode *whole = hs_graph_binary(graph, HS_OP_SUBTRACT, mod->operands[0], mod);
    const HsNode *count = hs_graph_binary(graph, HS_OP_DIVIDE, whole, mod->operands[1]);

    return hs_graph_unary(graph, HS_OP_FLOOR,
                          hs_graph_binary(graph, HS_OP_ADD, count, hs_graph_constant(graph, 0.5)));
}

static void find_switches(HsModel *model)
{
    HsProgram *program = model->program;
    const HsNode *roots[HS_MOST_VARIABLES + HS_MOST_DELAYS + 1];

    memcpy(roots, program->outputs, model->n * sizeof *roots);
    memcpy(roots + model->n, program->lags, model->n_lags * sizeof *roots);

    g_autoptr(GPtrArray) nodes = hs_graph_collect(program->graph, roots, model->n + model->n_lags);
    for (size_t i = 0; i < nodes->len; i++) {
        const HsNode *node = nodes->pdata[i];

        if (node->op == HS_OP_MOD)
            node = count_wraps(program->graph, node);
        if (hs_node_varies(node) &&
            (node->op == HS_OP_HEAVISIDE || node->op == HS_OP_SIGN || node->op == HS_OP_FLOOR ||
             node->op == HS_OP_LESS || node->op == HS_OP_LESS_EQUAL))
            g_ptr_array_add(program->switches, (void *)node);
    }
    model->n_switches = program->switches->len;
}

void hs_inspect_equations(HsModel *model)
{
    find_dependencies(model);
    find_switches(model);
}

static void check_lags(const HsModel *model, HsDiagnosticLog *diagnostics)
{
    HsProgram *program = model->program;
    const double longest = hs_option_number(model, "delay", 0);
    g_autofree double *values = g_new0(double, model->n_parameters + 1);

    for (size_t i = 0; i < model->n_parameters; i++)
        values[i] = model->parameters[i].value;
    if (model->n_lags > 1 && longest <= 0)
        hs_log_xpp_differs(diagnostics, program->lag_places[1],
                           _("The delay is taken as written; XPP would ignore it, because no "
                             "“@ delay=” line gives the longest one."));
    for (size_t k = 1; k < model->n_lags; k++) {
        HsPlace place;
        g_autofree char *message = hs_program_check_lag(model, k, values, &place);

        if (message != NULL)
            hs_log_error(diagnostics, place, "%s", message);
        else if (longest > 0 && hs_program_constant_lag(program, k, values) > longest)
            hs_log_xpp_differs(
                diagnostics, program->lag_places[k],
                _("This delay is longer than “@ delay=” allows, so XPP would stop."));
    }
}

static void note_empty_histories(const HsModel *model, HsDiagnosticLog *diagnostics)
{
    const HsSyntax *syntax = model->program->syntax;

    for (size_t i = 0; i < syntax->starts->len; i++) {
        const HsAssignment *start = &g_array_index(syntax->starts, HsAssignment, i);
        const HsSymbol *symbol = hs_symbols_find(syntax->symbols, start->name);
        const HsVariable *variable = &model->variables[symbol->index];
        bool delayed = false;

        for (size_t k = 1; k < model->n_lags; k++)
            delayed |= model->program->reads[k * model->n + symbol->index];
        if (delayed && variable->jumps && variable->start != 0 && symbol->history == NULL)
            hs_log_note(diagnostics, start->place,
                        _("As in XPP, “init” leaves the history of “%s” at zero. To set the "
                          "history too, write %s(0)=…"),
                        symbol->name, symbol->name);
    }
}

void hs_read_equations(HsModel *model, HsDiagnosticLog *diagnostics)
{
    HsProgram *program = model->program;
    g_autoptr(HsExpander) expander = hs_expander_new(program->syntax, program->graph, diagnostics);

    program->n = model->n;
    program->n_aux = model->n_aux;
    program->lags[program->n_lags++] = hs_graph_constant(program->graph, 0);
    expand_outputs(model, expander, diagnostics);
    if (!hs_log_failed(diagnostics))
        hs_graph_substitute(program->graph, program->outputs, model->n + model->n_aux, number_lag,
                            &(Numbering){program, expander, diagnostics});
    if (hs_log_failed(diagnostics))
        return;

    hs_inspect_equations(model);
    check_lags(model, diagnostics);
    note_empty_histories(model, diagnostics);
    if (!hs_program_differentiate(program))
        hs_log_too_large(diagnostics, (HsPlace){1, 1, 0},
                         _("The model’s Jacobian is too large: the limit is %d terms."),
                         HS_MOST_JACOBIAN_TERMS);
}
