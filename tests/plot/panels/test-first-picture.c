/* What a model with no `#:` lines looks like: its axes, rows, third axis, caveats and ways on. */
#include "support/figures.h"

#include "plot/draw/projection.h"
#include "plot/panels/panels.h"
#include "report/offers.h"
#include "report/remarks.h"
#include "work/work.h"

static const HsStyle in_print = {.font_size = 10, .clock = NAN};
static const HsPanels of_runs = HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_SERIES);

static const char lorenz[] = "x'=10*(y-x)\ny'=r*x-y-x*z\nz'=x*y-8/3*z\npar r=28\n"
                             "init x=-7.5,y=-3.6,z=30\n@ total=30,xp=x,yp=y,zp=z,axes=3d\n"
                             "@ xlo=-1.5,xhi=1.5,ylo=-2,yhi=2\n";

/* v = 100 e^(−at), m = e^(−t) and h = 1 − e^(−t). */
static const char sizes[] = "v'=-a*v\nm'=-m\nh'=1-h\npar a=1\ninit v=100,m=1\n@ total=10\n";

static HsSketch *sketch_of(const HsSettings *settings, HsPanel panel, HsSnapshot **snapshot)
{
    g_autoptr(HsSettings) shown = hs_settings_copy(settings);
    shown->panels = HS_PANELS(panel);
    *snapshot = hs_snapshot_compute(shown, NULL);
    return hs_panel_sketch(panel, *snapshot, &in_print);
}

static size_t count_marks(const HsSketch *sketch, HsLayer layer)
{
    size_t count = 0;
    for (size_t i = 0; i < sketch->marks->len; i++)
        count += hs_sketch_mark(sketch, i)->layer == layer;
    return count;
}

static void test_branch_to_infinity(void)
{
    const HsPanels branch = HS_PANELS(HS_PANEL_BRANCH);

    /* x = 1/a for a from 0 to 2. */
    g_autoptr(HsSnapshot) pole = test_snapshot("x'=1-a*x\npar a=1\n", NULL, branch);
    HsRange shown = hs_plot_fit(HS_PANEL_BRANCH, pole).y;
    g_assert_true(shown.low < 0.5 && shown.high > 4 && shown.high < 15);

    /* The run settles on x = a, and x = 1000 + a is far away. */
    g_autoptr(HsSnapshot) far = test_snapshot("x'=(x-a)*(x-a-1000)/1000\npar a=1\n", NULL, branch);
    shown = hs_plot_fit(HS_PANEL_BRANCH, far).y;
    g_assert_true(shown.low < 0.1 && shown.high > 2 && shown.high < 3);

    /* A parabola is shown whole. */
    g_autoptr(HsSnapshot) fold = test_snapshot("x'=a-x^2\npar a=2\ninit x=1\n", NULL, branch);
    g_assert_cmpfloat(hs_plot_fit(HS_PANEL_BRANCH, fold).y.high, >, 2);
}

static void test_start_at_rest(void)
{
    g_autoptr(HsSnapshot) rest =
        test_snapshot("v'=-200/3-v\nw'=0.1+0.2-0.3-w+1e-3*(v+200/3)^4\ninit v=-66.67\n@ total=20\n",
                      NULL, of_runs);
    const HsBox box = hs_plot_fit(HS_PANEL_PHASE, rest);
    g_assert_cmpfloat(hs_range_width(box.x), >, 10);
    g_assert_cmpfloat(hs_range_width(box.y), >, 1);

    /* Small numbers that do move are no rounding. */
    g_autoptr(HsSnapshot) small = test_snapshot("c'=-c\ninit c=1e-9\n@ total=5\n", NULL, of_runs);
    assert_relative(hs_plot_fit(HS_PANEL_SERIES, small).y.high, 1.06e-9, 0.01);
}

static void test_clocks(void)
{
    static const struct {
        const char *line;
        bool is_clock;
    } cases[] = {{"aux s=t/1000", true}, {"aux s=(t-5)*k+1", true}, {"s'=1", true},
                 {"aux s=t*t", false},   {"aux s=k/t", false},      {"aux s=t+x", false},
                 {"aux s=sin(t)", false}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf(
            "x'=y\ny'=-k*x\npar k=2\n%s\n@ xp=s,yp=y,xlo=0,xhi=80\n", cases[i].line);
        g_autoptr(HsSettings) settings = test_settings(text, NULL);
        g_assert_cmpuint(settings->phase[0], ==, cases[i].is_clock ? 0 : 2);
        g_assert_true(hs_range_is_set(settings->views[HS_PANEL_PHASE].x) != cases[i].is_clock);
    }
}

