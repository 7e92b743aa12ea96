#include "analysis/homoclinic/homoclinic.h"

#include "analysis/chart/chart-builder.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/homoclinic/homoclinic-ends.h"

#include <glib/gi18n-lib.h>

/* In parts of the chart's side: the first step; the longest segment of a curve and its greatest
 * sag; and how far outside the chart a curve is followed, in case it comes back. */
#define FIRST_REACH 0.02
#define LONGEST_SEGMENT 0.008
#define GREATEST_SAG 3e-5
#define MARGIN 0.1

/* How far at least Bogdanov–Takens points are sought, beside the parameters' own size. */
#define LEAST_SURROUNDINGS 0.3

/* How close the end of a branch of cycles lies to a curve that it is on. */
#define ON_CURVE 1.5e-3
#define SAME_POINT 1e-5 /* one Bogdanov–Takens point, found from two charts */
#define IN_MODE 1e-8    /* a smaller entry of the unit vector q₀ is rounding */

enum {
    SURROUNDING_LINES = 5,
    MOST_VARIABLES = 4, /* of a model in which curves are sought beyond the chart's own points */
    FULL_CURVES = 4,    /* that the work on all the curves of a chart would pay for */
};

typedef struct {
    const HsChart *chart;
    const HsField *field;
    GPtrArray *curves;  /* of HsCurve: those found so far */
    GPtrArray *outside; /* of HsSpecialPoint around the chart, or NULL */
    HsBudget budget;    /* in the correctors' marches */
} Search;

/* A curve in the making. */
typedef struct {
    const HsChart *chart;
    GArray *points;  /* of HsPoint */
    GArray *saddles; /* of rows of n */
    bool positive;   /* whether every population is present on its loops */
    bool lost[2];    /* at its first and its last point */
    bool heteroclinic;
} Path;

