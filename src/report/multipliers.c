#include "report/multipliers.h"

/* At a bifurcation of cycles, the critical multipliers come out this near to the unit circle. */
static const double on_circle = 1e-6;

int hs_multiplier_growth(const HsOrbit *orbit, size_t index)
{
    const double excess = cabs(orbit->multipliers[index]) - 1;

    return (excess > on_circle) - (excess < -on_circle);
}

size_t hs_multipliers_count(const HsOrbit *orbit, int growth)
{
    size_t count = 0;

    for (size_t i = 0; i < orbit->n_multipliers; i++)
        count += i != orbit->trivial && hs_multiplier_growth(orbit, i) == growth;
    return count;
}
