/* A table of selectable text that fits any width. Its headings wrap first; then each row goes on
 * over further lines. */
#pragma once

#include <gtk/gtk.h>

#define HS_TYPE_TABLE_VIEW (hs_table_view_get_type())
G_DECLARE_FINAL_TYPE(HsTableView, hs_table_view, HS, TABLE_VIEW, GtkWidget)

/* Rows of equal length, each a GStrv, the columns' headings first. */
void hs_table_view_set_rows(HsTableView *self, const GPtrArray *rows);

/* A label like its cells, which wraps, can be selected, and is no stop for Tab. */
GtkLabel *hs_selectable_label_new(const char *style);
