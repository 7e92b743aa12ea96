#include "plot/draw/canvas.h"

#include "plot/draw/raster.h"
#include "plot/draw/svg-text.h"

/* On a screen, cairo strokes only lines of fewer points than this. */
enum {
    LONG_LINE = 40
};

static double pixel_size(cairo_t *cr)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    cairo_surface_type_t type = cairo_surface_get_type(surface);
    if (type == CAIRO_SURFACE_TYPE_PDF || type == CAIRO_SURFACE_TYPE_SVG)
        return 0;
    double dx = 1, dy = 0, scale_x = 1, scale_y = 1;
    cairo_user_to_device_distance(cr, &dx, &dy);
    cairo_surface_get_device_scale(surface, &scale_x, &scale_y);
    return 1 / (hypot(dx, dy) * scale_x);
}

HsCanvas hs_canvas_make(cairo_t *cr, const HsStyle *style, HsTypesetter *typesetter, GArray *texts)
{
    double pixel = pixel_size(cr), fine = style->font_size / 250;
    double tolerance = style->interactive ? 0.15 * pixel : MIN(0.15 * pixel, fine);
    return (HsCanvas){cr,
                      typesetter,
                      style->theme,
                      style->interactive,
                      style->bold ? 1.4 : 1,
                      style->font_size,
                      pixel,
                      pixel > 0 ? tolerance : fine,
                      texts,
                      NULL};
}

double hs_canvas_snap(const HsCanvas *canvas, double position)
{
    return canvas->pixel > 0 ? round(position / canvas->pixel) * canvas->pixel : position;
}

HsBox hs_canvas_snap_box(const HsCanvas *canvas, HsBox box)
{
    return (HsBox){{hs_canvas_snap(canvas, box.x.low), hs_canvas_snap(canvas, box.x.high)},
                   {hs_canvas_snap(canvas, box.y.low), hs_canvas_snap(canvas, box.y.high)}};
}

void hs_canvas_set_ink(const HsCanvas *canvas, HsInk ink, double fade)
{
    HsColour colour = hs_ink_colour(ink, canvas->theme);
    cairo_set_source_rgba(canvas->cr, colour.red, colour.green, colour.blue, 1 - fade);
}

void hs_canvas_trace_box(const HsCanvas *canvas, HsBox box)
{
    cairo_rectangle(canvas->cr, box.x.low, box.y.low, hs_range_width(box.x), hs_range_width(box.y));
}

void hs_canvas_clear(const HsCanvas *canvas, HsBox box)
{
    if (canvas->theme == HS_THEME_TRANSPARENT)
        return;
    hs_canvas_set_ink(canvas, HS_INK_PAPER, 0);
    hs_canvas_trace_box(canvas, box);
    cairo_fill(canvas->cr);
}

void hs_canvas_rule(const HsCanvas *canvas, HsPoint from, HsPoint to, double weight)
{
    double width = MAX(hs_canvas_snap(canvas, hs_canvas_weight(canvas, weight)), canvas->pixel);
    /* The nudge settles which way a line on the edge between two pixels goes. */
    double shift = width / 2 - 1e-3 * canvas->pixel;
    HsBox box = {{MIN(from.x, to.x) - shift, MAX(from.x, to.x) - shift + width},
                 {MIN(from.y, to.y) - shift, MAX(from.y, to.y) - shift + width}};
    hs_canvas_trace_box(canvas, hs_canvas_snap_box(canvas, box));
    cairo_fill(canvas->cr);
}

void hs_canvas_outline(const HsCanvas *canvas, HsBox box, double weight)
{
    for (int side = 0; side < 2; side++) {
        hs_canvas_rule(canvas, hs_box_at(box, side, 0), hs_box_at(box, side, 1), weight);
        hs_canvas_rule(canvas, hs_box_at(box, 0, side), hs_box_at(box, 1, side), weight);
    }
}

static void trace(cairo_t *cr, const HsPoint *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (hs_is_gap(points[i]))
            cairo_new_sub_path(cr);
        else
            cairo_line_to(cr, points[i].x, points[i].y);
    }
}

/* The lengths of the dashes and the gaps between them, for round caps. Returns how many. */
static int dash_pattern(const HsCanvas *canvas, HsLook look, double lengths[4])
{
    static const double patterns[][4] = {[HS_DASHED] = {2.4, 2.6},
                                         [HS_DOTTED] = {0.01, 2.1},
                                         [HS_DASH_DOTTED] = {4, 2.2, 0.01, 2.2}};
    HsDash dash = look.dash;
    if (dash == HS_SOLID && canvas->theme == HS_THEME_GREYSCALE)
        dash = look.grey_dash != HS_SOLID ? look.grey_dash : hs_ink_grey_dash(look.ink);
    double unit = hs_canvas_weight(canvas, MAX(look.weight, 1.1));
    int count = 0;
    for (; count < 4 && patterns[dash][count] > 0; count++)
        lengths[count] = patterns[dash][count] * unit;
    return count;
}

