/* The phase portrait. */
#pragma once

#include "explore/snapshot.h"

/* An ODE in one variable has no past to plot against. Its portrait is a line, under the graph of
 * x′ = f(x) in the equation that is analysed: after its stimulus, or with its time held. */
bool hs_phase_is_line(const HsSnapshot *snapshot);
