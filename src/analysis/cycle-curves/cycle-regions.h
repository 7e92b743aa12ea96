/* The regions of a chart in which the curves of cycles show that the history decides the outcome.
 */
#pragma once

#include "analysis/cycle-curves/cycle-curves.h"

/* A part of a line on which a branch of cycles is stable. */
typedef struct {
    size_t axis;   /* along which the line runs */
    double across; /* its value of the other parameter */
    HsRange along;
} HsStableStretch;

/* Fills the cells of `found` from its curves, and from an array of HsStableStretch in which those
 * of one line stand together. */
void hs_cycle_regions_find(const HsChart *chart, const GPtrArray *homoclinics,
                           const GArray *stretches, HsCycleCurves *found,
                           GCancellable *cancellable);
