#include "analysis/chart/draft.h"

#include "analysis/chart/double-hopf.h"
#include "analysis/chart/regions.h"
#include "analysis/chart/survey.h"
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

HsDraft *hs_draft_new(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable)
{
    HsDraft *draft = g_new0(HsDraft, 1);

    draft->sheet = hs_sheet_new(field, x, y, cancellable);
    draft->traces = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trace_free);
    draft->points = g_ptr_array_new_with_free_func((GDestroyNotify)hs_special_point_free);
    return draft;
}

void hs_draft_free(HsDraft *draft)
{
    if (draft == NULL)
        return;
    hs_sheet_free(draft->sheet);
    g_ptr_array_unref(draft->traces);
    g_clear_pointer(&draft->points, g_ptr_array_unref);
    g_free(draft);
}

static bool is_minor(const HsSeed *seed)
{
    return seed->kind == HS_LOCUS_HOPF && !seed->positive;
}

static bool has_room(HsDraft *draft, const HsSeed *seed)
{
    size_t minor = 0;

    if (draft->traces->len >= MOST_TRACES) {
        hs_sheet_doubt(draft->sheet, _("There are too many curves to follow them all. Zoom in."));
        return false;
    }
    for (size_t i = 0; i < draft->traces->len && is_minor(seed); i++) {
        const HsTrace *trace = draft->traces->pdata[i];
        minor += trace->kind == HS_LOCUS_HOPF && !trace->curve->positive;
    }
    if (minor >= MOST_MINOR_TRACES)
        hs_sheet_doubt(draft->sheet, _("Where a population is absent, there are too many Hopf "
                                       "curves to follow them all. Zoom in."));
    return minor < MOST_MINOR_TRACES;
}

static void follow(HsDraft *draft, const HsSeed *seed)
{
    if ((draft->folds_only && seed->kind != HS_LOCUS_FOLD && seed->kind != HS_LOCUS_BRANCH_POINT) ||
        !hs_sheet_can_afford(draft->sheet, &draft->sheet->for_curves))
        return;
    for (size_t i = 0; i < draft->traces->len && draft->traces->len < MOST_TRACES; i++)
        if (hs_trace_covers(draft->traces->pdata[i], draft->sheet, seed))
            return;

    HsTrace *trace =
        has_room(draft, seed) ? hs_trace_follow(draft->sheet, seed, draft->points) : NULL;
    if (trace != NULL)
        g_ptr_array_add(draft->traces, trace);
}

