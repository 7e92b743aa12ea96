#include "plot/draw/symbols.h"

/* It stands where the user has put something, and so may come to lie on anything. */
static bool is_marker(const HsMark *mark)
{
    return mark->look.shape == HS_TARGET ||
           (mark->layer == HS_LAYER_CURSOR && hs_shape_is_symbol(mark->look.shape));
}

/* The mark with a symbol that one of this radius would cover in good part, or NULL. It is looked
 * for among the still markers, or else among the still symbols that have a name or a label. */
static const HsMark *find_beneath(const HsCanvas *canvas, const HsFrame *frame,
                                  const HsSketch *sketch, HsPoint at, double radius, bool markers)
{
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        if (!hs_shape_is_symbol(mark->look.shape) || mark->live || is_marker(mark) != markers ||
            !(markers || mark->name || mark->label))
            continue;
        const double reach = radius + hs_canvas_weight(canvas, mark->look.weight);
        for (size_t k = 0; k < mark->count; k++) {
            const HsPoint other = hs_frame_position(frame, hs_sketch_points(sketch, mark)[k]);
            if (hs_distance(at, other) < 0.8 * reach)
                return mark;
        }
    }
    return NULL;
}

double hs_symbol_reach(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                       const HsMark *mark, HsPoint at)
{
    const double radius = hs_canvas_weight(canvas, mark->look.weight);
    /* On a screen a click brings the marker to a tagged point. */
    const bool ringed = (mark->circled && canvas->interactive) ||
                        find_beneath(canvas, frame, sketch, at, radius, !is_marker(mark));
    return ringed ? MAX(radius, HS_RING_RADIUS * canvas->em) : radius;
}

static bool covers_label(const HsCanvas *canvas, HsBox area, HsPoint at, double radius)
{
    for (size_t i = 0; i < canvas->texts->len; i++) {
        const HsBox box = g_array_index(canvas->texts, HsBox, i);
        if (hs_boxes_overlap(box, area) && hs_distance(at, hs_box_clamp(box, at)) < 1.2 * radius)
            return true;
    }
    return false;
}

/* It passes behind text. */
static void draw_ring(const HsCanvas *canvas, HsPoint at, HsLook look)
{
    const double width = hs_canvas_weight(canvas, 1.2 * canvas->boldness);
    const double radius = HS_RING_RADIUS * canvas->em;
    cairo_save(canvas->cr);
    hs_canvas_clip_out_text(canvas, hs_box_around(at, radius + width, radius + width));
    cairo_arc(canvas->cr, at.x, at.y, radius - width / 2, 0, 2 * G_PI);
    hs_canvas_set_ink(canvas, look.ink, look.fade);
    cairo_set_line_width(canvas->cr, width);
    cairo_stroke(canvas->cr);
    cairo_restore(canvas->cr);
}

void hs_symbols_draw(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                     const GPtrArray *paths)
{
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        const HsPath *path = paths->pdata[i];
        const double radius = hs_canvas_weight(canvas, mark->look.weight);
        const bool yields = is_marker(mark) && sketch->form != HS_FORM_BAND;
        for (size_t k = 0; path && hs_shape_is_symbol(mark->look.shape) && k < path->len; k++) {
            const HsPoint at = hs_path_points(path)[k];
            if (yields && (find_beneath(canvas, frame, sketch, at, radius, false) ||
                           covers_label(canvas, frame->area, at, radius)))
                draw_ring(canvas, at, mark->look);
            else
                hs_canvas_symbol(canvas, at, mark->look);
        }
    }
}
