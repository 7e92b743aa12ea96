/* The rightmost roots of det Δ, with a count that confirms that none among them is missing. */
#pragma once

#include "analysis/spectrum/factors.h"

#define HS_SAME_ROOT 1e-11 /* relative: the error of a root after Newton's method */

typedef struct {
    size_t wanted; /* this many at least, if they exist, and all on the axis or right of it */
    size_t stable; /* and this many to the left of the axis */
    double depth;  /* but none is needed left of −depth/τ; may be infinite */
    size_t most;   /* with more unstable ones than this, give up */
    size_t n_guesses;
    const HsComplex *guesses;
} HsRootQuery;

/* Fills `roots` with HsComplex: those with im ≥ 0, rightmost first, repeated by multiplicity. One
 * within the margin of the axis is put on it. False if some may be missing. */
bool hs_roots_find(const HsFactors *factors, const HsRootQuery *query, GArray *roots);

/* The same for one block. */
bool hs_block_roots(const HsBlock *block, double margin, const HsRootQuery *query, GArray *roots);

/* Whether two roots are copies of a multiple one. */
static inline bool hs_is_same_root(HsComplex a, HsComplex b)
{
    return hs_magnitude(a - b) <= HS_SAME_ROOT * hs_magnitude(a);
}

/* How many of them have re > 0, a conjugate pair as two. */
size_t hs_roots_count_unstable(const GArray *roots);

/* Whether one of them lies on the axis. */
bool hs_roots_touch_axis(const GArray *roots);

/* The number with re > 0, without finding them; HS_NONE if it cannot be told. */
size_t hs_factors_count_unstable(const HsFactors *factors);
