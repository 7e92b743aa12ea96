#include "analysis/branches/branch-continuation.h"

#include "analysis/branches/bifurcation-location.h"
#include "analysis/numeric/linear.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_STEPS = 20000
};

static const double shortest_step = 1e-7;
static const double extinct = 1e-9;  /* how far below zero a scaled population may be */
static const double far_away = 1e4;  /* in scales */
static const double infinite = 1e12; /* in scales */
static const double near_end = 1e-5; /* of the range, or of a population */

typedef enum {
    GOES_ON,
    ENDS,
    CLOSES,
} Outcome;

typedef struct {
    HsSweepBuilder *builder;
    HsRootMonitor monitor;
    HsTracer *tracer;
    GPtrArray *seeds;
    const double *origin;
    HsTrail *trail;
    HsSample *sample;  /* at the end of the trail */
    double least_step; /* it grows while steps have to be taken blindly */
} Walk;

static bool is_population(const Walk *walk, size_t index)
{
    return index < walk->builder->n && walk->builder->field->model->variables[index].nonnegative;
}

/* What nearness to an end of the range is measured against. */
static double reach(const HsSweepBuilder *builder, double value)
{
    return fmin(hs_sweep_builder_span(builder, value), hs_range_width(builder->axis.range));
}

/* Ends the tracer's last step at a place within it. */
static void cut_step(const Walk *walk, const double *place, bool regular)
{
    const HsSteadyCurve *curve = walk->monitor.curve;
    HsTracer *tracer = walk->tracer;
    const size_t size = tracer->problem.n;
    const double fraction = hs_step_fraction(curve, place);
    double *blend = g_newa(double, size);
    double *exact = g_newa(double, size);
    double *unused = g_newa(double, size);

    for (size_t i = 0; i < size; i++)
        blend[i] = (1 - fraction) * tracer->previous_tangent[i] + fraction * tracer->tangent[i];
    /* At a branch point the equations do not tell the tangent. */
    regular = regular && hs_tracer_point_at(tracer, fraction, unused, exact) &&
              hs_steady_curve_dot(curve, exact, blend) > 0.98;
    hs_copy(size, regular ? exact : blend, tracer->tangent);
    hs_copy(size, place, tracer->point);
}

/* Cuts the last step where it leaves the range, or a population turns negative. */
static bool cut_at_border(const Walk *walk, Outcome *outcome)
{
    const HsSweepBuilder *builder = walk->builder;
    const size_t n = builder->n;
    HsTracer *tracer = walk->tracer;
    double *place = g_newa(double, n + 1);

    for (size_t i = 0; i <= n; i++) {
        const double value = tracer->point[i];
        const double border =
            i < n ? 0 : CLAMP(value, builder->axis.range.low, builder->axis.range.high);

        if (i < n ? !is_population(walk, i) || value >= -extinct * builder->scales[i]
                  : value == border)
            continue;
        *outcome = ENDS;
        if (fabs(tracer->previous_point[i] - border) <=
            extinct * (i < n ? builder->scales[i] : reach(builder, border))) {
            /* A step that set out inwards has gone round a fold, and must be shorter. */
            if (i == n && (value - border) * tracer->previous_tangent[i] < 0)
                return false;
            hs_copy(n + 1, tracer->previous_point, tracer->point);
            tracer->point[i] = border;
            return true;
        }
        if (!hs_tracer_locate_value(tracer, i, border, place))
            return false;
        cut_step(walk, place, i == n);
    }
    /* A population often reaches zero just as the parameter reaches its end. */
    const double ends[] = {builder->axis.range.low, builder->axis.range.high};
    for (size_t k = 0; k < G_N_ELEMENTS(ends) && *outcome == ENDS; k++)
        if (fabs(tracer->point[n] - ends[k]) < 1e-11 * reach(builder, ends[k]))
            tracer->point[n] = ends[k];
    return true;
}

/* Whether the trail has come within a hair of an end of the range or of a population's zero, where
 * many models are singular. */
static bool is_near_border(const Walk *walk, const double *place)
{
    const HsSweepBuilder *builder = walk->builder;
    const size_t n = builder->n;
    const HsRange range = builder->axis.range;

    for (size_t i = 0; i < n; i++)
        if (is_population(walk, i) && place[i] < near_end * builder->scales[i] &&
            walk->sample->tangent[i] < -near_end * builder->scales[i])
            return true;
    return fmin(place[n] - range.low, range.high - place[n]) < near_end * reach(builder, place[n]);
}

