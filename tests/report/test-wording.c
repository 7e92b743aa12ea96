#include "report/remarks.h"
#include "report/tables.h"
#include "report/wording.h"
#include "support/support.h"

static void test_numbers(void)
{
    static const struct {
        double value;
        const char *words;
    } cases[] = {
        {0, "0"},         {-1.52791, "−1.528"}, {12345.6, "12346"}, {2.5e-7, "2.5×10⁻⁷"},
        {1e12, "1×10¹²"}, {-INFINITY, "−∞"},    {NAN, "—"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = hs_word_number(cases[i].value, 4);
        g_assert_cmpstr(words, ==, cases[i].words);
    }
}

static void test_status(void)
{
    static const struct {
        const char *model, *changes, *words;
    } cases[] = {
        {"holling-prey-harvest", NULL,
         "Stable until τ₀⁺ = 1.528: nearby runs spiral in to (2, 0.675)."},
        {"holling-prey-harvest", "tau=1.6",
         "Unstable since τ₀⁺ = 1.528: a stable cycle of period 29.4 *surrounds (2, 0.675)."},
        /* The prey alone have a cycle here, in the plane y = 0. */
        {"may", "tau=2", "Stable until τ₀⁺ = 2.214: nearby runs spiral in to (0.5, 0.5)."},
        {"u'=1-u\ng=m-x^2-y^2\nx'=g*x-y\ny'=g*y+x\npar m=0.25\n#: parameter m -1:1", NULL,
         "*a stable cycle of period 6.28 and amplitude 0.5 in x surrounds (1, 0, 0)."},
        {"may", "tau=4.5", "Stable between τ₀⁻ = 4.443 and τ₁⁺ = *"},
        {"hutchinson", "tau=0", "Stable until τ₀⁺ = 1.571: nearby runs settle at x = 1."},
        {"leslie-economic", NULL, "Stable until τ₀⁺ = 0.4775: an unstable cycle *"},
        {"holling-predator-harvest", "H=0.2", "*quilibrium*y reached zero at t = *"},
        {"seasonal-harvest", NULL, "The equations depend on t*"},
        {"x'=-2*x+delay(x,tau)\npar tau=1\n@ delay=5", NULL, "Stable for every delay: *"},
        {"x'=a+3*x-x^3\npar a=2\nx(0)=-1", NULL, "On the threshold: x = −1 has a root on the*"},
        /* Beside the fold, and beside a branch point, a small root is no rounding error. */
        {"x'=a+3*x-x^3\npar a=1.9999999999\nx(0)=-1.1", NULL, "Stable until the fold*"},
        {"x'=1-x-x*y\ny'=y*(x-d-y)\npar d=1.000000001\n#: parameter d 0:2\n#: nonnegative y", NULL,
         "No equilibrium with every population present: nearby runs settle at (1, 0)."},
        {"holling-predator-harvest", "H=0.1875 tau=2.5",
         "Unstable since the Bogdanov–Takens point at τ = 2.1: *"},
        /* The root is 1/(a − 1). */
        {"x'=y\n0=(a-1)*y-x\nsolv y=0\npar a=0.5\n#: parameter a 0:2", NULL,
         "Stable until the singularity at a = 1: *"},
        {"x'=y\n0=(a-1)*y-x\nsolv y=0\npar a=1\n#: parameter a 0:2", NULL,
         "The constraints are singular at x = 0*"},
        {"x'=a+x^2\npar a=1", NULL, "There is no equilibrium*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, cases[i].changes);
        settings->panels = HS_PANELS_QUICK;
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        g_autofree char *status = hs_word_status(snapshot);
        assert_matches(status, cases[i].words);
    }
}

/* Where a panel has nothing to draw, it says why. */
static void test_remarks(void)
{
    static const struct {
        const char *model, *changes;
        HsPanel panel;
        const char *words;
    } cases[] = {
        {"x'=1+x^2\ninit x=0", NULL, HS_PANEL_SERIES, "*t = 1.57*"},
        {"x'=1+x^2", NULL, HS_PANEL_ROOTS, "There is no equilibrium*"},
        {"x'=-x", NULL, HS_PANEL_STRIP, "The model has no parameter to vary."},
        {"x'=-a*x\npar a=1", NULL, HS_PANEL_CHART, "This needs two different parameters."},
        {"hutchinson", "tau=-1", HS_PANEL_PHASE, "*tau*"},
        {"hutchinson", NULL, HS_PANEL_UNFOLDING, "There is no point of codimension two*"},
        {"hutchinson", NULL, HS_PANEL_MULTIPLIERS, "No branch of cycles*"},
        {"seasonal-harvest", NULL, HS_PANEL_BRANCH, "The equations depend on t*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, cases[i].changes);
        settings->panels = HS_PANELS(cases[i].panel);
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        g_autofree char *remark = hs_remark_on(snapshot, cases[i].panel);
        assert_matches(remark, cases[i].words);
    }
}

/* All that "Why?" says, with | between the cells of a row. */
static char *explain(const char *model, const char *changes, HsPanel panel)
{
    g_autoptr(HsSettings) settings = test_settings(model, changes);
    GString *all = g_string_new(NULL);

    settings->panels = HS_PANELS(panel);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    g_autoptr(HsReport) report = hs_report_new(HS_REPORT_PROSE, NULL);
    const GPtrArray *parts = report->sections;
    hs_report_equilibria(report, snapshot);
    for (size_t i = 0; i < parts->len; i++) {
        const HsSection *part = parts->pdata[i];
        g_string_append_printf(all, "%s\n", part->heading);
        for (size_t r = 0; r < part->rows->len; r++) {
            g_autofree char *row = g_strjoinv("|", part->rows->pdata[r]);
            g_assert_cmpuint(g_strv_length(part->rows->pdata[r]), ==,
                             g_strv_length(part->rows->pdata[0]));
            g_string_append_printf(all, "%s\n", row);
        }
    }
    return g_string_free(all, FALSE);
}

static void test_explanations(void)
{
    static const struct {
        const char *model, *changes;
        HsPanel panel;
        const char *words;
    } cases[] = {
        /* λ + e^(−λτ) = 0 at x = 1: ω = 1 and τⱼ = π/2 + 2πj. */
        {"hutchinson", NULL, HS_PANEL_STRIP,
         "*Conditionally stable*to the right|1|1.5708|6.28319\n*"
         "τ₀⁺|1.5708|1|0.2884|*|supercritical, above\n*"},
        /* Ruan (2009), §3.3: it "switches stability 2 times". */
        {"may", NULL, HS_PANEL_STRIP, "*\n2 stability switches\n*"},
        {"holling-predator-harvest", "H=0.1875", HS_PANEL_STRIP, "*Bogdanov–Takens point|2.1|*"},
        {"x'=m*x-y\ny'=x+m*y\npar m=-0.5\n#: parameter m -1:1", NULL, HS_PANEL_STRIP,
         "*Hopf|0|1|*|degenerate\n*"},
        /* A neutral equation, whose roots are not found. */
        {"x'=y-x\n0=delay(y,tau)/2-y-x\nsolv y=0\npar tau=1", NULL, HS_PANEL_STRIP,
         "*of unknown type|unknown|*"},
        {"u'=1-u\ng=m-x^2-y^2\nx'=g*x-y\ny'=g*y+x\npar m=0.25\n#: parameter m -1:1", NULL,
         HS_PANEL_MULTIPLIERS, "*\n6.28319|x|−0.5|0.5|0\n"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *all = explain(cases[i].model, cases[i].changes, cases[i].panel);
        assert_matches(all, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/wording/numbers", test_numbers);
    g_test_add_func("/wording/status", test_status);
    g_test_add_func("/wording/remarks", test_remarks);
    g_test_add_func("/wording/explanations", test_explanations);
    return g_test_run();
}
