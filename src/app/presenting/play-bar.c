#include "app/presenting/play-bar.h"

#include "app/widgets.h"
#include "model/typeset.h"

#include <glib/gi18n-lib.h>

struct _HsPlayBar {
    GtkBox parent;
    HsPlayer *player;

    GtkButton *toggle;
    GtkWidget *stop, *pausing;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(HsPlayBar, hs_play_bar, GTK_TYPE_BOX)

static char *describe(HsPlayer *player)
{
    const HsModel *model = hs_explorer_get_model(hs_player_get_explorer(player));
    const size_t subject = hs_player_get_subject(player);

    if (hs_player_get_stop(player) != NULL)
        return g_strdup(hs_player_get_stop(player));
    if (!hs_player_is_running(player) ||
        (subject != HS_PLAY_TIME && subject >= model->n_parameters))
        return g_strdup(_("Paused"));
    if (subject == HS_PLAY_TIME)
        return g_strdup(_("Playing time"));

    g_autofree char *name = hs_typeset_plain_name(model->parameters[subject].name);
    /* Translators: %s is a parameter's name. */
    return g_strdup_printf(_("Sweeping %s"), name);
}

static void show_state(HsPlayBar *self)
{
    const size_t subject = hs_player_get_subject(self->player);
    const bool running = hs_player_is_running(self->player);
    g_autofree char *text = describe(self->player);

    gtk_widget_set_visible(GTK_WIDGET(self), subject != HS_NONE);
    gtk_widget_set_visible(self->pausing, subject != HS_PLAY_TIME && running);
    hs_set_css_class(self, "at-stop", hs_player_get_stop(self->player) != NULL);
    hs_label_set_text(self->label, text);
    gtk_button_set_icon_name(self->toggle, running ? "media-playback-pause-symbolic"
                                                   : "media-playback-start-symbolic");
    hs_name_control(self->toggle, running ? _("Pause") : _("Go On"));
}

static void finalize(GObject *object)
{
    g_object_unref(HS_PLAY_BAR(object)->player);
    G_OBJECT_CLASS(hs_play_bar_parent_class)->finalize(object);
}

static void hs_play_bar_class_init(HsPlayBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/presenting/play-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, HsPlayBar, toggle);
    gtk_widget_class_bind_template_child(widget_class, HsPlayBar, stop);
    gtk_widget_class_bind_template_child(widget_class, HsPlayBar, pausing);
    gtk_widget_class_bind_template_child(widget_class, HsPlayBar, label);
}

static void hs_play_bar_init(HsPlayBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    hs_name_control(self->stop, _("Stop"));
}

GtkWidget *hs_play_bar_new(HsPlayer *player)
{
    HsPlayBar *self = g_object_new(HS_TYPE_PLAY_BAR, NULL);

    self->player = g_object_ref(player);
    hs_follow(player, "changed", show_state, self);
    show_state(self);
    return GTK_WIDGET(self);
}
