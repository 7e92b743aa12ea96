#include "analysis/spectrum/spectrum.h"

#include "analysis/spectrum/rightmost-roots.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_ROOTS = 2000
};

/* Of hs_standard_work: for finding the roots, and for counting them where that fails. */
static const double spectrum_share = 0.75;
static const double count_share = 0.25;

/* As a share of κ: well above the error of the root −κ, even where it is double. */
static const double same_restoring_root = 1e-4;

/* Without delay, a saddle has roots on both sides of the axis. With delay every equilibrium has
 * stable roots, so the name is kept for fewer unstable roots than there are variables. */
static HsEquilibriumType classify(const GArray *roots, size_t unstable, size_t n)
{
    if (roots->len == 0)
        return HS_UNKNOWN_TYPE;
    if (hs_roots_touch_axis(roots))
        return HS_NON_HYPERBOLIC;

    const bool oscillates = cimag(g_array_index(roots, HsComplex, 0)) > 0;
    if (unstable == 0)
        return oscillates ? HS_STABLE_FOCUS : HS_STABLE_NODE;
    if (oscillates)
        return HS_UNSTABLE_FOCUS;
    return unstable < n ? HS_SADDLE : HS_UNSTABLE_NODE;
}

static size_t count_unstable(const HsCharacteristic *delta, GCancellable *cancellable)
{
    HsBudget budget = hs_budget_new(count_share * hs_standard_work(delta->n), cancellable);
    g_autoptr(HsFactors) factors = hs_factors_new(delta, NULL, &budget);

    return factors != NULL ? hs_factors_count_unstable(factors) : HS_NONE;
}

/* The roots that were found are roots, but the count alone can tell the stability. */
static void qualify(HsSpectrum *spectrum, const HsCharacteristic *delta, GCancellable *cancellable)
{
    const size_t unstable = count_unstable(delta, cancellable);

    if (unstable == HS_NONE) {
        spectrum->counted = false;
        if (spectrum->unstable == 0)
            spectrum->type = HS_UNKNOWN_TYPE;
        spectrum->caveat = g_strdup(_(
            "The roots could not be counted, so there may be more unstable ones than are shown."));
    } else if (unstable != spectrum->unstable) {
        if (spectrum->unstable == 0)
            spectrum->type = HS_UNSTABLE_FOCUS;
        spectrum->unstable = unstable;
        spectrum->caveat = g_strdup(_("Not all of the unstable roots are shown."));
    } else {
        spectrum->caveat = g_strdup(_("Some stable roots may be missing among those shown."));
    }
}

static size_t count_restoring_roots(const HsModel *model)
{
    size_t count = 0;

    for (size_t i = 0; i < model->n_totals; i++)
        count += model->restorings[i].feeds_back;
    return count;
}

/* Those of the totals that have no factor of their own: see HsRestoring. */
static void drop_restoring_roots(const HsModel *model, GArray *roots)
{
    for (size_t i = 0; i < model->n_totals; i++) {
        const double rate = model->restorings[i].rate;

        for (guint k = 0; model->restorings[i].feeds_back && k < roots->len; k++) {
            if (cabs(g_array_index(roots, HsComplex, k) + rate) <= same_restoring_root * rate) {
                g_array_remove_index(roots, k);
                break;
            }
        }
    }
}

HsSpectrum *hs_spectrum_find(const HsCharacteristic *delta, size_t wanted, const HsSpectrum *nearby,
                             GCancellable *cancellable)
{
    HsBudget budget = hs_budget_new(spectrum_share * hs_standard_work(delta->n), cancellable);
    g_autoptr(HsFactors) factors = hs_factors_new(delta, NULL, &budget);
    HsSpectrum *spectrum = g_new0(HsSpectrum, 1);

    if (factors == NULL) {
        spectrum->type = HS_UNKNOWN_TYPE;
        spectrum->caveat = g_strdup(
            _("The roots are not known: here a derivative is not finite, or the constraints do "
              "not give the algebraic variables from the other variables alone."));
        return spectrum;
    }

    const HsRootQuery query = {
        .wanted = MAX(wanted, 1) + count_restoring_roots(delta->model),
        .depth = INFINITY,
        .most = MOST_ROOTS,
        .n_guesses = nearby != NULL ? nearby->count : 0,
        .guesses = nearby != NULL ? nearby->roots : NULL,
    };
    GArray *roots = g_array_new(false, false, sizeof(HsComplex));
    const bool complete = hs_roots_find(factors, &query, roots);

    drop_restoring_roots(delta->model, roots);
    spectrum->counted = true;
    spectrum->count = roots->len;
    spectrum->unstable = hs_roots_count_unstable(roots);
    spectrum->type = classify(roots, spectrum->unstable, hs_model_dimension(delta->model));
    spectrum->roots = (HsComplex *)g_array_free(roots, false);
    if (!complete)
        qualify(spectrum, delta, cancellable);
    return spectrum;
}

void hs_spectrum_free(HsSpectrum *spectrum)
{
    if (spectrum == NULL)
        return;
    g_free(spectrum->roots);
    g_free(spectrum->caveat);
    g_free(spectrum);
}

size_t hs_count_unstable_roots(const HsCharacteristic *delta)
{
    return count_unstable(delta, NULL);
}
