/* The program's command line with no display, and numbers as people type them. */
#include "app/numbers.h"
#include "support/support.h"

#include <sys/wait.h>

static void assert_run(const char *arguments, int status, const char *pattern)
{
    g_autofree char *line = g_strconcat("hopfscotch ", arguments, NULL);
    g_auto(GStrv) command = g_strsplit(g_strchomp(line), " ", 0);
    g_autofree char *output = NULL;
    g_autofree char *errors = NULL;
    int outcome = 0;

    g_free(command[0]);
    command[0] = g_strdup(g_getenv("HOPFSCOTCH"));
    g_assert_true(g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, &errors,
                               &outcome, NULL));
    assert_matches(status == 0 ? output : errors, pattern);
    g_assert_true(WIFEXITED(outcome));
    g_assert_cmpint(WEXITSTATUS(outcome), ==, status);
}

static void test_no_display(void)
{
    assert_run("--help", 0, "Usage:*MODEL*--set*");
    assert_run("--version", 0, "hopfscotch *.*.*");
    assert_run("may", 1, "*display*hopfscotch-cli*");
}

static void test_wrong_calls(void)
{
    assert_run("may --set taux=1", 2, "*taux*");
    assert_run("may --scene nowhere", 2, "*nowhere*");
    assert_run("no-such-model", 2, "*no-such-model*");
    assert_run("may may", 2, "*one model*");
}

static void test_numbers(void)
{
    static const char *const halves[] = {"0.5", "0,5", " ,5 ", "1/2", "5e-1", "−1/-2", "1,5/3"};
    static const char *const others[] = {"", "x", "1/0", "nan", "1e999", "1,000.5", "1 2"};
    double value = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(halves); i++) {
        g_assert_true(hs_number_parse(halves[i], &value));
        g_assert_cmpfloat(value, ==, 0.5);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        g_assert_false(hs_number_parse(others[i], &value));
}

int main(int argc, char **argv)
{
    g_unsetenv("DISPLAY");
    g_unsetenv("WAYLAND_DISPLAY");
    g_setenv("GDK_BACKEND", "x11", TRUE);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    test_init(&argc, &argv);
    g_test_add_func("/launch/no-display", test_no_display);
    g_test_add_func("/launch/wrong-calls", test_wrong_calls);
    g_test_add_func("/launch/numbers", test_numbers);
    return g_test_run();
}
