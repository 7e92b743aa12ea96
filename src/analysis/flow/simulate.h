/* Runs of a model from a history. */
#pragma once

#include "model/field.h"

/* A run that needs more ends early. The bytes are those of its past, and again of its samples. */
#define HS_MOST_STEPS ((size_t)1000000000)
#define HS_MOST_RUN_BYTES ((size_t)512 << 20)

typedef struct {
    /* Fills the state at a time before the start. Algebraic variables are guesses. */
    void (*eval)(double t, double *state, void *data);
    void *data;
    const double *start; /* the state at the start, or NULL for the history's */
} HsHistory;

typedef struct {
    HsRange time;
    double tolerance;  /* the relative error allowed in a step */
    size_t most_steps; /* rejected ones included; 0 for HS_MOST_STEPS */
} HsRunOptions;

typedef enum {
    HS_RUN_COMPLETE,
    HS_RUN_EXTINCTION,
    HS_RUN_BLOW_UP,
    HS_RUN_SINGULAR_CONSTRAINT,
    HS_RUN_UNDEFINED, /* f, or a lag, has no valid value */
    HS_RUN_TOO_LONG,
    HS_RUN_TOO_LARGE, /* for HS_MOST_RUN_BYTES */
    HS_RUN_CANCELLED,
    HS_RUN_NEGATIVE_START, /* of a population */
} HsRunEnding;

/* Why a run may be less accurate than its tolerance. */
typedef enum {
    HS_DOUBT_NONE,
    HS_DOUBT_SLIDING,   /* it was held against a jump in f, and took first-order steps there */
    HS_DOUBT_UNDERFLOW, /* a variable became too small for a double, and would have grown again */
} HsRunDoubt;

typedef struct {
    HsRunEnding ending;
    double time;
    size_t variable; /* the one concerned, or HS_NONE */
    HsRunDoubt doubt;
    double doubt_time; /* when it arose */
    size_t most_steps; /* that it was allowed */
} HsRunOutcome;

/* Receives the outputs at one time: the variables, then the aux quantities. False stops the run. */
typedef bool (*HsRowFunc)(double t, const double *outputs, void *data);

/* Streams rows at every multiple of `step` past the start, and at the last time reached.
 * Memory does not grow with the span. */
HsRunOutcome hs_simulate(HsField *field, const HsHistory *history, const HsRunOptions *options,
                         double step, HsRowFunc on_row, void *data, GCancellable *cancellable);

/* A run sampled closely enough to draw as a polyline, its history first. */
typedef struct {
    size_t count;
    size_t first; /* the sample at the start; those before it are history */
    size_t width; /* outputs in a sample */
    double *times;
    double *outputs; /* count × width */
    HsRunOutcome outcome;
} HsTrajectory;

HsTrajectory *hs_trajectory_run(HsField *field, const HsHistory *history,
                                const HsRunOptions *options, GCancellable *cancellable);
void hs_trajectory_free(HsTrajectory *trajectory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTrajectory, hs_trajectory_free)

/* One output at any time, interpolated; the nearer end's value outside the run. */
double hs_trajectory_at(const HsTrajectory *trajectory, size_t output, double t);

/* A sentence such as "x reached zero at t = 5.144", or NULL for a complete run beyond doubt. */
char *hs_run_outcome_describe(HsRunOutcome outcome, const HsModel *model);
