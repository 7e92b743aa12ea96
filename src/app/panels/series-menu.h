/* The menu that chooses the variables of the time series. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

/* For the present model and choice. Its actions, "series.…", are put on `widget`. */
GMenuModel *hs_series_menu_new(HsExplorer *explorer, GtkWidget *widget);
