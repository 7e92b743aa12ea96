/* What the directives mean, and what saving leaves alone. */
#include "explore/snapshot.h"
#include "work/helpers.h"

#define MODEL "x'=-a*x+b\npar a=1, b=2\nx(0)=1\n#: parameter a 0:4\n#: parameter b 0:4\n"

static HsWork *read_sample(const char *name)
{
    g_autoptr(GError) error = NULL;
    HsWork *work =
        hs_work_load(g_test_get_filename(G_TEST_DIST, "work", name, NULL), hs_model_decode, &error);

    g_assert_no_error(error);
    return work;
}

static void assert_range(HsRange range, double low, double high)
{
    g_assert_cmpfloat(range.low, ==, low);
    g_assert_cmpfloat(range.high, ==, high);
}

static void assert_parameter(const HsModel *model, size_t parameter, const char *name)
{
    g_assert_cmpstr(model->parameters[parameter].name, ==, name);
}

static void test_sample_settings(void)
{
    g_autoptr(HsWork) work = read_sample("format-1.ode");
    const HsSettings *settings = work->settings;
    const HsModel *model = work->model;

    g_assert_cmpuint(count_warnings(work), ==, 0);
    g_assert_false(work->is_newer);
    g_assert_cmpfloat(value_of(settings, "r"), ==, 1.5);
    assert_range(settings->ranges[hs_model_find_parameter(model, "tau")], 0, 3);
    g_assert_cmpuint(settings->histories->len, ==, 2);
    g_assert_cmpstr(history_of(settings, 0, 0), ==, "");
    g_assert_cmpstr(history_of(settings, 1, 0), ==, "2+sin(t)");
    g_assert_cmpstr(history_of(settings, 1, 1), ==, "max(K,1)");

    g_assert_cmpuint(settings->pins->len, ==, 1);
    const HsPin *pin = settings->pins->pdata[0];
    g_assert_cmpstr(pin->label, ==, "Heavy; 100% of C:\\quota");
    g_assert_cmpfloat(pin->values[hs_model_find_parameter(model, "H")], ==, 0.3);
    g_assert_cmpfloat(pin->values[hs_model_find_parameter(model, "r")], ==, 1);
    g_assert_cmpstr(pin->history[0], ==, "1.25");

    g_assert_cmpfloat(settings->span, ==, 80);
    g_assert_cmpuint(settings->panels, ==,
                     HS_PANELS(HS_PANEL_PHASE) | HS_PANELS(HS_PANEL_BRANCH) |
                         HS_PANELS(HS_PANEL_MULTIPLIERS));
    assert_parameter(model, settings->along, "H");
    assert_parameter(model, settings->chart[0], "K");
    assert_parameter(model, settings->chart[1], "D");
    g_assert_cmpstr(hs_model_output_name(model, settings->phase[0]), ==, "y");
    g_assert_cmpstr(hs_model_output_name(model, settings->phase[1]), ==, "total");
    g_assert_cmpuint(settings->measured, ==, HS_NONE);
    g_assert_cmpuint(settings->focus, ==, 1);
    g_assert_cmpuint(settings->branch, ==, 0);
    g_assert_true(settings->predictions && settings->in_beta);
    assert_range(settings->views[HS_PANEL_PHASE].y, -1, 2.5);
    g_assert_false(hs_range_is_set(settings->views[HS_PANEL_ROOTS].x));
    assert_range(settings->views[HS_PANEL_ROOTS].y, 0, 3);
}

static void test_sample_scenes(void)
{
    g_autoptr(HsWork) work = read_sample("format-1.ode");
    g_autoptr(HsSettings) defaults = hs_settings_new(work->model);
    const HsScene *first = hs_work_find_scene(work, "first", NULL);
    const HsScene *set = hs_work_find_scene(work, "quiet", NULL);

    g_assert_cmpuint(work->scenes->len, ==, 3);
    g_assert_cmpstr(first->title, ==, "A first scene");
    g_assert_cmpstr(first->caption, ==, "Two lines of text, and one broken word.");
    g_assert_cmpstr(first->source, ==, "Somewhere, fig. 1");
    g_assert_cmpfloat(value_of(first->settings, "tau"), ==, 1);
    g_assert_cmpuint(first->settings->histories->len, ==, 0);
    g_assert_cmpuint(first->sliders->len, ==, 2);
    assert_parameter(work->model, g_array_index(first->sliders, size_t, 0), "H");
    assert_parameter(work->model, first->play.parameter, "tau");
    assert_range((HsRange){first->play.from, first->play.to}, 2, 0.5);
    g_assert_true(hs_settings_equal(hs_work_find_scene(work, "bare", NULL)->settings, defaults));

    g_assert_true(set->is_xpp_set);
    g_assert_cmpfloat(value_of(set->settings, "H"), ==, 0);
    g_assert_cmpstr(history_of(set->settings, 0, 0), ==, "3");
    g_assert_cmpfloat(set->settings->span, ==, 10);
}

