#include "analysis/chart/curve-continuation.h"

#include "analysis/chart/codim2-points.h"
#include "analysis/chart/path-continuation.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_STEPS = 4000
};

/* All in the scaled unknowns, where the chart is the unit square. */
static const double greatest_sag = 1.5e-4;  /* well within the 1/2000 that HsCurve promises */
static const double on_curve = 1e-3;        /* from the polyline */
static const double on_bound = 1e-9;        /* rounding, on either side of an end */
static const double off_bound = 1e-6;       /* for a point to count as clear of an end */
static const double near_bound = 2e-4;      /* a curve that is lost so close has ended there */
static const double short_of_bound = 0.995; /* of the way there */
static const double last_omega = 2e-3;      /* the step that may pass ω = 0 */
static const double escaped = 1e5;          /* a state or ω so large is on its way to infinity */

typedef struct {
    double *place;
    double l1;
    int direction;
} Vertex;

/* The part of a curve that has been followed so far. */
typedef struct {
    HsParameterPlane *plane;
    HsLocus *locus;
    HsTracer *tracer;
    GArray *vertices; /* of Vertex */
    GPtrArray *points;
    HsTestValues ends[2]; /* of the last step */
} Arc;

typedef enum {
    ARC_CONTINUES,
    ARC_ENDED,
    ARC_CLOSED,
    ARC_LOST,
} Outcome;

static void clear_vertex(void *vertex)
{
    g_free(((Vertex *)vertex)->place);
}

static void add_vertex(Arc *arc, const double *place, double l1, int direction)
{
    const Vertex vertex = {g_memdup2(place, hs_place_size(arc->plane) * sizeof *place), l1,
                           direction};

    for (size_t i = 0; i < arc->plane->field->n; i++)
        if (arc->locus->absent[i])
            vertex.place[HS_PLACE_STATE + i] = 0;
    g_array_append_val(arc->vertices, vertex);
}

static const Vertex *last_vertex(const Arc *arc)
{
    return &g_array_index(arc->vertices, Vertex, arc->vertices->len - 1);
}

/* The range to which an entry of the place is confined: the chart, ω ≥ 0, populations ≥ 0. */
static HsRange bounds_of(const Arc *arc, size_t entry)
{
    const HsLocus *locus = arc->locus;
    bool bounded = locus->seed->kind == HS_LOCUS_HOPF;

    if (entry < HS_PLACE_OMEGA)
        return arc->plane->axes[entry].range;
    if (entry >= HS_PLACE_STATE)
        bounded = arc->plane->field->model->variables[entry - HS_PLACE_STATE].nonnegative &&
                  !locus->absent[entry - HS_PLACE_STATE] && !locus->straight &&
                  entry != locus->level;
    return (HsRange){bounded ? 0 : -INFINITY, INFINITY};
}

static double clearance(const Arc *arc, const double *place, size_t entry)
{
    const HsRange range = bounds_of(arc, entry);
    return fmin(place[entry] - range.low, range.high - place[entry]) / arc->locus->scales[entry];
}

/* The entry nearest to its bound, or farthest beyond it. One that the last step runs along is
 * left out. */
static size_t tightest_entry(const Arc *arc, const double *place)
{
    size_t tightest = HS_NONE;

    for (size_t entry = 0; entry < hs_place_size(arc->plane); entry++) {
        if (fabs(clearance(arc, arc->tracer->previous_point, entry)) <= on_bound &&
            clearance(arc, arc->tracer->point, entry) >= -on_bound)
            continue;
        if (tightest == HS_NONE || clearance(arc, place, entry) < clearance(arc, place, tightest))
            tightest = entry;
    }
    return tightest;
}

static double least_clearance(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    return clearance(data, place, tightest_entry(data, place));
}

static void snap_to_bound(const Arc *arc, double *place)
{
    const size_t entry = tightest_entry(arc, place);
    const HsRange range = bounds_of(arc, entry);

    place[entry] = place[entry] - range.low < range.high - place[entry] ? range.low : range.high;
}

/* How far a place lies along the last step. */
static double progress_of(const Arc *arc, const double *place)
{
    const HsTracer *tracer = arc->tracer;
    double sum = 0;

    for (size_t i = 0; i < tracer->problem.n; i++)
        sum += (place[i] - tracer->previous_point[i]) *
               (tracer->point[i] - tracer->previous_point[i]) / pow(arc->locus->scales[i], 2);
    return sum;
}

/* Where a population dies out, two branches of equilibria cross, and tests vanish for that reason
 * alone. A special point there belongs to the curve without that population. */
