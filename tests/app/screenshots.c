/* Takes the manual's pictures of the window, into the folder that is its argument. */
#include "app/export/preview.h"
#include "app/harness.h"

enum {
    WIDTH = 1400,
    HEIGHT = 840,
};

static const char *folder;

static HsWindow *open_model(const char *id, const char *changes)
{
    return harness_open_sized(id, changes, WIDTH, HEIGHT);
}

static void take(void *widget, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    gtk_window_set_focus_visible(harness_top_window(), FALSE);
    harness_sync();
    harness_screenshot(widget, path);
}

static void take_window(HsWindow *window, const char *name)
{
    harness_settle(window);
    take(window, name);
}

static void take_onset(void)
{
    HsWindow *window = open_model("holling-prey-harvest", "tau=1.8");

    take_window(window, "window.png");

    harness_key("<Control>e");
    HsPreview *preview = harness_await(HS_TYPE_PREVIEW, NULL);
    wait_until(hs_preview_get_texture(preview) != NULL);
    take(harness_top_window(), "window-export.png");
    harness_key("Escape");

    harness_key("<Alt>2");
    harness_click_button("Normal Form");
    harness_park_pointer();
    take_window(window, "window-bifurcations.png");
    harness_close(window);
}

static void take_unfolding(void)
{
    HsWindow *window = open_model("holling-predator-harvest", "tau=1.25");

    harness_key("<Alt>3");
    take_window(window, "window-unfolding.png");
    harness_close(window);
}

/* In the dark style, with a slip of the pen. */
static void take_editor(void)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_FORCE_DARK);
    HsWindow *window = open_model("# Hutchinson's equation, with a harvest\n\n"
                                  "x' = rate*x*(1 - x(t - tau)/K)\n\n"
                                  "par tau=1.8, rate=1, K=2\n"
                                  "x(0) = 0.5\n",
                                  NULL);

    harness_key("F9");
    harness_key("Down");
    harness_key("Down");
    harness_key("End");
    harness_type(" - E*x");
    harness_await(GTK_TYPE_BUTTON, "Make “E” a Parameter");
    take_window(window, "window-editor.png");
    harness_close(window);
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 2);
    folder = argv[1];
    harness_init(&argc, &argv);
    g_object_set(gtk_settings_get_default(), "gtk-decoration-layout", ":close", NULL);
    take_onset();
    take_unfolding();
    take_editor();
    return EXIT_SUCCESS;
}
