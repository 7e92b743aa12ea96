/* The focus keeps to its branch, however a value gets to a fold or a branch point, and back. */
#include "report/wording.h"
#include "support/support.h"
#include "work/work.h"

static const char fold[] = "x'=a-x^2\npar a=1\nx(0)=1\n#: parameter a -1:2";
static const char transcritical[] = "x'=a*x-x^2\npar a=1\nx(0)=1\n#: parameter a -2:2";
static const char pitchfork[] = "x'=a*x-x^3\npar a=1\nx(0)=1\n#: parameter a -2:2";
/* Folds at a = ±2. The run goes to the lower state for a < −1.375, and else to the upper. */
static const char bistable[] = "x'=a+3*x-x^3\npar a=-1\nx(0)=0.5\n#: parameter a -4:4";

/* As the window does: the focus is anchored wherever it can be. */
static HsSnapshot *move(HsSettings *settings, size_t parameter, double value)
{
    settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    g_autoptr(HsSnapshot) before = hs_snapshot_compute(settings, NULL);

    hs_snapshot_anchor_focus(before, settings);
    hs_settings_set_value(settings, parameter, value);
    return hs_snapshot_compute(settings, NULL);
}

/* The unstable roots of each stretch, such as "10". */
static char *read_strip(const HsSnapshot *snapshot)
{
    GString *counts = g_string_new(NULL);

    for (size_t i = 0; snapshot->stretches != NULL && i < snapshot->stretches->len; i++)
        g_string_append_printf(counts, "%zu",
                               g_array_index(snapshot->stretches, HsStretch, i).unstable);
    return g_string_free(counts, FALSE);
}

static void test_closed_forms(void)
{
    static const struct {
        const char *model;
        size_t chosen;
        const char *strip;
        double path[5], states[5]; /* NaN for no focus */
    } cases[] = {
        {fold, HS_NONE, "0", {0.25, 0, -0.5, 0, 4}, {0.5, 0, NAN, 0, 2}},
        {fold, 0, "1", {0.25, 0, -0.5, 0, 4}, {-0.5, 0, NAN, 0, -2}},
        {transcritical, HS_NONE, "10", {0, -1, 0, 1, -1e-3}, {0, -1, 0, 1, -1e-3}},
        {transcritical, 0, "01", {-1, 0, 1, 0, -1}, {0, 0, 0, 0, 0}},
        {transcritical, 1, "10", {-1, 0, 1e-3, 0, -2}, {-1, 0, 1e-3, 0, -2}},
        {pitchfork, 0, "0", {0, 0.25, -1, 0, 1}, {0, -0.5, NAN, 0, -1}},
        {pitchfork, 1, "01", {0, -1, 0, 1, -1}, {0, 0, 0, 0, 0}},
        {bistable,
         HS_NONE,
         "0",
         {0, 2, -2, 0, 2},
         {1.7320508075688772, 2, 1, 1.7320508075688772, 2}},
        {bistable, 1, "1", {2, 3, 0, -3, -2}, {-1, NAN, 0, NAN, 1}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, NULL);
        hs_settings_list_all(settings);
        hs_settings_choose_focus(settings, cases[i].chosen);
        for (size_t k = 0; k < G_N_ELEMENTS(cases[i].path); k++) {
            g_test_message("case %zu, a = %g", i, cases[i].path[k]);
            g_autoptr(HsSnapshot) snapshot = move(settings, 0, cases[i].path[k]);
            g_autofree char *strip = read_strip(snapshot);
            g_assert_cmpstr(strip, ==, cases[i].strip);
            g_assert_cmpint(snapshot->focus == HS_NONE, ==, isnan(cases[i].states[k]) != 0);
            if (snapshot->focus != HS_NONE)
                assert_near(snapshot->equilibria[snapshot->focus].state[0], cases[i].states[k],
                            1e-9);
        }
    }
}

/* Beyond its fold an equilibrium that was not chosen gives way to another, until it is back. */
static void test_beyond_the_fold(void)
{
    g_autoptr(HsSettings) settings = test_settings(bistable, NULL);
    g_autoptr(HsSnapshot) beyond = move(settings, 0, -3);
    g_autoptr(HsSnapshot) back = move(settings, 0, 1);

    g_assert_cmpfloat(beyond->equilibria[beyond->focus].state[0], <, -2);
    g_assert_cmpfloat(back->equilibria[back->focus].state[0], >, 1);

    hs_settings_choose_focus(settings, 1);
    g_autoptr(HsSnapshot) lost = move(settings, 0, 3);
    g_autofree char *status = hs_word_status(lost);
    g_assert_cmpstr(status, ==, "The chosen equilibrium does not exist beyond the fold at a = 2.");
}

/* The search lists only the zeros of sin(x − a) that are near the start. */
static void test_beyond_the_search(void)
{
    g_autoptr(HsSettings) settings =
        test_settings("x'=sin(a-x)*(2+tanh(x))\npar a=0\n#: parameter a 0:1", NULL);
    const double far = 2000 * G_PI;

    hs_settings_set_anchor(settings, hs_anchor_new(settings->model, settings->values, &far));
    g_autoptr(HsSnapshot) snapshot = move(settings, 0, 0.5);
    assert_near(snapshot->equilibria[snapshot->focus].state[0], far + 0.5, 1e-12);
    g_assert_cmpint(snapshot->equilibria[snapshot->focus].spectrum->type, ==, HS_STABLE_NODE);
}

