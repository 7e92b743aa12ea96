/* Editing a panel in the window and in the export dialog. */
#include "app/export/preview.h"
#include "app/harness.h"
#include "app/panels/edit-button.h"
#include "export/embed.h"
#include "export/export.h"

static const char model[] = "holling-prey-harvest";

enum {
    SVG = 1 /* in the dialog's list */
};

static GtkWidget *await_entry(const char *name)
{
    return harness_await(GTK_TYPE_ENTRY, name);
}

static void close_popover(void)
{
    harness_key("Escape");
    wait_until(harness_find(harness_top_window(), GTK_TYPE_POPOVER, NULL) == NULL);
}

static void edit_panel(HsWindow *window, HsPanel panel)
{
    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, panel)));
    harness_key("F2");
    harness_await(GTK_TYPE_POPOVER, NULL);
}

static void style_portrait(HsWindow *window)
{
    edit_panel(window, HS_PANEL_PHASE);
    harness_enter(await_entry("Title of the Horizontal Axis"), "hares, N_1 <b>&\\tau");
    harness_enter(await_entry("Left Limit"), "1.25");
    harness_enter(await_entry("Right Limit"), "3");
    harness_click(harness_await(GTK_TYPE_CHECK_BUTTON, "Nullclines"));
    harness_click_button("Top Right");
    harness_enter(await_entry("Name of the Run"), "census");
    harness_enter(await_entry("Line Width, as a Multiple of the Usual"), "2");
    harness_click_button("Orange");
    close_popover();
    harness_settle(window);
}

static void add_note(HsWindow *window)
{
    HsPanelView *view = harness_panel(window, HS_PANEL_PHASE);
    const HsPoint equilibrium = harness_on_panel(view, 2, 0.675);

    harness_click_at(view, (HsPoint){equilibrium.x + 2, equilibrium.y}, GDK_BUTTON_SECONDARY);
    harness_click(harness_await(GTK_TYPE_LABEL, "Add a Note"));
    await_entry("Text of the Note");
    harness_type("E_1");
    close_popover();
    harness_settle(window);
}

static void assert_styled(HsWindow *window)
{
    const HsSettings *settings = harness_settings(window);
    const HsPanelOptions *phase = &settings->options[HS_PANEL_PHASE];
    const HsRunStyle style = hs_settings_run_style(settings, 0);
    const HsFrame frame = hs_panel_view_get_picture(harness_panel(window, HS_PANEL_PHASE))->frame;

    g_assert_cmpstr(phase->axes[0].title, ==, "hares, N_1 <b>&\\tau");
    g_assert_true(frame.x.data.low == 1.25 && frame.x.data.high == 3);
    g_assert_cmpint(hs_settings_layer(settings, HS_PANEL_PHASE, HS_LAYER_NULLCLINES), ==, HS_OFF);
    g_assert_cmpint(phase->legend, ==, HS_LEGEND_TOP_RIGHT);
    g_assert_true(style.coloured && style.colour == 0xe69f00 && style.width == 2);
    g_assert_cmpstr(style.name, ==, "census");
    g_assert_cmpuint(phase->n_notes, ==, 1);
    g_assert_cmpstr(phase->notes[0].text, ==, "E_1");
    assert_near(phase->notes[0].at.x, 2, 1e-9);
    assert_near(phase->notes[0].at.y, 0.675, 1e-9);
}

static char *finish_export(HsWindow *window, const char *path)
{
    char *contents = NULL;

    harness_click_button("Export…");
    harness_choose_file(path);
    wait_until(harness_top_window() == GTK_WINDOW(window));
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

static HsPreview *export_portrait_as_svg(HsWindow *window)
{
    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_PHASE)));
    harness_key("<Control><Shift>e");
    gtk_drop_down_set_selected(harness_await(GTK_TYPE_DROP_DOWN, "kind"), SVG);
    harness_click(harness_await(GTK_TYPE_CHECK_BUTTON, "svg_text"));

    HsPreview *preview = harness_await(HS_TYPE_PREVIEW, NULL);
    wait_until(hs_preview_get_texture(preview) != NULL);
    return preview;
}

static void assert_exports_alike(const char *path, const char *svg)
{
    g_autoptr(HsWork) work = hs_work_load(path, hs_embed_decode, NULL);
    HsFigure figure = *work->settings->page;

    figure.panels = work->settings->panels;

    g_autoptr(HsSnapshot) snapshot = hs_export_compute(&figure, work->settings, NULL, NULL);
    g_autoptr(GBytes) again = hs_export_render(&figure, snapshot, HS_FORMAT_SVG, NULL);
    g_assert_cmpmem(g_bytes_get_data(again, NULL), g_bytes_get_size(again), svg, strlen(svg));
}

