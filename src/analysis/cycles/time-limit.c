#include "analysis/cycles/time-limit.h"

#include <pthread.h>
#include <time.h>

/* The shortest and the longest wait between two looks at the clock, in seconds. */
#define WAIT ((HsRange){0.01, 60})

struct HsTimeLimit {
    GCancellable *cancellable, *outer;
    gulong handler;
    clockid_t clock;
    double seconds, end;
    GAsyncQueue *stop;
    GThread *timer;
};

static double read_clock(clockid_t clock)
{
    struct timespec now = {0};

    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void *wait_for_limit(void *data)
{
    HsTimeLimit *limit = data;

    for (double left; (left = limit->end - read_clock(limit->clock)) > 0;)
        if (g_async_queue_timeout_pop(
                limit->stop, (guint64)(CLAMP(left, WAIT.low, WAIT.high) * G_USEC_PER_SEC)) != NULL)
            return NULL;
    g_cancellable_cancel(limit->cancellable);
    return NULL;
}

static void pass_on(G_GNUC_UNUSED GCancellable *outer, void *inner)
{
    g_cancellable_cancel(inner);
}

HsTimeLimit *hs_time_limit_new(double seconds, GCancellable *outer)
{
    HsTimeLimit *limit = g_new(HsTimeLimit, 1);

    *limit = (HsTimeLimit){
        .cancellable = g_cancellable_new(), .outer = outer, .stop = g_async_queue_new()};
    if (pthread_getcpuclockid(pthread_self(), &limit->clock) != 0)
        limit->clock = CLOCK_MONOTONIC;
    limit->seconds = seconds;
    limit->end = read_clock(limit->clock) + seconds;
    if (outer != NULL)
        limit->handler =
            g_cancellable_connect(outer, G_CALLBACK(pass_on), limit->cancellable, NULL);
    limit->timer = g_thread_new("time limit", wait_for_limit, limit);
    return limit;
}

void hs_time_limit_free(HsTimeLimit *limit)
{
    g_async_queue_push(limit->stop, limit);
    g_thread_join(limit->timer);
    g_cancellable_disconnect(limit->outer, limit->handler);
    g_async_queue_unref(limit->stop);
    g_object_unref(limit->cancellable);
    g_free(limit);
}

GCancellable *hs_time_limit_cancellable(const HsTimeLimit *limit)
{
    return limit->cancellable;
}

double hs_time_limit_share(const HsTimeLimit *limit)
{
    return 1 - (limit->end - read_clock(limit->clock)) / limit->seconds;
}

bool hs_time_limit_is_reached(const HsTimeLimit *limit)
{
    return g_cancellable_is_cancelled(limit->cancellable) &&
           !g_cancellable_is_cancelled(limit->outer);
}
