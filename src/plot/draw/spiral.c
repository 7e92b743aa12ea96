#include "plot/draw/spiral.h"

/* In widths of the line: turns nearer than the first merge, and those kept stand the second apart.
 */
static const double merging_distance = 1.7, kept_distance = 3.5;

/* From one rightward crossing of a vertical section to the next, on the surface. */
typedef struct {
    size_t first, last;  /* points */
    double area, length; /* NaN across a gap */
    HsBox extent;
} Turn;

static GArray *find_turns(const HsFrame *frame, const HsPoint *data, size_t count)
{
    HsRange late = HS_RANGE_EMPTY;
    for (size_t i = count - count / 4; i < count; i++)
        hs_range_include(&late, data[i].x);
    const double section = hs_scale_position(&frame->x, hs_range_at(late, 0.5));

    GArray *turns = g_array_new(FALSE, FALSE, sizeof(Turn));
    Turn turn = {.area = NAN, .extent = HS_BOX_EMPTY};
    HsPoint before = HS_GAP;
    for (size_t i = 0; i < count; i++) {
        const HsPoint at = hs_frame_position(frame, data[i]);
        if (before.x < section && at.x >= section) {
            const HsPoint crossing =
                hs_between(before, at, (section - before.x) / (at.x - before.x));
            turn.last = i;
            turn.area += (before.x - section) / 2 * (crossing.y - before.y);
            turn.length += hs_distance(before, crossing);
            g_array_append_val(turns, turn);
            turn = (Turn){.first = i, .extent = HS_BOX_EMPTY};
            before = crossing;
        }
        /* ∮ (x − section) dy, to which the chord along the section adds nothing. */
        turn.area += ((before.x + at.x) / 2 - section) * (at.y - before.y);
        turn.length += hs_distance(before, at);
        hs_box_include(&turn.extent, at);
        before = at;
    }
    return turns;
}

/* The mean distance between nested turns is the area between them over their length. Their extents
 * tell apart those that are not nested, and allow for the tips of a thin loop. */
static bool are_within(const Turn *a, const Turn *b, double distance)
{
    const double at_tips = 4 * distance;
    return fabs(a->area - b->area) < distance * (a->length + b->length) / 2 &&
           fabs(a->extent.x.low - b->extent.x.low) < at_tips &&
           fabs(a->extent.x.high - b->extent.x.high) < at_tips &&
           fabs(a->extent.y.low - b->extent.y.low) < at_tips &&
           fabs(a->extent.y.high - b->extent.y.high) < at_tips;
}

GArray *hs_spiral_spaced(const HsFrame *frame, const HsPoint *data, size_t count, double width)
{
    g_autoptr(GArray) all = find_turns(frame, data, count);
    const Turn *turns = (const Turn *)(const void *)all->data;
    g_autofree bool *dropped = g_new0(bool, all->len + 1);
    bool ringed = false;
    for (size_t k = 1, kept = 0; k < all->len; k++) {
        const bool merges = are_within(&turns[k], &turns[k - 1], merging_distance * width);
        dropped[k] = merges && are_within(&turns[k], &turns[kept], kept_distance * width);
        ringed = ringed || (merges && !dropped[k] && dropped[k - 1]);
        kept = dropped[k] ? kept : k;
    }
    if (!ringed)
        return NULL;

    GArray *spaced = hs_path_new();
    size_t next = 0;
    for (size_t k = 1; k + 1 < all->len; k++) {
        if (!dropped[k])
            continue;
        if (!dropped[k - 1]) {
            g_array_append_vals(spaced, data + next, (guint)(turns[k].first + 1 - next));
            g_array_append_vals(spaced, &HS_GAP, 1);
        }
        next = turns[k].last - 1; /* before the section, so that the kept turn has no gap */
    }
    return g_array_append_vals(spaced, data + next, (guint)(count - next));
}
