/* A figure's page: its title, its panels in their cells, and its line of values. */
#pragma once

#include "export/figure.h"
#include "plot/draw/layout.h"

/* What the pages of a movie have in common, so that their axes and their text stand still. */
typedef struct {
    HsBox views[HS_PANEL_COUNT];
    HsMargins margins[HS_PANEL_COUNT];
    HsInnerFit fits[HS_PANEL_COUNT];
    size_t swept; /* the parameter that changes, or HS_NONE */
    double step;  /* by how much, from one page to the next */
} HsSharedLayout;

HsSharedLayout hs_shared_layout_of(const HsBox views[HS_PANEL_COUNT]);

/* Widens the shared margins and inner fits until they hold this page's text and data. */
void hs_figure_page_measure(const HsFigure *figure, const HsSnapshot *snapshot,
                            HsSharedLayout *shared);

/* Draws in points. `texts`, unless NULL, receives the HsBox of each piece of text. */
void hs_figure_page_draw(const HsFigure *figure, cairo_t *cr, const HsSnapshot *snapshot,
                         const HsSharedLayout *shared, GArray *texts);
