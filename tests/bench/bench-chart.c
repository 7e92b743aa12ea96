#include "analysis/chart/chart-builder.h"
#include "analysis/chart/charts.h"
#include "analysis/homoclinic/homoclinic.h"
#include "analysis/numeric/linear.h"
#include "analysis/unfolding/unfolding.h"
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
    g_autoptr(HsUnfolding) sketch = hs_unfolding_find(job->field, job->x, job->y, false, NULL);

    g_assert_nonnull(sketch);
}

static void portray_unfolding(void *data)
{
    const Job *job = data;
    g_autoptr(HsUnfolding) unfolding = hs_unfolding_find(job->field, job->x, job->y, true, NULL);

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
    return 0;
}
