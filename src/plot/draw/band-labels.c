#include "plot/draw/band-labels.h"

typedef struct {
    const HsMark *mark;
    const HsTextLayout *text;
    double anchor, left;
} Item;

static int compare_anchors(const void *a, const void *b)
{
    double first = ((const Item *)a)->anchor, second = ((const Item *)b)->anchor;
    return (first > second) - (first < second);
}

static GArray *gather(const HsLayout *layout, const HsSketch *sketch)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(Item));
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (!mark->label || !hs_shape_is_symbol(mark->look.shape))
            continue;
        double value = hs_sketch_points(sketch, mark)->x;
        Item item = {.mark = mark, .anchor = hs_scale_position(&layout->frame.x, value)};
        if (hs_range_contains(layout->frame.x.data, value))
            g_array_append_val(items, item);
    }
    g_array_sort(items, compare_anchors);
    return items;
}

/* Moves the labels apart, as little as may be: those that touch form a block, which is centred on
 * their anchors. Returns the greatest distance of a label's edge from its anchor. */
static double spread(Item *items, size_t count, HsRange room, double gap)
{
    for (size_t end = 1; end <= count; end++) {
        for (size_t start = end; start-- > 0;) {
            double length = 0, sum = 0;
            for (size_t i = start; i < end; i++) {
                sum += items[i].anchor - items[i].text->width / 2 - length;
                length += items[i].text->width + gap;
            }
            double left = sum / (double)(end - start);
            left = MAX(MIN(left, room.high + gap - length), room.low);
            if (start > 0 && left < items[start - 1].left + items[start - 1].text->width + gap)
                continue;
            if (length - gap > hs_range_width(room))
                return INFINITY;
            for (size_t i = start; i < end; i++) {
                items[i].left = left;
                left += items[i].text->width + gap;
            }
            break;
        }
    }
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        HsRange span = {items[i].left, items[i].left + items[i].text->width};
        worst = MAX(worst, fabs(hs_range_clamp(span, items[i].anchor) - items[i].anchor));
    }
    return worst;
}

/* Full labels if they fit, else brief ones, else only some of those. */
static void arrange(GArray *items, const HsCanvas *canvas, HsRange room)
{
    g_array_set_size(items, MIN(items->len, 100));
    for (bool brief = false; items->len > 0; brief = true) {
        Item *all = &g_array_index(items, Item, 0);
        size_t most_crowded = 0;
        double closest = INFINITY;
        for (size_t i = 0; i < items->len; i++) {
            const HsMark *mark = all[i].mark;
            all[i].text =
                hs_canvas_small_text(canvas, brief && mark->brief ? mark->brief : mark->label);
            if (i > 0 && all[i].anchor - all[i - 1].anchor <= closest) {
                closest = all[i].anchor - all[i - 1].anchor;
                most_crowded = i;
            }
        }
        double gap = (brief ? 0.4 : 0.9) * canvas->em;
        if (spread(all, items->len, room, gap) <= (brief ? 1.5 : 0.3) * canvas->em)
            return;
        if (brief)
            g_array_remove_index(items, (guint)most_crowded);
    }
}

static size_t count_anchors(const GArray *items, HsRange range)
{
    size_t count = 0;
    for (size_t i = 0; i < items->len; i++)
        count += hs_range_contains(range, g_array_index(items, Item, i).anchor);
    return count;
}

/* At a free end of the row, or else instead of the last items. False if it would take half of the
 * room. */
static bool draw_gloss(const HsCanvas *canvas, const char *gloss, double height, GArray *items,
                       HsRange *room)
{
    const HsTextLayout *text =
        hs_typesetter_line(canvas->typesetter, gloss, HS_NOTE_TYPE * canvas->em);
    const double width = text->width + canvas->em;
    if (2 * width > hs_range_width(*room))
        return false;
    const HsRange ends[] = {{room->low, room->low + width}, {room->high - width, room->high}};
    const bool right = count_anchors(items, ends[1]) == 0 || count_anchors(items, ends[0]) > 0;
    const HsPoint end = {right ? room->high - 0.9 * canvas->em : room->low + 0.9 * canvas->em,
                         height};
    hs_canvas_text(canvas, text, hs_text_box(text, end, right, 0.5), HS_INK_TEXT);
    *room = right ? (HsRange){room->low, ends[1].low - canvas->em}
                  : (HsRange){ends[0].high + canvas->em, room->high};
    for (guint i = items->len; i-- > 0;) {
        if (!hs_range_contains(*room, g_array_index(items, Item, i).anchor))
            g_array_remove_index(items, i);
    }
    return true;
}

