/* The files: their sizes, the work within them, and what is left when one cannot be written. */
#include "support/figures.h"

#include "export/embed.h"
#include "work/work.h"

#include <unistd.h>

static const HsPanels series = HS_PANELS(HS_PANEL_SERIES);

static void save(const HsFigure *figure, const HsSettings *settings, const char *path)
{
    g_autoptr(GError) error = NULL;
    HsFormat format;
    g_assert_true(hs_format_from_path(path, &format, NULL));
    hs_export_figure(figure, settings, format, path, NULL, &error);
    g_assert_no_error(error);
    assert_sound_file(path);
}

static void assert_prints(const char *command, const char *pattern)
{
    g_autofree char *output = test_shell(0, "%s", command);
    assert_matches(g_strchomp(output), pattern);
}

static void assert_folder_holds(const char *names)
{
    g_autofree char *listing = test_list_folder();
    g_assert_cmpstr(listing, ==, names);
}

static void test_physical_size(void)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    HsFigure figure = test_figure(series);
    figure.width = 101.6;
    figure.height = 50.8;
    figure.resolution = 150;
    save(&figure, settings, "a.png");
    save(&figure, settings, "a.svg");
    save(&figure, settings, "a.pdf");
    assert_prints("pngcheck -v a.png", "*600 x 300 image*(150 dpi)*");
    assert_prints("cat a.svg", "*width=\"101.6mm\" height=\"50.8mm\"*");
    assert_prints("pdfinfo a.pdf", "*288 x 144 pts*");
}

static void test_titles_stay_text(void)
{
    g_autoptr(HsSettings) settings =
        test_settings("#: title <i>&amp; \"]]>\n#: variable x <b> & 'co'\nx'=-x\nx(0)=1\n", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    HsFigure figure = test_figure(series);
    save(&figure, settings, "model.svg");
    assert_prints("xmllint --xpath 'string(/*/*[1])' model.svg", "<i>&amp; \"]]>");

    figure.title = "Hares <b>&amp;</b> \"lynx\" (100%s) \\";
    save(&figure, settings, "a.svg");
    save(&figure, settings, "a.pdf");
    assert_prints("xmllint --xpath 'string(/*/*[1])' a.svg", figure.title);
    assert_prints("pdftotext a.pdf -", "*Hares <b>&amp;</b> \"lynx\" (100%s) \\*<b> & 'co'*");
}

static void test_round_trip(void)
{
    static const char *const paths[] = {"work.png", "work.svg"};
    g_autoptr(HsWork) work = hs_work_load("gause-delayed-response", hs_embed_decode, NULL);
    g_autoptr(HsSettings) settings =
        hs_settings_copy(hs_work_find_scene(work, "harvest-steadies", NULL)->settings);
    g_autoptr(TestFolder) folder = test_folder_enter();
    hs_settings_set_value(settings, 0, G_PI);
    hs_settings_set_history(settings, 0, 0, "38+sin(t)");
    settings->views[HS_PANEL_SERIES].y = (HsRange){-1, 50};
    settings->panels = series | HS_PANELS(HS_PANEL_PHASE);

    const HsFigure figure = test_figure(settings->panels);
    hs_settings_set_page(settings, &figure);
    g_autofree char *expected = hs_work_write(settings, NULL, hs_span_to_suit);
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        save(&figure, settings, paths[i]);
        g_autoptr(HsWork) restored = hs_work_load(paths[i], hs_embed_decode, NULL);
        g_autofree char *text = hs_work_write(restored->settings, NULL, hs_span_to_suit);
        g_assert_cmpstr(text, ==, expected);
        g_assert_cmpfloat(restored->settings->values[0], ==, G_PI);
        g_assert_cmpuint(restored->scenes->len, ==, work->scenes->len);
    }
}

