#include "app/editor/editor-pane.h"

#include "app/widgets.h"
#include "work/model-builder.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_LISTED = 30,
    N_SEVERITIES = HS_SEVERITY_ERROR + 1
};

struct _HsEditorPane {
    AdwBin parent;
    HsDocument *document;
    GtkTextBuffer *buffer;
    GtkTextTag *underlines[N_SEVERITIES];

    GtkTextView *view;
    GtkLabel *name, *status, *unknown_names;
    GtkWidget *hint, *problem_area, *unknown_area;
    GtkListBox *problems;
};

G_DEFINE_FINAL_TYPE(HsEditorPane, hs_editor_pane, ADW_TYPE_BIN)

static const struct {
    const char *name; /* of the tag and the style class */
    const char *icon, *colour;
    float tint; /* of the background, since a wave under one letter is easily missed */
} looks[N_SEVERITIES] = {
    [HS_SEVERITY_NOTE] = {"dim-label", "dialog-information-symbolic", "#3584e4", 0},
    [HS_SEVERITY_WARNING] = {"warning", "dialog-warning-symbolic", "#e5a50a", 0.15F},
    [HS_SEVERITY_ERROR] = {"error", "dialog-error-symbolic", "#ed333b", 0.3F},
};

/* At least one character, even for something that is missing at the end of a line. */
static void locate(HsEditorPane *self, HsPlace place, GtkTextIter *start, GtkTextIter *end)
{
    const int line = (int)MAX(place.line, 1) - 1;
    const int column = (int)MAX(place.column, 1) - 1;

    gtk_text_buffer_get_iter_at_line_offset(self->buffer, start, line, column);
    gtk_text_buffer_get_iter_at_line_offset(self->buffer, end, line,
                                            column + (int)MAX(place.length, 1));
    if (gtk_text_iter_equal(start, end) && !gtk_text_iter_starts_line(start))
        gtk_text_iter_backward_char(start);
}

