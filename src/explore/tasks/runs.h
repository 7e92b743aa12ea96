/* The tasks that integrate: the runs, the saddles' manifolds, and the plane behind them. */
#pragma once

#include "explore/snapshot.h"
#include "explore/tasks/task.h"

typedef struct {
    GArray *runs; /* of HsRun, without their pins */
    char *fault;  /* why a history could not be read, or NULL; then there are no runs */
} HsRuns;

/* The span that the settings give, or else the one that the span task suggested. */
double hs_span_in_force(const HsSettings *settings, const double *suggested);

extern const HsTaskType hs_span_task;      /* gives a double */
extern const HsTaskType hs_runs_task;      /* gives HsRuns */
extern const HsTaskType hs_pins_task;      /* gives HsRuns */
extern const HsTaskType hs_manifolds_task; /* gives a GArray of HsManifold */
extern const HsTaskType hs_portrait_task;  /* gives HsPortrait */
