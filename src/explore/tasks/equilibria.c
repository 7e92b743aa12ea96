#include "explore/tasks/equilibria.h"

#include "analysis/numeric/linear.h"
#include "explore/tasks/focus.h"
#include "explore/tasks/populations.h"

#include <float.h>

/* How many roots to find for the equilibrium in focus. The others need only their type. */
enum {
    ROOTS_IN_FOCUS = 8,
    ROOTS_ELSEWHERE = 1
};

/* The state and the value of a computed fold are right to this share, or better. */
static const double rounding = 16 * DBL_EPSILON;

static bool describe_equilibria(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    for (size_t i = 0; i < settings->model->n_parameters; i++)
        if (!settings->model->parameters[i].only_in_lags)
            HS_KEY_ADD(key, settings->values[i]);
    return true;
}

static void *run_equilibria(HsJob *job, HsField *field)
{
    return hs_equilibria_find(field, hs_job_read_previous(job), job->cancellable);
}

const HsTaskType hs_equilibria_task = {
    .pace = HS_PACE_QUICK,
    .autonomous = true,
    .describe = describe_equilibria,
    .run = run_equilibria,
    .free = (GDestroyNotify)hs_equilibria_free,
};

/* Whether rounding explains a real root λ. Along its eigenvector q, pᵀf = λw + aw² with
 * a = pᵀB(q, q)/2, so a change of λ²/4a in pᵀf makes the equilibrium double and the root zero. */
static bool is_zero_at_fold(HsField *field, const HsCharacteristic *delta, double root)
{
    const size_t n = field->n;
    g_autofree HsComplex *vectors = g_new(HsComplex, (3 + field->n_lags) * n);
    g_autofree HsRange *box = g_new0(HsRange, 2 * n);
    HsComplex *q = vectors, *p = q + n, *form = p + n, *mode = form + n;
    HsRange *f = box + n;
    double noise = 0;

    for (size_t i = 0; i < n; i++) {
        const double error = rounding * fabs(delta->u[i]);
        box[i] = (HsRange){delta->u[i] - error, delta->u[i] + error};
    }
    if (!hs_characteristic_eigenvectors(delta, root, q, p) ||
        !hs_field_enclose(field, box, f, NULL))
        return false;
    for (size_t i = 0; i < n; i++)
        noise += cabs(p[i]) * hs_range_width(f[i]);
    hs_characteristic_mode(delta, 0, q, mode);
    hs_field_bilinear(field, delta->u, mode, mode, form);

    const double bound = 2 * cabs(hs_complex_dot(n, p, form)) * noise;
    return isfinite(bound) && root * root <= bound;
}

HsSpectrum *hs_spectrum_at(HsField *field, const double *state, size_t wanted,
                           const HsSpectrum *nearby, GCancellable *cancellable)
{
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    HsSpectrum *spectrum = hs_spectrum_find(delta, wanted, nearby, cancellable);
    HsComplex *least = NULL;

    for (size_t i = 0; i < spectrum->count; i++)
        if (least == NULL || cabs(spectrum->roots[i]) < cabs(*least))
            least = &spectrum->roots[i];
    if (least != NULL && cimag(*least) == 0 && *least != 0 && spectrum->caveat == NULL &&
        is_zero_at_fold(field, delta, creal(*least))) {
        spectrum->unstable -= creal(*least) > 0;
        spectrum->type = HS_NON_HYPERBOLIC;
        *least = 0;
    }
    return spectrum;
}

static void find_spectrum(HsClassifiedEquilibria *classified, size_t index, HsField *field,
                          size_t wanted, const HsSpectrum *nearby, GCancellable *cancellable)
{
    HsSpectrum *spectrum =
        hs_spectrum_at(field, classified->items[index].state, wanted, nearby, cancellable);

    g_ptr_array_add(classified->spectra, spectrum);
    classified->items[index].spectrum = spectrum;
}

static void add_item(HsClassifiedEquilibria *classified, const HsModel *model, const double *scales,
                     const double *state, bool isolated)
{
    classified->items[classified->count] = (HsClassifiedEquilibrium){
        .state = state,
        .isolated = isolated,
        .positive = hs_state_is_positive(model, scales, state),
        .negative = hs_state_is_negative(model->n, classified->populations, scales, state),
        .index = classified->count,
    };
    classified->count++;
}

HsClassifiedEquilibria *hs_equilibria_classify(HsField *field, const HsEquilibria *equilibria,
                                               const HsSettings *settings,
                                               const HsClassifiedEquilibria *nearby,
                                               GCancellable *cancellable)
{
    const size_t focus = settings->focus;
    g_autoptr(HsClassifiedEquilibria) classified = g_new0(HsClassifiedEquilibria, 1);
    const bool warm = nearby != NULL && nearby->count == equilibria->count;
    const size_t likely_focus = focus < equilibria->count ? focus : warm ? nearby->focus : HS_NONE;

    classified->items = g_new0(HsClassifiedEquilibrium, equilibria->count + 1);
    classified->populations = hs_populations_infer(settings, NULL, equilibria);
    classified->spectra = g_ptr_array_new_with_free_func((GDestroyNotify)hs_spectrum_free);
    for (size_t i = 0; i < equilibria->count; i++) {
        add_item(classified, field->model, equilibria->scales, equilibria->items[i].state,
                 equilibria->items[i].isolated);
        find_spectrum(classified, i, field, i == likely_focus ? ROOTS_IN_FOCUS : ROOTS_ELSEWHERE,
                      warm ? nearby->items[i].spectrum : NULL, cancellable);
        if (g_cancellable_is_cancelled(cancellable))
            return NULL;
    }

    classified->missed =
        hs_focus_find(classified, field, equilibria->scales, settings, cancellable);
    if (classified->missed != NULL) {
        classified->focus = classified->count;
        classified->focus_kind = HS_FOCUS_FOLLOWED;
        add_item(classified, field->model, equilibria->scales, classified->missed, true);
    }
    if (classified->focus != HS_NONE &&
        (classified->focus != likely_focus || classified->missed != NULL))
        find_spectrum(classified, classified->focus, field, ROOTS_IN_FOCUS,
                      classified->items[classified->focus].spectrum, cancellable);
    return g_steal_pointer(&classified);
}

void hs_classified_equilibria_free(HsClassifiedEquilibria *classified)
{
    if (classified == NULL)
        return;
    g_ptr_array_unref(classified->spectra);
    g_free(classified->items);
    g_free(classified->missed);
    g_free(classified->populations);
    g_free(classified);
}

const HsClassifiedEquilibrium *hs_equilibrium_in_focus(const HsClassifiedEquilibria *classified)
{
    return classified != NULL && classified->focus != HS_NONE
               ? &classified->items[classified->focus]
               : NULL;
}

static bool describe_spectra(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_values(key, settings);
    hs_key_add_focus(key, settings);
    return true;
}

static void *run_spectra(HsJob *job, HsField *field)
{
    return hs_equilibria_classify(field, hs_job_read(job, HS_TASK_EQUILIBRIA), job->settings,
                                  hs_job_read_previous(job), job->cancellable);
}

const HsTaskType hs_spectra_task = {
    .pace = HS_PACE_QUICK,
    .input = HS_TASK_EQUILIBRIA,
    .describe = describe_spectra,
    .run = run_spectra,
    .free = (GDestroyNotify)hs_classified_equilibria_free,
};
