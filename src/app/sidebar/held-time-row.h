/* "Hold t at …", which shows only for a model whose equations mention t. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

#define HS_TYPE_HELD_TIME_ROW (hs_held_time_row_get_type())
G_DECLARE_FINAL_TYPE(HsHeldTimeRow, hs_held_time_row, HS, HELD_TIME_ROW, GtkBox)

GtkWidget *hs_held_time_row_new(HsExplorer *explorer);
