/* The state on the centre manifold is a series x = H(w, μ) in the coordinates w and the parameters'
 * offsets μ, and the flow there is ẇ = Λw + G(w, μ). With L = Σ ẇⱼ ∂/∂wⱼ, the derivative in time,
 * the past is x(t − τ) = e^(−τL) H, so the model reads
 *
 *     E LH = f(H, e^(−τ₁L) H, …, μ).
 *
 * A monomial m turns as e^(λt), where λ is the sum of its factors' roots. Its terms in this are
 *
 *     Δ(λ) Hₘ + Gⱼₘ Δ′(λ) qⱼ = Rₘ,
 *
 * the homological equation, in which R = f − E LH is taken with the terms of lower weight alone.
 * Gⱼₘ = pⱼᵀRₘ if λ is the root of coordinate j, and else there is no such term. A coordinate weighs
 * 1 and an offset 2. This is the method of Bosschaert, Janssens and Kuznetsov (2020), with series
 * in the place of their formulas for each term. */
#include "analysis/normal-forms/homological.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/characteristic.h"
#include "analysis/spectrum/factors.h"
#include "model/taylor.h"

enum {
    INVERSE_ITERATIONS = 3
};

/* Another root is at iω within this share of ω, and at 0 within this share of the fastest rate. */
static const double same_frequency = 1e-7;
static const double same_as_zero = 1e-10;

static const double cancellation = 1e-12; /* of the terms of pᵀR, below which it is rounding */
static const double agreement = 1e-7;     /* of two numbers that are equal at the true point */

/* A coefficient is zero if it changes by `least_agreement` as the point moves by `misplacement` of
 * its own size, which is a generous bound on its error. `least_size` is in parts of an axis. */
static const double misplacement = 1e-9;
static const double least_agreement = 0.01;
static const double least_size = 1e-3;

/* A sum of critical roots, as the multiples of iω₁ and iω₂ in it. */
typedef struct {
    int of[2];
} Harmonic;

typedef struct {
    const HsCriticalPoint *point;
    HsCentreFlow *flow;
    HsField *field;
    HsCharacteristic *delta;
    size_t n;
    Harmonic harmonics[HS_MOST_COORDINATES];
    HsComplex roots[HS_SERIES_MOST_TERMS]; /* the λ of each monomial */
    HsComplex *q, *p;                      /* a row of n for each coordinate */
    HsSeries *manifold;                    /* H */
} Solver;

static Harmonic harmonic_of(const Solver *solver, size_t monomial)
{
    Harmonic sum = {0};

    for (size_t j = 0; j < solver->flow->n_coordinates; j++)
        for (size_t k = 0; k < 2; k++)
            sum.of[k] += solver->flow->monomials.powers[monomial][j] * solver->harmonics[j].of[k];
    return sum;
}

/* The coordinate that turns as this monomial does, or HS_NONE. */
static size_t resonant_coordinate(const Solver *solver, size_t monomial)
{
    const Harmonic sum = harmonic_of(solver, monomial);

    for (size_t j = 0; j < solver->flow->n_coordinates; j++)
        if (sum.of[0] == solver->harmonics[j].of[0] && sum.of[1] == solver->harmonics[j].of[1])
            return j;
    return HS_NONE;
}

/* How near to λ a root must be to count as there. */
static double root_tolerance(const Solver *solver, HsComplex lambda)
{
    const size_t n = solver->n;
    double rate = solver->point->omega[0];

    for (size_t k = 0; k < solver->delta->n_lags; k++)
        for (size_t i = 0; i < solver->delta->n_differential; i++)
            rate = fmax(rate, fabs(solver->delta->jacobians[(k * n + i) * n + i]));
    return fmax(same_frequency * cabs(lambda), same_as_zero * rate);
}

/* Solves Δ(λ) h = R in place. If λ is the root of a coordinate, Δ is bordered so that h is normal
 * to q, and the part of R along Δ′q is left out. False if R forces some other root at λ, whose
 * distance inverse iteration tells. */
