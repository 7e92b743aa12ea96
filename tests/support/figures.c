#include "support/figures.h"

#include "export/figure-page.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

HsSnapshot *test_snapshot(const char *source, const char *changes, HsPanels panels)
{
    g_autoptr(HsSettings) settings = test_settings(source, changes);
    const HsFigure figure = test_figure(panels);
    return hs_export_compute(&figure, settings, NULL, NULL);
}

HsFigure test_figure(HsPanels panels)
{
    HsFigure figure = hs_figure_default(panels);
    figure.resolution = 60;
    return figure;
}

struct TestFolder {
    char *path, *before;
};

TestFolder *test_folder_enter(void)
{
    TestFolder *folder = g_new(TestFolder, 1);
    *folder = (TestFolder){g_dir_make_tmp("hopfscotch-XXXXXX", NULL), g_get_current_dir()};
    g_assert_nonnull(folder->path);
    g_assert_no_errno(g_chdir(folder->path));
    return folder;
}

void test_folder_leave(TestFolder *folder)
{
    g_autofree char *quoted = g_shell_quote(folder->path);
    g_assert_no_errno(g_chdir(folder->before));
    g_free(test_shell(0, "rm -r %s", quoted));
    g_free(folder->path);
    g_free(folder->before);
    g_free(folder);
}

char *test_list_folder(void)
{
    return g_strstrip(g_strdelimit(test_shell(0, "ls -A"), "\n", ' '));
}

char *test_shell(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *script = g_strconcat("exec 2>&1; ", line, NULL);
    const char *command[] = {"/bin/sh", "-c", script, NULL};
    g_autoptr(GError) error = NULL;
    char *output = NULL;
    int outcome = 0;
    g_spawn_sync(NULL, (GStrv)command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, NULL, &outcome,
                 &error);
    g_assert_no_error(error);
    if (!WIFEXITED(outcome) || WEXITSTATUS(outcome) != status)
        g_error("%s: wait status %d, not exit status %d\n%s", line, outcome, status, output);
    return output;
}

/* After two lines of heads, each line of pdffonts ends in: embedded, subset, Unicode, object. */
static void assert_fonts_embedded(const char *listing)
{
    g_auto(GStrv) lines = g_strsplit(listing, "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), >, 3);
    g_assert_true(g_str_has_prefix(lines[0], "name"));
    for (size_t i = 2; *lines[i]; i++)
        assert_matches(lines[i], "* yes yes yes *");
}

void assert_sound_file(const char *path)
{
    if (g_str_has_suffix(path, ".pdf")) {
        g_autofree char *listing = test_shell(0, "pdffonts %s", path);
        assert_fonts_embedded(listing);
        return;
    }
    g_autofree char *complaint = g_str_has_suffix(path, ".png")
                                     ? test_shell(0, "pngcheck -q %s", path)
                                     : test_shell(0, "rsvg-convert -w 200 %s >/dev/null", path);
    g_assert_cmpstr(complaint, ==, "");
}

void assert_texts_clear(const GArray *texts, HsPoint size, const char *what)
{
    const HsBox bounds = {{0, size.x}, {0, size.y}};
    for (size_t i = 0; i < texts->len; i++) {
        HsBox box = g_array_index(texts, HsBox, i);
        const char *fault = hs_box_encloses(bounds, box) ? NULL : "is clipped";
        for (size_t k = 0; k < i && !fault; k++)
            fault = hs_boxes_overlap(box, g_array_index(texts, HsBox, k)) ? "overlaps" : NULL;
        if (fault)
            g_error("%s, %g × %g: text %zu, at %g:%g, %g:%g, %s", what, size.x, size.y, i,
                    box.x.low, box.x.high, box.y.low, box.y.high, fault);
    }
}

void assert_page_clear(const HsFigure *figure, const HsSnapshot *snapshot, const char *what)
{
    g_autoptr(GArray) texts = g_array_new(FALSE, FALSE, sizeof(HsBox));
    const HsSharedLayout shared = hs_shared_layout_of(snapshot->settings->views);
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(nowhere);
    cairo_scale(cr, figure->resolution / 72, figure->resolution / 72);
    hs_figure_page_draw(figure, cr, snapshot, &shared, texts);
    cairo_destroy(cr);
    cairo_surface_destroy(nowhere);
    g_assert_cmpuint(texts->len, >, 0);
    assert_texts_clear(texts, hs_figure_size(figure), what);
}
