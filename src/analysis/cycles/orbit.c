#include "analysis/cycles/orbit-private.h"

#include "analysis/cycles/floquet.h"
#include "analysis/numeric/polygon.h"
#include "model/angles.h"

/* A multiplier next to the trivial one is off by some tens of times the mesh's tolerance. */
#define LEAST_UNCERTAINTY (100 * HS_BRANCH_TOLERANCE)

/* The error in the trivial multiplier, in tolerances, at which the mesh is refined. On a branch
 * that is before it reaches HS_SOUND_ERROR. */
#define COARSE_ERROR 100.0

#define SWAMPING 1e8 /* a multiplier whose rounding hides that error */

/* Two solutions on different meshes are one orbit if their extents and periods agree so well. */
#define SAME_EXTENT 1e-3
#define SAME_PERIOD 1e-4

static void add_multipliers(HsOrbit *orbit, const HsCorrector *corrector)
{
    const HsMultipliers multipliers = hs_floquet_multipliers(corrector, orbit->profile);

    orbit->n_multipliers = multipliers.count;
    orbit->multipliers = multipliers.values;
    orbit->trivial = multipliers.trivial;
    orbit->error = multipliers.error;
    orbit->doubtful = !(multipliers.error < HS_SOUND_ERROR);
    orbit->planar = multipliers.planar;
    while (cabs(hs_orbit_multiplier(orbit, orbit->unstable)) > 1 + HS_FINE_TOLERANCE)
        orbit->unstable++;
}

HsOrbit *hs_orbit_new(const HsProfile *profile, const HsCorrector *corrector)
{
    HsOrbit *orbit = g_atomic_rc_box_new(HsOrbit);

    *orbit = (HsOrbit){
        .n = profile->n,
        .value = profile->scalars[HS_FIRST_PARAMETER],
        .branch = HS_NONE,
        .period = hs_profile_period(profile),
        .extent = g_new(HsRange, profile->n),
        .doubtful = true,
        .trivial = HS_NONE,
        .error = INFINITY,
        .profile = hs_profile_copy(profile),
    };
    for (size_t j = 0; j < profile->n; j++) {
        const HsCoordinate coordinate = profile->coordinates->of[j];
        const HsRange range = hs_profile_range(profile, j);

        orbit->extent[j] = (HsRange){hs_coordinate_to_state(coordinate, range.low),
                                     hs_coordinate_to_state(coordinate, range.high)};
    }
    if (corrector != NULL && corrector->collocation != NULL)
        add_multipliers(orbit, corrector);
    return orbit;
}

HsOrbit *hs_orbit_ref(HsOrbit *orbit)
{
    return g_atomic_rc_box_acquire(orbit);
}

static void orbit_clear(void *data)
{
    HsOrbit *orbit = data;

    g_free(orbit->extent);
    g_free(orbit->multipliers);
    hs_profile_free(orbit->profile);
}

void hs_orbit_unref(HsOrbit *orbit)
{
    g_atomic_rc_box_release_full(orbit, orbit_clear);
}

GPtrArray *hs_orbits_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)hs_orbit_unref);
}

void hs_orbit_eval(const HsOrbit *orbit, double phase, double *state)
{
    hs_profile_eval_state(orbit->profile, phase, state);
}

double hs_orbit_phase(const HsOrbit *orbit, double fraction)
{
    const HsProfile *profile = orbit->profile;
    const double place = CLAMP(fraction, 0, 1) * (double)profile->intervals;
    const size_t interval = MIN((size_t)place, profile->intervals - 1);

    return profile->mesh[interval] +
           (place - (double)interval) * hs_profile_width(profile, interval);
}

HsComplex hs_orbit_multiplier(const HsOrbit *orbit, size_t rank)
{
    const size_t place = rank < orbit->trivial ? rank : rank + 1;

    return place < orbit->n_multipliers ? orbit->multipliers[place] : 0;
}

