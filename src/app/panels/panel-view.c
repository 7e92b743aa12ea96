#include "app/panels/panel-view.h"

#include "app/panels/framing.h"
#include "app/panels/read-out.h"
#include "app/texture.h"
#include "app/widgets.h"
#include "work/parameter-view.h"

#include <adwaita.h>

enum {
    DESCRIBE_AFTER_MS = 300
};

struct _HsPanelView {
    GtkWidget parent;
    HsExplorer *explorer;
    HsPanel panel;
    double font_scale;

    HsPanelRenderer *renderer;
    HsFraming framing;
    unsigned glide_tick;
    bool grabbed;

    HsPoint pointer; /* NaN while it is elsewhere */
    bool pointer_is_hidden;
    char *read_out;
    unsigned describe_soon;
};

G_DEFINE_FINAL_TYPE(HsPanelView, hs_panel_view, GTK_TYPE_WIDGET)

static void invalidate(HsPanelView *self)
{
    if (self->renderer != NULL)
        hs_panel_renderer_invalidate(self->renderer);
}

static gboolean on_glide_tick(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                              G_GNUC_UNUSED void *data)
{
    HsPanelView *self = HS_PANEL_VIEW(widget);

    self->glide_tick = 0;
    invalidate(self);
    return G_SOURCE_REMOVE;
}

static HsFramingMode framing_mode(HsPanelView *self)
{
    gboolean animated = FALSE;

    if (hs_explorer_is_sweeping(self->explorer) &&
        (self->panel == HS_PANEL_PHASE || self->panel == HS_PANEL_SERIES ||
         self->panel == HS_PANEL_ROOTS))
        return HS_FRAMING_WIDEN;

    /* The unfolding follows its point while other coefficients are dragged. */
    if (hs_explorer_is_dragging(self->explorer))
        return self->panel != HS_PANEL_UNFOLDING || self->grabbed ? HS_FRAMING_HOLD
                                                                  : HS_FRAMING_JUMP;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-enable-animations", &animated,
                 NULL);
    return animated ? HS_FRAMING_GLIDE : HS_FRAMING_JUMP;
}

/* The ranges that the user has set, and `others` where there are none. */
static HsBox prefer_chosen_axes(HsPanelView *self, HsBox others)
{
    return hs_box_or(hs_explorer_get_settings(self->explorer)->views[self->panel], others);
}

static HsBox choose_axes(HsPanelView *self, HsSnapshot *snapshot)
{
    const HsBox fitted =
        hs_framing_update(&self->framing, snapshot, framing_mode(self), g_get_monotonic_time());

    if (hs_framing_is_gliding(&self->framing) && self->glide_tick == 0)
        self->glide_tick =
            gtk_widget_add_tick_callback(GTK_WIDGET(self), on_glide_tick, NULL, NULL);
    if (snapshot->model != hs_explorer_get_model(self->explorer))
        return fitted;
    if (self->panel == HS_PANEL_PHASE)
        hs_explorer_cover(self->explorer, self->framing.target);
    return prefer_chosen_axes(self, fitted);
}

static double font_size(HsPanelView *self)
{
    return round(2 * hs_font_pixels(self) * self->font_scale) / 2;
}

static bool give_request(HsRenderRequest *request, void *data)
{
    HsPanelView *self = data;
    GtkWidget *widget = data;
    const bool presented = gtk_widget_has_css_class(widget, "bold");
    const HsFramingMode mode = framing_mode(self);
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());

    request->snapshot = hs_explorer_get_snapshot(self->explorer);
    request->width = gtk_widget_get_width(widget);
    request->height = gtk_widget_get_height(widget);
    request->scale = gtk_widget_get_scale_factor(widget);
    if (request->snapshot == NULL || request->width <= 0 || request->height <= 0)
        return false;

    /* A snapshot from before the panel came on screen lacks its parts. */
    if (!(request->snapshot->settings->panels & HS_PANELS(self->panel)))
        return false;
    request->view = choose_axes(self, request->snapshot);
    request->style = (HsStyle){.theme = dark ? HS_THEME_DARK : HS_THEME_LIGHT,
                               .font_size = font_size(self),
                               .interactive = true,
                               .bold = presented,
                               .on_show = request->snapshot->settings->panels,
                               .caveats_apart = !presented,
                               .holding = mode == HS_FRAMING_HOLD    ? HS_HOLD
                                          : mode == HS_FRAMING_WIDEN ? HS_WIDEN
                                                                     : HS_REFIT,
                               .clock = hs_explorer_get_clock(self->explorer)};
    return true;
}

