#include "work/lecture.h"

#include "catalog-resources.h"
#include "work/catalog.h"
#include "work/format.h"

#include <glib/gi18n-lib.h>

#define BUILT_IN_NAME "delay-and-harvest." HS_LECTURE_EXTENSION

enum {
    VERSION = 1,
    MOST_STEPS = 500,
};

typedef struct {
    const char *folder; /* that the paths of models start from */
    HsDecoder decode;
    bool translates;

    HsLecture *lecture; /* NULL before the first line */
    HsWork *work;       /* of the last `model` line */
    HsBlock step;       /* its scene is that of the last `scene` line for this work, or NULL */
} Reader;

static G_GNUC_PRINTF(2, 3) bool fail(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID, format, arguments));
    va_end(arguments);
    return false;
}

static HsLecture *lecture_new(void)
{
    HsLecture *lecture = g_new0(HsLecture, 1);

    lecture->steps = hs_scenes_new();
    return lecture;
}

void hs_lecture_free(HsLecture *lecture)
{
    if (lecture == NULL)
        return;
    g_free(lecture->title);
    g_ptr_array_unref(lecture->steps);
    g_free(lecture);
}

/* A step for settings that are no scene. */
static HsScene *step_new(const HsSettings *settings)
{
    const HsModel *model = settings->model;

    return hs_scene_new(HS_FORMAT_NOTHING, model->title != NULL ? model->title : model->file_name,
                        settings);
}

/* Ends the text after its first word, and gives the rest. */
static char *cut_word(char *text)
{
    char *rest = text + strcspn(text, " \t");

    if (*rest != '\0')
        *rest++ = '\0';
    return g_strchug(rest);
}

static const char *prose(const Reader *reader, const char *text)
{
    return reader->translates ? _(text) : text;
}

static bool read_version(Reader *reader, const char *keyword, const char *text, GError **error)
{
    guint64 version = 0;

    if (!g_str_equal(keyword, "lecture") ||
        !g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT, &version, NULL))
        return fail(error, _("A lecture begins with the line “lecture %d”."), VERSION);
    if (version > VERSION)
        return fail(error,
                    _("This lecture is in format %s, which needs a newer Hopfscotch. This one "
                      "knows format %d."),
                    text, VERSION);
    reader->lecture = lecture_new();
    return true;
}

static bool read_title(Reader *reader, const char *text, GError **error)
{
    if (reader->work != NULL || reader->lecture->title != NULL)
        return fail(error, _("A lecture has one title, above its first model. That of a step goes "
                             "after the id on its “scene” line."));
    reader->lecture->title = g_strdup(prose(reader, text));
    return true;
}

static bool read_model(Reader *reader, const char *text, GError **error)
{
    g_autofree char *name =
        hs_catalog_contains(text) ? g_strdup(text) : g_canonicalize_filename(text, reader->folder);

    g_clear_pointer(&reader->work, hs_work_unref);
    reader->step.scene = NULL;
    if (!hs_catalog_contains(text) && !g_file_test(name, G_FILE_TEST_EXISTS))
        return fail(error, _("“%s” is not a model of the catalog, and there is no file “%s”."),
                    text, name);
    reader->work = hs_work_load(name, reader->decode, error);
    return reader->work != NULL;
}

static bool read_scene(Reader *reader, char *id, GError **error)
{
    const char *title = cut_word(id);
    HsScene *step = NULL;

    if (reader->work == NULL)
        return fail(error, _("“%s” belongs below a “model” line."), "scene");
    if (reader->lecture->steps->len == MOST_STEPS)
        return fail(error, _("A lecture has at most %d steps."), MOST_STEPS);
    if (g_str_equal(id, HS_FORMAT_NOTHING)) {
        step = step_new(reader->work->settings);
    } else {
        const HsScene *scene = hs_work_find_scene(reader->work, id, error);
        if (scene == NULL)
            return false;
        step = hs_scene_copy(scene);
    }
    if (*title != '\0') {
        g_free(step->title);
        step->title = g_strdup(prose(reader, title));
    }
    g_ptr_array_add(reader->lecture->steps, step);
    reader->step = (HsBlock){.scene = step};
    return true;
}

