/* Which curves of cycles are followed, in which order, and with how much work. */
#include "analysis/chart/parameter-plane.h"
#include "analysis/chart/polyline.h"
#include "analysis/cycle-curves/curve-starts.h"
#include "analysis/cycle-curves/curve-tracer.h"
#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/cycle-curves/cycle-regions.h"
#include "analysis/cycles/orbit-private.h"
#include "analysis/spectrum/spectrum.h"

#include <glib/gi18n-lib.h>

/* Work, in complex products, of which 10⁹ take two or three seconds: on a chart, on the curves from
 * its points, on one direction of one curve, and on the branches along one line. */
#define MOST_WORK 2e9
#define MOST_POINT_WORK 1e9
#define MOST_CURVE_WORK 3e8
#define MOST_LINE_WORK 3e8

/* After the first lines of the grid, the others are surveyed only while the work is this little. */
#define FIRST_LINES 6
#define LITTLE_WORK 5e7

/* Cycles that lack a population matter less and cost more, so only the first lines have them,
 * and only for so much work. */
#define BOUNDARY_LINES 2
#define MOST_BOUNDARY_WORK 1e7

/* A cycle is on a known curve if it is so near, in parts of the chart's side, and its period too.
 */
#define ON_CURVE 6e-4
#define SAME_PERIOD 5e-3
#define SHORT_ARM 0.05

typedef struct {
    const HsChart *chart;
    const GPtrArray *homoclinics;
    const HsField *field;
    HsCycleCurves *found;
    GArray *starts;    /* of HsCurveStart, still to be followed */
    GArray *stretches; /* of HsStableStretch */
    HsBudget budget;
    size_t lines; /* surveyed so far */
    HsCycleCurvesProgress progress;
    void *data;
} Search;

static bool is_on_curve(const HsChart *chart, const HsCurve *curve, HsPoint at, double period)
{
    for (size_t i = 0; i + 1 < curve->count; i++) {
        const HsRange periods = {curve->cycles[i].period, curve->cycles[i + 1].period};
        const HsCurve segment = {.count = 2, .points = &curve->points[i]};

        if (period > (1 - SAME_PERIOD) * fmin(periods.low, periods.high) &&
            period < (1 + SAME_PERIOD) * fmax(periods.low, periods.high) &&
            hs_curve_nearest(chart, &segment, at).distance < ON_CURVE)
            return true;
    }
    return false;
}

static bool is_known(const Search *search, HsCurveKind kind, HsPoint at, double period)
{
    for (size_t i = 0; i < search->found->curves->len; i++) {
        const HsCurve *curve = search->found->curves->pdata[i];

        if (curve->kind == kind && is_on_curve(search->chart, curve, at, period))
            return true;
    }
    return false;
}

/* Whether all of one curve lies on another, as its mirror image does, or a part that was lost. */
static bool covers(const HsChart *chart, const HsCurve *whole, const HsCurve *part)
{
    const HsPoint first = part->points[0], last = part->points[part->count - 1];

    /* A short arm of a cusp is as close as that to the other. */
    if ((part->ends[0] == HS_CURVE_END_CUSP || part->ends[1] == HS_CURVE_END_CUSP) &&
        hs_chart_distance(chart, first, last) < SHORT_ARM &&
        (hs_chart_distance(chart, last, whole->points[0]) == 0 ||
         hs_chart_distance(chart, first, whole->points[whole->count - 1]) == 0))
        return false;
    for (size_t i = 0; i < part->count; i++)
        if (whole->kind != part->kind ||
            !is_on_curve(chart, whole, part->points[i], part->cycles[i].period))
            return false;
    return true;
}

static void add_curve(Search *search, HsCurve *curve)
{
    GPtrArray *curves = search->found->curves;

    for (size_t i = 0; i < curves->len; i++)
        if (covers(search->chart, curves->pdata[i], curve))
            return;
    for (guint i = curves->len; i-- > 0;)
        if (covers(search->chart, curve, curves->pdata[i]))
            g_ptr_array_remove_index(curves, i);
    g_ptr_array_add(curves, hs_curve_ref(curve));
}

