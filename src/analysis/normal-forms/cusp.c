/* The cusp:
 *
 *     ẇ = β₁ + β₂ w + c w³
 *
 * The coordinate leaves β₂ open by a multiple of β₁, which is of higher order along the folds. */
#include "analysis/normal-forms/forms.h"

HsCodim2Form hs_cusp_form_find(const HsCriticalPoint *point)
{
    HsCentreFlow flow;
    HsCodim2Form form =
        hs_centre_flow_find(point, (HsCentre){.zero_root = true, .order = 3}, &flow);

    form.cusp.c = creal(hs_centre_flow_term(&flow, 0, HS_POWERS(3)));
    hs_centre_flow_gradient(&flow, 0, HS_POWERS(0), form.to_beta[0]);
    hs_centre_flow_gradient(&flow, 0, HS_POWERS(1), form.to_beta[1]);
    form.status = hs_centre_flow_judge(&flow, &form, 1, &form.cusp.c);
    return form;
}
