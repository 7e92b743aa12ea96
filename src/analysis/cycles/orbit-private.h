/* How orbits are made, and what their multipliers tell. */
#pragma once

#include "analysis/cycles/corrector.h"
#include "analysis/cycles/orbit.h"

/* It copies the profile. The multipliers need a corrector that is linearised there; without one
 * there are none. */
HsOrbit *hs_orbit_new(const HsProfile *profile, const HsCorrector *corrector);

/* An empty array that owns its orbits. */
GPtrArray *hs_orbits_new(void);

/* How far a multiplier by the unit circle may be off. */
double hs_orbit_uncertainty(const HsOrbit *orbit);

/* Whether the multipliers are good enough to be counted. */
bool hs_orbit_is_resolved(const HsOrbit *orbit);

/* Whether, besides, none lies within its error of the unit circle. */
bool hs_orbit_is_decided(const HsOrbit *orbit);

/* The tolerance for the next orbit of a family, after this one was computed with `tolerance`. */
double hs_orbit_next_tolerance(const HsOrbit *orbit, double tolerance, double loosest);
