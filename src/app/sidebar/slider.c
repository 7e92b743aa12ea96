#include "app/sidebar/slider.h"

#include "app/numbers.h"
#include "app/widgets.h"
#include "plot/geometry.h"
#include "plot/palette.h"
#include "report/wording.h"

#include <adwaita.h>

enum {
    MARK_WIDTH = 2,
    MARK_REACH = 7, /* above and below the middle of the trough */
    LABEL_GAP = 5,
    KNOB_INSET = 2, /* how far the knob's centre stays from the trough's ends; see style.css */
};

typedef struct {
    double value;
    HsInk ink;
    char *label;
} Mark;

struct _HsSlider {
    GtkScale parent;
    HsExplorer *explorer;
    size_t parameter;
    bool pressed, updating;

    GArray *marks; /* of Mark, ascending */
    bool marks_are_stale;
};

G_DEFINE_FINAL_TYPE(HsSlider, hs_slider, GTK_TYPE_SCALE)

static bool is_idle(HsSlider *self)
{
    return self->explorer == NULL ||
           self->parameter >= hs_explorer_get_model(self->explorer)->n_parameters;
}

static HsRange range_of(HsSlider *self)
{
    return hs_explorer_get_settings(self->explorer)->ranges[self->parameter];
}

static double value_of(HsSlider *self)
{
    return hs_explorer_get_settings(self->explorer)->values[self->parameter];
}

static double step_of(HsSlider *self)
{
    return hs_number_step(hs_range_width(range_of(self)) / 100);
}

static void show_value(HsSlider *self)
{
    if (is_idle(self))
        return;

    GtkAdjustment *adjustment = gtk_range_get_adjustment(GTK_RANGE(self));
    const HsRange range = range_of(self);
    self->updating = true;
    if (range.low != gtk_adjustment_get_lower(adjustment) ||
        range.high != gtk_adjustment_get_upper(adjustment))
        gtk_adjustment_configure(adjustment, value_of(self), range.low, range.high, step_of(self),
                                 10 * step_of(self), 0);
    gtk_adjustment_set_value(adjustment, value_of(self));
    self->updating = false;
}

static void slide_to(HsSlider *self, double value, double resolution)
{
    const HsRange range = range_of(self);
    const bool inside = value > range.low && value < range.high;

    if (!self->pressed)
        hs_explorer_drag_briefly(self->explorer);
    hs_explorer_set_value(
        self->explorer, self->parameter,
        hs_range_clamp(range, inside ? hs_number_round(value, resolution) : value));
}

static gboolean change_value(GtkRange *range, G_GNUC_UNUSED GtkScrollType scroll, double value)
{
    HsSlider *self = HS_SLIDER(range);

    if (!is_idle(self))
        slide_to(self, value, hs_range_width(range_of(self)) / 1000);
    return TRUE;
}

/* Assistive technology sets the adjustment directly. */
static void value_changed(GtkRange *range)
{
    HsSlider *self = HS_SLIDER(range);

    if (!self->updating && !is_idle(self))
        hs_explorer_set_value(self->explorer, self->parameter, gtk_range_get_value(range));
}

static void go_to_mark(HsSlider *self, int direction)
{
    const size_t count = self->marks_are_stale ? 0 : self->marks->len;
    const double hair = 1e-9 * hs_range_width(range_of(self));

    for (size_t i = 0; i < count; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, direction > 0 ? i : count - 1 - i);
        if (direction * (mark->value - value_of(self)) > hair) {
            hs_explorer_drag_briefly(self->explorer);
            hs_explorer_set_value(self->explorer, self->parameter, mark->value);
            return;
        }
    }
    gtk_widget_error_bell(GTK_WIDGET(self));
}

