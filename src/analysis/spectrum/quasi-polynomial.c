/* Each block's determinant is expanded by minors, row after row. That needs no division, so what is
 * zero by the structure of the equations comes out as exactly zero. */
#include "analysis/spectrum/quasi-polynomial.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/factors.h"

enum {
    MOST_TERMS = 40,     /* of any minor */
    MOST_VARIABLES = 48, /* the algebraic ones included */
    MOST_LAGS = 24,      /* so that their codes are exact in a double */
    LAG_CODE_BASE = 4,   /* eliminating the constraints adds no more than two lags */
};

/* An entry of a Jacobian is rounding if this relative change of the state alters it by half. */
static const double state_error = 1e-13;
/* A sum is zero below this share of its terms: the state's error, once for each row. */
static const double cancellation = 1e-12;

/* A term, with the sum of the magnitudes that went into each coefficient. */
typedef struct {
    HsQuasiTerm term;
    double sizes[HS_MOST_DEGREE + 1];
} Term;

static bool are_close(double a, double b)
{
    return fabs(a - b) <= cancellation * (fabs(a) + fabs(b));
}

static HsLagSum add_lags(HsLagSum a, double times, const HsLagSum *b)
{
    a.constant += times * b->constant;
    for (size_t i = 0; i < HS_MOST_LAG_PARAMETERS; i++)
        a.weights[i] += times * b->weights[i];
    return a;
}

/* Writes each lag in the parameters, or leaves it a number if it is not linear in them. */
static bool read_lags(HsQuasiPolynomial *product, HsField *field, HsLagSum *lags)
{
    const HsModel *model = field->model;
    g_autoptr(HsField) elsewhere = hs_field_copy(field);
    double slopes[MOST_LAGS + 1], slopes_elsewhere[MOST_LAGS + 1];
    bool curved[MOST_LAGS + 1] = {false};

    for (size_t p = 0; p < model->n_parameters; p++)
        if (model->parameters[p].role == HS_ROLE_DELAY)
            hs_field_set(elsewhere, p, field->values[p] * 1.25 + 0.125);
    for (size_t k = 0; k < field->n_lags; k++)
        lags[k] = (HsLagSum){.constant = field->lags[k]};
    for (size_t p = 0; p < model->n_parameters; p++) {
        if (model->parameters[p].role != HS_ROLE_DELAY && !model->parameters[p].only_in_lags)
            continue;
        hs_field_lag_derivative(field, p, slopes);
        hs_field_lag_derivative(elsewhere, p, slopes_elsewhere);
        if (hs_max_norm(field->n_lags, slopes) == 0)
            continue;
        if (product->n_parameters == HS_MOST_LAG_PARAMETERS)
            return false;
        for (size_t k = 0; k < field->n_lags; k++) {
            curved[k] |= !are_close(slopes[k], slopes_elsewhere[k]);
            lags[k].weights[product->n_parameters] = slopes[k];
            lags[k].constant -= slopes[k] * field->values[p];
        }
        product->parameters[product->n_parameters++] = p;
    }
    for (size_t k = 0; k < field->n_lags; k++) {
        if (curved[k])
            lags[k] = (HsLagSum){.constant = field->lags[k]};
        else if (fabs(lags[k].constant) <= cancellation * fabs(field->lags[k]))
            lags[k].constant = 0;
    }
    return true;
}

/* The factors of a Δ whose k-th lag is the code 4^(k−1), so that a sum of lags tells its parts. */
static HsFactors *factor_with_coded_lags(HsField *field, const double *state, HsBudget *budget)
{
    double moved[MOST_VARIABLES];

    for (size_t i = 0; i < field->n; i++)
        moved[i] = state[i] * (1 + state_error * cos((double)i));
    g_autoptr(HsCharacteristic) beside = hs_characteristic_new(field, moved);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);

    for (size_t i = 0; i < delta->n_lags * delta->n * delta->n; i++)
        if (2 * fabs(beside->jacobians[i] - delta->jacobians[i]) > fabs(delta->jacobians[i]))
            delta->jacobians[i] = 0;
    for (size_t k = 1; k < delta->n_lags; k++)
        delta->lags[k] = pow(LAG_CODE_BASE, (double)(k - 1));
    return hs_factors_new(delta, NULL, budget);
}

static HsLagSum decode_lag(double code, const HsLagSum *lags)
{
    HsLagSum sum = {0};

    for (guint64 digits = (guint64)code, k = 1; digits > 0; digits /= LAG_CODE_BASE, k++)
        sum = add_lags(sum, (double)(digits % LAG_CODE_BASE), &lags[k]);
    return sum;
}

/* Adds the term if there is none. */
static Term *term_with(GArray *terms, HsLagSum sum)
{
    for (size_t k = 0; k < terms->len; k++) {
        Term *term = &g_array_index(terms, Term, k);
        bool same = are_close(term->term.sum.constant, sum.constant);
        for (size_t i = 0; same && i < HS_MOST_LAG_PARAMETERS; i++)
            same = are_close(term->term.sum.weights[i], sum.weights[i]);
        if (same)
            return term;
    }
    g_array_append_vals(terms, &(Term){.term.sum = sum}, 1);
    return &g_array_index(terms, Term, terms->len - 1);
}

