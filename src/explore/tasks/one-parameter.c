#include "explore/tasks/one-parameter.h"

#include "analysis/cycles/mirror-images.h"
#include "explore/tasks/focus.h"
#include "explore/tasks/populations.h"
#include "work/history.h"

enum {
    MOST_HISTORIES = 4 /* from which the search for cycles runs */
};

static bool describe_range_of(size_t parameter, const HsSettings *settings, HsKey *key)
{
    key->subject[0] = parameter;
    hs_key_add_values(key, settings);
    hs_key_add_populations(key, settings);
    return parameter != HS_NONE;
}

static bool describe_sweep(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    return describe_range_of(settings->along, settings, key);
}

/* For a task that depends on the value of the swept parameter too. */
static bool describe_point(HsTask task, const HsSettings *settings, HsKey *key)
{
    if (!describe_sweep(task, settings, key))
        return false;
    HS_KEY_ADD(key, settings->values[settings->along]);
    return true;
}

static bool describe_focus(HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_focus(key, settings);
    return describe_point(task, settings, key);
}

static void *run_sweep(HsJob *job, HsField *field)
{
    const HsAxis axis = hs_settings_axis(job->settings, job->key.subject[0]);
    const HsEquilibria *here = hs_job_read(job, HS_TASK_EQUILIBRIA);
    g_autofree bool *populations = hs_settings_hide_negative(job->settings)
                                       ? hs_populations_infer(job->settings, &axis, here)
                                       : NULL;
    HsSweep *sweep = hs_sweep_find(field, axis, here, job->cancellable);

    if (sweep != NULL && populations != NULL)
        hs_sweep_keep_nonnegative(sweep, populations);
    return sweep;
}

const HsTaskType hs_sweep_task = {
    .pace = HS_PACE_BRISK,
    .input = HS_TASK_EQUILIBRIA,
    .describe = describe_sweep,
    .run = run_sweep,
    .free = (GDestroyNotify)hs_sweep_free,
};

static void *run_strip(HsJob *job, HsField *field)
{
    return hs_strip_find(hs_job_read(job, HS_TASK_SWEEP), field, job->settings,
                         hs_job_read(job, HS_TASK_SPECTRA));
}

const HsTaskType hs_strip_task = {
    .pace = HS_PACE_QUICK,
    .input = HS_TASK_SWEEP,
    .describe = describe_focus,
    .run = run_strip,
    .free = (GDestroyNotify)hs_strip_free,
};

/* The delays and harvests carry marks, in their order in the model. */
static bool describe_marks(HsTask task, const HsSettings *settings, HsKey *key)
{
    HsTask next = HS_TASK_MARKS;

    hs_key_add_choice_of_focus(key, settings);
    for (size_t i = 0; i < settings->model->n_parameters; i++)
        if (i != settings->along && settings->model->parameters[i].role != HS_ROLE_COEFFICIENT &&
            next++ == task)
            return describe_range_of(i, settings, key);
    return false;
}

static void marks_clear(void *data)
{
    HsMarks *marks = data;

    hs_strip_free(marks->strip);
    hs_key_clear(&marks->swept);
    if (marks->lender != NULL)
        g_atomic_rc_box_release_full(marks->lender, marks_clear);
    else
        hs_sweep_free(marks->sweep);
}

static void marks_free(void *data)
{
    g_atomic_rc_box_release_full(data, marks_clear);
}

/* Where only the focus may have changed, as while a start is dragged, the last sweep serves. */
static void *run_marks(HsJob *job, HsField *field)
{
    HsMarks *marks = g_atomic_rc_box_new0(HsMarks);
    HsMarks *last = job->previous != NULL ? job->previous->data : NULL;

    marks->swept = (HsKey){{HS_NONE, HS_NONE}, g_byte_array_new()};
    HS_KEY_ADD(&marks->swept, job->reduction->time);
    HS_KEY_ADD(&marks->swept, job->reduction->n_levels);
    describe_range_of(job->key.subject[0], job->settings, &marks->swept);
    if (last != NULL && field->model == job->settings->model &&
        hs_key_equal(&last->swept, &marks->swept))
        marks->lender = g_atomic_rc_box_acquire(last->lender != NULL ? last->lender : last);
    marks->sweep = marks->lender != NULL ? marks->lender->sweep : run_sweep(job, field);
    marks->strip = marks->sweep != NULL ? hs_strip_find(marks->sweep, field, job->settings,
                                                        hs_job_read(job, HS_TASK_SPECTRA))
                                        : NULL;
    return marks;
}

