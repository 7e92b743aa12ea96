/* Writing any settings and scenes into any text, and reading that, gives them back exactly. */
#include "explore/snapshot.h"
#include "support/support.h"
#include "work/catalog.h"
#include "work/helpers.h"

enum {
    SEED = 20011,
    SAVES_PER_TEXT = 12,
    XPP_LINE_BYTES = 1024
};

static const char *const odd_texts[] = {
    "x'=-x",
    "x'=-a*x\npar a\nset one {a=2}\nd\n#: scene below the end",
    "# α and β\nα'=-κ*α+β(t-τ)\n\tβ' = α-β\npar κ = 2/3, τ=1e0  # note\naux sum=α+β\n",
    "#: scene early Before the model\n#: span 3\nx'=a-A*x+y\ny'=-y\n#: values a=2\np a=1 A=2\n",
    "x'=a+b*x+c\npar a=1,\\\n b=-2, c=3\n@ s1=b, slo1=-5, shi1=5, xp=x, yp=x\n# the last line",
    "u'=v\nv'=-k*u\npar k=4\n@ xp=v, yp=u, xlo=-1, xhi=1, ylo=-2, yhi=2, total=7\n\n\ndone\n",
};

static size_t below(GRand *random, size_t count)
{
    return (size_t)g_rand_int_range(random, 0, (int)count);
}

static bool sometimes(GRand *random)
{
    return below(random, 3) == 0;
}

static size_t index_or_none(GRand *random, size_t count)
{
    const size_t index = below(random, count + 1);

    return index < count ? index : HS_NONE;
}

static double random_number(GRand *random)
{
    const double number = g_rand_double_range(random, -1, 3);

    return sometimes(random) ? round(8 * number) / 8
                             : number * exp10(g_rand_int_range(random, -20, 20));
}

static HsRange random_range(GRand *random)
{
    const double low = random_number(random);

    return (HsRange){low, low + fabs(low) + 1};
}

/* With all that has a meaning in the format or to XPP, and now and then too long for a line. */
static char *random_prose(GRand *random)
{
    static const char *const pieces[] = {
        "τ₀⁺", "word", "\\",   "%",  "%5C",  "%25", "%-", "-",    ";", ",", "#:",
        "+",   "=",    "<b>&", "\"", "延迟", "(",   "{",  "done", " ", " ", "  ",
    };
    const size_t n_pieces = G_N_ELEMENTS(pieces) - (sometimes(random) ? 3 : 0);
    GString *prose = g_string_new("A");

    for (size_t i = below(random, sometimes(random) ? 900 : 12); i > 0; i--)
        g_string_append(prose, pieces[below(random, n_pieces)]);
    return g_strchomp(g_string_free(prose, FALSE));
}

static void shuffle_values(GRand *random, HsSettings *settings)
{
    for (size_t i = 0; i < settings->model->n_parameters; i++) {
        if (sometimes(random))
            settings->ranges[i] = random_range(random);
        hs_settings_set_value(settings, i,
                              sometimes(random) ? random_number(random) : settings->values[i]);
    }
}

static void shuffle_runs(GRand *random, HsSettings *settings)
{
    static const char *const histories[] = {"", "", "1.5", "-2e-3", "1 + sin(t)", "max(1, t)"};

    g_ptr_array_set_size(settings->histories, 0);
    g_ptr_array_set_size(settings->pins, 0);
    for (size_t count = below(random, 4); count > 0; count--) {
        const size_t run = hs_settings_add_run(settings);
        for (size_t i = 0; i < settings->model->n; i++)
            hs_settings_set_history(settings, run, i,
                                    histories[below(random, G_N_ELEMENTS(histories))]);
        if (sometimes(random)) {
            g_autofree char *label = sometimes(random) ? random_prose(random) : NULL;
            hs_settings_add_pin(settings, label, settings->values, settings->histories->pdata[run]);
        }
    }
}

static HsAnchor *random_anchor(GRand *random, const HsSettings *settings)
{
    g_autofree double *state = g_new(double, settings->model->n);

    for (size_t i = 0; i < settings->model->n; i++)
        state[i] = random_number(random);
    return hs_anchor_new(settings->model, settings->values, state);
}

