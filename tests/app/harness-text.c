#include "app/harness.h"

static bool is_cut(GtkWidget *widget, const char *text)
{
    if (GTK_IS_LABEL(widget))
        return pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget)));

    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    int width;
    int height;
    if (GTK_IS_INSCRIPTION(widget))
        pango_layout_set_width(layout, gtk_widget_get_width(widget) * PANGO_SCALE);
    pango_layout_get_pixel_size(layout, &width, &height);
    return width > gtk_widget_get_width(widget) || height > gtk_widget_get_height(widget) + 1;
}

void harness_assert_numbers_whole(void *root)
{
    const char *text = GTK_IS_LABEL(root)         ? gtk_label_get_text(root)
                       : GTK_IS_INSCRIPTION(root) ? gtk_inscription_get_text(root)
                       : GTK_IS_TEXT(root)        ? gtk_editable_get_text(root)
                                                  : NULL;

    if (!gtk_widget_get_mapped(root))
        return;
    if (text != NULL && strpbrk(text, "0123456789") != NULL && is_cut(root, text))
        g_error("“%s” is cut", text);
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        harness_assert_numbers_whole(child);
}
