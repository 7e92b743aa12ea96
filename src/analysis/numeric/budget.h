/* The one bound on work. It counts what is done, and not time, so that a result is the same on
 * every machine. It also carries the caller's wish to cancel, and the progress back to the caller.
 *
 * The unit is its maker's choice: boxes, steps, orbits. Where nothing else is said, it is about one
 * complex product. */
#pragma once

#include "model/basics.h"

typedef struct {
    double limit; /* may be infinite */
    double spent;
    GCancellable *cancellable; /* or NULL */
    bool reports;              /* see hs_budget_report */
} HsBudget;

static inline HsBudget hs_budget_new(double limit, GCancellable *cancellable)
{
    return (HsBudget){.limit = limit, .cancellable = cancellable};
}

/* A limit for a model of n variables. The largest models take a few seconds to reach it. */
static inline double hs_standard_work(size_t n)
{
    return 1e8 * CLAMP((double)n, 4, 20);
}

static inline double hs_budget_left(const HsBudget *budget)
{
    return budget->limit - budget->spent;
}

static inline bool hs_budget_is_cancelled(const HsBudget *budget)
{
    return g_cancellable_is_cancelled(budget->cancellable);
}

/* False once it is used up or cancelled. */
static inline bool hs_budget_lasts(const HsBudget *budget)
{
    return budget->spent < budget->limit && !hs_budget_is_cancelled(budget);
}

/* Returns whether it still lasts. */
static inline bool hs_budget_spend(HsBudget *budget, double amount)
{
    budget->spent += amount;
    return hs_budget_lasts(budget);
}

/* Leaves one part of the work at most `amount`. Returns the limit to put back after that part. */
static inline double hs_budget_narrow(HsBudget *budget, double amount)
{
    const double limit = budget->limit;

    budget->limit = MIN(limit, budget->spent + amount);
    return limit;
}

/* Tells the holder of the cancellable what share of the work is done: `done`, or the share spent if
 * that is more. Only the first budget to report is heard, so an analysis that calls others reports
 * 0 before it does. */
void hs_budget_report(HsBudget *budget, double done);

/* The share last reported, which never falls; NaN if there is none. Any thread may ask. */
double hs_progress_get(GCancellable *cancellable);

/* Readies a cancellable, which may be NULL, for the reports of another analysis. */
void hs_progress_reset(GCancellable *cancellable);
