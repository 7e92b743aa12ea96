/* Σ wⱼ fⱼ vanishes for a plain total. With an amount in transit it is Σₖ gₖ(x(t − τₖ)) − gₖ(x(t)),
 * and vanishes at every constant state. Gaussian elimination on the rates' monomials finds the w.
 */
#include "model/reduction/totals.h"

#include "model/reduction/monomials.h"

/* A combination of rates. */
typedef struct {
    HsTotal total;
    GArray *sum;
} Row;

static void row_clear(void *data)
{
    g_array_unref(((Row *)data)->sum);
}

static const HsNode *forget_lag(HsGraph *graph, const HsNode *leaf, G_GNUC_UNUSED const HsNode *lag,
                                void *data)
{
    const HsModel *model = data;

    return hs_node_is_input(leaf, HS_INPUT_STATE)
               ? hs_graph_input(graph, HS_INPUT_STATE, leaf->index % model->n)
               : NULL;
}

static GPtrArray *multiply_out_steady(HsCoefficients *coefficients, const HsModel *model,
                                      const HsNode *const *rates)
{
    g_autofree const HsNode **steady = g_memdup2(rates, model->n_differential * sizeof(HsNode *));

    hs_graph_substitute(coefficients->graph, steady, model->n_differential, forget_lag,
                        (void *)model);
    return hs_multiply_out(coefficients, steady, model->n_differential, model->n);
}

/* A rate with a monomial that no other has can be part of no total. In most models, taking those
 * away leaves nothing. Returns whether a candidate is left. */
static bool narrow_candidates(const GPtrArray *rates, bool *candidates)
{
    for (;;) {
        g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
        g_autoptr(GHashTable) shared = g_hash_table_new(g_int64_hash, g_int64_equal);
        bool changed = false, any = false;

        for (size_t j = 0; j < rates->len; j++) {
            const GArray *rate = rates->pdata[j];
            for (size_t i = 0; candidates[j] && i < rate->len; i++)
                if (!g_hash_table_add(seen, &hs_monomial_at(rate, i)->key))
                    g_hash_table_add(shared, &hs_monomial_at(rate, i)->key);
        }
        for (size_t j = 0; j < rates->len; j++) {
            const GArray *rate = rates->pdata[j];
            for (size_t i = 0; candidates[j] && i < rate->len; i++) {
                candidates[j] = g_hash_table_contains(shared, &hs_monomial_at(rate, i)->key);
                changed |= !candidates[j];
            }
            any |= candidates[j];
        }
        if (!changed || !any)
            return any;
    }
}

static const HsNode *zero_variable(HsGraph *graph, const HsNode *leaf,
                                   G_GNUC_UNUSED const HsNode *lag, void *data)
{
    const size_t *variable_and_n = data;

    return hs_node_is_input(leaf, HS_INPUT_STATE) &&
                   leaf->index % variable_and_n[1] == variable_and_n[0]
               ? hs_graph_constant(graph, 0)
               : NULL;
}

/* Whether a rate vanishes with its variable, as a population's does. Such a variable is better
 * kept than computed from the others: it can be exactly zero, or many orders below them. */
static bool is_proportional(HsGraph *graph, const HsModel *model, const HsNode *rate,
                            size_t variable)
{
    hs_graph_substitute(graph, &rate, 1, zero_variable, (size_t[]){variable, model->n});
    return hs_node_is(rate, 0);
}

/* Takes from `row` the multiple of `pivot` that cancels the first monomial of that one. */
static void eliminate(HsCoefficients *coefficients, size_t count, Row *row, const Row *pivot)
{
    HsGraph *graph = coefficients->graph;
    const HsMonomial *leading = hs_monomial_at(pivot->sum, 0);
    const HsNode *factor = NULL;

    for (size_t i = 0; i < row->sum->len; i++)
        if (hs_monomial_at(row->sum, i)->key == leading->key)
            factor = hs_graph_binary(graph, HS_OP_DIVIDE, hs_monomial_at(row->sum, i)->coefficient,
                                     leading->coefficient);
    if (factor == NULL)
        return;
    factor = hs_graph_unary(graph, HS_OP_NEGATE, factor);

    /* A ratio such as b/b is taken as its number, which holds at b = 0 too. */
    const double value = hs_coefficient_value(coefficients, factor);
    if (fabs(value) == 1 &&
        hs_node_is(hs_coefficient_sum(coefficients, factor, hs_graph_constant(graph, -value)), 0))
        factor = hs_graph_constant(graph, value);
    hs_polynomial_add(coefficients, &row->sum, factor, pivot->sum);
    for (size_t j = 0; j < count; j++)
        row->total.weights[j] = hs_coefficient_sum(
            coefficients, row->total.weights[j],
            hs_graph_binary(graph, HS_OP_MULTIPLY, factor, pivot->total.weights[j]));
}

