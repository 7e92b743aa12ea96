/* The tasks that follow one parameter over its range: equilibria, crossings and cycles. */
#pragma once

#include "explore/tasks/strip.h"

/* For a slider that only carries marks. */
typedef struct HsMarks {
    HsSweep *sweep;
    HsStrip *strip;
    HsKey swept;            /* what the sweep depends on */
    struct HsMarks *lender; /* the earlier marks that own the sweep, or NULL */
} HsMarks;

typedef struct {
    GPtrArray *orbits;      /* of HsOrbit, with the mirror images of the stable ones */
    GPtrArray *on_branches; /* without those images; NULL while no branch is known */
    bool converged;         /* false if an orbit that should exist was not found */
} HsOrbits;

GPtrArray *hs_orbits_copy(const GPtrArray *orbits);

extern const HsTaskType hs_sweep_task;     /* gives HsSweep */
extern const HsTaskType hs_strip_task;     /* gives HsStrip */
extern const HsTaskType hs_switching_task; /* gives HsSwitching */
extern const HsTaskType hs_marks_task;     /* gives HsMarks */
extern const HsTaskType hs_cycles_task;    /* gives HsCycles */
extern const HsTaskType hs_orbits_task;    /* gives HsOrbits */