/* Adds one curve for each stretch between cusps. */
static void add_curves(Search *search, const HsCurveStart *start, const GArray *vertices,
                       const HsCurveEnd ends[2])
{
    for (size_t first = 0, last = 1; last < vertices->len; last++) {
        if (last + 1 < vertices->len && !hs_curve_vertex(vertices, last)->cusp)
            continue;

        g_autoptr(HsCurve) curve = hs_curve_new(start->kind, last - first + 1, search->chart->n);
        for (size_t i = 0; i < curve->count; i++) {
            const HsCurveVertex *vertex = hs_curve_vertex(vertices, first + i);

            curve->points[i] = vertex->at;
            curve->cycles[i] = vertex->cycle;
            if (vertex->cycle.profile != NULL)
                curve->cycles[i].profile = hs_profile_copy(vertex->cycle.profile);
        }
        curve->positive = start->positive;
        curve->ends[0] = first == 0 ? ends[0] : HS_CURVE_END_CUSP;
        curve->ends[1] = last + 1 == vertices->len ? ends[1] : HS_CURVE_END_CUSP;
        for (size_t k = 0; k < 2; k++)
            curve->lost[k] = curve->ends[k] == HS_CURVE_END_LOST;
        add_curve(search, curve);
        first = last;
    }
}

static void reverse(GArray *vertices)
{
    for (size_t i = 0; i < vertices->len / 2; i++) {
        const HsCurveVertex kept = *hs_curve_vertex(vertices, i);

        *hs_curve_vertex(vertices, i) = *hs_curve_vertex(vertices, vertices->len - 1 - i);
        *hs_curve_vertex(vertices, vertices->len - 1 - i) = kept;
    }
}

/* Follows a curve one way, and appends its vertices. HS_CURVE_END_NONE where there is no curve. */
static HsCurveEnd follow_one_way(Search *search, const HsCurveStart *start, GArray *vertices)
{
    g_autoptr(HsCriticalSolver) solver = hs_critical_solver_new(
        search->chart, search->field, start->kind, start->angle, search->budget.cancellable);
    HsBudget *budget = solver->corrector->budget;
    HsCurveEnd end = HS_CURVE_END_LOST;

    budget->limit = fmin(MOST_CURVE_WORK, hs_budget_left(&search->budget));
    g_autoptr(HsProfile) first = hs_curve_start_solve(start, search->chart, solver);
    /* A fold–Hopf point has either a torus curve or one of neutral saddles. */
    if (start->point != NULL && start->point->kind == HS_ZERO_HOPF &&
        (first == NULL || !(hs_critical_solver_multipliers(solver).cosine < 1)))
        end = HS_CURVE_END_NONE;
    if (start->by_resonance && vertices->len == 0 &&
        (first == NULL ||
         is_known(search, start->kind, hs_profile_parameters(first), hs_profile_period(first)) ||
         hs_chart_distance_outside(search->chart, hs_profile_parameters(first)) > 0))
        end = HS_CURVE_END_NONE;

    g_autoptr(HsCurveTracer) tracer =
        first != NULL && end == HS_CURVE_END_LOST
            ? hs_curve_tracer_new(search->chart, solver, first, start->heading)
            : NULL;
    if (tracer != NULL) {
        end = hs_curve_tracer_finish(tracer, search->homoclinics);
        if (end == HS_CURVE_END_RESONANCE_1_1 || end == HS_CURVE_END_RESONANCE_1_2)
            hs_curve_starts_add_resonance(
                search->starts,
                &hs_curve_vertex(tracer->vertices, tracer->vertices->len - 1)->cycle,
                solver->condition.across, start->positive);

        gsize count;
        g_autofree HsCurveVertex *taken = g_array_steal(tracer->vertices, &count);
        g_array_append_vals(vertices, taken, count);
    }
    hs_budget_spend(&search->budget, budget->spent);
    return end;
}

