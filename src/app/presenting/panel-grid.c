#include "app/presenting/panel-grid.h"

#include "app/panels/panel-input.h"
#include "app/widgets.h"

enum {
    MOST_IN_ROW = 4,
    POINTER_RESTS_AFTER_MS = 2500,
    POINTER_TREMOR = 3, /* in pixels */
};

/* Beside the caption's type. */
static const double font_scale = 0.8, crowded_font_scale = 0.62;

/* In sizes of the panels' type. */
static const double strip_height = 6.2;

/* In reading order, with their shares of a row's width. The strip has the last row to itself. */
static const struct {
    HsPanel panel;
    double share;
} places[] = {
    {HS_PANEL_UNFOLDING, 2.2}, {HS_PANEL_PHASE, 1},   {HS_PANEL_SERIES, 1.2},
    {HS_PANEL_BRANCH, 1.3},    {HS_PANEL_ROOTS, 0.9}, {HS_PANEL_MULTIPLIERS, 0.9},
    {HS_PANEL_CHART, 1.1},
};

struct _HsPanelGrid {
    GtkWidget parent;
    HsExplorer *explorer;
    HsPanels panels;
    GtkWidget *views[HS_PANEL_COUNT];

    HsPoint pointer; /* in the window, where it last moved to; NaN before it has been seen */
    unsigned hide_pointer_soon;
};

G_DEFINE_FINAL_TYPE(HsPanelGrid, hs_panel_grid, GTK_TYPE_WIDGET)

static size_t count_above_strip(HsPanels panels)
{
    return (size_t)__builtin_popcount(panels & ~HS_PANELS(HS_PANEL_STRIP));
}

static double font_scale_for(HsPanels panels)
{
    return count_above_strip(panels) < MOST_IN_ROW ? font_scale : crowded_font_scale;
}

static void place(GtkWidget *view, int left, int right, int top, int bottom)
{
    gtk_widget_measure(view, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(view, &(GtkAllocation){left, top, right - left, bottom - top}, -1);
}

/* `row` holds indices into `places`. */
static void place_row(HsPanelGrid *self, const size_t *row, size_t count, int top, int bottom)
{
    const int width = gtk_widget_get_width(GTK_WIDGET(self));
    double total = 0;
    double used = 0;

    for (size_t i = 0; i < count; i++)
        total += places[row[i]].share;
    for (size_t i = 0; i < count; i++) {
        const int left = (int)lround(width * used / total);
        used += places[row[i]].share;
        place(self->views[places[row[i]].panel], left, (int)lround(width * used / total), top,
              bottom);
    }
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    HsPanelGrid *self = HS_PANEL_GRID(widget);
    size_t shown[G_N_ELEMENTS(places)];
    size_t count = 0;
    int room = height;

    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        if (self->panels & HS_PANELS(places[i].panel))
            shown[count++] = i;
    if (self->panels & HS_PANELS(HS_PANEL_STRIP)) {
        const double wanted = strip_height * font_scale_for(self->panels) * hs_font_pixels(self);
        room = count > 0 ? height - (int)MIN(wanted, 0.4 * height) : 0;
        place(self->views[HS_PANEL_STRIP], 0, width, room, height);
    }

    const size_t upper = count > MOST_IN_ROW ? count / 2 : count;
    const int middle = upper < count ? room / 2 : room;
    place_row(self, shown, upper, 0, middle);
    place_row(self, shown + upper, count - upper, middle, room);
}

static void show_panels(HsPanelGrid *self)
{
    const HsPanels panels = hs_explorer_get_settings(self->explorer)->panels;

    if (panels == self->panels)
        return;
    self->panels = panels;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        hs_panel_view_set_font_scale(HS_PANEL_VIEW(self->views[panel]), font_scale_for(panels));
        gtk_widget_set_visible(self->views[panel], (panels & HS_PANELS(panel)) != 0);
    }
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void set_pointer_hidden(HsPanelGrid *self, bool hidden)
{
    g_clear_handle_id(&self->hide_pointer_soon, g_source_remove);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        hs_panel_view_set_pointer_hidden(HS_PANEL_VIEW(self->views[panel]), hidden);
}

static void hide_pointer(void *self)
{
    set_pointer_hidden(self, true);
}

/* A pointer at rest is no part of the slide. GTK also reports a motion when the widgets under it
 * change, so only a new place in the window counts. */
static void on_motion(HsPanelGrid *self, double x, double y)
{
    GtkWidget *widget = GTK_WIDGET(self);
    HsPoint place = {0};

    gtk_widget_translate_coordinates(widget, GTK_WIDGET(gtk_widget_get_root(widget)), x, y,
                                     &place.x, &place.y);
    if (isnan(self->pointer.x)) {
        self->pointer = place;
    } else if (hs_distance(place, self->pointer) > POINTER_TREMOR) {
        self->pointer = place;
        set_pointer_hidden(self, false);
        self->hide_pointer_soon = g_timeout_add_once(POINTER_RESTS_AFTER_MS, hide_pointer, self);
    }
}

static void dispose(GObject *object)
{
    HsPanelGrid *self = HS_PANEL_GRID(object);

    g_clear_handle_id(&self->hide_pointer_soon, g_source_remove);
    if (self->explorer != NULL)
        g_signal_handlers_disconnect_by_data(self->explorer, self);
    hs_unparent_children(self);
    g_clear_object(&self->explorer);
    G_OBJECT_CLASS(hs_panel_grid_parent_class)->dispose(object);
}

static void hs_panel_grid_class_init(HsPanelGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
}

static void hs_panel_grid_init(HsPanelGrid *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();

    self->pointer = (HsPoint){NAN, NAN};
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
}

GtkWidget *hs_panel_grid_new(HsExplorer *explorer)
{
    HsPanelGrid *self = g_object_new(HS_TYPE_PANEL_GRID, "hexpand", TRUE, "vexpand", TRUE, NULL);

    self->explorer = g_object_ref(explorer);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        self->views[panel] = hs_panel_view_new(explorer, panel);
        hs_panel_input_attach(HS_PANEL_VIEW(self->views[panel]));
        gtk_widget_add_css_class(self->views[panel], "bold");
        gtk_widget_set_visible(self->views[panel], FALSE);
        gtk_widget_set_parent(self->views[panel], GTK_WIDGET(self));
    }
    hs_follow(explorer, "settings-changed", show_panels, self);
    hs_follow(explorer, "scene-changed", hide_pointer, self);
    show_panels(self);
    hide_pointer(self);
    return GTK_WIDGET(self);
}

HsPanelView *hs_panel_grid_get_view(HsPanelGrid *self, HsPanel panel)
{
    return HS_PANEL_VIEW(self->views[panel]);
}