static bool is_admissible(const Arc *arc, const double *place)
{
    if (hs_plane_depth_from_zero(arc->plane, hs_place_point(place)) < off_bound)
        return false;
    for (size_t entry = 0; entry < hs_place_size(arc->plane); entry++)
        if (clearance(arc, place, entry) < (entry < HS_PLACE_OMEGA ? -on_bound : off_bound))
            return false;
    return true;
}

/* Where the sign of l1 or the direction jumps, there is a vertex for each side. */
static void add_special_vertex(Arc *arc, HsTest test, const double *place)
{
    const HsTestValues *ends = arc->ends;
    const int direction = last_vertex(arc)->direction;

    if (test == HS_TEST_TURN) {
        if (!hs_locus_visit(arc->locus, place))
            return;
        const double l1 = hs_test_values_of(arc->locus).l1;
        for (size_t side = 0; side < 2; side++)
            add_vertex(arc, place, l1, ends[side].direction);
    } else if (test != HS_ZERO_HOPF) {
        add_vertex(arc, place, 0, direction);
    } else if (ends[0].l1 * ends[1].l1 < 0) {
        for (size_t side = 0; side < 2; side++)
            add_vertex(arc, place, ends[side].l1 * INFINITY, direction);
    }
}

/* Records the special points of the last step, and makes vertices of those before `end`. */
static void mark_special_points(Arc *arc, const double *end)
{
    const size_t size = hs_place_size(arc->plane);
    g_autofree double *places = g_new(double, (HS_TEST_COUNT * size));
    double progress[HS_TEST_COUNT];

    for (HsTest test = 0; test < HS_TEST_COUNT; test++) {
        double *place = &places[test * size];
        progress[test] = INFINITY;
        if (!hs_special_locate(arc->locus, arc->tracer, test, arc->ends, place) ||
            !is_admissible(arc, place))
            continue;
        progress[test] = progress_of(arc, place);
        if (test != HS_TEST_TURN)
            hs_special_record(arc->plane, test, place, 0, arc->locus->seed->scales, arc->points);
    }
    while (true) {
        HsTest next = 0;
        for (HsTest test = 0; test < HS_TEST_COUNT; test++)
            if (progress[test] < progress[next])
                next = test;
        if (!(progress[next] < progress_of(arc, end)))
            return;
        add_special_vertex(arc, next, &places[next * size]);
        progress[next] = INFINITY;
    }
}

static void add_end(Arc *arc, const double *place)
{
    HsTestValues values = arc->ends[0];

    if (arc->locus->seed->kind == HS_LOCUS_HOPF && place[HS_PLACE_OMEGA] == 0) {
        values.l1 = values.l1 != 0 ? values.l1 * INFINITY : 0;
    } else if (hs_locus_visit(arc->locus, place)) {
        values = hs_test_values_of(arc->locus);
        /* l1 has a pole where a population dies out; its sign there is that of the approach. */
        if (tightest_entry(arc, place) >= HS_PLACE_STATE && !(values.l1 * arc->ends[1].l1 >= 0))
            values.l1 = arc->ends[1].l1 * INFINITY;
        if (values.direction == 0 || tightest_entry(arc, place) >= HS_PLACE_STATE)
            values.direction = arc->ends[0].direction;
    }
    add_vertex(arc, place, values.l1, values.direction);
}

/* Where branches of equilibria cross, a Hopf curve's equations are singular at ω = 0. */
static bool end_at_takens_point(Arc *arc)
{
    const Vertex last = *last_vertex(arc);
    const size_t n = arc->plane->field->n;
    const double *scales = arc->locus->scales;
    double *place = g_newa0(double, hs_place_size(arc->plane));

    for (size_t i = 0; i < arc->points->len && arc->locus->seed->kind == HS_LOCUS_HOPF; i++) {
        const HsSpecialPoint *point = arc->points->pdata[i];
        if (point->kind != HS_BOGDANOV_TAKENS ||
            hs_plane_distance(arc->plane, point->at, hs_place_point(last.place)) > on_curve ||
            hs_state_distance(arc->plane->field->model, &scales[HS_PLACE_STATE], point->state,
                              &last.place[HS_PLACE_STATE]) > on_curve ||
            last.place[HS_PLACE_OMEGA] > sqrt(on_curve) * scales[HS_PLACE_OMEGA])
            continue;
        hs_copy(2, (double[]){point->at.x, point->at.y}, place);
        hs_copy(n, point->state, &place[HS_PLACE_STATE]);
        hs_angles_move_near(arc->plane->field->model, &last.place[HS_PLACE_STATE],
                            &place[HS_PLACE_STATE]);
        add_vertex(arc, place, last.l1 != 0 ? last.l1 * INFINITY : 0, last.direction);
        return true;
    }
    return false;
}

