/* From data to a surface and back, and the round numbers along the way. */
#pragma once

#include "plot/geometry.h"

/* Linear in the value or, given a knee, in asinh(value / knee): that is linear within the knee and
 * logarithmic beyond it. */
typedef struct {
    HsRange data;
    double knee;
    double from, to; /* where data.low and data.high fall */
    double origin, slope;
} HsScale;

/* With this knee all that can be drawn is far beyond it, so the axis is a logarithmic one. Zero and
 * negative values fall far below its end. */
#define HS_LOG_KNEE 1e-150
#define HS_LEAST_ON_LOG 1e-140

static inline bool hs_knee_is_log(double knee)
{
    return knee == HS_LOG_KNEE;
}

HsScale hs_scale_make(HsRange data, double knee, double from, double to);

/* An infinite value falls on the end of the axis. */
static inline double hs_scale_position(const HsScale *scale, double value)
{
    if (isinf(value))
        return value < 0 ? scale->from : scale->to;
    double warped = scale->knee > 0 ? asinh(value / scale->knee) : value;
    return scale->from + (warped - scale->origin) * scale->slope;
}

double hs_scale_value(const HsScale *scale, double position);

/* The derivative of the position by the value. */
static inline double hs_scale_slope_at(const HsScale *scale, double value)
{
    return scale->knee > 0 ? scale->slope / hypot(scale->knee, value) : scale->slope;
}

/* The range with a margin of this fraction of the axis at each end. */
HsRange hs_range_padded(HsRange range, double knee, double fraction);

/* The range, widened if need be until doubles can tell its points apart. */
HsRange hs_range_drawable(HsRange range);

/* Two axes, and the area that they span. */
typedef struct {
    HsBox area;
    HsScale x, y;
} HsFrame;

HsFrame hs_frame_make(HsBox area, HsBox view, HsPoint knees);

static inline HsBox hs_frame_view(const HsFrame *frame)
{
    return (HsBox){frame->x.data, frame->y.data};
}

static inline HsPoint hs_frame_position(const HsFrame *frame, HsPoint data)
{
    return (HsPoint){hs_scale_position(&frame->x, data.x), hs_scale_position(&frame->y, data.y)};
}

static inline HsPoint hs_frame_data(const HsFrame *frame, HsPoint position)
{
    return (HsPoint){hs_scale_value(&frame->x, position.x), hs_scale_value(&frame->y, position.y)};
}

enum {
    HS_MOST_TICKS = 128
};

typedef struct {
    double value;
    char label[40]; /* empty for a minor tick */
} HsTick;

typedef struct {
    size_t count;
    HsTick items[HS_MOST_TICKS]; /* ascending */
    int exponent;                /* the labels are in units of this power of ten */
} HsTicks;

/* Ticks whose labels stand about `spacing` apart or more. */
void hs_ticks_choose(HsTicks *ticks, const HsScale *scale, double spacing);

/* Moves the power of ten into the labels, for an axis whose title has no room for it. */
void hs_ticks_spell_out(HsTicks *ticks);

/* "10⁻³" */
void hs_format_power(char *buffer, size_t size, int exponent);
