/* Whether a step along a branch of cycles is short enough to show every bifurcation in it. Two that
 * undo each other leave no change of sign, so this is told from how the test functions move. */
#pragma once

#include "analysis/cycles/cycle-bifurcations.h"

/* How far the multipliers have moved, beside what their distance from the unit circle allows. */
double hs_step_multiplier_motion(const HsCycleStep *step);

/* Whether one multiplier has left the unit circle and another has entered it, which hides both. */
bool hs_step_crosses_both_ways(const HsCycleStep *step);

/* Whether the parameter may have turned twice in a step of this length. */
bool hs_step_may_hide_folds(const HsCorrector *corrector, const HsCycleStep *step, double length);

/* Whether a multiplier may have crossed the unit circle and come back. The orbit `earlier` lies
 * `ratio` times the step's length before it. */
bool hs_step_may_hide_crossings(const HsCycleStep *step, const HsOrbit *earlier, double ratio);
