/* Conserved totals Σ wⱼ xⱼ(t) + Σₖ ∫ gₖ(x(s)) ds, each integral over the last τₖ of time. */
#pragma once

#include "model/capacity.h"
#include "model/reduction/coefficients.h"

typedef struct {
    size_t variable; /* the one that it determines: its weight is 1 here, and 0 in earlier totals */
    const HsNode *weights[HS_MOST_VARIABLES];     /* in the parameters */
    const HsNode *in_transit[HS_MOST_DELAYS + 1]; /* gₖ, of the state at lag k; or NULL */
    bool has_transit;
} HsTotal;

/* An array of HsTotal for these rates of the model's differential variables. Those with nothing in
 * transit come first, and no other total has a weight on their variables. */
GArray *hs_totals_find(HsCoefficients *coefficients, const HsModel *model,
                       const HsNode *const *rates);

/* Whether other rates conserve them too. */
bool hs_totals_hold(HsCoefficients *coefficients, const HsModel *model, const GArray *totals,
                    const HsNode *const *rates);
