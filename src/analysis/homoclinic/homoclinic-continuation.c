/* The loop is stood in for by a cycle whose period is just long enough to bring it within a small
 * part δ of its size from the saddle. Its parameters then miss the curve by δ² of that size next to
 * the Bogdanov–Takens point, and by δ at worst. */
#include "analysis/homoclinic/homoclinic-continuation.h"

#include "analysis/cycles/branch-ends.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/homoclinic/period-extension.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"

#include <gsl/gsl_statistics_double.h>

enum {
    FIRST_INTERVALS = 24,
    ATTEMPTS = 4,
    CHECKED_STEPS = 6,       /* after so many, a loop from a branch of cycles is confirmed again */
    MOST_PERIOD_CHANGES = 4, /* at one place */
};

#define CLOSENESS 1e-5     /* δ */
#define ON_LOOP 1e-2       /* the closeness at which an equilibrium counts as one of its saddles */
#define NEAR_LOOP 3e-3     /* and that from which a change of the period is trusted to reach δ */
#define RESTING_SPEED 0.05 /* in a variable's range to a period */
#define PERIOD_SLACK 0.12  /* in the log of the period; an excess only costs work */

/* How far an e-fold longer period may move a loop, beside the parameters' size or the chart's. It
 * is about δ log δ. */
#define CONVERGED 3e-3

#define TOLERANCE 1e-6
#define FIRST_AMPLITUDE 0.02
#define VANISHING_EPSILON 1e-30
#define LONGEST_STEP 0.3
#define GREATEST_SHARE 0.12 /* of the chart, in a step */

/* The walk has come to rest when an e-fold longer period would move it by less of the chart. */
#define AT_REST 3e-4

HsComplex hs_chart_offset(const HsChart *chart, HsPoint from, HsPoint to)
{
    return (to.x - from.x) / hs_range_width(chart->x.range) +
           I * ((to.y - from.y) / hs_range_width(chart->y.range));
}

double hs_chart_distance(const HsChart *chart, HsPoint a, HsPoint b)
{
    return cabs(hs_chart_offset(chart, a, b));
}

double hs_chart_distance_outside(const HsChart *chart, HsPoint at)
{
    const HsRange x = chart->x.range, y = chart->y.range;

    return fmax(fmax(x.low - at.x, at.x - x.high) / hs_range_width(x),
                fmax(y.low - at.y, at.y - y.high) / hs_range_width(y));
}

HsComplex hs_walk_offset(const HsWalk *walk, HsPoint from, HsPoint to)
{
    const double *units = walk->corrector->units;

    return (to.x - from.x) / units[HS_FIRST_PARAMETER] +
           I * ((to.y - from.y) / units[HS_SECOND_PARAMETER]);
}

static HsPoint parameters_of(const HsProfile *profile)
{
    return (HsPoint){profile->scalars[HS_FIRST_PARAMETER], profile->scalars[HS_SECOND_PARAMETER]};
}

static double length_of(const HsWalk *walk, HsPoint change)
{
    return cabs(hs_walk_offset(walk, (HsPoint){0, 0}, change));
}

static HsPoint unit_heading(const HsWalk *walk, HsPoint change)
{
    const double length = length_of(walk, change);

    return (HsPoint){change.x / length, change.y / length};
}

/* The distance of each node of a loop from a state, beside the greatest. */
static double *distances_from(const HsWalk *walk, const HsProfile *loop, const double *state)
{
    double *offset = g_newa(double, loop->n);
    double *distances = g_new(double, loop->nodes);

    for (size_t node = 0; node < loop->nodes; node++) {
        hs_profile_state(loop, node, offset);
        for (size_t j = 0; j < loop->n; j++)
            offset[j] = (offset[j] - state[j]) / walk->scales[j];
        distances[node] = hs_norm(loop->n, offset);
    }
    hs_scale(loop->nodes, 1 / hs_max_norm(loop->nodes, distances), distances);
    return distances;
}

/* The least of them. */
static double closeness(const HsWalk *walk, const HsProfile *loop, const double *state)
{
    g_autofree double *distances = distances_from(walk, loop, state);

    return gsl_stats_min(distances, 1, loop->nodes);
}

