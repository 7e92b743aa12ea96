/* The text of a band: its areas' labels within it, and its symbols' labels in a row above. */
#pragma once

#include "plot/draw/layout.h"

void hs_band_labels_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch);
