/* The generalized Hopf point, or Bautin's:
 *
 *     ż = λ z + c₁ z|z|² + c₂ z|z|⁴,    β₁ = Re λ,    β₂ = Re c₁,    l2 = Re c₂ / ω
 *
 * The coordinate leaves β₂ open by a multiple of β₁, which is of higher order along the fold of
 * cycles. */
#include "analysis/normal-forms/forms.h"

HsCodim2Form hs_bautin_form_find(const HsCriticalPoint *point)
{
    HsCentreFlow flow;
    HsCodim2Form form = hs_centre_flow_find(point, (HsCentre){.n_pairs = 1, .order = 5}, &flow);

    form.bautin.l2 = creal(hs_centre_flow_term(&flow, 0, HS_POWERS(3, 2))) / point->omega[0];
    hs_centre_flow_gradient(&flow, 0, HS_POWERS(1, 0), form.to_beta[0]);
    hs_centre_flow_gradient(&flow, 0, HS_POWERS(2, 1), form.to_beta[1]);
    form.status = hs_centre_flow_judge(&flow, &form, 1, &form.bautin.l2);
    return form;
}
