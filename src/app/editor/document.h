/* The text behind a window's model, and the file that it came from. The explorer follows the text
 * as it is edited, and keeps the last model that could be read.
 *
 * Signals, without arguments:
 *   "opened"   another text has replaced this one, or it was saved
 *   "checked"  the text has been read: the diagnostics and the work may have changed
 * Properties: "title", which is marked while there are unsaved edits, and "editing", which says
 * whether the editor is on show. */
#pragma once

#include "app/explorer.h"
#include "work/work.h"

#include <gtksourceview/gtksource.h>

#define HS_TYPE_DOCUMENT (hs_document_get_type())
G_DECLARE_FINAL_TYPE(HsDocument, hs_document, HS, DOCUMENT, GObject)

/* Where a text came from. */
typedef struct {
    const char *name; /* a catalog id or a path, or NULL for a new model */
    bool is_copy;     /* whether saving needs another name: the catalog's, or a picture's */
} HsOrigin;

HsDocument *hs_document_new(HsExplorer *explorer);

/* Replaces the text without asking. The explorer gets the work's settings. */
void hs_document_open_work(HsDocument *self, HsWork *work, HsOrigin origin);

/* The same for a text that is still to be read. If it has errors, the editor opens on them. */
void hs_document_open_text(HsDocument *self, const char *text, HsOrigin origin);

/* Changes the text as one edit that can be undone. */
void hs_document_edit(HsDocument *self, const char *text);

/* Writes the text with the present settings, or as it stands while it has errors. */
bool hs_document_save(HsDocument *self, const char *path, GError **error);

/* Writes these scenes, of the present work, into the text. */
void hs_document_set_scenes(HsDocument *self, const GPtrArray *scenes);

HsExplorer *hs_document_get_explorer(HsDocument *self);
GtkTextBuffer *hs_document_get_buffer(HsDocument *self);
char *hs_document_dup_text(HsDocument *self);
HsOrigin hs_document_get_origin(HsDocument *self);
bool hs_document_is_modified(HsDocument *self);

/* What to call the document: the name of its file, or else the title of its model. */
char *hs_document_dup_name(HsDocument *self);

/* The last reading of this text that had no errors, or NULL. */
HsWork *hs_document_get_work(HsDocument *self);

/* Whether the text has been read since it last changed. */
bool hs_document_is_checked(HsDocument *self);

bool hs_document_has_errors(HsDocument *self);

/* Whether the work is that of the text as it stands, and the explorer shows its model. */
bool hs_document_is_in_step(HsDocument *self);

/* Of HsDiagnostic, from the last reading. */
const GArray *hs_document_get_diagnostics(HsDocument *self);
