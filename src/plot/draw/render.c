#include "plot/draw/render.h"

#include "plot/draw/axes.h"
#include "plot/draw/band-labels.h"
#include "plot/draw/insets.h"
#include "plot/draw/labels.h"
#include "plot/draw/notes.h"
#include "plot/draw/rows.h"
#include "plot/draw/space-axes.h"
#include "plot/draw/spiral.h"
#include "plot/draw/symbols.h"

/* Of the lines of a flow's grid across one axis, where those fall that are kept: each at least
 * `least` from the others. */
static GArray *kept_lines(const HsScale *scale, const HsPoint *pairs, size_t count, bool upright,
                          double least)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t i = 0; i < count; i += 2) {
        double position = hs_scale_position(scale, upright ? pairs[i].y : pairs[i].x);
        bool apart = true;
        for (size_t k = 0; apart && k < kept->len; k++)
            apart = fabs(position - g_array_index(kept, double, k)) >= least;
        if (apart)
            g_array_append_val(kept, position);
    }
    return kept;
}

static bool is_kept(const GArray *kept, double position)
{
    for (size_t k = 0; k < kept->len; k++) {
        if (g_array_index(kept, double, k) == position)
            return true;
    }
    return false;
}

/* Each arrow of a flow that has room, as a short line along the velocity. */
static HsPath *path_of_flow(const HsCanvas *canvas, const HsFrame *frame, const HsPoint *pairs,
                            size_t count)
{
    HsPath *path = hs_path_new();
    g_autoptr(GArray) columns = kept_lines(&frame->x, pairs, count, false, 1.25 * canvas->em);
    g_autoptr(GArray) rows = kept_lines(&frame->y, pairs, count, true, 1.25 * canvas->em);
    for (size_t i = 0; i + 1 < count; i += 2) {
        HsPoint at = hs_frame_position(frame, pairs[i]);
        if (!is_kept(columns, at.x) || !is_kept(rows, at.y))
            continue;
        HsPoint velocity = {pairs[i + 1].x * hs_scale_slope_at(&frame->x, pairs[i].x),
                            pairs[i + 1].y * hs_scale_slope_at(&frame->y, pairs[i].y)};
        double scale = 0.45 * canvas->em / hypot(velocity.x, velocity.y);
        if (!isnormal(scale) || !hs_box_contains(hs_box_grown(frame->area, -canvas->em / 2), at))
            continue;
        const HsPoint arrow[] = {{at.x - scale * velocity.x, at.y - scale * velocity.y},
                                 {at.x + scale * velocity.x, at.y + scale * velocity.y},
                                 HS_GAP};
        g_array_append_vals(path, arrow, G_N_ELEMENTS(arrow));
    }
    return path;
}

static HsPath *path_of(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                       const HsMark *mark)
{
    const HsPoint *data = hs_sketch_points(sketch, mark);
    if (hs_sketch_leaves_out(sketch, mark, hs_frame_view(frame)))
        return hs_path_new();
    switch (mark->look.shape) {
    case HS_LINE:
        return hs_path_of_line(frame, data, mark->count, mark->course,
                               hs_box_grown(frame->area, 0.3 * canvas->em), canvas->tolerance);
    case HS_AREA:
        return hs_path_of_area(frame, data, mark->count);
    case HS_FLOW:
        return path_of_flow(canvas, frame, data, mark->count);
    default:
        return hs_path_of_symbols(frame, data, mark->count);
    }
}

static bool is_far_from_all(const HsPath *others, HsPoint at, double distance)
{
    for (size_t i = 0; i < others->len; i++) {
        if (hs_distance(hs_path_points(others)[i], at) < distance)
            return false;
    }
    return true;
}

/* Puts arrowheads where the line is nearly straight, well apart from the `heads` before. */
static void draw_arrowheads(const HsCanvas *canvas, const HsFrame *frame, const HsMark *mark,
                            const HsPath *path, HsPath *heads)
{
    double size = hs_canvas_weight(canvas, 3.6 + 2.6 * canvas->boldness * mark->look.weight);
    double side = MIN(hs_range_width(frame->area.x), hs_range_width(frame->area.y));
    HsWalk walk = {.path = path};
    HsPoint tail, tip, direction;
    unsigned drawn = 0;
    double distance = MIN(0.15 * side, 0.4 * hs_path_length(path));
    hs_canvas_set_ink(canvas, mark->look.ink, mark->look.fade);
    for (int tries = 0; tries < 200 && drawn < mark->arrows; tries++) {
        if (!hs_walk_to(&walk, distance, &tail, &direction) ||
            !hs_walk_to(&walk, distance + size, &tip, &direction))
            return;
        double chord = hs_distance(tail, tip);
        HsPoint at = hs_between(tail, tip, 0.5);
        distance += 2 * size;
        if (fabs(chord / size - 1) > 0.012 || !is_far_from_all(heads, at, 0.16 * side))
            continue;
        hs_canvas_arrowhead(canvas, at,
                            (HsPoint){(tip.x - tail.x) / chord, (tip.y - tail.y) / chord}, size);
        g_array_append_val(heads, at);
        distance += 0.55 * side;
        drawn++;
    }
}

