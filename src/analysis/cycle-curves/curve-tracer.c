#include "analysis/cycle-curves/curve-tracer.h"

#include "analysis/cycles/orbit-private.h"

enum {
    SAMPLES = 32, /* of a step, in a search along its polynomial */
    BISECTIONS = 30,
    PATIENCE = 2, /* failures of a step, before the mesh is blamed */
};

/* Steps, in the corrector's measure. A cycle TANGENT_STEP before the first stands for its tangent.
 */
#define FIRST_STEP 0.02
#define LONGEST_STEP 0.3
#define SHORTEST_STEP 2e-5
#define TANGENT_STEP 2e-4

/* By how much a prediction should miss: beside its step, and in parts of the chart. Three times as
 * much is refused. Within the step a cubic is then some ten times closer. */
#define INTENDED_STRAY 0.03
#define INTENDED_MISS 4e-4
#define GREATEST_EXCESS 3.0

/* In parts of the chart's side: the longest step; the longest segment and its greatest sag; and how
 * close a curve must come to its start to be closed. */
#define GREATEST_SHARE 0.1
#define LONGEST_SEGMENT 0.01
#define GREATEST_SAG 3e-5
#define CLOSED 3e-4
#define SAME_PERIOD 2e-3

/* Three multipliers meet at a 1:1 resonance, and lose their digits. So a resonance is approached by
 * this part of the way at a time, and the last stretch of this length is extrapolated. */
#define APPROACH 0.7
#define LAST_STRETCH 0.01

/* Where the parameters hardly move, as by a Hopf point, the accuracy is this part of their step. */
#define RELATIVE_ACCURACY 0.02

/* Where the parameters turn back, their speed falls below this part of that at the ends of the
 * step. They must move by more than their errors in it, and so must the period if it turns too. */
#define AT_REST 0.1
#define PERIOD_AT_REST 0.03
#define LEAST_MOTION 1e-5

static void vertex_clear(void *vertex)
{
    hs_profile_free(((HsCurveVertex *)vertex)->cycle.profile);
}

GArray *hs_curve_vertices_new(void)
{
    GArray *vertices = g_array_new(false, false, sizeof(HsCurveVertex));

    g_array_set_clear_func(vertices, vertex_clear);
    return vertices;
}

static HsCurveVertex *add_vertex(HsCurveTracer *tracer, double length, bool with_profile)
{
    const HsExtrapolation *behind = &tracer->behind;
    const HsExtrapolated place = hs_extrapolation_at(behind, length, false);
    const HsRange x = tracer->chart->x.range, y = tracer->chart->y.range;
    const double excess =
        hs_range_at((HsRange){behind->multipliers[0].excess, behind->multipliers[1].excess},
                    length / behind->lengths[1]);
    const HsCurveVertex vertex = {
        .at = {CLAMP(place.at.x, x.low, x.high), CLAMP(place.at.y, y.low, y.high)},
        .cycle = {exp(place.log_period), acos(CLAMP(place.cosine, -1, 1)), excess < 0,
                  with_profile ? hs_extrapolation_cycle(behind, length, false, behind->cycles[0])
                               : NULL},
    };

    g_array_append_val(tracer->vertices, vertex);
    return hs_curve_vertex(tracer->vertices, tracer->vertices->len - 1);
}

/* In the unit square. */
static HsComplex velocity_at(const HsCurveTracer *tracer, double length)
{
    return hs_chart_offset(tracer->chart, (HsPoint){0, 0},
                           hs_extrapolation_at(&tracer->behind, length, true).at);
}

/* Draws the polynomial over a range of lengths, but for its first point. */
static HsCurveVertex *add_vertices(HsCurveTracer *tracer, HsRange lengths)
{
    const HsComplex from = velocity_at(tracer, lengths.low), to = velocity_at(tracer, lengths.high);
    const HsComplex middle = velocity_at(tracer, hs_range_at(lengths, 0.5));
    const double width = hs_range_width(lengths);
    const double bend = 2 * fmax(cabs(middle - from), cabs(to - middle)) * width;
    const double pieces =
        ceil(fmax(cabs(middle) * width / LONGEST_SEGMENT, sqrt(bend / (8 * GREATEST_SAG))));

    for (int i = 1; i < pieces; i++)
        add_vertex(tracer, hs_range_at(lengths, i / pieces), false);
    return add_vertex(tracer, lengths.high, true);
}

