#include "analysis/chart/chart.h"

#include "analysis/chart/chart-builder.h"

#include <glib/gi18n-lib.h>

typedef struct {
    size_t lines_each_way;
    double longest_step;
} Resolution;

static const Resolution quick = {5, 0.02};
static const Resolution close_up = {25, 0.01};

static HsChart *find(const HsField *field, HsAxis x, HsAxis y, Resolution resolution,
                     GCancellable *cancellable)
{
    g_autoptr(HsChartBuilder) builder = hs_chart_builder_new(field, x, y, cancellable);

    builder->plane->longest_step = resolution.longest_step;
    if (hs_model_is_autonomous(field->model))
        hs_chart_builder_survey(builder, resolution.lines_each_way);
    else
        hs_plane_warn(builder->plane,
                      _("This model has no equilibria to chart, since it depends on "
                        "time or its delays vary."));
    return hs_chart_builder_finish(builder);
}

HsChart *hs_chart_find(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable)
{
    return find(field, x, y, quick, cancellable);
}

HsChart *hs_chart_find_closely(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable)
{
    HsChart *chart = find(field, x, y, close_up, cancellable);

    for (size_t i = 0; i < chart->points->len && !g_cancellable_is_cancelled(cancellable); i++) {
        HsSpecialPoint *point = chart->points->pdata[i];
        const HsCriticalPoint critical = {field, (HsAxis[]){x, y}, point->at, point->state,
                                          point->omega};

        point->form = hs_codim2_form_find(point->kind, &critical);
    }
    return chart;
}

const HsAxis *hs_chart_delay_axis(const HsChart *chart, const HsModel *model)
{
    const size_t axis = hs_delay_axis(model, (HsAxis[]){chart->x, chart->y});
    return axis == HS_NONE ? NULL : axis == 0 ? &chart->x : &chart->y;
}

double hs_chart_share(const HsChart *chart, const GArray *cells, int unstable)
{
    double area = 0;

    for (size_t k = 0; k < cells->len; k++) {
        const HsCell *cell = &g_array_index(cells, HsCell, k);
        for (size_t i = 0; i < cell->count && cell->unstable == unstable; i++) {
            const HsPoint from = cell->corners[i];
            const HsPoint to = cell->corners[(i + 1) % cell->count];
            area += (from.x - to.x) * ((from.y + to.y) / 2 - chart->y.range.low);
        }
    }
    return area / (hs_range_width(chart->x.range) * hs_range_width(chart->y.range));
}

HsComplex hs_chart_offset(const HsChart *chart, HsPoint from, HsPoint to)
{
    return (to.x - from.x) / hs_range_width(chart->x.range) +
           I * ((to.y - from.y) / hs_range_width(chart->y.range));
}

double hs_chart_distance(const HsChart *chart, HsPoint a, HsPoint b)
{
    return cabs(hs_chart_offset(chart, a, b));
}

double hs_chart_distance_outside(const HsChart *chart, HsPoint at)
{
    const HsRange x = chart->x.range, y = chart->y.range;

    return fmax(fmax(x.low - at.x, at.x - x.high) / hs_range_width(x),
                fmax(y.low - at.y, at.y - y.high) / hs_range_width(y));
}

HsCurvePlace hs_curve_nearest(const HsChart *chart, const HsCurve *curve, HsPoint at)
{
    HsCurvePlace nearest = {.at = at, .distance = INFINITY};

    for (size_t i = 0; i + 1 < curve->count; i++) {
        const HsPoint a = curve->points[i], b = curve->points[i + 1];
        const double along = creal(hs_chart_offset(chart, a, at) / hs_chart_offset(chart, a, b));
        const double t = fmin(fmax(along, 0), 1);
        const HsPoint foot = {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
        const double distance = hs_chart_distance(chart, foot, at);

        if (distance < nearest.distance)
            nearest = (HsCurvePlace){foot, i, t, distance};
    }
    return nearest;
}
