/* Questions to a finished sweep. */
#include "analysis/branches/equilibrium-curve.h"
#include "analysis/branches/sweep.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

enum {
    MOST_STEPS_TO_RANGE = 2000
};

/* The piece of a branch from point `index` to the next. */
typedef struct {
    size_t branch, index;
} Piece;

/* Follows an equilibrium from outside the range to its nearer end. False at a fold. */
static bool enter_range(const HsSweep *sweep, const HsField *field, double *place)
{
    const size_t n = sweep->n;
    const double end = CLAMP(place[n], sweep->axis.range.low, sweep->axis.range.high);
    const double way = end - place[n];

    if (way == 0 || field->model->parameters[sweep->axis.parameter].only_in_lags) {
        place[n] = end;
        return true;
    }

    g_autoptr(HsField) moved = hs_field_copy(field);
    const HsAxis approach = {sweep->axis.parameter,
                             {0, fmax(fabs(way), hs_range_width(sweep->axis.range))}};
    g_autoptr(HsSteadyCurve) curve = hs_steady_curve_new(moved, approach, sweep->scales);
    HsTracer *tracer = curve->tracer;

    if (!hs_steady_curve_start(curve, place, way > 0))
        return false;
    for (int step = 0; step < MOST_STEPS_TO_RANGE && tracer->tangent[n] * way > 0; step++) {
        hs_steady_curve_rescale(curve, tracer->point);
        if (!hs_tracer_step(tracer))
            return false;
        if ((tracer->point[n] - end) * way >= 0)
            return hs_tracer_locate_value(tracer, n, end, place);
    }
    return false;
}

/* The scaled distance of a place from a piece. Near a branch point, where branches are close, one
 * on which a variable stays zero holds just the places at which it is zero. */
static double distance_from(const HsSweep *sweep, const HsModel *model, Piece piece,
                            const double *place, double span)
{
    const HsBranch *branch = &sweep->branches[piece.branch];
    const size_t n = sweep->n;
    double *offset = g_newa(double, n + 1);
    double *chord = g_newa(double, n + 1);
    double *ends = g_newa(double, 2 * n);
    double penalty = 0;

    hs_copy(2 * n, &branch->states[piece.index * n], ends);
    hs_angles_move_near(model, place, ends);
    hs_angles_move_near(model, ends, ends + n);
    for (size_t i = 0; i <= n; i++) {
        const double *first = i < n ? &ends[i] : &branch->values[piece.index];
        const double last = first[i < n ? n : 1];
        const double scale = i < n ? fmax(sweep->scales[i], fabs(place[i])) : span / 5;

        offset[i] = (place[i] - *first) / scale;
        chord[i] = (last - *first) / scale;
        if (i < n && (fabs(*first) + fabs(last) < HS_LOCATED * scale) !=
                         (fabs(place[i]) < HS_LOCATED * scale))
            penalty = HS_NEAR_BRANCH / 4;
    }

    const double along = hs_dot(n + 1, offset, chord) / hs_dot(n + 1, chord, chord);
    hs_add_scaled(n + 1, -CLAMP(along, 0, 1), chord, offset);
    return hs_norm(n + 1, offset) / sqrt(MAX((double)n / 3, 1)) + penalty;
}

static Piece find_piece(const HsSweep *sweep, const HsField *field, const double *state)
{
    double *place = g_newa(double, sweep->n + 1);
    Piece nearest = {HS_NONE, HS_NONE};
    double least = HS_NEAR_BRANCH;

    hs_copy(sweep->n, state, place);
    place[sweep->n] = field->values[sweep->axis.parameter];
    if (!enter_range(sweep, field, place))
        return nearest;
    const double span = hs_axis_span(field->model, sweep->axis, place[sweep->n]);
    for (Piece piece = {0, 0}; piece.branch < sweep->n_branches; piece.branch++) {
        for (piece.index = 0; piece.index + 1 < sweep->branches[piece.branch].count;
             piece.index++) {
            const double distance = distance_from(sweep, field->model, piece, place, span);
            if (distance < least) {
                least = distance;
                nearest = piece;
            }
        }
    }
    return nearest;
}

size_t hs_sweep_find_branch(const HsSweep *sweep, const HsField *field, const double *state)
{
    return find_piece(sweep, field, state).branch;
}

static bool is_point(const HsSweep *sweep, const HsBranch *branch, size_t index, double value,
                     const double *state)
{
    bool same = branch->values[index] == value;

    for (size_t i = 0; i < sweep->n && same; i++)
        same = branch->states[index * sweep->n + i] == state[i];
    return same;
}

bool hs_sweep_is_on_branch(const HsSweep *sweep, const HsBifurcation *point, size_t branch)
{
    if (point->branch == branch || point->kind != HS_BRANCH_POINT || branch >= sweep->n_branches)
        return point->branch == branch;
    for (size_t i = 0; i < sweep->branches[branch].count; i++)
        if (is_point(sweep, &sweep->branches[branch], i, point->value, point->state))
            return true;
    return false;
}

/* The piece beyond this one towards higher values or lower, or HS_NONE at an end or a fold.
 * `rising` tells whether the values rise with the index here. */
static size_t neighbour(const HsSweep *sweep, const HsBranch *branch, size_t index, bool rising,
                        bool higher)
{
    const size_t pieces = branch->count - 1;
    const bool closed = is_point(sweep, branch, pieces, branch->values[0], branch->states);
    const bool forwards = rising == higher;

    if (!closed && index == (forwards ? pieces - 1 : 0))
        return HS_NONE;
    const size_t next = (index + (forwards ? 1 : pieces - 1)) % pieces;
    return (branch->values[next + 1] > branch->values[next]) == rising ? next : HS_NONE;
}

static void append_stretch(GArray *stretches, const HsBranch *branch, size_t index)
{
    const double *values = &branch->values[index];
    const HsStretch stretch = {{fmin(values[0], values[1]), fmax(values[0], values[1])},
                               branch->unstable[index],
                               branch->unstable[index] == 0 && !branch->marginal[index]};
    HsStretch *last =
        stretches->len > 0 ? &g_array_index(stretches, HsStretch, stretches->len - 1) : NULL;

    if (last != NULL && ((last->unstable == stretch.unstable && last->stable == stretch.stable) ||
                         hs_range_width(stretch.range) <= HS_LOCATED * fabs(values[0])))
        last->range.high = stretch.range.high;
    else if (hs_range_is_set(stretch.range))
        g_array_append_val(stretches, stretch);
}

GArray *hs_sweep_stretches(const HsSweep *sweep, const HsField *field, const double *state)
{
    GArray *stretches = g_array_new(false, false, sizeof(HsStretch));
    const Piece piece = find_piece(sweep, field, state);

    if (piece.branch == HS_NONE)
        return stretches;

    const HsBranch *branch = &sweep->branches[piece.branch];
    const bool rising = branch->values[piece.index + 1] > branch->values[piece.index];
    size_t index = piece.index;
    for (size_t i = 1; i < branch->count; i++) {
        const size_t lower = neighbour(sweep, branch, index, rising, false);
        if (lower == HS_NONE)
            break;
        index = lower;
    }
    for (size_t i = 1; i < branch->count && index != HS_NONE; i++) {
        append_stretch(stretches, branch, index);
        index = neighbour(sweep, branch, index, rising, true);
    }
    return stretches;
}
