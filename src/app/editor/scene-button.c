#include "app/editor/scene-button.h"

#include "app/editor/scene-dialog.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _HsSceneButton {
    AdwBin parent;
    HsDocument *document;
    GSimpleAction *show, *add, *organize; /* owned by the widget's action group */

    GtkLabel *label;
    GMenu *scenes;
};

G_DEFINE_FINAL_TYPE(HsSceneButton, hs_scene_button, ADW_TYPE_BIN)

static GtkWindow *window_of(HsSceneButton *self)
{
    return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

static void show_scene(HsSceneButton *self, GVariant *id)
{
    const HsWork *work = hs_document_get_work(self->document);

    if (work != NULL)
        hs_explorer_show_scene(hs_document_get_explorer(self->document),
                               hs_work_find_scene(work, g_variant_get_string(id, NULL), NULL));
}

static void add_scene(HsSceneButton *self)
{
    hs_scene_form_present(self->document, window_of(self), NULL);
}

static void organize_scenes(HsSceneButton *self)
{
    hs_scene_organizer_present(self->document, window_of(self));
}

static void mark_scene(HsSceneButton *self)
{
    const HsScene *scene = hs_explorer_get_scene(hs_document_get_explorer(self->document));

    gtk_label_set_text(self->label, scene != NULL ? scene->title : _("Scenes"));
    g_simple_action_set_state(self->show, g_variant_new_string(scene != NULL ? scene->id : ""));
}

static void list_scenes(HsSceneButton *self)
{
    const HsWork *work = hs_document_get_work(self->document);
    const size_t count = work != NULL ? work->scenes->len : 0;
    const bool in_step = hs_document_is_in_step(self->document);

    g_menu_remove_all(self->scenes);
    for (size_t i = 0; i < count; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        g_autofree char *label = hs_menu_escape(scene->title);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "scenes.show", "s", scene->id);
        g_menu_append_item(self->scenes, item);
    }
    g_simple_action_set_enabled(self->add, in_step);
    g_simple_action_set_enabled(self->organize, in_step && count > 0);
}

static void dispose(GObject *object)
{
    g_clear_object(&HS_SCENE_BUTTON(object)->document);
    G_OBJECT_CLASS(hs_scene_button_parent_class)->dispose(object);
}

static void hs_scene_button_class_init(HsSceneButtonClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/editor/scene-button.ui");
    gtk_widget_class_bind_template_child(widget_class, HsSceneButton, label);
    gtk_widget_class_bind_template_child(widget_class, HsSceneButton, scenes);
}

static GSimpleAction *add_action(HsSceneButton *self, GSimpleActionGroup *group,
                                 GSimpleAction *action, GCallback run)
{
    g_signal_connect_swapped(action, "activate", run, self);
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    g_object_unref(action);
    return action;
}

static void hs_scene_button_init(HsSceneButton *self)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    self->show = add_action(
        self, group,
        g_simple_action_new_stateful("show", G_VARIANT_TYPE_STRING, g_variant_new_string("")),
        G_CALLBACK(show_scene));
    self->add = add_action(self, group, g_simple_action_new("add", NULL), G_CALLBACK(add_scene));
    self->organize =
        add_action(self, group, g_simple_action_new("organize", NULL), G_CALLBACK(organize_scenes));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "scenes", G_ACTION_GROUP(group));
}

GtkWidget *hs_scene_button_new(HsDocument *document)
{
    HsSceneButton *self = g_object_new(HS_TYPE_SCENE_BUTTON, NULL);

    self->document = g_object_ref(document);
    hs_follow(document, "checked", list_scenes, self);
    hs_follow(hs_document_get_explorer(document), "scene-changed", mark_scene, self);
    list_scenes(self);
    mark_scene(self);
    return GTK_WIDGET(self);
}
