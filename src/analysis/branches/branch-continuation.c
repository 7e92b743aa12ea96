#include "analysis/branches/branch-continuation.h"

#include "analysis/branches/bifurcation-location.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

#include <glib/gi18n-lib.h>

static const double arrived = 1e-8;  /* of the range: what is left of it beside an asymptote */
static const double at_end = 1e-11;  /* of the range: the corrector's own error */
static const double unmoved = 1e-14; /* of the span: a correction of the start that is rounding */
static const double aligned = 0.98;  /* a cosine: the tangent turns less within a step */

enum {
    MOST_STEPS = 20000
};

static const double shortest_step = 1e-7;
static const double extinct = 1e-9;  /* how far below zero a scaled population may be */
static const double far_away = 1e4;  /* in scales */
static const double infinite = 1e12; /* in scales */
static const double level = 0.01; /* relative: f changes less than this on the far side of a jump */
static const double near_end = 1e-5; /* of the range, or of a population */

/* A branch that leaves with dμ/ds below these, as shares of the range, has an asymptote. */
static const double flat_when_infinite = 1e-3; /* once it is `infinite` */
static const double flat_when_far = 1e-8;      /* once it is `far_away` */
static const double flat_when_near = 1e-30;    /* from 10 scales on */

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
    HsBranchPath *path;
    HsSample *sample;  /* at the end of the path */
    double least_step; /* it grows while steps have to be taken blindly */
} Continuation;

static bool is_population(const Continuation *self, size_t index)
{
    return index < self->builder->n && self->builder->field->model->variables[index].nonnegative;
}

/* What nearness to an end of the range is measured against. */
static double reach(const HsSweepBuilder *builder, double value)
{
    return fmin(hs_sweep_builder_span(builder, value), hs_range_width(builder->axis.range));
}

/* Ends the tracer's last step at a place within it. */
static void cut_step(const Continuation *self, const double *place, bool regular)
{
    const HsSteadyCurve *curve = self->monitor.curve;
    HsTracer *tracer = self->tracer;
    const size_t size = tracer->problem.n;
    const double fraction = hs_step_fraction(curve, place);
    double *blend = g_newa(double, size);
    double *exact = g_newa(double, size);
    double *unused = g_newa(double, size);

    for (size_t i = 0; i < size; i++)
        blend[i] = (1 - fraction) * tracer->previous_tangent[i] + fraction * tracer->tangent[i];
    /* At a branch point the equations do not tell the tangent. */
    regular = regular && hs_tracer_point_at(tracer, fraction, unused, exact) &&
              hs_scaled_dot(&tracer->problem, exact, blend) > aligned;
    hs_copy(size, regular ? exact : blend, tracer->tangent);
    hs_copy(size, place, tracer->point);
}