/* The name of the cursor that tells what a press would do, or NULL for the default. */
static const char *cursor_name(HsPanel panel, HsPickKind under_pointer)
{
    switch (under_pointer) {
    case HS_PICK_NOTHING:
        return NULL;
    case HS_PICK_START:
    case HS_PICK_NOTE_POINT:
    case HS_PICK_NOTE_TEXT:
        return "grab";
    case HS_PICK_PLANE:
        return panel == HS_PANEL_STRIP || panel == HS_PANEL_BRANCH ? "ew-resize" : "crosshair";
    default:
        return "pointer";
    }
}

/* If the plot is being drawn, the new picture brings the read-out up to date. */
static void update_read_out(HsPanelView *self)
{
    g_autofree char *text = NULL;

    if (self->pointer_is_hidden) {
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "none");
    } else if (!isnan(self->pointer.x) && self->renderer != NULL) {
        const HsPlot *plot = hs_panel_renderer_lock(self->renderer, false);
        if (plot == NULL)
            return;
        text = hs_plot_read_out(plot, self->pointer);
        const HsPick pick = hs_plot_pick(plot, self->pointer);
        hs_panel_renderer_unlock(self->renderer);
        if (!self->grabbed)
            gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                            hs_panel_view_is_in_space(self) &&
                                                    pick.kind != HS_PICK_EQUILIBRIUM
                                                ? "all-scroll"
                                                : cursor_name(self->panel, pick.kind));
    }
    if (text != NULL || self->read_out != NULL)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    g_free(self->read_out);
    self->read_out = g_steal_pointer(&text);
}

static void describe(void *data)
{
    HsPanelView *self = data;
    g_autofree char *text =
        hs_plot_describe(self->panel, hs_panel_renderer_picture(self->renderer)->request.snapshot);

    self->describe_soon = 0;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
}

static void on_painted(void *data)
{
    HsPanelView *self = data;
    const HsFrame *frame = &hs_panel_view_get_picture(self)->frame;

    self->framing.knees = (HsPoint){frame->x.knee, frame->y.knee};
    gtk_widget_queue_draw(GTK_WIDGET(self));
    update_read_out(self);
    g_clear_handle_id(&self->describe_soon, g_source_remove);
    self->describe_soon = g_timeout_add_once(DESCRIBE_AFTER_MS, describe, self);
}

static void on_motion(HsPanelView *self, double x, double y)
{
    self->pointer = (HsPoint){x, y};
    update_read_out(self);
}

static void on_leave(HsPanelView *self)
{
    on_motion(self, NAN, NAN);
}

static void on_scene_changed(HsPanelView *self)
{
    hs_framing_reset(&self->framing);
    invalidate(self);
}

static void on_clock_changed(HsPanelView *self)
{
    if (self->panel == HS_PANEL_PHASE || self->panel == HS_PANEL_SERIES)
        invalidate(self);
}

static void snapshot_view(GtkWidget *widget, GtkSnapshot *snapshot)
{
    HsPanelView *self = HS_PANEL_VIEW(widget);
    const HsPicture *picture = hs_panel_renderer_picture(self->renderer);
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                      (float)gtk_widget_get_height(widget));

    if (picture->texture != NULL && bounds.size.width > 0 && bounds.size.height > 0)
        hs_texture_snapshot(picture->texture, widget, snapshot, &bounds);
    if (self->read_out != NULL)
        hs_read_out_snapshot(widget, snapshot, self->read_out, self->pointer);
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    HsPanelView *self = HS_PANEL_VIEW(widget);
    const HsRenderRequest *request = &hs_panel_view_get_picture(self)->request;

    if (request->width != width || request->height != height || request->snapshot == NULL ||
        request->style.font_size != font_size(self) ||
        !hs_panel_renderer_is_up_to_date(self->renderer))
        invalidate(self);
}

static void map(GtkWidget *widget)
{
    static const HsPanelRendererClient client = {give_request, on_painted};
    HsPanelView *self = HS_PANEL_VIEW(widget);

    GTK_WIDGET_CLASS(hs_panel_view_parent_class)->map(widget);
    hs_panel_renderers_meet_frames(gtk_widget_get_frame_clock(widget));
    self->renderer = hs_panel_renderer_new(self->panel, &client, self);
    hs_explorer_watch(self->explorer, self->panel);
    invalidate(self);
}

/* A hidden panel keeps no picture: it would cost memory, and be stale when next seen. */
static void unmap(GtkWidget *widget)
{
    HsPanelView *self = HS_PANEL_VIEW(widget);

    hs_panel_view_set_grabbed(self, false);
    GTK_WIDGET_CLASS(hs_panel_view_parent_class)->unmap(widget);
    on_leave(self);
    hs_explorer_unwatch(self->explorer, self->panel);
    g_clear_handle_id(&self->describe_soon, g_source_remove);
    g_clear_pointer(&self->renderer, hs_panel_renderer_free);
    hs_framing_clear(&self->framing);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_PANEL_VIEW(object)->explorer);
    G_OBJECT_CLASS(hs_panel_view_parent_class)->finalize(object);
}

