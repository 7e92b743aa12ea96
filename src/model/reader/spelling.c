#include "model/reader/spelling.h"

#define LONGEST_COMPARED 32

/* In the order of Unicode, from α. The second sigma is the usual one. */
static const char *const greek[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",   "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",    "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega",
};

const char *hs_spelling_greek_name(gunichar letter)
{
    return letter >= U'α' && letter <= U'ω' ? greek[letter - U'α'] : NULL;
}

bool hs_spelling_differs_in_case(const char *a, const char *b)
{
    const gunichar first = g_utf8_get_char(a);
    const gunichar second = g_utf8_get_char(b);

    return first != second && g_unichar_tolower(first) == g_unichar_tolower(second) &&
           !g_unichar_isalpha(g_utf8_get_char(g_utf8_next_char(a)));
}

char *hs_spelling_key(const char *name)
{
    if (g_str_is_ascii(name))
        return g_ascii_strdown(name, -1);

    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    GString *key = g_string_new(NULL);

    for (const char *at = plain; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_unichar_tolower(g_utf8_get_char(at));

        if (hs_spelling_greek_name(c) != NULL)
            g_string_append(key, hs_spelling_greek_name(c));
        else
            g_string_append_unichar(key, c);
    }
    return g_string_free(key, false);
}

gunichar hs_spelling_greek_prefix(const char *text, size_t *length)
{
    for (size_t i = G_N_ELEMENTS(greek); i-- > 0;) {
        *length = strlen(greek[i]);
        if (g_ascii_strncasecmp(text, greek[i], *length) == 0)
            return U'α' + i;
    }
    *length = 0;
    return 0;
}

size_t hs_spelling_distance(const char *a, const char *b)
{
    const size_t rows = strlen(a);
    const size_t columns = strlen(b);
    size_t d[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];

    if (rows > LONGEST_COMPARED || columns > LONGEST_COMPARED)
        return SIZE_MAX;
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] =
                MIN(MIN(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[rows][columns];
}
