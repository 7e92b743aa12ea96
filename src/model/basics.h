/* The small types that every layer uses. */
#pragma once

#include <complex.h>
#include <gio/gio.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An index that names nothing. */
#define HS_NONE SIZE_MAX

typedef double complex HsComplex;

typedef struct {
    double low, high;
} HsRange;

/* A parameter, and the range over which it varies. */
typedef struct {
    size_t parameter;
    HsRange range;
} HsAxis;

typedef struct {
    double x, y;
} HsPoint;

typedef struct {
    HsRange x, y;
} HsBox;

static inline double hs_range_width(HsRange range)
{
    return range.high - range.low;
}

static inline bool hs_range_contains(HsRange range, double value)
{
    return value >= range.low && value <= range.high;
}

/* The point that lies `fraction` of the way from low to high. */
static inline double hs_range_at(HsRange range, double fraction)
{
    return range.low + fraction * hs_range_width(range);
}

/* A range of no width stands for "not chosen". */
static inline bool hs_range_is_set(HsRange range)
{
    return range.high > range.low;
}

/* The range that holds nothing yet. */
#define HS_RANGE_EMPTY ((HsRange){INFINITY, -INFINITY})

/* Widens the range to hold a value, if that is finite. */
static inline void hs_range_include(HsRange *range, double value)
{
    if (isfinite(value)) {
        range->low = MIN(range->low, value);
        range->high = MAX(range->high, value);
    }
}

/* The least of 1, 1.5, 2, 3, 4, 5, 6 or 8 times a power of ten that is at least x > 0. */
double hs_round_up(double x);

/* The shortest text that reads back as `value`, with a decimal point in every locale. */
const char *hs_format_exact(char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double value);
