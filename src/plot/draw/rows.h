/* One row of a panel that has several, as a panel of its own to draw or to pick from. */
#pragma once

#include "plot/draw/layout.h"

/* It borrows from the whole sketch and layout. The text that all rows share is not its own. */
typedef struct {
    HsSketch sketch;
    HsLayout layout;
} HsRow;

HsRow *hs_row_new(const HsLayout *layout, const HsSketch *sketch, size_t index);
void hs_row_free(HsRow *row);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRow, hs_row_free)

/* The row nearest to a position, or NULL if the panel has no rows. */
HsRow *hs_row_at(const HsLayout *layout, const HsSketch *sketch, HsPoint position);
