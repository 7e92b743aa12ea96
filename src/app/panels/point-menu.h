/* The list of the chart's points of codimension two, from which the unfolding takes one. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

/* A menu button that names the point on show, and hides while the chart has none. It has the action
 * "point.choose", whose state and parameter are a kind and a place (udd). */
GtkWidget *hs_point_menu_new(HsExplorer *explorer);