static bool respond(const Solver *solver, HsComplex lambda, size_t coordinate, HsComplex *h)
{
    const size_t n = solver->n, size = n + (coordinate != HS_NONE);
    g_autofree HsComplex *slope = g_new(HsComplex, (n * n));
    g_autofree HsComplex *matrix = g_new0(HsComplex, (size * size));
    HsComplex *x = g_newa0(HsComplex, n + 1), *image = g_newa0(HsComplex, n + 1);
    size_t *pivots = g_newa(size_t, n + 1);

    hs_characteristic_matrix(solver->delta, lambda, 0, slope);
    for (size_t i = 0; i < n; i++)
        memcpy(&matrix[i * size], &slope[i * n], n * sizeof *matrix);
    hs_characteristic_matrix(solver->delta, lambda, 1, slope);
    for (size_t i = 0; i < n && coordinate != HS_NONE; i++) {
        matrix[i * size + n] = hs_complex_dot(n, &slope[i * n], &solver->q[coordinate * n]);
        matrix[n * size + i] = conj(solver->q[coordinate * n + i]);
    }
    if (!hs_complex_lu_factor(size, matrix, pivots))
        return false;
    memcpy(x, h, n * sizeof *h);
    hs_complex_lu_solve(size, matrix, pivots, x);
    memcpy(h, x, n * sizeof *h);

    for (int i = 0; i < INVERSE_ITERATIONS; i++) {
        hs_complex_apply(n, slope, x, image);
        image[n] = 0;
        hs_complex_lu_solve(size, matrix, pivots, image);
        if (hs_complex_norm(n, image) * root_tolerance(solver, lambda) <= hs_complex_norm(n, x))
            return true;
        memcpy(x, image, n * sizeof *x);
    }
    return false;
}

/* Those of hs_characteristic_eigenvectors come from a scaled Δ. At λ = 0 a whole row may be
 * rounding, as that of an absent population is, and scaling would make it count. */
static bool find_eigenvectors(const HsCharacteristic *delta, HsComplex root, HsComplex *q,
                              HsComplex *p)
{
    const size_t n = delta->n;
    g_autofree HsComplex *matrix = g_new(HsComplex, (n * n));
    HsComplex *image = g_newa(HsComplex, n);

    if (root != 0)
        return hs_characteristic_eigenvectors(delta, root, q, p);
    hs_characteristic_matrix(delta, 0, 0, matrix);
    if (!hs_complex_null_vectors(n, matrix, q, p))
        return false;
    hs_complex_scale(n, 1 / hs_complex_norm(delta->n_differential, q), q);
    hs_characteristic_matrix(delta, 0, 1, matrix);
    hs_complex_apply(n, matrix, q, image);
    hs_complex_scale(n, 1 / hs_complex_dot(n, p, image), p);
    return isfinite(hs_complex_norm(n, q)) && isfinite(hs_complex_norm(n, p));
}

/* The largest of the differential entries of a real eigenvector is positive. */
static void orient(const Solver *solver, HsComplex *q, HsComplex *p)
{
    HsComplex largest = 0;

    for (size_t i = 0; i < solver->field->n_differential; i++)
        if (cabs(q[i]) > cabs(largest) * (1 + agreement))
            largest = q[i];
    hs_complex_scale(solver->n, cabs(largest) / largest, q);
    hs_complex_scale(solver->n, largest / cabs(largest), p);
}

/* The terms of H up to the linear ones. False unless the critical roots are simple. */
static bool find_modes(Solver *solver)
{
    const size_t n = solver->n;
    HsComplex *force = g_newa(HsComplex, n);

    for (size_t j = 0; j < solver->flow->n_coordinates; j++) {
        const size_t monomial = solver->flow->monomials.of_variable[j];
        const HsComplex root = solver->roots[monomial];
        HsComplex *q = &solver->q[j * n], *p = &solver->p[j * n];

        if (cimag(root) < 0) {
            for (size_t i = 0; i < n; i++) {
                q[i] = conj(solver->q[(j - 1) * n + i]);
                p[i] = conj(solver->p[(j - 1) * n + i]);
            }
        } else {
            for (size_t i = 0; i < n; i++)
                force[i] = cos((double)(i * i + 1));
            if (!find_eigenvectors(solver->delta, root, q, p) || !respond(solver, root, j, force))
                return false;
            orient(solver, q, p);
        }
        for (size_t i = 0; i < n; i++) {
            solver->manifold[i].terms[0] = solver->delta->u[i];
            solver->manifold[i].terms[monomial] = q[i];
        }
    }
    return true;
}

