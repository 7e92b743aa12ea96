#include "plot/plot.h"

#include "plot/draw/pick.h"
#include "plot/draw/render.h"
#include "plot/draw/rows.h"
#include "plot/panels/panels.h"
#include "report/wording.h"

/* All that a drawing's still layer depends on, besides its sketch. */
typedef struct {
    HsBox bounds, view;
    double em, pixel;
    HsTheme theme;
    bool interactive, bold;
} Look;

struct HsPlot {
    HsPanel panel;
    HsTypesetter *typesetter;

    /* The last drawing. */
    HsSnapshot *snapshot;
    HsSketch *sketch;
    Look look;
    uint64_t fingerprint;
    HsLayout layout;
    GArray *texts, *notes; /* of HsBox */
    guint n_still_texts;
    cairo_surface_t *still; /* kept only once the same layer has been wanted twice running */
};

HsPlot *hs_plot_new(HsPanel panel)
{
    const HsBox unit = {{0, 1}, {0, 1}};
    HsPlot *plot = g_new0(HsPlot, 1);
    plot->panel = panel;
    plot->texts = g_array_new(FALSE, FALSE, sizeof(HsBox));
    plot->notes = g_array_new(FALSE, FALSE, sizeof(HsBox));
    plot->layout.frame = hs_frame_make(unit, unit, (HsPoint){0});
    return plot;
}

void hs_plot_free(HsPlot *plot)
{
    if (!plot)
        return;
    g_clear_pointer(&plot->still, cairo_surface_destroy);
    g_clear_pointer(&plot->snapshot, hs_snapshot_unref);
    hs_sketch_free(plot->sketch);
    hs_typesetter_free(plot->typesetter);
    g_array_unref(plot->texts);
    g_array_unref(plot->notes);
    g_free(plot);
}

static bool same_look(const Look *a, const Look *b)
{
    return hs_boxes_equal(a->bounds, b->bounds) && hs_boxes_equal(a->view, b->view) &&
           a->em == b->em && a->pixel == b->pixel && a->theme == b->theme &&
           a->interactive == b->interactive && a->bold == b->bold;
}

static void draw_still(HsPlot *plot, const HsCanvas *canvas, HsMargins least)
{
    hs_typesetter_tidy(plot->typesetter);
    g_array_set_size(plot->texts, 0);
    g_array_set_size(plot->notes, 0);
    hs_layout_arrange(&plot->layout, canvas, plot->sketch, plot->look.bounds, plot->look.view, NULL,
                      least);
    hs_canvas_clear(canvas, plot->look.bounds);
    hs_render_still(canvas, &plot->layout, plot->sketch);
    plot->n_still_texts = plot->texts->len;
}

static void keep_still(HsPlot *plot, HsCanvas canvas)
{
    HsBox bounds = plot->look.bounds;
    plot->still = cairo_image_surface_create(
        canvas.theme == HS_THEME_TRANSPARENT ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
        (int)ceil(bounds.x.high / canvas.pixel), (int)ceil(bounds.y.high / canvas.pixel));
    cairo_surface_set_device_scale(plot->still, 1 / canvas.pixel, 1 / canvas.pixel);
    canvas.cr = cairo_create(plot->still);
    draw_still(plot, &canvas, plot->layout.margins);
    cairo_destroy(canvas.cr);
}

/* Whether the last drawing's inner fit is of the same quantities as these settings show. */
static bool can_hold(const HsPlot *plot, const HsSettings *settings)
{
    const HsSettings *last = plot->snapshot ? plot->snapshot->settings : NULL;
    return last && last->model == settings->model &&
           memcmp(last->phase, settings->phase, sizeof last->phase) == 0 &&
           memcmp(last->series, settings->series, sizeof last->series) == 0;
}