static void path_clear(Path *path)
{
    g_array_unref(path->points);
    g_array_unref(path->saddles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Path, path_clear)

static HsPoint point_at(const Path *path, size_t i)
{
    return g_array_index(path->points, HsPoint, i);
}

static const double *saddle_at(const Path *path, size_t i)
{
    return &g_array_index(path->saddles, double, (i * path->chart->n));
}

static void add_vertex(Path *path, HsPoint at, const double *saddle)
{
    g_array_append_val(path->points, at);
    g_array_append_vals(path->saddles, saddle, 1);
}

static void mix(size_t n, const double *from, const double *to, double fraction, double *mixed)
{
    for (size_t j = 0; j < n; j++)
        mixed[j] = hs_range_at((HsRange){from[j], to[j]}, fraction);
}

static double hermite(double from, double from_slope, double to, double to_slope, double t)
{
    return from + t * (to - from) +
           t * (1 - t) * ((1 - t) * (from_slope - to + from) - t * (to_slope - to + from));
}

/* Adds vertices along the cubic that has the ends and the headings of the tracer's last step. */
static void add_step(Path *path, const HsLoopTracer *tracer)
{
    const HsLoopPoint *a = &tracer->previous, *b = &tracer->place;
    const double segment = cabs(hs_loop_offset(tracer, a->at, b->at));
    const double turn = cabs(hs_loop_offset(tracer, a->heading, b->heading));
    const size_t pieces =
        (size_t)ceil(fmax(segment / LONGEST_SEGMENT, sqrt(segment * turn / (8 * GREATEST_SAG))));
    HsField *field = tracer->corrector->field;
    g_autofree double *saddle = g_new(double, field->n);

    for (size_t i = 1; i < pieces; i++) {
        const double t = (double)i / (double)pieces;
        const HsPoint at = {
            hermite(a->at.x, segment * a->heading.x, b->at.x, segment * b->heading.x, t),
            hermite(a->at.y, segment * a->heading.y, b->at.y, segment * b->heading.y, t)};

        hs_loop_tracer_move_field(tracer, at);
        mix(field->n, a->saddle, b->saddle, t, saddle);
        hs_equilibrium_refine(field, tracer->scales, saddle);
        add_vertex(path, at, saddle);
    }
    add_vertex(path, b->at, b->saddle);
}

static bool delays_are_valid(const HsLoopTracer *tracer)
{
    hs_loop_tracer_move_field(tracer, tracer->place.at);
    return hs_field_check(tracer->corrector->field, NULL);
}

static Path path_new(const HsChart *chart)
{
    return (Path){
        .chart = chart,
        .points = g_array_new(false, false, sizeof(HsPoint)),
        .saddles = g_array_new(false, false, chart->n * sizeof(double)),
        .positive = true,
    };
}

static void extend(Search *search, Path *path, HsLoopTracer *tracer, double margin)
{
    HsBudget *marches = &tracer->corrector->marches;
    HsLoopState state = HS_LOOP_GOING;
    g_autofree double *saddle = g_new(double, search->chart->n);
    HsPoint end;

    marches->limit = fmin(marches->limit, hs_budget_left(&search->budget));
    for (int steps = 0; hs_chart_distance_outside(path->chart, tracer->place.at) <= margin &&
                        delays_are_valid(tracer);
         steps++) {
        state = steps < HS_LOOP_MOST_STEPS ? hs_loop_tracer_step(tracer) : HS_LOOP_LOST;
        if (state != HS_LOOP_GOING)
            break;
        add_step(path, tracer);
    }
    hs_budget_spend(&search->budget, marches->spent);
    if (state != HS_LOOP_GOING && hs_homoclinic_end_find(search->outside, tracer, &end, saddle))
        add_vertex(path, end, saddle);
    else
        path->lost[1] = state == HS_LOOP_LOST;
}

/* A curve that cannot even be started shows as the point itself, marked as lost. */
static Path path_from_takens(Search *search, const HsSpecialPoint *takens, int side)
{
    const HsChart *chart = search->chart;
    g_autoptr(HsLoopTracer) tracer =
        hs_budget_lasts(&search->budget)
            ? hs_loop_tracer_new(chart, search->field, takens, side, FIRST_REACH,
                                 search->budget.cancellable)
            : NULL;
    Path path = path_new(chart);

    for (size_t j = 0; j < chart->n; j++)
        if (search->field->model->variables[j].nonnegative && !(takens->state[j] > 0))
            path.positive = false;
    add_vertex(&path, takens->at, takens->state);
    if (tracer == NULL) {
        hs_budget_spend(&search->budget, floor(hs_loop_most_marches(chart->n) / 2));
        add_vertex(&path, takens->at, takens->state);
        path.lost[1] = true;
    } else {
        add_step(&path, tracer);
        extend(search, &path, tracer,
               MARGIN + 1.5 * fmax(hs_chart_distance_outside(chart, takens->at), 0));
    }
    return path;
}

/* It is empty where the branch ends at no saddle, as on a fold. */
static Path path_from_branch(Search *search, const HsField *line, const HsCycleBranch *branch,
                             size_t axis)
{
    const HsChart *chart = search->chart;
    g_autoptr(HsLoopTracer) back =
        hs_loop_tracer_from_branch(chart, line, branch, axis, -1, search->budget.cancellable);
    g_autoptr(HsLoopTracer) forth =
        hs_loop_tracer_from_branch(chart, line, branch, axis, 1, search->budget.cancellable);
    g_auto(Path) behind = path_new(chart);
    Path path = path_new(chart);

    if (back == NULL || forth == NULL)
        return path;
    path.heteroclinic = branch->heteroclinic;
    extend(search, &behind, back, MARGIN);
    for (size_t i = behind.points->len; i-- > 0;)
        add_vertex(&path, point_at(&behind, i), saddle_at(&behind, i));
    path.lost[0] = behind.lost[1];
    add_vertex(&path, forth->place.at, forth->place.saddle);
    extend(search, &path, forth, MARGIN);
    if (path.points->len == 1)
        add_vertex(&path, forth->place.at, forth->place.saddle);
    return path;
}

/* The fractions of the way from a to b between which a coordinate is in its range. */
static HsRange part_within(HsRange range, double a, double b)
{
    if (a == b)
        return hs_range_contains(range, a) ? (HsRange){0, 1} : HS_RANGE_EMPTY;

    const double low = (range.low - a) / (b - a), high = (range.high - a) / (b - a);
    return (HsRange){fmax(fmin(low, high), 0), fmin(fmax(low, high), 1)};
}

static HsRange segment_within(const Path *path, size_t i)
{
    const HsPoint a = point_at(path, i), b = point_at(path, i + 1);
    const HsRange x = part_within(path->chart->x.range, a.x, b.x);
    const HsRange y = part_within(path->chart->y.range, a.y, b.y);

    return (HsRange){fmax(x.low, y.low), fmin(x.high, y.high)};
}

/* The curve of the segments from `first` to `last`, all of which show in the chart. */
static HsCurve *cut_curve(const Path *path, size_t first, size_t last)
{
    const HsChart *chart = path->chart;
    HsCurve *curve = hs_curve_new(HS_CURVE_HOMOCLINIC, last - first + 2, chart->n);

    for (size_t k = 0; k < curve->count; k++) {
        const size_t i = k > 0 ? first + k - 1 : first;
        const double t = k > 0 ? segment_within(path, i).high : segment_within(path, i).low;
        const HsPoint a = point_at(path, i), b = point_at(path, i + 1);

        curve->points[k] =
            (HsPoint){CLAMP(a.x + t * (b.x - a.x), chart->x.range.low, chart->x.range.high),
                      CLAMP(a.y + t * (b.y - a.y), chart->y.range.low, chart->y.range.high)};
        mix(chart->n, saddle_at(path, i), saddle_at(path, i + 1), t, &curve->states[k * chart->n]);
    }
    curve->lost[0] = path->lost[0] && first == 0 && segment_within(path, first).low == 0;
    curve->lost[1] =
        path->lost[1] && last + 2 == path->points->len && segment_within(path, last).high == 1;
    curve->positive = path->positive;
    curve->heteroclinic = path->heteroclinic;
    return curve;
}

static void add_curves(const Path *path, GPtrArray *curves)
{
    for (size_t first = 0; first + 1 < path->points->len; first++) {
        size_t last = first;

        if (!hs_range_is_set(segment_within(path, first)))
            continue;
        while (last + 2 < path->points->len && segment_within(path, last).high == 1 &&
               hs_range_is_set(segment_within(path, last + 1)))
            last++;
        g_ptr_array_add(curves, cut_curve(path, first, last));
        first = last;
    }
}

static HsBudget budget_for(const HsChart *chart, GCancellable *cancellable)
{
    return hs_budget_new(FULL_CURVES * hs_loop_most_marches(chart->n), cancellable);
}

GPtrArray *hs_homoclinic_curves(const HsChart *chart, const HsField *field,
                                const HsSpecialPoint *takens, GCancellable *cancellable)
{
    Search search = {chart, field, hs_curves_new(), NULL, budget_for(chart, cancellable)};
    g_auto(Path) path = path_from_takens(&search, takens, 1);

    add_curves(&path, search.curves);
    return search.curves;
}

/* A Bogdanov–Takens point, and the sign of κ on one of its curves if it is transcritical. */
typedef struct {
    const HsSpecialPoint *point;
    int side;
} Start;

/* Where a population is absent, the loops of a transcritical point would take it below zero. */
static bool has_loops(const HsModel *model, const HsSpecialPoint *point)
{
    bool positive = true;

    for (size_t j = 0; j < model->n; j++)
        positive = positive && !(model->variables[j].nonnegative && !(point->state[j] > 0) &&
                                 fabs(point->takens.q0[j]) > IN_MODE);
    return point->takens.generic || (point->takens.transcritical && positive);
}

static void gather_starts(const Search *search, const GPtrArray *points, GArray *starts)
{
    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        bool known = false;

        for (size_t k = 0; k < starts->len; k++)
            known =
                known || hs_chart_distance(search->chart, point->at,
                                           g_array_index(starts, Start, k).point->at) < SAME_POINT;
        if (point->kind == HS_BOGDANOV_TAKENS && has_loops(search->field->model, point) && !known)
            g_array_append_vals(starts, (Start[]){{point, 1}, {point, -1}},
                                point->takens.generic ? 1 : 2);
    }
}

