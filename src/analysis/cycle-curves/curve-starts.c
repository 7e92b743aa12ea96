#include "analysis/cycle-curves/curve-starts.h"

#include "analysis/chart/parameter-plane.h"
#include "analysis/cycles/branch-start.h"
#include "analysis/cycles/mesh.h"

enum {
    ATTEMPTS = 5
};

/* Near a point of codimension two the parameters move as the square of the amplitude. The first
 * cycle has at most this amplitude, and is so near that the way to it is straight. */
#define FIRST_AMPLITUDE 0.04
#define FIRST_DISTANCE 4e-3
#define FARTHEST_DISTANCE 0.02 /* where rounding hides the condition on any smaller cycle */

#define OFF_RESONANCE 0.02 /* at the resonance itself, the multipliers can confirm nothing */
#define BESIDE 0.1         /* of the way from a point to the chart's middle */
#define ROUNDED_SCALE 1e-6 /* at a fold, an equilibrium has only half of its digits */

static void start_clear(void *data)
{
    HsCurveStart *start = data;

    hs_profile_free(start->guess);
    hs_profile_free(start->heading);
}

GArray *hs_curve_starts_new(void)
{
    GArray *starts = g_array_new(false, false, sizeof(HsCurveStart));

    g_array_set_clear_func(starts, start_clear);
    return starts;
}

/* The variables' scales, or NULL if cancelled. It moves the field to `at`. Where an equilibrium
 * passes through zero at that very point its size is rounding, so that beside the point is taken.
 */
static double *scales_at(const HsChart *chart, HsField *field, HsPoint at,
                         GCancellable *cancellable)
{
    const HsPoint beside = {
        hs_range_at((HsRange){at.x, hs_range_at(chart->x.range, HS_OFF_CENTRE)}, BESIDE),
        hs_range_at((HsRange){at.y, hs_range_at(chart->y.range, HS_OFF_CENTRE)}, BESIDE)};
    g_autofree double *scales = g_new0(double, field->n);

    for (size_t k = 0; k < 2; k++) {
        hs_field_set(field, chart->x.parameter, k == 0 ? beside.x : at.x);
        hs_field_set(field, chart->y.parameter, k == 0 ? beside.y : at.y);
        g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(field, NULL, cancellable);
        if (equilibria == NULL)
            return NULL;

        for (size_t j = 0; j < field->n; j++)
            if (equilibria->scales[j] > ROUNDED_SCALE * scales[j])
                scales[j] = equilibria->scales[j];
    }
    return g_steal_pointer(&scales);
}

void hs_curve_starts_add_point(GArray *starts, const HsChart *chart, const HsField *field,
                               const HsSpecialPoint *point, GCancellable *cancellable)
{
    const size_t n = field->n, count = (point->omega[0] > 0) + (point->omega[1] > 0);
    g_autoptr(HsField) there = hs_field_copy(field);
    g_autofree HsComplex *modes = g_new(HsComplex, 3 * n);
    g_autofree double *scales = count > 0 ? scales_at(chart, there, point->at, cancellable) : NULL;
    if (scales == NULL)
        return;

    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(there, point->state);
    for (size_t k = 0; k < count; k++)
        if (!hs_characteristic_eigenvectors(delta, I * point->omega[k], &modes[k * n],
                                            &modes[2 * n]) ||
            hs_mode_is_unphysical(field->model, point->state, &modes[k * n], scales))
            return;
    for (size_t k = 0; k < count; k++) {
        const HsBifurcation hopf = {
            .value = point->at.x,
            .state = point->state,
            .hopf = {.omega = point->omega[k], .mu2 = NAN},
            .eigenvector = &modes[k * n],
        };
        g_autoptr(HsCoordinates) coordinates = hs_coordinates_choose(
            there, point->state, hopf.eigenvector, scales, 2, (HsAxis[]){chart->x, chart->y});
        const HsBirth birth = hs_birth_in_coordinates(coordinates, &hopf);
        const HsCurveStart start = {
            .kind = point->kind == HS_GENERALIZED_HOPF ? HS_CURVE_FOLD_OF_CYCLES : HS_CURVE_TORUS,
            .angle = acos(cos(2 * G_PI * point->omega[1 - k] / point->omega[k])),
            .positive = hs_state_is_positive(field->model, scales, point->state),
            .guess = birth.point,
            .heading = birth.mode,
            .point = point,
        };

        start.guess->scalars[HS_SECOND_PARAMETER] = point->at.y;
        g_array_append_val(starts, start);
    }
}

/* That of the multiplier nearest to the unit circle, among those above the real axis. */
static double torus_angle(const HsOrbit *orbit)
{
    HsComplex nearest = 0;

    for (size_t i = 0; i < orbit->n_multipliers; i++)
        if (cimag(orbit->multipliers[i]) > 0 &&
            fabs(cabs(orbit->multipliers[i]) - 1) < fabs(cabs(nearest) - 1))
            nearest = orbit->multipliers[i];
    return carg(nearest);
}