/* Where in the last step the curve turns back, or NaN. `before` is its velocity at the start. */
static double find_turn(const HsCurveTracer *tracer, HsComplex before)
{
    const HsComplex after = velocity_at(tracer, 0);
    const double speed = fmax(cabs(before), cabs(after));
    HsRange bracket = {tracer->behind.lengths[1], 0};

    if (creal(after * conj(before)) >= 0 || speed * hs_range_width(bracket) < LEAST_MOTION)
        return NAN;
    for (int round = 0; round < BISECTIONS; round++) {
        const double middle = hs_range_at(bracket, 0.5);

        *(creal(velocity_at(tracer, middle) * conj(after - before)) < 0 ? &bracket.low
                                                                        : &bracket.high) = middle;
    }
    return cabs(velocity_at(tracer, bracket.low)) < AT_REST * speed ? bracket.low : NAN;
}

/* At a cusp the cycle goes on changing. If its period turns back with the parameters, the curve has
 * met a more symmetric cycle, and goes on as its own mirror image. */
static bool period_turns_at(const HsCurveTracer *tracer, double length)
{
    const HsExtrapolation *behind = &tracer->behind;
    const double rate =
        fmax(fabs(hs_extrapolation_at(behind, 0, true).log_period),
             fabs(hs_extrapolation_at(behind, behind->lengths[1], true).log_period));

    return -rate * behind->lengths[1] > LEAST_MOTION &&
           fabs(hs_extrapolation_at(behind, length, true).log_period) < PERIOD_AT_REST * rate;
}

/* Readies the newest cycle to be left. */
static bool prepare(HsCurveTracer *tracer)
{
    const HsProfile *newest = tracer->behind.cycles[0];
    HsArcPoint arc_point = {hs_profile_copy(newest),
                            hs_extrapolation_cycle(&tracer->behind, 0, true, newest)};

    hs_arc_point_move(&tracer->arc_point, &arc_point);
    return hs_arc_point_prepare(tracer->solver->corrector, &tracer->arc_point);
}

HsCurveTracer *hs_curve_tracer_new(const HsChart *chart, HsCriticalSolver *solver,
                                   const HsProfile *start, const HsProfile *heading)
{
    const HsCriticalMultipliers multipliers = hs_critical_solver_multipliers(solver);
    g_autoptr(HsProfile) tangent = hs_critical_solver_tangent(solver, start, heading);
    if (tangent == NULL)
        return NULL;

    g_autoptr(HsCurveTracer) tracer = g_new(HsCurveTracer, 1);
    *tracer = (HsCurveTracer){
        .chart = chart,
        .solver = solver,
        .longest_share = GREATEST_SHARE,
        .vertices = hs_curve_vertices_new(),
        .record = hs_branch_record_start(start),
        .step = FIRST_STEP,
    };
    HsProfile *before = hs_profile_copy(start);
    hs_profile_add(before, -TANGENT_STEP, tangent);
    hs_extrapolation_add(&tracer->behind, solver->corrector, before, multipliers);
    hs_extrapolation_add(&tracer->behind, solver->corrector, hs_profile_copy(start), multipliers);
    add_vertex(tracer, 0, true);
    return prepare(tracer) ? g_steal_pointer(&tracer) : NULL;
}

void hs_curve_tracer_free(HsCurveTracer *tracer)
{
    g_array_unref(tracer->vertices);
    hs_extrapolation_clear(&tracer->behind);
    hs_arc_point_clear(&tracer->arc_point);
    g_free(tracer);
}

static bool is_outside(const HsCurveTracer *tracer, HsExtrapolated place)
{
    return hs_chart_distance_outside(tracer->chart, place.at) > 0;
}

static bool is_past_resonance(const HsCurveTracer *tracer, HsExtrapolated place)
{
    return tracer->solver->kind == HS_CURVE_TORUS && !(fabs(place.cosine) < 1);
}

/* The first length up to `reach` at which the prediction has a property; infinite for none. */
static double first_length(const HsCurveTracer *tracer, double reach,
                           bool (*property)(const HsCurveTracer *, HsExtrapolated))
{
    for (int i = 1; i <= SAMPLES; i++) {
        HsRange bracket = {reach * (i - 1) / SAMPLES, reach * i / SAMPLES};
        if (!property(tracer, hs_extrapolation_at(&tracer->behind, bracket.high, false)))
            continue;

        for (int round = 0; round < BISECTIONS; round++) {
            const double middle = hs_range_at(bracket, 0.5);

            *(property(tracer, hs_extrapolation_at(&tracer->behind, middle, false))
                  ? &bracket.high
                  : &bracket.low) = middle;
        }
        return bracket.high;
    }
    return INFINITY;
}

