/* The options of an export. The signal "changed" follows each edit. */
#pragma once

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

/* Ticks these panels, and offers these settings' parameters for a sweep. All else stays. */
void hs_export_form_prepare(HsExportForm *self, const HsSettings *settings, HsPanels panels);

/* Valid until the next edit. */
const HsExportPlan *hs_export_form_get_plan(HsExportForm *self);
