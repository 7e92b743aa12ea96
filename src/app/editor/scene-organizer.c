#include "app/editor/scene-dialog.h"

#include "app/editor/ask.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

#define HS_TYPE_SCENE_ORGANIZER (hs_scene_organizer_get_type())
G_DECLARE_FINAL_TYPE(HsSceneOrganizer, hs_scene_organizer, HS, SCENE_ORGANIZER, AdwWindow)

struct _HsSceneOrganizer {
    AdwWindow parent;
    HsDocument *document;
    GtkListBox *list;
    char *doomed; /* the id of the scene that the user is asked about */
};

G_DEFINE_FINAL_TYPE(HsSceneOrganizer, hs_scene_organizer, ADW_TYPE_WINDOW)

static const GPtrArray *scenes_of(HsSceneOrganizer *self)
{
    return hs_document_get_work(self->document)->scenes;
}

static bool is_own(const GPtrArray *scenes, size_t index)
{
    return index < scenes->len && !((const HsScene *)scenes->pdata[index])->is_xpp_set;
}

static void move(GtkWidget *widget, const char *action, GVariant *id)
{
    HsSceneOrganizer *self = HS_SCENE_ORGANIZER(widget);
    g_autoptr(GPtrArray) scenes = hs_scenes_copy(scenes_of(self));
    const size_t from = hs_scenes_find(scenes, g_variant_get_string(id, NULL));
    const int to = (int)from + (g_str_equal(action, "scene.up") ? -1 : 1);

    g_ptr_array_insert(scenes, to, g_ptr_array_steal_index(scenes, from));
    hs_document_set_scenes(self->document, scenes);
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, to)));
}

static void edit(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *id)
{
    hs_scene_form_present(HS_SCENE_ORGANIZER(widget)->document, GTK_WINDOW(widget),
                          g_variant_get_string(id, NULL));
}

static void delete_doomed(HsSceneOrganizer *self)
{
    if (!hs_document_is_in_step(self->document))
        return;

    g_autoptr(GPtrArray) scenes = hs_scenes_copy(scenes_of(self));
    const size_t index = hs_scenes_find(scenes, self->doomed);
    if (index != HS_NONE)
        g_ptr_array_remove_index(scenes, index);
    hs_document_set_scenes(self->document, scenes);
}

static void ask_to_delete(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *id)
{
    HsSceneOrganizer *self = HS_SCENE_ORGANIZER(widget);
    const HsAnswer answers[] = {
        {"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
        {"delete", _("_Delete"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };

    g_free(self->doomed);
    self->doomed = g_variant_dup_string(id, NULL);
    const HsScene *scene =
        hs_work_find_scene(hs_document_get_work(self->document), self->doomed, NULL);
    hs_follow(hs_ask(GTK_WINDOW(self), _("Delete This Scene?"), scene->title, answers),
              "response::delete", delete_doomed, self);
}

static void add_button(AdwActionRow *row, const HsScene *scene, const char *icon, const char *tip,
                       const char *action)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tip,
                                     "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
    if (action != NULL) {
        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", scene->id);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    } else {
        gtk_widget_set_sensitive(button, FALSE);
    }
    adw_action_row_add_suffix(row, button);
}

static GtkWidget *scene_row_new(const GPtrArray *scenes, size_t index)
{
    const HsScene *scene = scenes->pdata[index];
    g_autofree char *title = g_markup_escape_text(scene->title, -1);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "title-lines", 2, NULL);

    if (scene->is_xpp_set) {
        adw_action_row_set_subtitle(row, _("A “set” line of the model: change it in the editor."));
        return GTK_WIDGET(row);
    }
    add_button(row, scene, "go-up-symbolic", _("Move Up"), index > 0 ? "scene.up" : NULL);
    add_button(row, scene, "go-down-symbolic", _("Move Down"),
               is_own(scenes, index + 1) ? "scene.down" : NULL);
    add_button(row, scene, "document-edit-symbolic", _("Edit"), "scene.edit");
    add_button(row, scene, "user-trash-symbolic", _("Delete"), "scene.delete");
    return GTK_WIDGET(row);
}

static void refresh(HsSceneOrganizer *self)
{
    GtkListBoxRow *row = NULL;

    if (!hs_document_is_in_step(self->document) || scenes_of(self)->len == 0) {
        gtk_window_close(GTK_WINDOW(self));
        return;
    }
    while ((row = gtk_list_box_get_row_at_index(self->list, 0)) != NULL)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (size_t i = 0; i < scenes_of(self)->len; i++)
        gtk_list_box_append(self->list, scene_row_new(scenes_of(self), i));
}

static void finalize(GObject *object)
{
    HsSceneOrganizer *self = HS_SCENE_ORGANIZER(object);

    g_object_unref(self->document);
    g_free(self->doomed);
    G_OBJECT_CLASS(hs_scene_organizer_parent_class)->finalize(object);
}

static void hs_scene_organizer_class_init(HsSceneOrganizerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(widget_class, "scene.up", "s", move);
    gtk_widget_class_install_action(widget_class, "scene.down", "s", move);
    gtk_widget_class_install_action(widget_class, "scene.edit", "s", edit);
    gtk_widget_class_install_action(widget_class, "scene.delete", "s", ask_to_delete);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/editor/scene-organizer.ui");
    gtk_widget_class_bind_template_child(widget_class, HsSceneOrganizer, list);
}

static void hs_scene_organizer_init(HsSceneOrganizer *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void hs_scene_organizer_present(HsDocument *document, GtkWindow *parent)
{
    HsSceneOrganizer *self = g_object_new(HS_TYPE_SCENE_ORGANIZER, "transient-for", parent, NULL);

    self->document = g_object_ref(document);
    hs_follow(document, "checked", refresh, self);
    gtk_window_present(GTK_WINDOW(self));
    refresh(self);
}