/* A canard comes as close to a source or a focus, but does not come to rest there. */
static bool is_saddle_of(const HsWalk *walk, const HsProfile *loop, const double *state)
{
    HsField *field = walk->corrector->field;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    const size_t unstable = hs_count_unstable_roots(delta);
    double speed;

    if (unstable == 0 || (unstable == field->n_differential && hs_field_longest_lag(field) == 0))
        return false;
    hs_profile_slowest_node(loop, &speed);
    return speed < RESTING_SPEED || (unstable != HS_NONE && unstable % 2 == 1);
}

/* Where a loop joins several saddles, the one that it misses by most decides its accuracy. Those
 * count that it comes closer to than `limit`. */
static bool choose_saddle(const HsWalk *walk, const HsProfile *loop, double limit, double *saddle)
{
    g_autoptr(HsEquilibria) equilibria =
        hs_equilibria_find(walk->corrector->field, NULL, walk->corrector->cancellable);
    double widest = -1;

    for (size_t i = 0; equilibria != NULL && i < equilibria->count; i++) {
        const double miss = closeness(walk, loop, equilibria->items[i].state);

        if (miss > widest && miss < limit) {
            widest = miss;
            hs_copy(loop->n, equilibria->items[i].state, saddle);
        }
    }
    return widest >= 0;
}

/* Finds the saddle of the corrector's last solution, and the log of the period that would bring
 * that to within δ of it. The distance falls as 4 e^(−cT). NaN if there is no saddle near by. */
