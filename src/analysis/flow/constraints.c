/* The algebraic equations 0 = g(t, y, z), solved for z by Newton's method at each evaluation. */
#include "analysis/flow/system.h"

#include <gsl/gsl_permutation.h>

#include "analysis/flow/delayed-values.h"

#define FIRST_ACCURACY 1e-4 /* `last_step` until a tolerance is set: enough to draw nullclines */
#define SIZE_FLOOR 1e-6     /* of its peak: keeps a step relative where z passes zero */
#define AGREEMENT 0.1       /* relative: a prediction further from the guess may leave the branch */

enum {
    FOLLOW_ITERATIONS = 8,
    SEEK_ITERATIONS = 100,
    MOST_HALVINGS = 20,
};

struct HsConstraints {
    size_t count;
    double last_step; /* a relative step this small leaves an error within the tolerance */
    double determinant, largest_determinant; /* of ∂g/∂z; the latter has the branch's sign */
    bool anchored;  /* whether the matrices are still those of the last solution */
    double *anchor; /* that solution, n entries */
    double *matrix, *step, *saved, *peaks;
    size_t *pivots;
};

HsConstraints *hs_constraints_new(const HsField *field)
{
    const size_t count = field->n - field->n_differential;
    HsConstraints *constraints = g_new0(HsConstraints, 1);

    constraints->count = count;
    constraints->last_step = FIRST_ACCURACY;
    constraints->step = g_new0(double, (3 + count) * count);
    constraints->saved = constraints->step + count;
    constraints->peaks = constraints->step + 2 * count;
    constraints->matrix = constraints->step + 3 * count;
    constraints->anchor = g_new(double, field->n);
    constraints->pivots = g_new(size_t, count);
    return constraints;
}

void hs_constraints_free(HsConstraints *constraints)
{
    g_free(constraints->step);
    g_free(constraints->anchor);
    g_free(constraints->pivots);
    g_free(constraints);
}

void hs_constraints_set_tolerance(HsConstraints *constraints, double tolerance)
{
    constraints->last_step = sqrt(tolerance) / 20;
}

/* Factors the algebraic corner of an n × n matrix, and finds its determinant. */
static bool factor(const HsSystem *system, const double *full)
{
    HsConstraints *c = system->constraints;

    c->anchored = false;
    for (size_t i = 0; i < c->count; i++)
        hs_copy(c->count, full + (system->m + i) * system->n + system->m, c->matrix + i * c->count);
    if (c->count == 1) {
        c->determinant = c->matrix[0];
        return isnormal(c->determinant);
    }
    if (!hs_lu_factor(c->count, c->matrix, c->pivots))
        return false;
    c->determinant =
        gsl_permutation_inversions(&(gsl_permutation){c->count, c->pivots}) % 2 ? -1 : 1;
    for (size_t i = 0; i < c->count; i++)
        c->determinant *= c->matrix[i * c->count + i];
    return true;
}

static void solve(const HsConstraints *c, double *x)
{
    if (c->count == 1)
        x[0] /= c->matrix[0];
    else
        hs_lu_solve(c->count, c->matrix, c->pivots, x);
}

/* Finds f and Newton's step for z. Returns the step's relative length, or NaN. */
static double find_step(HsSystem *system, double t, double *rates)
{
    HsConstraints *c = system->constraints;
    const size_t n = system->n;
    const double *z = system->u + system->m;
    double length = 0;

    if (!hs_system_gather(system, t))
        return NAN;
    system->fault = HS_RUN_SINGULAR_CONSTRAINT;
    hs_field_jacobian(system->field, t, system->u, rates, system->jacobians);
    for (size_t k = 1; k <= system->n_delays; k++)
        if (system->delays[k - 1].lag <= fabs(system->bias))
            hs_add_scaled(n * n, 1, system->jacobians + k * n * n, system->jacobians);
    if (!factor(system, system->jacobians))
        return NAN;
    for (size_t i = 0; i < c->count; i++)
        c->step[i] = -rates[system->m + i];
    solve(c, c->step);
    for (size_t i = 0; i < c->count; i++) {
        const double size = fabs(z[i]) + fabs(c->step[i]) + SIZE_FLOOR * c->peaks[i] + DBL_MIN;

        if (!isfinite(size))
            return NAN;
        length = MAX(length, fabs(c->step[i]) / size);
    }
    return length;
}

/* Takes the last, small step, and corrects the rates for it to first order. Where f has jumps the
 * step may cross one, and the rates are found afresh. */