static void hs_panel_view_class_init(HsPanelViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = snapshot_view;
    widget_class->size_allocate = size_allocate;
    widget_class->map = map;
    widget_class->unmap = unmap;
    gtk_widget_class_set_css_name(widget_class, "plot");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void hs_panel_view_init(HsPanelView *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();

    self->font_scale = 0.85;
    self->pointer = (HsPoint){NAN, NAN};
    g_object_set(self, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE, NULL);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    g_signal_connect(self, "notify::scale-factor", G_CALLBACK(invalidate), NULL);
    hs_follow(adw_style_manager_get_default(), "notify::dark", invalidate, self);
}

GtkWidget *hs_panel_view_new(HsExplorer *explorer, HsPanel panel)
{
    HsPanelView *self = g_object_new(HS_TYPE_PANEL_VIEW, NULL);

    self->explorer = g_object_ref(explorer);
    self->panel = self->framing.panel = panel;
    hs_set_accessible_name(self, hs_plot_title(panel));
    hs_follow(explorer, "snapshot-changed", invalidate, self);
    hs_follow(explorer, "notify::dragging", invalidate, self);
    hs_follow(explorer, "notify::clock", on_clock_changed, self);
    hs_follow(explorer, "scene-changed", on_scene_changed, self);
    return GTK_WIDGET(self);
}

HsExplorer *hs_panel_view_get_explorer(HsPanelView *self)
{
    return self->explorer;
}

HsPanel hs_panel_view_get_panel(HsPanelView *self)
{
    return self->panel;
}

void hs_panel_view_set_font_scale(HsPanelView *self, double scale)
{
    if (scale != self->font_scale)
        invalidate(self);
    self->font_scale = scale;
}

const HsPicture *hs_panel_view_get_picture(HsPanelView *self)
{
    static const HsPicture none;

    return self->renderer != NULL ? hs_panel_renderer_picture(self->renderer) : &none;
}

bool hs_panel_view_is_settled(HsPanelView *self)
{
    const HsPicture *picture = hs_panel_view_get_picture(self);

    return picture->texture != NULL && hs_panel_renderer_is_up_to_date(self->renderer) &&
           picture->request.snapshot == hs_explorer_get_snapshot(self->explorer) &&
           !hs_framing_is_gliding(&self->framing);
}

bool hs_panel_view_is_in_space(HsPanelView *self)
{
    return self->panel == HS_PANEL_PHASE &&
           hs_settings_in_space(hs_explorer_get_settings(self->explorer));
}

HsPick hs_panel_view_pick(HsPanelView *self, HsPoint position)
{
    const HsPlot *plot =
        self->renderer != NULL ? hs_panel_renderer_lock(self->renderer, true) : NULL;

    if (plot == NULL)
        return (HsPick){.kind = HS_PICK_NOTHING};

    const HsPick pick = hs_plot_pick(plot, position);
    hs_panel_renderer_unlock(self->renderer);
    return pick;
}

HsPoint hs_panel_view_snap(HsPanelView *self, HsPoint position)
{
    const HsPlot *plot =
        self->renderer != NULL ? hs_panel_renderer_lock(self->renderer, true) : NULL;

    if (plot == NULL)
        return HS_GAP;

    const HsPoint at = hs_plot_snap(plot, position);
    hs_panel_renderer_unlock(self->renderer);
    return at;
}

void hs_panel_view_set_axes(HsPanelView *self, HsBox axes)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    if (self->panel == HS_PANEL_UNFOLDING && snapshot != NULL && hs_box_is_set(axes))
        axes = hs_view_moved_into(axes, hs_plot_fit(self->panel, snapshot));
    settings->views[self->panel] = hs_settings_confine_view(settings, self->panel, axes);
    hs_settings_cover_view(settings, self->panel);
    if (self->panel == HS_PANEL_PHASE && !hs_range_is_set(axes.x) && !hs_range_is_set(axes.y))
        settings->turn = HS_USUAL_TURN;
    hs_explorer_apply(self->explorer, settings);
    hs_framing_reset(&self->framing);
    invalidate(self);
}

HsBox hs_panel_view_get_axes(HsPanelView *self)
{
    return prefer_chosen_axes(self, hs_panel_view_get_picture(self)->request.view);
}

void hs_panel_view_set_grabbed(HsPanelView *self, bool grabbed)
{
    if (grabbed == self->grabbed)
        return;
    self->grabbed = grabbed;
    if (grabbed)
        hs_explorer_begin_drag(self->explorer);
    else
        hs_explorer_end_drag(self->explorer);
}

void hs_panel_view_set_pointer_hidden(HsPanelView *self, bool hidden)
{
    if (hidden == self->pointer_is_hidden)
        return;
    self->pointer_is_hidden = hidden;
    gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
    update_read_out(self);
}

const char *hs_panel_view_get_read_out(HsPanelView *self)
{
    return self->read_out;
}
