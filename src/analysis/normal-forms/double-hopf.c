/* The double Hopf point, with ω₁ > ω₂:
 *
 *     żₖ = zₖ (λₖ + gₖ₁ |z₁|² + gₖ₂ |z₂|²),    βₖ = Re λₖ,    pₖⱼ = Re gₖⱼ
 *
 *     θ = p₁₂/p₂₂,    δ = p₂₁/p₁₁ */
#include "analysis/normal-forms/forms.h"

/* Kuznetsov's ω₂ : ω₁ with a sum up to 5. Those up to 4 add terms to the cubic form itself. */
static const unsigned resonances[][2] = {{1, 1}, {1, 2}, {1, 3}, {1, 4}, {2, 3}};
static const unsigned cubic_resonance = 4;
static const double near_resonance = 0.01;

/* The cases are numbered for θ ≥ δ, which an exchange of the modes brings about. */
static unsigned subcase_of(const HsDoubleHopfForm *form)
{
    const double theta = fmax(form->theta, form->delta), delta = fmin(form->theta, form->delta);
    const bool strong = theta * delta > 1;
    const unsigned simple = delta > 0 ? (strong ? 1 : 2) : theta > 0 ? 3 : strong ? 5 : 4;

    return !form->difficult ? simple : delta > 1 ? 1 : simple + 1;
}

/* Notes a resonance that is near. True if the point is on one that changes the cubic form. */
static bool find_resonance(const double omega[2], HsDoubleHopfForm *form)
{
    for (size_t i = 0; i < G_N_ELEMENTS(resonances); i++) {
        const double ratio = omega[1] * resonances[i][1] / (omega[0] * resonances[i][0]);

        if (fabs(ratio - 1) < near_resonance) {
            memcpy(form->resonance, resonances[i], sizeof form->resonance);
            return hs_form_difference(ratio, 1) == 0 &&
                   resonances[i][0] + resonances[i][1] <= cubic_resonance;
        }
    }
    return false;
}

HsCodim2Form hs_double_hopf_form_find(const HsCriticalPoint *point)
{
    enum {
        Z1 = 0,
        Z2 = 2
    };
    HsCentreFlow flow;
    HsCodim2Form form = hs_centre_flow_find(point, (HsCentre){.n_pairs = 2, .order = 3}, &flow);
    const double p11 = creal(hs_centre_flow_term(&flow, Z1, HS_POWERS(2, 1, 0, 0)));
    const double p12 = creal(hs_centre_flow_term(&flow, Z1, HS_POWERS(1, 0, 1, 1)));
    const double p21 = creal(hs_centre_flow_term(&flow, Z2, HS_POWERS(1, 1, 1, 0)));
    const double p22 = creal(hs_centre_flow_term(&flow, Z2, HS_POWERS(0, 0, 2, 1)));
    const double determinant = hs_form_difference(p11 * p22, p12 * p21);

    form.double_hopf = (HsDoubleHopfForm){
        .p = {{p11, p12}, {p21, p22}},
        .theta = p22 != 0 ? p12 / p22 + 0 : NAN, /* never −0 */
        .delta = p11 != 0 ? p21 / p11 + 0 : NAN,
        .difficult = p11 * p22 < 0,
    };
    hs_centre_flow_gradient(&flow, Z1, HS_POWERS(1, 0, 0, 0), form.to_beta[0]);
    hs_centre_flow_gradient(&flow, Z2, HS_POWERS(0, 0, 1, 0), form.to_beta[1]);
    form.status =
        hs_centre_flow_judge(&flow, &form, 5, (const double[]){p11, p12, p21, p22, determinant});
    if (find_resonance(point->omega, &form.double_hopf))
        form.status = HS_FORM_RESONANT;
    if (form.status == HS_FORM_GENERIC || form.status == HS_FORM_NOT_TRANSVERSAL)
        form.double_hopf.subcase = subcase_of(&form.double_hopf);
    return form;
}
