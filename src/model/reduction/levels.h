/* Equations restricted to one level of each of their conserved totals. */
#pragma once

#include "model/reduction/totals.h"

/* The right-hand sides and lags of a model in the making. */
typedef struct {
    HsCoefficients *coefficients;
    const HsModel *model; /* the original */
    const HsNode **outputs;
    size_t n_lags;
    const HsNode *lags[HS_MOST_DELAYS + 1];
} HsEquations;

/* Rewrites the equations for the levels of the query's history, and gives an HsTotalLevel for each
 * total. `restorings` receives an entry for each too. NULL, with nothing done, if the history
 * cannot be read or there are too many delays. */
HsTotalLevel *hs_levels_impose(HsEquations *equations, const GArray *totals,
                               HsRestoring *restorings);