static bool ends_at(const Path *path, Start start)
{
    const HsPoint end = point_at(path, path->points->len - 1);
    const HsPoint before = point_at(path, path->points->len - 2);
    const double *to_kappa = start.point->takens.to_kappa;
    const double kappa = to_kappa[0] * (before.x - end.x) + to_kappa[1] * (before.y - end.y);

    return hs_chart_distance(path->chart, end, start.point->at) == 0 &&
           (start.point->takens.generic || kappa * start.side > 0);
}

/* An axis as wide again on each side, or more if it is a close-up. One that is not negative stays
 * so, as a delay must. */
static HsAxis widen(HsAxis axis)
{
    const double room =
        fmax(hs_range_width(axis.range), LEAST_SURROUNDINGS * fabs(hs_range_at(axis.range, 0.5)));
    const HsRange wider = {axis.range.low - room, axis.range.high + room};
    const double floor = axis.range.low >= 0 ? axis.range.low / 8 : -INFINITY;

    return (HsAxis){axis.parameter, {fmax(wider.low, floor), wider.high}};
}

/* A chart without a Bogdanov–Takens point may still show the curve of one close by. */
static void add_curves_from_takens(Search *search)
{
    const HsChart *chart = search->chart;
    g_autoptr(GArray) starts = g_array_new(false, false, sizeof(Start));

    gather_starts(search, chart->points, starts);
    if (starts->len == 0 && hs_budget_lasts(&search->budget) && chart->n <= MOST_VARIABLES) {
        g_autoptr(HsChartBuilder) surroundings = hs_chart_builder_new(
            search->field, widen(chart->x), widen(chart->y), search->budget.cancellable);
        surroundings->folds_only = true;
        hs_chart_builder_survey(surroundings, SURROUNDING_LINES);
        search->outside = g_ptr_array_ref(surroundings->points);
        gather_starts(search, search->outside, starts);
    }
    for (guint i = 0; i < starts->len; i++) {
        const Start start = g_array_index(starts, Start, i);
        g_auto(Path) path = path_from_takens(search, start.point, start.side);

        for (guint k = starts->len - 1; k > i; k--)
            if (ends_at(&path, g_array_index(starts, Start, k)))
                g_array_remove_index(starts, k);
        add_curves(&path, search->curves);
    }
}