static void test_sample_of_format_2(void)
{
    g_autoptr(HsWork) work = read_sample("format-2.ode");
    const HsSettings *settings = work->settings;
    const HsPanelOptions *phase = &settings->options[HS_PANEL_PHASE];
    const HsSettings *turned = hs_work_find_scene(work, "turned", NULL)->settings;
    const HsFigure page = {.columns = 1,
                           .values = true,
                           .svg_text = true,
                           .title = "A title",
                           .width = 85,
                           .height = 60,
                           .unit = HS_UNIT_MILLIMETRE,
                           .resolution = 600,
                           .font_size = 8,
                           .theme = HS_THEME_GREYSCALE};

    g_assert_cmpuint(count_warnings(work), ==, 0);
    g_assert_false(work->is_newer);
    g_assert_cmpuint(phase->shown, ==, HS_LAYERS(HS_LAYER_MANIFOLDS));
    g_assert_cmpuint(phase->hidden, ==,
                     HS_LAYERS(HS_LAYER_NULLCLINES) | HS_LAYERS(HS_LAYER_CAVEAT));
    g_assert_cmpstr(phase->axes[0].title, ==, "hares; N_1 at \\tau");
    g_assert_cmpint(phase->legend, ==, HS_LEGEND_BOTTOM_RIGHT);
    g_assert_cmpuint(phase->n_notes, ==, 2);
    g_assert_cmpstr(phase->notes[0].text, ==, "E^*");
    g_assert_true(phase->notes[1].at.y == 0.25 && phase->notes[1].offset.x == -3);
    g_assert_cmpint(settings->options[HS_PANEL_SERIES].axes[1].scale, ==, HS_SCALE_LOG);
    g_assert_cmpint(settings->options[HS_PANEL_ROOTS].axes[0].scale, ==, HS_SCALE_LINEAR);
    g_assert_false(hs_settings_run_style(settings, 0).coloured);
    g_assert_cmpstr(hs_settings_run_style(settings, 1).name, ==, "second");
    g_assert_cmpfloat(hs_settings_run_style(settings, 1).width, ==, 2);
    g_assert_cmphex(hs_settings_run_style(settings, 2).colour, ==, 0xd55e00);
    g_assert_true(hs_figures_share_page(settings->page, &page));
    g_assert_cmpfloat(settings->held_time, ==, 3);
    g_assert_true(settings->series[0] == 1 && settings->series[1] == 2);
    g_assert_true(turned->phase[2] == 2 && hs_turns_equal(turned->turn, (HsTurn){40, 10, 2}));
}

static void test_version_follows_use(void)
{
    g_autoptr(HsWork) work = read_work(MODEL "#: format 1\n#: span 5\n");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);

    settings->options[HS_PANEL_SERIES].axes[1].scale = HS_SCALE_LOG;

    g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
    g_assert_cmpstr(text, ==, MODEL "#: format 2\n#: span 5\n#: scale series y log\n");
}

static void test_edits_follow_their_subject(void)
{
    g_autoptr(HsWork) work = read_sample("format-2.ode");
    g_autoptr(HsWork) reread = read_sample("format-2.ode");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
    const HsPanelOptions *phase = &settings->options[HS_PANEL_PHASE];

    hs_settings_remove_run(settings, 0);
    g_assert_cmpstr(hs_settings_run_style(settings, 0).name, ==, "second");
    g_assert_cmphex(hs_settings_run_style(settings, 1).colour, ==, 0xd55e00);

    settings->phase[1] = 2;
    hs_settings_drop_stale_texts(settings, work->settings);
    g_assert_nonnull(phase->axes[0].title);
    g_assert_cmpuint(phase->n_notes, ==, 0);

    g_autoptr(HsSettings) moved = hs_work_follow_edit(settings, NULL, work, reread);
    g_assert_true(hs_panel_options_equal(&moved->options[HS_PANEL_PHASE], phase));
    g_assert_true(hs_run_styles_equal(moved->run_styles, settings->run_styles));
}

static void test_unknown_scene(void)
{
    g_autoptr(HsWork) work = read_sample("format-1.ode");
    g_autoptr(GError) error = NULL;

    g_assert_null(hs_work_find_scene(work, "last", &error));
    g_assert_cmpstr(error->message, ==,
                    "There is no scene “last”. The scenes are: first, bare, quiet.");
}

static void test_layout_is_kept(void)
{
    g_autoptr(HsWork) work = read_work("# τ is mine\n\n  x' = -a*x + b\n"
                                       "par  a=1.0,\tb=2.50  # trailing\nx(0)=1\n"
                                       "#: parameter a 0:4\n#: parameter b 0:4\ndone\npar a=7\n");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);

    set_value(settings, "a", 0.125);
    settings->span = 30;

    g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
    g_assert_cmpstr(text, ==,
                    "# τ is mine\n\n  x' = -a*x + b\n"
                    "par  a=0.125,\tb=2.50  # trailing\nx(0)=1\n"
                    "#: parameter a 0:4\n#: parameter b 0:4\n\n"
                    "#: format 1\n#: span 30\ndone\npar a=7\n");
}

