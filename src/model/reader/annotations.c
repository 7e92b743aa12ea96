/* The `#:` lines that describe a model. To XPP they are comments, so a fault is only a warning. */
#include "model/reader/stages.h"

typedef struct {
    HsModel *model;
    HsDiagnosticLog *diagnostics;
    HsPlace place;
} Line;

static size_t find(const Line *line, const char *name, bool variable)
{
    const size_t index =
        variable ? hs_symbols_find_variable(line->model->program->syntax->symbols, name)
                 : hs_symbols_find_parameter(line->model->program->syntax->symbols, name);

    if (index == HS_NONE)
        hs_log_warn(line->diagnostics, line->place,
                    variable ? _("There is no variable “%s”.") : _("There is no parameter “%s”."),
                    name);
    return index;
}

/* Takes the first word off the text. */
static char *take_word(const char **text, const char *separators)
{
    const size_t length = strcspn(*text, separators);
    char *word = g_strndup(*text, length);

    *text += length + strspn(*text + length, separators);
    return word;
}

/* Reads `[LO:HI] MEANING`. */
static void describe(const Line *line, const char *text, HsRange *range, char **meaning)
{
    const char *rest = text;
    g_autofree char *typed = take_word(&rest, " \t");
    g_autoptr(HsTextBuffer) buffer = hs_text_buffer_new();

    hs_text_buffer_append(buffer, typed, strlen(typed), line->place.line);

    const char *word = buffer->chars->str + (typed[0] == '[');
    char *end;
    HsRange given = {.low = g_ascii_strtod(word, &end)};
    if (end != word && strchr(end, ':') != NULL) {
        given.high = *end == ':' ? g_ascii_strtod(end + 1, &end) : NAN;
        if (end[*end == ']'] == '\0' && hs_range_is_set(given) && isfinite(hs_range_width(given)))
            *range = given;
        else
            hs_log_warn(line->diagnostics, line->place,
                        _("“%s” is not a range. Write one as low:high, such as 0:2.5."), typed);
        text = rest;
    }
    if (*text != '\0') {
        g_free(*meaning);
        *meaning = g_strdup(text);
    }
}

static void read_description(const Line *line, const char *text, bool variable)
{
    g_autofree char *name = take_word(&text, " \t");
    const size_t i = find(line, name, variable);
    HsModel *model = line->model;

    if (i != HS_NONE && variable)
        describe(line, text, &model->variables[i].range, &model->variables[i].meaning);
    else if (i != HS_NONE)
        describe(line, text, &model->parameters[i].range, &model->parameters[i].meaning);
}

static void read_nonnegative(const Line *line, const char *text)
{
    while (*text != '\0') {
        g_autofree char *name = take_word(&text, " \t,");
        const size_t i = find(line, name, true);
        if (i != HS_NONE)
            line->model->variables[i].nonnegative = true;
    }
}

static void read_role(const Line *line, const char *text, HsRole role)
{
    while (*text != '\0') {
        g_autofree char *name = take_word(&text, " \t,");
        const size_t i = find(line, name, false);
        if (i != HS_NONE)
            line->model->parameters[i].role = role;
    }
}

static void replace(char **field, const char *text)
{
    g_free(*field);
    *field = *text != '\0' ? g_strdup(text) : NULL;
}

void hs_read_annotations(HsModel *model, HsDiagnosticLog *diagnostics)
{
    const GArray *directives = model->program->syntax->directives;
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();

    for (size_t i = 0; i < directives->len; i++) {
        const HsDirective *directive = &g_array_index(directives, HsDirective, i);
        const Line line = {model, diagnostics, directive->place};
        const char *keyword = directive->keyword;

        if (g_str_equal(keyword, "title"))
            replace(&model->title, directive->text);
        else if (g_str_equal(keyword, "source"))
            replace(&model->source, directive->text);
        else if (g_str_equal(keyword, "note"))
            g_strv_builder_add(notes, directive->text);
        else if (g_str_equal(keyword, "nonnegative"))
            read_nonnegative(&line, directive->text);
        else if (g_str_equal(keyword, "harvest"))
            read_role(&line, directive->text, HS_ROLE_HARVEST);
        else if (g_str_equal(keyword, "delay"))
            read_role(&line, directive->text, HS_ROLE_DELAY);
        else if (g_str_equal(keyword, "variable") || g_str_equal(keyword, "parameter"))
            read_description(&line, directive->text, g_str_equal(keyword, "variable"));
        else
            g_array_append_val(model->directives, *directive);
    }
    model->notes = g_strv_builder_end(notes);
}
