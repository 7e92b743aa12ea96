/* The options of `figure` that edit panels and runs. Each stands for a line of saved work. */
#pragma once

#include "work/settings.h"

typedef enum {
    HS_EDIT_SHOW,
    HS_EDIT_HIDE,
    HS_EDIT_XLIM,
    HS_EDIT_YLIM,
    HS_EDIT_XSCALE,
    HS_EDIT_YSCALE,
    HS_EDIT_XLABEL,
    HS_EDIT_YLABEL,
    HS_EDIT_LEGEND,
    HS_EDIT_NOTE,
    HS_EDIT_RUN,
    HS_EDIT_STYLE,
    HS_EDIT_COUNT,
} HsEdit;

typedef struct {
    GStrv arguments[HS_EDIT_COUNT];
} HsEdits;

void hs_edits_clear(HsEdits *edits);

/* A new list of `others`, and then of the options that fill `edits`. */
GOptionEntry *hs_edits_add_entries(HsEdits *edits, const GOptionEntry *others);

/* An argument that names no panel is for those of `panels` that it suits. False after saying what
 * is wrong. */
bool hs_edits_apply(const HsEdits *edits, HsSettings *settings, HsPanels panels);