const HsTaskType hs_marks_task = {
    .pace = HS_PACE_BRISK,
    .window_only = true,
    .input = HS_TASK_SPECTRA,
    .describe = describe_marks,
    .run = run_marks,
    .free = marks_free,
};

static void *run_switching(HsJob *job, HsField *field)
{
    const HsClassifiedEquilibrium *focus =
        hs_equilibrium_in_focus(hs_job_read(job, HS_TASK_SPECTRA));

    return focus != NULL
               ? hs_switching_find(field, focus->state, job->settings->along, job->cancellable)
               : NULL;
}

const HsTaskType hs_switching_task = {
    .pace = HS_PACE_BRISK,
    .input = HS_TASK_SPECTRA,
    .describe = describe_focus,
    .run = run_switching,
    .free = (GDestroyNotify)hs_switching_free,
};

static void post_cycles(const HsCycles *so_far, void *data)
{
    HsJob *job = data;

    if (hs_job_wants_partial(job))
        hs_job_post(job, hs_cycles_copy(so_far));
}

/* The histories and the swept parameter's value only add places to look, and are no part of the
 * key: a drag of either must not start the search again. */
static void *run_cycles(HsJob *job, HsField *field)
{
    const GPtrArray *texts = job->settings->histories;
    g_autoptr(GPtrArray) histories =
        g_ptr_array_new_with_free_func((GDestroyNotify)hs_history_free);
    g_autoptr(HsField) original = hs_field_new(job->settings->model, job->settings->values);

    for (size_t i = 0; i < MIN(texts->len, MOST_HISTORIES); i++) {
        HsHistory *history = hs_history_read(original, texts->pdata[i], NULL);
        if (history != NULL)
            g_ptr_array_add(histories, history);
    }
    return hs_cycles_find(field, hs_job_read(job, HS_TASK_SWEEP), histories, post_cycles, job,
                          job->cancellable);
}

const HsTaskType hs_cycles_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CYCLES,
    .input = HS_TASK_SWEEP,
    .describe = describe_sweep,
    .run = run_cycles,
    .free = (GDestroyNotify)hs_cycles_free,
};

GPtrArray *hs_orbits_copy(const GPtrArray *orbits)
{
    GPtrArray *copy = g_ptr_array_new_with_free_func((GDestroyNotify)hs_orbit_unref);

    for (size_t i = 0; i < orbits->len; i++)
        g_ptr_array_add(copy, hs_orbit_ref(orbits->pdata[i]));
    return copy;
}

/* The orbits come from the branches of cycles. Until those are complete, as while another slider
 * is dragged, the last orbits are followed to the new values instead. */
static void *run_orbits(HsJob *job, HsField *field)
{
    const HsResult *cycles = job->current[HS_TASK_CYCLES];
    const HsOrbits *previous = hs_job_read_previous(job);
    HsOrbits *found = g_new(HsOrbits, 1);

    *found = (HsOrbits){.converged = true};
    if (cycles != NULL) {
        found->orbits = hs_cycles_at(cycles->data, field, &found->converged, job->cancellable);
        found->on_branches = hs_orbits_copy(found->orbits);
        hs_cycles_add_images(cycles->data, found->orbits, true); /* a run may settle on any */
    }
    if (cycles == NULL || cycles->partial) {
        g_autoptr(GPtrArray) tracked = hs_orbits_track(previous != NULL ? previous->orbits : NULL,
                                                       field, hs_job_read(job, HS_TASK_SWEEP));
        if (found->orbits == NULL || tracked->len > found->orbits->len) {
            g_clear_pointer(&found->orbits, g_ptr_array_unref);
            found->orbits = g_steal_pointer(&tracked);
        }
    }
    return found;
}

static void orbits_free(void *data)
{
    HsOrbits *found = data;

    g_clear_pointer(&found->orbits, g_ptr_array_unref);
    g_clear_pointer(&found->on_branches, g_ptr_array_unref);
    g_free(found);
}

const HsTaskType hs_orbits_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CYCLES,
    .input = HS_TASK_SWEEP,
    .hint = HS_TASK_CYCLES,
    .describe = describe_point,
    .run = run_orbits,
    .free = orbits_free,
};
