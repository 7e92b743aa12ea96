/* The commands on a window's document, as the action group "doc":
 *
 *   new, open, save, save-as    with their usual shortcuts
 *   load(s)                     a catalog id or a path; asks first about unsaved edits
 *   load-scene(ss)              a catalog id, or "" for the document's own text, and a scene's id
 *   edit                        shows or hides the editor (F9)
 *
 * The window also takes dropped files, asks before it closes, and keeps a recovery file of its
 * edits. */
#pragma once

#include "app/editor/document.h"

void hs_document_install_actions(HsDocument *document, GtkWindow *window);
