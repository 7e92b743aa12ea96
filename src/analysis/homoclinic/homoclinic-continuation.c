/* The loop is approximated by a cycle whose period is just long enough to bring it within a small
 * part δ of its size from the saddle. Its parameters then miss the curve by δ² of that size next to
 * the Bogdanov–Takens point, and by δ at worst. */
#include "analysis/homoclinic/homoclinic-continuation.h"

#include "analysis/cycles/branch-ends.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/homoclinic/period-extension.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "model/angles.h"

#include <gsl/gsl_statistics_double.h>

enum {
    FIRST_INTERVALS = 24,
    ATTEMPTS = 4,
    CHECKED_STEPS = 6,       /* after so many, a loop from a branch of cycles is confirmed again */
    MOST_PERIOD_CHANGES = 4, /* at one place */
};

#define CLOSENESS 1e-5                   /* δ */
#define START_CLOSENESS (5 * CLOSENESS)  /* a cycle so close needs no change of its period */
#define LEAST_CLOSENESS (50 * CLOSENESS) /* a loop that stays farther off is refused */
#define AT_SADDLE 1e-12                  /* rounding */
#define ON_LOOP 1e-2      /* the closeness at which an equilibrium counts as one of its saddles */
#define NEAR_LOOP 3e-3    /* and that from which a change of the period is trusted to reach δ */
#define PERIOD_SLACK 0.12 /* in the log of the period; an excess only costs work */

/* How far an e-fold longer period may move a loop, beside the parameters' size or the chart's. It
 * is about δ log δ. */
#define CONVERGED 3e-3

#define TOLERANCE 1e-6          /* of the mesh: well below δ */
#define FIRST_AMPLITUDE 0.02    /* of a scale: the normal form still holds */
#define SLOW 0.1                /* ε beside the other rates, for the same reason */
#define VANISHING_EPSILON 1e-30 /* gives the curve's tangent at the point */
#define LONGEST_STEP 0.3
#define GREATEST_SHARE 0.12 /* of the chart, in a step */
#define GREATEST_BEND 2e-3  /* turn² · length, to which the error of a cubic is proportional */

/* The curve has ended when an e-fold longer period would move it by less of the chart. */
#define AT_REST 3e-4

HsComplex hs_loop_offset(const HsLoopTracer *tracer, HsPoint from, HsPoint to)
{
    const double *units = tracer->corrector->units;

    return (to.x - from.x) / units[HS_FIRST_PARAMETER] +
           I * ((to.y - from.y) / units[HS_SECOND_PARAMETER]);
}

static HsPoint parameters_of(const HsProfile *profile)
{
    return (HsPoint){profile->scalars[HS_FIRST_PARAMETER], profile->scalars[HS_SECOND_PARAMETER]};
}

static double length_of(const HsLoopTracer *tracer, HsPoint change)
{
    return cabs(hs_loop_offset(tracer, (HsPoint){0, 0}, change));
}

static HsPoint unit_heading(const HsLoopTracer *tracer, HsPoint change)
{
    const double length = length_of(tracer, change);

    return (HsPoint){change.x / length, change.y / length};
}

/* The distance of each node of a loop from a state, beside the greatest. */
static double *distances_from(const HsLoopTracer *tracer, const HsProfile *loop,
                              const double *state)
{
    double *offset = g_newa(double, loop->n);
    double *distances = g_new(double, loop->nodes);

    for (size_t node = 0; node < loop->nodes; node++) {
        hs_profile_state(loop, node, offset);
        for (size_t j = 0; j < loop->n; j++)
            offset[j] = (offset[j] - state[j]) / tracer->scales[j];
        distances[node] = hs_norm(loop->n, offset);
    }
    hs_scale(loop->nodes, 1 / hs_max_norm(loop->nodes, distances), distances);
    return distances;
}

/* The least of them. */
static double closeness(const HsLoopTracer *tracer, const HsProfile *loop, const double *state)
{
    g_autofree double *distances = distances_from(tracer, loop, state);

    return gsl_stats_min(distances, 1, loop->nodes);
}