static void shuffle_view(GRand *random, HsSettings *settings)
{
    const HsModel *model = settings->model;

    settings->span = sometimes(random) ? 0 : fabs(random_number(random));
    settings->along = index_or_none(random, model->n_parameters);
    settings->chart[0] = index_or_none(random, model->n_parameters);
    settings->chart[1] = settings->along != settings->chart[0] ? settings->along : HS_NONE;
    settings->phase[0] = below(random, model->n + model->n_aux);
    settings->phase[1] = index_or_none(random, settings->phase[0]);
    settings->measured = index_or_none(random, model->n);
    settings->focus = index_or_none(random, 2);
    hs_settings_set_anchor(settings, sometimes(random) ? random_anchor(random, settings) : NULL);
    settings->branch = index_or_none(random, 2);
    settings->predictions = sometimes(random);
    settings->in_beta = sometimes(random);
    if (sometimes(random))
        settings->point = (HsPointChoice){
            true, below(random, HS_CUSP + 1), true, {random_number(random), random_number(random)}};
    settings->panels = below(random, HS_PANELS_ALL + 1);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        settings->views[panel] = (HsBox){sometimes(random) ? random_range(random) : (HsRange){0},
                                         sometimes(random) ? random_range(random) : (HsRange){0}};
}

static void shuffle_typed_text(GRand *random, char **text)
{
    g_autofree char *prose = random_prose(random);

    hs_typed_text_set(text, g_utf8_strlen(prose, -1) <= HS_LONGEST_TYPED_TEXT ? prose : NULL);
}

static void shuffle_options(GRand *random, HsPanel panel, HsPanelOptions *options)
{
    hs_panel_options_clear(options);
    for (HsLayer layer = HS_LAYER_NONE + 1; layer < HS_LAYER_COUNT; layer++)
        if (hs_panel_has_layer(panel, layer) && sometimes(random))
            hs_panel_options_set_layer(options, layer, g_rand_boolean(random));
    for (size_t axis = 0; axis < 2 && hs_panel_has_axis(panel, axis); axis++) {
        options->axes[axis].scale = below(random, hs_panel_allows_log(panel, axis) ? 3 : 2);
        shuffle_typed_text(random, &options->axes[axis].title);
    }
    if (hs_panel_has_axis(panel, 1))
        options->legend = below(random, HS_LEGEND_BOTTOM_RIGHT + 1);
    for (size_t i = 0, count = below(random, 3); i < count; i++) {
        hs_panel_options_add_note(options, (HsPoint){random_number(random), random_number(random)},
                                  (HsPoint){0, (double)below(random, 3)}, NULL);
        shuffle_typed_text(random, &options->notes[i].text);
    }
}

static void shuffle_looks(GRand *random, HsSettings *settings)
{
    const HsPanel panel = below(random, HS_PANEL_COUNT);
    g_autofree char *name = NULL;
    HsFigure page = hs_figure_default(0);

    shuffle_options(random, panel, &settings->options[panel]);
    shuffle_typed_text(random, &name);
    hs_settings_set_run_style(
        settings, below(random, 4),
        (HsRunStyle){sometimes(random), below(random, 1 << 24), (double)below(random, 3), name});
    page.title = name;
    page.width = random_number(random);
    page.theme = below(random, HS_THEME_TRANSPARENT + 1);
    page.svg_text = sometimes(random);
    hs_settings_set_page(settings, sometimes(random) ? &page : NULL);
}

static void shuffle_settings(GRand *random, HsSettings *settings)
{
    if (g_rand_boolean(random))
        shuffle_runs(random, settings);
    if (g_rand_boolean(random))
        shuffle_values(random, settings);
    if (g_rand_boolean(random))
        shuffle_view(random, settings);
    if (sometimes(random))
        shuffle_looks(random, settings);
}

static void shuffle_prose(GRand *random, char **prose)
{
    g_free(*prose);
    *prose = sometimes(random) ? NULL : random_prose(random);
}

static void shuffle_scene(GRand *random, HsScene *scene)
{
    const size_t parameter = index_or_none(random, scene->settings->model->n_parameters);

    shuffle_settings(random, scene->settings);
    shuffle_prose(random, &scene->caption);
    shuffle_prose(random, &scene->source);
    g_array_set_size(scene->sliders, 0);
    g_array_append_vals(scene->sliders, &parameter, parameter != HS_NONE);
    scene->play = (HsScenePlay){parameter, random_number(random), random_number(random)};
}

/* The file's own scenes, with some deleted, changed, added and moved. */
static GPtrArray *shuffled_scenes(GRand *random, const HsWork *work)
{
    GPtrArray *scenes = hs_scenes_new();

    for (size_t i = 0; i < work->scenes->len + 2; i++) {
        const HsScene *old = i < work->scenes->len ? work->scenes->pdata[i] : NULL;
        if (sometimes(random) || (old != NULL && old->is_xpp_set))
            continue;
        g_autofree char *title = random_prose(random);
        g_autofree char *id = hs_scenes_make_id(scenes, title);
        HsScene *scene = old != NULL ? hs_scene_copy(old) : hs_scene_new(id, title, work->settings);
        if (old == NULL || sometimes(random))
            shuffle_scene(random, scene);
        g_ptr_array_insert(scenes, sometimes(random) ? (int)below(random, scenes->len + 1) : -1,
                           scene);
    }
    return scenes;
}

