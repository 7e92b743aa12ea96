/* The count of unstable roots changes across each curve and nowhere else, at seeded random points.
 * The counts come from the roots themselves, which charts do not use. */
#include "analysis/chart/chart-builder.h"
#include "analysis/chart/charts.h"
#include "analysis/chart/polyline.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/spectrum/spectrum.h"

enum {
    SAMPLES = 40
};

static const double beside = 1e-3; /* of the chart's side */

static const Plane planes[] = {
    {"holling-predator-harvest", NULL, {"H", 0.1, 0.2}, {"tau", 0, 20}},
    {"holling-predator-harvest-delayed-growth", NULL, {"H", 0.16, 0.2}, {"tau", 0, 5}},
    {"holling-both-harvest", NULL, {"H1", 0, 0.3}, {"H2", 0, 0.2}},
    {"may", NULL, {"a21", 0.5, 3.6}, {"tau", 0, 15}},
    {"lotka-volterra-two-growth-delays", NULL, {"tau1", 0, 3}, {"tau2", 0, 6}},
    {"group-defence", NULL, {"K", 0.5, 2.5}, {"D", 0.8, 1.05}},
    {"leslie-economic", NULL, {"r2", 1, 3}, {"tau", 0, 5}},
    {"stage-structured", NULL, {"b", 1, 15}, {"tau", 0, 8}},
    {"gause-delayed-growth", NULL, {"H", 0, 22}, {"K", 20, 60}},
};

/* What can be told of all the equilibria at one point. */
typedef struct {
    size_t equilibria;
    size_t unstable; /* in all */
    int region;
} Census;

static Census take_census(HsField *field, const HsChart *chart, HsPoint at)
{
    hs_field_set(field, chart->x.parameter, at.x);
    hs_field_set(field, chart->y.parameter, at.y);
    g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(field, NULL, NULL);
    Census census = {equilibria->count, 0, HS_REGION_NO_EQUILIBRIUM};
    size_t least[2] = {HS_NONE, HS_NONE}; /* of the even and the odd counts */

    for (size_t i = 0; i < equilibria->count; i++) {
        const double *state = equilibria->items[i].state;
        g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
        g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 2, NULL, NULL);
        census.unstable += spectrum->unstable;
        if (hs_state_is_positive(field->model, equilibria->scales, state))
            least[spectrum->unstable % 2] = MIN(least[spectrum->unstable % 2], spectrum->unstable);
    }
    if (least[0] != HS_NONE || least[1] != HS_NONE)
        census.region = (int)least[least[0] == HS_NONE];
    return census;
}

static HsPoint random_point(GRand *random, const HsChart *chart)
{
    const double x = hs_range_at(chart->x.range, g_rand_double(random));
    return (HsPoint){x, hs_range_at(chart->y.range, g_rand_double(random))};
}

static HsPoint moved(const HsChart *chart, HsPoint at, HsComplex offset)
{
    return (HsPoint){at.x + creal(offset) * hs_range_width(chart->x.range),
                     at.y + cimag(offset) * hs_range_width(chart->y.range)};
}

static size_t count_curves_near(const HsChart *chart, HsPoint at, double reach)
{
    size_t count = 0;

    for (size_t i = 0; i < chart->curves->len; i++)
        count += curve_distance(chart, chart->curves->pdata[i], at) < reach;
    return count;
}

static size_t count_crossings(const HsChart *chart, const HsPoint ends[2])
{
    const size_t probe = chart->curves->len;
    g_autofree HsPolyline *lines = g_new(HsPolyline, probe + 1);
    size_t count = 0;

    for (size_t i = 0; i < probe; i++) {
        const HsCurve *curve = chart->curves->pdata[i];
        lines[i] = (HsPolyline){curve->count, curve->points};
    }
    lines[probe] = (HsPolyline){2, ends};
    g_autoptr(GArray) found = hs_polylines_intersect(probe + 1, lines);
    for (size_t i = 0; i < found->len; i++) {
        const HsIntersection *crossing = &g_array_index(found, HsIntersection, i);
        count += crossing->on[0].line == probe || crossing->on[1].line == probe;
    }
    return count;
}

