/* The time series. */
#include "model/angles.h"
#include "plot/panels/fit.h"
#include "plot/panels/runs.h"
#include "plot/panels/series-choice.h"

/* The level of an equilibrium joins a fit unless that would make the axis so many times as long. */
static const double most_for_level = 4;

/* One output on show. */
typedef struct {
    size_t output;
    HsInk ink;
} Series;

/* Those of one row. */
typedef struct {
    size_t count;
    Series items[HS_MOST_SERIES];
} Row;

/* An output keeps the ink that it has in other panels, unless an earlier one has taken that. */
static Row row_of(const HsSeriesChoice *choice, size_t index)
{
    Row row = {0};
    bool taken[HS_INK_COUNT] = {false};
    for (size_t k = 0; k < choice->count; k++) {
        size_t inked_as = choice->outputs[k];
        while (taken[hs_ink_of_variable(inked_as)])
            inked_as++;
        taken[hs_ink_of_variable(inked_as)] = true;
        if (index == HS_NONE || choice->rows[k] == index)
            row.items[row.count++] = (Series){choice->outputs[k], hs_ink_of_variable(inked_as)};
    }
    return row;
}

G_STATIC_ASSERT((int)HS_MOST_SERIES <= (int)HS_VARIABLE_INKS);

static void add_samples(HsSketch *sketch, const HsTrajectory *trajectory, size_t output,
                        size_t first, size_t end)
{
    HsPoint *points = hs_sketch_add_many(sketch, end - first);
    for (size_t i = first; i < end; i++)
        *points++ = (HsPoint){trajectory->times[i], hs_sample(trajectory, i, output)};
}

