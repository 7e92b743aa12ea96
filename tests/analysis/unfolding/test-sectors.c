/* Around a cusp and a generalized Hopf, fold–Hopf or double Hopf point, the model's curves leave as
 * the normal form predicts, and its regions hold what their portraits show. */
#include "analysis/chart/charts.h"
#include "analysis/unfolding/point-search.h"
#include "analysis/unfolding/sectors.h"
#include "analysis/unfolding/site-location.h"

static const char bautin[] =
    "g=p+q*(x^2+y^2)+l*(x^2+y^2)^2\nx'=g*x-y\ny'=g*y+x\npar p=0, q=0, l=-1\n";
static const char cusp[] = "x'=p+q*x+c*x^3+0.5*(delay(x,1)-x)\npar p=0, q=0, c=-1\n";
static const char fold_hopf[] = "g=q+d*w+e*w^2\nw'=p+w^2+c*(x^2+y^2)\nx'=g*x-3*y\ny'=g*y+3*x\n"
                                "par p=0, q=0, c=1, d=-1, e=-1\n";
static const char duffing[] =
    "x'=v\nv'=-0.05*v-0.5*x-x^3-b*(x-delay(x,tau))\npar tau=8.7, b=0.35\n";

typedef struct {
    const char *name;
    Plane plane;
    HsSpecialKind kind;
    /* Each region's sets, from the least angle on: E, C and T for an equilibrium, a cycle and a
     * torus, in small letters if unstable. */
    const char *regions;
} Case;

static const Case cases[] = {
    {"cusp", {cusp, NULL, {"p", -1, 1}, {"q", -1, 1}}, HS_CUSP, "EeE E"},
    {"dual-cusp", {cusp, "c=2", {"q", -1, 0.4}, {"p", -1, 1}}, HS_CUSP, "eEe e"},
    {"bautin", {bautin, NULL, {"p", -1, 1}, {"q", -1, 1}}, HS_GENERALIZED_HOPF, "eC EcC E"},
    {"bautin-reversed",
     {bautin, "l=2", {"p", -1, 1}, {"q", -1, 1}},
     HS_GENERALIZED_HOPF,
     "eCc e Ec"},
    {"harvest",
     {"wangersky-cunningham", NULL, {"H", 0, 20}, {"tau", 0, 0.06}},
     HS_GENERALIZED_HOPF,
     "eCc e Ec"},
    {"no-torus", {fold_hopf, "d=1", {"p", -1, 1}, {"q", -1, 1}}, HS_ZERO_HOPF, "Ee  ee Eec"},
    {"stable-torus",
     {fold_hopf, NULL, {"p", -1, 1}, {"q", -1, 1}},
     HS_ZERO_HOPF,
     "Ee  ee eec eecT eeC"},
    {"growing-torus",
     {fold_hopf, "c=-1 d=1 e=1", {"p", -1, 1}, {"q", -1, 1}},
     HS_ZERO_HOPF,
     "Eec c cT C eeC Ee"},
    {"delayed-growth",
     {"holling-predator-harvest-delayed-growth", NULL, {"H", 0.16, 0.2}, {"tau", 1, 2.2}},
     HS_ZERO_HOPF,
     "eeC Ee  ee eec eeCt"},
    {"may",
     {"may", "a21=2.2 tau=8", {"a21", 1.9, 2.6}, {"tau", 0, 10}},
     HS_DOUBLE_HOPF,
     "Ec eCc eCct ecc ec e"},
    {"duffing",
     {duffing, NULL, {"tau", 4, 10}, {"b", 0, 0.65}},
     HS_DOUBLE_HOPF,
     "Ec e ec ecc ecct eccT ecC"},
};

static HsUnfolding *unfold(const Plane *plane, const HsField *field, HsPointChoice choice)
{
    const HsUnfoldingRequest request = {plane_axis(plane, field, 0), plane_axis(plane, field, 1),
                                        .choice = choice, .complete = true};

    return hs_unfolding_find(field, &request, NULL);
}

static char *spell_regions(const HsUnfolding *unfolding)
{
    GString *text = g_string_new(NULL);

    for (size_t k = 0; k < unfolding->portraits->len; k++) {
        const GArray *sets = ((const HsRegionPortrait *)unfolding->portraits->pdata[k])->sets;

        g_string_append(text, k > 0 ? " " : "");
        for (size_t i = 0; i < sets->len; i++) {
            const HsInvariantSet *set = &g_array_index(sets, HsInvariantSet, i);
            g_string_append_c(text, (set->unstable == 0 ? "ECT" : "ect")[set->dimension]);
        }
    }
    return g_string_free(text, FALSE);
}

/* The angle between a curve and its prediction is of the order of the view's size, or of its
 * square, so it falls at least by half when the size falls to a third. A wrong coefficient would
 * leave it. */
static void check_departures(const HsUnfolding *unfolding)
{
    const HsAmplitudeSystem *system = unfolding->system;
    const double sizes[2] = {unfolding->size, unfolding->size / 3};
    double angles[HS_MOST_BORDERS], worst[2] = {0, 0};

    g_assert_true(hs_sectors_are_computed(unfolding));
    for (size_t i = 0; i < 2; i++) {
        g_assert_true(hs_sector_angles(unfolding, sizes[i], HS_SITE_RADIUS, angles));
        for (size_t k = 0; k < system->n_borders; k++) {
            const double predicted = hs_border_angle(
                &system->borders[k], hs_amplitude_view(system, sizes[i]), HS_SITE_RADIUS);
            worst[i] = fmax(worst[i], fabs(angles[k] - predicted));
        }
    }
    g_test_message("size %g, angles %g and %g", unfolding->size, worst[0], worst[1]);
    g_assert_cmpfloat(worst[1], <, worst[0] / 2 + 0.01);
}

