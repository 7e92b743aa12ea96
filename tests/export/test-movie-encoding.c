/* What players make of a movie: its colours, its sharpness and its pace. */
#include "support/figures.h"

#include "export/export.h"

static bool lacks_ffmpeg(void)
{
    if (!hs_export_has_ffmpeg())
        g_test_skip("ffmpeg is not installed");
    return !hs_export_has_ffmpeg();
}

static void export_sweep(const char *path, unsigned frames, double rate)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(GError) error = NULL;
    const HsMovie movie = {test_axis(settings->model, "tau", 1, 2), frames, rate};
    HsFigure figure = hs_figure_default(HS_PANELS(HS_PANEL_STRIP));
    HsFormat format;

    figure.unit = HS_UNIT_PIXEL;
    figure.width = 480;
    figure.height = 160;
    figure.resolution = 96;
    g_assert_true(hs_format_from_path(path, &format, NULL));
    hs_export_movie(&figure, settings, &movie, format, path, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
}

/* Puts an ffmpeg first on the PATH that lacks the encoders that fit a shell's pattern. */
static void hide_encoders(const char *pattern)
{
    g_autofree char *real = g_find_program_in_path("ffmpeg");
    g_autofree char *script = g_strdup_printf(
        "#!/bin/sh\ncase \"$*\" in %s) echo Unknown encoder >&2; exit 1;; esac\nexec '%s' \"$@\"\n",
        pattern, real);
    g_autofree char *here = g_get_current_dir();
    g_autofree char *path = g_strconcat(here, ":", g_getenv("PATH"), NULL);

    g_assert_true(
        g_file_set_contents_full("ffmpeg", script, -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL));
    g_setenv("PATH", path, TRUE);
}

/* The peak signal-to-noise ratio of the last frame, decoded with BT.709's matrix, in decibels. */
static double fidelity(void)
{
    g_autofree char *report =
        test_shell(0, "ffmpeg -nostdin -i a.mp4 -i a-0003.png -lavfi '[0]select=eq(n\\,2),setpts=0,"
                      "scale=in_color_matrix=bt709:flags=accurate_rnd+full_chroma_int,format=rgb24["
                      "a];[a][1]psnr' "
                      "-f null - 2>&1 | sed -n 's/.*average://p'");
    return g_ascii_strtod(report, NULL);
}

static void test_mp4(const void *lacking)
{
    if (lacks_ffmpeg())
        return;
    g_autoptr(TestFolder) folder = test_folder_enter();
    g_autofree char *path = g_strdup(g_getenv("PATH"));

    hide_encoders(lacking);
    export_sweep("a.mp4", 3, 24);
    export_sweep("a.png", 3, 24);
    g_setenv("PATH", path, TRUE);

    g_autofree char *facts = test_shell(0, "ffprobe -v error -show_streams a.mp4");
    assert_matches(
        facts,
        "*color_range=tv*color_space=bt709*color_transfer=iec61966-2-1*color_primaries=bt709*");
    g_test_message("%g dB", fidelity());
    g_assert_cmpfloat(fidelity(), >, 33);
}

static void test_fast_gif(void)
{
    if (lacks_ffmpeg())
        return;
    g_autoptr(TestFolder) folder = test_folder_enter();

    export_sweep("a.gif", 12, 120);
    g_autofree char *delays = test_shell(
        0, "ffprobe -v error -min_delay 0 -show_entries packet=duration -of csv=p=0 a.gif | xargs");
    g_assert_cmpstr(g_strchomp(delays), ==, "2 2 2 2 2");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_data_func("/movie-encoding/mp4", "nothing", test_mp4);
    g_test_add_data_func("/movie-encoding/without-x264", "*libx264*", test_mp4);
    g_test_add_data_func("/movie-encoding/without-libraries", "*libx264*|*libvpx*", test_mp4);
    g_test_add_func("/movie-encoding/fast-gif", test_fast_gif);
    return g_test_run();
}
