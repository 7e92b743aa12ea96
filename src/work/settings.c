#include "work/settings.h"

static void pin_free(void *data)
{
    HsPin *pin = data;

    g_free(pin->label);
    g_free(pin->values);
    g_strfreev(pin->history);
    g_free(pin);
}

HsAnchor *hs_anchor_new(const HsModel *model, const double *values, const double *state)
{
    HsAnchor *anchor = g_new(HsAnchor, 1);

    anchor->values = g_memdup2(values, model->n_parameters * sizeof *values);
    anchor->state = g_memdup2(state, model->n * sizeof *state);
    return anchor;
}

void hs_anchor_free(HsAnchor *anchor)
{
    if (anchor == NULL)
        return;
    g_free(anchor->values);
    g_free(anchor->state);
    g_free(anchor);
}

/* The first parameter other than `taken`: one with this role, else one on XPP's sliders, else any.
 */
static size_t pick_parameter(const HsModel *model, HsRole role, size_t taken)
{
    for (size_t i = 0; i < model->n_parameters; i++)
        if (i != taken && model->parameters[i].role == role)
            return i;
    for (size_t i = 0; i < G_N_ELEMENTS(model->options.sliders); i++)
        if (model->options.sliders[i] != HS_NONE && model->options.sliders[i] != taken)
            return model->options.sliders[i];
    for (size_t i = 0; i < model->n_parameters; i++)
        if (i != taken && model->parameters[i].role == HS_ROLE_DELAY)
            return i;
    for (size_t i = 0; i < model->n_parameters; i++)
        if (i != taken)
            return i;
    return HS_NONE;
}

/* XPP's axes are the phase plane if both are outputs; with t across, they are the time series. */
static void choose_axes(HsSettings *settings)
{
    const HsModel *model = settings->model;
    const size_t *plot = model->options.plot;

    settings->phase[0] = 0;
    settings->phase[1] = model->n_differential > 1 ? 1 : HS_NONE;
    if (plot[0] != HS_NONE && plot[1] != HS_NONE && plot[0] != plot[1]) {
        settings->phase[0] = plot[0];
        settings->phase[1] = plot[1];
        settings->views[HS_PANEL_PHASE] = model->options.plot_box;
    }

    settings->along = pick_parameter(model, HS_ROLE_DELAY, HS_NONE);
    settings->chart[0] = pick_parameter(model, HS_ROLE_HARVEST, settings->along);
    settings->chart[1] = settings->along;
}

static void allocate_arrays(HsSettings *settings, HsModel *model)
{
    settings->model = hs_model_ref(model);
    settings->values = g_new0(double, model->n_parameters + 1);
    settings->ranges = g_new0(HsRange, model->n_parameters + 1);
    settings->histories = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    settings->pins = g_ptr_array_new_with_free_func(pin_free);
}

HsSettings *hs_settings_new(HsModel *model)
{
    HsSettings *settings = g_new0(HsSettings, 1);

    allocate_arrays(settings, model);
    for (size_t i = 0; i < model->n_parameters; i++) {
        settings->values[i] = model->parameters[i].value;
        settings->ranges[i] = model->parameters[i].range;
    }
    settings->span = model->options.span;
    settings->focus = HS_NONE;
    settings->branch = HS_NONE;
    settings->panels = HS_PANELS_QUICK | HS_PANELS(HS_PANEL_CHART);
    choose_axes(settings);
    hs_settings_add_run(settings);
    return settings;
}

HsSettings *hs_settings_copy(const HsSettings *settings)
{
    HsSettings *copy = g_memdup2(settings, sizeof *settings);

    allocate_arrays(copy, settings->model);
    if (settings->anchor != NULL)
        copy->anchor =
            hs_anchor_new(settings->model, settings->anchor->values, settings->anchor->state);
    for (size_t i = 0; i < settings->model->n_parameters; i++) {
        copy->values[i] = settings->values[i];
        copy->ranges[i] = settings->ranges[i];
    }
    for (size_t i = 0; i < settings->histories->len; i++)
        g_ptr_array_add(copy->histories, g_strdupv(settings->histories->pdata[i]));
    for (size_t i = 0; i < settings->pins->len; i++) {
        const HsPin *pin = settings->pins->pdata[i];
        hs_settings_add_pin(copy, pin->label, pin->values, (const char *const *)pin->history);
    }
    return copy;
}

void hs_settings_free(HsSettings *settings)
{
    if (settings == NULL)
        return;
    hs_model_unref(settings->model);
    g_free(settings->values);
    g_free(settings->ranges);
    hs_anchor_free(settings->anchor);
    g_ptr_array_unref(settings->histories);
    g_ptr_array_unref(settings->pins);
    g_free(settings);
}

