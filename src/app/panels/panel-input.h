/* What the pointer and the keys do in a panel.
 *
 *   drag, arrow keys           move the panel's handle (handle.h); where there is none, pan
 *   click                      goes exactly to a curve or point; in the phase portrait it starts a
 *                              run, or chooses an equilibrium
 *   secondary click on a start removes the run; so does Delete, and Insert adds one
 *   Shift or the middle button pan
 *   wheel, pinch, +, −, 0      zoom and fit */
#pragma once

#include "app/panels/panel-view.h"

void hs_panel_input_attach(HsPanelView *view);
