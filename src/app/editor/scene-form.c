#include "app/editor/scene-dialog.h"

#include "app/editor/ask.h"
#include "model/typeset.h"
#include "plot/plot.h"

#include <glib/gi18n-lib.h>

enum {
    PANEL_COLUMNS = 3,
    SLIDER_COLUMNS = 6
};

#define HS_TYPE_SCENE_FORM (hs_scene_form_get_type())
G_DECLARE_FINAL_TYPE(HsSceneForm, hs_scene_form, HS, SCENE_FORM, AdwWindow)

struct _HsSceneForm {
    AdwWindow parent;
    HsDocument *document;
    char *id;       /* NULL for a new scene */
    HsModel *model; /* whose parameters are listed */

    GtkEditable *name, *source;
    GtkTextBuffer *caption;
    GtkGrid *panels, *sliders;
    GtkCheckButton *retake;
    GtkButton *accept;
};

G_DEFINE_FINAL_TYPE(HsSceneForm, hs_scene_form, ADW_TYPE_WINDOW)

/* Blank text counts as none. */
static void take_text(char **field, void *widget)
{
    g_free(*field);
    g_object_get(widget, "text", field, NULL);
    if (*g_strstrip(*field) == '\0')
        g_clear_pointer(field, g_free);
}

static void check_name(HsSceneForm *self)
{
    g_autofree char *name = NULL;

    take_text(&name, self->name);
    gtk_widget_set_sensitive(GTK_WIDGET(self->accept), name != NULL);
}

static void add_choice(GtkGrid *grid, size_t columns, size_t index, const char *text, bool chosen)
{
    GtkWidget *choice = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", text, "active", chosen, NULL);

    gtk_grid_attach(grid, choice, (int)(index % columns), (int)(index / columns), 1, 1);
}

static bool is_chosen(GtkGrid *grid, size_t columns, size_t index)
{
    return gtk_check_button_get_active(GTK_CHECK_BUTTON(
        gtk_grid_get_child_at(grid, (int)(index % columns), (int)(index / columns))));
}

static size_t find_slider(const HsScene *scene, size_t parameter)
{
    for (size_t i = 0; i < scene->sliders->len; i++)
        if (g_array_index(scene->sliders, size_t, i) == parameter)
            return i;
    return HS_NONE;
}

static void offer_choices(HsSceneForm *self, const HsScene *scene)
{
    self->model = hs_model_ref(scene->settings->model);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        add_choice(self->panels, PANEL_COLUMNS, panel, hs_plot_title(panel),
                   scene->settings->panels & HS_PANELS(panel));
    for (size_t i = 0; i < self->model->n_parameters; i++) {
        g_autofree char *name = hs_typeset_plain_name(self->model->parameters[i].name);
        add_choice(self->sliders, SLIDER_COLUMNS, i, name, find_slider(scene, i) != HS_NONE);
    }
}

/* Sliders go by name, since the file may have been reloaded, and keep the order that they had. */
static void take_choices(HsSceneForm *self, HsScene *scene)
{
    HsPanels panels = 0;

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        panels |= is_chosen(self->panels, PANEL_COLUMNS, panel) ? HS_PANELS(panel) : 0;
    if (panels != 0)
        scene->settings->panels = panels;

    for (size_t i = 0; i < self->model->n_parameters; i++) {
        const size_t parameter =
            hs_model_find_parameter(scene->settings->model, self->model->parameters[i].name);
        const size_t place = find_slider(scene, parameter);
        const bool chosen = is_chosen(self->sliders, SLIDER_COLUMNS, i);
        if (chosen && place == HS_NONE && parameter != HS_NONE)
            g_array_append_val(scene->sliders, parameter);
        else if (!chosen && place != HS_NONE)
            g_array_remove_index(scene->sliders, place);
    }
}

static void store(HsSceneForm *self)
{
    HsExplorer *explorer = hs_document_get_explorer(self->document);
    g_autoptr(HsSettings) settings = hs_explorer_copy_for_saving(explorer);
    g_autoptr(GPtrArray) scenes = hs_scenes_copy(hs_document_get_work(self->document)->scenes);
    const size_t index = self->id != NULL ? hs_scenes_find(scenes, self->id) : HS_NONE;

    if (index == HS_NONE) {
        g_autofree char *id = hs_scenes_make_id(scenes, gtk_editable_get_text(self->name));
        g_ptr_array_add(scenes, hs_scene_new(id, NULL, settings));
    }
    HsScene *scene = scenes->pdata[MIN(index, scenes->len - 1)];
    take_text(&scene->title, self->name);
    take_text(&scene->caption, self->caption);
    take_text(&scene->source, self->source);
    if (gtk_check_button_get_active(self->retake)) {
        hs_settings_free(scene->settings);
        scene->settings = hs_settings_copy(settings);
    }
    take_choices(self, scene);
    hs_document_set_scenes(self->document, scenes);

    const HsWork *work = hs_document_get_work(self->document);
    if (index == HS_NONE)
        hs_explorer_show_scene(explorer, hs_work_find_scene(work, scene->id, NULL));
}

/* The file may have been reloaded since the form opened. */
static void on_accept(HsSceneForm *self)
{
    if (!hs_document_is_in_step(self->document)) {
        hs_tell(GTK_WINDOW(self), _("The Model Has Errors"),
                _("Scenes can be changed again once the errors are mended."));
        return;
    }
    store(self);
    gtk_window_close(GTK_WINDOW(self));
}

static void finalize(GObject *object)
{
    HsSceneForm *self = HS_SCENE_FORM(object);

    g_object_unref(self->document);
    hs_model_unref(self->model);
    g_free(self->id);
    G_OBJECT_CLASS(hs_scene_form_parent_class)->finalize(object);
}

static void hs_scene_form_class_init(HsSceneFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/editor/scene-form.ui");
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, name);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, source);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, caption);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, retake);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, panels);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, sliders);
    gtk_widget_class_bind_template_child(widget_class, HsSceneForm, accept);
    gtk_widget_class_bind_template_callback(widget_class, check_name);
    gtk_widget_class_bind_template_callback(widget_class, on_accept);
}

static void hs_scene_form_init(HsSceneForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void hs_scene_form_present(HsDocument *document, GtkWindow *parent, const char *id)
{
    HsSceneForm *self = g_object_new(HS_TYPE_SCENE_FORM, "transient-for", parent, NULL);
    const HsScene *scene =
        id != NULL ? hs_work_find_scene(hs_document_get_work(document), id, NULL) : NULL;
    g_autoptr(HsScene) view =
        hs_scene_new(NULL, NULL, hs_explorer_get_settings(hs_document_get_explorer(document)));

    self->document = g_object_ref(document);
    self->id = g_strdup(id);
    offer_choices(self, scene != NULL ? scene : view);
    if (scene != NULL) {
        gtk_window_set_title(GTK_WINDOW(self), _("Edit Scene"));
        gtk_button_set_label(self->accept, _("_Apply"));
        gtk_editable_set_text(self->name, scene->title);
        gtk_editable_set_text(self->source, scene->source != NULL ? scene->source : "");
        gtk_text_buffer_set_text(self->caption, scene->caption != NULL ? scene->caption : "", -1);
        gtk_widget_show(GTK_WIDGET(self->retake));
    }
    gtk_window_present(GTK_WINDOW(self));
}
