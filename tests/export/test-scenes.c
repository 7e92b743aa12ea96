/* Every scene of the catalog, exported and judged by other programs. */
#include "support/figures.h"

#include "work/catalog.h"
#include "work/work.h"

static void check_files(const HsFigure *figure, HsSnapshot *snapshot)
{
    static const char *const paths[] = {[HS_FORMAT_PNG] = "scene.png",
                                        [HS_FORMAT_SVG] = "scene.svg",
                                        [HS_FORMAT_PDF] = "scene.pdf"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(GError) error = NULL;
        hs_export_snapshot(figure, snapshot, (HsFormat)i, paths[i], &error);
        g_assert_no_error(error);
        assert_sound_file(paths[i]);
    }
}

static void check_single_panels(HsSnapshot *snapshot)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (!(snapshot->settings->panels & HS_PANELS(panel)))
            continue;
        const HsFigure figure = hs_figure_default(HS_PANELS(panel));
        g_autoptr(GBytes) svg = hs_export_render(&figure, snapshot, HS_FORMAT_SVG, NULL);
        size_t size = 0;
        const char *text = g_bytes_get_data(svg, &size);
        g_assert_true(hs_plot_has_data(panel, snapshot));
        g_assert_cmpuint(size, <, 500000);
        g_assert_null(g_strstr_len(text, (gssize)size, "<image"));
    }
}

static void check_presets(const HsScene *scene, const HsSnapshot *snapshot)
{
    size_t count = 0;
    const HsPreset *presets = hs_figure_presets(&count);
    for (size_t i = 0; i < count; i++) {
        HsFigure figure = hs_figure_default(scene->settings->panels);
        hs_figure_apply_preset(&figure, &presets[i]);
        figure.title = scene->title;
        figure.values = true;
        g_assert_true(hs_figure_check(&figure, NULL));
        assert_page_clear(&figure, snapshot, scene->id);
    }
}

/* A run that dies out or blows up is the point of only one scene. */
static void check_runs(const HsScene *scene, const HsSnapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->n_runs; i++)
        g_assert_cmpint(snapshot->runs[i].trajectory->outcome.ending, ==,
                        g_str_equal(scene->id, "collapse") ? HS_RUN_EXTINCTION : HS_RUN_COMPLETE);
}

static void test_scenes_of(const void *id)
{
    g_autoptr(HsWork) work = hs_work_load(id, hs_model_decode, NULL);
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_assert_cmpuint(work->scenes->len, >, 0);
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        HsFigure figure = test_figure(scene->settings->panels);
        g_autofree char *title = g_strconcat(scene->title, ": <b>\"τ\" & 'H' < 1", NULL);
        figure.title = title;
        figure.theme = (HsTheme)(i % (HS_THEME_TRANSPARENT + 1));
        g_test_message("%s", scene->id);

        g_autoptr(HsSnapshot) snapshot = hs_export_compute(&figure, scene->settings, NULL, NULL);
        check_runs(scene, snapshot);
        check_files(&figure, snapshot);
        check_single_panels(snapshot);
        check_presets(scene, snapshot);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (const char *const *id = hs_catalog_ids(); *id; id++) {
        g_autofree char *path = g_strconcat("/scenes/", *id, NULL);
        g_test_add_data_func(path, *id, test_scenes_of);
    }
    return g_test_run();
}
