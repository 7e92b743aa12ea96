#include "analysis/branches/bifurcation-location.h"

#include "analysis/branches/defining-equations.h"
#include "analysis/numeric/linear.h"

#include <glib/gi18n-lib.h>

static const double upright = 1e-9;    /* the scaled dμ/ds of a tangent at a fold */
static const double negligible = 1e-5; /* a share of the range or of a scale */
static const double smooth_turn = 0.9; /* a cosine: the tracer's steps turn less */
static const double near_zero = 1e-6;  /* a root, as a share of the fastest rate */
static const double overshoot = 1e-12; /* of the span: a point this far outside is at the end */

typedef struct {
    HsBifurcationKind kind;
    bool confirmed;  /* or else a root only fades into the margin of the axis, or out of it */
    double fraction; /* of the step */
    double *place;
    double omega;
    size_t multiplicity;
    ptrdiff_t change;
} Event;

typedef struct {
    HsSweepBuilder *builder;
    const HsRootMonitor *monitor;
    const HsSample *from, *to;
    GArray *events;
} Step;

#define EVENT(step, i) (&g_array_index((step)->events, Event, i))

static void event_clear(void *event)
{
    g_free(((Event *)event)->place);
}

static GArray *events_new(void)
{
    GArray *events = g_array_new(false, false, sizeof(Event));

    g_array_set_clear_func(events, event_clear);
    return events;
}

static Event *add_event(const Step *step, HsBifurcationKind kind, const double *place)
{
    const Event event = {
        .kind = kind,
        .confirmed = true,
        .fraction = hs_step_fraction(step->monitor->curve, place),
        .place = g_memdup2(place, (step->builder->n + 1) * sizeof *place),
    };

    g_array_append_val(step->events, event);
    return EVENT(step, step->events->len - 1);
}

static bool has_event(const Step *step, HsBifurcationKind kind)
{
    for (size_t i = 0; i < step->events->len; i++)
        if (EVENT(step, i)->kind == kind && EVENT(step, i)->confirmed)
            return true;
    return false;
}

static int compare_fractions(const void *a, const void *b)
{
    const double first = ((const Event *)a)->fraction;
    const double second = ((const Event *)b)->fraction;

    return (first > second) - (first < second);
}

static double rise(const Step *step, const HsSample *sample)
{
    return sample->tangent[step->builder->n] / step->monitor->curve->scales[step->builder->n];
}

static double rise_test(G_GNUC_UNUSED const double *place, const double *tangent, void *data)
{
    return tangent[((const HsSweepBuilder *)data)->n];
}

static bool turns_back(const Step *step)
{
    return rise(step, step->from) * rise(step, step->to) < 0 &&
           fmax(fabs(rise(step, step->from)), fabs(rise(step, step->to))) > upright;
}

/* A step may also begin or end just at the turn. */
static bool reaches_turn(const Step *step)
{
    return turns_back(step) ||
           fmin(fabs(rise(step, step->from)), fabs(rise(step, step->to))) <= upright;
}

static bool locate_turn(const Step *step, double *place)
{
    if (turns_back(step))
        return hs_tracer_locate(step->monitor->curve->tracer, rise_test, step->builder, place);
    hs_copy(step->builder->n + 1,
            (fabs(rise(step, step->from)) <= upright ? step->from : step->to)->place, place);
    return true;
}

/* Where the tangents at the two ends meet, if the step has passed a kink. */
static bool locate_corner(const Step *step, double *place)
{
    const HsCurveProblem *problem = &step->monitor->curve->tracer->problem;
    const size_t size = step->builder->n + 1;
    const double cosine = hs_scaled_dot(problem, step->from->tangent, step->to->tangent);

    hs_combine(size, step->to->place, -1, step->from->place, place);
    const double ahead = (hs_scaled_dot(problem, place, step->from->tangent) -
                          cosine * hs_scaled_dot(problem, place, step->to->tangent)) /
                         (1 - cosine * cosine);
    hs_combine(size, step->from->place, fabs(ahead) < negligible ? ahead : 0, step->from->tangent,
               place);
    return cosine < smooth_turn;
}

/* The distance from zero of the nearest root, as a share of the fastest rate. */
static double nearest_root(const HsSample *sample)
{
    double nearest = INFINITY;

    for (size_t i = 0; i < sample->tracked_roots->len; i++)
        nearest = fmin(nearest,
                       hs_magnitude(g_array_index(sample->tracked_roots, HsTrackedRoot, i).root));
    return nearest == 0 ? 0 : nearest / sample->rate;
}

/* Of the real roots that pass zero, the one at the turn makes a fold, and others branch points. */
static bool mark_fold(const Step *step, size_t real)
{
    double *turn = g_newa0(double, step->builder->n + 1);
    Event *fold = NULL;

    if (real > 1 && !locate_turn(step, turn))
        return false;
    for (size_t i = 0; i < step->events->len; i++)
        if (EVENT(step, i)->kind == HS_BRANCH_POINT &&
            (fold == NULL || hs_sweep_builder_distance(step->builder, turn, EVENT(step, i)->place) <
                                 hs_sweep_builder_distance(step->builder, turn, fold->place)))
            fold = EVENT(step, i);
    if (fold != NULL)
        fold->kind = HS_FOLD;
    return true;
}

