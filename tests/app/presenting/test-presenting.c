#include "presenter-harness.h"

#include "analysis/unfolding/site-location.h"
#include "app/presenting/panel-grid.h"
#include "app/widgets.h"

static int inhibitions;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
unsigned __wrap_gtk_application_inhibit(GtkApplication *application, GtkWindow *window,
                                        GtkApplicationInhibitFlags flags, const char *reason);
void __wrap_gtk_application_uninhibit(GtkApplication *application, unsigned cookie);

unsigned __wrap_gtk_application_inhibit(G_GNUC_UNUSED GtkApplication *application,
                                        GtkWindow *window, GtkApplicationInhibitFlags flags,
                                        G_GNUC_UNUSED const char *reason)
{
    g_assert_true(HS_IS_PRESENTER(window));
    g_assert_cmpint(flags, ==, GTK_APPLICATION_INHIBIT_IDLE);
    inhibitions++;
    return 7;
}

void __wrap_gtk_application_uninhibit(G_GNUC_UNUSED GtkApplication *application, unsigned cookie)
{
    g_assert_cmpuint(cookie, ==, 7);
    inhibitions--;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static GtkLabel *label_of(HsPresenter *presenter, const char *id)
{
    return harness_find(presenter, GTK_TYPE_LABEL, id);
}

static HsPanelView *view_of(HsPresenter *presenter, HsPanel panel)
{
    return hs_panel_grid_get_view(harness_find(presenter, HS_TYPE_PANEL_GRID, NULL), panel);
}

static void leave(HsPresenter *presenter)
{
    void *explorer = hs_presenter_get_explorer(presenter);
    void **watched = &explorer;

    g_object_add_weak_pointer(explorer, watched);
    harness_key("Escape");
    wait_until(*watched == NULL);
    g_assert_cmpint(inhibitions, ==, 0);
}

static void check_step(HsPresenter *presenter, const HsScene *step)
{
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);
    HsPanelGrid *grid = harness_find(presenter, HS_TYPE_PANEL_GRID, NULL);

    g_assert_cmpstr(gtk_label_get_text(label_of(presenter, "heading")), ==, step->title);
    g_assert_cmpstr(hs_explorer_get_model(explorer)->title, ==, step->settings->model->title);
    g_assert_false(
        pango_layout_is_ellipsized(gtk_label_get_layout(label_of(presenter, "caption"))));
    g_assert_cmpstr(gtk_label_get_text(label_of(presenter, "equations")), !=, "");
    g_assert_true(HS_IS_SLIDER(gtk_window_get_focus(GTK_WINDOW(presenter))));
    harness_assert_numbers_whole(presenter);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        HsPanelView *view = hs_panel_grid_get_view(grid, panel);
        const HsRenderRequest *request = &hs_panel_view_get_picture(view)->request;
        const bool wanted = step->settings->panels & HS_PANELS(panel);

        g_assert_cmpint(gtk_widget_get_mapped(GTK_WIDGET(view)), ==, wanted);
        g_assert_true(!wanted || hs_plot_has_data(panel, request->snapshot));
        g_assert_true(!wanted || (request->style.font_size >= 18 && request->style.bold));
    }
}

static void test_built_in_lecture(void)
{
    g_autoptr(HsLecture) lecture = hs_lecture_load_built_in(NULL);
    HsWindow *window = harness_open("hutchinson", NULL);

    harness_click(harness_find(harness_find(window, ADW_TYPE_SPLIT_BUTTON, "Present"),
                               GTK_TYPE_MENU_BUTTON, NULL));
    harness_click(harness_await(GTK_TYPE_LABEL, "Give the Built-in Lecture"));
    HsPresenter *presenter = await_presenter();
    g_assert_cmpint(inhibitions, ==, 1);
    g_assert_cmpuint(lecture->steps->len, ==, 12);
    harness_key("Page_Up");
    for (size_t i = 0; i < lecture->steps->len; i++) {
        settle_presenter(presenter);
        g_assert_cmpuint(hs_presenter_get_step(presenter), ==, i);
        check_step(presenter, lecture->steps->pdata[i]);
        harness_key("Page_Down");
    }
    g_assert_cmpstr(gtk_label_get_text(label_of(presenter, "counter")), ==, "12 / 12");
    harness_key("Home");
    g_assert_cmpuint(hs_presenter_get_step(presenter), ==, 0);
    harness_key("End");
    harness_key("Page_Up");
    g_assert_cmpuint(hs_presenter_get_step(presenter), ==, 10);

    /* A clicker sends Escape and F5 from one button, which must not lose the place. */
    leave(presenter);
    g_assert_cmpstr(hs_document_get_origin(hs_window_get_document(window)).name, ==, "hutchinson");
    harness_key("F5");
    g_assert_cmpuint(hs_presenter_get_step(await_presenter()), ==, 10);

    harness_close(window);
    g_assert_null(harness_top_window());
    g_assert_cmpint(inhibitions, ==, 0);
}

