#include "report/latex-text.h"

enum {
    DEEPEST_SCRIPT = 12,    /* TeX allows 255 groups within one another */
    LONGEST_RADICAND = 240, /* in bytes of markup: no line can break under a root's bar */
    LONGEST_TEXT = 4000,    /* characters: TeX reads no line of over 200,000 bytes */
};

/* Each of these tables is a list of words: a character, followed by what stands for it. */
static const char text_symbols[] =
    " #\\# $\\$ %\\% &\\& _\\_ {\\{ }\\} \\\\textbackslash{} ~\\textasciitilde{}"
    " ^\\textasciicircum{} <\\textless{} >\\textgreater{} |\\textbar{} \"\\texttt{\\char34} [{[}"
    " *{*} `{}`{} –{--} —{---} ‐- ‑- ‘{`} ’' “{``} ”'' „,, ‚, …\\dots{} ß\\ss{} æ\\ae{} Æ\\AE{}"
    " œ\\oe{} Œ\\OE{} ø\\o{} Ø\\O{} ł\\l{} Ł\\L{} ı\\i{} ¡!` ¿?` \u00a0~ \u2009\\, \u202f\\, ";
static const char math_symbols[] =
    " α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta"
    " ϑ\\vartheta ι\\iota κ\\kappa λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ϖ\\varpi ρ\\rho"
    " ϱ\\varrho σ\\sigma ς\\varsigma τ\\tau υ\\upsilon φ\\varphi ϕ\\phi χ\\chi ψ\\psi ω\\omega"
    " Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi Ψ\\Psi Ω\\Omega"
    " Α\\mathrm{A} Β\\mathrm{B} Ε\\mathrm{E} Ζ\\mathrm{Z} Η\\mathrm{H} Ι\\mathrm{I} Κ\\mathrm{K}"
    " Μ\\mathrm{M} Ν\\mathrm{N} Ο\\mathrm{O} Ρ\\mathrm{P} Τ\\mathrm{T} Χ\\mathrm{X} ℓ\\ell"
    " −- ±\\pm ∓\\mp ×\\times ÷\\div ·\\cdot ∗\\ast ≤\\le ≥\\ge ≠\\ne ≈\\approx ≡\\equiv ∈\\in"
    " ∞\\infty ∂\\partial ∇\\nabla ∑\\sum ∏\\prod ∫\\int √\\surd ∧\\wedge ∨\\vee ⌊\\lfloor"
    " ⌋\\rfloor ‖\\| →\\to ←\\gets ↔\\leftrightarrow ↦\\mapsto °{}^\\circ §\\S •\\bullet ";
static const char subscripts[] = " ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ᵢi ⱼj ₖk ₘm ₙn ₕh ₛs ₜt ";
static const char superscripts[] =
    " ⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁿn ᵀT ᵘu ˣx ′\\prime{} ″\\prime\\prime{} ";
static const char text_accents[] = " \u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307."
                                   " \u0308\" \u030ar \u030bH \u030cv \u0323d \u0327c ";
static const char math_accents[] = " \u0301acute \u0302hat \u0304bar \u0307dot \u0308ddot ";

static const char operators[] = "+=<>−±∓×·≤≥≠≈∧∨";

static bool is_among(gunichar character, const char *set)
{
    return character != 0 && g_utf8_strchr(set, -1, character) != NULL;
}

/* What stands for the character in a table, up to the next space; or NULL. */
static const char *look_up(const char *table, gunichar character)
{
    char key[8] = " ";

    g_unichar_to_utf8(character, key + 1);
    const char *found = character > ' ' ? strstr(table, key) : NULL;
    return found != NULL ? found + strlen(key) : NULL;
}

static void add_entry(GString *latex, const char *entry)
{
    g_string_append_len(latex, entry, (gssize)strcspn(entry, " "));
}

/* The entry for the accent of a letter that has one, which `base` receives without it. */
static const char *find_accent(const char *table, gunichar character, gunichar *base)
{
    gunichar mark = 0;

    return g_unichar_decompose(character, base, &mark) ? look_up(table, mark) : NULL;
}

static bool is_ascii_letter(gunichar character)
{
    return character < 128 && g_ascii_isalpha(character);
}

static bool is_script(gunichar character)
{
    return look_up(subscripts, character) != NULL || look_up(superscripts, character) != NULL;
}

