/* Small things that many widgets need. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Calls handler(self, …) on each signal of `source`, for as long as `self` lives. */
#define hs_follow(source, signal, handler, self)                                                   \
    g_signal_connect_object((source), (signal), G_CALLBACK(handler), (self), G_CONNECT_SWAPPED)

void hs_set_accessible_name(void *widget, const char *name);

/* The tooltip and the accessible name of a control that shows no text. */
void hs_name_control(void *widget, const char *name);

void hs_set_css_class(void *widget, const char *name, bool present);

/* These leave a label alone, and so the layout, if it has that text already. */
void hs_label_set_text(GtkLabel *label, const char *text);
void hs_label_set_markup(GtkLabel *label, const char *markup);

/* Lets a menu button's child take its whole width, rather than stand in the middle. */
void hs_menu_button_fill(void *button);

/* Removes a plain widget's children, as its dispose method must. */
void hs_unparent_children(void *widget);

/* The size of a widget's font, in pixels. */
double hs_font_pixels(void *widget);

/* A destroyed dialog that is still referred to would keep a dangling pointer to its parent. */
void hs_dialog_may_outlive_parent(void *dialog);

/* A message in plain text that passes by at the bottom of the widget's window. */
void hs_show_toast(void *widget, const char *text);

/* The text with no-break spaces, so that no line ends in "τ =". `text` may be NULL. */
char *hs_bind_equations(const char *text);

/* Text as a menu's label, in which an underscore would mark a mnemonic. */
char *hs_menu_escape(const char *text);
