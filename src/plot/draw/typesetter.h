/* Text, set as mathematics is: italic variables, and true subscripts and superscripts.
 *
 * All text in a plot is plain UTF-8, never markup. HS_NAME marks a name of the model within it. */
#pragma once

#include "plot/geometry.h"

#include <pango/pangocairo.h>

#define HS_NAME(name) "\x02" name "\x03"

/* Any text between these is lowered, or raised. They do not nest. */
#define HS_TEXT_LOWER "\x0e"
#define HS_TEXT_RAISE "\x10"
#define HS_TEXT_LEVEL "\x0f"

/* The same text, broken into two lines at the space nearest its middle. */
char *hs_text_fold(const char *text);

/* For people, outside a plot. */
char *hs_text_to_plain(const char *text);

/* Pango markup for a font of this size. */
char *hs_text_to_markup(const char *text, double size);

typedef struct {
    PangoLayout *layout;
    double width, height; /* of a box that holds all the ink */
    double middle;        /* from the top of that box to the middle of a digit, or of a paragraph */
    HsPoint origin;       /* of the layout, from the box's corner */
} HsTextLayout;

/* Keeps the text that it has set. */
typedef struct HsTypesetter HsTypesetter;

/* `hinted` puts glyphs on whole units, which suits a screen. */
HsTypesetter *hs_typesetter_new(bool hinted);
void hs_typesetter_free(HsTypesetter *typesetter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTypesetter, hs_typesetter_free)

/* Forgets all text if there is much of it. Until then, what it has returned stays valid. */
void hs_typesetter_tidy(HsTypesetter *typesetter);

const HsTextLayout *hs_typesetter_line(HsTypesetter *typesetter, const char *text, double size);
const HsTextLayout *hs_typesetter_bold(HsTypesetter *typesetter, const char *text, double size);

/* Centred lines, cut short with an ellipsis where they outgrow the width and the height. */
const HsTextLayout *hs_typesetter_paragraph(HsTypesetter *typesetter, const char *text, double size,
                                            double width, double height);

/* The box of the text with `at` a fraction `across` of its width and `down` its height. */
HsBox hs_text_box(const HsTextLayout *text, HsPoint at, double across, double down);