static double find_saddle(const HsWalk *walk, const HsProfile *loop, double *saddle)
{
    double speed;

    if (walk->keeps_saddle)
        hs_copy(loop->n, walk->place.saddle, saddle);
    else
        hs_profile_state(loop, hs_profile_slowest_node(loop, &speed), saddle);
    if (!hs_equilibrium_refine(walk->corrector->field, walk->scales, saddle) ||
        !(closeness(walk, loop, saddle) < NEAR_LOOP))
        return NAN;
    if (walk->keeps_saddle)
        choose_saddle(walk, loop, NEAR_LOOP, saddle);

    const double distance = closeness(walk, loop, saddle);
    return loop->scalars[HS_LOG_PERIOD] + log(log(CLOSENESS / 4) / log(fmax(distance, 1e-12) / 4));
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
static HsProfile *swelling_of(const HsProfile *loop)
{
    HsProfile *swelling = hs_profile_new_like(loop);

    for (size_t j = 0; j < loop->n; j++) {
        double mean = 0;

        for (size_t node = 0; node < loop->nodes; node++)
            mean += hs_profile_node_weight(loop, node) * loop->z[node * loop->n + j];
        for (size_t node = 0; node < loop->nodes; node++)
            swelling->z[node * loop->n + j] = loop->z[node * loop->n + j] - mean;
    }
    return swelling;
}

/* The greatest ε at which the loop is small and slow, and lies within reach. */
static double first_epsilon(const HsWalk *walk, const HsCoordinates *coordinates,
                            const HsTakensForm *form, int side, double reach)
{
    double epsilon =
        fmin(0.1 / hs_field_longest_lag(walk->corrector->field), 0.1 * fabs(form->a / form->b));

    for (size_t j = 0; j < coordinates->n; j++)
        epsilon = fmin(epsilon, sqrt(FIRST_AMPLITUDE * coordinates->of[j].scale *
                                     fabs(form->a / (3 * form->q0[j]))));
    for (int i = 0; i < 60 && length_of(walk, predict_offset(form, side, epsilon)) > reach; i++)
        epsilon *= 0.8;
    return epsilon;
}

static void arrive(HsWalk *walk, HsArcPoint *arc_point, const double *saddle,
                   double ideal_log_period)
{
    const HsWalkPlace spare = walk->previous;

    walk->previous = walk->place;
    walk->place =
        (HsWalkPlace){parameters_of(arc_point->point),
                      unit_heading(walk, parameters_of(arc_point->tangent)), spare.saddle};
    hs_copy(arc_point->point->n, saddle, walk->place.saddle);
    walk->ideal_log_period = ideal_log_period;
    walk->least_log_period = fmin(walk->least_log_period, ideal_log_period);
    hs_arc_point_move(&walk->arc_point, arc_point);
}

/* Raises `lingering` at the nodes that are about as close to a saddle as the loop comes. */
static void mark_lingering(const HsWalk *walk, const HsProfile *loop, const double *saddle,
                           double *lingering)
{
    g_autofree double *distances = distances_from(walk, loop, saddle);
    const double least = gsl_stats_min(distances, 1, loop->nodes);
    const double near = fmax(10 * least, NEAR_LOOP);

    for (size_t node = 0; node < loop->nodes && least < NEAR_LOOP; node++)
        lingering[node] = fmax(lingering[node], 1 / (1 + pow(distances[node] / near, 2)));
}

static HsArcPoint with_period(const HsWalk *walk, const HsArcPoint *arc_point, const double *saddle,
                              double log_period)
{
    g_autofree double *lingering = g_new0(double, arc_point->point->nodes);
    g_autoptr(HsEquilibria) others =
        walk->keeps_saddle
            ? hs_equilibria_find(walk->corrector->field, NULL, walk->corrector->cancellable)
            : NULL;

    mark_lingering(walk, arc_point->point, saddle, lingering);
    for (size_t i = 0; others != NULL && i < others->count; i++)
        mark_lingering(walk, arc_point->point, others->items[i].state, lingering);
    return hs_arc_point_with_period(arc_point, lingering, log_period);
}

/* Brings the corrector's last solution to about the ideal period, and returns the log of that. NaN
 * if it has no saddle or cannot be brought close to it. */
static double settle(const HsWalk *walk, HsArcPoint *arc_point, double *saddle)
{
    double ideal = find_saddle(walk, arc_point->point, saddle);
    double most = INFINITY;

    for (int round = 0; round < MOST_PERIOD_CHANGES; round++) {
        const double log_period = arc_point->point->scalars[HS_LOG_PERIOD];
        if (!(ideal > log_period + PERIOD_SLACK || ideal < log_period - 4 * PERIOD_SLACK))
            break;

        g_auto(HsArcPoint) guess = with_period(walk, arc_point, saddle,
                                               CLAMP(ideal, log_period - most, log_period + most));
        g_auto(HsArcPoint) changed = {0};
        if (hs_arc_point_find(walk->corrector, guess.point, guess.tangent, &changed)) {
            hs_arc_point_move(arc_point, &changed);
            ideal = find_saddle(walk, arc_point->point, saddle);
        } else {
            hs_corrector_linearise(walk->corrector, arc_point->point);
            most = fmin(most, fabs(ideal - log_period)) / 3;
        }
    }
    return !isnan(ideal) && closeness(walk, arc_point->point, saddle) < 50 * CLOSENESS &&
                   is_saddle_of(walk, arc_point->point, saddle)
               ? ideal
               : NAN;
}

/* Towards a loop the parameters converge as the period grows. A predator–prey cycle may pass just
 * as close to a saddle on the boundary, and yet move across the chart with its period. */
static bool is_converged(const HsWalk *walk)
{
    const HsProfile *loop = walk->arc_point.point;
    const double magnitude = fmax(length_of(walk, walk->place.at), 1);

    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const double change = ldexp(PERIOD_SLACK, -2 * attempt);
        g_auto(HsArcPoint) guess = with_period(walk, &walk->arc_point, walk->place.saddle,
                                               loop->scalars[HS_LOG_PERIOD] + change);
        g_autoptr(HsProfile) longer =
            hs_corrector_solve(walk->corrector, guess.point, guess.tangent);

        if (longer != NULL) {
            const HsComplex shift = hs_walk_offset(walk, walk->place.at, parameters_of(longer)) /
                                    hs_walk_offset(walk, (HsPoint){0, 0}, walk->place.heading);
            return fabs(cimag(shift)) < CONVERGED * magnitude * change;
        }
    }
    return false;
}

