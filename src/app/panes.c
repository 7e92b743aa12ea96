#include "app/panes.h"

#include "app/panels/page.h"
#include "app/widgets.h"

enum {
    WHY_WIDTH = 430,
    LEAST_HEIGHT = 360,
};

static const double why_share = 0.45;       /* of the height, when it is below the panels */
static const double why_width_share = 0.28; /* in a wide window, where more than WHY_WIDTH */

struct _HsPanes {
    GtkWidget parent;
    bool folded;
    bool sidebar_closed;   /* the user's choice while there is room for it */
    bool sidebar_unfolded; /* and while there is none */
    unsigned notify_soon;
};

G_DEFINE_FINAL_TYPE(HsPanes, hs_panes, GTK_TYPE_WIDGET)

enum {
    PROP_SHOW_SIDEBAR = 1,
    PROP_FOLDED,
    PROP_COUNT
};

static GParamSpec *properties[PROP_COUNT];

static bool shows_sidebar(const HsPanes *self)
{
    return self->folded ? self->sidebar_unfolded : !self->sidebar_closed;
}

/* 0 for a hidden child. */
static int least_size(GtkWidget *child, GtkOrientation orientation)
{
    int least = 0;

    gtk_widget_measure(child, orientation, -1, &least, NULL, NULL, NULL);
    return least;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, G_GNUC_UNUSED int for_size,
                    int *minimum, int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
    *minimum = orientation == GTK_ORIENTATION_VERTICAL ? LEAST_HEIGHT : 0;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        *minimum = MAX(*minimum, least_size(child, orientation));
    *natural = *minimum;
}

static void notify_folding(void *data)
{
    HS_PANES(data)->notify_soon = 0;
    g_object_notify_by_pspec(data, properties[PROP_FOLDED]);
    g_object_notify_by_pspec(data, properties[PROP_SHOW_SIDEBAR]);
}

/* This is in the middle of a layout, so other widgets hear of it afterwards. */
static void set_folded(HsPanes *self, bool folded)
{
    if (folded == self->folded)
        return;
    self->folded = folded;
    self->sidebar_unfolded = false;
    if (self->notify_soon == 0)
        self->notify_soon = g_idle_add_once(notify_folding, self);
}

/* Places are mirrored where text runs from right to left. */
static void place(GtkWidget *child, GtkAllocation box)
{
    GtkWidget *parent = gtk_widget_get_parent(child);

    if (gtk_widget_get_direction(parent) == GTK_TEXT_DIR_RTL)
        box.x = gtk_widget_get_width(parent) - box.x - box.width;
    if (gtk_widget_get_visible(child))
        gtk_widget_size_allocate(child, &box, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    HsPanes *self = HS_PANES(widget);
    GtkWidget *panels = gtk_widget_get_first_child(widget);
    GtkWidget *why = gtk_widget_get_next_sibling(panels);
    GtkWidget *sidebar = gtk_widget_get_last_child(widget);
    const bool has_why = gtk_widget_get_visible(why);
    const int sidebar_width = least_size(sidebar, GTK_ORIENTATION_HORIZONTAL);
    const int least_why = least_size(why, GTK_ORIENTATION_HORIZONTAL);
    const int why_width =
        has_why ? MAX(MAX(WHY_WIDTH, least_why), (int)(why_width_share * width)) : 0;
    const int least_rest = MAX(least_size(panels, GTK_ORIENTATION_HORIZONTAL), least_why);
    const bool why_can_stand_beside = width - why_width >= HS_PAGE_STACKING_WIDTH;

    set_folded(self, width - sidebar_width - (why_can_stand_beside ? why_width : 0) <
                         HS_PAGE_STACKING_WIDTH);
    gtk_widget_set_child_visible(sidebar, shows_sidebar(self));
    if (shows_sidebar(self))
        place(sidebar, (GtkAllocation){0, 0, sidebar_width, height});

    const int left = shows_sidebar(self) && width - sidebar_width >= least_rest ? sidebar_width : 0;
    const int rest = width - left;
    if (!has_why || rest - why_width >= HS_PAGE_STACKING_WIDTH) {
        place(panels, (GtkAllocation){left, 0, rest - why_width, height});
        place(why, (GtkAllocation){width - why_width, 0, why_width, height});
    } else {
        const int why_height = (int)(why_share * height);
        place(panels, (GtkAllocation){left, 0, rest, height - why_height});
        place(why, (GtkAllocation){left, height - why_height, rest, why_height});
    }
}

static void get_property(GObject *object, unsigned id, GValue *value,
                         G_GNUC_UNUSED GParamSpec *spec)
{
    const HsPanes *self = HS_PANES(object);

    g_value_set_boolean(value, id == PROP_FOLDED ? self->folded : shows_sidebar(self));
}

/* The sidebar is on screen at once, so that it can take the focus. */
static void set_property(GObject *object, G_GNUC_UNUSED unsigned id, const GValue *value,
                         G_GNUC_UNUSED GParamSpec *spec)
{
    HsPanes *self = HS_PANES(object);
    GtkWidget *widget = GTK_WIDGET(object);

    if (self->folded)
        self->sidebar_unfolded = g_value_get_boolean(value);
    else
        self->sidebar_closed = !g_value_get_boolean(value);
    gtk_widget_set_child_visible(gtk_widget_get_last_child(widget), shows_sidebar(self));
    gtk_widget_queue_allocate(widget);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&HS_PANES(object)->notify_soon, g_source_remove);
    hs_unparent_children(object);
    G_OBJECT_CLASS(hs_panes_parent_class)->dispose(object);
}

static void hs_panes_class_init(HsPanesClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);

    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->dispose = dispose;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    properties[PROP_SHOW_SIDEBAR] = g_param_spec_boolean(
        "show-sidebar", NULL, NULL, TRUE, G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS);
    properties[PROP_FOLDED] = g_param_spec_boolean("folded", NULL, NULL, FALSE,
                                                   G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(object_class, PROP_COUNT, properties);
}

static void hs_panes_init(G_GNUC_UNUSED HsPanes *self)
{
}
