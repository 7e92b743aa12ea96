/* Each node gets its leading term for large t, from those of its operands. A rule that cannot be
 * sure gives only a bound, so a limit that is found is right. */
#include "model/reduction/limit.h"

#define NUMBER(value) hs_graph_constant(known->graph, value)

typedef enum {
    ALWAYS,
    EVENTUALLY, /* from some time on */
    IN_THE_LIMIT,
} Equality;

/* factor · t^degree. Without a factor it is the bound O(t^degree), and a NaN degree says nothing.
 * An infinite degree stands for an exponential. */
typedef struct {
    const HsNode *factor; /* free of t */
    double degree;
    Equality equality; /* between the node and its limit, if it has one */
} Asymptote;

static const Asymptote unknown = {NULL, NAN, IN_THE_LIMIT};
static const Asymptote bounded = {NULL, 0, IN_THE_LIMIT};

static const HsNode *limit_of(const HsCoefficients *known, Asymptote a)
{
    return a.degree == 0 ? a.factor : a.degree < 0 ? NUMBER(0) : NULL;
}

static bool is_exact(Asymptote a)
{
    return a.equality != IN_THE_LIMIT;
}

static bool is_zero(HsCoefficients *known, Asymptote a)
{
    return is_exact(a) && hs_coefficient_is_zero(known, a.factor);
}

/* What tends to zero at a rate that is not known has the least negative degree. */
static Asymptote tending_to(HsCoefficients *known, const HsNode *limit, Equality equality)
{
    if (equality == IN_THE_LIMIT && hs_coefficient_is_zero(known, limit))
        return (Asymptote){NULL, -DBL_MIN, IN_THE_LIMIT};
    return (Asymptote){limit, 0, equality};
}

static int sign_of(HsCoefficients *known, Asymptote a)
{
    return a.factor != NULL ? hs_coefficient_sign(known, a.factor) : 0;
}

/* ±1 if it tends to ±∞, or else 0. */
static int divergence(HsCoefficients *known, Asymptote a)
{
    return a.degree > 0 ? sign_of(known, a) : 0;
}

static Asymptote negate(const HsCoefficients *known, Asymptote a)
{
    if (a.factor != NULL)
        a.factor = hs_graph_unary(known->graph, HS_OP_NEGATE, a.factor);
    return a;
}

static Asymptote add(HsCoefficients *known, Asymptote a, Asymptote b)
{
    const Equality equality = MAX(a.equality, b.equality);

    if (isnan(a.degree) || isnan(b.degree))
        return unknown;
    if (is_zero(known, a) || is_zero(known, b) || a.degree != b.degree) {
        Asymptote leading =
            is_zero(known, b) || (!is_zero(known, a) && a.degree > b.degree) ? a : b;
        leading.equality = equality;
        return leading;
    }
    if (a.factor == NULL || b.factor == NULL ||
        (isinf(a.degree) && sign_of(known, a) != sign_of(known, b)))
        return (Asymptote){NULL, a.degree, IN_THE_LIMIT};

    const HsNode *sum = hs_graph_binary(known->graph, HS_OP_ADD, a.factor, b.factor);
    if (a.degree == 0)
        return tending_to(known, sum, equality);
    return (Asymptote){hs_coefficient_is_zero(known, sum) ? NULL : sum, a.degree, IN_THE_LIMIT};
}

/* a·b or a/b. */
static Asymptote multiply(HsCoefficients *known, HsOp op, Asymptote a, Asymptote b)
{
    const bool divides = op == HS_OP_DIVIDE;

    if (is_zero(known, a) || (!divides && is_zero(known, b)))
        return (Asymptote){NUMBER(0), 0, is_zero(known, a) ? a.equality : b.equality};
    if (divides && (b.factor == NULL || is_zero(known, b)))
        return unknown;

    const double degree = divides ? a.degree - b.degree : a.degree + b.degree;
    if (a.factor == NULL || b.factor == NULL || isnan(degree))
        return (Asymptote){NULL, degree, IN_THE_LIMIT};
    return (Asymptote){hs_graph_binary(known->graph, op, a.factor, b.factor), degree,
                       MAX(a.equality, b.equality)};
}

