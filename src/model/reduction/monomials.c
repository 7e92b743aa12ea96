/* A factor has a hash, and a product's key is the sum of its factors' hashes, with their powers. */
#include "model/reduction/monomials.h"

#include "model/capacity.h"

enum {
    MOST_PRODUCTS = 64,  /* from two sums; beyond it their product stays as it is */
    MOST_WORK = 2000000, /* monomials in all */
};

typedef struct {
    HsCoefficients *coefficients;
    GArray **polynomials; /* by the node's id */
    uint32_t *lags;       /* likewise */
} Expansion;

GArray *hs_polynomial_new(void)
{
    return g_array_new(false, false, sizeof(HsMonomial));
}

/* The finaliser of SplitMix64. */
static uint64_t scramble(uint64_t word)
{
    word = (word + 0x9E3779B97F4A7C15U) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}

static uint64_t hash_of(const GArray *polynomial)
{
    uint64_t hash = 0;

    for (size_t i = 0; i < polynomial->len; i++) {
        const HsMonomial *term = hs_monomial_at(polynomial, i);
        hash += scramble(term->key ^ scramble(term->coefficient->id));
    }
    return hash;
}

static void append(HsCoefficients *coefficients, GArray *polynomial, HsMonomial term)
{
    if (!hs_coefficient_is_zero(coefficients, term.coefficient))
        g_array_append_val(polynomial, term);
}

void hs_polynomial_add(HsCoefficients *coefficients, GArray **sum, const HsNode *factor,
                       const GArray *other)
{
    g_autoptr(GArray) old = *sum;
    size_t i = 0;

    *sum = g_array_sized_new(false, false, sizeof(HsMonomial), old->len + other->len);
    for (size_t j = 0; j < other->len; j++) {
        HsMonomial term = *hs_monomial_at(other, j);

        term.coefficient =
            hs_graph_binary(coefficients->graph, HS_OP_MULTIPLY, factor, term.coefficient);
        for (; i < old->len && hs_monomial_at(old, i)->key < term.key; i++)
            g_array_append_vals(*sum, hs_monomial_at(old, i), 1);
        if (i < old->len && hs_monomial_at(old, i)->key == term.key)
            term.coefficient = hs_coefficient_sum(
                coefficients, hs_monomial_at(old, i++)->coefficient, term.coefficient);
        append(coefficients, *sum, term);
    }
    if (i < old->len)
        g_array_append_vals(*sum, hs_monomial_at(old, i), old->len - i);
}

static int by_key(const void *first, const void *second)
{
    const uint64_t a = ((const HsMonomial *)first)->key, b = ((const HsMonomial *)second)->key;

    return (a > b) - (a < b);
}

/* Adds a·b or a/b to `sum`. */
static void add_product(HsCoefficients *coefficients, GArray **sum, HsOp op, const GArray *a,
                        HsMonomial b)
{
    HsGraph *graph = coefficients->graph;
    g_autoptr(GArray) product = hs_polynomial_new();

    for (size_t i = 0; i < a->len; i++) {
        const HsMonomial *term = hs_monomial_at(a, i);
        append(coefficients, product,
               (HsMonomial){op == HS_OP_DIVIDE ? term->key - b.key : term->key + b.key,
                            hs_graph_binary(graph, op, term->coefficient, b.coefficient),
                            hs_graph_binary(graph, op, term->product, b.product),
                            term->lags | b.lags});
    }
    g_array_sort(product, by_key);
    hs_polynomial_add(coefficients, sum, hs_graph_constant(graph, 1), product);
}

/* A node that has been multiplied out, taken as a single factor. */
static HsMonomial as_factor(const Expansion *expansion, const HsNode *node)
{
    const GArray *polynomial = expansion->polynomials[node->id];

    if (polynomial->len == 1)
        return *hs_monomial_at(polynomial, 0);
    return (HsMonomial){hash_of(polynomial), hs_graph_constant(expansion->coefficients->graph, 1),
                        node, expansion->lags[node->id]};
}

static uint64_t key_of_function(const Expansion *expansion, const HsNode *node)
{
    uint64_t key = scramble((uint64_t)node->index << 16 | node->input << 8 | node->op);

    for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
        key = scramble(key ^ hash_of(expansion->polynomials[node->operands[i]->id]));
    return key;
}