static bool stand_on(HsWalk *walk, const HsProfile *guess, const HsProfile *heading)
{
    g_autofree double *saddle = g_new(double, guess->n);
    g_auto(HsArcPoint) first = {0};

    hs_corrector_measure(walk->corrector, guess);
    if (!hs_arc_point_find(walk->corrector, guess, heading, &first))
        return false;

    const double ideal = settle(walk, &first, saddle);
    if (isnan(ideal))
        return false;
    arrive(walk, &first, saddle, ideal);
    return true;
}

static void move_field(const HsWalk *walk, HsPoint at)
{
    hs_field_set(walk->corrector->field, walk->corrector->parameters[0], at.x);
    hs_field_set(walk->corrector->field, walk->corrector->parameters[1], at.y);
}

static void fit_units(HsWalk *walk, HsPoint at)
{
    const double factor = fmax(hs_chart_distance_outside(walk->chart, at), 1);

    walk->corrector->units[HS_FIRST_PARAMETER] = factor * hs_range_width(walk->chart->x.range);
    walk->corrector->units[HS_SECOND_PARAMETER] = factor * hs_range_width(walk->chart->y.range);
}

/* A walk that stands on no loop yet. NULL if cancelled. */
static HsWalk *walk_at(const HsChart *chart, const HsField *field, HsPoint at,
                       GCancellable *cancellable)
{
    g_autoptr(HsWalk) walk = g_new0(HsWalk, 1);

    walk->corrector =
        hs_corrector_new(field, 2, (HsAxis[]){chart->x, chart->y}, TOLERANCE, cancellable);
    walk->chart = chart;
    fit_units(walk, at);
    move_field(walk, at);
    g_autoptr(HsEquilibria) equilibria =
        hs_equilibria_find(walk->corrector->field, NULL, cancellable);
    if (equilibria == NULL)
        return NULL;

    walk->scales = g_memdup2(equilibria->scales, field->n * sizeof(double));
    walk->previous.saddle = g_new0(double, field->n);
    walk->place = (HsWalkPlace){.at = at, .saddle = g_new0(double, field->n)};
    walk->step = LONGEST_STEP / 3;
    walk->least_log_period = INFINITY;
    walk->most_work = hs_walk_most_work(field->n);
    return g_steal_pointer(&walk);
}

HsWalk *hs_walk_new(const HsChart *chart, const HsField *field, const HsSpecialPoint *takens,
                    int side, double reach, GCancellable *cancellable)
{
    const HsTakensForm *form = &takens->takens;
    g_autoptr(HsWalk) walk = walk_at(chart, field, takens->at, cancellable);
    if (walk == NULL)
        return NULL;

    walk->place.heading = unit_heading(walk, predict_offset(form, side, VANISHING_EPSILON));
    hs_copy(field->n, takens->state, walk->place.saddle);

    g_autoptr(HsCoordinates) coordinates =
        hs_coordinates_choose(walk->corrector->field, takens->state, NULL, walk->scales, 2,
                              (HsAxis[]){chart->x, chart->y});
    const double epsilon = first_epsilon(walk, coordinates, form, side, reach);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        g_autoptr(HsProfile) guess =
            predict_loop(coordinates, takens, side, ldexp(epsilon, -attempt));
        g_autoptr(HsProfile) swelling = swelling_of(guess);

        if (stand_on(walk, guess, swelling))
            return g_steal_pointer(&walk);
    }
    return NULL;
}

HsPoint hs_branch_end(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                      size_t axis)
{
    const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

    return axis == 0 ? (HsPoint){last->value, field->values[chart->y.parameter]}
                     : (HsPoint){field->values[chart->x.parameter], last->value};
}

