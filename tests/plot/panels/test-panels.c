/* What the panels show, say and tabulate, against closed forms. */
#include "support/figures.h"

#include "plot/panels/panels.h"

static const HsStyle on_screen = {.font_size = 12, .interactive = true, .clock = NAN};

enum {
    WIDTH = 480,
    HEIGHT = 360
};

static cairo_surface_t *draw(HsPlot *plot, HsSnapshot *snapshot, HsBox view, const HsStyle *style)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    hs_plot_draw(plot, cr, WIDTH, HEIGHT, snapshot, view, style);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    return surface;
}

static GBytes *pixels_of(HsPlot *plot, HsSnapshot *snapshot, HsBox view, const HsStyle *style)
{
    cairo_surface_t *surface = draw(plot, snapshot, view, style);
    GBytes *pixels =
        g_bytes_new(cairo_image_surface_get_data(surface), sizeof(uint32_t) * WIDTH * HEIGHT);
    cairo_surface_destroy(surface);
    return pixels;
}

/* The number in a column of the first row that fits a pattern. */
static double cell_of(HsPanel panel, const HsSnapshot *snapshot, const char *row, const char *head)
{
    g_autofree char *csv = hs_plot_csv(panel, snapshot);
    g_auto(GStrv) lines = g_strsplit(csv, "\n", -1);
    g_auto(GStrv) heads = g_strsplit(lines[0], ",", -1);
    double found = NAN;
    for (size_t i = g_strv_length(lines) - 1; i-- > 1;) {
        g_auto(GStrv) cells = g_strsplit(lines[i], ",", -1);
        g_assert_cmpuint(g_strv_length(cells), ==, g_strv_length(heads));
        for (size_t k = 0; heads[k] && g_pattern_match_simple(row, lines[i]); k++)
            found = g_str_equal(heads[k], head) ? g_ascii_strtod(cells[k], NULL) : found;
    }
    return found;
}

/* Hutchinson's equation has its Hopf point at rτ = π/2, with ω = r. */
static void test_csv(void)
{
    g_autoptr(HsSnapshot) snapshot = test_snapshot("hutchinson", "tau=1.8", HS_PANELS_ALL);
    assert_near(cell_of(HS_PANEL_SERIES, snapshot, "1,*", "t"), -1.8, 1e-12);
    assert_near(cell_of(HS_PANEL_PHASE, snapshot, "1,,0,*", "x"), 0.5, 1e-12);
    assert_near(cell_of(HS_PANEL_STRIP, snapshot, "tau,*,0,1", "to"), G_PI_2, 1e-9);
    assert_near(cell_of(HS_PANEL_BRANCH, snapshot, "cycle,*", "period"), 2 * G_PI, 1e-2);
    assert_near(cell_of(HS_PANEL_MULTIPLIERS, snapshot, "*", "modulus"), 1, 1e-4);
    assert_near(cell_of(HS_PANEL_CHART, snapshot, "hopf,*", "omega"),
                cell_of(HS_PANEL_CHART, snapshot, "hopf,*", "r"), 1e-7);

    HsComplex root = cell_of(HS_PANEL_ROOTS, snapshot, "*", "re") +
                     I * cell_of(HS_PANEL_ROOTS, snapshot, "*", "im");
    g_assert_cmpfloat(cabs(root + cexp(-1.8 * root)), <, 1e-10);

    g_autoptr(HsSnapshot) takens =
        test_snapshot("holling-predator-harvest", NULL, HS_PANELS(HS_PANEL_UNFOLDING));
    assert_near(cell_of(HS_PANEL_UNFOLDING, takens, "bogdanov-takens,*", "H"), 3.0 / 16, 1e-8);
    g_autoptr(HsSketch) sketch = hs_panel_sketch(HS_PANEL_UNFOLDING, takens, &on_screen);
    g_assert_cmpuint(sketch->insets->len, ==, HS_SITE_COUNT);
}

