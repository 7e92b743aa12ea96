/* With Δ(iω)q = 0, pᵀΔ(iω) = 0, pᵀΔ′(iω)q = 1 and φ(θ) = q e^(iωθ):
 *
 *     h₂₀(θ) = e^(2iωθ) Δ(2iω)⁻¹ B(φ, φ)
 *     h₁₁(θ) = Δ(0)⁻¹ B(φ, φ̄)
 *     c₁     = ½ pᵀ[B(φ̄, h₂₀) + 2 B(φ, h₁₁) + C(φ, φ, φ̄)]
 *
 * B and C are the second and third derivatives of f. */
#include "analysis/normal-forms/hopf.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/factors.h"

/* Re c₁ is zero below this share of its terms, which is how well a Hopf point is located. */
static const double cancellation = 1e-12;
/* It is also zero if fewer than two of its digits survive a change in the rounding. */
static const double least_agreement = 0.01;
static const double no_shift = 1e-13; /* of im c₁: T₂ is zero if its terms cancel to this */

/* A function of θ at every lag, laid out like u. */
#define NEW_MODE(delta) g_newa(HsComplex, ((delta)->n * (delta)->n_lags))

/* h(θ) = e^(λθ) Δ(λ)⁻¹ force, which destroys the force. False at a resonance that is forced. */
static bool respond(const HsCharacteristic *delta, HsComplex lambda, HsComplex *force, HsComplex *h)
{
    if (hs_complex_norm(delta->n, force) != 0) {
        g_autofree HsComplex *matrix = g_new(HsComplex, (delta->n * delta->n));
        hs_characteristic_matrix(delta, lambda, 0, matrix);
        if (!hs_complex_solve(delta->n, matrix, force))
            return false;
    }
    hs_characteristic_mode(delta, lambda, force, h);
    return true;
}

/* pᵀ term. It adds the sizes of the products to `size`. */
static HsComplex project(size_t n, const HsComplex *p, const HsComplex *term, double *size)
{
    for (size_t i = 0; i < n; i++)
        *size += hs_magnitude(p[i] * term[i]);
    return hs_complex_dot(n, p, term);
}

static HsComplex cubic_coefficient(HsField *field, const HsCharacteristic *delta, double omega,
                                   const HsComplex *q, const HsComplex *p)
{
    const size_t n = delta->n;
    const double *u = delta->u;
    HsComplex *phi = NEW_MODE(delta);
    HsComplex *phi_bar = NEW_MODE(delta);
    HsComplex *h20 = NEW_MODE(delta);
    HsComplex *h11 = NEW_MODE(delta);
    HsComplex *term = g_newa(HsComplex, n);

    hs_characteristic_mode(delta, I * omega, q, phi);
    for (size_t i = 0; i < n * delta->n_lags; i++)
        phi_bar[i] = conj(phi[i]);

    hs_field_bilinear(field, u, phi, phi, term);
    if (!respond(delta, 2 * I * omega, term, h20))
        return CMPLX(NAN, NAN);
    hs_field_bilinear(field, u, phi, phi_bar, term);
    if (!respond(delta, 0, term, h11))
        return CMPLX(NAN, NAN);

    hs_field_bilinear(field, u, phi_bar, h20, term);
    double size = 0;
    HsComplex sum = project(n, p, term, &size);
    hs_field_bilinear(field, u, phi, h11, term);
    sum += 2 * project(n, p, term, &size);
    hs_field_trilinear(field, u, phi, phi, phi_bar, term);
    sum += project(n, p, term, &size);
    return CMPLX(fabs(creal(sum)) <= cancellation * size ? 0 : creal(sum), cimag(sum)) / 2;
}

/* Terms may also cancel within B and C, out of sight. Another multiple of q rounds otherwise. */
static HsComplex checked_coefficient(HsField *field, const HsCharacteristic *delta, double omega,
                                     const HsComplex *q, const HsComplex *p)
{
    const HsComplex turn = cexp(I);
    const HsComplex c1 = cubic_coefficient(field, delta, omega, q, p);
    HsComplex *other_q = g_newa(HsComplex, delta->n);
    HsComplex *other_p = g_newa(HsComplex, delta->n);

    for (size_t i = 0; i < delta->n; i++) {
        other_q[i] = q[i] * turn;
        other_p[i] = p[i] / turn;
    }
    const double error = fabs(creal(cubic_coefficient(field, delta, omega, other_q, other_p) - c1));
    return error > least_agreement * fabs(creal(c1)) ? CMPLX(0, cimag(c1)) : c1;
}