/* A curve that cannot even be started shows as one point, marked as lost. */
static void follow(Search *search, const HsCurveStart *start)
{
    const HsCurveVertex origin = {
        .at = hs_profile_parameters(start->guess),
        .cycle = {.period = hs_profile_period(start->guess),
                  .angle = start->kind == HS_CURVE_PERIOD_DOUBLING ? G_PI
                           : start->kind == HS_CURVE_TORUS         ? start->angle
                                                                   : 0},
    };
    g_autoptr(GArray) vertices = hs_curve_vertices_new();
    HsCurveEnd ends[2] = {HS_CURVE_END_HOPF, HS_CURVE_END_CLOSED};

    if (start->point != NULL) {
        g_array_append_val(vertices, origin);
    } else {
        hs_profile_scale(start->heading, -1);
        ends[0] = follow_one_way(search, start, vertices);
        hs_profile_scale(start->heading, -1);
        reverse(vertices);
    }
    const guint behind = vertices->len;
    if (ends[0] != HS_CURVE_END_CLOSED)
        ends[1] = behind > 0 ? follow_one_way(search, start, vertices) : HS_CURVE_END_LOST;
    if (ends[0] == HS_CURVE_END_NONE || ends[1] == HS_CURVE_END_NONE)
        return;

    if (vertices->len > behind && start->point != NULL)
        hs_curve_vertex(vertices, 0)->cycle.stable = hs_curve_vertex(vertices, 1)->cycle.stable;
    else if (vertices->len > behind)
        g_array_remove_index(vertices, behind);
    while (vertices->len < 2)
        g_array_append_val(vertices, origin);
    add_curves(search, start, vertices, ends);
}

static bool can_afford(Search *search)
{
    search->found->cut_short |= hs_budget_left(&search->budget) <= 0;
    return hs_budget_lasts(&search->budget);
}

/* The list grows meanwhile. */
static void follow_starts(Search *search, bool from_points_only)
{
    for (size_t i = 0; i < search->starts->len; i++) {
        const HsCurveStart start = g_array_index(search->starts, HsCurveStart, i);

        if ((from_points_only && start.point == NULL) ||
            is_known(search, start.kind, hs_profile_parameters(start.guess),
                     hs_profile_period(start.guess)) ||
            !can_afford(search))
            continue;
        follow(search, &start);
        if (search->progress != NULL)
            search->progress(search->found, search->data);
    }
    g_array_set_size(search->starts, 0);
}

/* The number of roots clearly to the right of the axis. */
static double count_unstable(const Search *search, const HsSpecialPoint *point)
{
    g_autoptr(HsField) there = hs_field_copy(search->field);
    double count = 0;

    hs_field_set(there, search->chart->x.parameter, point->at.x);
    hs_field_set(there, search->chart->y.parameter, point->at.y);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(there, point->state);
    g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 1, NULL, search->budget.cancellable);
    for (size_t i = 0; spectrum != NULL && i < spectrum->count; i++)
        count += creal(spectrum->roots[i]) > HS_SAME_ORBIT * point->omega[0];
    return count;
}

/* Those by which a cycle can be stable come first, since the search may be cut short. */
static void follow_from_points(Search *search)
{
    typedef struct {
        double unstable;
        const HsSpecialPoint *point;
    } Ranked;
    const GPtrArray *points = search->chart->points;
    g_autoptr(GArray) order = g_array_new(false, false, sizeof(Ranked));
    const double limit = hs_budget_narrow(&search->budget, MOST_POINT_WORK);

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];

        if (point->omega[0] > 0)
            g_array_append_vals(order, &(Ranked){count_unstable(search, point), point}, 1);
    }
    g_array_sort(order, hs_compare_leading);
    for (size_t i = 0; i < order->len && can_afford(search); i++) {
        hs_curve_starts_add_point(search->starts, search->chart, search->field,
                                  g_array_index(order, Ranked, i).point,
                                  search->budget.cancellable);
        follow_starts(search, false);
    }
    search->budget.limit = limit;
}

static HsSweep *sweep_line(Search *search, HsField *line, HsAxis along)
{
    GCancellable *cancellable = search->budget.cancellable;
    g_autoptr(HsEquilibria) here = hs_equilibria_find(line, NULL, cancellable);
    HsSweep *sweep = here != NULL ? hs_sweep_find_lightly(line, along, here, cancellable) : NULL;

    hs_budget_spend(&search->budget, sweep != NULL ? sweep->effort : 0);
    return sweep;
}

