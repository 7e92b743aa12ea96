/* The limits, the scale and the title of one axis of a panel. */
#pragma once

#include "app/explorer.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

#define HS_TYPE_AXIS_EDITOR (hs_axis_editor_get_type())
G_DECLARE_FINAL_TYPE(HsAxisEditor, hs_axis_editor, HS, AXIS_EDITOR, GtkGrid)

/* `axis` is 0 for the horizontal one. */
HsAxisEditor *hs_axis_editor_new(HsExplorer *explorer, HsPanel panel, size_t axis);

/* Shows the settings, and the axis as it is drawn where they leave that open. */
void hs_axis_editor_show(HsAxisEditor *self, const HsAxisSummary *drawn);
