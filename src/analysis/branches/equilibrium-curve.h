/* The curve of equilibria f(x, …, x, μ) = 0. A place on it is x followed by μ. */
#pragma once

#include "analysis/numeric/continuation.h"
#include "model/field.h"

/* A variable below this share of its scale is zero but for rounding. An absent species must neither
 * move the others nor tie their blocks together. */
#define HS_ABSENT 1e-20

/* Scaled distances, beside HS_SAME_PLACE. */
#define HS_NEAR_BRANCH 0.02 /* well above the sag of a branch's pieces */
#define HS_COINCIDENT 1e-9  /* between two points, or frequencies, that were each located */
#define HS_LOCATED 1e-13    /* how well a point is known at best */

typedef struct {
    HsField *field; /* which is moved along the axis */
    HsAxis axis;
    const double *typical; /* the variables' scales */
    double *scales;        /* the tracer's: at least the typical, and no less than the variable */
    double *u, *jacobians, *df;
    HsTracer *tracer;
} HsSteadyCurve;

/* The size of the parameter's own values: that of its slider's. */
double hs_axis_size(const HsModel *model, HsAxis axis);

/* What lengths along the axis are measured against, near a value. It is the width of the range,
 * unless that would hide the model's own values, or be lost in the rounding of this one. */
double hs_axis_span(const HsModel *model, HsAxis axis, double value);

HsSteadyCurve *hs_steady_curve_new(HsField *field, HsAxis axis, const double *scales);
void hs_steady_curve_free(HsSteadyCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSteadyCurve, hs_steady_curve_free)

/* Moves the field to a place, and gives the state there, in which absent species are zero. */
void hs_steady_curve_visit(const HsSteadyCurve *curve, const double *place, double *state);

void hs_steady_curve_rescale(HsSteadyCurve *curve, const double *place);

/* Starts the tracer, towards rising μ or falling. */
bool hs_steady_curve_start(HsSteadyCurve *curve, const double *place, bool rising);

/* F, and its n × (n + 1) Jacobian in the scaled unknowns. False where they are not finite. */
bool hs_steady_curve_linearise(HsSteadyCurve *curve, const double *place, double *residual,
                               double *jacobian);

/* Whether a place solves the equations, judged by their size where the last step began. */
bool hs_steady_curve_holds(HsSteadyCurve *curve, const double *place);

/* Whether zero is a root at a place and on both sides of it. A branch like that can be followed
 * only if the parameter does not move it. */
bool hs_steady_curve_is_degenerate(HsSteadyCurve *curve, const double *place);

/* Whether the tracer's tangent belongs to its point. Just beyond a kink Newton's method may swing
 * from side to side by so little that it seems to converge. */
bool hs_steady_curve_is_aligned(HsSteadyCurve *curve);

/* The tangent `beyond` a kink that continues the one at `place`, even if it turns back. */
bool hs_steady_curve_turn_corner(HsSteadyCurve *curve, const double *place, const double *tangent,
                                 const double *beyond, double *heading);

/* Moves a place onto the curve by the shortest steps, in which μ is as free as x. */
bool hs_steady_curve_approach(HsSteadyCurve *curve, double *place);

/* At a branch point, the direction of the branch that does not run along `tangent`. */
bool hs_steady_curve_other_tangent(HsSteadyCurve *curve, const double *place, const double *tangent,
                                   double *other);
