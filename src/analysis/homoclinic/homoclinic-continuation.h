/* Continuation of a homoclinic curve, from a Bogdanov–Takens point or a branch of cycles. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/cycles/arclength-step.h"
#include "analysis/cycles/cycles.h"

enum {
    HS_LOOP_MOST_STEPS = 400,
};

/* The corrector's marches on one curve: a second or two. */
static inline double hs_loop_most_marches(size_t n)
{
    return floor(1e7 / (double)(4 + n * n));
}

typedef enum {
    HS_LOOP_GOING,
    HS_LOOP_ENDED, /* the loop has shrunk away, lost its saddle, or met extinction */
    HS_LOOP_LOST,
} HsLoopState;

/* A point of the curve. The heading has length 1 in the tracer's units. */
typedef struct {
    HsPoint at, heading;
    double *saddle;
} HsLoopPoint;

typedef struct {
    const HsChart *chart;
    HsCorrector *corrector;
    double *scales;
    HsLoopPoint previous, place; /* the ends of the last step */
    bool keeps_saddle;    /* it goes by the last place's saddle, not by where the loop is slowest */
    HsArcPoint arc_point; /* the loop at `place` */
    double step;
    size_t steps;
    double ideal_log_period, least_log_period;
    bool slowed; /* the period has doubled, as it does towards the curve's end */
    int stalled; /* for how many steps the period has grown and the place has not moved */
} HsLoopTracer;

/* Takes the first step, of no more than `reach` of the chart's side, from a generic or a
 * transcritical point. The latter has a curve for each sign `side` of κ. NULL if that fails. */
HsLoopTracer *hs_loop_tracer_new(const HsChart *chart, const HsField *field,
                                 const HsSpecialPoint *takens, int side, double reach,
                                 GCancellable *cancellable);

/* Where in the chart a branch of cycles along one of its axes ends. */
HsPoint hs_branch_end(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                      size_t axis);

/* Starts where a branch of cycles along one of the chart's axes (0 or 1) becomes a loop, and heads
 * up or down (±1) the other. The field has that other's value. NULL if there is no saddle there. */
HsLoopTracer *hs_loop_tracer_from_branch(const HsChart *chart, const HsField *field,
                                         const HsCycleBranch *branch, size_t axis, int side,
                                         GCancellable *cancellable);

void hs_loop_tracer_free(HsLoopTracer *tracer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsLoopTracer, hs_loop_tracer_free)

/* The tracer has moved on only if it is still going. */
HsLoopState hs_loop_tracer_step(HsLoopTracer *tracer);

/* Sets the two parameters in the corrector's field. */
void hs_loop_tracer_move_field(const HsLoopTracer *tracer, HsPoint at);

/* As hs_chart_offset; but far outside the chart, a tracer's units are as long as the way there. */
HsComplex hs_loop_offset(const HsLoopTracer *tracer, HsPoint from, HsPoint to);