static void test_bad_states(void)
{
    static const struct {
        const char *source, *changes;
        HsPanel panel;
        const char *sentence;
    } cases[] = {
        {"holling-prey-harvest", "H=0.7", HS_PANEL_ROOTS, "*no equilibrium*"},
        {"holling-prey-harvest", "H=0.7", HS_PANEL_STRIP, "*no equilibrium*"},
        {"holling-prey-harvest", "H=0.7", HS_PANEL_SERIES, "x reached zero at t = *"},
        {"holling-prey-harvest", NULL, HS_PANEL_UNFOLDING, "*no point of codimension two*"},
        {"holling-prey-harvest", NULL, HS_PANEL_MULTIPLIERS, "*cycle*"},
        {"seasonal-harvest", NULL, HS_PANEL_CHART, "*depend on t*"},
        {"x'=x^2\nx(0)=1\n", NULL, HS_PANEL_PHASE, "*without bound*"},
        {"x'=x^2\nx(0)=1\n", NULL, HS_PANEL_BRANCH, "*no parameter*"},
        {"x'=1\n0=y^2+x-1\nsolve y=1\n", NULL, HS_PANEL_SERIES, "*constraint*"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSnapshot) snapshot =
            test_snapshot(cases[i].source, cases[i].changes, HS_PANELS(cases[i].panel));
        g_autoptr(HsSketch) sketch = hs_panel_sketch(cases[i].panel, snapshot, &on_screen);
        g_autofree char *description = hs_plot_describe(cases[i].panel, snapshot);
        assert_matches(sketch->remark, cases[i].sentence);
        g_assert_true(g_str_has_suffix(description, sketch->remark));
    }
}

/* Neither May's cycle without predators, which reaches x = 150, nor a far equilibrium may dwarf
 * the run. An unstable cycle around it belongs in the picture. */
static void test_fit(void)
{
    const HsPanels phase = HS_PANELS(HS_PANEL_PHASE);
    g_autoptr(HsSnapshot) may = test_snapshot("may", "tau=6", phase);
    g_assert_cmpfloat(hs_plot_fit(HS_PANEL_PHASE, may).x.high, <, 1);

    g_autoptr(HsSnapshot) leslie = test_snapshot("leslie-economic", NULL, phase);
    g_assert_cmpfloat_with_epsilon(hs_plot_fit(HS_PANEL_PHASE, leslie).x.high, 4.7, 0.2);

    /* The phase line's f(x) = x (1 − x) is at most 1/4. */
    g_autoptr(HsSnapshot) line = test_snapshot("x'=x*(1-x)\nx(0)=0.1\n", NULL, phase);
    g_assert_cmpfloat_with_epsilon(hs_plot_fit(HS_PANEL_PHASE, line).y.high, 0.27, 0.02);
}

static void test_pick(void)
{
    g_autoptr(HsSnapshot) snapshot = test_snapshot("holling-prey-harvest", NULL, HS_PANELS_QUICK);
    g_autoptr(HsPlot) plot = hs_plot_new(HS_PANEL_PHASE);
    cairo_surface_destroy(draw(plot, snapshot, (HsBox){0}, &on_screen));

    const HsFrame frame = hs_plot_frame(plot);
    HsPoint near = hs_frame_position(&frame, (HsPoint){2, 0.675});
    near.x += 3;
    HsPick pick = hs_plot_pick(plot, near);
    g_autofree char *read_out = hs_plot_read_out(plot, near);
    g_assert_cmpint(pick.kind, ==, HS_PICK_EQUILIBRIUM);
    assert_near(pick.at.x, 2, 1e-10);
    assert_matches(read_out, "x*=*2*y*=*0.675*stable focus");

    g_assert_cmpint(hs_plot_pick(plot, hs_frame_position(&frame, (HsPoint){2.3, 0.75})).kind, ==,
                    HS_PICK_START);
    g_assert_cmpint(hs_plot_pick(plot, (HsPoint){1, 1}).kind, ==, HS_PICK_NOTHING);
    g_assert_null(hs_plot_read_out(plot, (HsPoint){1, 1}));
}

