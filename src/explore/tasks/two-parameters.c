#include "explore/tasks/two-parameters.h"

#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/unfolding/point-search.h"
#include "explore/tasks/elsewhere.h"
#include "explore/tasks/equilibria.h"
#include "explore/tasks/populations.h"

static bool describe_plane(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    const size_t *axes = settings->chart;

    key->subject[0] = axes[0];
    key->subject[1] = axes[1];
    hs_key_add_values(key, settings);
    return axes[0] != HS_NONE && axes[1] != HS_NONE && axes[0] != axes[1];
}

static bool describe_chart(HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_populations(key, settings);
    return describe_plane(task, settings, key);
}

static HsAxis axis_of(const HsJob *job, size_t which)
{
    return hs_settings_axis(job->settings, job->settings->chart[which]);
}

/* Like the strip, it is about an equilibrium that lacks a population only if that was chosen. */
static HsShading *shade_for_focus(const HsJob *job, const HsShadedChart *shaded,
                                  HsShading *previous)
{
    const HsEquilibria *equilibria = hs_job_read(job, HS_TASK_EQUILIBRIA);
    const HsClassifiedEquilibrium *focus =
        hs_equilibrium_in_focus(hs_job_read(job, HS_TASK_SPECTRA));

    if (focus == NULL || !(focus->positive || job->settings->focus != HS_NONE))
        return NULL;

    g_autoptr(HsField) field = hs_field_new(shaded->model, job->settings->values);
    return hs_shading_find(shaded->chart, field, focus->state, equilibria->scales, previous,
                           job->cancellable);
}

static void *run_chart(HsJob *job, HsField *field)
{
    HsShadedChart *shaded = g_new(HsShadedChart, 1);

    shaded->model = hs_populations_declare(job->settings, field,
                                           hs_job_read(job, HS_TASK_EQUILIBRIA), job->cancellable);
    g_autoptr(HsField) charted = hs_field_new(shaded->model, field->values);
    shaded->chart = (job->task == HS_TASK_CHART ? hs_chart_find_closely : hs_chart_find)(
        charted, axis_of(job, 0), axis_of(job, 1), job->cancellable);
    shaded->shading = shade_for_focus(job, shaded, NULL);
    return shaded;
}

static void shaded_chart_free(void *data)
{
    HsShadedChart *shaded = data;

    hs_shading_unref(shaded->shading);
    hs_chart_free(shaded->chart);
    hs_model_unref(shaded->model);
    g_free(shaded);
}

const HsTaskType hs_coarse_chart_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .autonomous = true,
    .window_only = true,
    .preview_of = HS_TASK_CHART,
    .describe = describe_chart,
    .run = run_chart,
    .free = shaded_chart_free,
};

const HsTaskType hs_chart_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CHART | HS_SHOWS_UNFOLDING,
    .autonomous = true,
    .describe = describe_chart,
    .run = run_chart,
    .free = shaded_chart_free,
};

static void *run_shading(HsJob *job, G_GNUC_UNUSED HsField *field)
{
    const HsShadedChart *shaded = hs_job_read(job, job->type->input);
    const HsResult *last = job->previous;
    const bool newer =
        last != NULL && last->input == job->current[job->type->input] && last->data != NULL;

    return shade_for_focus(job, shaded, newer ? last->data : shaded->shading);
}

const HsTaskType hs_coarse_shading_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .preview_of = HS_TASK_CHART,
    .input = HS_TASK_COARSE_CHART,
    .hint = HS_TASK_SPECTRA,
    .describe = describe_chart,
    .run = run_shading,
    .free = (GDestroyNotify)hs_shading_unref,
};

const HsTaskType hs_shading_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .input = HS_TASK_CHART,
    .hint = HS_TASK_SPECTRA,
    .describe = describe_chart,
    .run = run_shading,
    .free = (GDestroyNotify)hs_shading_unref,
};

static const HsChart *chart_of(const HsJob *job)
{
    return ((const HsShadedChart *)hs_job_read(job, HS_TASK_CHART))->chart;
}

static HsField *charted_field(const HsJob *job)
{
    return hs_field_new(((const HsShadedChart *)hs_job_read(job, HS_TASK_CHART))->model,
                        job->settings->values);
}

static void *run_homoclinics(HsJob *job, G_GNUC_UNUSED HsField *field)
{
    g_autoptr(HsField) charted = charted_field(job);

    return hs_chart_find_homoclinics(chart_of(job), charted, job->cancellable);
}

const HsTaskType hs_homoclinics_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CHART,
    .input = HS_TASK_CHART,
    .describe = describe_chart,
    .run = run_homoclinics,
    .free = (GDestroyNotify)g_ptr_array_unref,
};

