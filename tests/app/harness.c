/* The server, the application and its windows. harness-input.c has the pointer and the keys. */
#include "app/harness.h"

#include "app/application.h"
#include "app/status-bar.h"
#include "work/assign.h"
#include "work/catalog.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/prctl.h>

static const gint64 patience = 3 * G_TIME_SPAN_MINUTE;

static char *home;
static GtkApplication *application;

/* Fontconfig and Xlib keep caches that LeakSanitizer cannot trace. GLib's table of quarks and GTK's
 * file dialog leak a little, and since their stacks end at g_malloc, all of its blocks must be let
 * pass. harness_close checks instead that a window and its explorer are freed. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\nleak:libX11\nleak:libglib-2.0\n";
}

static void die_with_parent(G_GNUC_UNUSED void *data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

/* Xvfb picks a free display, and writes its number once it is ready. */
static void start_server(void)
{
    const char *const command[] = {"Xvfb",         "-displayfd", "1",   "-screen",  "0",
                                   "3200x2000x24", "-nolisten",  "tcp", "-noreset", NULL};
    g_autoptr(GError) error = NULL;
    g_autofree char *number = NULL;
    int output;

    g_spawn_async_with_pipes(NULL, (char **)command, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                 G_SPAWN_STDERR_TO_DEV_NULL,
                             die_with_parent, NULL, NULL, NULL, &output, NULL, &error);
    g_assert_no_error(error);

    g_autoptr(GIOChannel) channel = g_io_channel_unix_new(output);
    g_assert_cmpint(g_io_channel_read_line(channel, &number, NULL, NULL, NULL), ==,
                    G_IO_STATUS_NORMAL);
    g_autofree char *display = g_strconcat(":", g_strstrip(number), NULL);
    g_setenv("DISPLAY", display, TRUE);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int kind, G_GNUC_UNUSED struct FTW *place)
{
    return remove(path);
}

static void remove_home(void)
{
    nftw(home, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

/* Keeps the test away from the user's desktop, settings and files. */
static void isolate(void)
{
    static const char *const variables[][2] = {
        {"ADW_DISABLE_PORTAL", "1"},
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"GDK_BACKEND", "x11"},
        {"GIO_USE_VFS", "local"},
        {"GIO_USE_VOLUME_MONITOR", "unix"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GSK_RENDERER", "cairo"},
        {"GTK_A11Y", "test"},
        {"GTK_IM_MODULE", "gtk-im-context-simple"},
    };
    static const char *const folders[] = {"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                          "XDG_STATE_HOME", "XDG_CACHE_HOME"};

    home = g_dir_make_tmp("hopfscotch-XXXXXX", NULL);
    g_assert_nonnull(home);
    atexit(remove_home);
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++)
        g_setenv(variables[i][0], variables[i][1], TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        g_setenv(folders[i], home, TRUE);
}

/* Now and then GTK draws the scroll bar of a text view before it has laid it out again. It warns,
 * and skips the bar for that frame. No other warning is let pass. */
static bool is_late_scroll_bar(const char *message)
{
    void *widget = NULL;

    if (sscanf(message, "Trying to snapshot GtkGizmo %p", &widget) != 1)
        return false;

    GtkWidget *bar = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLBAR);
    GtkWidget *scroller = bar != NULL ? gtk_widget_get_parent(bar) : NULL;
    return GTK_IS_SCROLLED_WINDOW(scroller) &&
           GTK_IS_TEXT_VIEW(gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(scroller)));
}

static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize count,
                                  void *data)
{
    for (size_t i = 0; i < count; i++)
        if (g_str_equal(fields[i].key, "MESSAGE") && is_late_scroll_bar(fields[i].value))
            return G_LOG_WRITER_HANDLED;
    return g_log_writer_default(level, fields, count, data);
}

void harness_init(int *argc, char ***argv)
{
    g_autoptr(GError) error = NULL;

    isolate();
    start_server();
    test_init(argc, argv);
    g_log_set_writer_func(write_log, NULL, NULL);
    application = GTK_APPLICATION(hs_application_new());
    g_application_register(G_APPLICATION(application), NULL, &error);
    g_assert_no_error(error);
    g_application_hold(G_APPLICATION(application));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, "gtk-font-name", "Cantarell 11", NULL);
    /* On a slow machine any press would be a long one, which puts a slider into its fine mode. */
    g_object_set(gtk_settings_get_default(), "gtk-long-press-time", 600000, NULL);
}

char *harness_path(const char *name)
{
    return g_build_filename(home, name, NULL);
}

static gboolean wake_up(G_GNUC_UNUSED void *data)
{
    return G_SOURCE_CONTINUE;
}

void harness_iterate(gint64 since, const char *waiting_for)
{
    const char *folder = g_getenv("HOPFSCOTCH_SCREENSHOTS");

    /* A condition may come true with no event to tell of it, as when a file appears. */
    const unsigned alarm = g_timeout_add(50, wake_up, NULL);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(alarm);

    if (g_get_monotonic_time() - since < patience)
        return;
    if (folder != NULL && harness_top_window() != NULL) {
        g_autofree char *path = g_build_filename(folder, "failure.png", NULL);
        harness_screenshot(harness_top_window(), path);
    }
    g_error("Waited in vain for %s", waiting_for);
}