static gboolean on_key(HsSlider *self, unsigned key, G_GNUC_UNUSED unsigned code,
                       GdkModifierType modifiers)
{
    const int direction =
        (key == GDK_KEY_Right || key == GDK_KEY_Up) - (key == GDK_KEY_Left || key == GDK_KEY_Down);

    if (direction == 0 || is_idle(self) || modifiers & GDK_ALT_MASK)
        return FALSE;
    if (modifiers & GDK_CONTROL_MASK) {
        go_to_mark(self, direction);
    } else {
        const double step = step_of(self) / (modifiers & GDK_SHIFT_MASK ? 10 : 1);
        slide_to(self, value_of(self) + direction * step, step * 1.01);
    }
    return TRUE;
}

static void set_pressed(HsSlider *self, bool pressed)
{
    if (pressed == self->pressed)
        return;
    self->pressed = pressed;
    if (pressed)
        hs_explorer_begin_drag(self->explorer);
    else
        hs_explorer_end_drag(self->explorer);
}

/* GtkRange has no signal for the start and the end of a drag. */
static gboolean on_event(HsSlider *self, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);

    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        set_pressed(self, true);
    else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
             type == GDK_GRAB_BROKEN)
        set_pressed(self, false);
    return FALSE;
}

static void state_flags_changed(GtkWidget *widget, GtkStateFlags before)
{
    GTK_WIDGET_CLASS(hs_slider_parent_class)->state_flags_changed(widget, before);
    if (before & ~gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_ACTIVE)
        set_pressed(HS_SLIDER(widget), false);
}

static void mark_clear(void *mark)
{
    g_free(((Mark *)mark)->label);
}

static bool marks_match(const GArray *marks, const GPtrArray *bifurcations)
{
    if (marks->len != (bifurcations != NULL ? bifurcations->len : 0))
        return false;
    for (size_t i = 0; i < marks->len; i++)
        if (g_array_index(marks, Mark, i).value !=
            ((const HsBifurcation *)bifurcations->pdata[i])->value)
            return false;
    return true;
}

static void update_marks(HsSlider *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);
    const bool known = snapshot != NULL && snapshot->marks != NULL && !is_idle(self) &&
                       snapshot->model == hs_explorer_get_model(self->explorer);
    const GPtrArray *bifurcations = known ? snapshot->marks[self->parameter] : NULL;
    const bool stale = bifurcations != NULL && (self->parameter == snapshot->settings->along
                                                    ? snapshot->sweep_state
                                                    : snapshot->marks_state) == HS_PART_STALE;

    if (stale == self->marks_are_stale && marks_match(self->marks, bifurcations))
        return;
    self->marks_are_stale = stale;
    g_array_set_size(self->marks, 0);
    for (size_t i = 0; bifurcations != NULL && i < bifurcations->len; i++) {
        const HsBifurcation *point = bifurcations->pdata[i];
        const Mark mark = {point->value, hs_ink_of_bifurcation(point->kind),
                           hs_word_bifurcation(snapshot->model, self->parameter, point)};
        g_array_append_val(self->marks, mark);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

double hs_slider_position(HsSlider *self, double value)
{
    const HsRange range = range_of(self);
    GdkRectangle trough;

    gtk_range_get_range_rect(GTK_RANGE(self), &trough);
    return trough.x + KNOB_INSET +
           (trough.width - 2 * KNOB_INSET) * (value - range.low) / hs_range_width(range);
}

/* Draws a label under its mark unless it would begin before `free_from`; returns where it ends. */
static double snapshot_label(HsSlider *self, GtkSnapshot *snapshot, const Mark *mark, HsPoint at,
                             const GdkRGBA *colour, double free_from)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), mark->label);
    const int room = gtk_widget_get_width(GTK_WIDGET(self));
    int width;

    pango_layout_get_pixel_size(layout, &width, NULL);
    const double left = round(MAX(MIN(at.x - width / 2.0, room - width + LABEL_GAP), -LABEL_GAP));
    if (left < free_from)
        return free_from;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)left, (float)at.y));
    gtk_snapshot_append_layout(snapshot, layout, colour);
    gtk_snapshot_restore(snapshot);
    return left + width + LABEL_GAP;
}

