#include "app/panels/point-menu.h"

#include "app/widgets.h"
#include "report/normal-forms.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 4
};

static const double same_point = 1e-4; /* of the chart's side */

static GVariant *target_of(const HsSpecialPoint *point)
{
    return point != NULL ? g_variant_new("(udd)", point->kind, point->at.x, point->at.y)
                         : g_variant_new("(udd)", G_MAXUINT32, 0.0, 0.0);
}

/* The chart's points. One that is unfolded beyond its ranges comes first. `shown` gets the one that
 * is unfolded, or NULL. */
static GPtrArray *list_points(HsExplorer *explorer, const HsSpecialPoint **shown)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(explorer);
    GPtrArray *points = g_ptr_array_new();

    *shown = NULL;
    if (snapshot == NULL || snapshot->model != hs_explorer_get_model(explorer))
        return points;

    HsSpecialPoint *own = snapshot->unfolding != NULL ? snapshot->unfolding->point : NULL;
    for (size_t i = 0; snapshot->chart != NULL && i < snapshot->chart->points->len; i++) {
        HsSpecialPoint *point = snapshot->chart->points->pdata[i];
        g_ptr_array_add(points, point);
        if (own != NULL && own->kind == point->kind &&
            hs_chart_distance(snapshot->chart, own->at, point->at) < same_point)
            *shown = point;
    }
    if (*shown == NULL && own != NULL) {
        g_ptr_array_insert(points, 0, own);
        *shown = own;
    }
    return points;
}

static void choose(HsExplorer *explorer, GVariant *target)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);
    guint32 kind = 0;
    HsPoint at;

    g_variant_get(target, "(udd)", &kind, &at.x, &at.y);
    if (kind > HS_CUSP || !isfinite(at.x + at.y) || settings->chart[0] == HS_NONE ||
        settings->chart[1] == HS_NONE)
        return;
    hs_settings_go_to_point(settings, kind, at);
    settings->predictions = true;
    hs_explorer_apply(explorer, settings);
}

static void make_menu(GtkMenuButton *button, void *explorer)
{
    const HsSpecialPoint *shown = NULL;
    g_autoptr(GPtrArray) points = list_points(explorer, &shown);
    g_autoptr(GMenu) options = g_menu_new();
    g_autoptr(GMenu) menu = g_menu_new();

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        g_autofree char *place = hs_word_point(point->at, DIGITS);
        g_autofree char *coefficients = hs_word_coefficients(point);
        g_autofree char *text =
            g_strjoin("\u2003", hs_word_special_point(point->kind), place, coefficients, NULL);
        g_autofree char *label = hs_menu_escape(text);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target_value(item, "point.choose", target_of(point));
        g_menu_append_item(options, item);
    }
    g_menu_append_section(menu, _("Point to Unfold"), G_MENU_MODEL(options));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void show_choice(GtkMenuButton *button, HsExplorer *explorer)
{
    const HsSpecialPoint *shown = NULL;
    g_autoptr(GPtrArray) points = list_points(explorer, &shown);

    gtk_widget_set_visible(GTK_WIDGET(button), points->len > 0);
    hs_label_set_text(GTK_LABEL(gtk_menu_button_get_child(button)),
                      shown != NULL ? hs_word_special_point(shown->kind) : "—");
    g_simple_action_set_state(g_object_get_data(G_OBJECT(button), "action"), target_of(shown));
}

GtkWidget *hs_point_menu_new(HsExplorer *explorer)
{
    GtkMenuButton *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "has-frame", FALSE, "always-show-arrow", TRUE, "child",
                     g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL), NULL);
    GSimpleAction *action =
        g_simple_action_new_stateful("choose", G_VARIANT_TYPE("(udd)"), target_of(NULL));
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    g_object_set_data_full(G_OBJECT(button), "action", action, g_object_unref);
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    gtk_widget_insert_action_group(GTK_WIDGET(button), "point", G_ACTION_GROUP(group));
    gtk_menu_button_set_create_popup_func(button, make_menu, g_object_ref(explorer),
                                          g_object_unref);
    gtk_widget_add_css_class(GTK_WIDGET(button), "words");
    hs_name_control(button, _("Point to Unfold"));
    hs_follow(action, "activate", choose, explorer);
    hs_follow(explorer, "snapshot-changed", show_choice, button);
    show_choice(button, explorer);
    return GTK_WIDGET(button);
}
