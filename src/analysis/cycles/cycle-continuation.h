/* The continuation of one branch of cycles. */
#pragma once

#include "analysis/cycles/branch-start.h"

/* The search in which a branch is followed. */
typedef struct {
    HsCycles *cycles;
    const HsSweep *sweep;
    HsCorrector *corrector;
    HsRange range;      /* which may be less than the axis */
    bool ends_only;     /* only the last orbits matter, and no bifurcation */
    bool coarse;        /* it is not drawn, and its orbits are only guesses to start from */
    bool leaves_out[2]; /* the Hopf points at which a population is absent, and the others */
    bool stops_in_canard;
    double most_marches; /* of the corrector, on one branch */
    HsBudget branches;
    HsCyclesProgress progress;
    void *data;
    bool events_missed;
} HsCycleSearch;

/* It has a corrector of its own, and borrows the cycles. */
HsCycleSearch hs_cycle_search_new(HsCycles *cycles, const HsField *field, const HsSweep *sweep,
                                  double most_marches, GCancellable *cancellable);
void hs_cycle_search_clear(HsCycleSearch *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsCycleSearch, hs_cycle_search_clear)

/* Adds a branch to the search's cycles, and follows it to its end or until cancellation.
 * `hopf` and `event` are as in HsCycleBranch. */
void hs_branch_follow(HsCycleSearch *search, const HsBirth *birth, size_t hopf, size_t event);