static HsInk series_ink(const HsSnapshot *snapshot, size_t run, Series series)
{
    size_t pin = hs_run_pin(snapshot, run);
    return pin == HS_NONE ? series.ink : hs_ink_of_pin(pin);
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

static void add_series(HsSketch *sketch, const HsSnapshot *snapshot, size_t index, Series series,
                       double clock)
{
    const size_t output = series.output;
    const HsRun *run = &snapshot->runs[index];
    const HsTrajectory *trajectory = run->trajectory;
    HsMark mark = {
        .look = {HS_LINE, series_ink(snapshot, index, series), .weight = index == 0 ? 1.25 : 1},
        .course = HS_COURSE_GRAPH,
        .layer = HS_LAYER_HISTORY,
        .run = run};
    mark.look.fade = index > 0 && !run->pin ? 0.45 : 0;
    if (index > 0 && !run->pin)
        mark.look.dash = (HsDash)(hs_run_look(snapshot, index) - 1);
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

/* That of the equilibrium in focus, or NaN. One of a continuum says nothing about the run. */
static double level_of(const HsSnapshot *snapshot, size_t output)
{
    const size_t n = snapshot->model->n;
    if (snapshot->focus == HS_NONE || output >= n ||
        !snapshot->equilibria[snapshot->focus].isolated)
        return NAN;

    g_autofree double *state =
        g_memdup2(snapshot->equilibria[snapshot->focus].state, n * sizeof *state);
    if (snapshot->n_runs > 0) {
        const HsTrajectory *run = snapshot->runs[0].trajectory;
        hs_angles_move_near(snapshot->model, &run->outputs[(run->count - 1) * run->width], state);
    }
    return state[output];
}

static void add_level(HsSketch *sketch, const HsSnapshot *snapshot, size_t output)
{
    const double level = level_of(snapshot, output);
    if (isnan(level))
        return;
    HsMark mark = {.look = {HS_LINE, HS_INK_MUTED, 0.85, .dash = HS_DOTTED},
                   .layer = HS_LAYER_EQUILIBRIA,
                   .key = _("equilibrium"),
                   .rank = HS_RANK_THIRD};
    hs_sketch_rule_at_y(sketch, mark, level);
}

static HsPoint point_of_run(const HsRun *run, double t, const void *output)
{
    return (HsPoint){t, hs_trajectory_at(run->trajectory, *(const size_t *)output, t)};
}

/* Those of the row that the first run shows within the chosen view; all, if it shows none. */
static Row those_in_view(const HsSnapshot *snapshot, const Row *row)
{
    HsRange view = snapshot->settings->views[HS_PANEL_SERIES].y;
    Row seen = {0};
    for (size_t k = 0; k < row->count && snapshot->n_runs > 0 && hs_range_is_set(view); k++) {
        HsRange extent = hs_run_extent(snapshot->runs[0].trajectory, row->items[k].output);
        if (extent.low <= view.high && view.low <= extent.high)
            seen.items[seen.count++] = row->items[k];
    }
    return seen.count > 0 ? seen : *row;
}

static HsSketchAxis axis_of_row(HsSketch *sketch, const HsModel *model, const Row *row)
{
    HsSketchAxis axis = hs_axis_of_output(sketch, model, row->items[0].output);
    for (size_t i = 1; i < row->count; i++) {
        axis.title = NULL;
        axis.symbol = hs_phrase(sketch->texts, "%s, %s", axis.symbol,
                                hs_phrase_output(sketch->texts, model, row->items[i].output));
    }
    return axis;
}

static void add_history(HsSketch *sketch, const HsSnapshot *snapshot)
{
    const HsRange past = {snapshot->runs[0].trajectory->times[0],
                          snapshot->model->options.start_time};
    HsMark history = {.look = {HS_AREA, HS_INK_MUTED, .fade = 0.8},
                      .layer = HS_LAYER_HISTORY,
                      .name = _("history"),
                      .rank = HS_RANK_BACKGROUND};
    history.key = hs_range_width(past) > 0.01 * snapshot->span ? history.name : NULL;
    if (hs_range_is_set(past))
        hs_sketch_box(sketch, history, (HsBox){past, {-INFINITY, INFINITY}});
}

/* Leaves the range to show in the sketch's vertical axis. */
static void add_row(HsSketch *sketch, const HsSnapshot *snapshot, const Row *row, double clock)
{
    sketch->y.data = HS_RANGE_EMPTY;
    add_history(sketch, snapshot);
    for (size_t k = 0; k < row->count; k++)
        add_level(sketch, snapshot, row->items[k].output);
    for (size_t i = snapshot->n_runs; i-- > 0;) {
        for (size_t k = 0; k < row->count; k++)
            add_series(sketch, snapshot, i, row->items[k], clock);
    }
    for (size_t i = snapshot->n_runs; i-- > 0 && !isnan(clock);) {
        for (size_t k = 0; k < row->count; k++)
            hs_sketch_clock(sketch, &snapshot->runs[i], series_ink(snapshot, i, row->items[k]),
                            clock, point_of_run, &row->items[k].output);
    }

    const HsRounding rounding = hs_rounding_of_runs(snapshot);
    const HsRange of_runs = hs_range_without_rounding(sketch->y.data, rounding);
    for (size_t k = 0; k < row->count; k++) {
        const double level = level_of(snapshot, row->items[k].output);
        if (hs_range_is_within_reach(of_runs, (HsRange){level, level}, most_for_level))
            hs_range_include(&sketch->y.data, level);
    }
    sketch->y.data = hs_range_without_rounding(sketch->y.data, rounding);
}

static void add_rows(HsSketch *sketch, const HsSnapshot *snapshot, const HsSeriesChoice *choice,
                     double clock)
{
    HsRange all = HS_RANGE_EMPTY;
    for (size_t index = 0; index < choice->n_rows; index++) {
        const Row row = row_of(choice, index);
        const size_t first = sketch->marks->len;
        add_row(sketch, snapshot, &row, clock);
        for (size_t i = first; i < sketch->marks->len; i++)
            g_array_index(sketch->marks, HsMark, i).row = index;
        sketch->inner[index] = axis_of_row(sketch, snapshot->model, &row);
        sketch->inner[index].data = sketch->y.data;
        hs_range_include(&all, sketch->y.data.low);
        hs_range_include(&all, sketch->y.data.high);
    }
    sketch->y.data = all;
    sketch->n_inner = choice->n_rows > 1 ? choice->n_rows : 0;
}

static void sketch_series(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const HsSeriesChoice choice =
        style->held.known ? style->held.series : hs_series_choose(snapshot);
    const Row all = row_of(&choice, HS_NONE), seen = those_in_view(snapshot, &all);
    sketch->fit.series = choice;
    sketch->withheld |= choice.n_rows > 1 ? 0 : HS_LAYERS(HS_LAYER_ROWS);
    sketch->x.symbol = HS_NAME("t");
    sketch->x.title = hs_phrase(sketch->texts, "%s, %s", _("time"), sketch->x.symbol);
    sketch->y = axis_of_row(sketch, snapshot->model, &seen);
    if (snapshot->n_runs == 0)
        return;
    add_rows(sketch, snapshot, &choice, style->clock);

    /* If every run ends early, the axis ends soon after the last of them. */
    const HsRange times = sketch->x.data;
    const double end = snapshot->model->options.start_time + snapshot->span;
    sketch->x.fixed = (HsRange){times.low, MIN(end, hs_range_at(times, 1.1))};
}

static void describe_series(HsProse *prose, const HsSnapshot *snapshot)
{
    if (snapshot->n_runs == 0)
        return;
    const HsTrajectory *trajectory = snapshot->runs[0].trajectory;
    const HsSeriesChoice choice = hs_series_choose(snapshot);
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

static void tabulate_series(GString *csv, const HsSnapshot *snapshot)
{
    const size_t *chosen = snapshot->settings->series;
    hs_runs_tabulate(csv, snapshot, chosen[0] != HS_NONE ? chosen : NULL, HS_MOST_SERIES);
}

const HsPanelKind hs_series_panel = {N_("Time Series"), sketch_series, describe_series,
                                     tabulate_series, NULL};
