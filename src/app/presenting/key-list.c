#include "app/presenting/key-list.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *accelerators, *action;
} rows[] = {
    {"Page_Down Page_Up", N_("Next or previous step")},
    {"Home End", N_("First or last step")},
    {"space period b", N_("Play or pause")},
    {"t", N_("Play time")},
    {"p", N_("Pause at bifurcations")},
    {"Left Right", N_("Move the slider")},
    {"<Control>Left <Control>Right", N_("Go to the next critical value")},
    {"Tab", N_("Next slider or panel")},
    {"r", N_("Restore the scene")},
    {"F11", N_("Full screen")},
    {"F1 question", N_("Show or hide these keys")},
    {"Escape F5", N_("Leave")},
};

static GtkWidget *keycaps_new(const char *accelerators)
{
    g_auto(GStrv) each = g_strsplit(accelerators, " ", 0);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "halign", GTK_ALIGN_END, NULL);

    for (size_t i = 0; each[i] != NULL; i++) {
        unsigned key = 0;
        GdkModifierType modifiers = 0;
        gtk_accelerator_parse(each[i], &key, &modifiers);

        g_autofree char *name = gtk_accelerator_get_label(key, modifiers);
        GtkWidget *label = gtk_label_new(name);
        gtk_widget_add_css_class(label, "key");
        gtk_box_append(GTK_BOX(box), label);
    }
    return box;
}

GtkWidget *hs_key_list_new(void)
{
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(GTK_WIDGET(grid), "key-list");
    for (int i = 0; i < (int)G_N_ELEMENTS(rows); i++) {
        gtk_grid_attach(grid, keycaps_new(rows[i].accelerators), 0, i, 1, 1);
        gtk_grid_attach(
            grid, g_object_new(GTK_TYPE_LABEL, "label", _(rows[i].action), "xalign", 0.0F, NULL), 1,
            i, 1, 1);
    }
    return GTK_WIDGET(grid);
}
