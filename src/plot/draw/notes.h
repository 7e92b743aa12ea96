/* The user's notes, each with an arrow to its point. One whose point is out of view is left out. */
#pragma once

#include "plot/draw/layout.h"
#include "plot/draw/occupancy-grid.h"

/* A note without an offset goes where it hides least of `ink`, which may be NULL, and keeps clear
 * of the boxes that are `taken`. Each note is added to both. */
void hs_notes_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                   HsGrid *ink, GArray *taken);
