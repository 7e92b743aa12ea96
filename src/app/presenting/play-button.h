/* Plays or pauses one parameter, or time. */
#pragma once

#include "app/presenting/player.h"

#define HS_TYPE_PLAY_BUTTON (hs_play_button_get_type())
G_DECLARE_FINAL_TYPE(HsPlayButton, hs_play_button, HS, PLAY_BUTTON, GtkButton)

/* `subject` is a parameter's index or HS_PLAY_TIME. */
GtkWidget *hs_play_button_new(HsPlayer *player, size_t subject);
