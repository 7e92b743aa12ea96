#include "model/reader/printed-latex.h"

#include "model/capacity.h"
#include "model/reader/spelling.h"

typedef enum {
    COMMAND_SYMBOL, /* prints its text */
    COMMAND_WORD,   /* the same, kept apart from the letters beside it */
    COMMAND_GAP,    /* may stand between two equations */
    COMMAND_SIZE,   /* of the bracket after it, for which a point stands if there is none */
    COMMAND_HIDDEN, /* prints nothing of its argument */
    COMMAND_FONT,   /* prints its argument */
    COMMAND_ACCENT, /* prints its argument, then its text */
    COMMAND_FRACTION,
    COMMAND_DERIVATIVE,
    COMMAND_ROOT,
    COMMAND_BEGIN,
    COMMAND_END,
    COMMAND_BREAK,
    COMMAND_INTEGRAL,
    COMMAND_SUM,
} CommandKind;

typedef struct {
    const char *names; /* each with a space before and after */
    CommandKind kind;
    const char *text; /* NULL for a word that prints its own name */
} Command;

static const Command commands[] = {
    {" frac dfrac tfrac cfrac nicefrac sfrac ", COMMAND_FRACTION, ""},
    {" left right middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr ",
     COMMAND_SIZE, ""},
    {" cdot times ast cdotp ", COMMAND_SYMBOL, "*"},
    {" dot Dot ", COMMAND_ACCENT, "'"},
    {" ddot ", COMMAND_ACCENT, "''"},
    {" bar overline ", COMMAND_ACCENT, "\u0304"},
    {" hat widehat ", COMMAND_ACCENT, "\u0302"},
    {" tilde widetilde ", COMMAND_ACCENT, "\u0303"},
    {" , ; : > space enspace thinspace hfill ", COMMAND_SYMBOL, " "},
    {" ! / ( ) nonumber notag displaystyle textstyle scriptstyle limits nolimits rm it bf cal "
     "small noindent centering allowdisplaybreaks ",
     COMMAND_SYMBOL, ""},
    {" quad qquad ", COMMAND_GAP, ""},
    {" label tag hspace vspace phantom hphantom vphantom eqref ref cite eqno noalign ",
     COMMAND_HIDDEN, ""},
    {" mathrm mathit mathbf mathsf mathcal mathbb mathscr mathop boldsymbol bm text textrm textit "
     "textbf textnormal mbox hbox operatorname ensuremath lefteqn caption intertext ",
     COMMAND_FONT, ""},
    {" sin cos tan sinh cosh tanh exp ln log max min ", COMMAND_WORD, NULL},
    {" arcsin ", COMMAND_WORD, "asin"},
    {" arccos ", COMMAND_WORD, "acos"},
    {" arctan ", COMMAND_WORD, "atan"},
    {" sgn ", COMMAND_WORD, "sign"},
    {" infty ", COMMAND_WORD, "inf"},
    {" ell ", COMMAND_WORD, "l"},
    {" partial dd ud rmd diff ", COMMAND_WORD, "d"},
    {" dv odv ", COMMAND_DERIVATIVE, ""},
    {" sqrt ", COMMAND_ROOT, ""},
    {" prime ", COMMAND_SYMBOL, "'"},
    {" div ", COMMAND_SYMBOL, "/"},
    {" { lbrace ", COMMAND_SYMBOL, "{"},
    {" } rbrace ", COMMAND_SYMBOL, "}"},
    {" lbrack ", COMMAND_SYMBOL, "["},
    {" rbrack ", COMMAND_SYMBOL, "]"},
    {" vert lvert rvert ", COMMAND_SYMBOL, "|"},
    {" _ ", COMMAND_SYMBOL, "_"},
    {" le leq leqslant ", COMMAND_SYMBOL, "<="},
    {" ge geq geqslant ", COMMAND_SYMBOL, ">="},
    {" ne neq ", COMMAND_SYMBOL, "!="},
    {" in ", COMMAND_SYMBOL, "∈"},
    {" equiv approx coloneqq triangleq ", COMMAND_SYMBOL, "="},
    {" begin [ ", COMMAND_BEGIN, ""},
    {" end ] ", COMMAND_END, ""},
    {" \\ cr newline ", COMMAND_BREAK, ""},
    {" int ", COMMAND_INTEGRAL, ""},
    {" sum prod ", COMMAND_SUM, ""},
};

#define LONGEST_COMMAND 20

