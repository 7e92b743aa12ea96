/* What each kind of panel does with a snapshot. */
#pragma once

#include "plot/panels/words.h"
#include "plot/sketch.h"

typedef struct {
    const char *title; /* untranslated */

    /* Of the style it reads only `interactive`, `bold`, `clock` and `held`. */
    void (*sketch)(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style);

    void (*describe)(HsProse *prose, const HsSnapshot *snapshot);

    void (*tabulate)(GString *csv, const HsSnapshot *snapshot);

    /* What a pick at a point of the sketch reports; NULL for the point itself. */
    HsPoint (*interpret)(const HsSnapshot *snapshot, HsPoint point);
} HsPanelKind;

extern const HsPanelKind hs_phase_panel;
extern const HsPanelKind hs_series_panel;
extern const HsPanelKind hs_strip_panel;
extern const HsPanelKind hs_roots_panel;
extern const HsPanelKind hs_branch_panel;
extern const HsPanelKind hs_multipliers_panel;
extern const HsPanelKind hs_chart_panel;
extern const HsPanelKind hs_unfolding_panel;

const HsPanelKind *hs_panel_kind(HsPanel panel);

/* The panel's sketch, with its remark. It refers to the snapshot. */
HsSketch *hs_panel_sketch(HsPanel panel, const HsSnapshot *snapshot, const HsStyle *style);
