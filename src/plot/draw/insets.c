#include "plot/draw/insets.h"

enum {
    MOST_ON_ONE_SIDE = 3 /* that leave the other side to the axes */
};

static const double caption_height = 1.5; /* in font sizes */

/* Part `index` of `count`, with a gap between neighbours. */
static HsRange share(HsRange range, size_t index, size_t count, double gap)
{
    double pitch = (hs_range_width(range) + gap) / (double)count;
    double low = range.low + (double)index * pitch;
    return (HsRange){low, low + pitch - gap};
}

/* Takes its height from the foot of the room. */
static const HsTextLayout *reserve_note(const HsCanvas *canvas, const HsInset *first, HsBox *room)
{
    const char *words = first->sketch->x.title;
    const double em = canvas->em, width = hs_range_width(room->x);
    if (!words || width < 8 * em)
        return NULL;
    const HsTextLayout *note =
        hs_typesetter_paragraph(canvas->typesetter, words, HS_NOTE_TYPE * em, width, 3.5 * em);
    room->y.high -= note->height + HS_BORDER * em;
    return note;
}

void hs_insets_reserve(HsLayout *layout, const HsCanvas *canvas, const HsSketch *sketch)
{
    const double em = canvas->em;
    const size_t count = MIN(sketch->insets->len, HS_MOST_INSETS);
    const size_t side = count <= MOST_ON_ONE_SIDE ? count : (count + 1) / 2;
    if (count == 0)
        return;

    HsBox room = hs_box_grown(layout->body, -2 * HS_BORDER * em);
    const HsPoint foot = {hs_range_at(room.x, 0.5), room.y.high + HS_BORDER * em};
    const HsTextLayout *note =
        reserve_note(canvas, &g_array_index(sketch->insets, HsInset, 0), &room);
    double width = hs_range_width(room.x), height = hs_range_width(room.y), gap = 0.5 * em;

    /* Two columns beside a wide panel; two rows above and below a tall one. */
    bool columns = width > 1.15 * height;
    double length = hs_range_width(share(columns ? room.y : room.x, 0, side, gap));
    double depth = columns ? MIN(1.35 * length, 0.2 * width) : MIN(length + em, 0.22 * height);
    if (MIN(length, depth) < 4 * em)
        return;

    /* A few portraits keep their shape, and stand in the middle of their side. */
    const double spare =
        fmax(length - (columns ? depth + 2 * em : 1.35 * depth), 0) * (double)side / 2;
    const HsRange edge = columns ? room.y : room.x, used = {edge.low + spare, edge.high - spare};
    HsRange across = columns ? room.x : room.y;
    HsRange near = {across.low, across.low + depth}, far = {across.high - depth, across.high};
    for (size_t i = 0; i < count; i++) {
        HsRange along = share(used, i < side ? i : 2 * side - 1 - i, side, gap);
        layout->insets[i] =
            columns ? (HsBox){i < side ? near : far, along} : (HsBox){along, i < side ? near : far};
    }
    layout->n_insets = count;
    if (note) {
        layout->insets_note = note;
        layout->insets_note_box = hs_text_box(note, foot, 0.5, 1);
        layout->body.y.high = layout->insets_note_box.y.low;
    }
    *(columns ? &layout->body.x : &layout->body.y) =
        (HsRange){near.high + gap, count > side ? far.low - gap : far.high};
}

void hs_insets_assign(HsLayout *layout, const HsSketch *sketch)
{
    size_t count = layout->n_insets;
    HsBox cells[HS_MOST_INSETS], turned[HS_MOST_INSETS];
    memcpy(cells, layout->insets, count * sizeof(HsBox));
    double least = INFINITY;
    for (size_t turn = 0; turn < 2 * count; turn++) {
        double cost = 0;
        for (size_t i = 0; i < count; i++) {
            turned[i] = cells[(turn < count ? turn + i : turn - i) % count];
            HsPoint at =
                hs_frame_position(&layout->frame, g_array_index(sketch->insets, HsInset, i).at);
            double distance =
                hs_distance(hs_box_clamp(layout->frame.area, at), hs_box_at(turned[i], 0.5, 0.5));
            cost += isnan(distance) ? 0 : distance * distance;
        }
        if (cost < least) {
            least = cost;
            memcpy(layout->insets, turned, count * sizeof(HsBox));
        }
    }
}

HsFrame hs_inset_draw_frame(const HsCanvas *canvas, const HsInset *inset, HsBox cell)
{
    double em = canvas->em, indent = (2 * HS_TAG_RADIUS + 0.3) * em;
    HsPoint start = {cell.x.low + indent, cell.y.low + (HS_TAG_RADIUS + 0.05) * em};
    hs_canvas_tag(canvas, inset->tag, (HsPoint){cell.x.low + HS_TAG_RADIUS * em, start.y});
    const HsTextLayout *caption = hs_canvas_small_text(canvas, inset->caption);
    if (caption->width > cell.x.high - start.x)
        caption = hs_typesetter_line(canvas->typesetter, inset->caption, 0.72 * em);
    if (caption->width <= cell.x.high - start.x)
        hs_canvas_text(canvas, caption, hs_text_box(caption, start, 0, 0.5), HS_INK_TEXT);

    cell.y.low += caption_height * em;
    HsBox area = hs_canvas_snap_box(canvas, cell);
    if (inset->highlighted) {
        hs_canvas_set_ink(canvas, HS_INK_VARIABLE, 0.88);
        hs_canvas_trace_box(canvas, area);
        cairo_fill(canvas->cr);
    }
    hs_canvas_set_ink(canvas, inset->highlighted ? HS_INK_VARIABLE : HS_INK_MUTED, 0);
    hs_canvas_outline(canvas, area, inset->highlighted ? 2.4 : 0.5);
    return hs_frame_make(area, hs_sketch_view(inset->sketch, (HsBox){0}), (HsPoint){0});
}

void hs_inset_draw_symbols(const HsCanvas *canvas, const HsInset *inset, HsBox area)
{
    const HsBox room = hs_box_grown(area, -0.22 * canvas->em);
    const char *const symbols[] = {inset->sketch->y.symbol, inset->sketch->x.symbol};
    for (int end = 0; end < 2 && symbols[end]; end++) {
        const HsTextLayout *text =
            hs_typesetter_line(canvas->typesetter, symbols[end], HS_NOTE_TYPE * canvas->em);
        const HsBox box = hs_text_box(text, hs_box_at(room, end, end), end, end);
        if (2 * text->width > hs_range_width(room.x))
            continue;
        if (!inset->highlighted)
            hs_canvas_patch(canvas, box, 0.2 * canvas->em, false);
        hs_canvas_text(canvas, text, box, HS_INK_TEXT);
    }
}
