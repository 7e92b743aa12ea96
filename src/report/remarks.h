/* The sentences that stand in a panel beside its data, or in their place. */
#pragma once

#include "explore/snapshot.h"

/* Why the panel is empty, or what it may be missing; NULL if all is well or it is not on show. */
char *hs_remark_on(const HsSnapshot *snapshot, HsPanel panel);

/* A sentence on the first run that ended early, or NULL. */
char *hs_remark_on_runs(const HsSnapshot *snapshot);

/* A sentence if an orbit that should exist did not converge, or NULL. */
const char *hs_remark_on_missing_orbits(const HsSnapshot *snapshot);

/* The sentences of a remark that `said` lacks, which are then added to it; NULL if there are none.
 * The remark may be NULL. */
char *hs_remark_unsaid(const char *remark, GString *said);
