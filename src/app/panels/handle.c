#include "app/panels/handle.h"

#include "app/numbers.h"
#include "plot/panels/phase.h"

static bool is_in_beta(HsHandle handle, const HsPicture *picture)
{
    return handle.panel == HS_PANEL_UNFOLDING && hs_snapshot_is_in_beta(picture->request.snapshot);
}

static bool can_start(const HsSettings *settings, size_t axis)
{
    return settings->phase[axis] < settings->model->n_differential;
}

bool hs_handle_exists(HsHandle handle, const HsPicture *picture, const HsSettings *settings)
{
    const HsSnapshot *snapshot = picture->request.snapshot;
    const bool has_plane = settings->chart[0] != HS_NONE && settings->chart[1] != HS_NONE;

    if (picture->texture == NULL || snapshot->model != settings->model)
        return false;
    switch (handle.panel) {
    case HS_PANEL_PHASE:
        return handle.run < settings->histories->len && !hs_settings_in_space(settings) &&
               (can_start(settings, 0) || can_start(settings, 1));
    case HS_PANEL_STRIP:
    case HS_PANEL_BRANCH:
        return settings->along != HS_NONE;
    case HS_PANEL_CHART:
        return has_plane;
    case HS_PANEL_UNFOLDING:
        return has_plane && snapshot->unfolding != NULL;
    default:
        return false;
    }
}

/* A start that was set as a number counts at once, before the run from it has come. */
static double locate_start(const HsSnapshot *snapshot, const HsSettings *settings, size_t run,
                           size_t output)
{
    if (output < settings->model->n) {
        const char *text = ((GStrv)settings->histories->pdata[run])[output];
        char *end;
        const double value = g_ascii_strtod(text, &end);
        if (end != text && *end == '\0')
            return value;
    }

    const HsTrajectory *trajectory = run < snapshot->n_runs ? snapshot->runs[run].trajectory : NULL;
    if (trajectory == NULL || trajectory->first >= trajectory->count)
        return 0;
    return trajectory->outputs[trajectory->first * trajectory->width + output];
}

HsPoint hs_handle_locate(HsHandle handle, const HsPicture *picture, const HsSettings *settings)
{
    const HsSnapshot *snapshot = picture->request.snapshot;
    const size_t *phase = settings->phase;

    if (handle.panel == HS_PANEL_PHASE && hs_phase_is_line(snapshot))
        return (HsPoint){locate_start(snapshot, settings, handle.run, phase[0]), 0};
    if (handle.panel == HS_PANEL_PHASE)
        return (HsPoint){locate_start(snapshot, settings, handle.run, phase[0]),
                         locate_start(snapshot, settings, handle.run, phase[phase[1] != HS_NONE])};
    if (handle.panel == HS_PANEL_STRIP || handle.panel == HS_PANEL_BRANCH)
        return (HsPoint){settings->values[settings->along],
                         hs_range_at(picture->request.view.y, 0.5)};

    const HsPoint at = {settings->values[settings->chart[0]], settings->values[settings->chart[1]]};
    return is_in_beta(handle, picture) ? hs_beta_map_apply(snapshot->unfolding->map, at) : at;
}

/* A round number within a pixel of `value`, kept within the axis. */
static double settle(double value, const HsScale *axis)
{
    const double pixel = hs_range_width(axis->data) / fabs(axis->to - axis->from);

    return hs_range_clamp(axis->data, hs_number_round(value, pixel));
}

static void move_start(HsSettings *settings, size_t run, size_t axis, double value)
{
    const size_t variable = settings->phase[axis];

    if (can_start(settings, axis) && isfinite(value))
        hs_settings_set_start(settings, run, variable,
                              settings->model->variables[variable].nonnegative ? MAX(value, 0)
                                                                               : value);
}