/* The two are of different readings of one model. A span that suited the first may be fixed. */
static void assert_same_settings(const HsSettings *got, const HsSettings *want)
{
    HsSettings adopted = *got;

    if (want->span == 0 && got->span > 0) {
        g_assert_cmpfloat(got->span, ==, hs_span_to_suit(want->model));
        adopted.span = 0;
    }
    adopted.model = want->model;
    g_assert_true(hs_settings_equal(&adopted, want));
}

static void assert_same_scene(const HsScene *got, const HsScene *want)
{
    g_assert_cmpstr(got->id, ==, want->id);
    g_assert_cmpstr(got->title, ==, want->title);
    g_assert_cmpstr(got->caption, ==, want->caption);
    g_assert_cmpstr(got->source, ==, want->source);
    assert_same_settings(got->settings, want->settings);
    g_assert_cmpmem(got->sliders->data, got->sliders->len * sizeof(size_t), want->sliders->data,
                    want->sliders->len * sizeof(size_t));
    g_assert_cmpuint(got->play.parameter, ==, want->play.parameter);
    if (want->play.parameter != HS_NONE)
        g_assert_true(got->play.from == want->play.from && got->play.to == want->play.to);
}

/* XPP must take each directive for one comment. */
static void assert_safe_for_xpp(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (GStrv line = lines; *line != NULL; line++) {
        g_assert_cmpuint(strlen(*line), <, XPP_LINE_BYTES);
        g_assert_false(g_str_has_prefix(*line, "#:") && strchr(*line, '\\') != NULL);
    }
}

static char *save_at_random(GRand *random, const char *text)
{
    g_autoptr(HsWork) work = read_work(text);
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
    g_autoptr(GPtrArray) scenes = shuffled_scenes(random, work);

    shuffle_settings(random, settings);

    char *saved = hs_work_write(settings, scenes, hs_span_to_suit);
    if (g_test_verbose())
        g_test_message("%s", saved);
    g_autoptr(HsWork) again = read_work(saved);
    assert_safe_for_xpp(saved);
    assert_same_settings(again->settings, settings);
    g_assert_cmpuint(again->scenes->len, >=, scenes->len);
    for (size_t i = 0; i < again->scenes->len; i++) {
        const HsScene *scene = again->scenes->pdata[i];
        if (i < scenes->len)
            assert_same_scene(scene, scenes->pdata[i]);
        else
            g_assert_true(scene->is_xpp_set);
    }

    g_autofree char *resaved = hs_work_write(again->settings, again->scenes, hs_span_to_suit);
    g_assert_cmpstr(resaved, ==, saved);
    return saved;
}

/* Each save starts from the last, as a file lives through many. */
static void check_text(GRand *random, const char *start)
{
    g_autofree char *text = g_strdup(start);

    for (int i = 0; i < SAVES_PER_TEXT * (g_test_thorough() ? 50 : 1); i++) {
        g_autofree char *before = text;
        text = save_at_random(random, i % 4 == 0 ? start : before);
    }
}

static void test_catalog(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);

    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autofree char *text = hs_catalog_text(*id);
        check_text(random, text);
    }
}

static void test_odd_texts(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);

    for (size_t i = 0; i < 5 * G_N_ELEMENTS(odd_texts); i++)
        check_text(random, odd_texts[i % G_N_ELEMENTS(odd_texts)]);
}

/* The span that suits x′ = −kx is 8/k, rounded up; and saving puts the slider's k in the text. */
static void test_span_that_suits(void)
{
    g_autoptr(HsWork) work = read_work("x'=-k*x\npar k=0.05\n#: scene other\n#: values k=1\n");
    g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);

    hs_settings_set_value(settings, 0, 0.01);
    g_autofree char *saved = hs_work_write(settings, NULL, hs_span_to_suit);
    g_autoptr(HsWork) again = read_work(saved);
    g_autoptr(HsSettings) carried = hs_work_carry_over(settings, again);
    g_assert_cmpfloat(hs_span_to_suit(work->model), ==, 200);
    g_assert_cmpfloat(hs_span_to_suit(again->model), ==, 1000);
    g_assert_cmpfloat(again->settings->span, ==, 200);
    g_assert_cmpfloat(hs_work_find_scene(again, "other", NULL)->settings->span, ==, 200);
    g_assert_cmpfloat(carried->span, ==, 200);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/round-trip/span-that-suits", test_span_that_suits);
    g_test_add_func("/round-trip/catalog", test_catalog);
    g_test_add_func("/round-trip/odd-texts", test_odd_texts);
    return g_test_run();
}
