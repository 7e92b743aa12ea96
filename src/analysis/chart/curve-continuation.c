#include "analysis/chart/curve-continuation.h"

#include "analysis/chart/codim2-points.h"
#include "analysis/chart/path-continuation.h"
#include "analysis/numeric/linear.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_STEPS = 4000
};

/* All in the scaled unknowns, where the chart is the unit square. */
static const double greatest_sag = 1.5e-4;
static const double on_curve = 1e-3;  /* from the polyline */
static const double on_fence = 1e-9;  /* rounding, on either side of an end */
static const double off_fence = 1e-6; /* for a point to count as clear of an end */
static const double near_fence = 2e-4;
static const double short_of_fence = 0.995; /* of the way there */
static const double last_omega = 2e-3;
static const double escaped = 1e5;

typedef struct {
    double *place;
    double l1;
    int direction;
} Vertex;

typedef struct {
    HsParameterPlane *plane;
    HsLocus *locus;
    HsTracer *tracer;
    GArray *vertices; /* of Vertex */
    GPtrArray *points;
    HsReading ends[2]; /* of the last step */
} Walk;

typedef enum {
    WALK_ON,
    WALK_ENDED,
    WALK_CLOSED,
    WALK_LOST,
} Progress;

static void clear_vertex(void *vertex)
{
    g_free(((Vertex *)vertex)->place);
}

static void add_vertex(Walk *walk, const double *place, double l1, int direction)
{
    const Vertex vertex = {g_memdup2(place, hs_place_size(walk->plane) * sizeof *place), l1,
                           direction};

    for (size_t i = 0; i < walk->plane->field->n; i++)
        if (walk->locus->absent[i])
            vertex.place[HS_PLACE_STATE + i] = 0;
    g_array_append_val(walk->vertices, vertex);
}

static const Vertex *last_vertex(const Walk *walk)
{
    return &g_array_index(walk->vertices, Vertex, walk->vertices->len - 1);
}

/* The range to which an entry of the place is confined: the chart, ω ≥ 0, populations ≥ 0. */
static HsRange fence(const Walk *walk, size_t entry)
{
    const HsLocus *locus = walk->locus;
    bool bounded = locus->seed->kind == HS_LOCUS_HOPF;

    if (entry < HS_PLACE_OMEGA)
        return walk->plane->axes[entry].range;
    if (entry >= HS_PLACE_STATE)
        bounded = walk->plane->field->model->variables[entry - HS_PLACE_STATE].nonnegative &&
                  !locus->absent[entry - HS_PLACE_STATE] && !locus->straight &&
                  entry != locus->level;
    return (HsRange){bounded ? 0 : -INFINITY, INFINITY};
}

static double clearance(const Walk *walk, const double *place, size_t entry)
{
    const HsRange range = fence(walk, entry);
    return fmin(place[entry] - range.low, range.high - place[entry]) / walk->locus->scales[entry];
}

/* The entry nearest to its fence, or farthest beyond it. One that the last step runs along is
 * left out. */
static size_t tightest_entry(const Walk *walk, const double *place)
{
    size_t tightest = HS_NONE;

    for (size_t entry = 0; entry < hs_place_size(walk->plane); entry++) {
        if (fabs(clearance(walk, walk->tracer->previous_point, entry)) <= on_fence &&
            clearance(walk, walk->tracer->point, entry) >= -on_fence)
            continue;
        if (tightest == HS_NONE || clearance(walk, place, entry) < clearance(walk, place, tightest))
            tightest = entry;
    }
    return tightest;
}

static double least_clearance(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    return clearance(data, place, tightest_entry(data, place));
}

static void snap_to_fence(const Walk *walk, double *place)
{
    const size_t entry = tightest_entry(walk, place);
    const HsRange range = fence(walk, entry);

    place[entry] = place[entry] - range.low < range.high - place[entry] ? range.low : range.high;
}

/* How far a place lies along the last step. */
static double progress_of(const Walk *walk, const double *place)
{
    const HsTracer *tracer = walk->tracer;
    double sum = 0;

    for (size_t i = 0; i < tracer->problem.n; i++)
        sum += (place[i] - tracer->previous_point[i]) *
               (tracer->point[i] - tracer->previous_point[i]) / pow(walk->locus->scales[i], 2);
    return sum;
}

