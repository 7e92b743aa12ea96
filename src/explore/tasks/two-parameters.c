#include "explore/tasks/two-parameters.h"

#include "analysis/unfolding/unfolding.h"
#include "explore/tasks/equilibria.h"

static bool describe_plane(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    const size_t *axes = settings->chart;

    key->subject[0] = axes[0];
    key->subject[1] = axes[1];
    hs_key_add_values(key, settings);
    return axes[0] != HS_NONE && axes[1] != HS_NONE && axes[0] != axes[1];
}

static HsAxis axis_of(const HsJob *job, size_t which)
{
    return hs_settings_axis(job->settings, job->settings->chart[which]);
}

/* Like the strip, it is about an equilibrium that lacks a population only if that was chosen. */
static HsShading *shade_for_focus(const HsJob *job, const HsField *field, const HsChart *chart,
                                  HsShading *previous)
{
    const HsEquilibria *equilibria = hs_job_read(job, HS_TASK_EQUILIBRIA);
    const HsClassifiedEquilibrium *focus =
        hs_equilibrium_in_focus(hs_job_read(job, HS_TASK_SPECTRA));

    if (focus == NULL || !(focus->positive || job->settings->focus != HS_NONE))
        return NULL;
    return hs_shading_find(chart, field, focus->state, equilibria->scales, previous,
                           job->cancellable);
}

static void *run_chart(HsJob *job, HsField *field)
{
    HsShadedChart *shaded = g_new(HsShadedChart, 1);

    shaded->chart = (job->task == HS_TASK_CHART ? hs_chart_find_closely : hs_chart_find)(
        field, axis_of(job, 0), axis_of(job, 1), job->cancellable);
    shaded->shading = shade_for_focus(job, field, shaded->chart, NULL);
    return shaded;
}

static void shaded_chart_free(void *data)
{
    HsShadedChart *shaded = data;

    hs_shading_unref(shaded->shading);
    hs_chart_free(shaded->chart);
    g_free(shaded);
}

const HsTaskType hs_coarse_chart_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .autonomous = true,
    .window_only = true,
    .preview_of = HS_TASK_CHART,
    .describe = describe_plane,
    .run = run_chart,
    .free = shaded_chart_free,
};

const HsTaskType hs_chart_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CHART,
    .autonomous = true,
    .describe = describe_plane,
    .run = run_chart,
    .free = shaded_chart_free,
};

static void *run_shading(HsJob *job, HsField *field)
{
    const HsShadedChart *shaded = hs_job_read(job, job->type->input);
    const HsResult *last = job->previous;
    const bool newer =
        last != NULL && last->input == job->current[job->type->input] && last->data != NULL;

    return shade_for_focus(job, field, shaded->chart, newer ? last->data : shaded->shading);
}

const HsTaskType hs_coarse_shading_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .preview_of = HS_TASK_CHART,
    .input = HS_TASK_COARSE_CHART,
    .hint = HS_TASK_SPECTRA,
    .describe = describe_plane,
    .run = run_shading,
    .free = (GDestroyNotify)hs_shading_unref,
};

const HsTaskType hs_shading_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_CHART,
    .input = HS_TASK_CHART,
    .hint = HS_TASK_SPECTRA,
    .describe = describe_plane,
    .run = run_shading,
    .free = (GDestroyNotify)hs_shading_unref,
};

static void *run_homoclinics(HsJob *job, HsField *field)
{
    const HsShadedChart *shaded = hs_job_read(job, HS_TASK_CHART);

    return hs_chart_find_homoclinics(shaded->chart, field, job->cancellable);
}

const HsTaskType hs_homoclinics_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_CHART,
    .input = HS_TASK_CHART,
    .describe = describe_plane,
    .run = run_homoclinics,
    .free = (GDestroyNotify)g_ptr_array_unref,
};

static void *run_outline(HsJob *job, HsField *field)
{
    return hs_unfolding_find(field, axis_of(job, 0), axis_of(job, 1), false, job->cancellable);
}

const HsTaskType hs_unfolding_outline_task = {
    .pace = HS_PACE_BRISK,
    .needed_for = HS_SHOWS_UNFOLDING,
    .autonomous = true,
    .describe = describe_plane,
    .run = run_outline,
    .free = (GDestroyNotify)hs_unfolding_free,
};

static void *run_unfolding(HsJob *job, HsField *field)
{
    const HsUnfolding *outline = hs_job_read(job, HS_TASK_UNFOLDING_OUTLINE);

    if (outline == NULL || outline->point == NULL)
        return NULL;
    hs_field_set(field, job->settings->chart[0], outline->point->at.x);
    hs_field_set(field, job->settings->chart[1], outline->point->at.y);
    return hs_unfolding_find(field, axis_of(job, 0), axis_of(job, 1), true, job->cancellable);
}

const HsTaskType hs_unfolding_task = {
    .pace = HS_PACE_SLOW,
    .needed_for = HS_SHOWS_UNFOLDING,
    .input = HS_TASK_UNFOLDING_OUTLINE,
    .describe = describe_plane,
    .run = run_unfolding,
    .free = (GDestroyNotify)hs_unfolding_free,
};
