#include "analysis/chart/chart-builder.h"

#include "analysis/chart/double-hopf.h"
#include "analysis/chart/line-sweeps.h"
#include "analysis/chart/regions.h"
#include "analysis/numeric/linear.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_TRACES = 200,
    MOST_MINOR_TRACES = 40, /* Hopf curves of equilibria that lack a population */
    MOST_DISPUTES = 3,
    COARSE_LINES = 5,
};

/* Edges and round fractions are where models degenerate: τ = 0, no harvest, a symmetry. */
static const double inset = 7e-4;
static const double skew = 0.0137;

static const double omega_divisor = 200; /* a Hopf curve is seeded just clear of ω = 0 */

HsChartBuilder *hs_chart_builder_new(const HsField *field, HsAxis x, HsAxis y,
                                     GCancellable *cancellable)
{
    HsChartBuilder *builder = g_new0(HsChartBuilder, 1);

    builder->plane = hs_plane_new(field, x, y, cancellable);
    builder->curves = hs_budget_new(MOST_TRACES, NULL);
    builder->minor_curves = hs_budget_new(MOST_MINOR_TRACES, NULL);
    builder->traces = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trace_free);
    builder->points = g_ptr_array_new_with_free_func((GDestroyNotify)hs_special_point_free);
    return builder;
}

void hs_chart_builder_free(HsChartBuilder *builder)
{
    hs_plane_free(builder->plane);
    g_ptr_array_unref(builder->traces);
    g_clear_pointer(&builder->points, g_ptr_array_unref);
    g_free(builder);
}

static bool is_minor(const HsSeed *seed)
{
    return seed->kind == HS_LOCUS_HOPF && !seed->positive;
}

static bool has_room(HsChartBuilder *builder, const HsSeed *seed)
{
    if (!hs_budget_lasts(&builder->curves)) {
        hs_plane_warn(builder->plane, _("There are too many curves to follow them all. Zoom in."));
        return false;
    }
    if (is_minor(seed) && !hs_budget_lasts(&builder->minor_curves)) {
        hs_plane_warn(builder->plane, _("Where a population is absent, there are too many Hopf "
                                        "curves to follow them all. Zoom in."));
        return false;
    }
    return true;
}

static void follow(HsChartBuilder *builder, const HsSeed *seed)
{
    if ((builder->folds_only && seed->kind != HS_LOCUS_FOLD &&
         seed->kind != HS_LOCUS_BRANCH_POINT) ||
        !hs_plane_can_afford(builder->plane, &builder->plane->for_curves))
        return;
    for (size_t i = 0; i < builder->traces->len && hs_budget_lasts(&builder->curves); i++)
        if (hs_trace_covers(builder->traces->pdata[i], builder->plane, seed))
            return;

    HsTrace *trace =
        has_room(builder, seed) ? hs_trace_follow(builder->plane, seed, builder->points) : NULL;
    if (trace == NULL)
        return;
    g_ptr_array_add(builder->traces, trace);
    hs_budget_spend(&builder->curves, 1);
    hs_budget_spend(&builder->minor_curves,
                    trace->kind == HS_LOCUS_HOPF && !trace->curve->positive);
}

/* The curves that matter most come first, each by its seed farthest from the edges. */
static int by_importance(const void *a, const void *b, void *plane)
{
    const HsSeed *seeds[2] = {*(HsSeed *const *)a, *(HsSeed *const *)b};
    double keys[2][4];

    for (size_t k = 0; k < 2; k++)
        hs_copy(4,
                (double[]){is_minor(seeds[k]), seeds[k]->kind == HS_LOCUS_HOPF, seeds[k]->turns,
                           -hs_plane_depth(plane, hs_place_point(seeds[k]->place))},
                keys[k]);
    for (size_t i = 0; i < 4; i++)
        if (keys[0][i] != keys[1][i])
            return keys[0][i] < keys[1][i] ? -1 : 1;
    return 0;
}

static GPtrArray *seeds_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)hs_seed_free);
}

static void follow_all(HsChartBuilder *builder, GPtrArray *seeds)
{
    g_ptr_array_sort_with_data(seeds, by_importance, builder->plane);
    for (size_t i = 0; i < seeds->len; i++)
        follow(builder, seeds->pdata[i]);
}

/* How many lines run along an axis. */
static size_t count_lines(const HsChartBuilder *builder, size_t axis, size_t lines_each_way)
{
    const bool along_delay = hs_plane_is_pure_delay(builder->plane, axis);
    const bool across_delay = hs_plane_is_pure_delay(builder->plane, 1 - axis);

    if (builder->folds_only && (along_delay || across_delay))
        return along_delay ? 0 : 1;
    if (along_delay == across_delay)
        return lines_each_way;
    return along_delay ? 2 * lines_each_way : 2;
}

/* Surveys the lines of a grid that are, or are not, among those of a coarser one. */
static void survey_lines(HsChartBuilder *builder, size_t lines_each_way, bool coarse,
                         double reserve, GPtrArray *seeds)
{
    for (size_t axis = 2; axis-- > 0;) {
        const size_t count = count_lines(builder, axis, lines_each_way);
        const size_t stride = count > 2 ? MAX((lines_each_way - 1) / (COARSE_LINES - 1), 1) : 1;
        for (size_t i = 0;
             i < count && (coarse || hs_budget_left(&builder->plane->for_sweeps) > reserve); i++) {
            const double even = count > 1 ? (double)i / (double)(count - 1) : 0;
            const double fraction =
                hs_range_at((HsRange){inset, 1 - inset}, even) + skew * even * (1 - even);
            if ((i % stride == 0) == coarse)
                hs_survey_line(builder->plane, axis,
                               hs_range_at(builder->plane->axes[1 - axis].range, fraction), seeds);
        }
    }
}

