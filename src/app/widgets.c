#include "app/widgets.h"

void hs_set_accessible_name(void *widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);

    /* The focus of a menu button goes to the toggle button inside it. */
    if (GTK_IS_MENU_BUTTON(widget))
        hs_set_accessible_name(gtk_widget_get_first_child(widget), name);
}

void hs_name_control(void *widget, const char *name)
{
    gtk_widget_set_tooltip_text(widget, name);
    hs_set_accessible_name(widget, name);
}

void hs_set_css_class(void *widget, const char *name, bool present)
{
    if (present == (bool)gtk_widget_has_css_class(widget, name))
        return;
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void hs_label_set_text(GtkLabel *label, const char *text)
{
    if (!g_str_equal(gtk_label_get_label(label), text))
        gtk_label_set_text(label, text);
}

/* Pango 1.50 loses count of <sub> and <sup> where it shortens a line, so they are spelt out. */
void hs_label_set_markup(GtkLabel *label, const char *markup)
{
    g_autoptr(GString) spelt = g_string_new(markup);

    g_string_replace(spelt, "<sub>", "<span size='72%' rise='-2pt'>", 0);
    g_string_replace(spelt, "<sup>", "<span size='72%' rise='4pt'>", 0);
    g_string_replace(spelt, "</sub>", "</span>", 0);
    g_string_replace(spelt, "</sup>", "</span>", 0);
    if (!g_str_equal(gtk_label_get_label(label), spelt->str))
        gtk_label_set_markup(label, spelt->str);
}

void hs_menu_button_fill(void *button)
{
    gtk_widget_set_halign(gtk_widget_get_parent(gtk_menu_button_get_child(button)), GTK_ALIGN_FILL);
}

void hs_unparent_children(void *widget)
{
    while (gtk_widget_get_first_child(widget) != NULL)
        gtk_widget_unparent(gtk_widget_get_first_child(widget));
}

double hs_font_pixels(void *widget)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    const double size = pango_units_to_double(pango_font_description_get_size(font));

    return pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72;
}

static void leave_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

void hs_dialog_may_outlive_parent(void *dialog)
{
    g_signal_connect(dialog, "unrealize", G_CALLBACK(leave_parent), NULL);
}

void hs_show_toast(void *widget, const char *text)
{
    gtk_widget_activate_action(widget, "win.toast", "s", text);
}

char *hs_bind_equations(const char *text)
{
    GString *bound = g_string_new(text);

    g_string_replace(bound, " = ", "\u00a0=\u00a0", 0);
    return g_string_free(bound, FALSE);
}

char *hs_menu_escape(const char *text)
{
    GString *label = g_string_new(text);

    g_string_replace(label, "_", "__", 0);
    return g_string_free(label, FALSE);
}
