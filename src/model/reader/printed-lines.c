#include "model/reader/printed-lines.h"

#include "model/reader/printed-clauses.h"
#include "model/reader/printed-latex.h"

/* In bytes, of "(2.10a)" and of "dS_h(t)". */
#define LONGEST_EQUATION_NUMBER 10
#define LONGEST_DIFFERENTIAL 24

struct HsPrintedLines {
    HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;

    HsTextBuffer *source; /* lines that wait for a closing brace, or that end in a backslash */
    int open_braces;
    size_t environments;

    HsTextBuffer *sentence; /* plain text that the next line may go on with */
    int open_brackets;
    bool is_command, has_equals;
};

HsPrintedLines *hs_printed_lines_new(HsSyntax *syntax, HsDiagnosticLog *diagnostics)
{
    HsPrintedLines *lines = g_new(HsPrintedLines, 1);

    *lines = (HsPrintedLines){syntax, diagnostics, .source = hs_text_buffer_new(),
                              .sentence = hs_text_buffer_new()};
    lines->source->raises_letters = true;
    return lines;
}

void hs_printed_lines_free(HsPrintedLines *lines)
{
    hs_text_buffer_free(lines->source);
    hs_text_buffer_free(lines->sentence);
    g_free(lines);
}

static bool has_word(HsText text)
{
    for (size_t i = 0; i < text.length; i++)
        if (g_ascii_isalnum(text.chars[i]) || (text.chars[i] & 0x80) != 0)
            return true;
    return false;
}

/* Not a rule of dashes, a comment in C, or an item such as "- r = 1". */
bool hs_printed_line_starts_with_sign(HsText line)
{
    const size_t equals = hs_text_find(line, "=");

    return line.length > 0 && strchr("+-*/", line.chars[0]) != NULL &&
           !hs_text_has(hs_text_slice(line, 1, 2), "+-*/") &&
           (equals == line.length || hs_text_find(line, ",;<>!(") < equals);
}

static bool is_equation_number(HsText text)
{
    size_t end = 1;

    if (hs_text_at(text, 0) != '(' || text.length > LONGEST_EQUATION_NUMBER ||
        hs_text_at(text, 1) == '0')
        return false;
    end += g_ascii_isupper(hs_text_at(text, end)) && hs_text_at(text, end + 1) == '.' ? 2 : 0;
    if (!g_ascii_isdigit(hs_text_at(text, end)))
        return false;
    while (g_ascii_isdigit(hs_text_at(text, end)) || hs_text_at(text, end) == '.')
        end++;
    end += g_ascii_islower(hs_text_at(text, end)) && hs_text_at(text, end) <= 'h';
    return end + 1 == text.length && text.chars[end] == ')';
}

static bool ends_with_function(const HsPrintedLines *lines, HsText text)
{
    const HsSyntax *syntax = lines->syntax->draft != NULL ? lines->syntax->draft : lines->syntax;
    size_t start = text.length;

    while (start > 0 && (g_ascii_isalnum(text.chars[start - 1]) || text.chars[start - 1] == '_'))
        start--;

    g_autofree char *name = hs_text_dup(hs_text_from(text, start));
    const HsSymbol *symbol = hs_symbols_find(syntax->symbols, name);
    return (symbol != NULL && symbol->n_arguments > 0) || g_ascii_strcasecmp(name, "else") == 0;
}

static HsText drop_equation_number(const HsPrintedLines *lines, HsText line)
{
    const size_t first = hs_text_find(line, ")") + 1;
    const char *last = memrchr(line.chars, '(', line.length);

    if (is_equation_number(hs_text_slice(line, 0, first)) &&
        (first >= line.length || (line.chars[first] == ' ' && hs_text_has(line, "="))))
        return hs_text_trim(hs_text_from(line, first));
    if (last == NULL || last == line.chars || strchr(" ,.;", last[-1]) == NULL ||
        !is_equation_number(hs_text_from(line, last - line.chars)))
        return line;

    const HsText before = hs_text_trim(hs_text_slice(line, 0, last - line.chars));
    return strchr("+-*/^=<>", before.chars[before.length - 1]) != NULL ||
                   ends_with_function(lines, before)
               ? line
               : before;
}

static bool end_sentence(HsPrintedLines *lines)
{
    const HsText sentence = hs_text_buffer_view(lines->sentence);
    const bool goes_on = sentence.length == 0 ||
                         hs_printed_clauses_parse(lines->syntax, sentence, lines->diagnostics);

    if (!goes_on)
        lines->syntax->end_line = sentence.spots[0].line;
    hs_text_buffer_truncate(lines->sentence, 0);
    lines->open_brackets = 0;
    lines->is_command = lines->has_equals = false;
    return goes_on;
}

/* The "dx" of a derivative that a PDF file gives on two lines. */
static bool is_numerator(HsText text)
{
    return text.length <= LONGEST_DIFFERENTIAL && hs_text_at(text, 0) == 'd' &&
           !hs_text_has(text, "=+-");
}