/* A picture cut short anywhere gives the whole work, or an error. */
static void test_damaged_pictures(void)
{
    g_autoptr(HsSnapshot) snapshot = test_snapshot("x'=-x\nx(0)=1\n", NULL, series);
    const HsFigure figure = test_figure(series);
    for (HsFormat format = HS_FORMAT_PNG; format <= HS_FORMAT_PDF; format++) {
        g_autoptr(GBytes) file = hs_export_render(&figure, snapshot, format, NULL);
        g_autofree char *whole = hs_embed_extract(file, "a", NULL);
        g_assert_cmpint(whole == NULL, ==, format == HS_FORMAT_PDF);
        g_assert_true(hs_embed_is_picture(file));
        for (size_t size = 1; size < 900; size++) {
            g_autoptr(GBytes) part = g_bytes_new(g_bytes_get_data(file, NULL), size);
            g_autoptr(GError) error = NULL;
            g_autofree char *text = hs_embed_extract(part, "a", &error);
            if (text)
                g_assert_cmpstr(text, ==, whole);
            else
                assert_matches(error->message, "a: *picture*");
        }
    }
}

static void test_failure_leaves_nothing(void)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autoptr(GCancellable) cancelled = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    HsFigure figure = test_figure(series);
    g_cancellable_cancel(cancelled);
    g_free(test_shell(0, "echo old >kept.png; mkdir taken.svg"));

    g_assert_false(hs_export_figure(&figure, settings, HS_FORMAT_PNG, "kept.png", cancelled, NULL));
    g_assert_false(hs_export_figure(&figure, settings, HS_FORMAT_SVG, "taken.svg", NULL, NULL));
    g_assert_false(
        hs_export_figure(&figure, settings, HS_FORMAT_PDF, "nowhere/a.pdf", NULL, &error));
    assert_matches(error->message, "*nowhere/a.pdf*");
    figure.width = 1e6;
    g_assert_false(hs_export_figure(&figure, settings, HS_FORMAT_PNG, "kept.png", NULL, NULL));
    assert_folder_holds("kept.png taken.svg");
    assert_prints("cat kept.png", "old");
}

static void cancel_half_way(double fraction, void *cancellable)
{
    if (fraction > 0.5)
        g_cancellable_cancel(cancellable);
}

static void test_frames(void)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const HsFigure figure = test_figure(series);
    const HsMovie movie = {test_axis(settings->model, "tau", 2, 1), 3, 24};

    g_assert_false(hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png",
                                   cancel_half_way, cancellable, cancellable, NULL));
    g_free(test_shell(0, "mkdir f-0003.png"));
    g_assert_false(
        hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL, NULL, NULL, NULL));
    g_free(test_shell(0, "rmdir f-0003.png"));
    assert_folder_holds("");

    g_assert_true(
        hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL, NULL, NULL, NULL));
    assert_folder_holds("f-0001.png f-0002.png f-0003.png");
    g_autoptr(HsWork) middle = hs_work_load("f-0002.png", hs_embed_decode, NULL);
    g_autoptr(HsWork) last = hs_work_load("f-0003.png", hs_embed_decode, NULL);
    const HsBox view = last->settings->views[HS_PANEL_SERIES];
    g_assert_cmpfloat(middle->settings->values[movie.axis.parameter], ==, 1.5);
    g_assert_true(hs_boxes_equal(middle->settings->views[HS_PANEL_SERIES], view));
    g_assert_cmpfloat(view.y.high, >, 2.8); /* for the wide swings at τ = 2 */
}

/* The equilibria 0 and a change places in the list, and the one in focus stays the same. */
static void test_frames_keep_the_focus(void)
{
    g_autoptr(HsSettings) settings = test_settings("x'=x*(a-x)\npar a=-1\n", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    const HsFigure figure = test_figure(HS_PANELS(HS_PANEL_ROOTS));
    const HsMovie movie = {test_axis(settings->model, "a", -1, 1), 4, 24};

    hs_settings_choose_focus(settings, 0);
    g_assert_true(
        hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL, NULL, NULL, NULL));

    g_autoptr(HsWork) last = hs_work_load("f-0004.png", hs_embed_decode, NULL);
    g_autoptr(HsSnapshot) snapshot = hs_export_compute(&figure, last->settings, NULL, NULL);
    assert_near(snapshot->equilibria[snapshot->focus].state[0], 1, 1e-9);
}

static void block_third_frame(G_GNUC_UNUSED double fraction, G_GNUC_UNUSED void *data)
{
    g_assert_cmpint(g_mkdir_with_parents("f-0003.png", 0700), ==, 0);
}

