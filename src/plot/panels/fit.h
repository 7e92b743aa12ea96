/* What the axes are to show, where that is less than all the data. */
#pragma once

#include "plot/sketch.h"

/* The changes in a variable that are no motion. */
typedef struct {
    double relative, absolute;
} HsRounding;

/* That of the integration or, if every run starts at rest, that of the starts as they were typed.
 */
HsRounding hs_rounding_of_runs(const HsSnapshot *snapshot);

/* A single value in place of a range that holds only rounding. */
HsRange hs_range_without_rounding(HsRange range, HsRounding rounding);

/* Whether showing `more` makes a range at most `most` times as long. A constant has no say. */
bool hs_range_is_within_reach(HsRange core, HsRange more, double most);

/* The diagram's vertical range, given that of its `cycles`: the branch in focus, and the other
 * branches and the special points that do not dwarf it. Of a branch that runs to infinity only the
 * bulk counts. The snapshot has a sweep, and measures a variable. */
HsRange hs_range_of_branches(const HsSnapshot *snapshot, HsRange cycles);

/* Whether the manifolds ink so much of the view that the runs would be lost among them. */
bool hs_manifolds_bury_runs(const HsSketch *sketch, HsBox view);
