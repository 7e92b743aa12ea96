/* What the phase portrait and the time series share. */
#pragma once

#include "plot/panels/common.h"

static inline double hs_sample(const HsTrajectory *trajectory, size_t index, size_t output)
{
    return trajectory->outputs[index * trajectory->width + output];
}

/* Which pin a run is, or HS_NONE. */
size_t hs_run_pin(const HsSnapshot *snapshot, size_t run);

/* Which look a run that is not pinned has: 0 for the first. Of too many, all the others share 1. */
#define HS_RUN_LOOKS 4
size_t hs_run_look(const HsSnapshot *snapshot, size_t run);

/* What tells a run from the others: its name, its values or its number. NULL for a lone one. */
const char *hs_phrase_run(GPtrArray *texts, const HsSnapshot *snapshot, size_t run);

/* The values of one output that a fit should show: not the last rush of a blow-up. */
HsRange hs_run_extent(const HsTrajectory *trajectory, size_t output);

/* While time plays, a run is shown only as far as the clock has come; a NaN clock shows it all.
 * This is how many of its samples that takes in, those of the history and the start at least. */
size_t hs_run_samples_shown(const HsTrajectory *trajectory, double clock);

/* Whether it ends early, and the clock has come that far. */
bool hs_run_shows_ending(const HsTrajectory *trajectory, double clock);

/* A dot on the run at the clock's time, with a trail as long as the run's lag. */
typedef HsPoint (*HsRunPoint)(const HsRun *run, double t, const void *data);
void hs_sketch_clock(HsSketch *sketch, const HsRun *run, HsInk ink, double clock,
                     HsRunPoint point_at, const void *data);

/* The cross where a run ends early. */
HsMark hs_mark_of_ending(const HsTrajectory *trajectory);

/* A row for each sample of each run. The columns are the `chosen` outputs, of which there are
 * `most` unless an HS_NONE ends them sooner; or with NULL all outputs. */
void hs_runs_tabulate(GString *csv, const HsSnapshot *snapshot, const size_t *chosen, size_t most);
