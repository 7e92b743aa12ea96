/* The geometry of a phase plane: nullclines, the flow field and the manifolds of saddles. */
#pragma once

#include "analysis/flow/simulate.h"

/* Two differential variables. With y = HS_NONE the plane is x(t) against x(t − τ). */
typedef struct {
    size_t x, y;
    HsBox box;
} HsPhasePlane;

typedef struct {
    HsPoint at, velocity;
} HsArrow;

typedef struct {
    /* For each axis, the HsPoint polylines on which its variable is steady, with a NaN point
     * between polylines. Empty where the plane does not determine them. */
    GArray *nullclines[2];
    GArray *arrows; /* of HsArrow on a grid; empty unless the model is a planar ODE */
} HsPortrait;

/* `reference` is a state that supplies the variables off the plane. */
HsPortrait *hs_portrait_find(HsField *field, HsPhasePlane plane, const double *reference);
void hs_portrait_free(HsPortrait *portrait);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsPortrait, hs_portrait_free)

/* One side (±1) of a saddle's manifold: the run from x* + side · ε v e^(λθ), for a real root λ with
 * eigenvector v. For λ < 0, which needs a model without delay, time runs backwards. */
HsTrajectory *hs_manifold_run(HsField *field, const double *saddle, const double *scales,
                              double root, const double *eigenvector, int side, double span,
                              GCancellable *cancellable);
