/* The forms of standard output: JSON for programs, and tables for people. */
#pragma once

#include "work/settings.h"

#include <json-glib/json-glib.h>

/* Each adds the member `name` to the object in hand; with NULL, an element to the array in hand. */

void hs_json_begin_object(JsonBuilder *json, const char *name);
void hs_json_begin_array(JsonBuilder *json, const char *name);
void hs_json_add_text(JsonBuilder *json, const char *name, const char *text); /* NULL is null */
void hs_json_add_flag(JsonBuilder *json, const char *name, bool flag);
void hs_json_add_count(JsonBuilder *json, const char *name, size_t count); /* HS_NONE is null */
void hs_json_add_number(JsonBuilder *json, const char *name, double value); /* NaN and ∞ are null */
void hs_json_add_pair(JsonBuilder *json, const char *name, double first, double second);
void hs_json_add_complexes(JsonBuilder *json, const char *name, size_t count,
                           const HsComplex *values);
void hs_json_add_state(JsonBuilder *json, const char *name, const HsModel *model,
                       const double *state);

/* Starts a result: an object whose first member is "parameters". */
JsonBuilder *hs_json_begin_result(const HsSettings *settings);

/* Ends the result with "caveats", a list of those of the `count` that are not NULL, and prints it.
 * They go to standard error as well. */
void hs_json_print_result(JsonBuilder *json, size_t count, const char *const *caveats);

/* Prints a finished document. */
void hs_json_print(JsonBuilder *json);

/* The model's title, and the parameters' values. */
void hs_print_heading(const HsSettings *settings);

/* Text, wrapped to the width of a terminal. */
void hs_print_paragraph(const char *indent, const char *text);

/* Rows, each a GStrv, in aligned columns. */
void hs_print_table(const char *indent, const GPtrArray *rows);
