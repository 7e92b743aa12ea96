/* The bifurcations within one step along a branch of cycles. */
#pragma once

#include "analysis/cycles/corrector.h"
#include "analysis/cycles/cycles.h"

typedef struct {
    const HsOrbit *orbit;
    const HsProfile *tangent;
} HsStepEnd;

typedef struct {
    HsStepEnd from, to;
    int direction; /* in which the parameter last moved clearly: ±1, or 0 if it never has */
} HsStep;

typedef struct {
    HsCycleEventKind kind;
    HsOrbit *orbit;  /* NULL if it could not be located and confirmed */
    double fraction; /* of the step */
    int gain;        /* in unstable multipliers */
} HsStepEvent;

/* The direction in which the parameter moves there, or 0 where the branch is vertical as far as can
 * be told, as it is in a canard or by a loop. */
int hs_events_direction(const HsCorrector *corrector, HsStepEnd end);

/* The same at the end of a step. Without multipliers to vouch for the tangent, the parameter must
 * also have moved by more than its error. */
int hs_events_direction_after(const HsCorrector *corrector, const HsStep *step);

/* The count of unstable multipliers after the step. Where the multipliers do not decide it, it is
 * inferred from that before. */
size_t hs_events_count_after(const HsCorrector *corrector, const HsStep *step);

/* Whether all that changes in the step is one crossing, or a fold and a doubling at most. */
bool hs_events_are_simple(const HsCorrector *corrector, const HsStep *step);

/* The HsStepEvent of the step, in order. */
GArray *hs_events_locate(HsCorrector *corrector, const HsStep *step);
