/* The text and the point of each note on a panel. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

#define HS_TYPE_NOTE_LIST (hs_note_list_get_type())
G_DECLARE_FINAL_TYPE(HsNoteList, hs_note_list, HS, NOTE_LIST, GtkBox)

HsNoteList *hs_note_list_new(HsExplorer *explorer, HsPanel panel);

/* Adds a note at a point of the data, and selects its text to be typed over. */
void hs_note_list_add(HsNoteList *self, HsPoint at);
