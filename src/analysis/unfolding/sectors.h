/* The sectors between the model's own curves through a point, matched to the normal form's. */
#pragma once

#include "analysis/unfolding/amplitude-system.h"

/* The portraits' places lie on this circle of the view. */
#define HS_SITE_RADIUS 0.72

/* The next segment of a curve, from `first` on, that passes through the chart's point `at`; or
 * HS_NONE. */
size_t hs_segment_through(const HsChart *chart, const HsCurve *curve, HsPoint at, size_t first);

/* The angle at which each border crosses a circle in the view of some size. One that has not been
 * computed moves with its neighbours. False if a curve ends within the circle, strays far from its
 * prediction, or is out of order. */
bool hs_sector_angles(const HsUnfolding *unfolding, double size, double radius,
                      double angles[HS_MOST_BORDERS]);

/* Whether a view of this size looks like the normal form's, and holds no other point of these
 * curves. */
bool hs_sectors_are_faithful(const HsUnfolding *unfolding, double size);

/* Whether each border that can be followed has its curve. */
bool hs_sectors_are_computed(const HsUnfolding *unfolding);

/* The sector in which two parameters' values lie; HS_NONE outside the view. */
size_t hs_sector_at(const HsUnfolding *unfolding, HsPoint at);
