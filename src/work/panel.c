#include "work/panel.h"

#include <glib.h>

static const struct {
    const char *name;
    HsPanelTraits traits;
} panels[HS_PANEL_COUNT] = {
    [HS_PANEL_PHASE] = {"phase", HS_SHOWS_RUNS | HS_SHOWS_FLOW | HS_SHOWS_CYCLES | HS_AXES_PHASE |
                                     HS_FITS_X | HS_FITS_Y},
    [HS_PANEL_SERIES] = {"series", HS_SHOWS_RUNS | HS_AXES_TIME | HS_FITS_Y},
    [HS_PANEL_STRIP] = {"strip", HS_AXES_ALONG},
    [HS_PANEL_ROOTS] = {"roots", HS_FITS_X | HS_FITS_Y},
    [HS_PANEL_BRANCH] = {"branch", HS_SHOWS_CYCLES | HS_AXES_ALONG | HS_AXES_MEASURED | HS_FITS_Y},
    [HS_PANEL_MULTIPLIERS] = {"multipliers", HS_SHOWS_CYCLES},
    [HS_PANEL_CHART] = {"chart", HS_SHOWS_CHART | HS_AXES_CHART},
    [HS_PANEL_UNFOLDING] = {"unfolding", HS_SHOWS_UNFOLDING | HS_AXES_CHART},
};

const char *hs_panel_name(HsPanel panel)
{
    return panels[panel].name;
}

bool hs_panel_from_name(const char *name, HsPanel *panel)
{
    for (HsPanel candidate = 0; candidate < HS_PANEL_COUNT; candidate++) {
        if (g_str_equal(name, panels[candidate].name)) {
            *panel = candidate;
            return true;
        }
    }
    return false;
}

HsPanels hs_panels_with(HsPanelTraits traits)
{
    HsPanels found = 0;

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        found |= panels[panel].traits & traits ? HS_PANELS(panel) : 0;
    return found;
}
