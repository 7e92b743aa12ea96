/* det Δ as a product of factors det(λI − Σ Aₖ e^(−λτₖ)), one for each block of variables that all
 * act on one another. The algebraic variables are eliminated, and each block is balanced.
 * A variable that a conserved total determines has no factor. */
#pragma once

#include "analysis/numeric/budget.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/characteristic.h"

#define HS_LARGEST_ENTRY 1e150 /* its square does not yet overflow */
#define HS_PAIR_BLUR 1e-7      /* relative: how far rounding may split a double root, a few √ε */

/* glibc offers this C11 macro to GCC alone. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

typedef struct {
    double lag;
    double growth; /* dτₖ/dp, for a parameter of interest */
} HsDelay;

/* An entry of some Aₖ that is not zero. */
typedef struct {
    size_t row, column, delay;
    double value;
} HsTerm;

typedef struct {
    size_t n, n_terms, n_delays;
    size_t first; /* of its variables in the model */
    HsTerm *terms;
    HsDelay *delays; /* the first is the present */
    double longest;  /* lag; 0 makes the factor a polynomial */
    double rate;     /* the norm of Σ|Aₖ|, which bounds every root with re ≥ 0 */
    HsBudget *budget;
} HsBlock;

/* The slower of the block's rate and 1/τ: a natural unit for its roots. */
static inline double hs_block_scale(const HsBlock *block)
{
    return block->rate / (1 + block->rate * block->longest);
}

typedef struct {
    size_t count;
    HsBlock *blocks;
    size_t *block_of; /* each differential variable */
    double rate;      /* the greatest of the blocks' */
    double margin;    /* a root whose real part is no larger counts as on the axis */
} HsFactors;

/* `growths`, one for each lag, may be NULL. Gives NULL if Δ is not finite, if the constraints are
 * singular, or if they read the past of an algebraic variable, as a neutral equation does. */
HsFactors *hs_factors_new(const HsCharacteristic *delta, const double *growths, HsBudget *budget);
void hs_factors_free(HsFactors *factors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFactors, hs_factors_free)