/* Whether some equilibrium has an unstable pair all along the line, from a Hopf point beyond it. */
static bool oscillates_throughout(const HsSweep *sweep)
{
    bool unstable = false;

    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == HS_HOPF)
            return false;
    for (size_t i = 0; i < sweep->n_branches; i++)
        for (size_t k = 0; k + 1 < sweep->branches[i].count; k++)
            unstable |=
                sweep->branches[i].unstable[k] >= 2 && sweep->branches[i].unstable[k] != HS_NONE;
    return unstable;
}

/* The axis, on to about zero and as far again as it is wide. */
static HsAxis widen(HsAxis axis)
{
    const HsRange range = axis.range;
    const double width = hs_range_width(range);

    return (HsAxis){axis.parameter,
                    {range.low >= 0 ? range.low / 64 : range.low - width,
                     range.high <= 0 ? range.high / 64 : range.high + width}};
}

static void note_stable_stretches(Search *search, const HsField *line, const HsCycles *cycles)
{
    const HsChart *chart = search->chart;
    const size_t axis = cycles->axis.parameter != chart->x.parameter;
    const double across = line->values[(axis == 0 ? chart->y : chart->x).parameter];

    for (size_t i = 0; i < cycles->branches->len; i++) {
        const GPtrArray *orbits = hs_cycles_branch(cycles, i)->orbits;

        for (size_t k = 1; k < orbits->len; k++) {
            const HsOrbit *a = orbits->pdata[k - 1], *b = orbits->pdata[k];
            const HsStableStretch stretch = {
                axis, across, {fmin(a->value, b->value), fmax(a->value, b->value)}};

            if (a->unstable == 0 && hs_orbit_is_resolved(a))
                g_array_append_val(search->stretches, stretch);
        }
    }
}

static void follow_from_branches(Search *search, const HsField *line, const HsSweep *sweep,
                                 bool coexistence)
{
    const double limit =
        hs_budget_narrow(&search->budget, coexistence ? MOST_LINE_WORK : MOST_BOUNDARY_WORK);
    g_autoptr(HsCycles) cycles = hs_cycles_survey(line, sweep, coexistence, &search->budget);

    search->found->cut_short |= coexistence && hs_budget_left(&search->budget) <= 0;
    search->budget.limit = limit;
    if (coexistence)
        note_stable_stretches(search, line, cycles);
    hs_curve_starts_add_line(search->starts, search->chart, line, cycles);
    follow_starts(search, false);
}

static void follow_from_line(Search *search, size_t axis, double fraction)
{
    const HsChart *chart = search->chart;
    const HsAxis along = axis == 0 ? chart->x : chart->y, across = axis == 0 ? chart->y : chart->x;
    g_autoptr(HsField) line = hs_field_copy(search->field);

    hs_field_set(line, along.parameter, hs_range_at(along.range, HS_OFF_CENTRE));
    hs_field_set(line, across.parameter, hs_range_at(across.range, fraction));
    g_autoptr(HsSweep) sweep = hs_field_check(line, NULL) ? sweep_line(search, line, along) : NULL;
    g_autoptr(HsSweep) wider = sweep != NULL && oscillates_throughout(sweep)
                                   ? sweep_line(search, line, widen(along))
                                   : NULL;
    if (sweep == NULL)
        return;

    follow_from_branches(search, line, wider != NULL ? wider : sweep, true);
    if (search->lines++ < BOUNDARY_LINES)
        follow_from_branches(search, line, wider != NULL ? wider : sweep, false);
}

/* Folds and doublings gather by a homoclinic curve, so each gets a line through its middle. */
static void follow_from_loops(Search *search)
{
    const HsChart *chart = search->chart;
    const HsPoint corner = {chart->x.range.low, chart->y.range.low};

    for (size_t i = 0; search->homoclinics != NULL && i < search->homoclinics->len; i++) {
        const HsCurve *curve = search->homoclinics->pdata[i];
        const HsComplex middle = hs_chart_offset(chart, corner, curve->points[curve->count / 2]);

        for (size_t axis = 0; axis < 2 && curve->count > 2 && can_afford(search); axis++)
            follow_from_line(search, axis, axis == 0 ? cimag(middle) : creal(middle));
    }
}

