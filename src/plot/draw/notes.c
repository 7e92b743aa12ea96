#include "plot/draw/notes.h"

/* In font sizes. */
static const double widest = 16, padding = 0.2, head = 0.55, clearance = 0.3;

/* What it costs to cover other text or to leave the frame; and for a label, to cover an arrow. */
enum {
    COST_CLASH = 1000,
    COST_ARROW = 4
};

static HsPoint centre_within(HsBox room, HsPoint centre, HsPoint reach)
{
    return (HsPoint){MAX(MIN(centre.x, room.x.high - reach.x), room.x.low + reach.x),
                     MAX(MIN(centre.y, room.y.high - reach.y), room.y.low + reach.y)};
}

static double cost_of(HsBox box, HsPoint tip, HsBox area, const HsGrid *ink, const GArray *taken)
{
    const int steps = 8;
    double cost = hs_box_encloses(area, box) ? 0 : COST_CLASH;
    for (size_t i = 0; i < taken->len; i++)
        cost += hs_boxes_overlap(box, g_array_index(taken, HsBox, i)) ? COST_CLASH : 0;
    for (int k = 2; ink && k < steps; k++) {
        HsPoint at = hs_between(tip, hs_box_clamp(box, tip), (double)k / steps);
        cost += hs_grid_sum(ink, hs_box_around(at, 0, 0)) / 2.0;
    }
    return cost + (ink ? hs_grid_sum(ink, box) : 0);
}

static HsPoint find_centre(HsPoint tip, HsPoint reach, double em, HsBox area, const HsGrid *ink,
                           const GArray *taken)
{
    HsPoint best = tip;
    double least = INFINITY;
    for (int ring = 0; ring < 5; ring++) {
        for (int k = 0; k < 16; k++) {
            const double angle = G_PI_4 + k * G_PI / 8, length = (1.9 + 1.5 * ring) * em;
            const HsPoint way = {cos(angle), -sin(angle)};
            const HsPoint centre = {tip.x + way.x * length + reach.x * CLAMP(1.6 * way.x, -1, 1),
                                    tip.y + way.y * length + reach.y * CLAMP(1.6 * way.y, -1, 1)};
            const double cost =
                6 * ring + k % 2 + 0.05 * k +
                cost_of(hs_box_around(centre, reach.x, reach.y), tip, area, ink, taken);
            best = cost < least ? centre : best;
            least = MIN(least, cost);
        }
    }
    return best;
}

/* It stops short of the point, so as not to hide a symbol there. */
static void draw_arrow(const HsCanvas *canvas, HsPoint tail, HsPoint tip, HsGrid *ink)
{
    const double em = canvas->em, length = hs_distance(tail, tip);
    if (length < (head + clearance) * em)
        return;
    const HsPoint ends[] = {tail, hs_between(tip, tail, (clearance + 0.55 * head) * em / length)};
    hs_canvas_stroke(canvas, ends, 2, (HsLook){.ink = HS_INK_TEXT, .weight = 0.65});
    hs_canvas_arrowhead(canvas, ends[1],
                        (HsPoint){(tip.x - tail.x) / length, (tip.y - tail.y) / length}, head * em);
    g_autoptr(HsPath) line = g_array_append_vals(hs_path_new(), ends, 2);
    if (ink)
        hs_grid_add_line(ink, line, COST_ARROW);
}

static HsBox draw_note(const HsCanvas *canvas, const HsLayout *layout, const HsNote *note,
                       HsGrid *ink, const GArray *taken)
{
    const double em = canvas->em;
    const HsBox room = layout->body;
    const HsPoint tip = hs_frame_position(&layout->frame, note->at);
    const HsTextLayout *text = hs_typesetter_paragraph(
        canvas->typesetter, note->text, HS_SMALL_TYPE * em,
        MIN(widest * em, hs_range_width(room.x) - em), hs_range_width(room.y) - em);
    const HsPoint reach = {text->width / 2 + padding * em, text->height / 2 + padding * em};
    const HsPoint wanted = note->offset.x != 0 || note->offset.y != 0
                               ? (HsPoint){tip.x + note->offset.x * em, tip.y - note->offset.y * em}
                               : find_centre(tip, reach, em, layout->frame.area, ink, taken);
    const HsBox box = hs_box_around(centre_within(room, wanted, reach), reach.x, reach.y);

    draw_arrow(canvas, hs_box_clamp(box, hs_between(tip, hs_box_at(box, 0.5, 0.5), 0.5)), tip, ink);
    if (*note->text && (!ink || hs_grid_sum(ink, hs_box_grown(box, -2 * padding * em)) > 0))
        hs_canvas_patch(canvas, box, padding * em, false);
    hs_canvas_text(canvas, text, hs_box_grown(box, -padding * em), HS_INK_TEXT);
    return box;
}

void hs_notes_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                   HsGrid *ink, GArray *taken)
{
    for (size_t i = 0; i < sketch->notes->len; i++) {
        const HsNote *note = &g_array_index(sketch->notes, HsNote, i);
        const bool in_view = hs_box_contains(hs_frame_view(&layout->frame), note->at);
        const HsBox box = in_view ? draw_note(canvas, layout, note, ink, taken) : HS_BOX_EMPTY;
        if (in_view && taken != canvas->texts)
            g_array_append_val(taken, box);
        /* Each row of a panel passes here with all the notes. */
        if (canvas->notes && canvas->notes->len <= i)
            g_array_append_val(canvas->notes, box);
        else if (canvas->notes && in_view)
            g_array_index(canvas->notes, HsBox, i) = box;
    }
}
