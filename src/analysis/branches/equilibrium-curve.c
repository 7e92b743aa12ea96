#include "analysis/branches/equilibrium-curve.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/characteristic.h"
#include "model/angles.h"

enum {
    MOST_APPROACH_STEPS = 100 /* towards a small closed branch, each at best halves the distance */
};

static const double approached = 1e-11;   /* a scaled step that ends the approach */
static const double greatest_tilt = 0.01; /* of a tangent, from the kernel of F′ */
static const double longest_step = 0.25;
static const double steps_across = 20; /* the range, at least */
static const double greatest_sag = 1.5e-3;
static const double small_residual = 1e-9; /* of a row of F′: above a point's error */
static const double beside = 1e-3; /* scaled: far enough for a simple zero root to move off */
static const double difference_step = 1e-5; /* about ∛ε, the best for a central difference */

/* A span is at most 20 of the parameter's sizes, or far out 10 times its value, so that a step adds
 * half. It is at least a thousandth of the value, so that the shortest steps still change it. */
static const double most_sizes = 20;
static const double most_values = 10;
static const double least_values = 1e-3;

double hs_axis_size(const HsModel *model, HsAxis axis)
{
    const HsRange slider = model->parameters[axis.parameter].range;

    return fmax(fabs(slider.low), fabs(slider.high));
}

double hs_axis_span(const HsModel *model, HsAxis axis, double value)
{
    const double most = fmax(most_sizes * hs_axis_size(model, axis), most_values * fabs(value));

    return fmax(fmin(hs_range_width(axis.range), most), least_values * fabs(value));
}

void hs_steady_curve_visit(const HsSteadyCurve *curve, const double *place, double *state)
{
    const size_t n = curve->field->n;

    for (size_t i = 0; i < n; i++)
        state[i] = fabs(place[i]) > HS_ABSENT * curve->typical[i] ? place[i] : 0;
    hs_field_set(curve->field, curve->axis.parameter, place[n]);
}

static bool evaluate(HsSteadyCurve *curve, const double *place, double *residual, double *jacobian)
{
    HsField *field = curve->field;
    const size_t n = field->n;
    double *state = g_newa(double, n);

    hs_steady_curve_visit(curve, place, state);
    hs_field_spread(field, state, curve->u);
    hs_field_jacobian(field, 0, curve->u, residual, curve->jacobians);
    hs_field_parameter_derivative(field, curve->u, curve->axis.parameter, curve->df);
    for (size_t i = 0; i < n; i++) {
        hs_copy(n, &curve->jacobians[i * n], &jacobian[i * (n + 1)]);
        for (size_t k = 1; k < field->n_lags; k++)
            hs_add_scaled(n, 1, &curve->jacobians[(k * n + i) * n], &jacobian[i * (n + 1)]);
        jacobian[i * (n + 1) + n] = curve->df[i];
    }
    return hs_all_finite(n * (n + 1), jacobian);
}

/* Whether the residual at a place is mere rounding, so that Newton's method has nothing to do. */
static bool is_at_rest(const HsSteadyCurve *curve, const double *place, const double *residual)
{
    const size_t n = curve->field->n;
    double *state = g_newa(double, n);

    if (hs_max_norm(n, residual) == 0)
        return true;
    hs_steady_curve_visit(curve, place, state);
    return hs_state_is_steady(curve->field, state);
}

/* An equilibrium that the parameter does not move stays where it is, however singular it may be. */
static bool steady_equations(const double *place, double *residual, double *jacobian, void *data)
{
    HsSteadyCurve *curve = data;
    const size_t n = curve->field->n;

    if (!curve->field->model->parameters[curve->axis.parameter].only_in_lags) {
        const bool finite = evaluate(curve, place, residual, jacobian);
        if (hs_max_norm(n, curve->df) != 0 || !is_at_rest(curve, place, residual))
            return finite;
    }
    for (size_t i = 0; i < n; i++) {
        residual[i] = 0;
        for (size_t j = 0; j <= n; j++)
            jacobian[i * (n + 1) + j] = i == j;
    }
    return true;
}

HsSteadyCurve *hs_steady_curve_new(HsField *field, HsAxis axis, const double *scales)
{
    const size_t n = field->n;
    HsSteadyCurve *curve = g_new(HsSteadyCurve, 1);

    *curve = (HsSteadyCurve){
        .field = field,
        .axis = axis,
        .typical = scales,
        .scales = g_new(double, n + 1),
        .u = g_new(double, (field->n_lags * n)),
        .jacobians = g_new(double, (field->n_lags * n * n)),
        .df = g_new(double, n),
    };
    hs_copy(n, scales, curve->scales);
    curve->scales[n] = 1; /* until it is started */
    curve->tracer = hs_tracer_new(&(HsCurveProblem){
        .n = n + 1,
        .equations = steady_equations,
        .data = curve,
        .scales = curve->scales,
        .longest_step = longest_step,
        .greatest_sag = greatest_sag,
    });
    return curve;
}

