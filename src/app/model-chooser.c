#include "app/model-chooser.h"

#include "app/widgets.h"
#include "model/typeset.h"
#include "work/catalog.h"

enum {
    ROWS_AT_ONCE = 7
};

struct _HsModelChooser {
    GtkPopover parent;
    HsDocument *document;
    const char *const *unlisted; /* the ids that have no row yet */
    unsigned more_rows;

    GtkEditable *search;
    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(HsModelChooser, hs_model_chooser, GTK_TYPE_POPOVER)

static const char *id_of(void *row)
{
    return g_object_get_data(row, "id");
}

static void mark_if_open(HsModelChooser *self, void *row)
{
    gtk_widget_set_opacity(g_object_get_data(row, "check"),
                           g_strcmp0(id_of(row), hs_document_get_origin(self->document).name) == 0);
}

static void add_row(HsModelChooser *self, const char *id)
{
    g_autofree char *text = hs_catalog_text(id);
    g_autoptr(HsModel) model = hs_model_read(text, id, NULL, NULL);
    g_auto(GStrv) lines = hs_typeset_equations(model);
    g_autofree char *equations = g_strjoinv("\n", lines);
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 3, NULL);
    GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", model->title, "xalign", 0.0F,
                                    "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *formulas =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *check = gtk_image_new_from_icon_name("object-select-symbolic");
    GObject *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, NULL);

    hs_label_set_markup(GTK_LABEL(formulas), equations);
    gtk_widget_add_css_class(title, "heading");
    gtk_widget_add_css_class(formulas, "equations");
    gtk_grid_attach(GTK_GRID(grid), title, 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), formulas, 0, 1, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), check, 1, 0, 1, 2);
    hs_set_accessible_name(row, model->title);
    g_object_set_data(row, "id", (void *)id);
    g_object_set_data(row, "check", check);
    g_object_set_data_full(row, "words", g_strjoin(" ", id, model->title, model->source, NULL),
                           g_free);
    mark_if_open(self, row);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
}

/* The rows that are in view come first, and the rest once the popover is up. */
static gboolean add_rows(void *data)
{
    HsModelChooser *self = data;

    for (size_t i = 0; i < ROWS_AT_ONCE && *self->unlisted != NULL; i++)
        add_row(self, *self->unlisted++);
    self->more_rows = *self->unlisted != NULL ? g_idle_add(add_rows, self) : 0;
    return G_SOURCE_REMOVE;
}

static gboolean matches(GtkListBoxRow *row, void *data)
{
    HsModelChooser *self = data;

    return g_str_match_string(gtk_editable_get_text(self->search),
                              g_object_get_data(G_OBJECT(row), "words"), TRUE);
}

static void on_search_changed(HsModelChooser *self)
{
    gtk_list_box_invalidate_filter(self->list);
}

static void on_row_activated(HsModelChooser *self, GtkListBoxRow *row)
{
    gtk_popover_popdown(GTK_POPOVER(self));
    gtk_widget_activate_action(GTK_WIDGET(self), "doc.load", "s", id_of(row));
}

static void open_first_match(HsModelChooser *self)
{
    GtkListBoxRow *row;

    while (*self->unlisted != NULL)
        add_row(self, *self->unlisted++);
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++) {
        if (matches(row, self)) {
            on_row_activated(self, row);
            return;
        }
    }
}

static void on_show(HsModelChooser *self)
{
    GtkListBoxRow *row;

    gtk_editable_set_text(self->search, "");
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++)
        mark_if_open(self, row);
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void dispose(GObject *object)
{
    HsModelChooser *self = HS_MODEL_CHOOSER(object);

    g_clear_handle_id(&self->more_rows, g_source_remove);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(hs_model_chooser_parent_class)->dispose(object);
}

static void hs_model_chooser_class_init(HsModelChooserClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/model-chooser.ui");
    gtk_widget_class_bind_template_child(widget_class, HsModelChooser, search);
    gtk_widget_class_bind_template_child(widget_class, HsModelChooser, list);
    gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_bind_template_callback(widget_class, open_first_match);
    gtk_widget_class_bind_template_callback(widget_class, on_show);
    gtk_widget_class_bind_template_callback(widget_class, gtk_popover_popdown);
}

static void hs_model_chooser_init(HsModelChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_list_box_set_filter_func(self->list, matches, self, NULL);
}

GtkWidget *hs_model_chooser_new(HsDocument *document)
{
    HsModelChooser *self = g_object_new(HS_TYPE_MODEL_CHOOSER, NULL);

    self->document = g_object_ref(document);
    self->unlisted = hs_catalog_ids();
    add_rows(self);
    return GTK_WIDGET(self);
}