static void set_parameter(HsSettings *settings, size_t parameter, double value)
{
    const bool is_delay = settings->model->parameters[parameter].role == HS_ROLE_DELAY;

    if (isfinite(value))
        hs_settings_set_value(settings, parameter, is_delay ? MAX(value, 0) : value);
}

static void slide_parameter(HsSettings *settings, size_t parameter, double value)
{
    set_parameter(settings, parameter, hs_range_clamp(settings->ranges[parameter], value));
}

void hs_handle_move(HsHandle handle, const HsPicture *picture, HsPoint to, HsSettings *settings)
{
    /* Against its own past, a constant history lies on the diagonal. */
    if (handle.panel == HS_PANEL_PHASE && settings->phase[1] == HS_NONE &&
        !hs_phase_is_line(picture->request.snapshot))
        to.x = (to.x + to.y) / 2;
    to = (HsPoint){settle(to.x, &picture->frame.x), settle(to.y, &picture->frame.y)};

    if (handle.panel == HS_PANEL_PHASE) {
        move_start(settings, handle.run, 0, to.x);
        move_start(settings, handle.run, 1, to.y);
    } else if (handle.panel == HS_PANEL_UNFOLDING) {
        if (is_in_beta(handle, picture))
            to = hs_beta_map_invert(picture->request.snapshot->unfolding->map, to);
        hs_handle_snap(handle, picture, (HsPick){.at = to}, settings);
    } else if (handle.panel == HS_PANEL_CHART) {
        slide_parameter(settings, settings->chart[0], to.x);
        slide_parameter(settings, settings->chart[1], to.y);
    } else {
        slide_parameter(settings, settings->along, to.x);
    }
}

/* From the polyline onto the true curve, where that can be had. */
static HsPoint refine_on_cycle_curve(const HsChart *chart, const HsCycleCurves *found, HsPick pick)
{
    g_autoptr(HsOrbit) orbit =
        found != NULL && pick.index < found->curves->len
            ? hs_cycle_curve_orbit(chart, found->field, found->curves->pdata[pick.index], &pick.at,
                                   NULL)
            : NULL;

    if (orbit != NULL)
        pick.at = (HsPoint){hs_range_clamp(chart->x.range, pick.at.x),
                            hs_range_clamp(chart->y.range, pick.at.y)};
    return pick.at;
}

/* The chart's point that was picked is the one to unfold. */
static void choose_point(const HsChart *chart, HsPick pick, HsSettings *settings)
{
    const HsSpecialPoint *point =
        chart != NULL && pick.index < chart->points->len ? chart->points->pdata[pick.index] : NULL;

    if (point != NULL && hs_chart_distance(chart, point->at, pick.at) == 0)
        hs_settings_go_to_point(settings, point->kind, point->at);
}

void hs_handle_snap(HsHandle handle, const HsPicture *picture, HsPick pick, HsSettings *settings)
{
    const HsSnapshot *snapshot = picture->request.snapshot;

    if (handle.panel == HS_PANEL_CHART && pick.kind == HS_PICK_FEATURE)
        choose_point(snapshot->chart, pick, settings);
    if (handle.panel == HS_PANEL_CHART && pick.kind == HS_PICK_CYCLE_CURVE)
        pick.at = refine_on_cycle_curve(snapshot->chart, snapshot->cycle_curves, pick);
    if (handle.panel == HS_PANEL_UNFOLDING && pick.kind == HS_PICK_CYCLE_CURVE)
        pick.at = refine_on_cycle_curve(snapshot->unfolding->chart,
                                        snapshot->unfolding->cycle_curves, pick);
    if (handle.panel == HS_PANEL_CHART || handle.panel == HS_PANEL_UNFOLDING) {
        set_parameter(settings, settings->chart[0], pick.at.x);
        set_parameter(settings, settings->chart[1], pick.at.y);
    } else {
        set_parameter(settings, settings->along, pick.at.x);
        if (pick.kind == HS_PICK_CYCLES)
            settings->branch = pick.index;
    }
}
