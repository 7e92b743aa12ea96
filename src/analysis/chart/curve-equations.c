/* A curve of branch points exists only by some structure of the model, and the equations of a fold
 * are singular on it. Mostly that structure is a set of absent variables. Then Δ is block
 * triangular: the absent variables are held at zero, a fold concerns the block of the others, and a
 * branch point their own block. Any other branch point solves Moore's system
 *
 *     f + μ b = 0,   G(0) = 0,   wᵀ ∂f/∂s = 0,
 *
 * where s runs across the curve, and μ, which takes the place of ω, comes out as zero. */
#include "analysis/chart/curve-equations.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/numeric/linear.h"

static const double nearly_zero = 1e-6;     /* of a scale: a seed is no more accurate */
static const double least_omega = 1e-7;     /* Im G/ω is even in ω, so this stands for 0 */
static const double off_axis = 1e-8;        /* the error in G is its square */
static const double difference_step = 1e-7; /* about the root of the rounding */
static const double headroom = 4; /* scales exceed sizes, since steps are chosen for the plane */

HsSeed *hs_seed_new(const HsParameterPlane *plane, HsLocusKind kind, HsPoint at, double omega,
                    const double *state, const double *state_scales)
{
    const size_t n = plane->field->n;
    HsSeed *seed = g_new(HsSeed, 1);

    *seed = (HsSeed){.kind = kind, .level = HS_NONE, .positive = true};
    seed->place = g_new(double, hs_place_size(plane));
    seed->scales = g_new(double, hs_place_size(plane));
    hs_copy(HS_PLACE_STATE, (double[]){at.x, at.y, omega}, seed->place);
    hs_copy(n, state, &seed->place[HS_PLACE_STATE]);
    for (size_t k = 0; k < 2; k++)
        seed->scales[k] = hs_range_width(plane->axes[k].range);
    seed->scales[HS_PLACE_OMEGA] = omega > 0 ? omega : 1;
    for (size_t i = 0; i < n; i++)
        seed->scales[HS_PLACE_STATE + i] = fmax(state_scales[i], fabs(state[i]));
    return seed;
}

void hs_seed_free(HsSeed *seed)
{
    g_free(seed->place);
    g_free(seed->scales);
    g_free(seed);
}

/* Of the variables near zero, keeps those whose rates vanish exactly at an unrelated point. */
static void find_absent(HsLocus *locus)
{
    HsField *field = locus->plane->field;
    const size_t n = field->n;
    const double *place = locus->seed->place;
    const double *scales = locus->seed->scales;
    double *state = g_newa(double, n);
    double *f = g_newa(double, n);

    for (size_t i = 0; i < n; i++)
        locus->absent[i] =
            fabs(place[HS_PLACE_STATE + i]) <= nearly_zero * scales[HS_PLACE_STATE + i];
    hs_plane_move(locus->plane, (HsPoint){place[HS_PLACE_X] + 1.3e-4 * scales[HS_PLACE_X],
                                          place[HS_PLACE_Y] + 0.7e-4 * scales[HS_PLACE_Y]});
    for (bool changed = true; changed;) {
        for (size_t i = 0; i < n; i++) {
            const double shift = 1e-3 * (2 + sin((double)i)) * scales[HS_PLACE_STATE + i];
            state[i] = locus->absent[i] ? 0 : place[HS_PLACE_STATE + i] + shift;
        }
        hs_steady_equations(field, state, f, locus->work);
        changed = false;
        for (size_t i = 0; i < n; i++) {
            if (locus->absent[i] && f[i] != 0) {
                locus->absent[i] = false;
                changed = true;
            }
        }
    }
}

static void linearise(HsLocus *locus, const double *place)
{
    const double omega = place[HS_PLACE_OMEGA];
    const double least = least_omega * locus->scales[HS_PLACE_OMEGA];
    double *state = g_newa(double, locus->delta->n);

    locus->lambda = 0;
    if (locus->seed->kind == HS_LOCUS_HOPF)
        locus->lambda = I * (fabs(omega) > least ? omega : least);
    hs_plane_move(locus->plane, hs_place_point(place));
    for (size_t i = 0; i < locus->delta->n; i++)
        state[i] = locus->absent[i] ? 0 : place[HS_PLACE_STATE + i];
    hs_characteristic_update(locus->delta, locus->plane->field, state);
}