/* Adds an event for each crossing. One from side to side must prove to be a bifurcation. Where a
 * second root passes zero at a fold, det J keeps its sign, and the roots themselves are the proof.
 */
static bool add_crossings(const Step *step, const HsPassage *passage)
{
    const GArray *tracks = passage->crossings;
    double *place = g_newa(double, step->builder->n + 1);
    size_t real = 0;

    for (size_t i = 0; i < tracks->len; i++)
        real += cimag(g_array_index(tracks, HsTrack, i).ends[0]) == 0;
    if (passage->grazes && (!reaches_turn(step) || real > 0))
        return false;
    for (size_t i = 0; i < tracks->len; i++) {
        const HsTrack *track = &g_array_index(tracks, HsTrack, i);
        double omega = 0;

        if (!hs_track_locate(step->monitor, track, place, &omega))
            return false;
        Event *event = add_event(step, omega > 0 ? HS_HOPF : HS_BRANCH_POINT, place);
        event->omega = omega;
        event->multiplicity = track->multiplicity;
        event->change = hs_track_change(track);
    }
    if (reaches_turn(step) && !mark_fold(step, real))
        return false;
    for (size_t i = 0; i < tracks->len; i++) {
        const HsTrack *track = &g_array_index(tracks, HsTrack, i);
        const bool passes = creal(track->ends[0]) != 0 && creal(track->ends[1]) != 0;
        Event *event = EVENT(step, i);

        if (event->kind == HS_HOPF)
            event->confirmed =
                passes || hs_is_hopf_point(step->monitor, event->place, event->omega);
        else if (event->kind == HS_FOLD)
            event->confirmed =
                (passes && turns_back(step) && (real > 1 || track->multiplicity > 1)) ||
                hs_is_fold(step->monitor, event->place);
        else
            event->confirmed =
                !step->monitor->degenerate && hs_is_branch_point(step->monitor, event->place);
        if (passes && !event->confirmed)
            return false;
    }
    return true;
}

/* A turn at which no real root was seen to cross. At a pitchfork it only touches zero. */
static void add_turn(const Step *step, const double *place)
{
    double *fork = g_newa(double, step->builder->n + 1);
    if (hs_is_branch_point(step->monitor, place))
        add_event(step, HS_BRANCH_POINT, place);
    else if (hs_is_fold(step->monitor, place))
        add_event(step, HS_FOLD, place);
    else if (hs_locate_branch_point(step->monitor, fork))
        add_event(step, HS_BRANCH_POINT, fork);
}

/* Adds what the roots cannot show, where they are unknown or lost in the margin around zero. */
static void add_hidden_zeros(const Step *step)
{
    double *place = g_newa(double, step->builder->n + 1);
    HsBifurcationKind kind = HS_BRANCH_POINT;

    if (has_event(step, HS_BRANCH_POINT))
        return;
    if (step->monitor->degenerate
            ? hs_locate_double_zero(step->monitor, step->from->rate, place, &kind)
            : hs_locate_branch_point(step->monitor, place))
        add_event(step, kind, place);
}

/* Where G is singular, so may F′ be, with no root at zero. */
static void add_singular_constraint(const Step *step, const double *place, ptrdiff_t change)
{
    for (size_t i = 0; i < step->events->len; i++)
        if (EVENT(step, i)->kind == HS_FOLD &&
            hs_sweep_builder_distance(step->builder, place, EVENT(step, i)->place) < HS_COINCIDENT)
            place = EVENT(step, i)->place;

    Event *event = add_event(step, HS_SINGULARITY, place);

    event->change = change;
    event->confirmed = hs_is_singularity(step->monitor, place);
    if (hs_is_branch_point(step->monitor, place))
        add_event(step, HS_BRANCH_POINT, place);
}

/* Identical parts of a model cross together. */
static void add_up_multiplicities(const Step *step)
{
    for (size_t i = 0; i < step->events->len; i++) {
        Event *a = EVENT(step, i);
        for (size_t k = i + 1; k < step->events->len; k++)
            if (fabs(a->omega - EVENT(step, k)->omega) < HS_COINCIDENT * a->omega &&
                hs_sweep_builder_distance(step->builder, a->place, EVENT(step, k)->place) <
                    HS_COINCIDENT)
                a->multiplicity += EVENT(step, k)->multiplicity;
    }
}

/* A step may leave the range and come back, around a fold. */
static bool settle_within_range(const Step *step)
{
    const HsRange range = step->builder->axis.range;
    bool within = true;

    for (size_t i = 0; i < step->events->len; i++) {
        double *value = &EVENT(step, i)->place[step->builder->n];
        const double settled = CLAMP(*value, range.low, range.high);

        within &=
            fabs(settled - *value) <= overshoot * hs_sweep_builder_span(step->builder, settled);
        *value = settled;
    }
    return within;
}

