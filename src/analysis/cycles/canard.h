/* The two sides of a canard explosion. Deep within one, no orbit can be told from its neighbours;
 * but they all have one value of the parameter, so a branch may go on from the other side. */
#pragma once

#include "analysis/cycles/arclength-step.h"
#include "analysis/cycles/orbit.h"

typedef struct {
    const HsOrbit *entry; /* the last orbit before the parameter stood still */
    const HsOrbit *last;
} HsCanard;

/* Each of these gives a point that heads away from the canard. */

/* The small side, among the HsOrbit from a Hopf point, if those lead into the same canard. */
bool hs_canard_small_side(HsCanard canard, HsCorrector *corrector, const GPtrArray *orbits,
                          HsArcPoint *side);

/* The relaxation cycle, which a run finds just past the canard in one direction or the other. */
bool hs_canard_large_side(HsCanard canard, HsCorrector *corrector, HsRange range, HsArcPoint *side);
