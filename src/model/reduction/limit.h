/* Limits of expressions as t → ∞, with the state held fixed. */
#pragma once

#include "model/reduction/coefficients.h"

/* Replaces the roots by their limits, and tells whether t dropped out or they settled. If some
 * have none, t persists: those stay, and `persisting` receives all nodes that are to blame. */
HsTimeDependence hs_take_limits(HsCoefficients *coefficients, const HsNode **roots, size_t count,
                                GHashTable *persisting);
