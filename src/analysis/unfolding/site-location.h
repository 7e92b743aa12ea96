/* Which region or curve around a point of codimension two two parameters' values belong to. */
#pragma once

#include "analysis/unfolding/unfolding.h"

/* The portrait that stands for the flow at `at`. NULL outside the unfolding's chart, beyond a curve
 * that is not the point's own, and where portraits that the answer rests on are missing. */
const HsRegionPortrait *hs_unfolding_portrait_for(const HsUnfolding *unfolding, HsPoint at);

/* That of an HsSite or of a sector; NULL if it has none. */
const HsRegionPortrait *hs_unfolding_portrait_of(const HsUnfolding *unfolding, size_t site);
