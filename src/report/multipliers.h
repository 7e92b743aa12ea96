/* What a cycle's multipliers say, to within their accuracy. */
#pragma once

#include "analysis/cycles/orbit.h"

/* Whether the mode of the multiplier with this index decays (−1), keeps its size (0) or grows (1).
 */
int hs_multiplier_growth(const HsOrbit *orbit, size_t index);

/* How many multipliers have that growth, the trivial one left out. */
size_t hs_multipliers_count(const HsOrbit *orbit, int growth);
