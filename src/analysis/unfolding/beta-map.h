/* The map between two parameters and the (β₁, β₂) of a Bogdanov–Takens point.
 *
 * The regions near the point are as thin as β₂², and so is the bend of the fold curve, which the
 * linear map of the normal form leaves at β₁ = ψ(β₂). This map subtracts ψ. */
#pragma once

#include "analysis/chart/chart.h"

typedef struct {
    HsPoint origin;
    double linear[2][2];
    GArray *bend; /* of HsPoint: β₂, rising, and ψ/β₂² */
    double reach; /* the |β₂| up to which ψ is known on both sides */
} HsBetaMap;

/* `centre` is the vertex of the fold curve at the point. */
HsBetaMap *hs_beta_map_new(const HsSpecialPoint *point, const HsCurve *fold, size_t centre);
void hs_beta_map_free(HsBetaMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsBetaMap, hs_beta_map_free)

/* The map is not linear: cut long edges before mapping. */
HsPoint hs_beta_map_apply(const HsBetaMap *map, HsPoint parameters);
HsPoint hs_beta_map_invert(const HsBetaMap *map, HsPoint beta);
