/* One curve, followed both ways from a seed. */
#pragma once

#include "analysis/chart/curve-equations.h"

typedef struct {
    HsLocusKind kind;
    HsCurve *curve; /* for a limit, its kind means nothing */
    double *scales; /* those of its seed */
} HsTrace;

/* NULL if no curve runs through the seed. Adds the special points that it meets to `points`. */
HsTrace *hs_trace_follow(HsParameterPlane *plane, const HsSeed *seed, GPtrArray *points);
void hs_trace_free(HsTrace *trace);

/* Whether the seed lies on the curve. */
bool hs_trace_covers(const HsTrace *trace, HsParameterPlane *plane, const HsSeed *seed);
