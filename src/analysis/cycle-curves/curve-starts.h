/* The first cycle of a curve: by a point of codimension two, on a branch along a line, or where
 * another curve ends. */
#pragma once

#include "analysis/cycle-curves/critical-cycle.h"
#include "analysis/cycles/cycles.h"

typedef struct {
    HsCurveKind kind;
    double angle;       /* of the critical multiplier */
    bool positive;      /* whether every population is present */
    HsProfile *guess;   /* at a point of codimension two, the cycle of no amplitude */
    HsProfile *heading; /* not at right angles to the curve; at such a point, the cycle's mode */
    const HsSpecialPoint *point; /* or NULL */
    bool by_resonance;           /* it is only a guess that a new curve passes there */
} HsCurveStart;

/* An empty array of HsCurveStart that owns their profiles. */
GArray *hs_curve_starts_new(void);

void hs_curve_starts_add_point(GArray *starts, const HsChart *chart, const HsField *field,
                               const HsSpecialPoint *point, GCancellable *cancellable);

/* The bifurcations within the chart of cycles along one of its axes. The field is on that line. */
void hs_curve_starts_add_line(GArray *starts, const HsChart *chart, const HsField *field,
                              const HsCycles *cycles);

/* The fold or the doubling that passes through the resonance at which a torus curve ends.
 * `across` points across the latter. */
void hs_curve_starts_add_resonance(GArray *starts, const HsCurveCycle *end, const HsProfile *across,
                                   bool positive);

/* The first cycle, or NULL. */
HsProfile *hs_curve_start_solve(const HsCurveStart *start, const HsChart *chart,
                                HsCriticalSolver *solver);
