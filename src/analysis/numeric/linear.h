/* Vectors and small dense matrices, real and complex, on top of GSL.
 * A matrix is a row-major array. */
#pragma once

#include "model/basics.h"

/* Stops GSL from aborting on an error. Call it once, before any analysis. */
void hs_numeric_init(void);

double hs_dot(size_t n, const double *a, const double *b);
double hs_norm(size_t n, const double *a);
double hs_max_norm(size_t n, const double *a);
bool hs_all_finite(size_t n, const double *a);
void hs_copy(size_t n, const double *from, double *to);
void hs_scale(size_t n, double factor, double *a);
/* y += factor · x */
void hs_add_scaled(size_t n, double factor, const double *x, double *y);
/* sum = x + factor · y */
void hs_combine(size_t n, const double *x, double factor, const double *y, double *sum);
/* y = A x */
void hs_apply(size_t n, const double *matrix, const double *x, double *y);

/* |re| + |im|: a cheap measure of size. */
static inline double hs_magnitude(HsComplex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Σ aᵢ bᵢ, with no conjugate. */
HsComplex hs_complex_dot(size_t n, const HsComplex *a, const HsComplex *b);
double hs_complex_norm(size_t n, const HsComplex *a);
void hs_complex_scale(size_t n, HsComplex factor, HsComplex *a);
void hs_complex_add_scaled(size_t n, HsComplex factor, const HsComplex *x, HsComplex *y);
void hs_complex_apply(size_t n, const HsComplex *matrix, const HsComplex *x, HsComplex *y);

/* LU factors in place, with n pivots. False if the matrix is singular or not finite. */
bool hs_lu_factor(size_t n, double *matrix, size_t *pivots);
bool hs_complex_lu_factor(size_t n, HsComplex *matrix, size_t *pivots);

/* Overwrites the right-hand side `x` with the solution. */
void hs_lu_solve(size_t n, const double *factors, const size_t *pivots, double *x);
void hs_complex_lu_solve(size_t n, const HsComplex *factors, const size_t *pivots, HsComplex *x);

/* Factors and solves at once, destroying the matrix. */
bool hs_solve(size_t n, double *matrix, double *x);
bool hs_complex_solve(size_t n, HsComplex *matrix, HsComplex *x);

/* These destroy the matrix. */
double hs_determinant(size_t n, double *matrix);
HsComplex hs_complex_determinant(size_t n, HsComplex *matrix);
bool hs_eigenvalues(size_t n, double *matrix, HsComplex *eigenvalues);

/* Unit vectors with A right ≈ 0 and leftᵀ A ≈ 0, for a matrix that is singular to rounding.
 * The largest entry of each is real and positive. Either may be NULL. */
bool hs_null_vectors(size_t n, const double *matrix, double *right, double *left);
bool hs_complex_null_vectors(size_t n, const HsComplex *matrix, HsComplex *right, HsComplex *left);
