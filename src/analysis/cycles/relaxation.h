/* The relaxation cycle beyond a canard, found by a run. */
#pragma once

#include "analysis/cycles/corrector.h"

/* The cycle on which a run from `orbit` settles within a few turns, at another value of the
 * parameter, as a guess for Newton's method. NULL if there is none. */
HsProfile *hs_relaxation_cycle(HsCorrector *corrector, const HsProfile *orbit, double value);
