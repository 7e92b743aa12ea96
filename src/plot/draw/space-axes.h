/* The box around a portrait in three variables: its far walls, with their grid, ticks and titles.
 */
#pragma once

#include "plot/draw/layout.h"

void hs_space_axes_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch);
