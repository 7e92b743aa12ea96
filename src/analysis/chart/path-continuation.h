/* Continuation of one equilibrium along a given path in the chart's plane. */
#pragma once

#include "analysis/chart/parameter-plane.h"

typedef struct {
    HsPoint (*at)(double s, const void *data); /* the two parameters */
    const void *data;
    HsRange s;
} HsPlanePath;

/* Moves `state` from the path's start towards its end. False if the equilibrium ends on the way, at
 * a fold or a pole or by losing a population; `state` is then the last that was reached. */
bool hs_transport_equilibrium(HsParameterPlane *plane, const HsPlanePath *path,
                              const double *scales, double *state);

/* The greatest difference between two states, beside each variable's scale or size. */
double hs_state_distance(const HsModel *model, const double *scales, const double *a,
                         const double *b);
