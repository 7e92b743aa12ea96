/* A change of a long period, made where the orbit lingers by its saddles. */
#pragma once

#include "analysis/cycles/arclength-step.h"

/* Predicts the point at this log of the period, or at one between if that is much shorter.
 * `lingering` tells for each node, from 0 to 1, how much the orbit is at rest there. */
HsArcPoint hs_arc_point_with_period(const HsArcPoint *arc_point, const double *lingering,
                                    double log_period);