/* Appends a total for each candidate whose rate is a combination of those before it in `order`, and
 * takes that one off the candidates. */
static void find_dependent(HsCoefficients *coefficients, const GPtrArray *rates,
                           const size_t *order, bool *candidates, GArray *totals)
{
    HsGraph *graph = coefficients->graph;
    g_autoptr(GArray) pivots = g_array_new(false, false, sizeof(Row));

    g_array_set_clear_func(pivots, row_clear);
    for (size_t k = 0; k < rates->len && hs_graph_size(graph) < HS_MOST_DISTINCT_TERMS; k++) {
        const size_t variable = order[k];
        if (!candidates[variable])
            continue;

        Row row = {{.variable = variable}, g_array_ref(rates->pdata[variable])};
        for (size_t j = 0; j < rates->len; j++)
            row.total.weights[j] = hs_graph_constant(graph, j == variable);
        for (size_t i = 0; i < pivots->len; i++)
            eliminate(coefficients, rates->len, &row, &g_array_index(pivots, Row, i));
        if (row.sum->len > 0) {
            g_array_append_val(pivots, row);
            continue;
        }
        g_array_append_val(totals, row.total);
        candidates[variable] = false;
        row_clear(&row);
    }
}

static GArray *weighted_sum(HsCoefficients *coefficients, const HsTotal *total,
                            const GPtrArray *rates)
{
    GArray *sum = hs_polynomial_new();

    for (size_t j = 0; j < rates->len; j++)
        hs_polynomial_add(coefficients, &sum, total->weights[j], rates->pdata[j]);
    return sum;
}

/* Reads the gₖ off Σ wⱼ fⱼ. False if a monomial mixes two times. */
static bool find_transit(HsCoefficients *coefficients, HsTotal *total, const GPtrArray *rates)
{
    HsGraph *graph = coefficients->graph;
    g_autoptr(GArray) sum = weighted_sum(coefficients, total, rates);

    for (size_t i = 0; i < sum->len; i++) {
        const HsMonomial *term = hs_monomial_at(sum, i);
        if (term->lags <= 1)
            continue;
        if ((term->lags & (term->lags - 1)) != 0)
            return false;

        const HsNode **flow = &total->in_transit[g_bit_nth_lsf(term->lags, -1)];
        const HsNode *part =
            hs_graph_binary(graph, HS_OP_MULTIPLY, term->coefficient, term->product);
        *flow = *flow != NULL ? hs_graph_binary(graph, HS_OP_ADD, *flow, part) : part;
        total->has_transit = true;
    }
    return total->has_transit;
}

GArray *hs_totals_find(HsCoefficients *coefficients, const HsModel *model,
                       const HsNode *const *rates)
{
    const size_t count = model->n_differential;
    GArray *totals = g_array_new(false, false, sizeof(HsTotal));
    g_autoptr(GPtrArray) steady = multiply_out_steady(coefficients, model, rates);
    bool candidates[HS_MOST_VARIABLES];
    bool proportional[HS_MOST_VARIABLES] = {false};
    size_t order[HS_MOST_VARIABLES] = {0};
    size_t placed = 0;

    memset(candidates, true, sizeof candidates);
    if (steady == NULL || !narrow_candidates(steady, candidates))
        return totals;

    for (size_t j = 0; j < count; j++) {
        proportional[j] = candidates[j] && is_proportional(coefficients->graph, model, rates[j], j);
        if (proportional[j])
            order[placed++] = j;
    }
    for (size_t j = 0; j < count; j++)
        if (!proportional[j])
            order[placed++] = j;

    g_autoptr(GPtrArray) delayed = model->n_lags > 1
                                       ? hs_multiply_out(coefficients, rates, count, model->n)
                                       : g_ptr_array_ref(steady);
    if (delayed == NULL)
        return totals;
    find_dependent(coefficients, delayed, order, candidates, totals);

    const size_t n_plain = totals->len;
    if (model->n_lags > 1)
        find_dependent(coefficients, steady, order, candidates, totals);
    for (size_t i = totals->len; i-- > n_plain;)
        if (!find_transit(coefficients, &g_array_index(totals, HsTotal, i), delayed))
            g_array_remove_index(totals, i);
    return totals;
}

bool hs_totals_hold(HsCoefficients *coefficients, const HsModel *model, const GArray *totals,
                    const HsNode *const *rates)
{
    g_autoptr(GPtrArray) steady = multiply_out_steady(coefficients, model, rates);
    g_autoptr(GPtrArray) delayed =
        hs_multiply_out(coefficients, rates, model->n_differential, model->n);
    bool hold = steady != NULL && delayed != NULL;

    for (size_t i = 0; hold && i < totals->len; i++) {
        const HsTotal *total = &g_array_index(totals, HsTotal, i);
        g_autoptr(GArray) sum =
            weighted_sum(coefficients, total, total->has_transit ? steady : delayed);
        hold = sum->len == 0;
    }
    return hold;
}
