#include "analysis/equilibria/simplification.h"

#include "model/capacity.h"

/* A sum of constants, as a share of their sizes. Below the first it is zero but for rounding. Below
 * the second it has too few digits for a later sum to tell that. */
#define CANCELLED 1e-14
#define NEARLY_CANCELLED 1e-7

#define SAME_RATIO 1e-14 /* relative: between coefficients that only rounding sets apart */

enum {
    WORD_BITS = 64,
    WORDS = HS_MOST_VARIABLES / WORD_BITS + 1, /* with room for a free parameter */
};

typedef struct {
    uint64_t variables[WORDS];
    HsInterval bounds;
    bool nonzero, known;
} Facts;

/* coefficient · node. In a sum, the constant is a multiple of the node 1. */
typedef struct {
    const HsNode *node;
    double coefficient;
} Term;

#define TERM(sum, k) g_array_index(sum, Term, k)
#define NUMBER(value) hs_graph_constant(self->graph, value)
#define RAW(op, a, b) hs_graph_binary(self->graph, HS_OP_##op, a, b)

HsSimplifier hs_simplifier_new(const HsRange *domain, HsBudget budget)
{
    return (HsSimplifier){hs_graph_new(), g_array_new(false, true, sizeof(Facts)), domain, budget,
                          false};
}

void hs_simplifier_clear(HsSimplifier *self)
{
    hs_graph_free(self->graph);
    g_array_unref(self->facts);
}

/* 1 if it is never negative, −1 if never positive, and else 0. */
static int sign_of(const Facts *facts)
{
    return facts->bounds.low >= 0 ? 1 : -(facts->bounds.high <= 0);
}

static bool keeps_off_zero(HsOp op, const Facts *a, const Facts *b, const Facts *c)
{
    switch (op) {
    case HS_OP_EXP:
    case HS_OP_BERNOULLI:
        return true;
    case HS_OP_ADD:
    case HS_OP_SUBTRACT:
        return (a->nonzero || b->nonzero) && sign_of(a) * sign_of(b) == (op == HS_OP_ADD ? 1 : -1);
    case HS_OP_MULTIPLY:
    case HS_OP_MIN:
    case HS_OP_MAX:
        return a->nonzero && b->nonzero;
    case HS_OP_SELECT:
        return b->nonzero && c->nonzero;
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
        return a->nonzero || b->bounds.high < 0;
    case HS_OP_DIVIDE:
    case HS_OP_SHARE:
    case HS_OP_NEGATE:
    case HS_OP_SQUARE:
    case HS_OP_SQRT:
    case HS_OP_ABS:
        return a->nonzero;
    default:
        return false;
    }
}

/* hs_simplify asks for those of each result, so the recursion is no deeper than one sum is long. */
static Facts facts_of(HsSimplifier *self, const HsNode *node)
{
    if (node->id >= self->facts->len)
        g_array_set_size(self->facts, hs_graph_size(self->graph));

    Facts facts = g_array_index(self->facts, Facts, node->id);
    if (facts.known)
        return facts;
    if (node->op == HS_OP_CONSTANT) {
        facts.bounds = (HsInterval){.low = node->value, .high = node->value};
        self->inexact |= node->value != 0 && !isnormal(node->value);
    } else if (node->op == HS_OP_INPUT) {
        const HsRange range = self->domain[node->index];

        facts.bounds = (HsInterval){.low = range.low, .high = range.high};
        facts.variables[node->index / WORD_BITS] = (uint64_t)1 << node->index % WORD_BITS;
    } else {
        Facts of[HS_MOST_OPERANDS];

        for (size_t i = 0; i < HS_MOST_OPERANDS; i++) {
            of[i] = i > 0 && node->operands[i] == NULL ? of[0] : facts_of(self, node->operands[i]);
            for (size_t w = 0; w < WORDS; w++)
                facts.variables[w] |= of[i].variables[w];
        }
        facts.bounds = hs_interval_apply(node->op, of[0].bounds, of[1].bounds, of[2].bounds);
        facts.nonzero = keeps_off_zero(node->op, &of[0], &of[1], &of[2]);
    }
    facts.nonzero |= facts.bounds.low > 0 || facts.bounds.high < 0;
    facts.known = true;
    self->budget.spent += 20;
    return g_array_index(self->facts, Facts, node->id) = facts;
}

