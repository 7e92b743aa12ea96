/* The bifurcation diagram, the chart and the unfolding, which all set parameters. */
#include "app/harness.h"

static const HsOrbit *chosen_orbit(HsWindow *window)
{
    const HsSnapshot *snapshot = harness_snapshot(window);

    g_assert_cmpuint(snapshot->chosen_orbit, <, snapshot->orbits->len);
    return snapshot->orbits->pdata[snapshot->chosen_orbit];
}

static void test_bifurcations(void)
{
    HsWindow *window = harness_open("holling-prey-harvest", NULL);

    harness_click_button("Bifurcations");
    harness_settle(window);
    g_assert_cmpuint(harness_snapshot(window)->orbits->len, ==, 0);

    HsPanelView *diagram = harness_panel(window, HS_PANEL_BRANCH);
    harness_drag(diagram, harness_on_panel(diagram, 1, 2.5), harness_on_panel(diagram, 2, 2.5));
    harness_settle(window);
    assert_near(harness_value(window, "tau"), 2, 0.01);
    assert_near(chosen_orbit(window)->period, 32.7, 0.01);
    assert_matches(harness_status(window), "Unstable*a stable cycle of period 32.*");
    g_assert_true(hs_plot_has_data(HS_PANEL_MULTIPLIERS, harness_snapshot(window)));

    /* A click on the branch singles it out. */
    const double top = chosen_orbit(window)->extent[0].high;
    harness_click_at(diagram, harness_on_panel(diagram, 2, top), GDK_BUTTON_PRIMARY);
    g_assert_cmpuint(harness_settings(window)->branch, ==, 0);

    const bool predictions = harness_settings(window)->predictions;
    harness_click_button("Normal Form");
    g_assert_true(harness_settings(window)->predictions != predictions);
    harness_close(window);
}

static bool shows(HsWindow *window, HsPanel panel)
{
    HsPanelCard *card = hs_page_get_card(hs_window_get_page(window), panel);

    return card != NULL && gtk_widget_get_mapped(GTK_WIDGET(card));
}

/* At H = 10 the cycles fold at τ = 0.027292. */
static void test_curve_of_cycles(void)
{
    HsWindow *window = harness_open("wangersky-cunningham", "H=5 tau=0.02");
    HsPanelView *chart = harness_panel(window, HS_PANEL_CHART);

    hs_panel_view_set_axes(chart, (HsBox){{8, 14}, {0.015, 0.04}});
    harness_settle(window);
    harness_click_at(chart, harness_on_panel(chart, 10, 0.0273), GDK_BUTTON_PRIMARY);
    harness_settle(window);
    assert_near(harness_value(window, "H"), 10, 0.1);
    g_assert_true(harness_snapshot(window)->on_cycle_curve);
    assert_near(creal(hs_orbit_multiplier(chosen_orbit(window), 0)), 1, 1e-6);
    g_assert_cmpuint(harness_snapshot(window)->orbits->len, ==, 1);
    g_assert_true(shows(window, HS_PANEL_MULTIPLIERS) && !shows(window, HS_PANEL_ROOTS));

    harness_click_button("Bifurcations");
    harness_settle(window);
    assert_near(creal(hs_orbit_multiplier(chosen_orbit(window), 0)), 1, 1e-3);

    harness_click_button("Dynamics");
    harness_settle(window);
    harness_click_at(chart, harness_on_panel(chart, 13, 0.035), GDK_BUTTON_PRIMARY);
    harness_settle(window);
    g_assert_true(shows(window, HS_PANEL_ROOTS) && !shows(window, HS_PANEL_MULTIPLIERS));
    harness_close(window);
}

/* At H = 0.18 the Hopf curve lies at τ = 1.1143 and the homoclinic one at 1.3657. The fold is at
 * H = 3/16. */
static void test_chart_regions(void)
{
    static const struct {
        HsPoint at;
        const char *status;
        unsigned n_cycles;
    } stops[] = {
        {{0.18, 0.6}, "Stable*", 0},
        {{0.18, 1.25}, "Unstable*a stable cycle*", 1},
        {{0.18, 1.8}, "Unstable*", 0},
        {{0.195, 1.8}, "*o equilibrium*", 0},
    };
    HsWindow *window = harness_open("holling-predator-harvest", NULL);
    HsPanelView *chart = harness_panel(window, HS_PANEL_CHART);

    harness_move(chart, harness_on_panel(chart, 0.18, 1));
    harness_press(GDK_BUTTON_PRIMARY);
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
        harness_move(chart, harness_on_panel(chart, stops[i].at.x, stops[i].at.y));
        harness_settle(window);
        assert_near(harness_value(window, "H"), stops[i].at.x, 5e-4);
        assert_near(harness_value(window, "tau"), stops[i].at.y, 0.03);
        assert_matches(harness_status(window), stops[i].status);
        g_assert_cmpuint(harness_snapshot(window)->orbits->len, ==, stops[i].n_cycles);
    }
    harness_release(GDK_BUTTON_PRIMARY);

    /* A click near the Bogdanov–Takens point goes exactly there. */
    harness_settle(window);
    harness_click_at(chart, harness_on_panel(chart, 0.1877, 2.12), GDK_BUTTON_PRIMARY);
    assert_near(harness_value(window, "H"), 3.0 / 16, 1e-8);
    assert_near(harness_value(window, "tau"), 2.1, 1e-6);
    harness_close(window);
}

