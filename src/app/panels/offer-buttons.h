/* The buttons that lead on from an empty panel. They stand over it, below its sentence. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

/* An overlay on `view`, the widget that shows the panel. */
GtkWidget *hs_offer_buttons_wrap(HsExplorer *explorer, HsPanel panel, GtkWidget *view);
