/* A chart in the making: the curves that have been followed so far. */
#pragma once

#include "analysis/chart/curve-continuation.h"

typedef struct {
    HsParameterPlane *plane;
    GPtrArray *traces;             /* of HsTrace */
    HsBudget curves, minor_curves; /* counts of all traces, and of the minor ones */
    GPtrArray *points;             /* of HsSpecialPoint */
    bool folds_only;               /* whether to follow only folds and branch points */
} HsChartBuilder;

HsChartBuilder *hs_chart_builder_new(const HsField *field, HsAxis x, HsAxis y,
                                     GCancellable *cancellable);
void hs_chart_builder_free(HsChartBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsChartBuilder, hs_chart_builder_free)

/* Follows every new curve that meets a grid of lines. The outermost run just inside the edges.
 * Fewer lines cross a pure delay, along which sweeps are quick and miss nothing. A fine grid is
 * thinned to 5 lines each way if it would take more than half of the budget. */
void hs_chart_builder_survey(HsChartBuilder *builder, size_t lines_each_way);

/* Follows the fold and the Hopf curve through a generic Bogdanov–Takens point. */
void hs_chart_builder_unfold(HsChartBuilder *builder, const HsSpecialPoint *point);

/* Adds the double Hopf points and the regions. The builder is left empty. */
HsChart *hs_chart_builder_finish(HsChartBuilder *builder);
