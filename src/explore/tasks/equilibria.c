#include "explore/tasks/equilibria.h"

#include "analysis/numeric/linear.h"
#include "explore/tasks/focus.h"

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

static void find_spectrum(HsSteadyStates *steady, size_t index, HsField *field, size_t wanted,
                          const HsSpectrum *nearby, GCancellable *cancellable)
{
    HsSpectrum *spectrum =
        hs_spectrum_at(field, steady->items[index].state, wanted, nearby, cancellable);

    g_ptr_array_add(steady->spectra, spectrum);
    steady->items[index].spectrum = spectrum;
}

static HsSteadyStates *find_states(HsField *field, const HsEquilibria *equilibria, size_t focus,
                                   const HsAnchor *anchor, const HsSteadyStates *nearby,
                                   GCancellable *cancellable)
{
    g_autoptr(HsSteadyStates) steady = g_new0(HsSteadyStates, 1);
    const bool warm = nearby != NULL && nearby->count == equilibria->count;
    const size_t likely_focus = focus < equilibria->count ? focus : warm ? nearby->focus : HS_NONE;

    steady->count = equilibria->count;
    steady->items = g_new0(HsSteadyState, steady->count + 1);
    steady->spectra = g_ptr_array_new_with_free_func((GDestroyNotify)hs_spectrum_free);
    for (size_t i = 0; i < steady->count; i++) {
        const HsEquilibrium *equilibrium = &equilibria->items[i];
        steady->items[i] = (HsSteadyState){
            .state = equilibrium->state,
            .isolated = equilibrium->isolated,
            .positive = hs_state_is_positive(field->model, equilibria->scales, equilibrium->state),
        };
        find_spectrum(steady, i, field, i == likely_focus ? ROOTS_IN_FOCUS : ROOTS_ELSEWHERE,
                      warm ? nearby->items[i].spectrum : NULL, cancellable);
        if (g_cancellable_is_cancelled(cancellable))
            return NULL;
    }

    steady->missed = hs_focus_find(steady, field, equilibria->scales, focus, anchor);
    if (steady->missed != NULL) {
        steady->focus = steady->count++;
        steady->focus_kind = HS_FOCUS_FOLLOWED;
        steady->items[steady->focus] = (HsSteadyState){
            .state = steady->missed,
            .isolated = true,
            .positive = hs_state_is_positive(field->model, equilibria->scales, steady->missed),
        };
    }
    if (steady->focus != HS_NONE && (steady->focus != likely_focus || steady->missed != NULL))
        find_spectrum(steady, steady->focus, field, ROOTS_IN_FOCUS,
                      steady->items[steady->focus].spectrum, cancellable);
    return g_steal_pointer(&steady);
}

HsSteadyStates *hs_steady_states_find(HsField *field, const HsEquilibria *equilibria, size_t focus,
                                      const HsSteadyStates *nearby, GCancellable *cancellable)
{
    return find_states(field, equilibria, focus, NULL, nearby, cancellable);
}

void hs_steady_states_free(HsSteadyStates *steady)
{
    if (steady == NULL)
        return;
    g_ptr_array_unref(steady->spectra);
    g_free(steady->items);
    g_free(steady->missed);
    g_free(steady);
}

const HsSteadyState *hs_steady_states_focus(const HsSteadyStates *steady)
{
    return steady != NULL && steady->focus != HS_NONE ? &steady->items[steady->focus] : NULL;
}

static bool describe_spectra(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_values(key, settings);
    hs_key_add_focus(key, settings);
    return true;
}

static void *run_spectra(HsJob *job, HsField *field)
{
    return find_states(field, hs_job_read(job, HS_TASK_EQUILIBRIA), job->settings->focus,
                       job->settings->anchor, hs_job_read_previous(job), job->cancellable);
}

const HsTaskType hs_spectra_task = {
    .pace = HS_PACE_QUICK,
    .input = HS_TASK_EQUILIBRIA,
    .describe = describe_spectra,
    .run = run_spectra,
    .free = (GDestroyNotify)hs_steady_states_free,
};
