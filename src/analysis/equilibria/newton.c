#include "analysis/equilibria/newton.h"

#include <float.h>

#include "analysis/numeric/linear.h"

/* These hold for the Jacobian with its rows and columns scaled to size 1. */
#define LEAST_PIVOT 1e-13
#define REGULARIZATION 1e-12

/* As fractions of each variable's size. */
#define LONGEST_STEP 4.0
#define POLE_CLEARANCE 1e-11
#define NEGLIGIBLE 1e-13
#define TRUSTED_STEP 0.1     /* a shorter one is taken even if the residual rises */
#define NEAR_SIMPLE 1e-5     /* after a step this short, the residual may be down to rounding */
#define NEAR_MULTIPLE 1e-3   /* the same where convergence is only linear */
#define DIFFERENCE_STEP 1e-8 /* about √ε, the best for a forward difference */

enum {
    FEW_ENTRIES = 512,
    MOST_HALVINGS = 8,
    QUADRATIC_ITERATIONS = 8, /* past these, the root is likely to be multiple */
};

void hs_steady_equations(HsField *field, const double *state, double *f, double *jacobian)
{
    const size_t n = field->n;
    const size_t size = field->n_lags * n * (n + 1);
    double few[FEW_ENTRIES];
    g_autofree double *many = size > FEW_ENTRIES ? g_new(double, size) : NULL;
    double *u = many != NULL ? many : few;
    double *matrices = u + field->n_lags * n;

    hs_field_spread(field, state, u);
    if (jacobian == NULL) {
        hs_field_eval(field, 0, u, f);
        return;
    }
    hs_field_jacobian(field, 0, u, f, matrices);
    hs_copy(n * n, matrices, jacobian);
    for (size_t k = 1; k < field->n_lags; k++)
        hs_add_scaled(n * n, 1, matrices + k * n * n, jacobian);
}

HsNewton *hs_newton_new(HsField *field)
{
    const size_t n = field->n;
    HsNewton *newton = g_new(HsNewton, 1);
    double *vectors = g_new0(double, 7 * n + 2 * n * n);
    HsRange *ranges = g_new0(HsRange, 2 * n);

    *newton = (HsNewton){
        .field = field,
        .n = n,
        .f = vectors,
        .noise = vectors + n,
        .rows = vectors + 2 * n,
        .columns = vectors + 3 * n,
        .step = vectors + 4 * n,
        .trial = vectors + 5 * n,
        .moved = vectors + 6 * n,
        .jacobian = vectors + 7 * n,
        .factors = vectors + 7 * n + n * n,
        .pivots = g_new(size_t, n),
        .box = ranges,
        .bounds = ranges + n,
    };
    return newton;
}

void hs_newton_free(HsNewton *newton)
{
    g_free(newton->f);
    g_free(newton->pivots);
    g_free(newton->box);
    g_free(newton);
}

/* The chain rule can give 0 · ∞ where a derivative exists, as for √(xy) along y = 0. */
static void mend_by_differences(HsNewton *newton, const double *state)
{
    const size_t n = newton->n;
    g_autofree double *moved = g_memdup2(state, n * sizeof *state);
    g_autofree double *f = g_new(double, n);

    for (size_t j = 0; j < n; j++) {
        moved[j] += DIFFERENCE_STEP * (state[j] != 0 ? fabs(state[j]) : 1);
        hs_steady_equations(newton->field, moved, f, NULL);
        for (size_t i = 0; i < n; i++)
            if (!isfinite(newton->jacobian[i * n + j]))
                newton->jacobian[i * n + j] = (f[i] - newton->f[i]) / (moved[j] - state[j]);
        moved[j] = state[j];
    }
}

bool hs_newton_evaluate(HsNewton *newton, const double *state)
{
    hs_steady_equations(newton->field, state, newton->f, newton->jacobian);
    if (!hs_all_finite(newton->n, newton->f))
        return false;
    if (!hs_all_finite(newton->n * newton->n, newton->jacobian))
        mend_by_differences(newton, state);
    return true;
}

static bool enclose_around(HsNewton *newton, const double *state, double fraction)
{
    for (size_t j = 0; j < newton->n; j++) {
        const double radius = fraction * fabs(state[j]);
        newton->box[j] = (HsRange){state[j] - radius, state[j] + radius};
    }
    return hs_field_enclose(newton->field, newton->box, newton->bounds, NULL);
}

/* The noise in f is the width of its enclosure at the point, plus the effect of rounding x.
 * Beside a pole that noise is as large as f, so poles are ruled out apart. */
