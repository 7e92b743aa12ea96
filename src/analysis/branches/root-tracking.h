/* The roots near the imaginary axis at the points of a branch, and their crossings in between. */
#pragma once

#include "analysis/branches/equilibrium-curve.h"
#include "analysis/branches/sweep-builder.h"

enum {
    HS_MOST_TRACKED = 100 /* pairs of unstable roots */
};

typedef struct {
    HsComplex root;
    HsComplex velocity; /* along the sample's tangent */
    size_t multiplicity;
    size_t variable; /* one of its block's */
} HsTrackedRoot;

typedef struct {
    double *place, *tangent;
    size_t unstable;     /* HS_NONE if the roots are not known */
    double rate, margin; /* as in HsFactors */
    GArray *tracked_roots;
} HsSample;

typedef struct {
    HsSteadyCurve *curve;
    HsCharacteristic *delta;
    HsBudget *budget;
    GArray *roots;   /* of HsComplex, as scratch */
    bool degenerate; /* whether zero is a root all along the branch */
} HsRootMonitor;

/* Moves the field and `delta` to a place. */
const HsCharacteristic *hs_root_monitor_linearise(const HsRootMonitor *monitor,
                                                  const double *place);

/* The roots at the tracer's point. `before`, which may be NULL, is where its last step began. */
HsSample *hs_sample_take(const HsRootMonitor *monitor, const HsSample *before);
void hs_sample_free(HsSample *sample);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSample, hs_sample_free)

bool hs_sample_touches_axis(const HsSample *sample);

/* The way of one root through a step, as a cubic in the fraction of the step. */
typedef struct {
    HsComplex ends[2];
    HsComplex slopes[2];
    size_t multiplicity, variable;
} HsTrack;

typedef struct {
    size_t escaping;   /* given: how many roots may pass through infinity */
    double pole;       /* given: at what fraction of the step */
    ptrdiff_t escaped; /* what they add to the count of unstable roots */
    GArray *crossings; /* of HsTrack: the roots that cross the axis, reach it or leave it */
    bool marginal;     /* whether a root stays on the axis */
    bool grazes;       /* whether a real root may touch zero and turn back */
} HsPassage;

/* Follows the roots from one sample to the next. False if the step is too long to be sure of them
 * all, or if their crossings do not account for the change in the count. */
bool hs_passage_find(const HsRootMonitor *monitor, const HsSample *from, const HsSample *to,
                     HsPassage *passage);

/* What a crossing adds to the count of unstable roots. */
ptrdiff_t hs_track_change(const HsTrack *track);

/* Where a crossing within the tracer's last step meets the axis. False if it cannot be located. */
bool hs_track_locate(const HsRootMonitor *monitor, const HsTrack *track, double *place,
                     double *omega);

/* How far along the chord of the tracer's last step a place lies. */
double hs_step_fraction(const HsSteadyCurve *curve, const double *place);
