/* Continuation of one branch of equilibria through a sweep's range, with the roots near the axis.
 */
#pragma once

#include "analysis/branches/sweep-builder.h"

/* Follows the branch through a place both ways, and enters it in the builder. It removes from
 * `seeds`, which holds places and may be NULL, those that it passes. False if it cannot start. */
bool hs_follow_equilibria(HsSweepBuilder *builder, const double *place, GPtrArray *seeds);
