#include "plot/sketch.h"

#include "plot/scale.h"

static void inset_clear(void *inset)
{
    hs_sketch_free(((HsInset *)inset)->sketch);
}

HsSketch *hs_sketch_new(void)
{
    HsSketch *sketch = g_new0(HsSketch, 1);
    sketch->x = sketch->y = (HsSketchAxis){.symbol = "", .data = HS_RANGE_EMPTY};
    sketch->marks = g_array_new(FALSE, FALSE, sizeof(HsMark));
    sketch->points = g_array_sized_new(FALSE, FALSE, sizeof(HsPoint), 64);
    sketch->insets = g_array_new(FALSE, FALSE, sizeof(HsInset));
    g_array_set_clear_func(sketch->insets, inset_clear);
    sketch->notes = g_array_new(FALSE, FALSE, sizeof(HsNote));
    sketch->texts = g_ptr_array_new_with_free_func(g_free);
    return sketch;
}

void hs_sketch_free(HsSketch *sketch)
{
    if (!sketch)
        return;
    g_array_unref(sketch->marks);
    g_array_unref(sketch->points);
    g_array_unref(sketch->insets);
    g_array_unref(sketch->notes);
    g_clear_pointer(&sketch->heights, g_array_unref);
    g_ptr_array_unref(sketch->texts);
    g_free(sketch);
}

static HsMark *latest_mark(HsSketch *sketch)
{
    return &g_array_index(sketch->marks, HsMark, sketch->marks->len - 1);
}

void hs_sketch_begin(HsSketch *sketch, HsMark mark)
{
    mark.first = sketch->points->len;
    mark.count = 0;
    g_array_append_val(sketch->marks, mark);
}

HsPoint *hs_sketch_add_many(HsSketch *sketch, size_t count)
{
    size_t used = sketch->points->len;
    g_array_set_size(sketch->points, (guint)(used + count));
    latest_mark(sketch)->count += count;
    return &g_array_index(sketch->points, HsPoint, used);
}

void hs_sketch_add(HsSketch *sketch, HsPoint point)
{
    *hs_sketch_add_many(sketch, 1) = point;
}

void hs_sketch_symbol(HsSketch *sketch, HsMark mark, HsPoint at)
{
    hs_sketch_begin(sketch, mark);
    hs_sketch_add(sketch, at);
}

static void add_segment(HsSketch *sketch, HsMark mark, HsPoint from, HsPoint to)
{
    hs_sketch_symbol(sketch, mark, from);
    hs_sketch_add(sketch, to);
}

void hs_sketch_rule_at_x(HsSketch *sketch, HsMark mark, double x)
{
    add_segment(sketch, mark, (HsPoint){x, -INFINITY}, (HsPoint){x, INFINITY});
}

void hs_sketch_rule_at_y(HsSketch *sketch, HsMark mark, double y)
{
    add_segment(sketch, mark, (HsPoint){-INFINITY, y}, (HsPoint){INFINITY, y});
}

void hs_sketch_box(HsSketch *sketch, HsMark mark, HsBox box)
{
    add_segment(sketch, mark, (HsPoint){box.x.low, box.y.low}, (HsPoint){box.x.high, box.y.low});
    hs_sketch_add(sketch, (HsPoint){box.x.high, box.y.high});
    hs_sketch_add(sketch, (HsPoint){box.x.low, box.y.high});
}

void hs_sketch_show(HsSketch *sketch, HsPoint point)
{
    hs_range_include(&sketch->x.data, point.x);
    hs_range_include(&sketch->y.data, point.y);
}

HsBox hs_sketch_extent(const HsSketch *sketch, const HsMark *mark)
{
    return hs_box_of_points(hs_sketch_points(sketch, mark), mark->count);
}

void hs_sketch_show_mark(HsSketch *sketch)
{
    HsBox extent = hs_sketch_extent(sketch, latest_mark(sketch));
    hs_sketch_show(sketch, (HsPoint){extent.x.low, extent.y.low});
    hs_sketch_show(sketch, (HsPoint){extent.x.high, extent.y.high});
}

