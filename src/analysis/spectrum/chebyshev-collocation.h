/* Chebyshev collocation of the generator of a block's solution semigroup. */
#pragma once

#include "analysis/spectrum/factors.h"

/* Appends the eigenvalues with im ≥ 0, as HsComplex. With no delay they are the roots; otherwise
 * those near zero are close to roots. */
bool hs_generator_eigenvalues(const HsBlock *block, GArray *eigenvalues);
