#include "explore/tasks/populations.h"

#include "analysis/spectrum/spectrum.h"
#include "model/angles.h"
#include "model/nonnegativity.h"
#include "work/history.h"

enum {
    HISTORY_SAMPLES = 64 /* as many as are drawn */
};

static const double off_edge = 1e-3; /* of a range: a model tends to be undefined at its ends */
static const double least_present = 1e-9; /* in scales: less may be the error in a zero */

bool hs_model_declares_populations(const HsModel *model)
{
    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative)
            return true;
    return false;
}

static void drop_negative_starts(const HsField *field, const char *const *texts, bool *kept)
{
    g_autoptr(HsHistory) history = hs_history_read(field, texts, NULL);
    g_autofree double *state = g_new(double, field->n);
    const double lag = hs_field_longest_lag(field);

    if (history == NULL)
        return;
    for (size_t i = 0; i < field->n; i++)
        kept[i] &= history->start[i] >= 0;
    for (int k = 0; k <= HISTORY_SAMPLES && lag > 0; k++) {
        history->eval(field->model->options.start_time - lag * k / HISTORY_SAMPLES, state,
                      history->data);
        for (size_t i = 0; i < field->n; i++)
            kept[i] &= state[i] >= 0;
    }
}

static bool *find_nonnegative_starts(const HsSettings *settings, const HsField *field)
{
    bool *kept = g_new(bool, field->n);

    for (size_t i = 0; i < field->n; i++)
        kept[i] = settings->histories->len > 0 || field->model->variables[i].start >= 0;
    for (size_t k = 0; k < settings->histories->len; k++)
        drop_negative_starts(field, settings->histories->pdata[k], kept);
    return kept;
}

/* A delay changes the count of unstable roots by pairs, so its parity tells a saddle at any delay.
 */
double hs_equilibrium_rank(const HsModel *model, const double *scales, const double *state,
                           bool coexistence, size_t unstable)
{
    double distance = 0;

    for (size_t i = 0; i < model->n; i++)
        distance += pow((state[i] - model->variables[i].start) / scales[i], 2);
    return (coexistence ? 0 : 2) + (double)(unstable % 2) + distance / (1 + distance);
}

static const double *best_ranked_state(HsField *field, const HsEquilibria *equilibria)
{
    const double *best = NULL;
    double least = INFINITY;

    for (size_t k = 0; k < equilibria->count; k++) {
        const double *state = equilibria->items[k].state;
        g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
        const double rank = hs_equilibrium_rank(field->model, equilibria->scales, state, true,
                                                hs_count_unstable_roots(delta));
        if (rank < least) {
            best = state;
            least = rank;
        }
    }
    return best;
}

static bool names_focus(const HsSettings *settings)
{
    return settings->focus != HS_NONE || settings->is_as_saved;
}

/* Whether the user, or saved work, asks for an equilibrium that these flags would leave out. */
static bool is_focus_negative(const HsSettings *settings, HsField *field, const bool *kept,
                              const HsEquilibria *equilibria)
{
    const double *state = NULL;

    if (!names_focus(settings) || equilibria == NULL)
        return false;
    if (settings->anchor != NULL)
        state = settings->anchor->state;
    else if (settings->focus < equilibria->count)
        state = equilibria->items[settings->focus].state;
    else if (settings->is_as_saved && hs_model_is_autonomous(field->model))
        state = best_ranked_state(field, equilibria);
    return state != NULL && hs_state_is_negative(field->n, kept, equilibria->scales, state);
}

bool *hs_populations_infer(const HsSettings *settings, const HsAxis *axis,
                           const HsEquilibria *equilibria)
{
    if (hs_model_declares_populations(settings->model))
        return NULL;

    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autofree bool *kept = find_nonnegative_starts(settings, field);
    hs_field_keep_nonnegative(field, axis, kept);
    return memchr(kept, true, field->n) != NULL &&
                   !is_focus_negative(settings, field, kept, equilibria)
               ? g_steal_pointer(&kept)
               : NULL;
}

