/* The catalog's files are complete and clean, and all of their prose can be translated. */
#include "explore/snapshot.h"
#include "work/catalog.h"
#include "work/helpers.h"

#define MARK "»"

/* While this is set, it gathers the translations. */
static GPtrArray *translations;

/* Stands in for GLib's: a language that puts a mark before each text. */
const char *g_dgettext(G_GNUC_UNUSED const char *domain, const char *msgid)
{
    if (translations == NULL)
        return msgid;
    g_ptr_array_add(translations, g_strconcat(MARK, msgid, NULL));
    return translations->pdata[translations->len - 1];
}

static void test_clean(const void *id)
{
    g_autofree char *text = hs_catalog_text(id);
    g_autoptr(HsWork) work = read_work(text);
    g_autofree char *saved = hs_work_write(work->settings, work->scenes, hs_span_to_suit);

    if (work->diagnostics->len > 0)
        g_error("%s", g_array_index(work->diagnostics, HsDiagnostic, 0).message);
    g_assert_cmpstr(saved, ==, text);
    g_assert_cmpuint(g_strv_length(work->model->notes), >, 0);
    g_assert_cmpuint(work->scenes->len, >, 0);
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        g_assert_cmpuint(scene->sliders->len, >, 0);
        if (scene->play.parameter != HS_NONE) {
            const HsRange range = scene->settings->ranges[scene->play.parameter];
            g_assert_true(hs_range_contains(range, scene->play.from));
            g_assert_true(hs_range_contains(range, scene->play.to));
        }
    }
}

static char *extract_template(void)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const char *tests = g_test_get_dir(G_TEST_DIST);
    char *template = NULL;

    g_strv_builder_add(builder,
                       g_test_get_filename(G_TEST_DIST, "../build-aux/extract-catalog", NULL));
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autofree char *path = g_strdup_printf("%s/../data/models/%s.ode", tests, *id);
        g_strv_builder_add(builder, path);
    }

    g_auto(GStrv) command = g_strv_builder_end(builder);
    g_assert_true(g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &template, NULL,
                               NULL, NULL));
    return template;
}

static void assert_translated(const char *prose, const char *template)
{
    g_assert_nonnull(prose);
    g_assert_true(g_str_has_prefix(prose, MARK));

    g_autofree char *entry = g_strdup_printf("\nmsgid \"%s\"\n", prose + strlen(MARK));
    g_assert_nonnull(strstr(template, entry));
}

static void check_translated(const char *id, const char *template)
{
    translations = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = hs_catalog_text(id);
    g_clear_pointer(&translations, g_ptr_array_unref);

    g_autoptr(HsWork) work = read_work(text);
    const HsModel *model = work->model;
    assert_translated(model->title, template);
    assert_translated(model->source, template);
    for (GStrv note = model->notes; *note != NULL; note++)
        assert_translated(*note, template);
    for (size_t i = 0; i < model->n; i++)
        assert_translated(model->variables[i].meaning, template);
    for (size_t i = 0; i < model->n_parameters; i++)
        assert_translated(model->parameters[i].meaning, template);
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        assert_translated(scene->title, template);
        assert_translated(scene->caption, template);
    }
}

static void test_translated(void)
{
    g_autofree char *template = extract_template();

    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++)
        check_translated(*id, template);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autofree char *clean = g_strconcat("/catalog/clean/", *id, NULL);
        g_test_add_data_func(clean, *id, test_clean);
    }
    g_test_add_func("/catalog/translated", test_translated);
    return g_test_run();
}
