/* The curves on which cycles fold, double their period or give birth to a torus. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/numeric/budget.h"

typedef struct {
    HsField *field;    /* a copy of that for which they were found */
    GPtrArray *curves; /* of HsCurve */
    /* Of HsCell: where these curves bound a stable cycle that has a stable equilibrium or, past a
     * fold, an unstable cycle beside it. Each has the value of the chart's cell there. */
    GArray *cells;
    bool cut_short; /* for want of budget */
} HsCycleCurves;

/* Called after each new curve. Keep a copy, not `so_far` itself. */
typedef void (*HsCycleCurvesProgress)(const HsCycleCurves *so_far, void *data);

/* Those that leave the chart's points of codimension two, and those that the branches of cycles
 * along a few lines meet. `homoclinics` are the chart's, and may be NULL like `progress`. */
HsCycleCurves *hs_cycle_curves_find(const HsChart *chart, const GPtrArray *homoclinics,
                                    const HsField *field, HsCycleCurvesProgress progress,
                                    void *data, GCancellable *cancellable);

HsCycleCurves *hs_cycle_curves_copy(const HsCycleCurves *found);
void hs_cycle_curves_free(HsCycleCurves *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCycleCurves, hs_cycle_curves_free)

/* A sentence if something may be missing, or NULL. */
const char *hs_cycle_curves_caveat(const HsCycleCurves *found);

/* The HsCurve that leave one point, as far as the edge of the chart: the fold of cycles of a
 * generalized Hopf point, the torus curve of a fold–Hopf point if it has one, and the two of a
 * double Hopf point, that of the faster cycle first. Each runs away from the point. A fold goes on
 * past a cusp as a further curve. */
GPtrArray *hs_cycle_curves_from_point(const HsChart *chart, const HsField *field,
                                      const HsSpecialPoint *point, GCancellable *cancellable);

/* The cycle, with its multipliers, where a curve of cycles passes `at`; or NULL. It moves `at` onto
 * the true curve. The orbit's profile has both parameters. */
HsOrbit *hs_cycle_curve_orbit(const HsChart *chart, const HsField *field, const HsCurve *curve,
                              HsPoint *at, GCancellable *cancellable);

/* The same for whichever curve passes through `at` itself, to a millionth of the chart. */
HsOrbit *hs_cycle_curves_orbit_at(const HsCycleCurves *found, const HsChart *chart, HsPoint at,
                                  GCancellable *cancellable);

/* The HsOrbit at `at` that continue the cycle of the nearest part of a curve: the two that meet in
 * a fold, or the one that crosses another kind of curve. There are none beyond a fold. */
GPtrArray *hs_cycle_curve_orbits_beside(const HsChart *chart, const HsField *field,
                                        const HsCurve *curve, HsPoint at,
                                        GCancellable *cancellable);

/* The same, paid for from a budget of complex products. */
GPtrArray *hs_cycle_curve_orbits_within(const HsChart *chart, const HsField *field,
                                        const HsCurve *curve, HsPoint at, HsBudget *budget);
