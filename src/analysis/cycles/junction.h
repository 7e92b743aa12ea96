/* Where a branch of cycles runs into another. Beyond that point it would only retrace itself in a
 * mirror, or repeat a branch that is born there. */
#pragma once

#include "analysis/cycles/branch-start.h"

/* Looks ahead of a prepared point of the corrector's isotropy. Gives the orbit at which the
 * branch ends, if it has all but come to a more symmetric orbit or to a known branch point, and
 * otherwise NULL. `distance` receives how far along the tangent the nearest of those lies.
 * `to_vanishing` is as in HsBranchRecord. */
HsProfile *hs_junction_find(HsCorrector *corrector, const HsCycles *cycles,
                            const HsArcPoint *arc_point, double to_vanishing, double *distance);

/* Whether a step has gone through a more symmetric orbit, or slipped over to a branch of them. */
bool hs_junction_is_passed(const HsIsotropy *isotropy, const HsProfile *from, const HsProfile *to);

/* Whether a branch ends at the point of a birth from a period doubling or a branch point. */
bool hs_junction_is_at(const HsCycleBranch *branch, const HsBirth *birth);

/* Which of the HsBirth at its end the branch is, up to a mirror image; HS_NONE if it is none. */
size_t hs_junction_find_birth(const HsCycleBranch *branch, const GArray *births);

/* Whether the branch with this index ends at a branch point that is not among the events. */
bool hs_junction_is_new(const HsCycles *cycles, size_t index);

/* Makes such a point an event of the known branch that passes through it, on which another
 * crossing may have hidden it. False if there is no such branch. */
bool hs_junction_mark(HsCorrector *corrector, HsCycles *cycles, size_t index);

/* The symmetries of a plain cycle. */
HsIsotropy *hs_isotropy_of_orbit(HsGroup *group, const HsProfile *orbit);

/* The symmetries of the last orbit of a branch that ends at a branch point. */
HsIsotropy *hs_junction_isotropy(const HsCycleBranch *branch);
