#include "app/export/caveat-list.h"

#include "app/widgets.h"
#include "plot/plot.h"
#include "report/remarks.h"

#include <glib/gi18n-lib.h>

/* One caveat, which several panels may share. Its row is that of the first. */
typedef struct {
    GtkWidget *box;
    GtkLabel *text;
    GtkCheckButton *tick;
    HsPanels panels;
} Row;

struct _HsCaveatList {
    GtkBox parent;
    HsExplorer *explorer; /* NULL while the ticks are being set */
    Row rows[HS_PANEL_COUNT];
};

G_DEFINE_FINAL_TYPE(HsCaveatList, hs_caveat_list, GTK_TYPE_BOX)

static void on_tick(HsCaveatList *self, GtkCheckButton *tick)
{
    const Row *row = self->rows;

    if (self->explorer == NULL)
        return;
    while (row->tick != tick)
        row++;

    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (row->panels & HS_PANELS(panel))
            hs_panel_options_set_layer(&settings->options[panel], HS_LAYER_CAVEAT,
                                       !gtk_check_button_get_active(tick));
    hs_explorer_apply(self->explorer, settings);
}

static void add_caveat(HsCaveatList *self, HsPanel panel, const char *caveat)
{
    Row *row = self->rows;

    while (row < self->rows + panel &&
           (row->panels == 0 || !g_str_equal(gtk_label_get_text(row->text), caveat)))
        row++;
    hs_label_set_text(row->text, caveat);
    row->panels |= HS_PANELS(panel);
}

void hs_caveat_list_show(HsCaveatList *self, HsExplorer *explorer, const HsSnapshot *snapshot)
{
    const HsPanels panels = snapshot != NULL ? snapshot->settings->panels : 0;
    const HsPanels shown =
        hs_settings_panels_showing(hs_explorer_get_settings(explorer), HS_LAYER_CAVEAT);
    bool any = false;

    g_clear_object(&self->explorer);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        g_autofree char *caveat = panels & HS_PANELS(panel) ? hs_remark_on(snapshot, panel) : NULL;
        self->rows[panel].panels = 0;
        if (caveat != NULL && hs_plot_has_data(panel, snapshot))
            add_caveat(self, panel, caveat);
    }
    for (const Row *row = self->rows; row < self->rows + HS_PANEL_COUNT; row++) {
        gtk_widget_set_visible(row->box, row->panels != 0);
        gtk_check_button_set_active(row->tick, row->panels != 0 && (row->panels & shown) == 0);
        any |= row->panels != 0;
    }
    gtk_widget_set_visible(GTK_WIDGET(self), any);
    self->explorer = g_object_ref(explorer);
}

static void dispose(GObject *object)
{
    g_clear_object(&HS_CAVEAT_LIST(object)->explorer);
    G_OBJECT_CLASS(hs_caveat_list_parent_class)->dispose(object);
}

static void hs_caveat_list_class_init(HsCaveatListClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void hs_caveat_list_init(HsCaveatList *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "visible", FALSE,
                 NULL);
    for (Row *row = self->rows; row < self->rows + HS_PANEL_COUNT; row++) {
        row->box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
        row->text =
            g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign",
                         0.0F, "hexpand", TRUE, "selectable", TRUE, "focusable", FALSE, NULL);
        /* Translators: leaves a caveat out of an exported picture. */
        row->tick = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Leave out"), "valign",
                                 GTK_ALIGN_CENTER, NULL);
        gtk_widget_add_css_class(GTK_WIDGET(row->text), "caption");
        hs_follow(row->tick, "toggled", on_tick, self);
        gtk_box_append(GTK_BOX(row->box), gtk_image_new_from_icon_name("dialog-warning-symbolic"));
        gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->text));
        gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->tick));
        gtk_box_append(GTK_BOX(self), row->box);
    }
}
