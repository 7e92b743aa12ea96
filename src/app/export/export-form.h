/* The options of an export. The signal "changed" follows each edit. */
#pragma once

#include "app/explorer.h"
#include "export/export.h"

#include <gtk/gtk.h>

/* All that is needed to write a file, but for its path and the settings. */
typedef struct {
    HsFigure figure;
    HsFormat format;
    bool is_sweep;
    HsMovie movie;
} HsExportPlan;

#define HS_TYPE_EXPORT_FORM (hs_export_form_get_type())
G_DECLARE_FINAL_TYPE(HsExportForm, hs_export_form, HS, EXPORT_FORM, GtkBox)

/* Ticks these panels, and offers these settings' parameters for a sweep. Settings that came from a
 * picture bring its page, once. All else stays. */
void hs_export_form_prepare(HsExportForm *self, const HsSettings *settings, HsPanels panels);

/* Gives each ticked panel a button that edits it in the explorer's settings. */
void hs_export_form_add_edit_buttons(HsExportForm *self, HsExplorer *explorer);

/* That of the preview, for those buttons. May be NULL. */
void hs_export_form_set_snapshot(HsExportForm *self, HsSnapshot *snapshot);

/* Valid until the next edit. */
const HsExportPlan *hs_export_form_get_plan(HsExportForm *self);