/* Whether only math mode has it. */
static bool is_symbol(gunichar character)
{
    gunichar base;

    return look_up(math_symbols, character) != NULL || is_script(character) ||
           (find_accent(math_accents, character, &base) && look_up(math_symbols, base) != NULL);
}

/* One character in text mode. False if it is set as its code point. */
static bool add_character(GString *latex, gunichar character)
{
    gunichar base;
    const char *entry = look_up(text_symbols, character);
    const char *accent = find_accent(text_accents, character, &base);

    if (entry != NULL) {
        add_entry(latex, entry);
    } else if (g_unichar_isspace(character) || g_unichar_iscntrl(character)) {
        g_string_append_c(latex, ' ');
    } else if (character < 128) {
        g_string_append_c(latex, (char)character);
    } else if (accent != NULL && is_ascii_letter(base)) {
        g_string_append_printf(latex, "\\%c{%s%c}", *accent, base == 'i' ? "\\" : "", (char)base);
    } else {
        g_string_append_printf(latex, "{\\ttfamily[U+%04X]}\\allowbreak{}", character);
        return false;
    }
    return true;
}

/* A formula under way. */
typedef struct {
    GString *latex;
    bool italic;      /* whether Latin letters are */
    bool after_word;  /* whether the output ends in a command, which a letter would lengthen */
    bool scripted[2]; /* whether the last symbol has a subscript, and a superscript */
    size_t depth;
} Math;

static void add_math(Math *math, const char *from, const char *end);

static void put(Math *math, const char *code, size_t length)
{
    if (math->after_word && g_ascii_isalpha(*code))
        g_string_append_c(math->latex, ' ');
    g_string_append_len(math->latex, code, (gssize)length);
    math->after_word = *code == '\\' && g_ascii_isalpha(code[length - 1]);
    math->scripted[0] = math->scripted[1] = false;
}

static void put_word(Math *math, const char *code)
{
    put(math, code, strcspn(code, " "));
}

/* TeX refuses a second script of a kind on one symbol. */
static void open_script(Math *math, bool raised)
{
    if (math->scripted[raised])
        put_word(math, "{}");
    g_string_append(math->latex, raised ? "^{" : "_{");
    math->scripted[raised] = true;
    math->after_word = false;
}

/* A run of Unicode's own scripts, as in τ₂,₀. Each of these functions returns what follows. */
static const char *add_script_characters(Math *math, const char *at, const char *end)
{
    const bool raised = look_up(superscripts, g_utf8_get_char(at)) != NULL;
    const char *table = raised ? superscripts : subscripts;

    open_script(math, raised);
    for (; at < end; at = g_utf8_next_char(at)) {
        const char *entry = look_up(table, g_utf8_get_char(at));
        if (entry == NULL && !(*at == ',' && look_up(table, g_utf8_get_char(at + 1)) != NULL))
            break;
        add_entry(math->latex, entry != NULL ? entry : ",");
    }
    g_string_append_c(math->latex, '}');
    return at;
}

/* The start of the tag that closes the one at `at`. */
static const char *find_closing_tag(const char *at, const char *end)
{
    for (int open = 0; at < end; at++)
        if (*at == '<' && (open += at[1] == '/' ? -1 : 1) == 0)
            break;
    return at;
}

static const char *add_element(Math *math, const char *at, const char *end)
{
    const char *closing = find_closing_tag(at, end);
    const char *content = MIN(at + strcspn(at, ">") + 1, closing);
    const bool raised = g_str_has_prefix(at, "<sup>");
    Math inner = {math->latex, .depth = math->depth + 1};

    if (!raised && !g_str_has_prefix(at, "<sub>")) {
        math->italic = g_str_has_prefix(at, "<i>");
        add_math(math, content, closing);
        math->italic = false;
    } else if (inner.depth > DEEPEST_SCRIPT) {
        put_word(math, raised ? "\\uparrow(" : "\\downarrow(");
        add_math(&inner, content, closing);
        put_word(math, ")");
    } else {
        open_script(math, raised);
        add_math(&inner, content, closing);
        g_string_append_c(math->latex, '}');
    }
    return MIN(closing + strcspn(closing, ">") + 1, end);
}