void hs_plot_draw(HsPlot *plot, cairo_t *cr, double width, double height, HsSnapshot *snapshot,
                  HsBox view, const HsStyle *style)
{
    if (!plot->typesetter || style->interactive != plot->look.interactive) {
        hs_typesetter_free(plot->typesetter);
        plot->typesetter = hs_typesetter_new(style->interactive);
    }
    HsCanvas canvas = hs_canvas_make(cr, style, plot->typesetter, plot->texts);
    canvas.notes = plot->notes;
    HsStyle holding = *style;
    if (style->holding != HS_REFIT && can_hold(plot, snapshot->settings))
        holding.held = plot->sketch->fit;
    hs_snapshot_ref(snapshot);
    g_clear_pointer(&plot->snapshot, hs_snapshot_unref);
    plot->snapshot = snapshot;
    hs_sketch_free(plot->sketch);
    plot->sketch = hs_panel_sketch(plot->panel, snapshot, &holding);

    Look look = {{{0, width}, {0, height}},
                 hs_sketch_view(plot->sketch, view),
                 canvas.em,
                 canvas.pixel,
                 style->theme,
                 style->interactive,
                 style->bold};
    uint64_t fingerprint = hs_sketch_fingerprint(plot->sketch);
    bool held = style->interactive && canvas.pixel > 0 && same_look(&look, &plot->look);
    bool unchanged = held && fingerprint == plot->fingerprint;
    plot->look = look;
    plot->fingerprint = fingerprint;

    cairo_save(cr);
    cairo_new_path(cr);
    cairo_rectangle(cr, 0, 0, width, height);
    cairo_clip(cr);
    if (unchanged) {
        if (!plot->still)
            keep_still(plot, canvas);
        cairo_set_source_surface(cr, plot->still, 0, 0);
        cairo_paint(cr);
        g_array_set_size(plot->texts, plot->n_still_texts);
    } else {
        g_clear_pointer(&plot->still, cairo_surface_destroy);
        /* While the axes are held, the frame does not move back as a legend shrinks. */
        draw_still(plot, &canvas, held ? plot->layout.margins : (HsMargins){0});
    }
    hs_render_live(&canvas, &plot->layout, plot->sketch);
    cairo_restore(cr);
}

HsFrame hs_plot_frame(const HsPlot *plot)
{
    return plot->layout.frame;
}

HsBox hs_plot_view(const HsPlot *plot)
{
    const HsSketch *sketch = plot->sketch;
    if (!sketch || sketch->n_inner == 0)
        return hs_frame_view(&plot->layout.frame);
    return sketch->heights ? (HsBox){sketch->inner[0].fixed, sketch->inner[1].fixed}
                           : (HsBox){.x = plot->layout.frame.x.data};
}

const GArray *hs_plot_text_boxes(const HsPlot *plot)
{
    return plot->texts;
}

/* `row` is the one at the position, or NULL. */
static HsHit hit_at(const HsPlot *plot, const HsRow *row, HsPoint position, bool named)
{
    const HsFrame *frame = row ? &row->layout.frame : &plot->layout.frame;
    return hs_hit_mark(row ? &row->sketch : plot->sketch, frame,
                       hs_box_clamp(frame->area, position), 0.7 * plot->look.em, named);
}

/* The whole height of a band's panel counts as the band. */
static bool is_over_data(const HsPlot *plot, HsPoint position)
{
    HsBox area = hs_box_grown(plot->layout.frame.area, 0.25 * plot->look.em);
    if (plot->sketch->form == HS_FORM_BAND)
        area.y = plot->look.bounds.y;
    return plot->sketch->marks->len > 0 && hs_box_contains(area, position);
}