static void test_frames_keep_older_files(void)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autoptr(GError) error = NULL;
    const HsFigure figure = test_figure(series);
    const HsMovie movie = {test_axis(settings->model, "tau", 2, 1), 3, 24};

    g_free(test_shell(0, "echo one >f-0001.png; chmod 640 f-0001.png; echo two >linked; "
                         "ln -s linked f-0002.png; mkfifo f-0003.png"));
    g_assert_false(hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL, NULL,
                                   NULL, &error));
    assert_matches(error->message, "*f-0003.png*not an ordinary file*");
    g_free(test_shell(0, "test -p f-0003.png && rm f-0003.png"));

    /* The obstacle appears only while the frames are drawn. */
    g_assert_false(hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png",
                                   block_third_frame, NULL, NULL, NULL));
    assert_prints("rmdir f-0003.png; cat f-0001.png f-0002.png", "one\ntwo");
    assert_folder_holds("f-0001.png f-0002.png linked");

    g_assert_true(
        hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL, NULL, NULL, NULL));
    assert_folder_holds("f-0001.png f-0002.png f-0003.png linked");
    assert_prints("stat -c %a f-0001.png; readlink f-0002.png; pngcheck linked",
                  "640\nlinked\nOK*");

    g_free(test_shell(0, "echo old >f-0001.png; chmod 444 f-0001.png"));
    if (access("f-0001.png", W_OK) != 0) { /* to root, nothing is read-only */
        g_assert_false(hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, "f.png", NULL,
                                       NULL, NULL, NULL));
        assert_prints("cat f-0001.png", "old");
    }
}

static void test_movies(void)
{
    if (!hs_export_has_ffmpeg()) {
        g_test_skip("ffmpeg is not installed");
        return;
    }
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    const HsFigure figure = test_figure(series);
    const HsMovie movie = {test_axis(settings->model, "tau", 1, 2), 4, 12.5};
    static const char *const paths[] = {"-a %d.mp4", "-a %d.gif"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_assert_true(hs_export_movie(&figure, settings, &movie,
                                      i == 0 ? HS_FORMAT_MP4 : HS_FORMAT_GIF, paths[i], NULL, NULL,
                                      NULL, NULL));
        g_autofree char *facts = test_shell(
            0, "ffprobe -v error -count_frames -show_streams -of flat -i './%s'", paths[i]);
        assert_matches(facts, "*r_frame_rate=\"25/2\"*nb_read_frames=\"4\"*");
    }
    assert_folder_holds("-a %d.gif -a %d.mp4");
}

/* A poster of 2 m at 600 pixels per inch is 47,244 pixels wide, which is no matter for vectors. */
static void test_poster(void)
{
    g_autoptr(HsSnapshot) snapshot = test_snapshot("hutchinson", NULL, series);
    g_autoptr(GError) error = NULL;
    HsFigure figure = hs_figure_default(series);
    figure.width = 2000;
    figure.resolution = 600;
    figure.font_size = 60;
    g_autoptr(GBytes) pdf = hs_export_render(&figure, snapshot, HS_FORMAT_PDF, NULL);
    g_autoptr(GBytes) svg = hs_export_render(&figure, snapshot, HS_FORMAT_SVG, NULL);
    g_assert_true(pdf && svg);
    g_assert_null(hs_export_render(&figure, snapshot, HS_FORMAT_PNG, &error));
    assert_matches(error->message, "47244 × * pixels are too many*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/export/physical-size", test_physical_size);
    g_test_add_func("/export/poster", test_poster);
    g_test_add_func("/export/titles-stay-text", test_titles_stay_text);
    g_test_add_func("/export/round-trip", test_round_trip);
    g_test_add_func("/export/damaged-pictures", test_damaged_pictures);
    g_test_add_func("/export/failure-leaves-nothing", test_failure_leaves_nothing);
    g_test_add_func("/export/frames", test_frames);
    g_test_add_func("/export/frames-keep-older-files", test_frames_keep_older_files);
    g_test_add_func("/export/frames-keep-the-focus", test_frames_keep_the_focus);
    g_test_add_func("/export/movies", test_movies);
    return g_test_run();
}
