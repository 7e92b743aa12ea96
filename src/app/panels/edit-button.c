#include "app/panels/edit-button.h"

#include "app/panels/axis-editor.h"
#include "app/panels/note-list.h"
#include "app/panels/run-styles.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
    N_PLACES = HS_LEGEND_BOTTOM_RIGHT + 1,
    WIDTH = 330, /* of the form, in pixels */
    MOST_HEIGHT = 600,
    EDGE = 50, /* what the popover adds to that width */
};

/* It is made anew at each opening, so that a closed one costs nothing. */
typedef struct {
    HsAxisEditor *axes[2];
    GtkCheckButton *layers[HS_LAYER_COUNT];
    GtkToggleButton *places[N_PLACES];
    HsNoteList *notes;
    GtkWidget *add_note;
} Form;

struct _HsEditButton {
    GtkBox parent;
    HsExplorer *explorer;
    HsPanel panel;
    GtkWidget *plot;
    HsSnapshot *snapshot;
    GtkMenuButton *button;

    GtkScrolledWindow *scroller; /* holds the form while the popover is open */
    Form form;
    HsPoint middle;  /* of the axes */
    bool is_filling; /* whether the widgets change because the settings have */
};

G_DEFINE_FINAL_TYPE(HsEditButton, hs_edit_button, GTK_TYPE_BOX)

static void show_layers(HsEditButton *self, HsLayers drawn)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsPanelOptions *options = &settings->options[self->panel];

    self->is_filling = true;
    for (HsLayer layer = 0; layer < HS_LAYER_COUNT; layer++) {
        const HsLayerState state = (HS_LAYERS_SHARED & HS_LAYERS(layer)) &&
                                           hs_settings_panels_showing(settings, layer) != 0
                                       ? HS_ON
                                       : hs_panel_options_layer(options, layer);
        if (self->form.layers[layer] != NULL)
            gtk_check_button_set_active(self->form.layers[layer],
                                        state == HS_AUTOMATIC ? (drawn & HS_LAYERS(layer)) != 0
                                                              : state == HS_ON);
    }
    for (size_t place = 0; place < N_PLACES && self->form.places[place] != NULL; place++) {
        gtk_toggle_button_set_active(self->form.places[place], options->legend == place);
        gtk_widget_set_sensitive(GTK_WIDGET(self->form.places[place]),
                                 hs_panel_options_layer(options, HS_LAYER_LEGEND) != HS_OFF);
    }
    self->is_filling = false;
}

static void show_form(HsEditButton *self)
{
    if (self->form.notes == NULL)
        return;

    g_auto(HsPlotSummary) drawn = hs_plot_summarize(self->panel, self->snapshot);
    const HsBox fit = {drawn.axes[0].fit, drawn.axes[1].fit};
    const HsFrame frame =
        hs_frame_make((HsBox){{-1, 1}, {-1, 1}},
                      hs_box_or(hs_explorer_get_settings(self->explorer)->views[self->panel], fit),
                      (HsPoint){drawn.axes[0].knee, drawn.axes[1].knee});

    self->middle = hs_frame_data(&frame, (HsPoint){0, 0});
    for (size_t axis = 0; axis < 2 && self->form.axes[axis] != NULL; axis++)
        hs_axis_editor_show(self->form.axes[axis], &drawn.axes[axis]);
    show_layers(self, drawn.layers);
    gtk_widget_set_sensitive(self->form.add_note, !drawn.in_space);
}

static void on_layer(HsEditButton *self, GtkCheckButton *tick)
{
    HsLayer layer = 0;

    if (self->is_filling)
        return;
    while (self->form.layers[layer] != tick)
        layer++;

    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (panel == self->panel ||
            ((HS_LAYERS_SHARED & HS_LAYERS(layer)) && hs_panel_has_layer(panel, layer)))
            hs_panel_options_set_layer(&settings->options[panel], layer,
                                       gtk_check_button_get_active(tick));
    hs_explorer_apply(self->explorer, settings);
}

static void on_place(HsEditButton *self, GtkToggleButton *button)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    for (size_t place = 0; place < N_PLACES && !self->is_filling; place++)
        if (self->form.places[place] == button && gtk_toggle_button_get_active(button))
            settings->options[self->panel].legend = place;
    hs_explorer_apply(self->explorer, settings);
}

