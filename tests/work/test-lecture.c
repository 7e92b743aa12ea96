#include "support/support.h"
#include "work/lecture.h"

#include <glib/gstdio.h>

static double value_in(const HsScene *step, const char *name)
{
    return step->settings->values[hs_model_find_parameter(step->settings->model, name)];
}

static HsLecture *read_text(const char *text, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("lecture-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "talk.lecture", NULL);
    g_autofree char *model = g_build_filename(folder, "my model.ode", NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    g_assert_true(g_file_set_contents(model, "x'=-x\ny'=(\n", -1, NULL));
    HsLecture *lecture = hs_lecture_load(path, hs_model_decode, error);
    g_remove(path);
    g_remove(model);
    g_rmdir(folder);
    return lecture;
}

static void test_format_1(void)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "work", "format-1.lecture", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(HsLecture) lecture = hs_lecture_load(path, hs_model_decode, &error);

    g_assert_no_error(error);
    g_assert_cmpstr(lecture->title, ==, "Crowding <&> \"delay\"");
    g_assert_cmpuint(lecture->steps->len, ==, 4);

    g_autoptr(HsWork) work = hs_work_load("hutchinson", hs_model_decode, NULL);
    const HsScene *original = hs_work_find_scene(work, "cycle", NULL);
    const HsScene *plain = lecture->steps->pdata[0];
    g_assert_cmpstr(plain->title, ==, original->title);
    g_assert_cmpstr(plain->caption, ==, original->caption);
    g_assert_cmpfloat(value_in(plain, "tau"), ==, value_in(original, "tau"));

    const HsScene *changed = lecture->steps->pdata[1];
    const HsSettings *settings = changed->settings;
    const size_t r = hs_model_find_parameter(settings->model, "r");
    g_assert_cmpstr(changed->title, ==, "Far past the onset");
    g_assert_cmpstr(changed->caption, ==, "The cycle grows with the delay.");
    g_assert_cmpstr(changed->source, ==, "Lecture notes, §2");
    g_assert_cmpfloat(value_in(changed, "tau"), ==, 3.5);
    g_assert_cmpfloat(settings->ranges[hs_model_find_parameter(settings->model, "tau")].high, >=,
                      3.5);
    g_assert_cmpuint(settings->histories->len, ==, 2);
    g_assert_cmpuint(settings->pins->len, ==, 1);
    g_assert_cmpfloat(settings->span, ==, 50);
    g_assert_cmpuint(settings->panels, ==, HS_PANELS(HS_PANEL_SERIES) | HS_PANELS(HS_PANEL_STRIP));
    g_assert_cmpfloat(settings->views[HS_PANEL_SERIES].y.high, ==, 12);
    g_assert_cmpmem(changed->sliders->data, changed->sliders->len * sizeof r, &r, sizeof r);
    g_assert_cmpuint(changed->play.parameter, ==, r);
    g_assert_cmpfloat(changed->play.to, ==, 0.2);

    const HsScene *opening = lecture->steps->pdata[2];
    const HsScene *unplayed = lecture->steps->pdata[3];
    g_assert_cmpstr(opening->title, ==, "Delayed decay");
    g_assert_cmpfloat(value_in(opening, "k"), ==, 0.5);
    g_assert_cmpfloat(value_in(unplayed, "k"), ==, 1);
    g_assert_cmpuint(unplayed->play.parameter, ==, HS_NONE);
}

static void test_errors(void)
{
    static const char *const cases[][2] = {
        {"", "1: A lecture begins with*"},
        {"\n# a note\nmodel may\n", "3: A lecture begins with*"},
        {"lecture one\n", "1: A lecture begins with*"},
        {"lecture 2\nwhatever\n", "1: *format 2*newer*"},
        {"lecture 1\n", "1: The lecture ends here*"},
        {"lecture 1\nmodel may\nscene -\nmodel may\n\n", "4: The lecture ends here*"},
        {"lecture 1\nscene switches\n", "2: “scene” belongs below a “model” line."},
        {"lecture 1\nmodel\n", "2: Something must follow “model”."},
        {"lecture 1\nmodel maybe\n", "2: “maybe” is not a model of the catalog*"},
        {"lecture 1\nmodel my model.ode\n", "2: *my model.ode:2:*"},
        {"lecture 1\nmodel .\n", "2: Could not read*"},
        {"lecture 1\nmodel may\nscene twitches\n", "3: There is no scene “twitches”*switches*"},
        {"lecture 1\nmodel may\nvalues tau=1\n", "3: “values” has no meaning here*"},
        {"lecture 1\nmodel may\nscene -\ntitle Late\n", "4: A lecture has one title*"},
        {"lecture 1\nmodel may\nscene -\ncaption a\n+ b\nvalues nu=1\n", "6: *nu*"},
        {"lecture 1\r\nmodel may\r\nscene -\r\n\r\n+ more\r\n", "5: “+” has no meaning here."},
        {"lecture 1\nmodel may\nscene -\npanels phase pie\n", "4: *pie*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *pattern = g_strconcat("talk.lecture:", cases[i][1], NULL);
        g_assert_null(read_text(cases[i][0], &error));
        assert_matches(error->message, pattern);
    }
}

static void test_byte_order_mark_and_comments(void)
{
    g_autoptr(HsLecture) lecture =
        read_text("\xef\xbb\xbflecture 1\nmodel may\nscene -\n# caption a\n# + b\n", NULL);

    g_assert_null(((const HsScene *)lecture->steps->pdata[0])->caption);
}

static void test_of_work(void)
{
    g_autoptr(HsWork) work = hs_work_load("holling-prey-harvest", hs_model_decode, NULL);
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
    const HsScene *scene = work->scenes->pdata[2];
    size_t first = 0;

    hs_settings_set_value(settings, hs_model_find_parameter(work->model, "tau"), 0.25);
    settings->panels = HS_PANELS_ALL;

    g_autoptr(HsLecture) within = hs_lecture_of_work(work, scene, settings, &first);
    const HsScene *step = within->steps->pdata[2];
    g_assert_cmpuint(first, ==, 2);
    g_assert_cmpuint(within->steps->len, ==, work->scenes->len);
    g_assert_cmpfloat(value_in(step, "tau"), ==, 0.25);
    g_assert_cmpuint(step->settings->panels, ==, scene->settings->panels);

    g_autoptr(HsLecture) apart = hs_lecture_of_work(work, NULL, settings, &first);
    g_assert_cmpuint(first, ==, 0);
    g_assert_cmpuint(apart->steps->len, ==, work->scenes->len + 1);
    g_assert_true(hs_settings_equal(((const HsScene *)apart->steps->pdata[0])->settings, settings));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/lecture/format-1", test_format_1);
    g_test_add_func("/lecture/errors", test_errors);
    g_test_add_func("/lecture/byte-order-mark-and-comments", test_byte_order_mark_and_comments);
    g_test_add_func("/lecture/of-work", test_of_work);
    return g_test_run();
}