/* The branch of an `if` that the parameters choose, or NULL. */
static const HsNode *chosen_branch(HsCoefficients *coefficients, const HsNode *node)
{
    if (node->op != HS_OP_SELECT)
        return NULL;
    if (hs_coefficient_is_zero(coefficients, node->operands[0]))
        return node->operands[2];
    return hs_coefficient_sign(coefficients, node->operands[0]) != 0 ? node->operands[1] : NULL;
}

static GArray *multiply_out(const Expansion *expansion, const HsNode *node)
{
    HsCoefficients *coefficients = expansion->coefficients;
    HsGraph *graph = coefficients->graph;
    GArray *const *of = expansion->polynomials;
    const HsNode *a = node->operands[0] != NULL ? node->operands[0] : node;
    const HsNode *b = node->operands[1] != NULL ? node->operands[1] : a; /* as in a square */
    const HsNode *one = hs_graph_constant(graph, 1);
    const HsNode *branch = chosen_branch(coefficients, node);
    const bool multiplies = node->op == HS_OP_MULTIPLY || node->op == HS_OP_SQUARE;
    GArray *result = hs_polynomial_new();

    if (!hs_node_varies(node)) {
        append(coefficients, result, (HsMonomial){0, node, one, 0});
    } else if (branch != NULL) {
        hs_polynomial_add(coefficients, &result, one, of[branch->id]);
    } else if (node->op == HS_OP_NEGATE) {
        hs_polynomial_add(coefficients, &result, hs_graph_constant(graph, -1), of[a->id]);
    } else if (node->op == HS_OP_ADD || node->op == HS_OP_SUBTRACT) {
        g_array_append_vals(result, of[a->id]->data, of[a->id]->len);
        hs_polynomial_add(coefficients, &result,
                          hs_graph_constant(graph, node->op == HS_OP_ADD ? 1 : -1), of[b->id]);
    } else if (multiplies && of[a->id]->len == 1) {
        add_product(coefficients, &result, HS_OP_MULTIPLY, of[b->id], as_factor(expansion, a));
    } else if (multiplies && of[a->id]->len * of[b->id]->len <= MOST_PRODUCTS) {
        for (size_t j = 0; j < of[b->id]->len; j++)
            add_product(coefficients, &result, HS_OP_MULTIPLY, of[a->id],
                        *hs_monomial_at(of[b->id], j));
    } else if (multiplies || node->op == HS_OP_DIVIDE) {
        add_product(coefficients, &result, multiplies ? HS_OP_MULTIPLY : HS_OP_DIVIDE, of[a->id],
                    as_factor(expansion, b));
    } else if (node->op == HS_OP_INTEGER_POWER) {
        const HsMonomial base = as_factor(expansion, a);
        append(coefficients, result,
               (HsMonomial){base.key * (uint64_t)(int64_t)b->value,
                            hs_graph_binary(graph, HS_OP_POWER, base.coefficient, b),
                            hs_graph_binary(graph, HS_OP_POWER, base.product, b), base.lags});
    } else {
        append(
            coefficients, result,
            (HsMonomial){key_of_function(expansion, node), one, node, expansion->lags[node->id]});
    }
    return result;
}

GPtrArray *hs_multiply_out(HsCoefficients *coefficients, const HsNode *const *roots, size_t count,
                           size_t n)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(coefficients->graph, roots, count);
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree GArray **polynomials = g_new0(GArray *, hs_graph_size(coefficients->graph));
    g_autofree uint32_t *lags = g_new0(uint32_t, hs_graph_size(coefficients->graph));
    const Expansion expansion = {coefficients, polynomials, lags};
    size_t work = 0;

    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];

        if (hs_node_is_input(node, HS_INPUT_STATE))
            lags[node->id] = 1U << node->index / n;
        for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
            lags[node->id] |= lags[node->operands[i]->id];
        polynomials[node->id] = multiply_out(&expansion, node);
        g_ptr_array_add(owned, polynomials[node->id]);
        work += polynomials[node->id]->len;
        if (work > MOST_WORK || hs_graph_size(coefficients->graph) > HS_MOST_DISTINCT_TERMS)
            return NULL;
    }

    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(results, g_array_ref(polynomials[roots[i]->id]));
    return results;
}
