/* Several panels on a page of a chosen size, as PNG, SVG or PDF. */
#pragma once

#include "plot/plot.h"

#define HS_FIGURE_ERROR (hs_figure_error_quark())
GQuark hs_figure_error_quark(void);

typedef enum {
    HS_FIGURE_ERROR_INVALID, /* the options cannot be met */
    HS_FIGURE_ERROR_FAILED,
} HsFigureError;

typedef enum {
    HS_UNIT_MILLIMETRE,
    HS_UNIT_INCH,
    HS_UNIT_PIXEL,
} HsUnit;

typedef struct {
    HsPanels panels;
    unsigned columns;     /* 0 to suit the panels; the strip always has a row to itself */
    bool letters;         /* whether several panels are labelled (a), (b), … */
    bool values;          /* whether a line gives the parameters' values */
    const char *title;    /* plain text, or NULL */
    double width, height; /* in `unit`; a height of 0 suits the panels */
    HsUnit unit;
    double resolution; /* pixels per inch */
    double font_size;  /* in points */
    HsTheme theme;
} HsFigure;

typedef struct {
    const char *name;  /* on the command line */
    const char *title; /* pass it through gettext */
    double width, height;
    HsUnit unit;
    double resolution, font_size;
} HsPreset;

/* The first is the default. */
const HsPreset *hs_figure_presets(size_t *count);
void hs_figure_apply_preset(HsFigure *figure, const HsPreset *preset);

HsFigure hs_figure_default(HsPanels panels);

/* Changes the unit, and keeps the size. */
void hs_figure_set_unit(HsFigure *figure, HsUnit unit);

/* Fails, naming the option at fault, unless the figure can be drawn. */
bool hs_figure_check(const HsFigure *figure, GError **error);

/* The same for a figure that is to be drawn in pixels, which must also not be too many. */
bool hs_figure_check_raster(const HsFigure *figure, GError **error);

/* The page's width and height in points. */
HsPoint hs_figure_size(const HsFigure *figure);
