/* Francis's QR iteration with two shifts. GSL's has no entry for a matrix that is in this form
 * already, and makes library calls for each reflection of three rows, at several times their cost.
 */
#include "analysis/numeric/hessenberg.h"

#include "analysis/numeric/linear.h"

#include <float.h>
#include <gsl/gsl_linalg.h>

enum {
    ODD_SHIFT_EVERY = 10, /* sweeps without a new eigenvalue, to break a cycle */
    MOST_SWEEPS = 300,    /* for one eigenvalue or pair */
};

/* The rows and columns from `first` to `last`, on which the iteration still works. */
typedef struct {
    double *matrix;
    size_t n, first, last;
} Block;

static inline double *entry(const Block *block, size_t i, size_t j)
{
    return &block->matrix[i * block->n + j];
}

/* Begins the block below the last subdiagonal entry that rounding cannot tell from zero. */
static void deflate(Block *block)
{
    size_t k = block->last;

    while (k > 0 &&
           fabs(*entry(block, k, k - 1)) >
               DBL_EPSILON * (fabs(*entry(block, k, k)) + fabs(*entry(block, k - 1, k - 1))))
        k--;
    if (k > 0)
        *entry(block, k, k - 1) = 0;
    block->first = k;
}

/* The eigenvalues of the block's last two rows and columns. */
static void solve_corner(const Block *block, HsComplex pair[2])
{
    const size_t k = block->last;
    const double corner = *entry(block, k, k), half = (*entry(block, k - 1, k - 1) - corner) / 2;
    const double above = *entry(block, k - 1, k), below = *entry(block, k, k - 1);
    const double size = fmax(fabs(half) + sqrt(fabs(above)) * sqrt(fabs(below)), DBL_MIN);
    const double discriminant = (half / size) * (half / size) + (above / size) * (below / size);
    const double root = size * sqrt(fabs(discriminant));
    const double far = half + copysign(root, half);

    if (discriminant < 0) {
        pair[0] = corner + half + I * root;
        pair[1] = conj(pair[0]);
    } else {
        pair[0] = corner + far;
        pair[1] = far != 0 ? corner - above / far * below : corner;
    }
}

/* The direction of the first column of (H − s₀)(H − s₁), which has three entries. */
static void start_bulge(const Block *block, const HsComplex shifts[2], double bulge[3])
{
    const size_t k = block->first;
    const double top = *entry(block, k, k);
    const double gaps[2] = {top - creal(shifts[0]), top - creal(shifts[1])};
    const double size = fabs(gaps[1]) + fabs(cimag(shifts[1])) + fabs(*entry(block, k + 1, k));
    const double below = *entry(block, k + 1, k) / size;

    bulge[0] = below * *entry(block, k, k + 1) + gaps[0] * (gaps[1] / size) -
               cimag(shifts[0]) * (cimag(shifts[1]) / size);
    bulge[1] = below * (gaps[0] + *entry(block, k + 1, k + 1) - creal(shifts[1]));
    bulge[2] = below * *entry(block, k + 2, k + 1);
}

/* Two numbers that the processor works on at once. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

static inline Pair load(const double *x, size_t apart)
{
    return (Pair){x[0], x[apart]};
}

static inline void store(double *x, size_t apart, Pair pair)
{
    x[0] = pair[0];
    x[apart] = pair[1];
}

/* Applies I − w vᵀ with v₀ = 1 to two triples that lie `apart`, or to pairs if v₂ = 0. The entries
 * of one lie `within` apart. */
static inline void reflect_two(double *x, size_t within, size_t apart, const double *restrict v,
                               const double *restrict w)
{
    const Pair first = load(x, apart), second = load(&x[within], apart);
    Pair sum = first + v[1] * second;

    if (v[2] != 0) {
        const Pair third = load(&x[2 * within], apart);

        sum += v[2] * third;
        store(&x[2 * within], apart, third - sum * w[2]);
    }
    store(x, apart, first - sum * w[0]);
    store(&x[within], apart, second - sum * w[1]);
}

/* The same to `count` of them, of which each begins `between` after the last. */
static inline void reflect(double *x, size_t within, size_t between, size_t count,
                           const double *restrict v, const double *restrict w)
{
    for (size_t i = 0; i + 1 < count; i += 2)
        reflect_two(&x[i * between], within, between, v, w);
    if (count % 2 != 0)
        reflect_two(&x[(count - 1) * between], within, 0, v, w);
}

/* One step, which chases the bulge down the subdiagonal and out of the block. */
static void sweep(const Block *block, const HsComplex shifts[2])
{
    double bulge[3];

    start_bulge(block, shifts, bulge);
    for (size_t k = block->first; k < block->last; k++) {
        for (size_t i = 0; i < 3 && k > block->first; i++)
            bulge[i] = k + i <= block->last ? *entry(block, k + i, k - 1) : 0;

        const double size = fabs(bulge[0]) + fabs(bulge[1]) + fabs(bulge[2]);
        if (size == 0)
            continue;
        const double u[3] = {bulge[0] / size, bulge[1] / size, bulge[2] / size};
        const double length = copysign(sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]), u[0]);
        const double lead = u[0] + length;
        const double v[3] = {1, u[1] / lead, u[2] / lead};
        const double w[3] = {lead / length, u[1] / length, u[2] / length};

        for (size_t i = 0; i < 3 && k > block->first && k + i <= block->last; i++)
            *entry(block, k + i, k - 1) = i == 0 ? -length * size : 0;
        reflect(entry(block, k, k), block->n, 1, block->last + 1 - k, v, w);
        reflect(entry(block, block->first, k), 1, block->n,
                MIN(k + 3, block->last) + 1 - block->first, v, w);
    }
}

/* Iterates until the block's last one or two rows come apart from the others. */
static bool split_off(Block *block)
{
    for (int sweeps = 1; sweeps <= MOST_SWEEPS; sweeps++) {
        const size_t k = block->last;
        HsComplex shifts[2];

        deflate(block);
        if (k - block->first < 2)
            return true;
        solve_corner(block, shifts);
        if (sweeps % ODD_SHIFT_EVERY == 0) {
            const double size = fabs(*entry(block, k, k - 1)) + fabs(*entry(block, k - 1, k - 2));

            shifts[0] = *entry(block, k, k) + size * cexp(I * sweeps);
            shifts[1] = conj(shifts[0]);
        }
        sweep(block, shifts);
    }
    return false;
}

bool hs_hessenberg_eigenvalues(size_t n, double *matrix, HsComplex *eigenvalues)
{
    g_autofree double *factors = g_new(double, n);
    gsl_matrix_view view = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_view scaling = gsl_vector_view_array(factors, n);

    if (!hs_all_finite(n * n, matrix))
        return false;
    gsl_linalg_balance_matrix(&view.matrix, &scaling.vector);
    for (size_t left = n; left > 0;) {
        Block block = {matrix, n, 0, left - 1};

        if (!split_off(&block))
            return false;
        if (block.first == block.last)
            eigenvalues[block.first] = *entry(&block, block.first, block.first);
        else
            solve_corner(&block, &eigenvalues[block.first]);
        left = block.first;
    }
    return hs_all_finite(2 * n, (const double *)eigenvalues);
}
