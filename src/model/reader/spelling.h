/* How names are compared: case, Greek letters and slips of the finger. */
#pragma once

#include "model/basics.h"

/* What is left of a name without its case, with Greek spelled out: "Τ1" and "TAU1" give "tau1". */
char *hs_spelling_key(const char *name);

/* The Greek letter whose English name starts the text, or 0. `length` receives the name's. */
gunichar hs_spelling_greek_prefix(const char *text, size_t *length);

/* The English name of a small Greek letter, or NULL. */
const char *hs_spelling_greek_name(gunichar letter);

/* Whether two spellings of one name differ in the case of a letter that stands alone, as k₁ and K₁
 * do: in print those are two names. */
bool hs_spelling_differs_in_case(const char *a, const char *b);

/* The fewest insertions, deletions, changes and swaps of neighbours from one key to another.
 * It is SIZE_MAX for very long keys. */
size_t hs_spelling_distance(const char *a, const char *b);
