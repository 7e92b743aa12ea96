/* One live panel of an explorer, with no frame or title. It is computed while it is on screen.
 * With the style class "bold" its curves are heavier, and it has footnotes, for want of a status
 * bar. hs_panel_input_attach() lets the pointer and the keys act on it. */
#pragma once

#include "app/explorer.h"
#include "app/panels/panel-renderer.h"

#define HS_TYPE_PANEL_VIEW (hs_panel_view_get_type())
G_DECLARE_FINAL_TYPE(HsPanelView, hs_panel_view, HS, PANEL_VIEW, GtkWidget)

GtkWidget *hs_panel_view_new(HsExplorer *explorer, HsPanel panel);

HsExplorer *hs_panel_view_get_explorer(HsPanelView *self);
HsPanel hs_panel_view_get_panel(HsPanelView *self);

/* The size of type, and so of lines and markers, as a multiple of the widget's own font. */
void hs_panel_view_set_font_scale(HsPanelView *self, double scale);

/* What is on screen. Its texture is NULL before the first drawing. */
const HsPicture *hs_panel_view_get_picture(HsPanelView *self);

/* Whether the picture shows the explorer's snapshot, and its axes have come to rest. */
bool hs_panel_view_is_settled(HsPanelView *self);

/* Whether it is a portrait with three axes, which is turned rather than panned. */
bool hs_panel_view_is_in_space(HsPanelView *self);

HsPick hs_panel_view_pick(HsPanelView *self, HsPoint position);

/* As hs_plot_snap(); HS_GAP before the first drawing. */
HsPoint hs_panel_view_snap(HsPanelView *self, HsPoint position);

/* Zooms or pans to these axes, as a step to undo. An unset range fits the data. The axis of
 * a parameter stops where that has no meaning, and widens its slider. */
void hs_panel_view_set_axes(HsPanelView *self, HsBox axes);

/* The axes that were last set, which the picture may not show yet; else those of the picture. */
HsBox hs_panel_view_get_axes(HsPanelView *self);

/* Brackets a drag in this panel. */
void hs_panel_view_set_grabbed(HsPanelView *self, bool grabbed);

/* Hides the pointer and its read-out while it is over this panel. */
void hs_panel_view_set_pointer_hidden(HsPanelView *self, bool hidden);

/* The text that is shown under the pointer, or NULL. */
const char *hs_panel_view_get_read_out(HsPanelView *self);