/* Where a population dies out, two branches of equilibria cross, and tests vanish for that reason
 * alone. A special point there belongs to the curve without that population. */
static bool is_admissible(const Walk *walk, const double *place)
{
    if (hs_plane_depth_from_zero(walk->plane, hs_place_point(place)) < off_fence)
        return false;
    for (size_t entry = 0; entry < hs_place_size(walk->plane); entry++)
        if (clearance(walk, place, entry) < (entry < HS_PLACE_OMEGA ? -on_fence : off_fence))
            return false;
    return true;
}

/* Where the sign of l1 or the direction jumps, there is a vertex for each side. */
static void add_special_vertex(Walk *walk, HsTest test, const double *place)
{
    const HsReading *ends = walk->ends;
    const int direction = last_vertex(walk)->direction;

    if (test == HS_TEST_TURN) {
        if (!hs_locus_visit(walk->locus, place))
            return;
        const double l1 = hs_reading_take(walk->locus).l1;
        for (size_t side = 0; side < 2; side++)
            add_vertex(walk, place, l1, ends[side].direction);
    } else if (test != HS_ZERO_HOPF) {
        add_vertex(walk, place, 0, direction);
    } else if (ends[0].l1 * ends[1].l1 < 0) {
        for (size_t side = 0; side < 2; side++)
            add_vertex(walk, place, ends[side].l1 * INFINITY, direction);
    }
}

/* Records the special points of the last step, and makes vertices of those before `end`. */
static void mark_special_points(Walk *walk, const double *end)
{
    const size_t size = hs_place_size(walk->plane);
    g_autofree double *places = g_new(double, (HS_TEST_COUNT * size));
    double progress[HS_TEST_COUNT];

    for (HsTest test = 0; test < HS_TEST_COUNT; test++) {
        double *place = &places[test * size];
        progress[test] = INFINITY;
        if (!hs_special_locate(walk->locus, walk->tracer, test, walk->ends, place) ||
            !is_admissible(walk, place))
            continue;
        progress[test] = progress_of(walk, place);
        if (test != HS_TEST_TURN)
            hs_special_record(walk->plane, test, place, walk->locus->seed->scales, walk->points);
    }
    while (true) {
        HsTest next = 0;
        for (HsTest test = 0; test < HS_TEST_COUNT; test++)
            if (progress[test] < progress[next])
                next = test;
        if (!(progress[next] < progress_of(walk, end)))
            return;
        add_special_vertex(walk, next, &places[next * size]);
        progress[next] = INFINITY;
    }
}

static void add_end(Walk *walk, const double *place)
{
    HsReading reading = walk->ends[0];

    if (walk->locus->seed->kind == HS_LOCUS_HOPF && place[HS_PLACE_OMEGA] == 0) {
        reading.l1 = reading.l1 != 0 ? reading.l1 * INFINITY : 0;
    } else if (hs_locus_visit(walk->locus, place)) {
        reading = hs_reading_take(walk->locus);
        /* l1 has a pole where a population dies out; its sign there is that of the approach. */
        if (tightest_entry(walk, place) >= HS_PLACE_STATE && !(reading.l1 * walk->ends[1].l1 >= 0))
            reading.l1 = walk->ends[1].l1 * INFINITY;
        if (reading.direction == 0 || tightest_entry(walk, place) >= HS_PLACE_STATE)
            reading.direction = walk->ends[0].direction;
    }
    add_vertex(walk, place, reading.l1, reading.direction);
}

