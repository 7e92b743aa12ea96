/* The page of a figure, as an exported picture remembers it. src/export draws it. */
#pragma once

#include "work/panel.h"

#include <stddef.h>

typedef enum {
    HS_THEME_LIGHT,
    HS_THEME_DARK,
    HS_THEME_GREYSCALE,
    HS_THEME_TRANSPARENT,
} HsTheme;

typedef enum {
    HS_UNIT_MILLIMETRE,
    HS_UNIT_INCH,
    HS_UNIT_PIXEL,
} HsUnit;

/* Their names in files and on the command line, up to a NULL. */
extern const char *const hs_theme_names[];
extern const char *const hs_unit_names[];

typedef struct {
    HsPanels panels;
    unsigned columns;     /* 0 to suit the panels; the strip always has a row to itself */
    bool letters;         /* whether several panels are labelled (a), (b), … */
    bool values;          /* whether a line gives the parameters' values */
    bool svg_text;        /* whether an SVG has its text as text, rather than as outlines */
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

/* A copy with its own title, in one block for g_free(). The title is tidied as a typed text is.
 * NULL gives NULL. */
HsFigure *hs_figure_copy(const HsFigure *figure);

/* Whether they agree in all but their panels. Either may be NULL. */
bool hs_figures_share_page(const HsFigure *a, const HsFigure *b);