static bool pick_note(const HsPlot *plot, HsPoint position, HsPick *pick)
{
    const double em = plot->look.em;
    for (size_t i = MIN(plot->notes->len, plot->sketch->notes->len); i-- > 0;) {
        const HsPoint at = g_array_index(plot->sketch->notes, HsNote, i).at;
        const HsPoint tip = hs_frame_position(&plot->layout.frame, at);
        const HsBox box = g_array_index(plot->notes, HsBox, i);
        const HsPoint centre = hs_box_at(box, 0.5, 0.5);
        if (hs_box_contains(box, position))
            *pick =
                (HsPick){HS_PICK_NOTE_TEXT, i, {(centre.x - tip.x) / em, (tip.y - centre.y) / em}};
        else if (hs_box_is_set(box) && hs_distance(tip, position) < 0.5 * em)
            *pick = (HsPick){HS_PICK_NOTE_POINT, i, at};
        else
            continue;
        return true;
    }
    return false;
}

HsPoint hs_plot_snap(const HsPlot *plot, HsPoint position)
{
    if (!plot->sketch)
        return hs_frame_data(&plot->layout.frame, hs_box_clamp(plot->layout.frame.area, position));
    g_autoptr(HsRow) row = hs_row_at(&plot->layout, plot->sketch, position);
    return hit_at(plot, row, position, true).at;
}

HsPick hs_plot_pick(const HsPlot *plot, HsPoint position)
{
    HsPick pick = {HS_PICK_NOTHING, HS_NONE, hs_frame_data(&plot->layout.frame, position)};
    if (!plot->sketch || pick_note(plot, position, &pick))
        return pick;
    const HsInset *inset = hs_hit_inset(plot->sketch, &plot->layout, position);
    if (inset) {
        pick = (HsPick){HS_PICK_FEATURE, HS_NONE, inset->at};
    } else if (is_over_data(plot, position)) {
        g_autoptr(HsRow) row = hs_row_at(&plot->layout, plot->sketch, position);
        HsHit hit = hit_at(plot, row, position, false);
        pick = hit.mark ? (HsPick){hit.mark->pick, hit.mark->index, hit.at}
                        : (HsPick){HS_PICK_PLANE, HS_NONE, hit.at};
    }
    const HsPanelKind *kind = hs_panel_kind(plot->panel);
    if (kind->interpret)
        pick.at = kind->interpret(plot->snapshot, pick.at);
    return pick;
}

/* "x = 1.234", to the digit that a step of the pointer changes. */
static void add_coordinate(GString *text, const char *symbol, const HsScale *scale, double value)
{
    double position = hs_scale_position(scale, value);
    double step = fabs(hs_scale_value(scale, position + 1) - value);
    int digits = value == 0 ? 1 : (int)CLAMP(ceil(log10(fabs(value) / step)) + 1, 3, 12);
    g_autofree char *number = hs_word_number(value, digits);
    g_string_append_printf(text, "%s\u00a0=\u00a0%s", symbol, number);
}

char *hs_plot_read_out(const HsPlot *plot, HsPoint position)
{
    if (!plot->sketch)
        return NULL;
    const HsInset *inset = hs_hit_inset(plot->sketch, &plot->layout, position);
    if (!inset && !is_over_data(plot, position))
        return NULL;

    g_autoptr(HsRow) row = hs_row_at(&plot->layout, plot->sketch, position);
    HsHit hit = hit_at(plot, row, position, true);
    const char *name = !hit.mark ? NULL : hit.mark->name ? hit.mark->name : hit.mark->key;
    name = inset ? inset->caption : name;
    HsPoint at = inset ? inset->at : hit.at;
    /* A place on the page is a whole line of states. */
    if (plot->sketch->form == HS_FORM_SPACE)
        return name ? hs_text_to_plain(name) : NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    add_coordinate(text, plot->sketch->x.symbol, &plot->layout.frame.x, at.x);
    if (plot->sketch->form != HS_FORM_BAND)
        add_coordinate(g_string_append(text, "   "), (row ? &row->sketch : plot->sketch)->y.symbol,
                       &(row ? &row->layout : &plot->layout)->frame.y, at.y);
    if (name)
        g_string_append_printf(text, "   %s", name);
    return hs_text_to_plain(text->str);
}