/* A model is often undefined or singular just where a curve must end anyway. */
static Outcome end_early(Arc *arc)
{
    double *last = last_vertex(arc)->place;

    if (least_clearance(last, NULL, arc) > near_bound)
        return end_at_takens_point(arc) ? ARC_ENDED : ARC_LOST;
    if (tightest_entry(arc, last) < HS_PLACE_OMEGA)
        snap_to_bound(arc, last);
    return ARC_ENDED;
}

static bool has_escaped(const Arc *arc)
{
    for (size_t i = HS_PLACE_OMEGA; i < hs_place_size(arc->plane); i++)
        if (fabs(arc->tracer->point[i]) > escaped * arc->locus->seed->scales[i])
            return true;
    return false;
}

/* Whether the curve has all but reached an edge, and now moves mainly in ω and the state. */
static bool creeps_to_edge(const Arc *arc)
{
    const HsTracer *tracer = arc->tracer;
    const HsPoint at = hs_place_point(tracer->point);
    const HsPoint before = hs_place_point(tracer->previous_point);
    const double depth = hs_plane_depth_from_zero(arc->plane, at);

    return depth < near_bound && depth < hs_plane_depth_from_zero(arc->plane, before) &&
           hs_plane_distance(arc->plane, before, at) < near_bound / 20;
}

/* A Hopf curve turns back on itself at ω = 0, so no long step may pass that point. */
static void slow_down_before_zero_frequency(Arc *arc)
{
    HsTracer *tracer = arc->tracer;
    const double omega = tracer->point[HS_PLACE_OMEGA];
    const double rate = tracer->tangent[HS_PLACE_OMEGA];

    if (arc->locus->seed->kind == HS_LOCUS_HOPF && rate < 0)
        tracer->step = fmin(tracer->step, fmax(-0.7 * omega / rate, last_omega));
}

/* Tests change sign where a population dies out, which would hide a special point earlier in the
 * same step. */
static void stop_short_of(Arc *arc, const double *end)
{
    HsTracer *tracer = arc->tracer;
    const size_t size = tracer->problem.n;
    const double fraction = progress_of(arc, end) / progress_of(arc, tracer->point);
    double *place = g_newa(double, size);
    double *tangent = g_newa(double, size);

    if (!hs_tracer_point_at(tracer, short_of_bound * fraction, place, tangent) ||
        !hs_locus_visit(arc->locus, place))
        return;
    hs_copy(size, place, tracer->point);
    hs_copy(size, tangent, tracer->tangent);
    arc->ends[1] = hs_test_values_of(arc->locus);
}

static Outcome take_step(Arc *arc, const double *start)
{
    HsTracer *tracer = arc->tracer;
    HsLocus *locus = arc->locus;
    double *end = g_newa(double, tracer->problem.n);

    slow_down_before_zero_frequency(arc);
    if (!hs_tracer_step(tracer) || !hs_locus_adapt(locus, tracer->point, tracer->tangent))
        return end_early(arc);
    if (locus->unfolded &&
        fabs(tracer->point[HS_PLACE_OMEGA]) > on_bound * locus->scales[HS_PLACE_OMEGA])
        return ARC_ENDED;
    arc->ends[0] = arc->ends[1];
    arc->ends[1] = hs_test_values_of(locus);

    if (least_clearance(tracer->point, NULL, arc) < -on_bound) {
        if (least_clearance(tracer->previous_point, NULL, arc) <= 0)
            return ARC_ENDED;
        if (!hs_tracer_locate(tracer, least_clearance, arc, end))
            return end_early(arc);
        if (tightest_entry(arc, end) >= HS_PLACE_STATE)
            stop_short_of(arc, end);
        snap_to_bound(arc, end);
        mark_special_points(arc, end);
        add_end(arc, end);
        return ARC_ENDED;
    }

    hs_copy(tracer->problem.n, start, end);
    hs_angles_move_near(arc->plane->field->model, &tracer->point[HS_PLACE_STATE],
                        &end[HS_PLACE_STATE]);

    const bool closed = arc->vertices->len > 2 && hs_tracer_passed(tracer, end);
    mark_special_points(arc, closed ? end : tracer->point);
    if (closed) {
        add_end(arc, end);
        return ARC_CLOSED;
    }
    add_vertex(arc, tracer->point, arc->ends[1].l1, arc->ends[1].direction);
    if (creeps_to_edge(arc))
        return end_early(arc);
    return has_escaped(arc) ? ARC_ENDED : ARC_CONTINUES;
}

