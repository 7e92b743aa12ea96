/* The Unfolding page, for each kind of point and for a chart that has none. */
#include "analysis/unfolding/site-location.h"
#include "app/harness.h"

static HsWindow *open_page(const char *model, const char *changes)
{
    HsWindow *window = harness_open(model, changes);

    harness_click_button("Unfolding");
    harness_settle(window);
    return window;
}

static const HsUnfolding *unfolding_in(HsWindow *window)
{
    g_assert_nonnull(harness_snapshot(window)->unfolding);
    return harness_snapshot(window)->unfolding;
}

static const char *note_in(HsWindow *window)
{
    GtkWidget *view = GTK_WIDGET(harness_panel(window, HS_PANEL_UNFOLDING));
    GtkWidget *note = gtk_widget_get_last_child(gtk_widget_get_ancestor(view, HS_TYPE_PANEL_CARD));

    return gtk_label_get_text(GTK_LABEL(gtk_widget_get_last_child(note)));
}

static void choose_point(HsWindow *window, HsSpecialKind kind, HsPoint near)
{
    g_assert_true(gtk_widget_activate_action(harness_await(GTK_TYPE_MENU_BUTTON, "Point to Unfold"),
                                             "point.choose", "(udd)", kind, near.x, near.y));
    harness_settle(window);
}

/* At each site, the cycles of the diagram, which knows nothing of the normal form, are the
 * portrait's. */
static void test_walk_round_generalized_hopf(void)
{
    static const struct {
        const char *status;
        unsigned stable, unstable;
    } regions[] = {{"Unstable*", 1, 1}, {"Unstable*", 0, 0}, {"Stable*", 0, 1}};
    HsWindow *window = open_page("wangersky-cunningham", "H=12 tau=0.02");
    HsPanelView *view = harness_panel(window, HS_PANEL_UNFOLDING);

    g_assert_cmpint(unfolding_in(window)->point->kind, ==, HS_GENERALIZED_HOPF);
    assert_near(unfolding_in(window)->point->at.x, 12.8320449, 1e-6);
    assert_matches(note_in(window), "*Kuznetsov*ℓ₂ > 0*");
    g_assert_cmpuint(unfolding_in(window)->portraits->len, ==, G_N_ELEMENTS(regions));
    harness_click_button("β₁, β₂");
    harness_settle(window);
    for (size_t k = 0; k < G_N_ELEMENTS(regions); k++) {
        const HsPoint at = hs_unfolding_portrait_of(unfolding_in(window), k)->at;
        const HsPoint beta = hs_beta_map_apply(unfolding_in(window)->map, at);
        unsigned counts[2] = {0, 0};

        harness_click_at(view, harness_on_panel(view, beta.x, beta.y), GDK_BUTTON_PRIMARY);
        harness_settle(window);
        assert_near(harness_value(window, "H"), at.x, 1e-9);
        assert_near(harness_value(window, "tau"), at.y, 1e-9);
        assert_matches(harness_status(window), regions[k].status);
        g_assert_cmpuint(hs_unfolding_portrait_for(unfolding_in(window), at)->sector, ==, k);

        const GPtrArray *orbits = harness_snapshot(window)->orbits;
        for (size_t i = 0; i < orbits->len; i++)
            counts[((const HsOrbit *)orbits->pdata[i])->unstable > 0]++;
        g_assert_cmpuint(counts[0], ==, regions[k].stable);
        g_assert_cmpuint(counts[1], ==, regions[k].unstable);
    }
    harness_close(window);
}

static void test_choosing(void)
{
    HsWindow *window =
        open_page("s(u)=1/(1+exp(-4*u))-1/2\nx'=-x+2.6*s(delay(x,1))-q*delay(y,1)+e\n"
                  "y'=-y+s(delay(x,1))\npar q=1, e=0.1\n#: parameter q -0.1:2\n"
                  "#: parameter e -0.6:0.6\n#: chart q e\n",
                  NULL);

    g_assert_cmpint(unfolding_in(window)->point->kind, ==, HS_BOGDANOV_TAKENS);
    choose_point(window, HS_CUSP, (HsPoint){1.6, 0});
    g_assert_cmpint(unfolding_in(window)->point->kind, ==, HS_CUSP);
    assert_matches(note_in(window), "*c > 0*");
    harness_key("<Control>z");
    harness_settle(window);
    g_assert_cmpint(unfolding_in(window)->point->kind, ==, HS_BOGDANOV_TAKENS);
    harness_close(window);
}

/* The point has K = 2√a and μ = 2D√a, and of those pairs (K, μ) has it nearest. */
static void test_other_pair(void)
{
    HsWindow *window = open_page("group-defence", NULL);

    g_assert_null(harness_snapshot(window)->unfolding);
    harness_click_button("Unfold Bogdanov–Takens in K and μ");
    harness_settle(window);
    assert_near(unfolding_in(window)->point->at.x, 2, 1e-8);
    assert_near(unfolding_in(window)->point->at.y, 2 * 0.96, 1e-8);
    g_assert_cmpuint(unfolding_in(window)->portraits->len, ==, HS_SITE_COUNT);
    harness_close(window);
}

static void test_scene(void)
{
    HsWindow *window = open_page("hutchinson", NULL);

    harness_click_button("Open “The Bogdanov–Takens unfolding”");
    wait_until(harness_snapshot(window)->unfolding != NULL);
    harness_settle(window);
    g_assert_cmpstr(hs_explorer_get_scene(hs_window_get_explorer(window))->id, ==, "unfolding");
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/unfolding-page/generalized-hopf", test_walk_round_generalized_hopf);
    g_test_add_func("/unfolding-page/choosing", test_choosing);
    g_test_add_func("/unfolding-page/other-pair", test_other_pair);
    g_test_add_func("/unfolding-page/scene", test_scene);
    return g_test_run();
}
