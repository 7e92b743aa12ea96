#include "model/reduction.h"

#include "model/reader/expand.h"
#include "model/reader/stages.h"
#include "model/reduction/levels.h"
#include "model/reduction/limit.h"

/* The model's outputs and then its lags, in another graph. */
static const HsNode **copy_equations(const HsModel *model, HsGraph *graph)
{
    HsProgram *program = model->program;
    const size_t n_outputs = model->n + model->n_aux, count = n_outputs + model->n_lags;
    const HsNode **roots = g_new0(const HsNode *, count);
    size_t size = 0;

    for (size_t i = 0; i < count; i++) {
        roots[i] = i < n_outputs ? program->outputs[i] : program->lags[i - n_outputs];
        size = MAX(size, roots[i]->id + 1);
    }
    g_mutex_lock(&program->lock);
    g_autoptr(GPtrArray) nodes = hs_graph_collect(program->graph, roots, count);
    g_mutex_unlock(&program->lock);

    g_autofree const HsNode **copies = g_new0(const HsNode *, size + 1);
    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];
        const HsNode *of[HS_MOST_OPERANDS] = {NULL};

        for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
            of[i] = copies[node->operands[i]->id];
        copies[node->id] = node->op == HS_OP_CONSTANT ? hs_graph_constant(graph, node->value)
                           : node->op == HS_OP_INPUT
                               ? hs_graph_input(graph, node->input, node->index)
                               : hs_graph_apply(graph, node->op, of[0], of[1], of[2]);
    }
    for (size_t i = 0; i < count; i++)
        roots[i] = copies[roots[i]->id];
    return roots;
}

/* The line of the first definition that is to blame for t, or else that of the first such equation
 * or delay. `roots` holds the rates, then the lags. */
static size_t find_line(const HsModel *model, HsGraph *graph, const HsNode *const *roots,
                        GHashTable *persisting)
{
    const HsSyntax *syntax = model->program->syntax;
    const GPtrArray *symbols = syntax->symbols->all;
    g_autoptr(HsDiagnosticLog) diagnostics = hs_log_new();
    g_autoptr(HsExpander) expander = hs_expander_new(syntax, graph, diagnostics);
    size_t first = 0, line = 0;

    while (!g_hash_table_contains(persisting, roots[first]))
        first++;
    for (size_t i = 0; i < symbols->len; i++) {
        const HsSymbol *symbol = symbols->pdata[i];
        const bool of_time = symbol->kind == HS_SYMBOL_FUNCTION && symbol->n_arguments == 1;

        if ((symbol->kind == HS_SYMBOL_FIXED || symbol->kind == HS_SYMBOL_DERIVED || of_time) &&
            g_hash_table_contains(persisting, hs_expand_symbol(expander, symbol)))
            return symbol->place.line;
        if (symbol->kind == HS_SYMBOL_VARIABLE && symbol->index == first)
            line = symbol->place.line;
    }
    if (first >= model->n)
        return model->program->lag_places[first - model->n].line;
    if (first >= model->n_differential)
        return g_array_index(syntax->constraints, HsAssignment, first - model->n_differential)
            .place.line;
    return line;
}

static const HsNode *hold_time(G_GNUC_UNUSED HsGraph *graph, const HsNode *leaf,
                               G_GNUC_UNUSED const HsNode *lag, void *data)
{
    return hs_node_is_input(leaf, HS_INPUT_TIME) ? data : NULL;
}

static void remove_time(HsReduction *reduction, HsEquations *equations)
{
    const HsModel *model = equations->model;
    HsGraph *graph = equations->coefficients->graph;
    const HsReductionQuery *query = equations->coefficients->query;
    const size_t count = model->n + model->n_lags;
    g_autofree const HsNode **roots = g_new0(const HsNode *, count);
    g_autoptr(GHashTable) persisting = g_hash_table_new(NULL, NULL);
    bool timed = false;

    for (size_t i = 0; i < count; i++) {
        roots[i] = i < model->n ? equations->outputs[i] : equations->lags[i - model->n];
        timed |= hs_node_uses(roots[i], HS_INPUT_TIME);
    }
    if (timed && query->holds_time) {
        reduction->time = HS_TIME_HELD;
        reduction->held_time = query->held_time;
        hs_graph_substitute(graph, roots, count, hold_time,
                            (void *)hs_graph_constant(graph, query->held_time));
    } else if (timed) {
        reduction->time = hs_take_limits(equations->coefficients, roots, count, persisting);
    }
    if (reduction->time == HS_TIME_PERSISTS)
        reduction->line = find_line(model, graph, roots, persisting);

    for (size_t i = 0; i < model->n; i++)
        equations->outputs[i] = roots[i];
    for (size_t k = 0; k < model->n_lags; k++) {
        equations->lags[k] = roots[model->n + k];
        reduction->lag_depends_on_state |= hs_node_uses(equations->lags[k], HS_INPUT_STATE);
    }
}

