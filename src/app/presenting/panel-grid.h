/* Just the panels that the settings ask for, arranged for a wide screen. */
#pragma once

#include "app/panels/panel-view.h"

#define HS_TYPE_PANEL_GRID (hs_panel_grid_get_type())
G_DECLARE_FINAL_TYPE(HsPanelGrid, hs_panel_grid, HS, PANEL_GRID, GtkWidget)

GtkWidget *hs_panel_grid_new(HsExplorer *explorer);

HsPanelView *hs_panel_grid_get_view(HsPanelGrid *self, HsPanel panel);
