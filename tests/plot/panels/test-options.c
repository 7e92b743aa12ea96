/* What editing a panel does to its sketch and its page. */
#include "support/figures.h"

#include "plot/draw/typed-text.h"
#include "plot/panels/panels.h"
#include "work/work.h"

/* `lines` are those of saved work, without their `#:`. */
static HsSnapshot *edited(const char *model, HsPanels panels, const char *lines)
{
    g_autoptr(HsSettings) settings = test_settings(model, NULL);
    g_auto(GStrv) each = g_strsplit(lines, "\n", -1);
    for (size_t i = 0; each[i]; i++) {
        g_auto(GStrv) halves = g_strsplit(each[i], " ", 2);
        g_autoptr(GError) error = NULL;
        hs_work_apply_line(settings, halves[0], halves[1], &error);
        g_assert_no_error(error);
    }
    const HsFigure figure = test_figure(panels);
    return hs_export_compute(&figure, settings, NULL, NULL);
}

static HsSketch *sketch_of(HsPanel panel, const HsSnapshot *snapshot)
{
    return hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN});
}

static const HsMark *find_key(const HsSketch *sketch, const char *pattern)
{
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(sketch, i);
        g_autofree char *key = mark->key ? hs_text_to_plain(mark->key) : NULL;
        if (key && g_pattern_match_simple(pattern, key))
            return mark;
    }
    return NULL;
}

static void test_typed_text(void)
{
    static const char *const cases[][2] = {
        {"delay, \\tau_1", "delay, τ₁"},
        {"\\tau_0^+ and \\Omega", "τ₀⁺ and Ω"},
        {"rate (s^-1), 10^{-12}", "rate (s⁻¹), 10⁻¹²"},
        {"N_max/2", "N" HS_TEXT_LOWER "max" HS_TEXT_LEVEL "/2"},
        {"E^*", "E*"},
        {"$x_1-\\mathrm{d}$", HS_NAME("x") "₁−d"},
        {"$\\delta t$", "δ" HS_NAME("t")},
        {"a\\_b costs $5, C:\\quota {1} ^ _", "a_b costs $5, C:\\quota {1} ^ _"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = hs_text_from_typed(cases[i][0]);
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void test_any_typed_text_is_markup(void)
{
    static const char *const pieces[] = {"_",     "^",      "{", "}",    "$", "\\",
                                         "\\tau", "\\text", "x", "1",    "<", "&amp",
                                         "\x02",  "\x0e",   "é", "\xff", " "};
    g_autoptr(GRand) random = g_rand_new_with_seed(14);
    for (int trial = 0; trial < 2000; trial++) {
        g_autoptr(GString) typed = g_string_new(NULL);
        for (int i = g_rand_int_range(random, 0, 30); i > 0; i--)
            g_string_append(typed, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        g_autofree char *text = hs_text_from_typed(typed->str);
        g_autofree char *markup = hs_text_to_markup(text, 10);
        g_assert_true(pango_parse_markup(markup, -1, 0, NULL, NULL, NULL, NULL));
    }
}

static void test_layers(void)
{
    const HsPanels panels = HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_STRIP);
    g_autoptr(HsSnapshot) usual = edited("holling-prey-harvest", panels, "layers phase +manifolds");
    g_autoptr(HsSnapshot) bare =
        edited("holling-prey-harvest", panels,
               "layers phase -nullclines -manifolds\nlayers strip -cursor");
    static const struct {
        const char *key;
        HsPanel panel;
        bool stays;
    } keys[] = {{"x′ = 0", HS_PANEL_PHASE, false},
                {"*manifold", HS_PANEL_PHASE, false},
                {"stable equilibrium", HS_PANEL_PHASE, true},
                {"τ = *", HS_PANEL_STRIP, false}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        g_autoptr(HsSketch) with = sketch_of(keys[i].panel, usual);
        g_autoptr(HsSketch) without = sketch_of(keys[i].panel, bare);
        g_assert_nonnull(find_key(with, keys[i].key));
        g_assert_cmpint(find_key(without, keys[i].key) != NULL, ==, keys[i].stays);
    }
    g_assert_cmpuint(bare->n_manifolds, ==, 0);
}

/* On a log axis e^(−t) is a straight line. */
static void test_log_axis(void)
{
    g_autoptr(HsSnapshot) snapshot = edited("x'=-x\nx(0)=1\n", HS_PANELS(HS_PANEL_SERIES),
                                            "span 10\nscale series y log\nview series - -1:2");
    g_autoptr(HsSketch) sketch = sketch_of(HS_PANEL_SERIES, snapshot);
    const HsBox view = hs_sketch_view(sketch, snapshot->settings->views[HS_PANEL_SERIES]);
    const HsScale scale = hs_scale_make(view.y, sketch->y.knee, 0, log(view.y.high / view.y.low));
    g_assert_cmpfloat(view.y.high, ==, 2);
    g_assert_true(view.y.low < exp(-10) && view.y.low > exp(-11));

    const HsMark *run = find_key(sketch, "x");
    for (size_t i = 0; i < run->count; i++) {
        const HsPoint point = hs_sketch_points(sketch, run)[i];
        assert_near(hs_scale_position(&scale, 1) - hs_scale_position(&scale, point.y), point.x,
                    1e-3);
    }
}

static void test_runs(void)
{
    const HsPanels panels = HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_SERIES);
    g_autoptr(HsSnapshot) snapshot =
        edited("holling-prey-harvest", panels,
               "run x=1.5\npin tau=1\nlayers series -rows\nstyle pin 1 colour=#102030; \\tau_1");
    g_autoptr(HsSketch) phase = sketch_of(HS_PANEL_PHASE, snapshot);
    g_autoptr(HsSketch) series = sketch_of(HS_PANEL_SERIES, snapshot);
    g_assert_true(find_key(phase, "run 2*")->run == &snapshot->runs[1]);
    g_assert_true(find_key(series, "*run 2*")->run == &snapshot->runs[1]);
    g_assert_cmpint(find_key(phase, "τ₁")->look.ink, ==, HS_INK_OWN + 0x102030);
    g_assert_cmpint(find_key(series, "*τ₁*")->look.ink, ==, HS_INK_OWN + 0x102030);
}

static void test_texts_stay_clear(void)
{
    const HsFigure figure = test_figure(HS_PANELS_QUICK);
    g_autoptr(HsSnapshot) snapshot =
        edited("holling-prey-harvest", figure.panels,
               "legend phase top-left\nlegend roots bottom-right\nscale strip x log\n"
               "annotate phase 2 0.675; one\nannotate phase 2 0.675; two, at the same point\n"
               "annotate roots 0 0 900 900; far away\nannotate strip 1 0; here\n"
               "label series y; a title that is a good deal longer than the axis has room for");
    assert_page_clear(&figure, snapshot, "edited");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/options/typed-text", test_typed_text);
    g_test_add_func("/options/any-typed-text-is-markup", test_any_typed_text_is_markup);
    g_test_add_func("/options/layers", test_layers);
    g_test_add_func("/options/log-axis", test_log_axis);
    g_test_add_func("/options/runs", test_runs);
    g_test_add_func("/options/texts-stay-clear", test_texts_stay_clear);
    return g_test_run();
}
