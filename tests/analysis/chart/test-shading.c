/* A chart is shaded for the equilibrium in focus, and tells its curves from those of others. */
#include "analysis/chart/charts.h"
#include "explore/tasks/store.h"
#include "plot/draw/path.h"
#include "plot/panels/panels.h"

/* The equilibria x = 1 and x = 3 have the rates 2r and 2r(1 + s), so that each has its Hopf curve
 * where τ times that is π/2. x = 2 is a saddle. */
static const char bistable[] = "u=delay(x,tau)\nx'=-r*(u-1)*(u-2)*(u-3)*(1+s*(u-1)/2)\n"
                               "par r=1, tau=0.6, s=1\nx(0)=1\n#: nonnegative x\n"
                               "#: parameter r 0.5:1.5\n#: parameter tau 0:1.2\n";

static HsSettings *charted(const char *source, const char *changes, const char *x, const char *y)
{
    HsSettings *settings = test_settings(source, changes);

    settings->panels = HS_PANELS(HS_PANEL_CHART) | HS_PANELS(HS_PANEL_STRIP);
    settings->chart[0] = hs_model_find_parameter(settings->model, x);
    settings->chart[1] = hs_model_find_parameter(settings->model, y);
    return settings;
}

static int value_at_marker(const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;

    return cells_value_at(
        snapshot->shading->cells,
        (HsPoint){settings->values[settings->chart[0]], settings->values[settings->chart[1]]});
}

static bool has_key(const HsSnapshot *snapshot, const char *pattern)
{
    g_autoptr(HsSketch) sketch = hs_panel_sketch(HS_PANEL_CHART, snapshot, &(HsStyle){0});

    for (size_t i = 0; i < sketch->marks->len; i++) {
        const char *key = hs_sketch_mark(sketch, i)->key;
        if (key != NULL && g_pattern_match_simple(pattern, key))
            return true;
    }
    return false;
}

/* Another equilibrium, with a negative effort, is stable throughout. */
static void test_agrees_with_strip(void)
{
    g_autoptr(HsSettings) settings = charted("leslie-economic", "tau=0.79", "v", "tau");
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);

    g_assert_cmpuint(snapshot->equilibria[snapshot->focus].spectrum->unstable, ==, 2);
    g_assert_cmpint(value_at_marker(snapshot), ==, 2);
    g_assert_cmpint(cells_value_at(snapshot->shading->cells, (HsPoint){0.1, 0.3}), ==, 0);
    assert_near(hs_chart_share(snapshot->chart, snapshot->chart->cells, 0), 1, 1e-6);
    g_assert_true(has_key(snapshot, "*shaded for (4, 2)"));
}

static void test_each_equilibrium(void)
{
    for (size_t focus = 0; focus < 3; focus += 2) {
        g_autoptr(HsSettings) settings = charted(bistable, NULL, "r", "tau");
        settings->focus = focus;
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        const HsChart *chart = snapshot->chart;
        const double rate = focus == 0 ? 2 : 4;
        const double corner = fmax(G_PI / 2 / rate / 1.2, 0.5);

        g_assert_cmpint(value_at_marker(snapshot), ==, focus == 0 ? 0 : 2);
        assert_near(hs_chart_share(chart, snapshot->shading->cells, 0),
                    corner - 0.5 + G_PI / 2 / rate / 1.2 * log(1.5 / corner), 5e-4);
        g_assert_cmpuint(chart->curves->len, >=, 2);
        for (size_t k = 0; k < chart->curves->len; k++) {
            const HsCurve *curve = chart->curves->pdata[k];
            const bool *own = snapshot->shading->own_curves->pdata[k];
            for (size_t i = 0; i + 1 < curve->count; i++)
                g_assert_cmpint(own[i], ==, fabs(curve->states[i] - 1 - (double)focus) < 1e-6);
        }
        g_assert_true(has_key(snapshot, "Hopf (other equilibrium)"));
    }
}

/* The upper equilibrium ends on the fold p = −2, and the lower one goes on. */
static void test_ends_on_fold(void)
{
    g_autoptr(HsSettings) settings =
        charted("x'=p+3*x-x^3-0.01*(x-delay(x,tau))\npar p=0, tau=1\nx(0)=2\n"
                "#: parameter p -3:3\n#: parameter tau 0:2\n",
                NULL, "p", "tau");
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    const GArray *cells = snapshot->shading->cells;

    assert_near(hs_chart_share(snapshot->chart, cells, HS_REGION_OTHER_EQUILIBRIA), 1.0 / 6, 1e-6);
    assert_near(hs_chart_share(snapshot->chart, cells, 0), 5.0 / 6, 1e-6);
    g_assert_cmpuint(snapshot->chart->curves->len, ==, 2);
    for (size_t k = 0; k < 2; k++) {
        const HsCurve *fold = snapshot->chart->curves->pdata[k];
        const bool *own = snapshot->shading->own_curves->pdata[k];
        g_assert_cmpint(own[fold->count / 2], ==, fold->points[0].x < 0);
    }
}

static HsSnapshot *settle(HsStore *store, const HsSettings *settings)
{
    hs_store_set(store, settings);
    g_assert_true(hs_store_run(store, HS_PACE_SLOW, NULL));
    return hs_store_snapshot(store);
}

static void test_reuses_its_work(void)
{
    g_autoptr(HsSettings) settings = charted(bistable, NULL, "r", "tau");
    g_autoptr(HsStore) store = hs_store_new(false);
    g_autoptr(HsSnapshot) first = settle(store, settings);

    hs_settings_set_value(settings, settings->chart[1], 1.1);
    g_autoptr(HsSnapshot) dragged = settle(store, settings);
    g_assert_nonnull(first->shading);
    g_assert_true(dragged->shading == first->shading);

    settings->focus = 2;
    g_autoptr(HsSnapshot) refocused = settle(store, settings);
    g_assert_true(refocused->chart == first->chart);
    g_assert_true(refocused->shading != first->shading);
}

static double length_left(HsCoverage *coverage, HsPoint from, HsPoint to)
{
    g_autoptr(HsPath) path = g_array_append_vals(hs_path_new(), ((HsPoint[]){from, to}), 2);
    g_autoptr(HsPath) rest = hs_path_uncovered(path, coverage);

    return hs_path_length(rest);
}

/* A second dashed line in the same place would fill the gaps of the first. */
static void test_coinciding_dashes(void)
{
    HsCoverage *coverage = hs_coverage_new(2);

    assert_near(length_left(coverage, (HsPoint){0, 0}, (HsPoint){100, 0}), 100, 1e-12);
    assert_near(length_left(coverage, (HsPoint){100, 0.3}, (HsPoint){0, 0.3}), 0, 1e-12);
    assert_near(length_left(coverage, (HsPoint){50, 0}, (HsPoint){150, 0}), 50, 0.05);
    assert_near(length_left(coverage, (HsPoint){20, -50}, (HsPoint){20, 50}), 100, 1e-12);
    assert_near(length_left(coverage, (HsPoint){30, 5}, (HsPoint){130, 5}), 100, 1e-12);
    hs_coverage_free(coverage);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/shading/agrees-with-strip", test_agrees_with_strip);
    g_test_add_func("/shading/each-equilibrium", test_each_equilibrium);
    g_test_add_func("/shading/ends-on-fold", test_ends_on_fold);
    g_test_add_func("/shading/reuses-its-work", test_reuses_its_work);
    g_test_add_func("/shading/coinciding-dashes", test_coinciding_dashes);
    return g_test_run();
}
