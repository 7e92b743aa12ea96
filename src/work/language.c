#include "work/language.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <langinfo.h>
#include <locale.h>

/* A program that runs from its build folder has its translations beside it, in po/. */
static char *find_translations(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *build = g_path_get_dirname(program != NULL ? program : "/");
    g_autofree char *built = g_build_filename(build, "po", NULL);

    return g_strdup(g_file_test(built, G_FILE_TEST_IS_DIR) ? built : HS_LOCALE_DIR);
}

void hs_language_init(void)
{
    g_autofree char *folder = find_translations();

    setlocale(LC_ALL, "");
    /* In the plain C locale, as in a batch job, τ would be refused and printed as "?". */
    if (g_str_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
        setlocale(LC_CTYPE, "C.UTF-8");

    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
