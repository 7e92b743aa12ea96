#include "app/presenting/presenter-slider.h"

#include "app/presenting/play-button.h"
#include "app/widgets.h"
#include "model/typeset.h"
#include "report/wording.h"

struct _HsPresenterSlider {
    GtkBox parent;
    size_t parameter;
    GtkWidget *slider, *button;
    GtkInscription *value; /* unlike a label, it changes without a new layout of the window */
};

G_DEFINE_FINAL_TYPE(HsPresenterSlider, hs_presenter_slider, GTK_TYPE_BOX)

/* The room only grows, so that the slider holds still under the pointer. */
static void make_room(HsPresenterSlider *self, const char *number)
{
    gtk_inscription_set_min_chars(
        self->value, MAX(gtk_inscription_get_min_chars(self->value), g_utf8_strlen(number, -1)));
}

static void show_value(HsPresenterSlider *self, HsExplorer *explorer)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);

    if (self->parameter < settings->model->n_parameters) {
        g_autofree char *number = hs_word_number(settings->values[self->parameter], 4);
        make_room(self, number);
        gtk_inscription_set_text(self->value, number);
    }
}

/* A second scale under the strip's would be read against it. So the strip's own handle stands in
 * for the slider, which stays unseen to take the keys. */
static void give_way_to_strip(HsPresenterSlider *self, HsExplorer *explorer)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);
    const bool on_strip =
        (settings->panels & HS_PANELS(HS_PANEL_STRIP)) && settings->along == self->parameter;

    if (on_strip == gtk_widget_has_css_class(GTK_WIDGET(self), "on-strip"))
        return;
    hs_set_css_class(self, "on-strip", on_strip);
    gtk_widget_set_can_target(self->slider, !on_strip);
    gtk_box_reorder_child_after(GTK_BOX(self), self->button,
                                on_strip ? GTK_WIDGET(self->value) : self->slider);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(HS_PRESENTER_SLIDER(widget)->slider);
}

static void hs_presenter_slider_class_init(HsPresenterSliderClass *class)
{
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void hs_presenter_slider_init(HsPresenterSlider *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "presenter-slider");
}

GtkWidget *hs_presenter_slider_new(HsPlayer *player, size_t parameter)
{
    HsExplorer *explorer = hs_player_get_explorer(player);
    const HsParameter *about = &hs_explorer_get_model(explorer)->parameters[parameter];
    g_autofree char *name = hs_typeset_name(about->name);
    g_autofree char *markup = g_strconcat(name, " = ", NULL);
    g_autofree char *plain_name = hs_typeset_plain_name(about->name);
    g_autofree char *full_name = g_strjoin(", ", plain_name, about->meaning, NULL);
    const HsRange range = hs_explorer_get_settings(explorer)->ranges[parameter];
    g_autofree char *typical = hs_word_number(hs_range_at(range, 1.0 / 7), 4);
    HsPresenterSlider *self = g_object_new(HS_TYPE_PRESENTER_SLIDER, NULL);
    GtkWidget *slider = hs_slider_new(explorer, parameter);
    GtkWidget *button = hs_play_button_new(player, parameter);

    self->parameter = parameter;
    self->slider = slider;
    self->button = button;
    self->value = g_object_new(GTK_TYPE_INSCRIPTION, "min-chars", 6, "valign", GTK_ALIGN_START,
                               "wrap-mode", PANGO_WRAP_WORD, NULL);
    make_room(self, typical);
    gtk_widget_set_hexpand(slider, TRUE);
    hs_set_accessible_name(slider, full_name);
    gtk_widget_set_focusable(button, FALSE);
    gtk_widget_set_valign(button, GTK_ALIGN_START);

    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "valign",
                                GTK_ALIGN_START, "tooltip-text", about->meaning, NULL));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->value));
    gtk_box_append(GTK_BOX(self), slider);
    gtk_box_append(GTK_BOX(self), button);
    hs_follow(explorer, "settings-changed", show_value, self);
    hs_follow(explorer, "settings-changed", give_way_to_strip, self);
    show_value(self, explorer);
    give_way_to_strip(self, explorer);
    return GTK_WIDGET(self);
}