/* minors[used] is the determinant of the first rows in the columns whose bits are set in `used`.
 * This extends one by the entry value · λ^power · e^(−λ lag) in a column of the next row. */
static void extend(GPtrArray *minors, unsigned used, size_t column, double value, size_t power,
                   const HsLagSum *lag)
{
    const unsigned wider = used | 1U << column;
    const GArray *minor = minors->pdata[used];

    if (wider == used)
        return;
    if (minors->pdata[wider] == NULL)
        minors->pdata[wider] = g_array_new(false, false, sizeof(Term));
    if (__builtin_parity(used >> column))
        value = -value;
    for (size_t k = 0; k < minor->len; k++) {
        const Term *from = &g_array_index(minor, Term, k);
        Term *to = term_with(minors->pdata[wider], add_lags(from->term.sum, 1, lag));
        for (size_t i = 0; i + power <= HS_MOST_DEGREE; i++) {
            to->term.coefficients[i + power] += value * from->term.coefficients[i];
            to->sizes[i + power] += fabs(value) * from->sizes[i];
        }
    }
}

static void free_minor(void *minor)
{
    if (minor != NULL)
        g_array_unref(minor);
}

/* det(λI − Σ Aₖ e^(−λτₖ)) as an array of Term, or NULL if there are too many. */
static GArray *expand(const HsBlock *block, const HsLagSum *lags)
{
    g_autoptr(GPtrArray) minors = g_ptr_array_new_with_free_func(free_minor);

    g_ptr_array_set_size(minors, 1 << block->n);
    minors->pdata[0] = g_array_new(false, false, sizeof(Term));
    g_array_append_vals(minors->pdata[0], &(Term){.term.coefficients = {1}, .sizes = {1}}, 1);
    for (unsigned used = 0; used + 1 < minors->len; used++) {
        const size_t row = (size_t)__builtin_popcount(used);
        if (minors->pdata[used] == NULL)
            continue;
        if (((const GArray *)minors->pdata[used])->len > MOST_TERMS)
            return NULL;
        extend(minors, used, row, 1, 1, &(HsLagSum){0});
        for (const HsTerm *entry = block->terms; entry < block->terms + block->n_terms; entry++) {
            if (entry->row != row)
                continue;
            const HsLagSum lag = decode_lag(block->delays[entry->delay].lag, lags);
            extend(minors, used, entry->column, -entry->value, 0, &lag);
        }
    }
    return g_array_ref(minors->pdata[minors->len - 1]);
}

/* Highest degree first, and then the shorter lag. */
static int compare_terms(const void *a, const void *b)
{
    const HsQuasiTerm *first = a;
    const HsQuasiTerm *second = b;

    if (first->degree != second->degree)
        return first->degree > second->degree ? -1 : 1;
    return (first->lag > second->lag) - (first->lag < second->lag);
}

/* Adds a factor without what is only rounding. False if it has overflowed. */
static bool add_factor(HsQuasiPolynomial *product, const GArray *terms, const double *values)
{
    g_autoptr(GArray) factor = g_array_new(false, false, sizeof(HsQuasiTerm));

    for (size_t k = 0; k < terms->len; k++) {
        const double *sizes = g_array_index(terms, Term, k).sizes;
        HsQuasiTerm term = g_array_index(terms, Term, k).term;
        if (!hs_all_finite(HS_MOST_DEGREE + 1, sizes))
            return false;
        for (size_t i = 0; i <= HS_MOST_DEGREE; i++) {
            if (fabs(term.coefficients[i]) <= cancellation * sizes[i])
                term.coefficients[i] = 0;
            else
                term.degree = i;
        }
        term.lag = term.sum.constant;
        for (size_t i = 0; i < product->n_parameters; i++)
            term.lag += term.sum.weights[i] * values[product->parameters[i]];
        if (term.coefficients[term.degree] != 0)
            g_array_append_val(factor, term);
    }
    g_array_sort(factor, compare_terms);
    g_ptr_array_add(product->factors, g_array_ref(factor));
    return true;
}

HsQuasiPolynomial *hs_quasi_polynomial_new(HsField *field, const double *state)
{
    for (size_t i = 0; i < field->model->n_totals; i++)
        if (field->model->restorings[i].feeds_back)
            return NULL;
    if (field->n > MOST_VARIABLES || hs_model_dimension(field->model) > HS_MOST_DEGREE ||
        field->n_lags > MOST_LAGS + 1)
        return NULL;

    HsBudget budget = hs_budget_new(INFINITY, NULL);
    HsLagSum lags[MOST_LAGS + 1] = {0};
    g_autoptr(HsFactors) factors = factor_with_coded_lags(field, state, &budget);
    g_autoptr(HsQuasiPolynomial) product = g_new0(HsQuasiPolynomial, 1);

    product->factors = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (factors == NULL || !read_lags(product, field, lags))
        return NULL;
    for (size_t b = 0; b < factors->count; b++) {
        const HsBlock *block = &factors->blocks[b];
        g_autoptr(GArray) terms = expand(block, lags);
        if (terms == NULL || !add_factor(product, terms, field->values))
            return NULL;
    }
    return product->factors->len > 0 ? g_steal_pointer(&product) : NULL;
}

void hs_quasi_polynomial_free(HsQuasiPolynomial *product)
{
    if (product == NULL)
        return;
    g_ptr_array_unref(product->factors);
    g_free(product);
}
