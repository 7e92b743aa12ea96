/* The frequencies at which a delay's loop gain has modulus 1, and the crossings that they give. */
#pragma once

#include "analysis/spectrum/factors.h"

/* Appends the block's HsCrossingFamily items, repeated by multiplicity. The block and the unit are
 * as for hs_gain_new. False if some may be missing. */
bool hs_find_crossing_families(const HsBlock *block, double unit, GArray *families);
