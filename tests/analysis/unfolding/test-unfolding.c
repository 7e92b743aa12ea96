/* The unfolding of a Bogdanov–Takens point shows the textbook's picture. */
#include "analysis/chart/charts.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/unfolding/point-search.h"
#include "analysis/unfolding/site-location.h"

static const char normal_form[] = "x'=y\ny'=p+q*y+a*x^2+b*x*y\npar p=0, q=0, a=1, b=1\n";

typedef struct {
    const char *name;
    Plane plane;
    HsPoint at;
} Case;

static const Case cases[] = {
    {"plus-plus", {normal_form, "a=1 b=1", {"p", -1, 1}, {"q", -1, 1}}, {0, 0}},
    {"plus-minus", {normal_form, "a=2 b=-1", {"p", -1, 1}, {"q", -1, 1}}, {0, 0}},
    {"minus-plus", {normal_form, "a=-1 b=3", {"q", -1, 1}, {"p", -1, 1}}, {0, 0}},
    {"minus-minus", {normal_form, "a=-1 b=-1", {"p", -1, 1}, {"q", -1, 1}}, {0, 0}},
    {"harvest", {"holling-predator-harvest", NULL, {"H", 0.16, 0.2}, {"tau", 0, 3}}, {0.1875, 2.1}},
    {"defence", {"group-defence", NULL, {"K", 1.5, 2.5}, {"D", 0.9, 1.05}}, {2, 1}},
};

static HsUnfolding *unfold(const Plane *plane, bool complete)
{
    g_autoptr(HsField) field = test_field(plane->source, plane->changes);
    const HsUnfoldingRequest request = {plane_axis(plane, field, 0), plane_axis(plane, field, 1),
                                        .choice = {.chosen = true, .kind = HS_BOGDANOV_TAKENS},
                                        .complete = complete};
    return hs_unfolding_find(field, &request, NULL);
}

/* The β₂ at which one of the curves of this kind has the given β₁. */
static double beta2_at(const HsUnfolding *unfolding, const GPtrArray *curves, HsCurveKind kind,
                       double beta1)
{
    for (size_t k = 0; k < curves->len; k++) {
        const HsCurve *curve = curves->pdata[k];
        for (size_t i = 0; i + 1 < curve->count && curve->kind == kind; i++) {
            const HsPoint from = hs_beta_map_apply(unfolding->map, curve->points[i]);
            const HsPoint to = hs_beta_map_apply(unfolding->map, curve->points[i + 1]);
            /* The curves are close to parabolas, so β₂ is close to linear in √β₁. */
            const double before = sqrt(fabs(from.x / beta1));
            const double after = sqrt(fabs(to.x / beta1));
            if ((before < 1) != (after < 1) && hs_range_contains(unfolding->beta_box.y, to.y))
                return hs_range_at((HsRange){from.y, to.y}, (1 - before) / (after - before));
        }
    }
    return NAN;
}

/* Each ratio is its limit plus O(√β₁), which two values of β₁ remove. */
static void check_five_sevenths(const HsUnfolding *unfolding)
{
    const HsTakensForm *form = &unfolding->point->takens;
    const double edge = form->a > 0 ? unfolding->beta_box.x.low : unfolding->beta_box.x.high;
    double to_prediction[2];
    double to_hopf[2];

    for (size_t k = 0; k < 2; k++) {
        const double beta1 = edge / (k == 0 ? 25 : 100);
        const double hopf = beta2_at(unfolding, unfolding->chart->curves, HS_CURVE_HOPF, beta1);
        to_prediction[k] = hopf / beta2_at(unfolding, unfolding->predictions, HS_CURVE_HOPF, beta1);
        to_hopf[k] = beta2_at(unfolding, unfolding->homoclinics, HS_CURVE_HOMOCLINIC, beta1) / hopf;
    }
    assert_near(2 * to_prediction[1] - to_prediction[0], 1, 5e-3);
    assert_near(2 * to_hopf[1] - to_hopf[0], 5.0 / 7, 3e-3);
}

/* Where a state lies on the line from the antisaddle, at 0, to the saddle, at 1. */
static double position(const HsRegionPortrait *portrait, const double *state)
{
    return (state[0] - portrait->antisaddle[0]) / (portrait->saddle[0] - portrait->antisaddle[0]);
}

