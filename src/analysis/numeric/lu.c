/* What rests on LU factors: linear systems, determinants and null vectors. */
#include "analysis/numeric/linear.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

/* Up to this size GSL spends longer on allocation and views than on arithmetic, and plain loops
 * take its place. Most models are this small. */
enum {
    TINY = 8,
    SMALL = 16, /* up to this size, scratch arrays live on the stack */
};

#define SWAP(a, b)                                                                                 \
    do {                                                                                           \
        const __typeof__(a) kept = (a);                                                            \
        (a) = (b);                                                                                 \
        (b) = kept;                                                                                \
    } while (false)

static gsl_permutation permutation_view(size_t n, const size_t *pivots)
{
    return (gsl_permutation){.size = n, .data = (size_t *)pivots};
}

/* The sign of a permutation. */
static double parity(size_t n, const size_t *pivots)
{
    const gsl_permutation permutation = permutation_view(n, pivots);
    return gsl_permutation_inversions(&permutation) % 2 == 0 ? 1 : -1;
}

#define SCALAR double
#define PARTS 1
#define SIZE fabs
#define NAME(name) hs_##name
#define GSL(module, name) gsl_##module##_##name
#include "analysis/numeric/lu-template.h"

#define SCALAR HsComplex
#define PARTS 2
#define SIZE hs_magnitude
#define NAME(name) hs_complex_##name
#define GSL(module, name) gsl_##module##_complex_##name
#include "analysis/numeric/lu-template.h"

static void normalise_phase(size_t n, HsComplex *x)
{
    size_t largest = 0;
    for (size_t i = 1; i < n; i++)
        if (cabs(x[i]) > cabs(x[largest]))
            largest = i;
    hs_complex_scale(n, 1 / x[largest], x);
    hs_complex_scale(n, 1 / hs_complex_norm(n, x), x);
}

/* Inverse iteration on A, or on its transpose, with a perturbation at the level of rounding so
 * that an exactly singular matrix can be factored. A vector in the range of A, which a defective
 * matrix makes of its own null vector, is a poor start for a further round; so the start is
 * generic, and one round suffices. */
static bool null_vector(size_t n, const HsComplex *matrix, bool transposed, HsComplex *x)
{
    HsComplex stack[SMALL * SMALL];
    g_autofree HsComplex *heap = n > SMALL ? g_new(HsComplex, n * n) : NULL;
    HsComplex *work = heap != NULL ? heap : stack;
    const double size = hs_max_norm(2 * n * n, (const double *)matrix);

    for (int attempt = 0; attempt < 3; attempt++) {
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                const HsComplex entry = transposed ? matrix[j * n + i] : matrix[i * n + j];
                work[i * n + j] = size > 0 ? entry / size : 0;
                if (attempt > 0)
                    work[i * n + j] += attempt * DBL_EPSILON * sin((double)((i + 1) * (j + 2)));
            }
            x[i] = 1 + 0.9 * sin(2.4 * (double)(i + 1));
        }
        if (hs_complex_solve(n, work, x)) {
            normalise_phase(n, x);
            return true;
        }
    }
    return false;
}

bool hs_complex_null_vectors(size_t n, const HsComplex *matrix, HsComplex *right, HsComplex *left)
{
    return (right == NULL || null_vector(n, matrix, false, right)) &&
           (left == NULL || null_vector(n, matrix, true, left));
}

bool hs_null_vectors(size_t n, const double *matrix, double *right, double *left)
{
    g_autofree HsComplex *widened = g_new0(HsComplex, n * n + n);
    HsComplex *vector = &widened[n * n];
    double *const results[] = {right, left};

    for (size_t i = 0; i < n * n; i++)
        widened[i] = matrix[i];
    for (size_t side = 0; side < 2; side++) {
        if (results[side] == NULL)
            continue;
        if (!null_vector(n, widened, side == 1, vector))
            return false;
        for (size_t i = 0; i < n; i++)
            results[side][i] = creal(vector[i]);
    }
    return true;
}
