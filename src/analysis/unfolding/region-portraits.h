/* The small phase portraits around a Bogdanov–Takens point. */
#pragma once

#include "analysis/unfolding/unfolding.h"

/* No site lies beyond this part of the view in β₂. */
#define HS_SITE_REACH 0.9

/* Adds those of the sites that can be found, in order, to an unfolding that has its curves.
 * `fold` and `hopf` are the chart's curves through the point. */
void hs_region_portraits_find(HsUnfolding *unfolding, const HsField *field, const HsCurve *fold,
                              const HsCurve *hopf, GCancellable *cancellable);

/* Whether every site has its portrait, and the cycle's has its cycle. */
bool hs_region_portraits_are_complete(const GPtrArray *portraits);
