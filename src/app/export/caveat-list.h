/* The caveats of a figure in full, each with a switch that leaves it out of the picture. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

#define HS_TYPE_CAVEAT_LIST (hs_caveat_list_get_type())
G_DECLARE_FINAL_TYPE(HsCaveatList, hs_caveat_list, HS, CAVEAT_LIST, GtkBox)

/* Those of the snapshot's panels; none for NULL. The switches change the explorer's settings. */
void hs_caveat_list_show(HsCaveatList *self, HsExplorer *explorer, const HsSnapshot *snapshot);