static size_t count_sets(const HsRegionPortrait *portrait, unsigned dimension, size_t unstable)
{
    size_t count = 0;

    for (size_t i = 0; i < portrait->sets->len; i++) {
        const HsInvariantSet *set = &g_array_index(portrait->sets, HsInvariantSet, i);
        count += set->dimension == dimension && set->unstable == unstable;
    }
    return count;
}

/* On each side of a torus curve, the model's own cycle has the multipliers of the portrait's. */
static void check_multipliers(const HsUnfolding *unfolding, const HsField *field)
{
    const HsAmplitudeSystem *system = unfolding->system;

    for (size_t k = 0; k < system->n_borders; k++) {
        const HsBorder *border = &system->borders[k];
        for (size_t side = 0;
             side < 2 && border->kind == HS_CURVE_TORUS && border->source == HS_BORDER_COMPUTED;
             side++) {
            const HsRegionPortrait *portrait = hs_unfolding_portrait_of(
                unfolding, (k + system->n_borders - side) % system->n_borders);
            g_autoptr(GPtrArray) orbits = hs_cycle_curve_orbits_beside(
                unfolding->chart, field, unfolding->cycle_curves->curves->pdata[border->pair],
                portrait->at, NULL);

            g_assert_cmpuint(orbits->len, ==, 1);
            g_assert_cmpuint(count_sets(portrait, 1,
                                        ((HsOrbit *)orbits->pdata[0])->unstable -
                                            unfolding->point->form.others_unstable),
                             >=, 1);
        }
    }
}

static void test_case(const void *data)
{
    const Case *known = data;
    g_autoptr(HsField) field = test_field(known->plane.source, known->plane.changes);
    g_autoptr(HsUnfolding) unfolding =
        unfold(&known->plane, field, (HsPointChoice){.chosen = true, .kind = known->kind});

    g_assert_nonnull(unfolding);
    g_assert_cmpstr(unfolding->caveat, ==, NULL);
    g_autofree char *regions = spell_regions(unfolding);
    g_assert_cmpstr(regions, ==, known->regions);
    for (size_t k = 0; k < unfolding->portraits->len; k++) {
        const HsRegionPortrait *portrait = unfolding->portraits->pdata[k];
        g_assert_true(hs_unfolding_portrait_for(unfolding, portrait->at) == portrait);
    }
    check_departures(unfolding);
    check_multipliers(unfolding, field);
}

/* The cycles have p + q R + l R² = 0 for R = x² + y². */
static void test_radii(void)
{
    const Plane plane = {bautin, NULL, {"p", -1, 1}, {"q", -1, 1}};
    g_autoptr(HsField) field = test_field(bautin, NULL);
    g_autoptr(HsUnfolding) unfolding = unfold(&plane, field, (HsPointChoice){0});
    const HsRegionPortrait *both = hs_unfolding_portrait_of(unfolding, 1);
    const double spread = sqrt(both->at.y * both->at.y + 4 * both->at.x);

    for (size_t i = 1; i <= 2; i++)
        assert_relative(g_array_index(both->sets, HsInvariantSet, i).orbit->extent[0].high,
                        sqrt((both->at.y + (i == 1 ? -spread : spread)) / 2), 1e-5);
}

/* Between two Bogdanov–Takens points, each can be had by its kind and place. */
static void test_choice(void)
{
    const Plane plane = {"s(u)=1/(1+exp(-4*u))-1/2\nx'=-x+2.6*s(delay(x,1))-q*delay(y,1)+e\n"
                         "y'=-y+s(delay(x,1))\npar q=0, e=0\n",
                         NULL,
                         {"q", -0.1, 2},
                         {"e", -0.6, 0.6}};
    g_autoptr(HsField) field = test_field(plane.source, NULL);
    HsUnfoldingRequest request = {.x = plane_axis(&plane, field, 0),
                                  .y = plane_axis(&plane, field, 1)};
    g_autoptr(HsChart) chart = hs_chart_find(field, request.x, request.y, NULL);

    request.chart = chart;
    g_assert_cmpuint(chart->points->len, >=, 5);
    for (size_t i = 0; i < chart->points->len; i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];

        request.choice = (HsPointChoice){true, point->kind, true, point->at};
        g_autoptr(HsUnfolding) outline = hs_unfolding_find(field, &request, NULL);
        g_assert_cmpint(outline->point->kind, ==, point->kind);
        g_assert_cmpfloat(hs_chart_distance(chart, outline->point->at, point->at), <, 1e-8);
        g_assert_nonnull(outline->map);
    }
    request.choice = (HsPointChoice){.chosen = true, .kind = HS_DOUBLE_HOPF};
    g_assert_null(hs_unfolding_find(field, &request, NULL));
}

static void test_degenerate(void)
{
    const Plane plane = {bautin, "l=0", {"p", -1, 1}, {"q", -1, 1}};
    g_autoptr(HsField) field = test_field(plane.source, plane.changes);
    g_autoptr(HsUnfolding) unfolding = unfold(&plane, field, (HsPointChoice){0});

    assert_matches(unfolding->caveat, "*degenerate*");
    g_assert_null(unfolding->map);
    g_assert_cmpuint(unfolding->chart->curves->len, ==, 1);
    g_assert_cmpuint(unfolding->portraits->len, ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/sectors/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/sectors/radii", test_radii);
    g_test_add_func("/sectors/choice", test_choice);
    g_test_add_func("/sectors/degenerate", test_degenerate);
    return g_test_run();
}
