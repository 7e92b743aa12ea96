/* The one control behind which a panel is edited: its axes, layers, legend, runs and notes. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

#define HS_TYPE_EDIT_BUTTON (hs_edit_button_get_type())
G_DECLARE_FINAL_TYPE(HsEditButton, hs_edit_button, HS, EDIT_BUTTON, GtkBox)

/* The popover opens beside `plot` where there is room, so that its effect is seen. That may be
 * NULL, and must outlive the button. */
HsEditButton *hs_edit_button_new(HsExplorer *explorer, HsPanel panel, GtkWidget *plot);

/* The snapshot that is on show, which tells what the panel does by itself. May be NULL. */
void hs_edit_button_set_snapshot(HsEditButton *self, HsSnapshot *snapshot);

void hs_edit_button_open(HsEditButton *self);

/* Opens with a new note at a point of the data; for NaN, in the middle of the axes. */
void hs_edit_button_add_note(HsEditButton *self, HsPoint at);
