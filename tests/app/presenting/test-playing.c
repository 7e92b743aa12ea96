#include "presenter-harness.h"

#include "app/presenting/play-button.h"

/* x′ = −k x(t − τ) − c x³ has a supercritical Hopf bifurcation at kτ = π/2. */
static const char model[] = "x'=-k*delay(x,tau)-c*x^3\n"
                            "par tau=1.5, k=1, c=1\n"
                            "x(0)=0.5\n"
                            "@ delay=4, total=20\n"
                            "#: parameter tau 0:1.65\n"
                            "#: parameter k 0:1.1\n"
                            "#: scene back Backwards\n"
                            "#: values tau=1.6\n"
                            "#: panels series strip\n"
                            "#: play tau=1.58:1.4\n";

static bool is_at_stop(void *window)
{
    return play_bar_text(window) != NULL && strstr(play_bar_text(window), " at ") != NULL;
}

static void click_play(HsWindow *window, const char *parameter)
{
    harness_click(harness_find(harness_row(window, parameter), HS_TYPE_PLAY_BUTTON, NULL));
}

/* Waits until the window stops drawing frames, as it never would if anything still played. */
static void await_rest(void *window)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(window);
    gint64 frame = -1;
    gint64 drawn = 0;

    for (const gint64 since = g_get_monotonic_time();; harness_iterate(since, "rest")) {
        if (frame != gdk_frame_clock_get_frame_counter(clock)) {
            frame = gdk_frame_clock_get_frame_counter(clock);
            drawn = g_get_monotonic_time();
        } else if (g_get_monotonic_time() - drawn > 200 * G_TIME_SPAN_MILLISECOND) {
            return;
        }
    }
}

static void record_delay(HsExplorer *explorer, GArray *values)
{
    const double value = parameter_value(explorer, "tau");

    g_array_append_val(values, value);
}

static void test_sweep(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsExplorer *explorer = hs_window_get_explorer(window);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    g_signal_connect(explorer, "settings-changed", G_CALLBACK(record_delay), values);
    click_play(window, "tau");
    wait_until(is_at_stop(window));
    g_assert_cmpstr(play_bar_text(window), ==, "Supercritical Hopf bifurcation at τ₀⁺ = 1.571");
    assert_near(harness_value(window, "tau"), G_PI / 2, 1e-9);
    await_rest(window);

    harness_key("space");
    wait_until(play_bar_text(window) == NULL);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.65);
    g_assert_false(hs_explorer_is_dragging(explorer));
    await_rest(window);

    /* However slow the frames, no step is longer than a hundredth of the range, and its rounding.
     */
    for (size_t i = 1; i < values->len; i++) {
        const double step = g_array_index(values, double, i) - g_array_index(values, double, i - 1);
        g_assert_cmpfloat(step, >, -0.001);
        g_assert_cmpfloat(step, <, 0.018);
    }
    g_signal_handlers_disconnect_by_data(explorer, values);

    harness_key("<Control>z");
    assert_near(harness_value(window, "tau"), G_PI / 2, 1e-9);
    harness_close(window);
}

static void test_without_pausing(void)
{
    HsWindow *window = harness_open(model, NULL);

    gtk_widget_activate_action(GTK_WIDGET(window), "play.pausing", NULL);
    click_play(window, "tau");
    wait_until(play_bar_text(window) == NULL || is_at_stop(window));
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.65);

    /* From the upper end it starts over, and gives way as soon as the user moves the slider. */
    click_play(window, "tau");
    g_assert_cmpstr(play_bar_text(window), ==, "Sweeping τ");
    g_assert_cmpfloat(harness_value(window, "tau"), <, 1.5);
    harness_key("Right");
    g_assert_null(play_bar_text(window));

    click_play(window, "tau");
    harness_close(window);
}

static void test_slider_without_marks(void)
{
    HsWindow *window = harness_open(model, NULL);

    click_play(window, "k");
    wait_until(is_at_stop(window));
    assert_near(harness_value(window, "k"), G_PI / 3, 1e-8);
    harness_close(window);
}

static void test_scene_sweeps_downwards(void)
{
    HsWindow *window = harness_open(model, NULL);

    harness_key("F5");
    HsPresenter *presenter = await_presenter();
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);
    harness_key("Page_Down");
    harness_key("space");
    wait_until(is_at_stop(presenter));
    assert_near(parameter_value(explorer, "tau"), G_PI / 2, 1e-9);
    harness_key("period");
    wait_until(parameter_value(explorer, "tau") < 1.56);
    harness_key("r");
    g_assert_null(play_bar_text(presenter));
    g_assert_cmpfloat(parameter_value(explorer, "tau"), ==, 1.6);
    harness_close(window);
}

