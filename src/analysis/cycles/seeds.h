/* Branches that start from a cycle and not from a bifurcation: from one that comes in over an edge
 * of the range, or on which a run settles. */
#pragma once

#include "analysis/cycles/cycle-continuation.h"
#include "analysis/flow/simulate.h"

typedef struct {
    HsCycleSearch *search;
    HsGroup *group;                  /* the caller's to free; NULL until a cycle needs it */
    double work_limit;               /* after so many of the corrector's marches, none is begun */
    void (*on_branches)(void *data); /* called after those from each seed */
    void *data;
    bool left_out; /* whether a cycle was passed over for that limit */
    bool unsolved; /* whether a run repeated itself, and Newton's method did not confirm it */
} HsSeeding;

/* Follows the branch through an orbit, which may be rough, unless it is known. */
void hs_seed_from_outside(HsSeeding *seeding, const HsOrbit *orbit);

/* Runs from each HsHistory and from some others, at a few values along the range and at `value`,
 * and follows the branch of each new cycle. */
void hs_seed_from_runs(HsSeeding *seeding, const GPtrArray *histories, double value);

/* How often the widest coordinate rises through the middle of its range. */
size_t hs_profile_count_loops(const HsProfile *profile);
