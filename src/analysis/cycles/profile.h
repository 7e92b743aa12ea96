/* The unknowns of a periodic orbit: a continuous piecewise polynomial z(s) of period 1, the
 * logarithm of the period, and up to two parameters. A change of all these is a profile too. */
#pragma once

#include "analysis/cycles/coordinates.h"
#include "analysis/cycles/lagrange-basis.h"

/* A coordinate that hardly moves counts as covering this part of the orbit's amplitude. */
#define HS_LEAST_RANGE 1e-3

/* By an equilibrium an orbit covers less than this part of its range in a period. On the slow
 * stretch of a relaxation cycle it covers about all. */
#define HS_LINGERING 0.05

typedef enum {
    HS_LOG_PERIOD,
    HS_FIRST_PARAMETER,
    HS_SECOND_PARAMETER,
    HS_SCALARS,
} HsScalar;

typedef struct HsProfile HsProfile;
struct HsProfile {
    HsCoordinates *coordinates;
    size_t n;
    size_t intervals;
    size_t nodes; /* HS_DEGREE to an interval, which starts at the last node of the one before */
    double *mesh; /* intervals + 1 phases, from 0 to 1 */
    double *z;    /* nodes × n */
    double scalars[HS_SCALARS];
};

/* A phase, as a point t of [0, 1] in an interval. Those of earlier periods count below zero. */
typedef struct {
    ptrdiff_t interval;
    double t, width;
} HsMeshPlace;

/* All zero. `mesh` may be NULL for an even one. */
HsProfile *hs_profile_new(HsCoordinates *coordinates, size_t intervals, const double *mesh);
HsProfile *hs_profile_new_like(const HsProfile *profile);
HsProfile *hs_profile_copy(const HsProfile *profile);
void hs_profile_free(HsProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsProfile, hs_profile_free)

/* Frees what `place` held. */
void hs_profile_replace(HsProfile **place, HsProfile *profile);

/* A copy on the mesh of `like`. */
HsProfile *hs_profile_resample(const HsProfile *profile, const HsProfile *like);

/* A copy with each interval cut into equal pieces. */
HsProfile *hs_profile_subdivide(const HsProfile *profile, size_t pieces);

/* The same orbit gone round twice. */
HsProfile *hs_profile_twice(const HsProfile *profile);

/* (z(s) − z(s + ½)) / 2, with no scalars. It vanishes on an equilibrium, and on an orbit that is
 * gone round twice. */
HsProfile *hs_profile_odd_part(const HsProfile *profile);

/* dz/ds, with no scalars. */
HsProfile *hs_profile_derivative(const HsProfile *profile);

/* profile += factor · change, whatever their meshes. */
void hs_profile_add(HsProfile *profile, double factor, const HsProfile *change);
void hs_profile_scale(HsProfile *profile, double factor);

static inline double hs_profile_period(const HsProfile *profile)
{
    return exp(profile->scalars[HS_LOG_PERIOD]);
}

static inline double hs_profile_value(const HsProfile *profile)
{
    return profile->scalars[HS_FIRST_PARAMETER];
}

static inline double hs_profile_width(const HsProfile *profile, size_t interval)
{
    return profile->mesh[interval + 1] - profile->mesh[interval];
}

double hs_profile_node_phase(const HsProfile *profile, size_t node);

/* A node's weight in an integral over the period. */
double hs_profile_node_weight(const HsProfile *profile, size_t node);

HsMeshPlace hs_profile_locate(const HsProfile *profile, double phase);

/* Σ weightsᵢ z(node i of the interval): a value or a slope, as the weights are. */
void hs_profile_combine(const HsProfile *profile, ptrdiff_t interval,
                        const double weights[static HS_NODES], double *z);

void hs_profile_eval(const HsProfile *profile, double phase, double *z);

/* The model's state at a phase, and at a node. */
void hs_profile_eval_state(const HsProfile *profile, double phase, double *state);
void hs_profile_state(const HsProfile *profile, size_t node, double *state);

/* The range of one coordinate over the nodes, and over the whole polynomial. */
HsRange hs_profile_node_range(const HsProfile *profile, size_t variable);
HsRange hs_profile_range(const HsProfile *profile, size_t variable);

/* The greatest half-range of any coordinate. */
double hs_profile_amplitude(const HsProfile *profile);

/* Where the state moves slowest. The speed is that of the fastest variable there, in its own range
 * to a period. */
size_t hs_profile_slowest_node(const HsProfile *profile, double *speed);
