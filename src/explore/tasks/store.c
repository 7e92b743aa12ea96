#include "explore/tasks/store.h"

#include "explore/tasks/one-parameter.h"
#include "explore/tasks/runs.h"
#include "explore/tasks/two-parameters.h"

const HsTaskType *hs_task_type(HsTask task)
{
    static const HsTaskType none;
    static const HsTaskType *const types[HS_TASK_COUNT] = {
        [HS_TASK_NONE] = &none,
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
        [HS_TASK_COARSE_CHART] = &hs_coarse_chart_task,
        [HS_TASK_COARSE_SHADING] = &hs_coarse_shading_task,
        [HS_TASK_CHART] = &hs_chart_task,
        [HS_TASK_SHADING] = &hs_shading_task,
        [HS_TASK_HOMOCLINICS] = &hs_homoclinics_task,
        [HS_TASK_CYCLE_CURVES] = &hs_cycle_curves_task,
        [HS_TASK_CURVE_ORBIT] = &hs_curve_orbit_task,
        [HS_TASK_UNFOLDING_OUTLINE] = &hs_unfolding_outline_task,
        [HS_TASK_UNFOLDING] = &hs_unfolding_task,
        [HS_TASK_ELSEWHERE] = &hs_elsewhere_task,
    };

    return task >= HS_TASK_MARKS && task < HS_TASK_CYCLES ? &hs_marks_task : types[task];
}

HsStore *hs_store_new(bool for_window)
{
    HsStore *store = g_new0(HsStore, 1);

    store->for_window = for_window;
    return store;
}

static void forget_settings(HsStore *store)
{
    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        hs_key_clear(&store->keys[task]);
        g_clear_pointer(&store->reductions[task], hs_reduction_unref);
    }
    g_clear_pointer(&store->reduction, hs_reduction_unref);
    g_clear_pointer(&store->sweep_reduction, hs_reduction_unref);
    g_clear_pointer(&store->chart_reduction, hs_reduction_unref);
    g_clear_error(&store->fault);
    g_clear_pointer(&store->settings, hs_settings_free);
}

static void forget_results(HsStore *store)
{
    for (HsTask task = 0; task < HS_TASK_COUNT; task++)
        g_clear_pointer(&store->results[task], hs_result_unref);
}

void hs_store_free(HsStore *store)
{
    if (store == NULL)
        return;
    forget_settings(store);
    forget_results(store);
    g_free(store);
}

static bool is_wanted(const HsStore *store, HsTask task)
{
    return store->keys[task].inputs != NULL;
}

/* Whether `goal` is this task, or reads it at any remove. */
static bool leads_to(HsTask task, HsTask goal)
{
    return goal != HS_TASK_NONE && (task == goal || leads_to(task, hs_task_type(goal)->input) ||
                                    leads_to(task, hs_task_type(goal)->hint));
}

static HsKey describe(const HsStore *store, HsTask task)
{
    const HsSettings *settings = store->settings;
    const HsTaskType *type = hs_task_type(task);
    const HsPanels panels = (type->needed_for ? hs_panels_with(type->needed_for) : HS_PANELS_ALL) &
                            hs_settings_panels_showing(settings, type->layer);
    const bool needed = store->goal != HS_TASK_NONE ? leads_to(task, store->goal)
                                                    : (panels & settings->panels) != 0;
    HsKey key = {{HS_NONE, HS_NONE}, NULL};

    if (task == HS_TASK_NONE || !needed || store->fault != NULL ||
        (type->window_only && !store->for_window) ||
        (type->input != HS_TASK_NONE && !is_wanted(store, type->input)))
        return key;

    /* Whatever holds a key holds the model too, so its address cannot be reused meanwhile. */
    key.inputs = g_byte_array_new();
    HS_KEY_ADD(&key, settings->model);
    if (!type->describe(task, settings, &key))
        hs_key_clear(&key);
    return key;
}

/* Where the present values need no reduction, or admit none, a range of them is no different. */
static HsReduction *reduce_along(const HsStore *store, size_t first, size_t second)
{
    const HsModel *model = store->reduction->model;

    if (first == HS_NONE || model == NULL || model == store->settings->model)
        return hs_reduction_ref(store->reduction);
    return hs_settings_reduce(store->settings, first, second);
}

/* Gives an analysis its equations, and adds to its key what they rest on. Without any, it is off.
 */
