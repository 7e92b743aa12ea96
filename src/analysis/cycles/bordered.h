/* The linear system of a Newton step or a tangent: the collocation Jacobian with periodic δz,
 * bordered by the columns of the free scalars and by as many conditions. */
#pragma once

#include "analysis/cycles/collocation.h"
#include "analysis/cycles/isotropy.h"
#include "analysis/numeric/budget.h"

typedef struct {
    size_t count; /* at least 1 */
    HsScalar free[HS_SCALARS];
    /* Each condition is on Σ row · δ, over the nodes and the free scalars. */
    HsProfile *rows[HS_SCALARS];
    const HsIsotropy *isotropy; /* of δz, on a mesh that fits it; or NULL */
} HsBorder;

typedef struct HsBordered HsBordered;

/* It borrows the collocation and the rows. Each interval that it solves costs `marches` 1. */
HsBordered *hs_bordered_new(const HsCollocation *collocation, const HsBorder *border,
                            HsBudget *budget, HsBudget *marches);
void hs_bordered_free(HsBordered *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsBordered, hs_bordered_free)

/* The δ with J δ = factor · forcing, for which the last condition has the value `target` and any
 * other is zero. NULL if the system is singular. */
HsProfile *hs_bordered_solve(HsBordered *system, double factor, const double *forcing,
                             double target, double tolerance);

/* The δ with J δ = 0 for which condition `row` has the value 1, and any other is zero. */
HsProfile *hs_bordered_respond(HsBordered *system, size_t row, double tolerance);