static const HsRegionPortrait *find_portrait(const HsUnfolding *unfolding, HsSite site)
{
    for (size_t i = 0; i < unfolding->portraits->len; i++)
        if (((const HsRegionPortrait *)unfolding->portraits->pdata[i])->site == site)
            return unfolding->portraits->pdata[i];
    g_assert_not_reached();
}

/* Searches the panel, outside the diagram, for the small portrait that stands for `at`. */
static HsPoint locate_portrait(HsPanelView *view, HsPoint at)
{
    const HsPicture *picture = hs_panel_view_get_picture(view);

    for (int y = 0; y < picture->request.height; y += 20) {
        for (int x = 0; x < picture->request.width; x += 20) {
            const HsPoint position = {x, y};
            const HsPick pick = hs_panel_view_pick(view, position);
            if (!hs_box_contains(picture->frame.area, position) && pick.kind == HS_PICK_FEATURE &&
                pick.at.x == at.x && pick.at.y == at.y)
                return position;
        }
    }
    g_assert_not_reached();
}

/* The fold at h = 4 lies beyond the slider's first range. */
static void test_zooming_out(void)
{
    HsWindow *window = harness_open("#: parameter h 0:2\n#: chart h tau\n"
                                    "x'=4-h-x^2+(x-delay(x,tau))/100\npar h=1,tau=1\nx(0)=1\n",
                                    NULL);
    HsPanelView *chart = harness_panel(window, HS_PANEL_CHART);

    g_assert_cmpuint(harness_snapshot(window)->chart->curves->len, ==, 0);
    gtk_widget_grab_focus(GTK_WIDGET(chart));
    for (int i = 0; i < 5; i++)
        harness_key("minus");
    harness_settle(window);

    const HsBox axes = hs_panel_view_get_axes(chart);
    const HsChart *wider = harness_snapshot(window)->chart;
    g_assert_true(axes.x.low == 0 && axes.y.low == 0);
    g_assert_true(hs_box_encloses((HsBox){wider->x.range, wider->y.range}, axes));
    g_assert_cmpuint(wider->curves->len, ==, 1);
    assert_near(((const HsCurve *)wider->curves->pdata[0])->points[0].x, 4, 1e-8);
    harness_close(window);
}

static void test_unfolding(void)
{
    HsWindow *window = harness_open("holling-predator-harvest", NULL);

    harness_click_button("Unfolding");
    harness_settle(window);
    HsPanelView *view = harness_panel(window, HS_PANEL_UNFOLDING);
    const HsPoint at = find_portrait(harness_snapshot(window)->unfolding, HS_SITE_CYCLE)->at;

    GtkWidget *note =
        gtk_widget_get_last_child(gtk_widget_get_ancestor(GTK_WIDGET(view), HS_TYPE_PANEL_CARD));
    assert_matches(gtk_label_get_text(harness_find(note, GTK_TYPE_LABEL, NULL)),
                   "*a*0.123*b*−0.4908*0.1875*2.1*");
    assert_matches(gtk_label_get_text(GTK_LABEL(gtk_widget_get_last_child(note))),
                   "*ab < 0*supercritical*");

    harness_click_at(view, locate_portrait(view, at), GDK_BUTTON_PRIMARY);
    harness_settle(window);
    g_assert_cmpfloat(harness_value(window, "H"), ==, at.x);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, at.y);
    assert_matches(harness_status(window), "Unstable*a stable cycle*");

    /* In (β₁, β₂) the point is the origin. */
    harness_click_button("β₁, β₂");
    harness_settle(window);
    harness_click_at(view, harness_on_panel(view, 0, 0), GDK_BUTTON_PRIMARY);
    assert_near(harness_value(window, "H"), 3.0 / 16, 1e-8);
    assert_near(harness_value(window, "tau"), 2.1, 1e-6);
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/pages/bifurcations", test_bifurcations);
    g_test_add_func("/pages/chart-regions", test_chart_regions);
    g_test_add_func("/pages/curve-of-cycles", test_curve_of_cycles);
    g_test_add_func("/pages/zooming-out", test_zooming_out);
    g_test_add_func("/pages/unfolding", test_unfolding);
    return g_test_run();
}
