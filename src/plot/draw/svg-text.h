/* Text as SVG's <text>, which a drawing program can edit. cairo itself writes only outlines. */
#pragma once

#include "plot/draw/typesetter.h"
#include "plot/palette.h"

/* From now on, the text of a canvas on `cr` is appended to `elements` instead of being drawn. */
void hs_svg_text_collect(cairo_t *cr, GString *elements);

/* False, with nothing done, unless text is being collected. The text turns about its corner. */
bool hs_svg_text_take(cairo_t *cr, const HsTextLayout *text, HsPoint corner, double angle,
                      HsColour colour);
