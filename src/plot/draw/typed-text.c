#include "plot/draw/typed-text.h"

#include "plot/draw/typesetter.h"

enum {
    DEEPEST = 16 /* of braces; deeper ones are ordinary characters */
};

typedef struct {
    const char *rest;
    GString *text;
    bool in_math, in_script;
    int depth;
} Reader;

/* In the order of Unicode, from α. */
static const char *const greek[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

static const struct {
    const char *name, *sign;
} signs[] = {
    {"varepsilon", "ε"}, {"varphi", "φ"},  {"vartheta", "ϑ"}, {"infty", "∞"},  {"pm", "±"},
    {"times", "×"},      {"cdot", "·"},    {"le", "≤"},       {"leq", "≤"},    {"ge", "≥"},
    {"geq", "≥"},        {"ne", "≠"},      {"neq", "≠"},      {"approx", "≈"}, {"to", "→"},
    {"rightarrow", "→"}, {"partial", "∂"}, {"circ", "°"},     {"ast", "*"},    {"prime", "′"},
    {"ell", "ℓ"},        {"log", "log"},   {"ln", "ln"},      {"exp", "exp"},  {"max", "max"},
    {"min", "min"},      {"Re", "Re"},     {"Im", "Im"},
};

static void read_item(Reader *reader);

/* 0 if it names none. */
static gunichar greek_letter(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(greek); i++) {
        const gunichar letter = U'α' + (gunichar)i;
        if (g_ascii_tolower(*name) == *greek[i] && g_str_equal(name + 1, greek[i] + 1))
            return g_ascii_isupper(*name) ? g_unichar_toupper(letter) : letter;
    }
    return 0;
}

static bool add_named(Reader *reader, const char *name)
{
    if (greek_letter(name)) {
        g_string_append_unichar(reader->text, greek_letter(name));
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (g_str_equal(name, signs[i].name)) {
            g_string_append(reader->text, signs[i].sign);
            return true;
        }
    }
    return false;
}

static void read_group(Reader *reader)
{
    reader->rest++;
    reader->depth++;
    while (*reader->rest && *reader->rest != '}')
        read_item(reader);
    reader->depth--;
    reader->rest += *reader->rest == '}';
}

static bool starts_group(const Reader *reader)
{
    return *reader->rest == '{' && reader->depth < DEEPEST;
}

static void read_command(Reader *reader)
{
    const char *start = ++reader->rest;
    while (g_ascii_isalpha(*reader->rest))
        reader->rest++;
    g_autofree char *name = g_strndup(start, (size_t)(reader->rest - start));
    const bool upright = g_str_equal(name, "mathrm") || g_str_equal(name, "text");

    if (*name == '\0' && *start && strchr("_^${}\\%, ", *start)) {
        g_string_append_unichar(reader->text, *start == ',' ? U'\u2009' : (gunichar)*start);
        reader->rest++;
    } else if ((upright || g_str_equal(name, "mathit")) && starts_group(reader)) {
        const bool in_math = reader->in_math;
        reader->in_math = !upright;
        read_group(reader);
        reader->in_math = in_math;
    } else if (*name == '\0' || !add_named(reader, name)) {
        g_string_append_printf(reader->text, "\\%s", name);
    } else if (reader->in_math && *reader->rest == ' ' && g_ascii_isalpha(reader->rest[1]) &&
               greek_letter(name)) { /* the space only ends the letter's name */
        reader->rest++;
    }
}

/* Unicode's own form of a script, which lets a raised sign stand over a lowered digit; or NULL. */
static char *as_unicode(const char *script, bool raised)
{
    static const char plain[] = "0123456789+−";
    const char *forms = raised ? "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻" : "₀₁₂₃₄₅₆₇₈₉₊₋";
    g_autoptr(GString) text = g_string_new(NULL);
    for (; *script; script = g_utf8_next_char(script)) {
        const char *found = g_utf8_strchr(plain, -1, g_utf8_get_char(script));
        if (!found)
            return NULL;
        g_string_append_unichar(text, g_utf8_get_char(g_utf8_offset_to_pointer(
                                          forms, g_utf8_pointer_to_offset(plain, found))));
    }
    return g_strdup(text->str);
}

/* Outside $…$ a script runs to the end of its word or number, so that N_max needs no braces. */
static void read_script(Reader *reader)
{
    const bool raised = *reader->rest++ == '^';
    const size_t start = reader->text->len;
    reader->in_script = true;
    if (starts_group(reader)) {
        read_group(reader);
    } else {
        const char first = *reader->rest;
        read_item(reader);
        while (!reader->in_math &&
               (g_ascii_isalpha(first)
                    ? g_ascii_isalpha(*reader->rest)
                    : (g_ascii_isdigit(first) || first == '-') && g_ascii_isdigit(*reader->rest)))
            read_item(reader);
    }
    reader->in_script = false;

    g_autofree char *script = g_strdup(reader->text->str + start);
    g_autofree char *unicode = as_unicode(script, raised);
    g_string_truncate(reader->text, start);
    if (unicode || (raised && (g_str_equal(script, "*") || g_str_equal(script, "°"))))
        g_string_append(reader->text, unicode ? unicode : script);
    else
        g_string_append_printf(reader->text, "%s%s" HS_TEXT_LEVEL,
                               raised ? HS_TEXT_RAISE : HS_TEXT_LOWER, script);
}

static void read_item(Reader *reader)
{
    const char c = *reader->rest;
    const char *next = g_utf8_next_char(reader->rest);
    if (c == '\\') {
        read_command(reader);
    } else if ((c == '_' || c == '^') && !reader->in_script && *next && *next != ' ') {
        read_script(reader);
    } else if (reader->in_math && starts_group(reader)) {
        read_group(reader);
    } else {
        if (c == '$' && (reader->in_math || strchr(next, '$')))
            reader->in_math = !reader->in_math;
        else if (reader->in_math && g_ascii_isalpha(c))
            g_string_append_printf(reader->text, HS_NAME("%c"), c);
        else if (c == '-' && (reader->in_math || reader->in_script))
            g_string_append(reader->text, "−");
        else if (c == '\'' && reader->in_math)
            g_string_append(reader->text, "′");
        else
            g_string_append_unichar(reader->text,
                                    g_ascii_iscntrl(c) ? ' ' : g_utf8_get_char(reader->rest));
        reader->rest = next;
    }
}

char *hs_text_from_typed(const char *typed)
{
    g_autofree char *valid = g_utf8_make_valid(typed, -1);
    Reader reader = {.rest = valid, .text = g_string_new(NULL)};
    while (*reader.rest)
        read_item(&reader);
    return g_string_free(reader.text, FALSE);
}