static void test_pauses_for_cycles(void)
{
    HsWindow *window = harness_open("mackey-glass", NULL);
    HsExplorer *explorer = hs_window_get_explorer(window);
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    settings->values[settings->along] = 1.3;
    settings->ranges[settings->along] = (HsRange){0.4, 1.35};
    settings->panels = HS_PANELS(HS_PANEL_BRANCH);
    hs_explorer_apply(explorer, settings);
    click_play(window, "tau");
    wait_until(play_bar_text(window) == NULL || is_at_stop(window));
    g_assert_cmpstr(play_bar_text(window), ==, "Period doubling at τ = 1.325");
    harness_close(window);
}

/* x(t) = h (1 − exp(−t)) outgrows any fixed axis as h rises. */
static void test_axes_widen(void)
{
    HsWindow *window =
        harness_open("x'=h-x\npar h=1\nx(0)=0\n@ total=10\n#: parameter h 1:101\n", NULL);
    HsExplorer *explorer = hs_window_get_explorer(window);
    HsPanelView *series = harness_panel(window, HS_PANEL_SERIES);
    HsRange before = hs_panel_view_get_picture(series)->request.view.y;

    click_play(window, "h");
    for (const gint64 since = g_get_monotonic_time(); before.high < 5;
         harness_iterate(since, "wider axes")) {
        const HsRange now = hs_panel_view_get_picture(series)->request.view.y;
        g_assert_true(hs_explorer_is_sweeping(explorer));
        g_assert_true(now.low <= before.low && now.high >= before.high);
        before = now;
    }
    harness_close(window);
}

/* As a share of the panel's frame. */
static double imaginary_axis_of(HsPanelView *roots)
{
    const HsScale *scale = &hs_panel_view_get_picture(roots)->frame.x;

    return (hs_scale_position(scale, 0) - scale->from) / (scale->to - scale->from);
}

/* The root of x′ = kx is k, which leaves the first frame far behind. */
static void test_imaginary_axis_holds(void)
{
    HsWindow *window = harness_open("x'=k*x-x^3\npar k=-1\nx(0)=1\n#: parameter k -10:200\n", NULL);
    HsPanelView *roots = harness_panel(window, HS_PANEL_ROOTS);
    const double place = imaginary_axis_of(roots);

    click_play(window, "k");
    wait_until(is_at_stop(window));
    harness_settle(window);
    assert_near(imaginary_axis_of(roots), place, 1e-9);
    harness_key("space");
    wait_until(harness_value(window, "k") > 10);
    gtk_widget_activate_action(GTK_WIDGET(window), "play.stop", NULL);
    harness_settle(window);
    assert_near(imaginary_axis_of(roots), place, 1e-9);

    const HsSnapshot *snapshot = harness_snapshot(window);
    g_assert_true(
        hs_range_contains(hs_panel_view_get_picture(roots)->request.view.x,
                          creal(snapshot->equilibria[snapshot->focus].spectrum->roots[0])));
    harness_close(window);
}

static double drawn_clock(HsWindow *window, HsPanel panel)
{
    return hs_panel_view_get_picture(harness_panel(window, panel))->request.style.clock;
}

static void test_time(void)
{
    HsWindow *window = harness_open(model, NULL);
    HsExplorer *explorer = hs_window_get_explorer(window);

    harness_key("F4");
    wait_until(drawn_clock(window, HS_PANEL_PHASE) > 0.5);
    g_assert_cmpfloat(drawn_clock(window, HS_PANEL_SERIES), ==,
                      drawn_clock(window, HS_PANEL_PHASE));
    harness_key("Right");
    g_assert_cmpstr(play_bar_text(window), ==, "Playing time");

    harness_key("F4");
    g_assert_cmpstr(play_bar_text(window), ==, "Paused");
    await_rest(window);
    wait_until(drawn_clock(window, HS_PANEL_PHASE) == hs_explorer_get_clock(explorer));

    /* It ends with the run. */
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);
    settings->span = hs_explorer_get_clock(explorer) * 1.02;
    hs_explorer_apply(explorer, settings);
    harness_key("F4");
    wait_until(play_bar_text(window) == NULL);
    wait_until(isnan(drawn_clock(window, HS_PANEL_SERIES)));
    await_rest(window);
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/playing/sweep", test_sweep);
    g_test_add_func("/playing/without-pausing", test_without_pausing);
    g_test_add_func("/playing/slider-without-marks", test_slider_without_marks);
    g_test_add_func("/playing/scene-sweeps-downwards", test_scene_sweeps_downwards);
    g_test_add_func("/playing/pauses-for-cycles", test_pauses_for_cycles);
    g_test_add_func("/playing/axes-widen", test_axes_widen);
    g_test_add_func("/playing/imaginary-axis-holds", test_imaginary_axis_holds);
    g_test_add_func("/playing/time", test_time);
    return g_test_run();
}