bool hs_simplifier_depends(HsSimplifier *self, const HsNode *node, size_t variable)
{
    return (facts_of(self, node).variables[variable / WORD_BITS] >> variable % WORD_BITS & 1) != 0;
}

HsInterval hs_simplifier_bounds(HsSimplifier *self, const HsNode *node)
{
    return facts_of(self, node).bounds;
}

bool hs_simplifier_is_nonzero(HsSimplifier *self, const HsNode *node)
{
    return facts_of(self, node).nonzero;
}

static double add_constants(HsSimplifier *self, double a, double b)
{
    const double size = fabs(a) + fabs(b);

    if (fabs(a + b) <= CANCELLED * size)
        return 0;
    self->inexact |= fabs(a + b) < NEARLY_CANCELLED * size;
    return a + b;
}

static Term as_term(HsSimplifier *self, const HsNode *node)
{
    if (node->op == HS_OP_CONSTANT)
        return (Term){NUMBER(1), node->value};
    if (node->op == HS_OP_NEGATE) {
        const Term term = as_term(self, node->operands[0]);
        return (Term){term.node, -term.coefficient};
    }
    for (size_t i = 0; i < 2 && node->op == HS_OP_MULTIPLY; i++)
        if (node->operands[i]->op == HS_OP_CONSTANT)
            return (Term){node->operands[1 - i], node->operands[i]->value};
    return (Term){node, 1};
}

static const HsNode *times(HsSimplifier *self, double factor, const HsNode *node)
{
    const Term term = as_term(self, node);

    self->inexact |= factor != 0 && term.coefficient != 0 && !isnormal(factor * term.coefficient);
    return RAW(MULTIPLY, NUMBER(factor * term.coefficient), term.node);
}

static const HsNode *multiply(HsSimplifier *self, const HsNode *a, const HsNode *b)
{
    const Term first = as_term(self, a);
    const Term second = as_term(self, b);

    return times(self, first.coefficient,
                 times(self, second.coefficient, RAW(MULTIPLY, first.node, second.node)));
}

static size_t find_term(const GArray *sum, const HsNode *node)
{
    for (size_t k = 0; k < sum->len; k++)
        if (TERM(sum, k).node == node)
            return k;
    return HS_NONE;
}

/* The distinct terms, none of them zero or a sum itself. */
static GArray *terms_of(HsSimplifier *self, const HsNode *node)
{
    GArray *sum = g_array_new(false, false, sizeof(Term));
    g_autoptr(GArray) pending = g_array_new(false, false, sizeof(Term));

    g_array_append_vals(pending, &(Term){node, 1}, 1);
    while (pending->len > 0 && hs_budget_spend(&self->budget, 4 + sum->len)) {
        Term term = as_term(self, TERM(pending, pending->len - 1).node);
        const HsOp op = term.node->op;
        const size_t like = find_term(sum, term.node);

        term.coefficient *= TERM(pending, pending->len - 1).coefficient;
        g_array_set_size(pending, pending->len - 1);
        if (op == HS_OP_ADD || op == HS_OP_SUBTRACT) {
            const Term parts[] = {
                {term.node->operands[1], op == HS_OP_ADD ? term.coefficient : -term.coefficient},
                {term.node->operands[0], term.coefficient}};
            g_array_append_vals(pending, parts, 2);
        } else if (like != HS_NONE) {
            TERM(sum, like).coefficient =
                add_constants(self, TERM(sum, like).coefficient, term.coefficient);
        } else {
            g_array_append_val(sum, term);
        }
    }
    for (size_t k = sum->len; k-- > 0;)
        if (TERM(sum, k).coefficient == 0)
            g_array_remove_index(sum, k);
    return sum;
}

static const HsNode *sum_of(HsSimplifier *self, const GArray *sum)
{
    const HsNode *total = NUMBER(0);

    for (size_t k = 0; k < sum->len; k++)
        total = RAW(ADD, total, times(self, TERM(sum, k).coefficient, TERM(sum, k).node));
    return total;
}

const HsNode *hs_simplify_sum(HsSimplifier *self, const HsNode *node)
{
    g_autoptr(GArray) sum = terms_of(self, node);

    return sum_of(self, sum);
}

/* The r for which every term of r·part is one of `whole`, or else 0. */
static double ratio_within(const GArray *part, const GArray *whole)
{
    double ratio = 0;

    for (size_t k = 0; k < part->len; k++) {
        const size_t like = find_term(whole, TERM(part, k).node);
        if (like == HS_NONE)
            return 0;

        const double own = TERM(whole, like).coefficient / TERM(part, k).coefficient;
        if (k > 0 && !(fabs(own - ratio) <= SAME_RATIO * fabs(ratio)))
            return 0;
        ratio = own;
    }
    return ratio;
}

