/* From the text of a model with no `#:` lines to its first picture. */
#include "analysis/numeric/linear.h"
#include "bench/bench.h"
#include "explore/opening.h"
#include "explore/tasks/store.h"
#include "export/export.h"

#include <stdio.h>

static const double target = 1000; /* ms */

static const char *const typed[][2] = {
    {"Mackey–Glass", "x'=beta*x(t-tau)/(1+x(t-tau)^n)-x\npar beta=2,n=10,tau=2\nx(0)=1.1\n"},
    {"Rosenzweig–MacArthur", "x'=r*x*(1-x/K)-a*x*y/(1+h*x)\ny'=c*a*x*y/(1+h*x)-d*y\n"
                             "par r=1,K=3,a=1,h=1,c=0.5,d=0.3\ninit x=1,y=1\n"},
    {"Lorenz", "x'=s*(y-x)\ny'=x*(r-z)-y\nz'=x*y-b*z\npar s=10,r=28,b=8/3\ninit x=1,y=1,z=1\n"},
    {"Hodgkin–Huxley", "v'=i-gna*m^3*h*(v-50)-gk*n^4*(v+77)-0.3*(v+54.387)\n"
                       "m'=0.1*(v+40)/(1-exp(-(v+40)/10))*(1-m)-4*exp(-(v+65)/18)*m\n"
                       "h'=0.07*exp(-(v+65)/20)*(1-h)-h/(1+exp(-(v+35)/10))\n"
                       "n'=0.01*(v+55)/(1-exp(-(v+55)/10))*(1-n)-0.125*exp(-(v+65)/80)*n\n"
                       "par i=0,gna=120,gk=36\ninit v=-60,m=0.053,h=0.596,n=0.318\n"},
};

/* Goodwin's repressor, at the end of a chain of 20 steps. */
static char *write_chain(void)
{
    GString *text = g_string_new("par k=1,v=1,h=1.2\nx1'=v/(1+x20^h)-k*x1\n");

    for (int i = 2; i <= 20; i++)
        g_string_append_printf(text, "x%d'=k*(x%d-x%d)\n", i, i - 1, i);
    return g_string_free(text, FALSE);
}

/* Ten patches of prey and predators, no two alike. */
static char *write_ring(void)
{
    GString *text = g_string_new("par r=0.5,K=4,d=0.05,tau=1.2\n");

    for (int i = 0; i < 10; i++)
        g_string_append_printf(text,
                               "x%d'=(1+%d/100)*r*x%d*(1-x%d/K)-x%d*y%d/(1+x%d)+d*(x%d+x%d-2*x%d)\n"
                               "y%d'=y%d*(x%d(t-tau)/(1+x%d(t-tau))-2/3)\nx%d(0)=2\ny%d(0)=0.7\n",
                               i, i, i, i, i, i, i, (i + 9) % 10, (i + 1) % 10, i, i, i, i, i, i,
                               i);
    return g_string_free(text, FALSE);
}

static void draw(HsStore *store, HsPanels panels)
{
    g_autoptr(HsSnapshot) snapshot = hs_store_snapshot(store);
    const HsFigure figure = hs_figure_default(panels);

    g_bytes_unref(hs_export_render(&figure, snapshot, HS_FORMAT_SVG, NULL));
}

static void report_stage(const char *stage, const char *name, double start, double bound)
{
    g_autofree char *job = g_strdup_printf("%s of %s", stage, name);

    bench_report(job, bench_clock() - start, "ms", bound);
    fflush(stdout);
}

/* The times from the text to the quick panels, to the window's first page with its coarse chart,
 * and with `finish` to all that is filled in afterwards: the fine chart, its curves and the cycles.
 */
static void report(const char *name, const char *text, bool finish)
{
    const double start = bench_clock();
    g_autoptr(HsWork) work = hs_work_read(text, "model.ode", NULL, NULL);
    g_autoptr(HsStore) store = hs_store_new(true);

    hs_opening_prepare(work, NULL, false);
    for (int with_chart = 0; with_chart < 2; with_chart++) {
        work->settings->panels = HS_PANELS_QUICK | (with_chart ? HS_PANELS(HS_PANEL_CHART) : 0);
        hs_store_set(store, work->settings);
        hs_store_run(store, HS_PACE_BRISK, NULL);
        draw(store, work->settings->panels);
        report_stage(with_chart ? "first page" : "quick panels", name, start, target);
    }
    if (!finish)
        return;
    hs_store_run(store, HS_PACE_SLOW, NULL);
    draw(store, work->settings->panels);
    report_stage("finished page", name, start, NAN);
}

int main(void)
{
    g_autofree char *chain = write_chain();
    g_autofree char *ring = write_ring();

    hs_numeric_init();
    for (size_t i = 0; i < G_N_ELEMENTS(typed); i++)
        report(typed[i][0], typed[i][1], true);
    report("a Goodwin chain of 20 variables", chain, false);
    report("a ring of ten patches with a delay", ring, false);
    return 0;
}