/* Δ(λ), with the identity in place of the inactive rows and columns. */
static void active_block(const HsLocus *locus, HsComplex lambda, HsComplex *matrix)
{
    const size_t n = locus->delta->n;

    hs_characteristic_matrix(locus->delta, lambda, 0, matrix);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            if (!locus->active[i] || !locus->active[j])
                matrix[i * n + j] = i == j;
}

/* Takes for v and w the vectors that the active block comes nearest to annulling. */
static bool find_null_vectors(HsLocus *locus)
{
    const size_t n = locus->delta->n;

    active_block(locus, locus->lambda, locus->complex_work);
    if (!hs_complex_null_vectors(n, locus->complex_work, locus->v, locus->w))
        return false;
    for (size_t i = 0; i < n; i++)
        if (!locus->active[i])
            locus->v[i] = locus->w[i] = 0;
    return true;
}

/* Activates the absent variables or the others, and tells how far their block is from singular. */
static double activate(HsLocus *locus, bool absent)
{
    const size_t n = locus->delta->n;
    HsComplex *image = g_newa(HsComplex, n);

    for (size_t i = 0; i < n; i++)
        locus->active[i] = locus->absent[i] == absent;
    if (memchr(locus->active, true, n) == NULL || !find_null_vectors(locus))
        return INFINITY;
    hs_complex_apply(n, locus->complex_work, locus->v, image);
    return hs_complex_norm(n, image) / hs_complex_norm(n, locus->v);
}

/* The size of the Aₖ at the seed and beside it, for at a branch point they may all vanish. */
static double typical_rate(HsLocus *locus)
{
    const HsCharacteristic *delta = locus->delta;
    const size_t n = delta->n;
    g_autofree double *state = g_memdup2(&locus->seed->place[HS_PLACE_STATE], n * sizeof(double));
    g_autofree double *f = g_new(double, n);

    hs_add_scaled(n, 0.1, &locus->seed->scales[HS_PLACE_STATE], state);
    hs_steady_equations(locus->plane->field, state, f, locus->work);
    return fmax(hs_max_norm(n * n, locus->work),
                hs_max_norm(delta->n_lags * n * n, delta->jacobians));
}

static void choose_block(HsLocus *locus)
{
    const HsCharacteristic *delta = locus->delta;
    const HsLocusKind kind = locus->seed->kind;

    if (kind == HS_LOCUS_FOLD) {
        activate(locus, false);
    } else if (kind == HS_LOCUS_BRANCH_POINT) {
        const double size = typical_rate(locus);
        const double among_present = activate(locus, false);
        locus->unfolded = !(activate(locus, true) <= fmax(among_present, nearly_zero * size));
        if (locus->unfolded) {
            activate(locus, false);
            locus->scales[HS_PLACE_OMEGA] = size > 0 ? size : 1;
        }
    } else {
        for (size_t i = 0; i < delta->n; i++)
            locus->active[i] = kind != HS_LOCUS_IMPASSE || i >= delta->n_differential;
    }
}

/* Unit borders along Re w and Re v, in the scaled variables. */
static void fit_borders(HsLocus *locus)
{
    const size_t n = locus->delta->n;
    const double *scales = &locus->seed->scales[HS_PLACE_STATE];

    for (size_t i = 0; i < n; i++) {
        locus->b[i] = creal(locus->w[i]) * scales[i];
        locus->c[i] = creal(locus->v[i]) / scales[i];
    }
    hs_scale(n, 1 / hs_norm(n, locus->b), locus->b);
    hs_scale(n, 1 / hs_norm(n, locus->c), locus->c);
    for (size_t i = 0; i < n; i++) {
        locus->b[i] *= scales[i];
        locus->c[i] /= scales[i];
    }
}

double hs_place_scale(size_t entry, double typical, double value)
{
    return entry < HS_PLACE_OMEGA ? typical : headroom * fmax(typical, fabs(value));
}

static void fit_scales(HsLocus *locus, const double *place)
{
    for (size_t i = 0; i < hs_place_size(locus->plane); i++)
        if (i != HS_PLACE_OMEGA || !locus->unfolded)
            locus->scales[i] = hs_place_scale(i, locus->seed->scales[i], place[i]);
}

