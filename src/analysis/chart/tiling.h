/* The pieces into which polylines cut the unit square. */
#pragma once

#include "analysis/chart/polyline.h"

/* The part of the square between two graphs over one range of x. No polyline enters it. */
typedef struct {
    HsRange x;
    HsPolyline floor, ceiling; /* from left to right, and perhaps beyond that range */
} HsTile;

typedef struct {
    GArray *tiles; /* of HsTile */
    GPtrArray *graphs;
} HsTiling;

/* Mere slivers are left out. NULL if the lines cross too often, as those do that lie on top of one
 * another. */
HsTiling *hs_tiling_new(size_t n_lines, const HsPolyline *lines);
void hs_tiling_free(HsTiling *tiling);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTiling, hs_tiling_free)

/* The tile's extent in y, `fraction` of the way from its left side to its right. */
HsRange hs_tile_section(const HsTile *tile, double fraction);

/* A tile's own coordinates run from 0 to 1, from left to right and from floor to ceiling. These
 * give the point of the square that has them; those of the tile's point that is nearest to one of
 * the square, along x and then along y; and those of a point with room around it. */
HsPoint hs_tile_point(const HsTile *tile, HsPoint within);
HsPoint hs_tile_nearest(const HsTile *tile, HsPoint at);
HsPoint hs_tile_centre(const HsTile *tile);

/* Its corners, anticlockwise, as an array of HsPoint. */
GArray *hs_tile_outline(const HsTile *tile);