void hs_canvas_stroke(const HsCanvas *canvas, const HsPoint *points, size_t count, HsLook look)
{
    cairo_t *cr = canvas->cr;
    look.weight *= canvas->boldness;
    double dashes[4];
    int n_dashes = dash_pattern(canvas, look, dashes);
    hs_canvas_set_ink(canvas, look.ink, look.fade);
    if (canvas->interactive && canvas->pixel > 0 && count >= LONG_LINE) {
        g_autoptr(HsPath) dashed =
            n_dashes > 0 ? hs_path_of_dashes(points, count, dashes, n_dashes) : NULL;
        hs_raster_stroke(cr, dashed ? hs_path_points(dashed) : points, dashed ? dashed->len : count,
                         hs_canvas_weight(canvas, look.weight), canvas->pixel);
        return;
    }
    cairo_set_line_width(cr, hs_canvas_weight(canvas, look.weight));
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, dashes, n_dashes, 0);
    trace(cr, points, count);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

/* Diagonal lines within polygons, which keep their places as the polygons change. */
static void hatch(const HsCanvas *canvas, const HsPoint *points, size_t count, HsLook look)
{
    const HsBox box = hs_box_of_points(points, count);
    const double pitch = 0.55 * canvas->em;
    if (!hs_box_is_set(box))
        return;
    g_autoptr(HsPath) lines = hs_path_new();
    for (long k = lround((box.x.low + box.y.low) / pitch);; k++) {
        double sum = (double)k * pitch;
        if (sum > box.x.high + box.y.high)
            break;
        HsPoint line[] = {{sum - box.y.low, box.y.low}, {sum - box.y.high, box.y.high}, HS_GAP};
        if (hs_clip_segment(box, &line[0], &line[1]))
            g_array_append_vals(lines, line, 3);
    }
    cairo_save(canvas->cr);
    trace(canvas->cr, points, count);
    cairo_clip(canvas->cr);
    hs_canvas_stroke(canvas, hs_path_points(lines), lines->len, look);
    cairo_restore(canvas->cr);
}

void hs_canvas_fill(const HsCanvas *canvas, const HsPoint *points, size_t count, HsLook look)
{
    /* In grey, stability is clear paper, instability the darker the greater it is, and what is
     * neither is stippled. */
    const bool grey = canvas->theme == HS_THEME_GREYSCALE;
    if (grey && look.grey_dash != HS_SOLID) {
        hatch(canvas, points, count,
              (HsLook){.ink = look.ink, .weight = 0.8, .fade = 0.35, .dash = look.grey_dash});
        return;
    }
    if (grey)
        look.fade = look.ink == HS_INK_STABLE ? 1 : 1 - 0.6 * (1 - look.fade);
    hs_canvas_set_ink(canvas, look.ink, look.fade);
    trace(canvas->cr, points, count);
    cairo_fill(canvas->cr);
    if (look.open)
        hatch(canvas, points, count, (HsLook){.ink = look.ink, .weight = 0.6, .fade = 0.72});
}

/* A regular polygon, or a star if every other corner is drawn in to `waist` of the radius. */
static void trace_polygon(cairo_t *cr, HsPoint at, double radius, int corners, double turn,
                          double waist)
{
    for (int k = 0; k < corners; k++) {
        double angle = 2 * G_PI * (turn + (double)k / corners),
               reach = radius * (k % 2 ? waist : 1);
        cairo_line_to(cr, at.x + reach * cos(angle), at.y - reach * sin(angle));
    }
    cairo_close_path(cr);
}

static void trace_symbol(cairo_t *cr, HsPoint at, HsShape shape, double radius)
{
    /* The sizes make the shapes look equally large. */
    static const struct {
        int corners;
        double size, turn, waist;
    } polygons[HS_TARGET + 1] = {
        [HS_SQUARE] = {4, 1.25, 0.125, 1},     [HS_DIAMOND] = {4, 1.3, 0, 1},
        [HS_TRIANGLE_UP] = {3, 1.4, 0.25, 1},  [HS_TRIANGLE_DOWN] = {3, 1.4, 0.75, 1},
        [HS_TRIANGLE_LEFT] = {3, 1.4, 0.5, 1}, [HS_TRIANGLE_RIGHT] = {3, 1.4, 0, 1},
        [HS_STAR] = {10, 1.6, 0.25, 0.45},
    };
    if (polygons[shape].corners > 0) {
        trace_polygon(cr, at, radius * polygons[shape].size, polygons[shape].corners,
                      polygons[shape].turn, polygons[shape].waist);
    } else if (shape != HS_CROSS) {
        cairo_arc(cr, at.x, at.y, radius, 0, 2 * G_PI);
        cairo_close_path(cr);
    }
    if (shape == HS_CROSS || shape == HS_CROSSED_CIRCLE) {
        double arm = shape == HS_CROSS ? radius : radius / G_SQRT2;
        for (int side = -1; side <= 1; side += 2) {
            cairo_move_to(cr, at.x - arm, at.y - side * arm);
            cairo_line_to(cr, at.x + arm, at.y + side * arm);
        }
    }
}

