#include "plot/panels/runs.h"

#include "plot/draw/typed-text.h"
#include "plot/panels/options.h"

static const int trail_steps = 64;

size_t hs_run_pin(const HsSnapshot *snapshot, size_t run)
{
    size_t earlier = 0;
    for (size_t i = 0; i < run; i++)
        earlier += snapshot->runs[i].pin != NULL;
    return snapshot->runs[run].pin ? earlier : HS_NONE;
}

/* The values in which the present runs differ from the pinned ones, or NULL. */
static const char *phrase_unpinned(GPtrArray *texts, const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    const char *phrase = NULL;
    for (size_t p = 0, named = 0; p < snapshot->model->n_parameters && named < 3; p++) {
        bool differs = false;
        for (size_t i = 0; i < settings->pins->len; i++)
            differs |= ((const HsPin *)settings->pins->pdata[i])->values[p] != settings->values[p];
        if (!differs)
            continue;
        const char *value = hs_phrase_value(texts, snapshot->model, p, settings->values[p]);
        phrase = named++ ? hs_phrase(texts, "%s, %s", phrase, value) : value;
    }
    return phrase;
}

size_t hs_run_look(const HsSnapshot *snapshot, size_t run)
{
    return snapshot->settings->histories->len <= HS_RUN_LOOKS ? run : MIN(run, 1);
}

const char *hs_phrase_run(GPtrArray *texts, const HsSnapshot *snapshot, size_t run)
{
    const HsSettings *settings = snapshot->settings;
    const char *name = hs_style_of_run(snapshot, &snapshot->runs[run]).name;
    if (name)
        return hs_keep(texts, hs_text_from_typed(name));
    if (snapshot->runs[run].pin)
        return hs_keep(texts, hs_word_pin(settings, snapshot->runs[run].pin));
    const char *values = phrase_unpinned(texts, snapshot);
    if (settings->histories->len < 2)
        return values;
    /* Translators: a simulation, counted from 1. */
    const char *number = hs_phrase(texts, _("run %zu"), run + 1);
    if (run > 0 && settings->histories->len > HS_RUN_LOOKS &&
        !hs_style_of_run(snapshot, &snapshot->runs[run]).coloured)
        number = _("other runs");
    return values ? hs_phrase(texts, "%s, %s", number, values) : number;
}

HsRange hs_run_extent(const HsTrajectory *trajectory, size_t output)
{
    HsRange span = {trajectory->times[trajectory->first], trajectory->times[trajectory->count - 1]};
    double until =
        trajectory->outcome.ending == HS_RUN_BLOW_UP ? hs_range_at(span, 0.95) : INFINITY;
    HsRange extent = HS_RANGE_EMPTY;
    for (size_t i = 0; i < trajectory->count && trajectory->times[i] <= until; i++)
        hs_range_include(&extent, hs_sample(trajectory, i, output));
    return extent;
}

size_t hs_run_samples_shown(const HsTrajectory *trajectory, double clock)
{
    size_t count = trajectory->count;
    while (count > trajectory->first + 1 && trajectory->times[count - 1] > clock)
        count--;
    return count;
}

bool hs_run_shows_ending(const HsTrajectory *trajectory, double clock)
{
    return trajectory->outcome.ending != HS_RUN_COMPLETE && !(trajectory->outcome.time > clock);
}

void hs_sketch_clock(HsSketch *sketch, const HsRun *run, HsInk ink, double clock,
                     HsRunPoint point_at, const void *data)
{
    const HsTrajectory *trajectory = run->trajectory;
    HsRange times = {trajectory->times[0], trajectory->times[trajectory->count - 1]};
    double now = hs_range_clamp(times, clock);
    HsRange trail = {isfinite(run->lag) ? hs_range_clamp(times, now - run->lag) : now, now};
    /* The run's own line ends at a sample, and the trail must reach back to it. */
    hs_range_include(&trail, trajectory->times[hs_run_samples_shown(trajectory, clock) - 1]);
    hs_sketch_begin(sketch,
                    (HsMark){.look = {HS_LINE, ink, 4.2, .fade = 0.45}, .live = true, .run = run});
    for (int k = 0; k <= trail_steps; k++)
        hs_sketch_add(sketch, point_at(run, hs_range_at(trail, (double)k / trail_steps), data));
    hs_sketch_symbol(sketch,
                     (HsMark){.look = {HS_CIRCLE, ink, .weight = 4}, .live = true, .run = run},
                     point_at(run, now, data));
}

HsMark hs_mark_of_ending(const HsTrajectory *trajectory)
{
    bool extinct = trajectory->outcome.ending == HS_RUN_EXTINCTION;
    return (HsMark){.look = {HS_CROSS, HS_INK_TEXT, .weight = 3.4},
                    .key = extinct ? _("extinction") : _("end of run"),
                    .rank = HS_RANK_THIRD};
}

void hs_runs_tabulate(GString *csv, const HsSnapshot *snapshot, const size_t *chosen, size_t most)
{
    const HsModel *model = snapshot->model;
    size_t count = chosen ? 0 : model->n + model->n_aux;
    while (chosen && count < most && chosen[count] != HS_NONE)
        count++;
    hs_csv_add_heads(csv, "run label t");
    for (size_t k = 0; k < count; k++)
        hs_csv_add_text(csv, hs_model_output_name(model, chosen ? chosen[k] : k));
    hs_csv_end_row(csv);

    for (size_t r = 0; r < snapshot->n_runs; r++) {
        const HsRun *run = &snapshot->runs[r];
        const HsTrajectory *trajectory = run->trajectory;
        g_autofree char *label = run->pin ? hs_word_pin(snapshot->settings, run->pin) : NULL;
        for (size_t i = 0; i < trajectory->count; i++) {
            hs_csv_add_count(csv, r + 1);
            hs_csv_add_text(csv, label ? label : "");
            hs_csv_add_number(csv, trajectory->times[i]);
            for (size_t k = 0; k < count; k++)
                hs_csv_add_number(csv, hs_sample(trajectory, i, chosen ? chosen[k] : k));
            hs_csv_end_row(csv);
        }
    }
}