static Outcome extend(Arc *arc, const double *start)
{
    for (size_t step = 0; step < MOST_STEPS; step++) {
        if (hs_budget_is_cancelled(&arc->plane->for_curves))
            return ARC_ENDED;
        if (!hs_plane_can_afford(arc->plane, &arc->plane->for_curves))
            return ARC_LOST;
        const Outcome outcome = take_step(arc, start);
        if (outcome != ARC_CONTINUES)
            return outcome;
    }
    return ARC_LOST;
}

static bool begin(Arc *arc, const double *guess, const double *direction)
{
    HsTracer *tracer = arc->tracer;

    if (!hs_tracer_start(tracer, guess, direction) ||
        !hs_locus_adapt(arc->locus, tracer->point, tracer->tangent))
        return false;
    arc->ends[1] = hs_test_values_of(arc->locus);
    return true;
}

static void reverse(GArray *vertices)
{
    Vertex *items = (Vertex *)vertices->data;

    for (size_t i = 0, j = vertices->len - 1; i < j; i++, j--) {
        const Vertex kept = items[i];
        items[i] = items[j];
        items[j] = kept;
    }
}

/* The j of τⱼ±: how often the phase ωτ has come round. */
static size_t turns_of_phase(HsParameterPlane *plane, size_t axis, const double *place)
{
    HsField *field = plane->field;
    double *rates = g_newa(double, field->n_lags);
    double slowest = INFINITY;

    hs_plane_move(plane, hs_place_point(place));
    hs_field_lag_derivative(field, plane->axes[axis].parameter, rates);
    for (size_t k = 1; k < field->n_lags; k++)
        if (rates[k] != 0)
            slowest = fmin(slowest, fabs(rates[k]));
    const double phase = place[HS_PLACE_OMEGA] * place[axis] * slowest;
    return isfinite(phase) ? (size_t)(fmax(phase, 0) / (2 * G_PI)) : HS_NONE;
}

static HsCurve *make_curve(const Arc *arc)
{
    const HsLocusKind kind = arc->locus->seed->kind;
    const HsModel *model = arc->plane->field->model;
    const size_t delay_axis = hs_delay_axis(model, arc->plane->axes);
    HsCurve *curve =
        hs_curve_new(kind == HS_LOCUS_LIMIT ? HS_CURVE_BRANCH_POINT : (HsCurveKind)kind,
                     arc->vertices->len, model->n);

    curve->positive = true;
    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative && arc->locus->absent[i])
            curve->positive = false;
    for (size_t i = 0; i < curve->count; i++) {
        const Vertex *vertex = &g_array_index(arc->vertices, Vertex, i);
        curve->points[i] = hs_place_point(vertex->place);
        hs_copy(model->n, &vertex->place[HS_PLACE_STATE], &curve->states[i * model->n]);
        if (kind != HS_LOCUS_HOPF)
            continue;
        curve->omega[i] = vertex->place[HS_PLACE_OMEGA];
        curve->l1[i] = vertex->l1;
        curve->direction[i] = vertex->direction;
        curve->j[i] =
            delay_axis == HS_NONE ? HS_NONE : turns_of_phase(arc->plane, delay_axis, vertex->place);
    }
    return curve;
}

/* Follows the curve one way and then the other, and tells at which ends the curve was lost. */
static bool extend_both_ways(Arc *arc, bool lost[2])
{
    HsLocus *locus = arc->locus;
    HsTracer *tracer = arc->tracer;
    const size_t size = tracer->problem.n;
    double *start = g_newa(double, size);
    double *back = g_newa(double, size);
    double *borders = g_newa(double, 2 * locus->delta->n);

    if (!begin(arc, locus->seed->place, NULL))
        return false;
    hs_copy(size, tracer->point, start);
    hs_copy(size, tracer->tangent, back);
    hs_scale(size, -1, back);
    hs_copy(locus->delta->n, locus->b, borders);
    hs_copy(locus->delta->n, locus->c, &borders[locus->delta->n]);
    if (hs_plane_depth(arc->plane, hs_place_point(start)) < -on_bound)
        return true;
    add_vertex(arc, start, arc->ends[1].l1, arc->ends[1].direction);

    const Outcome outcome = extend(arc, start);
    lost[0] = outcome == ARC_LOST;
    if (outcome == ARC_CLOSED)
        return true;
    reverse(arc->vertices);
    hs_copy(locus->delta->n, borders, locus->b);
    hs_copy(locus->delta->n, &borders[locus->delta->n], locus->c);
    lost[1] = !hs_locus_adapt(locus, start, back) || !begin(arc, start, back) ||
              extend(arc, start) == ARC_LOST;
    return true;
}