static void on_add_note(HsEditButton *self)
{
    hs_note_list_add(self->form.notes, self->middle);
}

static void on_reset(HsEditButton *self)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_panel_options_clear(&settings->options[self->panel]);
    settings->views[self->panel] = (HsBox){0};
    hs_explorer_apply(self->explorer, settings);
}

/* The caveat is left to the export dialog, which shows it. */
static GtkWidget *new_layers(HsEditButton *self)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL);
    int count = 0;

    for (HsLayer layer = HS_LAYER_NONE + 1; layer < HS_LAYER_COUNT; layer++) {
        if (!hs_panel_has_layer(self->panel, layer) || layer == HS_LAYER_CAVEAT)
            continue;
        GtkWidget *tick = gtk_check_button_new_with_label(_(hs_layer_kind(layer)->title));
        self->form.layers[layer] = GTK_CHECK_BUTTON(tick);
        hs_follow(tick, "toggled", on_layer, self);
        gtk_grid_attach(GTK_GRID(grid), tick, count % 2, count / 2, 1, 1);
        count++;
    }
    return grid;
}

static GtkWidget *new_places(HsEditButton *self)
{
    static const struct {
        const char *label, *name;
    } places[N_PLACES] = {
        /* Translators: where a legend stands. */
        {N_("Above"), N_("Above the Axes")},
        {"◤", N_("Top Left")},
        {"◥", N_("Top Right")},
        {"◣", N_("Bottom Left")},
        {"◢", N_("Bottom Right")},
    };
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_widget_add_css_class(box, "linked");
    for (size_t place = 0; place < N_PLACES; place++) {
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(places[place].label),
                                         "hexpand", TRUE, "group", self->form.places[0], NULL);
        self->form.places[place] = GTK_TOGGLE_BUTTON(button);
        hs_name_control(button, _(places[place].name));
        hs_follow(button, "toggled", on_place, self);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}

static GtkWidget *new_commands(HsEditButton *self)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE, NULL);
    GtkWidget *add = self->form.add_note = gtk_button_new_with_label(_("Add a Note"));
    GtkWidget *reset = gtk_button_new_with_label(_("Reset the Panel"));

    hs_follow(add, "clicked", on_add_note, self);
    hs_follow(reset, "clicked", on_reset, self);
    gtk_box_append(GTK_BOX(box), add);
    gtk_box_append(GTK_BOX(box), reset);
    return box;
}

static GtkWidget *new_hint(void)
{
    GtkWidget *hint = g_object_new(
        GTK_TYPE_LABEL, "label", _("In any text, \\tau gives τ, x_1 gives x₁ and x^2 gives x²."),
        "wrap", TRUE, "width-chars", 30, "max-width-chars", 30, "xalign", 0.0F, NULL);

    gtk_widget_add_css_class(hint, "caption");
    gtk_widget_add_css_class(hint, "dim-label");
    return hint;
}

static void append_section(GtkBox *form, const char *heading, void *content)
{
    GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", heading, "xalign", 0.0F, NULL);

    gtk_widget_add_css_class(label, "caption-heading");
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(GTK_BOX(section), label);
    gtk_box_append(GTK_BOX(section), content);
    gtk_box_append(form, section);
    g_object_bind_property(content, "visible", section, "visible", G_BINDING_SYNC_CREATE);
}

static GtkWidget *new_form(HsEditButton *self)
{
    GtkBox *form = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                10, "width-request", WIDTH, NULL);

    self->form = (Form){.notes = hs_note_list_new(self->explorer, self->panel)};
    gtk_widget_add_css_class(GTK_WIDGET(form), "panel-form");
    for (size_t axis = 0; axis < 2 && hs_panel_has_axis(self->panel, axis); axis++) {
        self->form.axes[axis] = hs_axis_editor_new(self->explorer, self->panel, axis);
        append_section(form, axis == 0 ? _("Horizontal Axis") : _("Vertical Axis"),
                       self->form.axes[axis]);
    }
    append_section(form, _("Layers"), new_layers(self));
    if (hs_panel_has_axis(self->panel, 1))
        append_section(form, _("Legend"), new_places(self));
    if (hs_panels_with(HS_SHOWS_RUNS) & HS_PANELS(self->panel))
        append_section(form, _("Runs"), hs_run_styles_new(self->explorer));
    append_section(form, _("Notes"), self->form.notes);
    gtk_box_append(form, new_commands(self));
    gtk_box_append(form, new_hint());
    return GTK_WIDGET(form);
}

