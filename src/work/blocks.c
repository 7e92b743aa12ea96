/* Gathers a model's directives into blocks. */
#include "work/format.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

GArray *hs_diagnostics_copy(const GArray *diagnostics)
{
    GArray *copy = g_array_new(FALSE, FALSE, sizeof(HsDiagnostic));

    g_array_set_clear_func(copy, hs_diagnostic_clear);
    for (size_t i = 0; i < diagnostics->len; i++) {
        const HsDiagnostic diagnostic =
            hs_diagnostic_copy(&g_array_index(diagnostics, HsDiagnostic, i));
        g_array_append_val(copy, diagnostic);
    }
    return copy;
}

void hs_diagnostics_warn(GArray *warnings, HsPlace place, const char *format, ...)
{
    if (warnings == NULL)
        return;

    va_list arguments;
    va_start(arguments, format);
    HsDiagnostic warning = {.severity = HS_SEVERITY_WARNING,
                            .place = place,
                            .message = g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(warnings, warning);
}

static void block_free(void *data)
{
    HsBlock *block = data;

    hs_scene_free(block->scene);
    g_array_unref(block->statements);
    g_free(block);
}

static HsBlock *add_block(GPtrArray *blocks, const char *id, const char *title,
                          const HsSettings *defaults)
{
    HsBlock *block = g_new0(HsBlock, 1);

    block->scene = hs_scene_new(id, title, defaults);
    block->statements = g_array_new(FALSE, FALSE, sizeof(HsStatement));
    g_ptr_array_add(blocks, block);
    return block;
}

/* A directive goes on over the `#: +` lines below it. */
static size_t find_last_line(char *const *lines, size_t first_line)
{
    size_t last = first_line;
    char mark = '\0';

    while (lines[last] != NULL && sscanf(lines[last], " #: %c", &mark) == 1 &&
           mark == *HS_FORMAT_MORE)
        last++;
    return last;
}

static char *unescape(const char *written)
{
    GString *text = g_string_new(written);

    g_string_replace(text, HS_FORMAT_HYPHEN " ", "", 0);
    g_string_replace(text, "%5C", "\\", 0);
    g_string_replace(text, "%25", "%", 0);
    return g_strstrip(g_string_free(text, FALSE));
}

/* `#: scene ID TITLE` always starts a block, so that its lines never fall to the scene above. */
static HsBlock *start_scene(GPtrArray *blocks, GPtrArray *scenes, const char *text, HsPlace place,
                            const HsSettings *defaults, GArray *warnings)
{
    g_auto(GStrv) words = g_strsplit_set(text, " \t", 2);
    const char *written = words[0] != NULL ? words[0] : "";
    const bool usable = *written != '\0' && hs_scenes_find(scenes, written) == HS_NONE;
    g_autofree char *id = usable ? g_strdup(written) : hs_scenes_make_id(scenes, written);
    const char *title = g_strv_length(words) == 2 ? g_strstrip(words[1]) : id;

    if (!usable)
        hs_diagnostics_warn(warnings, place,
                            _("Each scene needs an id of its own. This one goes by “%s”."), id);

    HsBlock *block = add_block(blocks, id, title, defaults);
    g_ptr_array_add(scenes, block->scene);
    return block;
}

/* 0 if the text names none. */
static unsigned read_version(const char *text, HsPlace place, GArray *warnings)
{
    guint64 version = 0;

    if (!g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT, &version, NULL))
        hs_diagnostics_warn(warnings, place, _("The format is a whole number, such as %d."),
                            HS_FORMAT_VERSION);
    else if (version > HS_FORMAT_VERSION)
        hs_diagnostics_warn(warnings, place,
                            _("A newer Hopfscotch saved this file in format %s, and this one "
                              "knows format %d. Settings that it does not know are not used, but "
                              "stay in the file."),
                            text, HS_FORMAT_VERSION);
    return (unsigned)version;
}

static void widen_ranges(HsSettings *settings)
{
    for (size_t i = 0; i < settings->model->n_parameters; i++)
        hs_settings_set_value(settings, i, settings->values[i]);
}

GPtrArray *hs_blocks_read(HsModel *model, GArray *warnings)
{
    g_autoptr(HsSettings) defaults = hs_settings_new(model);
    g_autoptr(GPtrArray) scenes = g_ptr_array_new();
    g_auto(GStrv) lines = g_strsplit(model->text, "\n", -1);
    GPtrArray *blocks = g_ptr_array_new_with_free_func(block_free);
    HsBlock *block = add_block(blocks, NULL, NULL, defaults);

    for (size_t i = 0; i < model->directives->len; i++) {
        const HsDirective *directive = &g_array_index(model->directives, HsDirective, i);
        if (g_str_equal(directive->keyword, "set"))
            continue;

        g_autoptr(GError) error = NULL;
        g_autofree char *text = unescape(directive->text);
        HsStatement statement = {
            .first_line = directive->place.line,
            .last_line = find_last_line(lines, directive->place.line),
        };
        if (g_str_equal(directive->keyword, "scene")) {
            if (scenes->len == HS_FORMAT_MAX_SCENES) {
                hs_diagnostics_warn(warnings, directive->place,
                                    _("Only the first %d scenes are read."), HS_FORMAT_MAX_SCENES);
                break;
            }
            block = start_scene(blocks, scenes, text, directive->place, defaults, warnings);
            statement.topic = HS_TOPIC_SCENE;
        } else if (g_str_equal(directive->keyword, "format") && scenes->len == 0) {
            block->format = read_version(text, directive->place, warnings);
            statement.topic = HS_TOPIC_FORMAT;
        } else {
            statement.topic = hs_directive_read(block, directive->keyword, text, &error);
        }
        if (error != NULL)
            hs_diagnostics_warn(warnings, directive->place, _("This line is ignored: %s"),
                                error->message);
        g_array_append_val(block->statements, statement);
    }

    for (size_t i = 0; i < blocks->len; i++) {
        HsSettings *settings = ((HsBlock *)blocks->pdata[i])->scene->settings;

        widen_ranges(settings);
        settings->is_as_saved = ((const HsBlock *)blocks->pdata[0])->format > 0;
    }
    return blocks;
}

GPtrArray *hs_blocks_take_scenes(GPtrArray *blocks)
{
    GPtrArray *scenes = hs_scenes_new();

    for (size_t i = 1; i < blocks->len; i++) {
        HsBlock *block = blocks->pdata[i];
        g_ptr_array_add(scenes, g_steal_pointer(&block->scene));
    }
    return scenes;
}