/* Returns whether it has drawn the gloss, which may be NULL. */
static bool draw_row(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                     const char *gloss)
{
    double em = canvas->em, band_top = layout->band_labels.y.high;
    if (hs_range_width(layout->band_labels.y) < 2 * em)
        return false;
    g_autoptr(GArray) items = gather(layout, sketch);
    HsRange room = hs_box_grown(layout->band_labels, -HS_BORDER * em).x;
    const bool glossed = gloss && draw_gloss(canvas, gloss, band_top - 1.3 * em, items, &room);
    arrange(items, canvas, room);
    for (size_t i = 0; i < items->len; i++) {
        const Item *item = &g_array_index(items, Item, i);
        HsBox box = hs_text_box(item->text, (HsPoint){item->left, band_top - 1.3 * em}, 0, 0.5);
        hs_canvas_text(canvas, item->text, box, HS_INK_TEXT);
        if (!hs_range_contains(box.x, item->anchor)) {
            const HsPoint leader[] = {{item->anchor, band_top - 0.4 * em},
                                      {hs_range_at(box.x, 0.5), band_top - 0.8 * em}};
            hs_canvas_stroke(canvas, leader, 2, (HsLook){.ink = HS_INK_MUTED, .weight = 0.5});
        }
    }
    return glossed;
}

/* Beside the title, under the band, a gloss displaces nothing. */
static bool draw_gloss_beside_title(const HsCanvas *canvas, const HsLayout *layout,
                                    const char *gloss)
{
    const double em = canvas->em;
    const HsBox area = layout->frame.area;
    const HsTextLayout *text = hs_typesetter_line(canvas->typesetter, gloss, HS_NOTE_TYPE * em);
    if (!layout->x_title || layout->title_beside ||
        2 * (text->width + em) + layout->x_title->width > hs_range_width(area.x))
        return false;
    const HsPoint start = {area.x.low, area.y.high + (HS_TICK_ROW_HEIGHT + 0.85) * em};
    hs_canvas_text(canvas, text, hs_text_box(text, start, 0, 0.5), HS_INK_TEXT);
    return true;
}

static HsBox extent_of(const HsFrame *frame, const HsSketch *sketch, const HsMark *mark)
{
    HsBox extent = HS_BOX_EMPTY;
    for (size_t i = 0; i < mark->count; i++) {
        HsPoint corner = hs_frame_position(frame, hs_sketch_points(sketch, mark)[i]);
        hs_box_include(&extent, hs_box_clamp(frame->area, corner));
    }
    return extent;
}

static bool fits(const HsCanvas *canvas, const char *wording, HsBox extent)
{
    const HsTextLayout *text = hs_canvas_small_text(canvas, wording);
    return text->width + 0.7 * canvas->em <= hs_range_width(extent.x) &&
           hs_box_encloses(extent, hs_text_box(text, hs_box_at(extent, 0.5, 0.5), 0.5, 0.5));
}

/* An area's label, its brief one, or NULL. */
static const char *wording_for(const HsCanvas *canvas, const HsMark *mark, HsBox extent)
{
    if (!mark->label || mark->look.shape != HS_AREA)
        return NULL;
    if (fits(canvas, mark->label, extent))
        return mark->label;
    return mark->brief && fits(canvas, mark->brief, extent) ? mark->brief : NULL;
}

/* In a figure the cursor stands still, so a label that it would cross moves to its wider side. */
static HsBox beside_cursor(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                           const char *wording, HsBox extent)
{
    const double reach = hs_canvas_small_text(canvas, wording)->width / 2 + 0.6 * canvas->em;
    for (size_t i = 0; i < sketch->marks->len && !canvas->interactive; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (mark->layer != HS_LAYER_CURSOR || mark->count == 0)
            continue;
        const double cursor = hs_scale_position(&frame->x, hs_sketch_points(sketch, mark)->x);
        const double middle = hs_range_at(extent.x, 0.5);
        const HsBox side = {cursor < middle ? (HsRange){cursor, extent.x.high}
                                            : (HsRange){extent.x.low, cursor},
                            extent.y};
        if (fabs(cursor - middle) < reach && fits(canvas, wording, side))
            return side;
    }
    return extent;
}

void hs_band_labels_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    const char *gloss = NULL;
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (mark->gloss &&
            wording_for(canvas, mark, extent_of(&layout->frame, sketch, mark)) == mark->brief)
            gloss = mark->gloss;
    }
    const bool below = gloss && draw_gloss_beside_title(canvas, layout, gloss);
    const bool above = draw_row(canvas, layout, sketch, below ? NULL : gloss);
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        HsBox extent = extent_of(&layout->frame, sketch, mark);
        const char *wording = wording_for(canvas, mark, extent);
        if (!wording || (wording == mark->brief && mark->gloss && !below && !above))
            continue;
        const HsTextLayout *text = hs_canvas_small_text(canvas, wording);
        extent = beside_cursor(canvas, &layout->frame, sketch, wording, extent);
        hs_canvas_text(canvas, text, hs_text_box(text, hs_box_at(extent, 0.5, 0.5), 0.5, 0.5),
                       HS_INK_TEXT);
    }
}