static bool residual_is_noise(HsNewton *newton, const double *state)
{
    const size_t n = newton->n;

    if (!enclose_around(newton, state, 0))
        return false;
    for (size_t i = 0; i < n; i++) {
        const double width = hs_range_width(newton->bounds[i]);

        newton->noise[i] = isfinite(width) ? width : 0;
        for (size_t j = 0; j < n; j++) {
            const double effect = fabs(newton->jacobian[i * n + j] * state[j]);
            newton->noise[i] += isfinite(effect) ? 2 * DBL_EPSILON * effect : 0;
        }
        if (fabs(newton->f[i]) > newton->noise[i])
            return false;
    }
    enclose_around(newton, state, POLE_CLEARANCE);
    for (size_t i = 0; i < n; i++)
        if (newton->f[i] != 0 && !isfinite(hs_range_width(newton->bounds[i])))
            return false;
    return true;
}

bool hs_newton_is_root(HsNewton *newton, const double *state)
{
    return hs_newton_evaluate(newton, state) && residual_is_noise(newton, state);
}

static double scaled_entry(const HsNewton *newton, size_t i, size_t j)
{
    const double entry = newton->jacobian[i * newton->n + j];

    return isfinite(entry) ? newton->rows[i] * entry * newton->columns[j] : 0;
}

/* Scales J and factors it. False if it is singular to rounding. */
static bool factor(HsNewton *newton, const double *scales, const double *state)
{
    const size_t n = newton->n;

    for (size_t j = 0; j < n; j++)
        newton->columns[j] = MAX(fabs(state[j]), scales[j]);
    for (size_t i = 0; i < n; i++) {
        double *row = newton->factors + i * n;

        newton->rows[i] = 1;
        for (size_t j = 0; j < n; j++)
            row[j] = scaled_entry(newton, i, j);

        const double largest = hs_max_norm(n, row);
        newton->rows[i] = largest > DBL_MIN ? 1 / largest : 1;
        hs_scale(n, newton->rows[i], row);
    }
    if (!hs_lu_factor(n, newton->factors, newton->pivots))
        return false;
    for (size_t j = 0; j < n; j++) {
        const double pivot = fabs(newton->factors[j * n + j]);

        for (size_t i = 0; i < n && pivot < LEAST_PIVOT; i++)
            if (pivot < LEAST_PIVOT * fabs(scaled_entry(newton, i, j)))
                return false;
    }
    return true;
}

/* (JᵀJ + μ) step = −Jᵀf: nearly the shortest step to a line or surface of roots. */
static bool find_least_squares_step(HsNewton *newton)
{
    const size_t n = newton->n;
    double *row = newton->trial;

    memset(newton->factors, 0, n * n * sizeof(double));
    memset(newton->step, 0, n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            row[j] = scaled_entry(newton, i, j);
        for (size_t j = 0; j < n; j++)
            if (row[j] != 0)
                hs_add_scaled(n, row[j], row, newton->factors + j * n);
        hs_add_scaled(n, -newton->rows[i] * newton->f[i], row, newton->step);
        newton->factors[i * n + i] += REGULARIZATION;
    }
    return hs_solve(n, newton->factors, newton->step);
}

/* The step is in units of `columns`. */
static bool find_step(HsNewton *newton, const HsNewtonOptions *options, const double *state)
{
    for (size_t i = 0; i < newton->n && options->per_capita != NULL; i++)
        if (options->per_capita[i] && state[i] != 0)
            newton->jacobian[i * newton->n + i] -= newton->f[i] / state[i];
    if (!factor(newton, options->scales, state) || options->shortest_steps)
        return find_least_squares_step(newton);
    for (size_t i = 0; i < newton->n; i++)
        newton->step[i] = -newton->rows[i] * newton->f[i];
    hs_lu_solve(newton->n, newton->factors, newton->pivots, newton->step);
    return hs_all_finite(newton->n, newton->step);
}

/* Deflation: Newton's step for m·f, with m = Π (1 + 1/‖x − r‖²) over the known roots r, is the
 * plain step times 1 / (1 − ∇ln m · step). */
static double deflation(const HsNewton *newton, const HsNewtonOptions *options, const double *state)
{
    double slope = 0;

    for (size_t k = 0; k < options->n_known; k++) {
        double square = 0;
        double along = 0;

        for (size_t j = 0; j < newton->n; j++) {
            const double gap = (state[j] - options->known[k * newton->n + j]) / newton->columns[j];
            square += gap * gap;
            along += gap * newton->step[j];
        }
        slope -= 2 * along / (square * (1 + square));
    }
    return 1 / (1 - slope);
}