static HsRange fit(const HsSketchAxis *axis)
{
    HsRange data = axis->data;
    if (hs_range_is_set(axis->fixed))
        return axis->fixed;
    if (data.low > data.high)
        return (HsRange){0, 1};
    double middle = hs_range_at(data, 0.5);
    if (hs_range_width(data) > 1e-7 * fabs(middle))
        return hs_range_padded(data, axis->knee, 0.06);
    /* A constant, to within the error of computing it. */
    double reach = middle == 0 ? 1 : 0.1 * fabs(middle);
    return (HsRange){middle - reach, middle + reach};
}

static HsRange view_of_axis(const HsSketchAxis *axis, HsRange view)
{
    if (!hs_range_is_set(view) || (hs_knee_is_log(axis->knee) && view.high <= HS_LEAST_ON_LOG))
        view = fit(axis);
    /* A log axis cannot reach zero. */
    if (hs_knee_is_log(axis->knee) && view.low <= HS_LEAST_ON_LOG)
        view.low = fit(axis).low < view.high ? fit(axis).low : view.high / 1000;
    return hs_range_drawable(view);
}

HsBox hs_sketch_view(const HsSketch *sketch, HsBox view)
{
    if (sketch->form == HS_FORM_SPACE)
        view = (HsBox){0};
    if (hs_sketch_has_rows(sketch))
        view.y = (HsRange){0};
    if (sketch->form == HS_FORM_BAND)
        view.y = (HsRange){0, 1};
    return (HsBox){view_of_axis(&sketch->x, view.x), view_of_axis(&sketch->y, view.y)};
}

void hs_sketch_fit_inner(HsSketch *sketch, const HsStyle *style)
{
    /* A row is low, and the labels at the ends of its data need room within it. */
    const double more_for_rows = 0.05;
    if (sketch->heights) {
        sketch->inner[0] = sketch->x;
        sketch->inner[1] = sketch->y;
    }
    for (size_t i = 0; i < sketch->n_inner; i++) {
        HsSketchAxis *axis = &sketch->inner[i];
        const HsRange held = style->held.ranges[i];
        HsRange range = view_of_axis(axis, (HsRange){0});
        if (hs_sketch_has_rows(sketch))
            range = hs_range_drawable(hs_range_padded(range, axis->knee, more_for_rows));
        if (style->held.known && hs_range_is_set(held) && !hs_range_is_set(axis->fixed) &&
            (held.low > 0 || !hs_knee_is_log(axis->knee)))
            range = style->holding == HS_HOLD
                        ? held
                        : (HsRange){fmin(held.low, range.low), fmax(held.high, range.high)};
        sketch->fit.ranges[i] = axis->fixed = range;
    }
    sketch->fit.known = true;
}

static void mix(uint64_t *hash, uint64_t word)
{
    *hash = (*hash ^ word) * 0x9e3779b97f4a7c15U;
    *hash ^= *hash >> 32;
}

static void mix_numbers(uint64_t *hash, size_t count, const double *numbers)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t word;
        memcpy(&word, &numbers[i], sizeof word);
        mix(hash, word);
    }
}

static void mix_text(uint64_t *hash, const char *text)
{
    for (; text && *text; text++)
        mix(hash, (unsigned char)*text);
    mix(hash, 0);
}

static void mix_mark(uint64_t *hash, const HsSketch *sketch, const HsMark *mark)
{
    HsLook look = mark->look;
    const double traits[] = {look.shape,   look.ink,        look.weight,
                             look.fade,    look.dash,       look.open,
                             mark->arrows, mark->own_width, (double)mark->count};
    mix_numbers(hash, G_N_ELEMENTS(traits), traits);
    mix_text(hash, mark->key);
    mix_text(hash, mark->label);
    const HsPoint *points = hs_sketch_points(sketch, mark);
    for (size_t i = 0; i < mark->count && !mark->live; i++)
        mix_numbers(hash, 2, (const double[]){points[i].x, points[i].y});
}

