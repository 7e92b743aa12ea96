/* The three-stage Radau IIA method, of order 5, for stiff stretches: the cubic P with P(t) = y and
 * P′ = F(P) at the nodes. With Zₛ = P(t + cₛh) − y and the method's matrix A, that is
 *
 *     F(y + Z) − A⁻¹Z / h = 0.
 *
 * In the eigenvectors of A⁻¹, Newton's method splits into one real and one complex system of the
 * model's own size. Lags that fall within the step read the latest P. */
#include "analysis/flow/step.h"

#include "analysis/numeric/linear.h"

#define SETTLED 0.01       /* of the allowance: what Newton's method may leave in the stages */
#define STALLED 0.9        /* a ratio of corrections that will not get there */
#define SAME_LENGTH 0.01   /* relative: Newton's method hardly notices factors that far off */
#define LEAST_SCALE 1e-140 /* so that the ratio of two scales cannot overflow */

enum {
    STAGES = 3,
    MOST_ITERATIONS = 8,
};

/* (4 ∓ √6) / 10, and 1 */
static const double nodes[STAGES] = {0.15505102572168219, 0.64494897427831781, 1};

/* The eigenvalues of A⁻¹, and their eigenvectors, scaled so that left · right = 1. */
static const double real_value = 3.637834252744496;
static const double real_right[STAGES] = {0.0944387624889752, 0.25021312296533343, 1};
static const double real_left[STAGES] = {4.178718591551905, 0.32768282076106214,
                                         0.5233764454994495};
static const HsComplex complex_value = 2.6810828736277523 + 3.050430199247411 * I;
static const HsComplex complex_right[STAGES] = {-0.14125529502095419 + 0.030029194105147403 * I,
                                                0.20412935229379994 - 0.38294211275726187 * I, 1};
static const HsComplex complex_left[STAGES] = {-2.0893592957759526 - 0.2514363174728938 * I,
                                               -0.1638414103805311 + 1.285963474927803 * I,
                                               0.23831177725027525 - 0.2980196024141126 * I};

struct HsImplicit {
    size_t n, m;
    double *jacobian;
    double jacobian_time; /* NaN if it is to be computed afresh */
    double factored_h;    /* 0 if the factors are out of date */
    double *scales;       /* the factors are of the systems in yᵢ / scaleᵢ */
    double *real_factors, *real_side;
    HsComplex *complex_factors, *complex_side;
    size_t *real_pivots, *complex_pivots;
    double *z[STAGES], *rates[STAGES];
};

HsImplicit *hs_implicit_new(size_t n, size_t m)
{
    HsImplicit *self = g_new0(HsImplicit, 1);

    self->n = n;
    self->m = m;
    self->jacobian_time = NAN;
    self->jacobian = g_new0(double, 2 * m * m + (2 + 2 * STAGES) * n);
    self->real_factors = self->jacobian + m * m;
    self->scales = self->real_factors + m * m;
    self->real_side = self->scales + n;
    for (size_t s = 0; s < STAGES; s++) {
        self->z[s] = self->real_side + (1 + s) * n;
        self->rates[s] = self->z[s] + STAGES * n;
    }
    self->complex_factors = g_new(HsComplex, (m + 1) * m);
    self->complex_side = self->complex_factors + m * m;
    self->real_pivots = g_new(size_t, 2 * m);
    self->complex_pivots = self->real_pivots + m;
    return self;
}

void hs_implicit_free(HsImplicit *implicit)
{
    g_free(implicit->jacobian);
    g_free(implicit->complex_factors);
    g_free(implicit->real_pivots);
    g_free(implicit);
}

/* λ/h − J for both eigenvalues. Scaling keeps a tiny population clear of the others' rounding. */
static bool factor(HsImplicit *self, const HsStep *step)
{
    const size_t m = self->m;

    for (size_t i = 0; i < m; i++)
        self->scales[i] =
            MAX(hs_step_allowance(step, i), LEAST_SCALE * (1 + step->magnitudes[i].peak));
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < m; j++)
            self->complex_factors[i * m + j] = self->real_factors[i * m + j] =
                -self->jacobian[i * m + j] * (self->scales[j] / self->scales[i]);
        self->real_factors[i * m + i] += real_value / step->h;
        self->complex_factors[i * m + i] += complex_value / step->h;
    }

    const bool regular = hs_lu_factor(m, self->real_factors, self->real_pivots) &&
                         hs_complex_lu_factor(m, self->complex_factors, self->complex_pivots);
    self->factored_h = regular ? step->h : 0;
    return regular;
}

/* Factors for a step of nearly this length still serve, and they are the dearest part. */
static bool prepare(HsImplicit *self, HsStep *step)
{
    if (isnan(self->jacobian_time)) {
        hs_copy(self->n, step->y, step->system->u);
        if (!hs_system_jacobian(step->system, step->t, step->h, self->jacobian))
            return false;
        self->jacobian_time = step->t;
        self->factored_h = 0;
    }
    return fabs(step->h - self->factored_h) <= SAME_LENGTH * step->h || factor(self, step);
}