static double scaled_residual(const HsNewton *newton)
{
    double sum = 0;

    for (size_t i = 0; i < newton->n; i++)
        sum += newton->rows[i] * newton->f[i] * newton->rows[i] * newton->f[i];
    return sum;
}

/* Moves along the step, less far while that leaves the domain of f or raises the residual. */
static bool take_step(HsNewton *newton, const HsNewtonOptions *options, double *state)
{
    const size_t n = newton->n;
    const double length = hs_max_norm(n, newton->step);
    const double before = scaled_residual(newton);
    const bool trusted =
        options->n_known > 0 || options->per_capita != NULL || length < TRUSTED_STEP;
    double fraction = deflation(newton, options, state);

    if (fabs(fraction) * length > LONGEST_STEP)
        fraction = copysign(LONGEST_STEP / length, fraction);
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        for (size_t j = 0; j < n; j++) {
            newton->trial[j] = state[j] + fraction * newton->step[j] * newton->columns[j];
            if (options->keep_populations && newton->field->model->variables[j].nonnegative)
                newton->trial[j] =
                    MAX(newton->trial[j], options->per_capita != NULL ? state[j] / 4 : 0);
            newton->moved[j] = fabs(newton->trial[j] - state[j]);
        }
        if (hs_newton_evaluate(newton, newton->trial) &&
            (trusted || halvings == MOST_HALVINGS || scaled_residual(newton) < before)) {
            hs_copy(n, newton->trial, state);
            return true;
        }
        fraction /= 2;
    }
    return false;
}

/* Newton's method approaches a zero entry without reaching it, so try exact zeros: for all entries
 * that are negligible, or else for those that are small and still moving by their own size. */
static bool settle_on_zeros(HsNewton *newton, bool only_moving, double *state)
{
    bool changed = false;

    for (size_t j = 0; j < newton->n; j++) {
        const double size = fabs(state[j]);
        const bool zero =
            only_moving ? size <= 4 * newton->moved[j] && size <= NEAR_MULTIPLE * newton->columns[j]
                        : size <= NEGLIGIBLE * newton->columns[j];

        newton->trial[j] = zero ? 0 : state[j];
        changed |= zero && size > 0;
    }
    if (!changed)
        return false;
    if (hs_newton_is_root(newton, newton->trial)) {
        hs_copy(newton->n, newton->trial, state);
        return true;
    }
    hs_newton_evaluate(newton, state);
    return false;
}

bool hs_newton_solve(HsNewton *newton, const HsNewtonOptions *options, double *state)
{
    if (!hs_newton_evaluate(newton, state))
        return false;
    if (residual_is_noise(newton, state))
        return true;
    for (unsigned i = 0; i < options->most_iterations; i++) {
        if (!find_step(newton, options, state) || !take_step(newton, options, state))
            return false;
        if (hs_max_norm(newton->n, newton->step) >
            (i < QUADRATIC_ITERATIONS ? NEAR_SIMPLE : NEAR_MULTIPLE))
            continue;
        if (settle_on_zeros(newton, false, state) || settle_on_zeros(newton, true, state) ||
            residual_is_noise(newton, state))
            return true;
        if (hs_max_norm(newton->n, newton->moved) == 0)
            return false;
    }
    return false;
}

void hs_newton_doubt(HsNewton *newton, const double *scales, const double *state, double *doubt)
{
    const size_t n = newton->n;
    const bool regular = factor(newton, scales, state);

    for (size_t j = 0; j < n; j++)
        doubt[j] = regular ? 0 : INFINITY;
    for (size_t i = 0; i < n && regular; i++) {
        if (newton->noise[i] == 0)
            continue;
        memset(newton->step, 0, n * sizeof(double));
        newton->step[i] = newton->rows[i] * newton->noise[i];
        hs_lu_solve(n, newton->factors, newton->pivots, newton->step);
        for (size_t j = 0; j < n; j++)
            doubt[j] += fabs(newton->step[j]) * newton->columns[j];
    }
}

bool hs_state_is_steady(HsField *field, const double *state)
{
    g_autoptr(HsNewton) newton = hs_newton_new(field);

    return hs_newton_is_root(newton, state);
}

bool hs_equilibrium_refine(HsField *field, const double *scales, double *state)
{
    g_autoptr(HsNewton) newton = hs_newton_new(field);
    g_autofree double *root = g_memdup2(state, field->n * sizeof *state);

    if (!hs_newton_solve(newton, &(HsNewtonOptions){.scales = scales, .most_iterations = 60}, root))
        return false;
    hs_copy(field->n, root, state);
    return true;
}
