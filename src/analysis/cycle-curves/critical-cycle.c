/* The conditions are those by which a branch along one parameter finds the same bifurcations:
 *
 *     fold of cycles    the surface of cycles projects singularly onto the two parameters
 *     period doubling   Π (1 + μ) = 0
 *     torus             log |μ₁ μ₂| = 0, for the pair that is followed from point to point
 *
 * Each stays smooth where two multipliers meet, as they do at a strong resonance. */
#include "analysis/cycle-curves/critical-cycle.h"

#include "analysis/cycles/krylov.h"
#include "analysis/cycles/orbit-private.h"

/* The mesh's tolerance, in a chart that is as wide as its parameters are large. */
#define TOLERANCE 1e-6
#define TIGHTENING 32.0 /* takes half as many intervals again */

#define DIFFERENCE 1e-3 /* along the surface, for the condition's gradient */
#define ON_CIRCLE 1e-2  /* as along a branch: the double 1 of a fold is no sharper */
#define TWINS 1e-6      /* multipliers that symmetry makes equal */

/* Farther from −1 a multiplier counts only by its sign, so that it does not matter how many of the
 * small ones are known. */
#define NEAR_FLIP 0.2

static size_t count_nontrivial(const HsOrbit *orbit)
{
    return orbit->n_multipliers - (orbit->trivial != HS_NONE);
}

/* The rank of the multiplier nearest to a place, or HS_NONE. */
static size_t nearest_rank(const HsOrbit *orbit, HsComplex place, size_t except)
{
    size_t best = HS_NONE;
    double least = INFINITY;

    for (size_t rank = 0; rank < count_nontrivial(orbit); rank++) {
        const double distance = cabs(hs_orbit_multiplier(orbit, rank) - place);

        if (rank != except && distance < least) {
            least = distance;
            best = rank;
        }
    }
    return best;
}

/* The ranks of the critical multiplier, and for a torus of its partner. False if they are unknown.
 */
static bool find_critical(const HsCriticalSolver *solver, size_t ranks[2])
{
    const HsOrbit *orbit = solver->orbit;
    const double cosine = CLAMP(solver->cosine, -1, 1);

    ranks[0] = ranks[1] = nearest_rank(orbit, cosine + I * sqrt(1 - cosine * cosine), HS_NONE);
    if (ranks[0] != HS_NONE && solver->kind == HS_CURVE_TORUS)
        ranks[1] = nearest_rank(orbit, conj(hs_orbit_multiplier(orbit, ranks[0])), ranks[0]);
    return ranks[1] != HS_NONE && hs_orbit_is_resolved(orbit);
}

static void take_multipliers(HsCriticalSolver *solver, const HsProfile *point)
{
    g_clear_pointer(&solver->orbit, hs_orbit_unref);
    solver->orbit = hs_orbit_new(point, solver->corrector);
}

static double doubling_test(const HsOrbit *orbit, size_t critical)
{
    const HsComplex nearest = 1 + hs_orbit_multiplier(orbit, critical);
    HsComplex product = nearest;

    for (size_t rank = 0; rank < count_nontrivial(orbit); rank++) {
        const HsComplex factor = 1 + hs_orbit_multiplier(orbit, rank);

        if (cabs(factor - nearest) > TWINS)
            product *= factor / fmax(cabs(factor), NEAR_FLIP);
    }
    return creal(product);
}

static double multiplier_test(const HsProfile *point, G_GNUC_UNUSED const HsProfile *normal,
                              void *data)
{
    HsCriticalSolver *solver = data;
    size_t ranks[2];

    take_multipliers(solver, point);
    if (!find_critical(solver, ranks))
        return NAN;
    if (solver->kind == HS_CURVE_PERIOD_DOUBLING)
        return doubling_test(solver->orbit, ranks[0]);
    return log(creal(hs_orbit_multiplier(solver->orbit, ranks[0]) *
                     hs_orbit_multiplier(solver->orbit, ranks[1])));
}

typedef struct {
    HsProfile *of[2];
} Tangents;

