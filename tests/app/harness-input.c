/* The pointer, the keys and the screen, through the X server's test extension. */
#include "app/harness.h"

#include <X11/extensions/XTest.h>
#include <cairo-xlib.h>
#include <gdk/x11/gdkx.h>

enum {
    DRAG_STEPS = 8
};

static Display *server(void)
{
    return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

static Window x_window_of(void *widget)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

static void count_frame(unsigned *frames)
{
    ++*frames;
}

static void wait_for_frame(void)
{
    GtkWindow *window = harness_top_window();

    if (window == NULL)
        return;

    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(GTK_WIDGET(window)));
    unsigned frames = 0;
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    wait_until(frames > 0 || harness_top_window() != window);
    g_signal_handlers_disconnect_by_data(clock, &frames);
}

/* GTK holds motion back until a frame begins, and draws what that changed by the next. */
void harness_sync(void)
{
    for (int round = 0; round < 2; round++) {
        XSync(server(), False);
        wait_until(XPending(server()) == 0);
        wait_for_frame();
    }
    XSync(server(), False);
}

static HsPoint on_screen(void *widget, HsPoint position)
{
    GtkNative *native = gtk_widget_get_native(widget);
    const int scale = gtk_widget_get_scale_factor(widget);
    HsPoint margin;
    Window child;
    int left;
    int top;

    g_assert_true(gtk_widget_get_mapped(widget));
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), position.x, position.y,
                                     &position.x, &position.y);
    gtk_native_get_surface_transform(native, &margin.x, &margin.y);
    XTranslateCoordinates(server(), x_window_of(widget), DefaultRootWindow(server()), 0, 0, &left,
                          &top, &child);
    return (HsPoint){left + round(scale * (position.x + margin.x)),
                     top + round(scale * (position.y + margin.y))};
}

HsPoint harness_on_slider(HsSlider *slider, double value)
{
    GdkRectangle trough;

    gtk_range_get_range_rect(GTK_RANGE(slider), &trough);
    return (HsPoint){hs_slider_position(slider, value), trough.y + trough.height / 2.0};
}

HsPoint harness_on_panel(HsPanelView *view, double x, double y)
{
    return hs_frame_position(&hs_panel_view_get_picture(view)->frame, (HsPoint){x, y});
}

void harness_warp(void *widget, HsPoint position)
{
    const HsPoint at = on_screen(widget, position);

    XTestFakeMotionEvent(server(), -1, (int)at.x, (int)at.y, CurrentTime);
    XFlush(server());
}

void harness_move(void *widget, HsPoint position)
{
    harness_warp(widget, position);
    harness_sync();
}

void harness_park_pointer(void)
{
    XTestFakeMotionEvent(server(), -1, G_MAXINT16, G_MAXINT16, CurrentTime);
    harness_sync();
}

void harness_press(unsigned button)
{
    XTestFakeButtonEvent(server(), button, True, CurrentTime);
    harness_sync();
}

void harness_release(unsigned button)
{
    XTestFakeButtonEvent(server(), button, False, CurrentTime);
    harness_sync();
}

void harness_click_at(void *widget, HsPoint position, unsigned button)
{
    harness_move(widget, position);
    XTestFakeButtonEvent(server(), button, True, CurrentTime);
    harness_release(button);
}

void harness_click(void *widget)
{
    g_assert_nonnull(widget);
    harness_sync();
    harness_click_at(
        widget, (HsPoint){gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0},
        GDK_BUTTON_PRIMARY);
}

void harness_drag(void *widget, HsPoint from, HsPoint to)
{
    harness_move(widget, from);
    harness_press(GDK_BUTTON_PRIMARY);
    for (int step = 1; step <= DRAG_STEPS; step++)
        harness_move(widget, hs_between(from, to, (double)step / DRAG_STEPS));
    harness_release(GDK_BUTTON_PRIMARY);
}

/* There is no window manager to do this. */
static void focus_top_window(void)
{
    Window focus;
    int fallback;

    harness_sync();
    XGetInputFocus(server(), &focus, &fallback);
    if (focus != x_window_of(harness_top_window())) {
        XSetInputFocus(server(), x_window_of(harness_top_window()), RevertToPointerRoot,
                       CurrentTime);
        harness_sync();
    }
}

