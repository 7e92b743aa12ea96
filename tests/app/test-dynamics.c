/* The first page: sliders, fields, runs, zooming, scenes and bad states. */
#include "app/harness.h"
#include "report/remarks.h"
#include "report/wording.h"

static const char model[] = "holling-prey-harvest";
static const double onset = 1.5279; /* its critical delay */

static HsSlider *slider_of(HsWindow *window, const char *parameter)
{
    return hs_slider_row_get_slider(harness_row(window, parameter));
}

static double start_of(HsWindow *window, size_t run, size_t variable)
{
    return g_ascii_strtod(((GStrv)harness_settings(window)->histories->pdata[run])[variable], NULL);
}

static void test_drag_is_one_step(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsSlider *tau = slider_of(window, "tau");

    harness_drag(tau, harness_on_slider(tau, 1.45), harness_on_slider(tau, 2));
    const double dragged = harness_value(window, "tau");
    assert_near(dragged, 2, 0.05);
    harness_key("<Control>z");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.45);
    harness_key("<Control><Shift>z");
    harness_settle(window);
    g_assert_cmpfloat(harness_snapshot(window)->settings->values[0], ==, dragged);
    harness_close(window);
}

static void test_axes_hold_still(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsSlider *tau = slider_of(window, "tau");
    HsPanelView *phase = harness_panel(window, HS_PANEL_PHASE);
    const HsRange before = hs_panel_view_get_axes(phase).x;

    harness_move(tau, harness_on_slider(tau, 1.45));
    harness_press(GDK_BUTTON_PRIMARY);
    harness_move(tau, harness_on_slider(tau, 3));
    harness_settle(window);
    g_assert_cmpfloat(hs_panel_view_get_axes(phase).x.high, ==, before.high);
    harness_release(GDK_BUTTON_PRIMARY);
    harness_settle(window);
    g_assert_cmpfloat(hs_panel_view_get_axes(phase).x.high, >, before.high);
    harness_close(window);
}

static void test_slider_keys(void)
{
    HsWindow *window = harness_open(model, "tau=1.4");

    harness_key("Right");
    assert_near(harness_value(window, "tau"), 1.42, 1e-12);
    harness_key("<Shift>Left");
    assert_near(harness_value(window, "tau"), 1.418, 1e-12);
    harness_settle(window);
    harness_key("<Control>Right");
    assert_near(harness_value(window, "tau"), onset, 1e-4);
    harness_key("BackSpace");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.45);
    harness_close(window);
}

static void test_number_field(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsNumberField *field = hs_slider_row_get_field(harness_row(window, "tau"));

    harness_enter(field, "1,7");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.7);
    harness_key("<Control>z");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.45);
    harness_enter(field, "7.5");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 7.5);
    g_assert_cmpfloat(harness_settings(window)->ranges[0].high, >=, 7.5);
    harness_enter(field, "<b>");
    assert_matches(harness_toast(window), "“<b>” is not a number");
    harness_enter(field, "-1");
    assert_matches(harness_toast(window), "*at least 0");
    harness_key("Escape");
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, "7.5");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 7.5);
    harness_close(window);
}

static void test_range(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_click(harness_await(GTK_TYPE_MENU_BUTTON, "Range of τ"));
    harness_enter(harness_await(HS_TYPE_NUMBER_FIELD, "high"), "1.2");
    harness_key("Escape");
    harness_settle(window);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.2);
    assert_near(hs_panel_view_get_axes(harness_panel(window, HS_PANEL_STRIP)).x.high, 1.2, 1e-9);
    harness_close(window);
}

static void test_strip(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsPanelView *strip = harness_panel(window, HS_PANEL_STRIP);
    const double y = hs_range_at(hs_panel_view_get_axes(strip).y, 0.5);

    harness_drag(strip, harness_on_panel(strip, 1, y), harness_on_panel(strip, 3, y));
    assert_near(harness_value(window, "tau"), 3, 0.01);
    harness_settle(window);
    harness_click_at(strip, harness_on_panel(strip, onset + 0.005, y), GDK_BUTTON_PRIMARY);
    assert_near(harness_value(window, "tau"), onset, 1e-4);
    harness_close(window);
}

static void test_runs(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsPanelView *phase = harness_panel(window, HS_PANEL_PHASE);
    const HsBox axes = hs_panel_view_get_axes(phase);
    const HsPoint from = hs_box_at(axes, 0.2, 0.2);
    const HsPoint to = hs_box_at(axes, 0.3, 0.1);

    hs_panel_view_set_axes(phase, axes);
    harness_settle(window);
    harness_click_at(phase, harness_on_panel(phase, from.x, from.y), GDK_BUTTON_PRIMARY);
    harness_settle(window);
    g_assert_cmpuint(harness_snapshot(window)->n_runs, ==, 2);
    assert_near(start_of(window, 1, 0), from.x, 0.01);

    harness_drag(phase, harness_on_panel(phase, from.x, from.y),
                 harness_on_panel(phase, to.x, to.y));
    harness_settle(window);
    assert_near(start_of(window, 1, 0), to.x, 0.01);
    assert_near(start_of(window, 1, 1), to.y, 0.01);

    harness_click_at(phase, harness_on_panel(phase, to.x, to.y), GDK_BUTTON_SECONDARY);
    g_assert_cmpuint(harness_settings(window)->histories->len, ==, 1);
    harness_close(window);
}