void hs_chart_builder_survey(HsChartBuilder *builder, size_t lines_each_way)
{
    g_autoptr(GPtrArray) seeds = seeds_new();
    const double reserve = hs_budget_left(&builder->plane->for_sweeps) / 2;

    hs_budget_report(&builder->plane->for_curves, 0);
    survey_lines(builder, lines_each_way, true, reserve, seeds);
    survey_lines(builder, lines_each_way, false, reserve, seeds);
    hs_budget_report(&builder->plane->for_curves, 0.5);
    follow_all(builder, seeds);
}

static bool has_hopf_curve(const HsChartBuilder *builder, const HsSpecialPoint *point)
{
    for (size_t i = 0; i < builder->traces->len; i++) {
        const HsCurve *curve = ((const HsTrace *)builder->traces->pdata[i])->curve;
        for (size_t end = 0; end < curve->count && curve->kind == HS_CURVE_HOPF;
             end += curve->count - 1)
            if (hs_plane_distance(builder->plane, curve->points[end], point->at) < inset)
                return true;
    }
    return false;
}

/* On the Hopf curve, ω² = −2a w₀ and β₂ = −b w₀. */
static double typical_frequency(const HsParameterPlane *plane, const HsTakensForm *form,
                                const double *scales)
{
    double w0 = 0;

    for (size_t axis = 0; axis < 2; axis++)
        w0 += fabs(form->to_beta[1][axis] / form->b) * hs_range_width(plane->axes[axis].range);
    for (size_t i = 0; i < plane->field->n; i++)
        w0 = fmin(w0, scales[i] / fabs(form->q0[i]));
    return sqrt(2 * fabs(form->a) * w0);
}

void hs_chart_builder_unfold(HsChartBuilder *builder, const HsSpecialPoint *point)
{
    HsParameterPlane *plane = builder->plane;

    if (has_hopf_curve(builder, point) || !hs_plane_can_afford(plane, &plane->for_curves))
        return;
    hs_plane_move(plane, point->at);
    const HsEquilibria *equilibria = hs_plane_equilibria(plane, &plane->for_curves);
    if (equilibria == NULL)
        return;

    const double *scales = equilibria->scales;
    const double omega = typical_frequency(plane, &point->takens, scales);
    g_autoptr(HsSeed) fold = hs_seed_new(plane, HS_LOCUS_FOLD, point->at, 0, point->state, scales);
    g_autoptr(HsSeed) hopf =
        hs_seed_new(plane, HS_LOCUS_HOPF, point->at, omega / omega_divisor, point->state, scales);
    fold->axis = hs_plane_is_pure_delay(plane, 0) ? 1 : 0;
    hopf->scales[HS_PLACE_OMEGA] = omega;
    follow(builder, fold);
    follow(builder, hopf);
}

/* Shades the regions. Where they show that a curve is missing, looks there and begins again. */
static GArray *settle_regions(HsChartBuilder *builder)
{
    for (size_t round = 0;; round++) {
        for (size_t i = 0; i < builder->points->len; i++) {
            const HsSpecialPoint *point = builder->points->pdata[i];
            if (point->takens.generic)
                hs_chart_builder_unfold(builder, point);
        }

        g_autoptr(GArray) disputed = g_array_new(false, false, sizeof(HsPoint));
        g_autoptr(GArray) cells = hs_regions_find(builder->plane, builder->traces, disputed);
        g_autoptr(GPtrArray) seeds = seeds_new();
        const size_t known = builder->traces->len;
        for (size_t i = 0; i < MIN(disputed->len, 2 * MOST_DISPUTES) && round < MOST_DISPUTES;
             i++) {
            hs_survey_line(builder->plane, 0, g_array_index(disputed, HsPoint, i).y, seeds);
            hs_survey_line(builder->plane, 1, g_array_index(disputed, HsPoint, i).x, seeds);
        }
        follow_all(builder, seeds);
        if (builder->traces->len > known)
            continue;
        if (disputed->len > 0)
            hs_plane_warn(
                builder->plane,
                _("The border of a region was not found, so part of the chart is not shaded."));
        return g_steal_pointer(&cells);
    }
}

static int by_kind_and_position(const void *a, const void *b)
{
    const HsSpecialPoint *first = *(HsSpecialPoint *const *)a;
    const HsSpecialPoint *second = *(HsSpecialPoint *const *)b;

    if (first->kind != second->kind)
        return first->kind < second->kind ? -1 : 1;
    return (first->at.x > second->at.x) - (first->at.x < second->at.x);
}

HsChart *hs_chart_builder_finish(HsChartBuilder *builder)
{
    HsParameterPlane *plane = builder->plane;
    HsChart *chart = g_new(HsChart, 1);

    *chart = (HsChart){.x = plane->axes[0], .y = plane->axes[1], .n = plane->field->n};
    chart->cells =
        hs_model_is_autonomous(plane->field->model) ? settle_regions(builder) : hs_cells_new();
    hs_double_hopf_find(plane, builder->traces, builder->points);
    g_ptr_array_sort(builder->points, by_kind_and_position);
    chart->points = g_steal_pointer(&builder->points);
    chart->caveat = g_steal_pointer(&plane->caveat);
    chart->cut_short = plane->cut_short;
    chart->several_positive = plane->several_positive;
    chart->curves = hs_curves_new();
    chart->limits = hs_curves_new();
    for (size_t i = 0; i < builder->traces->len; i++) {
        HsTrace *trace = builder->traces->pdata[i];
        g_ptr_array_add(hs_locus_is_bifurcation(trace->kind) ? chart->curves : chart->limits,
                        g_steal_pointer(&trace->curve));
    }
    g_ptr_array_set_size(builder->traces, 0);
    return chart;
}
