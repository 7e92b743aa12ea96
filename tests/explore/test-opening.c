/* A model with no saved settings opens on parameters along which something happens. */
#include "explore/opening.h"
#include "explore/snapshot.h"
#include "support/support.h"
#include "work/catalog.h"

/* A Hopf point at b = 1 + a². The first two parameters only set the clock, and a passenger. */
static const char brusselator[] = "x'=k*(a-(b+1)*x+x^2*y)\ny'=k*(b*x-x^2*y)\nz'=q*x-z\n"
                                  "par k=1,q=1,a=1,b=1.5\ninit x=1,y=1\nset fast {k=2}\n";

static HsWork *open_text(const char *text, const HsSettings *before, bool keep)
{
    HsWork *work = hs_work_read(text, "test.ode", NULL, NULL);

    hs_opening_prepare(work, before, keep);
    return work;
}

static const char *name_of(const HsSettings *settings, size_t parameter)
{
    return parameter != HS_NONE ? settings->model->parameters[parameter].name : NULL;
}

static void test_choices(void)
{
    const struct {
        const char *text, *along, *partner;
        double value; /* of a bifurcation on the strip */
    } cases[] = {
        {brusselator, "a", "b", sqrt(0.5)},
        /* The delay stays, and its slider reaches π/2r. */
        {"x'=r*x*(1-x(t-tau)/K)\npar K=2,r=1,tau=0.05\nx(0)=1", "tau", "r", G_PI / 2},
        /* Stable for every delay, but the population dies out at b = d. */
        {"x'=b*x(t-tau)/(1+x(t-tau))-d*x\npar tau=1,b=1.5,d=1\nx(0)=1", "b", "d", 1},
        /* A current of zero says nothing of its size. The trace vanishes where v = 40. */
        {"v'=(v/40-1)*(v-i)-w\nw'=v-i\npar i=0\ninit v=1", "i", NULL, 40},
        /* A stimulus that is over. */
        {"x'=a-x^2+kick*heav(1-t)-c\npar kick=1,a=1,c=0.5\ninit x=1", "a", "c", 0.5},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(HsWork) work = open_text(cases[i].text, NULL, false);
        g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
        g_assert_cmpstr(name_of(settings, settings->along), ==, cases[i].along);
        g_assert_cmpstr(name_of(settings, settings->chart[0]), ==, cases[i].partner);
        g_assert_cmpuint(settings->chart[1], ==, settings->along);

        settings->panels = HS_PANELS(HS_PANEL_STRIP);
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        const GPtrArray *points = snapshot->marks[settings->along];
        bool found = false;
        for (size_t k = 0; k < points->len; k++)
            found |= fabs(((const HsBifurcation *)points->pdata[k])->value - cases[i].value) < 1e-8;
        g_assert_true(found);
    }
}

static void test_ranges(void)
{
    g_autoptr(HsWork) work = open_text("x'=s+x*(1-x)*(1-m)-x(t-tau)*x\npar tau=0.01,m=0.7,s=0\n"
                                       "x(0)=1\n#: parameter tau 0:0.02",
                                       NULL, false);
    const HsRange *ranges = work->settings->ranges;

    g_assert_cmpfloat(ranges[0].high, ==, 0.02);
    g_assert_cmpfloat(ranges[1].high, ==, 1);
    g_assert_cmpfloat(ranges[2].low, ==, 0);
    /* What the command line takes by default. */
    g_assert_cmpfloat(work->model->parameters[1].range.high, ==, 1.5);
    g_assert_cmpfloat(work->model->parameters[2].range.low, ==, -1);
}

/* The Hopf point is at i = 0.33. AUTO's range stays as it is, even where that lies beyond it. */
static void test_auto_range(void)
{
    static const struct {
        const char *lines;
        HsRange range;
    } cases[] = {
        {"par i=0.1\n@ parmax=0.2", {0, 0.2}},
        {"par i=0.1\n@ parmin=-1,parmax=3", {-1, 3}},
        {"par unused=100,i=0.1\n@ parmin=-1,parmax=3", {-1, 3}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strconcat("v'=v-v^3/3-w+i\nw'=0.08*(v+0.7-0.8*w)\n", cases[i].lines, NULL);
        g_autoptr(HsWork) work = open_text(text, NULL, false);
        const HsSettings *settings = work->settings;

        g_assert_cmpstr(name_of(settings, settings->along), ==, "i");
        g_assert_cmpfloat(settings->ranges[settings->along].low, ==, cases[i].range.low);
        g_assert_cmpfloat(settings->ranges[settings->along].high, ==, cases[i].range.high);
    }
}

/* It reopens as saved, also on the first parameter, which needs no line. */
static void test_saved_work(void)
{
    g_autoptr(HsWork) work = open_text(brusselator, NULL, false);
    const HsScene *set = work->scenes->pdata[0];

    g_assert_cmpuint(set->settings->along, ==, work->settings->along);
    for (size_t along = 0; along < work->model->n_parameters; along++) {
        g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
        settings->along = along;
        g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
        g_autoptr(HsWork) again = open_text(text, NULL, false);
        g_autoptr(HsSettings) carried = hs_work_carry_over(settings, again);
        g_assert_true(hs_settings_equal(carried, again->settings));
    }
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autoptr(HsModel) model = test_model(*id);
        g_assert_false(hs_opening_is_open(model));
    }
}

/* The edit makes p a passenger. It stays on its axis only for a user who has begun to explore. */
static void test_edits(void)
{
    g_autoptr(HsWork) first = open_text("x'=p*x-x^2-q*x\npar k=1,p=1,q=0.8\ninit x=1", NULL, false);
    const char *edited = "x'=k*x-x^2-q*x\ny'=p-y\npar k=1,p=1,q=0.8\ninit x=1";
    g_autoptr(HsWork) untouched = open_text(edited, first->settings, false);
    g_autoptr(HsWork) explored = open_text(edited, first->settings, true);

    g_assert_cmpstr(name_of(first->settings, first->settings->along), ==, "p");
    g_assert_cmpstr(name_of(untouched->settings, untouched->settings->along), !=, "p");
    g_assert_cmpstr(name_of(explored->settings, explored->settings->along), ==, "p");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/opening/choices", test_choices);
    g_test_add_func("/opening/ranges", test_ranges);
    g_test_add_func("/opening/saved-work", test_saved_work);
    g_test_add_func("/opening/edits", test_edits);
    g_test_add_func("/opening/auto-range", test_auto_range);
    return g_test_run();
}