/* √ before a short bracket or a letter gets a bar over it. */
static const char *add_root(Math *math, const char *at, const char *end)
{
    const char *start = g_utf8_next_char(at);
    const char *last = start;
    Math inner = {math->latex, .depth = math->depth + 1};

    for (int open = 0; last < end; last++) {
        open += is_among((guchar)*last, "([") - is_among((guchar)*last, ")]");
        if (open == 0)
            break;
    }
    if (last == start || last == end || last - start > LONGEST_RADICAND) {
        put_word(math, "\\surd");
        return start;
    }
    put_word(math, "\\sqrt{");
    add_math(&inner, start + 1, last);
    put_word(math, "}");
    return last + 1;
}

static const char *add_letters(Math *math, const char *at, const char *end)
{
    size_t length = 0;

    while (at + length < end && g_ascii_isalpha(at[length]))
        length++;
    if (!math->italic)
        put_word(math, "\\mathrm{");
    put(math, at, length);
    if (!math->italic)
        put_word(math, "}");
    return at + length;
}

static void add_symbol(Math *math, gunichar character)
{
    gunichar base;
    const char *accent = find_accent(math_accents, character, &base);
    const char *entry = look_up(math_symbols, character);

    if (entry == NULL)
        entry = look_up(" {\\{ }\\} …\\dots \u2009\\, \u2003\\qquad ", character);
    if (entry != NULL) {
        put_word(math, entry);
    } else if (character < 128 &&
               (g_ascii_isalnum(character) || is_among(character, "+=<>()[]|/.,;:!"))) {
        put(math, &(char){(char)character}, 1);
    } else if (accent != NULL && (is_symbol(base) || (math->italic && is_ascii_letter(base)))) {
        put_word(math, "\\");
        add_entry(math->latex, accent);
        put_word(math, "{");
        add_symbol(math, base);
        put_word(math, "}");
    } else {
        put_word(math, math->italic ? "\\textit{" : "\\textrm{");
        add_character(math->latex, character);
        put_word(math, "}");
    }
}

static const char *add_entity(Math *math, const char *at)
{
    const char *named = look_up(" l< g> q\" ", (guchar)at[1]);

    if (at[1] == '#')
        add_symbol(math, at[2] == 'x' ? strtoul(at + 3, NULL, 16) : strtoul(at + 2, NULL, 10));
    else
        add_symbol(math, named != NULL ? (guchar)*named : at[2] == 'm' ? '&' : '\'');
    return at + strcspn(at, ";") + 1;
}

/* TeX spaces operators and punctuation itself, but not such words as "if". */
static bool needs_space(const char *from, const char *space)
{
    const gunichar before = space > from ? g_utf8_get_char(g_utf8_prev_char(space)) : 0;
    const gunichar after = g_utf8_get_char(space + 1);

    if (before == ';' || before == ',' || after == '&')
        return false;
    return (before == '>' || !is_among(before, operators)) &&
           (after == '<' || !is_among(after, operators));
}

static void add_math(Math *math, const char *from, const char *end)
{
    for (const char *at = from; at < end;) {
        const gunichar character = g_utf8_get_char(at);

        if (character == '<') {
            at = add_element(math, at, end);
        } else if (character == '&') {
            at = add_entity(math, at);
        } else if (character == U'√') {
            at = add_root(math, at, end);
        } else if (is_script(character)) {
            at = add_script_characters(math, at, end);
        } else if (is_ascii_letter(character)) {
            at = add_letters(math, at, end);
        } else {
            if (character == ' ' && needs_space(from, at))
                put(math, "\\ ", 2);
            else if (character == ' ')
                g_string_append_c(math->latex, ' ');
            else if (*at == ',' && at > from && g_ascii_isdigit(at[-1]) && g_ascii_isdigit(at[1]))
                put_word(math, "{,}");
            else
                add_symbol(math, character);
            at = g_utf8_next_char(at);
        }
    }
}

void hs_latex_add_formula(GString *latex, const char *markup)
{
    add_math(&(Math){.latex = latex}, markup, markup + strlen(markup));
}

static bool add_text(GString *latex, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    const char *at = composed;
    bool whole = true;

    for (size_t count = 0; *at != '\0' && count < LONGEST_TEXT; count++) {
        const char *end = at;
        for (; is_symbol(g_utf8_get_char(end)) && count < LONGEST_TEXT; count++)
            end = g_utf8_next_char(end);
        if (end > at) {
            add_math(&(Math){.latex = g_string_append_c(latex, '$')}, at, end);
            g_string_append_c(latex, '$');
            at = end;
            continue;
        }
        whole &= add_character(latex, g_utf8_get_char(at));
        if (g_str_has_prefix(at, "--"))
            g_string_append(latex, "{}");
        at = g_utf8_next_char(at);
    }
    if (*at != '\0')
        add_character(latex, U'…');
    return whole;
}

