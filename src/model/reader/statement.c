#include "model/reader/statement.h"

#include "model/capacity.h"
#include "model/reader/list.h"

typedef struct {
    HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;
    HsText text;
    bool commented;
} Statement;

static HsSymbol *define(const Statement *statement, HsText name, HsSymbolKind kind, HsText body)
{
    HsSymbol *symbol =
        hs_symbols_declare(statement->syntax->symbols, hs_syntax_keep(statement->syntax, name),
                           kind, hs_text_place(name), statement->diagnostics);

    if (symbol != NULL) {
        symbol->body =
            hs_syntax_parse(statement->syntax, body, symbol->name, NULL, statement->diagnostics);
        symbol->body_place = hs_text_place(hs_text_trim(body));
    }
    return symbol;
}

static void assign(const Statement *statement, GArray *list, HsText name, HsText value,
                   bool is_history)
{
    HsAssignment assignment = {hs_syntax_keep(statement->syntax, name),
                               .place = hs_text_place(name)};

    assignment.value =
        hs_syntax_parse(statement->syntax, value, NULL, is_history ? &assignment.history : NULL,
                        statement->diagnostics);
    g_array_append_val(list, assignment);
}

static void read_history(const Statement *statement, HsText name, HsText value)
{
    const HsText text = hs_text_trim(value);
    const bool spaced_minus = hs_text_at(value, 0) == ' ' && hs_text_at(text, 0) == '-';

    assign(statement, statement->syntax->starts, name, value, true);
    if (text.length > 0 && !hs_text_is_number(text))
        hs_log_xpp_differs(statement->diagnostics, hs_text_place(text),
                           _("The run starts at the value of this history; XPP would start at the "
                             "number it begins with, or at 0."));
    else if (spaced_minus)
        hs_log_xpp_differs(
            statement->diagnostics, hs_text_place(text),
            _("XPP 6 reads this start as 0, because of the space before the minus."));
    else if (statement->commented)
        hs_log_xpp_differs(statement->diagnostics, hs_text_place(text),
                           _("XPP reads this start as 0, because of the comment after it."));
}

/* `x(0)=1, y(0)=2`: XPP reads only the first. */
static void read_histories(const Statement *statement, HsText name, HsText rest)
{
    for (;;) {
        const size_t equals = hs_text_find(rest, "=");
        size_t comma = equals;
        while (comma > 0 && hs_text_at(rest, comma) != ',')
            comma--;

        const HsText after = hs_text_trim(hs_text_slice(rest, comma + 1, equals));
        const size_t letters = hs_text_word_length(after);
        if (comma == 0 || equals == rest.length || !hs_text_is(hs_text_from(after, letters), "(0)"))
            break;
        read_history(statement, name, hs_text_slice(rest, 0, comma));
        name = hs_text_slice(after, 0, letters);
        rest = hs_text_from(rest, equals + 1);
        hs_log_xpp_differs(
            statement->diagnostics, hs_text_place(name),
            _("This start is taken as written; XPP reads only the first on a line."));
    }
    read_history(statement, name, rest);
}

static bool add_argument(const Statement *statement, HsSymbol *function, HsText name)
{
    const char *spelling = hs_syntax_keep(statement->syntax, name);

    if (function->n_arguments == HS_MOST_ARGUMENTS) {
        hs_log_too_large(statement->diagnostics, hs_text_place(name),
                         _("The function has too many arguments: the limit is %d."),
                         HS_MOST_ARGUMENTS);
        return false;
    }
    if (!hs_text_is_name(name)) {
        hs_log_error(statement->diagnostics, function->place,
                     _("Write a start as x(0)=…, or a function with names for its arguments, "
                       "as f(u,v)=…"));
        return false;
    }
    for (size_t i = 0; i < function->n_arguments; i++) {
        if (g_str_equal(function->arguments[i].name, spelling)) {
            hs_log_error(statement->diagnostics, hs_text_place(name),
                         _("Two arguments are named “%s”."), spelling);
            return false;
        }
    }
    function->arguments = g_renew(HsSymbol, function->arguments, function->n_arguments + 1);
    function->arguments[function->n_arguments] =
        (HsSymbol){spelling, HS_SYMBOL_ARGUMENT, .index = function->n_arguments};
    function->n_arguments++;
    return true;
}

static void read_function(const Statement *statement, HsText name, HsText arguments, HsText body)
{
    HsSymbol *function = define(statement, name, HS_SYMBOL_FUNCTION, body);

    while (function != NULL) {
        const size_t comma = hs_text_find(arguments, ",");

        if (!add_argument(statement, function, hs_text_slice(arguments, 0, comma)) ||
            comma == arguments.length)
            return;
        arguments = hs_text_from(arguments, comma + 1);
    }
}

