/* The saddle and the antisaddle that are born at a generic Bogdanov–Takens point. */
#pragma once

#include "analysis/chart/parameter-plane.h"
#include "analysis/unfolding/beta-map.h"

typedef struct {
    double *saddle, *antisaddle;
    bool attracting; /* whether the antisaddle's two critical roots are stable */
    size_t others;   /* how many other roots are unstable, at both equilibria */
} HsTakensPair;

void hs_takens_pair_clear(HsTakensPair *pair);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsTakensPair, hs_takens_pair_clear)

/* Continues both from beside the point to `beta`, and leaves the plane there. False if one of them
 * ends on the way, or has other unstable roots there than the normal form accounts for. */
bool hs_takens_pair_find(HsParameterPlane *plane, const HsSpecialPoint *point, const HsBetaMap *map,
                         const double *scales, HsPoint beta, HsTakensPair *pair);