static void finish(HsSystem *system, double t, double *rates)
{
    HsConstraints *c = system->constraints;
    double *z = system->u + system->m;

    for (size_t j = 0; j < c->count; j++) {
        z[j] += c->step[j];
        c->peaks[j] = MAX(c->peaks[j], fabs(z[j]));
        for (size_t i = 0; i < system->m && c->step[j] != 0; i++)
            rates[i] += system->jacobians[i * system->n + system->m + j] * c->step[j];
    }
    if (system->field->model->n_switches > 0)
        hs_field_eval(system->field, t, system->u, rates);
    if (fabs(c->determinant) > fabs(c->largest_determinant))
        c->largest_determinant = c->determinant;
    hs_copy(system->n, system->u, c->anchor);
    c->anchored = true;
}

/* The tangent at the last solution, dz = −g_z⁻¹ g_y dy, often saves an iteration. It replaces the
 * guess only where the two nearly agree. */
static void predict(HsSystem *system)
{
    HsConstraints *c = system->constraints;
    const size_t m = system->m;
    double *z = system->u + m;

    for (size_t i = 0; i < c->count; i++) {
        c->step[i] = 0;
        for (size_t j = 0; j < m; j++)
            c->step[i] -=
                system->jacobians[(m + i) * system->n + j] * (system->u[j] - c->anchor[j]);
    }
    solve(c, c->step);
    for (size_t i = 0; i < c->count; i++) {
        const double predicted = c->anchor[m + i] + c->step[i];

        if (fabs(predicted - z[i]) < AGREEMENT * fabs(z[i]))
            z[i] = predicted;
    }
}

bool hs_constraints_follow(HsSystem *system, double t, double *rates)
{
    HsConstraints *c = system->constraints;
    double previous = INFINITY;

    if (c->anchored)
        predict(system);
    for (int i = 0; i < FOLLOW_ITERATIONS; i++) {
        const double length = find_step(system, t, rates);

        if (isnan(length) || (c->determinant > 0) != (c->largest_determinant > 0))
            return false;
        if (length <= c->last_step) {
            finish(system, t, rates);
            return true;
        }

        const double stride = hs_max_norm(c->count, c->step);
        if (stride > previous / 2)
            return false;
        previous = stride;
        hs_add_scaled(c->count, 1, c->step, system->u + system->m);
    }
    return false;
}

/* Newton's method, with each step halved until it lowers the residual. */
static bool descend(HsSystem *system, double t, double *rates)
{
    HsConstraints *c = system->constraints;
    double *z = system->u + system->m;

    for (int i = 0; i < SEEK_ITERATIONS; i++) {
        const double length = find_step(system, t, rates);
        const double residual = isnan(length) ? NAN : hs_norm(c->count, rates + system->m);

        if (!(length > c->last_step))
            return !isnan(length);
        hs_add_scaled(c->count, 1, c->step, z);
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            hs_field_eval(system->field, t, system->u, rates);
            if (hs_norm(c->count, rates + system->m) < residual)
                break;
            hs_scale(c->count, 0.5, c->step);
            hs_add_scaled(c->count, -1, c->step, z);
        }
    }
    return false;
}

bool hs_constraints_seek(HsSystem *system, double t, double *rates)
{
    static const double shifts[] = {0, 0.1, -0.1, 1, -1, 10, -10};
    HsConstraints *c = system->constraints;
    double *z = system->u + system->m;

    hs_copy(c->count, z, c->saved);
    for (size_t k = 0; k < G_N_ELEMENTS(shifts); k++) {
        for (size_t j = 0; j < c->count; j++) {
            z[j] = c->saved[j] + shifts[k] * (c->saved[j] != 0 ? fabs(c->saved[j]) : 1);
            c->peaks[j] = MAX(c->peaks[j], fabs(z[j]));
        }
        if (descend(system, t, rates)) {
            c->largest_determinant = c->determinant;
            finish(system, t, rates);
            hs_scale(system->m, system->backwards ? -1 : 1, rates);
            return true;
        }
    }
    hs_copy(c->count, c->saved, z);
    return false;
}

double hs_constraints_health(const HsConstraints *constraints)
{
    return fabs(constraints->determinant / constraints->largest_determinant);
}

/* ∂F/∂y = f_y − f_z g_z⁻¹ g_y */
bool hs_constraints_eliminate(HsSystem *system, double *matrix)
{
    HsConstraints *c = system->constraints;
    const size_t n = system->n;
    const size_t m = system->m;

    if (!factor(system, matrix))
        return false;
    for (size_t j = 0; j < m; j++) {
        for (size_t k = 0; k < c->count; k++)
            c->step[k] = matrix[(m + k) * n + j];
        solve(c, c->step);
        for (size_t i = 0; i < m; i++)
            matrix[i * n + j] -= hs_dot(c->count, matrix + i * n + m, c->step);
    }
    return true;
}
