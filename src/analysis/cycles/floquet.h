/* Floquet multipliers: the eigenvalues of the map that takes a disturbed history one period on. */
#pragma once

#include "analysis/cycles/corrector.h"

typedef struct {
    size_t count;
    HsComplex *values; /* largest modulus first */
    size_t trivial;    /* the place of the multiplier 1, or HS_NONE */
    double error;      /* by how much the computation missed it; infinite if it failed */
    bool planar;       /* the other one is known whatever the error is */
} HsMultipliers;

/* The error in the trivial multiplier up to which the others are reported as sound. */
#define HS_SOUND_ERROR 1e-4

/* Below this a finer mesh gains nothing. */
#define HS_SHARP_ERROR 1e-7

/* With an error beyond this, only multipliers larger than HS_HUGE_MULTIPLIER mean anything. */
#define HS_USABLE_ERROR 1e-2
#define HS_HUGE_MULTIPLIER 1e6

/* Both need the corrector linearised at the profile. */

/* All that lie outside the unit circle, and the leading ones inside, as far as they mean anything.
 * The caller frees `values`. */
HsMultipliers hs_floquet_multipliers(const HsCorrector *corrector, const HsProfile *profile);

/* At a period doubling, the disturbance that changes sign in each period, over two periods of
 * `profile`. NULL if there is none. */
HsProfile *hs_floquet_doubling_mode(const HsCorrector *corrector, const HsProfile *profile);