static void test_rows(void)
{
    g_autoptr(HsSettings) settings = test_settings(sizes, NULL);
    g_autoptr(HsSnapshot) snapshot = NULL;
    g_autoptr(HsSketch) sketch = sketch_of(settings, HS_PANEL_SERIES, &snapshot);
    g_assert_cmpuint(sketch->n_inner, ==, 2);
    assert_relative(sketch->inner[0].fixed.high, 110, 0.03);
    assert_relative(sketch->inner[1].fixed.high, 1.1, 0.03);
    g_assert_cmpuint(sketch->fit.series.rows[2], ==, 1);
    const HsFigure figure = test_figure(HS_PANELS(HS_PANEL_SERIES));
    assert_page_clear(&figure, snapshot, "rows");

    /* A drag holds the rows and their ranges, though v then grows. */
    g_autoptr(HsSnapshot) growing = test_snapshot(sizes, "a=-0.1", of_runs);
    HsStyle holding = {.clock = NAN, .holding = HS_HOLD, .held = sketch->fit};
    g_autoptr(HsSketch) held = hs_panel_sketch(HS_PANEL_SERIES, growing, &holding);
    g_assert_cmpfloat(held->inner[0].fixed.high, ==, sketch->inner[0].fixed.high);
    holding.holding = HS_WIDEN;
    g_autoptr(HsSketch) wider = hs_panel_sketch(HS_PANEL_SERIES, growing, &holding);
    g_assert_cmpfloat(wider->inner[0].fixed.high, >, 100 * G_E);

    /* Each row has a log scale of its own: v ends at 100 e⁻¹⁰. */
    hs_panel_options_set_layer(&settings->options[HS_PANEL_SERIES], HS_LAYER_ROWS, true);
    settings->options[HS_PANEL_SERIES].axes[1].scale = HS_SCALE_LOG;
    g_autoptr(HsSnapshot) logged = NULL;
    g_autoptr(HsSketch) apart = sketch_of(settings, HS_PANEL_SERIES, &logged);
    g_assert_cmpuint(apart->n_inner, ==, 3);
    g_assert_true(hs_knee_is_log(apart->inner[0].knee));
    g_assert_true(hs_range_contains((HsRange){1e-4, 100 * exp(-10)}, apart->inner[0].fixed.low));
}

static void test_choice_is_saved(void)
{
    g_autoptr(HsSettings) settings = test_settings(sizes, NULL);
    hs_settings_choose_series(settings, (const size_t[]){2, 0}, 2);
    settings->phase[2] = 2;
    settings->turn = (HsTurn){-75, 10, 2};
    g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
    assert_matches(text, "*#: format 2\n*#: phase v m h\n#: series h v\n*#: turn -75 10 2\n*");

    g_autoptr(HsWork) work = hs_work_read(text, "saved.ode", NULL, NULL);
    g_autoptr(HsSettings) carried = hs_work_carry_over(settings, work);
    g_assert_cmpmem(work->settings->series, sizeof settings->series, settings->series,
                    sizeof settings->series);
    g_assert_true(hs_turns_equal(work->settings->turn, settings->turn));
    g_assert_true(hs_settings_equal(carried, work->settings));

    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    g_autofree char *csv = hs_plot_csv(HS_PANEL_SERIES, snapshot);
    assert_matches(csv, "run,label,t,h,v*1,,0,0,100*");
}

/* Seen along y the picture is the plane of x and z, and from above that of x and y. */
static void test_space(void)
{
    static const struct {
        double elevation;
        size_t upright;
    } sights[] = {{0, 2}, {90, 1}};
    const double wing[] = {sqrt(72), sqrt(72), 27};
    g_autoptr(HsSettings) settings = test_settings(lorenz, NULL);
    g_assert_true(hs_settings_in_space(settings));

    for (size_t s = 0; s < G_N_ELEMENTS(sights); s++) {
        settings->turn = (HsTurn){0, sights[s].elevation, 1};
        g_autoptr(HsSnapshot) snapshot = NULL;
        g_autoptr(HsSketch) sketch = sketch_of(settings, HS_PANEL_PHASE, &snapshot);
        const HsScale across = hs_space_scale(sketch, 0),
                      up = hs_space_scale(sketch, sights[s].upright);
        const HsPoint expected = {hs_scale_position(&across, wing[0]),
                                  hs_scale_position(&up, wing[sights[s].upright])};
        double nearest = INFINITY;
        for (size_t i = 0; i < sketch->marks->len; i++) {
            const HsMark *mark = hs_sketch_mark(sketch, i);
            if (mark->pick == HS_PICK_EQUILIBRIUM)
                nearest = fmin(nearest, hs_distance(*hs_sketch_points(sketch, mark), expected));
        }
        g_assert_cmpfloat(nearest, <, 1e-9);
        g_assert_cmpfloat(across.data.high, >, 15);
        const HsFigure figure = test_figure(HS_PANELS(HS_PANEL_PHASE));
        assert_page_clear(&figure, snapshot, "space");
    }
}

