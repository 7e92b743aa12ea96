/* The polynomial through the last few cycles of a curve, as a function of the length of the chords
 * between them. It predicts the next cycle and draws the last step, and so spares the tangents,
 * each of which would cost more than the cycle itself. */
#pragma once

#include "analysis/cycle-curves/critical-cycle.h"

enum {
    HS_EXTRAPOLATED_CYCLES = 4
};

typedef struct {
    size_t count;
    /* The newest first: */
    HsProfile *cycles[HS_EXTRAPOLATED_CYCLES];
    HsCriticalMultipliers multipliers[HS_EXTRAPOLATED_CYCLES];
    double lengths[HS_EXTRAPOLATED_CYCLES]; /* 0, and then below that */
} HsExtrapolation;

void hs_extrapolation_clear(HsExtrapolation *curve);

/* Takes over a cycle as the newest, and measures the corrector and the chords against it. */
void hs_extrapolation_add(HsExtrapolation *curve, HsCorrector *corrector, HsProfile *cycle,
                          HsCriticalMultipliers multipliers);

/* The cycle at a length from the newest, or its derivative, on the mesh of `like`. */
HsProfile *hs_extrapolation_cycle(const HsExtrapolation *curve, double length, bool derivative,
                                  const HsProfile *like);

/* The parts of that which are quickly had. */
typedef struct {
    HsPoint at;
    double log_period, cosine;
} HsExtrapolated;

HsExtrapolated hs_extrapolation_at(const HsExtrapolation *curve, double length, bool derivative);
