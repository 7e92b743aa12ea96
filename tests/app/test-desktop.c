/* The window among others: on half of a small screen, and as the desktop identifies it. */
#include "app/harness.h"
#include "config.h"

#include <X11/Xutil.h>
#include <gdk/x11/gdkx.h>

enum {
    HALF_WIDTH = 683,
    HALF_HEIGHT = 700
};

static graphene_rect_t bounds_of(void *widget)
{
    graphene_rect_t bounds;

    g_assert_true(gtk_widget_get_mapped(widget));
    g_assert_true(
        gtk_widget_compute_bounds(widget, GTK_WIDGET(gtk_widget_get_root(widget)), &bounds));
    return bounds;
}

static void assert_fits(GtkWindow *window)
{
    int least = 0;

    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL,
                       NULL);
    g_assert_cmpint(least, <=, HALF_WIDTH);
    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, HALF_WIDTH, &least, NULL, NULL,
                       NULL);
    g_assert_cmpint(least, <=, HALF_HEIGHT);
}

/* The window fits, and no panel is cramped, cut off at the side or covered by another. */
static void assert_works(HsWindow *window)
{
    graphene_rect_t earlier[HS_PANEL_COUNT];
    size_t count = 0;

    harness_settle(window);
    assert_fits(GTK_WINDOW(window));
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (!(hs_page_get_shown(hs_window_get_page(window)) & HS_PANELS(panel)))
            continue;

        const graphene_rect_t bounds = bounds_of(harness_panel(window, panel));
        g_assert_cmpfloat(bounds.size.width, >=, 280);
        g_assert_cmpfloat(bounds.size.height, >=, panel == HS_PANEL_STRIP ? 60 : 110);
        g_assert_cmpfloat(bounds.origin.x + bounds.size.width, <=, HALF_WIDTH);
        for (size_t i = 0; i < count; i++)
            g_assert_false(graphene_rect_intersection(&bounds, &earlier[i], NULL));
        earlier[count++] = bounds;
    }
}

static void test_half_a_screen(void)
{
    HsWindow *window = harness_open_sized("holling-prey-harvest", NULL, HALF_WIDTH, HALF_HEIGHT);
    GtkWidget *sidebar = GTK_WIDGET(hs_window_get_sidebar(window));

    assert_works(window);
    g_assert_false(gtk_widget_get_mapped(sidebar));
    harness_click_button("Sliders");
    assert_works(window);
    HsPanelView *phase = harness_panel(window, HS_PANEL_PHASE);
    g_assert_cmpfloat(bounds_of(phase).origin.x, >=, bounds_of(sidebar).size.width);

    /* The wheel scrolls the stacked panels, and does not zoom. */
    const float top = bounds_of(phase).origin.y;
    harness_click_at(phase, (HsPoint){150, 100}, 5);
    wait_until(bounds_of(phase).origin.y < top);
    g_assert_false(hs_box_is_set(harness_settings(window)->views[HS_PANEL_PHASE]));

    harness_key("<Control>b");
    harness_key("<Control>i");
    assert_works(window);
    harness_key("F9");
    assert_works(window);
    harness_click_button("Bifurcations");
    assert_works(window);
    g_assert_true(harness_settings(window)->panels & HS_PANELS(HS_PANEL_BRANCH));

    /* The sliders are a key away. */
    const double tau = harness_value(window, "tau");
    harness_key("<Control>l");
    harness_key("Right");
    g_assert_cmpfloat(harness_value(window, "tau"), >, tau);

    harness_key("<Control>e");
    assert_fits(GTK_WINDOW(gtk_widget_get_root(harness_await(GTK_TYPE_BUTTON, "Export…"))));
    harness_click_button("Cancel");
    harness_close(window);
}

static void test_shrinking_with_all_panes(void)
{
    HsWindow *window = harness_open_sized("hutchinson", NULL, 1900, HALF_HEIGHT);
    GtkWidget *sidebar = GTK_WIDGET(hs_window_get_sidebar(window));

    harness_key("<Control>i");
    harness_key("F9");
    gtk_window_set_default_size(GTK_WINDOW(window), HALF_WIDTH, HALF_HEIGHT);
    wait_until(gtk_widget_get_width(GTK_WIDGET(window)) <= HALF_WIDTH);
    assert_works(window);
    g_assert_nonnull(harness_find(window, GTK_TYPE_SCROLLED_WINDOW, "why_slot"));
    g_assert_nonnull(harness_find(window, GTK_TYPE_TEXT_VIEW, NULL));

    gtk_window_set_default_size(GTK_WINDOW(window), 1900, HALF_HEIGHT);
    wait_until(gtk_widget_get_mapped(sidebar));
    harness_close(window);
}

/* A note underlines its place, and leaves the text's colours alone. */
static void test_note_is_readable(void)
{
    HsWindow *window = harness_open("x'=-delay(x,1)\ninit x=1\n@ delay=2\n", NULL);
    gboolean has_background = TRUE;

    harness_key("F9");
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(harness_await(GTK_TYPE_TEXT_VIEW, NULL));
    g_object_get(gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), "dim-label"),
                 "background-set", &has_background, NULL);
    g_assert_false(has_background);
    harness_close(window);
}

/* The WM_CLASS, as "name class", of the first window on the screen; or NULL. */
static char *class_on_screen(void)
{
    Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());
    Window root, parent, *windows = NULL;
    unsigned count = 0;
    char *found = NULL;

    gdk_x11_display_error_trap_push(gdk_display_get_default());
    XQueryTree(display, DefaultRootWindow(display), &root, &parent, &windows, &count);
    for (unsigned i = 0; i < count && found == NULL; i++) {
        XWindowAttributes attributes;
        XClassHint hint;
        if (XGetWindowAttributes(display, windows[i], &attributes) &&
            attributes.map_state == IsViewable && XGetClassHint(display, windows[i], &hint)) {
            found = g_strjoin(" ", hint.res_name, hint.res_class, NULL);
            XFree(hint.res_name);
            XFree(hint.res_class);
        }
    }
    XFree(windows);
    gdk_x11_display_error_trap_pop_ignored(gdk_display_get_default());
    return found;
}

static void test_window_class(void)
{
    g_autoptr(GSubprocess) program =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, g_getenv("HOPFSCOTCH"), "hutchinson", NULL);
    g_autofree char *class = NULL;

    for (const gint64 since = g_get_monotonic_time(); class == NULL; class = class_on_screen())
        harness_iterate(since, "the program's window");
    g_subprocess_force_exit(program);
    g_subprocess_wait(program, NULL, NULL);
    g_assert_cmpstr(class, ==, HS_APP_ID " " HS_APP_ID);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/desktop/window-class", test_window_class);
    g_test_add_func("/desktop/half-a-screen", test_half_a_screen);
    g_test_add_func("/desktop/shrinking-with-all-panes", test_shrinking_with_all_panes);
    g_test_add_func("/desktop/note-is-readable", test_note_is_readable);
    return g_test_run();
}
