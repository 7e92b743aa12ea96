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
    settings->phase[2] = HS_NONE;
    settings->turn = HS_USUAL_TURN;
    hs_settings_choose_series(settings, NULL, 0);
    if (plot[0] != HS_NONE && plot[1] != HS_NONE && plot[0] != plot[1]) {
        settings->phase[0] = plot[0];
        settings->phase[1] = plot[1];
        settings->phase[2] = plot[2] != plot[0] && plot[2] != plot[1] ? plot[2] : HS_NONE;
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
    settings->run_styles = hs_run_styles_copy(NULL);
    settings->pin_styles = hs_run_styles_copy(NULL);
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
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        copy->options[panel] = hs_panel_options_copy(&settings->options[panel]);
    copy->run_styles = hs_run_styles_copy(settings->run_styles);
    copy->pin_styles = hs_run_styles_copy(settings->pin_styles);
    copy->page = hs_figure_copy(settings->page);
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
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        hs_panel_options_clear(&settings->options[panel]);
    g_array_unref(settings->run_styles);
    g_array_unref(settings->pin_styles);
    g_free(settings->page);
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
    if (memcmp(a->chart, b->chart, sizeof a->chart) != 0 ||
        memcmp(a->phase, b->phase, sizeof a->phase) != 0 ||
        memcmp(a->series, b->series, sizeof a->series) != 0 || !hs_turns_equal(a->turn, b->turn))
        return false;
    return a->along == b->along && a->measured == b->measured && hs_settings_share_focus(a, b) &&
           a->branch == b->branch && a->predictions == b->predictions && a->in_beta == b->in_beta &&
           hs_point_choices_equal(a->point, b->point) && a->panels == b->panels;
}

static bool looks_equal(const HsSettings *a, const HsSettings *b)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (!hs_panel_options_equal(&a->options[panel], &b->options[panel]))
            return false;
    return hs_run_styles_equal(a->run_styles, b->run_styles) &&
           hs_run_styles_equal(a->pin_styles, b->pin_styles) &&
           hs_figures_share_page(a->page, b->page);
}

static bool hold_same_time(const HsSettings *a, const HsSettings *b)
{
    return a->holds_time == b->holds_time && a->held_time == b->held_time;
}

bool hs_settings_equal(const HsSettings *a, const HsSettings *b)
{
    return a->model == b->model && values_equal(a->model, a->values, b->values) &&
           hold_same_time(a, b) && runs_equal(a, b) && views_equal(a, b) && looks_equal(a, b);
}

bool hs_settings_share_equilibria(const HsSettings *a, const HsSettings *b)
{
    bool same = a->model == b->model && hold_same_time(a, b);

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

void hs_settings_choose_series(HsSettings *settings, const size_t *outputs, size_t count)
{
    for (size_t i = 0; i < HS_MOST_SERIES; i++)
        settings->series[i] = i < count ? outputs[i] : HS_NONE;
}

HsTurn hs_turn_limited(HsTurn turn)
{
    return (HsTurn){remainder(turn.azimuth, 360), CLAMP(turn.elevation, -90, 90),
                    CLAMP(turn.zoom, 1e-3, 1e3)};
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

void hs_settings_go_to_point(HsSettings *settings, HsSpecialKind kind, HsPoint at)
{
    settings->point = (HsPointChoice){true, kind, true, at};
    settings->views[HS_PANEL_UNFOLDING] = (HsBox){0};
    hs_settings_set_value(settings, settings->chart[0], at.x);
    hs_settings_set_value(settings, settings->chart[1], at.y);
}

void hs_settings_hold_time(HsSettings *settings, bool holds, double time)
{
    settings->holds_time = holds;
    settings->held_time = holds ? time : 0;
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

/* The styles among which a run has its own, and its index there. */
static GArray *styles_of(const HsSettings *settings, size_t *run)
{
    if (*run < settings->histories->len)
        return settings->run_styles;
    *run -= settings->histories->len;
    return settings->pin_styles;
}

HsRunStyle hs_settings_run_style(const HsSettings *settings, size_t run)
{
    const GArray *styles = styles_of(settings, &run);

    return hs_run_styles_get(styles, run);
}

void hs_settings_set_run_style(HsSettings *settings, size_t run, HsRunStyle style)
{
    GArray *styles = styles_of(settings, &run);

    hs_run_styles_set(styles, run, style);
}

void hs_settings_remove_run(HsSettings *settings, size_t run)
{
    GArray *styles = styles_of(settings, &run);
    GPtrArray *runs = styles == settings->run_styles ? settings->histories : settings->pins;

    if (run < runs->len) {
        g_ptr_array_remove_index(runs, (unsigned)run);
        hs_run_styles_remove(styles, run);
    }
}

void hs_settings_set_page(HsSettings *settings, const HsFigure *page)
{
    g_autofree HsFigure *old = settings->page;

    settings->page = hs_figure_copy(page);
}

HsLayerState hs_settings_layer(const HsSettings *settings, HsPanel panel, HsLayer layer)
{
    return hs_panel_has_layer(panel, layer)
               ? hs_panel_options_layer(&settings->options[panel], layer)
               : HS_OFF;
}

HsPanels hs_settings_panels_showing(const HsSettings *settings, HsLayer layer)
{
    HsPanels panels = 0;

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        panels |= hs_settings_layer(settings, panel, layer) != HS_OFF ? HS_PANELS(panel) : 0;
    return panels;
}

bool hs_settings_share_quantity(const HsSettings *a, const HsSettings *b, HsPanel panel,
                                size_t axis)
{
    switch (panel) {
    case HS_PANEL_PHASE:
        return a->phase[axis] == b->phase[axis] &&
               (a->phase[axis] != HS_NONE || a->phase[0] == b->phase[0]);
    case HS_PANEL_STRIP:
    case HS_PANEL_BRANCH:
        return axis == 0 ? a->along == b->along
                         : panel == HS_PANEL_STRIP || a->measured == b->measured;
    case HS_PANEL_CHART:
    case HS_PANEL_UNFOLDING:
        return a->chart[axis] == b->chart[axis] &&
               (panel == HS_PANEL_CHART || a->in_beta == b->in_beta);
    default:
        return true;
    }
}

void hs_settings_drop_stale_texts(HsSettings *settings, const HsSettings *before)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        for (size_t axis = 0; axis < 2; axis++)
            if (!hs_settings_share_quantity(settings, before, panel, axis))
                hs_panel_options_drop_texts(&settings->options[panel], axis);
}
