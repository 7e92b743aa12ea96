/* The window without a pointer or without sight, and what it remembers. */
#include "app/harness.h"
#include "app/preferences.h"

static const char model[] = "holling-prey-harvest";

static bool has_name(GtkWidget *widget)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
    GtkWidget *parent = gtk_widget_get_parent(widget);

    /* The focus of these goes to an inner part, which the whole speaks for. */
    if (GTK_IS_TEXT(widget) || GTK_IS_DROP_DOWN(parent))
        return has_name(parent);
    return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
           gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
           harness_find(widget, GTK_TYPE_LABEL, NULL) != NULL;
}

/* Goes round the window on top as the Tab key does. Each stop must have a name. */
static GPtrArray *walk_controls(void)
{
    GtkWindow *window = harness_top_window();
    GPtrArray *stops = g_ptr_array_new();

    harness_sync();
    for (;;) {
        g_signal_emit_by_name(window, "move-focus", GTK_DIR_TAB_FORWARD);
        GtkWidget *focus = gtk_window_get_focus(window);
        if (g_ptr_array_find(stops, focus, NULL))
            return stops;
        if (!has_name(focus))
            g_test_fail_printf("Stop %u, a %s in a %s, has no name", stops->len,
                               G_OBJECT_TYPE_NAME(focus),
                               G_OBJECT_TYPE_NAME(gtk_widget_get_parent(focus)));
        g_ptr_array_add(stops, focus);
    }
}

static void test_pages(void)
{
    static const char *const keys[] = {"<Alt>1", "<Alt>2", "<Alt>3"};
    HsWindow *window = harness_open(model, NULL);

    harness_key("F9");
    harness_settle(window);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        harness_key(keys[i]);
        harness_settle(window);
        g_autoptr(GPtrArray) stops = walk_controls();

        g_assert_true(
            g_ptr_array_find(stops, hs_slider_row_get_slider(harness_row(window, "D")), NULL));
        for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
            if (harness_settings(window)->panels & HS_PANELS(panel)) {
                HsPanelView *view = harness_panel(window, panel);
                g_assert_true(g_ptr_array_find(stops, view, NULL));
                wait_until(gtk_test_accessible_has_property(GTK_ACCESSIBLE(view),
                                                            GTK_ACCESSIBLE_PROPERTY_DESCRIPTION));
            }
        }
    }
    harness_close(window);
}

static void test_dialogs(void)
{
    static const char *const keys[] = {"<Control>e", "<Control>n", "<Control>question"};
    HsWindow *window = harness_open(model, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        harness_key(keys[i]);
        wait_until(harness_top_window() != GTK_WINDOW(window));
        if (!GTK_IS_SHORTCUTS_WINDOW(harness_top_window()))
            g_ptr_array_unref(walk_controls());
        harness_key("Escape");
        wait_until(harness_top_window() == GTK_WINDOW(window));
    }
    harness_close(window);
}

static void test_marker_by_keys(void)
{
    HsWindow *window = harness_open(model, NULL);

    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_CHART)));
    harness_key("Right");
    harness_key("Up");
    g_assert_cmpfloat(harness_value(window, "H"), >, 0.05);
    g_assert_cmpfloat(harness_value(window, "tau"), >, 1.45);
    harness_close(window);
}

static void test_memory(void)
{
    g_autoptr(GSettings) preferences = hs_preferences_new();
    HsWindow *window = harness_open("may", NULL);
    g_autofree char *last = NULL;

    hs_preferences_remember(preferences, window);
    gtk_window_set_default_size(GTK_WINDOW(window), 1111, 666);
    harness_close(window);
    g_settings_get(preferences, "last-model", "^ay", &last);
    g_assert_cmpstr(last, ==, "may");

    int width = 0;
    int height = 0;
    window = harness_open(model, NULL);
    hs_preferences_remember(preferences, window);
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    g_assert_cmpint(width, ==, 1111);
    g_assert_cmpint(height, ==, 666);
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/access/pages", test_pages);
    g_test_add_func("/access/dialogs", test_dialogs);
    g_test_add_func("/access/marker-by-keys", test_marker_by_keys);
    g_test_add_func("/access/memory", test_memory);
    return g_test_run();
}