void hs_canvas_symbol(const HsCanvas *canvas, HsPoint at, HsLook look)
{
    cairo_t *cr = canvas->cr;
    double radius = hs_canvas_weight(canvas, look.weight);
    double edge = hs_canvas_weight(canvas, MIN(1.1, 0.4 * look.weight));
    bool open = look.open || look.shape >= HS_CROSS;
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    trace_symbol(cr, at, look.shape, radius - edge / 2);

    /* A rim of paper sets the symbol off from the lines behind it. */
    hs_canvas_set_ink(canvas, HS_INK_PAPER, look.fade);
    cairo_set_line_width(cr, 2.2 * edge);
    cairo_stroke_preserve(cr);
    hs_canvas_set_ink(canvas, open ? HS_INK_PAPER : look.ink, look.fade);
    cairo_fill_preserve(cr);
    hs_canvas_set_ink(canvas, look.ink, look.fade);
    cairo_set_line_width(cr, edge);
    cairo_stroke(cr);
    if (look.shape == HS_TARGET) {
        cairo_arc(cr, at.x, at.y, 0.38 * radius, 0, 2 * G_PI);
        cairo_fill(cr);
    }
}

void hs_canvas_arrowhead(const HsCanvas *canvas, HsPoint at, HsPoint direction, double length)
{
    static const HsPoint outline[] = {{0.55, 0}, {-0.45, 0.36}, {-0.22, 0}, {-0.45, -0.36}};
    for (size_t i = 0; i < G_N_ELEMENTS(outline); i++) {
        double along = outline[i].x * length, aside = outline[i].y * length;
        cairo_line_to(canvas->cr, at.x + along * direction.x - aside * direction.y,
                      at.y + along * direction.y + aside * direction.x);
    }
    cairo_fill(canvas->cr);
}

void hs_canvas_patch(const HsCanvas *canvas, HsBox box, double radius, bool edged)
{
    cairo_t *cr = canvas->cr;
    HsBox centres = hs_box_grown(box, -radius);
    for (int corner = 0; corner < 4; corner++) {
        HsPoint centre = hs_box_at(centres, corner == 0 || corner == 3, corner < 2);
        cairo_arc(cr, centre.x, centre.y, radius, corner * G_PI_2, (corner + 1) * G_PI_2);
    }
    cairo_close_path(cr);
    hs_canvas_set_ink(canvas, HS_INK_PAPER, edged ? 0.06 : 0.2);
    cairo_fill_preserve(cr);
    if (edged) {
        hs_canvas_set_ink(canvas, HS_INK_MUTED, 0.4);
        cairo_set_line_width(cr, hs_canvas_weight(canvas, 0.6));
        cairo_stroke(cr);
    }
    cairo_new_path(cr);
}

const HsTextLayout *hs_canvas_small_text(const HsCanvas *canvas, const char *text)
{
    return hs_typesetter_line(canvas->typesetter, text, HS_SMALL_TYPE * canvas->em);
}

static void show_text(const HsCanvas *canvas, const HsTextLayout *text, HsPoint corner,
                      double angle, HsInk ink)
{
    cairo_t *cr = canvas->cr;
    if (hs_svg_text_take(cr, text, corner, angle, hs_ink_colour(ink, canvas->theme)))
        return;
    cairo_save(cr);
    hs_canvas_set_ink(canvas, ink, 0);
    cairo_translate(cr, corner.x, corner.y);
    cairo_rotate(cr, angle);
    cairo_move_to(cr, text->origin.x, text->origin.y);
    pango_cairo_show_layout(cr, text->layout);
    cairo_new_path(cr);
    cairo_restore(cr);
}

void hs_canvas_text(const HsCanvas *canvas, const HsTextLayout *text, HsBox box, HsInk ink)
{
    show_text(canvas, text, hs_box_at(box, 0, 0), 0, ink);
    g_array_append_val(canvas->texts, box);
}

void hs_canvas_text_upright(const HsCanvas *canvas, const HsTextLayout *text, HsBox box, HsInk ink)
{
    show_text(canvas, text, hs_box_at(box, 0, 1), -G_PI_2, ink);
    g_array_append_val(canvas->texts, box);
}

void hs_canvas_tag(const HsCanvas *canvas, const char *tag, HsPoint centre)
{
    double radius = HS_TAG_RADIUS * canvas->em;
    hs_canvas_patch(canvas, hs_box_around(centre, radius, radius), radius, true);
    const HsTextLayout *text = hs_typesetter_bold(canvas->typesetter, tag, 0.78 * canvas->em);
    hs_canvas_text(canvas, text, hs_text_box(text, centre, 0.5, 0.5), HS_INK_TEXT);
}

void hs_canvas_clip_out_text(const HsCanvas *canvas, HsBox area)
{
    hs_canvas_trace_box(canvas, area);
    for (size_t i = 0; i < canvas->texts->len; i++) {
        HsBox box = g_array_index(canvas->texts, HsBox, i);
        if (hs_boxes_overlap(box, area))
            hs_canvas_trace_box(canvas, hs_canvas_snap_box(canvas, box));
    }
    cairo_set_fill_rule(canvas->cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_clip(canvas->cr);
    cairo_set_fill_rule(canvas->cr, CAIRO_FILL_RULE_WINDING);
}
