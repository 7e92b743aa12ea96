#include "analysis/cycles/corrector.h"

#include "analysis/cycles/bordered.h"
#include "analysis/cycles/mesh.h"
#include "analysis/numeric/linear.h"

#include <float.h>

enum {
    MOST_ITERATIONS = 10,
    MOST_REFINEMENTS = 6,
};

/* By how much a solution's error may exceed the tolerance for which its mesh was made. */
#define MESH_SLACK 8.0

/* Steps this small that no longer shrink are rounding, which a stiff orbit magnifies. */
#define NOISE 1e-6

/* So is a small step whose residual is no more than the rounding of z′ can account for. */
#define SMALL_STEP 1e-3
#define RESIDUAL_ROUNDING (2e3 * DBL_EPSILON)
#define WILD_STEP 20 /* in the orbit's size: Newton's method diverges */

/* For GMRES. Newton's method repairs an inexact step, but a tangent's slope locates the folds. */
#define STEP_RESIDUAL 1e-8
#define TANGENT_RESIDUAL 1e-11
#define ROUGH_RESIDUAL 1e-4

/* A step of size d leaves the surface of cycles by about d², which falsifies a condition's g by as
 * much. So g is taken only after a step of less than this part of its slope. */
#define TRUSTED_STEP 0.02
#define GREATEST_TEST 1e-3 /* of g at a solution, however steep it is */
#define SECANT_SHARE 0.01  /* a move across that is less of its step tells nothing of the slope */
#define SLOPE_CHANGE 10.0  /* the greatest factor by which one secant corrects that */

HsCorrector *hs_corrector_new(const HsField *field, size_t n_axes, const HsAxis *axes,
                              double tolerance, GCancellable *cancellable)
{
    HsCorrector *corrector = g_new(HsCorrector, 1);

    *corrector = (HsCorrector){
        .field = hs_field_copy(field),
        .parameters = {HS_NONE, HS_NONE},
        .units = {n_axes > 1 ? INFINITY : 1, 1, 1},
        .sizes = g_new0(double, field->n),
        .tolerance = tolerance,
        .finest = HS_FINE_TOLERANCE,
        .marches = hs_budget_new(INFINITY, cancellable),
        .budget =
            g_memdup2(&(HsBudget){.limit = INFINITY, .cancellable = cancellable}, sizeof(HsBudget)),
    };
    for (size_t i = 0; i < n_axes; i++) {
        corrector->parameters[i] = axes[i].parameter;
        corrector->units[HS_FIRST_PARAMETER + i] = hs_range_width(axes[i].range);
    }
    return corrector;
}

void hs_corrector_free(HsCorrector *corrector)
{
    hs_field_free(corrector->field);
    hs_collocation_free(corrector->collocation);
    g_free(corrector->sizes);
    g_free(corrector->budget);
    g_free(corrector);
}

/* Small and large orbits thus grow in proportion, and those between them by equal steps. */
void hs_corrector_measure(HsCorrector *corrector, const HsProfile *orbit)
{
    const double least = fmin(3 * hs_profile_amplitude(orbit), 1);

    for (size_t j = 0; j < orbit->n; j++)
        corrector->sizes[j] = fmax(hs_range_width(hs_profile_node_range(orbit, j)) / 2, least);
}

/* The row whose plain product with a change on the mesh of `like` is its inner product with
 * `direction`: the mean over the period and the coordinates, plus the scalars' products. */
static HsProfile *row_along(const HsCorrector *corrector, const HsProfile *direction,
                            const HsProfile *like)
{
    HsProfile *row = hs_profile_resample(direction, like);
    const size_t n = row->n;

    for (size_t j = 0; j < n; j++) {
        const double weight = 1 / ((double)n * corrector->sizes[j] * corrector->sizes[j]);

        for (size_t node = 0; node < row->nodes; node++)
            row->z[node * n + j] *= weight * hs_profile_node_weight(row, node);
    }
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        row->scalars[scalar] /= corrector->units[scalar] * corrector->units[scalar];
    return row;
}

double hs_corrector_dot(const HsCorrector *corrector, const HsProfile *a, const HsProfile *b)
{
    g_autoptr(HsProfile) row = row_along(corrector, b, a);

    return hs_dot(a->nodes * a->n, a->z, row->z) + hs_dot(HS_SCALARS, a->scalars, row->scalars);
}

