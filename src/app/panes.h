/* Shares the window's width among three children, given in this order: the panels, "Why?" and the
 * sidebar.
 *
 * Where the panels would have too little room, the sidebar folds away and "Why?" goes below them.
 * A folded sidebar can be shown again, beside the panels or, failing that, over them.
 *
 * Properties: "show-sidebar", and "folded" (read only). */
#pragma once

#include <gtk/gtk.h>

#define HS_TYPE_PANES (hs_panes_get_type())
G_DECLARE_FINAL_TYPE(HsPanes, hs_panes, HS, PANES, GtkWidget)
