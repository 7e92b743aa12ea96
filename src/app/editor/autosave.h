/* Keeps a document's edits from being lost: it writes them to a recovery file, offers the recovery
 * files that a crash left behind, and follows the document's file when another program changes it.
 */
#pragma once

#include "app/editor/document.h"

#define HS_TYPE_AUTOSAVE (hs_autosave_get_type())
G_DECLARE_FINAL_TYPE(HsAutosave, hs_autosave, HS, AUTOSAVE, GObject)

/* It must not outlive the window. */
HsAutosave *hs_autosave_new(HsDocument *document, GtkWindow *window);

/* The user has chosen to lose the edits. */
void hs_autosave_discard(HsAutosave *self);

/* Whether the document's file holds a change that this window has not seen. It reads the file. */
bool hs_autosave_file_has_changed(HsAutosave *self);
