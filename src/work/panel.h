/* The panels, as far as they decide what is saved and computed. src/plot/panels draws them. */
#pragma once

#include <stdbool.h>

typedef enum {
    HS_PANEL_PHASE,
    HS_PANEL_SERIES,
    HS_PANEL_STRIP,
    HS_PANEL_ROOTS,
    HS_PANEL_BRANCH,
    HS_PANEL_MULTIPLIERS,
    HS_PANEL_CHART,
    HS_PANEL_UNFOLDING,
    HS_PANEL_COUNT,
} HsPanel;

/* A set of panels, one bit for each. */
typedef unsigned HsPanels;
#define HS_PANELS(panel) (1U << (panel))
#define HS_PANELS_ALL (HS_PANELS(HS_PANEL_COUNT) - 1)
#define HS_PANELS_QUICK                                                                            \
    (HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_SERIES) | HS_PANELS(HS_PANEL_STRIP) |          \
     HS_PANELS(HS_PANEL_ROOTS))

/* The names in files and on the command line: "phase", "series" and so on. */
const char *hs_panel_name(HsPanel panel);
bool hs_panel_from_name(const char *name, HsPanel *panel);

/* What a panel shows, and so which tasks it needs; and which settings choose its axes. */
typedef enum {
    HS_SHOWS_RUNS = 1 << 0,
    HS_SHOWS_FLOW = 1 << 1, /* nullclines, directions and manifolds */
    HS_SHOWS_CYCLES = 1 << 2,
    HS_SHOWS_CHART = 1 << 3,
    HS_SHOWS_UNFOLDING = 1 << 4,
    HS_AXES_PHASE = 1 << 5,
    HS_AXES_TIME = 1 << 6,
    HS_AXES_ALONG = 1 << 7,
    HS_AXES_MEASURED = 1 << 8,
    HS_AXES_CHART = 1 << 9,
    HS_FITS_X =
        1 << 10, /* the axis is fitted to the data, and is no range of time or a parameter */
    HS_FITS_Y = 1 << 11,
} HsPanelTraits;

/* The panels that have any of these traits. */
HsPanels hs_panels_with(HsPanelTraits traits);
