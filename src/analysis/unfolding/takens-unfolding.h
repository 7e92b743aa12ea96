/* The unfolding of a generic Bogdanov–Takens point. */
#pragma once

#include "analysis/unfolding/unfolding.h"

/* That of the point in or near the axes' ranges that lies nearest to `near`. NULL if there is none,
 * or the curves through it cannot be followed. Without `complete` it leaves out the slow parts. */
HsUnfolding *hs_takens_unfolding_find(const HsField *field, HsAxis x, HsAxis y, HsPoint near,
                                      bool complete, GCancellable *cancellable);