/* With nothing to tell how it got there, a fold shows its stable side. */
static void test_opened_on_the_fold(void)
{
    g_autoptr(HsSettings) settings = test_settings("holling-predator-harvest", "tau=0.5 H=0.1875");

    settings->along = hs_model_find_parameter(settings->model, "H");
    settings->panels = HS_PANELS(HS_PANEL_STRIP);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    g_autofree char *strip = read_strip(snapshot);
    g_assert_cmpstr(strip, ==, "0");
}

static void test_where_the_run_goes(void)
{
    const double root = sqrt(8.0 / 3 * 19);
    const struct {
        const char *model;
        double x; /* the first variable at the focus */
    } cases[] = {
        /* The nearest stable state is not that of the start's basin. */
        {"x'=(3-x)*(x+1)*(x+2)\ninit x=0", 3},
        {"x'=1e-7*(3-x)*(x+1)*(x+2)\ninit x=0", 3},
        {"x'=(3-x)*(x+1)*(x+2)\ninit x=0\n@ total=0.001", 3},
        {"x'=-(x-1)*(x-2)*(x-9)\ninit x=2.1\n#: nonnegative x", 9},
        /* It lingers where a fold is about to be, for a time of π/√10⁻⁹. */
        {"x'=(x^2+1e-9)*(5-x)*(x+1)*(x+1.5)\ninit x=-0.5", 5},
        /* The past decides, and not the start. */
        {"x'=-x+tanh(20*delay(x,5))\nx(0)=-1\ninit x=1", -1},
        /* On the saddle's stable manifold. */
        {"x'=x*(2-x-y)\ny'=y*(x-1)\ninit x=0.9,y=0", 2},
        /* A cycle of radius 2 about an unstable focus, and a sink that is nearer to the start. */
        {"x'=x*(4-x^2-y^2)*w-y*w+(2-x)*(1-w)\ny'=y*(4-x^2-y^2)*w+x*w-y*(1-w)\n"
         "w'=w*(1-w)*(w-0.1)\ninit x=2,y=0,w=0.2",
         0},
        /* Rössler's attractor winds round the inner equilibrium, wherever the run starts. */
        {"x'=-y-z\ny'=x+0.2*y\nz'=0.2+z*(x-5.7)\ninit x=3,y=-9,z=15",
         (5.7 - sqrt(5.7 * 5.7 - 0.16)) / 2},
        /* Lorenz's equations at r = 20 have two stable foci. */
        {"x'=10*(y-x)\ny'=x*(20-z)-y\nz'=x*y-8/3*z\ninit x=-6,y=-6,z=18", -root},
        /* A pendulum that goes over the top before it comes to rest. */
        {"x'=y\ny'=-sin(x)-0.1*y\ninit y=3", 0},
        /* A run that blows up says nothing. */
        {"x'=x^2-1\ninit x=2", -1},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].model);
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, NULL);
        settings->panels = HS_PANELS(HS_PANEL_ROOTS);
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        assert_near(snapshot->equilibria[snapshot->focus].state[0], cases[i].x, 1e-9);
    }
}

/* The first entry of the focus that a text opens on. `saved` receives the text as saved then. */
static double open_text(const char *text, char **saved)
{
    g_autoptr(HsWork) work = hs_work_read(text, "model.ode", NULL, NULL);

    work->settings->panels = HS_PANELS(HS_PANEL_STRIP);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(work->settings, NULL);
    g_assert_cmpuint(snapshot->focus_branch, !=, HS_NONE);
    hs_snapshot_name_focus(snapshot, work->settings);
    if (saved != NULL)
        *saved = hs_work_write(work->settings, NULL, hs_span_to_suit);
    return snapshot->equilibria[snapshot->focus].state[0];
}

/* The first release saved no focus for the nearest equilibrium that is no saddle. */
static void test_saved(void)
{
    static const struct {
        const char *model;
        double of_run, nearest;
    } cases[] = {
        {"x'=-(x+a)*x*(x-5)\npar a=1\nx(0)=0.5\n", 5, -1}, /* x is a population */
        {"x'=-(x+a)*(x-1)*(x-9)\npar a=1\nx(0)=2\n", 9, -1},
        {"x'=-(x-a)*(x-2)*(x-9)\npar a=1\nx(0)=3\n", 9, 1},
        {"x'=-(x-a)*(x-2)*(x-9)\npar a=1\nx(0)=8\n", 9, 9},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *old = g_strconcat(cases[i].model, "#: format 1\n", NULL);
        g_autofree char *saved = NULL;
        g_autofree char *saved_again = NULL;

        assert_near(open_text(cases[i].model, &saved), cases[i].of_run, 1e-12);
        assert_near(open_text(saved, NULL), cases[i].of_run, 1e-12);
        g_assert_true((strstr(saved, "#: follow") != NULL) ==
                      (cases[i].of_run != cases[i].nearest));
        g_assert_true((strstr(saved, "#: follow") != NULL) ==
                      (strstr(saved, "#: format 2") != NULL));
        assert_near(open_text(old, &saved_again), cases[i].nearest, 1e-12);
        assert_near(open_text(saved_again, NULL), cases[i].nearest, 1e-12);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/focus/closed-forms", test_closed_forms);
    g_test_add_func("/focus/beyond-the-fold", test_beyond_the_fold);
    g_test_add_func("/focus/beyond-the-search", test_beyond_the_search);
    g_test_add_func("/focus/opened-on-the-fold", test_opened_on_the_fold);
    g_test_add_func("/focus/where-the-run-goes", test_where_the_run_goes);
    g_test_add_func("/focus/saved", test_saved);
    return g_test_run();
}
