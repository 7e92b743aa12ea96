/* Equations in t are analysed where t drops out, after a stimulus, or with t held. */
#include "explore/snapshot.h"
#include "report/offers.h"
#include "report/remarks.h"
#include "support/support.h"
#include "work/work.h"

static HsSnapshot *analyse(HsSettings *settings)
{
    settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    return hs_snapshot_compute(settings, NULL);
}

/* x′ = s(t) − x settles at the limit of s. */
static void test_limits(void)
{
    static const struct {
        const char *stimulus;
        HsTimeDependence time;
        double limit;
    } cases[] = {
        {"1+zero*sin(t)", HS_TIME_DROPS_OUT, 1},
        {"cos(zero*t)", HS_TIME_DROPS_OUT, 1},
        {"if(zero)then(sin(t))else(a)", HS_TIME_DROPS_OUT, 2},
        {"a*heav(t-5)", HS_TIME_SETTLES, 2},
        {"a*heav(t-5)*heav(6-t)", HS_TIME_SETTLES, 0},
        {"(heav(t-5)-heav(t-6))*sin(t)+3", HS_TIME_SETTLES, 3},
        {"if(t<a)then(t/a)else(7)", HS_TIME_SETTLES, 7},
        {"if((t>1)&(t<2))then(5)else(4)", HS_TIME_SETTLES, 4},
        {"heav(mod(t,3)-1)*(t<100)", HS_TIME_SETTLES, 0},
        {"sign(1-a*t)", HS_TIME_SETTLES, -1},
        {"min(t/10,a)+max(0,1-t)", HS_TIME_SETTLES, 2},
        {"1+t*exp(-t/a)*cos(t)", HS_TIME_SETTLES, 1},
        {"exp(-(t-5)^2)+1/(1+exp(-a*(t-3)))", HS_TIME_SETTLES, 1},
        {"a*t^3/(1+4*t^3)+tanh(1-t)", HS_TIME_SETTLES, -0.5},
        {"heav(-exp(-t))", HS_TIME_SETTLES, 0},
        {"sqrt(exp(-t))+1/cosh(t)", HS_TIME_SETTLES, 0},
        {"sin(t)", HS_TIME_PERSISTS, 0},
        {"t/1000", HS_TIME_PERSISTS, 0},
        {"heav(mod(t,3)-1)", HS_TIME_PERSISTS, 0},
        {"heav(t-5)*sin(t)", HS_TIME_PERSISTS, 0},
        {"exp(-t)*exp(2*t)", HS_TIME_PERSISTS, 0},
        {"heav(sin(t)/t)", HS_TIME_PERSISTS, 0},
        {"ln(1/t)", HS_TIME_PERSISTS, 0},
        {"exp(x*t)", HS_TIME_PERSISTS, 0},
        {"(t+sin(t))-t", HS_TIME_PERSISTS, 0},
        {"heav(exp(t)-exp(2*t)*sin(t))", HS_TIME_PERSISTS, 0},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("par a=2,zero=0\ns=%s\nx'=s-x", cases[i].stimulus);
        g_autoptr(HsSettings) settings = test_settings(text, NULL);
        g_autoptr(HsSnapshot) snapshot = analyse(settings);

        g_test_message("%s", cases[i].stimulus);
        g_assert_cmpint(snapshot->reduction->time, ==, cases[i].time);
        g_assert_cmpuint(snapshot->n_equilibria, ==, cases[i].time != HS_TIME_PERSISTS);
        if (cases[i].time == HS_TIME_PERSISTS)
            g_assert_cmpuint(snapshot->reduction->line, ==, 2);
        else
            assert_near(snapshot->equilibria[0].state[0], cases[i].limit, 1e-12);
    }
}

static char *random_stimulus(GRand *random, int depth)
{
    static const char *const leaves[] = {"t", "t", "(t-3)", "(2-t)", "a", "zero", "x", "(-1.5)"};
    static const char *const functions[] = {"heav", "sign", "exp", "sin", "tanh", "abs", "atan"};
    static const char *const joints[] = {"+", "-", "*", "/", "<", "min", "max"};

    if (depth == 0)
        return g_strdup(leaves[g_rand_int_range(random, 0, G_N_ELEMENTS(leaves))]);

    g_autofree char *a = random_stimulus(random, depth - 1);
    if (g_rand_int_range(random, 0, 3) == 0)
        return g_strdup_printf("%s(%s)",
                               functions[g_rand_int_range(random, 0, G_N_ELEMENTS(functions))], a);

    g_autofree char *b = random_stimulus(random, g_rand_int_range(random, 0, depth));
    const char *joint = joints[g_rand_int_range(random, 0, G_N_ELEMENTS(joints))];
    return joint[0] == 'm' ? g_strdup_printf("%s(%s,%s)", joint, a, b)
                           : g_strdup_printf("(%s%s%s)", a, joint, b);
}

