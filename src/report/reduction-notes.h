/* In words: which equations were analysed, or why there are none. */
#pragma once

#include "explore/snapshot.h"
#include "report/report.h"

/* What became of t, and the levels of the totals; NULL if the equations stand as written. */
char *hs_word_reduction(const HsReduction *reduction);

/* Why a reduction leaves nothing to analyse, or NULL. `first` and `second` are the parameters that
 * vary in it, if they are to blame; or else HS_NONE. */
char *hs_word_not_autonomous(const HsModel *model, const HsReduction *reduction, size_t first,
                             size_t second);

/* The same for the analysis that a panel shows. */
char *hs_word_not_autonomous_in(const HsSnapshot *snapshot, HsPanel panel);

/* A section in prose, and the keys `time`, `held_time`, `totals` and `note` in JSON. */
void hs_report_reduction(HsReport *report, const HsReduction *reduction);
