/* Copies a panel. The work is done on another thread, and a toast tells of its end. */
#pragma once

#include "app/panels/panel-view.h"

/* The panel as it is on screen, but on white paper, without handles, and twice as sharp. */
void hs_clipboard_copy_picture(HsPanelView *view);

/* Its data as CSV. */
void hs_clipboard_copy_data(HsPanelView *view);