/* What a plot keeps from earlier frames never shows in a later one. */
static void test_kept_layers(void)
{
    const HsPanels panels = HS_PANELS_QUICK | HS_PANELS(HS_PANEL_CHART);
    g_autoptr(HsSnapshot) before = test_snapshot("holling-prey-harvest", "tau=1.2", panels);
    g_autoptr(HsSnapshot) after = test_snapshot("holling-prey-harvest", "tau=1.3 K=4.1", panels);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (!(panels & HS_PANELS(panel)))
            continue;
        g_autoptr(HsPlot) used = hs_plot_new(panel);
        g_autoptr(HsPlot) fresh = hs_plot_new(panel);
        const HsBox view = hs_plot_fit(panel, before);
        for (int frame = 0; frame < 5; frame++)
            cairo_surface_destroy(draw(used, frame < 3 ? before : after, view, &on_screen));
        g_autoptr(GBytes) kept = pixels_of(used, after, view, &on_screen);
        g_autoptr(GBytes) drawn = pixels_of(fresh, after, view, &on_screen);
        g_assert_true(g_bytes_equal(kept, drawn));
    }
}

static void test_themes(void)
{
    static const uint32_t backgrounds[] = {[HS_THEME_LIGHT] = 0xffffffff,
                                           [HS_THEME_DARK] = 0xff1e1e1e,
                                           [HS_THEME_GREYSCALE] = 0xffffffff,
                                           [HS_THEME_TRANSPARENT] = 0};
    g_autoptr(HsSnapshot) snapshot = test_snapshot("may", NULL, HS_PANELS(HS_PANEL_CHART));
    g_autoptr(HsPlot) plot = hs_plot_new(HS_PANEL_CHART);
    for (HsTheme theme = 0; theme < G_N_ELEMENTS(backgrounds); theme++) {
        g_autoptr(GBytes) bytes =
            pixels_of(plot, snapshot, (HsBox){0}, &(HsStyle){theme, 12, .clock = NAN});
        const uint32_t *pixels = g_bytes_get_data(bytes, NULL);
        size_t coloured = 0;
        for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++)
            coloured += (pixels[i] & 0xffffff) != (pixels[i] & 0xff) * 0x010101;
        g_assert_cmphex(pixels[0], ==, backgrounds[theme]);
        g_assert_cmpint(coloured == 0, ==, theme == HS_THEME_GREYSCALE);
    }
}

/* x = 1/(1 − t) blows up at t = 1, and is 2 at t = 1/2. */
static void test_clock_hides_the_ending(void)
{
    static const HsPanel panels[] = {HS_PANEL_PHASE, HS_PANEL_SERIES};
    g_autoptr(HsSnapshot) snapshot = test_snapshot("x'=x^2\ny'=x^2\nx(0)=1\ny(0)=1\n@ total=2\n",
                                                   NULL, HS_PANELS(HS_PANEL_SERIES));
    for (size_t i = 0; i < G_N_ELEMENTS(panels); i++) {
        g_autoptr(HsSketch) whole = hs_panel_sketch(panels[i], snapshot, &on_screen);
        g_autoptr(HsSketch) half = hs_panel_sketch(panels[i], snapshot, &(HsStyle){.clock = 0.5});
        HsRange shown = HS_RANGE_EMPTY;
        for (size_t k = 0; k < half->marks->len; k++) {
            const HsMark *mark = hs_sketch_mark(half, k);
            if (mark->live || mark->course != HS_COURSE_ANY || mark->look.shape == HS_CROSS)
                hs_range_include(&shown, hs_sketch_extent(half, mark).y.high);
        }
        assert_near(shown.high, 2, 1e-3);
        g_assert_null(half->remark);
        g_assert_true(whole->remark || panels[i] == HS_PANEL_PHASE);
        g_assert_true(
            hs_boxes_equal(hs_sketch_view(half, (HsBox){0}), hs_sketch_view(whole, (HsBox){0})));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/panels/csv", test_csv);
    g_test_add_func("/panels/bad-states", test_bad_states);
    g_test_add_func("/panels/fit", test_fit);
    g_test_add_func("/panels/pick", test_pick);
    g_test_add_func("/panels/kept-layers", test_kept_layers);
    g_test_add_func("/panels/clock-hides-the-ending", test_clock_hides_the_ending);
    g_test_add_func("/panels/themes", test_themes);
    return g_test_run();
}
