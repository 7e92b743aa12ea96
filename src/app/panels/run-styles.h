/* The name, the width and the colour of each run. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

#define HS_TYPE_RUN_STYLES (hs_run_styles_get_type())
G_DECLARE_FINAL_TYPE(HsRunStyles, hs_run_styles, HS, RUN_STYLES, GtkBox)

GtkWidget *hs_run_styles_new(HsExplorer *explorer);
