/* The parts of a panel that can be switched on and off. A row in layer.c gives a layer its name in
 * saved work and on the command line, and its switch in the window. */
#pragma once

#include "work/panel.h"

#include <stdint.h>

typedef enum {
    HS_LAYER_NONE, /* of what is always there */
    HS_LAYER_RUNS,
    HS_LAYER_HISTORY,
    HS_LAYER_EQUILIBRIA,
    HS_LAYER_NEGATIVE,
    HS_LAYER_CYCLES,
    HS_LAYER_NULLCLINES,
    HS_LAYER_MANIFOLDS,
    HS_LAYER_FLOW,
    HS_LAYER_REGIONS,
    HS_LAYER_POINTS,
    HS_LAYER_BOUNDARY,
    HS_LAYER_CYCLE_CURVES,
    HS_LAYER_PORTRAITS,
    HS_LAYER_CURSOR,
    HS_LAYER_ROWS, /* of the time series: on, each variable has its own */
    HS_LAYER_GRID,
    HS_LAYER_LABELS,
    HS_LAYER_LEGEND,
    HS_LAYER_CAVEAT, /* only a figure can do without it */
    HS_LAYER_COUNT,
} HsLayer;

/* A set of layers, one bit for each. */
typedef uint64_t HsLayers;
#define HS_LAYERS(layer) (UINT64_C(1) << (layer))

/* These change the snapshot, so one panel that has them on shows them in all. */
#define HS_LAYERS_SHARED HS_LAYERS(HS_LAYER_NEGATIVE)

typedef enum {
    HS_OFF,
    HS_ON,
    HS_AUTOMATIC, /* on, unless the panel finds that it does better without */
} HsLayerState;

typedef struct {
    const char *name;
    const char *title; /* pass it through gettext */
    HsPanels panels;   /* those that have it */
    HsLayerState usual;
} HsLayerKind;

const HsLayerKind *hs_layer_kind(HsLayer layer);

/* HS_LAYER_NONE for an unknown name. */
HsLayer hs_layer_from_name(const char *name);

static inline bool hs_panel_has_layer(HsPanel panel, HsLayer layer)
{
    return (hs_layer_kind(layer)->panels & HS_PANELS(panel)) != 0;
}
