/* Models with conserved totals, against closed forms and against the same models reduced by hand.
 */
#include "explore/tasks/store.h"
#include "report/reduction-notes.h"
#include "support/support.h"

static HsSnapshot *analyse(HsSettings *settings)
{
    settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    return hs_snapshot_compute(settings, NULL);
}

static void test_found(void)
{
    static const struct {
        const char *model, *note;
    } cases[] = {
        {"S'=-3*S*I+R/10\nI'=I*(3*S-1)\nR'=I-0.1*R\ninit S=0.9,I=0.1", "*: S + I + R = 1."},
        {"par b=3,m=0.1\nS'=m*(S+I+R)-b*S*I/(S+I+R)-m*S\nI'=S*b/(R+I+S)*I-(1+m)*I\nR'=I-m*R\n"
         "init S=9,I=1",
         "*: S + I + R = 10."},
        {"v=S*E-C\nS'=-v+P\nE'=-v+2*C\nC'=v-2*C\nP'=2*C-P\ninit S=5,E=1",
         "*: E + C = 1; S + C + P = 5."},
        {"par y=4\nN'=-N*P/y+P/y\nP'=N*P-P\ninit N=1,P=2", "*: N + 0.25 P = 1.5."},
        {"par leak=0\nx'=y-x\ny'=x-y-leak*y\ninit x=1", "*: x + y = 1."},
        {"x'=k-x\nk'=0\ninit k=3", "*: k = 3."},
        {"x'=y-x+heav(t-30)*heav(32-t)\ny'=x-y\ninit x=1", "*leaves it: x + y = 3."},
        {"x'=y-x+exp(-t/50)\ny'=x-y\ninit x=1", "*leaves it: x + y = 51."},
        {"x'=y-x*heav(t-3)\ny'=x*heav(t-3)-y\ninit x=1", "*from the first run: x + y = 1."},
        {"x'=delay(x,2)-x\nx(0)=1+t", "*: x + (amount in transit) = 1."},
        {"I'=1-I\nR'=I-I(t-2)\nI(0)=1\nR(0)=5", "*: −R + (amount in transit) = −3."},
        {"par leak=1e-9\nx'=y-x\ny'=x-y-leak*y", NULL},
        {"x'=x*(1-y)\ny'=y*(x-1)", NULL},
        {"x'=0", NULL},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, NULL);
        g_autoptr(HsReduction) reduction = hs_settings_reduce(settings, HS_NONE, HS_NONE);
        g_autofree char *note = hs_word_reduction(reduction);

        if (cases[i].note != NULL)
            assert_matches(note, cases[i].note);
        else
            g_assert_true(reduction->model == settings->model);
    }
}

/* The level follows the first run, and along a sweep the parameters in its start and weights. */
static void test_level_follows(void)
{
    g_autoptr(HsSettings) settings = test_settings(
        "par n=2\nS'=-3*S*I+I\nI'=3*S*I-I\nS(0)=n\nI(0)=0.1\n#: parameter n 0.1:4", NULL);
    g_autoptr(HsStore) store = hs_store_new(false);

    hs_store_set(store, settings);
    hs_store_run(store, HS_PACE_BRISK, NULL);
    g_autoptr(HsSnapshot) first = hs_store_snapshot(store);
    assert_near(first->equilibria[first->focus].state[1], 2.1 - 1.0 / 3, 1e-12);
    g_assert_cmpuint(first->sweep->n_bifurcations, ==, 1);
    assert_near(first->sweep->bifurcations[0].value, 1.0 / 3 - 0.1, 1e-9);

    hs_settings_set_value(settings, 0, 3);
    hs_store_set(store, settings);
    g_assert_cmpint(hs_store_state(store, HS_TASK_SWEEP), ==, HS_PART_READY);

    hs_settings_set_start(settings, 0, 1, 2);
    hs_store_set(store, settings);
    hs_store_run(store, HS_PACE_BRISK, NULL);
    g_autoptr(HsSnapshot) second = hs_store_snapshot(store);
    assert_near(second->equilibria[second->focus].state[1], 5 - 1.0 / 3, 1e-12);
    g_assert_cmpuint(second->sweep->n_bifurcations, ==, 0);
}

