/* The ways in which a curve of cycles ends because its cycle does. */
#include "analysis/cycle-curves/curve-tracer.h"

enum {
    MOST_STEPS = 600
};

/* In parts of the chart's side: how far from a curve that it has merged with a curve runs, and how
 * far short of its end it may stop. */
#define MERGED 1e-4
#define SHORT_OF_END 4e-3

#define SMALL_AMPLITUDE 0.1 /* of a cycle that has all but reached a point of codimension two */
#define NEAR_HALVING 0.03   /* along the curve, in the corrector's measure */
#define SAME_FREQUENCY 0.02

/* By how much the period grows: towards a place where it is infinite, and without bound. */
#define SLOWING 2.0
#define GREATEST_SLOWING 200.0

static HsCurveVertex *last_vertex(const HsCurveTracer *tracer)
{
    return hs_curve_vertex(tracer->vertices, tracer->vertices->len - 1);
}

static void extend_to(HsCurveTracer *tracer, HsPoint at, double period)
{
    const HsCurveCycle last = last_vertex(tracer)->cycle;
    const HsCurveVertex vertex = {at, {period, last.angle, last.stable, NULL}, false};

    if (hs_chart_distance_outside(tracer->chart, at) <= 0)
        g_array_append_val(tracer->vertices, vertex);
}

/* Extends the curve to the chart's point by `near` at which such a cycle is born, if there is one.
 */
static bool extend_to_point(HsCurveTracer *tracer, HsPoint near)
{
    const GPtrArray *points = tracer->chart->points;
    const double period = last_vertex(tracer)->cycle.period;
    const HsSpecialPoint *nearest = NULL;
    double least = SHORT_OF_END, omega = NAN;

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        const double distance = hs_chart_distance(tracer->chart, point->at, near);

        for (size_t k = 0; k < 2; k++) {
            if (distance < least &&
                (point->kind == HS_GENERALIZED_HOPF) ==
                    (tracer->solver->kind == HS_CURVE_FOLD_OF_CYCLES) &&
                fabs(point->omega[k] * period / (2 * G_PI) - 1) < SAME_FREQUENCY) {
                nearest = point;
                least = distance;
                omega = point->omega[k];
            }
        }
    }
    if (nearest != NULL)
        extend_to(tracer, nearest->at, 2 * G_PI / omega);
    return nearest != NULL;
}

static HsCurveEnd check_vanishing(HsCurveTracer *tracer)
{
    const HsCyclesEnding ending = hs_branch_record_check_vanishing(
        &tracer->record, tracer->solver->corrector, &tracer->arc_point);
    if (ending == HS_CYCLES_GROWING)
        return isfinite(tracer->record.to_vanishing) &&
                       hs_profile_amplitude(tracer->arc_point.point) < SMALL_AMPLITUDE &&
                       extend_to_point(tracer, last_vertex(tracer)->at)
                   ? HS_CURVE_END_HOPF
                   : HS_CURVE_END_NONE;

    g_autoptr(HsProfile) end =
        hs_branch_record_vanishing_point(&tracer->record, &tracer->arc_point);
    if (ending != HS_CYCLES_END_HOPF || !extend_to_point(tracer, hs_profile_parameters(end)))
        extend_to(tracer, hs_profile_parameters(end), hs_profile_period(end));
    return ending == HS_CYCLES_END_HOPF ? HS_CURVE_END_HOPF : HS_CURVE_END_PERIOD_HALVING;
}

/* A curve of cycles runs into a homoclinic curve along it, and is exponentially close long before
 * it ends. So it is left where the two cannot be told apart. */
static HsCurveEnd check_loop(HsCurveTracer *tracer, const GPtrArray *homoclinics, bool lost)
{
    const HsCorrector *corrector = tracer->solver->corrector;
    const HsProfile *cycle = tracer->behind.cycles[0];
    const double period = hs_profile_period(cycle);
    HsCurvePlace nearest = {.distance = INFINITY};

    for (size_t i = 0; homoclinics != NULL && i < homoclinics->len; i++) {
        const HsCurvePlace place =
            hs_curve_nearest(tracer->chart, homoclinics->pdata[i], hs_profile_parameters(cycle));

        nearest = place.distance < nearest.distance ? place : nearest;
    }

    const bool meets = nearest.distance < (lost ? SHORT_OF_END : MERGED);
    if (!meets && !(lost && period > SLOWING * tracer->record.shortest_period))
        return HS_CURVE_END_NONE;
    hs_field_set(corrector->field, corrector->parameters[1], cycle->scalars[HS_SECOND_PARAMETER]);
    if (!hs_cycle_is_by_saddle(corrector, cycle, !lost))
        return HS_CURVE_END_NONE;
    if (meets)
        extend_to(tracer, nearest.at, period);
    return hs_loop_is_heteroclinic(corrector, cycle) ? HS_CURVE_END_HETEROCLINIC
                                                     : HS_CURVE_END_HOMOCLINIC;
}

