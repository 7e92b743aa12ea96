#include "report/offers.h"

#include "model/typeset.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_POINTS = 2 /* beside another button, in one row */
};

static void offer_clear(void *offer)
{
    g_free(((HsOffer *)offer)->label);
    g_clear_pointer(&((HsOffer *)offer)->scene, g_variant_unref);
}

static void add(GArray *offers, HsOffer offer)
{
    g_array_append_val(offers, offer);
}

static char *name_parameter(const HsSnapshot *snapshot, size_t parameter)
{
    return hs_typeset_plain_name(snapshot->model->parameters[parameter].name);
}

static void refit(HsSettings *settings, HsPanelTraits axes)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (hs_panels_with(axes) & HS_PANELS(panel))
            settings->views[panel] = (HsBox){0};
}

static void restart(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    g_ptr_array_set_size(settings->histories, 0);
    hs_settings_add_run(settings);
}

static void reset_values(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    for (size_t p = 0; p < settings->model->n_parameters; p++)
        hs_settings_set_value(settings, p, settings->model->parameters[p].value);
}

static void release_focus(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    hs_settings_choose_focus(settings, HS_NONE);
}

static void measure_state(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    settings->measured = 0;
    refit(settings, HS_AXES_MEASURED);
}

static void set_value(const HsOffer *offer, HsSettings *settings)
{
    hs_settings_set_value(settings, offer->index, offer->value);
}

static void vary(const HsOffer *offer, HsSettings *settings)
{
    settings->along = offer->index;
    settings->branch = HS_NONE;
    refit(settings, HS_AXES_ALONG);
}

static void chart_against(const HsOffer *offer, HsSettings *settings)
{
    if (settings->chart[1] == HS_NONE)
        settings->chart[1] = offer->index == 0;
    settings->chart[0] = offer->index;
    settings->point = (HsPointChoice){0};
    refit(settings, HS_AXES_CHART);
}

static void go_to_point(const HsOffer *offer, HsSettings *settings)
{
    g_autoptr(HsSettings) before = hs_settings_copy(settings);

    memcpy(settings->chart, offer->point.parameters, sizeof settings->chart);
    refit(settings, HS_AXES_CHART);
    hs_settings_drop_stale_texts(settings, before);
    hs_settings_go_to_point(settings, offer->point.kind, offer->point.at);
    settings->predictions = true;
}

static void release_point(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    settings->point = (HsPointChoice){0};
}

/* By its own width at each end, but not across zero, where few parameters keep their meaning. */
static void widen(HsRange *range)
{
    const double width = hs_range_width(*range);

    if (isfinite(3 * width))
        *range = (HsRange){
            range->low >= 0 ? fmax(range->low - width, range->low / 4) : range->low - width,
            range->high <= 0 ? fmin(range->high + width, range->high / 4) : range->high + width};
}

static void widen_along(const HsOffer *offer, HsSettings *settings)
{
    widen(&settings->ranges[offer->index]);
    refit(settings, HS_AXES_ALONG);
}

static void widen_chart(G_GNUC_UNUSED const HsOffer *offer, HsSettings *settings)
{
    for (size_t axis = 0; axis < 2; axis++)
        if (settings->chart[axis] != HS_NONE)
            widen(&settings->ranges[settings->chart[axis]]);
    refit(settings, HS_AXES_CHART);
}

static void offer_value(GArray *offers, const HsSnapshot *snapshot, size_t parameter, double value)
{
    g_autofree char *name = name_parameter(snapshot, parameter);
    g_autofree char *number = hs_word_number(value, 4);

    /* Translators: a button. A parameter, and the value that it is to get. */
    add(offers, (HsOffer){g_strdup_printf(_("Go to %s = %s"), name, number), set_value,
                          .index = parameter, .value = value});
}

static void offer_reset(GArray *offers, const HsSnapshot *snapshot)
{
    for (size_t p = 0; p < snapshot->model->n_parameters; p++) {
        if (snapshot->settings->values[p] != snapshot->model->parameters[p].value) {
            add(offers, (HsOffer){g_strdup(_("Reset the Values")), .take = reset_values});
            return;
        }
    }
}

static void offer_for_equations(GArray *offers, G_GNUC_UNUSED const HsSnapshot *snapshot)
{
    add(offers, (HsOffer){g_strdup(_("Edit the Equations")), .take = NULL});
}

/* The parameter after `after` in the model's order, going round, other than `taken`; or HS_NONE. */
static size_t next_parameter(const HsModel *model, size_t after, size_t taken)
{
    for (size_t k = 1; k <= model->n_parameters; k++) {
        const size_t next = (after + k) % model->n_parameters;
        if (next != after && next != taken)
            return next;
    }
    return HS_NONE;
}

static void offer_other_sweeps(GArray *offers, const HsSnapshot *snapshot)
{
    const size_t along = snapshot->settings->along;
    const size_t next = next_parameter(snapshot->model, along, HS_NONE);

    if (along != HS_NONE) {
        g_autofree char *name = name_parameter(snapshot, along);
        add(offers, (HsOffer){g_strdup_printf(_("Widen the Range of %s"), name), widen_along,
                              .index = along});
    }
    if (next != HS_NONE) {
        g_autofree char *name = name_parameter(snapshot, next);
        /* Translators: a button. %s is a parameter. */
        add(offers, (HsOffer){g_strdup_printf(_("Vary %s"), name), vary, .index = next});
    }
}

