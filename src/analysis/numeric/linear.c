#include "analysis/numeric/linear.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>

/* Long vectors go by groups of so many entries, which the processor can work on at once. */
enum {
    GROUP = 8
};

void hs_numeric_init(void)
{
    gsl_set_error_handler_off();
}

double hs_dot(size_t n, const double *a, const double *b)
{
    const size_t whole = n / GROUP * GROUP;
    double sum = 0;

    if (whole > 0) {
        double sums[GROUP] = {0};

        for (size_t i = 0; i < whole; i += GROUP)
#pragma GCC unroll 8
            for (size_t l = 0; l < GROUP; l++)
                sums[l] += a[i + l] * b[i + l];
        for (size_t l = 0; l < GROUP; l++)
            sum += sums[l];
    }
    for (size_t i = whole; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

double hs_norm(size_t n, const double *a)
{
    return sqrt(hs_dot(n, a, a));
}

double hs_max_norm(size_t n, const double *a)
{
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        if (isnan(a[i]))
            return NAN;
        largest = MAX(largest, fabs(a[i]));
    }
    return largest;
}

bool hs_all_finite(size_t n, const double *a)
{
    return isfinite(hs_max_norm(n, a));
}

void hs_copy(size_t n, const double *from, double *to)
{
    if (n > GROUP)
        memmove(to, from, n * sizeof *to);
    else
        for (size_t i = 0; i < n; i++)
            to[i] = from[i];
}

void hs_scale(size_t n, double factor, double *a)
{
    const size_t whole = n / GROUP * GROUP;

    for (size_t i = 0; i < whole; i += GROUP)
#pragma GCC unroll 8
        for (size_t l = 0; l < GROUP; l++)
            a[i + l] *= factor;
    for (size_t i = whole; i < n; i++)
        a[i] *= factor;
}

void hs_add_scaled(size_t n, double factor, const double *x, double *y)
{
    const size_t whole = n / GROUP * GROUP;

    for (size_t i = 0; i < whole; i += GROUP) {
        double terms[GROUP]; /* read first, since x may be y */

#pragma GCC unroll 8
        for (size_t l = 0; l < GROUP; l++)
            terms[l] = factor * x[i + l];
#pragma GCC unroll 8
        for (size_t l = 0; l < GROUP; l++)
            y[i + l] += terms[l];
    }
    for (size_t i = whole; i < n; i++)
        y[i] += factor * x[i];
}

void hs_combine(size_t n, const double *x, double factor, const double *y, double *sum)
{
    for (size_t i = 0; i < n; i++)
        sum[i] = x[i] + factor * y[i];
}

void hs_apply(size_t n, const double *matrix, const double *x, double *y)
{
    for (size_t i = 0; i < n; i++)
        y[i] = hs_dot(n, &matrix[i * n], x);
}

HsComplex hs_complex_dot(size_t n, const HsComplex *a, const HsComplex *b)
{
    HsComplex sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

double hs_complex_norm(size_t n, const HsComplex *a)
{
    return hs_norm(2 * n, (const double *)a);
}

void hs_complex_scale(size_t n, HsComplex factor, HsComplex *a)
{
    for (size_t i = 0; i < n; i++)
        a[i] *= factor;
}

void hs_complex_add_scaled(size_t n, HsComplex factor, const HsComplex *x, HsComplex *y)
{
    for (size_t i = 0; i < n; i++)
        y[i] += factor * x[i];
}

void hs_complex_apply(size_t n, const HsComplex *matrix, const HsComplex *x, HsComplex *y)
{
    for (size_t i = 0; i < n; i++)
        y[i] = hs_complex_dot(n, &matrix[i * n], x);
}

bool hs_eigenvalues(size_t n, double *matrix, HsComplex *eigenvalues)
{
    if (!hs_all_finite(n * n, matrix))
        return false;

    gsl_matrix_view view = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)eigenvalues, n);
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    if (workspace == NULL)
        return false;

    gsl_eigen_nonsymm_params(/* Schur form */ 0, /* balance */ 1, workspace);
    const int status = gsl_eigen_nonsymm(&view.matrix, &values.vector, workspace);
    gsl_eigen_nonsymm_free(workspace);
    return status == GSL_SUCCESS;
}