static void set_modifiers(GdkModifierType modifiers, bool down)
{
    static const struct {
        GdkModifierType mask;
        KeySym key;
    } keys[] = {{GDK_CONTROL_MASK, GDK_KEY_Control_L},
                {GDK_SHIFT_MASK, GDK_KEY_Shift_L},
                {GDK_ALT_MASK, GDK_KEY_Alt_L}};

    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (modifiers & keys[i].mask)
            XTestFakeKeyEvent(server(), XKeysymToKeycode(server(), keys[i].key), down, CurrentTime);
}

static void strike(unsigned key, GdkModifierType modifiers)
{
    g_autofree GdkKeymapKey *places = NULL;
    int count = 0;

    g_assert_true(gdk_display_map_keyval(gdk_display_get_default(), key, &places, &count));
    if (places[0].level == 1)
        modifiers |= GDK_SHIFT_MASK;
    set_modifiers(modifiers, true);
    XTestFakeKeyEvent(server(), places[0].keycode, True, CurrentTime);
    XTestFakeKeyEvent(server(), places[0].keycode, False, CurrentTime);
    set_modifiers(modifiers, false);
}

void harness_key(const char *accelerator)
{
    GdkModifierType modifiers;
    unsigned key;

    g_assert_true(gtk_accelerator_parse(accelerator, &key, &modifiers));
    focus_top_window();
    strike(key, modifiers);
    harness_sync();
}

void harness_type(const char *text)
{
    focus_top_window();
    for (; *text != '\0'; text++)
        strike(*text == '\n' ? GDK_KEY_Return : gdk_unicode_to_keyval((guchar)*text), 0);
    harness_sync();
}

void harness_enter(void *entry, const char *text)
{
    g_assert_true(gtk_widget_grab_focus(entry));
    harness_key("<Control>a");
    harness_type(text);
    harness_key("Return");
}

void harness_click_button(const char *text)
{
    harness_click(harness_await(GTK_TYPE_BUTTON, text));
}

static bool has_chosen(GtkFileChooser *chooser, GFile *file)
{
    g_autoptr(GFile) chosen = gtk_file_chooser_get_file(chooser);
    return chosen != NULL && g_file_equal(chosen, file);
}

/* The path is not typed, since the dialog completes names at its own pace. */
void harness_choose_file(const char *path)
{
    g_autoptr(GObject) dialog = g_object_ref(harness_await(GTK_TYPE_FILE_CHOOSER, NULL));
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    g_autoptr(GFile) file = g_file_new_for_path(path);

    harness_sync();
    if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE)
        gtk_file_chooser_set_current_name(chooser, path);
    else
        gtk_file_chooser_set_file(chooser, file, NULL);
    wait_until(has_chosen(chooser, file));
    gtk_widget_activate(gtk_window_get_default_widget(GTK_WINDOW(dialog)));
    wait_until(!gtk_widget_get_mapped(GTK_WIDGET(dialog)));
}

void harness_screenshot(void *widget, const char *path)
{
    const int screen = DefaultScreen(server());
    const HsPoint first = on_screen(widget, (HsPoint){0, 0});
    const HsPoint last =
        on_screen(widget, (HsPoint){gtk_widget_get_width(widget), gtk_widget_get_height(widget)});
    cairo_surface_t *root = cairo_xlib_surface_create(
        server(), DefaultRootWindow(server()), DefaultVisual(server(), screen),
        DisplayWidth(server(), screen), DisplayHeight(server(), screen));
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(last.x - first.x),
                                                        (int)(last.y - first.y));
    cairo_t *cr = cairo_create(image);

    cairo_set_source_surface(cr, root, -first.x, -first.y);
    cairo_paint(cr);
    cairo_destroy(cr);
    g_assert_cmpint(cairo_surface_write_to_png(image, path), ==, CAIRO_STATUS_SUCCESS);
    cairo_surface_destroy(image);
    cairo_surface_destroy(root);
}