void hs_latex_add_text(GString *latex, const char *text)
{
    add_text(latex, text);
}

bool hs_latex_can_set(const char *text)
{
    g_autoptr(GString) latex = g_string_new(NULL);

    return add_text(latex, text);
}

typedef enum {
    WORD_TEXT,
    WORD_LETTER, /* a symbol beside an operator, but otherwise perhaps the article "a" */
    WORD_NUMBER,
    WORD_SYMBOLS,
    WORD_OPERATOR,
} WordKind;

static WordKind classify(const char *word)
{
    size_t letters = 0;
    size_t longest = 0;
    bool symbols = false;

    if (word == NULL || *word == '\0')
        return WORD_TEXT;
    if (g_utf8_strlen(word, -1) == 1 && is_among(g_utf8_get_char(word), operators))
        return WORD_OPERATOR;
    for (const char *at = word; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (g_str_has_prefix(at, "exp("))
            at += strlen("exp");
        letters = g_ascii_isalpha(*at) ? letters + 1 : 0;
        longest = MAX(longest, letters);
        symbols |= is_symbol(character);
        if (!g_ascii_isalnum(*at) && !is_symbol(character) && !is_among(character, "+()|/.,;:…"))
            return WORD_TEXT;
    }
    return longest > 1   ? WORD_TEXT
           : symbols     ? WORD_SYMBOLS
           : longest > 0 ? WORD_LETTER
                         : WORD_NUMBER;
}

/* How many words from `first` on make a formula, which ends with its clause. */
static size_t count_formula_words(char *const *words, size_t first)
{
    size_t count = 0;
    int open = 0;
    bool symbols = false;

    for (size_t i = first; classify(words[i]) != WORD_TEXT; i++) {
        const WordKind kind = classify(words[i]);
        if (kind == WORD_LETTER && classify(words[i + 1]) != WORD_OPERATOR &&
            (i > 0 ? classify(words[i - 1]) != WORD_OPERATOR : words[1] != NULL))
            break;
        count++;
        symbols |= kind != WORD_NUMBER;
        for (const char *at = words[i]; *at != '\0'; at++)
            open += (*at == '(') - (*at == ')');
        if (open <= 0 && strchr(".,;:", words[i][strlen(words[i]) - 1]) != NULL)
            break;
    }
    return symbols || (first == 0 && words[count] == NULL) ? count : 0;
}

/* Letters are italic, but for exp and the i of a complex number. */
static void add_formula_words(GString *latex, char *const *words, size_t count)
{
    g_autoptr(GString) markup = g_string_new(NULL);

    for (size_t i = 0; i < count; i++) {
        g_string_append(markup, i > 0 ? " " : "");
        for (const char *at = words[i]; *at != '\0'; at++) {
            if (g_str_has_prefix(at, "exp(")) {
                g_string_append(markup, "exp");
                at += strlen("exp");
            }
            if (g_ascii_isalpha(*at) && *at != 'i')
                g_string_append_printf(markup, "<i>%c</i>", *at);
            else if (*at == '<' || *at == '>')
                g_string_append(markup, *at == '<' ? "&lt;" : "&gt;");
            else
                g_string_append_c(markup, *at);
        }
    }
    const char *end = markup->str + markup->len;
    const bool punctuated = strchr(".,;:", end[-1]) != NULL && strlen(words[count - 1]) > 1;
    add_math(&(Math){.latex = g_string_append_c(latex, '$')}, markup->str, end - punctuated);
    g_string_append_printf(latex, "$%s", end - punctuated);
}

void hs_latex_add_prose(GString *latex, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) words = g_strsplit(valid, " ", -1);

    for (size_t i = 0; words[i] != NULL;) {
        const size_t count = count_formula_words(words, i);
        g_string_append(latex, i > 0 ? " " : "");
        if (count > 0)
            add_formula_words(latex, words + i, count);
        else
            add_text(latex, words[i]);
        i += MAX(count, 1);
    }
}