static size_t count_captured_manifolds(const HsRegionPortrait *portrait)
{
    size_t count = 0;

    for (size_t i = 0; i < portrait->manifolds->len; i++) {
        const HsTrajectory *run = portrait->manifolds->pdata[i];
        count += fabs(position(portrait, &run->outputs[(run->count - 1) * run->width])) < 1;
    }
    return count;
}

/* The position of an orbit's point nearest to the saddle. */
static double reach_of(const HsRegionPortrait *portrait)
{
    const HsRange extent = portrait->orbit->extent[0];
    return fmax(position(portrait, &extent.low), position(portrait, &extent.high));
}

static void check_portraits(const HsUnfolding *unfolding)
{
    const bool supercritical = unfolding->point->takens.a * unfolding->point->takens.b < 0;
    HsRegionPortrait *const *at = (HsRegionPortrait *const *)unfolding->portraits->pdata;

    g_assert_cmpuint(unfolding->portraits->len, ==, HS_SITE_COUNT);
    for (HsSite site = 0; site < HS_SITE_COUNT; site++) {
        const bool has_pair = site >= HS_SITE_BEFORE_HOPF && site <= HS_SITE_PAST_HOMOCLINIC;
        g_assert_cmpint(at[site]->site, ==, site);
        g_assert_cmpint(at[site]->saddle != NULL, ==, site != HS_SITE_NO_EQUILIBRIA);
        g_assert_cmpint(at[site]->antisaddle != NULL, ==, has_pair);
        g_assert_cmpint(at[site]->orbit != NULL, ==,
                        site == HS_SITE_CYCLE || site == HS_SITE_HOMOCLINIC);
        if (has_pair)
            g_assert_cmpint(at[site]->antisaddle_stable, ==,
                            supercritical == (site <= HS_SITE_HOPF));
    }
    g_assert_cmpuint(count_captured_manifolds(at[HS_SITE_BEFORE_HOPF]), ==, supercritical);
    g_assert_cmpuint(count_captured_manifolds(at[HS_SITE_CYCLE]), ==, supercritical);
    g_assert_cmpuint(count_captured_manifolds(at[HS_SITE_PAST_HOMOCLINIC]), ==, !supercritical);
    g_assert_true(hs_range_contains((HsRange){0.2, 0.8}, reach_of(at[HS_SITE_CYCLE])));
    g_assert_cmpuint(at[HS_SITE_CYCLE]->orbit->unstable, ==, !supercritical);
    assert_near(reach_of(at[HS_SITE_HOMOCLINIC]), 1, 0.02);
}

/* Each portrait stands for its own place. At a quarter of their β₁ the curves lie at half their β₂.
 */
static void check_locations(const HsUnfolding *unfolding)
{
    for (HsSite site = 0; site < HS_SITE_COUNT; site++) {
        const HsRegionPortrait *portrait = hs_unfolding_portrait_of(unfolding, site);
        const HsPoint beta = hs_beta_map_apply(unfolding->map, portrait->at);
        const HsPoint nearer =
            hs_beta_map_invert(unfolding->map, (HsPoint){beta.x / 4, beta.y / 2});

        g_assert_true(hs_unfolding_portrait_for(unfolding, portrait->at) == portrait);
        if (site != HS_SITE_HOPF && site != HS_SITE_HOMOCLINIC)
            g_assert_true(hs_unfolding_portrait_for(unfolding, nearer) == portrait);
    }
    g_assert_null(hs_unfolding_portrait_for(unfolding, (HsPoint){1e3, 1e3}));
}

static void test_case(const void *data)
{
    const Case *known = data;
    g_autoptr(HsUnfolding) unfolding = unfold(&known->plane, true);

    g_assert_nonnull(unfolding);
    g_assert_null(unfolding->caveat);
    assert_near(unfolding->point->at.x, known->at.x, 1e-9);
    assert_near(unfolding->point->at.y, known->at.y, 1e-9);

    const HsPoint corner = {unfolding->beta_box.x.low, unfolding->beta_box.y.high};
    const HsPoint back =
        hs_beta_map_apply(unfolding->map, hs_beta_map_invert(unfolding->map, corner));
    assert_relative(back.x, corner.x, 1e-9);
    assert_relative(back.y, corner.y, 1e-9);
    check_five_sevenths(unfolding);
    check_portraits(unfolding);
    check_locations(unfolding);
}

