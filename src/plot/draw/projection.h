/* A portrait in three variables, as a parallel projection of the box that their ranges span. */
#pragma once

#include "plot/sketch.h"

/* The directions on the page of the box's three edges. The box runs from −1 to 1 along each. */
typedef struct {
    HsPoint edges[3];
    double back[3]; /* which end of each edge is further from the eye: −1 or 1 */
} HsProjection;

HsProjection hs_projection_of(HsTurn turn);

static inline HsPoint hs_project(const HsProjection *projection, const double at[3])
{
    HsPoint point = {0, 0};
    for (size_t k = 0; k < 3; k++) {
        point.x += at[k] * projection->edges[k].x;
        point.y += at[k] * projection->edges[k].y;
    }
    return point;
}

/* From the values on one of a projected sketch's three axes to the box's edge. */
HsScale hs_space_scale(const HsSketch *sketch, size_t axis);

/* Replaces each point by its projection, and drops what lies outside the box. The sketch has its
 * `heights`, and three inner axes that are fitted. */
void hs_sketch_project(HsSketch *sketch);