/* A limit that is found is the value at a late time, or at an earlier one before an overflow. */
static void test_random_limits(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(13);
    size_t found = 0;

    for (int trial = 0; trial < 1500; trial++) {
        g_autofree char *stimulus = random_stimulus(random, 3);
        g_autofree char *text = g_strdup_printf("par a=2.3,zero=0\nx'=%s", stimulus);
        g_autoptr(HsSettings) settings = test_settings(text, NULL);
        g_autoptr(HsReduction) reduction = hs_settings_reduce(settings, HS_NONE, HS_NONE);
        if (reduction->model == NULL || reduction->time == HS_TIME_ABSENT)
            continue;

        g_autoptr(HsField) timed = hs_field_new(settings->model, NULL);
        g_autoptr(HsField) settled = hs_field_new(reduction->model, NULL);
        const double x = 0.71;
        double limit, late, earlier;

        hs_field_eval(settled, 0, &x, &limit);
        hs_field_eval(timed, 1e7 + 0.3, &x, &late);
        hs_field_eval(timed, 20.3, &x, &earlier);
        if (!isfinite(limit) || fabs(limit) > 1e12 || !isfinite(late) || earlier == limit)
            continue;
        g_test_message("%s", stimulus);
        assert_near(late, limit, 1e-3);
        found++;
    }
    g_assert_cmpuint(found, >, 50);
}

static const char forced[] = "par b=1.5,amp=0\n"
                             "x'=1-(b+1)*x+x^2*y+amp*sin(t)\n"
                             "y'=b*x-x^2*y\n"
                             "init x=1,y=1\n"
                             "#: parameter b 0.5:3\n"
                             "#: parameter amp 0:1";

static void test_amplitude_brings_time_back(void)
{
    g_autoptr(HsSettings) settings = test_settings(forced, NULL);
    g_autoptr(HsSnapshot) along_b = analyse(settings);
    g_autofree char *note = hs_remark_on(along_b, HS_PANEL_STRIP);

    g_assert_cmpuint(along_b->sweep->n_bifurcations, ==, 1);
    assert_near(along_b->sweep->bifurcations[0].value, 2, 1e-10);
    assert_matches(note, "*t drops out*");

    settings->along = 1;
    g_autoptr(HsSnapshot) along_amp = analyse(settings);
    g_autofree char *refusal = hs_remark_on(along_amp, HS_PANEL_STRIP);
    g_assert_cmpuint(along_amp->n_equilibria, ==, 1);
    g_assert_null(along_amp->sweep);
    assert_matches(refusal, "As amp varies*(line 2)*");
}

static void test_held_time(void)
{
    g_autoptr(HsSettings) settings = test_settings(forced, "amp=0.5");
    g_autoptr(HsSnapshot) refused = analyse(settings);
    g_autoptr(GArray) offers = hs_offers_for(refused, HS_PANEL_ROOTS);
    const HsOffer *offer = &g_array_index(offers, HsOffer, 0);

    g_assert_cmpuint(refused->n_equilibria, ==, 0);
    g_assert_cmpstr(offer->label, ==, "Hold t at 0");
    offer->take(offer, settings);
    g_assert_true(settings->holds_time);

    hs_settings_hold_time(settings, true, 1);
    g_autoptr(HsSnapshot) held = analyse(settings);
    assert_near(held->equilibria[0].state[0], 1 + 0.5 * sin(1), 1e-12);
}

/* x′ = cos t gives sin t, whatever is held. */
static void test_runs_use_true_time(void)
{
    g_autoptr(HsSettings) settings = test_settings("x'=cos(t)-x+sin(t)\n@ total=4", NULL);

    hs_settings_hold_time(settings, true, 0);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    assert_near(snapshot->equilibria[0].state[0], 1, 1e-12);
    assert_near(hs_trajectory_at(snapshot->runs[0].trajectory, 0, 4), sin(4), 1e-4);
}

static void test_held_time_is_saved(void)
{
    g_autoptr(HsSettings) settings = test_settings(forced, "amp=0.5");

    hs_settings_hold_time(settings, true, -2.5);
    g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
    g_autoptr(HsWork) work = hs_work_read(text, "held.ode", NULL, NULL);
    assert_matches(text, "*#: hold -2.5\n*");
    g_assert_true(work->settings->holds_time);
    g_assert_cmpfloat(work->settings->held_time, ==, -2.5);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/stimuli/limits", test_limits);
    g_test_add_func("/stimuli/random-limits", test_random_limits);
    g_test_add_func("/stimuli/amplitude-brings-time-back", test_amplitude_brings_time_back);
    g_test_add_func("/stimuli/held-time", test_held_time);
    g_test_add_func("/stimuli/runs-use-true-time", test_runs_use_true_time);
    g_test_add_func("/stimuli/held-time-is-saved", test_held_time_is_saved);
    return g_test_run();
}