static void select_text(HsEditorPane *self, const GtkTextIter *start, const GtkTextIter *end)
{
    gtk_text_buffer_select_range(self->buffer, start, end);
    gtk_text_view_scroll_mark_onscreen(self->view, gtk_text_buffer_get_insert(self->buffer));
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void go_to(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *target)
{
    HsEditorPane *self = HS_EDITOR_PANE(widget);
    unsigned line = 0;
    unsigned column = 0;
    unsigned length = 0;
    GtkTextIter start;
    GtkTextIter end;

    g_variant_get(target, "(uuu)", &line, &column, &length);
    locate(self, (HsPlace){line, column, length}, &start, &end);
    select_text(self, &start, &end);
}

static const HsDiagnostic *diagnostic_at(HsEditorPane *self, size_t index)
{
    const GArray *diagnostics = hs_document_get_diagnostics(self->document);

    return index < diagnostics->len ? &g_array_index(diagnostics, HsDiagnostic, index) : NULL;
}

/* The first new value is left selected, ready to be typed over. `starts` may be NULL. */
static void declare(HsEditorPane *self, const char *const *names, const char *starts)
{
    if (!hs_document_is_checked(self->document) || names[0] == NULL)
        return;

    g_autofree char *before = hs_document_dup_text(self->document);
    g_autofree char *started = starts != NULL ? hs_builder_add_line(before, starts) : NULL;
    size_t value_offset = 0;
    g_autofree char *after =
        hs_builder_add_parameters(started != NULL ? started : before, names, &value_offset);
    const int offset = (int)g_utf8_strlen(after, (gssize)value_offset);
    GtkTextIter start;
    GtkTextIter end;

    hs_document_edit(self->document, after);
    gtk_text_buffer_get_iter_at_offset(self->buffer, &start, offset);
    gtk_text_buffer_get_iter_at_offset(self->buffer, &end, offset + 1);
    select_text(self, &start, &end);
}

static void add_parameter(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *target)
{
    declare(HS_EDITOR_PANE(widget), (const char *[]){g_variant_get_string(target, NULL), NULL},
            NULL);
}

/* The reader reports each name once. The array ends in NULL, and borrows its strings. */
static const char **list_unknown_names(HsEditorPane *self)
{
    const char **names = g_new0(const char *, hs_document_get_diagnostics(self->document)->len + 1);

    for (size_t i = 0, count = 0; diagnostic_at(self, i) != NULL; i++)
        if (diagnostic_at(self, i)->unknown_name != NULL)
            names[count++] = diagnostic_at(self, i)->unknown_name;
    return names;
}

static const char *find_missing_starts(HsEditorPane *self)
{
    for (size_t i = 0; diagnostic_at(self, i) != NULL; i++)
        if (diagnostic_at(self, i)->missing_line != NULL)
            return diagnostic_at(self, i)->missing_line;
    return NULL;
}

static void add_all_parameters(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                               G_GNUC_UNUSED GVariant *target)
{
    HsEditorPane *self = HS_EDITOR_PANE(widget);
    g_autofree const char **names = list_unknown_names(self);

    declare(self, names, find_missing_starts(self));
}

static void add_starts(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                       G_GNUC_UNUSED GVariant *target)
{
    HsEditorPane *self = HS_EDITOR_PANE(widget);
    const char *starts = find_missing_starts(self);

    if (starts == NULL || !hs_document_is_checked(self->document))
        return;

    g_autofree char *before = hs_document_dup_text(self->document);
    g_autofree char *after = hs_builder_add_line(before, starts);
    hs_document_edit(self->document, after);
}

/* Selects the nearest problem after the selection, or else the first. */
static void go_to_next(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                       G_GNUC_UNUSED GVariant *target)
{
    HsEditorPane *self = HS_EDITOR_PANE(widget);
    const int length = gtk_text_buffer_get_char_count(self->buffer) + 1;
    const HsDiagnostic *nearest = NULL;
    int least = G_MAXINT;
    int cursor = 0;
    GtkTextIter start;
    GtkTextIter end;

    g_object_get(self->buffer, "cursor-position", &cursor, NULL);
    for (size_t i = 0; diagnostic_at(self, i) != NULL; i++) {
        locate(self, diagnostic_at(self, i)->place, &start, &end);
        const int distance = (gtk_text_iter_get_offset(&start) - cursor - 1 + length) % length;
        if (distance < least) {
            least = distance;
            nearest = diagnostic_at(self, i);
        }
    }
    if (nearest != NULL) {
        locate(self, nearest->place, &start, &end);
        select_text(self, &start, &end);
    }
}

static gboolean on_query_tooltip(HsEditorPane *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip)
{
    GtkTextIter pointed;

    gtk_text_view_window_to_buffer_coords(self->view, GTK_TEXT_WINDOW_WIDGET, x, y, &x, &y);
    if (by_keyboard || !gtk_text_view_get_iter_at_location(self->view, &pointed, x, y))
        return FALSE;
    for (size_t i = 0; diagnostic_at(self, i) != NULL; i++) {
        GtkTextIter start;
        GtkTextIter end;
        locate(self, diagnostic_at(self, i)->place, &start, &end);
        if (gtk_text_iter_in_range(&pointed, &start, &end)) {
            gtk_tooltip_set_text(tooltip, diagnostic_at(self, i)->message);
            return TRUE;
        }
    }
    return FALSE;
}

static void use_suggestion(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *target)
{
    HsEditorPane *self = HS_EDITOR_PANE(widget);
    const HsDiagnostic *diagnostic = diagnostic_at(self, g_variant_get_uint32(target));
    GtkTextIter start;
    GtkTextIter end;

    if (diagnostic == NULL || diagnostic->suggestion == NULL ||
        !hs_document_is_checked(self->document))
        return;
    locate(self, diagnostic->place, &start, &end);
    gtk_text_buffer_begin_user_action(self->buffer);
    gtk_text_buffer_delete(self->buffer, &start, &end);
    gtk_text_buffer_insert(self->buffer, &start, diagnostic->suggestion, -1);
    gtk_text_buffer_end_user_action(self->buffer);
    select_text(self, &start, &start);
}

static void add_fix(GtkBox *fixes, const char *label, const char *action, GVariant *target)
{
    GtkWidget *button = gtk_button_new_with_label(label);

    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                            PANGO_ELLIPSIZE_MIDDLE);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(button), target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_box_append(fixes, button);
}

