#include "analysis/homoclinic/homoclinic-ends.h"

#include "analysis/chart/path-continuation.h"
#include "analysis/numeric/linear.h"

static const double reach = 3e-3; /* of the chart's side: how far short a finite period may stop */

/* Of the variables' scales. A saddle parts from a fold as the root of the distance. */
static const double same_equilibrium = 0.08;

typedef struct {
    const HsLoopTracer *tracer;
    double distance; /* of the best so far */
    HsPoint at;
    double *saddle;
} End;

static void consider(End *end, HsPoint at, const double *state)
{
    const HsLoopPoint *last = &end->tracer->place;
    const double distance = hs_chart_distance(end->tracer->chart, last->at, at);

    if (distance < end->distance &&
        hs_state_distance(end->tracer->corrector->field->model, end->tracer->scales, state,
                          last->saddle) < same_equilibrium) {
        end->distance = distance;
        end->at = at;
        hs_copy(end->tracer->chart->n, state, end->saddle);
    }
}

static void consider_curves(End *end, const GPtrArray *curves)
{
    const size_t n = end->tracer->chart->n;
    double *state = g_newa(double, n);

    for (size_t k = 0; k < curves->len; k++) {
        const HsCurve *curve = curves->pdata[k];

        /* On the others, one of the saddle's roots goes to zero, and the period grows. */
        if (curve->kind == HS_CURVE_HOPF ||
            (curve->kind != HS_CURVE_SINGULARITY && !end->tracer->slowed))
            continue;
        for (size_t i = 0; i + 1 < curve->count; i++) {
            const HsPoint a = curve->points[i], b = curve->points[i + 1];
            const double along = creal(hs_loop_offset(end->tracer, a, end->tracer->place.at) /
                                       hs_loop_offset(end->tracer, a, b));
            const double t = fmin(fmax(along, 0), 1);

            for (size_t j = 0; j < n; j++)
                state[j] = hs_range_at(
                    (HsRange){curve->states[i * n + j], curve->states[(i + 1) * n + j]}, t);
            consider(end, (HsPoint){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)}, state);
        }
    }
}

static void consider_takens(End *end, const GPtrArray *points)
{
    for (size_t i = 0; points != NULL && i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];

        if (point->kind == HS_BOGDANOV_TAKENS)
            consider(end, point->at, point->state);
    }
}

static void consider_edges(End *end)
{
    const HsLoopPoint *last = &end->tracer->place;
    const HsRange x = end->tracer->chart->x.range, y = end->tracer->chart->y.range;

    consider(end, (HsPoint){last->heading.x > 0 ? x.high : x.low, last->at.y}, last->saddle);
    consider(end, (HsPoint){last->at.x, last->heading.y > 0 ? y.high : y.low}, last->saddle);
}

bool hs_homoclinic_end_find(const GPtrArray *others, const HsLoopTracer *tracer, HsPoint *end,
                            double *saddle)
{
    const HsChart *chart = tracer->chart;
    End best = {.tracer = tracer, .distance = reach};

    best.saddle = saddle;
    if (tracer->slowed) {
        consider_takens(&best, chart->points);
        consider_takens(&best, others);
    }
    if (best.distance == reach) {
        consider_curves(&best, chart->curves);
        consider_curves(&best, chart->limits);
    }
    if (best.distance == reach)
        consider_edges(&best);
    *end = best.at;
    return best.distance < reach;
}
