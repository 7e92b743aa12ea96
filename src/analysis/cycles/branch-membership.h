/* Whether an orbit lies on a branch that is known, up to its phase and a mirror image. */
#pragma once

#include "analysis/cycles/corrector.h"
#include "analysis/cycles/cycles.h"

/* Cycles at one value that differ by less than this, in shape and in period, are taken for one. */
#define HS_SAME_CYCLE 0.02

/* How far apart two orbits are: in shape, beside the second's amplitude, and in log period. */
double hs_cycle_distance(const HsGroup *group, const HsProfile *a, const HsProfile *b);

bool hs_branch_passes_through(const HsCycleBranch *branch, const HsProfile *orbit);

/* Whether the orbit lies on the arc of a step of the corrector's branch. */
bool hs_step_passes_through(const HsCorrector *corrector, const HsProfile *from,
                            const HsProfile *to, const HsProfile *orbit);
