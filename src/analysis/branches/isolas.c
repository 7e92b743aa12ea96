/* A closed branch has folds, which subdivision in (x, μ) brackets without a start. From each
 * bracket, and from random places where subdivision cannot finish, Gauss–Newton steps lead to some
 * branch. As they move μ too, they reach one however narrow it is. */
#include "analysis/branches/isolas.h"

#include "analysis/branches/branch-continuation.h"
#include "analysis/branches/equilibrium-curve.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

enum {
    MOST_BRACKETS = 48, /* that are tried */
    MOST_RANDOM_STARTS = 32,
    SEED = 1,
};

static const double end_margin = 1e-4; /* of the span: models are often singular at an end */
static const double on_path = 1e-5;    /* scaled, from the curve itself */
static const double remote = 1e3;      /* in scales: out there a path may have been cut short */

/* Puts in `foot` the point of the piece from a to b that is nearest to a place. */
static double distance_from_piece(const HsCurveProblem *problem, const double *a, const double *b,
                                  const double *place, double *foot)
{
    const size_t size = problem->n;
    double *chord = g_newa(double, size);
    double *offset = g_newa(double, size);

    hs_combine(size, b, -1, a, chord);
    hs_combine(size, place, -1, a, offset);
    const double share =
        hs_scaled_dot(problem, chord, offset) / hs_scaled_dot(problem, chord, chord);
    const double along = fmin(fmax(share, 0), 1);
    hs_combine(size, a, along, chord, foot);
    hs_add_scaled(size, -along, chord, offset);
    return sqrt(hs_scaled_dot(problem, offset, offset));
}

/* Whether the branch beside `foot` runs through the place. Where that cannot be told, as at a
 * branch point, it is taken to. */
static bool leads_to(HsSteadyCurve *curve, double *foot, const double *place)
{
    const size_t size = curve->field->n + 1;
    const HsTracer *tracer = curve->tracer;
    double *offset = g_newa(double, size);

    for (int round = 0; round < 3; round++) {
        if (!hs_steady_curve_start(curve, foot, true))
            return true;
        hs_combine(size, place, -1, tracer->point, offset);
        hs_combine(size, tracer->point, hs_scaled_dot(&tracer->problem, offset, tracer->tangent),
                   tracer->tangent, foot);
        if (hs_scaled_dot(&tracer->problem, offset, offset) < on_path * on_path)
            return true;
    }
    return false;
}

static bool is_followed(const HsSweepBuilder *builder, HsSteadyCurve *curve, const double *place)
{
    double *foot = g_newa(double, builder->n + 1);
    double *copy = g_newa(double, builder->n + 1);

    hs_copy(builder->n + 1, place, copy);
    for (size_t i = 0; i < builder->paths->len; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        hs_steady_curve_rescale(curve, place);
        for (size_t k = 1; k < path->places->len; k++) {
            hs_angles_move_near(builder->field->model, hs_branch_path_place(path, k), copy);
            if (distance_from_piece(&curve->tracer->problem, hs_branch_path_place(path, k - 1),
                                    hs_branch_path_place(path, k), copy, foot) < HS_NEAR_BRANCH &&
                leads_to(curve, foot, copy))
                return true;
        }
    }
    return false;
}

/* Whether Newton's method at fixed μ agrees that this is a simple equilibrium in the region. */
static bool can_start(const HsSweepBuilder *builder, HsRange inner, double *place)
{
    const size_t n = builder->n;

    if (!hs_range_contains(inner, place[n]))
        return false;
    hs_field_set(builder->field, builder->axis.parameter, place[n]);
    if (!hs_equilibrium_refine(builder->field, builder->scales, place))
        return false;
    hs_angles_wrap(builder->field->model, place);
    for (size_t i = 0; i < n; i++)
        if (fabs(place[i]) > remote * builder->scales[i] ||
            (builder->field->model->variables[i].nonnegative && place[i] < 0))
            return false;
    return !hs_state_has_zero_root(builder->field, place);
}

static void try_from(HsSweepBuilder *builder, HsSteadyCurve *curve, HsRange inner, double *place)
{
    hs_budget_spend(&builder->budget, (double)(20 * (builder->n * builder->n * builder->n +
                                                     hs_field_cost(builder->field))));
    if (hs_sweep_builder_has_room(builder) && hs_steady_curve_approach(curve, place) &&
        can_start(builder, inner, place) && !is_followed(builder, curve, place))
        hs_follow_equilibria(builder, place, NULL);
}

/* A step costs about n³, so large models get few starts. */
static void try_at_random(HsSweepBuilder *builder, HsSteadyCurve *curve, HsRange inner)
{
    const size_t n = builder->n;
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    double *place = g_newa(double, n + 1);

    for (size_t k = 0; k < MIN(MOST_RANDOM_STARTS, 4000 / (n * n)); k++) {
        for (size_t i = 0; i < n; i++)
            place[i] = copysign(builder->scales[i], builder->field->model->variables[i].start) *
                       pow(10, g_rand_double_range(rand, -1, 0.5));
        place[n] = hs_range_at(inner, g_rand_double(rand));
        try_from(builder, curve, inner, place);
    }
}

void hs_follow_isolas(HsSweepBuilder *builder)
{
    const size_t n = builder->n;
    const HsRange range = builder->axis.range;
    const HsAxis inner = {builder->axis.parameter,
                          {range.low + end_margin * hs_sweep_builder_span(builder, range.low),
                           range.high - end_margin * hs_sweep_builder_span(builder, range.high)}};
    g_autoptr(HsSteadyCurve) curve =
        hs_steady_curve_new(builder->field, builder->axis, builder->scales);
    g_autoptr(GArray) brackets = g_array_new(false, false, sizeof(double));
    double *scales = g_newa(double, n + 1);

    if (!hs_range_is_set(inner.range))
        return;
    hs_copy(n, builder->scales, scales);
    scales[n] = hs_sweep_builder_span(builder, CLAMP(0, range.low, range.high));

    const bool exhaustive = hs_equilibria_bracket_folds(builder->field, inner, scales, brackets,
                                                        builder->budget.cancellable);
    const size_t count = brackets->len / (n + 1);
    for (size_t k = 0; k < count; k += exhaustive ? 1 : count / MOST_BRACKETS + 1)
        try_from(builder, curve, inner.range, &g_array_index(brackets, double, (k * (n + 1))));
    if (!exhaustive)
        try_at_random(builder, curve, inner.range);
}
