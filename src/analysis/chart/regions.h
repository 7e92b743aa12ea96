/* The regions between a chart's curves, and the count of unstable roots in each. */
#pragma once

#include "analysis/chart/curve-continuation.h"
#include "analysis/chart/tiling.h"

/* The unit square, cut by an array of HsCurve; NULL as for hs_tiling_new(). Hopf curves of
 * equilibria that lack a population count only `with_boundary`. */
HsTiling *hs_regions_tile(const HsParameterPlane *plane, const GPtrArray *curves,
                          bool with_boundary);

HsCell hs_cell_of_tile(const HsParameterPlane *plane, const HsTile *tile, int value);

/* The HsCell array for an array of HsTrace. Where two points of one cell differ, some curve is
 * missing: the cell is then of unknown value, and both points are added to `disputed`. */
GArray *hs_regions_find(HsParameterPlane *plane, const GPtrArray *traces, GArray *disputed);
