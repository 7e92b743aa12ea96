/* Every usual encoding and line end gives the same text. */
#include "support/support.h"

static const char clean[] = "# croissance retardée\nx’=-x\n\ndone\n";

static char *decode(const char *bytes, size_t length, GError **error)
{
    g_autoptr(GBytes) file = g_bytes_new(bytes, length);

    return hs_model_decode(file, "m.ode", error);
}

static void check_encoding(const char *encoding, const char *mark)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r", "\r\r\n"};

    for (size_t i = 0; i < G_N_ELEMENTS(line_ends); i++) {
        g_autoptr(GString) text = g_string_new(clean);
        size_t length;

        g_string_replace(g_string_prepend(text, mark), "\n", line_ends[i], 0);

        g_autofree char *bytes = g_convert(text->str, -1, encoding, "UTF-8", NULL, &length, NULL);
        g_autofree char *decoded = decode(bytes, length, NULL);
        g_assert_cmpstr(decoded, ==, clean);
    }
}

static void test_encodings(void)
{
    static const char *const unicode[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

    for (size_t i = 0; i < G_N_ELEMENTS(unicode); i++) {
        check_encoding(unicode[i], "");
        check_encoding(unicode[i], "\uFEFF");
    }
    check_encoding("WINDOWS-1252", "");
}

static void test_stray_bytes(void)
{
    static const char bytes[] = "# caf\xE9 \0\npar τ=1\n\x1A";
    g_autofree char *decoded = decode(bytes, sizeof bytes, NULL);

    g_assert_cmpstr(decoded, ==, "# café  \npar τ=1\n");
}

static void test_binary(void)
{
    static const char png[] = "\x89PNG\r\n\x1A\n\0\0\0\rIHDR and what follows it";
    g_autoptr(GError) error = NULL;

    g_assert_null(decode(png, sizeof png - 1, &error));
    assert_matches(error->message, "m.ode:*not a text file.");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/decode/encodings", test_encodings);
    g_test_add_func("/decode/stray-bytes", test_stray_bytes);
    g_test_add_func("/decode/binary", test_binary);
    return g_test_run();
}
