/* What an editor would ask of a figure: nothing hidden, unexplained, or lost in a crowd. */
#include "support/figures.h"

#include "plot/draw/render.h"
#include "plot/draw/spiral.h"
#include "plot/panels/panels.h"
#include "plot/panels/phase.h"

static const double em = 12;
static const HsBox unit_square = {{0, 1}, {0, 1}};

typedef struct {
    cairo_surface_t *surface;
    HsTypesetter *typesetter;
    GArray *texts;
    HsLayout layout;
} Drawing;

static void drawing_clear(Drawing *drawing)
{
    cairo_surface_destroy(drawing->surface);
    hs_typesetter_free(drawing->typesetter);
    g_array_unref(drawing->texts);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Drawing, drawing_clear)

static Drawing draw(const HsSketch *sketch, int width, int height)
{
    Drawing drawing = {.surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                       .typesetter = hs_typesetter_new(true),
                       .texts = g_array_new(FALSE, FALSE, sizeof(HsBox))};
    const HsBox bounds = {{0, width}, {0, height}};
    const HsStyle style = {.font_size = em, .interactive = true, .clock = NAN};
    cairo_t *cr = cairo_create(drawing.surface);
    const HsCanvas canvas = hs_canvas_make(cr, &style, drawing.typesetter, drawing.texts);
    hs_layout_arrange(&drawing.layout, &canvas, sketch, bounds, hs_sketch_view(sketch, (HsBox){0}),
                      NULL, (HsMargins){0});
    hs_canvas_clear(&canvas, bounds);
    hs_render_still(&canvas, &drawing.layout, sketch);
    hs_render_live(&canvas, &drawing.layout, sketch);
    cairo_destroy(cr);
    cairo_surface_flush(drawing.surface);
    assert_texts_clear(drawing.texts, (HsPoint){width, height}, "drawing");
    return drawing;
}

static HsSketch *unit_sketch(void)
{
    HsSketch *sketch = hs_sketch_new();
    sketch->x = (HsSketchAxis){.symbol = "x", .fixed = unit_square.x};
    sketch->y = (HsSketchAxis){.symbol = "y", .fixed = unit_square.y};
    sketch->gridless = true;
    return sketch;
}

static size_t count_texts(const Drawing *drawing, HsBox area)
{
    size_t count = 0;
    for (size_t i = 0; i < drawing->texts->len; i++)
        count += hs_box_encloses(area, g_array_index(drawing->texts, HsBox, i));
    return count;
}

static uint32_t pixel_at(const Drawing *drawing, long x, long y)
{
    const unsigned char *row = cairo_image_surface_get_data(drawing->surface) +
                               y * cairo_image_surface_get_stride(drawing->surface);
    return ((const uint32_t *)(const void *)row)[x] & 0xffffff;
}

static bool differ_within(const Drawing *a, const Drawing *b, HsBox box)
{
    for (long y = lround(box.y.low); y < lround(box.y.high); y++) {
        for (long x = lround(box.x.low); x < lround(box.x.high); x++) {
            if (pixel_at(a, x, y) != pixel_at(b, x, y))
                return true;
        }
    }
    return false;
}

static void test_marker_hides_nothing(void)
{
    const HsPoint point = {0.5, 0.5};
    g_autoptr(HsSketch) sketch = unit_sketch();
    hs_sketch_symbol(
        sketch, (HsMark){.look = {HS_SQUARE, HS_INK_TEXT, .weight = 2.7}, .label = "ZH"}, point);
    g_auto(Drawing) bare = draw(sketch, 300, 300);
    const HsPoint at = hs_frame_position(&bare.layout.frame, point);
    const HsBox things[] = {hs_box_around(at, 0.3 * em, 0.3 * em),
                            g_array_index(bare.texts, HsBox, bare.texts->len - 1)};

    hs_sketch_symbol(
        sketch, (HsMark){.look = {HS_TARGET, HS_INK_SETTING, .weight = 4.8}, .live = true}, point);
    for (size_t i = 0; i < G_N_ELEMENTS(things); i++) {
        g_array_index(sketch->points, HsPoint, 1) =
            hs_frame_data(&bare.layout.frame, hs_box_at(things[i], 0.5, 0.5));
        g_auto(Drawing) marked = draw(sketch, 300, 300);
        g_assert_false(differ_within(&bare, &marked, things[i]));
        g_assert_true(differ_within(&bare, &marked, hs_box_grown(things[i], em)));
    }
}

static void test_labels_are_few(void)
{
    g_autoptr(HsSketch) sketch = unit_sketch();
    for (int row = 1; row <= 7; row++) {
        for (int column = 1; column <= 7; column++) {
            const char *label = row + column == 14 ? "BT" : "HH";
            hs_sketch_symbol(
                sketch, (HsMark){.look = {HS_DIAMOND, HS_INK_TEXT, .weight = 2.9}, .label = label},
                (HsPoint){column / 8.0, row / 8.0});
        }
    }
    g_auto(Drawing) drawing = draw(sketch, 700, 700);
    const HsPoint rare = hs_frame_position(&drawing.layout.frame, (HsPoint){7 / 8.0, 7 / 8.0});
    g_assert_cmpuint(count_texts(&drawing, drawing.layout.frame.area), ==, 4);
    g_assert_cmpuint(count_texts(&drawing, hs_box_around(rare, 3 * em, 3 * em)), ==, 1);
}

static void add_narrow_region(HsSketch *sketch, const char *key, const char *gloss)
{
    hs_sketch_box(sketch,
                  (HsMark){.look = {HS_AREA, HS_INK_UNSTABLE, .fade = 0.8},
                           .key = key,
                           .label = "4 unstable roots",
                           .brief = "4",
                           .gloss = gloss},
                  (HsBox){{0.4, 0.5}, {0, 1}});
}

