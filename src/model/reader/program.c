#include "model/reader/program.h"

#include "model/algebra/derivative.h"

HsProgram *hs_program_new(HsSyntax *syntax)
{
    HsProgram *program = g_new0(HsProgram, 1);

    program->syntax = syntax;
    program->graph = hs_graph_new();
    program->switches = g_ptr_array_new();
    g_mutex_init(&program->lock);
    return program;
}

void hs_program_free(HsProgram *program)
{
    for (size_t i = 0; i < HS_TAPE_COUNT; i++)
        hs_tape_free(program->tapes[i]);
    g_mutex_clear(&program->lock);
    g_free(program->angles);
    g_free(program->reads);
    g_ptr_array_unref(program->switches);
    g_free(program->jacobians);
    g_free(program->outputs);
    hs_graph_free(program->graph);
    g_clear_pointer(&program->syntax, hs_syntax_free);
    g_free(program);
}

bool hs_program_differentiate(HsProgram *program)
{
    const size_t n = program->n;
    g_autofree const HsNode **gradient = g_new(const HsNode *, (program->n_lags * n));

    program->jacobians = g_new(const HsNode *, (program->n_lags * n * n));
    for (size_t i = 0; i < n; i++) {
        hs_differentiate_by_state(program->graph, program->outputs[i], program->n_lags * n,
                                  gradient);
        if (hs_graph_size(program->graph) > HS_MOST_JACOBIAN_TERMS)
            return false;
        for (size_t k = 0; k < program->n_lags; k++)
            memcpy(&program->jacobians[(k * n + i) * n], &gradient[k * n], n * sizeof *gradient);
    }
    return true;
}

static const HsNode *forget_lag(HsGraph *graph, const HsNode *leaf, G_GNUC_UNUSED const HsNode *lag,
                                void *data)
{
    const HsProgram *program = data;

    if (!hs_node_is_input(leaf, HS_INPUT_STATE))
        return NULL;
    return hs_graph_input(graph, HS_INPUT_STATE, leaf->index % program->n);
}

static size_t append(const HsNode **roots, size_t count, const HsNode *const *more, size_t n_more)
{
    for (size_t i = 0; i < n_more; i++)
        roots[count + i] = more[i];
    return count + n_more;
}

/* Puts in `roots` the expressions from which a tape starts, and counts them. */
static size_t choose_roots(HsProgram *program, HsTapeKind kind, const HsNode **roots)
{
    const size_t n = program->n;
    const size_t entries = program->n_lags * n * n;

    if (kind >= HS_TAPE_LAG)
        return append(roots, 0, &program->lags[kind - HS_TAPE_LAG], 1);
    switch (kind) {
    case HS_TAPE_AUX:
        return append(roots, 0, program->outputs + n, program->n_aux);
    case HS_TAPE_SWITCHES:
        return append(roots, 0, (const HsNode **)program->switches->pdata, program->switches->len);
    case HS_TAPE_JACOBIAN:
        return append(roots, append(roots, 0, program->outputs, n), program->jacobians, entries);
    case HS_TAPE_JACOBIAN_DERIVATIVE:
        return append(roots, 0, program->jacobians, entries);
    case HS_TAPE_CONSTANT_LAGS:
    case HS_TAPE_LAG_DERIVATIVE:
        for (size_t k = 0; k < program->n_lags; k++)
            roots[k] = hs_node_varies(program->lags[k]) ? hs_graph_constant(program->graph, NAN)
                                                        : program->lags[k];
        return program->n_lags;
    default:
        return append(roots, 0, program->outputs, n);
    }
}

static HsTape *compile(HsProgram *program, HsTapeKind kind)
{
    HsGraph *graph = program->graph;
    const size_t n = program->n;
    g_autofree const HsNode **roots = g_new(
        const HsNode *, n + program->n_aux + program->switches->len + program->n_lags * n * n);
    size_t count = choose_roots(program, kind, roots);

    switch (kind) {
    case HS_TAPE_PARAMETER_DERIVATIVE:
    case HS_TAPE_LAG_DERIVATIVE:
        hs_differentiate_along(graph, roots, count, HS_NO_DIRECTION, HS_INPUT_PARAMETER_DIRECTION);
        break;
    case HS_TAPE_JACOBIAN_DERIVATIVE:
        hs_differentiate_along(graph, roots, count, HS_INPUT_DIRECTION,
                               HS_INPUT_PARAMETER_DIRECTION);
        break;
    case HS_TAPE_BILINEAR:
    case HS_TAPE_TRILINEAR:
        for (size_t i = 0; i < (kind == HS_TAPE_BILINEAR ? 2 : 3); i++)
            hs_differentiate_along(graph, roots, count, HS_INPUT_DIRECTION + i, HS_NO_DIRECTION);
        break;
    case HS_TAPE_STEADY:
    case HS_TAPE_STEADY_JACOBIAN:
        hs_graph_substitute(graph, roots, count, forget_lag, program);
        for (size_t i = 0; i < n && kind == HS_TAPE_STEADY_JACOBIAN; i++, count += n)
            hs_differentiate_by_state(graph, roots[i], n, roots + count);
        break;
    default:
        break;
    }
    return hs_tape_new(graph, roots, count);
}

const HsTape *hs_program_tape(HsProgram *program, HsTapeKind kind)
{
    if (g_atomic_pointer_get(&program->tapes[kind]) == NULL) {
        g_mutex_lock(&program->lock);
        if (program->tapes[kind] == NULL)
            g_atomic_pointer_set(&program->tapes[kind], compile(program, kind));
        g_mutex_unlock(&program->lock);
    }
    return g_atomic_pointer_get(&program->tapes[kind]);
}

double hs_program_constant_lag(HsProgram *program, size_t k, const double *values)
{
    if (hs_node_varies(program->lags[k]))
        return NAN;
    return hs_tape_evaluate(hs_program_tape(program, HS_TAPE_LAG + k),
                            (const double *[HS_INPUT_COUNT]){[HS_INPUT_PARAMETER] = values});
}

char *hs_program_check_lag(const HsModel *model, size_t k, const double *values, HsPlace *place)
{
    HsProgram *program = model->program;
    const double lag = hs_program_constant_lag(program, k, values);

    if (hs_node_varies(program->lags[k]) || (lag >= 0 && isfinite(lag)))
        return NULL;

    const HsStage *setup = &hs_program_tape(program, HS_TAPE_LAG + k)->setup;
    g_autoptr(GString) settings = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    *place = program->lag_places[k];
    for (size_t i = 0; i < setup->n_loads; i++) {
        const HsParameter *parameter = &model->parameters[setup->loads[i].index];
        const double value = values[setup->loads[i].index];

        g_string_append_printf(settings, "%s%s = %s", i > 0 ? ", " : "", parameter->name,
                               hs_format_exact(number, value));
        if (i == 0 && value == parameter->value)
            *place = parameter->value_place;
    }
    hs_format_exact(number, lag);
    if (setup->n_loads == 0)
        return g_strdup_printf(_("A delay must be finite and not negative, but this one is %s."),
                               number);
    /* Translators: the second placeholder is a list such as “tau = -2, a = 1”. */
    return g_strdup_printf(_("A delay must be finite and not negative, but one is %s when %s."),
                           number, settings->str);
}
