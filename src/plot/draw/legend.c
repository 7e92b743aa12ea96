#include "plot/draw/legend.h"

static bool is_in_view(const HsSketch *sketch, const HsMark *mark, HsBox view)
{
    static const HsBox finite = {{-1e200, 1e200}, {-1e200, 1e200}};
    const HsPoint *points = hs_sketch_points(sketch, mark);
    if (hs_sketch_leaves_out(sketch, mark, view))
        return false;
    if (mark->live)
        return true;
    if (mark->look.shape == HS_AREA) {
        HsBox extent = HS_BOX_EMPTY;
        for (size_t i = 0; i < mark->count; i++) {
            if (!hs_is_gap(points[i]))
                hs_box_include(&extent, hs_box_clamp(finite, points[i]));
        }
        return hs_boxes_overlap(extent, view);
    }
    for (size_t i = 0; i < mark->count; i++) {
        HsPoint a = points[i], b = mark->look.shape == HS_LINE && i > 0 ? points[i - 1] : a;
        a = hs_box_clamp(finite, a);
        b = hs_box_clamp(finite, b);
        if (hs_box_contains(view, a) || hs_clip_segment(view, &a, &b))
            return true;
    }
    return false;
}

static int compare_ranks(const void *a, const void *b)
{
    const HsMark *first = *(const HsMark *const *)a, *second = *(const HsMark *const *)b;
    if (first->rank != second->rank)
        return (int)first->rank - (int)second->rank;
    /* Runs are drawn from the last to the first, and listed the other way round. */
    if (first->run && second->run)
        return (first->run > second->run) - (first->run < second->run);
    return (second->run != NULL) - (first->run != NULL);
}

static gboolean has_key(const void *mark, const void *key)
{
    return g_str_equal(((const HsMark *)mark)->key, key);
}

/* The first mark in view with each key, by rank. */
static GPtrArray *keyed_marks(const HsSketch *sketch, HsBox view)
{
    GPtrArray *marks = g_ptr_array_new();
    for (size_t i = 0; i < sketch->marks->len; i++) {
        HsMark *mark = &g_array_index(sketch->marks, HsMark, i);
        if (mark->key && !g_ptr_array_find_with_equal_func(marks, mark->key, has_key, NULL) &&
            is_in_view(sketch, mark, view))
            g_ptr_array_add(marks, mark);
    }
    g_ptr_array_sort(marks, compare_ranks);
    return marks;
}

/* In a column all are as wide, so that the texts line up. */
static double sample_width(const HsLegend *legend, const HsCanvas *canvas, HsLook look)
{
    return canvas->em * (look.shape == HS_LINE || legend->inside ? 1.4 : 0.9);
}

void hs_legend_arrange(HsLegend *legend, const HsCanvas *canvas, const HsSketch *sketch, HsBox view,
                       double width, size_t most_rows)
{
    g_autoptr(GPtrArray) marks = keyed_marks(sketch, view);
    double offset = 0;
    size_t row = 0;
    legend->count = legend->rows = 0;
    legend->width = 0;
    legend->inside = sketch->legend != HS_LEGEND_ABOVE;
    for (size_t i = 0; i < MIN(marks->len, G_N_ELEMENTS(legend->keys)); i++) {
        const HsMark *mark = marks->pdata[i];
        const HsTextLayout *text = hs_canvas_small_text(canvas, mark->key);
        double length = sample_width(legend, canvas, mark->look) + 0.35 * canvas->em + text->width;
        if (length > width)
            continue;
        if (offset + length > width || (legend->inside && offset > 0)) {
            row++;
            offset = 0;
        }
        if (row >= most_rows ||
            (row >= 2 && offset == 0 && !legend->inside && mark->rank == HS_RANK_BACKGROUND))
            return;
        legend->keys[legend->count++] = (HsLegendKey){mark->look, text, row, offset};
        legend->rows = row + 1;
        legend->width = MAX(legend->width, offset + length);
        offset += length + 0.95 * canvas->em;
    }
}

bool hs_legend_lists(const HsLegend *legend, const HsCanvas *canvas, const char *key)
{
    const HsTextLayout *text = hs_canvas_small_text(canvas, key);
    for (size_t i = 0; i < legend->count; i++) {
        if (legend->keys[i].text == text)
            return true;
    }
    return false;
}

static void draw_sample(const HsCanvas *canvas, HsLook look, HsBox box)
{
    if (look.shape == HS_LINE) {
        const HsPoint ends[] = {hs_box_at(box, 0.04, 0.5), hs_box_at(box, 0.96, 0.5)};
        hs_canvas_stroke(canvas, ends, 2, look);
    } else if (look.shape == HS_AREA) {
        const HsPoint corners[] = {hs_box_at(box, 0, 0), hs_box_at(box, 1, 0), hs_box_at(box, 1, 1),
                                   hs_box_at(box, 0, 1)};
        hs_canvas_fill(canvas, corners, 4, look);
        hs_canvas_set_ink(canvas, HS_INK_MUTED, 0);
        hs_canvas_outline(canvas, box, 0.4);
    } else {
        look.weight = MIN(look.weight, 3.8);
        hs_canvas_symbol(canvas, hs_box_at(box, 0.5, 0.5), look);
    }
}

HsBox hs_legend_box(const HsLegend *legend, const HsCanvas *canvas, HsPoint bottom_left)
{
    double height = (double)legend->rows * hs_legend_row_height(canvas), em = canvas->em;
    return (HsBox){{bottom_left.x - 0.4 * em, bottom_left.x + legend->width + 0.4 * em},
                   {bottom_left.y - height - 0.15 * em, bottom_left.y + 0.15 * em}};
}

void hs_legend_draw(const HsLegend *legend, const HsCanvas *canvas, HsPoint bottom_left)
{
    if (legend->inside && legend->count > 0)
        hs_canvas_patch(canvas, hs_legend_box(legend, canvas, bottom_left), 0.2 * canvas->em, true);
    for (size_t i = 0; i < legend->count; i++) {
        const HsLegendKey *key = &legend->keys[i];
        double half = sample_width(legend, canvas, key->look) / 2;
        double rows_below = (double)(legend->rows - key->row) - 0.5;
        HsPoint centre = {
            bottom_left.x + key->offset + half,
            hs_canvas_snap(canvas, bottom_left.y - rows_below * hs_legend_row_height(canvas))};
        draw_sample(canvas, key->look, hs_box_around(centre, half, 0.4 * canvas->em));
        HsPoint start = {centre.x + half + 0.35 * canvas->em, centre.y};
        hs_canvas_text(canvas, key->text, hs_text_box(key->text, start, 0, 0.5), HS_INK_TEXT);
    }
}
