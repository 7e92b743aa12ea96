/* What the chart and the unfolding share: regions, curves and points in two parameters. */
#pragma once

#include "plot/panels/common.h"

typedef struct {
    HsSketch *sketch;
    const HsSnapshot *snapshot;
    const HsChart *chart;
    const HsUnfolding *beta;  /* if the sketch is in this unfolding's (β₁, β₂), else NULL */
    const HsShading *shading; /* of the chart for one equilibrium, or NULL for its own cells */
} HsChartSketch;

/* A point of the two parameters, in the sketch's coordinates. */
HsPoint hs_chart_sketch_place(const HsChartSketch *drawing, HsPoint parameters);

/* Adds a polyline of the two parameters to the latest mark. */
void hs_chart_sketch_add_line(const HsChartSketch *drawing, const HsPoint *points, size_t count);

void hs_chart_sketch_add_regions(const HsChartSketch *drawing);

/* The chart's curves, then the homoclinic ones, which may be NULL and are faded by `fade`. */
void hs_chart_sketch_add_curves(const HsChartSketch *drawing, const GPtrArray *homoclinics,
                                double fade);

void hs_chart_sketch_add_points(const HsChartSketch *drawing);

/* The marker at the present values. */
void hs_chart_sketch_add_setting(const HsChartSketch *drawing, bool interactive);

/* `later` holds the homoclinic curves and those of cycles. It may be NULL, and for the table
 * `chart` too. */
void hs_curves_describe(HsProse *prose, const HsModel *model, const HsChart *chart,
                        const GPtrArray *later);
void hs_curves_tabulate(GString *csv, const HsModel *model, const HsChart *chart,
                        const GPtrArray *later);
