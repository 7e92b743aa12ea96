#include "work/layer.h"

#include <glib/gi18n-lib.h>

enum {
    PHASE = HS_PANELS(HS_PANEL_PHASE),
    SERIES = HS_PANELS(HS_PANEL_SERIES),
    STRIP = HS_PANELS(HS_PANEL_STRIP),
    ROOTS = HS_PANELS(HS_PANEL_ROOTS),
    BRANCH = HS_PANELS(HS_PANEL_BRANCH),
    MULTIPLIERS = HS_PANELS(HS_PANEL_MULTIPLIERS),
    CHART = HS_PANELS(HS_PANEL_CHART),
    UNFOLDING = HS_PANELS(HS_PANEL_UNFOLDING),
    ALL = HS_PANELS_ALL,
};

static const HsLayerKind kinds[HS_LAYER_COUNT] = {
    [HS_LAYER_NONE] = {"", "", ALL, HS_ON},
    [HS_LAYER_RUNS] = {"runs", N_("Runs"), PHASE, HS_ON},
    [HS_LAYER_HISTORY] = {"history", N_("History"), PHASE | SERIES, HS_ON},
    [HS_LAYER_EQUILIBRIA] = {"equilibria", N_("Equilibria"), PHASE | SERIES | BRANCH, HS_ON},
    [HS_LAYER_NEGATIVE] = {"negative", N_("Negative equilibria"), PHASE | BRANCH | CHART, HS_OFF},
    [HS_LAYER_CYCLES] = {"cycles", N_("Cycles"), PHASE | BRANCH, HS_ON},
    [HS_LAYER_NULLCLINES] = {"nullclines", N_("Nullclines"), PHASE, HS_ON},
    [HS_LAYER_MANIFOLDS] = {"manifolds", N_("Manifolds"), PHASE, HS_AUTOMATIC},
    [HS_LAYER_FLOW] = {"flow", N_("Flow field"), PHASE, HS_ON},
    [HS_LAYER_REGIONS] = {"shading", N_("Shading"),
                          ROOTS | BRANCH | MULTIPLIERS | CHART | UNFOLDING, HS_ON},
    [HS_LAYER_POINTS] = {"points", N_("Special points"), BRANCH | CHART | UNFOLDING, HS_ON},
    /* Translators: curves of equilibria or cycles in which a population is absent. */
    [HS_LAYER_BOUNDARY] = {"boundary", N_("Boundary curves"), BRANCH | CHART | UNFOLDING, HS_ON},
    /* Translators: the curves on which cycles fold, double or give birth to a torus. */
    [HS_LAYER_CYCLE_CURVES] = {"cycle-curves", N_("Curves of cycles"), CHART | UNFOLDING, HS_ON},
    [HS_LAYER_PORTRAITS] = {"portraits", N_("Small portraits"), UNFOLDING, HS_ON},
    /* Translators: the line or the marker that shows where the sliders stand. */
    [HS_LAYER_CURSOR] = {"cursor", N_("Slider’s cursor"), STRIP | BRANCH | CHART | UNFOLDING,
                         HS_ON},
    /* Translators: each variable of the time series is drawn in a row of its own. */
    [HS_LAYER_ROWS] = {"rows", N_("Separate rows"), SERIES, HS_AUTOMATIC},
    [HS_LAYER_GRID] = {"grid", N_("Grid"), ALL & ~STRIP, HS_AUTOMATIC},
    [HS_LAYER_LABELS] = {"labels", N_("Labels"), STRIP | BRANCH | MULTIPLIERS | CHART | UNFOLDING,
                         HS_ON},
    [HS_LAYER_LEGEND] = {"legend", N_("Legend"), ALL, HS_ON},
    [HS_LAYER_CAVEAT] = {"caveat", N_("Caveat"), ALL, HS_ON},
};

G_STATIC_ASSERT(HS_LAYER_COUNT <= 8 * sizeof(HsLayers));

const HsLayerKind *hs_layer_kind(HsLayer layer)
{
    return &kinds[layer];
}

HsLayer hs_layer_from_name(const char *name)
{
    HsLayer layer = HS_LAYER_COUNT - 1;

    while (layer != HS_LAYER_NONE && !g_str_equal(name, kinds[layer].name))
        layer--;
    return layer;
}
