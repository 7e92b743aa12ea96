/* What each panel has to say for itself. */
#pragma once

#include "explore/snapshot.h"

/* Why the panel is empty, or what it may be missing; NULL if all is well. */
char *hs_remark_on(const HsSnapshot *snapshot, HsPanel panel);

/* A sentence on the first run that ended early, or NULL. */
char *hs_remark_on_runs(const HsSnapshot *snapshot);