/* The factors of a node that has no constant one. */
static GPtrArray *factors_of(HsSimplifier *self, const HsNode *node)
{
    GPtrArray *factors = g_ptr_array_new();

    if (!hs_node_is(node, 1))
        g_ptr_array_add(factors, (void *)node);
    for (size_t k = 0; k < factors->len && hs_budget_spend(&self->budget, 4);) {
        const HsNode *factor = factors->pdata[k];

        if (factor->op == HS_OP_MULTIPLY) {
            factors->pdata[k] = (void *)factor->operands[0];
            g_ptr_array_add(factors, (void *)factor->operands[1]);
        } else {
            k++;
        }
    }
    return factors;
}

static const HsNode *product_of(HsSimplifier *self, const GPtrArray *factors)
{
    const HsNode *product = NUMBER(1);

    for (size_t k = 0; k < factors->len; k++)
        product = multiply(self, product, factors->pdata[k]);
    return product;
}

/* w/(c (eᵘ − 1)), where w is a multiple of u; or NULL. */
static const HsNode *as_bernoulli(HsSimplifier *self, const GArray *above, const GArray *below)
{
    const size_t one = find_term(below, NUMBER(1));

    if (below->len != 2 || one == HS_NONE)
        return NULL;

    const Term growth = TERM(below, 1 - one);
    if (growth.node->op != HS_OP_EXP || growth.coefficient != -TERM(below, one).coefficient)
        return NULL;

    const HsNode *u = growth.node->operands[0];
    g_autoptr(GArray) exponent = terms_of(self, u);
    const double ratio = exponent->len == above->len ? ratio_within(exponent, above) : 0;
    return ratio != 0 ? times(self, ratio / growth.coefficient, RAW(BERNOULLI, u, NULL)) : NULL;
}

/* a/(r a + b), or NULL. */
static const HsNode *as_share(HsSimplifier *self, const GArray *above, const GArray *below)
{
    const double ratio = above->len < below->len ? ratio_within(above, below) : 0;

    if (ratio == 0)
        return NULL;

    g_autoptr(GArray) rest = g_array_new(false, false, sizeof(Term));
    for (size_t k = 0; k < below->len; k++)
        if (find_term(above, TERM(below, k).node) == HS_NONE)
            g_array_append_vals(
                rest, &(Term){TERM(below, k).node, TERM(below, k).coefficient / ratio}, 1);
    return times(self, 1 / ratio, RAW(SHARE, sum_of(self, above), sum_of(self, rest)));
}

/* a/b with no loss to the dependence of b on a, or NULL. */
static const HsNode *divide_exactly(HsSimplifier *self, const HsNode *a, const HsNode *b)
{
    if (a == b && hs_simplifier_is_nonzero(self, b))
        return NUMBER(1);
    if (b->op != HS_OP_ADD && b->op != HS_OP_SUBTRACT)
        return NULL;

    g_autoptr(GArray) above = terms_of(self, a);
    g_autoptr(GArray) below = terms_of(self, b);
    const HsNode *bernoulli = as_bernoulli(self, above, below);
    return bernoulli != NULL ? bernoulli : as_share(self, above, below);
}

/* Takes a divisor into the dividend's factors, or into their product. Where the divisor may be
 * zero, 1/divisor must not stand alone, as 0/0 has a value. */
static bool absorb_divisor(HsSimplifier *self, GPtrArray *factors, const HsNode *divisor)
{
    const HsNode *quotient = NULL;

    for (size_t k = 0; k < factors->len; k++) {
        quotient = divide_exactly(self, factors->pdata[k], divisor);
        if (quotient != NULL) {
            factors->pdata[k] = (void *)quotient;
            return true;
        }
    }
    if (factors->len > 1)
        quotient = divide_exactly(self, product_of(self, factors), divisor);
    if (quotient != NULL)
        g_ptr_array_set_size(factors, 0);
    else if (!hs_simplifier_is_nonzero(self, divisor))
        return false;
    else if (divisor->op == HS_OP_DIVIDE && hs_node_is(divisor->operands[0], 1))
        quotient = divisor->operands[1];
    else
        quotient = divide_exactly(self, NUMBER(1), divisor);
    g_ptr_array_add(factors,
                    (void *)(quotient != NULL ? quotient : RAW(DIVIDE, NUMBER(1), divisor)));
    return true;
}

