/* The roots of one block that are known so far, and the search for those that a count reveals. */
#pragma once

#include "analysis/spectrum/argument-principle.h"

/* Runs Newton's method from the guess, and adds a new root to `known`, which holds HsComplex with
 * im ≥ 0, rightmost first, repeated by multiplicity. True if it did. */
bool hs_add_root_from(const HsBlock *block, HsComplex guess, GArray *known);

/* How many known roots lie in the box, counted as hs_count_in_box does. */
size_t hs_known_in_box(const GArray *known, HsBox box);

/* Finds all `count` roots in the box. */
bool hs_isolate_roots(const HsBlock *block, HsBox box, size_t count, GArray *known);