static void test_history(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_click(harness_await(GTK_TYPE_MENU_BUTTON, "Edit the History"));
    GtkWidget *entry = harness_find(harness_await(GTK_TYPE_POPOVER, NULL), GTK_TYPE_ENTRY, NULL);
    harness_enter(entry, "3+cos(t");
    g_assert_true(gtk_widget_has_css_class(entry, "error"));
    harness_type(")\n");
    harness_settle(window);
    const HsTrajectory *run = harness_snapshot(window)->runs[0].trajectory;
    assert_near(run->outputs[run->first * run->width], 4, 1e-12);
    harness_close(window);
}

static void test_scene_and_reset(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_click(harness_await(GTK_TYPE_MENU_BUTTON, "Choose a Scene"));
    harness_click(harness_await(GTK_TYPE_LABEL, "The cycle grows"));
    harness_settle(window);
    g_assert_true(hs_page_get_shown(hs_window_get_page(window)) & HS_PANELS(HS_PANEL_BRANCH));
    assert_matches(gtk_label_get_text(harness_await(GTK_TYPE_LABEL, "caption")), "*Ruan*");
    harness_enter(hs_slider_row_get_field(harness_row(window, "tau")), "1");
    harness_key("<Control>r");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 2);
    harness_click_button("Hide the Caption");
    harness_key("<Control>r");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.45);
    harness_close(window);
}

static void test_pin(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_key("<Control>p");
    harness_enter(hs_slider_row_get_field(harness_row(window, "H")), "0.1");
    harness_settle(window);
    g_assert_cmpuint(harness_snapshot(window)->n_runs, ==, 2);
    g_autofree char *label =
        hs_word_pin(harness_snapshot(window)->settings, harness_snapshot(window)->runs[1].pin);
    assert_matches(label, "*H*0.05*");
    harness_close(window);
}

static void test_zoom_and_fill(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsPanelView *roots = harness_panel(window, HS_PANEL_ROOTS);
    const HsBox fitted = hs_panel_view_get_axes(roots);
    const HsPoint middle = hs_box_at(fitted, 0.5, 0.5);
    const int width = gtk_widget_get_width(GTK_WIDGET(roots));

    harness_click_at(roots, harness_on_panel(roots, middle.x, middle.y), GDK_BUTTON_PRIMARY);
    wait_until(hs_panel_view_get_read_out(roots) != NULL);
    harness_key("plus");
    g_assert_cmpfloat(hs_range_width(hs_panel_view_get_axes(roots).y), <, hs_range_width(fitted.y));
    harness_key("0");
    g_assert_false(hs_range_is_set(harness_settings(window)->views[HS_PANEL_ROOTS].y));

    harness_key("Return");
    harness_settle(window);
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(roots)) / 2, >, width);
    harness_key("Escape");
    harness_settle(window);
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(roots)), ==, width);
    harness_close(window);
}

static void test_choose_model(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_key("<Control>m");
    harness_await(GTK_TYPE_POPOVER, NULL);
    harness_type("group-defence\n");
    wait_until(hs_model_find_parameter(harness_settings(window)->model, "H") == HS_NONE);
    harness_settle(window);
    g_assert_cmpstr(hs_document_get_origin(hs_window_get_document(window)).name, ==,
                    "group-defence");
    g_assert_true(HS_IS_SLIDER(gtk_window_get_focus(GTK_WINDOW(window))));
    harness_close(window);
}

static void test_filter(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_key("<Control>f");
    harness_type("capacity\n");
    g_assert_false(gtk_widget_get_mapped(GTK_WIDGET(harness_row(window, "tau"))));
    harness_key("Right");
    g_assert_cmpfloat(harness_value(window, "K"), >, 4);
    harness_close(window);
}

/* Each page must come to rest, with a sentence in the status and in each panel that is empty. */
static void test_bad_states(void)
{
    static const char *const cases[][2] = {
        {model, "H=0.6"},
        {model, "tau=0 r=0 K=0"},
        {"x'=x^2\nx(0)=1\n", NULL},
        {"x'=-x(t-1)+sin(t)\n", NULL},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        HsWindow *window = harness_open(cases[i][0], cases[i][1]);
        for (const char *const *key = (const char *[]){"<Alt>2", "<Alt>3", "<Alt>1", NULL};
             *key != NULL; key++) {
            harness_key(*key);
            harness_settle(window);
            assert_matches(harness_status(window), "*.");
            const HsSnapshot *snapshot = harness_snapshot(window);
            for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
                g_autofree char *remark = hs_remark_on(snapshot, panel);
                if (snapshot->settings->panels & HS_PANELS(panel))
                    g_assert_true(hs_plot_has_data(panel, snapshot) || remark != NULL);
            }
        }
        harness_close(window);
    }
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/dynamics/drag-is-one-step", test_drag_is_one_step);
    g_test_add_func("/dynamics/axes-hold-still", test_axes_hold_still);
    g_test_add_func("/dynamics/slider-keys", test_slider_keys);
    g_test_add_func("/dynamics/number-field", test_number_field);
    g_test_add_func("/dynamics/range", test_range);
    g_test_add_func("/dynamics/strip", test_strip);
    g_test_add_func("/dynamics/runs", test_runs);
    g_test_add_func("/dynamics/history", test_history);
    g_test_add_func("/dynamics/scene-and-reset", test_scene_and_reset);
    g_test_add_func("/dynamics/pin", test_pin);
    g_test_add_func("/dynamics/zoom-and-fill", test_zoom_and_fill);
    g_test_add_func("/dynamics/choose-model", test_choose_model);
    g_test_add_func("/dynamics/filter", test_filter);
    g_test_add_func("/dynamics/bad-states", test_bad_states);
    return g_test_run();
}