void hs_steady_curve_free(HsSteadyCurve *curve)
{
    if (curve == NULL)
        return;
    hs_tracer_free(curve->tracer);
    g_free(curve->scales);
    g_free(curve->u);
    g_free(curve->jacobians);
    g_free(curve->df);
    g_free(curve);
}

void hs_steady_curve_rescale(HsSteadyCurve *curve, const double *place)
{
    const size_t n = curve->field->n;
    /* So that a step that moves every variable alike is as long as one that moves a few. */
    const double crowd = sqrt(MAX((double)n / 3, 1));
    double *state = g_newa(double, n);

    hs_copy(n, place, state);
    hs_angles_wrap(curve->field->model, state);
    for (size_t i = 0; i < n; i++) {
        const double size = fabs(state[i]) / curve->typical[i];
        /* Far beyond its typical size, steps grow until each doubles the variable. */
        curve->scales[i] = crowd * curve->typical[i] * MAX(1, size * CLAMP(size / 10, 1, 4));
    }
    curve->scales[n] =
        hs_axis_span(curve->field->model, curve->axis, place[n]) / (steps_across * longest_step);
}

bool hs_steady_curve_start(HsSteadyCurve *curve, const double *place, bool rising)
{
    const size_t n = curve->field->n;
    double *direction = g_newa0(double, n + 1);

    direction[n] = rising ? 1 : -1;
    hs_steady_curve_rescale(curve, place);
    return hs_tracer_start(curve->tracer, place, direction);
}

bool hs_steady_curve_linearise(HsSteadyCurve *curve, const double *place, double *residual,
                               double *jacobian)
{
    const size_t n = curve->field->n;

    if (!evaluate(curve, place, residual, jacobian))
        return false;
    for (size_t i = 0; i < n * (n + 1); i++)
        jacobian[i] *= curve->scales[i % (n + 1)];
    return true;
}

bool hs_steady_curve_holds(HsSteadyCurve *curve, const double *place)
{
    const size_t n = curve->field->n;
    g_autofree double *jacobian = g_new(double, (n * (n + 1)));
    double *residual = g_newa(double, n);
    double *unused = g_newa(double, n);

    if (!hs_steady_curve_linearise(curve, place, residual, jacobian) ||
        !hs_steady_curve_linearise(curve, curve->tracer->previous_point, unused, jacobian))
        return false;
    for (size_t i = 0; i < n; i++)
        if (fabs(residual[i]) > small_residual * hs_max_norm(n + 1, &jacobian[i * (n + 1)]))
            return false;
    return true;
}

bool hs_steady_curve_is_degenerate(HsSteadyCurve *curve, const double *place)
{
    const size_t n = curve->field->n;
    bool degenerate = true;

    for (int side = -1; side <= 1 && degenerate; side++) {
        hs_field_set(curve->field, curve->axis.parameter,
                     place[n] + side * beside * curve->scales[n]);
        degenerate =
            hs_state_has_zero_root(curve->field, place) && hs_state_is_steady(curve->field, place);
    }
    return degenerate;
}

/* F′ in the scaled unknowns and F, with each row brought to size 1. */
static bool linearise_evenly(HsSteadyCurve *curve, const double *place, double *residual,
                             double *jacobian)
{
    const size_t n = curve->field->n;

    if (!hs_steady_curve_linearise(curve, place, residual, jacobian))
        return false;
    for (size_t i = 0; i < n; i++) {
        const double size = fmax(hs_max_norm(n + 1, &jacobian[i * (n + 1)]), DBL_MIN);
        hs_scale(n + 1, 1 / size, &jacobian[i * (n + 1)]);
        residual[i] /= size;
    }
    return hs_all_finite(n, residual);
}

bool hs_steady_curve_is_aligned(HsSteadyCurve *curve)
{
    const size_t n = curve->field->n;
    g_autofree double *jacobian = g_new(double, (n * (n + 1)));
    double *scaled = g_newa(double, n + 1);
    bool aligned = linearise_evenly(curve, curve->tracer->point, scaled, jacobian);

    for (size_t i = 0; i <= n; i++)
        scaled[i] = curve->tracer->tangent[i] / curve->scales[i];
    for (size_t i = 0; i < n && aligned; i++)
        aligned = fabs(hs_dot(n + 1, &jacobian[i * (n + 1)], scaled)) < greatest_tilt;
    return aligned;
}