/* A canard comes as close to a source or a focus, but does not come to rest there. */
static bool is_saddle_of(const HsLoopTracer *tracer, const HsProfile *loop, const double *state)
{
    HsField *field = tracer->corrector->field;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    const size_t unstable = hs_count_unstable_roots(delta);
    double speed;

    if (unstable == 0 ||
        (unstable == hs_model_dimension(field->model) && hs_field_longest_lag(field) == 0))
        return false;
    hs_profile_slowest_node(loop, &speed);
    return speed < HS_LINGERING || (unstable != HS_NONE && unstable % 2 == 1);
}

/* Where a loop joins several saddles, the one that it misses by most decides its accuracy. Those
 * count that it comes closer to than `limit`. */
static bool choose_saddle(const HsLoopTracer *tracer, const HsProfile *loop, double limit,
                          double *saddle)
{
    g_autoptr(HsEquilibria) equilibria =
        hs_equilibria_find(tracer->corrector->field, NULL, tracer->corrector->budget->cancellable);
    double *slowest = g_newa(double, loop->n);
    double widest = -1, speed;

    hs_profile_state(loop, hs_profile_slowest_node(loop, &speed), slowest);
    for (size_t i = 0; equilibria != NULL && i < equilibria->count; i++) {
        hs_angles_move_near(tracer->corrector->field->model, slowest, equilibria->items[i].state);

        const double miss = closeness(tracer, loop, equilibria->items[i].state);

        if (miss > widest && miss < limit) {
            widest = miss;
            hs_copy(loop->n, equilibria->items[i].state, saddle);
        }
    }
    return widest >= 0;
}

/* Finds the saddle of the corrector's last solution, and the log of the period that would bring
 * that to within δ of it. The distance falls as 4 e^(−cT). NaN if there is no saddle near by. */
static double find_saddle(const HsLoopTracer *tracer, const HsProfile *loop, double *saddle)
{
    double speed;

    if (tracer->keeps_saddle)
        hs_copy(loop->n, tracer->place.saddle, saddle);
    else
        hs_profile_state(loop, hs_profile_slowest_node(loop, &speed), saddle);
    if (!hs_equilibrium_refine(tracer->corrector->field, tracer->scales, saddle) ||
        !(closeness(tracer, loop, saddle) < NEAR_LOOP))
        return NAN;
    if (tracer->keeps_saddle)
        choose_saddle(tracer, loop, NEAR_LOOP, saddle);

    const double distance = closeness(tracer, loop, saddle);
    return loop->scalars[HS_LOG_PERIOD] +
           log(log(CLOSENESS / 4) / log(fmax(distance, AT_SADDLE) / 4));
}

/* The change of the parameters at which the loop has this ε. A transcritical point has one on each
 * side (±1) of its branch-point curve, at κ = ±4ε². */
static HsPoint predict_offset(const HsTakensForm *form, int side, double epsilon)
{
    const double *m[2] = {form->transcritical ? form->to_kappa : form->to_beta[0],
                          form->to_beta[1]};
    const double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    const double square = epsilon * epsilon;
    const double first = 4 * square * (form->transcritical ? side : -square / form->a);
    const double beta2 = 10.0 / 7 * form->b / form->a * square;

    return (HsPoint){(m[1][1] * first - m[0][1] * beta2) / determinant,
                     (m[0][0] * beta2 - m[1][0] * first) / determinant};
}

/* To leading order the loop is w₀ = (ε²/a)(2 − 6 sech² εt), at β₁ = −4ε⁴/a and β₂ = (10/7)(b/a)ε².
 */
