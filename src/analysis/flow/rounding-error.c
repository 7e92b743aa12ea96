/* The rounding error in the rates. The error allowed in a step is never less, or a variable that
 * is the small difference of large terms would bring the run to a halt. */
#include "analysis/flow/solver.h"

#define NUDGE 4.1e-13       /* some thousands of roundings, and no round number of them */
#define GREATEST_NUDGE 1e-3 /* of an entry: the differences then hold none of f's curvature */

enum {
    POINTS = 9,
    ORDER = 6, /* of the differences */
};

/* Terms that cancel in fᵢ leave an error of about ε Σ |∂fᵢ/∂u · u|. */
static void estimate(const HsSystem *system, double *noise)
{
    const size_t n = system->n;

    for (size_t i = 0; i < system->m; i++) {
        double sum = 0;

        for (size_t k = 0; k <= system->n_delays; k++)
            for (size_t j = 0; j < n; j++)
                sum += fabs(system->jacobians[(k * n + i) * n + j] * system->u[k * n + j]);
        noise[i] = isfinite(sum) ? DBL_EPSILON * sum : 0;
    }
}

/* Moves each entry of u by many roundings of its greatest size, but by a small share of itself.
 * Returns the time, moved likewise. */
static double nudge(const HsStep *step, size_t times, double *u)
{
    const HsSystem *system = step->system;

    for (size_t k = 0, at = 0; k <= system->n_delays; k++) {
        for (size_t j = 0; j < system->n; j++, at++) {
            const double stride =
                MIN(GREATEST_NUDGE * fabs(system->u[at]), NUDGE * step->magnitudes[j].peak);

            u[at] = system->u[at] + (double)times * (1 + 0.31 * (double)(at % 7)) * stride;
        }
    }
    return step->t + (double)times * NUDGE * fabs(step->t);
}

static bool nudges_cross_jump(const HsStep *step, double *u)
{
    const HsSystem *system = step->system;
    const size_t count = system->field->model->n_switches;

    if (count == 0)
        return false;

    g_autofree double *sides = g_new(double, 2 * count);
    hs_field_eval_switches(system->field, step->t, system->u, sides);
    hs_field_eval_switches(system->field, nudge(step, POINTS, u), u, sides + count);
    return memcmp(sides, sides + count, count * sizeof *sides) != 0;
}

/* The estimate misses terms whose derivatives cancel too, and constants, as in 1 − eˣ. Their noise
 * is what remains in high differences of f over close points. */
static void sample(const HsStep *step, double *noise)
{
    static const double binomials[ORDER + 1] = {1, -6, 15, -20, 15, -6, 1};
    const HsSystem *system = step->system;
    const size_t n = system->n;
    double *u = g_newa(double, (system->n_delays + 1) * n);
    double *f = g_newa(double, (POINTS * n));

    if (nudges_cross_jump(step, u))
        return;
    for (size_t k = 0; k < POINTS; k++)
        hs_field_eval(system->field, nudge(step, k, u), u, f + k * n);
    for (size_t i = 0; i < system->m; i++) {
        for (size_t first = 0; first + ORDER < POINTS; first++) {
            double difference = 0;

            for (size_t k = 0; k <= ORDER; k++)
                difference += binomials[k] / 16 * (f[(first + k) * n + i] - f[i]);
            if (isfinite(difference))
                noise[i] = MAX(noise[i], fabs(difference));
        }
    }
}

void hs_solver_measure_noise(HsSolver *solver, double *noise)
{
    estimate(&solver->system, noise);
    sample(&solver->step, noise);
}
