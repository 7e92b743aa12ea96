/* A change of a long period, made where the orbit lingers by its saddles. */
#pragma once

#include "analysis/cycles/station.h"

/* Predicts the station at this log of the period, or at one between if that is much shorter.
 * `lingering` tells for each node, from 0 to 1, how much the orbit is at rest there. */
HsStation hs_station_with_period(const HsStation *station, const double *lingering,
                                 double log_period);
