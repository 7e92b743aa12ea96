/* Floats over the panels while something is played: says what, or names the bifurcation at which
 * a sweep has paused, and has the buttons to go on or stop. */
#pragma once

#include "app/presenting/player.h"

#define HS_TYPE_PLAY_BAR (hs_play_bar_get_type())
G_DECLARE_FINAL_TYPE(HsPlayBar, hs_play_bar, HS, PLAY_BAR, GtkBox)

GtkWidget *hs_play_bar_new(HsPlayer *player);