/* Where branches of equilibria cross, a Hopf curve's equations are singular at ω = 0. */
static bool end_at_takens_point(Walk *walk)
{
    const Vertex last = *last_vertex(walk);
    const size_t n = walk->plane->field->n;
    const double *scales = walk->locus->scales;
    double *place = g_newa0(double, hs_place_size(walk->plane));

    for (size_t i = 0; i < walk->points->len && walk->locus->seed->kind == HS_LOCUS_HOPF; i++) {
        const HsSpecialPoint *point = walk->points->pdata[i];
        if (point->kind != HS_BOGDANOV_TAKENS ||
            hs_plane_distance(walk->plane, point->at, hs_place_point(last.place)) > on_curve ||
            hs_state_distance(n, &scales[HS_PLACE_STATE], point->state,
                              &last.place[HS_PLACE_STATE]) > on_curve ||
            last.place[HS_PLACE_OMEGA] > sqrt(on_curve) * scales[HS_PLACE_OMEGA])
            continue;
        hs_copy(2, (double[]){point->at.x, point->at.y}, place);
        hs_copy(n, point->state, &place[HS_PLACE_STATE]);
        add_vertex(walk, place, last.l1 != 0 ? last.l1 * INFINITY : 0, last.direction);
        return true;
    }
    return false;
}

/* A model is often undefined or singular just where a curve must end anyway. */
static Progress give_up(Walk *walk)
{
    double *last = last_vertex(walk)->place;

    if (least_clearance(last, NULL, walk) > near_fence)
        return end_at_takens_point(walk) ? WALK_ENDED : WALK_LOST;
    if (tightest_entry(walk, last) < HS_PLACE_OMEGA)
        snap_to_fence(walk, last);
    return WALK_ENDED;
}

static bool has_escaped(const Walk *walk)
{
    for (size_t i = HS_PLACE_OMEGA; i < hs_place_size(walk->plane); i++)
        if (fabs(walk->tracer->point[i]) > escaped * walk->locus->seed->scales[i])
            return true;
    return false;
}

/* Whether the curve has all but reached an edge, and now moves mainly in ω and the state. */
static bool creeps_to_edge(const Walk *walk)
{
    const HsTracer *tracer = walk->tracer;
    const HsPoint at = hs_place_point(tracer->point);
    const HsPoint before = hs_place_point(tracer->previous_point);
    const double depth = hs_plane_depth_from_zero(walk->plane, at);

    return depth < near_fence && depth < hs_plane_depth_from_zero(walk->plane, before) &&
           hs_plane_distance(walk->plane, before, at) < near_fence / 20;
}

/* A Hopf curve turns back on itself at ω = 0, so no long step may pass that point. */
static void slow_down_before_zero_frequency(Walk *walk)
{
    HsTracer *tracer = walk->tracer;
    const double omega = tracer->point[HS_PLACE_OMEGA];
    const double rate = tracer->tangent[HS_PLACE_OMEGA];

    if (walk->locus->seed->kind == HS_LOCUS_HOPF && rate < 0)
        tracer->step = fmin(tracer->step, fmax(-0.7 * omega / rate, last_omega));
}

/* Tests change sign where a population dies out, which would hide a special point earlier in the
 * same step. */
static void stop_short_of(Walk *walk, const double *end)
{
    HsTracer *tracer = walk->tracer;
    const size_t size = tracer->problem.n;
    const double fraction = progress_of(walk, end) / progress_of(walk, tracer->point);
    double *place = g_newa(double, size);
    double *tangent = g_newa(double, size);

    if (!hs_tracer_point_at(tracer, short_of_fence * fraction, place, tangent) ||
        !hs_locus_visit(walk->locus, place))
        return;
    hs_copy(size, place, tracer->point);
    hs_copy(size, tangent, tracer->tangent);
    walk->ends[1] = hs_reading_take(walk->locus);
}