/* Na, where N = Σ Gⱼ ∂/∂wⱼ is the nonlinear part of L. It raises every weight. */
static HsSeries nonlinear_rate(const HsCentreFlow *flow, const HsSeries *a)
{
    HsSeries rate = {0};

    for (size_t j = 0; j < flow->n_coordinates; j++) {
        const HsSeries slope = hs_series_derivative(&flow->monomials, a, j);
        hs_series_add_product(&flow->monomials, &flow->rates[j], &slope, &rate);
    }
    return rate;
}

/* La */
static HsSeries rate_of(const Solver *solver, const HsSeries *a)
{
    HsSeries rate = nonlinear_rate(solver->flow, a);

    for (size_t m = 0; m < hs_monomials_count(&solver->flow->monomials); m++)
        if (solver->roots[m] != 0)
            rate.terms[m] += solver->roots[m] * a->terms[m];
    return rate;
}

/* x(t − τ) at one lag, to first order in the change of τ with μ. In a normal form the two parts of
 * L commute, so e^(−τL) = e^(−τλ) Σ (−τN)ᵏ/k!. */
static void look_back(const Solver *solver, size_t lag, HsSeries *past)
{
    const HsCentreFlow *flow = solver->flow;
    const HsMonomials *monomials = &flow->monomials;
    const double tau = solver->field->lags[lag];
    double *dlags = g_newa(double, solver->field->n_lags);
    HsSeries shortening = {0};

    for (size_t axis = 0; axis < 2; axis++) {
        hs_field_lag_derivative(solver->field, solver->point->axes[axis].parameter, dlags);
        shortening.terms[monomials->of_variable[flow->n_coordinates + axis]] = -dlags[lag];
    }
    for (size_t i = 0; i < solver->n; i++) {
        HsSeries term = past[i] = solver->manifold[i];
        double factor = 1;

        if (!hs_field_reads(solver->field, lag, i))
            continue;
        for (unsigned k = 1; k < monomials->order; k++) {
            term = nonlinear_rate(flow, &term);
            factor *= -tau / k;
            hs_series_add_scaled(monomials, factor, &term, &past[i]);
        }
        for (size_t m = 0; m < hs_monomials_count(monomials); m++)
            past[i].terms[m] *= cexp(-tau * solver->roots[m]);
        term = rate_of(solver, &past[i]);
        hs_series_add_product(monomials, &shortening, &term, &past[i]);
    }
}

/* R = f − E LH */
static void find_residual(const Solver *solver, HsSeries *residual)
{
    const HsField *field = solver->field;
    const HsMonomials *monomials = &solver->flow->monomials;
    g_autofree HsSeries *parameters = g_new0(HsSeries, field->model->n_parameters);
    g_autofree HsSeries *u = g_new(HsSeries, (field->n_lags * field->n));

    for (size_t i = 0; i < field->model->n_parameters; i++)
        parameters[i].terms[0] = field->values[i];
    for (size_t axis = 0; axis < 2; axis++)
        parameters[solver->point->axes[axis].parameter]
            .terms[monomials->of_variable[solver->flow->n_coordinates + axis]] = 1;
    memcpy(u, solver->manifold, field->n * sizeof *u);
    for (size_t lag = 1; lag < field->n_lags; lag++)
        look_back(solver, lag, &u[lag * field->n]);
    hs_model_expand(field->model, monomials, parameters, u, residual);
    for (size_t i = 0; i < field->n_differential; i++) {
        const HsSeries rate = rate_of(solver, &solver->manifold[i]);
        hs_series_add_scaled(monomials, -1, &rate, &residual[i]);
    }
}

