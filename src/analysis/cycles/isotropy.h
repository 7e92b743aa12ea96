/* The symmetries of a cycle, and how a branch is kept to them.
 *
 * A branch is solved among the orbits with its own symmetries, over the first 1/k of the period
 * if the rest repeats that. Newton's method then meets no singularity where a symmetry breaks, nor
 * on a standing wave, which in a long ring can all but slide round. */
#pragma once

#include "analysis/cycles/profile.h"
#include "analysis/cycles/symmetry.h"

/* A symmetry γ of the model with a shift θ in phase. It takes x(s) to γ x(s − θ). */
typedef struct {
    const HsSymmetry *symmetry;
    double shift; /* in [0, 1) */
} HsAction;

static inline const HsAction *hs_action_at(const GArray *actions, size_t index)
{
    return &g_array_index(actions, HsAction, index);
}

/* Every HsAction that can leave a cycle unchanged: as γ has some order m, θ is a multiple of 1/m.
 */
GArray *hs_actions_all(const HsGroup *group);

/* The actions that leave the orbits of a branch unchanged. Immutable and shared. */
typedef struct HsIsotropy HsIsotropy;
struct HsIsotropy {
    HsGroup *group;
    GArray *actions; /* of HsAction */
    GArray *others;  /* the rest of hs_actions_all */
    size_t repeats;  /* k */

    /* In the branch's coordinates, measured from `origin`: */
    double *origin;
    double *projection; /* the mean of the symmetries with no shift; NULL for the identity alone */
    const size_t *to;   /* the symmetry with the shift 1/k… */
    double *factors;    /* …and its factors */
};

/* It takes over `actions`, which must be a group. */
HsIsotropy *hs_isotropy_new(HsGroup *group, GArray *actions, const HsCoordinates *coordinates);
HsIsotropy *hs_isotropy_ref(HsIsotropy *isotropy);
void hs_isotropy_unref(HsIsotropy *isotropy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsIsotropy, hs_isotropy_unref)

/* Whether there is an isotropy, and the profile's mesh repeats as it requires. */
bool hs_isotropy_fits(const HsIsotropy *isotropy, const HsProfile *profile);

/* Whether there is an isotropy whose orbits may have multiple multipliers. */
bool hs_isotropy_makes_twins(const HsIsotropy *isotropy);

/* Makes a change δz on such a mesh symmetric, from its first 1/k. */
void hs_isotropy_fill(const HsIsotropy *isotropy, size_t nodes, double *change);

/* A symmetric copy of a nearly symmetric profile, on a mesh that fits. `isotropy` may be NULL. */
HsProfile *hs_isotropy_impose(const HsIsotropy *isotropy, const HsProfile *profile);

/* The mean of the images of a change of `point`, which has all these symmetries itself. */
HsProfile *hs_isotropy_average(const HsIsotropy *isotropy, const HsProfile *point,
                               const HsProfile *change);