static void snapshot_slider(GtkWidget *widget, GtkSnapshot *snapshot)
{
    HsSlider *self = HS_SLIDER(widget);
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    const float zoom = MAX(1, (float)hs_font_pixels(self) / 12); /* for a projector */
    const float width = roundf(zoom * MARK_WIDTH);
    const float reach = roundf(zoom * MARK_REACH);
    double free_from = -INFINITY;
    GdkRectangle trough;

    gtk_range_get_range_rect(GTK_RANGE(self), &trough);
    for (size_t i = 0; i < self->marks->len; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        const HsColour ink = hs_ink_colour(mark->ink, dark ? HS_THEME_DARK : HS_THEME_LIGHT);
        const GdkRGBA colour = {(float)ink.red, (float)ink.green, (float)ink.blue,
                                self->marks_are_stale ? 0.35F : 1};
        const float x = roundf((float)hs_slider_position(self, mark->value));
        const float y = roundf((float)trough.y + (float)trough.height / 2);

        if (!hs_range_contains(range_of(self), mark->value))
            continue;
        gtk_snapshot_append_color(snapshot, &colour,
                                  &GRAPHENE_RECT_INIT(x - width / 2, y - reach, width, 2 * reach));
        if (gtk_widget_has_css_class(widget, "labelled"))
            free_from = snapshot_label(self, snapshot, mark, (HsPoint){x, y + reach + 2}, &colour,
                                       free_from);
    }
    GTK_WIDGET_CLASS(hs_slider_parent_class)->snapshot(widget, snapshot);
}

static void on_model_changed(HsSlider *self)
{
    update_marks(self);
    if (!is_idle(self)) {
        const HsModel *model = hs_explorer_get_model(self->explorer);
        hs_set_css_class(self, "labelled",
                         model->parameters[self->parameter].role != HS_ROLE_COEFFICIENT);
    }
}

static void unmap(GtkWidget *widget)
{
    set_pressed(HS_SLIDER(widget), false);
    GTK_WIDGET_CLASS(hs_slider_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    HsSlider *self = HS_SLIDER(object);

    g_object_unref(self->explorer);
    g_array_unref(self->marks);
    G_OBJECT_CLASS(hs_slider_parent_class)->finalize(object);
}

static void hs_slider_class_init(HsSliderClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot_slider;
    GTK_WIDGET_CLASS(class)->state_flags_changed = state_flags_changed;
    GTK_WIDGET_CLASS(class)->unmap = unmap;
    GTK_RANGE_CLASS(class)->change_value = change_value;
    GTK_RANGE_CLASS(class)->value_changed = value_changed;
}

/* The wheel should scroll a long list of sliders, not change each one that passes under it. */
static void ignore_wheel(HsSlider *self)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(self));

    for (unsigned i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
    }
}

static void capture(HsSlider *self, GtkEventController *controller, const char *signal,
                    GCallback handler)
{
    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void hs_slider_init(HsSlider *self)
{
    self->marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    g_array_set_clear_func(self->marks, mark_clear);
    gtk_scale_set_has_origin(GTK_SCALE(self), FALSE);
    gtk_widget_set_direction(GTK_WIDGET(self), GTK_TEXT_DIR_LTR); /* like the plots' axes */
    ignore_wheel(self);
    capture(self, gtk_event_controller_legacy_new(), "event", G_CALLBACK(on_event));
    capture(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}

GtkWidget *hs_slider_new(HsExplorer *explorer, size_t parameter)
{
    HsSlider *self = g_object_new(HS_TYPE_SLIDER, NULL);

    self->explorer = g_object_ref(explorer);
    self->parameter = parameter;
    hs_follow(explorer, "model-changed", on_model_changed, self);
    hs_follow(explorer, "settings-changed", show_value, self);
    hs_follow(explorer, "snapshot-changed", update_marks, self);
    on_model_changed(self);
    show_value(self);
    return GTK_WIDGET(self);
}