/* Whether all but nothing of the range is left ahead, as beside an asymptote. */
static bool has_arrived(const Walk *walk)
{
    const size_t n = walk->builder->n;
    const HsRange range = walk->builder->axis.range;
    const double end = walk->sample->tangent[n] > 0 ? range.high : range.low;

    return fabs(end - walk->sample->place[n]) < 1e-8 * reach(walk->builder, end);
}

static bool has_escaped(const Walk *walk)
{
    const HsSweepBuilder *builder = walk->builder;
    const size_t n = builder->n;
    const double rise = fabs(walk->sample->tangent[n]) / reach(builder, walk->sample->place[n]);

    for (size_t i = 0; i < n; i++) {
        const double size = fabs(walk->sample->place[i]) / builder->scales[i];
        const bool outwards = walk->sample->place[i] * walk->sample->tangent[i] > 0;
        if (outwards && size > far_away &&
            (rise < 1e-8 || (size > infinite && rise < 1e-3) ||
             is_near_border(walk, walk->sample->place)))
            return true;
        if (outwards && size > 10 && rise < 1e-30)
            return true;
    }
    return false;
}

static void strike_seeds(const Walk *walk)
{
    for (guint i = walk->seeds != NULL ? walk->seeds->len : 0; i-- > 0;)
        if (hs_tracer_passed(walk->tracer, walk->seeds->pdata[i]))
            g_ptr_array_remove_index(walk->seeds, i);
}

static void return_to_sample(const Walk *walk, double step)
{
    const size_t size = walk->tracer->problem.n;

    hs_copy(size, walk->sample->place, walk->tracer->point);
    hs_copy(size, walk->sample->tangent, walk->tracer->tangent);
    hs_steady_curve_rescale(walk->monitor.curve, walk->sample->place);
    walk->tracer->step = step;
}

/* Carries the tracer over a corner, such as abs() or max() puts in a branch. */
static bool leap(const Walk *walk)
{
    const size_t size = walk->tracer->problem.n;
    const HsSample *sample = walk->sample;
    double *guess = g_newa(double, size);
    double *heading = g_newa(double, size);

    hs_copy(size, sample->place, guess);
    hs_add_scaled(size, shortest_step / 2, sample->tangent, guess);
    if (!hs_steady_curve_turn_corner(walk->monitor.curve, sample->place, sample->tangent, guess,
                                     heading))
        return false;
    hs_copy(size, sample->place, guess);
    hs_add_scaled(size, shortest_step / 2, heading, guess);
    if (!hs_tracer_start(walk->tracer, guess, heading) ||
        hs_sweep_builder_distance(walk->builder, guess, walk->tracer->point) > near_end)
        return false;
    hs_copy(size, sample->place, walk->tracer->previous_point);
    hs_copy(size, sample->tangent, walk->tracer->previous_tangent);
    return true;
}

static Outcome give_up(const Walk *walk)
{
    if (!is_near_border(walk, walk->sample->place))
        hs_sweep_builder_doubt(walk->builder,
                               _("A branch of equilibria could not be followed to its end, "
                                 "so bifurcations may be missing."));
    return ENDS;
}

/* Takes the last stride to a border without looking at the roots there. */
static Outcome finish_at_border(const Walk *walk)
{
    const GArray *before = walk->trail->stabilities;
    const HsStability last = before->len > 0 ? g_array_index(before, HsStability, before->len - 1)
                                             : (HsStability){walk->sample->unstable,
                                                             hs_sample_touches_axis(walk->sample)};

    hs_trail_extend(walk->trail, last, walk->tracer->point);
    if (last.unstable != HS_NONE)
        hs_step_record_end(walk->builder, &walk->monitor, walk->tracer->point);
    return ENDS;
}

static double step_length(const Walk *walk)
{
    const size_t size = walk->tracer->problem.n;
    double *chord = g_newa(double, size);

    hs_copy(size, walk->tracer->point, chord);
    hs_add_scaled(size, -1, walk->sample->place, chord);
    return sqrt(hs_steady_curve_dot(walk->monitor.curve, chord, chord));
}

static bool step_or_leap(const Walk *walk)
{
    const bool near_border = is_near_border(walk, walk->sample->place);

    while (hs_tracer_step(walk->tracer)) {
        const double length = step_length(walk);
        if (length > near_end || near_border || hs_steady_curve_is_aligned(walk->monitor.curve))
            return true;
        return_to_sample(walk, length / 3);
    }
    return !near_border && leap(walk);
}

/* Whether the roots become too many to follow, at a place that is of no interest in itself. */
static bool is_overcrowded(const HsSample *from, const HsSample *to)
{
    return MAX(from->unstable, to->unstable) == HS_NONE &&
           MIN(from->unstable, to->unstable) > HS_MOST_TRACKED;
}