static void draw_flow(const HsCanvas *canvas, const HsPath *path, HsLook look)
{
    const HsPoint *points = hs_path_points(path);
    hs_canvas_stroke(canvas, points, path->len, look);
    hs_canvas_set_ink(canvas, look.ink, look.fade);
    for (size_t i = 0; i + 1 < path->len; i += 3) {
        HsPoint tail = points[i], tip = points[i + 1];
        double length = hs_distance(tail, tip);
        hs_canvas_arrowhead(canvas, tip,
                            (HsPoint){(tip.x - tail.x) / length, (tip.y - tail.y) / length},
                            0.42 * canvas->em);
    }
}

/* A line that would ink much of its own extent is drawn finer, so that its turns stay apart. */
static HsLook thinned(const HsCanvas *canvas, const HsPath *path, HsLook look)
{
    const double most_inked = 0.16, finest = 0.4;
    double width = hs_canvas_weight(canvas, canvas->boldness * look.weight);
    HsBox extent = hs_box_grown(hs_box_of_points(hs_path_points(path), path->len), canvas->em);
    double inked =
        hs_path_length(path) * width / (hs_range_width(extent.x) * hs_range_width(extent.y));
    look.weight *= CLAMP(most_inked / inked, finest, 1);
    return look;
}

/* Turns that would merge all the same are drawn pale, and over them some that stand apart. */
static void draw_winding(const HsCanvas *canvas, const HsFrame *frame, const HsSketch *sketch,
                         const HsMark *mark, const HsPath *path)
{
    const HsLook fine = thinned(canvas, path, mark->look);
    g_autoptr(HsPath) spaced =
        hs_spiral_spaced(frame, hs_sketch_points(sketch, mark), mark->count,
                         hs_canvas_weight(canvas, canvas->boldness * mark->look.weight));
    HsLook under = fine;
    under.fade = spaced ? 1 - 0.22 * (1 - fine.fade) : fine.fade;
    hs_canvas_stroke(canvas, hs_path_points(path), path->len, under);
    if (!spaced)
        return;
    g_autoptr(HsPath) over =
        hs_path_of_line(frame, hs_path_points(spaced), spaced->len, HS_COURSE_ANY,
                        hs_box_grown(frame->area, 0.3 * canvas->em), canvas->tolerance);
    hs_canvas_stroke(canvas, hs_path_points(over), over->len, thinned(canvas, over, mark->look));
}

/* Two dashed lines of one ink would fill each other's gaps and look solid, so where they coincide
 * only the first is drawn. */
static void draw_line(const HsCanvas *canvas, const HsMark *mark, const HsPath *path,
                      HsCoverage *dashed[HS_INK_COUNT])
{
    if (mark->course == HS_COURSE_ANY && mark->look.ink < HS_INK_COUNT &&
        (mark->look.dash == HS_DASHED || mark->look.dash == HS_DASH_DOTTED)) {
        HsCoverage **coverage = &dashed[mark->look.ink];
        if (!*coverage)
            *coverage =
                hs_coverage_new(hs_canvas_weight(canvas, canvas->boldness * mark->look.weight));
        g_autoptr(HsPath) rest = hs_path_uncovered(path, *coverage);
        hs_canvas_stroke(canvas, hs_path_points(rest), rest->len, mark->look);
        return;
    }
    hs_canvas_stroke(canvas, hs_path_points(path), path->len, mark->look);
}

static void path_free(void *path)
{
    if (path)
        g_array_unref(path);
}

/* Draws the lines and areas that are live, or those that are not. Returns each mark's path. */
static GPtrArray *draw_lines_and_areas(const HsCanvas *canvas, const HsFrame *frame,
                                       const HsSketch *sketch, bool live)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(path_free);
    g_autoptr(HsPath) heads = hs_path_new();
    HsCoverage *dashed[HS_INK_COUNT] = {NULL};
    cairo_save(canvas->cr);
    hs_canvas_trace_box(canvas, frame->area);
    cairo_clip(canvas->cr);
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        HsPath *path = mark->live == live ? path_of(canvas, frame, sketch, mark) : NULL;
        g_ptr_array_add(paths, path);
        if (!path || path->len == 0)
            continue;
        if (mark->look.shape == HS_AREA) {
            hs_canvas_fill(canvas, hs_path_points(path), path->len, mark->look);
        } else if (mark->look.shape == HS_FLOW) {
            draw_flow(canvas, path, mark->look);
        } else if (mark->look.shape == HS_LINE && mark->look.weight > 0) {
            if (mark->course == HS_COURSE_WINDING && !mark->own_width)
                draw_winding(canvas, frame, sketch, mark, path);
            else
                draw_line(canvas, mark, path, dashed);
            if (mark->arrows > 0)
                draw_arrowheads(canvas, frame, mark, path, heads);
        }
    }
    cairo_restore(canvas->cr);
    for (size_t ink = 0; ink < HS_INK_COUNT; ink++)
        hs_coverage_free(dashed[ink]);
    return paths;
}