/* The cycle on the edge that a guess lies beyond. */
static HsProfile *correct_onto_edge(HsCurveTracer *tracer, const HsProfile *beyond)
{
    const HsRange ranges[] = {tracer->chart->x.range, tracer->chart->y.range};
    const size_t axis = hs_range_contains(ranges[0], hs_profile_value(beyond));
    const HsScalar scalar = HS_FIRST_PARAMETER + axis;
    const double edge = CLAMP(beyond->scalars[scalar], ranges[axis].low, ranges[axis].high);
    g_autoptr(HsProfile) guess = hs_profile_copy(beyond);
    g_autoptr(HsProfile) normal =
        hs_critical_solver_axis(tracer->solver, guess, scalar, edge == ranges[axis].high ? 1 : -1);

    guess->scalars[scalar] = edge;
    HsProfile *cycle = hs_critical_solver_correct(tracer->solver, guess, normal);
    if (cycle != NULL)
        cycle->scalars[scalar] = edge;
    return cycle;
}

/* Newton's method keeps the phase of its guess. Left to the polynomial, a drift in phase would grow
 * until it passed for the curve itself. */
static void align_phase(const HsCorrector *corrector, const HsProfile *last, HsProfile *guess)
{
    g_autoptr(HsProfile) reference = hs_profile_derivative(last);
    g_autoptr(HsProfile) velocity = hs_profile_derivative(guess);
    const double offset = hs_corrector_dot(corrector, guess, reference) -
                          hs_corrector_dot(corrector, last, reference);

    hs_profile_add(guess, -offset / hs_corrector_dot(corrector, velocity, reference), velocity);
}

typedef struct {
    HsProfile *cycle; /* NULL if the step was too long */
    bool on_edge;
    double growth; /* of the next step */
} Step;

static Step try_step(HsCurveTracer *tracer, double length)
{
    HsCriticalSolver *solver = tracer->solver;
    const HsExtrapolation *behind = &tracer->behind;
    const HsProfile *last = tracer->arc_point.point;
    g_autoptr(HsProfile) guess = hs_extrapolation_cycle(behind, length, false, last);
    g_autoptr(HsProfile) normal = hs_extrapolation_cycle(behind, length, true, last);

    align_phase(solver->corrector, last, guess);
    solver->cosine = solver->kind == HS_CURVE_TORUS
                         ? hs_extrapolation_at(behind, length, false).cosine
                         : solver->cosine;
    g_autoptr(HsProfile) cycle =
        hs_chart_distance_outside(tracer->chart, hs_profile_parameters(guess)) > 0
            ? correct_onto_edge(tracer, guess)
            : hs_critical_solver_correct(solver, guess, normal);
    if (cycle != NULL && hs_chart_distance_outside(tracer->chart, hs_profile_parameters(cycle)) > 0)
        hs_profile_replace(&cycle, correct_onto_edge(tracer, cycle));
    if (cycle == NULL || hs_step_overshoots_end(solver->corrector, last, cycle) ||
        is_past_resonance(
            tracer, (HsExtrapolated){.cosine = hs_critical_solver_multipliers(solver).cosine}))
        return (Step){0};

    const HsPoint at = hs_profile_parameters(cycle);
    const double miss = hs_chart_distance(tracer->chart, hs_profile_parameters(guess), at);
    const double order = (double)behind->count;
    hs_profile_add(guess, -1, cycle);
    const double stray =
        hs_corrector_norm(solver->corrector, guess) / (length + SHORTEST_STEP / INTENDED_STRAY);
    const double excess =
        fmax(stray / INTENDED_STRAY, miss / INTENDED_MISS * pow(2, HS_EXTRAPOLATED_CYCLES - order));
    if (!(excess < GREATEST_EXCESS) || !hs_critical_solver_turn(solver, cycle, normal))
        return (Step){0};
    return (Step){g_steal_pointer(&cycle), hs_chart_distance_outside(tracer->chart, at) >= 0,
                  fmin(pow(excess, -1 / order), 2)};
}

