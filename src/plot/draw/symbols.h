/* A sketch's symbols, among which a marker hides nothing. */
#pragma once

#include "plot/draw/canvas.h"

/* The radius, in font sizes, of the open ring that a marker becomes over a symbol or a text. */
#define HS_RING_RADIUS 0.8

/* Draws those marks that have a path. They may stand astride the frame. */
void hs_symbols_draw(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                     const GPtrArray *paths);

/* How far a mark's symbol at a place on the surface reaches, with a marker's ring around it. */
double hs_symbol_reach(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                       const HsMark *mark, HsPoint at);
