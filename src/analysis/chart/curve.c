/* The names and the memory of a chart's parts. */
#include "analysis/chart/chart.h"

const char *hs_curve_kind_name(HsCurveKind kind)
{
    static const char *const names[] = {
        [HS_CURVE_HOPF] = "hopf",
        [HS_CURVE_FOLD] = "fold",
        [HS_CURVE_BRANCH_POINT] = "branch-point",
        [HS_CURVE_SINGULARITY] = "singularity",
        [HS_CURVE_HOMOCLINIC] = "homoclinic",
    };
    return names[kind];
}

const char *hs_special_kind_name(HsSpecialKind kind)
{
    static const char *const names[] = {
        [HS_BOGDANOV_TAKENS] = "bogdanov-takens",
        [HS_GENERALIZED_HOPF] = "generalized-hopf",
        [HS_ZERO_HOPF] = "zero-hopf",
        [HS_DOUBLE_HOPF] = "double-hopf",
        [HS_CUSP] = "cusp",
    };
    return names[kind];
}

HsCurve *hs_curve_new(HsCurveKind kind, size_t count, size_t n)
{
    HsCurve *curve = g_new0(HsCurve, 1);

    curve->kind = kind;
    curve->count = count;
    curve->points = g_new0(HsPoint, count);
    curve->states = g_new0(double, (count * n));
    if (kind == HS_CURVE_HOPF) {
        curve->omega = g_new0(double, count);
        curve->l1 = g_new0(double, count);
        curve->j = g_new0(size_t, count);
        curve->direction = g_new0(int, count);
    }
    return curve;
}

void hs_curve_free(HsCurve *curve)
{
    if (curve == NULL)
        return;
    g_free(curve->points);
    g_free(curve->states);
    g_free(curve->omega);
    g_free(curve->l1);
    g_free(curve->j);
    g_free(curve->direction);
    g_free(curve);
}

GPtrArray *hs_curves_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)hs_curve_free);
}

void hs_special_point_free(HsSpecialPoint *point)
{
    g_free(point->state);
    g_free(point->takens.q0);
    g_free(point->takens.q1);
    g_free(point->takens.drift);
    g_free(point);
}

static void clear_cell(void *cell)
{
    g_free(((HsCell *)cell)->corners);
}

GArray *hs_cells_new(void)
{
    GArray *cells = g_array_new(false, false, sizeof(HsCell));

    g_array_set_clear_func(cells, clear_cell);
    return cells;
}

void hs_chart_free(HsChart *chart)
{
    if (chart == NULL)
        return;
    g_array_unref(chart->cells);
    g_ptr_array_unref(chart->curves);
    g_ptr_array_unref(chart->limits);
    g_ptr_array_unref(chart->points);
    g_free(chart->caveat);
    g_free(chart);
}
