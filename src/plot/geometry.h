/* Points and boxes. On a surface y runs downwards, so a box's y.low is its top. */
#pragma once

#include "model/basics.h"

/* Lifts the pen between the pieces of a polyline. */
#define HS_GAP ((HsPoint){NAN, NAN})

#define HS_BOX_EMPTY ((HsBox){HS_RANGE_EMPTY, HS_RANGE_EMPTY})

static inline bool hs_is_gap(HsPoint point)
{
    return isnan(point.x) || isnan(point.y);
}

/* The index of the first gap from `start` on, or `count`. */
static inline size_t hs_piece_end(const HsPoint *points, size_t count, size_t start)
{
    while (start < count && !hs_is_gap(points[start]))
        start++;
    return start;
}

static inline double hs_distance(HsPoint a, HsPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline HsPoint hs_between(HsPoint a, HsPoint b, double fraction)
{
    return (HsPoint){a.x + fraction * (b.x - a.x), a.y + fraction * (b.y - a.y)};
}

/* How far along the segment from a to b its nearest point to p lies, from 0 to 1. */
static inline double hs_nearest_fraction(HsPoint a, HsPoint b, HsPoint p)
{
    double dx = b.x - a.x, dy = b.y - a.y;
    double along = (p.x - a.x) * dx + (p.y - a.y) * dy, square = dx * dx + dy * dy;
    return along <= 0 ? 0 : along >= square ? 1 : along / square;
}

static inline double hs_range_clamp(HsRange range, double value)
{
    return CLAMP(value, range.low, range.high);
}

static inline HsPoint hs_box_clamp(HsBox box, HsPoint point)
{
    return (HsPoint){hs_range_clamp(box.x, point.x), hs_range_clamp(box.y, point.y)};
}

static inline HsPoint hs_box_at(HsBox box, double across, double down)
{
    return (HsPoint){hs_range_at(box.x, across), hs_range_at(box.y, down)};
}

static inline HsBox hs_box_around(HsPoint centre, double reach_x, double reach_y)
{
    return (HsBox){{centre.x - reach_x, centre.x + reach_x},
                   {centre.y - reach_y, centre.y + reach_y}};
}

static inline HsBox hs_box_grown(HsBox box, double margin)
{
    return (HsBox){{box.x.low - margin, box.x.high + margin},
                   {box.y.low - margin, box.y.high + margin}};
}

static inline void hs_box_include(HsBox *box, HsPoint point)
{
    hs_range_include(&box->x, point.x);
    hs_range_include(&box->y, point.y);
}

/* The least box that holds the finite points. */
static inline HsBox hs_box_of_points(const HsPoint *points, size_t count)
{
    HsBox box = HS_BOX_EMPTY;
    for (size_t i = 0; i < count; i++)
        hs_box_include(&box, points[i]);
    return box;
}

static inline bool hs_box_is_set(HsBox box)
{
    return hs_range_is_set(box.x) && hs_range_is_set(box.y);
}

static inline bool hs_box_contains(HsBox box, HsPoint point)
{
    return hs_range_contains(box.x, point.x) && hs_range_contains(box.y, point.y);
}

static inline bool hs_box_encloses(HsBox outer, HsBox inner)
{
    return hs_box_contains(outer, (HsPoint){inner.x.low, inner.y.low}) &&
           hs_box_contains(outer, (HsPoint){inner.x.high, inner.y.high});
}

static inline bool hs_boxes_equal(HsBox a, HsBox b)
{
    return a.x.low == b.x.low && a.x.high == b.x.high && a.y.low == b.y.low && a.y.high == b.y.high;
}

static inline bool hs_boxes_overlap(HsBox a, HsBox b)
{
    return a.x.low < b.x.high && b.x.low < a.x.high && a.y.low < b.y.high && b.y.low < a.y.high;
}

/* The box, with the range of `fallback` in place of each that is unset. */
static inline HsBox hs_box_or(HsBox box, HsBox fallback)
{
    return (HsBox){hs_range_is_set(box.x) ? box.x : fallback.x,
                   hs_range_is_set(box.y) ? box.y : fallback.y};
}
