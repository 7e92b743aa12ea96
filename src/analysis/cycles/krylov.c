#include "analysis/cycles/krylov.h"

#include "analysis/numeric/linear.h"

enum {
    MOST_GMRES_STEPS = 400,
    SUMS = 8,
};

/* A vector that shrinks to this part of itself has lost its orthogonality to rounding. */
#define CANCELLED 1e-3

static double *basis_vector(const HsArnoldi *arnoldi, size_t index)
{
    return g_ptr_array_index(arnoldi->basis, index);
}

static double *column(const HsArnoldi *arnoldi, size_t index)
{
    return g_ptr_array_index(arnoldi->columns, index);
}

/* Takes `component` times one unit vector out of w, and gives the component of what is left along
 * the next. Most of the time is spent here, so that is one pass over w, with several sums that the
 * processor can add at once. */
static double project_out(size_t size, double component, const double *restrict unit,
                          const double *restrict next, double *restrict w)
{
    const size_t whole = size / SUMS * SUMS;
    double sums[SUMS] = {0}, total = 0;

    for (size_t i = 0; i < whole; i += SUMS) {
#pragma GCC unroll 8
        for (size_t l = 0; l < SUMS; l++) {
            w[i + l] -= component * unit[i + l];
            sums[l] += next[i + l] * w[i + l];
        }
    }
    for (size_t i = whole; i < size; i++) {
        w[i] -= component * unit[i];
        total += next[i] * w[i];
    }
    for (size_t l = 0; l < SUMS; l++)
        total += sums[l];
    return total;
}

/* Takes the basis out of w, by modified Gram–Schmidt, twice if much cancels. It adds the
 * components to `along` unless that is NULL, and gives the length that is left. */
static double orthogonalise(const HsArnoldi *arnoldi, double *w, double *along)
{
    const size_t size = arnoldi->map.size, count = arnoldi->basis->len;
    double length = hs_norm(size, w);

    for (int pass = 0; pass < 2 && count > 0; pass++) {
        const double before = length;
        double component = hs_dot(size, basis_vector(arnoldi, 0), w);

        for (size_t i = 0; i < count; i++) {
            const double *unit = basis_vector(arnoldi, i);

            if (along != NULL)
                along[i] += component;
            if (i + 1 < count)
                component = project_out(size, component, unit, basis_vector(arnoldi, i + 1), w);
            else
                hs_add_scaled(size, -component, unit, w);
        }
        length = hs_norm(size, w);
        if (length > CANCELLED * before)
            return length;
        if (pass > 0)
            return 0;
    }
    return length;
}

static void append_vector(HsArnoldi *arnoldi, double *w, double length)
{
    const size_t size = arnoldi->map.size;

    if (length == 0) {
        for (size_t i = 0; i < size; i++)
            w[i] = hs_generic_number(i + size * arnoldi->basis->len);
        length = orthogonalise(arnoldi, w, NULL);
    }
    if (length > 0)
        hs_scale(size, 1 / length, w);
    g_ptr_array_add(arnoldi->basis, w);
}

HsArnoldi *hs_arnoldi_new(const HsLinearMap *map, const double *start)
{
    HsArnoldi *arnoldi = g_new0(HsArnoldi, 1);
    double *first = g_new0(double, map->size);

    arnoldi->map = *map;
    arnoldi->basis = g_ptr_array_new_with_free_func(g_free);
    arnoldi->columns = g_ptr_array_new_with_free_func(g_free);
    if (start != NULL)
        hs_copy(map->size, start, first);
    append_vector(arnoldi, first, hs_norm(map->size, first));
    return arnoldi;
}

void hs_arnoldi_free(HsArnoldi *arnoldi)
{
    g_ptr_array_unref(arnoldi->basis);
    g_ptr_array_unref(arnoldi->columns);
    g_free(arnoldi);
}

bool hs_arnoldi_step(HsArnoldi *arnoldi)
{
    const HsLinearMap *map = &arnoldi->map;
    const size_t k = arnoldi->steps++;
    double *w = g_new(double, map->size);
    double *h = g_new0(double, k + 2);

    map->apply(basis_vector(arnoldi, k), w, map->data);
    h[k + 1] = orthogonalise(arnoldi, w, h);
    append_vector(arnoldi, w, h[k + 1]);
    g_ptr_array_add(arnoldi->columns, h);
    return isfinite(hs_norm(k + 2, h)) &&
           hs_budget_spend(map->budget, map->cost + 2.0 * (double)((k + 2) * map->size));
}

void hs_arnoldi_matrix(const HsArnoldi *arnoldi, double *matrix)
{
    const size_t k = arnoldi->steps;

    for (size_t i = 0; i < k; i++)
        for (size_t j = 0; j < k; j++)
            matrix[i * k + j] = i <= j + 1 ? column(arnoldi, j)[i] : 0;
}

void hs_arnoldi_expand(const HsArnoldi *arnoldi, const double *y, double *x)
{
    memset(x, 0, arnoldi->map.size * sizeof *x);
    for (size_t k = 0; k < arnoldi->steps; k++)
        hs_add_scaled(arnoldi->map.size, y[k], basis_vector(arnoldi, k), x);
}

typedef struct {
    double cosine, sine;
} Rotation;

static void rotate(Rotation rotation, double *pair)
{
    const double first = pair[0];

    pair[0] = rotation.cosine * first + rotation.sine * pair[1];
    pair[1] = rotation.cosine * pair[1] - rotation.sine * first;
}

/* Saad and Schultz's method: rotations turn H into a triangle as it grows, and show the residual.
 */
bool hs_gmres(const HsLinearMap *map, double tolerance, double *x)
{
    const double length = hs_norm(map->size, x);
    if (length == 0 || !isfinite(length))
        return length == 0;

    g_autoptr(HsArnoldi) arnoldi = hs_arnoldi_new(map, x);
    Rotation rotations[MOST_GMRES_STEPS];
    double y[MOST_GMRES_STEPS + 1] = {length};
    size_t k = 0;

    for (; fabs(y[k]) > tolerance * length && k < MIN(map->size, MOST_GMRES_STEPS); k++) {
        if (!hs_arnoldi_step(arnoldi))
            return false;

        double *h = column(arnoldi, k);
        for (size_t i = 0; i < k; i++)
            rotate(rotations[i], &h[i]);
        const double diagonal = hypot(h[k], h[k + 1]);
        rotations[k] = (Rotation){h[k] / diagonal, h[k + 1] / diagonal};
        rotate(rotations[k], &h[k]);
        rotate(rotations[k], &y[k]);
    }
    if (!(fabs(y[k]) <= sqrt(tolerance) * length))
        return false;

    while (k-- > 0) {
        y[k] /= column(arnoldi, k)[k];
        hs_add_scaled(k, -y[k], column(arnoldi, k), y);
    }
    hs_arnoldi_expand(arnoldi, y, x);
    return hs_all_finite(map->size, x);
}
