/* The fold–Hopf point:
 *
 *     ẇ = β₁ + γ w + b w² + c |z|² + g₃ w³ + g₁ w|z|²
 *     ż = z (λ + d w + h₂ w² + h₀ |z|²),                    s = sign(bc),    θ = Re d / b
 *
 * A shift of w by −γ/2b removes γ. Changes of the coordinates and of time then leave one cubic term
 * in the amplitudes' equations (Gavrilov's form), e w² in ṙ/r. In real parts,
 *
 *     e  = h₂ + d (h₀/c − 3g₃/2b + g₁/2c) − b h₀/c
 *     β₂ = λ − γ d/2b + (d (g₁ + 2h₀)/2b − h₀) β₁/c
 *
 * The last term makes β₂ vanish where the cycle, with |z|² = −β₁/c, has a trace of zero. */
#include "analysis/normal-forms/forms.h"

enum {
    W,
    Z
};

static double real_term(const HsCentreFlow *flow, size_t coordinate, const uint8_t *powers)
{
    return creal(hs_centre_flow_term(flow, coordinate, powers));
}

HsCodim2Form hs_fold_hopf_form_find(const HsCriticalPoint *point)
{
    const size_t n = point->field->n;
    HsCentreFlow flow;
    HsCodim2Form form =
        hs_centre_flow_find(point, (HsCentre){.zero_root = true, .n_pairs = 1, .order = 3}, &flow);
    const double b = real_term(&flow, W, HS_POWERS(2, 0, 0));
    const double c = real_term(&flow, W, HS_POWERS(0, 1, 1));
    const double d = real_term(&flow, Z, HS_POWERS(1, 1, 0));
    const double g3 = real_term(&flow, W, HS_POWERS(3, 0, 0));
    const double g1 = real_term(&flow, W, HS_POWERS(1, 1, 1));
    const double h2 = real_term(&flow, Z, HS_POWERS(2, 1, 0));
    const double h0 = real_term(&flow, Z, HS_POWERS(0, 2, 1));
    const bool regular = fabs(b * c) > 0;
    const double e = hs_form_difference(h2 + d * (h0 + g1 / 2) / c, 1.5 * d * g3 / b + b * h0 / c);
    const double per_beta1 = (d * (g1 + 2 * h0) / (2 * b) - h0) / c;
    double gamma[2];

    form.fold_hopf = (HsFoldHopfForm){
        .b = b,
        .c = c,
        .d = hs_centre_flow_term(&flow, Z, HS_POWERS(1, 1, 0)),
        .e = regular ? e : NAN,
        .s = regular ? copysign(1, b * c) : NAN,
        .theta = b != 0 ? d / b + 0 : NAN, /* never −0 */
    };
    hs_centre_flow_gradient(&flow, W, HS_POWERS(0, 0, 0), form.to_beta[0]);
    hs_centre_flow_gradient(&flow, W, HS_POWERS(1, 0, 0), gamma);
    hs_centre_flow_gradient(&flow, Z, HS_POWERS(0, 1, 0), form.to_beta[1]);
    for (size_t axis = 0; axis < 2 && fabs(b) > 0; axis++) {
        const double shift = -gamma[axis] / (2 * b);

        form.to_beta[1][axis] += d * shift;
        if (isfinite(per_beta1))
            form.to_beta[1][axis] += per_beta1 * form.to_beta[0][axis];
        for (size_t i = 0; i < n; i++)
            form.drift[axis * n + i] += shift * creal(form.modes[i]);
    }
    form.status = hs_centre_flow_judge(&flow, &form, 3, (const double[]){b, c, d});
    return form;
}
