/* A spiral whose turns lie so close that they would merge into a solid ring. */
#pragma once

#include "plot/draw/path.h"

/* The line's data, of HsPoint, without enough of its crowded turns that the rest stand apart. The
 * first and the last turn stay. NULL unless a line of this `width` would make such a ring. */
GArray *hs_spiral_spaced(const HsFrame *frame, const HsPoint *data, size_t count, double width);