static bool ranges_equal(HsRange a, HsRange b)
{
    return a.low == b.low && a.high == b.high;
}

static bool values_equal(const HsModel *model, const double *a, const double *b)
{
    for (size_t i = 0; i < model->n_parameters; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static bool runs_equal(const HsSettings *a, const HsSettings *b)
{
    if (a->histories->len != b->histories->len || a->pins->len != b->pins->len)
        return false;
    for (size_t i = 0; i < a->histories->len; i++)
        if (!g_strv_equal(a->histories->pdata[i], b->histories->pdata[i]))
            return false;
    for (size_t i = 0; i < a->pins->len; i++) {
        const HsPin *first = a->pins->pdata[i];
        const HsPin *second = b->pins->pdata[i];
        if (g_strcmp0(first->label, second->label) != 0 ||
            !values_equal(a->model, first->values, second->values) ||
            !g_strv_equal((const char *const *)first->history,
                          (const char *const *)second->history))
            return false;
    }
    return a->span == b->span;
}

static bool views_equal(const HsSettings *a, const HsSettings *b)
{
    for (size_t i = 0; i < a->model->n_parameters; i++)
        if (!ranges_equal(a->ranges[i], b->ranges[i]))
            return false;
    for (size_t i = 0; i < HS_PANEL_COUNT; i++)
        if (!ranges_equal(a->views[i].x, b->views[i].x) ||
            !ranges_equal(a->views[i].y, b->views[i].y))
            return false;
    for (size_t i = 0; i < 2; i++)
        if (a->chart[i] != b->chart[i] || a->phase[i] != b->phase[i])
            return false;
    return a->along == b->along && a->measured == b->measured && hs_settings_share_focus(a, b) &&
           a->branch == b->branch && a->predictions == b->predictions && a->in_beta == b->in_beta &&
           a->panels == b->panels;
}

bool hs_settings_equal(const HsSettings *a, const HsSettings *b)
{
    return a->model == b->model && values_equal(a->model, a->values, b->values) &&
           runs_equal(a, b) && views_equal(a, b);
}

bool hs_settings_share_equilibria(const HsSettings *a, const HsSettings *b)
{
    bool same = a->model == b->model;

    for (size_t i = 0; same && i < a->model->n_parameters; i++)
        same = a->values[i] == b->values[i] || a->model->parameters[i].only_in_lags;
    return same;
}

bool hs_settings_share_focus(const HsSettings *a, const HsSettings *b)
{
    bool same = a->model == b->model && a->focus == b->focus;

    if (a->anchor == NULL || b->anchor == NULL)
        return same && a->anchor == b->anchor;
    for (size_t i = 0; same && i < a->model->n; i++)
        same = a->anchor->state[i] == b->anchor->state[i];
    return same && values_equal(a->model, a->anchor->values, b->anchor->values);
}

void hs_settings_choose_focus(HsSettings *settings, size_t index)
{
    settings->focus = index;
    hs_settings_set_anchor(settings, NULL);
}

void hs_settings_set_anchor(HsSettings *settings, HsAnchor *anchor)
{
    hs_anchor_free(settings->anchor);
    settings->anchor = anchor;
}

void hs_settings_set_value(HsSettings *settings, size_t parameter, double value)
{
    HsRange *range = &settings->ranges[parameter];

    settings->values[parameter] = value;
    if (value > range->high)
        range->high = value + (value - range->low) / 4;
    if (value < range->low)
        range->low = value >= 0 ? 0 : value - (range->high - value) / 4;
}

size_t hs_settings_add_run(HsSettings *settings)
{
    GStrv history = g_new0(char *, settings->model->n + 1);

    for (size_t i = 0; i < settings->model->n; i++)
        history[i] = g_strdup("");
    g_ptr_array_add(settings->histories, history);
    return settings->histories->len - 1;
}

void hs_settings_set_history(HsSettings *settings, size_t run, size_t variable, const char *text)
{
    GStrv history = settings->histories->pdata[run];
    g_autofree char *old = history[variable];

    history[variable] = g_strdup(text);
}

void hs_settings_set_start(HsSettings *settings, size_t run, size_t variable, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    hs_settings_set_history(settings, run, variable, hs_format_exact(text, value));
}

void hs_settings_add_pin(HsSettings *settings, const char *label, const double *values,
                         const char *const *history)
{
    HsPin *pin = g_new(HsPin, 1);

    pin->label = g_strdup(label);
    pin->values = g_memdup2(values, settings->model->n_parameters * sizeof *values);
    pin->history = g_strdupv((GStrv)history);
    g_ptr_array_add(settings->pins, pin);
}
