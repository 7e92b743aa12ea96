/* A chart as it concerns one equilibrium: the count of its unstable roots wherever it can be
 * continued to, and which of the curves and points are its own. Immutable and shared. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/chart/tiling.h"

typedef struct {
    GArray *cells;         /* of HsCell */
    bool differs;          /* whether they say anything else than the chart's own */
    GPtrArray *own_curves; /* for each of the chart's curves, a bool for each segment */
    bool *own_points;

    HsTiling *tiling;
    double **states; /* the equilibrium at the centre of each tile, or NULL */
} HsShading;

/* `state` is an equilibrium at the field's values. The answer is `previous`, which may be NULL,
 * if that is a shading of this chart for the same equilibrium. NULL where the chart's own cells
 * serve, since no other positive equilibrium exists, or where this one cannot be continued. */
HsShading *hs_shading_find(const HsChart *chart, const HsField *field, const double *state,
                           const double *scales, HsShading *previous, GCancellable *cancellable);
void hs_shading_unref(HsShading *shading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsShading, hs_shading_unref)
