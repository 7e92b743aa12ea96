/* Keeps a document's edits from being lost: it drafts them, offers the drafts that a crash left
 * behind, and follows the document's file when another program changes it. */
#pragma once

#include "app/editor/document.h"

#define HS_TYPE_KEEPER (hs_keeper_get_type())
G_DECLARE_FINAL_TYPE(HsKeeper, hs_keeper, HS, KEEPER, GObject)

/* It must not outlive the window. */
HsKeeper *hs_keeper_new(HsDocument *document, GtkWindow *window);

/* The user has chosen to lose the edits. */
void hs_keeper_discard(HsKeeper *self);

/* Whether the document's file holds a change that this window has not seen. It reads the file. */
bool hs_keeper_file_has_changed(HsKeeper *self);
