/* The directions in which symmetry guarantees a branch (Golubitsky, Stewart and Schaeffer,
 * Singularities and Groups in Bifurcation Theory II, 1988, XIII §3 and XVI §4).
 *
 * The symmetries of the point at which branches are born act on its critical modes. A branch sets
 * out along each line that is all that some subgroup leaves fixed; at a Hopf point, along each such
 * plane, in which the phase is free. In a ring these are the travelling and the standing waves. */
#pragma once

#include "analysis/cycles/harmonics.h"

typedef struct {
    GArray *actions;      /* of HsAction: the subgroup */
    HsComplex *direction; /* harmonics of norm 1 */
} HsAxial;

/* One HsAxial of each set of mirror images. The critical modes are the images of `mode`, in
 * harmonics, under the `actions`. Their real dimension goes to `dimension`. */
GArray *hs_axial_find(const HsGroup *group, const GArray *actions, const HsComplex *mode,
                      bool at_hopf, size_t *dimension);
