#include "model/reader/printed-clauses.h"

#include "model/reader/statement.h"

/* In bytes. Patterns are tried on no longer texts, which keeps reading linear. */
#define LONGEST_MATCHED 160

#define NAME "(?<name>\\pL[\\w\\pM]*)"
#define OF_TIME " ?(?:\\( ?t ?\\))? ?"

typedef enum {
    PATTERN_QUOTIENT,
    PATTERN_OPERATOR,
    PATTERN_PRIME,
    PATTERN_DOT_FIRST,
    PATTERN_CALL,
    PATTERN_LAST_NAME,
    PATTERN_UNIT,
    PATTERN_PROSE,
    PATTERN_COUNT,
} Pattern;

static const char *const patterns[PATTERN_COUNT] = {
    /* C dV/dt */
    [PATTERN_QUOTIENT] =
        "^(?<factor>|.*?[ *})]|.*?)[{( ]*d[{ ]*" NAME "[} ]*(?<index>_\\w+)?" OF_TIME
        "[}) ]*/[{( ]*d[{ ]*\\pL[}) ]*" OF_TIME "$",
    /* C d/dt V */
    [PATTERN_OPERATOR] =
        "^(?<factor>.*?)[{( ]*d[} ]*/[{ ]*d *t[}) ]*[([{]? *" NAME OF_TIME "[)\\]}]?$",
    /* C V′, εẋ and ẋ₁ */
    [PATTERN_PRIME] = "^(?<factor>[ετ](?=[a-zA-Z]')|.*?)[{ ]*(?<![a-zA-Z_])" NAME "\\}?" OF_TIME
                      "'\\}?(?<index>\\w*)\\}?" OF_TIME "$",
    /* ˙x, as a PDF file may give ẋ */
    [PATTERN_DOT_FIRST] = "^(?<factor>.*?)' ?" NAME OF_TIME "$",
    [PATTERN_CALL] = "^" NAME " ?\\( ?(?<argument>[tsθξ]|theta) ?\\)$",
    [PATTERN_LAST_NAME] = "(?:^|[ :(])(?<side>" NAME " ?(?:\\([\\w, ]*\\))?)$",
    [PATTERN_UNIT] =
        ("^[-+]? ?[\\d.]+(?:[eE][-+]?\\d+| ?\\* ?10\\^[({]?[-+]?\\d+[)}]?)?(?<unit> *"
         "[(/]?(?:per |(?:days?|weeks?|months?|years?|yr|hours?|hr|min|sec|cells?|ms|Hz|"
         "[mμunp] ?[VSFAM])\\b(?! ?[-+*(])|[dhs]\\^[({]?-1).*)$"),
    [PATTERN_PROSE] = ("(?i)^(?:parameters?|initial) +(?:(?:values?|are|is|used|conditions?|data)"
                       "\\b(?! *=)|.* and )"),
};

typedef struct {
    HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;
    bool listed; /* whether the sentence has several clauses, or prose */
} Sentence;

static GMatchInfo *match(Pattern pattern, HsText text)
{
    static GRegex *compiled[PATTERN_COUNT];
    GMatchInfo *found = NULL;

    if (g_once_init_enter(&compiled[pattern]))
        g_once_init_leave(&compiled[pattern], g_regex_new(patterns[pattern], 0, 0, NULL));
    if (text.length <= LONGEST_MATCHED &&
        g_regex_match_full(compiled[pattern], text.chars, (gssize)text.length, 0, 0, &found, NULL))
        return found;
    g_match_info_free(found);
    return NULL;
}

static HsText group(const GMatchInfo *found, const char *name, HsText text)
{
    int start = -1;
    int end = -1;

    g_match_info_fetch_named_pos(found, name, &start, &end);
    return hs_text_trim(hs_text_slice(text, MAX(start, 0), MAX(end, 0)));
}

static GMatchInfo *match_derivative(HsText left)
{
    GMatchInfo *found = NULL;

    if (!hs_text_has(left, "'/") || memmem(left.chars, left.length, "''", 2) != NULL)
        return NULL;
    for (Pattern pattern = PATTERN_QUOTIENT; found == NULL && pattern <= PATTERN_DOT_FIRST;
         pattern++)
        found = match(pattern, left);
    return found;
}

