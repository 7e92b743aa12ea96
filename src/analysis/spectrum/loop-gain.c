#include "analysis/spectrum/loop-gain.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/determinant.h"

#include <gsl/gsl_sort_double.h>

static const double turns[] = {0.7390851, 2.0287578}; /* two angles of no special kind */
static const double off_pole = 1e-14; /* relative: the least shift in ω that leaves an exact pole */

struct HsGain {
    HsBlock block;  /* with terms of its own, transposed if that needs fewer signals */
    size_t *powers; /* of z, for each delay */
    size_t *offsets; /* variable j has the signals zxⱼ, z²xⱼ, … from offsets[j] to offsets[j + 1] */
    size_t signals;
    HsDual *matrix;
};

static size_t lay_out_signals(HsGain *gain)
{
    const HsBlock *block = &gain->block;

    memset(gain->offsets, 0, (block->n + 1) * sizeof *gain->offsets);
    for (size_t t = 0; t < block->n_terms; t++) {
        size_t *highest = &gain->offsets[block->terms[t].column + 1];
        *highest = MAX(*highest, gain->powers[block->terms[t].delay]);
    }
    for (size_t j = 0; j < block->n; j++)
        gain->offsets[j + 1] += gain->offsets[j];
    return gain->signals = gain->offsets[block->n];
}

static size_t transpose(HsGain *gain)
{
    for (size_t t = 0; t < gain->block.n_terms; t++) {
        HsTerm *term = &gain->block.terms[t];
        *term = (HsTerm){term->column, term->row, term->delay, term->value};
    }
    return lay_out_signals(gain);
}

HsGain *hs_gain_new(const HsBlock *block, double unit)
{
    HsGain *gain = g_new0(HsGain, 1);

    gain->block = *block;
    gain->block.terms = g_memdup2(block->terms, block->n_terms * sizeof(HsTerm));
    gain->powers = g_new(size_t, block->n_delays);
    gain->offsets = g_new(size_t, block->n + 1);
    for (size_t k = 0; k < block->n_delays; k++)
        gain->powers[k] = (size_t)lround(block->delays[k].growth / unit);

    const size_t by_columns = lay_out_signals(gain);
    if (transpose(gain) > by_columns)
        transpose(gain);
    const size_t size = block->n + MIN(gain->signals, HS_MOST_SIGNALS);
    gain->matrix = g_new(HsDual, (size * size));
    return gain;
}

void hs_gain_free(HsGain *gain)
{
    if (gain == NULL)
        return;
    g_free(gain->block.terms);
    g_free(gain->powers);
    g_free(gain->offsets);
    g_free(gain->matrix);
    g_free(gain);
}

size_t hs_gain_signals(const HsGain *gain)
{
    return gain->signals;
}

/* With Δ₀x = Bw and w = z(Cx + Sw), M = S + CΔ₀⁻¹B is the Schur complement in [Δ₀ −B; C S]. */
static HsDeterminant evaluate(HsGain *gain, double omega)
{
    const HsBlock *block = &gain->block;
    const size_t n = block->n;
    const size_t size = n + gain->signals;
    HsComplex *weights = g_newa(HsComplex, block->n_delays);
    HsComplex *fixed = g_newa(HsComplex, block->n_delays);

    hs_block_weights(block, I * omega, weights);
    for (size_t k = 0; k < block->n_delays; k++)
        fixed[k] = gain->powers[k] == 0 ? weights[k] : 0;
    hs_block_matrix(block, I * omega, fixed, size, gain->matrix);
    for (size_t t = 0; t < block->n_terms; t++) {
        const HsTerm *term = &block->terms[t];
        const size_t power = gain->powers[term->delay];
        if (power > 0)
            gain->matrix[term->row * size + n + gain->offsets[term->column] + power - 1].value -=
                term->value * weights[term->delay];
    }
    for (size_t j = 0; j < n; j++)
        for (size_t s = gain->offsets[j]; s < gain->offsets[j + 1]; s++)
            gain->matrix[(n + s) * size + (s == gain->offsets[j] ? j : n + s - 1)].value = 1;
    return hs_eliminate(size, n, true, gain->matrix, block->budget);
}

static HsComplex entry(const HsGain *gain, size_t row, size_t column)
{
    const size_t n = gain->block.n;
    return gain->matrix[(n + row) * (n + gain->signals) + n + column].value;
}

/* GSL solves only real eigenproblems. The real form of e^(i·turn) M has that matrix's eigenvalues
 * and their conjugates, and the latter are the ones that depend on the turn once it is undone. */
static bool doubled_eigenvalues(const HsGain *gain, double turn, HsComplex *values)
{
    const size_t size = 2 * gain->signals;
    const HsComplex rotation = cexp(I * turn);
    g_autofree double *matrix = g_new(double, (size * size));

    for (size_t i = 0; i < size; i += 2) {
        for (size_t j = 0; j < size; j += 2) {
            const HsComplex value = rotation * entry(gain, i / 2, j / 2);
            matrix[i * size + j] = matrix[(i + 1) * size + j + 1] = creal(value);
            matrix[i * size + j + 1] = -cimag(value);
            matrix[(i + 1) * size + j] = cimag(value);
        }
    }
    if (!hs_budget_spend(gain->block.budget, (double)(1000 + 3 * size * size * size)) ||
        !hs_eigenvalues(size, matrix, values))
        return false;
    hs_complex_scale(size, conj(rotation), values);
    return true;
}

bool hs_gain_moduli(HsGain *gain, double omega, double *moduli, HsComplex *log_slope)
{
    HsComplex values[2 * HS_MOST_SIGNALS];
    double doubled[2 * HS_MOST_SIGNALS];
    HsDeterminant poles = evaluate(gain, omega);

    if (poles.mantissa == 0)
        poles = evaluate(gain, omega * (1 + off_pole));
    *log_slope = poles.log_slope;
    if (!isfinite(hs_magnitude(poles.log_slope)))
        return false;
    if (gain->signals == 1) {
        moduli[0] = cabs(entry(gain, 0, 0));
        return isfinite(moduli[0]);
    }

    if (!doubled_eigenvalues(gain, turns[0], values) &&
        !doubled_eigenvalues(gain, turns[1], values))
        return false;
    for (size_t i = 0; i < 2 * gain->signals; i++)
        doubled[i] = cabs(values[i]);
    gsl_sort(doubled, 1, 2 * gain->signals);
    for (size_t i = 0; i < gain->signals; i++)
        moduli[i] = doubled[2 * i];
    return true;
}

size_t hs_gain_phases(HsGain *gain, double omega, double *phases)
{
    HsComplex values[2][2 * HS_MOST_SIGNALS];
    size_t count = 0;

    evaluate(gain, omega);
    if (gain->signals == 1) {
        phases[0] = carg(entry(gain, 0, 0));
        return 1;
    }
    if (!doubled_eigenvalues(gain, turns[0], values[0]) ||
        !doubled_eigenvalues(gain, turns[1], values[1]))
        return 0;
    for (size_t i = 0; i < 2 * gain->signals && count < gain->signals; i++) {
        bool genuine = false;
        for (size_t k = 0; k < 2 * gain->signals; k++)
            genuine |= hs_magnitude(values[0][i] - values[1][k]) < HS_PAIR_BLUR;
        if (genuine && fabs(cabs(values[0][i]) - 1) < HS_PAIR_BLUR)
            phases[count++] = carg(values[0][i]);
    }
    return count;
}
