#include "model/typeset/name.h"

#include "model/reader/spelling.h"
#include "model/typeset.h"

#define DIGITS "0123456789"

static bool is_one_letter(const char *text)
{
    return g_unichar_isalpha(g_utf8_get_char(text)) && *g_utf8_next_char(text) == '\0';
}

static bool is_index(const char *text)
{
    return *text == '_' || text[strspn(text, DIGITS)] == '\0';
}

/* The letter whose name starts this one, as in "tau", "Omega2" and "alpham" but not "number". */
static gunichar find_greek(const char *name, size_t *length)
{
    gunichar letter = hs_spelling_greek_prefix(name, length);

    if (letter == 0 && g_ascii_strncasecmp(name, "eps", 3) == 0) {
        letter = U'ε';
        *length = 3;
    }
    if (letter == 0)
        return 0;

    const char *rest = name + *length;
    const bool shouted = g_ascii_isupper(name[1]);
    const size_t letters = strcspn(rest, DIGITS "_");
    const bool unmistakable = *length > 3 || letter == U'τ';
    if (!is_index(rest) && !(g_ascii_isupper(*rest) && !shouted) && !(unmistakable && letters <= 3))
        return 0;
    if (shouted || g_ascii_islower(name[0]))
        return letter;

    /* The other capitals look like Latin ones. */
    return g_utf8_strchr("γδθλξπσφψω", -1, letter) != NULL ? g_unichar_toupper(letter) : 0;
}

/* The length of the stem of a name that spells out no Greek letter. */
static size_t stem_length(const char *name)
{
    static const char *const words[] = {"Ca", "Na", "Cl", "Mg", "pH", NULL};
    const gunichar first = g_utf8_get_char(name);
    if (!g_unichar_isalpha(first))
        return strlen(name);

    size_t length = strcspn(name, "_");
    while (g_ascii_isdigit(name[length - 1]))
        length--;

    g_autofree char *word = g_strndup(name, length);
    const char *rest = g_utf8_next_char(word);
    const bool split =
        g_unichar_get_script(first) == G_UNICODE_SCRIPT_GREEK
            ? g_str_is_ascii(rest)
            : g_ascii_isalpha(*name) && name[length] != '_' &&
                  ((g_ascii_islower(*rest) && rest[1] == '\0') ||
                   (g_ascii_islower(*name) && g_ascii_isupper(*rest)) || g_str_equal(rest, "max") ||
                   g_str_equal(rest, "min") || g_str_equal(rest, "inf"));
    return split && !g_strv_contains(words, word) ? (size_t)(rest - word) : length;
}

static bool is_plain_word(const char *name)
{
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at))
        if (*at != '_' && !g_unichar_isalnum(g_utf8_get_char(at)))
            return false;
    return *name != '\0' && !g_str_has_suffix(name, "_");
}

HsNameParts hs_name_split(const char *name)
{
    char *valid = g_utf8_make_valid(name, -1);
    if (!is_plain_word(valid))
        return (HsNameParts){valid, g_strdup("")};

    size_t length;
    const gunichar greek = find_greek(valid, &length);
    if (greek == 0)
        length = stem_length(valid);

    const HsNameParts parts = {
        greek != 0 ? g_ucs4_to_utf8(&greek, 1, NULL, NULL, NULL) : g_strndup(valid, length),
        g_strdelimit(g_strdup(valid + length + (valid[length] == '_')), "_", ','),
    };
    g_free(valid);
    return parts;
}

void hs_name_parts_clear(HsNameParts *parts)
{
    g_free(parts->stem);
    g_free(parts->subscript);
}

bool hs_name_is_letter(const HsNameParts *parts)
{
    return is_one_letter(parts->stem);
}

char *hs_name_markup(const HsNameParts *parts)
{
    const char *subscript = g_str_equal(parts->subscript, "inf") ? "∞" : parts->subscript;
    g_autofree char *stem =
        g_markup_printf_escaped(hs_name_is_letter(parts) ? "<i>%s</i>" : "%s", parts->stem);
    g_autofree char *lowered = g_markup_printf_escaped(
        is_one_letter(subscript) ? "<sub><i>%s</i></sub>" : "<sub>%s</sub>", subscript);

    return g_strconcat(stem, *subscript != '\0' ? lowered : "", NULL);
}

char *hs_typeset_name(const char *name)
{
    g_auto(HsNameParts) parts = hs_name_split(name);

    return hs_name_markup(&parts);
}

/* Unicode has subscripts for every digit, but for few letters: those are left as typed. */
char *hs_typeset_plain_name(const char *name)
{
    g_auto(HsNameParts) parts = hs_name_split(name);
    GString *plain = g_string_new(parts.stem);

    if (parts.subscript[strspn(parts.subscript, DIGITS)] == '\0') {
        for (const char *digit = parts.subscript; *digit != '\0'; digit++)
            g_string_append_unichar(plain, U'₀' + (*digit - '0'));
    } else {
        const size_t length = strlen(name) - strlen(parts.subscript);
        g_string_append(plain, name + length - (name[length - 1] == '_'));
    }
    return g_string_free(plain, false);
}
