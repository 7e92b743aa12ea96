/* One thread, the dispatcher, owns the store. It runs the quick tasks itself, hands the others to
 * two pools, and hears of their results through a queue. Only the mailbox and the outbox, which
 * hold the newest request and the newest snapshot, are shared with the main thread. */
#include "explore/worker.h"

#include "explore/tasks/store.h"

#include <sys/resource.h>
#include <unistd.h>

/* How long a snapshot waits for the brisk tasks, so that its panels mostly change together. */
static const gint64 grace = 7 * G_TIME_SPAN_MILLISECOND;

/* A brisk job this young finishes although its inputs have changed: a drag still shows frames. */
static const gint64 brisk_allowance = 150 * G_TIME_SPAN_MILLISECOND;

enum {
    POOL_THREADS = 3,
    SLOW_NICENESS = 15
};

/* A message to the dispatcher. One with neither member only wakes it. */
typedef struct {
    HsJob *finished;
    HsResult *result;
} Message;

struct HsWorker {
    HsSnapshotFunc on_snapshot;
    void *data;
    GSource *delivery;
    GThread *dispatcher;
    GAsyncQueue *messages;

    GMutex lock; /* guards the next five */
    HsSettings *mailbox;
    HsSnapshot *outbox;
    HsModel *model;           /* that of the newest request */
    GCancellable *quick_work; /* cancelled when the model changes */
    bool stopping;

    /* The dispatcher's own. */
    HsStore *store;
    GThreadPool *brisk_pool, *slow_pool;
    HsJob *running[HS_TASK_COUNT];
    gint64 started[HS_TASK_COUNT];
};

static void send_message(HsWorker *worker, HsJob *finished, HsResult *result)
{
    const Message message = {finished, result};

    g_async_queue_push(worker->messages, g_memdup2(&message, sizeof message));
}

static void message_free(void *data)
{
    Message *message = data;

    hs_job_free(message->finished);
    hs_result_unref(message->result);
    g_free(message);
}

static void post_partial(HsResult *partial, void *data)
{
    send_message(data, NULL, partial);
}

static void run_brisk_job(void *job, void *worker)
{
    send_message(worker, job, hs_job_run(job));
}

static void run_slow_job(void *job, void *worker)
{
#ifdef __linux__
    /* On Linux a thread has its own niceness. Should the call fail, slow work merely competes. */
    setpriority(PRIO_PROCESS, (id_t)gettid(), SLOW_NICENESS);
#endif
    run_brisk_job(job, worker);
}

static void start_job(HsWorker *worker, HsTask task)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    HsJob *job = hs_store_make_job(worker->store, task, cancellable);
    const bool slow = hs_task_type(task)->pace == HS_PACE_SLOW;

    job->post = post_partial;
    job->post_data = worker;
    worker->running[task] = job;
    worker->started[task] = g_get_monotonic_time();
    g_thread_pool_push(slow ? worker->slow_pool : worker->brisk_pool, job, NULL);
}

/* Cancels a job whose inputs have changed. If it is brisk and young, returns when to look again. */
static gint64 cancel_if_outdated(HsWorker *worker, HsTask task)
{
    const HsJob *job = worker->running[task];
    const bool brisk = hs_task_type(task)->pace == HS_PACE_BRISK &&
                       job->settings->model == worker->store->settings->model;
    const gint64 expiry = worker->started[task] + (brisk ? brisk_allowance : 0);

    if (hs_key_equal(&job->key, &worker->store->keys[task]))
        return G_MAXINT64;
    if (g_get_monotonic_time() < expiry)
        return expiry;
    g_cancellable_cancel(job->cancellable);
    return G_MAXINT64;
}

/* Starts the due jobs of this pace and cancels the outdated. Returns when to do so again. */
static gint64 dispatch(HsWorker *worker, HsPace pace)
{
    gint64 next = G_MAXINT64;

    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        if (hs_task_type(task)->pace != pace)
            continue;
        if (worker->running[task] != NULL) {
            const gint64 expiry = cancel_if_outdated(worker, task);
            next = MIN(next, expiry);
        } else if (hs_store_is_due(worker->store, task)) {
            start_job(worker, task);
        }
    }
    return next;
}

/* Waits for a message until the deadline, then takes in all that there are.
 * Returns whether the store has gained a result. */
static bool receive(HsWorker *worker, gint64 deadline)
{
    const gint64 wait = deadline - g_get_monotonic_time();
    Message *message = deadline == G_MAXINT64
                           ? g_async_queue_pop(worker->messages)
                           : g_async_queue_timeout_pop(worker->messages, MAX(wait, 0));
    bool gained = false;

    for (; message != NULL; message = g_async_queue_try_pop(worker->messages)) {
        if (message->finished != NULL)
            worker->running[message->finished->task] = NULL;
        if (message->result != NULL) {
            hs_store_put(worker->store, g_steal_pointer(&message->result));
            gained = true;
        }
        message_free(message);
    }
    return gained;
}

static bool awaits_brisk_work(const HsWorker *worker)
{
    for (HsTask task = 0; task < HS_TASK_COUNT; task++)
        if (worker->running[task] != NULL && hs_task_type(task)->pace == HS_PACE_BRISK)
            return true;
    return false;
}

