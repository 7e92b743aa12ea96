/* Where a run ends up, told by the equilibrium that it settles on or circles. */
#pragma once

#include "explore/tasks/equilibria.h"

/* One of the equilibria that `candidates` flags, for the first run of the settings. HS_NONE if
 * there is no run, or it breaks down. The span on show plays no part. */
size_t hs_limit_set_find_equilibrium(const HsSettings *settings,
                                     const HsClassifiedEquilibria *classified,
                                     const bool *candidates, const double *scales,
                                     GCancellable *cancellable);
