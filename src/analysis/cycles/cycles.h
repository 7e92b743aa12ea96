/* The branches of periodic orbits along the axis of a sweep. */
#pragma once

#include "analysis/branches/sweep.h"
#include "analysis/cycles/orbit.h"
#include "analysis/numeric/budget.h"

typedef struct HsIsotropy HsIsotropy;

typedef enum {
    HS_START_BIFURCATION,
    HS_START_OUTSIDE,       /* at an edge of the range, coming from a Hopf point beyond it */
    HS_START_RUN,           /* from the cycle that a run settles on */
    HS_START_RUN_OTHER_WAY, /* from the same cycle as the branch before it */
} HsBranchStart;

typedef enum {
    HS_CYCLES_GROWING, /* still being followed */
    HS_CYCLES_END_HOPF,
    HS_CYCLES_END_HOMOCLINIC,
    HS_CYCLES_END_RANGE,
    HS_CYCLES_END_EXTINCTION,
    HS_CYCLES_END_PERIOD_HALVING,
    HS_CYCLES_END_UNBOUNDED,    /* in period or in size, with no saddle to account for it */
    HS_CYCLES_END_IMPASSE,      /* the constraints become singular somewhere on the cycle */
    HS_CYCLES_END_BRANCH_POINT, /* it joins another branch, as a rule a more symmetric one */
    HS_CYCLES_END_CLOSED,       /* it comes back to its first orbit */
    HS_CYCLES_END_LOST,
} HsCyclesEnding;

typedef enum {
    HS_FOLD_OF_CYCLES,
    HS_PERIOD_DOUBLING,
    HS_TORUS,
    HS_HOMOCLINIC,
    HS_BRANCH_POINT_OF_CYCLES, /* a multiplier passes +1 where the branch does not turn */
} HsCycleEventKind;

typedef struct {
    HsCycleEventKind kind;
    double value;
    size_t branch, orbit; /* the orbit at which it happens */
    bool heteroclinic;    /* as for its branch */
} HsCycleEvent;

/* A branch starts with an orbit of no amplitude at its Hopf point, with the orbit that doubles,
 * taken twice, with that at a branch point, or else with a plain cycle. Its events are among its
 * orbits. The `unstable` of each orbit holds as far as the next one. It stands for its mirror
 * images too: see mirror-images.h. */
typedef struct {
    HsBranchStart start;
    size_t hopf;       /* the sweep's bifurcation at its start, or HS_NONE */
    GPtrArray *orbits; /* of HsOrbit, in the order of continuation */
    HsCyclesEnding ending;
    size_t last_hopf; /* the sweep's bifurcation at its end, or HS_NONE */
    size_t event;     /* the event at its start, or HS_NONE */
    HsIsotropy *isotropy;
    bool heteroclinic; /* it ends in a loop through several saddles */
} HsCycleBranch;

typedef struct {
    HsAxis axis;
    GArray *branches; /* of HsCycleBranch */
    GArray *events;   /* of HsCycleEvent */
    char *caveat;     /* a sentence if something may be missing, or NULL */
} HsCycles;

static inline HsCycleBranch *hs_cycles_branch(const HsCycles *cycles, size_t index)
{
    return &g_array_index(cycles->branches, HsCycleBranch, index);
}

static inline HsCycleEvent *hs_cycles_event(const HsCycles *cycles, size_t index)
{
    return &g_array_index(cycles->events, HsCycleEvent, index);
}

/* The orbit that lies `back` places before the branch's last. */
static inline HsOrbit *hs_branch_last(const HsCycleBranch *branch, size_t back)
{
    return branch->orbits->pdata[branch->orbits->len - 1 - back];
}

/* Called after each new orbit. Keep a copy, not `so_far` itself. */
typedef void (*HsCyclesProgress)(const HsCycles *so_far, void *data);

/* The branches from the sweep's Hopf points, and all that split off. With `histories`, an array of
 * HsHistory, also those from Hopf points outside its range and from the cycles that runs settle on.
 */
HsCycles *hs_cycles_find(const HsField *field, const HsSweep *sweep, const GPtrArray *histories,
                         HsCyclesProgress progress, void *data, GCancellable *cancellable);

/* A quick look at how the first branches of coexistence end. It finds no other bifurcations, and
 * soon gives up. */
HsCycles *hs_cycles_find_ends(const HsField *field, const HsSweep *sweep,
                              GCancellable *cancellable);

/* The branches in long steps, for the sake of their bifurcations alone. The budget pays, in complex
 * products, and the search stops without a caveat when that is used up. It takes either the
 * Hopf points of coexistence, or those at which a population is absent. */
HsCycles *hs_cycles_survey(const HsField *field, const HsSweep *sweep, bool coexistence,
                           HsBudget *budget);

HsCycles *hs_cycles_new(HsAxis axis);
HsCycles *hs_cycles_copy(const HsCycles *cycles);
void hs_cycles_free(HsCycles *cycles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCycles, hs_cycles_free)

/* The HsOrbit of every branch at exactly the field's value of the parameter.
 * `complete`, unless NULL, says whether each of them converged. */
GPtrArray *hs_cycles_at(const HsCycles *cycles, const HsField *field, bool *complete,
                        GCancellable *cancellable);

/* The orbit at the field's values that continues `nearby`, or NULL if there is none close by. */
HsOrbit *hs_orbit_follow(const HsOrbit *nearby, const HsField *field, size_t parameter);

/* The HsOrbit at the field's values that continue those of `previous`, which may be NULL, or are
 * small cycles born at a Hopf point of the sweep. It is quick, and may miss some. */
GPtrArray *hs_orbits_track(const GPtrArray *previous, const HsField *field, const HsSweep *sweep);

/* The cycle at the field's value on the branch from one Hopf point of the sweep, or NULL if that
 * branch does not come there. */
HsOrbit *hs_orbit_reach(const HsField *field, const HsSweep *sweep, size_t hopf,
                        GCancellable *cancellable);

/* Why a branch ends, as a phrase. */
const char *hs_branch_describe_ending(const HsCycleBranch *branch);

/* The words of machine output, such as "period-doubling". */
const char *hs_cycles_ending_name(HsCyclesEnding ending);
const char *hs_cycle_event_name(HsCycleEventKind kind);
