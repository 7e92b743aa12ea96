/* The variables, the parameters and the aux names, with the values that the text gives them. */
#include "model/reader/expand.h"
#include "model/reader/stages.h"

static size_t count_symbols(const HsSyntax *syntax, HsSymbolKind kind, size_t limit,
                            const HsSymbol **excess)
{
    size_t count = 0;

    for (size_t i = 0; i < syntax->symbols->all->len; i++) {
        const HsSymbol *symbol = syntax->symbols->all->pdata[i];

        count += symbol->kind == kind;
        if (symbol->kind == kind && symbol->index == limit)
            *excess = symbol;
    }
    return count;
}

static bool check_sizes(HsModel *model, HsDiagnosticLog *diagnostics)
{
    const HsSyntax *syntax = model->program->syntax;
    const GArray *constraints = syntax->constraints;
    const HsSymbol *variable = NULL;
    const HsSymbol *parameter = NULL;
    const HsSymbol *unknown = NULL;
    const size_t rates = count_symbols(syntax, HS_SYMBOL_VARIABLE, HS_MOST_VARIABLES, &variable);
    const size_t unknowns = count_symbols(syntax, HS_SYMBOL_UNKNOWN, HS_MOST_VARIABLES, &variable);
    const size_t parameters =
        count_symbols(syntax, HS_SYMBOL_PARAMETER, HS_MOST_PARAMETERS, &parameter);

    count_symbols(syntax, HS_SYMBOL_UNKNOWN, rates + constraints->len, &unknown);
    if (variable != NULL)
        hs_log_too_large(diagnostics, variable->place,
                         _("The model has too many variables: the limit is %d."),
                         HS_MOST_VARIABLES);
    else if (parameter != NULL)
        hs_log_too_large(diagnostics, parameter->place,
                         _("The model has too many parameters: the limit is %d."),
                         HS_MOST_PARAMETERS);
    else if (syntax->aux->len > HS_MOST_AUX)
        hs_log_too_large(diagnostics, g_array_index(syntax->aux, HsAssignment, HS_MOST_AUX).place,
                         _("The model has too many aux quantities: the limit is %d."), HS_MOST_AUX);
    else if (rates == 0)
        hs_log_error(diagnostics, (HsPlace){1, 1, 0},
                     _("There is no differential equation. Write one such as x'=-x."));
    else if (unknown != NULL)
        hs_log_error(diagnostics, unknown->place, _("“%s” needs an algebraic equation, 0=…"),
                     unknown->name);
    else if (constraints->len > unknowns)
        hs_log_error(diagnostics, g_array_index(constraints, HsAssignment, unknowns).place,
                     _("This algebraic equation needs an unknown: solv name=guess."));
    if (hs_log_failed(diagnostics))
        return false;

    model->n_differential = rates;
    model->n = rates + unknowns;
    model->n_parameters = parameters;
    model->n_aux = syntax->aux->len;
    return true;
}

static double finite_value(HsExpander *at_start, const HsSymbol *symbol,
                           HsDiagnosticLog *diagnostics)
{
    const double value = hs_expand_symbol(at_start, symbol)->value;
    const HsExpression *source = hs_symbol_is_state(symbol) ? symbol->start : symbol->body;

    if (!isfinite(value) && !hs_log_failed(diagnostics))
        hs_log_error(diagnostics, source->place, _("This gives “%s” no finite value."),
                     symbol->name);
    return value;
}

/* A history that mentions another variable is frozen at that variable's start. */
static HsVariable make_variable(const HsSymbol *symbol, HsExpander *at_start, HsExpander *general,
                                HsDiagnosticLog *diagnostics)
{
    HsVariable variable = {
        .name = g_strdup(symbol->name),
        .start = finite_value(at_start, symbol, diagnostics),
        .jumps = symbol->kind == HS_SYMBOL_VARIABLE && symbol->start != symbol->history,
    };
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    const char *history = symbol->history_text != NULL ? symbol->history_text : "0";

    if (symbol->kind == HS_SYMBOL_UNKNOWN && symbol->history == NULL)
        history = hs_format_exact(number, variable.start);
    if (hs_node_uses(hs_expand(general, symbol->history), HS_INPUT_STATE)) {
        const double value = hs_expand(at_start, symbol->history)->value;
        history = hs_format_exact(number, isfinite(value) ? value : variable.start);
    }
    variable.history = g_strdup(history);
    return variable;
}

void hs_read_declarations(HsModel *model, HsDiagnosticLog *diagnostics)
{
    const HsSyntax *syntax = model->program->syntax;

    if (!check_sizes(model, diagnostics))
        return;

    g_autoptr(HsGraph) graph = hs_graph_new();
    g_autoptr(HsExpander) general = hs_expander_new(syntax, graph, diagnostics);
    g_autoptr(HsExpander) at_start =
        hs_expander_new_at_start(syntax, graph, model->options.start_time, diagnostics);

    model->variables = g_new0(HsVariable, model->n);
    model->parameters = g_new0(HsParameter, model->n_parameters + 1);
    for (size_t i = 0; i < syntax->symbols->all->len; i++) {
        const HsSymbol *symbol = syntax->symbols->all->pdata[i];

        if (hs_symbol_is_state(symbol))
            model->variables[symbol->index] = make_variable(symbol, at_start, general, diagnostics);
        else if (symbol->kind == HS_SYMBOL_NUMBER)
            finite_value(at_start, symbol, diagnostics);
        else if (symbol->kind == HS_SYMBOL_PARAMETER)
            model->parameters[symbol->index] = (HsParameter){
                .name = g_strdup(symbol->name),
                .value = finite_value(at_start, symbol, diagnostics),
                .value_place = symbol->body_place,
            };
    }

    model->aux_names = g_new0(char *, model->n_aux + 1);
    for (size_t i = 0; i < model->n_aux; i++)
        model->aux_names[i] = g_strdup(g_array_index(syntax->aux, HsAssignment, i).name);
}