/* A population may also die out with no bifurcation, and take its equilibrium with it. */
static void check_between_curves(HsField *field, const HsChart *chart, GRand *random)
{
    for (size_t checked = 0; checked < SAMPLES;) {
        const HsPoint ends[2] = {random_point(random, chart), random_point(random, chart)};
        if (count_curves_near(chart, ends[0], beside) + count_curves_near(chart, ends[1], beside) >
            0)
            continue;
        const Census first = take_census(field, chart, ends[0]);
        g_assert_cmpint(cells_value_at(chart->cells, ends[0]), ==, first.region);
        if (count_crossings(chart, ends) > 0)
            continue;
        const Census second = take_census(field, chart, ends[1]);
        if (first.equilibria == second.equilibria)
            g_assert_cmpuint(first.unstable, ==, second.unstable);
        checked++;
    }
}

/* Returns whether the segment was clear enough of the edges and of other curves to be checked. */
static bool check_across(HsField *field, const HsChart *chart, const HsCurve *curve, size_t i)
{
    const HsComplex segment = chart_offset(chart, curve->points[i], curve->points[i + 1]);
    const HsPoint middle = moved(chart, curve->points[i], segment / 2);
    const HsComplex normal = beside * I * segment / cabs(segment);
    const HsPoint ends[2] = {moved(chart, middle, normal), moved(chart, middle, -normal)};

    for (size_t side = 0; side < 2; side++)
        if (!hs_range_contains(chart->x.range, ends[side].x) ||
            !hs_range_contains(chart->y.range, ends[side].y))
            return false;
    if (count_curves_near(chart, middle, 3 * beside) > 1 || count_crossings(chart, ends) != 1)
        return false;

    const Census first = take_census(field, chart, ends[0]);
    const Census second = take_census(field, chart, ends[1]);
    const int born = (int)second.equilibria - (int)first.equilibria;
    const int destabilised = (int)second.unstable - (int)first.unstable;
    if (curve->kind == HS_CURVE_HOPF) {
        g_assert_cmpint(born, ==, 0);
        g_assert_cmpint(abs(destabilised), ==, 2);
    } else if (curve->kind == HS_CURVE_FOLD) {
        g_assert_cmpint(abs(born), ==, 2);
        g_assert_cmpint(abs(destabilised) % 2, ==, 1);
    }
    return true;
}

static void test_plane(const void *data)
{
    const Plane *plane = data;
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    g_autoptr(HsChart) chart = plane_chart(plane);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(plane->source));
    size_t checked = 0;

    g_assert_null(chart->caveat);
    g_assert_cmpuint(chart->curves->len, >, 0);
    check_between_curves(field, chart, random);
    for (size_t k = 0; k < SAMPLES; k++) {
        const HsCurve *curve = chart->curves->pdata[k % chart->curves->len];
        checked += check_across(field, chart, curve,
                                (size_t)g_rand_int_range(random, 0, (int)curve->count - 1));
    }
    g_assert_cmpuint(checked, >, SAMPLES / 3);
}

/* A chart that runs out of budget says so, marks its curve as lost, and shades nothing. */
static void test_cut_short(void)
{
    const Plane plane = {"holling-prey-harvest", NULL, {"H", 0, 0.45}, {"tau", 0, 3}};
    g_autoptr(HsField) field = test_field(plane.source, NULL);
    g_autoptr(HsChartBuilder) builder = hs_chart_builder_new(field, plane_axis(&plane, field, 0),
                                                             plane_axis(&plane, field, 1), NULL);

    builder->plane->for_curves.limit = 2e4;
    hs_chart_builder_survey(builder, 5);
    g_autoptr(HsChart) chart = hs_chart_builder_finish(builder);
    g_assert_nonnull(strstr(chart->caveat, "more than can be analysed"));
    g_assert_cmpuint(chart->curves->len, ==, 1);
    g_assert_true(((const HsCurve *)chart->curves->pdata[0])->lost[1]);
    assert_near(hs_chart_share(chart, chart->cells, HS_REGION_UNKNOWN), 1, 1e-6);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(planes); i++) {
        g_autofree char *path = g_strconcat("/chart/regions/", planes[i].source, NULL);
        g_test_add_data_func(path, &planes[i], test_plane);
    }
    g_test_add_func("/chart/regions/cut-short", test_cut_short);
    return g_test_run();
}