static void test_scenes_keep_their_values(void)
{
    g_autoptr(HsWork) work = read_work(MODEL "#: format 1\n#: scene s S\n#: span 1/2\n");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);

    set_value(settings, "a", 3);

    g_autofree char *text = hs_work_write(settings, NULL, hs_span_to_suit);
    g_assert_nonnull(strstr(text, "par a=3, b=2\n"));
    g_assert_true(g_str_has_suffix(text, "#: scene s S\n#: span 1/2\n#: values a=1\n"));
}

static void test_newer_format(void)
{
    g_autoptr(HsWork) work = read_work(MODEL "#: format 3\n#: noise 0.1\n#: + and more\n#: span 5\n"
                                             "\n#: scene s S\n#: panels phase spectrogram\n"
                                             "\n#: scene t T\n#: camera 1 2 3\n");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
    g_autoptr(GPtrArray) scenes = hs_scenes_copy(work->scenes);
    const char *message = g_array_index(work->diagnostics, HsDiagnostic, 0).message;

    g_assert_true(work->is_newer);
    g_assert_nonnull(strstr(message, "A newer Hopfscotch saved this file in format 3"));
    g_assert_cmpfloat(settings->span, ==, 5);

    settings->span = 6;
    g_ptr_array_add(scenes, g_ptr_array_steal_index(scenes, 0));
    g_autofree char *text = hs_work_write(settings, scenes, hs_span_to_suit);
    g_assert_cmpstr(text, ==,
                    MODEL "#: format 3\n#: noise 0.1\n#: + and more\n#: span 6\n"
                          "\n#: scene t T\n#: camera 1 2 3\n"
                          "\n#: scene s S\n#: panels phase spectrogram\n");
}

static void test_bad_lines(void)
{
    static const char *const lines[] = {
        "values a=3, c=1",
        "values a",
        "values a=sqrt(-1)",
        "values a=t",
        "values x=1",
        "range a=2:1",
        "range a=1",
        "run a=1",
        "run x=1+",
        "pin c=1",
        "span -1",
        "span soon",
        "panels phase z",
        "along x",
        "along a b",
        "chart a a",
        "phase - x",
        "measure a",
        "focus 0",
        "branch 1.5",
        "show all",
        "view phase",
        "view z - -",
        "caption Early",
        "sliders a",
        "play a=0:1",
        "format one",
        "format 0",
        "colour red",
        "range a=-1e308:1e308",
        "layers phase -grid -nothing",
        "layers roots -nullclines",
        "layers",
        "scale roots x log",
        "scale strip y linear",
        "label phase z; A",
        "legend strip top-left",
        "legend phase left",
        "annotate phase 1; A",
        "annotate phase 1 2 3; A",
        "style run 0 width=2",
        "style run 1 colour=red width=0",
        "style run 1 colour=#12345",
        "page unit=ell",
        "page width",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *text = g_strconcat(MODEL "#: format 1\n#: ", lines[i], "\n", NULL);
        g_autoptr(HsWork) work = read_work(text);
        g_autoptr(HsSettings) defaults = hs_settings_new(work->model);
        g_autofree char *saved = hs_work_write(work->settings, NULL, hs_span_to_suit);

        g_test_message("%s", lines[i]);
        g_assert_cmpuint(count_warnings(work), ==, 1);
        g_assert_cmpuint(g_array_index(work->diagnostics, HsDiagnostic, 0).place.line, ==, 7);
        g_assert_true(hs_settings_equal(work->settings, defaults));
        g_assert_cmpstr(saved, ==, text);
    }
}

static void test_repeated_id(void)
{
    g_autoptr(HsWork) work =
        read_work(MODEL "#: scene s One\n#: scene s Two\n#: values a=3\nset s {a=2}\n");

    g_assert_cmpuint(count_warnings(work), ==, 1);
    g_assert_cmpfloat(value_of(hs_work_find_scene(work, "s", NULL)->settings, "a"), ==, 1);
    g_assert_cmpfloat(value_of(hs_work_find_scene(work, "s-2", NULL)->settings, "a"), ==, 3);
    g_assert_cmpfloat(value_of(hs_work_find_scene(work, "s-3", NULL)->settings, "a"), ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/format/sample/settings", test_sample_settings);
    g_test_add_func("/format/sample/scenes", test_sample_scenes);
    g_test_add_func("/format/sample/format-2", test_sample_of_format_2);
    g_test_add_func("/format/version-follows-use", test_version_follows_use);
    g_test_add_func("/format/edits-follow-their-subject", test_edits_follow_their_subject);
    g_test_add_func("/format/unknown-scene", test_unknown_scene);
    g_test_add_func("/format/layout-is-kept", test_layout_is_kept);
    g_test_add_func("/format/scenes-keep-their-values", test_scenes_keep_their_values);
    g_test_add_func("/format/newer", test_newer_format);
    g_test_add_func("/format/bad-lines", test_bad_lines);
    g_test_add_func("/format/repeated-id", test_repeated_id);
    return g_test_run();
}