static Progress take_step(Walk *walk, const double *start)
{
    HsTracer *tracer = walk->tracer;
    HsLocus *locus = walk->locus;
    double *end = g_newa(double, tracer->problem.n);

    slow_down_before_zero_frequency(walk);
    if (!hs_tracer_step(tracer) || !hs_locus_adapt(locus, tracer->point, tracer->tangent))
        return give_up(walk);
    if (locus->unfolded &&
        fabs(tracer->point[HS_PLACE_OMEGA]) > on_fence * locus->scales[HS_PLACE_OMEGA])
        return WALK_ENDED;
    walk->ends[0] = walk->ends[1];
    walk->ends[1] = hs_reading_take(locus);

    if (least_clearance(tracer->point, NULL, walk) < -on_fence) {
        if (least_clearance(tracer->previous_point, NULL, walk) <= 0)
            return WALK_ENDED;
        if (!hs_tracer_locate(tracer, least_clearance, walk, end))
            return give_up(walk);
        if (tightest_entry(walk, end) >= HS_PLACE_STATE)
            stop_short_of(walk, end);
        snap_to_fence(walk, end);
        mark_special_points(walk, end);
        add_end(walk, end);
        return WALK_ENDED;
    }

    const bool closed = walk->vertices->len > 2 && hs_tracer_passed(tracer, start);
    mark_special_points(walk, closed ? start : tracer->point);
    if (closed) {
        add_end(walk, start);
        return WALK_CLOSED;
    }
    add_vertex(walk, tracer->point, walk->ends[1].l1, walk->ends[1].direction);
    if (creeps_to_edge(walk))
        return give_up(walk);
    return has_escaped(walk) ? WALK_ENDED : WALK_ON;
}

static Progress walk_on(Walk *walk, const double *start)
{
    for (size_t step = 0; step < MOST_STEPS; step++) {
        if (g_cancellable_is_cancelled(walk->plane->cancellable))
            return WALK_ENDED;
        if (!hs_plane_can_afford(walk->plane, &walk->plane->for_curves))
            return WALK_LOST;
        const Progress progress = take_step(walk, start);
        if (progress != WALK_ON)
            return progress;
    }
    return WALK_LOST;
}

static bool begin(Walk *walk, const double *guess, const double *direction)
{
    HsTracer *tracer = walk->tracer;

    if (!hs_tracer_start(tracer, guess, direction) ||
        !hs_locus_adapt(walk->locus, tracer->point, tracer->tangent))
        return false;
    walk->ends[1] = hs_reading_take(walk->locus);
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

static HsCurve *make_curve(const Walk *walk)
{
    static const HsCurveKind kinds[] = {
        [HS_LOCUS_HOPF] = HS_CURVE_HOPF,
        [HS_LOCUS_FOLD] = HS_CURVE_FOLD,
        [HS_LOCUS_BRANCH_POINT] = HS_CURVE_BRANCH_POINT,
        [HS_LOCUS_IMPASSE] = HS_CURVE_SINGULARITY,
        [HS_LOCUS_LIMIT] = HS_CURVE_BRANCH_POINT,
    };
    const HsLocusKind kind = walk->locus->seed->kind;
    const HsModel *model = walk->plane->field->model;
    const size_t delay_axis = hs_delay_axis(model, walk->plane->axes);
    HsCurve *curve = hs_curve_new(kinds[kind], walk->vertices->len, model->n);

    curve->positive = true;
    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative && walk->locus->absent[i])
            curve->positive = false;
    for (size_t i = 0; i < curve->count; i++) {
        const Vertex *vertex = &g_array_index(walk->vertices, Vertex, i);
        curve->points[i] = hs_place_point(vertex->place);
        hs_copy(model->n, &vertex->place[HS_PLACE_STATE], &curve->states[i * model->n]);
        if (kind != HS_LOCUS_HOPF)
            continue;
        curve->omega[i] = vertex->place[HS_PLACE_OMEGA];
        curve->l1[i] = vertex->l1;
        curve->direction[i] = vertex->direction;
        curve->j[i] = delay_axis == HS_NONE
                          ? HS_NONE
                          : turns_of_phase(walk->plane, delay_axis, vertex->place);
    }
    return curve;
}