static void test_style_save_reopen_export(void)
{
    g_autofree char *saved = harness_path("styled.ode");
    g_autofree char *exported = harness_path("styled.svg");
    HsWindow *window = harness_open(model, NULL);

    style_portrait(window);
    add_note(window);
    assert_styled(window);
    harness_key("<Control>s");
    harness_choose_file(saved);
    wait_until(g_file_test(saved, G_FILE_TEST_EXISTS));
    harness_close(window);

    window = harness_open("x'=-x\n", NULL);
    harness_key("<Control>o");
    harness_choose_file(saved);
    wait_until(harness_settings(window)->model->n == 2);
    harness_settle(window);
    assert_styled(window);

    HsPreview *preview = export_portrait_as_svg(window);
    harness_click(harness_await(HS_TYPE_EDIT_BUTTON, NULL));
    harness_enter(await_entry("Title of the Vertical Axis"), "lynxes");
    wait_until(hs_preview_get_texture(preview) != NULL);
    g_assert_cmpstr(
        hs_preview_get_snapshot(preview)->settings->options[HS_PANEL_PHASE].axes[1].title, ==,
        "lynxes");
    close_popover();

    g_autofree char *svg = finish_export(window, exported);
    assert_matches(svg, "*<text*>hares, <*&lt;b&gt;&amp;*>τ<*>lynxes<*>census<*");
    assert_matches(svg, "*rgb(90.19*%,*62.35*%,*0%)*");
    g_assert_null(strstr(svg, "′ = 0"));
    assert_exports_alike(exported, svg);

    harness_key("<Control>z");
    g_assert_null(harness_settings(window)->options[HS_PANEL_PHASE].axes[1].title);
    harness_close(window);
}

static void test_scales_and_notes(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsPanelView *series = harness_panel(window, HS_PANEL_SERIES);
    HsPanelView *roots = harness_panel(window, HS_PANEL_ROOTS);

    edit_panel(window, HS_PANEL_ROOTS);
    harness_click(harness_await(GTK_TYPE_CHECK_BUTTON, "Scale of the Horizontal Axis"));
    close_popover();
    edit_panel(window, HS_PANEL_SERIES);
    harness_click(harness_await(GTK_TYPE_CHECK_BUTTON, "Scale of the Vertical Axis"));
    harness_enter(await_entry("Lower Limit"), "0.1");
    harness_enter(await_entry("Upper Limit"), "10");
    harness_click_button("Add a Note");
    close_popover();
    harness_settle(window);
    g_assert_cmpfloat(hs_panel_view_get_picture(roots)->frame.x.knee, ==, 0);
    g_assert_cmpfloat(hs_panel_view_get_picture(roots)->frame.y.knee, >, 0);

    /* Halfway up a log axis lies the geometric mean of its ends. */
    HsNote note = harness_settings(window)->options[HS_PANEL_SERIES].notes[0];
    assert_near(note.at.y, 1, 1e-9);
    harness_drag(series, harness_on_panel(series, note.at.x, 1),
                 harness_on_panel(series, 100, 0.2));
    note = harness_settings(window)->options[HS_PANEL_SERIES].notes[0];
    assert_near(note.at.x, 100, 3);
    assert_near(note.at.y, 0.2, 0.01);
    harness_close(window);
}

static void test_caveat(void)
{
    g_autofree char *path = harness_path("blow-up.svg");
    HsWindow *window = harness_open("x'=x^2\ny'=-y\ninit x=1, y=1\n@ total=2\n", NULL);
    HsPreview *preview = export_portrait_as_svg(window);

    harness_click(harness_await(GTK_TYPE_CHECK_BUTTON, "Leave out"));
    wait_until(hs_preview_get_texture(preview) != NULL);
    g_assert_true(gtk_check_button_get_active(harness_await(GTK_TYPE_CHECK_BUTTON, "Leave out")));

    g_autofree char *svg = finish_export(window, path);
    assert_matches(svg, "*<desc>*grew without bound*</desc>*<text*");
    g_assert_null(strstr(strstr(svg, "</desc>"), "grew without bound"));
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/styling/style-save-reopen-export", test_style_save_reopen_export);
    g_test_add_func("/styling/scales-and-notes", test_scales_and_notes);
    g_test_add_func("/styling/caveat", test_caveat);
    return g_test_run();
}
