#include "work/catalog.h"

#include "catalog-resources.h"

#include <glib/gi18n-lib.h>

/* A directive that ends in prose, which may go on over `#: +` lines.
 * build-aux/extract-catalog finds the same texts for the translators. */
#define PROSE_PATTERN                                                                              \
    "^(#: (?:title|source|note|caption|cite|scene \\S+|pin [^;\\n]*;|"                             \
    "(?:variable|parameter) \\S+(?: \\S+:\\S+)?) )(.+(?:\\n#: \\+ .+)*)$"

/* Naming the resource, rather than registering it, also links it from a static library. */
static char *read_resource(const char *name, const char *extension)
{
    g_autofree char *path = g_strconcat("/catalog/", name, extension, NULL);
    g_autoptr(GBytes) bytes =
        g_resource_lookup_data(hs_catalog_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

const char *const *hs_catalog_ids(void)
{
    static GStrv ids;

    if (g_once_init_enter(&ids)) {
        g_autofree char *list = read_resource("catalog", ".txt");
        g_once_init_leave(&ids, g_strsplit(g_strstrip(list), "\n", -1));
    }
    return (const char *const *)ids;
}

bool hs_catalog_contains(const char *id)
{
    return g_strv_contains(hs_catalog_ids(), id);
}

static gboolean translate_directive(const GMatchInfo *match, GString *result,
                                    G_GNUC_UNUSED void *data)
{
    g_autofree char *head = g_match_info_fetch(match, 1);
    g_autofree char *written = g_match_info_fetch(match, 2);
    g_autoptr(GString) prose = g_string_new(written);

    g_string_replace(prose, "\n#: +", "", 0);
    const char *translation = _(prose->str);
    g_string_append(result, head);
    g_string_append(result, translation == prose->str ? written : translation);
    return FALSE;
}

/* The text itself is translated, so that a copy to edit is in the user's language too. */
char *hs_catalog_text(const char *id)
{
    g_return_val_if_fail(hs_catalog_contains(id), NULL);

    g_autofree char *text = read_resource(id, ".ode");
    g_autoptr(GRegex) prose = g_regex_new(PROSE_PATTERN, G_REGEX_MULTILINE, 0, NULL);

    return g_regex_replace_eval(prose, text, -1, 0, 0, translate_directive, NULL, NULL);
}
