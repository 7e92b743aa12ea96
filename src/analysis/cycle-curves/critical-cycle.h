/* A cycle with a multiplier on the unit circle: the collocation system with both of a chart's
 * parameters free, and the condition that makes it a fold, a period doubling or a torus point. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/cycles/arclength-step.h"

/* The last step of Newton's method: as a rule, and at the least. The error that it leaves is some
 * tens of times less. */
#define HS_CRITICAL_ACCURACY 2e-5
#define HS_FINEST_ACCURACY 2e-7

typedef struct {
    HsCurveKind kind;
    HsCorrector *corrector;
    HsCondition condition;
    double loosest; /* of the corrector's tolerances */
    double cosine;  /* of the angle at which the critical multiplier is expected */
    HsOrbit *orbit; /* with the multipliers of the last solution */
} HsCriticalSolver;

/* What the multipliers of a solution tell. */
typedef struct {
    double cosine; /* beyond ±1 where a torus curve has gone on as one of neutral saddles */
    double excess; /* log |μ| of the greatest that is neither critical nor trivial */
} HsCriticalMultipliers;

/* `angle` matters only for a torus. */
HsCriticalSolver *hs_critical_solver_new(const HsChart *chart, const HsField *field,
                                         HsCurveKind kind, double angle, GCancellable *cancellable);
void hs_critical_solver_free(HsCriticalSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCriticalSolver, hs_critical_solver_free)

/* The solution that differs from `guess` at right angles to `normal`, if its multipliers confirm
 * it; or NULL. The first needs to know nothing of the curve, and the second starts from what the
 * solver has learnt of it nearby. */
HsProfile *hs_critical_solver_start(HsCriticalSolver *solver, const HsProfile *guess,
                                    const HsProfile *normal);
HsProfile *hs_critical_solver_correct(HsCriticalSolver *solver, const HsProfile *guess,
                                      const HsProfile *normal);

/* After a failure, which a sensitive cycle's mesh may have caused. False if it is at its finest. */
bool hs_critical_solver_tighten(HsCriticalSolver *solver);

/* Those of the last solution. */
HsCriticalMultipliers hs_critical_solver_multipliers(const HsCriticalSolver *solver);

/* The curve's unit tangent at a solution, on the side of `normal`; or NULL. */
HsProfile *hs_critical_solver_tangent(HsCriticalSolver *solver, const HsProfile *solution,
                                      const HsProfile *normal);

/* Turns the condition's `across` into the surface where the corrector is linearised, and to right
 * angles with `normal`. */
bool hs_critical_solver_turn(HsCriticalSolver *solver, const HsProfile *point,
                             const HsProfile *normal);

/* Any cycle, critical or not, that differs from `guess` at right angles to `normal` and `across`.
 */
HsProfile *hs_critical_solver_project(HsCriticalSolver *solver, const HsProfile *guess,
                                      const HsProfile *normal);

static inline HsPoint hs_profile_parameters(const HsProfile *profile)
{
    return (HsPoint){profile->scalars[HS_FIRST_PARAMETER], profile->scalars[HS_SECOND_PARAMETER]};
}

/* The unit vector along one of the scalars, or against it for a negative `sign`. */
HsProfile *hs_critical_solver_axis(const HsCriticalSolver *solver, const HsProfile *like,
                                   HsScalar scalar, double sign);
