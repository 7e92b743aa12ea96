/* A chart in the making: the curves that have been followed so far. */
#pragma once

#include "analysis/chart/trace.h"

typedef struct {
    HsSheet *sheet;
    GPtrArray *traces; /* of HsTrace */
    GPtrArray *points; /* of HsSpecialPoint */
    bool folds_only;   /* whether to follow only folds and branch points */
} HsDraft;

HsDraft *hs_draft_new(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);
void hs_draft_free(HsDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsDraft, hs_draft_free)

/* Follows every new curve that meets a grid of lines. The outermost run just inside the edges.
 * Fewer lines cross a pure delay, along which sweeps are quick and miss nothing. A fine grid is
 * thinned to 5 lines each way if it would take more than half of the effort. */
void hs_draft_survey(HsDraft *draft, size_t lines_each_way);

/* Follows the fold and the Hopf curve through a generic Bogdanov–Takens point. */
void hs_draft_unfold(HsDraft *draft, const HsSpecialPoint *point);

/* Adds the double Hopf points and the regions. The draft is left empty. */
HsChart *hs_draft_finish(HsDraft *draft);