/* Walks one way and then the other, and tells at which ends the curve was lost. */
static bool walk_both_ways(Walk *walk, bool lost[2])
{
    HsLocus *locus = walk->locus;
    HsTracer *tracer = walk->tracer;
    const size_t size = tracer->problem.n;
    double *start = g_newa(double, size);
    double *back = g_newa(double, size);
    double *borders = g_newa(double, 2 * locus->delta->n);

    if (!begin(walk, locus->seed->place, NULL))
        return false;
    hs_copy(size, tracer->point, start);
    hs_copy(size, tracer->tangent, back);
    hs_scale(size, -1, back);
    hs_copy(locus->delta->n, locus->b, borders);
    hs_copy(locus->delta->n, locus->c, &borders[locus->delta->n]);
    if (hs_plane_depth(walk->plane, hs_place_point(start)) < -on_fence)
        return true;
    add_vertex(walk, start, walk->ends[1].l1, walk->ends[1].direction);

    const Progress progress = walk_on(walk, start);
    lost[0] = progress == WALK_LOST;
    if (progress == WALK_CLOSED)
        return true;
    reverse(walk->vertices);
    hs_copy(locus->delta->n, borders, locus->b);
    hs_copy(locus->delta->n, &borders[locus->delta->n], locus->c);
    lost[1] = !hs_locus_adapt(locus, start, back) || !begin(walk, start, back) ||
              walk_on(walk, start) == WALK_LOST;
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
    Walk walk = {plane, locus, tracer, vertices, points, {}};
    bool lost[2] = {false, false};

    g_array_set_clear_func(vertices, clear_vertex);
    const bool started = walk_both_ways(&walk, lost);
    if (hs_locus_is_bifurcation(seed->kind) && (!started || lost[0] || lost[1]))
        hs_plane_doubt(plane, _("A curve could not be followed to its end."));
    if (vertices->len < 2)
        return NULL;

    HsTrace *trace = g_new(HsTrace, 1);
    *trace = (HsTrace){seed->kind, make_curve(&walk),
                       g_memdup2(seed->scales, problem.n * sizeof(double))};
    memcpy(trace->curve->lost, lost, sizeof lost);
    return trace;
}

void hs_trace_free(HsTrace *trace)
{
    hs_curve_free(trace->curve);
    g_free(trace->scales);
    g_free(trace);
}

/* Vertex i less the seed's place, in the scaled unknowns. */
static void offset_of(const HsTrace *trace, size_t n, size_t i, const HsSeed *seed, double *offset)
{
    const HsCurve *curve = trace->curve;

    offset[HS_PLACE_X] = curve->points[i].x;
    offset[HS_PLACE_Y] = curve->points[i].y;
    offset[HS_PLACE_OMEGA] = curve->omega != NULL ? curve->omega[i] : 0;
    hs_copy(n, &curve->states[i * n], &offset[HS_PLACE_STATE]);
    for (size_t k = 0; k < HS_PLACE_STATE + n; k++)
        offset[k] =
            (offset[k] - seed->place[k]) / hs_place_scale(k, trace->scales[k], seed->place[k]);
}

bool hs_trace_covers(const HsTrace *trace, HsParameterPlane *plane, const HsSeed *seed)
{
    const size_t size = hs_place_size(plane);
    double *from = g_newa(double, size);
    double *chord = g_newa(double, size);
    /* Of a mere border only its course in the plane matters, and not how far the state escaped. */
    const size_t compared = hs_locus_is_bifurcation(seed->kind) ? size : HS_PLACE_OMEGA;

    if (trace->kind != seed->kind)
        return false;
    hs_effort_spend(&plane->for_curves, (double)trace->curve->count);
    for (size_t i = 0; i + 1 < trace->curve->count; i++) {
        const HsPoint at = trace->curve->points[i];
        const double reach = 2 * plane->longest_step;
        if (fabs(at.x - seed->place[HS_PLACE_X]) > reach * trace->scales[HS_PLACE_X] ||
            fabs(at.y - seed->place[HS_PLACE_Y]) > reach * trace->scales[HS_PLACE_Y])
            continue;
        hs_effort_spend(&plane->for_curves, 10 * (double)size);
        offset_of(trace, plane->field->n, i, seed, from);
        offset_of(trace, plane->field->n, i + 1, seed, chord);
        hs_add_scaled(size, -1, from, chord);
        const double along = -hs_dot(compared, from, chord) / hs_dot(compared, chord, chord);
        hs_add_scaled(size, fmin(fmax(along, 0), 1), chord, from);
        if (hs_norm(compared, from) < on_curve)
            return true;
    }
    return false;
}
