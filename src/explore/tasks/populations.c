#include "explore/tasks/populations.h"

#include "model/nonnegativity.h"
#include "work/history.h"

enum {
    HISTORY_SAMPLES = 64 /* as many as are drawn */
};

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

static const double *chosen_state(const HsSettings *settings, const HsEquilibria *equilibria)
{
    if (settings->focus != HS_NONE && settings->anchor != NULL)
        return settings->anchor->state;
    return settings->focus < equilibria->count ? equilibria->items[settings->focus].state : NULL;
}

bool *hs_populations_infer(const HsSettings *settings, const HsAxis *axis,
                           const HsEquilibria *equilibria)
{
    if (hs_model_declares_populations(settings->model))
        return NULL;

    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autofree bool *kept = find_nonnegative_starts(settings, field);
    const double *chosen = chosen_state(settings, equilibria);
    hs_field_keep_nonnegative(field, axis, kept);
    if (chosen != NULL && hs_state_is_negative(field->n, kept, equilibria->scales, chosen))
        return NULL;
    return memchr(kept, true, field->n) != NULL ? g_steal_pointer(&kept) : NULL;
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
    if (settings->focus == HS_NONE)
        return HS_NONE;
    hs_field_keep_nonnegative(field, NULL, starts);
    for (size_t i = 0; i < field->n; i++)
        if (starts[i] && (settings->anchor == NULL || settings->anchor->state[i] < 0))
            return settings->focus;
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
