/* A periodic orbit, as a piecewise polynomial in phase s = t / period. Immutable and shared. */
#pragma once

#include "model/field.h"

typedef struct HsProfile HsProfile;

typedef struct {
    size_t n;
    double value;  /* of the parameter along which it was followed */
    size_t branch; /* its index in HsCycles, or HS_NONE */
    double period;
    HsRange *extent; /* each variable's least and greatest value */
    size_t n_multipliers;
    HsComplex *multipliers; /* largest modulus first, the trivial 1 included; none that is noise */
    size_t unstable;        /* how many lie outside the unit circle */
    bool doubtful;          /* the multipliers failed their accuracy check */
    size_t trivial;         /* the place of the multiplier 1, or HS_NONE */
    double error;           /* by how much the computation missed that 1 */
    bool planar;            /* the other multiplier is from Liouville's formula, and needs no 1 */
    HsProfile *profile;
} HsOrbit;

HsOrbit *hs_orbit_ref(HsOrbit *orbit);
void hs_orbit_unref(HsOrbit *orbit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsOrbit, hs_orbit_unref)

/* The state at any phase. */
void hs_orbit_eval(const HsOrbit *orbit, double phase, double *state);

/* The phase `fraction` of the way through the mesh. Even fractions draw the orbit smoothly. */
double hs_orbit_phase(const HsOrbit *orbit, double fraction);

/* The multiplier of this rank when the trivial one is left out; 0 past those that are known. */
HsComplex hs_orbit_multiplier(const HsOrbit *orbit, size_t rank);

/* The first variable that is not constant on the orbit. */
size_t hs_orbit_first_moving(const HsOrbit *orbit);

/* Whether the state is within the range of every variable; in a planar flow, inside the orbit. */
bool hs_orbit_surrounds(const HsOrbit *orbit, const HsModel *model, const double *state);

/* Whether they are one cycle, computed twice. */
bool hs_orbits_are_same(const HsOrbit *a, const HsOrbit *b);