/* The "/dt" of dx/dt. XPP lets any other letter stand for time there too. */
static bool is_over_differential(HsText tail)
{
    if (hs_text_starts_with(tail, "(t)"))
        tail = hs_text_from(tail, strlen("(t)"));
    return hs_text_starts_with(tail, "/d") && hs_text_is_name(hs_text_from(tail, strlen("/d")));
}

/* Reads `left = right` if the left side, given without spaces, has a known shape. */
static bool read_equation(const Statement *statement, HsText left, HsText right)
{
    const bool derived = hs_text_at(left, 0) == '!';
    const HsText head = hs_text_from(left, derived);
    const HsText name = hs_text_slice(head, 0, hs_text_word_length(head));
    const HsText tail = hs_text_from(head, name.length);

    if (hs_text_is(left, "0")) {
        assign(statement, statement->syntax->constraints, left, right, false);
        return true;
    }
    if (!hs_text_is_name(name) || (derived && tail.length > 0))
        return false;

    if (tail.length == 0)
        define(statement, name, derived ? HS_SYMBOL_DERIVED : HS_SYMBOL_FIXED, right);
    else if (hs_text_is(tail, "'") || hs_text_is(tail, "'(t)") || hs_text_is(tail, "(t)'"))
        define(statement, name, HS_SYMBOL_VARIABLE, right);
    else if (hs_text_starts_with(name, "d") && hs_text_is_name(hs_text_from(name, 1)) &&
             is_over_differential(tail))
        define(statement, hs_text_from(name, 1), HS_SYMBOL_VARIABLE, right);
    else if (hs_text_is(tail, "(0)"))
        read_histories(statement, name, right);
    else if (hs_text_is(tail, "(t+1)"))
        hs_log_refuse(statement->diagnostics, hs_text_place(left), HS_CONSTRUCT_MAP, "x(t+1)=");
    else if (tail.chars[0] == '(' && hs_text_find(tail, ")") == tail.length - 1)
        read_function(statement, name, hs_text_slice(tail, 1, tail.length - 1), right);
    else
        return false;
    return true;
}

static void read_aux(const Statement *statement, HsText rest)
{
    const size_t equals = hs_text_find(rest, "=");
    const HsText name = hs_text_trim(hs_text_slice(rest, 0, equals));

    if (name.length == 0 || equals == rest.length)
        hs_log_error(statement->diagnostics, hs_text_place(statement->text),
                     _("Write an extra output as aux name=expression."));
    else
        assign(statement, statement->syntax->aux, name, hs_text_from(rest, equals + 1), false);
}

/* XPP knows a keyword by its first letters, so it takes much prose for one. A line counts here if
 * its word is the keyword or a short form of it, or if it also has the keyword's punctuation. */
static bool is_keyword(HsText word, HsText rest, const char *keyword, size_t letters,
                       const char *punctuation)
{
    return word.length >= letters &&
           hs_text_abbreviates(hs_text_slice(word, 0, letters), keyword) &&
           (hs_text_abbreviates(word, keyword) || hs_text_has(rest, punctuation));
}

static bool refuse_keyword(const Statement *statement, HsText word, HsText rest)
{
    static const struct {
        const char *keyword;
        size_t letters;
        const char *punctuation;
        HsConstruct construct;
    } refused[] = {
        {"wiener", 1, "", HS_CONSTRUCT_NOISE},       {"weiner", 3, "", HS_CONSTRUCT_NOISE},
        {"table", 2, "%", HS_CONSTRUCT_TABLE},       {"tabular", 2, "", HS_CONSTRUCT_TABLE},
        {"global", 1, "{", HS_CONSTRUCT_EVENT},      {"markov", 2, "", HS_CONSTRUCT_MARKOV_CHAIN},
        {"volterra", 1, "=", HS_CONSTRUCT_INTEGRAL}, {"special", 2, "=", HS_CONSTRUCT_NETWORK},
        {"export", 2, "{", HS_CONSTRUCT_OTHER_FILE}, {"mksol", 5, "", HS_CONSTRUCT_OTHER_FILE},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        if (is_keyword(word, rest, refused[i].keyword, refused[i].letters,
                       refused[i].punctuation)) {
            hs_log_refuse(statement->diagnostics, hs_text_place(word), refused[i].construct,
                          refused[i].keyword);
            return true;
        }
    }
    return false;
}