/* Tries one step. It is taken back, and the next made shorter, unless its events are certain. */
static Outcome advance(Walk *walk)
{
    HsSweepBuilder *builder = walk->builder;
    const size_t n = builder->n;
    Outcome outcome = GOES_ON;

    hs_effort_spend(&builder->effort,
                    (double)(8000 + 2 * n * n * n + 5 * hs_field_cost(builder->field)));
    if (!step_or_leap(walk))
        return give_up(walk);
    const double next_step = walk->tracer->step;
    if (!cut_at_border(walk, &outcome)) {
        const double length = step_length(walk);
        return_to_sample(walk, length / 3);
        return length > shortest_step ? GOES_ON : give_up(walk);
    }
    if (outcome == GOES_ON && walk->trail->places->len > 3 &&
        hs_tracer_passed(walk->tracer, walk->origin) &&
        hs_sweep_builder_distance(builder, walk->origin, walk->sample->place) > near_end) {
        cut_step(walk, walk->origin, true);
        outcome = CLOSES;
    }

    const double length = step_length(walk);
    if (outcome == ENDS && length <= shortest_step)
        return finish_at_border(walk);
    g_autoptr(HsSample) sample = hs_sample_take(&walk->monitor, walk->sample);
    if (hs_step_record(builder, &walk->monitor, walk->sample, sample, walk->trail)) {
        walk->least_step = shortest_step;
    } else if (outcome == ENDS && sample->unstable == HS_NONE && length <= near_end) {
        return finish_at_border(walk);
    } else if (length > walk->least_step && !is_overcrowded(walk->sample, sample)) {
        return_to_sample(walk,
                         length * (outcome == ENDS && sample->unstable == HS_NONE ? 0.9 : 0.4));
        return GOES_ON;
    } else {
        hs_step_record_blindly(builder, &walk->monitor, walk->sample, sample, walk->trail);
        walk->least_step *= 2;
    }

    strike_seeds(walk);
    hs_sample_free(walk->sample);
    walk->sample = g_steal_pointer(&sample);
    return_to_sample(walk, fmax(next_step, walk->least_step / 2));
    if (outcome == GOES_ON && has_arrived(walk)) {
        walk->tracer->point[n] =
            walk->sample->tangent[n] > 0 ? builder->axis.range.high : builder->axis.range.low;
        return finish_at_border(walk);
    }
    return outcome == GOES_ON && has_escaped(walk) ? ENDS : outcome;
}

/* Extends the trail from the tracer's point to the end of the branch. */
static Outcome walk_on(Walk *walk)
{
    const HsEffort *effort = &walk->builder->effort;
    const double reserve = effort->left / 2; /* for the other branches */
    Outcome outcome = GOES_ON;

    walk->sample = hs_sample_take(&walk->monitor, NULL);
    walk->least_step = shortest_step;
    for (int step = 0; outcome == GOES_ON && hs_sweep_builder_has_room(walk->builder); step++)
        outcome = step < MOST_STEPS && effort->left > reserve ? advance(walk) : give_up(walk);
    g_clear_pointer(&walk->sample, hs_sample_free);
    return outcome;
}

bool hs_follow_equilibria(HsSweepBuilder *builder, const double *place, GPtrArray *seeds)
{
    const size_t n = builder->n;
    g_autoptr(HsSteadyCurve) curve =
        hs_steady_curve_new(builder->field, builder->axis, builder->scales);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(builder->field, place);
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(HsComplex));
    HsTracer *tracer = curve->tracer;
    double *origin = g_newa(double, n + 1);
    double *heading = g_newa(double, n + 1);

    if (!hs_steady_curve_start(curve, place, false))
        return false;
    if (fabs(tracer->point[n] - place[n]) < 1e-14 * hs_sweep_builder_span(builder, place[n]))
        tracer->point[n] = place[n]; /* which may be an end of the range */
    hs_copy(n + 1, tracer->point, origin);
    hs_copy(n + 1, tracer->tangent, heading);
    hs_scale(n + 1, -1, heading);

    Walk walk = {builder, {curve, delta, &builder->effort, roots, false},
                 tracer,  seeds,
                 origin,  .trail = hs_trail_new(n, origin)};
    walk.monitor.degenerate = hs_steady_curve_is_degenerate(curve, origin);
    if (walk_on(&walk) != CLOSES) {
        hs_trail_reverse(walk.trail);
        hs_copy(n + 1, origin, tracer->point);
        hs_copy(n + 1, heading, tracer->tangent);
        hs_steady_curve_rescale(curve, origin);
        tracer->step = tracer->problem.longest_step / 2;
        walk_on(&walk);
    }
    g_ptr_array_add(builder->trails, walk.trail);
    return true;
}
