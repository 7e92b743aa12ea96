/* The rows and columns of a figure. All lengths are in points. */
#pragma once

#include "export/figure.h"
#include "plot/geometry.h"

typedef struct {
    size_t count;
    HsPanel panels[HS_PANEL_COUNT]; /* in reading order */
    HsBox cells[HS_PANEL_COUNT];
} HsArrangement;

/* The height that suits the figure's panels at this width. */
double hs_arrangement_height(const HsFigure *figure, double width);

HsArrangement hs_arrange(const HsFigure *figure, HsBox room);