static int depth_change(char c)
{
    return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

/* The first = that is no part of a comparison, or the length. */
static size_t find_equals(HsText text)
{
    for (size_t i = 0; i < text.length; i++)
        if (text.chars[i] == '=' && hs_text_at(text, i + 1) != '=' &&
            (i == 0 || strchr("<>!=", text.chars[i - 1]) == NULL))
            return i;
    return text.length;
}

static HsText left_side(HsText text)
{
    return hs_text_trim(hs_text_slice(text, 0, find_equals(text)));
}

bool hs_printed_is_command(HsText text)
{
    static const char *const keywords[] = {
        "parameters", "params", "numbers",  "initial",  "auxiliary", "solve", "set",
        "only",       "bdry",   "bndry",    "boundary", "global",    "table", "tabular",
        "wiener",     "markov", "volterra", "special",  "export",    "done",
    };
    const HsText word = hs_text_slice(text, 0, hs_text_word_length(text));
    const HsText rest = hs_text_trim(hs_text_from(text, word.length));
    bool known = false;

    if (hs_text_at(text, 0) == '@')
        return true;
    if (rest.length > 0 &&
        (text.chars[word.length] != ' ' || strchr("=/'(+-*", rest.chars[0]) != NULL))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
        known |= hs_text_abbreviates(word, keywords[i]);
    if (!known || hs_text_is(word, "in"))
        return false;

    g_autoptr(GMatchInfo) prose =
        word.length > 6 ? match(PATTERN_PROSE, hs_text_head(text, LONGEST_MATCHED)) : NULL;
    g_autoptr(GMatchInfo) derivative = word.length < 3 ? match_derivative(left_side(text)) : NULL;
    return prose == NULL && derivative == NULL;
}

/* The length of the comma, full stop or conjunction at an offset, or 0. */
static size_t separator_length(HsText text, size_t offset)
{
    static const char *const words[] = {"and ", "with ", "where ", "for ", "when ", "while "};
    const HsText rest = hs_text_from(text, offset);
    const char next = hs_text_at(rest, 1);

    if (rest.chars[0] == ',' || rest.chars[0] == ';')
        return !g_ascii_isdigit(next);
    if (rest.chars[0] == '.')
        return next == '\0' || (next == ' ' && g_ascii_isupper(hs_text_at(rest, 2)) &&
                                g_ascii_islower(hs_text_at(rest, 3)));
    for (size_t i = 0; i < G_N_ELEMENTS(words) && (offset == 0 || rest.chars[-1] == ' '); i++) {
        const size_t length = strlen(words[i]) - 1;

        if ((hs_text_starts_with(rest, words[i]) && hs_text_at(rest, length + 1) != '=') ||
            (rest.length == length && hs_text_abbreviates(rest, words[i])))
            return length;
    }
    return 0;
}

/* Takes the text up to the next separator outside brackets. */
static HsText take_clause(HsText *rest)
{
    const HsText text = *rest;
    int depth = 0;

    for (size_t i = 0; i < text.length; i++) {
        depth += depth_change(text.chars[i]);

        const size_t length = depth <= 0 ? separator_length(text, i) : 0;
        if (length > 0) {
            *rest = hs_text_from(text, i + length);
            return hs_text_trim(hs_text_slice(text, 0, i));
        }
    }
    *rest = hs_text_from(text, text.length);
    return hs_text_trim(text);
}

static HsText drop_unit(const Sentence *sentence, HsText value)
{
    g_autoptr(GMatchInfo) found =
        hs_text_word_length(value) < value.length ? match(PATTERN_UNIT, value) : NULL;
    if (found == NULL)
        return value;

    const HsText unit = group(found, "unit", value);
    g_autofree char *spelling = hs_text_dup(unit);
    hs_log_note(sentence->diagnostics, hs_text_place(unit),
                _("“%s” is taken for a unit, and is ignored."), spelling);
    return hs_text_trim(hs_text_slice(value, 0, unit.chars - value.chars));
}

static void write_rate(HsTextBuffer *statement, const GMatchInfo *found, HsText left, HsText right)
{
    HsText factor = group(found, "factor", left);
    const HsSpot equals = left.spots[left.length];

    if (factor.length > 0 && factor.chars[factor.length - 1] == '*')
        factor.length--;
    hs_text_buffer_append_text(statement, group(found, "name", left));
    hs_text_buffer_append_text(statement, group(found, "index", left));
    hs_text_buffer_put(statement, factor.length > 0 ? "'=(" : "'=", equals);
    hs_text_buffer_append_text(statement, right);
    if (factor.length > 0) {
        hs_text_buffer_put(statement, ")/(", right.spots[right.length]);
        hs_text_buffer_append_text(statement, factor);
        hs_text_buffer_put(statement, ")", factor.spots[factor.length - 1]);
    }
}

/* x(θ) = … is the history of a variable, and N(t) = … is a quantity that can be delayed. */
static void write_left_side(const Sentence *sentence, HsTextBuffer *statement, HsText left)
{
    g_autoptr(GMatchInfo) call = hs_text_has(left, "(") ? match(PATTERN_CALL, left) : NULL;
    const HsText name = call != NULL ? group(call, "name", left) : left;
    g_autofree char *spelling = hs_text_dup(name);
    const HsSymbol *symbol = g_hash_table_lookup(sentence->syntax->symbols->by_name, spelling);
    const bool history = call != NULL && symbol != NULL && hs_symbol_is_state(symbol);
    const bool quantity = call != NULL && hs_text_is(group(call, "argument", left), "t") &&
                          g_utf8_strlen(spelling, -1) == 1 && !hs_text_has(name, "fgh");

    hs_text_buffer_append_text(statement, history || quantity ? name : left);
    hs_text_buffer_put(statement, history ? "(0)=" : "=", left.spots[left.length]);
}

/* `shared` says that the value's text serves several names, and so cannot be rewritten for one. */
static void read_equation(const Sentence *sentence, HsText left, HsText right, bool shared)
{
    g_autoptr(HsTextBuffer) statement = hs_text_buffer_new();
    g_autoptr(GMatchInfo) derivative = match_derivative(left);
    const GPtrArray *symbols = sentence->syntax->symbols->all;
    const size_t known = symbols->len;

    if (derivative != NULL) {
        write_rate(statement, derivative, left, right);
    } else {
        right = drop_unit(sentence, right);
        write_left_side(sentence, statement, left);
        hs_text_buffer_append_text(statement, right);
    }
    hs_statement_parse(sentence->syntax, hs_text_buffer_view(statement), false,
                       sentence->diagnostics);
    if (symbols->len > known) {
        HsSymbol *symbol = symbols->pdata[known];

        symbol->listed = sentence->listed || shared;
        if (shared ||
            (right.length > 0 && right.spots[0].line != right.spots[right.length - 1].line))
            symbol->body_place.length = 0;
    }
}

static bool is_tuple(HsText text)
{
    return hs_text_at(text, 0) == '(' && text.chars[text.length - 1] == ')' &&
           hs_text_has(text, ",");
}

static HsText take_member(HsText *rest)
{
    size_t end = 0;

    for (int depth = 0; end < rest->length && (depth > 0 || rest->chars[end] != ','); end++)
        depth += depth_change(rest->chars[end]);

    const HsText member = hs_text_trim(hs_text_slice(*rest, 0, end));
    *rest = hs_text_from(*rest, end + 1);
    return member;
}

/* (r, K) = (1, 2) */
static void read_tuples(Sentence *sentence, HsText left, HsText right)
{
    HsText names = hs_text_slice(left, 1, left.length - 1);
    HsText values = hs_text_slice(right, 1, right.length - 1);

    sentence->listed = true;
    while (names.length > 0 && values.length > 0) {
        const HsText name = take_member(&names);
        read_equation(sentence, name, take_member(&values), false);
    }
    if (names.length > 0 || values.length > 0)
        hs_log_error(sentence->diagnostics, hs_text_place(right),
                     _("There must be as many values here as there are names."));
}

/* The name, or the start such as x(0), with which a text ends; or else all of the text. */
static HsText last_name(HsText text)
{
    if (hs_text_is_name(text))
        return text;

    HsText tail = hs_text_from(text, text.length - MIN(text.length, LONGEST_MATCHED));
    while ((hs_text_at(tail, 0) & 0xC0) == 0x80)
        tail = hs_text_from(tail, 1);

    g_autoptr(GMatchInfo) found = match(PATTERN_LAST_NAME, tail);
    return found != NULL ? group(found, "side", tail) : text;
}

/* The left side without the label or the prose before it. In a file that has `par` lines, prose
 * stays prose, as it is to XPP. */
static HsText drop_prose(Sentence *sentence, HsText left)
{
    const char *colon = memrchr(left.chars, ':', left.length);
    const HsSyntax *draft = sentence->syntax->draft;
    HsText side = colon != NULL ? hs_text_trim(hs_text_from(left, colon + 1 - left.chars)) : left;
    g_autoptr(GMatchInfo) derivative = match_derivative(side);

    if (derivative != NULL)
        return side;
    if (draft != NULL && draft->has_parameter_lines)
        return left;
    if (hs_text_at(side, 0) != '!' && hs_text_at(side, 0) != '(')
        side = last_name(side);
    sentence->listed |= side.length < left.length;
    return side;
}

/* An equation, a chain such as a = b = 1, or values with only spaces between them. */
static void read_clause(Sentence *sentence, HsText clause)
{
    g_autoptr(GArray) names = g_array_new(false, false, sizeof(HsText));
    HsText left = drop_prose(sentence, left_side(clause));
    HsText rest = hs_text_from(clause, find_equals(clause) + 1);

    for (bool more = true; more;) {
        HsText right = left_side(rest);
        const size_t equals = find_equals(rest);
        const HsText next = last_name(right);

        more = equals < rest.length;
        g_array_append_val(names, left);
        if (more && next.length == right.length) {
            left = next;
            rest = hs_text_from(rest, equals + 1);
            continue;
        }
        if (more)
            right = hs_text_trim(hs_text_slice(right, 0, next.chars - right.chars));
        sentence->listed |= more;
        if (names->len > 1 && right.length > LONGEST_MATCHED)
            hs_log_error(sentence->diagnostics, hs_text_place(right),
                         _("Write each equation with just one =."));
        else if (is_tuple(left) && is_tuple(right) && names->len == 1)
            read_tuples(sentence, left, right);
        else
            for (size_t i = 0; i < names->len; i++)
                read_equation(sentence, g_array_index(names, HsText, i), right, names->len > 1);
        g_array_set_size(names, 0);
        left = next;
        rest = hs_text_from(rest, equals + 1);
    }
}

/* Such as "t > 0" or "θ ∈ [−τ, 0]". */
static bool is_condition(HsText text)
{
    return hs_text_has(text, "<>") || memmem(text.chars, text.length, "∈", strlen("∈")) != NULL;
}

/* The braces around a system of equations, or the brackets around a caption's values. */
static HsText drop_braces(HsText text)
{
    const size_t equals = find_equals(text);
    int depth = 0;

    for (size_t i = 0; i < equals; i++)
        depth += depth_change(text.chars[i]);

    const bool opened = depth > 0 && depth_change(text.chars[0]) > 0;
    if (opened)
        text = hs_text_trim(hs_text_from(text, 1));

    depth = 0;
    for (size_t i = 0; i < text.length; i++)
        depth += depth_change(text.chars[i]);
    if (depth < 0 && text.chars[text.length - 1] == '.')
        text.length--;
    if (depth < 0 &&
        (text.chars[text.length - 1] == '}' || (opened && text.chars[text.length - 1] == ')')))
        text.length--;
    return hs_text_trim(text);
}

bool hs_printed_clauses_parse(HsSyntax *syntax, HsText text, HsDiagnosticLog *diagnostics)
{
    Sentence sentence = {syntax, diagnostics, false};
    size_t count = 0;

    if (hs_printed_is_command(text))
        return hs_statement_parse(syntax, text, false, diagnostics);
    text = drop_braces(text);
    for (HsText rest = text; rest.length > 0;)
        count += take_clause(&rest).length > 0;
    sentence.listed = count > 1 || (text.length > 0 && separator_length(text, 0) > 1);

    for (HsText rest = text; rest.length > 0;) {
        const HsText clause = take_clause(&rest);

        if (find_equals(clause) < clause.length)
            read_clause(&sentence, clause);
        else if (count == 1 && !is_condition(clause) &&
                 !hs_statement_parse(syntax, clause, false, diagnostics))
            return false;
        else if (count > 1 && clause.length > 0 && !is_condition(clause))
            hs_log_note(diagnostics, hs_text_place(clause),
                        _("This is no equation or value, and is skipped."));
    }
    return true;
}