static void enter(const Step *step, const Event *event)
{
    if (event->confirmed && event->kind == HS_HOPF)
        hs_sweep_builder_add_hopf(step->builder, event->place, event->omega, event->multiplicity,
                                  HS_NONE);
    else if (event->confirmed)
        hs_sweep_builder_add_steady(step->builder, event->kind, event->place);
}

bool hs_step_record(HsSweepBuilder *builder, const HsRootMonitor *monitor, const HsSample *from,
                    const HsSample *to, HsBranchPath *path)
{
    g_autoptr(GArray) crossings = g_array_new(false, false, sizeof(HsTrack));
    g_autoptr(GArray) events = events_new();
    const Step step = {builder, monitor, from, to, events};
    double *singular = g_newa(double, builder->n + 1);
    double *turn = g_newa(double, builder->n + 1);
    HsPassage passage = {.crossings = crossings,
                         .escaping = hs_locate_singular_constraint(monitor, singular)};

    if (passage.escaping > 0)
        passage.pole = hs_step_fraction(monitor->curve, singular);
    if (!hs_passage_find(monitor, from, to, &passage) || !add_crossings(&step, &passage))
        return false;
    if (turns_back(&step) && !has_event(&step, HS_FOLD)) {
        if (!locate_turn(&step, turn))
            return false;
        add_turn(&step, turn);
    }
    if (from->unstable == HS_NONE || fmin(nearest_root(from), nearest_root(to)) == 0)
        add_hidden_zeros(&step);
    if (passage.escaping > 0)
        add_singular_constraint(&step, singular, passage.escaped);
    if (!settle_within_range(&step))
        return false;

    HsStability stability = {from->unstable, passage.marginal};
    g_array_sort(events, compare_fractions);
    add_up_multiplicities(&step);
    for (size_t i = 0; i < events->len; i++) {
        hs_branch_path_extend(path, stability, EVENT(&step, i)->place);
        enter(&step, EVENT(&step, i));
        stability.unstable += (size_t)EVENT(&step, i)->change;
    }
    hs_branch_path_extend(path, stability, to->place);
    return true;
}

void hs_step_record_blindly(HsSweepBuilder *builder, const HsRootMonitor *monitor,
                            const HsSample *from, const HsSample *to, HsBranchPath *path)
{
    g_autoptr(GArray) events = events_new();
    const Step step = {builder, monitor, from, to, events};
    const bool known = from->unstable != HS_NONE && to->unstable != HS_NONE;
    const bool changes = known && from->unstable != to->unstable;
    const bool fades = fmin(nearest_root(from), nearest_root(to)) < near_zero;
    const bool brief = hs_sweep_builder_distance(builder, from->place, to->place) < negligible;
    double *middle = g_newa(double, builder->n + 1);
    double *place = g_newa(double, builder->n + 1);

    for (size_t i = 0; i <= builder->n; i++)
        middle[i] = (from->place[i] + to->place[i]) / 2;
    if (turns_back(&step))
        add_turn(&step, locate_corner(&step, place) || locate_turn(&step, place) ? place : middle);
    else if (rise(&step, from) * rise(&step, to) < 0 && hs_is_flat_fold(monitor, middle))
        add_event(&step, HS_FOLD, middle);
    add_hidden_zeros(&step);
    if (hs_locate_singular_constraint(monitor, place) > 0)
        add_singular_constraint(&step, place, 0);
    /* Two real roots that pass zero together change no test's sign. */
    if (events->len == 0 && changes && fades && !monitor->degenerate &&
        hs_is_branch_point(monitor, middle))
        add_event(&step, HS_BRANCH_POINT, middle);
    if (known && (!brief || (changes && !fades && events->len == 0)))
        hs_sweep_builder_doubt(builder, _("Some roots could not be followed along a branch, so "
                                          "bifurcations may be missing."));
    if (events->len == 0)
        add_event(&step, HS_BRANCH_POINT, middle)->confirmed = false;

    HsStability stability = {from->unstable,
                             hs_sample_touches_axis(from) && hs_sample_touches_axis(to)};
    settle_within_range(&step);
    g_array_sort(events, compare_fractions);
    for (size_t i = 0; i < events->len; i++) {
        hs_branch_path_extend(path, stability, EVENT(&step, i)->place);
        enter(&step, EVENT(&step, i));
        stability.unstable = to->unstable;
    }
    hs_branch_path_extend(path, stability, to->place);
}

void hs_step_record_end(HsSweepBuilder *builder, const HsRootMonitor *monitor, const double *place)
{
    if (!hs_root_monitor_linearise(monitor, place)->singular)
        return;
    if (hs_is_singularity(monitor, place))
        hs_sweep_builder_add_steady(builder, HS_SINGULARITY, place);
    if (hs_is_branch_point(monitor, place))
        hs_sweep_builder_add_steady(builder, HS_BRANCH_POINT, place);
}
