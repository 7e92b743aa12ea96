#include "analysis/spectrum/factors.h"

#include "analysis/numeric/linear.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

static const double axis_margin = 1e-12; /* as a share of the fastest rate */

/* x′ = Σ Aₖ x(t − τₖ) in the differential variables alone, with no delay listed twice. */
typedef struct {
    size_t n, count;
    HsDelay *delays;
    double **matrices;
} System;

static void system_clear(System *system)
{
    for (size_t k = 0; k < system->count; k++)
        g_free(system->matrices[k]);
    g_free(system->matrices);
    g_free(system->delays);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, system_clear)

static double *matrix_at(System *system, HsDelay delay)
{
    for (size_t k = 0; k < system->count; k++)
        if (system->delays[k].lag == delay.lag && system->delays[k].growth == delay.growth)
            return system->matrices[k];
    system->delays[system->count] = delay;
    system->matrices[system->count] = g_new0(double, (system->n * system->n));
    return system->matrices[system->count++];
}

static double entry(const HsCharacteristic *delta, size_t lag, size_t row, size_t column)
{
    return delta->jacobians[(lag * delta->n + row) * delta->n + column];
}

/* Factors the derivative of the constraints with respect to the algebraic variables. */
static bool factor_constraints(const HsCharacteristic *delta, const HsDelay *delays, double *matrix,
                               size_t *pivots)
{
    const size_t first = delta->n_differential;
    const size_t m = delta->n - first;

    for (size_t k = 0; k < delta->n_lags; k++) {
        for (size_t i = 0; i < m * m; i++) {
            const double value = entry(delta, k, first + i / m, first + i % m);
            if (value != 0 && (delays[k].lag != 0 || delays[k].growth != 0))
                return false;
            matrix[i] += value;
        }
    }
    return hs_lu_factor(m, matrix, pivots);
}

/* Adds what follows when the algebraic variables answer xⱼ(t − τ) with `response`. */
static void add_response(System *system, const HsCharacteristic *delta, const HsDelay *delays,
                         HsDelay delay, size_t j, const double *response)
{
    const size_t n = system->n;

    for (size_t k = 0; k < delta->n_lags; k++) {
        const HsDelay sum = {delay.lag + delays[k].lag, delay.growth + delays[k].growth};
        for (size_t i = 0; i < n; i++) {
            const double *row = &delta->jacobians[(k * delta->n + i) * delta->n];
            const double value = hs_dot(delta->n - n, &row[n], response);
            if (value != 0)
                matrix_at(system, sum)[i * n + j] += value;
        }
    }
}

static bool eliminate_constraints(System *system, const HsCharacteristic *delta,
                                  const HsDelay *delays)
{
    const size_t m = delta->n - system->n;
    g_autofree double *constraints = g_new0(double, (m * m));
    size_t *pivots = g_newa(size_t, m);
    double *response = g_newa(double, m);

    if (!factor_constraints(delta, delays, constraints, pivots))
        return false;
    for (size_t k = 0; k < delta->n_lags; k++) {
        for (size_t j = 0; j < system->n; j++) {
            for (size_t i = 0; i < m; i++)
                response[i] = -entry(delta, k, system->n + i, j);
            if (hs_max_norm(m, response) == 0)
                continue;
            hs_lu_solve(m, constraints, pivots, response);
            add_response(system, delta, delays, delays[k], j, response);
        }
    }
    return true;
}

static bool system_init(System *system, const HsCharacteristic *delta, const double *growths)
{
    const size_t n = delta->n_differential;
    const size_t most = n == delta->n ? delta->n_lags : delta->n_lags * delta->n_lags;
    HsDelay *delays = g_newa(HsDelay, delta->n_lags);

    *system = (System){n, 0, g_new(HsDelay, most), g_new(double *, most)};
    if (n == 0 || delta->singular || !hs_all_finite(delta->n_lags, delta->lags))
        return false;
    for (size_t k = 0; k < delta->n_lags; k++) {
        delays[k] = (HsDelay){delta->lags[k], growths != NULL ? growths[k] : 0};
        double *matrix = matrix_at(system, delays[k]);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                matrix[i * n + j] += entry(delta, k, i, j);
    }
    return n == delta->n || eliminate_constraints(system, delta, delays);
}

/* Labels each variable with the first of those that it both reaches and is reached by, in the
 * graph of the entries that are not zero. The closure is Warshall's, on rows of bits. */