/* `timed` holds the rates as they were with t. */
static void impose_totals(HsReduction *reduction, HsEquations *equations,
                          const HsNode *const *timed, HsRestoring *restorings)
{
    const HsModel *model = equations->model;
    const HsReductionQuery *query = equations->coefficients->query;
    g_autoptr(GArray) totals = hs_totals_find(equations->coefficients, model, equations->outputs);

    if (totals->len == 0)
        return;

    /* Where nothing moves at all, every state is an equilibrium, and the analyses say so. */
    const bool has_transit = g_array_index(totals, HsTotal, totals->len - 1).has_transit;
    if (totals->len == model->n_differential && !has_transit)
        return;
    if (reduction->time == HS_TIME_SETTLES && !query->after_stimulus &&
        !hs_totals_hold(equations->coefficients, model, totals, timed)) {
        reduction->needs_run = !has_transit; /* one state does not tell what is in transit */
        return;
    }
    reduction->levels = hs_levels_impose(equations, totals, restorings);
    if (reduction->levels != NULL) {
        reduction->n_levels = totals->len;
        reduction->history = g_strdupv((GStrv)query->history);
    }
}

/* A model like the original, with these equations. It takes over their graph. */
static HsModel *derive_model(HsModel *origin, const HsEquations *equations, size_t n_totals,
                             const HsRestoring *restorings)
{
    g_autoptr(HsModel) model = g_atomic_rc_box_dup(sizeof *origin, origin);
    HsProgram *program = model->program = hs_program_new(NULL);
    const size_t n_outputs = origin->n + origin->n_aux;

    model->origin = hs_model_ref(origin);
    model->parameters = g_memdup2(origin->parameters, origin->n_parameters * sizeof(HsParameter));
    model->n_totals = n_totals;
    model->restorings = g_memdup2(restorings, n_totals * sizeof *restorings);
    model->depends_on_time = model->lags_vary = false;

    hs_graph_free(program->graph);
    program->graph = equations->coefficients->graph;
    program->syntax = origin->program->syntax;
    program->n = origin->n;
    program->n_aux = origin->n_aux;
    program->outputs = g_memdup2(equations->outputs, n_outputs * sizeof(HsNode *));
    program->n_lags = equations->n_lags;
    for (size_t k = 0; k < equations->n_lags; k++) {
        program->lags[k] = equations->lags[k];
        program->lag_places[k] = origin->program->lag_places[MIN(k, origin->n_lags - 1)];
    }
    hs_inspect_equations(model);
    for (size_t i = 0; i < origin->n_parameters; i++)
        model->parameters[i].role = origin->parameters[i].role;
    return hs_program_differentiate(program) ? g_steal_pointer(&model) : NULL;
}

static void forget_levels(HsReduction *reduction)
{
    for (size_t i = 0; i < reduction->n_levels; i++)
        g_free(reduction->levels[i].weights);
    reduction->n_levels = 0;
    g_clear_pointer(&reduction->levels, g_free);
    g_clear_pointer(&reduction->history, g_strfreev);
}

HsReduction *hs_reduction_new(HsModel *model, const HsReductionQuery *query)
{
    HsReduction *reduction = g_atomic_rc_box_new0(HsReduction);
    HsGraph *graph = hs_graph_new();
    g_autoptr(HsCoefficients) coefficients = hs_coefficients_new(graph, query);
    g_autofree const HsNode **timed = copy_equations(model, graph);
    const size_t n_outputs = model->n + model->n_aux;
    g_autofree const HsNode **outputs = g_memdup2(timed, n_outputs * sizeof(HsNode *));
    HsEquations equations = {coefficients, model, outputs, model->n_lags, {NULL}};
    HsRestoring restorings[HS_MOST_VARIABLES];

    for (size_t k = 0; k < model->n_lags; k++)
        equations.lags[k] = timed[n_outputs + k];
    reduction->after_stimulus = query->after_stimulus;
    remove_time(reduction, &equations);

    const bool autonomous = reduction->time != HS_TIME_PERSISTS && !reduction->lag_depends_on_state;
    if (autonomous)
        impose_totals(reduction, &equations, timed, restorings);
    if (autonomous && (reduction->time != HS_TIME_ABSENT || reduction->n_levels > 0))
        reduction->model = derive_model(model, &equations, reduction->n_levels, restorings);
    else
        hs_graph_free(graph);
    if (reduction->model == NULL) {
        forget_levels(reduction);
        reduction->model = hs_model_is_autonomous(model) ? hs_model_ref(model) : NULL;
    }
    return reduction;
}

HsReduction *hs_reduction_ref(HsReduction *reduction)
{
    return reduction != NULL ? g_atomic_rc_box_acquire(reduction) : NULL;
}

static void reduction_clear(void *data)
{
    HsReduction *reduction = data;

    forget_levels(reduction);
    hs_model_unref(reduction->model);
}

void hs_reduction_unref(HsReduction *reduction)
{
    if (reduction != NULL)
        g_atomic_rc_box_release_full(reduction, reduction_clear);
}
