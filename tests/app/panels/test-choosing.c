/* The third axis, the variables of the time series, and the ways on from an empty panel. */
#include "app/harness.h"

static const char sizes[] = "v'=-a*v\nm'=-m\nh'=1-h\npar a=1\ninit v=100,m=1\n@ total=10\n";

static void test_turn(void)
{
    HsWindow *window = harness_open(sizes, NULL);
    HsPanelView *portrait = harness_panel(window, HS_PANEL_PHASE);

    gtk_widget_activate_action(GTK_WIDGET(portrait), "choose.phase-z", "t", (guint64)0);
    harness_settle(window);
    g_assert_cmpmem(harness_settings(window)->phase, 3 * sizeof(size_t), ((size_t[]){2, 1, 0}),
                    3 * sizeof(size_t));

    harness_drag(portrait, (HsPoint){150, 150}, (HsPoint){200, 175});
    harness_settle(window);
    g_assert_true(hs_turns_equal(harness_settings(window)->turn, (HsTurn){10, 30, 1}));
    g_assert_cmpuint(harness_settings(window)->histories->len, ==, 1);
    harness_key("<Control>z");
    g_assert_true(hs_turns_equal(harness_settings(window)->turn, HS_USUAL_TURN));

    harness_key("Left");
    harness_key("plus");
    g_assert_cmpfloat(harness_settings(window)->turn.azimuth, ==, 35);
    assert_near(harness_settings(window)->turn.zoom, 1.25, 1e-12);
    harness_key("0");
    g_assert_true(hs_turns_equal(harness_settings(window)->turn, HS_USUAL_TURN));
    harness_close(window);
}

static void test_variables(void)
{
    HsWindow *window = harness_open(sizes, NULL);
    HsPanelView *series = harness_panel(window, HS_PANEL_SERIES);
    const HsBox area = hs_panel_view_get_picture(series)->frame.area;

    /* Each row reads out its own variables, and a zoom is one of time alone. */
    harness_move(series, hs_box_at(area, 0.8, 0.2));
    wait_until(hs_panel_view_get_read_out(series) != NULL);
    assert_matches(hs_panel_view_get_read_out(series), "t*   v*=*");
    gtk_widget_grab_focus(GTK_WIDGET(series));
    harness_key("plus");
    g_assert_true(hs_range_is_set(harness_settings(window)->views[HS_PANEL_SERIES].x));
    g_assert_false(hs_range_is_set(harness_settings(window)->views[HS_PANEL_SERIES].y));

    harness_key("Menu");
    harness_key("Escape");
    gtk_widget_activate_action(GTK_WIDGET(series), "series.0", NULL);
    g_assert_cmpmem(harness_settings(window)->series, 3 * sizeof(size_t),
                    ((size_t[]){1, 2, HS_NONE}), 3 * sizeof(size_t));
    harness_key("<Control>z");
    g_assert_cmpuint(harness_settings(window)->series[0], ==, HS_NONE);
    harness_close(window);
}

static void test_way_on(void)
{
    HsWindow *window = harness_open("hutchinson", "tau=1");

    harness_click_button("Bifurcations");
    harness_settle(window);
    GtkWidget *overlay =
        gtk_widget_get_parent(GTK_WIDGET(harness_panel(window, HS_PANEL_MULTIPLIERS)));
    harness_click(harness_find(overlay, GTK_TYPE_BUTTON, NULL));
    harness_settle(window);
    g_assert_cmpfloat(harness_value(window, "tau"), >, G_PI_2);
    g_assert_null(harness_find(overlay, GTK_TYPE_BUTTON, NULL));
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/choosing/turn", test_turn);
    g_test_add_func("/choosing/variables", test_variables);
    g_test_add_func("/choosing/way-on", test_way_on);
    return g_test_run();
}
