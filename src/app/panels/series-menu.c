#include "app/panels/series-menu.h"

#include "app/widgets.h"
#include "model/typeset.h"
#include "plot/panels/series-choice.h"

#include <glib/gi18n-lib.h>

/* What is on show, as far as the newest snapshot can tell. */
static HsSeriesChoice shown_by(HsExplorer *explorer)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(explorer);
    HsSeriesChoice choice = {0};

    for (size_t i = 0; i < HS_MOST_SERIES && settings->series[i] != HS_NONE; i++)
        choice.outputs[choice.count++] = settings->series[i];
    if (choice.count == 0 && snapshot != NULL && snapshot->model == settings->model)
        choice = hs_series_choose(snapshot);
    return choice;
}

static size_t place_of(const HsSeriesChoice *choice, size_t output)
{
    for (size_t i = 0; i < choice->count; i++)
        if (choice->outputs[i] == output)
            return i;
    return HS_NONE;
}

static void apply(HsExplorer *explorer, const HsSeriesChoice *choice)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    hs_settings_choose_series(settings, choice->outputs, choice->count);
    settings->views[HS_PANEL_SERIES].y = (HsRange){0};
    hs_explorer_apply(explorer, settings);
}

static void toggle_output(HsExplorer *explorer, G_GNUC_UNUSED GVariant *parameter, GAction *action)
{
    const HsModel *model = hs_explorer_get_model(explorer);
    const size_t output = g_ascii_strtoull(g_action_get_name(action), NULL, 10);
    HsSeriesChoice choice = shown_by(explorer);
    const size_t place = place_of(&choice, output);

    if (place != HS_NONE) {
        choice.count--;
        for (size_t i = place; i < choice.count; i++)
            choice.outputs[i] = choice.outputs[i + 1];
    } else if (choice.count < HS_MOST_SERIES && output < model->n + model->n_aux) {
        choice.outputs[choice.count++] = output;
    }
    apply(explorer, &choice);
}

static void toggle_automatic(HsExplorer *explorer)
{
    HsSeriesChoice choice = {0};

    if (hs_explorer_get_settings(explorer)->series[0] == HS_NONE)
        choice = shown_by(explorer);
    apply(explorer, &choice);
}

static GSimpleAction *add_item(GMenu *menu, GSimpleActionGroup *group, const char *name,
                               const char *label, bool checked)
{
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(checked));
    g_autofree char *detailed = g_strconcat("series.", name, NULL);
    g_autofree char *escaped = hs_menu_escape(label);

    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    g_menu_append(menu, escaped, detailed);
    return action;
}

GMenuModel *hs_series_menu_new(HsExplorer *explorer, GtkWidget *widget)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);
    const HsSeriesChoice shown = shown_by(explorer);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_autoptr(GMenu) outputs = g_menu_new();
    GMenu *menu = g_menu_new();

    hs_follow(add_item(menu, group, "automatic", _("Automatic"), settings->series[0] == HS_NONE),
              "activate", toggle_automatic, explorer);
    for (size_t i = 0; i < settings->model->n + settings->model->n_aux; i++) {
        g_autofree char *name = g_strdup_printf("%zu", i);
        g_autofree char *label = hs_typeset_plain_name(hs_model_output_name(settings->model, i));
        const bool checked = place_of(&shown, i) != HS_NONE;
        GSimpleAction *action = add_item(outputs, group, name, label, checked);

        g_simple_action_set_enabled(action,
                                    checked ? shown.count > 1 : shown.count < HS_MOST_SERIES);
        hs_follow(action, "activate", toggle_output, explorer);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(outputs));
    gtk_widget_insert_action_group(widget, "series", G_ACTION_GROUP(group));
    return G_MENU_MODEL(menu);
}
