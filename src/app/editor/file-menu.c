#include "app/editor/file-menu.h"

#include "app/widgets.h"
#include "config.h"

#include <glib/gi18n-lib.h>
#include <gtk/gtk.h>

enum {
    MAX_RECENT = 10
};

/* The id marks our models in the desktop's list. GTK's dialogs add any file, exports too, under the
 * display name. A group would not do: GTK 4.8 drops it if the address of its name ends in 0x00. */
void hs_file_menu_add_recent(const char *path)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *uri = g_filename_to_uri(absolute, NULL, NULL);
    g_autofree char *content_type = g_content_type_guess(absolute, NULL, 0, NULL);
    char id[] = HS_APP_ID;
    char command[] = "hopfscotch %f";
    const GtkRecentData data = {.mime_type = content_type, .app_name = id, .app_exec = command};

    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static int compare_newest_first(const void *a, const void *b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void append_file(GMenu *menu, const char *uri)
{
    g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *label = hs_menu_escape(name);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

    g_menu_item_set_action_and_target(item, "doc.load-uri", "s", uri);
    g_menu_append_item(menu, item);
}

static void list_recent(GMenu *menu)
{
    GList *items = g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()),
                               compare_newest_first);
    size_t count = 0;

    g_menu_remove_all(menu);
    for (const GList *item = items; item != NULL && count < MAX_RECENT; item = item->next) {
        if (gtk_recent_info_has_application(item->data, HS_APP_ID) &&
            gtk_recent_info_exists(item->data)) {
            append_file(menu, gtk_recent_info_get_uri(item->data));
            count++;
        }
    }
    if (count == 0)
        g_menu_append(menu, _("No Recent Files"), "doc.none");
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
}

static void append_command(GMenu *menu, const char *label, const char *action, const char *keys)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, action);

    g_menu_item_set_attribute(item, "accel", "s", keys);
    g_menu_append_item(menu, item);
}

GMenuModel *hs_file_menu_new(void)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) recent = g_menu_new();

    list_recent(recent);
    hs_follow(gtk_recent_manager_get_default(), "changed", list_recent, recent);
    append_command(menu, _("_New Model…"), "doc.new", "<Control>n");
    append_command(menu, _("_Open…"), "doc.open", "<Control>o");
    g_menu_append_submenu(menu, _("Open _Recent"), G_MENU_MODEL(recent));
    append_command(menu, _("_Save"), "doc.save", "<Control>s");
    append_command(menu, _("Save _As…"), "doc.save-as", "<Control><Shift>s");
    g_menu_append(menu, _("E_xport Report…"), "win.export-report");
    return G_MENU_MODEL(menu);
}