static HsComplex project(size_t n, const HsComplex *p, const HsComplex *force)
{
    const HsComplex sum = hs_complex_dot(n, p, force);
    double size = 0;

    for (size_t i = 0; i < n; i++)
        size += hs_magnitude(p[i] * force[i]);
    if (!isfinite(size))
        return CMPLX(NAN, NAN);
    return CMPLX(fabs(creal(sum)) > cancellation * size ? creal(sum) : 0, cimag(sum));
}

/* Of the last weight, G alone is wanted. */
static void solve_term(Solver *solver, const HsSeries *residual, size_t monomial, bool last)
{
    const size_t n = solver->n, coordinate = resonant_coordinate(solver, monomial);
    HsComplex *h = g_newa0(HsComplex, n);

    for (size_t i = 0; i < n; i++)
        h[i] = residual[i].terms[monomial];
    if (coordinate != HS_NONE)
        solver->flow->rates[coordinate].terms[monomial] = project(n, &solver->p[coordinate * n], h);

    const double force = hs_complex_norm(n, h);
    if (last || force == 0)
        return;
    const bool solved = isfinite(force) && respond(solver, solver->roots[monomial], coordinate, h);
    if (!solved && isfinite(force))
        solver->flow->failure = HS_FORM_RESONANT;
    for (size_t i = 0; i < n; i++)
        solver->manifold[i].terms[monomial] = solved ? h[i] : CMPLX(NAN, NAN);
}

static void lay_out(Solver *solver, HsCentre centre)
{
    const size_t count = centre.zero_root + 2 * centre.n_pairs;
    unsigned weights[HS_SERIES_MOST_VARIABLES];

    *solver->flow = (HsCentreFlow){.n_coordinates = count, .failure = HS_FORM_NOT_SMOOTH};
    for (size_t j = 0; j < count + 2; j++)
        weights[j] = j < count ? 1 : 2;
    hs_monomials_init(&solver->flow->monomials, count + 2, weights, centre.order);
    for (size_t j = 0; j < 2 * centre.n_pairs; j++)
        solver->harmonics[centre.zero_root + j].of[j / 2] = j % 2 == 0 ? 1 : -1;
    for (size_t m = 0; m < hs_monomials_count(&solver->flow->monomials); m++) {
        const Harmonic sum = harmonic_of(solver, m);
        solver->roots[m] =
            I * (sum.of[0] * solver->point->omega[0] + sum.of[1] * solver->point->omega[1]);
    }
}

static HsCodim2Form start_form(const Solver *solver, HsCentre centre)
{
    const size_t n = solver->n, *of_variable = solver->flow->monomials.of_variable;
    const HsCodim2Form form = {.modes = g_new0(HsComplex, 2 * n), .drift = g_new(double, 2 * n)};

    for (size_t j = 0, row = 0; j < solver->flow->n_coordinates; row++) {
        memcpy(&form.modes[row * n], &solver->q[j * n], n * sizeof *form.modes);
        j += j == 0 && centre.zero_root ? 1 : 2;
    }
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < n; i++)
            form.drift[axis * n + i] =
                creal(solver->manifold[i].terms[of_variable[solver->flow->n_coordinates + axis]]);
    return form;
}

HsField *hs_critical_point_field(const HsCriticalPoint *point)
{
    HsField *field = hs_field_copy(point->field);

    hs_field_set(field, point->axes[0].parameter, point->at.x);
    hs_field_set(field, point->axes[1].parameter, point->at.y);
    return field;
}

