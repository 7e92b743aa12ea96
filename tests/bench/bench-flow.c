/* Equilibria, runs and portraits: at the catalog's defaults, and as the variables multiply. */
#include "analysis/equilibria/equilibria.h"
#include "analysis/flow/portrait.h"
#include "bench/bench.h"

static void find_equilibria(void *field)
{
    hs_equilibria_free(hs_equilibria_find(field, NULL, NULL));
}

static void eval_start(G_GNUC_UNUSED double t, double *state, void *data)
{
    const HsModel *model = data;

    for (size_t j = 0; j < model->n; j++)
        state[j] = model->variables[j].start;
}

static void draw_run(void *data)
{
    HsField *field = data;
    const HsRunOptions options = {{0, field->model->options.span}, 1e-6, 0};
    g_autoptr(HsTrajectory) run =
        hs_trajectory_run(field, &(HsHistory){eval_start, field->model, NULL}, &options, NULL);

    g_assert_cmpint(run->outcome.ending, ==, HS_RUN_COMPLETE);
}

static void find_nullclines(void *field)
{
    hs_portrait_free(
        hs_portrait_find(field, (HsPhasePlane){0, 1, {{0, 5}, {0, 2}}}, (double[]){2, 1}));
}

/* A ring of competitors that each oscillate, with diffusion between neighbours. */
static HsField *ring(size_t n, double diffusion)
{
    g_autoptr(GString) text = g_string_new("@ total=100\n");

    for (size_t i = 0; i < n; i++)
        g_string_append_printf(text,
                               "x%zu'=x%zu*(1-delay(x%zu,2)-0.1*x%zu)+%g*(x%zu-2*x%zu+x%zu)\n"
                               "x%zu(0)=%g\n#: nonnegative x%zu\n",
                               i, i, i, (i + 1) % n, diffusion, (i + 1) % n, i, (i + n - 1) % n, i,
                               0.5 + 0.3 * sin((double)i), i);
    return test_field(text->str, NULL);
}

static void report(const char *what, size_t n, BenchJob job, HsField *field)
{
    g_autofree char *name = g_strdup_printf("%s, %zu variables", what, n);

    bench_report(name, bench_time(job, field), "ms", NAN);
    hs_field_free(field);
}

int main(int argc, char **argv)
{
    static const size_t sizes[] = {2, 20, 100};

    test_init(&argc, &argv);

    g_autoptr(HsField) holling = test_field("holling-prey-harvest", NULL);
    g_autoptr(HsField) may = test_field("may", NULL);
    bench_report("all equilibria of `may`", bench_time(find_equilibria, may), "ms", NAN);
    bench_report("all equilibria of `holling-prey-harvest`", bench_time(find_equilibria, holling),
                 "ms", NAN);
    bench_report("its default run, sampled for drawing", bench_time(draw_run, holling), "ms", NAN);
    bench_report("its nullclines", bench_time(find_nullclines, holling), "ms", NAN);

    for (size_t k = 0; k < G_N_ELEMENTS(sizes); k++)
        report("equilibria of a ring of competitors", sizes[k], find_equilibria,
               ring(sizes[k], 0.01));
    for (size_t k = 0; k < G_N_ELEMENTS(sizes); k++)
        report("its run to t = 100", sizes[k], draw_run, ring(sizes[k], 0.01));
    for (size_t k = 0; k < G_N_ELEMENTS(sizes); k++)
        report("the same, made stiff by fast diffusion", sizes[k], draw_run, ring(sizes[k], 1e5));
    return 0;
}
