/* What the tests of charts share. */
#pragma once

#include "analysis/chart/chart.h"
#include "support/support.h"

/* A model, as for test_field(), and the rectangle to chart. */
typedef struct {
    const char *source, *changes;
    struct {
        const char *name;
        double low, high;
    } x, y;
} Plane;

static inline HsAxis plane_axis(const Plane *plane, const HsField *field, size_t axis)
{
    return axis == 0 ? test_axis(field->model, plane->x.name, plane->x.low, plane->x.high)
                     : test_axis(field->model, plane->y.name, plane->y.low, plane->y.high);
}

static inline HsChart *plane_chart(const Plane *plane)
{
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    return hs_chart_find(field, plane_axis(plane, field, 0), plane_axis(plane, field, 1), NULL);
}

/* The offset from one point to another, with the chart as the unit square. */
static inline HsComplex chart_offset(const HsChart *chart, HsPoint from, HsPoint to)
{
    return (to.x - from.x) / hs_range_width(chart->x.range) +
           I * ((to.y - from.y) / hs_range_width(chart->y.range));
}

static inline double curve_distance(const HsChart *chart, const HsCurve *curve, HsPoint at)
{
    double least = INFINITY;

    for (size_t i = 0; i + 1 < curve->count; i++) {
        const HsComplex segment = chart_offset(chart, curve->points[i], curve->points[i + 1]);
        const HsComplex offset = chart_offset(chart, curve->points[i], at);
        least = fmin(least, cabs(offset - fmin(fmax(creal(offset / segment), 0), 1) * segment));
    }
    return least;
}

static inline double chart_distance(const HsChart *chart, HsCurveKind kind, HsPoint at)
{
    double least = INFINITY;

    for (size_t i = 0; i < chart->curves->len; i++) {
        const HsCurve *curve = chart->curves->pdata[i];
        if (curve->kind == kind)
            least = fmin(least, curve_distance(chart, curve, at));
    }
    return least;
}

/* The value of the cell that holds a point. */
static inline int cells_value_at(const GArray *cells, HsPoint at)
{
    for (size_t k = 0; k < cells->len; k++) {
        const HsCell *cell = &g_array_index(cells, HsCell, k);
        bool inside = false;
        for (size_t i = 0; i < cell->count; i++) {
            const HsPoint a = cell->corners[i];
            const HsPoint b = cell->corners[(i + 1) % cell->count];
            if ((a.x < at.x) != (b.x < at.x) &&
                a.y + (b.y - a.y) * (at.x - a.x) / (b.x - a.x) > at.y)
                inside = !inside;
        }
        if (inside)
            return cell->unstable;
    }
    return HS_REGION_UNKNOWN;
}