double hs_corrector_norm(const HsCorrector *corrector, const HsProfile *change)
{
    return sqrt(hs_corrector_dot(corrector, change, change));
}

bool hs_corrector_linearise(HsCorrector *corrector, const HsProfile *solution)
{
    hs_collocation_free(corrector->collocation);
    corrector->collocation = hs_budget_lasts(corrector->budget)
                                 ? hs_collocation_new(corrector->field, corrector->parameters,
                                                      solution, corrector->budget)
                                 : NULL;
    if (corrector->collocation != NULL)
        hs_budget_spend(corrector->budget, corrector->collocation->cost);
    return corrector->collocation != NULL;
}

static bool period_is_given(const HsCorrector *corrector)
{
    return corrector->parameters[1] != HS_NONE && corrector->condition == NULL;
}

static void border_clear(HsBorder *border)
{
    for (size_t k = 0; k < border->count; k++)
        hs_profile_free(border->rows[k]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsBorder, border_clear)

/* The phase condition ∫ z′ · δz = 0, that of the normal, and that across a curve. */
static HsBorder border_at(const HsCorrector *corrector, const HsProfile *point,
                          const HsProfile *normal)
{
    g_autoptr(HsProfile) velocity = hs_profile_derivative(point);
    const HsCondition *condition = corrector->condition;

    return (HsBorder){
        .count = condition != NULL ? 3 : 1 + (normal != NULL),
        .free = {period_is_given(corrector) ? HS_SECOND_PARAMETER : HS_LOG_PERIOD,
                 HS_FIRST_PARAMETER, HS_SECOND_PARAMETER},
        .rows = {row_along(corrector, velocity, point),
                 normal != NULL ? row_along(corrector, normal, point) : NULL,
                 condition != NULL ? row_along(corrector, condition->across, point) : NULL},
        .isotropy = hs_isotropy_fits(corrector->isotropy, point) ? corrector->isotropy : NULL,
    };
}

/* The greatest entry of a change. A logarithm counts in full, however wide its range. */
static double greatest_change(const HsCorrector *corrector, const HsProfile *change)
{
    double greatest = 0;

    for (size_t j = 0; j < change->n; j++) {
        const HsRange range = hs_profile_node_range(change, j);
        const bool logarithmic = change->coordinates->of[j].logarithmic;
        const double size = logarithmic ? fmin(corrector->sizes[j], 1) : corrector->sizes[j];

        greatest = fmax(greatest, fmax(-range.low, range.high) / size);
    }
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        greatest = fmax(greatest, fabs(change->scalars[scalar]) / corrector->units[scalar]);
    return greatest;
}

/* Whether the equations hold so nearly that rounding may account for the rest. */
static bool is_down_to_rounding(const HsCollocation *collocation, const HsProfile *point)
{
    return hs_max_norm(collocation->size, collocation->residual) <
           RESIDUAL_ROUNDING * (1 + hs_max_norm(collocation->size, point->z));
}

/* Newton's step from the last linearisation, on which the last condition has the value `target`. */
static HsProfile *newton_step(HsCorrector *corrector, const HsBorder *border, double target)
{
    const HsCollocation *collocation = corrector->collocation;
    g_autoptr(HsBordered) system =
        hs_bordered_new(collocation, border, corrector->budget, &corrector->marches);

    return hs_bordered_solve(system, -1, collocation->residual, target, STEP_RESIDUAL);
}

/* It ends on a step below the tolerance, so the last linearisation is as good as the solution. */
static bool newton(HsCorrector *corrector, HsProfile *point, const HsProfile *normal)
{
    g_auto(HsBorder) border = border_at(corrector, point, normal);
    double previous = INFINITY;

    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
        if (!hs_corrector_linearise(corrector, point))
            return false;

        const HsCollocation *collocation = corrector->collocation;
        g_autoptr(HsProfile) change = newton_step(corrector, &border, 0);
        if (change == NULL)
            return false;

        const double size = greatest_change(corrector, change);
        const bool settled = (size < SMALL_STEP && is_down_to_rounding(collocation, point)) ||
                             (previous < NOISE && size < NOISE && size > previous / 2);
        if (!settled && (size > WILD_STEP || (size > previous && iteration > 2)))
            return false;
        hs_profile_add(point, 1, change);
        corrector->iterations = iteration;
        if (settled || size < corrector->tolerance)
            return true;
        previous = size;
    }
    return false;
}

/* Newton's method for the cycle, and at the same time the secant method for g = 0 across the curve.
 * That needs no second derivative, nor anything of g but its values. */
