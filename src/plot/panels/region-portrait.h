/* The small phase portraits around an unfolding. */
#pragma once

#include "plot/sketch.h"

/* Draws it in (w, w′), where w is the state's offset along the point's critical mode, or in the
 * amplitudes' plane. That opens up the loops, which are slivers in the model's own variables. For a
 * NULL `portrait` it has only its axes. */
HsSketch *hs_region_portrait_sketch(const HsUnfolding *unfolding, const HsRegionPortrait *portrait,
                                    const HsModel *model);

/* `portrait` may be NULL while it is being computed. */
const char *hs_region_portrait_caption(const HsUnfolding *unfolding, HsSite site,
                                       const HsRegionPortrait *portrait);