static HsProfile *predict_loop(HsCoordinates *coordinates, const HsSpecialPoint *takens, int side,
                               double epsilon)
{
    const HsTakensForm *form = &takens->takens;
    const HsPoint offset = predict_offset(form, side, epsilon);
    const double span = -log(CLOSENESS / 8), size = epsilon * epsilon / form->a;
    HsProfile *loop = hs_profile_new(coordinates, FIRST_INTERVALS, NULL);

    for (size_t node = 0; node < loop->nodes; node++) {
        double w0 = 2 * size, w1 = 0;

        for (int turn = -1; turn <= 1; turn++) {
            const double time = span * (hs_profile_node_phase(loop, node) - 0.5 + turn);

            w0 -= 6 * size / pow(cosh(time), 2);
            w1 += 12 * size * epsilon * tanh(time) / pow(cosh(time), 2);
        }
        for (size_t j = 0; j < loop->n; j++)
            loop->z[node * loop->n + j] = hs_coordinate_from_state(
                coordinates->of[j], takens->state[j] + w0 * form->q0[j] + w1 * form->q1[j] +
                                        offset.x * form->drift[j] +
                                        offset.y * form->drift[loop->n + j]);
    }
    loop->scalars[HS_LOG_PERIOD] = log(span / epsilon);
    loop->scalars[HS_FIRST_PARAMETER] = takens->at.x + offset.x;
    loop->scalars[HS_SECOND_PARAMETER] = takens->at.y + offset.y;
    return loop;
}

/* The loop's growth in proportion. Its mean is left out, for the prediction does not know how the
 * equilibria shift with the parameters. */
static HsProfile *growth_of(const HsProfile *loop)
{
    HsProfile *growth = hs_profile_new_like(loop);

    for (size_t j = 0; j < loop->n; j++) {
        double mean = 0;

        for (size_t node = 0; node < loop->nodes; node++)
            mean += hs_profile_node_weight(loop, node) * loop->z[node * loop->n + j];
        for (size_t node = 0; node < loop->nodes; node++)
            growth->z[node * loop->n + j] = loop->z[node * loop->n + j] - mean;
    }
    return growth;
}

/* The greatest ε at which the loop is small and slow, and lies within reach. */
static double first_epsilon(const HsLoopTracer *tracer, const HsCoordinates *coordinates,
                            const HsTakensForm *form, int side, double reach)
{
    double epsilon =
        fmin(SLOW / hs_field_longest_lag(tracer->corrector->field), SLOW * fabs(form->a / form->b));

    for (size_t j = 0; j < coordinates->n; j++)
        epsilon = fmin(epsilon, sqrt(FIRST_AMPLITUDE * coordinates->of[j].scale *
                                     fabs(form->a / (3 * form->q0[j]))));
    for (int i = 0; i < 60 && length_of(tracer, predict_offset(form, side, epsilon)) > reach; i++)
        epsilon *= 0.8;
    return epsilon;
}

static void accept_point(HsLoopTracer *tracer, HsArcPoint *arc_point, const double *saddle,
                         double ideal_log_period)
{
    const HsLoopPoint spare = tracer->previous;

    tracer->previous = tracer->place;
    tracer->place =
        (HsLoopPoint){parameters_of(arc_point->point),
                      unit_heading(tracer, parameters_of(arc_point->tangent)), spare.saddle};
    hs_copy(arc_point->point->n, saddle, tracer->place.saddle);
    tracer->ideal_log_period = ideal_log_period;
    tracer->least_log_period = fmin(tracer->least_log_period, ideal_log_period);
    hs_arc_point_move(&tracer->arc_point, arc_point);
}

/* Raises `lingering` at the nodes that are about as close to a saddle as the loop comes. */
static void mark_lingering(const HsLoopTracer *tracer, const HsProfile *loop, const double *saddle,
                           double *lingering)
{
    g_autofree double *distances = distances_from(tracer, loop, saddle);
    const double least = gsl_stats_min(distances, 1, loop->nodes);
    const double near = fmax(10 * least, NEAR_LOOP);

    for (size_t node = 0; node < loop->nodes && least < NEAR_LOOP; node++)
        lingering[node] = fmax(lingering[node], 1 / (1 + pow(distances[node] / near, 2)));
}