HsTrace *hs_trace_follow(HsParameterPlane *plane, const HsSeed *seed, GPtrArray *points)
{
    g_autoptr(HsLocus) locus = hs_locus_new(plane, seed);
    if (locus == NULL)
        return NULL;

    const HsCurveProblem problem = {hs_place_size(plane), hs_locus_equations,  locus,
                                    locus->scales,        plane->longest_step, greatest_sag};
    g_autoptr(HsTracer) tracer = hs_tracer_new(&problem);
    g_autoptr(GArray) vertices = g_array_new(false, false, sizeof(Vertex));
    Arc arc = {plane, locus, tracer, vertices, points, {}};
    bool lost[2] = {false, false};

    g_array_set_clear_func(vertices, clear_vertex);
    const bool started = extend_both_ways(&arc, lost);
    if (hs_locus_is_bifurcation(seed->kind) && (!started || lost[0] || lost[1]))
        hs_plane_warn(plane, _("A curve could not be followed to its end."));
    if (vertices->len < 2)
        return NULL;

    HsTrace *trace = g_new(HsTrace, 1);
    *trace = (HsTrace){seed->kind, make_curve(&arc),
                       g_memdup2(seed->scales, problem.n * sizeof(double))};
    memcpy(trace->curve->lost, lost, sizeof lost);
    return trace;
}

void hs_trace_free(HsTrace *trace)
{
    g_clear_pointer(&trace->curve, hs_curve_unref);
    g_free(trace->scales);
    g_free(trace);
}

/* Vertex i less a place, in the scaled unknowns. */
static void offset_of(const HsTrace *trace, size_t n, size_t i, const double *place, double *offset)
{
    const HsCurve *curve = trace->curve;

    offset[HS_PLACE_X] = curve->points[i].x;
    offset[HS_PLACE_Y] = curve->points[i].y;
    offset[HS_PLACE_OMEGA] = curve->omega != NULL ? curve->omega[i] : 0;
    hs_copy(n, &curve->states[i * n], &offset[HS_PLACE_STATE]);
    for (size_t k = 0; k < HS_PLACE_STATE + n; k++)
        offset[k] = (offset[k] - place[k]) / hs_place_scale(k, trace->scales[k], place[k]);
}

bool hs_trace_covers(const HsTrace *trace, HsParameterPlane *plane, const HsSeed *seed)
{
    const size_t size = hs_place_size(plane);
    double *place = g_newa(double, size);
    double *from = g_newa(double, size);
    double *segment = g_newa(double, size);
    /* Of a mere border only its position in the plane matters, and not how far the state escaped.
     */
    const size_t compared = hs_locus_is_bifurcation(seed->kind) ? size : HS_PLACE_OMEGA;

    if (trace->kind != seed->kind)
        return false;
    hs_budget_spend(&plane->for_curves, (double)trace->curve->count);
    for (size_t i = 0; i + 1 < trace->curve->count; i++) {
        const HsPoint at = trace->curve->points[i];
        const double reach = 2 * plane->longest_step;
        if (fabs(at.x - seed->place[HS_PLACE_X]) > reach * trace->scales[HS_PLACE_X] ||
            fabs(at.y - seed->place[HS_PLACE_Y]) > reach * trace->scales[HS_PLACE_Y])
            continue;
        hs_budget_spend(&plane->for_curves, 10 * (double)size);
        hs_copy(size, seed->place, place);
        hs_angles_move_near(plane->field->model, &trace->curve->states[i * plane->field->n],
                            &place[HS_PLACE_STATE]);
        offset_of(trace, plane->field->n, i, place, from);
        offset_of(trace, plane->field->n, i + 1, place, segment);
        hs_add_scaled(size, -1, from, segment);
        const double along = -hs_dot(compared, from, segment) / hs_dot(compared, segment, segment);
        hs_add_scaled(size, fmin(fmax(along, 0), 1), segment, from);
        if (hs_norm(compared, from) < on_curve)
            return true;
    }
    return false;
}
