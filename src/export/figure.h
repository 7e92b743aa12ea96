/* Several panels on a page of a chosen size, as PNG, SVG or PDF. */
#pragma once

#include "plot/plot.h"

#define HS_FIGURE_ERROR (hs_figure_error_quark())
GQuark hs_figure_error_quark(void);

typedef enum {
    HS_FIGURE_ERROR_INVALID, /* the options cannot be met */
    HS_FIGURE_ERROR_FAILED,
} HsFigureError;

/* Changes the unit, and keeps the size. */
void hs_figure_set_unit(HsFigure *figure, HsUnit unit);

/* Fails, naming the option at fault, unless the figure can be drawn. */
bool hs_figure_check(const HsFigure *figure, GError **error);

/* The same for a figure that is to be drawn in pixels, which must also not be too many. */
bool hs_figure_check_raster(const HsFigure *figure, GError **error);

/* The page's width and height in points. */
HsPoint hs_figure_size(const HsFigure *figure);
