/* Plays an explorer: sweeps one parameter, or runs a dot along the trajectories. It takes a step
 * in each frame of its widget while it plays, and asks for no frame otherwise.
 *
 * The widget gets the action group "play":
 *   sweep(t)  starts to sweep that parameter, or pauses it, or goes on
 *   time      the same for time
 *   toggle    pauses or goes on; at rest it starts the scene's sweep, or else time
 *   stop
 *   pausing   whether a sweep pauses at each bifurcation
 *
 * The signal "changed" tells of a change in anything that the functions below give. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

/* Stands for time, in place of a parameter's index. */
#define HS_PLAY_TIME (HS_NONE - 1)

#define HS_TYPE_PLAYER (hs_player_get_type())
G_DECLARE_FINAL_TYPE(HsPlayer, hs_player, HS, PLAYER, GSimpleActionGroup)

/* The widget owns the player. */
HsPlayer *hs_player_attach(HsExplorer *explorer, GtkWidget *widget);

HsExplorer *hs_player_get_explorer(HsPlayer *self);

/* What is being played or is paused: a parameter, HS_PLAY_TIME or HS_NONE. */
size_t hs_player_get_subject(HsPlayer *self);

bool hs_player_is_running(HsPlayer *self);

/* The name of the bifurcation at which the sweep has paused, or NULL. */
const char *hs_player_get_stop(HsPlayer *self);
