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

static void draw_row(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    double em = canvas->em, band_top = layout->band_labels.y.high;
    if (hs_range_width(layout->band_labels.y) < 2 * em)
        return;
    g_autoptr(GArray) items = gather(layout, sketch);
    arrange(items, canvas, hs_box_grown(layout->band_labels, -HS_BORDER * em).x);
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
}

static void label_area(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                       const HsMark *mark)
{
    HsBox extent = HS_BOX_EMPTY;
    for (size_t i = 0; i < mark->count; i++) {
        HsPoint corner = hs_frame_position(frame, hs_sketch_points(sketch, mark)[i]);
        hs_box_include(&extent, hs_box_clamp(frame->area, corner));
    }
    const char *const wordings[] = {mark->label, mark->brief};
    for (size_t i = 0; i < 2 && wordings[i]; i++) {
        const HsTextLayout *text = hs_canvas_small_text(canvas, wordings[i]);
        HsBox box = hs_text_box(text, hs_box_at(extent, 0.5, 0.5), 0.5, 0.5);
        if (text->width + 0.7 * canvas->em <= hs_range_width(extent.x) &&
            hs_box_encloses(extent, box)) {
            hs_canvas_text(canvas, text, box, HS_INK_TEXT);
            return;
        }
    }
}

void hs_band_labels_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    draw_row(canvas, layout, sketch);
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (mark->label && mark->look.shape == HS_AREA)
            label_area(canvas, &layout->frame, sketch, mark);
    }
}
