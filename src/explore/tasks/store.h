/* The newest result of each task, and what remains to be done for the present settings.
 * For one thread at a time. */
#pragma once

#include "explore/snapshot.h"
#include "explore/tasks/task.h"

typedef struct {
    bool for_window;
    HsTask goal; /* unless it is HS_TASK_NONE, this decides what is computed, and not the panels */
    HsSettings *settings;
    GError *fault;             /* why nothing can be computed at these values, or NULL */
    HsKey keys[HS_TASK_COUNT]; /* without inputs for a task that is not wanted */
    HsResult *results[HS_TASK_COUNT];

    /* The equations at the present values, along the sweep and over the chart; and each task's. */
    HsReduction *reduction, *sweep_reduction, *chart_reduction;
    HsReduction *reductions[HS_TASK_COUNT];
} HsStore;

const HsTaskType *hs_task_type(HsTask task);

/* Only a window has sliders to mark, and shows previews. */
HsStore *hs_store_new(bool for_window);
void hs_store_free(HsStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsStore, hs_store_free)

void hs_store_set(HsStore *store, const HsSettings *settings);

/* Takes the result over. */
void hs_store_put(HsStore *store, HsResult *result);

HsPartState hs_store_state(const HsStore *store, HsTask task);

/* The result to show, which may be partial or stale; or NULL. */
HsResult *hs_store_get(const HsStore *store, HsTask task);

/* Whether the task is wanted, out of date, and has its input. */
bool hs_store_is_due(const HsStore *store, HsTask task);
HsJob *hs_store_make_job(const HsStore *store, HsTask task, GCancellable *cancellable);

/* Runs every due task up to this pace on the calling thread. False if cancelled. */
bool hs_store_run(HsStore *store, HsPace slowest, GCancellable *cancellable);

/* snapshot.c */

/* A snapshot of what the store holds. */
HsSnapshot *hs_store_snapshot(const HsStore *store);

/* A snapshot of one task and of those that it reads, whichever panels are on show. */
HsSnapshot *hs_snapshot_of_task(const HsSettings *settings, HsTask goal);
