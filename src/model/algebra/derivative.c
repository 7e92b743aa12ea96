#include "model/algebra/derivative.h"

/* Shorthand, so that the rules below read as formulas. */
#define NUMBER(value) hs_graph_constant(graph, value)
#define CALL(op, a) hs_graph_unary(graph, HS_OP_##op, a)
#define CALL2(op, a, b) hs_graph_binary(graph, HS_OP_##op, a, b)
#define ADD(a, b) CALL2(ADD, a, b)
#define SUBTRACT(a, b) CALL2(SUBTRACT, a, b)
#define TIMES(a, b) CALL2(MULTIPLY, a, b)
#define OVER(a, b) CALL2(QUOTIENT, a, b)
#define ONE NUMBER(1)

/* g′(x), where the node is y = g(x). */
static const HsNode *slope(HsGraph *graph, const HsNode *y)
{
    const HsNode *x = y->operands[0];

    switch (y->op) {
    case HS_OP_NEGATE:
        return NUMBER(-1);
    case HS_OP_SQUARE:
        return TIMES(NUMBER(2), x);
    case HS_OP_SIN:
        return CALL(COS, x);
    case HS_OP_COS:
        return CALL(NEGATE, CALL(SIN, x));
    case HS_OP_TAN:
        return ADD(ONE, CALL(SQUARE, y));
    case HS_OP_ASIN:
    case HS_OP_ACOS:
        return OVER(NUMBER(y->op == HS_OP_ASIN ? 1 : -1),
                    CALL(SQRT, SUBTRACT(ONE, CALL(SQUARE, x))));
    case HS_OP_ATAN:
        return OVER(ONE, ADD(ONE, CALL(SQUARE, x)));
    case HS_OP_SINH:
        return CALL(COSH, x);
    case HS_OP_COSH:
        return CALL(SINH, x);
    case HS_OP_TANH:
        return SUBTRACT(ONE, CALL(SQUARE, y));
    case HS_OP_EXP:
        return y;
    case HS_OP_LOG:
        return OVER(ONE, x);
    case HS_OP_LOG10:
        return OVER(NUMBER(M_LOG10E), x);
    case HS_OP_SQRT:
        return OVER(NUMBER(0.5), y);
    case HS_OP_ABS:
        return CALL(SIGN, x);
    case HS_OP_ERF:
    case HS_OP_ERFC:
        return TIMES(NUMBER(y->op == HS_OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI),
                     CALL(EXP, CALL(NEGATE, CALL(SQUARE, x))));
    case HS_OP_BERNOULLI:
        return CALL(BERNOULLI_SLOPE, x);
    case HS_OP_LOG_GAMMA:
        return CALL2(POLYGAMMA, NUMBER(0), x);
    default:
        return NUMBER(0);
    }
}

/* 2Jₙ′ = Jₙ₋₁ − Jₙ₊₁, likewise for Y, and 2Iₙ′ = Iₙ₋₁ + Iₙ₊₁. The order is cut to an integer. */
static const HsNode *bessel_slope(HsGraph *graph, HsOp op, const HsNode *order, const HsNode *x)
{
    const HsNode *n = TIMES(CALL(SIGN, order), CALL(FLOOR, CALL(ABS, order)));
    const HsNode *below = hs_graph_binary(graph, op, SUBTRACT(n, ONE), x);
    const HsNode *above = hs_graph_binary(graph, op, ADD(n, ONE), x);

    return TIMES(NUMBER(0.5), op == HS_OP_BESSEL_I ? ADD(below, above) : SUBTRACT(below, above));
}

/* ∂y/∂a or ∂y/∂b, where the node is y = g(a, b). */
static const HsNode *partial(HsGraph *graph, const HsNode *y, bool by_a)
{
    const HsNode *a = y->operands[0];
    const HsNode *b = y->operands[1];

    switch (y->op) {
    case HS_OP_ADD:
        return ONE;
    case HS_OP_SUBTRACT:
        return NUMBER(by_a ? 1 : -1);
    case HS_OP_MULTIPLY:
        return by_a ? b : a;
    case HS_OP_DIVIDE:
    case HS_OP_QUOTIENT:
        return by_a ? OVER(ONE, b) : TIMES(y, OVER(NUMBER(-1), b));
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
        return by_a ? CALL2(SCALE, CALL2(POWER, a, SUBTRACT(b, ONE)), b)
                    : CALL2(SCALE, CALL(LOG, a), y);
    case HS_OP_SHARE:
        return OVER(by_a ? CALL2(SHARE, b, a) : CALL(NEGATE, y), ADD(a, b));
    case HS_OP_ATAN2:
        return OVER(by_a ? b : CALL(NEGATE, a), ADD(CALL(SQUARE, a), CALL(SQUARE, b)));
    case HS_OP_MOD:
        return by_a ? ONE : CALL(FLOOR, ADD(OVER(SUBTRACT(y, a), b), NUMBER(0.5)));
    case HS_OP_BESSEL_J:
    case HS_OP_BESSEL_Y:
    case HS_OP_BESSEL_I:
        return by_a ? NUMBER(0) : bessel_slope(graph, y->op, a, b);
    case HS_OP_POLYGAMMA:
        return by_a ? NUMBER(0) : CALL2(POLYGAMMA, ADD(a, ONE), b);
    default:
        return NUMBER(0);
    }
}