uint64_t hs_sketch_fingerprint(const HsSketch *sketch)
{
    uint64_t hash = 1;
    const char *texts[] = {sketch->x.symbol, sketch->x.title, sketch->y.symbol, sketch->y.title,
                           sketch->remark};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        mix_text(&hash, texts[i]);
    mix_numbers(&hash, 4,
                (const double[]){sketch->x.knee, sketch->y.knee, sketch->gridless, sketch->legend});
    for (size_t i = 0; i < sketch->notes->len; i++) {
        const HsNote *note = &g_array_index(sketch->notes, HsNote, i);
        mix_numbers(&hash, 4,
                    (const double[]){note->at.x, note->at.y, note->offset.x, note->offset.y});
        mix_text(&hash, note->text);
    }
    mix_numbers(&hash, 3,
                (const double[]){sketch->turn.azimuth, sketch->turn.elevation, sketch->turn.zoom});
    for (size_t i = 0; i < sketch->n_inner; i++) {
        const HsSketchAxis *axis = &sketch->inner[i];
        mix_text(&hash, axis->symbol);
        mix_numbers(&hash, 3, (const double[]){axis->fixed.low, axis->fixed.high, axis->knee});
    }
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (!mark->live || mark->key)
            mix_mark(&hash, sketch, mark);
    }
    for (size_t i = 0; i < sketch->insets->len; i++) {
        const HsInset *inset = &g_array_index(sketch->insets, HsInset, i);
        mix_text(&hash, inset->caption);
        mix(&hash, inset->highlighted);
        mix(&hash, hs_sketch_fingerprint(inset->sketch));
    }
    return hash;
}

static const double at_end = 1e-6; /* of a period: far less than a pixel from an end of its range */
static const double most_turns = 4; /* in one segment of a line: more leave its course unknown */

/* In periods from the low end of the range. */
static double turns_of(HsWrap wrap, HsPoint point)
{
    return ((wrap.vertical ? point.y : point.x) - wrap.range.low) / hs_range_width(wrap.range);
}

static double whole_turns(HsWrap wrap, HsPoint point)
{
    const double turns = turns_of(wrap, point);
    return isfinite(turns) && (turns < -at_end || turns > 1 + at_end) ? floor(turns) : 0;
}

static HsPoint turn_back(HsWrap wrap, HsPoint point, double turns)
{
    return (HsPoint){point.x - turns * wrap.shift.x, point.y - turns * wrap.shift.y};
}

HsPoint hs_wrap_point(HsWrap wrap, HsPoint point)
{
    return turn_back(wrap, point, whole_turns(wrap, point));
}

/* Breaks the latest line wherever the segment from a to b passes an end of the range. */
static void add_crossings(HsSketch *sketch, HsWrap wrap, HsPoint a, HsPoint b)
{
    const double first = whole_turns(wrap, a), count = fabs(whole_turns(wrap, b) - first);
    const double from = turns_of(wrap, a), way = turns_of(wrap, b) - from;
    if (!isfinite(way) || count > most_turns) {
        if (count > 0)
            hs_sketch_add(sketch, HS_GAP);
        return;
    }
    for (int k = 0; k < (int)count; k++) {
        const double turn = first + copysign(k, way);
        const double part = fmin(fmax((turn + (way > 0) - from) / way, 0), 1);
        const HsPoint at = {a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)};
        hs_sketch_add(sketch, turn_back(wrap, at, turn));
        hs_sketch_add(sketch, HS_GAP);
        hs_sketch_add(sketch, turn_back(wrap, at, turn + copysign(1, way)));
    }
}

void hs_sketch_wrap(HsSketch *sketch, HsWrap wrap, HsLayers layers)
{
    g_autoptr(GArray) marks = g_steal_pointer(&sketch->marks);
    g_autoptr(GArray) all = g_steal_pointer(&sketch->points);
    sketch->marks = g_array_sized_new(FALSE, FALSE, sizeof(HsMark), marks->len);
    sketch->points = g_array_sized_new(FALSE, FALSE, sizeof(HsPoint), all->len);
    for (size_t m = 0; m < marks->len; m++) {
        const HsMark mark = g_array_index(marks, HsMark, m);
        const HsPoint *points = &g_array_index(all, HsPoint, mark.first);
        const bool wrapped = (layers & HS_LAYERS(mark.layer)) != 0;
        hs_sketch_begin(sketch, mark);
        for (size_t i = 0; i < mark.count; i++) {
            const HsPoint at = wrapped ? hs_wrap_point(wrap, points[i]) : points[i];
            const double from_middle = turns_of(wrap, at) - 0.5;
            if (wrapped && mark.look.shape == HS_LINE && i > 0)
                add_crossings(sketch, wrap, points[i - 1], points[i]);
            hs_sketch_add(sketch, at);
            if (wrapped && hs_shape_is_symbol(mark.look.shape) && fabs(from_middle) > 0.5 - at_end)
                hs_sketch_add(sketch, turn_back(wrap, at, copysign(1, from_middle)));
        }
    }
}
