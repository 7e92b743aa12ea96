#include "explore/worker.h"
#include "support/support.h"

typedef struct {
    HsWorker *worker;
    HsSnapshot *newest;
    size_t delivered;
    GThread *thread;
} Listener;

/* Whatever is not marked stale must belong to the snapshot's own settings. */
static void check_consistent(const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autofree double *f = g_new(double, field->n *(field->n + 1));

    for (size_t i = 0; i < snapshot->n_equilibria; i++) {
        hs_steady_equations(field, snapshot->equilibria[i].state, f, &f[field->n]);
        for (size_t k = 0; k < field->n; k++)
            assert_near(f[k], 0, 1e-7);
    }
    for (size_t i = 0; i < snapshot->orbits->len; i++)
        assert_near(((HsOrbit *)snapshot->orbits->pdata[i])->value,
                    settings->values[settings->along], 1e-12);
    for (size_t i = 0; i < snapshot->n_runs; i++)
        g_assert_cmpfloat(snapshot->runs[i].lag, ==, hs_field_longest_lag(field));
}

static void on_snapshot(HsSnapshot *snapshot, void *data)
{
    Listener *listener = data;

    g_assert_true(g_thread_self() == listener->thread);
    check_consistent(snapshot);
    g_clear_pointer(&listener->newest, hs_snapshot_unref);
    listener->newest = hs_snapshot_ref(snapshot);
    listener->delivered++;
}

static void set_up(Listener *listener, G_GNUC_UNUSED const void *data)
{
    listener->thread = g_thread_self();
    listener->worker = hs_worker_new(on_snapshot, listener);
}

static void tear_down(Listener *listener, G_GNUC_UNUSED const void *data)
{
    hs_worker_free(listener->worker);
    g_clear_pointer(&listener->newest, hs_snapshot_unref);
}

static void wait_for(Listener *listener, const HsSettings *settings)
{
    while (listener->newest == NULL || !hs_settings_equal(listener->newest->settings, settings) ||
           !hs_snapshot_is_complete(listener->newest))
        g_main_context_iteration(NULL, true);
}

static void test_ends_on_last_value(Listener *listener, G_GNUC_UNUSED const void *data)
{
    g_autoptr(HsSettings) settings = test_settings("holling-prey-harvest", NULL);

    for (int step = 0; step <= 300; step++) {
        hs_settings_set_value(settings, settings->along, 1.3 + step / 1000.0);
        hs_worker_request(listener->worker, settings);
    }
    wait_for(listener, settings);

    const HsSnapshot *snapshot = listener->newest;
    g_assert_cmpuint(snapshot->equilibria[snapshot->focus].spectrum->unstable, ==, 2);
    g_assert_cmpuint(snapshot->orbits->len, ==, 1);
    g_assert_cmpint(snapshot->chart_state, ==, HS_PART_READY);
    g_assert_cmpuint(listener->delivered, <, 300);
}

static void test_marks_sliders(Listener *listener, G_GNUC_UNUSED const void *data)
{
    g_autoptr(HsSettings) settings = test_settings("holling-predator-harvest", NULL);
    const size_t harvest = hs_model_find_parameter(settings->model, "H");
    size_t folds = 0;

    hs_worker_request(listener->worker, settings);
    wait_for(listener, settings);

    const GPtrArray *marks = listener->newest->marks[harvest];
    for (size_t i = 0; i < marks->len; i++) {
        const HsBifurcation *mark = marks->pdata[i];
        if (mark->kind == HS_FOLD) {
            assert_near(mark->value, 3.0 / 16, 1e-9);
            folds++;
        }
    }
    g_assert_cmpuint(folds, ==, 1);
}

/* After random drags and changes of model and page, the answer is that of a fresh computation. */
static void test_random_requests(Listener *listener, G_GNUC_UNUSED const void *data)
{
    static const char *const ids[] = {"holling-prey-harvest", "holling-predator-harvest",
                                      "hutchinson", "seasonal-harvest", "leslie-economic"};
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    g_autoptr(HsSettings) settings = NULL;

    for (size_t round = 0; round < G_N_ELEMENTS(ids); round++) {
        hs_settings_free(settings);
        settings = test_settings(ids[round], NULL);
        for (int step = 0; step < 40; step++) {
            const size_t parameter = g_rand_int(random) % MIN(3, settings->model->n_parameters);
            const double value = settings->model->parameters[parameter].value;
            hs_settings_set_value(settings, parameter,
                                  value * g_rand_double_range(random, 0.9, 1.1));
            settings->panels = 1 + g_rand_int(random) % HS_PANELS_ALL;
            hs_worker_request(listener->worker, settings);
            g_usleep(g_rand_int(random) % 8000);
            g_main_context_iteration(NULL, false);
        }
        if (round % 2 == 1)
            continue;
        wait_for(listener, settings);
        g_autoptr(HsSnapshot) fresh = hs_snapshot_compute(settings, NULL);
        g_assert_cmpuint(listener->newest->n_equilibria, ==, fresh->n_equilibria);
        g_assert_cmpuint(listener->newest->focus, ==, fresh->focus);
        g_assert_cmpuint(listener->newest->orbits->len, ==, fresh->orbits->len);
        g_assert_cmpuint(listener->newest->sweep->n_bifurcations, ==, fresh->sweep->n_bifurcations);
    }
}

static void test_freed_while_busy(Listener *listener, G_GNUC_UNUSED const void *data)
{
    g_autoptr(HsSettings) settings = test_settings("mackey-glass", "tau=2");

    settings->panels = HS_PANELS_ALL;
    hs_worker_request(listener->worker, settings);
    while (listener->newest == NULL)
        g_main_context_iteration(NULL, true);
    hs_settings_set_value(settings, settings->along, 1.5);
    hs_worker_request(listener->worker, settings);
    g_clear_pointer(&listener->worker, hs_worker_free);

    const size_t delivered = listener->delivered;
    while (g_main_context_iteration(NULL, false))
        continue;
    g_assert_cmpuint(listener->delivered, ==, delivered);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add("/worker/ends-on-last-value", Listener, NULL, set_up, test_ends_on_last_value,
               tear_down);
    g_test_add("/worker/marks-sliders", Listener, NULL, set_up, test_marks_sliders, tear_down);
    g_test_add("/worker/random-requests", Listener, NULL, set_up, test_random_requests, tear_down);
    g_test_add("/worker/freed-while-busy", Listener, NULL, set_up, test_freed_while_busy,
               tear_down);
    return g_test_run();
}
