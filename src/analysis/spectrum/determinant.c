#include "analysis/spectrum/determinant.h"

enum {
    SMALL = 12, /* up to this size, matrices live on the stack */
    MOST_NEWTON_STEPS = 50,
};

/* Rounding splits a double root by about 1e-8. */
static const double relative_resolution = 3e-7;
static const double converged = 3e-3; /* a last Newton step, as a share of the resolution */
static const double whole = 0.1; /* relative: how near a whole number a multiplicity must seem */

static void multiply(HsDeterminant *product, HsComplex factor)
{
    product->mantissa *= factor;

    const double size = hs_magnitude(product->mantissa);
    if (isfinite(size) && (size > 1e30 || size < 1e-30)) {
        int exponent;
        frexp(size, &exponent);
        product->mantissa *= ldexp(1, -exponent);
        product->exponent += exponent;
    }
}

/* Swaps the row with the largest entry of column k into row k. True if that is another row. */
static bool choose_pivot(size_t size, size_t leading, size_t k, HsDual *matrix)
{
    size_t best = k;
    double largest = 0;

    for (size_t i = k; i < leading; i++) {
        const double candidate = hs_magnitude(matrix[i * size + k].value);
        if (candidate > largest) {
            largest = candidate;
            best = i;
        }
    }
    for (size_t j = k; j < size && best != k; j++) {
        const HsDual kept = matrix[k * size + j];
        matrix[k * size + j] = matrix[best * size + j];
        matrix[best * size + j] = kept;
    }
    return best != k;
}

static bool is_zero(HsDual entry)
{
    return entry.value == 0 && entry.slope == 0;
}

/* GSL's LU has no derivative, and cannot skip the zeros that make up most of a large model. */
HsDeterminant hs_eliminate(size_t size, size_t leading, bool pivoting, HsDual *matrix,
                           HsBudget *budget)
{
    HsDeterminant result = {1, 0, 0};
    size_t *columns = g_newa(size_t, size);
    size_t work = 40 + size * size;

    for (size_t k = 0; k < leading; k++) {
        const HsDual *pivot_row = &matrix[k * size];
        size_t filled = 0;

        if (pivoting && choose_pivot(size, leading, k, matrix))
            result.mantissa = -result.mantissa;
        if (pivot_row[k].value == 0)
            return (HsDeterminant){0, 0, INFINITY};
        const HsComplex inverse = 1 / pivot_row[k].value;
        multiply(&result, pivot_row[k].value);
        result.log_slope += pivot_row[k].slope * inverse;

        for (size_t j = k + 1; j < size; j++)
            if (!is_zero(pivot_row[j]))
                columns[filled++] = j;
        for (size_t i = k + 1; i < size; i++) {
            HsDual *row = &matrix[i * size];
            if (is_zero(row[k]))
                continue;
            const HsComplex share = row[k].value * inverse;
            const HsComplex share_slope = (row[k].slope - share * pivot_row[k].slope) * inverse;
            for (size_t c = 0; c < filled; c++) {
                const HsDual above = pivot_row[columns[c]];
                row[columns[c]].value -= share * above.value;
                row[columns[c]].slope -= share * above.slope + share_slope * above.value;
            }
            work += 2 * filled;
        }
    }
    return hs_budget_spend(budget, (double)work) ? result : (HsDeterminant){NAN, 0, NAN};
}

void hs_block_weights(const HsBlock *block, HsComplex lambda, HsComplex *weights)
{
    weights[0] = 1;
    for (size_t k = 1; k < block->n_delays; k++)
        weights[k] = cexp(-lambda * block->delays[k].lag);
    block->budget->spent += (double)(12 * block->n_delays + block->n_terms);
}

void hs_block_matrix(const HsBlock *block, HsComplex lambda, const HsComplex *weights, size_t size,
                     HsDual *matrix)
{
    memset(matrix, 0, size * size * sizeof *matrix);
    for (size_t i = 0; i < block->n; i++)
        matrix[i * size + i] = (HsDual){lambda, 1};
    for (size_t t = 0; t < block->n_terms; t++) {
        const HsTerm *term = &block->terms[t];
        const HsComplex value = term->value * weights[term->delay];
        HsDual *entry = &matrix[term->row * size + term->column];

        entry->value -= value;
        entry->slope += block->delays[term->delay].lag * value;
    }
}

HsDeterminant hs_block_weighted_determinant(const HsBlock *block, HsComplex lambda,
                                            const HsComplex *weights)
{
    const size_t n = block->n;
    HsDual *heap = n > SMALL ? g_new(HsDual, (n * n)) : NULL;
    HsDual *matrix = heap != NULL ? heap : g_newa(HsDual, (n * n));

    hs_block_matrix(block, lambda, weights, n, matrix);
    const HsDeterminant result = hs_eliminate(n, n, true, matrix, block->budget);
    g_clear_pointer(&heap, g_free);
    return result;
}

HsDeterminant hs_block_determinant(const HsBlock *block, HsComplex lambda)
{
    HsComplex *weights = g_newa(HsComplex, block->n_delays);

    hs_block_weights(block, lambda, weights);
    return hs_block_weighted_determinant(block, lambda, weights);
}

HsComplex hs_determinant_ratio(HsDeterminant a, HsDeterminant b)
{
    const HsComplex ratio = a.mantissa / b.mantissa;
    return a.exponent == b.exponent ? ratio : ratio * ldexp(1, a.exponent - b.exponent);
}

HsComplex hs_newton_step(const HsBlock *block, HsComplex lambda)
{
    const HsDeterminant factor = hs_block_determinant(block, lambda);
    return factor.mantissa == 0 ? 0 : 1 / factor.log_slope;
}

double hs_resolution(const HsBlock *block, HsComplex lambda)
{
    return relative_resolution * (hs_magnitude(lambda) + hs_block_scale(block));
}

/* Seen from outside, m roots close together make f/f′ rise with slope 1/m. The iteration then takes
 * most of the m steps at once. It stops short of the centre, where f′ may vanish, and so either
 * tells the roots apart or finds them all within the resolution. */
size_t hs_newton(const HsBlock *block, HsComplex *root)
{
    /* The offset leaves the real axis, and shows the multiplicity of a guess that is exact. */
    HsComplex lambda = *root + CMPLX(1, 1) * hs_resolution(block, *root);
    HsComplex last_lambda = NAN;
    HsComplex last_step = NAN;

    for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
        const double resolution = hs_resolution(block, lambda);
        const HsComplex step = hs_newton_step(block, lambda);
        const HsComplex seen = (lambda - last_lambda) / (step - last_step);
        const double m = floor(creal(seen) + 0.5);
        const bool cluster =
            m >= 2 && m <= (double)(block->n + 3) && hs_magnitude(seen - m) < whole * m;
        const double distance = hs_magnitude(step) * (cluster ? m : 1);

        if (!isfinite(distance))
            return 0;
        if (cluster ? distance <= resolution : distance <= converged * resolution) {
            *root = lambda - (cluster ? m : 1) * step;
            if (fabs(cimag(*root)) <= (cluster ? 1 : converged) * resolution)
                *root = creal(*root);
            return cluster ? (size_t)m : 1;
        }
        last_lambda = lambda;
        last_step = step;
        lambda -= cluster ? m * step * (1 - MAX(0.1, 0.7 * resolution / distance)) : step;
    }
    return 0;
}