HsLocus *hs_locus_new(HsParameterPlane *plane, const HsSeed *seed)
{
    const size_t n = plane->field->n;
    g_autoptr(HsLocus) locus = g_new(HsLocus, 1);

    *locus = (HsLocus){
        .plane = plane,
        .seed = seed,
        .scales = g_memdup2(seed->scales, hs_place_size(plane) * sizeof(double)),
        .level = seed->level,
        .absent = g_new(bool, n),
        .active = g_new(bool, n),
        .b = g_new0(double, n),
        .c = g_new0(double, n),
        .delta = hs_characteristic_new(plane->field, &seed->place[HS_PLACE_STATE]),
        .v = g_new0(HsComplex, n),
        .w = g_new0(HsComplex, n),
        .work = g_new(double, (plane->field->n_lags * n * n)),
        .complex_work = g_new(HsComplex, (n * n + (n + 1) * (n + 1))),
    };
    locus->across[seed->axis] = seed->scales[seed->axis];
    fit_scales(locus, seed->place);
    find_absent(locus);
    linearise(locus, seed->place);
    choose_block(locus);
    if (seed->kind != HS_LOCUS_HOPF && hs_plane_is_pure_delay(plane, 1 - seed->axis)) {
        locus->straight = true;
        locus->unfolded = false;
        locus->level = seed->axis;
    }
    if (seed->kind != HS_LOCUS_LIMIT) {
        if (!find_null_vectors(locus))
            return NULL;
        fit_borders(locus);
    }
    return g_steal_pointer(&locus);
}

void hs_locus_free(HsLocus *locus)
{
    g_free(locus->scales);
    g_free(locus->absent);
    g_free(locus->active);
    g_free(locus->b);
    g_free(locus->c);
    hs_characteristic_free(locus->delta);
    g_free(locus->v);
    g_free(locus->w);
    g_free(locus->work);
    g_free(locus->complex_work);
    g_free(locus);
}

/* Solves Δv = G b with cᵀv = 1, or the transposed system for w. */
static bool solve_bordered(HsLocus *locus, bool transposed, HsComplex *vector)
{
    const size_t n = locus->delta->n;
    const HsComplex *block = locus->complex_work;
    HsComplex *matrix = &locus->complex_work[n * n];
    HsComplex *solution = g_newa0(HsComplex, n + 1);

    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            matrix[i * (n + 1) + j] = transposed ? block[j * n + i] : block[i * n + j];
        matrix[i * (n + 1) + n] = -(transposed ? locus->c : locus->b)[i];
        matrix[n * (n + 1) + i] = (transposed ? locus->b : locus->c)[i];
    }
    matrix[n * (n + 1) + n] = 0;
    solution[n] = 1;
    if (!hs_complex_solve(n + 1, matrix, solution))
        return false;
    memcpy(vector, solution, n * sizeof *vector);
    locus->g = solution[n];
    return true;
}

bool hs_locus_visit(HsLocus *locus, const double *place)
{
    const size_t n = locus->delta->n;

    hs_budget_spend(&locus->plane->for_curves, 1000 + (double)(n * n * (200 + n)) / 4);
    linearise(locus, place);
    if (locus->seed->kind == HS_LOCUS_LIMIT)
        return true;

    /* At a double pair of roots, as identical patches have, G has a simple zero all the same, but
     * the bordered matrix is singular. So G is extrapolated from just beside the axis. */
    const double shift =
        locus->seed->kind == HS_LOCUS_HOPF ? off_axis * locus->scales[HS_PLACE_OMEGA] : 0;
    active_block(locus, locus->lambda + shift, locus->complex_work);
    if (!solve_bordered(locus, true, locus->w) || !solve_bordered(locus, false, locus->v))
        return false;
    if (shift > 0)
        locus->g -= shift * hs_locus_slope(locus);
    return true;
}