/* If the vertices from `first` on pass through the start, it cuts them off there. */
static bool close_at_start(HsCurveTracer *tracer, size_t first)
{
    const HsChart *chart = tracer->chart;
    GArray *vertices = tracer->vertices;
    HsCurveVertex start = *hs_curve_vertex(vertices, 0);
    const HsComplex heading = hs_chart_offset(chart, start.at, hs_curve_vertex(vertices, 1)->at);

    for (size_t i = first; i < vertices->len && tracer->steps > HS_EXTRAPOLATED_CYCLES; i++) {
        const HsCurveVertex *a = hs_curve_vertex(vertices, i - 1), *b = a + 1;
        const HsComplex segment = hs_chart_offset(chart, a->at, b->at);
        const HsComplex place = hs_chart_offset(chart, a->at, start.at) / segment;
        const double period =
            hs_range_at((HsRange){a->cycle.period, b->cycle.period}, creal(place));

        if (creal(place) >= 0 && creal(place) <= 1 && fabs(cimag(place)) * cabs(segment) < CLOSED &&
            creal(segment / heading) > 0 && fabs(period / start.cycle.period - 1) < SAME_PERIOD) {
            start.cycle.profile = hs_profile_copy(start.cycle.profile);
            g_array_set_size(vertices, i);
            g_array_append_val(vertices, start);
            return true;
        }
    }
    return false;
}

static HsCurveEnd accept(HsCurveTracer *tracer, Step step)
{
    HsCriticalSolver *solver = tracer->solver;
    const HsComplex before = velocity_at(tracer, 0);
    const size_t first = tracer->vertices->len;

    hs_extrapolation_add(&tracer->behind, solver->corrector, step.cycle,
                         hs_critical_solver_multipliers(solver));
    tracer->steps++;
    solver->corrector->tolerance =
        hs_orbit_next_tolerance(solver->orbit, solver->corrector->tolerance, solver->loosest);

    const double start = tracer->behind.lengths[1], turn = find_turn(tracer, before);
    if (!isnan(turn)) {
        HsCurveVertex *vertex = add_vertices(tracer, (HsRange){start, turn});

        if (period_turns_at(tracer, turn))
            return HS_CURVE_END_BRANCH_POINT;
        vertex->cusp = solver->kind == HS_CURVE_FOLD_OF_CYCLES;
    }
    add_vertices(tracer, (HsRange){isnan(turn) ? start : turn, 0});
    if (step.on_edge)
        return HS_CURVE_END_EDGE;
    if (close_at_start(tracer, first))
        return HS_CURVE_END_CLOSED;
    return prepare(tracer) ? HS_CURVE_END_NONE : HS_CURVE_END_LOST;
}

HsCurveEnd hs_curve_tracer_step(HsCurveTracer *tracer)
{
    HsCriticalSolver *solver = tracer->solver;
    const double slope = solver->condition.slope, speed = cabs(velocity_at(tracer, 0));
    double length = fmin(fmin(tracer->step, APPROACH * tracer->record.to_vanishing),
                         fmin(LONGEST_STEP, tracer->longest_share / speed));
    const double to_resonance = first_length(tracer, length / APPROACH, is_past_resonance);
    const double to_edge = first_length(tracer, length, is_outside);

    if (to_resonance < fmin(LAST_STRETCH, to_edge)) {
        HsCurveCycle *end = &add_vertices(tracer, (HsRange){0, to_resonance})->cycle;

        return end->angle < G_PI_2 ? HS_CURVE_END_RESONANCE_1_1 : HS_CURVE_END_RESONANCE_1_2;
    }
    if (to_edge < SHORTEST_STEP) {
        add_vertex(tracer, to_edge, false);
        return HS_CURVE_END_EDGE;
    }
    length = fmin(fmin(length, to_edge), APPROACH * to_resonance);
    for (int failures = 0; length >= SHORTEST_STEP && hs_budget_lasts(solver->corrector->budget);
         failures++) {
        if (failures == PATIENCE && hs_critical_solver_tighten(solver) && !prepare(tracer))
            break;
        solver->condition.slope = slope;
        solver->condition.accuracy =
            CLAMP(RELATIVE_ACCURACY * speed * length, HS_FINEST_ACCURACY, HS_CRITICAL_ACCURACY);
        const Step step = try_step(tracer, length);

        if (step.cycle != NULL) {
            tracer->step = length * step.growth;
            return accept(tracer, step);
        }
        length /= 2;
    }
    return HS_CURVE_END_LOST;
}
