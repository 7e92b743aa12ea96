/* The numbers under "Why?": all in sight, and from there to the clipboard and the report. */
#include "app/harness.h"
#include "app/table-view.h"

static HsWindow *open_why(int width, int height)
{
    HsWindow *window = harness_open_sized("holling-prey-harvest", NULL, width, height);

    harness_key("<Control>i");
    harness_settle(window);
    harness_await(GTK_TYPE_LABEL, "τ₀⁺");
    harness_sync();
    return window;
}

/* Returns how many cells there are. Each must be on one line, and within the pane. */
static size_t check_cells(GtkWidget *widget, GtkWidget *pane)
{
    size_t count = 0;
    graphene_rect_t bounds;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_get_mapped(child))
            continue;
        count += HS_IS_TABLE_VIEW(widget) ? 1 : check_cells(child, pane);
        if (!HS_IS_TABLE_VIEW(widget) || !gtk_widget_has_css_class(child, "numeric"))
            continue;
        g_assert_true(gtk_widget_compute_bounds(child, pane, &bounds));
        g_assert_cmpfloat(bounds.origin.x + bounds.size.width, <=, gtk_widget_get_width(pane));
        g_assert_cmpint(pango_layout_get_line_count(gtk_label_get_layout(GTK_LABEL(child))), ==, 1);
    }
    return count;
}

static void test_widths(void)
{
    static const int widths[] = {683, 1280};

    for (size_t i = 0; i < G_N_ELEMENTS(widths); i++) {
        HsWindow *window = open_why(widths[i], 700);
        GtkWidget *slot = harness_find(window, GTK_TYPE_SCROLLED_WINDOW, "why_slot");

        g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), <=, widths[i]);
        g_assert_cmpuint(check_cells(slot, slot), >, 40);
        harness_close(window);
    }
}

static void assert_copied(HsWindow *window, const char *pattern)
{
    GdkContentProvider *content =
        gdk_clipboard_get_content(gtk_widget_get_clipboard(GTK_WIDGET(window)));
    g_auto(GValue) text = G_VALUE_INIT;

    g_assert_nonnull(content);
    g_assert_true(
        gdk_content_provider_get_value(content, g_value_init(&text, G_TYPE_STRING), NULL));
    assert_matches(g_value_get_string(&text), pattern);
}

static void test_copy(void)
{
    HsWindow *window = open_why(1280, 720);
    GtkWidget *cell = harness_await(GTK_TYPE_LABEL, "(2, 0.675)");
    const double middle = gtk_widget_get_height(cell) / 2.0;

    harness_drag(cell, (HsPoint){1, middle}, (HsPoint){gtk_widget_get_width(cell) + 4, middle});
    harness_key("<Control>c");
    assert_copied(window, "(2, 0.675)");

    gtk_widget_activate_action(cell, "why.copy-text", "u", 0);
    assert_copied(window, "state\ttype\t*\n(2, 0.675)\tstable focus\t0\t-0.*");
    gtk_widget_activate_action(cell, "why.copy-latex", "u", 1);
    assert_copied(window, "\\[ \\lambda^{2} + *\\]\n\\begin{tabular}*\\end{tabular}\n");
    harness_close(window);
}

static void test_report(void)
{
    HsWindow *window = harness_open("hutchinson", "tau=1.25");
    g_autofree char *path = harness_path("report.tex");
    g_autofree char *latex = NULL;

    gtk_widget_activate_action(GTK_WIDGET(window), "win.export-report", NULL);
    harness_choose_file(path);
    wait_until(g_str_has_prefix(harness_toast(window), "Exported"));
    g_assert_true(g_file_get_contents(path, &latex, NULL, NULL));
    assert_matches(latex, "\\documentclass*$\\tau$ & $1.25$*$1.5708$*\\end{document}\n");
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/why/widths", test_widths);
    g_test_add_func("/why/copy", test_copy);
    g_test_add_func("/why/report", test_report);
    return g_test_run();
}