bool hs_locus_adapt(HsLocus *locus, const double *place, const double *tangent)
{
    const double *sides = locus->scales;

    if (!hs_locus_visit(locus, place))
        return false;
    if (locus->seed->kind != HS_LOCUS_LIMIT)
        fit_borders(locus);
    fit_scales(locus, place);
    locus->across[0] = -tangent[HS_PLACE_Y] / sides[HS_PLACE_Y] * sides[HS_PLACE_X];
    locus->across[1] = tangent[HS_PLACE_X] / sides[HS_PLACE_X] * sides[HS_PLACE_Y];
    return true;
}

HsComplex hs_locus_slope(HsLocus *locus)
{
    const size_t n = locus->delta->n;
    HsComplex *image = g_newa(HsComplex, n);

    hs_characteristic_matrix(locus->delta, locus->lambda, 1, locus->complex_work);
    hs_complex_apply(n, locus->complex_work, locus->v, image);
    return hs_complex_dot(n, locus->w, image);
}

/* wᵀA mode, for matrices Aₖ and a function laid out like u. */
static HsComplex bilinear_form(const HsLocus *locus, const double *matrices, const HsComplex *mode)
{
    const size_t n = locus->delta->n;
    HsComplex sum = 0;

    for (size_t k = 0; k < locus->delta->n_lags; k++)
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                sum += locus->w[i] * (matrices[(k * n + i) * n + j] * mode[k * n + j]);
    return sum;
}

/* ∂G/∂p = −Σ wᵀ(∂Aₖ/∂p − λ Aₖ ∂τₖ/∂p) v e^(−λτₖ). */
static HsComplex parameter_rate(HsLocus *locus, size_t axis, const HsComplex *mode)
{
    HsField *field = locus->plane->field;
    const size_t parameter = locus->plane->axes[axis].parameter;
    double *lag_rates = g_newa(double, field->n_lags);
    HsComplex *shifted = g_newa(HsComplex, field->n_lags * field->n);

    hs_field_lag_derivative(field, parameter, lag_rates);
    for (size_t k = 0; k < field->n_lags; k++)
        for (size_t j = 0; j < field->n; j++)
            shifted[k * field->n + j] = lag_rates[k] * mode[k * field->n + j];
    const HsComplex through_lags =
        locus->lambda * bilinear_form(locus, locus->delta->jacobians, shifted);
    if (hs_plane_is_pure_delay(locus->plane, axis))
        return through_lags;

    double *direction = g_newa0(double, field->model->n_parameters);
    direction[parameter] = 1;
    hs_field_jacobian_derivative(field, locus->delta->u, NULL, direction, locus->work);
    return through_lags - bilinear_form(locus, locus->work, mode);
}

/* ∂G/∂xⱼ = −wᵀB(mode, eⱼ). B is symmetric, so one derivative of the Aₖ serves for every j. */
static void add_state_rates(HsLocus *locus, const HsComplex *mode, HsComplex part, HsComplex *rates)
{
    HsField *field = locus->plane->field;
    const size_t n = field->n;
    double *direction = g_newa(double, field->n_lags *n);

    for (size_t i = 0; i < field->n_lags * n; i++)
        direction[i] = creal(conj(part) * mode[i]);
    hs_field_jacobian_derivative(field, locus->delta->u, direction, NULL, locus->work);
    for (size_t k = 0; k < field->n_lags; k++)
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                rates[j] -= part * locus->w[i] * locus->work[(k * n + i) * n + j];
}

/* The derivatives of G with respect to the entries of the place. */
static void gradient_of_g(HsLocus *locus, HsComplex *gradient)
{
    g_autofree HsComplex *mode = g_new(HsComplex, (locus->delta->n_lags * locus->delta->n));

    hs_characteristic_mode(locus->delta, locus->lambda, locus->v, mode);
    for (size_t axis = 0; axis < 2; axis++)
        gradient[axis] = parameter_rate(locus, axis, mode);
    add_state_rates(locus, mode, 1, &gradient[HS_PLACE_STATE]);
    if (locus->seed->kind == HS_LOCUS_HOPF) {
        add_state_rates(locus, mode, I, &gradient[HS_PLACE_STATE]);
        gradient[HS_PLACE_OMEGA] = I * hs_locus_slope(locus);
    }
}