static void post_cycle_curves(const HsCycleCurves *so_far, void *data)
{
    HsJob *job = data;

    if (job->post != NULL)
        hs_job_post(job, hs_cycle_curves_copy(so_far));
}

static void *run_cycle_curves(HsJob *job, G_GNUC_UNUSED HsField *field)
{
    g_autoptr(HsField) charted = charted_field(job);

    return hs_cycle_curves_find(chart_of(job), hs_job_read(job, HS_TASK_HOMOCLINICS), charted,
                                post_cycle_curves, job, job->cancellable);
}

const HsTaskType hs_cycle_curves_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CHART,
    .layer = HS_LAYER_CYCLE_CURVES,
    .input = HS_TASK_HOMOCLINICS,
    .describe = describe_chart,
    .run = run_cycle_curves,
    .free = (GDestroyNotify)hs_cycle_curves_free,
};

static bool describe_place(HsTask task, const HsSettings *settings, HsKey *key)
{
    if (!describe_chart(task, settings, key))
        return false;
    hs_key_add(key, settings->values, settings->model->n_parameters * sizeof(double));
    HS_KEY_ADD(key, settings->along);
    return true;
}

static void *run_curve_orbit(HsJob *job, G_GNUC_UNUSED HsField *field)
{
    const HsSettings *settings = job->settings;
    const HsPoint at = {settings->values[settings->chart[0]], settings->values[settings->chart[1]]};
    HsOrbit *orbit = hs_cycle_curves_orbit_at(hs_job_read(job, HS_TASK_CYCLE_CURVES), chart_of(job),
                                              at, job->cancellable);

    if (orbit != NULL && settings->along != HS_NONE)
        orbit->value = settings->values[settings->along];
    return orbit;
}

const HsTaskType hs_curve_orbit_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .input = HS_TASK_CYCLE_CURVES,
    .describe = describe_place,
    .run = run_curve_orbit,
    .free = (GDestroyNotify)hs_orbit_unref,
};

static bool describe_point(HsTask task, const HsSettings *settings, HsKey *key)
{
    HS_KEY_ADD(key, settings->point.chosen);
    HS_KEY_ADD(key, settings->point.kind);
    HS_KEY_ADD(key, settings->point.placed);
    HS_KEY_ADD(key, settings->point.near);
    return describe_chart(task, settings, key);
}

/* The outline does not wait for the chart, so that it can follow a drag. */
static void *run_unfolding(HsJob *job, HsField *field)
{
    const HsShadedChart *shaded = hs_job_read(job, HS_TASK_CHART);
    const HsUnfoldingRequest request = {axis_of(job, 0), axis_of(job, 1),
                                        shaded != NULL ? shaded->chart : NULL, job->settings->point,
                                        job->task == HS_TASK_UNFOLDING};
    g_autoptr(HsModel) model =
        shaded != NULL
            ? hs_model_ref(shaded->model)
            : hs_populations_declare(job->settings, field, hs_job_read(job, HS_TASK_EQUILIBRIA),
                                     job->cancellable);
    g_autoptr(HsField) charted = hs_field_new(model, field->values);

    return hs_unfolding_find(charted, &request, job->cancellable);
}

const HsTaskType hs_unfolding_outline_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_UNFOLDING,
    .autonomous = true,
    .window_only = true,
    .preview_of = HS_TASK_UNFOLDING,
    .describe = describe_point,
    .run = run_unfolding,
    .free = (GDestroyNotify)hs_unfolding_free,
};

const HsTaskType hs_unfolding_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_UNFOLDING,
    .input = HS_TASK_CHART,
    .describe = describe_point,
    .run = run_unfolding,
    .free = (GDestroyNotify)hs_unfolding_free,
};

static bool describe_all_planes(HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add(key, settings->values, settings->model->n_parameters * sizeof(double));
    hs_key_add(key, settings->ranges, settings->model->n_parameters * sizeof(HsRange));
    return describe_point(task, settings, key);
}

static void *run_elsewhere(HsJob *job, G_GNUC_UNUSED HsField *field)
{
    const HsUnfolding *unfolding = hs_job_read(job, HS_TASK_UNFOLDING);

    if ((unfolding != NULL && unfolding->point != NULL) || chart_of(job)->points->len > 0)
        return NULL;
    return hs_elsewhere_find(job->settings, job->cancellable);
}

const HsTaskType hs_elsewhere_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_UNFOLDING,
    .window_only = true,
    .input = HS_TASK_UNFOLDING,
    .describe = describe_all_planes,
    .run = run_elsewhere,
    .free = (GDestroyNotify)hs_elsewhere_free,
};