/* The curves that matter most come first, each by its seed farthest from the edges. */
static int by_importance(const void *a, const void *b, void *sheet)
{
    const HsSeed *seeds[2] = {*(HsSeed *const *)a, *(HsSeed *const *)b};
    double keys[2][4];

    for (size_t k = 0; k < 2; k++)
        hs_copy(4,
                (double[]){is_minor(seeds[k]), seeds[k]->kind == HS_LOCUS_HOPF, seeds[k]->turns,
                           -hs_sheet_depth(sheet, hs_place_point(seeds[k]->place))},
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

static void follow_all(HsDraft *draft, GPtrArray *seeds)
{
    g_ptr_array_sort_with_data(seeds, by_importance, draft->sheet);
    for (size_t i = 0; i < seeds->len; i++)
        follow(draft, seeds->pdata[i]);
}

/* How many lines run along an axis. */
static size_t count_lines(const HsDraft *draft, size_t axis, size_t lines_each_way)
{
    const bool along_delay = hs_sheet_is_pure_delay(draft->sheet, axis);
    const bool across_delay = hs_sheet_is_pure_delay(draft->sheet, 1 - axis);

    if (draft->folds_only && (along_delay || across_delay))
        return along_delay ? 0 : 1;
    if (along_delay == across_delay)
        return lines_each_way;
    return along_delay ? 2 * lines_each_way : 2;
}

/* Surveys the lines of a grid that are, or are not, among those of a coarser one. */
static void survey_lines(HsDraft *draft, size_t lines_each_way, bool coarse, double reserve,
                         GPtrArray *seeds)
{
    for (size_t axis = 2; axis-- > 0;) {
        const size_t count = count_lines(draft, axis, lines_each_way);
        const size_t stride = count > 2 ? MAX((lines_each_way - 1) / (COARSE_LINES - 1), 1) : 1;
        for (size_t i = 0; i < count && (coarse || draft->sheet->for_sweeps.left > reserve); i++) {
            const double even = count > 1 ? (double)i / (double)(count - 1) : 0;
            const double fraction =
                hs_range_at((HsRange){inset, 1 - inset}, even) + skew * even * (1 - even);
            if ((i % stride == 0) == coarse)
                hs_survey_line(draft->sheet, axis,
                               hs_range_at(draft->sheet->axes[1 - axis].range, fraction), seeds);
        }
    }
}

void hs_draft_survey(HsDraft *draft, size_t lines_each_way)
{
    g_autoptr(GPtrArray) seeds = seeds_new();
    const double reserve = draft->sheet->for_sweeps.left / 2;

    survey_lines(draft, lines_each_way, true, reserve, seeds);
    survey_lines(draft, lines_each_way, false, reserve, seeds);
    follow_all(draft, seeds);
}

static bool has_hopf_curve(const HsDraft *draft, const HsSpecialPoint *point)
{
    for (size_t i = 0; i < draft->traces->len; i++) {
        const HsCurve *curve = ((const HsTrace *)draft->traces->pdata[i])->curve;
        for (size_t end = 0; end < curve->count && curve->kind == HS_CURVE_HOPF;
             end += curve->count - 1)
            if (hs_sheet_distance(draft->sheet, curve->points[end], point->at) < inset)
                return true;
    }
    return false;
}

/* On the Hopf curve, ω² = −2a w₀ and β₂ = −b w₀. */
static double typical_frequency(const HsSheet *sheet, const HsTakensForm *form,
                                const double *scales)
{
    double w0 = 0;

    for (size_t axis = 0; axis < 2; axis++)
        w0 += fabs(form->to_beta[1][axis] / form->b) * hs_range_width(sheet->axes[axis].range);
    for (size_t i = 0; i < sheet->field->n; i++)
        w0 = fmin(w0, scales[i] / fabs(form->q0[i]));
    return sqrt(2 * fabs(form->a) * w0);
}

void hs_draft_unfold(HsDraft *draft, const HsSpecialPoint *point)
{
    HsSheet *sheet = draft->sheet;

    if (has_hopf_curve(draft, point) || !hs_sheet_can_afford(sheet, &sheet->for_curves))
        return;
    hs_sheet_move(sheet, point->at);
    const HsEquilibria *equilibria = hs_sheet_equilibria(sheet, &sheet->for_curves);
    if (equilibria == NULL)
        return;

    const double *scales = equilibria->scales;
    const double omega = typical_frequency(sheet, &point->takens, scales);
    g_autoptr(HsSeed) fold = hs_seed_new(sheet, HS_LOCUS_FOLD, point->at, 0, point->state, scales);
    g_autoptr(HsSeed) hopf =
        hs_seed_new(sheet, HS_LOCUS_HOPF, point->at, omega / 200, point->state, scales);
    fold->axis = hs_sheet_is_pure_delay(sheet, 0) ? 1 : 0;
    hopf->scales[HS_PLACE_OMEGA] = omega;
    follow(draft, fold);
    follow(draft, hopf);
}

/* Shades the regions. Where they show that a curve is missing, looks there and begins again. */
static GArray *settle_regions(HsDraft *draft)
{
    for (size_t round = 0;; round++) {
        for (size_t i = 0; i < draft->points->len; i++) {
            const HsSpecialPoint *point = draft->points->pdata[i];
            if (point->takens.generic)
                hs_draft_unfold(draft, point);
        }

        g_autoptr(GArray) disputed = g_array_new(false, false, sizeof(HsPoint));
        g_autoptr(GArray) cells = hs_regions_find(draft->sheet, draft->traces, disputed);
        g_autoptr(GPtrArray) seeds = seeds_new();
        const size_t known = draft->traces->len;
        for (size_t i = 0; i < MIN(disputed->len, 2 * MOST_DISPUTES) && round < MOST_DISPUTES;
             i++) {
            hs_survey_line(draft->sheet, 0, g_array_index(disputed, HsPoint, i).y, seeds);
            hs_survey_line(draft->sheet, 1, g_array_index(disputed, HsPoint, i).x, seeds);
        }
        follow_all(draft, seeds);
        if (draft->traces->len > known)
            continue;
        if (disputed->len > 0)
            hs_sheet_doubt(
                draft->sheet,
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

HsChart *hs_draft_finish(HsDraft *draft)
{
    HsSheet *sheet = draft->sheet;
    HsChart *chart = g_new(HsChart, 1);

    *chart = (HsChart){.x = sheet->axes[0], .y = sheet->axes[1], .n = sheet->field->n};
    chart->cells =
        hs_model_is_autonomous(sheet->field->model) ? settle_regions(draft) : hs_cells_new();
    hs_double_hopf_find(sheet, draft->traces, draft->points);
    g_ptr_array_sort(draft->points, by_kind_and_position);
    chart->points = g_steal_pointer(&draft->points);
    chart->caveat = g_steal_pointer(&sheet->caveat);
    chart->cut_short = sheet->cut_short;
    chart->several_positive = sheet->several_positive;
    chart->curves = hs_curves_new();
    chart->limits = hs_curves_new();
    for (size_t i = 0; i < draft->traces->len; i++) {
        HsTrace *trace = draft->traces->pdata[i];
        g_ptr_array_add(hs_locus_is_bifurcation(trace->kind) ? chart->curves : chart->limits,
                        g_steal_pointer(&trace->curve));
    }
    g_ptr_array_set_size(draft->traces, 0);
    return chart;
}
