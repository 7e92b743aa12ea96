#include "plot/panels/fit.h"

#include "plot/draw/path.h"
#include "plot/panels/runs.h"

/* Ten times the tolerance of a run's steps. */
static const double integration_error = 1e-5;

/* Files give a state of rest to three or four digits, and what is zero there comes out as the
 * rounding of the other variables. */
static const double typing_error = 1e-3, zero_share = 1e-10, least_zero = 1e-14;

/* A branch's bulk leaves out this share of its length in the parameter, at each end of its range.
 */
static const double outlying_share = 0.08;

/* How many times as long an axis may grow to show the rest of a branch, another branch, and a
 * special point of the branch in focus. */
static const double most_for_rest = 4, most_for_other = 6, most_for_special = 30;

/* Manifolds bury the runs if they cross this share of the cells of a grid over the view. */
enum {
    CELLS = 64
};
static const double burying_share = 0.2;

static double size_of(HsRange range)
{
    return fmax(fabs(range.low), fabs(range.high));
}

static HsRange joined(HsRange a, HsRange b)
{
    return (HsRange){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static bool stays_at_start(const HsTrajectory *trajectory, size_t n, double zero)
{
    for (size_t i = 0; i < trajectory->count; i++) {
        for (size_t k = 0; k < n; k++) {
            const double start = hs_sample(trajectory, trajectory->first, k);
            if (!(fabs(hs_sample(trajectory, i, k) - start) <= typing_error * fabs(start) + zero))
                return false;
        }
    }
    return true;
}

HsRounding hs_rounding_of_runs(const HsSnapshot *snapshot)
{
    double zero = least_zero;
    for (size_t r = 0; r < snapshot->n_runs; r++) {
        const HsTrajectory *trajectory = snapshot->runs[r].trajectory;
        for (size_t k = 0; k < snapshot->model->n; k++)
            zero = fmax(zero, zero_share * fabs(hs_sample(trajectory, trajectory->first, k)));
        if (!stays_at_start(trajectory, snapshot->model->n, zero))
            return (HsRounding){integration_error, 0};
    }
    return (HsRounding){2 * typing_error, zero};
}

HsRange hs_range_without_rounding(HsRange range, HsRounding rounding)
{
    if (range.low > range.high)
        return range;
    if (size_of(range) <= rounding.absolute)
        return (HsRange){0, 0};
    const double middle = hs_range_at(range, 0.5);
    return hs_range_width(range) <= rounding.relative * size_of(range) + rounding.absolute
               ? (HsRange){middle, middle}
               : range;
}

bool hs_range_is_within_reach(HsRange core, HsRange more, double most)
{
    const double width = hs_range_width(core);
    return !(width > 1e-7 * fabs(core.high)) || hs_range_width(joined(core, more)) <= most * width;
}

/* A value on a branch, and the length of the parameter's axis for which it stands. */
typedef struct {
    double value, weight;
} Level;

static int compare_levels(const void *a, const void *b)
{
    const double first = ((const Level *)a)->value, second = ((const Level *)b)->value;
    return (first > second) - (first < second);
}

static HsRange bulk_of(const Level *sorted, size_t count)
{
    double total = 0, below = 0;
    for (size_t i = 0; i < count; i++)
        total += sorted[i].weight;
    HsRange bulk = HS_RANGE_EMPTY;
    for (size_t i = 0; i < count; i++) {
        if (below + sorted[i].weight >= outlying_share * total &&
            below <= (1 - outlying_share) * total)
            hs_range_include(&bulk, sorted[i].value);
        below += sorted[i].weight;
    }
    return bulk;
}

/* Sorted. Of a branch that is not in focus, only where it is positive or stable. */
static GArray *levels_of(const HsSnapshot *snapshot, size_t index)
{
    const HsSweep *sweep = snapshot->sweep;
    const HsBranch *branch = &sweep->branches[index];
    const bool whole = index == snapshot->focus_branch || snapshot->focus_branch == HS_NONE;
    GArray *levels = g_array_new(FALSE, FALSE, sizeof(Level));
    for (size_t i = 0; i + 1 < branch->count; i++) {
        const double *state = branch->states + i * sweep->n;
        const double weight = fabs(branch->values[i + 1] - branch->values[i]);
        const Level ends[] = {{state[snapshot->settings->measured], weight},
                              {state[sweep->n + snapshot->settings->measured], weight}};
        if (isfinite(ends[0].value + ends[1].value) &&
            (whole || branch->unstable[i] == 0 ||
             hs_state_is_positive(snapshot->model, sweep->scales, state)))
            g_array_append_vals(levels, ends, G_N_ELEMENTS(ends));
    }
    g_array_sort(levels, compare_levels);
    return levels;
}

/* The length by which to judge what dwarfs a range. One that is all but level may still rise by
 * its own size. */
static double height_of(HsRange range)
{
    return fmax(hs_range_width(range), size_of(range) / most_for_rest);
}

static bool has_room_for(HsRange shown, HsRange more, double most)
{
    return shown.low > shown.high || height_of(shown) == 0 ||
           hs_range_width(joined(shown, more)) <= most * height_of(shown);
}

/* `shown`, and what is to be seen of a branch with it. */
static HsRange with_branch(const HsSnapshot *snapshot, size_t index, HsRange shown)
{
    const HsSweep *sweep = snapshot->sweep;
    const bool in_focus = index == snapshot->focus_branch || snapshot->focus_branch == HS_NONE;
    g_autoptr(GArray) levels = levels_of(snapshot, index);
    if (levels->len == 0)
        return shown;
    const Level *sorted = &g_array_index(levels, Level, 0);
    const HsRange whole = {sorted[0].value, sorted[levels->len - 1].value};
    const HsRange bulk = bulk_of(sorted, levels->len);
    const bool joins = in_focus || has_room_for(shown, bulk, most_for_other);

    const HsRange core = joins ? joined(shown, bulk) : shown;
    HsRange range = core;
    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const double value = sweep->bifurcations[i].state[snapshot->settings->measured];
        if (sweep->bifurcations[i].kind != HS_SINGULARITY && hs_range_contains(whole, value) &&
            has_room_for(core, (HsRange){value, value},
                         in_focus ? most_for_special : most_for_other))
            hs_range_include(&range, value);
    }
    if (!joins)
        return range;
    if (has_room_for(range, whole, most_for_rest))
        return joined(range, whole);
    const HsRange further = hs_range_padded(range, 0, 1.0 / 3);
    return joined(
        range, (HsRange){hs_range_clamp(further, whole.low), hs_range_clamp(further, whole.high)});
}

HsRange hs_range_of_branches(const HsSnapshot *snapshot, HsRange cycles)
{
    const size_t n_branches = snapshot->sweep->n_branches;
    HsRange core = cycles;
    if (snapshot->focus_branch < n_branches)
        core = with_branch(snapshot, snapshot->focus_branch, core);
    HsRange all = core;
    for (size_t i = 0; i < n_branches; i++) {
        if (i != snapshot->focus_branch)
            all = joined(all, with_branch(snapshot, i, core));
    }
    if (snapshot->focus != HS_NONE) {
        const double present =
            snapshot->equilibria[snapshot->focus].state[snapshot->settings->measured];
        if (has_room_for(all, (HsRange){present, present}, most_for_special))
            hs_range_include(&all, present);
    }
    return all;
}

static void ink_segment(bool inked[CELLS][CELLS], HsPoint from, HsPoint to)
{
    static const HsBox grid = {{0, CELLS - 0.5}, {0, CELLS - 0.5}};
    if (!isfinite(from.x + from.y + to.x + to.y) || !hs_clip_segment(grid, &from, &to))
        return;
    const int steps = 1 + (int)hs_distance(from, to);
    for (int k = 0; k <= steps; k++) {
        const HsPoint at = hs_box_clamp(grid, hs_between(from, to, (double)k / steps));
        inked[(int)at.x][(int)at.y] = true;
    }
}

bool hs_manifolds_bury_runs(const HsSketch *sketch, HsBox view)
{
    const HsFrame frame = hs_frame_make((HsBox){{0, CELLS}, {0, CELLS}}, view, (HsPoint){0});
    bool inked[CELLS][CELLS] = {{false}};
    for (size_t m = 0; m < sketch->marks->len; m++) {
        const HsMark *mark = hs_sketch_mark(sketch, m);
        if (mark->layer != HS_LAYER_MANIFOLDS || hs_sketch_leaves_out(sketch, mark, view))
            continue;
        const HsPoint *points = hs_sketch_points(sketch, mark);
        for (size_t i = 1; i < mark->count; i++)
            ink_segment(inked, hs_frame_position(&frame, points[i - 1]),
                        hs_frame_position(&frame, points[i]));
    }
    int count = 0;
    for (int i = 0; i < CELLS * CELLS; i++)
        count += inked[i / CELLS][i % CELLS];
    return count > burying_share * CELLS * CELLS;
}