static HsCodim2Form solve(const HsCriticalPoint *point, HsCentre centre, HsCentreFlow *flow)
{
    const size_t n = point->field->n;
    g_autoptr(HsField) field = hs_critical_point_field(point);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, point->state);
    g_autofree HsSeries *manifold = g_new0(HsSeries, n);
    g_autofree HsSeries *residual = g_new(HsSeries, n);
    Solver solver = {.point = point,
                     .flow = flow,
                     .field = field,
                     .delta = delta,
                     .n = n,
                     .q = g_newa(HsComplex, (HS_MOST_COORDINATES * n)),
                     .p = g_newa(HsComplex, (HS_MOST_COORDINATES * n)),
                     .manifold = manifold};

    lay_out(&solver, centre);
    if (!find_modes(&solver)) {
        flow->failure = HS_FORM_MULTIPLE_ROOT;
        for (size_t j = 0; j < flow->n_coordinates; j++)
            for (size_t m = 0; m < HS_SERIES_MOST_TERMS; m++)
                flow->rates[j].terms[m] = CMPLX(NAN, NAN);
        return (HsCodim2Form){0};
    }
    for (unsigned weight = 2; weight <= centre.order; weight++) {
        flow->monomials.order = weight;
        find_residual(&solver, residual);
        for (size_t m = flow->monomials.counts[weight - 1]; m < flow->monomials.counts[weight]; m++)
            solve_term(&solver, residual, m, weight == centre.order);
    }
    return start_form(&solver, centre);
}

static double unless_lost(double value, double beside)
{
    return fabs(beside - value) > least_agreement * fabs(value) ? 0 : value;
}

static double misplace(double value, HsAxis axis, double direction)
{
    return value +
           direction * misplacement * (fabs(value) + least_size * hs_range_width(axis.range));
}

HsCodim2Form hs_centre_flow_find(const HsCriticalPoint *point, HsCentre centre, HsCentreFlow *flow)
{
    double *state = g_newa(double, point->field->n);
    HsCriticalPoint moved = *point;
    HsCentreFlow beside;

    for (size_t i = 0; i < point->field->n; i++)
        state[i] = point->state[i] * (1 + misplacement * cos((double)(i + 2)));
    moved.state = state;
    moved.at = (HsPoint){misplace(point->at.x, point->axes[0], cos(1)),
                         misplace(point->at.y, point->axes[1], sin(1))};
    HsCodim2Form form = solve(&moved, centre, &beside);
    hs_codim2_form_clear(&form);

    form = solve(point, centre, flow);
    for (size_t j = 0; j < flow->n_coordinates; j++) {
        for (size_t m = 0; m < hs_monomials_count(&flow->monomials); m++) {
            const HsComplex term = flow->rates[j].terms[m], other = beside.rates[j].terms[m];
            flow->rates[j].terms[m] = CMPLX(unless_lost(creal(term), creal(other)),
                                            unless_lost(cimag(term), cimag(other)));
        }
    }
    return form;
}

void hs_codim2_form_clear(HsCodim2Form *form)
{
    g_clear_pointer(&form->modes, g_free);
    g_clear_pointer(&form->drift, g_free);
}

HsComplex hs_centre_flow_term(const HsCentreFlow *flow, size_t coordinate, const uint8_t *powers)
{
    return flow->rates[coordinate].terms[hs_monomials_find(&flow->monomials, powers)];
}

void hs_centre_flow_gradient(const HsCentreFlow *flow, size_t coordinate, const uint8_t *powers,
                             double gradient[2])
{
    const HsMonomials *monomials = &flow->monomials;
    const uint8_t *multiples = monomials->products[hs_monomials_find(monomials, powers)];

    for (size_t axis = 0; axis < 2; axis++)
        gradient[axis] =
            creal(flow->rates[coordinate]
                      .terms[multiples[monomials->of_variable[flow->n_coordinates + axis]]]);
}

double hs_form_difference(double a, double b)
{
    return fabs(a - b) <= agreement * fmax(fabs(a), fabs(b)) ? 0 : a - b;
}

HsFormStatus hs_centre_flow_judge(const HsCentreFlow *flow, const HsCodim2Form *form, size_t count,
                                  const double *numbers)
{
    const double determinant = hs_form_difference(form->to_beta[0][0] * form->to_beta[1][1],
                                                  form->to_beta[0][1] * form->to_beta[1][0]);

    if (!hs_all_finite(count, numbers))
        return flow->failure;
    for (size_t i = 0; i < count; i++)
        if (numbers[i] == 0)
            return HS_FORM_DEGENERATE;
    return fabs(determinant) > 0 ? HS_FORM_GENERIC : HS_FORM_NOT_TRANSVERSAL;
}
