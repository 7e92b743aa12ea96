/* Characteristic roots, and sweeps along one parameter. */
#include "analysis/branches/sweep.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "bench/bench.h"

typedef struct {
    HsField *field;
    HsEquilibria *equilibria;
    HsCharacteristic *delta; /* at the last equilibrium of coexistence */
    HsSpectrum *nearby;
    HsAxis axis;
} Job;

static void job_clear(Job *job)
{
    hs_spectrum_free(job->nearby);
    hs_characteristic_free(job->delta);
    hs_equilibria_free(job->equilibria);
    hs_field_free(job->field);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static Job job_new(const char *source, const char *changes)
{
    Job job = {.field = test_field(source, changes)};
    const double *state = NULL;

    job.equilibria = hs_equilibria_find(job.field, NULL, NULL);
    for (size_t i = 0; i < job.equilibria->count; i++)
        if (hs_state_is_positive(job.field->model, job.equilibria->scales,
                                 job.equilibria->items[i].state))
            state = job.equilibria->items[i].state;
    g_assert_nonnull(state);
    job.delta = hs_characteristic_new(job.field, state);
    return job;
}

static void find_roots(void *data)
{
    const Job *job = data;
    g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(job->delta, 10, job->nearby, NULL);

    g_assert_null(spectrum->caveat);
}

static void count_roots(void *data)
{
    g_assert_true(hs_count_unstable_roots(((const Job *)data)->delta) != HS_NONE);
}

static void sweep(void *data)
{
    const Job *job = data;
    g_autoptr(HsSweep) found = hs_sweep_find(job->field, job->axis, job->equilibria, NULL);

    g_assert_cmpuint(found->n_bifurcations, >, 0);
}

static double time_sweep(Job *job, const char *name, double low, double high)
{
    job->axis = test_axis(job->field->model, name, low, high);
    return bench_time(sweep, job);
}

static void bench_may(void)
{
    g_auto(Job) job = job_new("may", "tau=10");
    g_auto(Job) before = job_new("may", "tau=9.9");

    bench_report("Ten rightmost roots of `may` at τ = 10, from cold", bench_time(find_roots, &job),
                 "ms", 1);
    job.nearby = hs_spectrum_find(before.delta, 10, NULL, NULL);
    bench_report("The same from those at τ = 9.9", bench_time(find_roots, &job), "ms", NAN);
    bench_report("The count of its unstable roots", bench_time(count_roots, &job), "ms", NAN);
    bench_report("`may` along τ from 0 to 25, with 7 Hopf points and their l1",
                 time_sweep(&job, "tau", 0, 25), "ms", 2);
}

static void bench_coefficients(void)
{
    g_auto(Job) staged = job_new("stage-structured", NULL);
    g_auto(Job) harvested = job_new("holling-prey-harvest", NULL);

    bench_report("`stage-structured` along τ from 0 to 7, where τ is in a coefficient",
                 time_sweep(&staged, "tau", 0, 7), "ms", NAN);
    bench_report("`holling-prey-harvest` along H from 0 to 0.6, all branches",
                 time_sweep(&harvested, "H", 0, 0.6), "ms", NAN);
}

/* Diffusion along a chain, with delayed feedback in the first variable or in every one. */
static char *chain_text(int n, bool all_delayed)
{
    GString *text = g_string_new("par tau=1,a=2\n@ delay=5\n");

    for (int i = 1; i <= n; i++) {
        g_string_append_printf(text, "x%d'=-x%d+0.2*(x%d+x%d-2*x%d)", i, i, MAX(i - 1, 1),
                               MIN(i + 1, n), i);
        if (all_delayed || i == 1)
            g_string_append_printf(text, "-%s*tanh(delay(x%d,tau))", i == 1 ? "a" : "0.5", i);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, false);
}

static void report_chain(const char *what, int n, bool all_delayed, double time)
{
    g_autofree char *name = g_strdup_printf("%s, a chain of %d variables with %s delayed", what, n,
                                            all_delayed ? "all" : "one");
    bench_report(name, time, "ms", NAN);
}

static void bench_chain(int n, bool all_delayed)
{
    g_autofree char *text = chain_text(n, all_delayed);
    g_auto(Job) job = job_new(text, NULL);

    report_chain("Ten roots", n, all_delayed, bench_time(find_roots, &job));
    report_chain("Sweep along τ", n, all_delayed, time_sweep(&job, "tau", 0, 3));
    report_chain("Sweep along a coefficient", n, all_delayed, time_sweep(&job, "a", 0, 4));
}

/* The sizes come in rising order, so the process's peak is that of the latest. */
static void bench_size(int n)
{
    g_autofree char *name =
        g_strdup_printf("Peak memory of the whole process, up to %d variables", n);

    bench_chain(n, false);
    if (n > 2)
        bench_chain(n, true);
    bench_report(name, bench_peak_memory(), "MiB", NAN);
}

int main(void)
{
    hs_numeric_init();
    bench_may();
    bench_coefficients();
    bench_size(2);
    bench_size(20);
    bench_size(100);
    return 0;
}
