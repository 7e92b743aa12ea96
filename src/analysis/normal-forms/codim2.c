#include "analysis/normal-forms/forms.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"

/* Of ω, or else of the Aₖ: beyond the error of a critical root, even of a double one. */
static const double off_axis = 1e-6;

/* Counts the roots of Δ(λ + σ), for a small σ. */
static size_t count_unstable_roots(const HsCriticalPoint *point)
{
    const size_t n = point->field->n;
    g_autoptr(HsField) field = hs_critical_point_field(point);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, point->state);
    const double shift =
        off_axis * (point->omega[0] > 0 ? point->omega[0]
                                        : hs_max_norm(delta->n_lags * n * n, delta->jacobians));

    for (size_t i = 0; i < delta->n_differential; i++)
        delta->jacobians[i * n + i] -= shift;
    for (size_t k = 1; k < delta->n_lags; k++)
        hs_scale(n * n, exp(-shift * delta->lags[k]), &delta->jacobians[k * n * n]);
    const size_t count = hs_count_unstable_roots(delta);
    return count != HS_NONE ? count : 0;
}

static HsCodim2Form find(HsSpecialKind kind, const HsCriticalPoint *point)
{
    switch (kind) {
    case HS_CUSP:
        return hs_cusp_form_find(point);
    case HS_GENERALIZED_HOPF:
        return hs_bautin_form_find(point);
    case HS_ZERO_HOPF:
        return hs_fold_hopf_form_find(point);
    case HS_DOUBLE_HOPF:
        return hs_double_hopf_form_find(point);
    default:
        return (HsCodim2Form){.status = HS_FORM_PENDING};
    }
}

HsCodim2Form hs_codim2_form_find(HsSpecialKind kind, const HsCriticalPoint *point)
{
    HsCodim2Form form = find(kind, point);

    form.others_unstable = count_unstable_roots(point);
    return form;
}
