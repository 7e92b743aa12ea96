/* The rightmost roots of det Δ(λ) = 0. */
#pragma once

#include "analysis/spectrum/characteristic.h"

typedef enum {
    HS_STABLE_NODE,
    HS_STABLE_FOCUS,
    HS_UNSTABLE_NODE,
    HS_UNSTABLE_FOCUS,
    HS_SADDLE,
    HS_NON_HYPERBOLIC,
    HS_UNKNOWN_TYPE,
} HsEquilibriumType;

typedef struct {
    size_t count;
    HsComplex *roots; /* those with im ≥ 0, rightmost first, repeated by multiplicity */
    size_t unstable;  /* how many have re > 0, a conjugate pair as two */
    bool counted;     /* false if that number is unknown, and `unstable` only a lower bound */
    HsEquilibriumType type;
    char *caveat; /* a sentence if some may be missing, or NULL */
} HsSpectrum;

/* Every unstable root, and at least `wanted` where so many exist. `nearby` may be NULL. */
HsSpectrum *hs_spectrum_find(const HsCharacteristic *delta, size_t wanted, const HsSpectrum *nearby,
                             GCancellable *cancellable);
void hs_spectrum_free(HsSpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSpectrum, hs_spectrum_free)

/* The number of roots with re > 0, without finding them; HS_NONE if it cannot be told. */
size_t hs_count_unstable_roots(const HsCharacteristic *delta);
