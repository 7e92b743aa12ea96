/* Slider ranges for the parameters to which a file gives none. */
#include <float.h>

#include "model/reader/stages.h"

/* Flags the parameters at whose zero f has a pole: the factors of divisors and of logarithms. */
static bool *find_divisors(const HsModel *model)
{
    const HsProgram *program = model->program;
    g_autoptr(GPtrArray) nodes = hs_graph_collect(program->graph, program->outputs, model->n);
    g_autofree bool *divides = g_new0(bool, hs_graph_size(program->graph));
    bool *divisors = g_new0(bool, model->n_parameters + 1);

    for (size_t i = nodes->len; i-- > 0;) {
        const HsNode *node = nodes->pdata[i];
        const HsOp op = node->op;
        const bool factor = op == HS_OP_MULTIPLY || op == HS_OP_DIVIDE || op == HS_OP_NEGATE ||
                            op == HS_OP_SQUARE || op == HS_OP_INTEGER_POWER || op == HS_OP_POWER ||
                            op == HS_OP_SQRT;

        if (op == HS_OP_LOG || op == HS_OP_LOG10 || (factor && divides[node->id]))
            divides[node->operands[0]->id] = true;
        if (op == HS_OP_DIVIDE || (op == HS_OP_MULTIPLY && divides[node->id]))
            divides[node->operands[1]->id] = true;
        if (hs_node_is_input(node, HS_INPUT_PARAMETER))
            divisors[node->index] = divides[node->id];
    }
    return divisors;
}

/* Flags the parameters that are taken from 1, as the m of a refuge in (1 − m)x. */
static void find_shares(HsModel *model)
{
    const HsProgram *program = model->program;
    g_autoptr(GPtrArray) nodes = hs_graph_collect(program->graph, program->outputs, model->n);

    for (size_t i = 0; i < nodes->len; i++) {
        const HsNode *node = nodes->pdata[i];
        if (node->op == HS_OP_SUBTRACT && hs_node_is(node->operands[0], 1) &&
            hs_node_is_input(node->operands[1], HS_INPUT_PARAMETER))
            model->parameters[node->operands[1]->index].is_share = true;
    }
}

/* From zero, or from near it for a divisor, to twice the value; three times for a delay. */
static HsRange suggest_range(const HsParameter *parameter, bool divisor)
{
    const double size = fabs(parameter->value);

    if (size < DBL_MIN)
        return (HsRange){parameter->role == HS_ROLE_COEFFICIENT ? -1 : 0, 1};

    const double near = divisor ? hs_round_up(size / 10) : 0;
    const double far =
        hs_round_up(fmin(size * (parameter->role == HS_ROLE_DELAY ? 3 : 2), DBL_MAX));
    return parameter->value > 0 ? (HsRange){near, far} : (HsRange){-far, 0 - near};
}

void hs_choose_ranges(HsModel *model)
{
    g_autofree bool *divisors = find_divisors(model);

    find_shares(model);
    for (size_t i = 0; i < model->n_parameters; i++) {
        HsParameter *parameter = &model->parameters[i];

        parameter->range_given = hs_range_is_set(parameter->range);
        if (!parameter->range_given)
            parameter->range = suggest_range(parameter, divisors[i]);
        hs_range_include(&parameter->range, parameter->value);
    }
}
