#include "explore/tasks/task.h"

#include "explore/tasks/equilibria.h"
#include "explore/tasks/one-parameter.h"
#include "explore/tasks/runs.h"
#include "explore/tasks/two-parameters.h"

/* Partial results come no more often than this, in microseconds. */
static const gint64 news_interval = 60 * G_TIME_SPAN_MILLISECOND;

const HsTaskType *hs_task_type(HsTask task)
{
    static const HsTaskType *const types[HS_TASK_COUNT] = {
        [HS_TASK_SPAN] = &hs_span_task,
        [HS_TASK_EQUILIBRIA] = &hs_equilibria_task,
        [HS_TASK_SPECTRA] = &hs_spectra_task,
        [HS_TASK_RUNS] = &hs_runs_task,
        [HS_TASK_PINS] = &hs_pins_task,
        [HS_TASK_MANIFOLDS] = &hs_manifolds_task,
        [HS_TASK_PORTRAIT] = &hs_portrait_task,
        [HS_TASK_SWEEP] = &hs_sweep_task,
        [HS_TASK_STRIP] = &hs_strip_task,
        [HS_TASK_SWITCHING] = &hs_switching_task,
        [HS_TASK_CYCLES] = &hs_cycles_task,
        [HS_TASK_ORBITS] = &hs_orbits_task,
        [HS_TASK_CHART] = &hs_chart_task,
        [HS_TASK_HOMOCLINICS] = &hs_homoclinics_task,
        [HS_TASK_UNFOLDING_OUTLINE] = &hs_unfolding_outline_task,
        [HS_TASK_UNFOLDING] = &hs_unfolding_task,
        [HS_TASK_SHADING] = &hs_shading_task,
    };

    return task >= HS_TASK_MARKS && task < HS_TASK_CYCLES ? &hs_marks_task : types[task];
}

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

void hs_key_add_focus(HsKey *key, const HsSettings *settings)
{
    HS_KEY_ADD(key, settings->focus);
    if (settings->anchor != NULL) {
        hs_key_add(key, settings->anchor->values, settings->model->n_parameters * sizeof(double));
        hs_key_add(key, settings->anchor->state, settings->model->n * sizeof(double));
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

static HsResult *current_result(const HsJob *job, HsTask task)
{
    return task < HS_TASK_COUNT ? job->current[task] : NULL;
}

static HsResult *result_new(const HsJob *job, void *data, bool partial)
{
    const HsTaskType *type = hs_task_type(job->task);
    HsResult *result = g_atomic_rc_box_new(HsResult);

    *result = (HsResult){
        .task = job->task,
        .key = hs_key_copy(&job->key),
        .model = hs_model_ref(job->settings->model),
        .data = data,
        .partial = partial,
        .input = hs_result_ref(current_result(job, type->input)),
        .hint = hs_result_ref(current_result(job, type->hint)),
    };
    return result;
}

HsResult *hs_job_run(HsJob *job)
{
    if (g_cancellable_is_cancelled(job->cancellable))
        return NULL;

    g_autoptr(HsField) field = hs_field_new(job->settings->model, job->settings->values);
    job->posted = g_get_monotonic_time();
    g_autoptr(HsResult) result = result_new(job, hs_task_type(job->task)->run(job, field), false);
    return g_cancellable_is_cancelled(job->cancellable) ? NULL : g_steal_pointer(&result);
}

void hs_job_free(HsJob *job)
{
    if (job == NULL)
        return;
    hs_key_clear(&job->key);
    hs_settings_free(job->settings);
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

bool hs_job_wants_news(const HsJob *job)
{
    return job->post != NULL && g_get_monotonic_time() - job->posted >= news_interval;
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
        hs_task_type(result->task)->free(result->data);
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
