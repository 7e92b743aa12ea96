#include "app/panels/typed-entry.h"

#include "app/widgets.h"
#include "work/panel-options.h"

GtkWidget *hs_typed_entry_new(const char *name, GCallback typed, void *owner)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8, "max-length",
                                    HS_LONGEST_TYPED_TEXT, NULL);
    const unsigned long handler = hs_follow(entry, "changed", typed, owner);

    hs_name_control(entry, name);
    g_object_set_data(G_OBJECT(entry), "handler", GSIZE_TO_POINTER(handler));
    return entry;
}

void hs_typed_entry_show(void *entry, const char *text)
{
    const unsigned long handler = GPOINTER_TO_SIZE(g_object_get_data(entry, "handler"));
    g_autofree char *shown = NULL;

    hs_typed_text_set(&shown, gtk_editable_get_text(entry));
    if (g_strcmp0(shown, text) == 0)
        return;
    g_signal_handler_block(entry, handler);
    gtk_editable_set_text(entry, text != NULL ? text : "");
    g_signal_handler_unblock(entry, handler);
}