static bool newton_with_test(HsCorrector *corrector, HsProfile *point, const HsProfile *normal)
{
    HsCondition *condition = corrector->condition;
    g_auto(HsBorder) border = border_at(corrector, point, normal);
    double previous = INFINITY, value = NAN, move = 0;
    bool has_secant = false;
    int tests = 0;

    for (int iteration = 1; iteration <= 2 * MOST_ITERATIONS; iteration++) {
        const double slope = condition->slope, last_value = value, last_move = move;
        const bool tested =
            previous < fmax(TRUSTED_STEP * fmin(fabs(slope), 1), condition->accuracy);
        if (!hs_corrector_linearise(corrector, point))
            return false;

        if (tested) {
            value = condition->test(point, normal, condition->data);
            if (has_secant && (value - last_value) / last_move / slope > 0)
                condition->slope *=
                    CLAMP((value - last_value) / last_move / slope, 1 / SLOPE_CHANGE, SLOPE_CHANGE);
            move = -value / condition->slope;
            if (!(fabs(move) < (++tests > 2 ? fmax(fabs(last_move), condition->accuracy) : 1)))
                return false;
        }
        g_autoptr(HsProfile) change = newton_step(corrector, &border, tested ? move : 0);
        const double size = change != NULL ? greatest_change(corrector, change) : INFINITY;
        if (size > WILD_STEP || (!tested && size > previous && iteration > 2))
            return false;

        hs_profile_add(point, 1, change);
        corrector->iterations = iteration;
        if (tested && size < condition->accuracy && fabs(value) < GREATEST_TEST)
            return true;
        if (tested)
            has_secant = fabs(move) > SECANT_SHARE * size;
        previous = size;
    }
    return false;
}

HsProfile *hs_corrector_solve(HsCorrector *corrector, const HsProfile *guess,
                              const HsProfile *normal)
{
    g_autoptr(HsProfile) point = hs_profile_copy(guess);
    const bool tests = corrector->condition != NULL && corrector->condition->test != NULL;
    int iterations = 0;

    for (int round = 0; round < MOST_REFINEMENTS && point != NULL; round++) {
        hs_profile_replace(&point, hs_isotropy_impose(corrector->isotropy, point));
        if (!(tests ? newton_with_test : newton)(corrector, point, normal))
            return NULL;
        corrector->iterations = iterations = MAX(iterations, corrector->iterations);
        if (hs_mesh_error(point) <= MESH_SLACK * corrector->tolerance)
            return g_steal_pointer(&point);
        hs_profile_replace(&point, hs_mesh_adapt(point, corrector->tolerance / (1 + round)));
    }
    return NULL;
}

HsProfile *hs_corrector_tangent(HsCorrector *corrector, const HsProfile *solution,
                                const HsProfile *heading)
{
    const HsCollocation *collocation = corrector->collocation;
    const double given = period_is_given(corrector) ? heading->scalars[HS_LOG_PERIOD] : 0;
    g_auto(HsBorder) border = border_at(corrector, solution, heading);
    g_autoptr(HsBordered) system =
        hs_bordered_new(collocation, &border, corrector->budget, &corrector->marches);
    const double target = hs_corrector_dot(corrector, heading, heading);
    HsProfile *tangent = hs_bordered_solve(system, -given, collocation->columns[HS_LOG_PERIOD],
                                           target, TANGENT_RESIDUAL);

    if (tangent != NULL) {
        tangent->scalars[HS_LOG_PERIOD] += given;
        hs_profile_scale(tangent, 1 / hs_corrector_norm(corrector, tangent));
    }
    return tangent;
}

bool hs_corrector_surface_tangents(HsCorrector *corrector, const HsProfile *point,
                                   const HsProfile *normal, bool rough, size_t count,
                                   HsProfile **tangents)
{
    g_auto(HsBorder) border = border_at(corrector, point, normal);
    g_autoptr(HsBordered) system =
        hs_bordered_new(corrector->collocation, &border, corrector->budget, &corrector->marches);

    for (size_t k = 0; k < count; k++) {
        HsProfile *tangent = hs_bordered_respond(system, border.count - 1 - k,
                                                 rough ? ROUGH_RESIDUAL : TANGENT_RESIDUAL);

        hs_profile_replace(&tangents[k], tangent);
        if (tangent == NULL)
            return false;
    }
    return true;
}
