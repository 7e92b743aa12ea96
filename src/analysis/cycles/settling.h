/* The cycle on which a run settles, as a guess for Newton's method. */
#pragma once

#include "analysis/flow/simulate.h"

/* The mismatch that the error of a run leaves on a cycle. */
#define HS_EXACT_RECURRENCE 2e-3

/* The last period of a run. */
typedef struct {
    const HsTrajectory *run;
    HsRange time;
    size_t loops;    /* how often its widest variable rises through the middle of its range */
    double mismatch; /* with the period before, in the variables' ranges */
} HsRecurrence;

/* True ends the run. */
typedef bool (*HsRecurrenceFunc)(const HsRecurrence *recurrence, void *data);

/* Runs ever longer, and calls back whenever the run nearly repeats itself. It ends at rest, at a
 * breakdown, or after a bounded number of steps. True if it then repeated itself all but exactly,
 * and still was not ended by the callback. */
bool hs_run_until_settled(HsField *field, const HsHistory *history, const double *scales,
                          HsRecurrenceFunc on_recurrence, void *data, GCancellable *cancellable);
