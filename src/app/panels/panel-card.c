#include "app/panels/panel-card.h"

#include "app/number-field.h"
#include "app/panels/choices.h"
#include "app/panels/clipboard.h"
#include "app/panels/edit-button.h"
#include "app/panels/normal-form-note.h"
#include "app/panels/offer-buttons.h"
#include "app/panels/panel-input.h"
#include "app/panels/point-menu.h"
#include "app/panels/series-menu.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _HsPanelCard {
    GtkBox parent;
    HsExplorer *explorer;
    HsPanel panel;
    HsPanelView *view;
    HsNumberField *span;
    HsEditButton *edit;
    HsPoint click;      /* the point of the data at which the menu is being asked for, or HS_GAP */
    HsPoint menu_point; /* that at which it was last opened */

    GtkLabel *title;
    GtkBox *tools;
    GtkWidget *fit, *fill;
    GtkMenuButton *menu_button;
    GMenuModel *menu;
};

G_DEFINE_FINAL_TYPE(HsPanelCard, hs_panel_card, GTK_TYPE_BOX)

static void run_action(GtkWidget *widget, const char *name, G_GNUC_UNUSED GVariant *parameter)
{
    HsPanelCard *self = HS_PANEL_CARD(widget);
    const char *panel = hs_panel_name(self->panel);

    if (g_str_equal(name, "panel.fit"))
        hs_panel_view_set_axes(self->view, (HsBox){0});
    else if (g_str_equal(name, "panel.fill"))
        gtk_widget_activate_action(widget, "win.fill", "s", panel);
    else if (g_str_equal(name, "panel.edit"))
        hs_edit_button_open(self->edit);
    else if (g_str_equal(name, "panel.note"))
        hs_edit_button_add_note(self->edit, self->menu_point);
    else if (g_str_equal(name, "panel.copy"))
        hs_clipboard_copy_picture(self->view);
    else if (g_str_equal(name, "panel.copy-data"))
        hs_clipboard_copy_data(self->view);
    else if (g_str_equal(name, "panel.export"))
        gtk_widget_activate_action(widget, "win.export-panel", "s", panel);
    else
        gtk_menu_button_popup(self->menu_button);
}

/* Menus are made when opened, which keeps them out of the program's start. */
static void make_menu(GtkMenuButton *button, void *data)
{
    HsPanelCard *self = data;
    const HsModel *model = hs_explorer_get_model(self->explorer);
    const size_t n_outputs = model->n + model->n_aux;
    g_autoptr(GMenu) menu = g_menu_new();

    self->menu_point = self->click;
    if (self->panel == HS_PANEL_PHASE && n_outputs >= 3) {
        g_autoptr(GMenuModel) axes = hs_choice_menu_new(self->explorer, HS_CHOICE_PHASE_Z);
        g_menu_append_submenu(menu, _("_Third Axis (3-D)"), axes);
    }
    if (self->panel == HS_PANEL_SERIES && n_outputs >= 2) {
        g_autoptr(GMenuModel) outputs = hs_series_menu_new(self->explorer, GTK_WIDGET(self));
        g_menu_append_submenu(menu, _("_Variables"), outputs);
    }
    for (int i = 0; i < g_menu_model_get_n_items(self->menu); i++) {
        g_autoptr(GMenuItem) section = g_menu_item_new_from_model(self->menu, i);
        g_menu_append_item(menu, section);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void on_secondary_click(HsPanelCard *self, G_GNUC_UNUSED int presses, double x, double y)
{
    graphene_point_t at;

    if (gtk_widget_compute_point(GTK_WIDGET(self), GTK_WIDGET(self->view),
                                 &GRAPHENE_POINT_INIT((float)x, (float)y), &at))
        self->click = hs_panel_view_snap(self->view, (HsPoint){at.x, at.y});
    gtk_menu_button_popup(self->menu_button);
    self->click = HS_GAP;
}

static void on_title_click(HsPanelCard *self, int presses)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    if (presses == 2)
        gtk_widget_activate_action(GTK_WIDGET(self), "panel.fill", NULL);
}

static void on_span_entered(HsPanelCard *self, double span)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    settings->span = span;
    settings->views[HS_PANEL_SERIES].x = (HsRange){0};
    hs_explorer_apply(self->explorer, settings);
}

