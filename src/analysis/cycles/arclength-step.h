/* A point of a family of orbits with its tangent, and the pseudo-arclength step to the next. */
#pragma once

#include "analysis/cycles/moving-mesh.h"

/* A family is lost where not even a step of this length succeeds. */
#define HS_SHORTEST_STEP 1e-6

/* A step must leave this part of an orbit's asymmetry, or it has slipped onto another branch. */
#define HS_LEAST_LEFT 0.15

/* The cosine above which a branch heads straight for the point at which it ends. */
#define HS_HEAD_ON 0.98

typedef struct {
    HsProfile *point, *tangent;
} HsArcPoint;

void hs_arc_point_clear(HsArcPoint *arc_point);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsArcPoint, hs_arc_point_clear)

/* Takes over what `from` holds. */
void hs_arc_point_move(HsArcPoint *arc_point, HsArcPoint *from);

/* Corrects `guess` at right angles to `heading`, and heads that way. */
bool hs_arc_point_find(HsCorrector *corrector, const HsProfile *guess, const HsProfile *heading,
                       HsArcPoint *arc_point);

/* Readies a point to be left: fits the corrector's measure and the mesh to its orbit. False if
 * the orbit has grown too intricate. */
bool hs_arc_point_prepare(HsCorrector *corrector, HsArcPoint *arc_point);

/* Goes `length` along the tangent. Gives the factor by which the next step may be longer, or 0 if
 * this one was too long. `motion` is NULL for a mesh at rest. */
double hs_arclength_step(HsCorrector *corrector, const HsArcPoint *from, const HsMeshMotion *motion,
                         double length, HsArcPoint *next);
