/* The frame, with its grid, ticks and titles. */
#pragma once

#include "plot/draw/layout.h"

void hs_grid_draw(const HsCanvas *canvas, const HsLayout *layout);

/* The frame, its ticks, and all that hs_titles_draw draws. */
void hs_axes_draw(const HsCanvas *canvas, const HsLayout *layout);

/* The axes' titles, the footnote and the panel's letter. */
void hs_titles_draw(const HsCanvas *canvas, const HsLayout *layout);
