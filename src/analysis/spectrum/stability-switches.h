/* How the stability of one equilibrium depends on a delay that enters only the lags. */
#pragma once

#include "analysis/spectrum/characteristic.h"

typedef enum {
    HS_ABSOLUTELY_STABLE,
    HS_CONDITIONALLY_STABLE,
    HS_SWITCHES,
    HS_NEVER_STABLE,
    HS_VERDICT_UNKNOWN,
} HsVerdict;

/* Roots cross at ±iω for the delays τⱼ = first + j · spacing. */
typedef struct {
    double omega;
    double first, spacing;
    int direction; /* +1 to the right as τ rises, −1 to the left */
} HsCrossingFamily;

typedef struct {
    HsVerdict verdict; /* over all τ ≥ 0 */
    size_t switches;   /* how often stability is regained */
    size_t unstable_at_zero;
    bool marginal;    /* whether a root stays on the axis for every τ */
    GArray *families; /* of HsCrossingFamily, highest frequency first, repeated by multiplicity */
    bool classical;   /* whether det Δ = λ² + pλ + r + (sλ + q)e^(−λτ) */
    double p, r, s, q;
    char *caveat;
} HsSwitching;

/* NULL unless the parameter is such a delay, with crossings evenly spaced in it. */
HsSwitching *hs_switching_find(HsField *field, const double *state, size_t parameter,
                               GCancellable *cancellable);
void hs_switching_free(HsSwitching *switching);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSwitching, hs_switching_free)

/* τⱼ */
static inline double hs_family_delay(const HsCrossingFamily *family, size_t j)
{
    return family->first + (double)j * family->spacing;
}

/* The least j with τⱼ > tau. */
size_t hs_family_index_after(const HsCrossingFamily *family, double tau);

/* The first τⱼ of any family above tau; infinite if there is none. */
double hs_switching_next(const HsSwitching *switching, double tau);

/* The number of unstable roots just above tau; HS_NONE if the crossings do not add up. */
size_t hs_switching_count_after(const HsSwitching *switching, double tau);