/* It takes the first of the branch's orbits that is close enough to the saddle. */
HsWalk *hs_walk_from_branch(const HsChart *chart, const HsField *field, const HsCycleBranch *branch,
                            size_t axis, int side, GCancellable *cancellable)
{
    HsOrbit *const *orbits = (HsOrbit *const *)branch->orbits->pdata;
    const size_t last = branch->orbits->len - 1;
    const HsPoint end = hs_branch_end(chart, field, branch, axis);
    const HsScalar along = HS_FIRST_PARAMETER + axis, across = HS_SECOND_PARAMETER - axis;
    g_autoptr(HsWalk) walk = walk_at(chart, field, end, cancellable);

    if (walk == NULL || !choose_saddle(walk, orbits[last]->profile, ON_LOOP, walk->place.saddle))
        return NULL;
    walk->keeps_saddle = true;
    for (size_t i = 1; i <= last; i++) {
        g_autoptr(HsProfile) guess = hs_profile_copy(orbits[i]->profile);
        g_autoptr(HsProfile) heading = hs_profile_new_like(guess);

        guess->scalars[along] = orbits[i]->value;
        guess->scalars[across] = axis == 0 ? end.y : end.x;
        heading->scalars[across] = side * walk->corrector->units[across];
        if (closeness(walk, guess, walk->place.saddle) < (i < last ? 5 * CLOSENESS : ON_LOOP) &&
            stand_on(walk, guess, heading))
            return is_converged(walk) ? g_steal_pointer(&walk) : NULL;
    }
    return NULL;
}

void hs_walk_free(HsWalk *walk)
{
    hs_corrector_free(walk->corrector);
    hs_arc_point_clear(&walk->arc_point);
    g_free(walk->scales);
    g_free(walk->previous.saddle);
    g_free(walk->place.saddle);
    g_free(walk);
}

/* Whether a cubic through the ends of the step would follow the curve. */
static bool bends_gently(const HsWalk *walk, const HsArcPoint *next)
{
    const HsComplex before = hs_walk_offset(walk, (HsPoint){0, 0}, walk->place.heading);
    const HsComplex after = hs_walk_offset(walk, (HsPoint){0, 0}, parameters_of(next->tangent));
    const HsComplex chord = hs_walk_offset(walk, walk->place.at, parameters_of(next->point));
    const double turn = fabs(carg(after / chord)) + fabs(carg(chord / before));

    return turn * turn * cabs(chord) < 2e-3 && creal(after / before) > 0;
}

static void note_progress(HsWalk *walk, const HsArcPoint *next, double ideal)
{
    const double moved = cabs(hs_walk_offset(walk, walk->place.at, parameters_of(next->point)));

    walk->slowed = ideal > walk->least_log_period + G_LN2;
    walk->stalled =
        walk->slowed && moved < AT_REST * (ideal - walk->ideal_log_period) ? walk->stalled + 1 : 0;
}

HsWalkState hs_walk_step(HsWalk *walk)
{
    g_autofree double *saddle = g_new(double, walk->arc_point.point->n);

    if (walk->stalled >= 2 || hs_cycle_check_size(walk->arc_point.point) != HS_CYCLES_GROWING)
        return HS_WALK_ENDED;
    if (walk->keeps_saddle && ++walk->steps % CHECKED_STEPS == 0 && !is_converged(walk))
        return HS_WALK_LOST;
    fit_units(walk, walk->place.at);
    walk->place.heading = unit_heading(walk, walk->place.heading);
    if (!hs_arc_point_prepare(walk->corrector, &walk->arc_point))
        return HS_WALK_LOST;

    const double speed = length_of(walk, parameters_of(walk->arc_point.tangent));
    walk->step = fmin(walk->step, fmin(LONGEST_STEP, GREATEST_SHARE / speed));
    for (; walk->step > 100 * HS_SHORTEST_STEP && walk->corrector->work < walk->most_work;
         walk->step /= 2) {
        g_auto(HsArcPoint) next = {0};
        const double growth =
            hs_arclength_step(walk->corrector, &walk->arc_point, walk->step, &next);
        const double ideal =
            growth > 0 && bends_gently(walk, &next) ? settle(walk, &next, saddle) : NAN;
        if (isnan(ideal))
            continue;

        note_progress(walk, &next, ideal);
        arrive(walk, &next, saddle, ideal);
        walk->step *= growth;
        return HS_WALK_GOING;
    }
    return HS_WALK_LOST;
}