/* P, from divided differences. */
static void fit(const HsImplicit *self, const HsStep *step, HsPiece *piece)
{
    const double a = nodes[0];
    const double b = nodes[1];

    for (size_t i = 0; i < self->m; i++) {
        const double first = self->z[0][i] / a;
        const double second = (self->z[1][i] / b - first) / (b - a);
        const double third = ((self->z[2][i] - first) / (1 - a) - second) / (1 - b);
        double *c = piece->terms[i];

        c[0] = step->y[i];
        c[1] = first - a * second + a * b * third;
        c[2] = second - (a + b) * third;
        c[3] = third;
        c[4] = 0;
    }
}

static bool evaluate_stages(HsImplicit *self, const HsStep *step)
{
    HsSystem *system = step->system;

    hs_copy(self->n, step->y, system->u);
    for (size_t s = 0; s < STAGES; s++) {
        for (size_t i = 0; i < self->m; i++)
            system->u[i] = step->y[i] + self->z[s][i];
        if (!hs_system_rates(system, step->t + nodes[s] * step->h, self->rates[s]))
            return false;
    }
    return true;
}

/* One Newton step for Z. Returns its size over the allowance. */
static double correct(HsImplicit *self, HsStep *step)
{
    const size_t m = self->m;
    double size = 0;

    for (size_t i = 0; i < m; i++) {
        double real = 0;
        HsComplex pair = 0;

        for (size_t s = 0; s < STAGES; s++) {
            const double slope = self->z[s][i] / step->h;

            real += real_left[s] * (self->rates[s][i] - real_value * slope);
            pair += complex_left[s] * (self->rates[s][i] - complex_value * slope);
        }
        self->real_side[i] = real / self->scales[i];
        self->complex_side[i] = pair / self->scales[i];
    }
    hs_lu_solve(m, self->real_factors, self->real_pivots, self->real_side);
    hs_complex_lu_solve(m, self->complex_factors, self->complex_pivots, self->complex_side);
    for (size_t i = 0; i < m; i++) {
        double largest = 0;

        for (size_t s = 0; s < STAGES; s++) {
            const double change =
                self->scales[i] * (real_right[s] * self->real_side[i] +
                                   2 * creal(complex_right[s] * self->complex_side[i]));
            self->z[s][i] += change;
            largest = hs_worse(largest, fabs(change));
        }
        step->y_end[i] = step->y[i] + self->z[STAGES - 1][i];
        size = hs_worse(size, largest / hs_step_allowance(step, i));
    }
    return size;
}

/* Returns the number of iterations, or 0 if they do not converge. */
static int solve_stages(HsImplicit *self, HsStep *step)
{
    double previous = 0;

    for (int count = 1; count <= MOST_ITERATIONS; count++) {
        if (!evaluate_stages(self, step))
            return 0;

        const double size = correct(self, step);
        const double ratio = count > 1 ? size / previous : 0.5;
        if (!isfinite(size))
            return 0;
        fit(self, step, step->system->ahead);
        if (size <= SETTLED || (ratio < 1 && size * ratio / (1 - ratio) <= SETTLED))
            return count;
        if (ratio > STALLED && count > 2)
            return 0;
        previous = size;
    }
    return 0;
}

/* The defect F(P) − P′ at θ, where `rates` is F(P), passed through (γ/h − J)⁻¹. For a stiff
 * variable that is its distance from P, so the whole cubic is held to the tolerance. */
static double defect_error(HsImplicit *self, const HsStep *step, double theta, const double *rates)
{
    double error = 0;

    for (size_t i = 0; i < self->m; i++)
        self->real_side[i] =
            (rates[i] - hs_quartic_slope(step->piece->terms[i], theta) / step->h) / self->scales[i];
    hs_lu_solve(self->m, self->real_factors, self->real_pivots, self->real_side);
    for (size_t i = 0; i < self->m; i++)
        error = hs_worse(error,
                         fabs(self->real_side[i]) * self->scales[i] / hs_step_allowance(step, i));
    return error;
}

static void predict(HsImplicit *self, HsStep *step)
{
    for (size_t i = 0; i < self->m; i++) {
        for (size_t s = 0; s < STAGES; s++)
            self->z[s][i] = hs_quartic(step->system->ahead->terms[i], nodes[s]) - step->y[i];
        step->y_end[i] = step->y[i] + self->z[STAGES - 1][i];
        step->rate_end[i] = step->rate[i];
    }
}

double hs_implicit_step(HsStep *step, HsImplicit *implicit)
{
    HsSystem *system = step->system;
    const double inside = 0.4;

    predict(implicit, step);

    const int iterations = prepare(implicit, step) ? solve_stages(implicit, step) : 0;
    if (iterations == 0 || iterations > 3)
        implicit->jacobian_time = NAN;
    if (iterations == 0)
        return INFINITY;
    fit(implicit, step, step->piece);

    hs_piece_eval(step->piece, implicit->m, step->t + inside * step->h, system->u);
    if (!hs_system_rates(system, step->t + inside * step->h, implicit->rates[0]))
        return INFINITY;
    hs_copy(implicit->m, step->y_end, system->u);
    if (!hs_system_rates(system, step->piece->end, step->rate_end) ||
        !hs_all_finite(implicit->m, step->rate_end))
        return INFINITY;
    return hs_worse(defect_error(implicit, step, inside, implicit->rates[0]),
                    defect_error(implicit, step, 0, step->rate) / 3);
}