static void tangents_clear(Tangents *tangents)
{
    hs_profile_free(tangents->of[0]);
    hs_profile_free(tangents->of[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tangents, tangents_clear)

/* The area in the chart of a unit of the surface's area. */
static double fold_test(const HsProfile *point, const HsProfile *normal, void *data)
{
    HsCorrector *corrector = ((HsCriticalSolver *)data)->corrector;
    g_auto(Tangents) tangents = {0};

    if (!hs_corrector_surface_tangents(corrector, point, normal, false, 2, tangents.of))
        return NAN;

    const HsProfile *a = tangents.of[0], *b = tangents.of[1];
    const HsPoint p = hs_profile_parameters(a), q = hs_profile_parameters(b);
    const double area = sqrt(hs_corrector_dot(corrector, a, a) * hs_corrector_dot(corrector, b, b) -
                             pow(hs_corrector_dot(corrector, a, b), 2));
    return (p.x * q.y - p.y * q.x) /
           (area * corrector->units[HS_FIRST_PARAMETER] * corrector->units[HS_SECOND_PARAMETER]);
}

/* The part of a parameter's size that its range spans. */
static double zoom_of(HsRange range)
{
    return hs_range_width(range) / fmax(fabs(range.low), fabs(range.high));
}

HsCriticalSolver *hs_critical_solver_new(const HsChart *chart, const HsField *field,
                                         HsCurveKind kind, double angle, GCancellable *cancellable)
{
    const double zoom = fmin(zoom_of(chart->x.range), zoom_of(chart->y.range));
    const double tolerance = CLAMP(4 * zoom * TOLERANCE, HS_FINE_TOLERANCE, TOLERANCE);
    HsCriticalSolver *solver = g_new(HsCriticalSolver, 1);

    *solver = (HsCriticalSolver){
        .kind = kind,
        .corrector =
            hs_corrector_new(field, 2, (HsAxis[]){chart->x, chart->y}, tolerance, cancellable),
        .condition = {.test = kind == HS_CURVE_FOLD_OF_CYCLES ? fold_test : multiplier_test,
                      .data = solver,
                      .accuracy = HS_CRITICAL_ACCURACY},
        .loosest = tolerance,
        .cosine = kind == HS_CURVE_TORUS            ? cos(angle)
                  : kind == HS_CURVE_FOLD_OF_CYCLES ? 1
                                                    : -1,
    };
    solver->corrector->condition = &solver->condition;
    solver->corrector->units[HS_LOG_PERIOD] = 1;
    return solver;
}

void hs_critical_solver_free(HsCriticalSolver *solver)
{
    hs_corrector_free(solver->corrector);
    hs_profile_free(solver->condition.across);
    g_clear_pointer(&solver->orbit, hs_orbit_unref);
    g_free(solver);
}

HsProfile *hs_critical_solver_axis(const HsCriticalSolver *solver, const HsProfile *like,
                                   HsScalar scalar, double sign)
{
    HsProfile *axis = hs_profile_new_like(like);

    axis->scalars[scalar] = copysign(solver->corrector->units[scalar], sign);
    return axis;
}

bool hs_critical_solver_tighten(HsCriticalSolver *solver)
{
    const double tolerance = solver->corrector->tolerance;

    solver->corrector->tolerance = fmin(tolerance, fmax(tolerance / TIGHTENING, HS_FINE_TOLERANCE));
    return solver->corrector->tolerance < tolerance;
}

HsCriticalMultipliers hs_critical_solver_multipliers(const HsCriticalSolver *solver)
{
    const HsOrbit *orbit = solver->orbit;
    size_t ranks[2], other = 0;

    if (!find_critical(solver, ranks))
        return (HsCriticalMultipliers){NAN, NAN};
    while (other == ranks[0] || other == ranks[1])
        other++;

    const HsComplex a = hs_orbit_multiplier(orbit, ranks[0]);
    const HsComplex b = hs_orbit_multiplier(orbit, ranks[1]);
    return (HsCriticalMultipliers){
        .cosine = solver->kind == HS_CURVE_TORUS ? creal(a + b) / (2 * sqrt(creal(a * b)))
                                                 : solver->cosine,
        .excess = log(fmax(cabs(hs_orbit_multiplier(orbit, other)), ON_CIRCLE)),
    };
}

static bool is_confirmed(const HsCriticalSolver *solver)
{
    size_t ranks[2];

    if (!find_critical(solver, ranks))
        return false;

    const HsComplex first = hs_orbit_multiplier(solver->orbit, ranks[0]);
    return solver->kind == HS_CURVE_TORUS
               ? cabs(first * hs_orbit_multiplier(solver->orbit, ranks[1]) - 1) < ON_CIRCLE
               : cabs(first - solver->cosine) < ON_CIRCLE;
}

HsProfile *hs_critical_solver_correct(HsCriticalSolver *solver, const HsProfile *guess,
                                      const HsProfile *normal)
{
    g_autoptr(HsProfile) solution = hs_corrector_solve(solver->corrector, guess, normal);

    if (solution != NULL && solver->kind == HS_CURVE_FOLD_OF_CYCLES)
        take_multipliers(solver, solution);
    return solution != NULL && is_confirmed(solver) ? g_steal_pointer(&solution) : NULL;
}

HsProfile *hs_critical_solver_project(HsCriticalSolver *solver, const HsProfile *guess,
                                      const HsProfile *normal)
{
    HsCondition untested = {.across = solver->condition.across};

    solver->corrector->condition = &untested;
    HsProfile *solution = hs_corrector_solve(solver->corrector, guess, normal);
    solver->corrector->condition = &solver->condition;
    return solution;
}

bool hs_critical_solver_turn(HsCriticalSolver *solver, const HsProfile *point,
                             const HsProfile *normal)
{
    HsProfile *across = NULL;

    if (!hs_corrector_surface_tangents(solver->corrector, point, normal, true, 1, &across))
        return false;
    hs_profile_scale(across, 1 / hs_corrector_norm(solver->corrector, across));
    hs_profile_replace(&solver->condition.across, across);
    return true;
}

static double test_at(HsCriticalSolver *solver, const HsProfile *point, const HsProfile *normal)
{
    return point != NULL && hs_corrector_linearise(solver->corrector, point)
               ? solver->condition.test(point, normal, solver)
               : NAN;
}

/* The condition's rate of change along a tangent to the surface, from its `value` at a cycle. */
static double slope_along(HsCriticalSolver *solver, const HsProfile *cycle, double value,
                          const HsProfile *tangent, const HsProfile *normal)
{
    const double step = DIFFERENCE / hs_corrector_norm(solver->corrector, tangent);
    g_autoptr(HsProfile) guess = hs_profile_copy(cycle);

    hs_profile_add(guess, step, tangent);
    g_autoptr(HsProfile) beside = hs_critical_solver_project(solver, guess, normal);
    return (test_at(solver, beside, normal) - value) / step;
}

/* A direction that no tangent to the surface should be at right angles to. */
static HsProfile *generic_direction(const HsCorrector *corrector, const HsProfile *like)
{
    HsProfile *direction = hs_profile_new_like(like);

    for (size_t node = 0; node < like->nodes; node++)
        for (size_t j = 0; j < like->n; j++)
            direction->z[node * like->n + j] =
                corrector->sizes[j] * hs_generic_number(j) *
                exp(sin(2 * G_PI * hs_profile_node_phase(like, node) + (double)j));
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        direction->scalars[scalar] = corrector->units[scalar] * hs_generic_number(like->n + scalar);
    return direction;
}

HsProfile *hs_critical_solver_start(HsCriticalSolver *solver, const HsProfile *guess,
                                    const HsProfile *normal)
{
    HsCondition *condition = &solver->condition;

    hs_corrector_measure(solver->corrector, guess);
    hs_profile_replace(&condition->across, generic_direction(solver->corrector, guess));
    if (!hs_corrector_linearise(solver->corrector, guess) ||
        !hs_critical_solver_turn(solver, guess, normal))
        return NULL;

    g_autoptr(HsProfile) cycle = hs_critical_solver_project(solver, guess, normal);
    const double value = test_at(solver, cycle, normal);
    if (isnan(value) || !hs_critical_solver_turn(solver, cycle, normal))
        return NULL;

    condition->slope = slope_along(solver, cycle, value, condition->across, normal);
    return isnormal(condition->slope) ? hs_critical_solver_correct(solver, cycle, normal) : NULL;
}

HsProfile *hs_critical_solver_tangent(HsCriticalSolver *solver, const HsProfile *solution,
                                      const HsProfile *normal)
{
    HsCorrector *corrector = solver->corrector;
    /* What a solution's last step leaves would swamp the differences where the slope is small. */
    g_autoptr(HsProfile) cycle = hs_critical_solver_project(solver, solution, normal);
    const double value = test_at(solver, cycle, normal);
    g_auto(Tangents) tangents = {0};

    if (isnan(value) ||
        !hs_corrector_surface_tangents(corrector, cycle, normal, false, 2, tangents.of))
        return NULL;

    HsProfile *across = tangents.of[0], *along = tangents.of[1];
    const double slope = slope_along(solver, cycle, value, across, normal);
    const double ratio = slope_along(solver, cycle, value, along, normal) / slope;
    if (!isfinite(ratio))
        return NULL;

    hs_profile_add(along, -ratio, across);
    hs_profile_scale(along, 1 / hs_corrector_norm(corrector, along));
    hs_profile_add(across, -hs_corrector_dot(corrector, across, along), along);
    const double length = hs_corrector_norm(corrector, across);
    hs_profile_scale(across, 1 / length);
    solver->condition.slope = slope / length;
    hs_profile_replace(&solver->condition.across, g_steal_pointer(&tangents.of[0]));
    return g_steal_pointer(&tangents.of[1]);
}