/* Group defence has its point at K = 2√a and D = μ/(2√a). */
static void test_follows_the_point(void)
{
    for (int k = 0; k < 8; k++) {
        const double a = 0.5 + 0.2 * k;
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_autofree char *changes = g_strconcat("a=", hs_format_exact(number, a), NULL);
        g_autoptr(HsUnfolding) sketch =
            unfold(&(Plane){"group-defence", changes, {"K", 0.5, 2.5}, {"D", 0.8, 1.2}}, false);

        g_assert_nonnull(sketch);
        assert_near(sketch->point->at.x, 2 * sqrt(a), 1e-9);
        assert_near(sketch->point->at.y, 1 / sqrt(a), 1e-9);
        g_assert_cmpuint(sketch->predictions->len, ==, 3);
        g_assert_cmpuint(sketch->portraits->len, ==, 0);
    }
}

/* The point that a chart shows is unfolded in any pair of parameters. */
static void test_any_pair(void)
{
    g_autoptr(HsField) field = test_field("holling-predator-harvest", NULL);
    const HsParameter *parameters = field->model->parameters;
    size_t unfolded = 0;

    for (size_t i = 0; i < field->model->n_parameters; i++) {
        for (size_t k = i + 1; k < field->model->n_parameters; k++) {
            const HsAxis x = {i, parameters[i].range}, y = {k, parameters[k].range};
            g_autoptr(HsChart) chart = hs_chart_find(field, x, y, NULL);
            if (chart->points->len == 0 ||
                !((HsSpecialPoint *)chart->points->pdata[0])->takens.generic)
                continue;

            g_autoptr(HsUnfolding) unfolding = hs_unfolding_find(
                field, &(HsUnfoldingRequest){x, y, chart, .complete = true}, NULL);
            g_assert_nonnull(unfolding);
            g_assert_null(unfolding->caveat);
            check_five_sevenths(unfolding);
            unfolded++;
        }
    }
    g_assert_cmpuint(unfolded, >=, 8);
}

/* A cusp lies close by, and past its other fold the saddle is gone. */
static void test_beside_a_cusp(void)
{
    const Plane plane = {"s(u)=1/(1+exp(-4*u))-1/2\nx'=-x+2.6*s(delay(x,1))-q*delay(y,1)+e\n"
                         "y'=-y+s(delay(x,1))\npar q=0, e=0\n",
                         NULL,
                         {"q", -0.1, 2},
                         {"e", -0.6, 0.6}};
    g_autoptr(HsUnfolding) unfolding = unfold(&plane, true);
    g_autoptr(HsField) field = test_field(plane.source, NULL);

    g_assert_null(unfolding->caveat);
    g_assert_cmpuint(unfolding->portraits->len, ==, HS_SITE_COUNT);
    for (HsSite site = 0; site < HS_SITE_COUNT; site++) {
        const HsRegionPortrait *portrait = unfolding->portraits->pdata[site];
        const int value = cells_value_at(unfolding->shading->cells, portrait->at);

        if (site == HS_SITE_FIRST_FOLD || site == HS_SITE_SECOND_FOLD)
            continue;
        hs_field_set(field, unfolding->chart->x.parameter, portrait->at.x);
        hs_field_set(field, unfolding->chart->y.parameter, portrait->at.y);
        g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(field, NULL, NULL);
        g_assert_cmpuint(equilibria->count, ==, site == HS_SITE_NO_EQUILIBRIA ? 1 : 3);
        if (site != HS_SITE_HOPF)
            g_assert_cmpint(value, ==,
                            site == HS_SITE_NO_EQUILIBRIA ? HS_REGION_OTHER_EQUILIBRIA
                            : site < HS_SITE_HOPF         ? 2
                                                          : 0);
    }
}

static void test_no_point(void)
{
    g_assert_null(unfold(&(Plane){"may", NULL, {"a21", 1.5, 3.6}, {"tau", 0, 15}}, true));
    g_assert_null(unfold(&(Plane){"seasonal-harvest", NULL, {"H", 0, 1}, {"tau", 0, 3}}, true));

    g_autoptr(HsUnfolding) degenerate =
        unfold(&(Plane){normal_form, "b=0", {"p", -1, 1}, {"q", -1, 1}}, true);
    g_assert_null(degenerate->map);
    g_assert_cmpuint(degenerate->portraits->len, ==, 0);
    assert_matches(degenerate->caveat, "*degenerate*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/unfolding/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/unfolding/follows-the-point", test_follows_the_point);
    g_test_add_func("/unfolding/any-pair", test_any_pair);
    g_test_add_func("/unfolding/beside-a-cusp", test_beside_a_cusp);
    g_test_add_func("/unfolding/no-point", test_no_point);
    return g_test_run();
}
