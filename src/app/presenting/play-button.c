#include "app/presenting/play-button.h"

#include "app/widgets.h"
#include "model/typeset.h"

#include <glib/gi18n-lib.h>

struct _HsPlayButton {
    GtkButton parent;
    size_t subject;
    HsPlayer *player;
};

G_DEFINE_FINAL_TYPE(HsPlayButton, hs_play_button, GTK_TYPE_BUTTON)

static void show_state(HsPlayButton *self)
{
    const HsModel *model = hs_explorer_get_model(hs_player_get_explorer(self->player));
    const bool running =
        hs_player_get_subject(self->player) == self->subject && hs_player_is_running(self->player);

    gtk_button_set_icon_name(GTK_BUTTON(self), running ? "media-playback-pause-symbolic"
                                                       : "media-playback-start-symbolic");
    if (running) {
        hs_name_control(self, _("Pause"));
    } else if (self->subject == HS_PLAY_TIME) {
        hs_name_control(self, _("Play Time"));
    } else if (self->subject < model->n_parameters) {
        g_autofree char *name = hs_typeset_plain_name(model->parameters[self->subject].name);
        /* Translators: %s is a parameter's name. The button sweeps its slider. */
        g_autofree char *text = g_strdup_printf(_("Play %s"), name);
        hs_name_control(self, text);
    }
}

static void finalize(GObject *object)
{
    g_object_unref(HS_PLAY_BUTTON(object)->player);
    G_OBJECT_CLASS(hs_play_button_parent_class)->finalize(object);
}

static void hs_play_button_class_init(HsPlayButtonClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_play_button_init(HsPlayButton *self)
{
    gtk_button_set_has_frame(GTK_BUTTON(self), FALSE);
    gtk_widget_set_focus_on_click(GTK_WIDGET(self), FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(self), "quiet");
}

GtkWidget *hs_play_button_new(HsPlayer *player, size_t subject)
{
    HsPlayButton *self = g_object_new(HS_TYPE_PLAY_BUTTON, NULL);

    self->player = g_object_ref(player);
    self->subject = subject;
    if (subject != HS_PLAY_TIME)
        gtk_actionable_set_action_target(GTK_ACTIONABLE(self), "t", (guint64)subject);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self),
                                   subject == HS_PLAY_TIME ? "play.time" : "play.sweep");
    hs_follow(player, "changed", show_state, self);
    hs_follow(hs_player_get_explorer(player), "model-changed", show_state, self);
    show_state(self);
    return GTK_WIDGET(self);
}
