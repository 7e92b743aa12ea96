#include "plot/panels/series-choice.h"

#include "plot/panels/fit.h"
#include "plot/panels/runs.h"

/* The least share of an axis over which a variable must swing to be read: of the one axis of all,
 * before there are rows; and then of a row that it shares. */
static const double least_share_of_all = 1.0 / 12, least_share_of_row = 1.0 / 4;

/* Of three variables or more, two that go up and down so often in the same range are a tangle. */
static const double tangling_swings = 25;

static HsRange extent_of(const HsSnapshot *snapshot, size_t output, HsRounding rounding)
{
    HsRange extent = HS_RANGE_EMPTY;
    for (size_t i = 0; i < snapshot->n_runs; i++) {
        const HsRange of_run = hs_run_extent(snapshot->runs[i].trajectory, output);
        hs_range_include(&extent, of_run.low);
        hs_range_include(&extent, of_run.high);
    }
    return hs_range_without_rounding(extent, rounding);
}

static void choose(HsSeriesChoice *choice, size_t output)
{
    for (size_t i = 0; i < choice->count; i++) {
        if (choice->outputs[i] == output)
            return;
    }
    if (output != HS_NONE && choice->count < HS_MOST_SERIES)
        choice->outputs[choice->count++] = output;
}

/* Those of the phase portrait, the one that the file plots, and all variables if there is room. */
static HsSeriesChoice candidates_of(const HsSettings *settings)
{
    const HsModel *model = settings->model;
    const size_t *plot = model->options.plot;
    HsSeriesChoice asked = {0}, all = {0};
    choose(&asked, plot[0] == HS_NONE && plot[1] != 0 ? plot[1] : HS_NONE);
    for (size_t k = 0; k < G_N_ELEMENTS(settings->phase); k++)
        choose(&asked, settings->phase[k]);

    size_t count = model->n;
    for (size_t i = 0; i < asked.count; i++)
        count += asked.outputs[i] >= model->n;
    for (size_t i = 0; i < model->n && count <= HS_MOST_SERIES; i++)
        choose(&all, i);
    for (size_t i = 0; i < asked.count; i++)
        choose(&all, asked.outputs[i]);
    return all;
}

/* Of more than two variables, those that stay constant give way to those that move. */
static HsSeriesChoice suit_outputs(const HsSnapshot *snapshot, HsRounding rounding)
{
    const HsSeriesChoice candidates = candidates_of(snapshot->settings);
    const size_t n = snapshot->model->n;
    HsSeriesChoice moving = {0};
    for (size_t i = 0; n > 2 && i < candidates.count + n; i++) {
        const size_t output = i < candidates.count ? candidates.outputs[i] : i - candidates.count;
        if (i >= candidates.count && moving.count >= 2)
            break;
        if (hs_range_is_set(extent_of(snapshot, output, rounding)))
            choose(&moving, output);
    }
    return moving.count > 0 ? moving : candidates;
}

static bool is_restless(const HsSnapshot *snapshot, size_t output, HsRange extent)
{
    const HsTrajectory *trajectory = snapshot->n_runs > 0 ? snapshot->runs[0].trajectory : NULL;
    double travel = 0;
    for (size_t i = 1; trajectory && i < trajectory->count; i++)
        travel += fabs(hs_sample(trajectory, i, output) - hs_sample(trajectory, i - 1, output));
    return hs_range_is_set(extent) && travel > tangling_swings * hs_range_width(extent);
}

/* Whether any two of a set of extents, one bit for each, have most of the shorter in common. */
static bool overlap(const HsRange *extents, unsigned set)
{
    for (size_t i = 0; i < HS_MOST_SERIES; i++) {
        for (size_t k = 0; k < i && set >> i & 1U; k++) {
            const HsRange a = extents[i], b = extents[k];
            if (set >> k & 1U && 2 * (fmin(a.high, b.high) - fmax(a.low, b.low)) >
                                     fmin(hs_range_width(a), hs_range_width(b)))
                return true;
        }
    }
    return false;
}

/* Whether each of such a set takes this share of the range of them all.
 * Of a constant, its distance from zero is what can be read. */
static bool can_share(const HsRange *extents, unsigned set, double least_share)
{
    HsRange all = HS_RANGE_EMPTY;
    double least = INFINITY;
    for (size_t i = 0; i < HS_MOST_SERIES; i++) {
        if (!(set >> i & 1U) || extents[i].low > extents[i].high)
            continue;
        hs_range_include(&all, extents[i].low);
        hs_range_include(&all, extents[i].high);
        const double swing =
            hs_range_is_set(extents[i]) ? hs_range_width(extents[i]) : fabs(extents[i].low);
        least = swing > 0 ? fmin(least, swing) : least;
    }
    return !(least < least_share * hs_range_width(all));
}

static void suit_rows(HsSeriesChoice *choice, const HsSnapshot *snapshot, HsRounding rounding)
{
    HsRange extents[HS_MOST_SERIES] = {{0}};
    unsigned members[HS_MOST_SERIES] = {0}, restless = 0;
    for (size_t i = 0; i < choice->count; i++) {
        extents[i] = extent_of(snapshot, choice->outputs[i], rounding);
        if (choice->count > 2 && is_restless(snapshot, choice->outputs[i], extents[i]))
            restless |= 1U << i;
    }
    if (can_share(extents, (1U << choice->count) - 1, least_share_of_all) &&
        !overlap(extents, restless))
        return;
    for (size_t i = 0; i < choice->count; i++) {
        size_t row = 0;
        while (members[row] && (!can_share(extents, members[row] | 1U << i, least_share_of_row) ||
                                overlap(extents, (members[row] | 1U << i) & restless)))
            row++;
        members[row] |= 1U << i;
        choice->rows[i] = row;
        choice->n_rows = MAX(choice->n_rows, row + 1);
    }
}

HsSeriesChoice hs_series_choose(const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    const HsRounding rounding = hs_rounding_of_runs(snapshot);
    HsSeriesChoice choice = {0};
    for (size_t i = 0; i < HS_MOST_SERIES; i++)
        choose(&choice, settings->series[i]);
    if (choice.count == 0)
        choice = suit_outputs(snapshot, rounding);
    choice.n_rows = 1;

    /* Limits and a log scale are ways to fit all on one axis. */
    const HsLayerState rows = hs_settings_layer(settings, HS_PANEL_SERIES, HS_LAYER_ROWS);
    if (rows == HS_AUTOMATIC && !hs_range_is_set(settings->views[HS_PANEL_SERIES].y) &&
        settings->options[HS_PANEL_SERIES].axes[1].scale != HS_SCALE_LOG)
        suit_rows(&choice, snapshot, rounding);
    for (size_t i = 0; rows == HS_ON && i < choice.count; i++) {
        choice.rows[i] = i;
        choice.n_rows = i + 1;
    }
    return choice;
}