/* How far a variable may seem to move on an orbit that leaves it constant. */
static double noise(const HsOrbit *orbit, size_t variable)
{
    double widest = 0;

    for (size_t j = 0; j < orbit->n; j++)
        widest = MAX(widest, hs_range_width(orbit->extent[j]));
    return HS_FINE_TOLERANCE * (widest + fabs(orbit->extent[variable].high));
}

size_t hs_orbit_first_moving(const HsOrbit *orbit)
{
    for (size_t j = 0; j < orbit->n; j++)
        if (hs_range_width(orbit->extent[j]) > noise(orbit, j))
            return j;
    return 0;
}

static bool encloses(const HsOrbit *orbit, HsPoint point)
{
    const size_t count = 8 * orbit->profile->intervals;
    g_autofree HsPoint *corners = g_new(HsPoint, count);
    g_autofree double *state = g_new(double, orbit->n);

    for (size_t k = 0; k < count; k++) {
        hs_orbit_eval(orbit, hs_orbit_phase(orbit, (double)k / (double)count), state);
        corners[k] = (HsPoint){state[0], state[1]};
    }
    return hs_polygon_contains(corners, count, point);
}

bool hs_orbit_surrounds(const HsOrbit *orbit, const HsModel *model, const double *state)
{
    g_autofree double *near = g_memdup2(state, model->n * sizeof *state);
    double *middle = g_newa(double, model->n);

    for (size_t j = 0; j < model->n; j++)
        middle[j] = hs_range_at(orbit->extent[j], 0.5);
    hs_angles_move_near(model, middle, near);
    if (model->n_differential == 2 && model->n_lags == 1)
        return encloses(orbit, (HsPoint){near[0], near[1]});

    for (size_t j = 0; j < model->n_differential; j++)
        if (near[j] < orbit->extent[j].low - noise(orbit, j) ||
            near[j] > orbit->extent[j].high + noise(orbit, j))
            return false;
    return true;
}

/* The mesh's error is magnified by the leading multiplier. The trivial one does not show that where
 * another lies next to it, as in a model with a very slow variable. */
double hs_orbit_uncertainty(const HsOrbit *orbit)
{
    const double magnified = 10 * HS_BRANCH_TOLERANCE * (cabs(hs_orbit_multiplier(orbit, 0)) - 1);

    return LEAST_UNCERTAINTY + CLAMP(magnified, 0, HS_USABLE_ERROR) +
           10 * (orbit->planar ? HS_SOUND_ERROR : orbit->error);
}

bool hs_orbit_is_resolved(const HsOrbit *orbit)
{
    return orbit->planar || orbit->error < HS_USABLE_ERROR;
}

bool hs_orbit_is_decided(const HsOrbit *orbit)
{
    for (size_t rank = 0; rank + 1 < orbit->n_multipliers; rank++)
        if (fabs(cabs(hs_orbit_multiplier(orbit, rank)) - 1) < hs_orbit_uncertainty(orbit))
            return false;
    return hs_orbit_is_resolved(orbit);
}

/* The trivial multiplier is a check of the whole orbit, which errors within intervals are not. No
 * mesh helps where a huge multiplier swamps it. */
double hs_orbit_next_tolerance(const HsOrbit *orbit, double tolerance, double loosest)
{
    if (orbit->error > COARSE_ERROR * loosest && cabs(hs_orbit_multiplier(orbit, 0)) < SWAMPING)
        return fmax(tolerance / 4, HS_FINE_TOLERANCE / 10);
    return orbit->error < loosest ? fmin(tolerance * 2, loosest) : tolerance;
}

bool hs_orbits_are_same(const HsOrbit *a, const HsOrbit *b)
{
    for (size_t j = 0; j < a->n; j++) {
        const double allowed = SAME_EXTENT * hs_range_width(a->extent[j]) +
                               HS_BRANCH_TOLERANCE * a->profile->coordinates->of[j].scale;

        if (fabs(a->extent[j].low - b->extent[j].low) > allowed ||
            fabs(a->extent[j].high - b->extent[j].high) > allowed)
            return false;
    }
    return fabs(a->period / b->period - 1) < SAME_PERIOD;
}
