#include "analysis/spectrum/characteristic.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/determinant.h"

enum {
    EQUILIBRATION_ROUNDS = 6
};

/* An equilibrium is known to about this share of each entry. A determinant that such a change
 * alters by `unsettled` is rounding. */
static const double state_error = 1e-13;
static const double unsettled = 0.1;

HsCharacteristic *hs_characteristic_new(HsField *field, const double *state)
{
    HsCharacteristic *delta = g_new(HsCharacteristic, 1);
    const size_t inputs = field->n_lags * field->n;

    *delta = (HsCharacteristic){
        .model = field->model,
        .n = field->n,
        .n_differential = field->n_differential,
        .n_lags = field->n_lags,
        .lags = g_new(double, field->n_lags),
        .jacobians = g_new(double, (inputs * field->n)),
        .u = g_new(double, inputs),
    };
    hs_characteristic_update(delta, field, state);
    return delta;
}

void hs_characteristic_free(HsCharacteristic *delta)
{
    if (delta == NULL)
        return;
    g_free(delta->lags);
    g_free(delta->jacobians);
    g_free(delta->u);
    g_free(delta);
}

static void linearise(HsCharacteristic *delta, HsField *field, const double *state)
{
    hs_field_spread(field, state, delta->u);
    hs_field_jacobian(field, 0, delta->u, NULL, delta->jacobians);
}

/* The sum of the Aₖ up to the `longest` lag, from row and column `first` on. */
static double *sum_corner(const HsCharacteristic *delta, size_t first, double longest)
{
    const size_t n = delta->n;
    const size_t m = n - first;
    double *matrix = g_new0(double, (m * m));

    for (size_t k = 0; k < delta->n_lags; k++)
        for (size_t i = 0; i < m && fabs(delta->lags[k]) <= longest; i++)
            hs_add_scaled(m, 1, &delta->jacobians[(k * n + first + i) * n + first], &matrix[i * m]);
    return matrix;
}

/* Linearises, and tells whether that sum is singular to rounding: whether its determinant is at the
 * mercy of the state's last digits, or of those of its terms. */
static bool linearise_singular(HsCharacteristic *delta, HsField *field, const double *state,
                               size_t first, double longest)
{
    const size_t m = delta->n - first;
    double *moved = g_newa(double, delta->n);

    for (size_t i = 0; i < delta->n; i++)
        moved[i] = state[i] * (1 + state_error * cos((double)i));
    linearise(delta, field, moved);
    for (size_t i = 0; i < delta->n_lags * delta->n * delta->n; i++)
        delta->jacobians[i] *=
            delta->jacobians[i] != 0 ? 1 + state_error * sin((double)(i * i)) : 1;
    g_autofree double *beside = sum_corner(delta, first, longest);
    linearise(delta, field, state);
    g_autofree double *here = sum_corner(delta, first, longest);

    for (size_t i = 0; i < m; i++) {
        const double size = fmax(hs_max_norm(m, &here[i * m]), DBL_MIN);
        for (size_t j = i * m; j < (i + 1) * m; j++) {
            here[j] /= size;
            beside[j] /= size;
        }
    }
    const double determinant = hs_determinant(m, here);
    return determinant == 0 || fabs(hs_determinant(m, beside) / determinant - 1) > unsettled;
}

void hs_characteristic_update(HsCharacteristic *delta, HsField *field, const double *state)
{
    hs_copy(delta->n_lags, field->lags, delta->lags);
    if (delta->n_differential < delta->n)
        delta->singular = linearise_singular(delta, field, state, delta->n_differential, 0);
    else
        linearise(delta, field, state);
}

bool hs_state_has_zero_root(HsField *field, const double *state)
{
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);

    return linearise_singular(delta, field, state, 0, INFINITY);
}

