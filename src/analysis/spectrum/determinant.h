/* The value of a factor f of det Δ, its logarithmic derivative, and Newton's method on it. */
#pragma once

#include "analysis/spectrum/factors.h"

/* A function of λ with its derivative. */
typedef struct {
    HsComplex value, slope;
} HsDual;

typedef struct {
    HsComplex mantissa; /* f = mantissa · 2^exponent; NaN where f cannot be computed */
    int exponent;
    HsComplex log_slope; /* f′/f */
} HsDeterminant;

/* Gaussian elimination of the first `leading` unknowns, which leaves the Schur complement in the
 * rest of the matrix. Returns the determinant of the leading part. */
HsDeterminant hs_eliminate(size_t size, size_t leading, bool pivoting, HsDual *matrix,
                           HsBudget *budget);

/* e^(−λτₖ) for each delay of the block. */
void hs_block_weights(const HsBlock *block, HsComplex lambda, HsComplex *weights);

/* Puts λI − Σ Aₖ weightₖ in the corner of a matrix of this size, and zeros elsewhere. */
void hs_block_matrix(const HsBlock *block, HsComplex lambda, const HsComplex *weights, size_t size,
                     HsDual *matrix);

HsDeterminant hs_block_determinant(const HsBlock *block, HsComplex lambda);

/* The same with other weights in place of the e^(−λτₖ). */
HsDeterminant hs_block_weighted_determinant(const HsBlock *block, HsComplex lambda,
                                            const HsComplex *weights);

/* a / b */
HsComplex hs_determinant_ratio(HsDeterminant a, HsDeterminant b);

/* f/f′: near a root of multiplicity m, 1/m of the way from it. */
HsComplex hs_newton_step(const HsBlock *block, HsComplex lambda);

/* The distance within which roots near λ count as one multiple root. */
double hs_resolution(const HsBlock *block, HsComplex lambda);

/* Newton's method from `root`, in place. Returns the multiplicity, or 0 if it fails. */
size_t hs_newton(const HsBlock *block, HsComplex *root);
