/* An orbit lies between two others if the way through it is hardly longer than the direct one. */
#include "analysis/cycles/branch-membership.h"

#include "analysis/cycles/harmonics.h"

/* A step turns by 0.6 at most, which makes its arc 2% longer than its chord. These lengths are not
 * the corrector's, so they allow more. */
#define DETOUR 1.2

static double log_period_gap(const HsProfile *a, const HsProfile *b)
{
    return fabs(a->scalars[HS_LOG_PERIOD] - b->scalars[HS_LOG_PERIOD]);
}

static double distance_beside(const HsGroup *group, const HsProfile *a, const HsProfile *b,
                              double amplitude)
{
    g_autofree HsComplex *first = hs_harmonics_of(group, a);
    g_autofree HsComplex *second = hs_harmonics_of(group, b);

    return hypot(hs_harmonics_distance(group, first, second, NULL) / amplitude,
                 log_period_gap(a, b));
}

static double amplitude_of(const HsGroup *group, const HsProfile *orbit)
{
    g_autofree HsComplex *harmonics = hs_harmonics_of(group, orbit);

    return hs_harmonics_amplitude(group, harmonics);
}

double hs_cycle_distance(const HsGroup *group, const HsProfile *a, const HsProfile *b)
{
    return distance_beside(group, a, b, amplitude_of(group, b));
}

/* By how much the way through the orbit is too long. The parameter counts in `unit`. */
static double excess(const HsGroup *group, const HsProfile *from, const HsProfile *to,
                     const HsProfile *orbit, double unit)
{
    const HsProfile *corners[] = {from, orbit, to, from};
    const double amplitude = amplitude_of(group, orbit);
    double sides[3];

    for (size_t i = 0; i < 3; i++)
        sides[i] = hypot(distance_beside(group, corners[i], corners[i + 1], amplitude),
                         (hs_profile_value(corners[i]) - hs_profile_value(corners[i + 1])) / unit);
    return sides[0] + sides[1] - DETOUR * sides[2];
}

bool hs_branch_passes_through(const HsCycleBranch *branch, const HsProfile *orbit)
{
    const double value = hs_profile_value(orbit);

    for (size_t i = 0; i + 1 < branch->orbits->len; i++) {
        const HsOrbit *from = branch->orbits->pdata[i], *to = branch->orbits->pdata[i + 1];

        if ((from->value - value) * (to->value - value) <= 0 &&
            log_period_gap(from->profile, orbit) <
                DETOUR * log_period_gap(from->profile, to->profile) + 2 * HS_SAME_CYCLE &&
            excess(branch->isotropy->group, from->profile, to->profile, orbit, INFINITY) <
                2 * HS_SAME_CYCLE)
            return true;
    }
    return false;
}

bool hs_step_passes_through(const HsCorrector *corrector, const HsProfile *from,
                            const HsProfile *to, const HsProfile *orbit)
{
    return excess(corrector->isotropy->group, from, to, orbit,
                  corrector->units[HS_FIRST_PARAMETER]) < 0;
}
