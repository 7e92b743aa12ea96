/* A user's own model: typed, mended, saved, and kept from being lost. */
#include "app/editor/file-menu.h"
#include "app/harness.h"

#include <glib/gstdio.h>

static const char logistic[] = "x'=r*x*(1-x(t-tau))\npar tau=1, r=1\nx(0)=0.5\n";

/* For a window whose first model is only replaced: it has no cycles to wait for. */
static const char decay[] = "x'=-a*x\ny'=x-y\npar a=1\n";

static HsDocument *document_of(HsWindow *window)
{
    return hs_window_get_document(window);
}

static void await_reading(HsWindow *window)
{
    wait_until(hs_document_is_checked(document_of(window)));
    harness_settle(window);
}

static void assert_text(HsWindow *window, const char *pattern)
{
    g_autofree char *text = hs_document_dup_text(document_of(window));
    assert_matches(text, pattern);
}

static void write_file(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static HsWindow *open_file(const char *path)
{
    HsWindow *window = harness_open(decay, NULL);

    gtk_widget_activate_action(GTK_WIDGET(window), "doc.load", "s", path);
    wait_until(g_strcmp0(hs_document_get_origin(document_of(window)).name, path) == 0);
    await_reading(window);
    return window;
}

static void type_at_end(HsWindow *window, const char *text)
{
    if (harness_find(window, GTK_SOURCE_TYPE_VIEW, NULL) == NULL)
        harness_key("F9");
    gtk_widget_grab_focus(harness_await(GTK_SOURCE_TYPE_VIEW, NULL));
    harness_key("<Control>End");
    harness_type(text);
    await_reading(window);
}

static void close_and_discard(HsWindow *window)
{
    gtk_window_close(GTK_WINDOW(window));
    harness_click_button("Discard");
    wait_until(harness_top_window() == NULL);
}

static void test_type_mend_save_reopen(void)
{
    HsWindow *window = harness_open(decay, NULL);
    g_autofree char *path = harness_path("hutchinson.ode");

    harness_key("<Control>n");
    harness_click_button("Start from an Empty Text Instead");
    harness_await(GTK_SOURCE_TYPE_VIEW, NULL);
    harness_type("# Hutchinson\npar tau=1, rate=1\nx(0)=0.5\nx'=rat*x*(1-x(t-tau)/K)");
    await_reading(window);
    g_assert_true(hs_document_has_errors(document_of(window)));

    harness_click_button("Use “rate”");
    await_reading(window);
    harness_click_button("Make “K” a Parameter");
    harness_type("2");
    await_reading(window);
    g_assert_false(hs_document_has_errors(document_of(window)));
    assert_matches(harness_status(window), "Stable until*1.571*2*");

    harness_enter(hs_slider_row_get_field(harness_row(window, "tau")), "1.8");
    harness_key("<Control>s");
    harness_choose_file(path);
    wait_until(!hs_document_is_modified(document_of(window)));
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "hutchinson.ode");
    harness_close(window);

    window = harness_open(decay, NULL);
    harness_key("<Control>o");
    harness_choose_file(path);
    wait_until(harness_settings(window)->model->n == 1);
    harness_settle(window);
    assert_text(window, "# Hutchinson\n*x'=rate*x*(1-x(t-tau)/K)*");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.8);
    g_assert_cmpfloat(harness_value(window, "K"), ==, 2);
    assert_matches(harness_status(window), "Unstable since*");
    harness_close(window);
}

/* The prey follows Hutchinson's equation, which has a Hopf point at τ = π/(2r). */
static void test_paste_latex(void)
{
    static const char latex[] =
        "\\begin{align}\n"
        "  \\frac{dx}{dt} &= rx\\left(1-\\frac{x(t-\\tau)}{K}\\right), \\label{prey} \\\\\n"
        "  \\dot{y} &= \\frac{cx^2}{a+x} - dy.\n"
        "\\end{align}\n";
    HsWindow *window = harness_open(decay, NULL);

    harness_key("<Control>n");
    harness_click_button("Start from an Empty Text Instead");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(harness_await(GTK_SOURCE_TYPE_VIEW, NULL)),
                           latex);
    harness_key("<Control>v");
    harness_await(GTK_TYPE_LABEL, "These have no values yet: r, τ, K, c, a, d");

    harness_click_button("Make All Parameters");
    await_reading(window);
    g_assert_false(hs_document_has_errors(document_of(window)));
    g_assert_cmpuint(harness_settings(window)->model->n_parameters, ==, 6);

    harness_enter(hs_slider_row_get_field(harness_row(window, "r")), "0.8");
    harness_enter(hs_slider_row_get_field(harness_row(window, "K")), "2");
    harness_settle(window);
    assert_matches(harness_status(window), "Stable until*τ*1.963*");
    close_and_discard(window);
}

