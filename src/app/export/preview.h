/* A figure as it will be exported, drawn on another thread and scaled to fit.
 * The signal "drawn" follows each new picture. */
#pragma once

#include "export/figure.h"

#include <gtk/gtk.h>

#define HS_TYPE_PREVIEW (hs_preview_get_type())
G_DECLARE_FINAL_TYPE(HsPreview, hs_preview, HS, PREVIEW, GtkWidget)

/* Copies both. The figure must pass hs_figure_check. */
void hs_preview_show(HsPreview *self, const HsFigure *figure, const HsSettings *settings);

/* Stops work, and drops the picture. */
void hs_preview_clear(HsPreview *self);

/* The picture of the last figure asked for, or NULL while that is being drawn. */
GdkTexture *hs_preview_get_texture(HsPreview *self);

/* What that figure shows, or NULL while it is being computed. */
HsSnapshot *hs_preview_get_snapshot(HsPreview *self);
