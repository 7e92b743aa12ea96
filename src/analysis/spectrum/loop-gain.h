/* The loop gain of a delay τ in a block whose lags are cₖ + mₖτ, with every mₖ a whole multiple of
 * one unit m. With z = e^(−λmτ), the delayed signals w obey w = z M(λ) w. So iω is a root where an
 * eigenvalue of M(iω) equals e^(iωmτ). */
#pragma once

#include "analysis/spectrum/factors.h"

enum {
    HS_MOST_SIGNALS = 40
};

typedef struct HsGain HsGain;

/* The block's lags are the cₖ, and their growths the mₖ. */
HsGain *hs_gain_new(const HsBlock *block, double unit);
void hs_gain_free(HsGain *gain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsGain, hs_gain_free)

/* The size of M. The rest needs it to be from 1 to HS_MOST_SIGNALS. */
size_t hs_gain_signals(const HsGain *gain);

/* The moduli of the eigenvalues of M(iω), in rising order. `log_slope` receives f′/f of the block
 * without the delayed signals, whose roots are the poles of M. */
bool hs_gain_moduli(HsGain *gain, double omega, double *moduli, HsComplex *log_slope);

/* The arguments, in (−π, π], of the eigenvalues of modulus 1. Returns how many there are. */
size_t hs_gain_phases(HsGain *gain, double omega, double *phases);
