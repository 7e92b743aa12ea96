#include "analysis/chart/chart-builder.h"
#include "analysis/chart/charts.h"
#include "analysis/cycle-curves/curve-starts.h"
#include "analysis/cycle-curves/curve-tracer.h"
#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/cycles/diagram.h"
#include "analysis/homoclinic/homoclinic.h"
#include "analysis/numeric/linear.h"
#include "analysis/unfolding/point-search.h"
#include "bench/bench.h"

typedef struct {
    HsField *field;
    HsAxis x, y;
} Job;

static void find_chart(void *data)
{
    const Job *job = data;
    g_autoptr(HsChart) chart = hs_chart_find(job->field, job->x, job->y, NULL);

    g_assert_null(chart->caveat);
}

/* From cold: the search for a first point is included. */
static void follow_hopf_curve(void *data)
{
    const Job *job = data;
    g_autoptr(HsChartBuilder) builder = hs_chart_builder_new(job->field, job->x, job->y, NULL);

    builder->plane->longest_step = 0.01;
    hs_chart_builder_survey(builder, 1);
    g_assert_cmpuint(((const HsTrace *)builder->traces->pdata[0])->curve->count, >=, 100);
}

static void sketch_unfolding(void *data)
{
    const Job *job = data;
    g_autoptr(HsUnfolding) sketch = hs_unfolding_find(
        job->field, &(HsUnfoldingRequest){job->x, job->y, .complete = false}, NULL);

    g_assert_nonnull(sketch);
}

static void portray_unfolding(void *data)
{
    const Job *job = data;
    g_autoptr(HsUnfolding) unfolding = hs_unfolding_find(
        job->field, &(HsUnfoldingRequest){job->x, job->y, .complete = true}, NULL);

    g_assert_cmpuint(unfolding->portraits->len, ==, HS_SITE_COUNT);
}

/* The fold, Hopf and homoclinic curves over the whole range, and not only near the point. */
static void chart_unfolding(void *data)
{
    const Job *job = data;
    g_autoptr(HsChart) chart = hs_chart_find(job->field, job->x, job->y, NULL);
    g_autoptr(GPtrArray) homoclinics =
        hs_homoclinic_curves(chart, job->field, chart->points->pdata[0], NULL);

    g_assert_cmpuint(homoclinics->len, ==, 1);
}

static void find_whole_chart(void *data)
{
    const Job *job = data;
    g_autoptr(HsChart) chart = hs_chart_find_closely(job->field, job->x, job->y, NULL);
    g_autoptr(GPtrArray) homoclinics = hs_chart_find_homoclinics(chart, job->field, NULL);
    g_autoptr(HsCycleCurves) found =
        hs_cycle_curves_find(chart, homoclinics, job->field, NULL, NULL, NULL);

    g_assert_cmpuint(found->curves->len, >, 0);
    g_assert_null(hs_cycle_curves_caveat(found));
}

typedef struct {
    const HsChart *chart;
    const HsField *field;
    const HsCurveStart *start;
} Doubling;

/* From the doubling on a branch. Each point is a cycle with its multipliers. */
static void follow_doubling(void *data)
{
    const Doubling *job = data;
    g_autoptr(HsCriticalSolver) solver =
        hs_critical_solver_new(job->chart, job->field, job->start->kind, G_PI, NULL);
    g_autoptr(HsProfile) first = hs_curve_start_solve(job->start, job->chart, solver);
    g_autoptr(HsCurveTracer) tracer =
        hs_curve_tracer_new(job->chart, solver, first, job->start->heading);

    tracer->longest_share = 0.018;
    while (tracer->steps < 50)
        g_assert_cmpint(hs_curve_tracer_step(tracer), ==, HS_CURVE_END_NONE);
}

static void measure_doubling(const Plane *plane)
{
    g_autoptr(HsChart) chart = plane_chart(plane);
    g_auto(Diagram) diagram = diagram_of(&(Line){plane->source, "beta=1.65", "tau", 0, 1.8});
    g_autoptr(GArray) starts = hs_curve_starts_new();

    hs_curve_starts_add_line(starts, chart, diagram.field, diagram.cycles);
    Doubling job = {chart, diagram.field, &g_array_index(starts, HsCurveStart, 0)};
    bench_report("period-doubling curve of `mackey-glass` in (β, τ), 50 points",
                 bench_time(follow_doubling, &job), "ms", 40);
}

static void measure(const char *name, BenchJob run, const Plane *plane, double target)
{
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    Job job = {field, plane_axis(plane, field, 0), plane_axis(plane, field, 1)};

    bench_report(name, bench_time(run, &job), "ms", target);
}

int main(void)
{
    const Plane prey = {"holling-prey-harvest", NULL, {"H", 0, 0.45}, {"tau", 0, 3}};
    const Plane predator = {"holling-predator-harvest", NULL, {"H", 0.15, 0.2}, {"tau", 0, 3}};
    const Plane may = {"may", NULL, {"a21", 1.5, 3.6}, {"tau", 0, 15}};
    const Plane defence = {"group-defence", NULL, {"K", 1.5, 2.5}, {"D", 0.9, 1.05}};
    const Plane fold = {"wangersky-cunningham", NULL, {"H", 0, 20}, {"tau", 0, 0.06}};
    const Plane tori = {"may", NULL, {"a21", 1.9, 2.6}, {"tau", 0, 10}};
    const Plane fold_hopf = {
        "holling-predator-harvest-delayed-growth", NULL, {"H", 0.16, 0.2}, {"tau", 0, 3}};
    const Plane doublings = {"mackey-glass", NULL, {"beta", 1.6, 2.6}, {"tau", 0, 1.8}};

    hs_numeric_init();
    measure("Hopf curve of `holling-prey-harvest`, 100 points with l1", follow_hopf_curve, &prey,
            5);
    measure("shaded chart of `holling-predator-harvest` in (H, τ)", find_chart, &predator, 15);
    measure("shaded chart of `may` in (a21, τ), with its switches", find_chart, &may, 15);
    measure("shaded chart of `group-defence` in (K, D)", find_chart, &defence, 15);
    measure("unfolding of `holling-predator-harvest` for H from 0.15, with the homoclinic curve",
            chart_unfolding, &predator, 150);
    measure("its zoom, with the predicted curves", sketch_unfolding, &predator, 15);
    measure("its zoom, with the homoclinic curve and eight portraits", portray_unfolding, &predator,
            500);
    measure_doubling(&doublings);
    measure("whole chart of `mackey-glass`, with three doublings", find_whole_chart, &doublings,
            500);
    measure("whole chart of `wangersky-cunningham`, with its fold of cycles", find_whole_chart,
            &fold, 500);
    measure("whole chart of `may` for a21 from 1.9 to 2.6, with its tori", find_whole_chart, &tori,
            500);
    measure("whole chart of `holling-predator-harvest-delayed-growth`", find_whole_chart,
            &fold_hopf, 500);
    return 0;
}