/* Narrows `kept` to those that stay nonnegative along each edge of the chart. */
static void keep_along_edges(HsField *field, const HsAxis axes[2], bool *kept)
{
    for (size_t edge = 0; edge < 4; edge++) {
        const HsAxis across = axes[edge / 2];

        hs_field_set(field, across.parameter,
                     hs_range_at(across.range, edge % 2 == 0 ? off_edge : 1 - off_edge));
        hs_field_keep_nonnegative(field, &axes[1 - edge / 2], kept);
    }
}

/* Narrows `kept` to those that tell equilibria apart. A gate is positive at all of them, however
 * small, and a drug that only decays is absent from all. */
static void keep_telling(const HsField *analysed, const HsAxis axes[2], bool *kept,
                         GCancellable *cancellable)
{
    static const HsPoint samples[] = {
        {0.4771, 0.5137}, {0.021, 0.033}, {0.967, 0.027}, {0.037, 0.971}, {0.977, 0.961}};
    const size_t n = analysed->n;
    g_autoptr(HsField) field = hs_field_copy(analysed);
    g_autofree bool *present = g_new0(bool, n);
    g_autofree bool *lacking = g_new0(bool, n);

    for (size_t i = 0; i < G_N_ELEMENTS(samples) && memchr(kept, true, n) != NULL; i++) {
        hs_field_set(field, axes[0].parameter, hs_range_at(axes[0].range, samples[i].x));
        hs_field_set(field, axes[1].parameter, hs_range_at(axes[1].range, samples[i].y));
        g_autoptr(HsEquilibria) found = hs_equilibria_find(field, NULL, cancellable);
        for (size_t k = 0; k < found->count * n; k++) {
            const double entry = found->items[k / n].state[k % n];

            present[k % n] |= entry > least_present * found->scales[k % n];
            lacking[k % n] |= entry <= 0;
        }
    }
    for (size_t j = 0; j < n; j++)
        kept[j] &= present[j] && lacking[j];
}

HsModel *hs_populations_declare(const HsSettings *settings, const HsField *analysed,
                                const HsEquilibria *equilibria, GCancellable *cancellable)
{
    const HsAxis axes[2] = {hs_settings_axis(settings, settings->chart[0]),
                            hs_settings_axis(settings, settings->chart[1])};
    const HsAngles *angles = hs_model_angles(analysed->model);
    const size_t n = analysed->n;

    if (!hs_settings_hide_negative(settings))
        return hs_model_ref(analysed->model);

    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(HsField) moved = hs_field_copy(field);
    g_autofree bool *kept = find_nonnegative_starts(settings, field);
    keep_along_edges(moved, axes, kept);
    for (size_t k = 0; k < angles->count * n; k++)
        kept[k % n] &= angles->items[k / n].shift[k % n] == 0;
    keep_telling(analysed, axes, kept, cancellable);
    return memchr(kept, true, n) != NULL && !is_focus_negative(settings, field, kept, equilibria)
               ? hs_model_with_populations(analysed->model, kept)
               : hs_model_ref(analysed->model);
}

bool hs_settings_hide_negative(const HsSettings *settings)
{
    return !hs_model_declares_populations(settings->model) &&
           hs_settings_panels_showing(settings, HS_LAYER_NEGATIVE) == 0;
}

/* Differs wherever the chosen equilibrium may turn from negative to not, but holds still while its
 * anchor is dragged. It narrows `starts` to the populations. */
static size_t describe_choice(const HsSettings *settings, const HsField *field, bool *starts)
{
    if (!names_focus(settings))
        return HS_NONE;
    hs_field_keep_nonnegative(field, NULL, starts);
    for (size_t i = 0; i < field->n; i++)
        if (starts[i] && (settings->anchor == NULL || settings->anchor->state[i] < 0))
            return MIN(settings->focus, HS_NONE - 1);
    return HS_NONE;
}

void hs_key_add_populations(HsKey *key, const HsSettings *settings)
{
    const bool hidden = hs_settings_hide_negative(settings);

    HS_KEY_ADD(key, hidden);
    if (hidden) {
        g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
        g_autofree bool *starts = find_nonnegative_starts(settings, field);
        hs_key_add(key, starts, field->n * sizeof *starts);

        const size_t choice = describe_choice(settings, field, starts);
        HS_KEY_ADD(key, choice);
    }
}