static Asymptote power(HsCoefficients *known, Asymptote base, Asymptote exponent)
{
    const HsRange range =
        is_exact(exponent) ? hs_coefficient_range(known, exponent.factor) : (HsRange){NAN, NAN};

    if (range.low != range.high || (base.factor == NULL && range.low <= 0))
        return range.low > 0 && base.degree <= 0
                   ? (Asymptote){NULL, base.degree < 0 ? -DBL_MIN : 0, IN_THE_LIMIT}
                   : unknown;
    return (Asymptote){base.factor != NULL ? hs_graph_binary(known->graph, HS_OP_POWER, base.factor,
                                                             exponent.factor)
                                           : NULL,
                       base.degree * range.low, IN_THE_LIMIT};
}

/* The sign that it ends up with, or 0 if that is not known. */
static int final_sign(HsCoefficients *known, Asymptote a)
{
    return isnan(a.degree) ? 0 : sign_of(known, a);
}

/* A step in `gap`: heav(a) or sign(a), or a comparison, for which it is b − a. */
static Asymptote step(HsCoefficients *known, HsOp op, Asymptote gap)
{
    const int sign = final_sign(known, gap);
    const bool compares = op != HS_OP_HEAVISIDE && op != HS_OP_SIGN;

    if (sign == 0)
        return bounded;
    return (Asymptote){NUMBER(hs_op_apply(op, compares ? 0 : sign, sign, 0)), 0, EVENTUALLY};
}

/* The rules for an operation at which some operand has no limit, or a step's is only approached. */
static Asymptote transform(HsCoefficients *known, HsOp op, Asymptote a, Asymptote b)
{
    const int end = divergence(known, a);

    switch (op) {
    case HS_OP_SQUARE:
        return multiply(known, HS_OP_MULTIPLY, a, a);
    case HS_OP_SQRT:
        return power(known, a, (Asymptote){NUMBER(0.5), 0, ALWAYS});
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
        return power(known, a, b);
    case HS_OP_ABS:
        a.factor = a.factor != NULL ? hs_graph_unary(known->graph, op, a.factor) : NULL;
        return a;
    case HS_OP_EXP:
        if (end != 0)
            return (Asymptote){NUMBER(1), end * (double)INFINITY, IN_THE_LIMIT};
        return a.degree <= 0 ? bounded : unknown;
    case HS_OP_COSH:
        return end != 0 ? (Asymptote){NUMBER(1), INFINITY, IN_THE_LIMIT} : unknown;
    case HS_OP_TANH:
    case HS_OP_ATAN:
    case HS_OP_ERF:
    case HS_OP_ERFC:
        if (end == 0)
            return bounded;
        return tending_to(known, NUMBER(hs_op_apply(op, end * (double)INFINITY, 0, 0)),
                          IN_THE_LIMIT);
    case HS_OP_HEAVISIDE:
    case HS_OP_SIGN:
        return step(known, op, a);
    case HS_OP_LESS:
    case HS_OP_LESS_EQUAL:
    case HS_OP_EQUAL:
        return step(known, op, add(known, b, negate(known, a)));
    case HS_OP_MAX:
    case HS_OP_MIN: {
        const int sign = final_sign(known, add(known, b, negate(known, a)));
        Asymptote chosen = (sign > 0) == (op == HS_OP_MAX) ? b : a;

        chosen.equality = MAX(chosen.equality, EVENTUALLY);
        return sign != 0 ? chosen : a.degree <= 0 && b.degree <= 0 ? bounded : unknown;
    }
    case HS_OP_AND:
    case HS_OP_OR:
        for (size_t i = 0; i < 2; i++) {
            const Asymptote either = i == 0 ? a : b;
            if (is_exact(either) &&
                (op == HS_OP_AND ? is_zero(known, either) : sign_of(known, either) != 0))
                return (Asymptote){NUMBER(op == HS_OP_OR), 0, either.equality};
        }
        return bounded;
    case HS_OP_MOD:
        return b.degree <= 0 ? bounded : unknown;
    case HS_OP_SIN:
    case HS_OP_COS:
    case HS_OP_NOT:
        return bounded;
    default:
        return unknown;
    }
}

static bool can_jump(HsOp op)
{
    return (op >= HS_OP_SELECT && op <= HS_OP_NOT) || op == HS_OP_HEAVISIDE || op == HS_OP_SIGN ||
           op == HS_OP_FLOOR || op == HS_OP_MOD || op == HS_OP_ATAN2;
}