static void follow_from_grid(Search *search)
{
    /* A curve that does not end within the chart crosses a line by its edge. */
    static const double fractions[] = {0.513, 0.971, 0.037, 0.257, 0.763};
    const size_t count = 2 * G_N_ELEMENTS(fractions);

    for (size_t i = 0;
         i < count && can_afford(search) && (i < FIRST_LINES || search->budget.spent < LITTLE_WORK);
         i++) {
        hs_budget_report(&search->budget, (double)(i + 1) / (double)(count + 1));
        follow_from_line(search, 1 - i % 2, fractions[i / 2]);
    }
}

/* Without a Hopf curve or an unstable pair anywhere, no line has a branch of cycles. */
static bool may_have_cycles(const HsChart *chart)
{
    for (size_t i = 0; i < chart->curves->len; i++)
        if (((const HsCurve *)chart->curves->pdata[i])->kind == HS_CURVE_HOPF)
            return true;
    for (size_t i = 0; i < chart->cells->len; i++)
        if (g_array_index(chart->cells, HsCell, i).unstable >= 2)
            return true;
    return false;
}

static HsCycleCurves *cycle_curves_new(const HsField *field)
{
    HsCycleCurves *found = g_new0(HsCycleCurves, 1);

    found->field = hs_field_copy(field);
    found->curves = hs_curves_new();
    found->cells = hs_cells_new();
    return found;
}

static Search search_new(const HsChart *chart, const HsField *field, GCancellable *cancellable)
{
    return (Search){
        .chart = chart,
        .field = field,
        .found = cycle_curves_new(field),
        .starts = hs_curve_starts_new(),
        .budget = hs_budget_new(MOST_WORK, cancellable),
    };
}

HsCycleCurves *hs_cycle_curves_find(const HsChart *chart, const GPtrArray *homoclinics,
                                    const HsField *field, HsCycleCurvesProgress progress,
                                    void *data, GCancellable *cancellable)
{
    Search search = search_new(chart, field, cancellable);
    g_autoptr(GArray) stretches = g_array_new(false, false, sizeof(HsStableStretch));

    search.stretches = stretches;
    search.homoclinics = homoclinics;
    search.progress = progress;
    search.data = data;
    /* Where the equilibria alone were too much, the cycles would be. */
    if (chart->cut_short)
        search.budget.limit = 0;
    hs_budget_report(&search.budget, 0);
    if (can_afford(&search))
        follow_from_points(&search);
    if (may_have_cycles(chart))
        follow_from_grid(&search);
    follow_from_loops(&search);
    hs_cycle_regions_find(chart, homoclinics, stretches, search.found, cancellable);
    g_array_unref(search.starts);
    return search.found;
}

GPtrArray *hs_cycle_curves_from_point(const HsChart *chart, const HsField *field,
                                      const HsSpecialPoint *point, GCancellable *cancellable)
{
    Search search = search_new(chart, field, cancellable);
    g_autoptr(HsCycleCurves) found = search.found;

    hs_curve_starts_add_point(search.starts, chart, field, point, cancellable);
    follow_starts(&search, true);
    g_array_unref(search.starts);
    return g_ptr_array_ref(found->curves);
}

HsCycleCurves *hs_cycle_curves_copy(const HsCycleCurves *found)
{
    HsCycleCurves *copy = cycle_curves_new(found->field);

    for (size_t i = 0; i < found->curves->len; i++)
        g_ptr_array_add(copy->curves, hs_curve_ref(found->curves->pdata[i]));
    for (size_t i = 0; i < found->cells->len; i++) {
        HsCell cell = g_array_index(found->cells, HsCell, i);

        cell.corners = g_memdup2(cell.corners, cell.count * sizeof(HsPoint));
        g_array_append_val(copy->cells, cell);
    }
    copy->cut_short = found->cut_short;
    return copy;
}

void hs_cycle_curves_free(HsCycleCurves *found)
{
    hs_field_free(found->field);
    g_ptr_array_unref(found->curves);
    g_array_unref(found->cells);
    g_free(found);
}

const char *hs_cycle_curves_caveat(const HsCycleCurves *found)
{
    if (found->cut_short)
        return _("The search for curves of cycles reached the limit on its work, so there may be "
                 "more. Narrower ranges may help.");
    for (size_t i = 0; i < found->curves->len; i++) {
        const HsCurve *curve = found->curves->pdata[i];

        if (curve->lost[0] || curve->lost[1])
            return _("A curve of cycles could not be followed to its end.");
    }
    return NULL;
}
