/* Long lines for the screen. cairo strokes a path by outlining it, which takes milliseconds for a
 * spiral. Shading each pixel by its distance from the line looks the same, and is far quicker. */
#pragma once

#include "plot/geometry.h"

#include <cairo.h>

/* Paints a polyline with round joins and caps in cairo's source. The user's space must be the
 * device's but for a scale, with pixels of side `pixel`. */
void hs_raster_stroke(cairo_t *cr, const HsPoint *points, size_t count, double width, double pixel);
