/* A walk along the homoclinic curve, from a Bogdanov–Takens point or from the end of a branch of
 * cycles. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/cycles/arclength-step.h"
#include "analysis/cycles/cycles.h"

enum {
    HS_WALK_MOST_STEPS = 400,
};

/* On one walk, as hs_bordered_work counts it: a second or two. */
static inline size_t hs_walk_most_work(size_t n)
{
    return 10000000 / (4 + n * n);
}

typedef enum {
    HS_WALK_GOING,
    HS_WALK_ENDED, /* the loop has shrunk away, lost its saddle, or met extinction */
    HS_WALK_LOST,
} HsWalkState;

/* A point of the curve. The heading has length 1 in the walk's units. */
typedef struct {
    HsPoint at, heading;
    double *saddle;
} HsWalkPlace;

typedef struct {
    const HsChart *chart;
    HsCorrector *corrector;
    double *scales;
    HsWalkPlace previous, place; /* the ends of the last step */
    bool keeps_saddle;    /* it goes by the last place's saddle, not by where the loop is slowest */
    HsArcPoint arc_point; /* the loop at `place` */
    double step;
    size_t steps;
    double ideal_log_period, least_log_period;
    size_t most_work; /* of the corrector */
    bool slowed;      /* the period has doubled, as it does towards the curve's end */
    int stalled;      /* for how many steps the period has grown and the place has not moved */
} HsWalk;

/* Takes the first step, of no more than `reach` of the chart's side, from a generic or a
 * transcritical point. The latter has a curve for each sign `side` of κ. NULL if that fails. */
HsWalk *hs_walk_new(const HsChart *chart, const HsField *field, const HsSpecialPoint *takens,
                    int side, double reach, GCancellable *cancellable);

/* Where in the chart a branch of cycles along one of its axes ends. */
HsPoint hs_branch_end(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                      size_t axis);

/* Stands where a branch of cycles along one of the chart's axes (0 or 1) becomes a loop, and heads
 * up or down (±1) the other. The field has that other's value. NULL if there is no saddle there. */
HsWalk *hs_walk_from_branch(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                            size_t axis, int side, GCancellable *cancellable);

void hs_walk_free(HsWalk *walk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsWalk, hs_walk_free)

/* The walk has moved on only if it is still going. */
HsWalkState hs_walk_step(HsWalk *walk);

/* From `from` to `to`, where the chart is a unit square. Far outside it, a walk's units are as
 * long as the way there. */
HsComplex hs_walk_offset(const HsWalk *walk, HsPoint from, HsPoint to);
HsComplex hs_chart_offset(const HsChart *chart, HsPoint from, HsPoint to);

/* Distances in parts of the chart's side. That outside it is negative within. */
double hs_chart_distance(const HsChart *chart, HsPoint a, HsPoint b);
double hs_chart_distance_outside(const HsChart *chart, HsPoint at);
