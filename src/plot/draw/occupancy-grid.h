/* A coarse raster over part of a surface, which tells where there is room for text. */
#pragma once

#include "plot/draw/path.h"

typedef struct {
    HsBox box;
    double side; /* of a cell */
    int columns, rows;
    uint16_t *cells;
} HsGrid;

/* All zero. */
HsGrid *hs_grid_new(HsBox box, double side);
void hs_grid_free(HsGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsGrid, hs_grid_free)

/* These raise the cells that they touch to at least `value`. */
void hs_grid_add_line(HsGrid *grid, const HsPath *line, uint16_t value);
void hs_grid_add_box(HsGrid *grid, HsBox box, uint16_t value);

/* The sum and the least of the cells that a box touches. */
unsigned hs_grid_sum(const HsGrid *grid, HsBox box);
unsigned hs_grid_least(const HsGrid *grid, HsBox box);

/* Gives each cell within the polygons its depth in them, which is above zero. */
void hs_grid_distance_transform(HsGrid *grid, const HsPath *polygons);

/* Moves the connected region that holds the deepest cell to a grid of its own.
 * NULL if no cell is as deep as `least`, in the surface's units. */
HsGrid *hs_grid_take_region(HsGrid *grid, double least);

/* Up to `count` places in a region, the deepest and most central first. */
HsPath *hs_grid_deepest(const HsGrid *grid, size_t count);
