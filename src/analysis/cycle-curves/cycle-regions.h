/* The regions of a chart in which the curves of cycles show that the history decides the outcome.
 */
#pragma once

#include "analysis/cycle-curves/cycle-curves.h"

/* Fills the cells of `found` from its curves. */
void hs_cycle_regions_find(const HsChart *chart, const GPtrArray *homoclinics, HsCycleCurves *found,
                           GCancellable *cancellable);
