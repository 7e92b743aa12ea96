/* Text among the data. Each piece goes where it hides least, never over another or beyond the
 * frame. A label that has no such place is shortened, or left out. */
#pragma once

#include "plot/draw/layout.h"

/* Draws the marks' labels. `paths` holds each mark's HsPath; NULL if it is live. */
void hs_labels_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                    const GPtrArray *paths);