/* Rounding seldom leaves Δ(0) exactly singular at a zero–Hopf point, but h₁₁ means nothing there.
 */
static bool forces_zero_root(HsField *field, const HsCharacteristic *delta, double omega,
                             const HsComplex *q)
{
    HsComplex *phi = NEW_MODE(delta);
    HsComplex *force = g_newa(HsComplex, delta->n);

    if (!hs_state_has_zero_root(field, delta->u))
        return false;
    hs_characteristic_mode(delta, I * omega, q, phi);
    hs_field_bilinear(field, delta->u, phi, phi, force);
    return hs_complex_norm(delta->n, force) != 0;
}

/* dx∗/dμ = Δ(0)⁻¹ ∂f/∂μ, at every lag. */
static bool equilibrium_drift(HsField *field, const HsCharacteristic *delta, size_t parameter,
                              double *du)
{
    HsComplex *force = g_newa(HsComplex, delta->n);
    HsComplex *drift = NEW_MODE(delta);

    hs_field_parameter_derivative(field, delta->u, parameter, du);
    for (size_t i = 0; i < delta->n; i++)
        force[i] = du[i];
    if (!respond(delta, 0, force, drift))
        return false;
    for (size_t i = 0; i < delta->n * delta->n_lags; i++)
        du[i] = creal(drift[i]);
    return true;
}

/* dλ/dμ = pᵀ Σ (dAₖ/dμ − λ Aₖ dτₖ/dμ) e^(−λτₖ) q */
static HsComplex root_slope(HsField *field, const HsCharacteristic *delta, size_t parameter,
                            HsComplex lambda, const HsComplex *q, const HsComplex *p)
{
    const size_t n = delta->n;
    g_autofree double *djacobians = g_new0(double, (delta->n_lags * n * n));
    double *du = g_newa(double, (delta->n_lags * n));
    double *dlags = g_newa(double, delta->n_lags);
    HsComplex *phi = NEW_MODE(delta);
    HsComplex slope = 0;

    if (!field->model->parameters[parameter].only_in_lags) {
        g_autofree double *dvalues = g_new0(double, field->model->n_parameters);
        dvalues[parameter] = 1;
        if (!equilibrium_drift(field, delta, parameter, du))
            return CMPLX(NAN, NAN);
        hs_field_jacobian_derivative(field, delta->u, du, dvalues, djacobians);
    }
    hs_field_lag_derivative(field, parameter, dlags);
    hs_characteristic_mode(delta, lambda, q, phi);
    for (size_t k = 0, entry = 0; k < delta->n_lags; k++)
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++, entry++)
                slope += p[i] * (djacobians[entry] - lambda * delta->jacobians[entry] * dlags[k]) *
                         phi[k * n + j];
    return slope;
}

bool hs_hopf_coefficient(HsField *field, const HsCharacteristic *delta, double omega, HsComplex *c1)
{
    HsComplex *q = g_newa(HsComplex, delta->n);
    HsComplex *p = g_newa(HsComplex, delta->n);

    if (!hs_characteristic_eigenvectors(delta, I * omega, q, p))
        return false;
    *c1 = cubic_coefficient(field, delta, omega, q, p);
    return isfinite(creal(*c1)) && isfinite(cimag(*c1));
}

HsHopf hs_hopf_from(double omega, HsComplex slope, HsComplex c1)
{
    const double mu2 = 0 - creal(c1) / creal(slope);     /* never −0 */
    const double shift = cimag(c1) + mu2 * cimag(slope); /* of the frequency */
    const bool cancels = fabs(shift) < no_shift * fabs(cimag(c1));

    return (HsHopf){
        .omega = omega,
        .slope = slope,
        .c1 = c1,
        .l1 = creal(c1) / omega,
        .mu2 = mu2,
        .t2 = cancels ? 0 : -shift / omega,
    };
}

bool hs_hopf_normal_form(HsField *field, const double *state, size_t parameter, double omega,
                         HsHopf *hopf, HsComplex *q)
{
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    HsComplex *p = g_newa(HsComplex, delta->n);

    if (q == NULL)
        q = g_newa(HsComplex, delta->n);
    if (!hs_characteristic_eigenvectors(delta, I * omega, q, p)) {
        *hopf = hs_hopf_from(omega, CMPLX(NAN, NAN), CMPLX(NAN, NAN));
        return false;
    }
    const HsComplex c1 = forces_zero_root(field, delta, omega, q)
                             ? CMPLX(NAN, NAN)
                             : checked_coefficient(field, delta, omega, q, p);
    *hopf = hs_hopf_from(omega, root_slope(field, delta, parameter, I * omega, q, p), c1);
    return true;
}