/* Flows at random between three pools of different volumes, the first two of which the reduced
 * model keeps. A fourth variable, outside the total, comes after them and acts with a delay. */
static void write_network(GRand *random, GString *whole, GString *reduced)
{
    static const char *const flows[] = {"x*y", "y*z/(1+y)", "z", "x*w(t-tau)", "y(t-tau)*z", "y"};
    static const int ends[][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 2}, {2, 1}, {1, 0}};
    const int volumes[] = {1, g_rand_int_range(random, 1, 4), g_rand_int_range(random, 1, 4)};
    const int start = g_rand_int_range(random, 1, 5);
    g_autoptr(GString) common = g_string_new("par tau=1\n#: parameter tau 0:4\n");

    for (size_t k = 0; k < G_N_ELEMENTS(flows); k++)
        g_string_append_printf(common, "par k%zu=%de-2\n", k, g_rand_int_range(random, 10, 200));
    g_string_printf(whole, "%sx(0)=%d\ny(0)=1\nz(0)=1\n", common->str, start);
    g_string_printf(reduced, "%sz=(%d-x-%d*y)/%d\n", common->str, start + volumes[1] + volumes[2],
                    volumes[1], volumes[2]);
    for (int pool = 0; pool < 3; pool++) {
        g_string_printf(common, "%c'=(0", "xyz"[pool]);
        for (size_t k = 0; k < G_N_ELEMENTS(flows); k++)
            if (ends[k][0] == pool || ends[k][1] == pool)
                g_string_append_printf(common, "%ck%zu*%s", ends[k][0] == pool ? '-' : '+', k,
                                       flows[k]);
        g_string_append_printf(common, ")/%d\n", volumes[pool]);
        g_string_append(whole, common->str);
        g_string_append(reduced, pool < 2 ? common->str : "");
    }
    g_string_append(whole, "w'=z(t-tau)-w\n#: nonnegative x y z w\n");
    g_string_append(reduced, "w'=z(t-tau)-w\n#: nonnegative x y w\n");
}

static const HsClassifiedEquilibrium *find_counterpart(const HsSnapshot *reduced,
                                                       const double *state)
{
    for (size_t i = 0; i < reduced->n_equilibria; i++) {
        const double *other = reduced->equilibria[i].state;
        if (fabs(other[0] - state[0]) + fabs(other[1] - state[1]) + fabs(other[2] - state[3]) <
            1e-9)
            return &reduced->equilibria[i];
    }
    g_assert_not_reached();
}

static void test_random_networks(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(13);
    g_autoptr(GString) whole_text = g_string_new(NULL);
    g_autoptr(GString) reduced_text = g_string_new(NULL);

    for (int trial = 0; trial < 10; trial++) {
        write_network(random, whole_text, reduced_text);
        g_autoptr(HsSettings) settings = test_settings(whole_text->str, NULL);
        g_autoptr(HsSettings) by_hand = test_settings(reduced_text->str, NULL);
        g_autoptr(HsSnapshot) whole = hs_snapshot_of_task(settings, HS_TASK_SPECTRA);
        g_autoptr(HsSnapshot) reduced = hs_snapshot_of_task(by_hand, HS_TASK_SPECTRA);

        g_assert_cmpuint(whole->reduction->n_levels, ==, 1);
        g_assert_cmpuint(whole->n_equilibria, >, 0);
        for (size_t i = 0; i < whole->n_equilibria; i++) {
            const HsSpectrum *got = whole->equilibria[i].spectrum;
            const HsSpectrum *want =
                find_counterpart(reduced, whole->equilibria[i].state)->spectrum;

            g_assert_cmpint(got->type, ==, want->type);
            g_assert_cmpuint(got->unstable, ==, want->unstable);
            for (size_t k = 0; k < MIN(got->count, want->count); k++)
                g_assert_cmpfloat(cabs(got->roots[k] - want->roots[k]), <, 1e-8);
        }
    }
}

#define PLANKTON                                                                                   \
    "P'=N*P-0.1*P-P*Z/(1+P)\nZ'=P*Z/(1+P)-m*Z\npar m=0.25\nP(0)=1\nZ(0)=1\n"                       \
    "#: parameter m 0.22:0.4\n"

