/* Exact elimination of variables from f(x, …, x) = 0. Private to this folder. */
#pragma once

#include "analysis/equilibria/reduced-system.h"
#include "model/field.h"

/* Gives HsReducedSystem cases, such that each equilibrium with no negative population is a root of
 * at least one. They hold for all values of a parameter in a range, unless `axis` is NULL.
 * Returns NULL if the cases are too many, or if one has more than `most_unknowns` or too few
 * equations. */
GPtrArray *hs_eliminate_variables(const HsField *field, const HsAxis *axis, size_t most_unknowns,
                                  GCancellable *cancellable);
