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

/* A value on a branch, and the length of the parameter's axis for which it stands. */
typedef struct {
    double value, weight;
} HsLevel;

/* The range of the `levels`, which it sorts, and of the `core`. Where a branch runs to infinity,
 * only its bulk counts, with those of the `special` values (doubles) that do not dwarf that. */
HsRange hs_range_of_branches(GArray *levels, const GArray *special, HsRange core);

/* Whether the manifolds ink so much of the view that the runs would be lost among them. */
bool hs_manifolds_bury_runs(const HsSketch *sketch, HsBox view);
