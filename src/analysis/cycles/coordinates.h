/* The coordinates z in which an orbit is computed. A variable that no cycle can carry through a
 * level, as a population through zero, is computed as the logarithm of its distance from it, so
 * that its deepest trough keeps its digits: z = log(x − low) − log(high − x) + constant, without
 * the term of an infinite bound. Any other has z = x / scale. Immutable and shared. */
#pragma once

#include "model/field.h"

typedef struct {
    double scale; /* for a logarithm, the distance at z = 0 from the first finite bound */
    bool logarithmic;
    bool absent;    /* it is zero, and stays so whatever the others do */
    HsRange bounds; /* of a logarithm */
} HsCoordinate;

typedef struct {
    size_t n;
    HsCoordinate of[];
} HsCoordinates;

/* For orbits that start near `state` in the direction of `mode`, while the parameters of the axes
 * stay in their ranges. Without a mode no variable is taken as absent. */
HsCoordinates *hs_coordinates_choose(const HsField *field, const double *state,
                                     const HsComplex *mode, const double *scales, size_t n_axes,
                                     const HsAxis *axes);
/* A copy that may be changed until it is shared. */
HsCoordinates *hs_coordinates_copy(const HsCoordinates *coordinates);
void hs_coordinates_unref(HsCoordinates *coordinates);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCoordinates, hs_coordinates_unref)

/* Whether some variable is absent. */
bool hs_coordinates_lack_any(const HsCoordinates *coordinates);

/* Whether an oscillation of this mode about `state` takes some population below zero at once. */
bool hs_mode_is_unphysical(const HsModel *model, const double *state, const HsComplex *mode,
                           const double *scales);

static inline double hs_coordinate_to_state(HsCoordinate coordinate, double z)
{
    const double low = coordinate.bounds.low, high = coordinate.bounds.high;

    if (!coordinate.logarithmic)
        return coordinate.scale * z;
    if (isinf(high))
        return low + coordinate.scale * exp(z);
    if (isinf(low))
        return high - coordinate.scale * exp(-z);
    return low + (high - low) / (1 + ((high - low) / coordinate.scale - 1) * exp(-z));
}

static inline double hs_coordinate_from_state(HsCoordinate coordinate, double x)
{
    const double low = coordinate.bounds.low, high = coordinate.bounds.high;

    if (coordinate.absent)
        return 0;
    if (!coordinate.logarithmic)
        return x / coordinate.scale;
    if (isinf(low))
        return -log((high - x) / coordinate.scale);
    return log((x - low) / coordinate.scale) -
           (isinf(high) ? 0 : log((high - x) / (high - low - coordinate.scale)));
}

/* dx/dz at x */
static inline double hs_coordinate_stretch(HsCoordinate coordinate, double x)
{
    const double below = x - coordinate.bounds.low, above = coordinate.bounds.high - x;

    if (!coordinate.logarithmic)
        return coordinate.scale;
    return isinf(above) ? below : isinf(below) ? above : below * above / (below + above);
}

/* Its derivative with respect to x */
static inline double hs_coordinate_stretch_slope(HsCoordinate coordinate, double x)
{
    const double below = x - coordinate.bounds.low, above = coordinate.bounds.high - x;

    if (!coordinate.logarithmic)
        return 0;
    return isinf(above) ? 1 : isinf(below) ? -1 : (above - below) / (below + above);
}