/* With every value 1 the predator dies out. With those typed in, it cycles from K = 4 on. */
static void test_type_values(void)
{
    static const char equations[] = "x'=r*x*(1-x/K)-a*x*y/(1+h*x)\ny'=c*a*x*y/(1+h*x)-d*y\n"
                                    "init x=1,y=1\n";
    g_autofree char *blank = g_strconcat(equations, "par r=1,K=1,a=1,h=1,c=1,d=1\n", NULL);
    g_autofree char *typed = g_strconcat(equations, "par r=1,K=3,a=1,h=1,c=0.5,d=0.3\n", NULL);
    HsWindow *window = harness_open(blank, NULL);

    hs_document_edit(document_of(window), typed);
    await_reading(window);
    assert_matches(harness_status(window), "*Hopf*K*4*(1.5, 1.25)*");
    close_and_discard(window);
}

static void test_error_keeps_model(void)
{
    HsWindow *window = harness_open(logistic, "tau=2");

    type_at_end(window, "y'=(");
    g_assert_true(hs_document_has_errors(document_of(window)));
    g_assert_cmpuint(harness_snapshot(window)->model->n, ==, 1);
    harness_type("x-y)");
    await_reading(window);
    g_assert_cmpuint(harness_snapshot(window)->model->n, ==, 2);
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 2);

    gtk_window_close(GTK_WINDOW(window));
    harness_click_button("Cancel");
    wait_until(harness_top_window() == GTK_WINDOW(window));
    close_and_discard(window);
}

static void test_builder(void)
{
    HsWindow *window = harness_open(logistic, NULL);

    harness_key("<Control>n");
    harness_click_button("Create");
    wait_until(harness_settings(window)->model->n == 2);
    harness_settle(window);
    g_assert_nonnull(harness_find(window, GTK_SOURCE_TYPE_VIEW, NULL));
    g_assert_cmpuint(harness_snapshot(window)->focus, !=, HS_NONE);
    harness_close(window);
}

static void test_changed_on_disk(void)
{
    g_autofree char *path = harness_path("changing.ode");

    write_file(path, logistic);
    HsWindow *window = open_file(path);
    write_file(path, "x'=r*x*(1-x(t-tau))\npar tau=1, r=3\nx(0)=0.5\n");
    wait_until(harness_value(window, "r") == 3);

    type_at_end(window, "# mine");
    write_file(path, logistic);
    harness_click_button("Keep My Edits");
    assert_text(window, "*r=3*# mine");

    write_file(path, "x'=-r*x\npar r=5\n");
    harness_click_button("Reload");
    wait_until(harness_value(window, "r") == 5);
    g_assert_false(hs_document_is_modified(document_of(window)));
    harness_close(window);
}

static void drop_file(HsWindow *window, const char *path)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(window));
    g_auto(GValue) file = G_VALUE_INIT;
    gboolean taken = FALSE;

    g_value_take_object(g_value_init(&file, G_TYPE_FILE), g_file_new_for_path(path));
    for (unsigned i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_DROP_TARGET(controller))
            g_signal_emit_by_name(controller, "drop", &file, 0.0, 0.0, &taken);
    }
    g_assert_true(taken);
}

static bool lists(GMenuModel *menu, const char *uri)
{
    for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
        g_autofree char *target = NULL;
        if (g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_TARGET, "s", &target) &&
            g_str_equal(target, uri))
            return true;
    }
    return false;
}

static GMenuModel *new_recent_menu(void)
{
    g_autoptr(GMenuModel) files = hs_file_menu_new();
    return g_menu_model_get_item_link(files, 2, G_MENU_LINK_SUBMENU);
}

static void test_drop_and_recent(void)
{
    HsWindow *window = harness_open(decay, NULL);
    g_autofree char *path = harness_path("my_model.ode");

    write_file(path, logistic);
    drop_file(window, path);
    wait_until(harness_settings(window)->model->n == 1);
    harness_close(window);

    window = harness_open(decay, NULL);
    g_autoptr(GMenuModel) recent = new_recent_menu();
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    wait_until(lists(recent, uri));
    gtk_widget_activate_action(GTK_WIDGET(window), "doc.load-uri", "s", uri);
    wait_until(harness_settings(window)->model->n == 1);
    harness_close(window);
}

static void test_recent_omits_exports(void)
{
    g_autofree char *model = harness_path("opened.ode");
    g_autofree char *table = harness_path("exported.csv");
    g_autofree char *model_uri = g_filename_to_uri(model, NULL, NULL);
    g_autofree char *table_uri = g_filename_to_uri(table, NULL, NULL);
    GtkRecentManager *desktop = gtk_recent_manager_get_default();

    write_file(model, logistic);
    write_file(table, "t,x\n");
    hs_file_menu_add_recent(model);
    gtk_recent_manager_add_item(desktop, table_uri); /* as a file dialog does */
    wait_until(gtk_recent_manager_has_item(desktop, table_uri));

    g_autoptr(GMenuModel) recent = new_recent_menu();
    g_assert_true(lists(recent, model_uri));
    g_assert_false(lists(recent, table_uri));
}

