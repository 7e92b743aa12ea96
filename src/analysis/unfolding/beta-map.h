/* The map between two parameters and the (β₁, β₂) of a point of codimension two.
 *
 * The regions near the point may be as thin as β₂², and so is the bend of the curve that the normal
 * form has on β₁ = 0, which the linear map leaves at β₁ = ψ(β₂). This map subtracts ψ. */
#pragma once

#include "analysis/chart/chart.h"

typedef struct {
    HsPoint origin;
    double linear[2][2];
    GArray *bend; /* of HsPoint: β₂, rising, and ψ/β₂² */
    double reach; /* the |β₂| up to which ψ is known on both sides */
} HsBetaMap;

/* `centre` is the vertex at the point of the curve to straighten. With no curve, ψ is 0. */
HsBetaMap *hs_beta_map_new(HsPoint origin, const double to_beta[2][2], const HsCurve *curve,
                           size_t centre);
void hs_beta_map_free(HsBetaMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsBetaMap, hs_beta_map_free)

/* The map is not linear: cut long edges before mapping. */
HsPoint hs_beta_map_apply(const HsBetaMap *map, HsPoint parameters);
HsPoint hs_beta_map_invert(const HsBetaMap *map, HsPoint beta);

/* The least box of the parameters that holds a box of (β₁, β₂). */
HsBox hs_beta_map_bounds(const HsBetaMap *map, HsBox view);