static GtkWidget *fixes_new(const HsDiagnostic *diagnostic, size_t index)
{
    GtkWidget *fixes = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    if (diagnostic->suggestion != NULL) {
        g_autofree char *label = g_strdup_printf(_("Use “%s”"), diagnostic->suggestion);
        add_fix(GTK_BOX(fixes), label, "editor.use-suggestion", g_variant_new_uint32(index));
    }
    if (diagnostic->unknown_name != NULL) {
        g_autofree char *label =
            g_strdup_printf(_("Make “%s” a Parameter"), diagnostic->unknown_name);
        add_fix(GTK_BOX(fixes), label, "editor.add-parameter",
                g_variant_new_string(diagnostic->unknown_name));
    }
    if (diagnostic->missing_line != NULL)
        add_fix(GTK_BOX(fixes), _("Add Starts"), "editor.add-starts", NULL);
    return fixes;
}

static GtkWidget *problem_row_new(const HsDiagnostic *diagnostic, size_t index)
{
    const HsPlace place = diagnostic->place;
    g_autofree char *text = g_strdup_printf(_("Line %zu: %s"), place.line, diagnostic->message);
    GtkWidget *row = gtk_list_box_row_new();
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "margin-top", 6,
                                 "margin-bottom", 6, "margin-start", 8, "margin-end", 8, NULL);
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", looks[diagnostic->severity].icon,
                                   "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(icon, looks[diagnostic->severity].name);
    gtk_grid_set_row_spacing(grid, 6);
    gtk_grid_attach(grid, icon, 0, 0, 1, 1);
    gtk_grid_attach(grid, label, 1, 0, 1, 1);
    if (diagnostic->unknown_name != NULL || diagnostic->suggestion != NULL ||
        diagnostic->missing_line != NULL)
        gtk_grid_attach(grid, fixes_new(diagnostic, index), 1, 1, 1, 1);
    gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(row), GTK_WIDGET(grid));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "(uuu)", (unsigned)place.line,
                                     (unsigned)place.column, (unsigned)place.length);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "editor.go-to");
    return row;
}

static void clear_problems(HsEditorPane *self)
{
    GtkListBoxRow *row = NULL;
    GtkTextIter start;
    GtkTextIter end;

    while ((row = gtk_list_box_get_row_at_index(self->problems, 0)) != NULL)
        gtk_list_box_remove(self->problems, GTK_WIDGET(row));
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    for (size_t i = 0; i < N_SEVERITIES; i++)
        gtk_text_buffer_remove_tag(self->buffer, self->underlines[i], &start, &end);
}

/* The gravest first. Gives their number. */
static size_t list_problems(HsEditorPane *self)
{
    const GArray *diagnostics = hs_document_get_diagnostics(self->document);
    size_t count = 0;

    for (int severity = HS_SEVERITY_ERROR; severity >= HS_SEVERITY_NOTE; severity--) {
        for (size_t i = 0; i < diagnostics->len; i++) {
            const HsDiagnostic *diagnostic = &g_array_index(diagnostics, HsDiagnostic, i);
            GtkTextIter start;
            GtkTextIter end;
            if ((int)diagnostic->severity != severity)
                continue;
            locate(self, diagnostic->place, &start, &end);
            gtk_text_buffer_apply_tag(self->buffer, self->underlines[severity], &start, &end);
            if (count++ < MAX_LISTED)
                gtk_list_box_append(self->problems, problem_row_new(diagnostic, i));
        }
    }
    return count;
}

static const char *describe_state(HsDocument *document)
{
    const HsOrigin origin = hs_document_get_origin(document);

    if (hs_document_has_errors(document))
        return _("The plots show the last model that had no errors.");
    if (origin.is_copy && origin.name != NULL)
        return _("You are editing a copy. The plots follow as you type.");
    return _("The plots follow as you type.");
}

static void update_status(HsEditorPane *self)
{
    gtk_label_set_text(self->status, describe_state(self->document));
}

/* One name has a button of its own in the list. */
static void update_unknown_names(HsEditorPane *self)
{
    g_autofree const char **names = list_unknown_names(self);
    g_autofree char *list = g_strjoinv(", ", (char **)names);
    /* Translators: %s is a list of names, such as “r, K, τ”. */
    g_autofree char *text = g_strdup_printf(_("These have no values yet: %s"), list);

    gtk_label_set_text(self->unknown_names, text);
    gtk_widget_set_visible(self->unknown_area, hs_document_has_errors(self->document) &&
                                                   names[0] != NULL && names[1] != NULL);
}