typedef struct {
    HsText rest;
    HsTextBuffer *plain;
    size_t *environments;
    HsDiagnosticLog *diagnostics;
    const char *last_equals; /* in the source, or its start */
    size_t depth;
    bool is_latex; /* otherwise & and % are XPP's */
    bool assigned; /* whether the equation being written has had its = */
    bool lowered;  /* whether this is a subscript, which is all one word */
} Converter;

static void convert_next(Converter *converter);

static const Command *find_command(const char *name, size_t length)
{
    char padded[LONGEST_COMMAND + 3];

    if (length == 0 || length > LONGEST_COMMAND)
        return NULL;
    g_snprintf(padded, sizeof padded, " %.*s ", (int)length, name);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (strstr(commands[i].names, padded) != NULL)
            return &commands[i];
    return NULL;
}

static gunichar find_greek(const char *name, size_t length)
{
    const size_t variant = g_str_has_prefix(name, "var") ? 3 : 0;
    const size_t upright = strncmp(name, "up", 2) == 0 && strncmp(name, "ups", 3) != 0 ? 2 : 0;
    const char *stem = name + variant + upright;
    size_t spelled;
    const gunichar letter = hs_spelling_greek_prefix(stem, &spelled);

    if (letter == 0 || variant + upright + spelled != length)
        return 0;
    return g_ascii_isupper(*stem) ? g_unichar_toupper(letter) : letter;
}

static size_t count_letters(const char *text, size_t most)
{
    size_t length = 0;

    while (length < most && g_ascii_isalpha(text[length]))
        length++;
    return length;
}

bool hs_latex_starts_with_command(const char *text)
{
    char name[LONGEST_COMMAND + 1];
    const size_t length = count_letters(text + 1, LONGEST_COMMAND);

    memcpy(name, text + 1, length);
    name[length] = '\0';
    return find_command(name, length) != NULL || find_greek(name, length) != 0;
}

static HsText take(Converter *converter, size_t length)
{
    const HsText taken = hs_text_slice(converter->rest, 0, length);

    converter->rest = hs_text_from(converter->rest, length);
    return taken;
}

static char peek(Converter *converter)
{
    while (hs_text_at(converter->rest, 0) == ' ')
        take(converter, 1);
    return hs_text_at(converter->rest, 0);
}

/* Writes text in the place of the character that was taken last. */
static void put(Converter *converter, const char *text)
{
    hs_text_buffer_put(converter->plain, text, converter->rest.spots[-1]);
}

static char last_printed(const Converter *converter)
{
    const GString *chars = converter->plain->chars;

    return (char)(chars->len > 0 ? chars->str[chars->len - 1] : '\n');
}

static void end_word(Converter *converter)
{
    const char next = hs_text_at(converter->rest, 0);

    if (!converter->lowered && (g_ascii_isalnum(next) || (next & 0x80) != 0))
        put(converter, " ");
}

static void start_word(Converter *converter, HsText command)
{
    const char last = last_printed(converter);

    if (!converter->lowered && (g_ascii_isalpha(last) || (last & 0x80) != 0))
        hs_text_buffer_put(converter->plain, " ", command.spots[0]);
}

/* Takes a bracket with all that it holds, if one comes next, and gives what it holds. */
static HsText skip_group(Converter *converter, char open, char close)
{
    size_t end = 0;

    if (peek(converter) != open)
        return take(converter, 0);
    for (size_t depth = 0; end < converter->rest.length && (end == 0 || depth > 0); end++)
        depth += (converter->rest.chars[end] == open) - (converter->rest.chars[end] == close);
    return hs_text_slice(take(converter, end), 1, end - 1);
}

static void convert_until(Converter *converter, char close)
{
    const HsText opener = take(converter, 1);

    while (converter->rest.length > 0 && converter->rest.chars[0] != close)
        convert_next(converter);
    if (take(converter, 1).length == 0)
        hs_log_error(converter->diagnostics, hs_text_place(opener),
                     _("This bracket is never closed."));
}

/* A group without its braces, or else one character or command. */
static void convert_argument(Converter *converter)
{
    if (peek(converter) == '{')
        convert_until(converter, '}');
    else if (converter->rest.length > 0)
        convert_next(converter);
}

static void convert_between(Converter *converter, const char *before, const char *after)
{
    put(converter, before);
    convert_argument(converter);
    put(converter, after);
}