static void test_hopf_and_cycles(void)
{
    g_autoptr(HsSettings) settings = test_settings("N'=-N*P+m*Z+0.1*P\nN(0)=2\n" PLANKTON, NULL);
    g_autoptr(HsSettings) by_hand = test_settings("N=4-P-Z\n" PLANKTON, NULL);
    g_autoptr(HsSnapshot) whole = hs_snapshot_of_task(settings, HS_TASK_ORBITS);
    g_autoptr(HsSnapshot) reduced = hs_snapshot_of_task(by_hand, HS_TASK_ORBITS);

    g_assert_cmpuint(whole->sweep->n_bifurcations, ==, 1);
    const HsBifurcation *got = &whole->sweep->bifurcations[0];
    const HsBifurcation *want = &reduced->sweep->bifurcations[0];
    assert_near(got->value, want->value, 1e-10);

    /* The eigenvector has length 1 over all three variables. */
    const double length = 1 + pow(cabs(want->eigenvector[0] + want->eigenvector[1]), 2);
    assert_relative(got->hopf.l1, want->hopf.l1 / length, 1e-8);

    g_assert_cmpuint(whole->orbits->len, ==, 1);
    const HsOrbit *orbit = whole->orbits->pdata[0], *planar = reduced->orbits->pdata[0];
    double state[3];
    assert_relative(orbit->period, planar->period, 1e-7);
    g_assert_cmpuint(orbit->n_multipliers, ==, 2);
    assert_near(creal(orbit->multipliers[1]), creal(planar->multipliers[1]), 1e-6);
    hs_orbit_eval(orbit, 0.3, state);
    assert_near(state[0] + state[1] + state[2], 4, 1e-6);
}

/* Immunity lasts for τ. Besides S + I + R, the sum
 * S + I + ∫ I is conserved. With S = 1/b, the roots solve λ² + bIλ + bI (1 − e^(−λτ)) = 0. */
static const char immunity[] = "S'=-b*S*I+I(t-tau)\nI'=b*S*I-I\nR'=I-I(t-tau)\n"
                               "par b=2,tau=5\nS(0)=0.9\nI(0)=0.02\nR(0)=0.08\n"
                               "#: parameter tau 1:12\n#: nonnegative S I";

static double infected(double tau)
{
    return (0.92 + 0.02 * tau - 0.5) / (1 + tau);
}

/* The length of a Newton step, as a share of the root. */
static double root_error(HsComplex root, double tau)
{
    const double force = 2 * infected(tau);
    const HsComplex past = cexp(-root * tau);

    return cabs((root * root + force * root + force * (1 - past)) /
                (2 * root + force + force * tau * past) / root);
}

static void test_amount_in_transit(void)
{
    g_autoptr(HsSettings) settings = test_settings(immunity, NULL);
    g_autoptr(HsSnapshot) snapshot = analyse(settings);
    const HsClassifiedEquilibrium *endemic = &snapshot->equilibria[snapshot->focus];

    g_autofree char *note = hs_word_reduction(snapshot->reduction);
    assert_matches(note, "*: S + I + R = 1; S + I + (amount in transit) = 1.02.");
    g_assert_cmpuint(snapshot->n_equilibria, ==, 2);
    assert_near(endemic->state[1], infected(5), 1e-11);
    assert_near(endemic->state[2], 0.5 - infected(5), 1e-11);
    g_assert_cmpfloat(cimag(endemic->spectrum->roots[0]), >, 0.1);
    for (size_t k = 0; k < endemic->spectrum->count; k++)
        g_assert_cmpfloat(root_error(endemic->spectrum->roots[k], 5), <, k < 3 ? 1e-10 : 1e-5);

    g_assert_cmpuint(snapshot->sweep->n_bifurcations, ==, 1);
    const HsBifurcation *hopf = &snapshot->sweep->bifurcations[0];
    assert_near(hopf->state[1], infected(hopf->value), 1e-10);
    g_assert_cmpfloat(root_error(I * hopf->hopf.omega, hopf->value), <, 1e-9);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/totals/found", test_found);
    g_test_add_func("/totals/level-follows", test_level_follows);
    g_test_add_func("/totals/random-networks", test_random_networks);
    g_test_add_func("/totals/hopf-and-cycles", test_hopf_and_cycles);
    g_test_add_func("/totals/amount-in-transit", test_amount_in_transit);
    return g_test_run();
}