static HsArcPoint with_period(const HsLoopTracer *tracer, const HsArcPoint *arc_point,
                              const double *saddle, double log_period)
{
    g_autofree double *lingering = g_new0(double, arc_point->point->nodes);
    g_autoptr(HsEquilibria) others =
        tracer->keeps_saddle ? hs_equilibria_find(tracer->corrector->field, NULL,
                                                  tracer->corrector->budget->cancellable)
                             : NULL;

    mark_lingering(tracer, arc_point->point, saddle, lingering);
    for (size_t i = 0; others != NULL && i < others->count; i++)
        mark_lingering(tracer, arc_point->point, others->items[i].state, lingering);
    return hs_arc_point_with_period(arc_point, lingering, log_period);
}

/* Brings the corrector's last solution to about the ideal period, and returns the log of that. NaN
 * if it has no saddle or cannot be brought close to it. */
static double settle(const HsLoopTracer *tracer, HsArcPoint *arc_point, double *saddle)
{
    double ideal = find_saddle(tracer, arc_point->point, saddle);
    double most = INFINITY;

    for (int round = 0; round < MOST_PERIOD_CHANGES; round++) {
        const double log_period = arc_point->point->scalars[HS_LOG_PERIOD];
        if (!(ideal > log_period + PERIOD_SLACK || ideal < log_period - 4 * PERIOD_SLACK))
            break;

        g_auto(HsArcPoint) guess = with_period(tracer, arc_point, saddle,
                                               CLAMP(ideal, log_period - most, log_period + most));
        g_auto(HsArcPoint) changed = {0};
        if (hs_arc_point_find(tracer->corrector, guess.point, guess.tangent, &changed)) {
            hs_arc_point_move(arc_point, &changed);
            ideal = find_saddle(tracer, arc_point->point, saddle);
        } else {
            hs_corrector_linearise(tracer->corrector, arc_point->point);
            most = fmin(most, fabs(ideal - log_period)) / 3;
        }
    }
    return !isnan(ideal) && closeness(tracer, arc_point->point, saddle) < LEAST_CLOSENESS &&
                   is_saddle_of(tracer, arc_point->point, saddle)
               ? ideal
               : NAN;
}

/* Towards a loop the parameters converge as the period grows. A predator–prey cycle may pass just
 * as close to a saddle on the boundary, and yet move across the chart with its period. */
static bool is_converged(const HsLoopTracer *tracer)
{
    const HsProfile *loop = tracer->arc_point.point;
    const double magnitude = fmax(length_of(tracer, tracer->place.at), 1);

    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const double change = ldexp(PERIOD_SLACK, -2 * attempt);
        g_auto(HsArcPoint) guess = with_period(tracer, &tracer->arc_point, tracer->place.saddle,
                                               loop->scalars[HS_LOG_PERIOD] + change);
        g_autoptr(HsProfile) longer =
            hs_corrector_solve(tracer->corrector, guess.point, guess.tangent);

        if (longer != NULL) {
            const HsComplex shift =
                hs_loop_offset(tracer, tracer->place.at, parameters_of(longer)) /
                hs_loop_offset(tracer, (HsPoint){0, 0}, tracer->place.heading);
            return fabs(cimag(shift)) < CONVERGED * magnitude * change;
        }
    }
    return false;
}

static bool start_from(HsLoopTracer *tracer, const HsProfile *guess, const HsProfile *heading)
{
    g_autofree double *saddle = g_new(double, guess->n);
    g_auto(HsArcPoint) first = {0};

    hs_corrector_measure(tracer->corrector, guess);
    if (!hs_arc_point_find(tracer->corrector, guess, heading, &first))
        return false;

    const double ideal = settle(tracer, &first, saddle);
    if (isnan(ideal))
        return false;
    accept_point(tracer, &first, saddle, ideal);
    return true;
}

void hs_loop_tracer_move_field(const HsLoopTracer *tracer, HsPoint at)
{
    hs_field_set(tracer->corrector->field, tracer->corrector->parameters[0], at.x);
    hs_field_set(tracer->corrector->field, tracer->corrector->parameters[1], at.y);
}

