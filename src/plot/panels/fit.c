#include "plot/panels/fit.h"

#include "plot/draw/path.h"
#include "plot/panels/runs.h"

/* Ten times the tolerance of a run's steps. */
static const double integration_error = 1e-5;

/* Files give a state of rest to three or four digits, and what is zero there comes out as the
 * rounding of the other variables. */
static const double typing_error = 1e-3, zero_share = 1e-10, least_zero = 1e-14;

/* The bulk of some branches leaves out this share of their length in the parameter, at each end.
 * It is all that is shown if the whole is so many times as high. */
static const double outlying_share = 0.08, most_beyond_bulk = 4, most_for_special = 30;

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

static int compare_levels(const void *a, const void *b)
{
    const double first = ((const HsLevel *)a)->value, second = ((const HsLevel *)b)->value;
    return (first > second) - (first < second);
}

static HsRange bulk_of(const HsLevel *sorted, size_t count)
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

HsRange hs_range_of_branches(GArray *levels, const GArray *special, HsRange core)
{
    if (levels->len == 0)
        return core;
    g_array_sort(levels, compare_levels);
    const HsLevel *sorted = &g_array_index(levels, HsLevel, 0);
    const HsRange whole = joined(core, (HsRange){sorted[0].value, sorted[levels->len - 1].value});
    const HsRange bulk = joined(core, bulk_of(sorted, levels->len));

    /* A branch that is all but level may still climb to its own size. */
    const double reach = fmax(hs_range_width(bulk), size_of(bulk) / most_beyond_bulk);
    HsRange shown = bulk;
    for (size_t i = 0; i < special->len; i++) {
        const double value = g_array_index(special, double, i);
        if (hs_range_contains(whole, value) &&
            fabs(value - hs_range_clamp(bulk, value)) <= most_for_special * reach)
            hs_range_include(&shown, value);
    }
    const double height = fmax(reach, hs_range_width(shown));
    if (height == 0 || hs_range_width(whole) <= most_beyond_bulk * height)
        return whole;
    return (HsRange){fmax(whole.low, shown.low - height / 3),
                     fmin(whole.high, shown.high + height / 3)};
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