static void choose_equations(HsStore *store, HsTask task)
{
    const HsSettings *settings = store->settings;
    const HsTaskType *type = hs_task_type(task);
    HsKey *key = &store->keys[task];

    if (!is_wanted(store, task) || !(type->autonomous || type->input != HS_TASK_NONE))
        return;

    HsReduction *reduction = key->subject[1] != HS_NONE ? hs_reduction_ref(store->chart_reduction)
                             : key->subject[0] == settings->along
                                 ? hs_reduction_ref(store->sweep_reduction)
                                 : reduce_along(store, key->subject[0], HS_NONE);
    store->reductions[task] = reduction;
    if (reduction->model == NULL) {
        hs_key_clear(key);
        return;
    }
    HS_KEY_ADD(key, reduction->time);
    HS_KEY_ADD(key, reduction->held_time);
    if (reduction->n_levels > 0) {
        hs_key_add_texts(key, (const char *const *)reduction->history);
        hs_key_add_values(key, settings); /* a level may depend on a delay */
    }
}

void hs_store_set(HsStore *store, const HsSettings *settings)
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);

    if (store->settings != NULL && store->settings->model != settings->model)
        forget_results(store);
    forget_settings(store);
    store->settings = hs_settings_copy(settings);
    hs_field_check(field, &store->fault);
    store->reduction = hs_settings_reduce(settings, HS_NONE, HS_NONE);
    store->sweep_reduction = reduce_along(store, settings->along, HS_NONE);
    store->chart_reduction = reduce_along(store, settings->chart[0], settings->chart[1]);
    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        store->keys[task] = describe(store, task);
        choose_equations(store, task);
    }
}

/* The task's result if it fits the settings, though it may be partial. */
static HsResult *current_result(const HsStore *store, HsTask task)
{
    if (store->results[task] == NULL)
        return NULL;
    return hs_key_equal(&store->results[task]->key, &store->keys[task]) ? store->results[task]
                                                                        : NULL;
}

void hs_store_put(HsStore *store, HsResult *result)
{
    const HsResult *current = current_result(store, result->task);

    /* A slider may have come back to where the result that is held still fits. */
    if (result->model != store->settings->model ||
        (current != NULL && !hs_key_equal(&result->key, &current->key))) {
        hs_result_unref(result);
        return;
    }
    hs_result_unref(store->results[result->task]);
    store->results[result->task] = result;
}

HsResult *hs_store_get(const HsStore *store, HsTask task)
{
    HsResult *result = store->results[task];
    const HsKey *key = &store->keys[task];

    if (!is_wanted(store, task) || result == NULL || result->key.subject[0] != key->subject[0] ||
        result->key.subject[1] != key->subject[1])
        return NULL;
    return result;
}

HsPartState hs_store_state(const HsStore *store, HsTask task)
{
    const HsResult *current = current_result(store, task);

    if (!is_wanted(store, task) || current_result(store, hs_task_type(task)->preview_of) != NULL)
        return HS_PART_ABSENT;
    if (current == NULL)
        return hs_store_get(store, task) != NULL ? HS_PART_STALE : HS_PART_PENDING;
    if (current->partial || current->hint != current_result(store, hs_task_type(task)->hint))
        return HS_PART_PENDING;
    return HS_PART_READY;
}

static bool is_outstanding(const HsStore *store, HsTask task)
{
    const HsPartState state = hs_store_state(store, task);

    return state == HS_PART_PENDING || state == HS_PART_STALE;
}

bool hs_store_is_due(const HsStore *store, HsTask task)
{
    const HsTask input = hs_task_type(task)->input;

    for (HsTask earlier = 0; earlier < task; earlier++)
        if (hs_task_type(earlier)->preview_of == task && is_outstanding(store, earlier))
            return false;
    return is_outstanding(store, task) &&
           (input == HS_TASK_NONE || hs_store_state(store, input) == HS_PART_READY);
}

HsJob *hs_store_make_job(const HsStore *store, HsTask task, GCancellable *cancellable)
{
    HsJob *job = g_new0(HsJob, 1);

    job->task = task;
    job->type = hs_task_type(task);
    job->key = hs_key_copy(&store->keys[task]);
    job->settings = hs_settings_copy(store->settings);
    job->reduction = hs_reduction_ref(store->reductions[task]);
    for (HsTask earlier = 0; earlier < task; earlier++)
        job->current[earlier] = hs_result_ref(current_result(store, earlier));
    job->previous = hs_result_ref(store->results[task]);
    g_set_object(&job->cancellable, cancellable);
    return job;
}

bool hs_store_run(HsStore *store, HsPace slowest, GCancellable *cancellable)
{
    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        if (hs_task_type(task)->pace > slowest || !hs_store_is_due(store, task))
            continue;
        g_autoptr(HsJob) job = hs_store_make_job(store, task, cancellable);
        HsResult *result = hs_job_run(job);
        if (result == NULL)
            return false;
        hs_store_put(store, result);
    }
    return true;
}
