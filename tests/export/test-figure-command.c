/* hopfscotch-cli figure, as a script sees it. */
#include "support/figures.h"

#define CLI "\"$HOPFSCOTCH_CLI\" "

/* Both a second run and a run from the figure itself give the same bytes. */
static void test_same_bytes(void)
{
    static const char *const endings[] = {"png", "svg", "pdf"};
    g_autoptr(TestFolder) folder = test_folder_enter();
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_free(test_shell(
            0,
            "e=%s; draw() { " CLI "figure --resolution 60 \"$@\"; }; "
            "scene='holling-predator-harvest --scene cycle --set tau=1.2'; "
            "draw $scene -o first.$e && TZ=Asia/Tokyo draw $scene -o second.$e && "
            "cmp first.$e second.$e && draw first.png -o third.$e && cmp first.$e third.$e",
            endings[i]));
    }
    g_autofree char *report = test_shell(0, CLI "analyze first.svg --json");
    assert_matches(report, "*\"tau\"*1.2*");
}

static void test_edited_picture_redraws(void)
{
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_free(test_shell(
        0, "for e in svg png; do " CLI "figure holling-prey-harvest --set tau=1.6 --panel "
           "phase,series,roots,strip --size 700x600px "
           "--theme greyscale --columns 3 --font-size 6 --no-letters --values --title ' A <b> & "
           "\"c\" ' --svg-text "
           "--hide nullclines,cursor --xlim phase:1:3 --yscale series:log --xscale roots:linear "
           "--xlabel 'phase:N_1 </text> \\tau' --legend phase:top-right --note 'phase:2,0.675:a: "
           "b; c' "
           "--run x=1.5 --style '2:colour=red,name=low, late' -o a.$e && " CLI
           "figure a.$e -o b.$e && cmp a.$e b.$e || exit; done"));
    assert_sound_file("a.svg");

    g_autofree char *svg = test_shell(0, "grep '^<text' a.svg | sed 's/<[^>]*>//g'");
    static const char *const texts[] = {"A &lt;b&gt; &amp; &quot;c&quot;\n*",
                                        "*\nN1 &lt;/text&gt; τ\n*",
                                        "*\na: b; c\n*",
                                        "*\nlow, late\n*",
                                        "*\nRe λ\n*",
                                        "*\nIm λ (asinh*"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_matches(svg, texts[i]);

    g_autofree char *outlined =
        test_shell(0, CLI "figure a.svg --no-svg-text --size 9x7in -o c.svg && cat c.svg");
    assert_matches(outlined, "*width=\"9in\"*");
    g_assert_null(strstr(outlined, "<text"));
}

static void test_wrong_calls(void)
{
    static const char *const calls[][2] = {
        {"", "*no file to write*"},
        {"-o a.jpg", "*must end in*"},
        {"-o a.mp4", "*sweep*"},
        {"-o a.csv", "*one panel*"},
        {"-o a.png --panel plot", "*“plot” is not one of phase*"},
        {"-o a.png --scene none", "*cycle*"},
        {"-o a.png --size 85", "*not a size*"},
        {"-o a.png --size 10mm", "*no room*"},
        {"-o a.png --size 900in", "*too many*limit*"},
        {"-o a.png --until 1e300", "*--until*1e+149*"},
        {"-o a.png --sweep tau --frames 9999 --size 9000x9000px", "*pixels in all*limit*"},
        {"-o a.png --size 85x0mm", "*--size*"},
        {"-o a.png --font-size 0", "*font size*"},
        {"-o a.png --theme pink", "*greyscale*"},
        {"-o a.png --hide ghosts", "*--hide*no layer*nullclines*"},
        {"-o a.png --xlim 2:1", "*--xlim*end above*"},
        {"-o a.png --yscale roots:log", "*--yscale*log*"},
        {"-o a.png --note 1,1:A", "*--note*say which*"},
        {"-o a.png --note phase:A", "*--note*X,Y:TEXT*"},
        {"-o a.png --style 2:width=2", "*--style*no run 2*"},
        {"-o a.png --style 1:colour=mauve", "*--style*not a colour*"},
        {"-o a.png --frames 3", "*--sweep*"},
        {"-o a.svg --sweep tau", "*.png frames*"},
        {"-o a.png --sweep tau=1:-1", "*delay*negative*"},
    };
    g_autoptr(TestFolder) folder = test_folder_enter();
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autofree char *complaint = test_shell(2, CLI "figure hutchinson %s", calls[i][0]);
        assert_matches(complaint, calls[i][1]);
    }
    g_autofree char *lack =
        test_shell(2, "PATH=$PWD " CLI "figure hutchinson --sweep tau -o a.gif");
    assert_matches(lack, "*need ffmpeg*");
    g_autofree char *listing = test_list_folder();
    g_assert_cmpstr(listing, ==, "");
}

static void test_early_endings(void)
{
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autofree char *extinct =
        test_shell(0, CLI "figure holling-prey-harvest --set H=0.7 --panel series -o a.svg");
    g_autofree char *blown =
        test_shell(1, "printf \"x'=x^2\\nx(0)=1\\n\" >m.ode; " CLI "figure m.ode -o b.svg");
    assert_matches(extinct, "*x reached zero*");
    assert_matches(blown, "*without bound*");
    assert_sound_file("a.svg");
    assert_sound_file("b.svg");
}

/* A limit on the size of files stands in for a full disk. */
static void test_full_disk(void)
{
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autofree char *complaint = test_shell(1, "echo old >a.svg; trap '' XFSZ; ulimit -f 8; " CLI
                                               "figure hutchinson --panel series -o a.svg");
    g_autofree char *left = test_shell(0, "ls -A; cat a.svg");
    assert_matches(complaint, "*a.svg*");
    g_assert_cmpstr(left, ==, "a.svg\nold\n");
}

/* Labels take the locale's comma. The numbers that programs read keep their point. */
static void test_decimal_comma(void)
{
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_free(test_shell(0, "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8"));
    g_free(test_shell(0, "for e in svg pdf csv; do LOCPATH=$PWD LC_ALL=de_DE.UTF-8 " CLI
                         "figure hutchinson --set tau=1.25 --panel strip --size 120.5mm "
                         "-o a.$e || exit; done"));
    assert_sound_file("a.svg");
    assert_sound_file("a.pdf");
    g_autofree char *labels = test_shell(0, "pdftotext a.pdf -");
    g_autofree char *svg = test_shell(0, "cat a.svg");
    g_autofree char *table = test_shell(0, "cat a.csv");
    g_autofree char *report = test_shell(0, CLI "analyze a.svg --json");
    assert_matches(labels, "*1,571*");
    assert_matches(svg, "*width=\"120.5mm\"*");
    g_assert_false(g_regex_match_simple(" d=\"[^\"]*,", svg, 0, 0));
    assert_matches(table, "*\ntau,0,1.570796*");
    assert_matches(report, "*\"tau\"*1.25*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/figure/same-bytes", test_same_bytes);
    g_test_add_func("/figure/edited-picture-redraws", test_edited_picture_redraws);
    g_test_add_func("/figure/wrong-calls", test_wrong_calls);
    g_test_add_func("/figure/early-endings", test_early_endings);
    g_test_add_func("/figure/full-disk", test_full_disk);
    g_test_add_func("/figure/decimal-comma", test_decimal_comma);
    return g_test_run();
}
