#include "app/number-field.h"

#include "app/numbers.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    DIGITS = 6,
    USUAL_CHARS = 8,
    MOST_CHARS = 14, /* enough for any value; longer text, as it is typed, scrolls */
};

struct _HsNumberField {
    GtkEntry parent;
    double value;
    double least, greatest;
    double blank; /* the value of an empty field, or NAN */
    int least_chars;
};

G_DEFINE_FINAL_TYPE(HsNumberField, hs_number_field, GTK_TYPE_ENTRY)

static unsigned entered_signal;

static char *text_for(double value)
{
    return isnan(value) ? g_strdup("") : hs_number_format(value, DIGITS);
}

static char *value_text(const HsNumberField *self)
{
    return text_for(self->value == self->blank ? NAN : self->value);
}

/* The text is rounded, so it must not replace the value unless the user has changed it. */
static bool is_edited(HsNumberField *self)
{
    g_autofree char *text = value_text(self);

    return !g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self)));
}

static void show_value(HsNumberField *self)
{
    g_autofree char *text = value_text(self);

    if (is_edited(self))
        gtk_editable_set_text(GTK_EDITABLE(self), text);
    hs_set_css_class(self, "error", false);
}

/* Reads the text, or returns what is wrong with it. */
static char *read_text(HsNumberField *self, double *value)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self));

    *value = self->blank;
    if (*text == '\0' && !isnan(self->blank))
        return NULL;
    if (!hs_number_parse(text, value))
        return g_strdup_printf(_("“%s” is not a number"), text);
    if (*value >= self->least && *value <= self->greatest)
        return NULL;

    const bool low = *value < self->least;
    g_autofree char *limit = text_for(low ? self->least : self->greatest);
    return low ? g_strdup_printf(_("The number must be at least %s"), limit)
               : g_strdup_printf(_("The number must be at most %s"), limit);
}

static void commit(HsNumberField *self)
{
    if (!is_edited(self))
        return;

    double value;
    g_autofree char *fault = read_text(self, &value);
    if (fault != NULL) {
        hs_set_css_class(self, "error", true);
        hs_show_toast(self, fault);
        return;
    }
    self->value = value;
    show_value(self);
    g_signal_emit(self, entered_signal, 0, value);
}

static void on_activate(HsNumberField *self)
{
    commit(self);
    gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
}

static void on_focus_leave(HsNumberField *self)
{
    if (!gtk_widget_has_css_class(GTK_WIDGET(self), "error"))
        commit(self);
    show_value(self);
}

static void fit_text(HsNumberField *self)
{
    const int length = gtk_entry_get_text_length(GTK_ENTRY(self));
    const int chars = CLAMP(length, self->least_chars, MOST_CHARS);

    gtk_editable_set_width_chars(GTK_EDITABLE(self), chars);
    gtk_editable_set_max_width_chars(GTK_EDITABLE(self), chars);
}

static void on_changed(HsNumberField *self)
{
    fit_text(self);
    hs_set_css_class(self, "error", false);
}

static gboolean drop_edit(GtkWidget *widget, G_GNUC_UNUSED GVariant *arguments,
                          G_GNUC_UNUSED void *data)
{
    const bool edited = is_edited(HS_NUMBER_FIELD(widget));

    show_value(HS_NUMBER_FIELD(widget));
    return edited;
}

static gboolean undo(GtkWidget *widget, GVariant *arguments, void *data)
{
    return drop_edit(widget, arguments, data) ||
           gtk_widget_activate_action(widget, "win.undo", NULL);
}

/* The text would swallow these keys, though it keeps no steps of its own. */
static void pass_on_undo(HsNumberField *self)
{
    void *shortcuts = gtk_shortcut_controller_new();

    gtk_event_controller_set_propagation_phase(shortcuts, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(
        shortcuts, gtk_shortcut_new(gtk_shortcut_trigger_parse_string("<Control>z"),
                                    gtk_callback_action_new(undo, NULL, NULL)));
    gtk_shortcut_controller_add_shortcut(
        shortcuts,
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string("<Control><Shift>z|<Control>y"),
                         gtk_named_action_new("win.redo")));
    gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
}

static void hs_number_field_class_init(HsNumberFieldClass *class)
{
    entered_signal = g_signal_new("entered", HS_TYPE_NUMBER_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, drop_edit, NULL);
}

static void hs_number_field_init(HsNumberField *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    self->value = NAN;
    self->blank = NAN;
    self->least = -G_MAXDOUBLE;
    self->greatest = G_MAXDOUBLE;
    hs_number_field_set_least_width(self, USUAL_CHARS);
    g_object_set(self, "xalign", 1.0F, "valign", GTK_ALIGN_CENTER, "input-purpose",
                 GTK_INPUT_PURPOSE_NUMBER, "enable-undo", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");
    g_signal_connect(self, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(self, "changed", G_CALLBACK(on_changed), NULL);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    pass_on_undo(self);
}

GtkWidget *hs_number_field_new(void)
{
    return g_object_new(HS_TYPE_NUMBER_FIELD, NULL);
}

void hs_number_field_set_value(HsNumberField *self, double value)
{
    if (value != self->value) {
        self->value = value;
        show_value(self);
    }
}

double hs_number_field_get_value(HsNumberField *self)
{
    return self->value;
}

void hs_number_field_set_limits(HsNumberField *self, double least, double greatest)
{
    self->least = least;
    self->greatest = greatest;
}

void hs_number_field_set_blank(HsNumberField *self, double value)
{
    self->blank = value;
    show_value(self);
}

void hs_number_field_set_least_width(HsNumberField *self, int chars)
{
    self->least_chars = chars;
    fit_text(self);
}