/* Any other line changes the step as it would change a scene of saved work. */
static bool read_change(Reader *reader, const char *keyword, const char *text, GError **error)
{
    const bool is_prose = g_str_equal(keyword, "caption") || g_str_equal(keyword, "cite");

    if (reader->step.scene == NULL)
        return fail(error, _("“%s” has no meaning here. A step begins with a “scene” line."),
                    keyword);
    if (g_str_equal(keyword, "play") && g_str_equal(text, HS_FORMAT_NOTHING)) {
        reader->step.scene->play.parameter = HS_NONE;
        return true;
    }
    if (hs_directive_read(&reader->step, keyword, is_prose ? prose(reader, text) : text, error) ==
        HS_TOPIC_NONE)
        return false;

    HsSettings *settings = reader->step.scene->settings;
    for (size_t i = 0; i < settings->model->n_parameters; i++)
        hs_settings_set_value(settings, i, settings->values[i]); /* the ranges widen to hold them */
    return true;
}

static bool read_statement(Reader *reader, char *keyword, GError **error)
{
    char *text = cut_word(keyword);

    if (reader->lecture == NULL)
        return read_version(reader, keyword, text, error);
    if (*text == '\0' &&
        g_strv_contains((const char *[]){"title", "model", "scene", NULL}, keyword))
        return fail(error, _("Something must follow “%s”."), keyword);
    if (g_str_equal(keyword, "title"))
        return read_title(reader, text, error);
    if (g_str_equal(keyword, "model"))
        return read_model(reader, text, error);
    if (g_str_equal(keyword, "scene"))
        return read_scene(reader, text, error);
    return read_change(reader, keyword, text, error);
}

/* Joins line `*next` and those that continue it, and moves on past them. */
static char *take_statement(GStrv lines, size_t *next)
{
    GString *statement = g_string_new(g_strstrip(lines[(*next)++]));

    while (statement->len > 0 && lines[*next] != NULL &&
           *g_strstrip(lines[*next]) == *HS_FORMAT_MORE)
        g_string_append_printf(statement, " %s", g_strchug(lines[(*next)++] + 1));
    return g_string_free(statement, FALSE);
}

static HsLecture *read_lecture(Reader reader, GBytes *bytes, const char *name, GError **error)
{
    g_autofree char *text = hs_model_decode(bytes, name, error);

    if (text == NULL)
        return NULL;

    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    size_t line = 1;
    bool good = true;
    for (size_t next = 0; good && lines[next] != NULL;) {
        const size_t first = next + 1;
        g_autofree char *statement = take_statement(lines, &next);
        if (*statement != '\0' && *statement != '#') {
            line = first;
            good = read_statement(&reader, statement, error);
        }
    }
    if (good && reader.lecture == NULL)
        good = read_version(&reader, "", "", error);
    if (good && reader.step.scene == NULL)
        good = fail(error, _("The lecture ends here, but a “scene” line should follow."));

    g_clear_pointer(&reader.work, hs_work_unref);
    if (!good) {
        g_prefix_error(error, "%s:%zu: ", name, line);
        g_clear_pointer(&reader.lecture, hs_lecture_free);
    }
    return reader.lecture;
}

HsLecture *hs_lecture_load(const char *path, HsDecoder decode, GError **error)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GBytes) bytes = hs_file_read(absolute, error);

    if (bytes == NULL)
        return NULL;
    return read_lecture((Reader){.folder = folder, .decode = decode}, bytes, name, error);
}

HsLecture *hs_lecture_load_built_in(GError **error)
{
    g_autoptr(GBytes) bytes = g_resource_lookup_data(
        hs_catalog_get_resource(), "/catalog/" BUILT_IN_NAME, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    return read_lecture((Reader){.decode = hs_model_decode, .translates = true}, bytes,
                        BUILT_IN_NAME, error);
}

HsLecture *hs_lecture_of_work(const HsWork *work, const HsScene *scene, const HsSettings *settings,
                              size_t *first)
{
    HsLecture *lecture = lecture_new();

    for (size_t i = 0; work != NULL && i < work->scenes->len; i++)
        g_ptr_array_add(lecture->steps, hs_scene_copy(work->scenes->pdata[i]));
    *first = scene != NULL ? hs_scenes_find(lecture->steps, scene->id) : HS_NONE;
    if (*first == HS_NONE) {
        *first = 0;
        g_ptr_array_insert(lecture->steps, 0, step_new(settings));
        return lecture;
    }

    /* The window shows whole pages, but the scene has chosen its panels. */
    HsScene *step = lecture->steps->pdata[*first];
    const HsPanels panels = step->settings->panels;
    hs_settings_free(step->settings);
    step->settings = hs_settings_copy(settings);
    step->settings->panels = panels;
    return lecture;
}

bool hs_lecture_is_named(const char *path)
{
    const char *dot = strrchr(path, '.');

    return dot != NULL && g_ascii_strcasecmp(dot + 1, HS_LECTURE_EXTENSION) == 0;
}
