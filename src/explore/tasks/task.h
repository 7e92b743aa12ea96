/* The computations behind a snapshot. Each task says what its result depends on, so that a result
 * is kept until one of those things changes. */
#pragma once

#include "model/field.h"
#include "work/reduce.h"

/* How many sliders, besides that of the strip, carry marks. */
enum {
    HS_MARKED_SLIDERS = 3
};

/* A task comes after those whose results it reads. */
typedef enum {
    HS_TASK_NONE,
    HS_TASK_SPAN,
    HS_TASK_EQUILIBRIA,
    HS_TASK_SPECTRA,
    HS_TASK_RUNS,
    HS_TASK_PINS,
    HS_TASK_MANIFOLDS,
    HS_TASK_PORTRAIT,
    HS_TASK_SWEEP,
    HS_TASK_STRIP,
    HS_TASK_SWITCHING,
    HS_TASK_MARKS,
    HS_TASK_CYCLES = HS_TASK_MARKS + HS_MARKED_SLIDERS,
    HS_TASK_ORBITS,
    HS_TASK_COARSE_CHART,
    HS_TASK_COARSE_SHADING,
    HS_TASK_CHART,
    HS_TASK_SHADING,
    HS_TASK_HOMOCLINICS,
    HS_TASK_CYCLE_CURVES,
    HS_TASK_CURVE_ORBIT,
    HS_TASK_UNFOLDING_OUTLINE, /* the unfolding without its slow parts */
    HS_TASK_UNFOLDING,
    HS_TASK_ELSEWHERE,
    HS_TASK_COUNT,
} HsTask;

typedef enum {
    HS_PACE_QUICK, /* always finished before a snapshot goes out */
    HS_PACE_BRISK, /* in the background, but a snapshot waits a few milliseconds for it */
    HS_PACE_SLOW,  /* in the background at low priority, and dropped when its inputs change */
} HsPace;

/* What a result depends on. */
typedef struct {
    size_t subject[2]; /* parameters; a stale result is still worth showing if these agree */
    GByteArray *inputs;
} HsKey;

typedef struct HsResult HsResult;
typedef struct HsTaskType HsTaskType;

/* One run of a task. It owns all that it reads, so any thread may carry it out. */
typedef struct HsJob HsJob;
struct HsJob {
    HsTask task;
    const HsTaskType *type;
    HsKey key;
    HsSettings *settings;
    HsReduction *reduction;           /* the equations to analyse; NULL for a task that only runs */
    HsResult *current[HS_TASK_COUNT]; /* the results that fit the settings; others are NULL */
    HsResult *previous;               /* this task's last result for the model, or NULL */
    GCancellable *cancellable; /* the budgets of the analysis heed it, and report progress to it */
    gint64 posted;             /* when the job began, or last posted a partial result */

    /* Receives partial results, and takes them over. May be NULL. */
    void (*post)(HsResult *partial, void *data);
    void *post_data;
};

/* Immutable and reference-counted. */
struct HsResult {
    HsTask task;
    HsKey key;
    HsModel *model;
    void *data; /* NULL where there is nothing to find */
    GDestroyNotify free;
    bool partial;
    HsResult *input; /* the one it was made from, or NULL */
    HsResult *hint;  /* the one it was helped by, or NULL */
};

/* All that there is to say about a task. A member that does not apply is left out. */
struct HsTaskType {
    HsPace pace;
    HsPanelTraits needed_for; /* it runs only for panels that show this; 0 for every panel */
    HsLayer layer;            /* and only for those that have this layer switched on */
    bool autonomous;          /* whether it works on the reduced model, as does any with an input */
    bool window_only;         /* whether figures and commands do without it */
    HsTask preview_of;        /* it runs before this task, and only until that has its result */
    HsTask input;             /* it waits for this task */
    HsTask hint;              /* it runs again when this task has a new result */

    /* Fills the key. False if the task does not apply to these settings. */
    bool (*describe)(HsTask task, const HsSettings *settings, HsKey *key);
    void *(*run)(HsJob *job, HsField *field);
    GDestroyNotify free;
};

void hs_key_add(HsKey *key, const void *bytes, size_t size);
#define HS_KEY_ADD(key, lvalue) hs_key_add((key), &(lvalue), sizeof(lvalue))
void hs_key_add_texts(HsKey *key, const char *const *texts);

/* Adds the value of each parameter, but the range of each that is a subject of the key. */
void hs_key_add_values(HsKey *key, const HsSettings *settings);

bool hs_key_equal(const HsKey *a, const HsKey *b);
HsKey hs_key_copy(const HsKey *key);
void hs_key_clear(HsKey *key);

/* NULL if the job was cancelled. */
HsResult *hs_job_run(HsJob *job);
void hs_job_free(HsJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsJob, hs_job_free)

/* The data of a current result, and of the job's previous one; NULL if there is none. */
const void *hs_job_read(const HsJob *job, HsTask task);
const void *hs_job_read_previous(const HsJob *job);

/* Whether a partial result would be welcome now, and a way to hand one over. */
bool hs_job_wants_partial(const HsJob *job);
void hs_job_post(HsJob *job, void *data);

/* Both take NULL. */
HsResult *hs_result_ref(HsResult *result);
void hs_result_unref(HsResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsResult, hs_result_unref)