/* As S + I + R does on the level of its total, a sum may come down to one term. */
static const HsNode *collapse(HsSimplifier *self, const HsNode *node)
{
    g_autoptr(GArray) sum = terms_of(self, node);

    return sum->len == 1 ? sum_of(self, sum) : node;
}

static const HsNode *divide(HsSimplifier *self, const HsNode *a, const HsNode *b)
{
    if (b->op == HS_OP_ADD || b->op == HS_OP_SUBTRACT)
        b = collapse(self, b);
    if (hs_node_is(a, 0) || hs_node_is(b, 0))
        return RAW(DIVIDE, a, b);

    const Term above = as_term(self, a);
    const Term below = as_term(self, b);
    g_autoptr(GPtrArray) factors = factors_of(self, above.node);
    g_autoptr(GPtrArray) divisors = factors_of(self, below.node);

    for (size_t k = divisors->len; k-- > 0;)
        if (absorb_divisor(self, factors, divisors->pdata[k]))
            g_ptr_array_remove_index(divisors, k);

    const Term rest = as_term(self, product_of(self, factors));
    return times(self, above.coefficient / below.coefficient * rest.coefficient,
                 RAW(DIVIDE, rest.node, product_of(self, divisors)));
}

const HsNode *hs_simplify(HsSimplifier *self, HsOp op, const HsNode *a, const HsNode *b,
                          const HsNode *c)
{
    const HsNode *result;

    g_assert(a != NULL);
    if (b == NULL)
        result = op == HS_OP_NEGATE ? times(self, -1, a) : hs_graph_apply(self->graph, op, a, b, c);
    else if (op == HS_OP_MULTIPLY)
        result = multiply(self, a, b);
    else if (op == HS_OP_DIVIDE)
        result = divide(self, a, b);
    else if ((op == HS_OP_ADD || op == HS_OP_SUBTRACT) && a->op == HS_OP_CONSTANT &&
             b->op == HS_OP_CONSTANT)
        result = NUMBER(add_constants(self, a->value, op == HS_OP_ADD ? b->value : -b->value));
    else if (op == HS_OP_SHARE && hs_node_is(a, 0))
        result = a;
    else
        result = hs_graph_apply(self->graph, op, a, b, c);
    facts_of(self, result);
    return result;
}

/* A node that is zero wherever this one is: the base of a power, or a dividend. Else NULL. */
static const HsNode *base_of(const HsNode *node)
{
    switch (node->op) {
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
    case HS_OP_SQUARE:
    case HS_OP_SQRT:
    case HS_OP_ABS:
    case HS_OP_DIVIDE:
    case HS_OP_SHARE:
        return node->operands[0];
    default:
        return NULL;
    }
}

/* node/factor, where the node is a product that holds the factor or a whole power of it, or its
 * share of a sum; or NULL. */
static const HsNode *without_factor(HsSimplifier *self, const HsNode *node, const HsNode *factor)
{
    g_autoptr(GPtrArray) factors = factors_of(self, node);

    for (size_t k = 0; k < factors->len; k++) {
        const HsNode *own = factors->pdata[k];
        const double power = own == factor                    ? 1
                             : own->operands[0] != factor     ? 0
                             : own->op == HS_OP_SQUARE        ? 2
                             : own->op == HS_OP_INTEGER_POWER ? own->operands[1]->value
                                                              : 0;
        if (power >= 1) {
            factors->pdata[k] = (void *)RAW(POWER, factor, NUMBER(power - 1));
            return product_of(self, factors);
        }
        if (own->op == HS_OP_SHARE && own->operands[0] == factor) {
            factors->pdata[k] = (void *)RAW(DIVIDE, NUMBER(1), RAW(ADD, factor, own->operands[1]));
            return product_of(self, factors);
        }
    }
    return NULL;
}

