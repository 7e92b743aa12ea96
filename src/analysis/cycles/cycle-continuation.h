/* The continuation of one branch of cycles. */
#pragma once

#include "analysis/cycles/branch-start.h"

/* The search in which a branch is followed. */
typedef struct {
    HsCycles *cycles;
    const HsSweep *sweep;
    HsCorrector *corrector;
    HsRange range; /* which may be less than the axis */
    bool hurried;  /* only the last orbits matter, and no bifurcation */
    bool stops_in_canard;
    size_t most_work; /* for one branch: see hs_bordered_work */
    HsCyclesProgress progress;
    void *data;
    bool events_missed;
} HsCycleSearch;

/* Adds a branch to the search's cycles, and follows it to its end or until cancellation.
 * `hopf` and `event` are as in HsCycleBranch. */
void hs_branch_follow(HsCycleSearch *search, const HsBirth *birth, size_t hopf, size_t event);
