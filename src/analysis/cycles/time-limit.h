/* A bound on the processor time of a computation. Counts of work cannot bound it for every model:
 * one orbit's cost grows with the variables, and with the periods that its delay spans. */
#pragma once

#include "model/basics.h"

typedef struct HsTimeLimit HsTimeLimit;

/* It counts the calling thread's time from now on, so a busy machine does not shorten it. `outer`
 * may be NULL. */
HsTimeLimit *hs_time_limit_new(double seconds, GCancellable *outer);
void hs_time_limit_free(HsTimeLimit *limit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTimeLimit, hs_time_limit_free)

/* This is cancelled when the time is up, or when `outer` is. */
GCancellable *hs_time_limit_cancellable(const HsTimeLimit *limit);

/* The part of the time that is used up. */
double hs_time_limit_share(const HsTimeLimit *limit);

bool hs_time_limit_is_reached(const HsTimeLimit *limit);