/* Divides a sum by a factor that all its terms have, and returns that; or NULL. */
static const HsNode *take_common_factor(HsSimplifier *self, GArray *sum)
{
    g_autoptr(GPtrArray) candidates = factors_of(self, TERM(sum, 0).node);
    g_autofree const HsNode **rests = g_new(const HsNode *, sum->len);

    for (size_t i = 0; i < candidates->len; i++) {
        const HsNode *factor = candidates->pdata[i];
        size_t k = 0;

        if (factor->op == HS_OP_SHARE)
            g_ptr_array_add(candidates, (void *)factor->operands[0]);
        if (factor->op == HS_OP_SQUARE || factor->op == HS_OP_INTEGER_POWER)
            factor = factor->operands[0];
        while (k < sum->len && (rests[k] = without_factor(self, TERM(sum, k).node, factor)) != NULL)
            k++;
        if (k < sum->len)
            continue;
        while (k-- > 0)
            TERM(sum, k).node = rests[k];
        return factor;
    }
    return NULL;
}

GPtrArray *hs_simplifier_vanishing_factors(HsSimplifier *self, const HsNode *node)
{
    GPtrArray *found = g_ptr_array_new();
    g_autoptr(GPtrArray) pending = g_ptr_array_new();

    g_ptr_array_add(pending, (void *)node);
    while (pending->len > 0 && hs_budget_lasts(&self->budget)) {
        g_autoptr(GArray) sum = terms_of(self, g_ptr_array_steal_index(pending, pending->len - 1));
        const HsNode *common = sum->len > 1 ? take_common_factor(self, sum) : NULL;
        const HsNode *rest = sum->len == 1 ? TERM(sum, 0).node : sum_of(self, sum);

        if (common != NULL)
            g_ptr_array_add(pending, (void *)common);
        if (hs_simplifier_is_nonzero(self, rest))
            continue;
        if (rest->op == HS_OP_MULTIPLY)
            g_ptr_array_extend_and_steal(pending, factors_of(self, rest));
        else if (common != NULL || base_of(rest) != NULL)
            g_ptr_array_add(pending, (void *)(common != NULL ? rest : base_of(rest)));
        else if (!g_ptr_array_find(found, rest, NULL))
            g_ptr_array_add(found, (void *)rest);
    }
    return found;
}

static bool is_nonlinear(Term term)
{
    return term.node->operands[0] != NULL;
}

/* The r for which sum − r·other has fewer nonlinear terms than the sum, or else 0. */
static double cancelling_ratio(const GArray *sum, const GArray *other)
{
    double ratio = 0;
    int gain = 0;

    for (size_t k = 0; k < other->len; k++) {
        const size_t like = find_term(sum, TERM(other, k).node);
        if (!is_nonlinear(TERM(other, k)))
            continue;
        if (like == HS_NONE) {
            gain--;
            continue;
        }

        const double own = TERM(sum, like).coefficient / TERM(other, k).coefficient;
        ratio = ratio != 0 ? ratio : own;
        gain += fabs(own - ratio) <= SAME_RATIO * fabs(ratio);
    }
    return gain > 0 ? ratio : 0;
}

void hs_simplifier_cancel_terms(HsSimplifier *self, const HsNode **sums, size_t count)
{
    g_autoptr(GPtrArray) terms = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);

    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(terms, terms_of(self, sums[i]));
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < count && hs_budget_lasts(&self->budget); k++) {
            GArray *sum = terms->pdata[i];
            const GArray *other = terms->pdata[k];
            const double ratio = k != i ? cancelling_ratio(sum, other) : 0;

            self->budget.spent += (double)sum->len * other->len / 4;
            if (ratio == 0)
                continue;
            sums[i] = hs_simplify_sum(self, RAW(SUBTRACT, sums[i], times(self, ratio, sums[k])));
            terms->pdata[i] = terms_of(self, sums[i]);
            g_array_unref(sum);
        }
    }
}

void hs_simplifier_replace(HsSimplifier *self, const HsNode **roots, size_t count,
                           const HsNode *node, const HsNode *image)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(self->graph, roots, count);
    g_autofree const HsNode **images = g_new(const HsNode *, hs_graph_size(self->graph));

    hs_budget_spend(&self->budget, (double)hs_graph_size(self->graph));
    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *old = nodes->pdata[k];
        const HsNode *operands[HS_MOST_OPERANDS] = {NULL};

        for (size_t i = 0; i < HS_MOST_OPERANDS && old->operands[i] != NULL; i++)
            operands[i] = images[old->operands[i]->id];
        if (old == node)
            images[old->id] = image;
        else if (memcmp(operands, old->operands, sizeof operands) != 0)
            images[old->id] = hs_simplify(self, old->op, operands[0], operands[1], operands[2]);
        else
            images[old->id] = old;
    }
    for (size_t i = 0; i < count; i++)
        roots[i] = images[roots[i]->id];
}
