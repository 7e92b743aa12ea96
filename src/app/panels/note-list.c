#include "app/panels/note-list.h"

#include "app/number-field.h"
#include "app/panels/typed-entry.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

typedef struct {
    GtkWidget *box, *text;
    HsNumberField *at[2];
} Row;

struct _HsNoteList {
    GtkBox parent;
    HsExplorer *explorer;
    HsPanel panel;
    GArray *rows; /* of Row */
};

G_DEFINE_FINAL_TYPE(HsNoteList, hs_note_list, GTK_TYPE_BOX)

/* HS_NONE for a row that is being removed. */
static size_t note_of(HsNoteList *self, void *control)
{
    for (size_t i = 0; i < self->rows->len; i++)
        if (gtk_widget_is_ancestor(control, g_array_index(self->rows, Row, i).box))
            return i;
    return HS_NONE;
}

static void on_text(HsNoteList *self, GtkEditable *entry)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_typed_text_set(&settings->options[self->panel].notes[note_of(self, entry)].text,
                      gtk_editable_get_text(entry));
    hs_explorer_drag_briefly(self->explorer);
    hs_explorer_apply(self->explorer, settings);
}

static void on_point(HsNoteList *self, double value, HsNumberField *field)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    const size_t index = note_of(self, field);

    if (index == HS_NONE)
        return;

    HsPoint *at = &settings->options[self->panel].notes[index].at;
    *(field == g_array_index(self->rows, Row, index).at[0] ? &at->x : &at->y) = value;
    hs_explorer_apply(self->explorer, settings);
}

static void on_remove(HsNoteList *self, GtkWidget *button)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_panel_options_remove_note(&settings->options[self->panel], note_of(self, button));
    hs_explorer_apply(self->explorer, settings);
}

static void append_row(HsNoteList *self)
{
    Row row = {.box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4),
               .text = hs_typed_entry_new(_("Text of the Note"), G_CALLBACK(on_text), self)};
    GtkWidget *remove = g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic",
                                     "has-frame", FALSE, NULL);

    gtk_box_append(GTK_BOX(row.box), row.text);
    for (size_t axis = 0; axis < 2; axis++) {
        row.at[axis] = HS_NUMBER_FIELD(hs_number_field_new());
        hs_number_field_set_least_width(row.at[axis], 5);
        hs_name_control(row.at[axis],
                        axis == 0 ? _("The Arrow’s Point, Across") : _("The Arrow’s Point, Up"));
        gtk_widget_set_visible(GTK_WIDGET(row.at[axis]), hs_panel_has_axis(self->panel, axis));
        hs_follow(row.at[axis], "entered", on_point, self);
        gtk_box_append(GTK_BOX(row.box), GTK_WIDGET(row.at[axis]));
    }
    hs_name_control(remove, _("Remove the Note"));
    hs_follow(remove, "clicked", on_remove, self);
    gtk_box_append(GTK_BOX(row.box), remove);
    gtk_box_append(GTK_BOX(self), row.box);
    g_array_append_val(self->rows, row);
}

static void show_notes(HsNoteList *self)
{
    const HsPanelOptions *options = &hs_explorer_get_settings(self->explorer)->options[self->panel];

    while (self->rows->len < options->n_notes)
        append_row(self);
    while (self->rows->len > options->n_notes) {
        GtkWidget *last = g_array_index(self->rows, Row, self->rows->len - 1).box;
        g_array_set_size(self->rows, self->rows->len - 1);
        gtk_box_remove(GTK_BOX(self), last);
    }
    for (size_t i = 0; i < options->n_notes; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);
        hs_typed_entry_show(row->text, options->notes[i].text);
        hs_number_field_set_value(row->at[0], options->notes[i].at.x);
        hs_number_field_set_value(row->at[1], options->notes[i].at.y);
    }
    gtk_widget_set_visible(GTK_WIDGET(self), options->n_notes > 0);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_NOTE_LIST(object)->explorer);
    g_array_unref(HS_NOTE_LIST(object)->rows);
    G_OBJECT_CLASS(hs_note_list_parent_class)->finalize(object);
}

static void hs_note_list_class_init(HsNoteListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_note_list_init(HsNoteList *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
}

HsNoteList *hs_note_list_new(HsExplorer *explorer, HsPanel panel)
{
    HsNoteList *self = g_object_new(HS_TYPE_NOTE_LIST, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "spacing", 4, NULL);

    self->explorer = g_object_ref(explorer);
    self->panel = panel;
    hs_follow(explorer, "settings-changed", show_notes, self);
    show_notes(self);
    return self;
}

void hs_note_list_add(HsNoteList *self, HsPoint at)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    HsPanelOptions *options = &settings->options[self->panel];

    if (options->n_notes == HS_MOST_NOTES || !isfinite(at.x) || !isfinite(at.y)) {
        gtk_widget_error_bell(GTK_WIDGET(self));
        return;
    }
    /* Translators: the text of a new note on a plot, to be typed over. */
    hs_panel_options_add_note(options, at, (HsPoint){0}, _("Note"));
    hs_explorer_apply(self->explorer, settings);
    gtk_widget_grab_focus(g_array_index(self->rows, Row, self->rows->len - 1).text);
}