static void test_burying_manifolds(void)
{
    g_autoptr(HsSettings) settings = test_settings(lorenz, NULL);
    g_autoptr(HsSnapshot) chaos = NULL;
    g_autoptr(HsSketch) hidden = sketch_of(settings, HS_PANEL_PHASE, &chaos);
    g_assert_cmpuint(count_marks(hidden, HS_LAYER_MANIFOLDS), ==, 0);

    hs_panel_options_set_layer(&settings->options[HS_PANEL_PHASE], HS_LAYER_MANIFOLDS, true);
    g_autoptr(HsSnapshot) asked = NULL;
    g_autoptr(HsSketch) shown = sketch_of(settings, HS_PANEL_PHASE, &asked);
    g_assert_cmpuint(count_marks(shown, HS_LAYER_MANIFOLDS), ==, 2);

    g_autoptr(HsSnapshot) saddle =
        test_snapshot("x'=x-x^3\ny'=-y\ninit x=-0.1,y=-1\n", NULL, of_runs);
    g_autoptr(HsSketch) plain = hs_panel_sketch(HS_PANEL_PHASE, saddle, &in_print);
    g_assert_cmpuint(count_marks(plain, HS_LAYER_MANIFOLDS), >, 0);
}

static void test_said_once(void)
{
    g_autoptr(GString) said = g_string_new("One. Two.");
    g_autofree char *rest = hs_remark_unsaid("Two. Three at 1.5. One. Four.", said);
    g_assert_cmpstr(rest, ==, "Three at 1.5. Four.");
    g_assert_null(hs_remark_unsaid("Four.", said));

    g_autoptr(HsSnapshot) snapshot = test_snapshot("x'=x^2+1\nx(0)=1\n", NULL, of_runs);
    const HsStyle together = {.clock = NAN, .on_show = of_runs};
    g_autoptr(HsSketch) series = hs_panel_sketch(HS_PANEL_SERIES, snapshot, &together);
    g_autoptr(HsSketch) phase = hs_panel_sketch(HS_PANEL_PHASE, snapshot, &together);
    g_autofree char *caveats = hs_plot_caveats(snapshot, "");
    assert_matches(series->remark, "*without bound*");
    g_assert_null(phase->remark);
    g_assert_cmpstr(caveats, ==, series->remark);
    g_assert_null(hs_plot_caveats(snapshot, caveats));
}

/* The first way on fills the panel. */
static void test_offers(void)
{
    static const struct {
        const char *source, *changes;
        HsPanel panel;
    } cases[] = {
        {"holling-prey-harvest", "H=0.7", HS_PANEL_ROOTS},
        {"hutchinson", "tau=1", HS_PANEL_MULTIPLIERS},
        {"x'=a-3-x^2\npar a=1\n", NULL, HS_PANEL_STRIP},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const HsPanel panel = cases[i].panel;
        g_autoptr(HsSnapshot) empty =
            test_snapshot(cases[i].source, cases[i].changes, HS_PANELS(panel));
        g_assert_true(hs_plot_is_empty(panel, empty));

        g_autoptr(GArray) offers = hs_offers_for(empty, panel);
        const HsOffer *offer = &g_array_index(offers, HsOffer, 0);
        g_autoptr(HsSettings) settings = hs_settings_copy(empty->settings);
        offer->take(offer, settings);
        g_autoptr(HsSnapshot) filled = hs_snapshot_compute(settings, NULL);
        g_assert_true(hs_plot_has_data(panel, filled));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/first-picture/branch-to-infinity", test_branch_to_infinity);
    g_test_add_func("/first-picture/start-at-rest", test_start_at_rest);
    g_test_add_func("/first-picture/clocks", test_clocks);
    g_test_add_func("/first-picture/rows", test_rows);
    g_test_add_func("/first-picture/choice-is-saved", test_choice_is_saved);
    g_test_add_func("/first-picture/space", test_space);
    g_test_add_func("/first-picture/burying-manifolds", test_burying_manifolds);
    g_test_add_func("/first-picture/said-once", test_said_once);
    g_test_add_func("/first-picture/offers", test_offers);
    return g_test_run();
}
