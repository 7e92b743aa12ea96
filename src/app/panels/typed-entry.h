/* An entry for a title, a note or a name, which the plots follow as it is typed. */
#pragma once

#include <gtk/gtk.h>

/* Calls typed(owner, entry) after each edit by the user. */
GtkWidget *hs_typed_entry_new(const char *name, GCallback typed, void *owner);

/* Leaves the entry alone if it differs from `text`, which may be NULL, only by spaces at its ends.
 */
void hs_typed_entry_show(void *entry, const char *text);
