/* The bifurcations within one step along a branch. */
#pragma once

#include "analysis/branches/root-tracking.h"

/* Extends the path through the tracer's last step, and enters its bifurcations in the builder.
 * False, with nothing changed, if a shorter step is needed to be sure of them. */
bool hs_step_record(HsSweepBuilder *builder, const HsRootMonitor *monitor, const HsSample *from,
                    const HsSample *to, HsBranchPath *path);

/* The same for a step that cannot be made shorter. It goes by the counts at the two ends. */
void hs_step_record_blindly(HsSweepBuilder *builder, const HsRootMonitor *monitor,
                            const HsSample *from, const HsSample *to, HsBranchPath *path);

/* Looks at the end of a branch, if a singular constraint there leaves it without roots. */
void hs_step_record_end(HsSweepBuilder *builder, const HsRootMonitor *monitor, const double *place);