/* Curves of cycles leave a degenerate Bogdanov–Takens point, where their period is infinite. */
static HsCurveEnd check_takens(HsCurveTracer *tracer)
{
    const HsCurveVertex last = *last_vertex(tracer);
    const GPtrArray *points = tracer->chart->points;

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];

        if (point->kind == HS_BOGDANOV_TAKENS &&
            last.cycle.period > SLOWING * tracer->record.shortest_period &&
            hs_chart_distance(tracer->chart, point->at, last.at) < SHORT_OF_END) {
            extend_to(tracer, point->at, last.cycle.period);
            return HS_CURVE_END_BOGDANOV_TAKENS;
        }
    }
    return HS_CURVE_END_NONE;
}

static HsCurveEnd look_ahead(HsCurveTracer *tracer, const GPtrArray *homoclinics)
{
    const HsProfile *cycle = tracer->arc_point.point;
    const HsCyclesEnding by_size = hs_cycle_check_size(cycle);
    HsBranchRecord *record = &tracer->record;

    record->shortest_period = fmin(record->shortest_period, hs_profile_period(cycle));
    if (by_size != HS_CYCLES_GROWING)
        return by_size == HS_CYCLES_END_EXTINCTION ? HS_CURVE_END_EXTINCTION
                                                   : HS_CURVE_END_UNBOUNDED;

    HsCurveEnd end = check_vanishing(tracer);
    const bool slows = tracer->arc_point.tangent->scalars[HS_LOG_PERIOD] > 0;
    if (end == HS_CURVE_END_NONE && slows)
        end = check_takens(tracer);
    if (end == HS_CURVE_END_NONE && slows)
        end = check_loop(tracer, homoclinics, false);
    if (end == HS_CURVE_END_NONE &&
        hs_profile_period(cycle) > GREATEST_SLOWING * record->shortest_period)
        return HS_CURVE_END_UNBOUNDED;
    return end;
}

static HsCurveEnd explain_loss(HsCurveTracer *tracer, const GPtrArray *homoclinics)
{
    const HsCorrector *corrector = tracer->solver->corrector;
    const HsProfile *cycle = tracer->behind.cycles[0];
    const HsPoint at = hs_profile_parameters(cycle);
    const HsCurveEnd end = check_loop(tracer, homoclinics, true);
    if (end != HS_CURVE_END_NONE)
        return end;
    /* The equations may be undefined on the edge itself. */
    if (hs_chart_distance_outside(tracer->chart, at) > -MERGED)
        return HS_CURVE_END_EDGE;
    hs_field_set(corrector->field, corrector->parameters[1], at.y);
    return hs_branch_record_explain_loss(&tracer->record, corrector, cycle) == HS_CYCLES_END_IMPASSE
               ? HS_CURVE_END_IMPASSE
               : HS_CURVE_END_LOST;
}

HsCurveEnd hs_curve_tracer_finish(HsCurveTracer *tracer, const GPtrArray *homoclinics)
{
    HsCurveEnd end = HS_CURVE_END_NONE;

    while (end == HS_CURVE_END_NONE) {
        end = look_ahead(tracer, homoclinics);
        if (end == HS_CURVE_END_NONE)
            end = tracer->steps < MOST_STEPS ? hs_curve_tracer_step(tracer) : HS_CURVE_END_LOST;
    }
    /* The torus of a doubled cycle ends at the 1:2 resonance of the simple one. */
    if (end == HS_CURVE_END_RESONANCE_1_1 && tracer->record.to_vanishing < NEAR_HALVING)
        return HS_CURVE_END_PERIOD_HALVING;
    return end == HS_CURVE_END_LOST ? explain_loss(tracer, homoclinics) : end;
}