static void assert_strip_is_stable(HsPresenter *presenter)
{
    settle_presenter(presenter);

    const GArray *stretches =
        hs_explorer_get_snapshot(hs_presenter_get_explorer(presenter))->stretches;
    g_assert_cmpuint(stretches->len, ==, 1);
    g_assert_true(g_array_index(stretches, HsStretch, 0).stable);
}

static void test_pause_on_the_fold(void)
{
    HsWindow *window = harness_open("hutchinson", NULL);

    gtk_widget_activate_action(GTK_WIDGET(window), "stage.built-in", NULL);
    HsPresenter *presenter = await_presenter();
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);
    harness_key("End");
    for (int i = 0; i < 3; i++)
        harness_key("Page_Up");
    assert_strip_is_stable(presenter);

    hs_explorer_set_value(explorer, hs_explorer_get_settings(explorer)->along, 0.187);
    harness_key("space");
    wait_until(g_strcmp0(play_bar_text(presenter), "Fold bifurcation at H = 0.1875") == 0);
    assert_strip_is_stable(presenter);
    harness_assert_numbers_whole(presenter);
    harness_key("space");
    wait_until(play_bar_text(presenter) == NULL);
    assert_strip_is_stable(presenter);
    harness_close(window);
}

static void test_present_view(void)
{
    HsWindow *window = harness_open("hutchinson", "tau=1.2");

    harness_key("F5");
    HsPresenter *presenter = await_presenter();
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);
    settle_presenter(presenter);
    g_assert_cmpfloat(parameter_value(explorer, "tau"), ==, 1.2);

    harness_key("<Control>Right");
    assert_near(parameter_value(explorer, "tau"), G_PI / 2, 1e-9);

    /* The strip is the only scale of τ on the slide. */
    HsPanelView *strip = view_of(presenter, HS_PANEL_STRIP);
    g_assert_false(gtk_widget_get_can_target(harness_find(presenter, HS_TYPE_SLIDER, NULL)));
    harness_drag(strip, harness_on_panel(strip, G_PI / 2, 0), harness_on_panel(strip, 2.5, 0));
    assert_near(parameter_value(explorer, "tau"), 2.5, 0.02);
    harness_key("r");
    g_assert_cmpfloat(parameter_value(explorer, "tau"), ==, 1.2);

    harness_key("Page_Down");
    g_assert_cmpstr(hs_explorer_get_scene(explorer)->id, ==, "cycle");
    leave(presenter);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.2);

    /* After more work in the window, F5 presents that. */
    harness_key("Right");
    harness_key("F5");
    explorer = hs_presenter_get_explorer(await_presenter());
    g_assert_cmpfloat(parameter_value(explorer, "tau"), ==, harness_value(window, "tau"));
    harness_close(window);
}

static HsPresenter *present_step(HsWindow *window, size_t number)
{
    g_autoptr(HsLecture) lecture = hs_lecture_load_built_in(NULL);
    HsPresenter *presenter = hs_presenter_open(GTK_WINDOW(window), lecture, number - 1);

    settle_presenter(presenter);
    return presenter;
}

static HsSite present_site(HsExplorer *explorer)
{
    const HsPoint at = {parameter_value(explorer, "H"), parameter_value(explorer, "tau")};

    return hs_unfolding_portrait_for(hs_explorer_get_snapshot(explorer)->unfolding, at)->site;
}

