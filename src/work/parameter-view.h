/* Views of the panels whose axes are parameters, and which are computed over the sliders' ranges.
 */
#pragma once

#include "work/settings.h"

/* The nearest view in which those parameters have a meaning. */
HsBox hs_settings_confine_view(const HsSettings *settings, HsPanel panel, HsBox view);

/* The nearest view within a box, for a panel that is computed over no more than that. */
HsBox hs_view_moved_into(HsBox view, HsBox bounds);

/* Widens the sliders' ranges to as much of the panel's view as has a meaning. */
void hs_settings_cover_view(HsSettings *settings, HsPanel panel);
