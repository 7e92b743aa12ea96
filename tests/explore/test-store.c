#include "explore/tasks/store.h"
#include "support/support.h"

static HsStore *settled_store(const HsSettings *settings)
{
    HsStore *store = hs_store_new(true);

    hs_store_set(store, settings);
    g_assert_true(hs_store_run(store, HS_PACE_SLOW, NULL));
    return store;
}

static void move(HsStore *store, HsSettings *settings, const char *name, double value)
{
    hs_settings_set_value(settings, hs_model_find_parameter(settings->model, name), value);
    hs_store_set(store, settings);
}

static void test_delay_keeps_what_it_cannot_change(void)
{
    g_autoptr(HsSettings) settings = test_settings("holling-prey-harvest", NULL);
    g_autoptr(HsStore) store = settled_store(settings);
    const HsTask kept[] = {HS_TASK_EQUILIBRIA, HS_TASK_SWEEP, HS_TASK_CYCLES, HS_TASK_CHART};
    const HsTask renewed[] = {HS_TASK_SPECTRA, HS_TASK_RUNS, HS_TASK_ORBITS};

    move(store, settings, "tau", 1.6);
    for (size_t i = 0; i < G_N_ELEMENTS(kept); i++)
        g_assert_cmpint(hs_store_state(store, kept[i]), ==, HS_PART_READY);
    for (size_t i = 0; i < G_N_ELEMENTS(renewed); i++)
        g_assert_cmpint(hs_store_state(store, renewed[i]), ==, HS_PART_STALE);
}

static void test_stale_parts_are_marked(void)
{
    g_autoptr(HsSettings) settings = test_settings("holling-prey-harvest", "tau=1.6");
    g_autoptr(HsStore) store = settled_store(settings);

    move(store, settings, "K", 4.01);
    g_assert_true(hs_store_run(store, HS_PACE_QUICK, NULL));
    g_autoptr(HsSnapshot) early = hs_store_snapshot(store);
    g_assert_false(hs_snapshot_is_complete(early));
    g_assert_cmpint(early->sweep_state, ==, HS_PART_STALE);
    g_assert_cmpint(early->cycles_state, ==, HS_PART_STALE);
    g_assert_cmpint(early->chart_state, ==, HS_PART_STALE);
    g_assert_nonnull(early->chart);
    g_assert_cmpuint(early->orbits->len, ==, 0);

    /* The cycle follows the slider before its branch is known again. */
    g_assert_true(hs_store_run(store, HS_PACE_BRISK, NULL));
    g_autoptr(HsSnapshot) tracked = hs_store_snapshot(store);
    g_assert_cmpint(tracked->cycles_state, ==, HS_PART_STALE);
    g_assert_cmpuint(tracked->orbits->len, ==, 1);

    g_assert_true(hs_store_run(store, HS_PACE_SLOW, NULL));
    g_autoptr(HsSnapshot) late = hs_store_snapshot(store);
    g_assert_true(hs_snapshot_is_complete(late));
    assert_relative(((HsOrbit *)tracked->orbits->pdata[0])->period,
                    ((HsOrbit *)late->orbits->pdata[0])->period, 1e-5);
}

static void test_other_axes_are_not_shown_as_stale(void)
{
    g_autoptr(HsSettings) settings = test_settings("holling-prey-harvest", NULL);
    g_autoptr(HsStore) store = settled_store(settings);

    settings->chart[0] = hs_model_find_parameter(settings->model, "K");
    hs_store_set(store, settings);
    g_assert_cmpint(hs_store_state(store, HS_TASK_CHART), ==, HS_PART_PENDING);
    g_assert_null(hs_store_get(store, HS_TASK_CHART));
}

static void test_computes_only_what_is_shown(void)
{
    g_autoptr(HsSettings) settings = test_settings("holling-prey-harvest", NULL);

    settings->panels = HS_PANELS(HS_PANEL_ROOTS);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    g_assert_cmpuint(snapshot->n_runs, ==, 0);
    g_assert_cmpint(snapshot->cycles_state, ==, HS_PART_ABSENT);
    g_assert_cmpint(snapshot->chart_state, ==, HS_PART_ABSENT);
    assert_near(snapshot->equilibria[snapshot->focus].state[0], 2, 1e-12);
    assert_near(snapshot->equilibria[snapshot->focus].state[1], 0.675, 1e-12);
}

static void test_cancelled(void)
{
    g_autoptr(HsSettings) settings = test_settings("may", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    g_assert_null(hs_snapshot_compute(settings, cancellable));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/store/delay-keeps-results", test_delay_keeps_what_it_cannot_change);
    g_test_add_func("/store/stale-parts", test_stale_parts_are_marked);
    g_test_add_func("/store/other-axes", test_other_axes_are_not_shown_as_stale);
    g_test_add_func("/store/only-what-is-shown", test_computes_only_what_is_shown);
    g_test_add_func("/store/cancelled", test_cancelled);
    return g_test_run();
}