/* An accent belongs to the letter, not to its subscript: \bar{g_K} is ḡ_K. */
static void convert_accent(Converter *converter, const char *accent)
{
    const size_t start = converter->plain->chars->len;

    convert_argument(converter);

    const HsText base = hs_text_trim(hs_text_from(hs_text_buffer_view(converter->plain), start));
    if (accent[0] == '\'' || base.length == 0) {
        put(converter, accent);
        return;
    }

    g_autofree char *letter = g_strndup(base.chars, g_utf8_next_char(base.chars) - base.chars);
    g_autofree char *marked = g_strconcat(letter, accent, NULL);
    g_autofree char *composed = g_utf8_normalize(marked, -1, G_NORMALIZE_NFC);
    g_autoptr(HsTextBuffer) tail = hs_text_buffer_new();
    const HsSpot spot = base.spots[0];

    hs_text_buffer_append_text(tail, hs_text_from(base, strlen(letter)));
    hs_text_buffer_truncate(converter->plain, start);
    hs_text_buffer_put(converter->plain, composed, spot);
    hs_text_buffer_append_text(converter->plain, hs_text_buffer_view(tail));
}

static void convert_root(Converter *converter)
{
    g_autoptr(HsTextBuffer) degree = hs_text_buffer_new();
    HsTextBuffer *plain = converter->plain;

    if (peek(converter) != '[') {
        convert_between(converter, " sqrt(", ")");
        return;
    }
    converter->plain = degree;
    convert_until(converter, ']');
    converter->plain = plain;
    convert_between(converter, " pow(", ",1/(");
    hs_text_buffer_append_text(plain, hs_text_buffer_view(degree));
    put(converter, "))");
}

/* A wide gap separates two equations, unless a sign stands next to it. */
static void convert_gap(Converter *converter)
{
    const HsText printed = hs_text_buffer_view(converter->plain);
    size_t end = printed.length;

    if (end > 0 && printed.chars[end - 1] == ' ')
        end--;

    const bool separates = converter->assigned && converter->rest.chars < converter->last_equals &&
                           end > 0 && strchr("+-*/=([{ ", printed.chars[end - 1]) == NULL &&
                           strchr("+-*/=", peek(converter)) == NULL;
    converter->assigned &= !separates;
    put(converter, separates ? ", " : end < printed.length ? "" : " ");
}

static void break_line(Converter *converter)
{
    put(converter, "\n");
    converter->assigned = false;
}

static void convert_begin(Converter *converter, HsText command)
{
    const HsText name = command.length > 2 ? skip_group(converter, '{', '}') : take(converter, 0);
    const HsText before = hs_text_trim(hs_text_buffer_view(converter->plain));

    if (converter->assigned && before.length > 0 &&
        hs_text_has(hs_text_from(before, before.length - 1), "={"))
        hs_log_error(converter->diagnostics, hs_text_place(command),
                     _("Write a formula that has cases as if(a)then(b)else(c)."));
    if (hs_text_is(name, "array") || hs_text_starts_with(name, "aligned"))
        skip_group(converter, '[', ']');
    if (hs_text_is(name, "array") || hs_text_starts_with(name, "alignat") ||
        hs_text_is(name, "alignedat") || hs_text_is(name, "numcases") ||
        hs_text_starts_with(name, "IEEEeqnarray"))
        skip_group(converter, '{', '}');
    (*converter->environments)++;
    break_line(converter);
}

static void convert_font(Converter *converter, HsText command)
{
    start_word(converter, command);
    if (!converter->lowered && hs_text_starts_with(converter->rest, "{e}^") &&
        converter->rest.chars[1] == 'e') {
        take(converter, strlen("{e}"));
        put(converter, " " HS_LATEX_EULER);
        return;
    }
    convert_argument(converter);
    end_word(converter);
}

static void convert_known(Converter *converter, HsText command, const Command *known)
{
    switch (known->kind) {
    case COMMAND_GAP:
        convert_gap(converter);
        break;
    case COMMAND_SIZE:
        take(converter, peek(converter) == '.');
        break;
    case COMMAND_HIDDEN:
        take(converter, peek(converter) == '*');
        skip_group(converter, '{', '}');
        break;
    case COMMAND_FONT:
        convert_font(converter, command);
        break;
    case COMMAND_ACCENT:
        hs_text_buffer_put(converter->plain, converter->lowered ? "" : " ", command.spots[0]);
        convert_accent(converter, known->text);
        end_word(converter);
        break;
    case COMMAND_FRACTION:
    case COMMAND_DERIVATIVE:
        hs_text_buffer_put(converter->plain, "{", command.spots[0]);
        convert_between(converter, known->kind == COMMAND_FRACTION ? "{" : "{d", "}/");
        convert_between(converter, known->kind == COMMAND_FRACTION ? "{" : "{d", "}}");
        break;
    case COMMAND_ROOT:
        hs_text_buffer_put(converter->plain, "{", command.spots[0]);
        convert_root(converter);
        put(converter, "}");
        break;
    case COMMAND_BEGIN:
        convert_begin(converter, command);
        break;
    case COMMAND_END:
        if (command.length > 2)
            skip_group(converter, '{', '}');
        *converter->environments -= *converter->environments > 0;
        break_line(converter);
        break;
    case COMMAND_BREAK:
        if (hs_text_at(converter->rest, 0) == '[')
            skip_group(converter, '[', ']');
        break_line(converter);
        break;
    case COMMAND_INTEGRAL:
        hs_log_refuse(converter->diagnostics, hs_text_place(command), HS_CONSTRUCT_INTEGRAL,
                      "\\int");
        break;
    case COMMAND_SUM:
        hs_log_error(converter->diagnostics, hs_text_place(command),
                     _("Write out the terms of this sum or product."));
        break;
    default:
        hs_text_buffer_put_in_place(converter->plain, known->text, command);
        converter->assigned |= known->text[0] == '=';
    }
}

