#include "app/panels/panel-input.h"

#include "app/panels/handle.h"
#include "app/run-commands.h"

static const double click_slop = 3; /* in pixels: a press that moves no further is a click */
static const double zoom_step = 1.25;
static const double key_step = 0.01; /* as a share of an axis */
static const double pan_step = 32;   /* in pixels */
static const double turn_rate = 0.4; /* in degrees per pixel */
static const double turn_step = 5;   /* in degrees */

typedef struct {
    HsPanelView *view;
    HsExplorer *explorer;
    HsHandle handle;
    HsPoint pointer;

    /* The gesture under way. */
    HsPoint press;
    HsPick pick;
    HsBox axes;
    HsTurn turn;
    bool pans, is_click;
} Input;

static const HsPicture *picture_of(const Input *input)
{
    return hs_panel_view_get_picture(input->view);
}

static HsPoint data_at(const Input *input, HsPoint position)
{
    return hs_frame_data(&picture_of(input)->frame, position);
}

static bool has_handle(const Input *input)
{
    return hs_handle_exists(input->handle, picture_of(input),
                            hs_explorer_get_settings(input->explorer));
}

static void move_handle(Input *input, HsPoint to)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);

    if (has_handle(input)) {
        hs_handle_move(input->handle, picture_of(input), to, settings);
        hs_explorer_apply(input->explorer, settings);
    }
}

/* Axes narrower than this would show rounding errors, and wider ones overflow. */
static bool is_drawable(HsRange range)
{
    const double size = fmax(fabs(range.low), fabs(range.high));

    return hs_range_width(range) > fmax(1e-11 * size, 1e-100) && size < 1e100;
}

static void show_axes(Input *input, HsBox axes)
{
    /* Rows keep their own vertical ranges. */
    if (input->handle.panel == HS_PANEL_STRIP ||
        !hs_range_is_set(picture_of(input)->request.view.y))
        axes.y = (HsRange){0};
    else if (!is_drawable(axes.y))
        return;
    if (is_drawable(axes.x))
        hs_panel_view_set_axes(input->view, axes);
}

/* Shows what a box on the screen would hold if the picture had these axes. */
static void show_box(Input *input, HsBox axes, HsBox box)
{
    const HsFrame *drawn = &picture_of(input)->frame;
    const bool reachable = !(hs_knee_is_log(drawn->x.knee) && axes.x.low <= 0) &&
                           !(hs_knee_is_log(drawn->y.knee) && axes.y.low <= 0);
    const HsFrame frame = hs_frame_make(drawn->area, reachable ? axes : hs_frame_view(drawn),
                                        (HsPoint){drawn->x.knee, drawn->y.knee});
    const HsPoint low = hs_frame_data(&frame, (HsPoint){box.x.low, box.y.high});
    const HsPoint high = hs_frame_data(&frame, (HsPoint){box.x.high, box.y.low});

    show_axes(input, (HsBox){{low.x, high.x}, {low.y, high.y}});
}

static HsTurn present_turn(const Input *input)
{
    return hs_explorer_get_settings(input->explorer)->turn;
}

/* The near side of the box moves by so many degrees to the right and down. */
static void turn(Input *input, HsTurn from, HsPoint by, double magnification)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);

    settings->turn = hs_turn_limited((HsTurn){
        round(from.azimuth - by.x), round(from.elevation + by.y), from.zoom * magnification});
    hs_explorer_apply(input->explorer, settings);
}

static void pan(Input *input, HsBox axes, HsPoint by)
{
    const HsBox area = picture_of(input)->frame.area;

    show_box(
        input, axes,
        (HsBox){{area.x.low + by.x, area.x.high + by.x}, {area.y.low + by.y, area.y.high + by.y}});
}

static HsRange stretch(HsRange range, double pivot, double factor)
{
    return (HsRange){pivot + (range.low - pivot) * factor, pivot + (range.high - pivot) * factor};
}

/* With the pointer on the ticks of one axis, only that axis zooms. */
static void zoom(Input *input, HsBox axes, HsPoint position, double factor)
{
    const HsBox area = picture_of(input)->frame.area;
    const HsPoint pivot = hs_box_clamp(area, position);
    const bool left = position.x < area.x.low;
    const bool below = position.y > area.y.high;

    if (hs_panel_view_is_in_space(input->view)) {
        turn(input, input->turn, (HsPoint){0}, 1 / factor);
        return;
    }
    show_box(input, axes,
             (HsBox){stretch(area.x, pivot.x, left && !below ? 1 : factor),
                     stretch(area.y, pivot.y, below && !left ? 1 : factor)});
}

static void add_run(Input *input, HsPoint at)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);
    const HsHandle handle = {HS_PANEL_PHASE, settings->histories->len};

    if (!hs_runs_have_room(settings)) {
        gtk_widget_error_bell(GTK_WIDGET(input->view));
        return;
    }
    hs_settings_add_run(settings);
    if (hs_handle_exists(handle, picture_of(input), settings)) {
        input->handle = handle;
        hs_handle_move(handle, picture_of(input), at, settings);
        hs_explorer_apply(input->explorer, settings);
    }
}

