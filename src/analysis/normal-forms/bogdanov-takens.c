/* With Δ and its derivatives taken at λ = 0, the Jordan chains are
 *
 *     Δq₀ = 0,   Δq₁ + Δ′q₀ = 0,   p₁ᵀΔ = 0,   p₀ᵀΔ + p₁ᵀΔ′ = 0.
 *
 * The centre subspace is spanned by φ₀(θ) = q₀ and φ₁(θ) = q₁ + θq₀, and the p are scaled to be
 * dual to these. Then a = ½ p₁ᵀB(φ₀, φ₀) and b = p₀ᵀB(φ₀, φ₀) + p₁ᵀB(φ₀, φ₁). */
#include "analysis/normal-forms/bogdanov-takens.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/characteristic.h"

enum {
    ORDERS = 4
};

static const double negligible = 1e-8;      /* the root of the rounding, as at any double root */
static const double difference_step = 1e-4; /* of the chart's side */
static const double rank_one = 1e-3;        /* allows for the error of those differences */

typedef struct {
    HsField *field;
    const HsAxis *axes;
    HsPoint at;
    const double *state;
    HsCharacteristic *delta;
    size_t n;
    double *derivatives[ORDERS]; /* Δ, Δ′, Δ″ and Δ‴ */
    double *q0, *q1, *p0, *p1;
    double *matrix; /* scratch: the Aₖ, or Δ with a border */
} Chains;

static void move_field(HsField *field, const HsAxis axes[2], HsPoint at)
{
    hs_field_set(field, axes[0].parameter, at.x);
    hs_field_set(field, axes[1].parameter, at.y);
}

/* pᵀMq */
static double form(size_t n, const double *p, const double *matrix, const double *q)
{
    double *image = g_newa(double, n);

    hs_apply(n, matrix, q, image);
    return hs_dot(n, p, image);
}

/* Solves Δx = r, or its transpose, in place. Of r, the part outside the range of Δ is left out. */
static bool solve_singular(const Chains *chains, bool transposed, double *x)
{
    const size_t n = chains->n;
    double *matrix = chains->matrix;
    double *extended = g_newa0(double, n + 1);

    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            matrix[i * (n + 1) + j] = chains->derivatives[0][transposed ? j * n + i : i * n + j];
        matrix[i * (n + 1) + n] = (transposed ? chains->q0 : chains->p1)[i];
        matrix[n * (n + 1) + i] = (transposed ? chains->p1 : chains->q0)[i];
    }
    matrix[n * (n + 1) + n] = 0;
    hs_copy(n, x, extended);
    const bool solved = hs_solve(n + 1, matrix, extended);
    hs_copy(n, extended, x);
    return solved;
}

/* Gives q₀ length 1 over the differential variables, with the largest of them positive. */
static void normalise_null_vector(const Chains *chains)
{
    const size_t n_differential = chains->field->n_differential;
    double largest = 0;

    for (size_t i = 0; i < n_differential; i++)
        if (fabs(chains->q0[i]) > fabs(largest) * (1 + negligible))
            largest = chains->q0[i];
    hs_scale(chains->n, copysign(1, largest) / hs_norm(n_differential, chains->q0), chains->q0);
}

static bool find_chains(Chains *chains)
{
    const size_t n = chains->n;
    double *const *d = chains->derivatives;
    double *q0 = chains->q0, *q1 = chains->q1, *p0 = chains->p0, *p1 = chains->p1;

    if (!hs_null_vectors(n, d[0], q0, p1))
        return false;
    normalise_null_vector(chains);
    hs_apply(n, d[1], q0, q1);
    hs_scale(n, -1, q1);
    if (!solve_singular(chains, false, q1))
        return false;

    hs_scale(n, 1 / (form(n, p1, d[1], q1) + form(n, p1, d[2], q0) / 2), p1);
    for (size_t i = 0; i < n; i++)
        hs_add_scaled(n, -p1[i], &d[1][i * n], p0);
    if (!solve_singular(chains, true, p0))
        return false;
    const double overlap = form(n, p0, d[1], q1) + form(n, p0, d[2], q0) / 2 +
                           form(n, p1, d[2], q1) / 2 + form(n, p1, d[3], q0) / 6;
    hs_add_scaled(n, -overlap, p1, p0);
    return hs_all_finite(n, p0);
}

