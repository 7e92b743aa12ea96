/* How far the axis of a parameter may be zoomed out, and what is then computed. */
#include "support/support.h"

#include "work/parameter-view.h"

static const char model[] = "x'=r*x*(1-delay(x,tau)/K)-(1-m)*x+b+c\n"
                            "par tau=1,r=2,K=5,m=0.25,b=-1,c=0\ninit x=1\n@ delay=9\n";

static HsSettings *along(const char *name)
{
    HsSettings *settings = test_settings(model, NULL);
    settings->along = hs_model_find_parameter(settings->model, name);
    return settings;
}

static void test_bounds(void)
{
    static const struct {
        const char *name;
        HsRange bounds;
    } cases[] = {{"tau", {0, 30}}, {"r", {0, 40}},  {"K", {0.05, 95.5}},
                 {"m", {0, 1}},    {"b", {-20, 0}}, {"c", {-19, 19}}};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = along(cases[i].name);
        const HsBox far = {{-1e9, 1e9}, {-7, 7}};
        const HsBox view = hs_settings_confine_view(settings, HS_PANEL_BRANCH, far);
        assert_near(view.x.low, cases[i].bounds.low, 1e-12);
        assert_near(view.x.high, cases[i].bounds.high, 1e-12);
        assert_near(view.y.low, -7, 1e-12);

        /* Typed limits may lie anywhere, but the slider keeps to the same bounds. */
        settings->views[HS_PANEL_BRANCH] = far;
        hs_settings_cover_view(settings, HS_PANEL_BRANCH);
        assert_near(settings->ranges[settings->along].low, view.x.low, 1e-12);
        assert_near(settings->ranges[settings->along].high, view.x.high, 1e-12);
    }
}

static void test_round_ends(void)
{
    g_autoptr(HsSettings) settings = along("tau");
    HsBox *view = &settings->views[HS_PANEL_STRIP];

    *view = hs_settings_confine_view(settings, HS_PANEL_STRIP, (HsBox){.x = {-1, 3.321}});
    assert_near(view->x.high, 4.321, 1e-12);
    hs_settings_cover_view(settings, HS_PANEL_STRIP);
    g_assert_cmpfloat(settings->ranges[settings->along].high, ==, 4.4);

    view->x = (HsRange){1, 2};
    hs_settings_cover_view(settings, HS_PANEL_STRIP);
    g_assert_cmpfloat(hs_range_width(settings->ranges[settings->along]), ==, 4.4);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/parameter-view/bounds", test_bounds);
    g_test_add_func("/parameter-view/round-ends", test_round_ends);
    return g_test_run();
}