static void refresh(HsEditorPane *self)
{
    const bool is_empty = gtk_text_buffer_get_char_count(self->buffer) == 0;

    clear_problems(self);
    gtk_widget_set_visible(self->problem_area, !is_empty && list_problems(self) > 0);
    update_unknown_names(self);
    update_status(self);
}

static void update_hint(HsEditorPane *self)
{
    gtk_widget_set_visible(self->hint, gtk_text_buffer_get_char_count(self->buffer) == 0);
}

static void update_colours(HsEditorPane *self)
{
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());

    gtk_source_buffer_set_style_scheme(
        GTK_SOURCE_BUFFER(self->buffer),
        gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(),
                                                   dark ? "Adwaita-dark" : "Adwaita"));
}

static GtkSourceLanguage *ode_language(void)
{
    static GtkSourceLanguageManager *manager;

    if (manager == NULL) {
        manager = gtk_source_language_manager_new();
        gtk_source_language_manager_prepend_search_path(manager,
                                                        "resource:///hopfscotch/ui/editor/");
    }
    return gtk_source_language_manager_get_language(manager, "xpp-ode");
}

/* Highlighting is set up when it is first seen, which keeps it out of the program's start. */
static void on_map(HsEditorPane *self)
{
    gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(self->buffer), ode_language());
    update_colours(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void dispose(GObject *object)
{
    g_clear_object(&HS_EDITOR_PANE(object)->document);
    G_OBJECT_CLASS(hs_editor_pane_parent_class)->dispose(object);
}

static void hs_editor_pane_class_init(HsEditorPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(GTK_SOURCE_TYPE_VIEW);
    gtk_widget_class_install_action(widget_class, "editor.go-to", "(uuu)", go_to);
    gtk_widget_class_install_action(widget_class, "editor.add-parameter", "s", add_parameter);
    gtk_widget_class_install_action(widget_class, "editor.add-all-parameters", NULL,
                                    add_all_parameters);
    gtk_widget_class_install_action(widget_class, "editor.add-starts", NULL, add_starts);
    gtk_widget_class_install_action(widget_class, "editor.use-suggestion", "u", use_suggestion);
    gtk_widget_class_install_action(widget_class, "editor.next-problem", NULL, go_to_next);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F8, 0, "editor.next-problem", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/editor/editor-pane.ui");
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, view);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, name);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, status);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, hint);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, problem_area);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, problems);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, unknown_area);
    gtk_widget_class_bind_template_child(widget_class, HsEditorPane, unknown_names);
    gtk_widget_class_bind_template_callback(widget_class, on_map);
    gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
}

static void hs_editor_pane_init(HsEditorPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hs_editor_pane_new(HsDocument *document)
{
    HsEditorPane *self = g_object_new(HS_TYPE_EDITOR_PANE, NULL);

    self->document = g_object_ref(document);
    self->buffer = hs_document_get_buffer(document);
    gtk_text_view_set_buffer(self->view, self->buffer);
    for (size_t i = 0; i < N_SEVERITIES; i++) {
        GdkRGBA colour;
        gdk_rgba_parse(&colour, looks[i].colour);
        const GdkRGBA tint = {colour.red, colour.green, colour.blue, looks[i].tint};
        self->underlines[i] =
            gtk_text_buffer_create_tag(self->buffer, looks[i].name, "underline",
                                       PANGO_UNDERLINE_ERROR, "underline-rgba", &colour, NULL);
        /* GTK 4.8 paints a background with no opacity at all as an opaque one. */
        if (tint.alpha > 0)
            g_object_set(self->underlines[i], "background-rgba", &tint, NULL);
    }

    g_object_bind_property(document, "editing", self, "visible", G_BINDING_SYNC_CREATE);
    g_object_bind_property(document, "title", self->name, "label", G_BINDING_SYNC_CREATE);
    hs_follow(document, "checked", refresh, self);
    hs_follow(document, "opened", update_status, self);
    hs_follow(self->buffer, "changed", update_hint, self);
    hs_follow(adw_style_manager_get_default(), "notify::dark", update_colours, self);
    update_hint(self);
    refresh(self);
    return GTK_WIDGET(self);
}