/* The critical roots solve λ² = Tλ + K, where the normal form has T = β₂ + b w₀ and K = 2a w₀. */
typedef struct {
    double t, k;
} Change;

/* How T and K change as the state moves along `dx` and, unless it is HS_NONE, a parameter rises. */
static Change change_along(const Chains *chains, const double *dx, size_t parameter)
{
    HsField *field = chains->field;
    const size_t n = chains->n;
    double *du = g_newa(double, field->n_lags *n);
    double *dvalues = g_newa0(double, field->model->n_parameters);
    double *dlags = g_newa0(double, field->n_lags);
    Change change = {0, 0};

    if (parameter != HS_NONE) {
        dvalues[parameter] = 1;
        hs_field_lag_derivative(field, parameter, dlags);
    }
    hs_field_spread(field, dx, du);
    hs_field_jacobian_derivative(field, chains->delta->u, du, dvalues, chains->matrix);
    for (size_t k = 0; k < field->n_lags; k++) {
        const double *jacobian = &chains->delta->jacobians[k * n * n];
        const double *djacobian = &chains->matrix[k * n * n];
        const double dk = form(n, chains->p1, djacobian, chains->q0);
        change.k += dk;
        change.t += form(n, chains->p0, djacobian, chains->q0) +
                    form(n, chains->p1, djacobian, chains->q1) - field->lags[k] * dk -
                    dlags[k] * form(n, chains->p1, jacobian, chains->q0);
    }
    return change;
}

/* β₁ is the part of ∂f/∂p that drives w₁. The rest of it shifts the equilibrium, and β₂ is the
 * change in T that this brings about, less that which a shift of w₀ would. */
static bool find_betas(const Chains *chains, size_t parameter, size_t axis, HsTakensForm *takens)
{
    const size_t n = chains->n;
    double *dx = g_newa(double, n);
    double *drive = g_newa(double, n);

    hs_field_parameter_derivative(chains->field, chains->delta->u, parameter, dx);
    const double beta1 = hs_dot(n, chains->p1, dx);
    hs_apply(n, chains->derivatives[1], chains->q1, drive);
    hs_add_scaled(n, -beta1, drive, dx);
    hs_apply(n, chains->derivatives[2], chains->q0, drive);
    hs_add_scaled(n, -beta1 / 2, drive, dx);
    if (!solve_singular(chains, false, dx))
        return false;

    const Change change = change_along(chains, dx, parameter);
    takens->to_beta[0][axis] = beta1;
    takens->to_beta[1][axis] =
        change.t - (takens->a != 0 ? change.k * takens->b / (2 * takens->a) : 0);
    hs_add_scaled(n, takens->a != 0 ? -change.k / (2 * takens->a) : 0, chains->q0, dx);
    hs_copy(n, dx, &takens->drift[axis * n]);
    return true;
}

/* κ² = −4a β₁ at an offset of the parameters, with β₁ the even part of p₁ᵀf between the equilibria.
 */
static double kappa_squared(const Chains *chains, const HsTakensForm *takens, HsPoint offset)
{
    static const double weights[] = {0.5, -1, 0.5};
    const size_t n = chains->n;
    double *state = g_newa(double, n);
    double *f = g_newa(double, n);
    double beta1 = 0;

    for (int side = -1; side <= 1; side++) {
        hs_copy(n, chains->state, state);
        hs_add_scaled(n, side * offset.x, takens->drift, state);
        hs_add_scaled(n, side * offset.y, &takens->drift[n], state);
        move_field(chains->field, chains->axes,
                   (HsPoint){chains->at.x + side * offset.x, chains->at.y + side * offset.y});
        hs_steady_equations(chains->field, state, f, chains->matrix);
        beta1 += weights[side + 1] * hs_dot(n, chains->p1, f);
    }
    return -4 * takens->a * beta1;
}

