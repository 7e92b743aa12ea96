/* A quick look along one parameter for where an equilibrium's stability changes. It takes long
 * steps and locates nothing, so it may miss a narrow stretch: it is for choosing what to sweep. */
#pragma once

#include "analysis/numeric/budget.h"
#include "model/field.h"

/* In order of interest. */
typedef enum {
    HS_CHANGE_NONE,
    HS_CHANGE_OF_ROOTS,       /* they move, but none crosses the axis */
    HS_CHANGE_WHILE_UNSTABLE, /* some cross, and the equilibrium is unstable on both sides */
    HS_CHANGE_STEADY,         /* stability is lost or gained by a real root */
    HS_CHANGE_OSCILLATORY,    /* or by a pair */
} HsChangeKind;

typedef struct {
    HsChangeKind kind;
    double value; /* just beyond a crossing */
    double
        shift; /* without one: how far the rightmost root moves, as a share of its size up to 1 */
} HsChange;

/* Follows an equilibrium from the field's values to each end of the range, as far as the first
 * change of stability, and gives the more interesting of the two. It stops where a variable that
 * `populations` flags turns negative; that may be NULL. */
HsChange hs_nearest_change(const HsField *field, HsAxis axis, const double *state,
                           const double *scales, const bool *populations, HsBudget *budget);