static void test_faulty_file(void)
{
    g_autofree char *path = harness_path("noise.ode");

    write_file(path, "x'=-x+w\nwiener w\n");
    HsWindow *window = open_file(path);
    GtkWidget *problems = harness_await(GTK_TYPE_LIST_BOX, "problems");
    assert_matches(gtk_label_get_text(harness_find(problems, GTK_TYPE_LABEL, NULL)),
                   "Line 2*wiener*");
    harness_close(window);
}

static void test_failed_save(void)
{
    g_autofree char *folder = harness_path("gone");
    g_autofree char *path = harness_path("gone/model.ode");

    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    write_file(path, logistic);
    HsWindow *window = open_file(path);
    type_at_end(window, "# mine");
    g_assert_cmpint(g_unlink(path), ==, 0);
    g_assert_cmpint(g_rmdir(folder), ==, 0);

    harness_key("<Control>s");
    harness_await(GTK_TYPE_LABEL, "Not Saved");
    harness_click_button("Close");
    g_assert_true(hs_document_is_modified(document_of(window)));
    close_and_discard(window);
}

static void test_recovery(void)
{
    HsWindow *window = harness_open(logistic, NULL);

    type_at_end(window, "# unsaved");
    harness_close(window);

    window = harness_open(decay, NULL);
    harness_click_button("Restore");
    await_reading(window);
    assert_text(window, "*# unsaved");
    g_assert_cmpuint(harness_settings(window)->model->n, ==, 1);
    close_and_discard(window);

    window = harness_open(decay, NULL);
    g_assert_true(harness_top_window() == GTK_WINDOW(window));
    harness_close(window);
}

/* A restored text differs from its file, and yet no other program has been at work. */
static void test_save_restored_text(void)
{
    g_autofree char *path = harness_path("restored.ode");
    g_autofree char *saved = NULL;

    write_file(path, "x'=-r*x\r\npar r=1\r\n");
    HsWindow *window = open_file(path);
    type_at_end(window, "# unsaved");
    harness_close(window);

    window = harness_open(decay, NULL);
    harness_click_button("Restore");
    await_reading(window);
    for (int k = 0; k < 2; k++) {
        harness_key("<Control>s");
        g_assert_true(harness_top_window() == GTK_WINDOW(window));
    }
    g_assert_true(g_file_get_contents(path, &saved, NULL, NULL));
    assert_matches(saved, "*# unsaved\r\n*");
    harness_close(window);
}

static void choose_from_scenes(const char *item)
{
    harness_click(harness_await(GTK_TYPE_MENU_BUTTON, "Choose a Scene"));
    harness_click(harness_await(GTK_TYPE_LABEL, item));
}

static void add_scene(HsWindow *window, const char *tau, const char *title)
{
    harness_enter(hs_slider_row_get_field(harness_row(window, "tau")), tau);
    choose_from_scenes("Add This View as a Scene…");
    harness_enter(harness_await(GTK_TYPE_ENTRY, "name"), title);
    wait_until(harness_top_window() == GTK_WINDOW(window));
}

static void test_scenes(void)
{
    HsWindow *window = harness_open(logistic, NULL);

    add_scene(window, "1.2", "Calm & <quiet>");
    add_scene(window, "2", "Cycles");
    choose_from_scenes("Calm & <quiet>");
    g_assert_cmpfloat(harness_value(window, "tau"), ==, 1.2);

    choose_from_scenes("Organize Scenes…");
    harness_click_button("Move Down");
    harness_click_button("Edit");
    harness_enter(harness_await(GTK_TYPE_ENTRY, "name"), "Boom and bust");
    harness_await(GTK_TYPE_BUTTON, "Move Down");
    harness_key("Escape");
    assert_text(window, "*scene cycles Boom and bust*tau=2*Calm & <quiet>*tau=1.2*");
    close_and_discard(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/editor/type-mend-save-reopen", test_type_mend_save_reopen);
    g_test_add_func("/editor/paste-latex", test_paste_latex);
    g_test_add_func("/editor/type-values", test_type_values);
    g_test_add_func("/editor/error-keeps-model", test_error_keeps_model);
    g_test_add_func("/editor/builder", test_builder);
    g_test_add_func("/editor/changed-on-disk", test_changed_on_disk);
    g_test_add_func("/editor/drop-and-recent", test_drop_and_recent);
    g_test_add_func("/editor/recent-omits-exports", test_recent_omits_exports);
    g_test_add_func("/editor/faulty-file", test_faulty_file);
    g_test_add_func("/editor/failed-save", test_failed_save);
    g_test_add_func("/editor/recovery", test_recovery);
    g_test_add_func("/editor/save-restored-text", test_save_restored_text);
    g_test_add_func("/editor/scenes", test_scenes);
    return g_test_run();
}
