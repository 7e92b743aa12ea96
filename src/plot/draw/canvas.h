/* Lines, areas, symbols and text on a cairo surface, in a style. */
#pragma once

#include "plot/draw/path.h"
#include "plot/draw/typesetter.h"

typedef struct {
    cairo_t *cr;
    HsTypesetter *typesetter;
    HsTheme theme;
    bool interactive;
    double boldness;  /* multiplies the widths of curves */
    double em;        /* the font size */
    double pixel;     /* the side of one, or 0 on a vector surface */
    double tolerance; /* how far a line may stray */
    GArray *texts;    /* receives the HsBox of each text drawn */
    GArray *notes;    /* receives that of each note, empty if it is not in view; or NULL */
} HsCanvas;

/* The size of tick labels, legends and labels among the data, in font sizes. */
#define HS_SMALL_TYPE 0.88

/* That of notes on the data. */
#define HS_NOTE_TYPE 0.8

HsCanvas hs_canvas_make(cairo_t *cr, const HsStyle *style, HsTypesetter *typesetter, GArray *texts);

/* The nearest edge between pixels. */
double hs_canvas_snap(const HsCanvas *canvas, double position);
HsBox hs_canvas_snap_box(const HsCanvas *canvas, HsBox box);

/* A look's weight in the surface's units. */
static inline double hs_canvas_weight(const HsCanvas *canvas, double weight)
{
    return weight * canvas->em / 10;
}

void hs_canvas_set_ink(const HsCanvas *canvas, HsInk ink, double fade);

/* Adds it to cairo's path. */
void hs_canvas_trace_box(const HsCanvas *canvas, HsBox box);

/* Paints the theme's background, if it has one. */
void hs_canvas_clear(const HsCanvas *canvas, HsBox box);

/* Fills a crisp horizontal or vertical line, or an outline, in the ink last set. */
void hs_canvas_rule(const HsCanvas *canvas, HsPoint from, HsPoint to, double weight);
void hs_canvas_outline(const HsCanvas *canvas, HsBox box, double weight);

void hs_canvas_stroke(const HsCanvas *canvas, const HsPoint *points, size_t count, HsLook look);
void hs_canvas_fill(const HsCanvas *canvas, const HsPoint *points, size_t count, HsLook look);
void hs_canvas_symbol(const HsCanvas *canvas, HsPoint at, HsLook look);

/* An arrowhead centred on `at`, in the ink last set. `direction` has length 1. */
void hs_canvas_arrowhead(const HsCanvas *canvas, HsPoint at, HsPoint direction, double length);

/* A rounded patch of paper to put text on, with an edge if `edged`. */
void hs_canvas_patch(const HsCanvas *canvas, HsBox box, double radius, bool edged);

const HsTextLayout *hs_canvas_small_text(const HsCanvas *canvas, const char *text);

/* `box` is the text's own, from hs_text_box; for upright text, that box turned on its side. */
void hs_canvas_text(const HsCanvas *canvas, const HsTextLayout *text, HsBox box, HsInk ink);
void hs_canvas_text_upright(const HsCanvas *canvas, const HsTextLayout *text, HsBox box, HsInk ink);

/* Makes what is drawn next keep to an area, and pass behind the text in it. */
void hs_canvas_clip_out_text(const HsCanvas *canvas, HsBox area);

/* A number in a circle, whose radius is HS_TAG_RADIUS font sizes. */
#define HS_TAG_RADIUS 0.6
void hs_canvas_tag(const HsCanvas *canvas, const char *tag, HsPoint centre);
