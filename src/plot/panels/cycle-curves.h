/* The curves of cycles in a chart or an unfolding, and the regions that they bound. */
#pragma once

#include "plot/panels/curves.h"

/* Those of an HsCycleCurves. They lie over the chart's own regions. */
void hs_chart_sketch_add_cycle_regions(const HsChartSketch *drawing, const GArray *cells);

/* An array of HsCurve, with their ends. A pick on one has its index. */
void hs_chart_sketch_add_cycle_curves(const HsChartSketch *drawing, const GPtrArray *curves);