static bool is_known(const Search *search, HsPoint at)
{
    for (size_t k = 0; k < search->curves->len; k++)
        if (hs_curve_nearest(search->chart, search->curves->pdata[k], at).distance < ON_CURVE)
            return true;
    return false;
}

/* Looks for loops at the ends of the branches of cycles on one line along an axis. */
static void add_curves_from_cycles(Search *search, size_t axis, double fraction)
{
    const HsChart *chart = search->chart;
    GCancellable *cancellable = search->budget.cancellable;
    const HsAxis along = axis == 0 ? chart->x : chart->y, across = axis == 0 ? chart->y : chart->x;
    g_autoptr(HsField) line = hs_field_copy(search->field);

    hs_field_set(line, along.parameter, hs_range_at(along.range, HS_OFF_CENTRE));
    hs_field_set(line, across.parameter, hs_range_at(across.range, fraction));
    g_autoptr(HsEquilibria) here = hs_equilibria_find(line, NULL, cancellable);
    g_autoptr(HsSweep) sweep =
        here != NULL ? hs_sweep_find_lightly(line, along, here, cancellable) : NULL;
    g_autoptr(HsCycles) cycles =
        sweep != NULL ? hs_cycles_find_ends(line, sweep, cancellable) : NULL;

    for (size_t i = 0; cycles != NULL && i < cycles->branches->len; i++) {
        const HsCycleBranch *branch = &g_array_index(cycles->branches, HsCycleBranch, i);

        if (branch->ending != HS_CYCLES_END_HOMOCLINIC ||
            is_known(search, hs_branch_end(chart, line, branch, axis)))
            continue;
        g_auto(Path) path = path_from_branch(search, line, branch, axis);
        add_curves(&path, search->curves);
    }
}

static bool has_positive_hopf_curve(const HsChart *chart)
{
    for (size_t i = 0; i < chart->curves->len; i++) {
        const HsCurve *curve = chart->curves->pdata[i];

        if (curve->kind == HS_CURVE_HOPF && curve->positive)
            return true;
    }
    return false;
}

GPtrArray *hs_chart_find_homoclinics(const HsChart *chart, const HsField *field,
                                     GCancellable *cancellable)
{
    static const double fractions[] = {0.513, 0.137, 0.871};
    Search search = {chart, field, hs_curves_new(), NULL, budget_for(chart, cancellable)};

    /* Where the equilibria alone were too much, the curves are only marked at their starts. */
    if (chart->cut_short)
        search.budget.limit = 0;
    hs_budget_report(&search.budget, 0);
    add_curves_from_takens(&search);
    if (hs_budget_lasts(&search.budget) && field->n <= MOST_VARIABLES &&
        has_positive_hopf_curve(chart))
        for (size_t i = 0; i < G_N_ELEMENTS(fractions); i++)
            for (size_t axis = 2; axis-- > 0;)
                add_curves_from_cycles(&search, axis, fractions[i]);
    g_clear_pointer(&search.outside, g_ptr_array_unref);
    return search.curves;
}

const char *hs_homoclinics_caveat(const GPtrArray *curves)
{
    for (size_t i = 0; i < curves->len; i++) {
        const HsCurve *curve = curves->pdata[i];

        if (curve->lost[0] || curve->lost[1])
            return curve->heteroclinic ? _("A heteroclinic curve could not be followed to its end.")
                                       : _("A homoclinic curve could not be followed to its end.");
    }
    return NULL;
}
