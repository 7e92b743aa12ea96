/* What the main window gains for teaching: play buttons, and the action group "stage":
 *
 *   present     presents the model's scenes from the present view, or resumes the last lecture
 *   built-in    presents the lecture that is built in
 *   open        asks for a lecture's file
 *   load(ay)    presents the lecture at that path
 *
 * The window also gets the actions of a player (player.h). */
#pragma once

#include "app/editor/document.h"
#include "app/sidebar/sidebar.h"

/* `overlay` lies over the panels. */
void hs_presenting_attach(GtkWindow *window, HsDocument *document, HsSidebar *sidebar,
                          GtkOverlay *overlay);