/* False unless κ² is the square of a linear form that outweighs the linear part of β₁. */
static bool find_kappa(const Chains *chains, HsTakensForm *takens)
{
    const HsPoint step = {difference_step * hs_range_width(chains->axes[0].range),
                          difference_step * hs_range_width(chains->axes[1].range)};
    const double xx = kappa_squared(chains, takens, (HsPoint){step.x, 0});
    const double yy = kappa_squared(chains, takens, (HsPoint){0, step.y});
    const double xy = (kappa_squared(chains, takens, step) - xx - yy) / 2;
    const double size = fmax(xx, yy);
    const double linear =
        fabs(takens->to_beta[0][0] * step.x) + fabs(takens->to_beta[0][1] * step.y);

    takens->to_kappa[0] = (xx > yy ? xx : xy) / sqrt(size) / step.x;
    takens->to_kappa[1] = (xx > yy ? xy : yy) / sqrt(size) / step.y;
    return fabs(4 * takens->a * linear) < rank_one * size &&
           fabs(xx * yy - xy * xy) < rank_one * size * size;
}

/* Compares a and b with the sizes that the model's own rates and scales suggest, and likewise the
 * map to β₂ and β₁, or else to β₂ and κ. */
static bool is_regular(const Chains *chains, const HsTakensForm *takens, bool transcritical,
                       const double *state_scales)
{
    const size_t n = chains->n;
    double per_w0 = 0;
    double rate = 0;

    for (size_t i = 0; i < n; i++)
        per_w0 = fmax(per_w0, fabs(chains->q0[i]) / state_scales[i]);
    for (size_t k = 0; k < chains->field->n_lags; k++)
        for (size_t i = 0; i < chains->field->n_differential; i++)
            for (size_t j = 0; j < n; j++)
                rate = fmax(rate, fabs(chains->delta->jacobians[(k * n + i) * n + j]) *
                                      state_scales[j] / state_scales[i]);

    const double *first = transcritical ? takens->to_kappa : takens->to_beta[0];
    const double *second = takens->to_beta[1];
    const double area =
        hs_range_width(chains->axes[0].range) * hs_range_width(chains->axes[1].range);
    const double determinant = first[0] * second[1] - first[1] * second[0];
    const double a = fabs(takens->a) / per_w0;
    const double b = fabs(takens->b) / per_w0;
    return a > pow(negligible, 1.5) * rate * rate && a > negligible * b * b &&
           b > negligible * sqrt(a) &&
           fabs(determinant) > negligible * fabs(first[0] * second[1]) &&
           fabs(determinant) * area * (transcritical ? 1 : per_w0) > pow(negligible, 2) * a * b;
}

bool hs_takens_form_find(HsField *field, const HsAxis axes[2], HsPoint at, const double *state,
                         const double *state_scales, HsTakensForm *takens)
{
    const size_t n = field->n;

    move_field(field, axes, at);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    g_autofree HsComplex *derivative = g_new(HsComplex, (n * n));
    g_autofree double *derivatives = g_new(double, (ORDERS * n * n));
    g_autofree double *matrix = g_new(double, (field->n_lags * (n + 1) * (n + 1)));
    takens->q0 = g_new(double, n);
    takens->q1 = g_new(double, n);
    takens->drift = g_new(double, 2 * n);
    Chains chains = {.field = field,
                     .axes = axes,
                     .at = at,
                     .state = state,
                     .delta = delta,
                     .n = n,
                     .q0 = takens->q0,
                     .q1 = takens->q1,
                     .p0 = g_newa0(double, n),
                     .p1 = g_newa(double, n),
                     .matrix = matrix};

    for (unsigned order = 0; order < ORDERS; order++) {
        chains.derivatives[order] = &derivatives[order * n * n];
        hs_characteristic_matrix(delta, 0, order, derivative);
        for (size_t i = 0; i < n * n; i++)
            chains.derivatives[order][i] = creal(derivative[i]);
    }
    if (!find_chains(&chains))
        return false;

    const Change along_w0 = change_along(&chains, chains.q0, HS_NONE);
    takens->a = along_w0.k / 2;
    takens->b = along_w0.t;
    for (size_t axis = 0; axis < 2; axis++)
        if (!find_betas(&chains, axes[axis].parameter, axis, takens))
            return false;
    const bool persists = find_kappa(&chains, takens);
    const bool regular = is_regular(&chains, takens, persists, state_scales);
    takens->generic = regular && !persists;
    takens->transcritical = regular && persists;
    return isfinite(takens->a) && isfinite(takens->b);
}
