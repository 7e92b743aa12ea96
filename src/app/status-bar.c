#include "app/status-bar.h"

#include "app/widgets.h"
#include "plot/plot.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

/* Work that ends sooner than this passes without a sign, or each drag would flicker. */
enum {
    PATIENCE_MS = 250
};

enum {
    USUAL_LINES = 2,
    MOST_LINES = 5,
};

struct _HsStatusBar {
    GtkBox parent;
    HsExplorer *explorer;
    unsigned waiting;

    GtkWidget *scene, *close_scene;
    GtkLabel *caption;
    GtkInscription *status;
    GtkSpinner *spinner;
};

G_DEFINE_FINAL_TYPE(HsStatusBar, hs_status_bar, GTK_TYPE_BOX)

static void on_patience_spent(void *data)
{
    HsStatusBar *self = data;

    self->waiting = 0;
    gtk_spinner_start(self->spinner);
    hs_set_css_class(self->status, "dim-label", !hs_explorer_is_current(self->explorer));
}

static void watch_progress(HsStatusBar *self)
{
    if (hs_explorer_is_current(self->explorer) &&
        hs_snapshot_is_complete(hs_explorer_get_snapshot(self->explorer))) {
        g_clear_handle_id(&self->waiting, g_source_remove);
        gtk_spinner_stop(self->spinner);
    } else if (self->waiting == 0) {
        self->waiting = g_timeout_add_once(PATIENCE_MS, on_patience_spent, self);
    }
}

static int count_lines(HsStatusBar *self)
{
    GtkWidget *status = GTK_WIDGET(self->status);
    g_autoptr(PangoLayout) layout =
        gtk_widget_create_pango_layout(status, hs_status_bar_get_text(self));

    if (gtk_widget_get_width(status) > 0)
        pango_layout_set_width(layout, gtk_widget_get_width(status) * PANGO_SCALE);
    return pango_layout_get_line_count(layout);
}

/* In a drag the room only grows, so that the panels hold still. */
static void make_room(HsStatusBar *self)
{
    const int least = hs_explorer_is_dragging(self->explorer)
                          ? (int)gtk_inscription_get_min_lines(self->status)
                          : USUAL_LINES;

    gtk_inscription_set_min_lines(self->status, MIN(MAX(count_lines(self), least), MOST_LINES));
}

/* The caveats of the panels on show follow the status, in fainter type. */
static void show_status(HsStatusBar *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);
    g_autofree char *status = hs_word_status(snapshot);
    g_autofree char *caveats = hs_plot_caveats(snapshot, status);
    g_autofree char *text = g_strjoin(" ", status, caveats, NULL);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    PangoAttribute *faint = pango_attr_foreground_alpha_new(G_MAXUINT16 / 5 * 3);

    faint->start_index = (guint)strlen(status);
    pango_attr_list_insert(attributes, faint);
    gtk_inscription_set_attributes(self->status, attributes);
    gtk_inscription_set_text(self->status, text);
    make_room(self);
    hs_set_css_class(self->status, "dim-label", false);
    g_clear_handle_id(&self->waiting, g_source_remove);
    watch_progress(self);
}

/* The tooltip holds a sentence that is too long even for the most lines. */
static gboolean on_query_tooltip(HsStatusBar *self, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y,
                                 G_GNUC_UNUSED gboolean by_keyboard, GtkTooltip *tooltip)
{
    gtk_tooltip_set_text(tooltip, hs_status_bar_get_text(self));
    return count_lines(self) > (int)gtk_inscription_get_min_lines(self->status);
}

static void show_scene(HsStatusBar *self)
{
    const HsScene *scene = hs_explorer_get_scene(self->explorer);

    gtk_widget_set_visible(self->scene, scene != NULL && scene->caption != NULL);
    if (scene != NULL && scene->caption != NULL) {
        g_autofree char *markup =
            g_markup_printf_escaped("%s  <span alpha='60%%' size='small'>%s</span>", scene->caption,
                                    scene->source != NULL ? scene->source : "");
        gtk_label_set_markup(self->caption, markup);
    }
}

static void on_close_scene(HsStatusBar *self)
{
    hs_explorer_show_scene(self->explorer, NULL);
}

static void dispose(GObject *object)
{
    HsStatusBar *self = HS_STATUS_BAR(object);

    g_clear_handle_id(&self->waiting, g_source_remove);
    g_clear_object(&self->explorer);
    G_OBJECT_CLASS(hs_status_bar_parent_class)->dispose(object);
}

static void hs_status_bar_class_init(HsStatusBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/status-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, HsStatusBar, scene);
    gtk_widget_class_bind_template_child(widget_class, HsStatusBar, close_scene);
    gtk_widget_class_bind_template_child(widget_class, HsStatusBar, caption);
    gtk_widget_class_bind_template_child(widget_class, HsStatusBar, status);
    gtk_widget_class_bind_template_child(widget_class, HsStatusBar, spinner);
    gtk_widget_class_bind_template_callback(widget_class, on_close_scene);
    gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
}

static void hs_status_bar_init(HsStatusBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    hs_name_control(self->close_scene, _("Hide the Caption"));
    hs_set_accessible_name(self->spinner, _("Computing"));
}

GtkWidget *hs_status_bar_new(HsExplorer *explorer)
{
    HsStatusBar *self = g_object_new(HS_TYPE_STATUS_BAR, NULL);

    self->explorer = g_object_ref(explorer);
    hs_follow(explorer, "snapshot-changed", show_status, self);
    hs_follow(explorer, "settings-changed", watch_progress, self);
    hs_follow(explorer, "scene-changed", show_scene, self);
    if (hs_explorer_get_snapshot(explorer) != NULL)
        show_status(self);
    watch_progress(self);
    show_scene(self);
    return GTK_WIDGET(self);
}

const char *hs_status_bar_get_text(HsStatusBar *self)
{
    return gtk_inscription_get_text(self->status);
}