static void offer_elsewhere(GArray *offers, const HsSnapshot *snapshot)
{
    const HsElsewhere *elsewhere = snapshot->elsewhere;

    if (snapshot->settings->point.chosen && snapshot->chart != NULL &&
        snapshot->chart->points->len > 0)
        add(offers, (HsOffer){g_strdup(_("Show Another Point")), .take = release_point});
    for (size_t i = 0; elsewhere != NULL && i < MIN(elsewhere->points->len, MOST_POINTS); i++) {
        const HsPointElsewhere point = g_array_index(elsewhere->points, HsPointElsewhere, i);
        g_autofree char *x = name_parameter(snapshot, point.parameters[0]);
        g_autofree char *y = name_parameter(snapshot, point.parameters[1]);
        /* Translators: a button. A kind of point such as "cusp", then two parameters. */
        add(offers, (HsOffer){g_strdup_printf(_("Unfold %s in %s and %s"),
                                              hs_word_special_point(point.kind), x, y),
                              go_to_point, .point = point});
    }
    if (elsewhere != NULL && elsewhere->scene_id != NULL)
        /* Translators: a button. %s is the title of a scene. */
        add(offers, (HsOffer){g_strdup_printf(_("Open “%s”"), elsewhere->scene_title),
                              .scene = g_variant_ref_sink(g_variant_new("(ss)", elsewhere->model_id,
                                                                        elsewhere->scene_id))});
}

static void offer_for_plane(GArray *offers, const HsSnapshot *snapshot)
{
    const size_t *axes = snapshot->settings->chart;
    const size_t next = next_parameter(snapshot->model, axes[0], axes[1]);

    if (axes[0] != HS_NONE && axes[1] != HS_NONE && axes[0] != axes[1])
        add(offers, (HsOffer){g_strdup(_("Widen the Ranges")), .take = widen_chart});
    if (next != HS_NONE && snapshot->model->n_parameters > 1 && offers->len < 2) {
        g_autofree char *name = name_parameter(snapshot, next);
        add(offers, (HsOffer){g_strdup_printf(_("Vary %s"), name), chart_against, .index = next});
    }
}

/* The middle of the first branch of cycles that has any. */
static bool offer_cycle(GArray *offers, const HsSnapshot *snapshot)
{
    const HsCycles *cycles = snapshot->cycles;

    for (size_t i = 0; cycles != NULL && i < cycles->branches->len; i++) {
        const GPtrArray *orbits = g_array_index(cycles->branches, HsCycleBranch, i).orbits;
        if (orbits->len > 2) {
            const HsOrbit *middle = orbits->pdata[orbits->len / 2];
            offer_value(offers, snapshot, cycles->axis.parameter, middle->value);
            return true;
        }
    }
    return false;
}

static bool offer_equilibrium(GArray *offers, const HsSnapshot *snapshot)
{
    const HsSweep *sweep = snapshot->sweep;

    if (snapshot->n_equilibria > 0 && snapshot->focus == HS_NONE) {
        add(offers, (HsOffer){g_strdup(_("Show the Main Equilibrium")), .take = release_focus});
        return true;
    }
    if (snapshot->n_equilibria > 0 || snapshot->stretches == NULL || snapshot->stretches->len == 0)
        return false;
    offer_value(offers, snapshot, sweep->axis.parameter,
                hs_range_at(g_array_index(snapshot->stretches, HsStretch, 0).range, 0.5));
    return true;
}

static void offer_for_analysis(GArray *offers, const HsSnapshot *snapshot, HsPanel panel)
{
    if (panel == HS_PANEL_UNFOLDING)
        offer_elsewhere(offers, snapshot);
    if (hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel)) {
        offer_for_plane(offers, snapshot);
        return;
    }
    if (panel == HS_PANEL_MULTIPLIERS ? offer_cycle(offers, snapshot)
                                      : offer_equilibrium(offers, snapshot))
        return;
    if (panel == HS_PANEL_BRANCH && snapshot->settings->measured == HS_NONE)
        add(offers, (HsOffer){g_strdup(_("Show the Equilibria")), .take = measure_state});
    if (panel == HS_PANEL_ROOTS)
        offer_reset(offers, snapshot);
    if (offers->len == 0)
        offer_other_sweeps(offers, snapshot);
}

static void hold_time(const HsOffer *offer, HsSettings *settings)
{
    hs_settings_hold_time(settings, true, offer->value);
}

/* If only the varying parameter brings t back, another may serve. */
static void offer_for_time(GArray *offers, const HsSnapshot *snapshot, HsPanel panel)
{
    const double start = snapshot->model->options.start_time;
    g_autofree char *number = hs_word_number(start, 6);

    add(offers, (HsOffer){g_strdup_printf(_("Hold t at %s"), number), hold_time, .value = start});
    if (snapshot->reduction->model != NULL && !(hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel)))
        offer_other_sweeps(offers, snapshot);
}

GArray *hs_offers_for(const HsSnapshot *snapshot, HsPanel panel)
{
    GArray *offers = g_array_new(false, false, sizeof(HsOffer));
    const bool shows_runs = hs_panels_with(HS_SHOWS_RUNS) & HS_PANELS(panel);

    g_array_set_clear_func(offers, offer_clear);
    if (snapshot->fault != NULL)
        offer_reset(offers, snapshot);
    if (shows_runs && offers->len == 0)
        add(offers, (HsOffer){g_strdup(_("Run from the Model’s Start")), .take = restart});
    if (!shows_runs && offers->len == 0 && hs_snapshot_reduction_in(snapshot, panel)->model != NULL)
        offer_for_analysis(offers, snapshot, panel);
    if (offers->len == 0 && hs_reduction_needs_hold(hs_snapshot_reduction_in(snapshot, panel)))
        offer_for_time(offers, snapshot, panel);
    if (offers->len == 0 || snapshot->fault != NULL)
        offer_for_equations(offers, snapshot);
    return offers;
}