static void fit_units(HsLoopTracer *tracer, HsPoint at)
{
    const double factor = fmax(hs_chart_distance_outside(tracer->chart, at), 1);

    tracer->corrector->units[HS_FIRST_PARAMETER] = factor * hs_range_width(tracer->chart->x.range);
    tracer->corrector->units[HS_SECOND_PARAMETER] = factor * hs_range_width(tracer->chart->y.range);
}

/* A tracer that has no loop yet. NULL if cancelled. */
static HsLoopTracer *tracer_at(const HsChart *chart, const HsField *field, HsPoint at,
                               GCancellable *cancellable)
{
    g_autoptr(HsLoopTracer) tracer = g_new0(HsLoopTracer, 1);

    tracer->corrector =
        hs_corrector_new(field, 2, (HsAxis[]){chart->x, chart->y}, TOLERANCE, cancellable);
    tracer->chart = chart;
    fit_units(tracer, at);
    hs_loop_tracer_move_field(tracer, at);
    g_autoptr(HsEquilibria) equilibria =
        hs_equilibria_find(tracer->corrector->field, NULL, cancellable);
    if (equilibria == NULL)
        return NULL;

    tracer->scales = g_memdup2(equilibria->scales, field->n * sizeof(double));
    tracer->previous.saddle = g_new0(double, field->n);
    tracer->place = (HsLoopPoint){.at = at, .saddle = g_new0(double, field->n)};
    tracer->step = LONGEST_STEP / 3;
    tracer->least_log_period = INFINITY;
    tracer->corrector->marches.limit = hs_loop_most_marches(field->n);
    return g_steal_pointer(&tracer);
}

HsLoopTracer *hs_loop_tracer_new(const HsChart *chart, const HsField *field,
                                 const HsSpecialPoint *takens, int side, double reach,
                                 GCancellable *cancellable)
{
    const HsTakensForm *form = &takens->takens;
    g_autoptr(HsLoopTracer) tracer = tracer_at(chart, field, takens->at, cancellable);
    if (tracer == NULL)
        return NULL;

    tracer->place.heading = unit_heading(tracer, predict_offset(form, side, VANISHING_EPSILON));
    hs_copy(field->n, takens->state, tracer->place.saddle);

    g_autoptr(HsCoordinates) coordinates =
        hs_coordinates_choose(tracer->corrector->field, takens->state, NULL, tracer->scales, 2,
                              (HsAxis[]){chart->x, chart->y});
    const double epsilon = first_epsilon(tracer, coordinates, form, side, reach);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        g_autoptr(HsProfile) guess =
            predict_loop(coordinates, takens, side, ldexp(epsilon, -attempt));
        g_autoptr(HsProfile) growth = growth_of(guess);

        if (start_from(tracer, guess, growth))
            return g_steal_pointer(&tracer);
    }
    return NULL;
}

HsPoint hs_branch_end(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                      size_t axis)
{
    const HsOrbit *last = hs_branch_last(branch, 0);

    return axis == 0 ? (HsPoint){last->value, field->values[chart->y.parameter]}
                     : (HsPoint){field->values[chart->x.parameter], last->value};
}

