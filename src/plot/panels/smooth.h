/* A smooth curve through the few points that a continuation leaves. */
#pragma once

#include "plot/geometry.h"

/* The points that stand for each segment. */
enum {
    HS_SMOOTH_STEPS = 6
};

/* Gives (count − 1) · HS_SMOOTH_STEPS + 1 points, for a count of at least 1. Each coordinate is
 * monotone between the given points, so the curve has no fold or extreme that they lack. */
HsPoint *hs_smooth_line(const HsPoint *points, size_t count);
