/* The unfolding of a cusp, a generalized Hopf, a fold–Hopf or a double Hopf point. */
#pragma once

#include "analysis/unfolding/unfolding.h"

/* `point` is one of the chart of these axes. Where no normal form holds, as also at a
 * Bogdanov–Takens point that comes here, the result has the curves alone and says so. Without
 * `complete` it leaves out the slow parts. */
HsUnfolding *hs_sector_unfolding_find(const HsField *field, HsAxis x, HsAxis y,
                                      const HsSpecialPoint *point, bool complete,
                                      GCancellable *cancellable);

/* A copy of a point, with its normal form. */
HsSpecialPoint *hs_special_point_with_form(const HsField *field, HsAxis x, HsAxis y,
                                           const HsSpecialPoint *point);
