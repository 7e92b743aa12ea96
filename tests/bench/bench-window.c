/* The window at 1600×900 under Xvfb with the cairo renderer: its start, a drag on each page, an
 * export, rest and memory. Times are on the wall clock, so they need a quiet machine. */
#include "analysis/numeric/linear.h"
#include "app/application.h"
#include "app/export/export-dialog.h"
#include "app/export/preview.h"
#include "app/harness.h"
#include "bench/bench.h"
#include "work/language.h"

#include <time.h>

enum {
    WIDTH = 1600,
    HEIGHT = 900,
    POINTER_MS = 8, /* between the reports of a common mouse */
    DRAG_STEPS = 400,
    LAUNCHES = 7,
    MEMORY_STEPS = 10000,
    REST_MS = 2000,
};

static double now(void)
{
    return 1e-3 * (double)g_get_monotonic_time();
}

static void raise_flag(void *flag)
{
    *(bool *)flag = true;
}

static void run_for(unsigned milliseconds)
{
    bool over = false;

    g_timeout_add_once(milliseconds, raise_flag, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static HsWindow *open_default(void)
{
    return harness_open_sized("holling-prey-harvest", NULL, WIDTH, HEIGHT);
}

/* The main thread is stalled from the end of one poll to the start of the next. */
static struct {
    double since, longest;
} stall;

static int timed_poll(GPollFD *descriptors, unsigned count, int timeout)
{
    stall.longest = fmax(stall.longest, now() - stall.since);
    const int ready = g_poll(descriptors, count, timeout);
    stall.since = now();
    return ready;
}

static void forget_stalls(void)
{
    stall.since = now();
    stall.longest = 0;
}

static void exit_if_drawn(HsWindow *window)
{
    if (harness_is_settled(window))
        _Exit(EXIT_SUCCESS);
}

static void watch_first_picture(GtkApplication *application)
{
    GtkWidget *window = GTK_WIDGET(gtk_application_get_active_window(application));

    g_signal_connect_swapped(gtk_widget_get_frame_clock(window), "after-paint",
                             G_CALLBACK(exit_if_drawn), window);
}

/* The program itself, up to the first frame in which each panel is complete. */
static int launch(char **argv)
{
    hs_language_init();
    hs_numeric_init();
    g_autoptr(HsApplication) application = hs_application_new();
    g_signal_connect_after(application, "activate", G_CALLBACK(watch_first_picture), NULL);
    g_application_run(G_APPLICATION(application), 1, argv);
    return EXIT_FAILURE;
}

static void bench_launch(void)
{
    const char *command[] = {"/proc/self/exe", "--launch", NULL};
    double times[LAUNCHES];

    for (size_t i = 0; i < LAUNCHES; i++) {
        const double start = now();
        int status = 0;
        g_assert_true(g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL,
                                   NULL, &status, NULL));
        g_assert_cmpint(status, ==, 0);
        times[i] = now() - start;
    }
    bench_report("window: launch to the first full picture", bench_quantile(times, LAUNCHES, 0.5),
                 "ms", 400);
}

typedef struct {
    double value, time;
} Move;

typedef struct {
    HsWindow *window;
    HsPanelView *view; /* any of the page's, since all change together */
    size_t parameter;
    double frame_start;
    GArray *waiting;          /* of Move, ascending: those that no frame has shown or passed */
    GArray *frames, *answers; /* of milliseconds */
} Drag;

static double drags_longest_stall;

static void on_moved(Drag *drag)
{
    const Move move = {harness_settings(drag->window)->values[drag->parameter], now()};
    g_array_append_val(drag->waiting, move);
}

static void on_frame_start(Drag *drag)
{
    drag->frame_start = now();
}

static void on_frame_end(Drag *drag)
{
    const HsSnapshot *shown = hs_panel_view_get_picture(drag->view)->request.snapshot;
    const double frame = now() - drag->frame_start;

    g_array_append_val(drag->frames, frame);
    while (drag->waiting->len > 0 && g_array_index(drag->waiting, Move, 0).value <=
                                         shown->settings->values[drag->parameter]) {
        const double answer = now() - g_array_index(drag->waiting, Move, 0).time;
        g_array_append_val(drag->answers, answer);
        g_array_remove_index(drag->waiting, 0);
    }
}

static void report_times(const char *drag, const char *what, GArray *times, double target)
{
    g_autofree char *job = g_strdup_printf("window, %s: %s, 95th percentile", drag, what);

    bench_report(job, bench_quantile((double *)(void *)times->data, times->len, 0.95), "ms",
                 target);
    g_array_unref(times);
}

typedef struct {
    const char *name, *model, *page, *parameter;
    HsRange path;
} Script;

static void bench_drag(const void *data)
{
    const Script *script = data;
    HsWindow *window = harness_open_sized(script->model, NULL, WIDTH, HEIGHT);
    HsExplorer *explorer = hs_window_get_explorer(window);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    HsSlider *slider = hs_slider_row_get_slider(harness_row(window, script->parameter));

    forget_stalls();
    gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", script->page);
    harness_move(slider, harness_on_slider(slider, script->path.low));
    harness_press(GDK_BUTTON_PRIMARY);
    harness_settle(window);
    Drag drag = {
        .window = window,
        .view = harness_panel(window, HS_PANEL_PHASE),
        .parameter = hs_model_find_parameter(hs_explorer_get_model(explorer), script->parameter),
        .waiting = g_array_new(FALSE, FALSE, sizeof(Move)),
        .frames = g_array_new(FALSE, FALSE, sizeof(double)),
        .answers = g_array_new(FALSE, FALSE, sizeof(double)),
    };
    g_signal_connect_swapped(explorer, "settings-changed", G_CALLBACK(on_moved), &drag);
    g_signal_connect_swapped(clock, "before-paint", G_CALLBACK(on_frame_start), &drag);
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(on_frame_end), &drag);
    for (int step = 1; step <= DRAG_STEPS; step++) {
        harness_warp(slider, harness_on_slider(
                                 slider, hs_range_at(script->path, (double)step / DRAG_STEPS)));
        run_for(POINTER_MS);
    }
    wait_until(drag.waiting->len == 0);
    g_signal_handlers_disconnect_by_data(explorer, &drag);
    g_signal_handlers_disconnect_by_data(clock, &drag);
    harness_release(GDK_BUTTON_PRIMARY);
    drags_longest_stall = fmax(drags_longest_stall, stall.longest);

    report_times(script->name, "a frame", drag.frames, 16);
    report_times(script->name, "slider to painted panels", drag.answers, 33);
    g_array_unref(drag.waiting);
    harness_close(window);
}