static bool read_keyword(const Statement *statement, HsText word, HsText rest)
{
    HsSyntax *syntax = statement->syntax;
    HsDiagnosticLog *diagnostics = statement->diagnostics;

    if (is_keyword(word, rest, "parameters", 1, "=") || hs_text_is(word, "params"))
        hs_list_declare(syntax, rest, HS_SYMBOL_PARAMETER, diagnostics);
    else if (is_keyword(word, rest, "numbers", 1, "="))
        hs_list_declare(syntax, rest, HS_SYMBOL_NUMBER, diagnostics);
    else if (is_keyword(word, rest, "solve", 2, "="))
        hs_list_declare(syntax, rest, HS_SYMBOL_UNKNOWN, diagnostics);
    else if (is_keyword(word, rest, "initial", 1, "="))
        hs_list_read_starts(syntax, rest, diagnostics);
    else if (is_keyword(word, rest, "auxiliary", 2, "="))
        read_aux(statement, rest);
    else if (is_keyword(word, rest, "set", 2, "{"))
        hs_syntax_add_directive(syntax, hs_text_place(statement->text), "set",
                                hs_syntax_keep(syntax, rest));
    else
        return is_keyword(word, rest, "only", 2, "") || is_keyword(word, rest, "bdry", 1, "'") ||
               is_keyword(word, rest, "bndry", 1, "") ||
               is_keyword(word, rest, "boundary", 1, "") || refuse_keyword(statement, word, rest);
    return true;
}

/* Finds a range of indices, such as [1..9]. */
static bool refuse_array(const Statement *statement)
{
    for (HsText rest = statement->text; hs_text_has(rest, "[");) {
        rest = hs_text_from(rest, hs_text_find(rest, "[") + 1);

        const HsText inside = hs_text_slice(rest, 0, hs_text_find(rest, "[]"));
        if (memmem(inside.chars, inside.length, "..", 2) != NULL) {
            g_autofree char *range = g_strdup_printf("[%.*s]", (int)inside.length, inside.chars);
            hs_log_refuse(statement->diagnostics, hs_text_place(inside), HS_CONSTRUCT_ARRAY, range);
            return true;
        }
    }
    return false;
}

/* A line of no known form is prose, unless it starts like an equation. */
static void skip_or_reject(const Statement *statement, HsText left, bool starts_with_word)
{
    const HsPlace place = hs_text_place(statement->text);
    const HsText tail = hs_text_from(left, hs_text_word_length(left));
    const bool assigns = hs_text_has(statement->text, "=");

    if (starts_with_word || tail.length == left.length || tail.length == 0 ||
        (!assigns && !hs_text_starts_with(tail, "'") && !hs_text_starts_with(tail, "/dt")))
        hs_log_warn(statement->diagnostics, place,
                    _("This line is not a statement, and is skipped. Start a comment with #."));
    else if (hs_text_starts_with(tail, "["))
        hs_log_refuse(statement->diagnostics, place, HS_CONSTRUCT_ARRAY, "[…]");
    else if (hs_text_starts_with(tail, "''"))
        hs_log_error(statement->diagnostics, place,
                     _("Write a second derivative as two equations: x'=v and v'=…"));
    else
        hs_log_error(statement->diagnostics, place,
                     _("Write an equation as x'=…, dx/dt=…, 0=…, name=… or f(u)=…"));
}

bool hs_statement_parse(HsSyntax *syntax, HsText text, bool commented, HsDiagnosticLog *diagnostics)
{
    while (text.length > 0 && strchr(";, ", text.chars[text.length - 1]) != NULL)
        text.length--;

    const Statement statement = {syntax, diagnostics, text, commented};
    if (text.length == 0)
        return true;
    if (text.chars[0] == '@') {
        hs_list_read_options(syntax, hs_text_from(text, 1), diagnostics);
        return true;
    }

    const size_t equals = hs_text_find(text, "=");
    const HsText word = hs_text_slice(text, 0, hs_text_find(text, " =/'("));
    const HsText rest = hs_text_trim(hs_text_from(text, word.length));
    const bool spaced = hs_text_at(text, word.length) == ' ' && !hs_text_is(word, "!");
    const bool command = spaced && strchr("=/'(", rest.chars[0]) == NULL;
    g_autoptr(HsTextBuffer) buffer = hs_text_buffer_new();
    hs_text_buffer_append_without_spaces(buffer, hs_text_slice(text, 0, equals));

    const HsText left = hs_text_buffer_view(buffer);
    if (hs_text_starts_with(word, "d") && (command || rest.length == 0)) {
        if (!hs_text_abbreviates(word, "done") && !hs_text_starts_with(word, "done"))
            hs_log_warn(diagnostics, hs_text_place(word),
                        _("The model ends here: like XPP, the reader takes a first word that "
                          "starts with d for “done”."));
        return false;
    }
    if (!refuse_array(&statement) &&
        (command || equals == text.length ||
         !read_equation(&statement, left, hs_text_from(text, equals + 1))) &&
        (!spaced || !read_keyword(&statement, word, rest)))
        skip_or_reject(&statement, left, command);
    return true;
}
