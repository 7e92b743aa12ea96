/* From the window to files and the clipboard, and back. */
#include "app/export/preview.h"
#include "app/harness.h"

#include <glib/gstdio.h>

static const char model[] = "holling-prey-harvest";

/* In the order of the dialog's list. */
enum {
    PNG,
    SVG,
    PDF,
    CSV,
    FRAMES
};

static void choose_kind(unsigned kind)
{
    gtk_drop_down_set_selected(harness_await(GTK_TYPE_DROP_DOWN, "kind"), kind);
}

/* Finishes the export dialog, and gives the file's contents. */
static char *export_to(HsWindow *window, const char *path)
{
    char *contents = NULL;

    harness_click_button("Export…");
    harness_choose_file(path);
    wait_until(harness_top_window() == GTK_WINDOW(window));
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

static void assert_restores(const char *path, double tau)
{
    HsWindow *window = harness_open("x'=-x\n", NULL);

    harness_key("<Control>o");
    harness_choose_file(path);
    wait_until(harness_settings(window)->model->n == 2);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, tau);
    g_assert_true(hs_document_get_origin(hs_window_get_document(window)).is_copy);
    harness_close(window);
}

static void test_onset_to_figure(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsSlider *slider = hs_slider_row_get_slider(harness_row(window, "tau"));
    g_autofree char *png_path = harness_path("onset.png");
    g_autofree char *svg_path = harness_path("onset.svg");

    assert_matches(harness_status(window), "Stable*");
    harness_drag(slider, harness_on_slider(slider, 1.45), harness_on_slider(slider, 1.7));
    harness_settle(window);
    const double tau = harness_value(window, "tau");
    assert_near(tau, 1.7, 0.05);
    assert_matches(harness_status(window), "Unstable*1.528*");

    harness_key("<Control>e");
    HsPreview *preview = harness_await(HS_TYPE_PREVIEW, NULL);
    wait_until(hs_preview_get_texture(preview) != NULL);
    g_autofree char *png = export_to(window, png_path);
    g_assert_true(g_str_has_prefix(png, "\x89PNG"));

    harness_key("<Control>e");
    choose_kind(SVG);
    g_autofree char *svg = export_to(window, svg_path);
    assert_matches(svg, "*<svg*</svg>*");
    harness_close(window);

    assert_restores(png_path, tau);
    assert_restores(svg_path, tau);
}

static void test_table(void)
{
    HsWindow *window = harness_open(model, NULL);
    g_autofree char *path = harness_path("series.csv");

    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_SERIES)));
    harness_key("<Control><Shift>e");
    choose_kind(CSV);
    g_autofree char *csv = export_to(window, path);
    assert_matches(csv, "*t,x,y*0,2.3,0.75*");
    harness_close(window);
}

static void test_failure(void)
{
    HsWindow *window = harness_open(model, NULL);
    g_autofree char *path = harness_path("figure.gif");

    harness_key("<Control>e");
    harness_click_button("Export…");
    harness_choose_file(path);
    harness_await(GTK_TYPE_LABEL, "Not Exported");
    harness_click_button("Close");
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    harness_close(window);
}

static unsigned count_files(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    unsigned count = 0;

    while (g_dir_read_name(entries) != NULL)
        count++;
    return count;
}

static void start_sweep(const char *frames, const char *path)
{
    harness_enter(harness_await(HS_TYPE_NUMBER_FIELD, "frames"), frames);
    harness_click_button("Export…");
    harness_choose_file(path);
}

static void test_sweep(void)
{
    HsWindow *window = harness_open(model, NULL);
    g_autofree char *folder = harness_path("sweep");
    g_autofree char *path = harness_path("sweep/frame.png");

    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_ROOTS)));
    harness_key("<Control><Shift>e");
    choose_kind(FRAMES);

    start_sweep("9999", path);
    GtkProgressBar *progress = harness_await(GTK_TYPE_PROGRESS_BAR, NULL);
    wait_until(gtk_progress_bar_get_fraction(progress) > 0);
    harness_click_button("Cancel");
    wait_until(gtk_widget_is_sensitive(harness_await(GTK_TYPE_BUTTON, "Export…")));
    g_assert_cmpuint(count_files(folder), ==, 0);

    start_sweep("3", path);
    wait_until(harness_top_window() == GTK_WINDOW(window));
    g_assert_cmpuint(count_files(folder), ==, 3);
    harness_close(window);
}

static void test_copy(void)
{
    HsWindow *window = harness_open(model, NULL);
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
    g_auto(GValue) text = G_VALUE_INIT;

    harness_key("<Control>c");
    wait_until(
        gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/png"));

    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_SERIES)));
    harness_key("<Control><Shift>c");
    wait_until(
        gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), G_TYPE_STRING));
    g_value_init(&text, G_TYPE_STRING);
    g_assert_true(
        gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &text, NULL));
    assert_matches(g_value_get_string(&text), "*t,x,y*");
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/output/onset-to-figure", test_onset_to_figure);
    g_test_add_func("/output/table", test_table);
    g_test_add_func("/output/failure", test_failure);
    g_test_add_func("/output/sweep", test_sweep);
    g_test_add_func("/output/copy", test_copy);
    return g_test_run();
}
