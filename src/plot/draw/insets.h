/* Small pictures around the axes. */
#pragma once

#include "plot/draw/layout.h"

/* Sets the layout's cells for the insets, in order around it, their note, and the body that they
 * leave. */
void hs_insets_reserve(HsLayout *layout, const HsCanvas *canvas, const HsSketch *sketch);

/* Turns the order of the cells until each inset is as near as may be to its point. */
void hs_insets_assign(HsLayout *layout, const HsSketch *sketch);

/* Draws an inset's caption and outline, and gives the frame of its picture. */
HsFrame hs_inset_draw_frame(const HsCanvas *canvas, const HsInset *inset, HsBox cell);

/* Names its axes, over its picture. */
void hs_inset_draw_symbols(const HsCanvas *canvas, const HsInset *inset, HsBox area);
