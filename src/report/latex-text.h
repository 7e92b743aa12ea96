/* Text and formulas as LaTeX. The result is ASCII, needs no package, and holds no command that the
 * input chose. A character that TeX's own fonts lack is set as its code point, as in [U+4E2D]. */
#pragma once

#include "model/basics.h"

/* Text as it stands, such as a title. */
void hs_latex_add_text(GString *latex, const char *text);

/* A sentence or a cell, in which such words as "τ₀⁺ = 1.5" are set as mathematics. */
void hs_latex_add_prose(GString *latex, const char *text);

/* Pango markup with <i>, <sub> and <sup>, as model/typeset.h writes it, for math mode. */
void hs_latex_add_formula(GString *latex, const char *markup);

/* Whether no character would be set as its code point. */
bool hs_latex_can_set(const char *text);
