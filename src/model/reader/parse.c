#include "model/reader/parse.h"

#include "model/reader/printed-latex.h"
#include "model/reader/printed-lines.h"
#include "model/reader/statement.h"

typedef struct {
    HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;
    bool continue_comments;
    const char *next; /* the start of the next line, or NULL */
    const char *line;
    size_t length, number;
    size_t last_equation; /* the line on which the last statement with an = ended */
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
    const char *last = memrchr(reader->line, '\\', reader->length);

    /* In printed text, any but a single one at the end of the line is LaTeX's. */
    return last != NULL &&
           (!reader->diagnostics->printed ||
            (last + 1 == reader->line + reader->length && last > reader->line && last[-1] != '\\'));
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
    const bool after_equation = reader->number > 1 && reader->last_equation == reader->number - 1;
    size_t end;
    char stop;

    do {
        end = strcspn(reader->line, "\\#\n");
        stop = reader->line[end];
        hs_text_buffer_append(buffer, reader->line, end, reader->number);
        if (stop == '\\' && hs_latex_starts_with_command(reader->line + end)) {
            reader->syntax->looks_printed = true;
            hs_log_warn(reader->diagnostics,
                        (HsPlace){reader->number, g_utf8_strlen(reader->line, (gssize)end) + 1, 1},
                        _("The rest of this line is dropped, as in XPP: the model cannot be read "
                          "as LaTeX."));
        }
    } while (stop == '\\' && advance(reader));

    const HsText text = hs_text_trim(hs_text_buffer_view(buffer));
    reader->syntax->looks_printed |= after_equation && hs_printed_line_starts_with_sign(text);
    if (hs_text_has(text, "="))
        reader->last_equation = reader->number;
    return hs_statement_parse(reader->syntax, text, stop == '#', reader->diagnostics);
}

static void finish(const Reader *reader)
{
    if (reader->syntax->end_line == 0)
        reader->syntax->end_line = reader->number + (reader->length > 0);
    hs_syntax_promote_values(reader->syntax);
}

HsSyntax *hs_parse_file(const char *text, bool continue_comments, HsDiagnosticLog *diagnostics)
{
    HsSyntax *syntax = hs_syntax_new();
    Reader reader = {syntax, diagnostics, continue_comments, .next = text};

    while (syntax->end_line == 0 && advance(&reader)) {
        const size_t first = reader.number;

        if (strncmp(content(&reader), "#:", 2) == 0)
            read_directive(&reader);
        else if (is_blank_or_comment(&reader))
            read_comment(&reader);
        else if (!read_statement(&reader))
            syntax->end_line = first;
    }
    finish(&reader);
    return syntax;
}

static void read_printed(HsSyntax *syntax, const char *text, HsDiagnosticLog *diagnostics)
{
    g_autoptr(HsPrintedLines) lines = hs_printed_lines_new(syntax, diagnostics);
    Reader reader = {syntax, diagnostics, .continue_comments = true, .next = text};

    diagnostics->printed = true;
    while (syntax->end_line == 0 && advance(&reader)) {
        /* LaTeX's own comments may stand inside an equation. */
        if (!is_blank_or_comment(&reader))
            hs_printed_lines_add(lines, reader.line, reader.length, reader.number);
        else if (*content(&reader) != '%' && !hs_printed_lines_flush(lines))
            break;
        else if (strncmp(content(&reader), "#:", 2) == 0)
            read_directive(&reader);
        else
            read_comment(&reader);
    }
    if (syntax->end_line == 0)
        hs_printed_lines_flush(lines);
    finish(&reader);
}

HsSyntax *hs_parse_printed_file(const char *text, HsDiagnosticLog *diagnostics)
{
    g_autoptr(HsDiagnosticLog) ignored = hs_log_new();
    HsSyntax *draft = hs_syntax_new();
    HsSyntax *syntax = hs_syntax_new();

    read_printed(draft, text, ignored);

    HsVocabulary *vocabulary = hs_vocabulary_new(draft->symbols);
    syntax->draft = draft;
    syntax->vocabulary = vocabulary;
    read_printed(syntax, text, diagnostics);
    syntax->draft = NULL;
    syntax->vocabulary = NULL;
    hs_vocabulary_free(vocabulary);
    hs_syntax_free(draft);
    return syntax;
}