/* Brings the quick tasks up to date, and as many brisk ones as finish in time. */
static bool catch_up(HsWorker *worker, GCancellable *cancellable)
{
    const gint64 deadline = g_get_monotonic_time() + grace;

    for (;;) {
        dispatch(worker, HS_PACE_BRISK);
        if (!hs_store_run(worker->store, HS_PACE_QUICK, cancellable))
            return false;
        dispatch(worker, HS_PACE_BRISK);
        if (!awaits_brisk_work(worker) || g_get_monotonic_time() >= deadline)
            return true;
        receive(worker, deadline);
    }
}

static void publish(HsWorker *worker)
{
    HsSnapshot *snapshot = hs_store_snapshot(worker->store);

    g_mutex_lock(&worker->lock);
    g_autoptr(HsSnapshot) superseded = worker->outbox;
    worker->outbox = snapshot;
    g_mutex_unlock(&worker->lock);
    g_source_set_ready_time(worker->delivery, 0);
}

static void *run_dispatcher(void *data)
{
    HsWorker *worker = data;
    bool gained = false;

    for (;;) {
        g_mutex_lock(&worker->lock);
        g_autoptr(HsSettings) request = g_steal_pointer(&worker->mailbox);
        g_autoptr(GCancellable) cancellable = g_object_ref(worker->quick_work);
        const bool stopping = worker->stopping;
        g_mutex_unlock(&worker->lock);

        if (stopping)
            break;
        if (request != NULL)
            hs_store_set(worker->store, request);
        if (worker->store->settings == NULL) {
            receive(worker, G_MAXINT64);
        } else if (request != NULL || gained) {
            dispatch(worker, HS_PACE_SLOW);
            if (catch_up(worker, cancellable))
                publish(worker);
            gained = false;
        } else {
            dispatch(worker, HS_PACE_SLOW);
            gained = receive(worker, dispatch(worker, HS_PACE_BRISK));
        }
    }

    for (HsTask task = 0; task < HS_TASK_COUNT; task++)
        if (worker->running[task] != NULL)
            g_cancellable_cancel(worker->running[task]->cancellable);
    return NULL;
}

static gboolean deliver(void *data)
{
    HsWorker *worker = data;

    g_source_set_ready_time(worker->delivery, -1);
    g_mutex_lock(&worker->lock);
    g_autoptr(HsSnapshot) snapshot = g_steal_pointer(&worker->outbox);
    g_mutex_unlock(&worker->lock);

    if (snapshot != NULL)
        worker->on_snapshot(snapshot, worker->data);
    return G_SOURCE_CONTINUE;
}

static gboolean call_back(G_GNUC_UNUSED GSource *source, GSourceFunc callback, void *data)
{
    return callback(data);
}

HsWorker *hs_worker_new(HsSnapshotFunc on_snapshot, void *data)
{
    static GSourceFuncs delivery_funcs = {.dispatch = call_back};
    HsWorker *worker = g_new0(HsWorker, 1);

    worker->on_snapshot = on_snapshot;
    worker->data = data;
    worker->delivery = g_source_new(&delivery_funcs, sizeof(GSource));
    g_source_set_callback(worker->delivery, deliver, worker, NULL);
    g_source_attach(worker->delivery, g_main_context_get_thread_default());

    g_mutex_init(&worker->lock);
    worker->quick_work = g_cancellable_new();
    worker->messages = g_async_queue_new_full(message_free);
    worker->store = hs_store_new(true);
    /* Exclusive pools, so that no thread of low priority goes on to serve others. */
    worker->brisk_pool = g_thread_pool_new(run_brisk_job, worker, POOL_THREADS, true, NULL);
    worker->slow_pool = g_thread_pool_new(run_slow_job, worker, POOL_THREADS, true, NULL);
    worker->dispatcher = g_thread_new("dispatcher", run_dispatcher, worker);
    return worker;
}

void hs_worker_free(HsWorker *worker)
{
    if (worker == NULL)
        return;
    g_mutex_lock(&worker->lock);
    worker->stopping = true;
    g_cancellable_cancel(worker->quick_work);
    g_mutex_unlock(&worker->lock);
    send_message(worker, NULL, NULL);

    g_thread_join(worker->dispatcher);
    g_thread_pool_free(worker->brisk_pool, false, true);
    g_thread_pool_free(worker->slow_pool, false, true);
    g_source_destroy(worker->delivery);
    g_source_unref(worker->delivery);
    g_async_queue_unref(worker->messages);
    hs_store_free(worker->store);
    hs_settings_free(worker->mailbox);
    g_clear_pointer(&worker->outbox, hs_snapshot_unref);
    g_clear_pointer(&worker->model, hs_model_unref);
    g_object_unref(worker->quick_work);
    g_mutex_clear(&worker->lock);
    g_free(worker);
}

void hs_worker_request(HsWorker *worker, const HsSettings *settings)
{
    HsSettings *request = hs_settings_copy(settings);

    g_mutex_lock(&worker->lock);
    g_autoptr(HsSettings) superseded = worker->mailbox;
    worker->mailbox = request;
    if (worker->model != settings->model) {
        g_clear_pointer(&worker->model, hs_model_unref);
        worker->model = hs_model_ref(settings->model);
        g_cancellable_cancel(worker->quick_work);
        g_object_unref(worker->quick_work);
        worker->quick_work = g_cancellable_new();
    }
    g_mutex_unlock(&worker->lock);
    send_message(worker, NULL, NULL);
}