void hs_characteristic_matrix(const HsCharacteristic *delta, HsComplex lambda, unsigned order,
                              HsComplex *matrix)
{
    const size_t n = delta->n;

    for (size_t i = 0; i < n * n; i++)
        matrix[i] = order == 0 ? -delta->jacobians[i] : 0;
    for (size_t i = 0; i < delta->n_differential && order < 2; i++)
        matrix[i * n + i] += order == 0 ? lambda : 1;
    for (size_t k = 1; k < delta->n_lags; k++) {
        const double *jacobian = &delta->jacobians[k * n * n];
        HsComplex weight = cexp(-lambda * delta->lags[k]);

        for (unsigned i = 0; i < order; i++)
            weight *= -delta->lags[k];
        for (size_t i = 0; i < n * n; i++)
            if (jacobian[i] != 0)
                matrix[i] -= weight * jacobian[i];
    }
}

void hs_characteristic_mode(const HsCharacteristic *delta, HsComplex lambda, const HsComplex *q,
                            HsComplex *mode)
{
    for (size_t k = 0; k < delta->n_lags; k++) {
        const HsComplex weight = k == 0 ? 1 : cexp(-lambda * delta->lags[k]);
        for (size_t j = 0; j < delta->n; j++)
            mode[k * delta->n + j] = weight * q[j];
    }
}

/* Factors for the rows and columns that bring the terms of Δ(λ) to about the same size, whatever
 * the units of the variables. Each round divides by the square roots of the largest entries. */
static void equilibrate(const HsCharacteristic *delta, HsComplex lambda, double *rows,
                        double *columns)
{
    const size_t n = delta->n;
    g_autofree double *sizes = g_new0(double, (n * n + 2 * n));
    double *row_peaks = &sizes[n * n];
    double *column_peaks = &row_peaks[n];

    for (size_t k = 0; k < delta->n_lags; k++)
        for (size_t i = 0; i < n * n; i++)
            sizes[i] += fabs(delta->jacobians[k * n * n + i]);
    for (size_t i = 0; i < n; i++) {
        sizes[i * n + i] += i < delta->n_differential ? hs_magnitude(lambda) : 0;
        rows[i] = columns[i] = 1;
    }
    for (int round = 0; round < EQUILIBRATION_ROUNDS; round++) {
        hs_scale(2 * n, 0, row_peaks);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                const double size = rows[i] * sizes[i * n + j] * columns[j];
                row_peaks[i] = MAX(row_peaks[i], size);
                column_peaks[j] = MAX(column_peaks[j], size);
            }
        }
        for (size_t i = 0; i < n; i++) {
            rows[i] /= row_peaks[i] > 0 ? sqrt(row_peaks[i]) : 1;
            columns[i] /= column_peaks[i] > 0 ? sqrt(column_peaks[i]) : 1;
        }
    }
}

bool hs_characteristic_eigenvectors(const HsCharacteristic *delta, HsComplex root, HsComplex *q,
                                    HsComplex *p)
{
    const size_t n = delta->n;
    g_autofree HsComplex *matrix = g_new(HsComplex, (n * n));
    HsComplex *image = g_newa(HsComplex, n);
    double *rows = g_newa(double, n);
    double *columns = g_newa(double, n);

    hs_characteristic_matrix(delta, root, 0, matrix);
    equilibrate(delta, root, rows, columns);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] *= rows[i] * columns[j];
    if (!hs_complex_null_vectors(n, matrix, q, p))
        return false;
    for (size_t i = 0; i < n; i++) {
        q[i] *= columns[i];
        p[i] *= rows[i];
    }

    hs_complex_scale(n, 1 / hs_complex_norm(delta->n_differential, q), q);
    hs_characteristic_matrix(delta, root, 1, matrix);
    hs_complex_apply(n, matrix, q, image);
    hs_complex_scale(n, 1 / hs_complex_dot(n, p, image), p);
    return isfinite(hs_complex_norm(n, q)) && isfinite(hs_complex_norm(n, p));
}

bool hs_characteristic_refine_root(const HsCharacteristic *delta, HsComplex *root)
{
    HsBudget budget = hs_budget_new(INFINITY, NULL);
    g_autoptr(HsFactors) factors = hs_factors_new(delta, NULL, &budget);

    const HsComplex guess = *root;
    double least = INFINITY;

    for (size_t i = 0; factors != NULL && i < factors->count; i++) {
        HsComplex found = guess;
        if (hs_newton(&factors->blocks[i], &found) > 0 && cabs(found - guess) < least) {
            least = cabs(found - guess);
            *root = found;
        }
    }
    return isfinite(least);
}
