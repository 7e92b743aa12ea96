/* The time series. */
#include "plot/panels/runs.h"

/* The outputs on show. */
typedef struct {
    size_t count;
    size_t outputs[HS_VARIABLE_INKS];
} Choice;

static void choose(Choice *choice, size_t output)
{
    for (size_t i = 0; i < choice->count; i++) {
        if (choice->outputs[i] == output)
            return;
    }
    if (output != HS_NONE && choice->count < G_N_ELEMENTS(choice->outputs))
        choice->outputs[choice->count++] = output;
}

/* Those of the phase portrait, and all variables if each can have an ink of its own. */
static Choice choose_outputs(const HsSnapshot *snapshot)
{
    const HsModel *model = snapshot->model;
    const size_t *phase = snapshot->settings->phase;
    size_t others = (size_t)(phase[0] >= model->n) + (phase[1] >= model->n && phase[1] != HS_NONE);
    Choice choice = {0};
    for (size_t i = 0; i < model->n && model->n + others <= HS_VARIABLE_INKS; i++)
        choose(&choice, i);
    choose(&choice, phase[0]);
    choose(&choice, phase[1]);
    return choice;
}

static void add_samples(HsSketch *sketch, const HsTrajectory *trajectory, size_t output,
                        size_t first, size_t end)
{
    HsPoint *points = hs_sketch_add_many(sketch, end - first);
    for (size_t i = first; i < end; i++)
        *points++ = (HsPoint){trajectory->times[i], hs_sample(trajectory, i, output)};
}

static HsInk series_ink(const HsSnapshot *snapshot, size_t run, size_t output)
{
    size_t pin = hs_run_pin(snapshot, run);
    return pin == HS_NONE ? hs_ink_of_variable(output) : hs_ink_of_pin(pin);
}

static const char *series_key(HsSketch *sketch, const HsSnapshot *snapshot, size_t run,
                              size_t output)
{
    const char *unpinned = hs_phrase_run(sketch->texts, snapshot, run);
    HsSketchAxis axis = hs_axis_of_output(sketch, snapshot->model, output);
    if (unpinned)
        return hs_phrase(sketch->texts, "%s (%s)", axis.symbol, unpinned);
    return axis.title && g_utf8_strlen(axis.title, -1) <= 24 ? axis.title : axis.symbol;
}

static void add_series(HsSketch *sketch, const HsSnapshot *snapshot, size_t index, size_t output,
                       double clock)
{
    const HsRun *run = &snapshot->runs[index];
    const HsTrajectory *trajectory = run->trajectory;
    HsMark mark = {
        .look = {HS_LINE, series_ink(snapshot, index, output), .weight = index == 0 ? 1.25 : 1},
        .course = HS_COURSE_GRAPH,
        .layer = HS_LAYER_HISTORY,
        .run = run};
    mark.look.fade = index > 0 && !run->pin ? 0.45 : 0;
    hs_sketch_begin(sketch, mark);
    add_samples(sketch, trajectory, output, 0, trajectory->first + 1);

    mark.layer = HS_LAYER_NONE;
    if (run->pin) {
        mark.key = hs_phrase_run(sketch->texts, snapshot, index);
        mark.rank = HS_RANK_SECOND;
        mark.name = hs_phrase(sketch->texts, "%s (%s)",
                              hs_phrase_output(sketch->texts, snapshot->model, output), mark.key);
    } else {
        mark.key = series_key(sketch, snapshot, index, output);
        mark.rank = index == 0 ? HS_RANK_MAIN : HS_RANK_SECOND;
    }
    mark.live = !isnan(clock);
    hs_sketch_begin(sketch, mark);
    add_samples(sketch, trajectory, output, trajectory->first,
                hs_run_samples_shown(trajectory, clock));

    HsRange extent = hs_run_extent(trajectory, output);
    hs_sketch_show(sketch, (HsPoint){trajectory->times[0], extent.low});
    hs_sketch_show(sketch, (HsPoint){trajectory->times[trajectory->count - 1], extent.high});
    if (hs_run_shows_ending(trajectory, clock) && trajectory->outcome.variable == output) {
        size_t last = trajectory->count - 1;
        hs_sketch_symbol(sketch, hs_mark_of_ending(trajectory),
                         (HsPoint){trajectory->times[last], hs_sample(trajectory, last, output)});
    }
}

static void add_level(HsSketch *sketch, const HsSnapshot *snapshot, size_t output)
{
    if (snapshot->focus == HS_NONE || output >= snapshot->model->n)
        return;
    double level = snapshot->equilibria[snapshot->focus].state[output];
    HsMark mark = {.look = {HS_LINE, HS_INK_MUTED, 0.85, .dash = HS_DOTTED},
                   .layer = HS_LAYER_EQUILIBRIA,
                   .key = _("equilibrium"),
                   .rank = HS_RANK_THIRD};
    hs_sketch_rule_at_y(sketch, mark, level);
    hs_range_include(&sketch->y.data, level);
}

