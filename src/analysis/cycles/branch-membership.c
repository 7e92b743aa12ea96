/* An orbit lies between two others if the way through it is hardly longer than the direct one. */
#include "analysis/cycles/branch-membership.h"

#include "analysis/cycles/harmonics.h"
#include "analysis/numeric/linear.h"

/* A step turns by 0.6 at most, which makes its arc 2% longer than its chord. These lengths are not
 * the corrector's, so they allow more. */
#define DETOUR 1.2
#define BULGE 0.04 /* the most by which the longest step strays from its chord */

static double log_period_gap(const HsProfile *a, const HsProfile *b)
{
    return fabs(a->scalars[HS_LOG_PERIOD] - b->scalars[HS_LOG_PERIOD]);
}

double hs_cycle_distance(const HsGroup *group, const HsProfile *a, const HsProfile *b)
{
    g_autofree HsComplex *first = hs_harmonics_of(group, a);
    g_autofree HsComplex *second = hs_harmonics_of(group, b);

    return hypot(hs_harmonics_distance(group, first, second, NULL) /
                     hs_harmonics_amplitude(group, second),
                 log_period_gap(a, b));
}

/* By how much the way through the orbit is too long. The parameter counts in `unit`. */
static double excess(const HsGroup *group, const HsProfile *from, const HsProfile *to,
                     const HsProfile *orbit, double unit)
{
    g_autofree HsComplex *of_from = hs_harmonics_of(group, from);
    g_autofree HsComplex *of_orbit = hs_harmonics_of(group, orbit);
    g_autofree HsComplex *of_to = hs_harmonics_of(group, to);
    const HsProfile *corners[] = {from, orbit, to, from};
    const HsComplex *shapes[] = {of_from, of_orbit, of_to, of_from};
    const double amplitude = hs_harmonics_amplitude(group, of_orbit);
    double sides[3];

    for (size_t i = 0; i < 3; i++)
        sides[i] = hs_norm(
            3, (const double[]){
                   hs_harmonics_distance(group, shapes[i], shapes[i + 1], NULL) / amplitude,
                   log_period_gap(corners[i], corners[i + 1]),
                   (hs_profile_value(corners[i]) - hs_profile_value(corners[i + 1])) / unit});
    return sides[0] + sides[1] - DETOUR * sides[2];
}

/* Whether a scalar of the orbit is within reach of the arc between two others: a quick test. */
static bool is_in_reach(const HsProfile *from, const HsProfile *to, const HsProfile *orbit,
                        HsScalar scalar, double unit)
{
    return fabs(orbit->scalars[scalar] - from->scalars[scalar]) <
           DETOUR * fabs(to->scalars[scalar] - from->scalars[scalar]) + BULGE * unit;
}

bool hs_branch_passes_through(const HsCycleBranch *branch, const HsProfile *orbit)
{
    const double value = hs_profile_value(orbit);

    for (size_t i = 0; i + 1 < branch->orbits->len; i++) {
        const HsOrbit *from = branch->orbits->pdata[i], *to = branch->orbits->pdata[i + 1];

        if ((from->value - value) * (to->value - value) <= 0 &&
            is_in_reach(from->profile, to->profile, orbit, HS_LOG_PERIOD, 1) &&
            excess(branch->isotropy->group, from->profile, to->profile, orbit, INFINITY) <
                2 * HS_SAME_CYCLE)
            return true;
    }
    return false;
}

bool hs_step_passes_through(const HsCorrector *corrector, const HsProfile *from,
                            const HsProfile *to, const HsProfile *orbit)
{
    const double unit = corrector->units[HS_FIRST_PARAMETER];

    return is_in_reach(from, to, orbit, HS_FIRST_PARAMETER, unit) &&
           is_in_reach(from, to, orbit, HS_LOG_PERIOD, 1) &&
           excess(corrector->isotropy->group, from, to, orbit, unit) < 0;
}