static void choose_equilibrium(Input *input, size_t index)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);

    hs_snapshot_choose_focus(hs_explorer_get_snapshot(input->explorer), settings, index);
    hs_explorer_apply(input->explorer, settings);
}

static void go_to_pick(Input *input)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);

    if (input->pick.kind == HS_PICK_PLANE) {
        move_handle(input, data_at(input, input->press));
    } else {
        hs_handle_snap(input->handle, picture_of(input), input->pick, settings);
        hs_explorer_apply(input->explorer, settings);
    }
}

static bool is_on_note(const Input *input)
{
    return input->pick.kind == HS_PICK_NOTE_POINT || input->pick.kind == HS_PICK_NOTE_TEXT;
}

static void move_note(Input *input, HsPoint by)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(input->explorer);
    const HsPanelOptions *options = &settings->options[input->handle.panel];
    const double em = picture_of(input)->request.style.font_size;
    const HsPoint at =
        hs_panel_view_snap(input->view, (HsPoint){input->press.x + by.x, input->press.y + by.y});

    if (input->pick.index >= options->n_notes || !isfinite(at.x) || !isfinite(at.y))
        return;
    if (input->pick.kind == HS_PICK_NOTE_POINT)
        options->notes[input->pick.index].at = at;
    else
        options->notes[input->pick.index].offset =
            (HsPoint){round(10 * (input->pick.at.x + by.x / em)) / 10,
                      round(10 * (input->pick.at.y - by.y / em)) / 10};
    hs_explorer_apply(input->explorer, settings);
}

static void on_drag_begin(GtkGestureSingle *gesture, double x, double y, Input *input)
{
    const unsigned button = gtk_gesture_single_get_current_button(gesture);
    const bool shifted =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) &
        GDK_SHIFT_MASK;
    const bool in_phase = input->handle.panel == HS_PANEL_PHASE;

    gtk_widget_grab_focus(GTK_WIDGET(input->view));
    input->press = (HsPoint){x, y};
    input->pick = hs_panel_view_pick(input->view, input->press);
    if (button == GDK_BUTTON_SECONDARY && input->pick.kind == HS_PICK_START) {
        gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
        hs_runs_remove(input->explorer, input->pick.index);
        input->pick.kind = HS_PICK_NOTHING;
        return;
    }
    if (button == GDK_BUTTON_SECONDARY || input->pick.kind == HS_PICK_NOTHING) {
        gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_DENIED);
        input->pick.kind = HS_PICK_NOTHING;
        return;
    }

    if (input->pick.kind == HS_PICK_START)
        input->handle.run = input->pick.index;
    input->axes = hs_panel_view_get_axes(input->view);
    input->turn = present_turn(input);
    input->is_click = !shifted && button == GDK_BUTTON_PRIMARY;
    input->pans =
        !input->is_click || !has_handle(input) || (in_phase && input->pick.kind != HS_PICK_START);
    hs_panel_view_set_grabbed(input->view, true);
    if (!input->pans && !in_phase && !is_on_note(input))
        go_to_pick(input);
}

static void on_drag_update(Input *input, double dx, double dy)
{
    input->is_click &= hypot(dx, dy) <= click_slop;
    if (input->is_click || input->pick.kind == HS_PICK_NOTHING)
        return;
    if (is_on_note(input))
        move_note(input, (HsPoint){dx, dy});
    else if (hs_panel_view_is_in_space(input->view))
        turn(input, input->turn, (HsPoint){turn_rate * dx, turn_rate * dy}, 1);
    else if (input->pans)
        pan(input, input->axes, (HsPoint){-dx, -dy});
    else
        move_handle(input, data_at(input, (HsPoint){input->press.x + dx, input->press.y + dy}));
}

static void on_drag_end(Input *input)
{
    if (input->handle.panel == HS_PANEL_PHASE && input->is_click) {
        if (input->pick.kind == HS_PICK_EQUILIBRIUM)
            choose_equilibrium(input, input->pick.index);
        else if (input->pick.kind == HS_PICK_PLANE || input->pick.kind == HS_PICK_CYCLES)
            add_run(input, data_at(input, input->press));
    }
    hs_panel_view_set_grabbed(input->view, false);
}

static void on_drag_cancel(Input *input)
{
    input->pick.kind = HS_PICK_NOTHING;
}

static void on_motion(Input *input, double x, double y)
{
    input->pointer = (HsPoint){x, y};
}

static bool page_scrolls(const Input *input)
{
    void *scroller = gtk_widget_get_ancestor(GTK_WIDGET(input->view), GTK_TYPE_SCROLLED_WINDOW);
    GtkAdjustment *page = scroller != NULL ? gtk_scrolled_window_get_vadjustment(scroller) : NULL;

    return page != NULL && gtk_adjustment_get_upper(page) > gtk_adjustment_get_page_size(page);
}