static void show_settings(HsPanelCard *self)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);
    const HsBox axes = settings->views[self->panel];
    const bool turned =
        hs_panel_view_is_in_space(self->view) && !hs_turns_equal(settings->turn, HS_USUAL_TURN);

    gtk_widget_set_visible(self->fit, hs_range_is_set(axes.x) || hs_range_is_set(axes.y) || turned);
    if (self->span != NULL)
        hs_number_field_set_value(
            self->span, settings->span > 0 || snapshot == NULL ? settings->span : snapshot->span);
}

static void add_span(HsPanelCard *self)
{
    /* Translators: stands before the field for the time up to which a model is run. */
    GtkWidget *label = gtk_label_new(_("Span"));
    GtkWidget *play = g_object_new(GTK_TYPE_BUTTON, "icon-name", "media-playback-start-symbolic",
                                   "action-name", "play.time", "has-frame", FALSE, NULL);

    self->span = HS_NUMBER_FIELD(hs_number_field_new());
    hs_number_field_set_limits(self->span, 0, 1e9);
    hs_number_field_set_least_width(self->span, 5);
    hs_name_control(self->span, _("Time Span (0 to Suit the Model)"));
    hs_name_control(play, _("Play Time"));
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(self->tools, play);
    gtk_box_append(self->tools, label);
    gtk_box_append(self->tools, GTK_WIDGET(self->span));
    hs_follow(self->span, "entered", on_span_entered, self);
    hs_follow(self->explorer, "snapshot-changed", show_settings, self);
}

static void add_choice(HsPanelCard *self, HsChoice choice)
{
    gtk_box_append(self->tools, hs_choice_button_new(self->explorer, choice));
}

static void add_switch(HsPanelCard *self, const char *label, const char *tip, const char *action)
{
    gtk_box_append(self->tools, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "tooltip-text",
                                             tip, "action-name", action, "has-frame", FALSE, NULL));
}

static void add_tools(HsPanelCard *self)
{
    const HsPanel panel = self->panel;

    if (panel == HS_PANEL_UNFOLDING)
        gtk_box_append(self->tools, hs_point_menu_new(self->explorer));
    if (panel == HS_PANEL_BRANCH || panel == HS_PANEL_UNFOLDING)
        add_switch(self, _("Normal Form"), _("Overlay the Normal Form’s Prediction"),
                   "choose.predictions");
    if (panel == HS_PANEL_UNFOLDING)
        add_switch(self, "β₁, β₂", _("Use the Normal Form’s Parameters"), "choose.in-beta");
    if (panel == HS_PANEL_PHASE) {
        add_choice(self, HS_CHOICE_PHASE_X);
        add_choice(self, HS_CHOICE_PHASE_Y);
    }
    if (panel == HS_PANEL_SERIES)
        add_span(self);
    if (panel == HS_PANEL_STRIP || panel == HS_PANEL_BRANCH)
        add_choice(self, HS_CHOICE_ALONG);
    if (panel == HS_PANEL_BRANCH)
        add_choice(self, HS_CHOICE_MEASURED);
    if (panel == HS_PANEL_ROOTS)
        add_choice(self, HS_CHOICE_EQUILIBRIUM);
    if (panel == HS_PANEL_CHART || panel == HS_PANEL_UNFOLDING) {
        add_choice(self, HS_CHOICE_CHART_X);
        add_choice(self, HS_CHOICE_CHART_Y);
    }
}

