/* Variables that the equations keep nonnegative, and what the panels then leave out. */
#include "explore/snapshot.h"
#include "model/nonnegativity.h"
#include "support/generated.h"
#include "support/support.h"

/* Equilibria (0, 0), (K, 0) and (d, 1 − d/K), which is negative for K < d. */
static const char chain[] = "x'=x*(1-x/K)-x*y\ny'=y*(x-d)\npar K=1,d=1.5\ninit x=1,y=1";

/* The names of those that are kept, if all start nonnegative. */
static char *find_kept(const HsField *field, const HsAxis *axis)
{
    g_autofree bool *kept = g_new(bool, field->n);
    GString *names = g_string_new(NULL);

    memset(kept, true, field->n);
    hs_field_keep_nonnegative(field, axis, kept);
    for (size_t i = 0; i < field->n; i++)
        g_string_append(names, kept[i] ? field->model->variables[i].name : "");
    return g_string_free(names, FALSE);
}

static void test_inference(void)
{
    static const char *const cases[][2] = {
        {chain, "xy"},
        {"x'=x*(1-x)-x*y-0.1\ny'=y*(x-1)", "y"},
        {"x'=1-x\ny'=x-y\nz'=delay(y,1)-z", "xyz"},
        {"x'=-1-x\ny'=x-y\nz'=delay(y,1)-z", ""},
        {"x'=x*(1-delay(x,1))", "x"},
        {"x'=1-delay(x,1)", ""},
        {"x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-z", ""},
        {"x'=y\ny'=-x\nz'=x^2-z", "z"},
        {"x'=x*(1-x)-x*y/(x+y)\ny'=y*(x/(x+y)-0.5)", "xy"},
        {"v'=-v-w\nw'=(0.5*(1+tanh(v))-w)*cosh(v)\nm'=(1/(1+exp(-v))-m)/2", "wm"},
        {"x'=2+sin(t)-x\ny'=sin(t)-y", "x"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsField) field = test_field(cases[i][0], NULL);
        g_autofree char *names = find_kept(field, NULL);
        g_assert_cmpstr(names, ==, cases[i][1]);
    }

    g_autoptr(HsField) fed = test_field("x'=a-x\npar a=1", NULL);
    g_autofree char *above = find_kept(fed, &(HsAxis){0, {0, 2}});
    g_autofree char *across = find_kept(fed, &(HsAxis){0, {-1, 2}});
    g_assert_cmpstr(above, ==, "x");
    g_assert_cmpstr(across, ==, "");
}

/* At random points of a face, the rate of a variable that is kept never points outwards. */
static void test_soundness(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    size_t faces = 0;

    for (guint32 seed = 0; seed < 4 * TEST_FAMILY_COUNT; seed++) {
        g_autoptr(TestGenerated) generated =
            test_generate(seed % TEST_FAMILY_COUNT, seed, TEST_VARIANT_PLAIN);
        HsField *field = generated->field;
        const size_t n = field->n;
        g_autofree bool *kept = g_new(bool, n);
        g_autofree double *u = g_new(double, (field->n_lags + 1) * n);
        double *f = u + field->n_lags * n;

        memset(kept, true, n);
        hs_field_keep_nonnegative(field, NULL, kept);
        for (size_t trial = 0; trial < 50 * n; trial++) {
            for (size_t j = 0; j < field->n_lags * n; j++)
                u[j] = g_rand_double_range(random, kept[j % n] ? 0 : -5, 5);
            u[trial % n] = 0;
            hs_field_eval(field, 0, u, f);
            g_assert_false(kept[trial % n] && f[trial % n] < 0);
            faces += kept[trial % n];
        }
    }
    g_assert_cmpuint(faces, >, 500);
}

static double least_on_branches(const HsSweep *sweep)
{
    double least = INFINITY;

    for (size_t b = 0; b < sweep->n_branches; b++)
        for (size_t i = 0; i < sweep->branches[b].count * sweep->n; i++)
            least = fmin(least, sweep->branches[b].states[i]);
    return least;
}

static HsSnapshot *compute(HsSettings *settings)
{
    settings->panels = HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_STRIP);
    return hs_snapshot_compute(settings, NULL);
}

static void test_left_out(void)
{
    g_autoptr(HsSettings) settings = test_settings(chain, NULL);
    g_autoptr(HsSnapshot) plain = compute(settings);

    g_assert_cmpuint(plain->n_equilibria, ==, 2);
    g_assert_cmpuint(plain->n_left_out, ==, 1);
    assert_near(plain->equilibria[plain->focus].state[0], 1, 1e-12);
    assert_near(least_on_branches(plain->sweep), 0, 1e-9);
    g_assert_cmpuint(plain->sweep->n_bifurcations, ==, 1);
    assert_near(plain->sweep->bifurcations[0].value, 1.5, 1e-9);
    g_assert_cmpuint(plain->marks[0]->len, ==, 1);
    g_assert_cmpuint(plain->n_manifolds, ==, 2);
    for (size_t k = 0; k < plain->n_manifolds; k++) {
        const HsTrajectory *run = plain->manifolds[k].trajectory;
        for (size_t i = 0; i < run->count * run->width; i++)
            g_assert_cmpfloat(run->outputs[i], >=, 0);
    }

    hs_panel_options_set_layer(&settings->options[HS_PANEL_PHASE], HS_LAYER_NEGATIVE, true);
    g_autoptr(HsSnapshot) asked = compute(settings);
    g_assert_cmpuint(asked->n_equilibria, ==, 3);
    g_assert_cmpfloat(least_on_branches(asked->sweep), <, -1);
    g_assert_cmpuint(asked->n_manifolds, >, 2);
}

