#include "app/sidebar/sidebar.h"

#include "app/sidebar/held-time-row.h"
#include "app/sidebar/run-list.h"
#include "app/widgets.h"
#include "model/typeset.h"

#include <glib/gi18n-lib.h>

enum {
    ROWS_AT_ONCE = 10,
    FEW_PARAMETERS = 10, /* up to so many, the filter shows only when asked for */
    MOST_EQUATIONS = 40,
    EQUATION_CHARS = 35,     /* the width at which they wrap */
    LONGEST_EQUATION = 4000, /* bytes of markup: a longer one would be slow to lay out */
};

struct _HsSidebar {
    GtkBox parent;
    HsExplorer *explorer;
    GPtrArray *rows; /* of HsSliderRow */
    unsigned more_rows;

    GtkBox *equations;
    GtkWidget *about, *nothing;
    GtkLabel *notes, *source;
    GtkEditable *filter;
    GtkBox *sliders, *content;
};

G_DEFINE_FINAL_TYPE(HsSidebar, hs_sidebar, GTK_TYPE_BOX)

static unsigned row_added_signal;

static bool passes(const HsParameter *parameter, const char *filter)
{
    g_autofree char *symbol = hs_typeset_plain_name(parameter->name);
    g_autofree char *words = g_strjoin(" ", parameter->name, symbol, parameter->meaning, NULL);
    g_autofree char *haystack = g_utf8_casefold(words, -1);
    g_autofree char *needle = g_strstrip(g_utf8_casefold(filter, -1));

    return strstr(haystack, needle) != NULL;
}

static void filter_rows(HsSidebar *self)
{
    const HsModel *model = hs_explorer_get_model(self->explorer);
    const char *filter = gtk_editable_get_text(self->filter);
    bool any = self->rows->len < model->n_parameters;

    for (size_t i = 0; i < self->rows->len; i++) {
        const bool shown = filter[0] == '\0' || passes(&model->parameters[i], filter);
        gtk_widget_set_visible(self->rows->pdata[i], shown);
        any |= shown;
    }
    gtk_label_set_text(GTK_LABEL(self->nothing), model->n_parameters == 0
                                                     ? _("This model has no parameters.")
                                                     : _("No parameter matches."));
    gtk_widget_set_visible(self->nothing, !any);
}

static gboolean add_rows(void *data)
{
    HsSidebar *self = data;
    const size_t wanted = hs_explorer_get_model(self->explorer)->n_parameters;

    for (size_t i = 0; i < ROWS_AT_ONCE && self->rows->len < wanted; i++) {
        GtkWidget *row = hs_slider_row_new(self->explorer, self->rows->len);
        gtk_box_append(self->sliders, row);
        g_ptr_array_add(self->rows, row);
        g_signal_emit(self, row_added_signal, 0, row, self->rows->len - 1);
    }
    filter_rows(self);
    self->more_rows = self->rows->len < wanted ? g_idle_add(add_rows, self) : 0;
    return G_SOURCE_REMOVE;
}

/* A long equation breaks outside its innermost brackets, so never inside x(t − τ). */
static char *bind_terms(const char *markup)
{
    GString *bound = g_string_new(NULL);
    bool in_brackets = false;
    bool in_tag = false;

    for (const char *at = markup; *at != '\0'; at++) {
        if (*at == '(' || *at == ')')
            in_brackets = *at == '(' && at[strcspn(at + 1, "()") + 1] == ')';
        if (*at == '<' || *at == '>')
            in_tag = *at == '<';
        if (*at == ' ' && in_brackets && !in_tag)
            g_string_append(bound, "\u00a0");
        else
            g_string_append_c(bound, *at);
    }
    return g_string_free(bound, FALSE);
}

static void show_equations(HsSidebar *self, const HsModel *model)
{
    g_auto(GStrv) lines = hs_typeset_equations(model);

    hs_unparent_children(self->equations);
    for (size_t i = 0; lines[i] != NULL && i <= MOST_EQUATIONS; i++) {
        const bool fits = i < MOST_EQUATIONS && strlen(lines[i]) <= LONGEST_EQUATION;
        g_autofree char *markup = bind_terms(fits ? lines[i] : "…");
        GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                                       PANGO_WRAP_WORD_CHAR, "width-chars", EQUATION_CHARS,
                                       "max-width-chars", EQUATION_CHARS, NULL);
        hs_label_set_markup(label, markup);
        gtk_box_append(self->equations, GTK_WIDGET(label));
    }
}