static void pass_on_snapshot(HsPanelCard *self)
{
    hs_edit_button_set_snapshot(self->edit, hs_explorer_get_snapshot(self->explorer));
}

static void add_edit_button(HsPanelCard *self)
{
    self->edit = hs_edit_button_new(self->explorer, self->panel, GTK_WIDGET(self));
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(self->fill)), GTK_WIDGET(self->edit),
                               gtk_widget_get_prev_sibling(self->fill));
    hs_follow(self->explorer, "snapshot-changed", pass_on_snapshot, self);
    pass_on_snapshot(self);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_PANEL_CARD(object)->explorer);
    G_OBJECT_CLASS(hs_panel_card_parent_class)->finalize(object);
}

static void hs_panel_card_class_init(HsPanelCardClass *class)
{
    static const struct {
        const char *name;
        unsigned key;
        GdkModifierType modifiers;
    } actions[] = {
        {"panel.fit", GDK_KEY_0, GDK_CONTROL_MASK},
        {"panel.fill", GDK_KEY_Return, 0},
        {"panel.edit", GDK_KEY_F2, 0},
        {"panel.copy", GDK_KEY_c, GDK_CONTROL_MASK},
        {"panel.copy-data", GDK_KEY_c, GDK_CONTROL_MASK | GDK_SHIFT_MASK},
        {"panel.export", GDK_KEY_e, GDK_CONTROL_MASK | GDK_SHIFT_MASK},
        {"panel.menu", GDK_KEY_Menu, 0},
    };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        gtk_widget_class_install_action(widget_class, actions[i].name, NULL, run_action);
        gtk_widget_class_add_binding_action(widget_class, actions[i].key, actions[i].modifiers,
                                            actions[i].name, NULL);
    }
    gtk_widget_class_install_action(widget_class, "panel.note", NULL, run_action);
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/panel-card.ui");
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, title);
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, tools);
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, fit);
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, fill);
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, menu_button);
    gtk_widget_class_bind_template_child(widget_class, HsPanelCard, menu);
    gtk_widget_class_bind_template_callback(widget_class, on_title_click);
    gtk_widget_class_bind_template_callback(widget_class, on_secondary_click);
}

static void hs_panel_card_init(HsPanelCard *self)
{
    self->click = self->menu_point = HS_GAP;
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->menu_button, make_menu, self, NULL);
    hs_name_control(self->menu_button, _("Panel Menu"));
    hs_name_control(self->fit, _("Fit the Data"));
}

GtkWidget *hs_panel_card_new(HsExplorer *explorer, HsPanel panel)
{
    HsPanelCard *self = g_object_new(HS_TYPE_PANEL_CARD, NULL);

    self->explorer = g_object_ref(explorer);
    self->panel = panel;
    self->view = HS_PANEL_VIEW(hs_panel_view_new(explorer, panel));
    hs_panel_input_attach(self->view);
    gtk_box_append(GTK_BOX(self), hs_offer_buttons_wrap(explorer, panel, GTK_WIDGET(self->view)));
    if (panel == HS_PANEL_UNFOLDING)
        gtk_box_append(GTK_BOX(self), hs_normal_form_note_new(explorer));
    gtk_label_set_text(self->title, hs_plot_title(panel));
    hs_set_accessible_name(self, hs_plot_title(panel));
    add_tools(self);
    add_edit_button(self);
    hs_panel_card_set_filling(self, false);
    hs_follow(explorer, "settings-changed", show_settings, self);
    show_settings(self);
    return GTK_WIDGET(self);
}

HsPanelView *hs_panel_card_get_view(HsPanelCard *self)
{
    return self->view;
}

void hs_panel_card_set_filling(HsPanelCard *self, bool filling)
{
    gtk_button_set_icon_name(GTK_BUTTON(self->fill),
                             filling ? "view-restore-symbolic" : "view-fullscreen-symbolic");
    hs_name_control(self->fill, filling ? _("Show All Panels") : _("Fill the Window"));
}
