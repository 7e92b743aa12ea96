/* The main window: a sidebar, three pages of panels and the status, all on one document.
 *
 * Actions, besides those of "doc" (editor/actions.h) and "choose" (panels/choices.h):
 *   win.page(s)           "dynamics", "bifurcations" or "unfolding"
 *   win.fill(s)           lets a panel fill its page, or brings the others back
 *   win.export, win.export-panel(s), win.export-report, win.copy
 *   win.undo, win.redo, win.reset
 *   win.add-run, win.pin(t)
 *   win.why, win.sidebar  show or hide those panes
 *   win.models, win.sliders, win.filter  take the focus there
 *   win.toast(s)          a passing message, in plain text */
#pragma once

#include "app/editor/document.h"
#include "app/panels/page.h"
#include "app/sidebar/sidebar.h"

#include <adwaita.h>

#define HS_TYPE_WINDOW (hs_window_get_type())
G_DECLARE_FINAL_TYPE(HsWindow, hs_window, HS, WINDOW, AdwApplicationWindow)

HsWindow *hs_window_new(GtkApplication *application, HsWork *work, HsOrigin origin);

HsDocument *hs_window_get_document(HsWindow *self);
HsExplorer *hs_window_get_explorer(HsWindow *self);
HsSidebar *hs_window_get_sidebar(HsWindow *self);

/* The page on show. */
HsPage *hs_window_get_page(HsWindow *self);
