#include "model/reader/parse.h"

#include "model/reader/statement.h"

typedef struct {
    HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;
    bool continue_comments;
    const char *next; /* the start of the next line, or NULL */
    const char *line;
    size_t length, number;
} Reader;

static bool advance(Reader *reader)
{
    if (reader->next == NULL)
        return false;
    reader->line = reader->next;
    reader->length = strcspn(reader->line, "\n");
    reader->next = reader->line[reader->length] != '\0' ? reader->line + reader->length + 1 : NULL;
    reader->number++;
    return true;
}

/* The line from its first visible character. */
static const char *content(const Reader *reader)
{
    const char *at = reader->line;

    while (at < reader->line + reader->length &&
           (g_unichar_isspace(g_utf8_get_char(at)) || !g_unichar_isprint(g_utf8_get_char(at))))
        at = g_utf8_next_char(at);
    return at;
}

static HsPlace whole_line(const Reader *reader)
{
    return (HsPlace){reader->number, 1, g_utf8_strlen(reader->line, (gssize)reader->length)};
}

static bool is_blank_or_comment(const Reader *reader)
{
    return strchr("#%\"\n", *content(reader)) != NULL;
}

static bool has_backslash(const Reader *reader)
{
    return memchr(reader->line, '\\', reader->length) != NULL;
}

static char *directive_text(const Reader *reader)
{
    const char *start = content(reader) + strlen("#:");

    return g_strstrip(g_strndup(start, reader->line + reader->length - start));
}

/* Reads a `#:` line together with the `#: +` lines under it. */
static void read_directive(Reader *reader)
{
    const HsPlace place = whole_line(reader);
    g_autofree char *first = directive_text(reader);
    const size_t length = strcspn(first, " \t");
    g_autofree char *keyword = g_strndup(first, length);
    g_autoptr(GString) text = g_string_new(first + length);

    for (Reader ahead = *reader; advance(&ahead) && strncmp(content(&ahead), "#:", 2) == 0;) {
        g_autofree char *more = directive_text(&ahead);
        if (more[0] != '+')
            break;
        g_string_append_printf(text, " %s", g_strchug(more + 1));
        *reader = ahead;
    }
    if (length > 0)
        hs_syntax_add_directive(reader->syntax, place, keyword, g_strstrip(text->str));
}

static void read_comment(Reader *reader)
{
    const char *start = content(reader);

    if (strncmp(start, "#include", strlen("#include")) == 0 &&
        g_ascii_isspace(start[strlen("#include")]))
        hs_log_refuse(reader->diagnostics, whole_line(reader), HS_CONSTRUCT_OTHER_FILE, "#include");
    if (strncmp(start, "%[", 2) == 0 && g_ascii_isdigit(start[2]))
        hs_log_refuse(reader->diagnostics, whole_line(reader), HS_CONSTRUCT_ARRAY, "%[…]");

    for (Reader ahead = *reader; reader->number > 1 && has_backslash(reader) && advance(&ahead) &&
                                 !is_blank_or_comment(&ahead);
         *reader = ahead) {
        if (!reader->continue_comments) {
            hs_log_warn(reader->diagnostics, whole_line(&ahead),
                        _("XPP loses this line, because the comment above has a backslash."));
            return;
        }
        hs_log_warn(reader->diagnostics, whole_line(&ahead),
                    _("This line is skipped, as in XPP: the backslash above makes it part of "
                      "that comment."));
        reader->syntax->comments_continue = true;
    }
}

/* Returns false where the model ends. */
static bool read_statement(Reader *reader)
{
    g_autoptr(HsTextBuffer) buffer = hs_text_buffer_new();
    size_t end;
    char stop;

    do {
        end = strcspn(reader->line, "\\#\n");
        stop = reader->line[end];
        hs_text_buffer_append(buffer, reader->line, end, reader->number);
    } while (stop == '\\' && advance(reader));

    return hs_statement_parse(reader->syntax, hs_text_trim(hs_text_buffer_view(buffer)),
                              stop == '#', reader->diagnostics);
}

HsSyntax *hs_parse_file(const char *text, bool continue_comments, HsDiagnosticLog *diagnostics)
{
    HsSyntax *syntax = hs_syntax_new();
    Reader reader = {syntax, diagnostics, continue_comments, .next = text};

    while (advance(&reader)) {
        const size_t first = reader.number;

        if (strncmp(content(&reader), "#:", 2) == 0)
            read_directive(&reader);
        else if (is_blank_or_comment(&reader))
            read_comment(&reader);
        else if (!read_statement(&reader)) {
            syntax->end_line = first;
            return syntax;
        }
    }
    syntax->end_line = reader.number + (reader.length > 0);
    return syntax;
}
