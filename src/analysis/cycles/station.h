/* A point of a family of orbits with its tangent, and the pseudo-arclength step to the next. */
#pragma once

#include "analysis/cycles/moving-mesh.h"

/* A family is lost where not even a step of this length succeeds. */
#define HS_SHORTEST_STEP 1e-6

typedef struct {
    HsProfile *point, *tangent;
} HsStation;

void hs_station_clear(HsStation *station);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsStation, hs_station_clear)

/* Takes over what `from` holds. */
void hs_station_move(HsStation *station, HsStation *from);

/* Corrects `guess` at right angles to `heading`, and heads that way. */
bool hs_station_find(HsCorrector *corrector, const HsProfile *guess, const HsProfile *heading,
                     HsStation *station);

/* Readies a station to be left: fits the corrector's measure and the mesh to its orbit. False if
 * the orbit has grown too intricate. */
bool hs_station_prepare(HsCorrector *corrector, HsStation *station);

/* Goes `length` along the tangent. Gives the factor by which the next step may be longer, or 0 if
 * this one was too long. */
double hs_station_step(HsCorrector *corrector, const HsStation *from, double length,
                       HsStation *next);

/* The same with a mesh that moves, unless `motion` is NULL. */
double hs_station_step_moving(HsCorrector *corrector, const HsStation *from,
                              const HsMeshMotion *motion, double length, HsStation *next);
