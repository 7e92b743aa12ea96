#include "analysis/cycle-curves/extrapolation.h"

void hs_extrapolation_clear(HsExtrapolation *curve)
{
    while (curve->count > 0)
        hs_profile_free(curve->cycles[--curve->count]);
}

void hs_extrapolation_add(HsExtrapolation *curve, HsCorrector *corrector, HsProfile *cycle,
                          HsCriticalMultipliers multipliers)
{
    if (curve->count == HS_EXTRAPOLATED_CYCLES)
        hs_profile_free(curve->cycles[--curve->count]);
    for (size_t i = curve->count++; i > 0; i--) {
        curve->cycles[i] = curve->cycles[i - 1];
        curve->multipliers[i] = curve->multipliers[i - 1];
    }
    curve->cycles[0] = cycle;
    curve->multipliers[0] = multipliers;
    hs_corrector_measure(corrector, cycle);
    for (size_t i = 1; i < curve->count; i++) {
        g_autoptr(HsProfile) chord = hs_profile_copy(curve->cycles[i - 1]);

        hs_profile_add(chord, -1, curve->cycles[i]);
        curve->lengths[i] = curve->lengths[i - 1] - hs_corrector_norm(corrector, chord);
    }
}

/* Lagrange's polynomial for one of the cycles, or its derivative. */
static double weight_of(const HsExtrapolation *curve, size_t i, double length, bool derivative)
{
    double value = 1, slope = 0;

    for (size_t k = 0; k < curve->count; k++) {
        const double gap = curve->lengths[i] - curve->lengths[k];

        if (k != i) {
            slope = (slope * (length - curve->lengths[k]) + value) / gap;
            value *= (length - curve->lengths[k]) / gap;
        }
    }
    return derivative ? slope : value;
}

HsProfile *hs_extrapolation_cycle(const HsExtrapolation *curve, double length, bool derivative,
                                  const HsProfile *like)
{
    HsProfile *sum = hs_profile_new_like(like);

    for (size_t i = 0; i < curve->count; i++)
        hs_profile_add(sum, weight_of(curve, i, length, derivative), curve->cycles[i]);
    return sum;
}

HsExtrapolated hs_extrapolation_at(const HsExtrapolation *curve, double length, bool derivative)
{
    HsExtrapolated sum = {0};

    for (size_t i = 0; i < curve->count; i++) {
        const double weight = weight_of(curve, i, length, derivative);
        const double *scalars = curve->cycles[i]->scalars;

        sum.at.x += weight * scalars[HS_FIRST_PARAMETER];
        sum.at.y += weight * scalars[HS_SECOND_PARAMETER];
        sum.log_period += weight * scalars[HS_LOG_PERIOD];
        sum.cosine += weight * curve->multipliers[i].cosine;
    }
    return sum;
}