static bool continues(const HsPrintedLines *lines, HsText line, bool displayed)
{
    const HsText sentence = hs_text_buffer_view(lines->sentence);

    if (sentence.length == 0 || lines->is_command)
        return false;

    const char last = sentence.chars[sentence.length - 1];
    if (!lines->has_equals)
        return line.chars[0] == '=' && hs_text_at(line, 1) != '=';
    if (hs_printed_line_starts_with_sign(line) ||
        (lines->open_brackets > 0 && strchr(")]},", line.chars[0]) != NULL))
        return true;
    if (hs_text_has(line, "=") && hs_text_find(line, "=") < hs_text_find(line, ",<>"))
        return false;
    return !hs_printed_is_command(line) || hs_text_word_length(line) == 1
               ? strchr("+-*/^=([{", last) != NULL || (last == ',' && lines->open_brackets > 0) ||
                     (displayed && strchr(",.;", last) == NULL && !hs_text_has(line, "<>"))
               : false;
}

/* Such as the "1 + qx" that is left of a fraction copied from a PDF file. */
static bool is_stray_formula(HsText line)
{
    size_t letters = 0;
    size_t longest = 0;

    if (hs_text_has(line, "=<>@") || hs_text_starts_with(line, "d") || !has_word(line) ||
        memmem(line.chars, line.length, "∈", strlen("∈")) != NULL)
        return false;
    for (size_t i = 0; i < line.length; i++) {
        letters = g_ascii_isalpha(line.chars[i]) ? letters + 1 : 0;
        longest = MAX(longest, letters);
    }
    return longest < (hs_text_has(line, "+") ? 5 : 3);
}

static bool add_plain_line(HsPrintedLines *lines, HsText line, bool displayed)
{
    const HsText sentence = hs_text_buffer_view(lines->sentence);
    const bool is_command = hs_printed_is_command(line);

    if (!is_command)
        line = drop_equation_number(lines, line);
    if (line.length == 0)
        return true;

    if (is_numerator(sentence) && hs_text_starts_with(line, "dt")) {
        hs_text_buffer_put(lines->sentence, "/", line.spots[0]);
        lines->is_command = false;
    } else if (continues(lines, line, displayed) && (has_word(line) || line.chars[0] != '{')) {
        hs_text_buffer_put(lines->sentence, " ", line.spots[0]);
    } else if (!has_word(line) && hs_text_has(line, "{},.")) {
        return true;
    } else {
        if (lines->has_equals && !lines->is_command && is_stray_formula(line) &&
            (!is_command || line.length == 1))
            hs_log_error(lines->diagnostics, hs_text_place(line),
                         _("This line belongs to no equation. If it is the lower half of a "
                           "fraction, write that on one line, as (a)/(b)."));
        if (!end_sentence(lines))
            return false;
        lines->is_command = is_command;
    }
    hs_text_buffer_append_text(lines->sentence, line);
    lines->has_equals |= hs_text_has(line, "=");
    for (size_t i = 0; i < line.length; i++)
        lines->open_brackets +=
            (strchr("([{", line.chars[i]) != NULL) - (strchr(")]}", line.chars[i]) != NULL);
    return true;
}

static bool convert_source(HsPrintedLines *lines)
{
    g_autoptr(HsTextBuffer) plain = hs_text_buffer_new();
    const bool displayed = lines->environments > 0;

    hs_latex_convert(hs_text_buffer_view(lines->source), plain, &lines->environments,
                     lines->diagnostics);
    hs_text_buffer_truncate(lines->source, 0);
    lines->open_braces = 0;
    for (HsText rest = hs_text_buffer_view(plain); rest.length > 0;) {
        const size_t end = hs_text_find(rest, "\n");

        if (!add_plain_line(lines, hs_text_trim(hs_text_slice(rest, 0, end)), displayed))
            return false;
        rest = hs_text_from(rest, end + 1);
    }
    return true;
}

bool hs_printed_lines_flush(HsPrintedLines *lines)
{
    return convert_source(lines) && end_sentence(lines);
}

bool hs_printed_lines_add(HsPrintedLines *lines, const char *source, size_t length, size_t number)
{
    const bool is_latex =
        lines->environments > 0 || lines->open_braces > 0 || memchr(source, '\\', length) != NULL;
    const char *next_line = source + length + (source[length] == '\n');
    size_t end = 0;

    for (; end < length && source[end] != '#' && !(is_latex && source[end] == '%'); end++) {
        if (source[end] == '\\' && end + 1 + strspn(source + end + 1, " \t") >= length) {
            hs_text_buffer_append(lines->source, source, end, number);
            return true;
        }
        if (source[end] == '\\' && g_ascii_ispunct(source[end + 1]))
            end++;
        else if (is_latex)
            lines->open_braces += (source[end] == '{') - (source[end] == '}');
    }
    hs_text_buffer_append(lines->source, source, end, number);

    /* The two halves of a \frac may stand on two lines. */
    if (lines->open_braces <= 0 && !(is_latex && end > 0 && source[end - 1] == '}' &&
                                     next_line[strspn(next_line, " \t")] == '{'))
        return convert_source(lines);
    hs_text_buffer_put(lines->source, " ", (HsSpot){number, end + 1});
    return true;
}
