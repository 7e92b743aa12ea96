/* Saving replaces a file whole, or leaves it whole. */
#include "work/file.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

static char *folder;

/* A file with this text, alone in that folder. */
static char *new_file(const char *text)
{
    char *path = g_build_filename(folder, "model.ode", NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static void assert_holds(const char *path, const char *text)
{
    g_autofree char *found = NULL;

    g_assert_true(g_file_get_contents(path, &found, NULL, NULL));
    g_assert_cmpstr(found, ==, text);
}

/* A limit on the size of files makes a write stop part-way, as a full disk does. */
static void test_full_disk(void)
{
    g_autofree char *path = new_file("x'=-x\n");
    g_autofree char *longer = g_strnfill(100000, '#');
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    signal(SIGXFSZ, SIG_IGN);
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, usual.rlim_max}));
    const bool saved = hs_file_save(path, longer, &error);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));

    g_assert_false(saved);
    g_assert_nonnull(strstr(error->message, path));
    assert_holds(path, "x'=-x\n");

    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_cmpstr(g_dir_read_name(listing), ==, "model.ode");
    g_assert_null(g_dir_read_name(listing));
    g_assert_no_errno(g_remove(path));
}

static void test_keeps_link_mode_and_line_ends(void)
{
    g_autofree char *path = new_file("x'=-x\r\n");
    g_autofree char *alias = g_strconcat(path, ".link", NULL);
    GStatBuf status;

    g_assert_no_errno(g_chmod(path, 0660));
    g_assert_no_errno(symlink(path, alias));
    g_assert_true(hs_file_save(alias, "x'=x\ndone\n", NULL));

    assert_holds(path, "x'=x\r\ndone\r\n");
    g_assert_true(g_file_test(alias, G_FILE_TEST_IS_SYMLINK));
    g_assert_no_errno(g_stat(path, &status));
    g_assert_cmpuint(status.st_mode & 0777, ==, 0660);
    g_assert_no_errno(g_remove(alias));
    g_assert_no_errno(g_remove(path));
}

static void test_refusals(void)
{
    g_autofree char *path = new_file("");
    g_autofree char *astray = g_build_filename(folder, "none", "model.ode", NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(hs_file_save(astray, "", &error));
    g_assert_true(g_str_has_suffix(error->message, "Its folder does not exist."));
    g_clear_error(&error);
    g_assert_false(hs_file_save(folder, "", &error));
    g_assert_true(g_str_has_suffix(error->message, "It is not an ordinary file."));
    g_clear_error(&error);
    g_assert_null(hs_file_read(astray, &error));
    g_assert_error(error, G_FILE_ERROR, G_FILE_ERROR_NOENT);
    g_assert_no_errno(g_remove(path));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    folder = g_dir_make_tmp("hopfscotch-XXXXXX", NULL);
    g_assert_nonnull(folder);
    g_test_add_func("/save/full-disk", test_full_disk);
    g_test_add_func("/save/keeps-link-mode-and-line-ends", test_keeps_link_mode_and_line_ends);
    g_test_add_func("/save/refusals", test_refusals);

    const int status = g_test_run();
    g_assert_no_errno(g_rmdir(folder));
    return status;
}