static void convert_command(Converter *converter)
{
    const size_t letters = count_letters(converter->rest.chars + 1, converter->rest.length - 1);
    const char sign = hs_text_at(converter->rest, 1);
    const HsText command = take(converter, 1 + MAX(letters, g_ascii_ispunct(sign)));
    g_autofree char *name = hs_text_dup(hs_text_from(command, 1));
    const Command *known = find_command(name, command.length - 1);
    char greek[8] = "";

    g_unichar_to_utf8(find_greek(name, letters), greek);
    if (greek[0] != '\0' || (known != NULL && known->kind == COMMAND_WORD)) {
        const char *word = greek[0] != '\0' ? greek : known->text != NULL ? known->text : name;

        start_word(converter, command);
        hs_text_buffer_put_in_place(converter->plain, word, command);
        if (hs_text_at(converter->rest, 0) == ' ' && hs_text_at(converter->rest, 1) == '_')
            take(converter, 1);
    } else if (known != NULL) {
        convert_known(converter, command, known);
    } else if (command.length > 1) {
        hs_log_error(converter->diagnostics, hs_text_place(command),
                     _("The LaTeX command “\\%s” is not understood."), name);
    }
}

/* Writes a subscript as the end of a name. x_{t-\tau} is a time, and x_{1\tau} is x_1_τ. */
static void put_subscript(Converter *converter, HsText underscore, HsText index)
{
    if (hs_text_starts_with(index, "t-") && index.chars[0] == 't') {
        hs_text_buffer_put(converter->plain, "(", underscore.spots[0]);
        hs_text_buffer_append_text(converter->plain, index);
        put(converter, ")");
        return;
    }
    hs_text_buffer_append_text(converter->plain, underscore);
    for (size_t i = 0; i < index.length; i++) {
        const char c = index.chars[i];

        if (i > 0 && g_ascii_isdigit(index.chars[i - 1]) &&
            hs_text_starts_with(hs_text_from(index, i), "τ"))
            hs_text_buffer_put(converter->plain, "_", index.spots[i]);
        if (c == ',' || c == '-' || c == '+')
            hs_text_buffer_put(converter->plain,
                               c == ','   ? "_"
                               : c == '-' ? "m"
                                          : "p",
                               index.spots[i]);
        else if (c != '{' && c != '}')
            hs_text_buffer_append_text(converter->plain, hs_text_slice(index, i, i + 1));
    }
}

static void convert_subscript(Converter *converter)
{
    const bool after_command = (last_printed(converter) & 0x80) != 0 && converter->is_latex;
    const HsText underscore = take(converter, 1);
    const char next = hs_text_at(converter->rest, 0);

    /* Without braces a subscript may be a word, as in a typed g_Na. */
    if (next != '{' && next != '\\' &&
        !(after_command && g_ascii_isdigit(next) &&
          !g_ascii_isdigit(hs_text_at(converter->rest, 1)))) {
        hs_text_buffer_append_text(converter->plain, underscore);
        return;
    }

    g_autoptr(HsTextBuffer) index = hs_text_buffer_new();
    g_autoptr(HsTextBuffer) tight = hs_text_buffer_new();
    HsTextBuffer *plain = converter->plain;
    const bool lowered = converter->lowered;

    converter->plain = index;
    converter->lowered = true;
    convert_argument(converter);
    converter->plain = plain;
    converter->lowered = lowered;
    hs_text_buffer_append_without_spaces(tight, hs_text_buffer_view(index));
    put_subscript(converter, underscore, hs_text_buffer_view(tight));
    hs_text_buffer_extend_to(plain, converter->rest.spots[-1]);
    if (hs_text_at(converter->rest, 0) == '\\' && !lowered)
        put(converter, " ");
    end_word(converter);
}