static void test_numbers_are_explained(void)
{
    static const char *const glosses[] = {
        "numbers: unstable roots",
        "an explanation that is far too long to have a place in so narrow a panel as this one"};
    for (size_t i = 0; i < G_N_ELEMENTS(glosses); i++) {
        g_autoptr(HsSketch) chart = unit_sketch();
        add_narrow_region(chart, glosses[i], glosses[i]);
        g_auto(Drawing) plane = draw(chart, 320, 300);
        g_assert_cmpuint(plane.layout.legend.count, ==, i == 0);
        g_assert_cmpuint(count_texts(&plane, plane.layout.frame.area), ==, i == 0);

        g_autoptr(HsSketch) strip = unit_sketch();
        strip->form = HS_FORM_BAND;
        add_narrow_region(strip, NULL, glosses[i]);
        g_auto(Drawing) band = draw(strip, 400, 72);
        g_assert_cmpuint(count_texts(&band, band.layout.band_labels), ==, i == 0);
        g_assert_cmpuint(count_texts(&band, band.layout.frame.area), ==, i == 0);
    }
}

/* 100 turns, from a radius of 100 pixels outwards by `pitch` pixels each. */
static GArray *spaced_spiral(double pitch)
{
    const HsBox box = {{-1000, 1000}, {-1000, 1000}};
    const HsFrame frame = hs_frame_make(box, box, (HsPoint){0});
    g_autoptr(HsPath) spiral = hs_path_new();
    for (int k = 0; k <= 100 * 60; k++) {
        const double turns = k / 60.0, radius = 100 + pitch * turns;
        const HsPoint at = {radius * cos(2 * G_PI * turns), radius * sin(2 * G_PI * turns)};
        g_array_append_val(spiral, at);
    }
    return hs_spiral_spaced(&frame, hs_path_points(spiral), spiral->len, 1);
}

static void test_slow_spiral(void)
{
    g_assert_null(spaced_spiral(0));
    g_assert_null(spaced_spiral(3));

    /* Where the turns that are kept cross the positive x axis. */
    g_autoptr(HsPath) spaced = spaced_spiral(0.3);
    double last = 100;
    size_t wide_steps = 0;
    for (size_t i = 0; i < spaced->len; i++) {
        const HsPoint at = hs_path_points(spaced)[i];
        if (!(at.x > 0 && fabs(at.y) < 1e-6))
            continue;
        g_assert_cmpfloat(at.x - last, <, 4);
        g_assert_true(at.x - last > 3.4 || at.x < 101 || at.x > 129);
        wide_steps += at.x - last > 3.4;
        last = at.x;
    }
    g_assert_cmpuint(wide_steps, ==, 8);
    assert_near(last, 130, 1e-12);
}

/* At the point, (4, −3) spans the null space. */
static void test_portraits_name_their_axes(void)
{
    g_autoptr(HsSnapshot) snapshot =
        test_snapshot("holling-predator-harvest", NULL, HS_PANELS(HS_PANEL_UNFOLDING));
    g_autoptr(HsSketch) sketch =
        hs_panel_sketch(HS_PANEL_UNFOLDING, snapshot, &(HsStyle){.clock = NAN});
    g_autofree char *note =
        hs_text_to_plain(g_array_index(sketch->insets, HsInset, 0).sketch->x.title);
    assert_matches(note, "*w′ against w = 0.8?Δx − 0.6?Δy,*");

    g_auto(Drawing) drawing = draw(sketch, 800, 500);
    g_assert_nonnull(drawing.layout.insets_note);
    g_assert_cmpuint(drawing.layout.n_insets, ==, 8);
    for (size_t i = 0; i < drawing.layout.n_insets; i++) {
        HsBox picture = drawing.layout.insets[i];
        picture.y.low += 1.4 * em;
        g_assert_cmpuint(count_texts(&drawing, picture), ==, 2);
    }
}

static void test_phase_line_after_stimulus(void)
{
    g_autoptr(HsSnapshot) snapshot =
        test_snapshot("x'=x-x^3+2*heav(1-t)\ninit x=-1\n", NULL, HS_PANELS(HS_PANEL_PHASE));
    g_assert_true(hs_phase_is_line(snapshot));
    g_autoptr(HsSketch) sketch =
        hs_panel_sketch(HS_PANEL_PHASE, snapshot, &(HsStyle){.clock = NAN});
    const HsMark *graph = hs_sketch_mark(sketch, sketch->marks->len - 1);
    g_assert_cmpuint(graph->count, >, 100);
    for (size_t i = 0; i < graph->count; i++) {
        const HsPoint at = hs_sketch_points(sketch, graph)[i];
        assert_near(at.y, at.x - pow(at.x, 3), 1e-12);
    }
}

static void test_index_joins_subscript(void)
{
    g_autofree char *indexed = hs_text_to_markup("τ_s₀⁺", em);
    g_autofree char *plain = hs_text_to_markup("a_b c_", em);
    assert_matches(indexed, "*τ*>+<*>s,<*>0<*");
    g_assert_cmpstr(plain, ==, "a_b c_");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/legibility/marker-hides-nothing", test_marker_hides_nothing);
    g_test_add_func("/legibility/labels-are-few", test_labels_are_few);
    g_test_add_func("/legibility/numbers-are-explained", test_numbers_are_explained);
    g_test_add_func("/legibility/slow-spiral", test_slow_spiral);
    g_test_add_func("/legibility/portraits-name-their-axes", test_portraits_name_their_axes);
    g_test_add_func("/legibility/phase-line-after-stimulus", test_phase_line_after_stimulus);
    g_test_add_func("/legibility/index-joins-subscript", test_index_joins_subscript);
    return g_test_run();
}
