#include "explore/tasks/task.h"

#include "analysis/numeric/budget.h"

/* Partial results come no more often than this, in microseconds. */
static const gint64 partial_interval = 60 * G_TIME_SPAN_MILLISECOND;

void hs_key_add(HsKey *key, const void *bytes, size_t size)
{
    g_byte_array_append(key->inputs, bytes, size);
}

void hs_key_add_texts(HsKey *key, const char *const *texts)
{
    for (size_t i = 0; texts[i] != NULL; i++)
        hs_key_add(key, texts[i], strlen(texts[i]) + 1);
}

void hs_key_add_values(HsKey *key, const HsSettings *settings)
{
    for (size_t i = 0; i < settings->model->n_parameters; i++) {
        if (i == key->subject[0] || i == key->subject[1])
            HS_KEY_ADD(key, settings->ranges[i]);
        else
            HS_KEY_ADD(key, settings->values[i]);
    }
}

bool hs_key_equal(const HsKey *a, const HsKey *b)
{
    return a->inputs != NULL && b->inputs != NULL && a->subject[0] == b->subject[0] &&
           a->subject[1] == b->subject[1] && a->inputs->len == b->inputs->len &&
           memcmp(a->inputs->data, b->inputs->data, a->inputs->len) == 0;
}

HsKey hs_key_copy(const HsKey *key)
{
    return (HsKey){{key->subject[0], key->subject[1]}, g_byte_array_ref(key->inputs)};
}

void hs_key_clear(HsKey *key)
{
    g_clear_pointer(&key->inputs, g_byte_array_unref);
}

static HsResult *result_new(const HsJob *job, void *data, bool partial)
{
    HsResult *result = g_atomic_rc_box_new(HsResult);

    *result = (HsResult){
        .task = job->task,
        .key = hs_key_copy(&job->key),
        .model = hs_model_ref(job->settings->model),
        .data = data,
        .free = job->type->free,
        .partial = partial,
        .input = hs_result_ref(job->current[job->type->input]),
        .hint = hs_result_ref(job->current[job->type->hint]),
    };
    return result;
}

HsResult *hs_job_run(HsJob *job)
{
    if (g_cancellable_is_cancelled(job->cancellable))
        return NULL;

    HsModel *model = job->reduction != NULL ? job->reduction->model : job->settings->model;
    g_autoptr(HsField) field = hs_field_new(model, job->settings->values);
    job->posted = g_get_monotonic_time();
    hs_progress_reset(job->cancellable);
    g_autoptr(HsResult) result = result_new(job, job->type->run(job, field), false);
    return g_cancellable_is_cancelled(job->cancellable) ? NULL : g_steal_pointer(&result);
}

void hs_job_free(HsJob *job)
{
    if (job == NULL)
        return;
    hs_key_clear(&job->key);
    hs_settings_free(job->settings);
    hs_reduction_unref(job->reduction);
    for (HsTask task = 0; task < HS_TASK_COUNT; task++)
        hs_result_unref(job->current[task]);
    hs_result_unref(job->previous);
    g_clear_object(&job->cancellable);
    g_free(job);
}

const void *hs_job_read(const HsJob *job, HsTask task)
{
    return job->current[task] != NULL ? job->current[task]->data : NULL;
}

const void *hs_job_read_previous(const HsJob *job)
{
    return job->previous != NULL ? job->previous->data : NULL;
}

bool hs_job_wants_partial(const HsJob *job)
{
    return job->post != NULL && g_get_monotonic_time() - job->posted >= partial_interval;
}

void hs_job_post(HsJob *job, void *data)
{
    job->posted = g_get_monotonic_time();
    job->post(result_new(job, data, true), job->post_data);
}

HsResult *hs_result_ref(HsResult *result)
{
    return result != NULL ? g_atomic_rc_box_acquire(result) : NULL;
}

static void result_clear(void *data)
{
    HsResult *result = data;

    if (result->data != NULL)
        result->free(result->data);
    hs_result_unref(result->input);
    hs_result_unref(result->hint);
    hs_key_clear(&result->key);
    hs_model_unref(result->model);
}

void hs_result_unref(HsResult *result)
{
    if (result != NULL)
        g_atomic_rc_box_release_full(result, result_clear);
}
