/* All the branches that set out from one point, less their mirror images. Each function gives an
 * array of HsBirth, with their isotropies. */
#pragma once

#include "analysis/cycles/branch-start.h"

/* One branch from a simple pair of roots, and the waves from a multiple one. None that would make
 * an absent population negative. */
GArray *hs_branching_at_hopf(HsGroup *group, const HsField *field, const HsSweep *sweep,
                             const HsBifurcation *hopf);

/* At a period doubling or a branch point. A birth whose mode is NULL stands for a failure. */
GArray *hs_branching_at_event(HsCorrector *corrector, const HsCycles *cycles,
                              const HsCycleEvent *event);

/* The two halves of the more symmetric branch that this one ends on. */
GArray *hs_branching_onward(HsCorrector *corrector, const HsCycleBranch *branch);