HsWindow *harness_open_sized(const char *model, const char *changes, int width, int height)
{
    const bool in_catalog = hs_catalog_contains(model);
    g_autofree char *text = in_catalog ? hs_catalog_text(model) : g_strdup(model);
    g_autoptr(GError) error = NULL;
    g_autoptr(HsWork) work = hs_work_read(text, "test.ode", NULL, &error);

    g_assert_no_error(error);
    HsWindow *window =
        hs_window_new(application, work, (HsOrigin){in_catalog ? model : NULL, true});
    g_autoptr(HsSettings) settings = hs_explorer_edit(hs_window_get_explorer(window));
    g_auto(GStrv) assignments = g_strsplit(changes != NULL ? changes : "", " ", 0);
    for (size_t i = 0; assignments[i] != NULL; i++)
        g_assert_true(hs_assign_value(settings, assignments[i], NULL));
    /* These have dozens of curves of cycles, for which each new window would wait. */
    if (g_str_equal(model, "may") || g_str_equal(model, "mackey-glass"))
        hs_panel_options_set_layer(&settings->options[HS_PANEL_CHART], HS_LAYER_CYCLE_CURVES,
                                   false);
    hs_explorer_apply(hs_window_get_explorer(window), settings);

    harness_park_pointer();
    gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    gtk_window_present(GTK_WINDOW(window));
    harness_settle(window);
    return window;
}

HsWindow *harness_open(const char *model, const char *changes)
{
    return harness_open_sized(model, changes, 1280, 720);
}

void harness_close(HsWindow *window)
{
    void *alive[] = {window, hs_window_get_explorer(window)};

    for (size_t i = 0; i < G_N_ELEMENTS(alive); i++)
        g_object_add_weak_pointer(alive[i], &alive[i]);
    gtk_window_destroy(GTK_WINDOW(window));
    wait_until(alive[0] == NULL && alive[1] == NULL);
}

bool harness_is_settled(HsWindow *window)
{
    HsExplorer *explorer = hs_window_get_explorer(window);

    if (!hs_explorer_is_current(explorer) ||
        !hs_snapshot_is_complete(hs_explorer_get_snapshot(explorer)))
        return false;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        HsPanelCard *card = hs_page_get_card(hs_window_get_page(window), panel);
        if (card == NULL ? (hs_page_get_shown(hs_window_get_page(window)) & HS_PANELS(panel)) != 0
                         : gtk_widget_get_visible(GTK_WIDGET(card)) &&
                               !hs_panel_view_is_settled(hs_panel_card_get_view(card)))
            return false;
    }
    return true;
}

void harness_settle(HsWindow *window)
{
    do {
        wait_until(harness_is_settled(window));
        harness_sync();
    } while (!harness_is_settled(window));
}

GtkWindow *harness_top_window(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    GtkWindow *top = NULL;

    for (unsigned i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (gtk_widget_get_mapped(GTK_WIDGET(window)))
            top = window;
    }
    return top;
}

static bool has_text(GtkWidget *widget, const char *text)
{
    const GtkWidget *label =
        GTK_IS_LABEL(widget) ? NULL : harness_find(widget, GTK_TYPE_LABEL, NULL);
    const char *shown = GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget))
                        : label != NULL      ? gtk_label_get_text(GTK_LABEL(label))
                                             : NULL;

    return g_strcmp0(text, shown) == 0 ||
           g_strcmp0(text, gtk_widget_get_tooltip_text(widget)) == 0 ||
           g_strcmp0(text, gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget))) == 0;
}

void *harness_find(void *root, GType type, const char *text)
{
    if (!gtk_widget_get_mapped(root))
        return NULL;
    if (G_TYPE_CHECK_INSTANCE_TYPE(root, type) && (text == NULL || has_text(root, text)))
        return root;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        void *found = harness_find(child, type, text);
        if (found != NULL)
            return found;
    }
    return NULL;
}

void *harness_await(GType type, const char *text)
{
    wait_until(harness_top_window() != NULL &&
               harness_find(harness_top_window(), type, text) != NULL);
    return harness_find(harness_top_window(), type, text);
}

HsPanelView *harness_panel(HsWindow *window, HsPanel panel)
{
    HsPanelCard *card = hs_page_get_card(hs_window_get_page(window), panel);

    g_assert_nonnull(card);
    return hs_panel_card_get_view(card);
}

static size_t find_parameter(HsWindow *window, const char *name)
{
    const size_t index =
        hs_model_find_parameter(hs_explorer_get_model(hs_window_get_explorer(window)), name);

    g_assert_cmpuint(index, !=, HS_NONE);
    return index;
}

HsSliderRow *harness_row(HsWindow *window, const char *parameter)
{
    const size_t index = find_parameter(window, parameter);

    wait_until(hs_sidebar_get_row(hs_window_get_sidebar(window), index) != NULL);
    return hs_sidebar_get_row(hs_window_get_sidebar(window), index);
}

double harness_value(HsWindow *window, const char *parameter)
{
    return harness_settings(window)->values[find_parameter(window, parameter)];
}

const HsSettings *harness_settings(HsWindow *window)
{
    return hs_explorer_get_settings(hs_window_get_explorer(window));
}

const HsSnapshot *harness_snapshot(HsWindow *window)
{
    return hs_explorer_get_snapshot(hs_window_get_explorer(window));
}

const char *harness_toast(HsWindow *window)
{
    GtkWidget *overlay = harness_find(window, ADW_TYPE_TOAST_OVERLAY, NULL);
    for (GtkWidget *child = gtk_widget_get_last_child(overlay); child != NULL;
         child = gtk_widget_get_prev_sibling(child)) {
        GtkLabel *label = harness_find(child, GTK_TYPE_LABEL, NULL);
        if (g_str_equal(gtk_widget_get_css_name(child), "toast") && label != NULL)
            return gtk_label_get_text(label);
    }
    return "";
}

const char *harness_status(HsWindow *window)
{
    return hs_status_bar_get_text(harness_find(window, HS_TYPE_STATUS_BAR, NULL));
}