/* It takes the first of the branch's orbits that is close enough to the saddle. */
HsLoopTracer *hs_loop_tracer_from_branch(const HsChart *chart, const HsField *field,
                                         const HsCycleBranch *branch, size_t axis, int side,
                                         GCancellable *cancellable)
{
    HsOrbit *const *orbits = (HsOrbit *const *)branch->orbits->pdata;
    const size_t last = branch->orbits->len - 1;
    const HsPoint end = hs_branch_end(chart, field, branch, axis);
    const HsScalar along = HS_FIRST_PARAMETER + axis, across = HS_SECOND_PARAMETER - axis;
    g_autoptr(HsLoopTracer) tracer = tracer_at(chart, field, end, cancellable);

    if (tracer == NULL ||
        !choose_saddle(tracer, orbits[last]->profile, ON_LOOP, tracer->place.saddle))
        return NULL;
    tracer->keeps_saddle = true;
    for (size_t i = 1; i <= last; i++) {
        g_autoptr(HsProfile) guess = hs_profile_copy(orbits[i]->profile);
        g_autoptr(HsProfile) heading = hs_profile_new_like(guess);

        guess->scalars[along] = orbits[i]->value;
        guess->scalars[across] = axis == 0 ? end.y : end.x;
        heading->scalars[across] = side * tracer->corrector->units[across];
        if (closeness(tracer, guess, tracer->place.saddle) <
                (i < last ? START_CLOSENESS : ON_LOOP) &&
            start_from(tracer, guess, heading))
            return is_converged(tracer) ? g_steal_pointer(&tracer) : NULL;
    }
    return NULL;
}

void hs_loop_tracer_free(HsLoopTracer *tracer)
{
    hs_corrector_free(tracer->corrector);
    hs_arc_point_clear(&tracer->arc_point);
    g_free(tracer->scales);
    g_free(tracer->previous.saddle);
    g_free(tracer->place.saddle);
    g_free(tracer);
}

/* Whether a cubic through the ends of the step would follow the curve. */
static bool bends_gently(const HsLoopTracer *tracer, const HsArcPoint *next)
{
    const HsComplex before = hs_loop_offset(tracer, (HsPoint){0, 0}, tracer->place.heading);
    const HsComplex after = hs_loop_offset(tracer, (HsPoint){0, 0}, parameters_of(next->tangent));
    const HsComplex segment = hs_loop_offset(tracer, tracer->place.at, parameters_of(next->point));
    const double turn = fabs(carg(after / segment)) + fabs(carg(segment / before));

    return turn * turn * cabs(segment) < GREATEST_BEND && creal(after / before) > 0;
}

static void note_progress(HsLoopTracer *tracer, const HsArcPoint *next, double ideal)
{
    const double moved = cabs(hs_loop_offset(tracer, tracer->place.at, parameters_of(next->point)));

    tracer->slowed = ideal > tracer->least_log_period + G_LN2;
    tracer->stalled = tracer->slowed && moved < AT_REST * (ideal - tracer->ideal_log_period)
                          ? tracer->stalled + 1
                          : 0;
}

HsLoopState hs_loop_tracer_step(HsLoopTracer *tracer)
{
    g_autofree double *saddle = g_new(double, tracer->arc_point.point->n);

    if (tracer->stalled >= 2 || hs_cycle_check_size(tracer->arc_point.point) != HS_CYCLES_GROWING)
        return HS_LOOP_ENDED;
    if (tracer->keeps_saddle && ++tracer->steps % CHECKED_STEPS == 0 && !is_converged(tracer))
        return HS_LOOP_LOST;
    fit_units(tracer, tracer->place.at);
    tracer->place.heading = unit_heading(tracer, tracer->place.heading);
    if (!hs_arc_point_prepare(tracer->corrector, &tracer->arc_point))
        return HS_LOOP_LOST;

    const double speed = length_of(tracer, parameters_of(tracer->arc_point.tangent));
    tracer->step = fmin(tracer->step, fmin(LONGEST_STEP, GREATEST_SHARE / speed));
    for (; tracer->step > 100 * HS_SHORTEST_STEP && hs_budget_lasts(&tracer->corrector->marches);
         tracer->step /= 2) {
        g_auto(HsArcPoint) next = {0};
        const double growth =
            hs_arclength_step(tracer->corrector, &tracer->arc_point, NULL, tracer->step, &next);
        const double ideal =
            growth > 0 && bends_gently(tracer, &next) ? settle(tracer, &next, saddle) : NAN;
        if (isnan(ideal))
            continue;

        note_progress(tracer, &next, ideal);
        accept_point(tracer, &next, saddle, ideal);
        tracer->step *= growth;
        return HS_LOOP_GOING;
    }
    return HS_LOOP_LOST;
}
