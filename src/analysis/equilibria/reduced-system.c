#include "analysis/equilibria/reduced-system.h"

#include "model/algebra/derivative.h"

struct HsReducedTapes {
    size_t n, n_conditions;
    bool has_parameter;
    HsTape *state;
    HsTape *values; /* the equations, then the conditions */
    HsTape *slopes; /* the same, then the Jacobian */
    double *registers;
    HsInterval *intervals;
};

HsReducedSystem *hs_reduced_system_new(HsGraph *graph, size_t n, bool has_parameter,
                                       const HsNode *const *state, const GPtrArray *equations,
                                       const GPtrArray *conditions)
{
    HsReducedSystem *system = g_new0(HsReducedSystem, 1);
    HsReducedTapes *tapes = g_new(HsReducedTapes, 1);
    g_autoptr(GPtrArray) roots = g_ptr_array_copy((GPtrArray *)equations, NULL, NULL);
    g_autofree const HsNode **gradient = g_new(const HsNode *, n + 1);

    system->unknowns = g_new(size_t, n);
    for (size_t j = 0; j < n; j++)
        if (state[j] == hs_graph_input(graph, HS_INPUT_STATE, j))
            system->unknowns[system->n_unknowns++] = j;
    g_ptr_array_extend(roots, (GPtrArray *)conditions, NULL, NULL);
    for (size_t i = 0; i < equations->len; i++) {
        hs_differentiate_by_state(graph, equations->pdata[i], n + 1, gradient);
        for (size_t k = 0; k < system->n_unknowns; k++)
            g_ptr_array_add(roots, (void *)gradient[system->unknowns[k]]);
    }

    const HsNode *const *nodes = (const HsNode *const *)roots->pdata;
    *tapes = (HsReducedTapes){
        .n = n,
        .n_conditions = conditions->len,
        .has_parameter = has_parameter,
        .state = hs_tape_new(graph, state, n),
        .values = hs_tape_new(graph, nodes, equations->len + conditions->len),
        .slopes = hs_tape_new(graph, nodes, roots->len),
    };
    tapes->registers = g_new(double, tapes->state->n_registers);
    tapes->intervals = g_new(HsInterval, tapes->slopes->n_registers);
    hs_tape_set_up(tapes->state, NULL, tapes->registers);
    system->cost = tapes->slopes->body.n_instructions + 1;
    system->tapes = tapes;
    return system;
}

void hs_reduced_system_free(HsReducedSystem *system)
{
    hs_tape_free(system->tapes->state);
    hs_tape_free(system->tapes->values);
    hs_tape_free(system->tapes->slopes);
    g_free(system->tapes->registers);
    g_free(system->tapes->intervals);
    g_free(system->tapes);
    g_free(system->unknowns);
    g_free(system);
}

bool hs_reduced_system_enclose(HsReducedSystem *system, const HsRange *box, HsRange *f,
                               HsRange *jacobian)
{
    const HsReducedTapes *tapes = system->tapes;
    const HsTape *tape = jacobian != NULL ? tapes->slopes : tapes->values;
    const size_t m = system->n_unknowns;
    HsRange *inputs = g_newa(HsRange, tapes->n + 1);

    for (size_t k = 0; k < m + tapes->has_parameter; k++)
        inputs[k < m ? system->unknowns[k] : tapes->n] = box[k];
    /* With no parameters, the constants are all that comes before the body. */
    hs_tape_enclose(tape, tape->constants, inputs, NULL, tapes->intervals);

    bool possible =
        hs_tape_read_bounds(tape, tapes->intervals, m, f, m + tapes->n_conditions, jacobian);
    for (size_t k = 0; k < tapes->n_conditions; k++)
        possible &= tapes->intervals[tape->outputs[m + k]].high >= 0;
    return possible;
}

void hs_reduced_system_state(HsReducedSystem *system, const double *point, double *state)
{
    const HsReducedTapes *tapes = system->tapes;
    const size_t m = system->n_unknowns;
    double *inputs = g_newa(double, tapes->n + 1);

    for (size_t k = 0; k < m + tapes->has_parameter; k++)
        inputs[k < m ? system->unknowns[k] : tapes->n] = point[k];
    hs_tape_run(tapes->state, (const double *[HS_INPUT_COUNT]){[HS_INPUT_STATE] = inputs},
                tapes->registers);
    hs_tape_read(tapes->state, tapes->registers, 0, tapes->n, state);
}
