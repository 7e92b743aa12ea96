/* Dormand and Prince's pair of orders 5 and 4, with Shampine's quartic between the ends. */
#include "analysis/flow/step.h"

/* The cubic through the values and slopes at both ends, plus bulge · θ²(1 − θ)². The change is
 * not taken from the ends, where rounding may have swallowed it. */
static void fit(const HsStep *step, size_t i, double change, double bulge)
{
    const double first = step->h * step->rate[i];
    const double last = step->h * step->rate_end[i];
    double *c = step->piece->terms[i];

    c[0] = step->y[i];
    c[1] = first;
    c[2] = 3 * change - 2 * first - last + bulge;
    c[3] = first + last - 2 * change - 2 * bulge;
    c[4] = bulge;
}

double hs_explicit_step(HsStep *step, double *stages)
{
    HsSystem *system = step->system;
    const size_t n = system->n;
    const size_t m = system->m;
    const double t = step->t;
    const double h = step->h;
    const double *y = step->y;
    const double *k1 = step->rate;
    double *k2 = stages;
    double *k3 = stages + n;
    double *k4 = stages + 2 * n;
    double *k5 = stages + 3 * n;
    double *k6 = stages + 4 * n;
    double *k7 = step->rate_end;
    double *u = system->u;
    bool defined = true;
    double error = 0;

    for (size_t i = 0; i < m; i++)
        u[i] = y[i] + h / 5 * k1[i];
    defined = hs_system_rates(system, t + h / 5, k2);

    for (size_t i = 0; i < m; i++)
        u[i] = y[i] + h * (3.0 / 40 * k1[i] + 9.0 / 40 * k2[i]);
    defined = defined && hs_system_rates(system, t + 0.3 * h, k3);

    for (size_t i = 0; i < m; i++)
        u[i] = y[i] + h * (44.0 / 45 * k1[i] - 56.0 / 15 * k2[i] + 32.0 / 9 * k3[i]);
    defined = defined && hs_system_rates(system, t + 0.8 * h, k4);

    for (size_t i = 0; i < m; i++)
        u[i] = y[i] + h * (19372.0 / 6561 * k1[i] - 25360.0 / 2187 * k2[i] +
                           64448.0 / 6561 * k3[i] - 212.0 / 729 * k4[i]);
    defined = defined && hs_system_rates(system, t + 8.0 / 9 * h, k5);

    for (size_t i = 0; i < m; i++)
        u[i] = y[i] + h * (9017.0 / 3168 * k1[i] - 355.0 / 33 * k2[i] + 46732.0 / 5247 * k3[i] +
                           49.0 / 176 * k4[i] - 5103.0 / 18656 * k5[i]);
    defined = defined && hs_system_rates(system, step->piece->end, k6);

    double *change = k2; /* which is no longer needed */
    for (size_t i = 0; i < m; i++) {
        change[i] = h * (35.0 / 384 * k1[i] + 500.0 / 1113 * k3[i] + 125.0 / 192 * k4[i] -
                         2187.0 / 6784 * k5[i] + 11.0 / 84 * k6[i]);
        u[i] = step->y_end[i] = y[i] + change[i];
    }
    if (!defined || !hs_system_rates(system, step->piece->end, k7))
        return INFINITY;

    for (size_t i = 0; i < m; i++) {
        const double gap = 71.0 / 57600 * k1[i] - 71.0 / 16695 * k3[i] + 71.0 / 1920 * k4[i] -
                           17253.0 / 339200 * k5[i] + 22.0 / 525 * k6[i] - 1.0 / 40 * k7[i];
        const double bulge =
            -12715105075.0 / 11282082432 * k1[i] + 87487479700.0 / 32700410799 * k3[i] -
            10690763975.0 / 1880347072 * k4[i] + 701980252875.0 / 199316789632 * k5[i] -
            1453857185.0 / 822651844 * k6[i] + 69997945.0 / 29380423 * k7[i];

        fit(step, i, change[i], h * bulge);
        error = hs_worse(error, isfinite(step->piece->terms[i][2])
                                    ? fabs(h * gap) / hs_step_allowance(step, i)
                                    : INFINITY);
    }
    return error;
}
