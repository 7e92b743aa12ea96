/* The window shows each number whole, and keeps the focus on its branch. */
#include "app/harness.h"
#include "app/presenting/stops.h"
#include "plot/plot.h"
#include "work/catalog.h"

static double state_in_focus(HsWindow *window)
{
    harness_settle(window);

    const HsSnapshot *snapshot = harness_snapshot(window);
    return snapshot->focus != HS_NONE ? snapshot->equilibria[snapshot->focus].state[0] : NAN;
}

static double type_value(HsWindow *window, const char *text)
{
    harness_enter(hs_slider_row_get_field(harness_row(window, "a")), text);
    return state_in_focus(window);
}

/* x = a and x = 0 change places in the list, and stability, at a = 0. */
static void test_through_a_branch_point(void)
{
    HsWindow *window = harness_open(
        "x'=a*x-x^2\npar a=1\nx(0)=1\n#: parameter a -2:2\n#: layers phase negative", NULL);

    assert_near(type_value(window, "0"), 0, 1e-12);
    assert_near(type_value(window, "-1"), -1, 1e-12);
    assert_matches(harness_status(window), "Unstable until the branch point at a = 0*");

    g_autofree char *saved = hs_work_write(harness_settings(window), NULL, hs_span_to_suit);
    assert_near(type_value(window, "1.5"), 1.5, 1e-12);
    /* Among several equilibria the run might choose another, so the anchor stays. */
    assert_near(harness_settings(window)->anchor->state[0], 1.5, 1e-12);
    harness_key("<Control>z");
    assert_near(state_in_focus(window), -1, 1e-12);

    gtk_widget_activate_action(GTK_WIDGET(window), "choose.equilibrium", "t", (guint64)HS_NONE);
    assert_near(state_in_focus(window), 0, 1e-12);
    gtk_widget_activate_action(GTK_WIDGET(window), "choose.equilibrium", "t", (guint64)1);
    harness_settle(window);
    assert_near(type_value(window, "1"), 0, 1e-12);
    g_assert_cmpuint(harness_settings(window)->focus, ==, 0);

    g_autoptr(HsWork) work = hs_work_read(saved, "saved.ode", NULL, NULL);
    hs_explorer_apply(hs_window_get_explorer(window), work->settings);
    assert_near(state_in_focus(window), -1, 1e-12);
    harness_close(window);
}

static void test_names_of_points(void)
{
    static const struct {
        const char *model, *changes, *stop, *description;
    } cases[] = {
        {"x'=y\n0=(a-1)*y-x\nsolv y=0\npar a=0.5\n#: parameter a 0:2", NULL, "Singularity at a = 1",
         "*singularity, a = 1*"},
        {"holling-predator-harvest", "H=0.1875", "Bogdanov–Takens point at τ = 2.1",
         "*Bogdanov–Takens point, τ = 2.1*"},
        {"x'=m*x-y\ny'=x+m*y\npar m=-0.5\n#: parameter m -1:1", NULL,
         "Degenerate Hopf bifurcation at m = 0", "*degenerate Hopf, m = 0*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSettings) settings = test_settings(cases[i].model, cases[i].changes);
        settings->panels = HS_PANELS(HS_PANEL_STRIP);
        g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
        g_autoptr(GArray) stops = hs_stops_list(snapshot, settings->along);
        g_autofree char *description = hs_plot_describe(HS_PANEL_BRANCH, snapshot);

        g_assert_cmpuint(stops->len, ==, 1);
        g_assert_cmpstr(g_array_index(stops, HsStop, 0).name, ==, cases[i].stop);
        assert_matches(description, cases[i].description);
    }
}

static void test_long_numbers(void)
{
    HsWindow *window = harness_open_sized(
        "prey'=k*(prey-predators)\npredators'=-1e-5*predators\nfood'=-1e-5*food\n"
        "par k=-1.23456e-05\ninit prey=123456, predators=-0.00001234, food=0.0001234\n"
        "@ total=120000",
        NULL, 1024, 768);

    harness_assert_numbers_whole(window);
    harness_close(window);
}

static void test_scenes(void)
{
    HsWindow *window = harness_open_sized("may", NULL, 1024, 768);

    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autofree char *text = hs_catalog_text(*id);
        g_autoptr(HsWork) work = hs_work_read(text, *id, NULL, NULL);
        for (size_t i = 0; i < (g_test_thorough() ? work->scenes->len : *id == hs_catalog_ids()[0]);
             i++) {
            hs_explorer_show_scene(hs_window_get_explorer(window), work->scenes->pdata[i]);
            harness_settle(window);
            harness_sync();
            harness_assert_numbers_whole(window);
        }
    }
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/agreeing/through-a-branch-point", test_through_a_branch_point);
    g_test_add_func("/agreeing/names-of-points", test_names_of_points);
    g_test_add_func("/agreeing/long-numbers", test_long_numbers);
    g_test_add_func("/agreeing/scenes", test_scenes);
    return g_test_run();
}
