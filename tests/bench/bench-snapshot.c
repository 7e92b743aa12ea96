/* From new settings to the quick snapshot: the equilibria, their roots, the strip and the runs. */
#include "analysis/numeric/linear.h"
#include "bench/bench.h"
#include "explore/tasks/store.h"
#include "work/catalog.h"

enum {
    STEPS = 20,
    PROCESSES = 21
};

/* Unlike hs_store_run, this leaves out the orbits, which have a benchmark of their own. */
static void answer(HsStore *store, const HsSettings *settings)
{
    hs_store_set(store, settings);
    for (HsTask task = 0; task < HS_TASK_MARKS; task++) {
        if (hs_store_is_due(store, task)) {
            g_autoptr(HsJob) job = hs_store_make_job(store, task, NULL);
            hs_store_put(store, hs_job_run(job));
        }
    }
    hs_snapshot_unref(hs_store_snapshot(store));
}

static void answer_from_cold(void *settings)
{
    g_autoptr(HsStore) store = hs_store_new(false);
    answer(store, settings);
}

/* The median time of a step, as one slider leaves its default by 1/500 of its range at a time. */
static double time_drag(const HsSettings *defaults, size_t parameter)
{
    g_autoptr(HsSettings) settings = hs_settings_copy(defaults);
    g_autoptr(HsStore) store = hs_store_new(false);
    const HsRange range = settings->ranges[parameter];
    const double sign = settings->values[parameter] < hs_range_at(range, 0.5) ? 1 : -1;
    double times[STEPS];

    answer(store, settings);
    for (size_t i = 0; i < STEPS; i++) {
        settings->values[parameter] += sign * hs_range_width(range) / 500;
        const double start = bench_clock();
        answer(store, settings);
        times[i] = bench_clock() - start;
    }
    return bench_quantile(times, STEPS, 0.5);
}

static void report_spread(const char *job, GArray *times, double median_target, double worst_target)
{
    g_autofree char *median = g_strconcat(job, ": median", NULL);
    g_autofree char *worst = g_strconcat(job, ": worst", NULL);

    bench_report(median, bench_quantile((double *)times->data, times->len, 0.5), "ms",
                 median_target);
    bench_report(worst, bench_quantile((double *)times->data, times->len, 1), "ms", worst_target);
}

static void bench_catalog(void)
{
    g_autoptr(GArray) cold = g_array_new(false, false, sizeof(double));
    g_autoptr(GArray) steps = g_array_new(false, false, sizeof(double));

    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autoptr(HsSettings) settings = test_settings(*id, NULL);
        settings->panels = HS_PANELS_QUICK;
        const double from_cold = bench_time(answer_from_cold, settings);
        g_array_append_val(cold, from_cold);
        g_printerr("%s: %.2f ms from cold; a step of", *id, from_cold);
        for (size_t i = 0; i < settings->model->n_parameters; i++) {
            const double step = time_drag(settings, i);
            g_array_append_val(steps, step);
            g_printerr(" %s %.2f", settings->model->parameters[i].name, step);
        }
        g_printerr("\n");
    }
    report_spread("quick snapshot of each catalog model, from cold", cold, 4, NAN);
    report_spread("quick snapshot after a step of each slider of each model", steps, 1, 4);
}

/* Wall time, since starting a process is partly the kernel's work. */
static void bench_process(void)
{
    const char *command[] = {
        g_getenv("HOPFSCOTCH_CLI"), "analyze", "may", "--along", "tau=0:25", "--json", NULL};
    double times[PROCESSES];

    for (size_t i = 0; i < PROCESSES; i++) {
        const gint64 start = g_get_monotonic_time();
        int status;
        if (!g_spawn_sync(NULL, (GStrv)command, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                          NULL, &status, NULL) ||
            status != 0)
            g_error("%s failed", command[0]);
        times[i] = (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;
    }
    bench_report("`analyze may` along τ from 0 to 25, as a whole process",
                 bench_quantile(times, PROCESSES, 0.5), "ms", 15);
}

int main(void)
{
    hs_numeric_init();
    bench_catalog();
    bench_process();
    return 0;
}