static void bench_export(void)
{
    static const char *const names[] = {"figure.png", "figure.svg", "figure.pdf"};
    HsWindow *window = open_default();

    forget_stalls();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = harness_path(names[i]);
        harness_key("<Control>e");
        HsPreview *preview = harness_await(HS_TYPE_PREVIEW, NULL);
        wait_until(hs_preview_get_texture(preview) != NULL);
        hs_export_dialog_write(HS_EXPORT_DIALOG(harness_top_window()), path);
        wait_until(harness_top_window() == GTK_WINDOW(window));
    }
    bench_report("window: longest stall in three exports", stall.longest, "ms", 50);
    harness_close(window);
}

static void bench_rest(void)
{
    HsWindow *window = open_default();

    run_for(REST_MS);
    const clock_t start = clock();
    run_for(REST_MS);
    bench_report("window: processor use at rest",
                 round(1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / REST_MS) / 10, "%", 0);
    harness_close(window);
}

static void bench_memory(void)
{
    HsWindow *window = open_default();
    HsExplorer *explorer = hs_window_get_explorer(window);

    hs_explorer_begin_drag(explorer);
    for (int step = 0; step < MEMORY_STEPS; step++) {
        hs_explorer_set_value(explorer, 0, 2 + sin(step / 100.0));
        wait_until(hs_explorer_is_current(explorer));
    }
    hs_explorer_end_drag(explorer);
    bench_report("window: peak memory over 10,000 slider steps", bench_peak_memory(), "MiB", 150);
    harness_close(window);
}

int main(int argc, char **argv)
{
    static const Script scripts[] = {
        {"Dynamics, τ", "holling-prey-harvest", "dynamics", "tau", {0.5, 3.5}},
        {"Dynamics, K, the chart following", "holling-prey-harvest", "dynamics", "K", {3, 7}},
        {"Bifurcations, τ", "holling-prey-harvest", "bifurcations", "tau", {0.5, 3.5}},
        {"Bifurcations, H, the cycles following",
         "holling-prey-harvest",
         "bifurcations",
         "H",
         {0, 0.4}},
        {"Unfolding, τ", "holling-predator-harvest", "unfolding", "tau", {0.5, 2.5}},
    };

    if (argc == 2 && g_str_equal(argv[1], "--launch"))
        return launch(argv);
    harness_init(&argc, &argv);
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", TRUE, NULL);
    g_main_context_set_poll_func(NULL, timed_poll);

    /* As tests, so that -p picks one. */
    g_test_add_func("/launch", bench_launch);
    g_test_add_func("/memory", bench_memory);
    g_test_add_func("/rest", bench_rest);
    g_test_add_func("/export", bench_export);
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autofree char *path = g_strdup_printf("/drag/%zu", i);
        g_test_add_data_func(path, &scripts[i], bench_drag);
    }
    const int status = g_test_run();
    bench_report("window: longest stall in turning pages and dragging", drags_longest_stall, "ms",
                 50);
    return status;
}
