/* The cycle at one point of a curve of cycles, and the cycles beside it. */
#include "analysis/cycle-curves/critical-cycle.h"
#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/cycles/branch-ends.h"
#include "analysis/cycles/orbit-private.h"

/* In complex products: a click should be answered in half a second at worst. */
#define MOST_WORK 2e8

/* In parts of the chart's side: the error of a polyline, of a typed value, and of a solution. */
#define ON_POLYLINE 5e-4
#define ON_CURVE 1e-6
#define AT_PLACE 1e-8

/* The way from the curve to a point beside it, in the corrector's measure. */
#define FIRST_STEP 0.01
#define SHORTEST_STEP 1e-4

enum {
    MOST_STEPS = 100
};

/* The chord between the kept cycles nearest to a place on either side, and the guess on it. */
static bool interpolate(const HsCurve *curve, HsCurvePlace place, HsArcPoint *guess)
{
    size_t before = HS_NONE, after = HS_NONE;

    for (size_t i = 0; i < curve->count && (before == HS_NONE || after <= place.segment); i++) {
        if (curve->cycles[i].profile != NULL) {
            before = after;
            after = i;
        }
    }
    if (before == HS_NONE)
        return false;

    const double fraction =
        ((double)place.segment + place.fraction - (double)before) / (double)(after - before);
    guess->tangent = hs_profile_copy(curve->cycles[after].profile);
    hs_profile_add(guess->tangent, -1, curve->cycles[before].profile);
    guess->point = hs_profile_copy(curve->cycles[after].profile);
    hs_profile_add(guess->point, CLAMP(fraction, 0, 1) - 1, guess->tangent);
    return true;
}

static HsCriticalSolver *solver_at(const HsChart *chart, const HsField *field, const HsCurve *curve,
                                   HsCurvePlace place, GCancellable *cancellable)
{
    const HsRange angles = {curve->cycles[place.segment].angle,
                            curve->cycles[place.segment + 1].angle};
    HsCriticalSolver *solver = hs_critical_solver_new(
        chart, field, curve->kind, hs_range_at(angles, place.fraction), cancellable);

    solver->corrector->budget->limit = MOST_WORK;
    return solver;
}

/* The direction of a segment in the parameters alone. */
static HsProfile *direction_of(const HsChart *chart, const HsProfile *like, HsPoint a, HsPoint b)
{
    HsProfile *direction = hs_profile_new_like(like);
    const double length = hs_chart_distance(chart, a, b);

    direction->scalars[HS_FIRST_PARAMETER] = (b.x - a.x) / length;
    direction->scalars[HS_SECOND_PARAMETER] = (b.y - a.y) / length;
    return direction;
}

/* The critical cycle straight across the polyline from `at`. Where that fails, as by a cusp, it is
 * one close by. `found` gets the direction of the curve too. */
static bool solve_on_curve(const HsChart *chart, HsCriticalSolver *solver, const HsCurve *curve,
                           HsPoint at, HsArcPoint *found)
{
    const HsCurvePlace place = hs_curve_nearest(chart, curve, at);
    if (!interpolate(curve, place, found))
        return false;

    hs_profile_replace(&found->point,
                       hs_critical_solver_start(solver, found->point, found->tangent));
    if (found->point == NULL)
        return false;

    g_autoptr(HsProfile) tangent = hs_critical_solver_tangent(solver, found->point, found->tangent);
    g_autoptr(HsProfile) normal = direction_of(chart, found->point, curve->points[place.segment],
                                               curve->points[place.segment + 1]);
    g_autoptr(HsProfile) guess = hs_profile_copy(found->point);
    if (tangent == NULL)
        return false;

    const HsComplex offset = hs_chart_offset(chart, hs_profile_parameters(guess), at);
    const HsComplex along = hs_chart_offset(chart, (HsPoint){0, 0}, hs_profile_parameters(normal));
    hs_profile_add(guess,
                   creal(offset / along) / hs_corrector_dot(solver->corrector, tangent, normal),
                   tangent);
    HsProfile *abreast = hs_critical_solver_correct(solver, guess, normal);
    if (abreast != NULL)
        hs_profile_replace(&found->point, abreast);
    hs_profile_replace(&found->tangent,
                       abreast != NULL ? g_steal_pointer(&normal) : g_steal_pointer(&tangent));
    return true;
}

HsOrbit *hs_cycle_curve_orbit(const HsChart *chart, const HsField *field, const HsCurve *curve,
                              HsPoint *at, GCancellable *cancellable)
{
    g_autoptr(HsCriticalSolver) solver =
        solver_at(chart, field, curve, hs_curve_nearest(chart, curve, *at), cancellable);
    g_auto(HsArcPoint) found = {0};

    if (!solve_on_curve(chart, solver, curve, *at, &found))
        return NULL;

    solver->corrector->tolerance = HS_FINE_TOLERANCE;
    solver->condition.accuracy = HS_FINEST_ACCURACY;
    HsProfile *finer = hs_critical_solver_correct(solver, found.point, found.tangent);
    if (finer != NULL)
        hs_profile_replace(&found.point, finer);
    if (!hs_corrector_linearise(solver->corrector, found.point))
        return NULL;

    HsOrbit *orbit = hs_orbit_new(found.point, solver->corrector);
    /* The critical multiplier is on the circle, to whichever side its error takes it. */
    while (orbit->unstable > 0 &&
           cabs(hs_orbit_multiplier(orbit, orbit->unstable - 1)) < 1 + hs_orbit_uncertainty(orbit))
        orbit->unstable--;
    *at = hs_profile_parameters(found.point);
    return orbit;
}