/* The determinant of F′ with the tangent as a last row keeps its sign through a kink. */
bool hs_steady_curve_turn_corner(HsSteadyCurve *curve, const double *place, const double *tangent,
                                 const double *beyond, double *heading)
{
    const size_t size = curve->field->n + 1;
    g_autofree double *bordered = g_new(double, (size * size));
    double *border = &bordered[(size - 1) * size];
    double *unused = g_newa(double, size);

    if (!linearise_evenly(curve, place, unused, bordered))
        return false;
    for (size_t i = 0; i < size; i++)
        border[i] = tangent[i] / curve->scales[i];
    const double before = hs_determinant(size, bordered);

    memset(border, 0, size * sizeof *border);
    if (!linearise_evenly(curve, beyond, unused, bordered) ||
        !hs_null_vectors(size, bordered, heading, NULL))
        return false;
    hs_copy(size, heading, border);
    const double sign = (hs_determinant(size, bordered) < 0) == (before < 0) ? 1 : -1;
    for (size_t i = 0; i < size; i++)
        heading[i] *= sign * curve->scales[i];
    return true;
}

/* Gauss–Newton: each step is −F′ᵀ(F′F′ᵀ)⁻¹F. */
bool hs_steady_curve_approach(HsSteadyCurve *curve, double *place)
{
    const size_t n = curve->field->n;
    g_autofree double *jacobian = g_new(double, (n * (n + 1)));
    g_autofree double *square = g_new(double, (n * n));
    double *residual = g_newa(double, n);
    double *step = g_newa(double, n + 1);

    for (int k = 0; k < MOST_APPROACH_STEPS; k++) {
        hs_steady_curve_rescale(curve, place);
        if (!linearise_evenly(curve, place, residual, jacobian))
            return false;
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                square[i * n + j] = hs_dot(n + 1, &jacobian[i * (n + 1)], &jacobian[j * (n + 1)]);
        if (!hs_solve(n, square, residual))
            return false;
        memset(step, 0, (n + 1) * sizeof *step);
        for (size_t i = 0; i < n; i++)
            hs_add_scaled(n + 1, -residual[i], &jacobian[i * (n + 1)], step);

        const double length = hs_max_norm(n + 1, step);
        for (size_t i = 0; i <= n; i++)
            place[i] += step[i] * curve->scales[i] / fmax(length, 1);
        if (length < approached)
            return true;
    }
    return false;
}

/* pᵀF″(a, b) in the scaled unknowns, up to a factor, by a central difference along a. */
static double second_derivative(HsSteadyCurve *curve, const double *place, const double *p,
                                const double *a, const double *b)
{
    const size_t n = curve->field->n;
    g_autofree double *jacobian = g_new(double, (n * (n + 1)));
    double *moved = g_newa(double, n + 1);
    double *residual = g_newa(double, n);
    double difference = 0;

    for (int side = -1; side <= 1; side += 2) {
        for (size_t i = 0; i <= n; i++)
            moved[i] = place[i] + side * difference_step * a[i] * curve->scales[i];
        if (!hs_steady_curve_linearise(curve, moved, residual, jacobian))
            return NAN;
        for (size_t i = 0; i < n; i++)
            difference += side * p[i] * hs_dot(n + 1, &jacobian[i * (n + 1)], b);
    }
    return difference;
}

/* The kernel of F′ is spanned by the known tangent t and some v. Both tangents solve
 * pᵀF″(w, w) = 0, which for w = αt + βv leaves 2α pᵀF″(t, v) + β pᵀF″(v, v) = 0. */
bool hs_steady_curve_other_tangent(HsSteadyCurve *curve, const double *place, const double *tangent,
                                   double *other)
{
    const size_t size = curve->field->n + 1;
    g_autofree double *bordered = g_new(double, (size * size));
    double *t = &bordered[(size - 1) * size];
    double *v = g_newa(double, size);
    double *p = g_newa(double, size);

    hs_steady_curve_rescale(curve, place);
    for (size_t i = 0; i < size; i++)
        t[i] = tangent[i] / curve->scales[i];
    hs_scale(size, 1 / hs_norm(size, t), t);
    if (!hs_steady_curve_linearise(curve, place, other, bordered) ||
        !hs_null_vectors(size, bordered, v, p))
        return false;

    const double alpha = -second_derivative(curve, place, p, v, v);
    const double beta = 2 * second_derivative(curve, place, p, t, v);
    for (size_t i = 0; i < size; i++)
        other[i] = (alpha * t[i] + beta * v[i]) * curve->scales[i] / hypot(alpha, beta);
    return hs_all_finite(size, other);
}