static void point_beside_plot(HsEditButton *self, GtkPopover *popover)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self)));
    graphene_rect_t in_window;
    graphene_rect_t plot;

    gtk_popover_set_pointing_to(popover, NULL);
    gtk_popover_set_position(popover, GTK_POS_BOTTOM);
    if (self->plot == NULL || !gtk_widget_compute_bounds(self->plot, window, &in_window) ||
        !gtk_widget_compute_bounds(self->plot, GTK_WIDGET(self->button), &plot))
        return;

    const float left = in_window.origin.x;
    const float right = (float)gtk_widget_get_width(window) - left - in_window.size.width;
    if (MAX(left, right) < WIDTH + EDGE)
        return;
    gtk_popover_set_position(popover, right >= WIDTH + EDGE ? GTK_POS_RIGHT : GTK_POS_LEFT);
    gtk_popover_set_pointing_to(popover,
                                &(GdkRectangle){(int)plot.origin.x, (int)plot.origin.y,
                                                (int)plot.size.width, (int)plot.size.height});
}

/* A field that is being edited passes its number on when it loses the focus. */
static void on_closed(HsEditButton *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;

    if (focus != NULL && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->scroller)) &&
        !gtk_widget_grab_focus(gtk_widget_get_first_child(GTK_WIDGET(self->button))))
        gtk_root_set_focus(root, NULL);
    self->form = (Form){0};
    gtk_scrolled_window_set_child(self->scroller, NULL);
}

static void prepare_popover(GtkMenuButton *button, void *data)
{
    HsEditButton *self = data;

    if (self->scroller == NULL) {
        self->scroller =
            g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                         "propagate-natural-height", TRUE, "max-content-height", MOST_HEIGHT, NULL);
        GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", self->scroller, NULL);
        hs_follow(popover, "closed", on_closed, self);
        gtk_menu_button_set_popover(button, popover);
    }
    if (self->form.notes != NULL)
        return;
    gtk_scrolled_window_set_child(
        self->scroller,
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", new_form(self), NULL));
    point_beside_plot(self, gtk_menu_button_get_popover(button));
    show_form(self);
}

static void dispose(GObject *object)
{
    HsEditButton *self = HS_EDIT_BUTTON(object);

    self->form = (Form){0};
    g_clear_pointer(&self->snapshot, hs_snapshot_unref);
    G_OBJECT_CLASS(hs_edit_button_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_EDIT_BUTTON(object)->explorer);
    G_OBJECT_CLASS(hs_edit_button_parent_class)->finalize(object);
}

static void hs_edit_button_class_init(HsEditButtonClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_edit_button_init(HsEditButton *self)
{
    self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "document-edit-symbolic",
                                "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->button), "quiet");
    gtk_widget_add_css_class(GTK_WIDGET(self->button), "edit-panel");
    hs_name_control(self->button, _("Edit the Panel"));
    gtk_menu_button_set_create_popup_func(self->button, prepare_popover, self, NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->button));
}

HsEditButton *hs_edit_button_new(HsExplorer *explorer, HsPanel panel, GtkWidget *plot)
{
    HsEditButton *self = g_object_new(HS_TYPE_EDIT_BUTTON, NULL);

    self->explorer = g_object_ref(explorer);
    self->panel = panel;
    self->plot = plot;
    hs_follow(explorer, "settings-changed", show_form, self);
    return self;
}

void hs_edit_button_set_snapshot(HsEditButton *self, HsSnapshot *snapshot)
{
    g_autoptr(HsSnapshot) old = self->snapshot;

    self->snapshot = snapshot != NULL ? hs_snapshot_ref(snapshot) : NULL;
    show_form(self);
}

void hs_edit_button_open(HsEditButton *self)
{
    gtk_menu_button_popup(self->button);
}

void hs_edit_button_add_note(HsEditButton *self, HsPoint at)
{
    hs_edit_button_open(self);
    if (self->form.notes != NULL && gtk_widget_get_sensitive(self->form.add_note))
        hs_note_list_add(self->form.notes, hs_is_gap(at) ? self->middle : at);
}
