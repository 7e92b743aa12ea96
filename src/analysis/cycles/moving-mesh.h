/* A predictor that moves the mesh along with the orbit's fronts.
 *
 * In a relaxation cycle most of the tangent δz is a shift of steep fronts, and z + ℓ δz is a good
 * guess only until a front has moved by its own width. Written as δz = −ξ(s) z′ + rest, with the
 * mesh moving at the speed ξ and the nodes at the speed of the rest, it stays good however steep
 * the fronts are. */
#pragma once

#include "analysis/cycles/corrector.h"

typedef struct {
    double *speeds;  /* ξ at each point of the mesh */
    HsProfile *rest; /* with the tangent's scalars */
    double pace;     /* the length of the rest, or the greatest |ξ′| if that is more */
} HsMeshMotion;

/* For a unit tangent on the orbit's mesh. NULL where a mesh at rest does nearly as well. */
HsMeshMotion *hs_mesh_motion_new(const HsCorrector *corrector, const HsProfile *orbit,
                                 const HsProfile *tangent);
void hs_mesh_motion_free(HsMeshMotion *motion);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsMeshMotion, hs_mesh_motion_free)

static inline double hs_mesh_motion_pace(const HsMeshMotion *motion)
{
    return motion != NULL ? motion->pace : 1;
}

/* A copy of a profile on the orbit's mesh, carried `length` along with it. That must be less than
 * 1 / pace, or intervals may close. Without a motion it is a plain copy. */
HsProfile *hs_mesh_motion_carry(const HsMeshMotion *motion, const HsProfile *profile,
                                double length);

/* The guess at `length` along the tangent. `motion` may be NULL. */
HsProfile *hs_mesh_motion_predict(const HsMeshMotion *motion, const HsProfile *orbit,
                                  const HsProfile *tangent, double length);