static void draw_inset(const HsCanvas *canvas, const HsInset *inset, HsBox cell)
{
    HsFrame frame = hs_inset_draw_frame(canvas, inset, cell);
    g_autoptr(GPtrArray) paths = draw_lines_and_areas(canvas, &frame, inset->sketch, false);
    hs_inset_draw_symbols(canvas, inset, frame.area);
    hs_symbols_draw(canvas, &frame, inset->sketch, paths);
}

/* On a screen it keeps to the upper half, which leaves the lower one to the ways on. */
static void draw_reason(const HsCanvas *canvas, const HsLayout *layout, const char *reason)
{
    const double em = canvas->em;
    HsBox room = hs_box_grown(layout->bounds, -HS_BORDER * em);
    if (canvas->interactive)
        room.y.high = hs_range_at(room.y, 0.5);
    else if (layout->letter)
        room.y.low += 1.5 * em;
    if (hs_range_width(room.x) < 4 * em || hs_range_width(room.y) < em)
        return;
    const HsTextLayout *text = hs_typesetter_paragraph(
        canvas->typesetter, reason, HS_SMALL_TYPE * em,
        MIN(hs_range_width(room.x) - 2 * em, 44 * em), hs_range_width(room.y));
    const double down = canvas->interactive ? 1 : 0.5;
    hs_canvas_text(canvas, text, hs_text_box(text, hs_box_at(room, 0.5, down), 0.5, down),
                   HS_INK_TEXT);
}

static void render_rows(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                        void (*render)(const HsCanvas *, const HsLayout *, const HsSketch *))
{
    for (size_t i = 0; i < sketch->n_inner; i++) {
        g_autoptr(HsRow) row = hs_row_new(layout, sketch, i);
        render(canvas, &row->layout, &row->sketch);
    }
}

void hs_render_still(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    if (sketch->marks->len == 0) {
        hs_titles_draw(canvas, layout);
        if (sketch->remark)
            draw_reason(canvas, layout, sketch->remark);
        return;
    }
    if (hs_sketch_has_rows(sketch)) {
        render_rows(canvas, layout, sketch, hs_render_still);
        hs_titles_draw(canvas, layout);
        hs_legend_draw(&layout->legend, canvas, layout->legend_corner);
        return;
    }
    const bool in_space = sketch->form == HS_FORM_SPACE;
    if (in_space) {
        hs_titles_draw(canvas, layout);
        hs_space_axes_draw(canvas, layout, sketch);
    } else if (!sketch->gridless)
        hs_grid_draw(canvas, layout);
    g_autoptr(GPtrArray) paths = draw_lines_and_areas(canvas, &layout->frame, sketch, false);
    if (!in_space)
        hs_axes_draw(canvas, layout);
    hs_symbols_draw(canvas, &layout->frame, sketch, paths);
    hs_legend_draw(&layout->legend, canvas, layout->legend_corner);
    if (sketch->form == HS_FORM_BAND) {
        hs_band_labels_draw(canvas, layout, sketch);
        hs_notes_draw(canvas, layout, sketch, NULL, canvas->texts);
    } else {
        hs_labels_draw(canvas, layout, sketch, paths);
    }
    for (size_t i = 0; i < layout->n_insets; i++)
        draw_inset(canvas, &g_array_index(sketch->insets, HsInset, i), layout->insets[i]);
    if (layout->insets_note)
        hs_canvas_text(canvas, layout->insets_note, layout->insets_note_box, HS_INK_TEXT);
}

static bool covers_text(const HsCanvas *canvas, HsBox box)
{
    for (size_t i = 0; i < canvas->texts->len; i++) {
        if (hs_boxes_overlap(box, g_array_index(canvas->texts, HsBox, i)))
            return true;
    }
    return false;
}

/* In the first corner of the frame that is free of text. */
static void draw_progress(const HsCanvas *canvas, HsBox area, const char *progress)
{
    const HsTextLayout *text =
        hs_typesetter_line(canvas->typesetter, progress, HS_NOTE_TYPE * canvas->em);
    double padding = 0.25 * canvas->em;
    HsBox room = hs_box_grown(area, -1.8 * padding);
    for (int corner = 0; corner < 4; corner++) {
        double across = corner % 2 == 0, down = corner >= 2;
        HsBox box = hs_text_box(text, hs_box_at(room, across, down), across, down);
        HsBox patch = hs_box_grown(box, padding);
        if (hs_box_encloses(area, patch) && !covers_text(canvas, patch)) {
            hs_canvas_patch(canvas, patch, padding, true);
            hs_canvas_text(canvas, text, box, HS_INK_MUTED);
            return;
        }
    }
}

void hs_render_live(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    if (hs_sketch_has_rows(sketch)) {
        render_rows(canvas, layout, sketch, hs_render_live);
        return;
    }
    cairo_save(canvas->cr);
    hs_canvas_clip_out_text(canvas, layout->frame.area);
    g_autoptr(GPtrArray) paths = draw_lines_and_areas(canvas, &layout->frame, sketch, true);
    cairo_restore(canvas->cr);
    hs_symbols_draw(canvas, &layout->frame, sketch, paths);
    if (sketch->progress && canvas->interactive)
        draw_progress(canvas, layout->frame.area, sketch->progress);
}
