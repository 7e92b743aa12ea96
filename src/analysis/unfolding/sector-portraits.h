/* A portrait for each sector around a cusp, a generalized Hopf, a fold–Hopf or a double Hopf point.
 */
#pragma once

#include "analysis/unfolding/unfolding.h"

/* Adds them in order to an unfolding that has its curves, and shades its chart. One is left out
 * unless the model has the sector's equilibria there, with their roots, and any cycles that it
 * shows, with their multipliers. Returns whether none was left out. */
bool hs_sector_portraits_find(HsUnfolding *unfolding, const HsField *field,
                              GCancellable *cancellable);
