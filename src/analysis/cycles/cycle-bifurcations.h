/* The bifurcations within one step along a branch of cycles. */
#pragma once

#include "analysis/cycles/corrector.h"
#include "analysis/cycles/cycles.h"

typedef struct {
    const HsOrbit *orbit;
    const HsProfile *tangent;
} HsCycleStepEnd;

typedef struct {
    HsCycleStepEnd from, to;
    int direction; /* in which the parameter last moved clearly: ±1, or 0 if it never has */
} HsCycleStep;

typedef struct {
    HsCycleEventKind kind;
    HsOrbit *orbit;  /* NULL if it could not be located and confirmed */
    double fraction; /* of the step */
    int gain;        /* in unstable multipliers */
} HsCycleStepEvent;

/* The direction in which the parameter moves there, or 0 where the branch is vertical as far as can
 * be told, as it is in a canard or by a loop. */
int hs_cycle_step_direction(const HsCorrector *corrector, HsCycleStepEnd end);

/* The same at the end of a step. Without multipliers to vouch for the tangent, the parameter must
 * also have moved by more than its error. */
int hs_cycle_step_direction_after(const HsCorrector *corrector, const HsCycleStep *step);

/* The count of unstable multipliers after the step. Where the multipliers do not decide it, it is
 * inferred from that before. */
size_t hs_cycle_step_count_after(const HsCorrector *corrector, const HsCycleStep *step);

/* Whether all that changes in the step is one crossing, or a fold and a doubling at most. */
bool hs_cycle_step_is_simple(const HsCorrector *corrector, const HsCycleStep *step);

/* The HsCycleStepEvent of the step, in order. */
GArray *hs_cycle_step_find_bifurcations(HsCorrector *corrector, const HsCycleStep *step);