static void show_notes(HsSidebar *self, const HsModel *model)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GString) legend = g_string_new(NULL);

    for (size_t i = 0; i < model->n; i++) {
        g_autofree char *name = hs_typeset_plain_name(model->variables[i].name);
        if (model->variables[i].meaning != NULL)
            g_string_append_printf(legend, "%s%s: %s", legend->len > 0 ? "\n" : "", name,
                                   model->variables[i].meaning);
    }
    if (legend->len > 0)
        g_strv_builder_add(builder, legend->str);
    if (model->notes != NULL)
        g_strv_builder_addv(builder, (const char **)model->notes);
    if (model->source != NULL)
        g_strv_builder_add(builder, model->source);

    g_auto(GStrv) paragraphs = g_strv_builder_end(builder);
    g_autofree char *text = g_strjoinv("\n\n", paragraphs);
    gtk_label_set_text(self->notes, text);
    gtk_label_set_text(self->source, model->source != NULL ? model->source : _("About the Model"));
    gtk_widget_set_visible(self->about, text[0] != '\0');
}

static void show_model(HsSidebar *self)
{
    const HsModel *model = hs_explorer_get_model(self->explorer);

    show_equations(self, model);
    show_notes(self, model);
    while (self->rows->len > model->n_parameters)
        gtk_box_remove(self->sliders, g_ptr_array_steal_index(self->rows, self->rows->len - 1));
    gtk_editable_set_text(self->filter, "");
    gtk_widget_set_visible(GTK_WIDGET(self->filter), model->n_parameters > FEW_PARAMETERS);
    g_clear_handle_id(&self->more_rows, g_source_remove);
    add_rows(self);
}

static void on_filter_stopped(HsSidebar *self)
{
    gtk_editable_set_text(self->filter, "");
    hs_sidebar_focus_slider(self);
    gtk_widget_set_visible(GTK_WIDGET(self->filter),
                           hs_explorer_get_model(self->explorer)->n_parameters > FEW_PARAMETERS);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&HS_SIDEBAR(object)->more_rows, g_source_remove);
    G_OBJECT_CLASS(hs_sidebar_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    HsSidebar *self = HS_SIDEBAR(object);

    g_object_unref(self->explorer);
    g_ptr_array_unref(self->rows);
    G_OBJECT_CLASS(hs_sidebar_parent_class)->finalize(object);
}

static void hs_sidebar_class_init(HsSidebarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    row_added_signal = g_signal_new("row-added", HS_TYPE_SIDEBAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 2, HS_TYPE_SLIDER_ROW, G_TYPE_UINT);
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/sidebar.ui");
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, equations);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, about);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, notes);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, source);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, filter);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, nothing);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, sliders);
    gtk_widget_class_bind_template_child(widget_class, HsSidebar, content);
    gtk_widget_class_bind_template_callback(widget_class, filter_rows);
    gtk_widget_class_bind_template_callback(widget_class, on_filter_stopped);
    gtk_widget_class_bind_template_callback(widget_class, hs_sidebar_focus_slider);
}

static void hs_sidebar_init(HsSidebar *self)
{
    self->rows = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    hs_menu_button_fill(self->about);
    hs_name_control(self->about, _("About the Model"));
}

GtkWidget *hs_sidebar_new(HsExplorer *explorer)
{
    HsSidebar *self = g_object_new(HS_TYPE_SIDEBAR, NULL);

    self->explorer = g_object_ref(explorer);
    gtk_box_append(self->content, hs_run_list_new(explorer));
    gtk_box_append(self->content, hs_held_time_row_new(explorer));
    hs_follow(explorer, "model-changed", show_model, self);
    show_model(self);
    return GTK_WIDGET(self);
}

HsSliderRow *hs_sidebar_get_row(HsSidebar *self, size_t parameter)
{
    return parameter < self->rows->len ? self->rows->pdata[parameter] : NULL;
}

void hs_sidebar_focus_slider(HsSidebar *self)
{
    for (size_t i = 0; i < self->rows->len; i++) {
        if (gtk_widget_get_visible(self->rows->pdata[i])) {
            gtk_widget_grab_focus(GTK_WIDGET(hs_slider_row_get_slider(self->rows->pdata[i])));
            return;
        }
    }
}

void hs_sidebar_focus_filter(HsSidebar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->filter), TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->filter));
}