/* Where the panels do not all fit, the wheel scrolls them, and zooms only with Ctrl. */
static gboolean on_scroll(GtkEventControllerScroll *scroll, G_GNUC_UNUSED double dx, double dy,
                          Input *input)
{
    const bool in_pixels = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_SURFACE;
    const GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll));

    if (page_scrolls(input) && !(modifiers & GDK_CONTROL_MASK))
        return FALSE;
    hs_explorer_drag_briefly(input->explorer);
    input->turn = present_turn(input);
    zoom(input, hs_panel_view_get_axes(input->view), input->pointer,
         pow(zoom_step, in_pixels ? dy / 30 : dy));
    return TRUE;
}

static void on_pinch_begin(Input *input)
{
    on_drag_cancel(input);
    input->turn = present_turn(input);
    input->axes = hs_panel_view_get_axes(input->view);
}

static void on_pinch(GtkGesture *pinch, double scale, Input *input)
{
    HsPoint centre = input->pointer;

    gtk_gesture_get_bounding_box_center(pinch, &centre.x, &centre.y);
    hs_explorer_drag_briefly(input->explorer);
    zoom(input, input->axes, centre, 1 / scale);
}

static void press_arrow(Input *input, HsPoint direction, GdkModifierType modifiers)
{
    const HsSettings *settings = hs_explorer_get_settings(input->explorer);
    const HsBox axes = hs_panel_view_get_axes(input->view);

    hs_explorer_drag_briefly(input->explorer);
    if (hs_panel_view_is_in_space(input->view)) {
        turn(input, settings->turn, (HsPoint){turn_step * direction.x, -turn_step * direction.y},
             1);
        return;
    }
    if ((modifiers & GDK_SHIFT_MASK) || !has_handle(input)) {
        pan(input, axes, (HsPoint){direction.x * pan_step, -direction.y * pan_step});
        return;
    }

    const HsPoint from = hs_handle_locate(input->handle, picture_of(input), settings);
    move_handle(input, (HsPoint){from.x + direction.x * key_step * hs_range_width(axes.x),
                                 from.y + direction.y * key_step * hs_range_width(axes.y)});
}

static bool press_view_key(Input *input, unsigned key)
{
    const HsBox area = picture_of(input)->frame.area;
    const bool in = key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add;
    const bool out = key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract;
    const bool fit = key == GDK_KEY_0 || key == GDK_KEY_KP_0;

    if (fit) {
        hs_panel_view_set_axes(input->view, (HsBox){0});
    } else if (in || out) {
        input->turn = present_turn(input);
        hs_explorer_drag_briefly(input->explorer);
        zoom(input, hs_panel_view_get_axes(input->view), hs_box_at(area, 0.5, 0.5),
             in ? 1 / zoom_step : zoom_step);
    }
    return in || out || fit;
}

static bool press_run_key(Input *input, unsigned key)
{
    const HsBox axes = hs_panel_view_get_axes(input->view);

    if (key == GDK_KEY_Insert && hs_panel_view_is_in_space(input->view))
        hs_runs_add(input->explorer);
    else if (key == GDK_KEY_Insert)
        add_run(input, hs_box_at(axes, 0.75, 0.75));
    else if (key == GDK_KEY_Delete || key == GDK_KEY_BackSpace)
        hs_runs_remove(input->explorer, input->handle.run);
    else
        return false;
    return true;
}

static gboolean on_key(Input *input, unsigned key, G_GNUC_UNUSED unsigned code,
                       GdkModifierType modifiers)
{
    const size_t n_runs = hs_explorer_get_settings(input->explorer)->histories->len;
    const HsPoint direction = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                               (key == GDK_KEY_Up) - (key == GDK_KEY_Down)};

    if ((modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) || picture_of(input)->texture == NULL)
        return FALSE;
    if (input->handle.run >= n_runs)
        input->handle.run = n_runs > 0 ? n_runs - 1 : HS_NONE;
    if (direction.x != 0 || direction.y != 0) {
        press_arrow(input, direction, modifiers);
        return TRUE;
    }
    return press_view_key(input, key) ||
           (input->handle.panel == HS_PANEL_PHASE && press_run_key(input, key));
}

void hs_panel_input_attach(HsPanelView *view)
{
    Input *input = g_new0(Input, 1);
    void *drag = gtk_gesture_drag_new();
    void *pinch = gtk_gesture_zoom_new();
    void *motion = gtk_event_controller_motion_new();
    void *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    void *keys = gtk_event_controller_key_new();
    GtkEventController *controllers[] = {drag, pinch, motion, scroll, keys};

    input->view = view;
    input->explorer = hs_panel_view_get_explorer(view);
    input->handle = (HsHandle){hs_panel_view_get_panel(view), HS_NONE};
    g_object_set_data_full(G_OBJECT(view), "input", input, g_free);

    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_drag_begin), input);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), input);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), input);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_drag_cancel), input);
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), input);
    g_signal_connect(pinch, "scale-changed", G_CALLBACK(on_pinch), input);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), input);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), input);
    g_signal_connect(scroll, "scroll", G_CALLBACK(on_scroll), input);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), input);
    for (size_t i = 0; i < G_N_ELEMENTS(controllers); i++)
        gtk_widget_add_controller(GTK_WIDGET(view), controllers[i]);
}
