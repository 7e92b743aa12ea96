/* The ways in which a branch of cycles comes to an end of its own. */
#pragma once

#include "analysis/cycles/arclength-step.h"
#include "analysis/cycles/cycles.h"

/* What the tests for an end remember of a branch so far. */
typedef struct {
    HsRange values;
    double shortest_period;
    double greatest_odd; /* the amplitude of the odd part */
    double to_loop;      /* at most how far a homoclinic loop lies, beside the span of `values` */
    double to_vanishing; /* how far along the tangent the odd part vanishes; may be infinite */
} HsBranchRecord;

HsBranchRecord hs_branch_record_start(const HsProfile *birth);

/* Takes in the next prepared point, and tells whether the branch ends there, and how. */
HsCyclesEnding hs_branch_record_check(HsBranchRecord *record, const HsCorrector *corrector,
                                      const HsArcPoint *arc_point);

/* The part of that check which concerns a Hopf point or a period halving. */
HsCyclesEnding hs_branch_record_check_vanishing(HsBranchRecord *record,
                                                const HsCorrector *corrector,
                                                const HsArcPoint *arc_point);

/* Whether a step has gone through a Hopf point or a period halving, or slipped off there. */
bool hs_step_overshoots_end(const HsCorrector *corrector, const HsProfile *from,
                            const HsProfile *to);

/* Where the odd part vanishes, for a branch that ends at a Hopf point or a period halving. */
HsProfile *hs_branch_record_vanishing_point(const HsBranchRecord *record,
                                            const HsArcPoint *arc_point);

/* Moves that point, which was extrapolated from `last`, onto a known doubling if one is there. */
void hs_cycles_match_doubling(const HsCycles *cycles, const HsCorrector *corrector,
                              const HsProfile *last, HsProfile *vanishing);

/* The part of the check that concerns troughs and peaks. */
HsCyclesEnding hs_cycle_check_size(const HsProfile *point);

/* Whether the orbit lingers by a saddle, as it does near a loop or `closely` by one. The
 * corrector's field has the orbit's second parameter, if there is one. */
bool hs_cycle_is_by_saddle(const HsCorrector *corrector, const HsProfile *orbit, bool closely);

/* Whether a loop goes through several saddles. */
bool hs_loop_is_heteroclinic(const HsCorrector *corrector, const HsProfile *loop);

/* Why the branch could not be followed past its last orbit; HS_CYCLES_END_LOST if that is unknown.
 */
HsCyclesEnding hs_branch_record_explain_loss(const HsBranchRecord *record,
                                             const HsCorrector *corrector, const HsProfile *last);