/* The factor where a condition is as wanted, and 0 elsewhere. */
static const HsNode *only_if(HsGraph *graph, const HsNode *condition, bool wanted,
                             const HsNode *factor)
{
    return hs_graph_apply(graph, HS_OP_SELECT, condition, wanted ? factor : NUMBER(0),
                          wanted ? NUMBER(0) : factor);
}

/* The chain rule's term factor · ∂node/∂(operand i). It is 0 wherever the factor is, so that a
 * branch not taken, or a direction not moved in, cannot spoil the result with a NaN. */
static const HsNode *chain(HsGraph *graph, const HsNode *node, size_t i, const HsNode *factor)
{
    const HsNode *a = node->operands[0];
    const HsNode *b = node->operands[1];

    if (hs_node_is(factor, 0))
        return factor;
    switch (node->op) {
    case HS_OP_SELECT:
        return i == 0 ? NUMBER(0) : only_if(graph, a, i == 1, factor);
    case HS_OP_MAX:
        return only_if(graph, CALL2(LESS, b, a), i == 0, factor);
    case HS_OP_MIN:
        return only_if(graph, CALL2(LESS, a, b), i == 0, factor);
    case HS_OP_SCALE:
        return i == 0 ? CALL2(SCALE, factor, b) : CALL2(SCALE, a, factor);
    default:
        return CALL2(SCALE, b == NULL ? slope(graph, node) : partial(graph, node, i == 0), factor);
    }
}

/* Forward accumulation. */
void hs_differentiate_along(HsGraph *graph, const HsNode **roots, size_t count, HsInput of_state,
                            HsInput of_parameters)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(graph, roots, count);
    g_autofree const HsNode **rates = g_new(const HsNode *, hs_graph_size(graph));
    const HsNode *zero = NUMBER(0);

    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];
        const HsNode *rate = zero;

        if (hs_node_is_input(node, HS_INPUT_STATE) && of_state != HS_NO_DIRECTION)
            rate = hs_graph_input(graph, of_state, node->index);
        if (hs_node_is_input(node, HS_INPUT_PARAMETER) && of_parameters != HS_NO_DIRECTION)
            rate = hs_graph_input(graph, of_parameters, node->index);
        for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
            rate = ADD(rate, chain(graph, node, i, rates[node->operands[i]->id]));
        rates[node->id] = rate;
    }
    for (size_t i = 0; i < count; i++)
        roots[i] = rates[roots[i]->id];
}

/* Reverse accumulation: the adjoint of a node is ∂root/∂node. */
void hs_differentiate_by_state(HsGraph *graph, const HsNode *root, size_t width,
                               const HsNode **gradient)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(graph, &root, 1);
    g_autofree const HsNode **adjoints = g_new(const HsNode *, root->id + 1);
    const HsNode *zero = NUMBER(0);

    for (size_t i = 0; i < width; i++)
        gradient[i] = zero;
    for (size_t k = 0; k < nodes->len; k++)
        adjoints[((const HsNode *)nodes->pdata[k])->id] = zero;
    adjoints[root->id] = ONE;

    for (size_t k = nodes->len; k-- > 0;) {
        const HsNode *node = nodes->pdata[k];

        if (hs_node_is_input(node, HS_INPUT_STATE))
            gradient[node->index] = adjoints[node->id];
        for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++) {
            const HsNode *operand = node->operands[i];
            if (hs_node_uses(operand, HS_INPUT_STATE))
                adjoints[operand->id] =
                    ADD(adjoints[operand->id], chain(graph, node, i, adjoints[node->id]));
        }
    }
}