static void label_components(size_t n, const double *sizes, size_t *labels)
{
    const size_t words = (n + 63) / 64;
    guint64 *reach = g_newa0(guint64, (n * words));
#define REACHES(i, j) ((reach[(i)*words + (j) / 64] >> ((j) % 64) & 1) != 0)

    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            reach[i * words + j / 64] |= (guint64)(i == j || sizes[i * n + j] > 0) << (j % 64);
    for (size_t via = 0; via < n; via++)
        for (size_t i = 0; i < n; i++)
            for (size_t w = 0; w < words && REACHES(i, via); w++)
                reach[i * words + w] |= reach[via * words + w];
    for (size_t i = 0; i < n; i++) {
        labels[i] = 0;
        while (!REACHES(i, labels[i]) || !REACHES(labels[i], i))
            labels[i]++;
    }
#undef REACHES
}

/* Finds the units that balance a block, and returns its norm in them. */
static double balance(size_t n, const double *sizes, size_t m, const size_t *members, double *units)
{
    if (m == 1) {
        units[0] = 1;
        return sizes[members[0] * n + members[0]];
    }

    g_autofree double *part = g_new(double, (m * m));
    gsl_matrix_view matrix = gsl_matrix_view_array(part, m, m);
    gsl_vector_view diagonal = gsl_vector_view_array(units, m);
    double norm = 0;

    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < m; j++)
            part[i * m + j] = sizes[members[i] * n + members[j]];
    if (gsl_linalg_balance_matrix(&matrix.matrix, &diagonal.vector) != GSL_SUCCESS)
        return NAN;
    for (size_t i = 0; i < m; i++) {
        double sum = 0;
        for (size_t j = 0; j < m; j++)
            sum += part[i * m + j];
        norm = MAX(norm, sum);
    }
    return norm;
}

static void collect_terms(HsBlock *block, const System *system, const size_t *members,
                          const double *units)
{
    size_t room = 0;

    block->delays = g_new(HsDelay, system->count);
    for (size_t k = 0; k < system->count; k++) {
        const size_t before = block->n_terms;

        for (size_t i = 0; i < block->n; i++) {
            for (size_t j = 0; j < block->n; j++) {
                const double value = system->matrices[k][members[i] * system->n + members[j]];
                if (value == 0)
                    continue;
                if (block->n_terms == room) {
                    room = 2 * room + 8;
                    block->terms = g_renew(HsTerm, block->terms, room);
                }
                block->terms[block->n_terms++] =
                    (HsTerm){i, j, block->n_delays, value * units[j] / units[i]};
            }
        }
        if (k == 0 || block->n_terms > before) {
            block->delays[block->n_delays++] = system->delays[k];
            block->longest = MAX(block->longest, fabs(system->delays[k].lag));
        }
    }
}

HsFactors *hs_factors_new(const HsCharacteristic *delta, const double *growths, HsBudget *budget)
{
    g_auto(System) system = {0};

    if (!system_init(&system, delta, growths))
        return NULL;

    const size_t n = system.n;
    g_autofree double *sizes = g_new0(double, (n * n));
    size_t *labels = g_newa(size_t, n);
    size_t *members = g_newa(size_t, n);
    double *units = g_newa(double, n);

    for (size_t k = 0; k < system.count; k++)
        for (size_t i = 0; i < n * n; i++)
            sizes[i] += fabs(system.matrices[k][i]);
    if (!(hs_max_norm(n * n, sizes) < HS_LARGEST_ENTRY))
        return NULL;
    label_components(n, sizes, labels);
    hs_budget_spend(budget, (double)(200 + 4 * system.count * n * n));

    HsFactors *factors = g_new(HsFactors, 1);
    *factors = (HsFactors){.blocks = g_new(HsBlock, n), .block_of = g_new0(size_t, n)};
    for (size_t first = 0; first < n; first++) {
        if (labels[first] != first || hs_model_eliminates(delta->model, first))
            continue;
        HsBlock *block = &factors->blocks[factors->count++];
        *block = (HsBlock){.first = first, .budget = budget};
        for (size_t i = first; i < n; i++) {
            if (labels[i] == first) {
                members[block->n++] = i;
                factors->block_of[i] = factors->count - 1;
            }
        }
        block->rate = balance(n, sizes, block->n, members, units);
        collect_terms(block, &system, members, units);
        factors->rate = MAX(factors->rate, block->rate);
    }
    factors->margin = axis_margin * factors->rate;
    return factors;
}

void hs_factors_free(HsFactors *factors)
{
    if (factors == NULL)
        return;
    for (size_t i = 0; i < factors->count; i++) {
        g_free(factors->blocks[i].terms);
        g_free(factors->blocks[i].delays);
    }
    g_free(factors->blocks);
    g_free(factors->block_of);
    g_free(factors);
}
