/* Where a branch starts: at a Hopf point, a period doubling or a branch point of cycles. */
#pragma once

#include "analysis/cycles/arclength-step.h"
#include "analysis/cycles/cycles.h"
#include "analysis/cycles/isotropy.h"

/* The branch is point + ε · mode + ε² · drift + …, in which only the drift's scalars are known. */
typedef struct {
    HsProfile *point;
    HsProfile *mode;          /* of amplitude 1 */
    double drift[HS_SCALARS]; /* 0 where unknown */
    HsIsotropy *isotropy; /* of the branch; NULL until hs_branching_… tell the directions apart */
    bool at_branch_point;
    HsBranchStart seed; /* where the point is a plain cycle, and the mode its tangent */
} HsBirth;

void hs_birth_clear(HsBirth *birth);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsBirth, hs_birth_clear)

/* The orbit of no amplitude at a Hopf point, on the mesh of `like`. */
HsProfile *hs_birth_point(const HsBifurcation *hopf, const HsProfile *like);

HsBirth hs_birth_at_hopf(const HsField *field, const HsSweep *sweep, const HsBifurcation *hopf);
HsBirth hs_birth_in_coordinates(HsCoordinates *coordinates, const HsBifurcation *hopf);

/* Its mode is NULL on failure. */
HsBirth hs_birth_at_doubling(HsCorrector *corrector, const HsOrbit *orbit);

/* Its mode is NULL if the multiplier at 1 belongs to an absent population, or on failure. */
HsBirth hs_birth_at_branch_point(HsCorrector *corrector, const HsOrbit *orbit);

HsProfile *hs_birth_predict(const HsBirth *birth, double amplitude);

/* The branch's first orbit, so close that no bifurcation should lie before it. */
bool hs_birth_leave(const HsBirth *birth, HsCorrector *corrector, HsArcPoint *first);