/* wᵀ ∂f/∂s at the place last visited. */
static double forcing_across(HsLocus *locus)
{
    HsField *field = locus->plane->field;
    double *rates = g_newa(double, field->n);
    double sum = 0;

    for (size_t axis = 0; axis < 2; axis++) {
        hs_field_parameter_derivative(field, locus->delta->u, locus->plane->axes[axis].parameter,
                                      rates);
        for (size_t i = 0; i < field->n; i++)
            sum += creal(locus->w[i]) * rates[i] * locus->across[axis];
    }
    return sum;
}

/* Moore's last equation. Its gradient only steers Newton's method, so differences will do. */
static bool crossing_equation(HsLocus *locus, const double *place, double *residual, double *row)
{
    const size_t size = hs_place_size(locus->plane);
    double *moved = g_newa(double, size);

    *residual = forcing_across(locus);
    for (size_t j = 0; j < size; j++) {
        hs_copy(size, place, moved);
        moved[j] += difference_step * locus->scales[j];
        if (!hs_locus_visit(locus, moved))
            return false;
        row[j] = (forcing_across(locus) - *residual) / (moved[j] - place[j]);
    }
    return true;
}

/* The equation place[entry] = value. */
static void hold(const double *place, size_t entry, double value, double *residual, double *row)
{
    *residual = place[entry] - value;
    row[entry] = 1;
}

static void steady_equations(HsLocus *locus, const double *place, double *residual,
                             double *jacobian)
{
    HsField *field = locus->plane->field;
    const HsCharacteristic *delta = locus->delta;
    const size_t n = field->n;
    const size_t size = hs_place_size(locus->plane);
    double *rates = g_newa0(double, 2 * n);

    hs_field_eval(field, 0, delta->u, residual);
    for (size_t axis = 0; axis < 2; axis++)
        if (!hs_plane_is_pure_delay(locus->plane, axis))
            hs_field_parameter_derivative(field, delta->u, locus->plane->axes[axis].parameter,
                                          &rates[axis * n]);

    for (size_t i = 0; i < n; i++) {
        double *row = &jacobian[i * size];
        const size_t entry = HS_PLACE_STATE + i;
        if (locus->absent[i] || locus->straight) {
            hold(place, entry, locus->absent[i] ? 0 : locus->seed->place[entry], &residual[i], row);
            continue;
        }
        row[HS_PLACE_X] = rates[i];
        row[HS_PLACE_Y] = rates[n + i];
        for (size_t k = 0; k < delta->n_lags; k++)
            hs_add_scaled(n, 1, &delta->jacobians[(k * n + i) * n], &row[HS_PLACE_STATE]);
        if (locus->unfolded) {
            residual[i] += place[HS_PLACE_OMEGA] * locus->b[i];
            row[HS_PLACE_OMEGA] = locus->b[i];
        }
    }
}

bool hs_locus_equations(const double *place, double *residual, double *jacobian, void *data)
{
    HsLocus *locus = data;
    const size_t n = locus->delta->n;
    const size_t size = hs_place_size(locus->plane);
    double *first_row = &jacobian[n * size];
    double *second_row = &first_row[size];
    g_autofree HsComplex *gradient = g_new0(HsComplex, size);

    if (locus->level != HS_NONE)
        linearise(locus, place);
    else if (!hs_locus_visit(locus, place))
        return false;
    memset(jacobian, 0, (size - 1) * size * sizeof *jacobian);
    steady_equations(locus, place, residual, jacobian);

    if (locus->level != HS_NONE) {
        hold(place, locus->level, locus->seed->place[locus->level], &residual[n], first_row);
    } else {
        gradient_of_g(locus, gradient);
        residual[n] = creal(locus->g);
        for (size_t j = 0; j < size; j++)
            first_row[j] = creal(gradient[j]);
    }

    if (locus->unfolded)
        return crossing_equation(locus, place, &residual[n + 1], second_row);
    if (locus->seed->kind == HS_LOCUS_HOPF) {
        const double omega = cimag(locus->lambda);
        residual[n + 1] = cimag(locus->g) / omega;
        for (size_t j = 0; j < size; j++)
            second_row[j] = cimag(gradient[j]) / omega;
        second_row[HS_PLACE_OMEGA] -= residual[n + 1] / omega;
    } else {
        hold(place, HS_PLACE_OMEGA, 0, &residual[n + 1], second_row);
    }
    return true;
}