HsOrbit *hs_cycle_curves_orbit_at(const HsCycleCurves *found, const HsChart *chart, HsPoint at,
                                  GCancellable *cancellable)
{
    for (size_t i = 0; i < found->curves->len; i++) {
        const HsCurve *curve = found->curves->pdata[i];
        HsPoint exact = at;
        g_autoptr(HsOrbit) orbit =
            hs_curve_nearest(chart, curve, at).distance < ON_POLYLINE
                ? hs_cycle_curve_orbit(chart, found->field, curve, &exact, cancellable)
                : NULL;

        if (orbit != NULL && hs_chart_distance(chart, at, exact) < ON_CURVE)
            return g_steal_pointer(&orbit);
    }
    return NULL;
}

/* Follows the cycles on the straight line from a critical one to `at`, setting out along `heading`.
 * NULL if they turn back or end first. The condition's `across` is at right angles to the line. */
static HsOrbit *carry_to(const HsChart *chart, HsCriticalSolver *solver, const HsProfile *start,
                         const HsProfile *heading, HsPoint at)
{
    HsCorrector *corrector = solver->corrector;
    const HsPoint from = hs_profile_parameters(start);
    const double distance = hs_chart_distance(chart, from, at);
    g_autoptr(HsProfile) line = direction_of(chart, start, from, at);
    g_auto(HsArcPoint) last = {hs_profile_copy(start), hs_profile_copy(heading)};
    double done = 0, step = FIRST_STEP;

    for (int i = 0; i < MOST_STEPS && step > SHORTEST_STEP; i++) {
        if (!hs_arc_point_prepare(corrector, &last))
            return NULL;

        const double speed = hs_corrector_dot(corrector, last.tangent, line);
        const bool arrives = done + speed * step >= distance || done > distance;
        g_autoptr(HsProfile) guess = hs_profile_copy(last.point);
        hs_profile_add(guess, arrives ? (distance - done) / speed : step, last.tangent);
        g_autoptr(HsProfile) next =
            hs_critical_solver_project(solver, guess, arrives ? line : last.tangent);
        if (next != NULL)
            hs_profile_add(guess, -1, next);
        if (next == NULL || hs_corrector_norm(corrector, guess) > step / 2 ||
            hs_step_overshoots_end(corrector, last.point, next)) {
            step /= 2;
            continue;
        }
        if (arrives)
            return hs_orbit_new(next, corrector);

        const double reached =
            distance * creal(hs_chart_offset(chart, from, hs_profile_parameters(next)) /
                             hs_chart_offset(chart, from, at));
        if (reached < done - AT_PLACE)
            return NULL;
        hs_profile_replace(&last.tangent, hs_profile_copy(next));
        hs_profile_add(last.tangent, -1, last.point);
        hs_profile_replace(&last.point, g_steal_pointer(&next));
        done = reached;
        step *= 1.5;
    }
    return NULL;
}

static GPtrArray *find_beside(const HsChart *chart, HsCriticalSolver *solver, const HsCurve *curve,
                              HsPoint at)
{
    g_auto(HsArcPoint) found = {0};
    GPtrArray *orbits = hs_orbits_new();

    if (!solve_on_curve(chart, solver, curve, at, &found))
        return orbits;

    const HsComplex across = I * hs_chart_offset(chart, hs_profile_parameters(found.point), at);
    g_autoptr(HsProfile) sideways =
        direction_of(chart, found.point, (HsPoint){0, 0},
                     (HsPoint){creal(across) * hs_range_width(chart->x.range),
                               cimag(across) * hs_range_width(chart->y.range)});
    if (!hs_corrector_linearise(solver->corrector, found.point) ||
        !hs_critical_solver_turn(solver, found.point, sideways))
        return orbits;

    g_autoptr(HsProfile) heading = g_steal_pointer(&solver->condition.across);
    solver->condition.across = g_steal_pointer(&sideways);
    for (int side = 0; side < 2; side++) {
        HsOrbit *orbit = carry_to(chart, solver, found.point, heading, at);

        if (orbit != NULL)
            g_ptr_array_add(orbits, orbit);
        hs_profile_scale(heading, -1);
    }
    return orbits;
}

GPtrArray *hs_cycle_curve_orbits_within(const HsChart *chart, const HsField *field,
                                        const HsCurve *curve, HsPoint at, HsBudget *budget)
{
    g_autoptr(HsCriticalSolver) solver =
        solver_at(chart, field, curve, hs_curve_nearest(chart, curve, at), budget->cancellable);

    hs_budget_narrow(solver->corrector->budget, hs_budget_left(budget));
    GPtrArray *orbits = find_beside(chart, solver, curve, at);
    hs_budget_spend(budget, solver->corrector->budget->spent);
    return orbits;
}

GPtrArray *hs_cycle_curve_orbits_beside(const HsChart *chart, const HsField *field,
                                        const HsCurve *curve, HsPoint at, GCancellable *cancellable)
{
    HsBudget budget = hs_budget_new(INFINITY, cancellable);

    return hs_cycle_curve_orbits_within(chart, field, curve, at, &budget);
}
