/* The saved work that an exported PNG or SVG file carries. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* Whether a file's bytes are those of a picture, and so not the text of a model. */
bool hs_embed_is_picture(GBytes *file);

/* The text of the saved work in a picture. `file_name` names it in an error. */
char *hs_embed_extract(GBytes *picture, const char *file_name, GError **error);

/* An HsDecoder: the text of a model's file, or of the saved work in a picture. */
char *hs_embed_decode(GBytes *file, const char *file_name, GError **error);

/* cairo's PNG, with its resolution in pixels per inch and the work unless that is NULL. */
GBytes *hs_embed_in_png(GBytes *png, double resolution, const char *work);

/* Gives an SVG a title and a description in plain text, and the work. */
void hs_embed_in_svg(GString *svg, const char *title, const char *description, const char *work);