/* Whether the operation may be applied to the limit of an operand. A threshold in the state is met
 * only by chance, but heav(−1/t) stays on the other side of its limit, and ln(1/t) has none. */
static bool passes_limit(HsCoefficients *known, HsOp op, Asymptote a, bool of_state)
{
    if (is_exact(a) || limit_of(known, a) == NULL)
        return is_exact(a);
    if (can_jump(op))
        return of_state;
    return a.degree == 0 || !(op == HS_OP_LOG || op == HS_OP_LOG10 || op == HS_OP_LOG_GAMMA ||
                              op == HS_OP_BESSEL_Y || op == HS_OP_SQUARE || op == HS_OP_SQRT ||
                              op == HS_OP_INTEGER_POWER || op == HS_OP_POWER || op == HS_OP_ABS);
}

static Asymptote find_asymptote(HsCoefficients *known, const HsNode *node, const Asymptote *all)
{
    Asymptote of[HS_MOST_OPERANDS] = {0};
    const HsNode *limits[HS_MOST_OPERANDS] = {NULL};
    Equality equality = ALWAYS;
    bool of_state = false, passes = true;

    if (!hs_node_uses(node, HS_INPUT_TIME))
        return (Asymptote){node, 0, ALWAYS};
    if (node->op == HS_OP_INPUT)
        return (Asymptote){NUMBER(1), 1, IN_THE_LIMIT};
    for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++) {
        of[i] = all[node->operands[i]->id];
        limits[i] = limit_of(known, of[i]);
        equality = MAX(equality, of[i].equality);
        of_state |= limits[i] != NULL && hs_node_varies(limits[i]);
    }

    switch (node->op) {
    case HS_OP_NEGATE:
        return negate(known, of[0]);
    case HS_OP_ADD:
        return add(known, of[0], of[1]);
    case HS_OP_SUBTRACT:
        return add(known, of[0], negate(known, of[1]));
    case HS_OP_MULTIPLY:
    case HS_OP_DIVIDE:
        return multiply(known, node->op, of[0], of[1]);
    case HS_OP_SELECT:
        if (is_exact(of[0]) && (is_zero(known, of[0]) || sign_of(known, of[0]) != 0)) {
            Asymptote chosen = of[is_zero(known, of[0]) ? 2 : 1];
            chosen.equality = MAX(chosen.equality, of[0].equality);
            return chosen;
        }
        if (limits[1] != NULL && limits[1] == limits[2])
            return tending_to(known, limits[1], MAX(of[1].equality, of[2].equality));
        break;
    default:
        break;
    }
    for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
        passes &= passes_limit(known, node->op, of[i], of_state);
    if (!passes)
        return transform(known, node->op, of[0], of[1]);
    return tending_to(
        known, hs_graph_apply(known->graph, node->op, limits[0], limits[1], limits[2]), equality);
}

HsTimeDependence hs_take_limits(HsCoefficients *coefficients, const HsNode **roots, size_t count,
                                GHashTable *persisting)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(coefficients->graph, roots, count);
    g_autofree Asymptote *all = g_new0(Asymptote, hs_graph_size(coefficients->graph));
    HsTimeDependence time = HS_TIME_DROPS_OUT;

    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];
        all[node->id] = find_asymptote(coefficients, node, all);
    }
    for (size_t i = 0; i < count; i++) {
        const Asymptote asymptote = all[roots[i]->id];
        const HsNode *limit = limit_of(coefficients, asymptote);

        if (limit == NULL) {
            g_hash_table_add(persisting, (void *)roots[i]);
            time = HS_TIME_PERSISTS;
            continue;
        }
        roots[i] = limit;
        if (asymptote.equality != ALWAYS)
            time = MAX(time, HS_TIME_SETTLES);
    }
    for (size_t k = nodes->len; k-- > 0;) {
        const HsNode *node = nodes->pdata[k];
        for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
            if (g_hash_table_contains(persisting, node) &&
                limit_of(coefficients, all[node->operands[i]->id]) == NULL)
                g_hash_table_add(persisting, (void *)node->operands[i]);
    }
    return time;
}
