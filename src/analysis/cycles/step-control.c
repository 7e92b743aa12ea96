#include "analysis/cycles/step-control.h"

#include "analysis/cycles/orbit-private.h"

/* How far a multiplier should move in a step that ends on the unit circle. Elsewhere it may also
 * cover half of its distances from the circle. */
#define INTENDED_MOTION 0.25
#define LEAST_TRACKED 0.5 /* a smaller multiplier is too far from the circle to matter */

/* By how much a test function may bend more than its samples show. */
#define SAFETY 3.0

/* A multiplier that seems to have grown by more than this in a step may as well be another. */
#define NEARBY 5.0

/* A change of the parameter that exceeds what its slopes give by this factor is a new mesh's. */
#define GREATEST_BEND 4.0

/* Beyond the circle the modulus counts as its logarithm. */
static HsComplex compress(HsComplex multiplier)
{
    const double modulus = cabs(multiplier);

    return modulus > 1 ? multiplier * ((1 + log(modulus)) / modulus) : multiplier;
}

/* Each multiplier is taken to have come from the nearest. Past the last, that is zero. */
static double motion_between(const HsOrbit *start, const HsOrbit *end)
{
    double greatest = 0;

    for (size_t rank = 0; cabs(hs_orbit_multiplier(end, rank)) > LEAST_TRACKED; rank++) {
        const HsComplex after = compress(hs_orbit_multiplier(end, rank));
        double least = INFINITY;

        for (size_t other = 0; other < start->n_multipliers; other++) {
            const HsComplex before = compress(hs_orbit_multiplier(start, other));
            const double clearance = fabs(cabs(before) - 1) + fabs(cabs(after) - 1);

            least = fmin(least, cabs(after - before) / (INTENDED_MOTION + clearance / 2));
        }
        greatest = fmax(greatest, least);
    }
    return greatest;
}

double hs_step_multiplier_motion(const HsCycleStep *step)
{
    const HsOrbit *from = step->from.orbit, *to = step->to.orbit;

    if (!hs_orbit_is_resolved(from) || !hs_orbit_is_resolved(to))
        return 0;
    return fmax(motion_between(from, to), motion_between(to, from));
}

/* Whether a multiplier just outside the circle at `end` has come from within it. */
static bool has_left(const HsOrbit *start, const HsOrbit *end)
{
    for (size_t rank = 0; rank < end->unstable; rank++) {
        const HsComplex after = hs_orbit_multiplier(end, rank);
        size_t nearest = 0;

        for (size_t other = 1; other < start->n_multipliers; other++)
            if (cabs(hs_orbit_multiplier(start, other) - after) <
                cabs(hs_orbit_multiplier(start, nearest) - after))
                nearest = other;
        if (nearest >= start->unstable &&
            cabs(after) < NEARBY * cabs(hs_orbit_multiplier(start, nearest)))
            return true;
    }
    return false;
}

bool hs_step_crosses_both_ways(const HsCycleStep *step)
{
    const HsOrbit *from = step->from.orbit, *to = step->to.orbit;

    return hs_orbit_is_decided(from) && hs_orbit_is_decided(to) && has_left(from, to) &&
           has_left(to, from);
}

/* Whether a function with one sign at both ends may have the other between them, if it is about
 * a + (b − a) t + bend · t (1 − t). */
static bool may_dip(double a, double b, double bend, double noise)
{
    const double t = (1 + (b - a) / (SAFETY * bend)) / 2;

    return a * b > 0 && fabs(bend) > noise && t > 0 && t < 1 &&
           a * (a + (b - a) * t + SAFETY * bend * t * (1 - t)) < 0;
}

/* The slope's mean over the step is known from the parameter's change. */
bool hs_step_may_hide_folds(const HsCorrector *corrector, const HsCycleStep *step, double length)
{
    const double a = step->from.tangent->scalars[HS_FIRST_PARAMETER] * length;
    const double b = step->to.tangent->scalars[HS_FIRST_PARAMETER] * length;
    const double mean = step->to.orbit->value - step->from.orbit->value;

    return hs_cycle_step_direction(corrector, step->from) != 0 &&
           hs_cycle_step_direction(corrector, step->to) != 0 &&
           fabs(mean) < GREATEST_BEND * fabs(a + b) &&
           may_dip(a, b, 6 * mean - 3 * (a + b),
                   10 * corrector->tolerance * corrector->units[HS_FIRST_PARAMETER]);
}

/* The parabola through three values, of which the first lies at t = −ratio. */
static bool parabola_may_dip(const double values[static 3], double ratio, double error)
{
    const double bend = ((values[1] - values[0]) / ratio - (values[2] - values[1])) / (1 + ratio);

    return may_dip(values[1], values[2], bend, error * (1 + 1 / ratio));
}

bool hs_step_may_hide_crossings(const HsCycleStep *step, const HsOrbit *earlier, double ratio)
{
    const HsOrbit *const orbits[] = {earlier, step->from.orbit, step->to.orbit};
    const size_t fewest = MIN(orbits[1]->unstable, orbits[2]->unstable);
    const size_t most = MAX(orbits[1]->unstable, orbits[2]->unstable);
    double inside[3], outside[3], error = 0;

    /* The multipliers next to the circle on each side, of those that do not cross it. */
    for (size_t i = 0; i < 3; i++) {
        if (!hs_orbit_is_resolved(orbits[i]))
            return false;
        inside[i] = cabs(compress(hs_orbit_multiplier(orbits[i], most))) - 1;
        outside[i] =
            fewest > 0 ? cabs(compress(hs_orbit_multiplier(orbits[i], fewest - 1))) - 1 : 1;
        error = fmax(error, hs_orbit_uncertainty(orbits[i]));
    }
    return parabola_may_dip(inside, ratio, error) || parabola_may_dip(outside, ratio, error);
}
