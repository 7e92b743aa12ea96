/* Counts of the roots of a block's factor, by the argument principle.
 * They are HS_NONE if a root lies on the border, or the budget runs out. */
#pragma once

#include "analysis/spectrum/determinant.h"

#define HS_LONGEST_CONTOUR 3e5 /* radians of the fastest e^(−λτ): 50,000 pairs of roots */

/* A bound on |im| for the roots with re ≥ σ. It holds whatever the phases of the delayed terms. */
double hs_root_im_bound(const HsBlock *block, double sigma);

/* A bound above zero on the real parts of all roots. */
double hs_root_re_bound(const HsBlock *block);

/* The roots with re > σ, a conjugate pair as two. `ceiling` is hs_root_im_bound at σ. */
size_t hs_count_right_of(const HsBlock *block, double sigma, double ceiling);

/* The roots in a box above the real axis. One that rests on the axis includes its mirror image. */
size_t hs_count_in_box(const HsBlock *block, HsBox box);