/* Cuts the last step where it leaves the range, or a population turns negative. */
static bool cut_at_border(const Continuation *self, Outcome *outcome)
{
    const HsSweepBuilder *builder = self->builder;
    const size_t n = builder->n;
    HsTracer *tracer = self->tracer;
    double *place = g_newa(double, n + 1);

    for (size_t i = 0; i <= n; i++) {
        const double value = tracer->point[i];
        const double border =
            i < n ? 0 : CLAMP(value, builder->axis.range.low, builder->axis.range.high);

        if (i < n ? !is_population(self, i) || value >= -extinct * builder->scales[i]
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
        cut_step(self, place, i == n);
    }
    /* A population often reaches zero just as the parameter reaches its end. */
    const double ends[] = {builder->axis.range.low, builder->axis.range.high};
    for (size_t k = 0; k < G_N_ELEMENTS(ends) && *outcome == ENDS; k++)
        if (fabs(tracer->point[n] - ends[k]) < at_end * reach(builder, ends[k]))
            tracer->point[n] = ends[k];
    return true;
}

/* Whether the path has come within `near_end` of an end of the range or of a population's zero,
 * where many models are singular. */
static bool is_near_border(const Continuation *self, const double *place)
{
    const HsSweepBuilder *builder = self->builder;
    const size_t n = builder->n;
    const HsRange range = builder->axis.range;

    for (size_t i = 0; i < n; i++)
        if (is_population(self, i) && place[i] < near_end * builder->scales[i] &&
            self->sample->tangent[i] < -near_end * builder->scales[i])
            return true;
    return fmin(place[n] - range.low, range.high - place[n]) < near_end * reach(builder, place[n]);
}

/* Whether all but nothing of the range is left ahead, as beside an asymptote. */
static bool has_arrived(const Continuation *self)
{
    const size_t n = self->builder->n;
    const HsRange range = self->builder->axis.range;
    const double end = self->sample->tangent[n] > 0 ? range.high : range.low;

    return fabs(end - self->sample->place[n]) < arrived * reach(self->builder, end);
}

static bool has_escaped(const Continuation *self)
{
    const HsSweepBuilder *builder = self->builder;
    const size_t n = builder->n;
    const double rise = fabs(self->sample->tangent[n]) / reach(builder, self->sample->place[n]);

    for (size_t i = 0; i < n; i++) {
        const double size = fabs(self->sample->place[i]) / builder->scales[i];
        const bool outwards = self->sample->place[i] * self->sample->tangent[i] > 0;
        if (outwards && size > far_away &&
            (rise < flat_when_far || (size > infinite && rise < flat_when_infinite) ||
             is_near_border(self, self->sample->place)))
            return true;
        if (outwards && size > 10 && rise < flat_when_near)
            return true;
    }
    return false;
}

/* Whether the last step passed a place or a copy of it, which `copy` receives. */
static bool has_passed(const Continuation *self, const double *place, double *copy)
{
    hs_copy(self->builder->n + 1, place, copy);
    hs_angles_move_near(self->builder->field->model, self->tracer->point, copy);
    return hs_tracer_passed(self->tracer, copy);
}

static void drop_passed_seeds(const Continuation *self)
{
    double *copy = g_newa(double, self->builder->n + 1);

    for (guint i = self->seeds != NULL ? self->seeds->len : 0; i-- > 0;)
        if (has_passed(self, self->seeds->pdata[i], copy))
            g_ptr_array_remove_index(self->seeds, i);
}

static void return_to_sample(const Continuation *self, double step)
{
    const size_t size = self->tracer->problem.n;

    hs_copy(size, self->sample->place, self->tracer->point);
    hs_copy(size, self->sample->tangent, self->tracer->tangent);
    hs_steady_curve_rescale(self->monitor.curve, self->sample->place);
    self->tracer->step = step;
}

/* Carries the tracer over a corner, such as abs() or max() puts in a branch. */
static bool pass_corner(const Continuation *self)
{
    const size_t size = self->tracer->problem.n;
    const HsSample *sample = self->sample;
    double *guess = g_newa(double, size);
    double *heading = g_newa(double, size);

    hs_combine(size, sample->place, shortest_step / 2, sample->tangent, guess);
    if (!hs_steady_curve_turn_corner(self->monitor.curve, sample->place, sample->tangent, guess,
                                     heading))
        return false;
    hs_combine(size, sample->place, shortest_step / 2, heading, guess);
    if (!hs_tracer_start(self->tracer, guess, heading) ||
        hs_sweep_builder_distance(self->builder, guess, self->tracer->point) > near_end)
        return false;
    hs_copy(size, sample->place, self->tracer->previous_point);
    hs_copy(size, sample->tangent, self->tracer->previous_tangent);
    return true;
}

/* Whether f is undefined just ahead of the path's end, or has jumped there: it is then far from
 * zero and no farther at twice the distance. */
static bool equations_break_off(const Continuation *self)
{
    HsField *field = self->builder->field;
    const size_t n = field->n;
    double *place = g_newa(double, n + 1);
    HsRange *box = g_newa(HsRange, n);
    HsRange *f = g_newa(HsRange, 2 * n);

    for (size_t k = 0; k < 2; k++) {
        hs_combine(n + 1, self->sample->place, (double)(k + 1) * near_end, self->sample->tangent,
                   place);
        for (size_t i = 0; i < n; i++)
            box[i] = (HsRange){place[i], place[i]};
        hs_field_set(field, self->builder->axis.parameter, place[n]);
        if (!hs_field_enclose(field, box, f + k * n, NULL))
            return true;
    }
    for (size_t i = 0; i < n; i++)
        if (fabs(f[n + i].low - f[i].low) + hs_range_width(f[i]) < level * fabs(f[i].low))
            return true;
    return false;
}

static Outcome give_up(const Continuation *self)
{
    if (!is_near_border(self, self->sample->place) && !equations_break_off(self))
        hs_sweep_builder_doubt(self->builder,
                               _("A branch of equilibria could not be followed to its end, "
                                 "so bifurcations may be missing."));
    return ENDS;
}

/* Takes the last stride to a border without looking at the roots there. */
static Outcome finish_at_border(const Continuation *self)
{
    const GArray *before = self->path->stabilities;
    const HsStability last = before->len > 0 ? g_array_index(before, HsStability, before->len - 1)
                                             : (HsStability){self->sample->unstable,
                                                             hs_sample_touches_axis(self->sample)};

    hs_branch_path_extend(self->path, last, self->tracer->point);
    if (last.unstable != HS_NONE)
        hs_step_record_end(self->builder, &self->monitor, self->tracer->point);
    return ENDS;
}

static double step_length(const Continuation *self)
{
    const size_t size = self->tracer->problem.n;
    double *chord = g_newa(double, size);

    hs_combine(size, self->tracer->point, -1, self->sample->place, chord);
    return sqrt(hs_scaled_dot(&self->tracer->problem, chord, chord));
}

static bool step_or_pass_corner(const Continuation *self)
{
    const bool near_border = is_near_border(self, self->sample->place);

    while (hs_tracer_step(self->tracer)) {
        const double length = step_length(self);
        if (length > near_end || near_border || hs_steady_curve_is_aligned(self->monitor.curve))
            return true;
        return_to_sample(self, length / 3);
    }
    return !near_border && pass_corner(self);
}

/* Whether the roots become too many to follow, at a place that is of no interest in itself. */
static bool has_too_many_roots(const HsSample *from, const HsSample *to)
{
    return MAX(from->unstable, to->unstable) == HS_NONE &&
           MIN(from->unstable, to->unstable) > HS_MOST_TRACKED;
}

/* Tries one step. It is taken back, and the next made shorter, unless its events are certain. */
static Outcome advance(Continuation *self)
{
    HsSweepBuilder *builder = self->builder;
    const size_t n = builder->n;
    double *origin = g_newa(double, n + 1);
    Outcome outcome = GOES_ON;

    hs_budget_spend(&builder->budget,
                    (double)(8000 + 2 * n * n * n + 5 * hs_field_cost(builder->field)));
    if (!step_or_pass_corner(self))
        return give_up(self);
    const double next_step = self->tracer->step;
    if (!cut_at_border(self, &outcome)) {
        const double length = step_length(self);
        return_to_sample(self, length / 3);
        return length > shortest_step ? GOES_ON : give_up(self);
    }
    if (outcome == GOES_ON && self->path->places->len > 3 &&
        has_passed(self, self->origin, origin) &&
        hs_sweep_builder_distance(builder, self->origin, self->sample->place) > near_end) {
        cut_step(self, origin, true);
        outcome = CLOSES;
    }

    const double length = step_length(self);
    if (outcome == ENDS && length <= shortest_step)
        return finish_at_border(self);
    g_autoptr(HsSample) sample = hs_sample_take(&self->monitor, self->sample);
    if (hs_step_record(builder, &self->monitor, self->sample, sample, self->path)) {
        self->least_step = shortest_step;
    } else if (outcome == ENDS && sample->unstable == HS_NONE && length <= near_end) {
        return finish_at_border(self);
    } else if (length > self->least_step && !has_too_many_roots(self->sample, sample)) {
        return_to_sample(self,
                         length * (outcome == ENDS && sample->unstable == HS_NONE ? 0.9 : 0.4));
        return GOES_ON;
    } else {
        hs_step_record_blindly(builder, &self->monitor, self->sample, sample, self->path);
        self->least_step *= 2;
    }

    drop_passed_seeds(self);
    hs_sample_free(self->sample);
    self->sample = g_steal_pointer(&sample);
    return_to_sample(self, fmax(next_step, self->least_step / 2));
    if (outcome == GOES_ON && has_arrived(self)) {
        self->tracer->point[n] =
            self->sample->tangent[n] > 0 ? builder->axis.range.high : builder->axis.range.low;
        return finish_at_border(self);
    }
    return outcome == GOES_ON && has_escaped(self) ? ENDS : outcome;
}

/* Extends the path from the tracer's point to the end of the branch. */
static Outcome follow_to_end(Continuation *self)
{
    const HsBudget *budget = &self->builder->budget;
    const double reserve = hs_budget_left(budget) / 2; /* for the other branches */
    Outcome outcome = GOES_ON;

    self->sample = hs_sample_take(&self->monitor, NULL);
    self->least_step = shortest_step;
    for (int step = 0; outcome == GOES_ON && hs_sweep_builder_has_room(self->builder); step++)
        outcome =
            step < MOST_STEPS && hs_budget_left(budget) > reserve ? advance(self) : give_up(self);
    g_clear_pointer(&self->sample, hs_sample_free);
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
    if (fabs(tracer->point[n] - place[n]) < unmoved * hs_sweep_builder_span(builder, place[n]))
        tracer->point[n] = place[n]; /* which may be an end of the range */
    hs_copy(n + 1, tracer->point, origin);
    hs_copy(n + 1, tracer->tangent, heading);
    hs_scale(n + 1, -1, heading);

    Continuation self = {builder, {curve, delta, &builder->budget, roots, false}, tracer, seeds,
                         origin,  .path = hs_branch_path_new(n, origin)};
    self.monitor.degenerate = hs_steady_curve_is_degenerate(curve, origin);
    if (follow_to_end(&self) != CLOSES) {
        hs_branch_path_reverse(self.path);
        hs_copy(n + 1, origin, tracer->point);
        hs_copy(n + 1, heading, tracer->tangent);
        hs_steady_curve_rescale(curve, origin);
        tracer->step = tracer->problem.longest_step / 2;
        follow_to_end(&self);
    }
    g_ptr_array_add(builder->paths, self.path);
    return true;
}
