/* Homoclinic curves of the delay equation itself, and the orbits on and beside them. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/cycles/orbit.h"

/* The chart's homoclinic curves, as an array of HsCurve: those that leave a Bogdanov–Takens point,
 * and those at which branches of cycles end. A loop through several saddles counts too. */
GPtrArray *hs_chart_find_homoclinics(const HsChart *chart, const HsField *field,
                                     GCancellable *cancellable);

/* A sentence if one of these homoclinic curves was lost, or NULL. */
const char *hs_homoclinics_caveat(const GPtrArray *curves);

/* The HsCurve parts, within the chart's box, of the homoclinic curve that leaves a Bogdanov–Takens
 * point. They run away from the point, and their `states` are the saddles. */
GPtrArray *hs_homoclinic_curves(const HsChart *chart, const HsField *field,
                                const HsSpecialPoint *takens, GCancellable *cancellable);

/* The loop where that curve passes `at`, as a cycle of very long period with no multipliers, or
 * NULL. It moves `at` onto the curve. */
HsOrbit *hs_homoclinic_loop(const HsChart *chart, const HsField *field,
                            const HsSpecialPoint *takens, HsPoint *at, GCancellable *cancellable);

/* The cycle at `at` that is born on the nearest of the chart's Hopf curves, or NULL. */
HsOrbit *hs_homoclinic_cycle(const HsChart *chart, const HsField *field, HsPoint at,
                             GCancellable *cancellable);
