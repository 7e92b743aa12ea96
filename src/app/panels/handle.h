/* What a user can move in a panel: a run's start in the phase portrait, the parameter of the strip
 * and the diagram, the two parameters of the chart and the unfolding. */
#pragma once

#include "app/panels/panel-renderer.h"

typedef struct {
    HsPanel panel;
    size_t run; /* in the phase portrait */
} HsHandle;

/* Whether the picture has this handle, and its model is still that of the settings. */
bool hs_handle_exists(HsHandle handle, const HsPicture *picture, const HsSettings *settings);

/* Where the settings put the handle, on the picture's axes. */
HsPoint hs_handle_locate(HsHandle handle, const HsPicture *picture, const HsSettings *settings);

/* Moves it towards a point on the picture's axes. It stays in view, on round numbers. */
void hs_handle_move(HsHandle handle, const HsPicture *picture, HsPoint to, HsSettings *settings);

/* Puts the parameters exactly on what was picked. */
void hs_handle_snap(HsHandle handle, const HsPicture *picture, HsPick pick, HsSettings *settings);