static HsPoint point_of_run(const HsRun *run, double t, const void *output)
{
    return (HsPoint){t, hs_trajectory_at(run->trajectory, *(const size_t *)output, t)};
}

/* Those of the choice that the first run shows within the chosen view; all, if it shows none. */
static Choice those_in_view(const HsSnapshot *snapshot, const Choice *choice)
{
    HsRange view = snapshot->settings->views[HS_PANEL_SERIES].y;
    Choice seen = {0};
    for (size_t k = 0; k < choice->count && snapshot->n_runs > 0 && hs_range_is_set(view); k++) {
        HsRange extent = hs_run_extent(snapshot->runs[0].trajectory, choice->outputs[k]);
        if (extent.low <= view.high && view.low <= extent.high)
            choose(&seen, choice->outputs[k]);
    }
    return seen.count > 0 ? seen : *choice;
}

static void name_axes(HsSketch *sketch, const HsModel *model, const Choice *choice)
{
    sketch->x.symbol = HS_NAME("t");
    sketch->x.title = hs_phrase(sketch->texts, "%s, %s", _("time"), sketch->x.symbol);
    sketch->y = hs_axis_of_output(sketch, model, choice->outputs[0]);
    for (size_t i = 1; i < choice->count; i++) {
        sketch->y.title = NULL;
        sketch->y.symbol = hs_phrase(sketch->texts, "%s, %s", sketch->y.symbol,
                                     hs_phrase_output(sketch->texts, model, choice->outputs[i]));
    }
}

static void sketch_series(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const Choice choice = choose_outputs(snapshot);
    double start = snapshot->model->options.start_time;
    const Choice seen = those_in_view(snapshot, &choice);
    name_axes(sketch, snapshot->model, &seen);
    if (snapshot->n_runs == 0)
        return;

    double earliest = snapshot->runs[0].trajectory->times[0];
    if (earliest < start) {
        HsMark history = {.look = {HS_AREA, HS_INK_MUTED, .fade = 0.8},
                          .layer = HS_LAYER_HISTORY,
                          .name = _("history"),
                          .rank = HS_RANK_BACKGROUND};
        history.key = start - earliest > 0.01 * snapshot->span ? history.name : NULL;
        hs_sketch_box(sketch, history, (HsBox){{earliest, start}, {-INFINITY, INFINITY}});
    }
    for (size_t k = 0; k < choice.count; k++)
        add_level(sketch, snapshot, choice.outputs[k]);
    for (size_t i = snapshot->n_runs; i-- > 0;) {
        for (size_t k = 0; k < choice.count; k++)
            add_series(sketch, snapshot, i, choice.outputs[k], style->clock);
    }
    for (size_t i = snapshot->n_runs; i-- > 0 && !isnan(style->clock);) {
        for (size_t k = 0; k < choice.count; k++)
            hs_sketch_clock(sketch, &snapshot->runs[i], series_ink(snapshot, i, choice.outputs[k]),
                            style->clock, point_of_run, &choice.outputs[k]);
    }

    /* If every run ends early, the axis ends soon after the last of them. */
    HsRange times = sketch->x.data;
    sketch->x.fixed = (HsRange){times.low, MIN(start + snapshot->span, hs_range_at(times, 1.1))};
}

static void describe_series(HsProse *prose, const HsSnapshot *snapshot)
{
    if (snapshot->n_runs == 0)
        return;
    const HsTrajectory *trajectory = snapshot->runs[0].trajectory;
    const Choice choice = choose_outputs(snapshot);
    GPtrArray *texts = prose->texts;
    size_t last = trajectory->count - 1;
    hs_say(prose, _("Time series from t = %s to %s."),
           hs_phrase_number(texts, trajectory->times[trajectory->first]),
           hs_phrase_number(texts, trajectory->times[last]));
    for (size_t k = 0; k < choice.count; k++) {
        size_t output = choice.outputs[k];
        HsRange extent = hs_run_extent(trajectory, output);
        /* Translators: a variable, then three numbers. */
        hs_say(prose, _("%s ranges from %s to %s, and ends at %s."),
               hs_phrase_output(texts, snapshot->model, output),
               hs_phrase_number(texts, extent.low), hs_phrase_number(texts, extent.high),
               hs_phrase_number(texts, hs_sample(trajectory, last, output)));
    }
}

const HsPanelKind hs_series_panel = {N_("Time Series"), sketch_series, describe_series,
                                     hs_runs_tabulate, NULL};