/* A raised prime is a derivative, and a raised star is part of a name. */
static bool convert_raised_mark(Converter *converter)
{
    static const char *const marks[][2] = {
        {"^{\\prime}", "'"},   {"^\\prime", "'"},   {"^{'}", "'"},   {"^{*}", "_star"},
        {"^{\\ast}", "_star"}, {"^\\ast", "_star"}, {"^*", "_star"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (hs_text_starts_with(converter->rest, marks[i][0])) {
            hs_text_buffer_put_in_place(converter->plain, marks[i][1],
                                        take(converter, strlen(marks[i][0])));
            end_word(converter);
            return true;
        }
    }
    return false;
}

/* x^2_1 is x_1^2. Only a short exponent is looked past. */
static bool convert_subscript_first(Converter *converter)
{
    const HsText head = hs_text_slice(converter->rest, 0, LONGEST_COMMAND);
    const size_t length = hs_text_at(head, 1) == '{' ? hs_text_find(head, "}") + 1 : 2;

    if (hs_text_at(head, length) != '_' || hs_text_has(hs_text_slice(head, 1, 2), "\\") ||
        hs_text_has(hs_text_slice(head, 2, length), "{"))
        return false;

    const HsText power = take(converter, length);
    const size_t before = converter->rest.length;
    convert_subscript(converter);
    if (converter->rest.length + 1 == before)
        convert_argument(converter);

    const HsText rest = converter->rest;
    for (converter->rest = power; converter->rest.length > 0;)
        convert_next(converter);
    converter->rest = rest;
    put(converter, " ");
    return true;
}

/* Signs that only print has. The tall brace before a system is copied in pieces. */
static void convert_character(Converter *converter)
{
    const gunichar c = g_utf8_get_char(converter->rest.chars);
    const HsText text =
        take(converter, g_utf8_next_char(converter->rest.chars) - converter->rest.chars);

    if (c == '~' || (c >= U'⎧' && c <= U'⎭') || g_unichar_type(c) == G_UNICODE_PRIVATE_USE)
        put(converter, " ");
    else if (c == U'∞')
        put(converter, "inf");
    else if (c == U'∂')
        put(converter, "d");
    else if (c == U'≡' || c == U'≈' || c == U'≔')
        put(converter, "=");
    else if (c != '$' && !(c == ':' && hs_text_at(converter->rest, 0) == '='))
        hs_text_buffer_append_text(converter->plain, text);
    converter->assigned |= c == '=';
}

/* The d of \frac{{\rm d}x}{{\rm d}t}, and other braces that only limit a font. */
static bool opens_font(HsText text)
{
    return hs_text_starts_with(text, "{\\rm") || hs_text_starts_with(text, "{\\it") ||
           hs_text_starts_with(text, "{\\mathrm{d}}") || hs_text_starts_with(text, "{\\dot") ||
           hs_text_starts_with(text, "{}");
}

static void convert_next(Converter *converter)
{
    const char next = converter->rest.chars[0];

    if (++converter->depth > HS_DEEPEST_NESTING) {
        hs_log_too_large(converter->diagnostics, hs_text_place(take(converter, 1)),
                         _("The expression is nested too deeply: the limit is %d levels."),
                         HS_DEEPEST_NESTING);
        take(converter, converter->rest.length);
    } else if (next == '\\') {
        convert_command(converter);
    } else if (next == '_') {
        convert_subscript(converter);
    } else if (opens_font(converter->rest)) {
        convert_until(converter, '}');
    } else if (next == '{' && converter->is_latex) {
        hs_text_buffer_put(converter->plain, "{", converter->rest.spots[0]);
        convert_until(converter, '}');
        put(converter, "}");
    } else if (next == '&' &&
               (converter->is_latex || !converter->assigned || last_printed(converter) == '=')) {
        take(converter, 1);
        convert_gap(converter);
    } else if (next != '^' ||
               !(convert_subscript_first(converter) || convert_raised_mark(converter))) {
        convert_character(converter);
    }
    converter->depth--;
}

void hs_latex_convert(HsText source, HsTextBuffer *plain, size_t *environments,
                      HsDiagnosticLog *diagnostics)
{
    const char *last_equals = memrchr(source.chars, '=', source.length);
    Converter converter = {
        .rest = source,
        .plain = plain,
        .diagnostics = diagnostics,
        .last_equals = last_equals != NULL ? last_equals : source.chars,
        .is_latex = *environments > 0 || hs_text_has(source, "\\$"),
    };

    converter.environments = environments;
    while (converter.rest.length > 0)
        convert_next(&converter);
}