static bool has_every_population(const HsModel *model, const HsCoordinates *coordinates)
{
    for (size_t j = 0; j < model->n; j++)
        if (coordinates->of[j].absent && model->variables[j].nonnegative)
            return false;
    return true;
}

void hs_curve_starts_add_line(GArray *starts, const HsChart *chart, const HsField *field,
                              const HsCycles *cycles)
{
    const bool along_x = cycles->axis.parameter == chart->x.parameter;
    const HsAxis along = along_x ? chart->x : chart->y, across = along_x ? chart->y : chart->x;
    const HsScalar moving = along_x ? HS_FIRST_PARAMETER : HS_SECOND_PARAMETER;
    const HsScalar fixed = along_x ? HS_SECOND_PARAMETER : HS_FIRST_PARAMETER;

    for (size_t i = 0; i < cycles->events->len; i++) {
        const HsCycleEvent *event = hs_cycles_event(cycles, i);
        if (event->kind == HS_HOMOCLINIC || event->kind == HS_BRANCH_POINT_OF_CYCLES ||
            !hs_range_contains(along.range, event->value))
            continue;

        const HsOrbit *orbit = hs_cycles_branch(cycles, event->branch)->orbits->pdata[event->orbit];
        const HsCurveStart start = {
            .kind = event->kind == HS_TORUS             ? HS_CURVE_TORUS
                    : event->kind == HS_PERIOD_DOUBLING ? HS_CURVE_PERIOD_DOUBLING
                                                        : HS_CURVE_FOLD_OF_CYCLES,
            .angle = torus_angle(orbit),
            .positive = has_every_population(field->model, orbit->profile->coordinates),
            .guess = hs_profile_copy(orbit->profile),
            .heading = hs_profile_new_like(orbit->profile),
        };

        start.guess->scalars[moving] = event->value;
        start.guess->scalars[fixed] = field->values[across.parameter];
        start.heading->scalars[fixed] = hs_range_width(across.range);
        g_array_append_val(starts, start);
    }
}

void hs_curve_starts_add_resonance(GArray *starts, const HsCurveCycle *end, const HsProfile *across,
                                   bool positive)
{
    const HsCurveStart start = {
        .kind = end->angle < G_PI_2 ? HS_CURVE_FOLD_OF_CYCLES : HS_CURVE_PERIOD_DOUBLING,
        .positive = positive,
        .guess = hs_profile_copy(end->profile),
        .heading = hs_profile_copy(across),
        .by_resonance = true,
    };

    hs_profile_add(start.guess, OFF_RESONANCE, across);
    g_array_append_val(starts, start);
}

/* The small cycles of one amplitude lie along the Hopf curve, and the critical one among them is
 * close to the point. So no coefficient of the normal form is needed. */
static HsProfile *solve_at_amplitude(const HsCurveStart *start, HsCriticalSolver *solver,
                                     double amplitude)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(start->guess);

    hs_profile_add(guess, amplitude, start->heading);
    return hs_critical_solver_start(solver, guess, start->heading);
}

static HsProfile *leave_point(const HsCurveStart *start, const HsChart *chart,
                              HsCriticalSolver *solver)
{
    double amplitude = FIRST_AMPLITUDE, fallback = NAN;

    solver->condition.accuracy = HS_FINEST_ACCURACY;
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
        g_autoptr(HsProfile) cycle = solve_at_amplitude(start, solver, amplitude);
        if (cycle == NULL) {
            amplitude /= 3;
            continue;
        }

        const HsPoint at = hs_profile_parameters(cycle);
        const double distance = hs_chart_distance(chart, start->point->at, at);
        if (distance < FARTHEST_DISTANCE && hs_chart_distance_outside(chart, at) <= 0) {
            if (distance < FIRST_DISTANCE)
                return g_steal_pointer(&cycle);
            fallback = amplitude;
        }
        amplitude *= fmin(sqrt(FIRST_DISTANCE / (2 * distance)), 0.7);
    }
    return isnan(fallback) ? NULL : solve_at_amplitude(start, solver, fallback);
}

HsProfile *hs_curve_start_solve(const HsCurveStart *start, const HsChart *chart,
                                HsCriticalSolver *solver)
{
    if (start->point != NULL)
        return leave_point(start, chart, solver);

    HsProfile *cycle = NULL;
    do {
        g_autoptr(HsProfile) guess = hs_mesh_adapt(start->guess, solver->corrector->tolerance);

        cycle = guess != NULL ? hs_critical_solver_start(solver, guess, start->heading) : NULL;
    } while (cycle == NULL && hs_critical_solver_tighten(solver));
    return cycle;
}