/* A negative start or past makes it no population, and nor does a choice of such an equilibrium. */
static void test_shown(void)
{
    for (int way = 0; way < 3; way++) {
        g_autoptr(HsSettings) settings =
            test_settings("x'=x*(1-delay(x,0.1))-x*y\ny'=y*(x-d)\npar d=1.5\nx(0)=1\ny(0)=1", NULL);
        if (way == 0)
            hs_settings_set_start(settings, hs_settings_add_run(settings), 1, -0.1);
        if (way == 1)
            hs_settings_set_history(settings, 0, 1, "1+20*t");
        if (way == 2)
            hs_settings_choose_focus(settings, 2);
        g_autoptr(HsSnapshot) snapshot = compute(settings);
        g_assert_cmpuint(snapshot->n_equilibria, ==, 3);
        g_assert_cmpfloat(least_on_branches(snapshot->sweep), <, -0.1);
    }
}

/* Where the predator's branch turns negative the prey alone takes the focus, until it is back. */
static void test_drag(void)
{
    g_autoptr(HsSettings) settings = test_settings(chain, "K=2");
    const double path[][2] = {{2, 0.25}, {1, 0}, {3, 0.5}};

    for (size_t k = 0; k < G_N_ELEMENTS(path); k++) {
        hs_settings_set_value(settings, 0, path[k][0]);
        g_autoptr(HsSnapshot) snapshot = compute(settings);
        assert_near(snapshot->equilibria[snapshot->focus].state[1], path[k][1], 1e-12);
        g_assert_cmpuint(snapshot->focus_branch, !=, HS_NONE);
        hs_snapshot_anchor_focus(snapshot, settings);
    }
}

/* A focus that began on the prey alone goes over to coexistence, unless it was chosen. */
static void test_invasion(void)
{
    for (int chosen = 0; chosen < 2; chosen++) {
        g_autoptr(HsSettings) settings = test_settings(chain, NULL);
        hs_settings_choose_focus(settings, chosen ? 1 : HS_NONE);
        g_autoptr(HsSnapshot) before = compute(settings);

        g_assert_true(hs_snapshot_anchor_focus(before, settings));
        hs_settings_set_value(settings, 0, 3);
        g_autoptr(HsSnapshot) after = compute(settings);
        assert_near(after->equilibria[after->focus].state[0], chosen ? 3 : 1.5, 1e-12);
    }
}

/* Saved work counts among all equilibria, as the command line does. */
static void test_choice(void)
{
    g_autoptr(HsSettings) settings = test_settings("x'=x*(1-x)*(x+1)\ninit x=2", NULL);
    g_autoptr(HsSnapshot) first = compute(settings);

    hs_snapshot_choose_focus(first, settings, 0);
    g_assert_cmpuint(settings->focus, ==, 1);
    g_autoptr(HsSnapshot) second = compute(settings);
    g_assert_cmpuint(second->n_equilibria, ==, 2);
    g_assert_cmpfloat(second->equilibria[second->focus].state[0], ==, 0);
}

static HsSnapshot *chart(HsSettings *settings)
{
    settings->panels = HS_PANELS(HS_PANEL_CHART);
    hs_panel_options_set_layer(&settings->options[HS_PANEL_CHART], HS_LAYER_CYCLE_CURVES, false);
    return hs_snapshot_compute(settings, NULL);
}

/* The predator is negative on the half where K < d. A drug that is absent throughout, and a gate
 * that is all but shut, do not keep the other half from coexistence. */
static void test_chart(void)
{
    static const char *const others[] = {"", "z'=-z\nz(0)=1", "m'=exp(-40*x)-m\nm(0)=1"};

    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autofree char *text =
            g_strconcat(chain, "\n#: parameter K 1:2\n#: parameter d 1:2\n", others[i], NULL);
        g_autoptr(HsSettings) settings = test_settings(text, NULL);
        g_autoptr(HsSnapshot) plain = chart(settings);
        assert_near(hs_chart_share(plain->chart, plain->chart->cells, HS_REGION_NO_EQUILIBRIUM),
                    0.5, 1e-3);
        assert_near(hs_chart_share(plain->chart, plain->chart->cells, 0), 0.5, 1e-3);

        hs_settings_list_all(settings);
        g_autoptr(HsSnapshot) asked = chart(settings);
        assert_near(hs_chart_share(asked->chart, asked->chart->cells, 0), 1, 1e-3);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/populations/inference", test_inference);
    g_test_add_func("/populations/soundness", test_soundness);
    g_test_add_func("/populations/left-out", test_left_out);
    g_test_add_func("/populations/shown", test_shown);
    g_test_add_func("/populations/drag", test_drag);
    g_test_add_func("/populations/invasion", test_invasion);
    g_test_add_func("/populations/choice", test_choice);
    g_test_add_func("/populations/chart", test_chart);
    return g_test_run();
}