static void test_pause_on_the_loop(void)
{
    HsWindow *window = harness_open("hutchinson", NULL);
    HsPresenter *presenter = present_step(window, 10);
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);

    hs_explorer_set_value(explorer, hs_model_find_parameter(hs_explorer_get_model(explorer), "tau"),
                          1.33);
    g_assert_cmpint(present_site(explorer), ==, HS_SITE_CYCLE);
    harness_key("space");
    wait_until(g_strcmp0(play_bar_text(presenter), "Sweeping τ") != 0);
    g_assert_cmpstr(play_bar_text(presenter), ==, "Homoclinic bifurcation at τ = 1.366");
    assert_near(parameter_value(explorer, "tau"), 1.3657, 1e-4);
    g_assert_cmpint(present_site(explorer), ==, HS_SITE_HOMOCLINIC);
    leave(presenter);
    harness_close(window);
}

static void test_keys(void)
{
    HsWindow *window = harness_open("hutchinson", NULL);
    HsPresenter *presenter = present_step(window, 1);

    g_assert_null(label_of(presenter, "Play or pause"));
    harness_key("F1");
    g_assert_nonnull(label_of(presenter, "Play or pause"));
    harness_key("Escape");
    g_assert_null(label_of(presenter, "Play or pause"));
    harness_key("question");
    g_assert_nonnull(label_of(presenter, "Play or pause"));
    harness_key("Page_Down");
    g_assert_null(label_of(presenter, "Play or pause"));
    leave(presenter);
    harness_close(window);
}

static void test_parked_pointer(void)
{
    HsWindow *window = harness_open("hutchinson", NULL);
    HsPresenter *presenter = present_step(window, 1);
    HsPanelView *phase = view_of(presenter, HS_PANEL_PHASE);

    harness_move(phase, (HsPoint){200, 200});
    harness_warp(phase, (HsPoint){220, 200});
    wait_until(hs_panel_view_get_read_out(phase) != NULL);
    wait_until(hs_panel_view_get_read_out(phase) == NULL);
    harness_warp(phase, (HsPoint){240, 200});
    wait_until(hs_panel_view_get_read_out(phase) != NULL);
    harness_key("Page_Down");
    settle_presenter(presenter);
    g_assert_null(hs_panel_view_get_read_out(phase));
    leave(presenter);
    harness_close(window);
}

/* As a drop and the command line do. */
static void open_file(HsWindow *window, const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    gtk_widget_activate_action(GTK_WIDGET(window), "doc.load-uri", "s", uri);
}

static void test_own_lecture(void)
{
    g_autofree char *good = g_test_build_filename(G_TEST_DIST, "work", "format-1.lecture", NULL);
    g_autofree char *bad = harness_path("<bad>.lecture");
    HsWindow *window = harness_open_sized("hutchinson", NULL, 1920, 1080);

    g_assert_true(g_file_set_contents(bad, "lecture 1\nmodel may\nscene <b>\n", -1, NULL));
    open_file(window, bad);
    wait_until(ADW_IS_MESSAGE_DIALOG(harness_top_window()));
    assert_matches(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(harness_top_window())),
                   "<bad>.lecture:3: There is no scene “<b>”*");
    harness_key("Escape");

    g_autofree char *absolute = g_canonicalize_filename(good, NULL);
    gtk_widget_activate_action(GTK_WIDGET(window), "stage.open", NULL);
    harness_choose_file(absolute);
    HsPresenter *presenter = await_presenter();
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(presenter)), ==, "Crowding <&> \"delay\"");
    harness_key("End");
    settle_presenter(presenter);
    g_assert_cmpstr(gtk_label_get_text(label_of(presenter, "heading")), ==, "Fast decay");
    g_assert_cmpfloat_with_epsilon(hs_font_pixels(label_of(presenter, "caption")), 36, 1.1);
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/presenting/built-in-lecture", test_built_in_lecture);
    g_test_add_func("/presenting/pause-on-the-fold", test_pause_on_the_fold);
    g_test_add_func("/presenting/pause-on-the-loop", test_pause_on_the_loop);
    g_test_add_func("/presenting/keys", test_keys);
    g_test_add_func("/presenting/parked-pointer", test_parked_pointer);
    g_test_add_func("/presenting/present-view", test_present_view);
    g_test_add_func("/presenting/own-lecture", test_own_lecture);
    return g_test_run();
}
