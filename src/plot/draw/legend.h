/* The legend. It stands in rows above the axes, where it hides no data; or as a column in the
 * corner that the user has chosen. */
#pragma once

#include "plot/draw/canvas.h"

typedef struct {
    HsLook look;
    const HsTextLayout *text;
    size_t row;
    double offset; /* from the start of the row */
} HsLegendKey;

typedef struct {
    size_t count, rows;
    double width;
    bool inside;
    HsLegendKey keys[24];
} HsLegend;

/* The keys of the marks in view. The least important give way until the rest fit. */
void hs_legend_arrange(HsLegend *legend, const HsCanvas *canvas, const HsSketch *sketch, HsBox view,
                       double width, size_t most_rows);

static inline double hs_legend_row_height(const HsCanvas *canvas)
{
    return 1.35 * canvas->em;
}

bool hs_legend_lists(const HsLegend *legend, const HsCanvas *canvas, const char *key);

/* That of a legend inside the axes, with its edge. */
HsBox hs_legend_box(const HsLegend *legend, const HsCanvas *canvas, HsPoint bottom_left);

void hs_legend_draw(const HsLegend *legend, const HsCanvas *canvas, HsPoint bottom_left);
