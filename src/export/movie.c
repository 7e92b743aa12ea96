/* A sweep of one parameter. Its frames are drawn into a scratch folder, and only when all are there
 * are they moved into place or encoded. */
#include "export/export.h"

#include "export/surfaces.h"
#include "work/work.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#define FRAME_NAME "%04u.png"
#define FRAME_PATTERN "%04d.png"

enum {
    MOST_FRAMES = 9999,
    MOST_SAMPLES = 25
};

static const HsRange rates = {0.1, 120};
/* A GIF counts in hundredths of a second, and viewers show a frame of one hundredth for ten. */
static const double fastest_gif = 50;
static const double most_pixels = 1e11; /* room for the most frames at 3840 × 2160 */

typedef struct {
    const HsFigure *figure;
    const HsMovie *movie;
    HsSettings *settings;
    HsStore *store; /* keeps what does not change from frame to frame */
    HsSharedLayout shared;
    char *folder;
    GCancellable *cancellable;
    HsExportProgress progress;
    void *data;
} Job;

bool hs_export_has_ffmpeg(void)
{
    g_autofree char *program = g_find_program_in_path("ffmpeg");
    return program != NULL;
}

static bool check_ends(const HsSettings *settings, HsAxis axis, GError **error)
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(GError) fault = NULL;
    for (int end = 0; end < 2 && !fault; end++) {
        hs_field_set(field, axis.parameter, hs_range_at(axis.range, end));
        if (!hs_field_check(field, &fault))
            g_set_error_literal(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID, fault->message);
    }
    return !fault;
}

static bool check_movie(const HsMovie *movie, const HsFigure *figure, const HsSettings *settings,
                        HsFormat format, GError **error)
{
    g_autofree char *fault = NULL;
    double width = hs_range_width(movie->axis.range);
    HsPoint size = hs_figure_size(figure);
    double pixels = movie->frames * size.x * size.y * pow(figure->resolution / 72, 2);
    if (format != HS_FORMAT_PNG && format != HS_FORMAT_MP4 && format != HS_FORMAT_GIF)
        fault = g_strdup(_("A sweep is written as .png frames, or as .mp4 or .gif."));
    else if (movie->axis.parameter >= settings->model->n_parameters || !isfinite(width) ||
             width == 0)
        fault = g_strdup(_("A sweep needs a parameter and two different values."));
    else if (movie->frames < 2 || movie->frames > MOST_FRAMES)
        fault = g_strdup_printf(_("A sweep has from 2 to %d frames."), MOST_FRAMES);
    else if (pixels > most_pixels)
        fault = g_strdup_printf(_("The frames have %.3g pixels in all; the limit is %g."), pixels,
                                most_pixels);
    else if (!hs_range_contains(rates, movie->rate))
        fault = g_strdup_printf(_("The rate must be between %g and %g frames per second."),
                                rates.low, rates.high);
    else if (format != HS_FORMAT_PNG && !hs_export_has_ffmpeg())
        fault = g_strdup(_("MP4 and GIF need ffmpeg, which is not installed. PNG frames do not."));
    if (fault)
        g_set_error_literal(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID, fault);
    return !fault && check_ends(settings, movie->axis, error);
}

/* The snapshot `fraction` of the way through the sweep. NULL only if cancelled. */
static HsSnapshot *take_snapshot(Job *job, double fraction, GError **error)
{
    HsAxis axis = job->movie->axis;
    double value = fraction == 1 ? axis.range.high : hs_range_at(axis.range, fraction);
    hs_settings_set_value(job->settings, axis.parameter, value);
    HsSnapshot *snapshot =
        hs_export_complete_snapshot(job->store, job->settings, job->cancellable, error);
    if (snapshot)
        hs_snapshot_anchor_focus(snapshot, job->settings);
    return snapshot;
}

static void report(const Job *job, double fraction)
{
    if (job->progress)
        job->progress(fraction, job->data);
}

static HsBox view_of_all(HsPanel panel, const GPtrArray *snapshots, HsBox chosen)
{
    HsBox all = HS_BOX_EMPTY;
    bool has_rows = false;
    for (size_t i = 0; i < snapshots->len; i++) {
        if (hs_plot_has_data(panel, snapshots->pdata[i])) {
            HsBox fit = hs_plot_fit(panel, snapshots->pdata[i]);
            has_rows = has_rows || !hs_range_is_set(fit.y);
            hs_box_include(&all, (HsPoint){fit.x.low, fit.y.low});
            hs_box_include(&all, (HsPoint){fit.x.high, fit.y.high});
        }
    }
    return hs_box_or(chosen, (HsBox){all.x, has_rows ? (HsRange){0} : all.y});
}

/* Chooses the axes and the margins that suit a sample of the frames. */
static bool choose_layout(Job *job, GError **error)
{
    unsigned count = MIN(job->movie->frames, MOST_SAMPLES);
    g_autoptr(HsSettings) first = hs_settings_copy(job->settings);
    g_autoptr(GPtrArray) snapshots =
        g_ptr_array_new_with_free_func((GDestroyNotify)hs_snapshot_unref);
    for (unsigned i = 0; i < count; i++) {
        HsSnapshot *snapshot = take_snapshot(job, i / (count - 1.0), error);
        if (!snapshot)
            return false;
        g_ptr_array_add(snapshots, snapshot);
        report(job, 0.1 * (i + 1) / count);
    }
    /* The frames follow the focus from where the samples took it up. */
    job->settings->focus = first->focus;
    hs_settings_set_anchor(job->settings, g_steal_pointer(&first->anchor));
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        HsBox *view = &job->settings->views[panel];
        if (job->figure->panels & HS_PANELS(panel))
            *view = view_of_all(panel, snapshots, *view);
    }
    job->shared = hs_shared_layout_of(job->settings->views);
    job->shared.swept = job->movie->axis.parameter;
    job->shared.step = hs_range_width(job->movie->axis.range) / (job->movie->frames - 1);
    /* The first page that is measured settles the rows, so it is one that needs them. */
    for (unsigned i = 0; i < count; i++) {
        if (job->figure->panels & HS_PANELS(HS_PANEL_SERIES) &&
            !hs_range_is_set(hs_plot_fit(HS_PANEL_SERIES, snapshots->pdata[i]).y)) {
            hs_figure_page_measure(job->figure, snapshots->pdata[i], &job->shared);
            break;
        }
    }
    for (unsigned i = 0; i < count; i++)
        hs_figure_page_measure(job->figure, snapshots->pdata[i], &job->shared);
    return true;
}

static char *frame_path(const Job *job, unsigned frame)
{
    return g_strdup_printf("%s/" FRAME_NAME, job->folder, frame + 1);
}

static bool draw_frame(Job *job, unsigned frame, GError **error)
{
    g_autoptr(HsSnapshot) snapshot = take_snapshot(job, frame / (job->movie->frames - 1.0), error);
    if (!snapshot)
        return false;
    g_autofree char *work = hs_work_write(snapshot->settings, NULL, hs_span_to_suit);
    g_autoptr(GBytes) png = hs_figure_page_to_png(job->figure, snapshot, &job->shared, work, error);
    g_autofree char *path = frame_path(job, frame);
    return png && g_file_set_contents_full(path, g_bytes_get_data(png, NULL),
                                           (gssize)g_bytes_get_size(png), G_FILE_SET_CONTENTS_NONE,
                                           0666, error);
}

static bool fail_to_write(const char *path, int number, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(number),
                _("Could not write “%s”: %s."), shown, g_strerror(number));
    return false;
}

static char *final_path(const char *path, unsigned frame)
{
    size_t ending = hs_format_from_path(path, &(HsFormat){0}, NULL) ? strlen(".png") : 0;
    return g_strdup_printf("%.*s-" FRAME_NAME, (int)(strlen(path) - ending), path, frame + 1);
}

/* Refuses, before any frame is drawn, what could not be written in the end. */
static bool check_place(const HsMovie *movie, HsFormat format, const char *path, GError **error)
{
    if (format != HS_FORMAT_PNG)
        return hs_file_check_replaceable(path, error);
    if (hs_file_is_lone_document(path)) {
        g_set_error_literal(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID,
                            _("Frames need a folder, and the sandbox has granted only one file."));
        return false;
    }
    for (unsigned frame = 0; frame < movie->frames; frame++) {
        g_autofree char *name = final_path(path, frame);
        if (!hs_file_check_replaceable(name, error))
            return false;
    }
    return true;
}

static bool move_frames(const Job *job, const char *path, GError **error)
{
    unsigned frames = job->movie->frames;
    g_auto(GStrv) from = g_new0(char *, frames + 1);
    g_auto(GStrv) to = g_new0(char *, frames + 1);
    for (unsigned frame = 0; frame < frames; frame++) {
        from[frame] = frame_path(job, frame);
        to[frame] = final_path(path, frame);
    }
    return hs_file_replace_all(frames, to, from, error);
}

/* Runs ffmpeg on the frames, in their folder. `options` are words with spaces between them. */
static bool run_ffmpeg(const Job *job, const char *options, GError **error)
{
    char rate[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *line = g_strconcat("ffmpeg -nostdin -loglevel error -framerate ",
                                        hs_format_exact(rate, job->movie->rate),
                                        " -i " FRAME_PATTERN " ", options, NULL);
    g_auto(GStrv) arguments = g_strsplit(line, " ", -1);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_set_cwd(launcher, job->folder);
    g_autoptr(GSubprocess) ffmpeg =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, error);
    if (!ffmpeg)
        return false;

    g_autofree char *complaint = NULL;
    if (!g_subprocess_communicate_utf8(ffmpeg, NULL, job->cancellable, NULL, &complaint, error)) {
        g_subprocess_force_exit(ffmpeg);
        g_subprocess_wait(ffmpeg, NULL, NULL);
        return false;
    }
    if (!g_subprocess_get_successful(ffmpeg))
        g_set_error(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_FAILED, _("ffmpeg failed: %s"),
                    g_strstrip(complaint));
    return g_subprocess_get_successful(ffmpeg);
}

/* Players want even sides and 4:2:0 colour. The frames are sRGB, and players guess BT.709's matrix
 * unless the file is small, so that matrix is used, and all three properties are tagged. */
#define MP4_FILTERS                                                                                \
    "crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0,"                                                        \
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format=yuv420p," \
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"

/* With the first encoder that works. Many builds of ffmpeg lack H.264, but all have the last, which
 * left to itself would keep to 200 kbit/s. */
static bool encode_mp4(const Job *job, GError **error)
{
    static const char *const encoders[] = {
        "libx264 -crf 18",
        "libvpx-vp9 -crf 18 -b:v 0 -cpu-used 4 -row-mt 1",
        "mpeg4 -qmin 1 -q:v 1",
    };
    g_autoptr(GError) fault = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(encoders); i++) {
        g_autofree char *options =
            g_strconcat("-vf " MP4_FILTERS " -c:v ", encoders[i],
                        " -movflags +faststart+write_colr -bitexact -f mp4 -y movie", NULL);
        g_clear_error(&fault);
        if (run_ffmpeg(job, options, &fault))
            return true;
        if (!g_error_matches(fault, HS_FIGURE_ERROR, HS_FIGURE_ERROR_FAILED))
            break;
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

/* The palette comes from a first pass. */
static bool encode_gif(const Job *job, GError **error)
{
    return run_ffmpeg(job, "-vf palettegen -frames:v 1 palette.png", error) &&
           run_ffmpeg(job, "-i palette.png -lavfi paletteuse=dither=none -f gif movie", error);
}

static bool encode(const Job *job, HsFormat format, const char *path, GError **error)
{
    bool encoded = format == HS_FORMAT_MP4 ? encode_mp4(job, error) : encode_gif(job, error);
    g_autofree char *movie = g_build_filename(job->folder, "movie", NULL);
    g_autoptr(GMappedFile) file = encoded ? g_mapped_file_new(movie, FALSE, error) : NULL;
    g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
    return bytes && hs_file_replace(path, bytes, error);
}

static bool write_movie(Job *job, HsFormat format, const char *path, GError **error)
{
    unsigned frames = job->movie->frames;
    if (!choose_layout(job, error))
        return false;
    for (unsigned frame = 0; frame < frames; frame++) {
        if (!draw_frame(job, frame, error))
            return false;
        report(job, 0.1 + 0.8 * (frame + 1) / frames);
    }
    if (g_cancellable_set_error_if_cancelled(job->cancellable, error) ||
        !(format == HS_FORMAT_PNG ? move_frames(job, path, error)
                                  : encode(job, format, path, error)))
        return false;
    report(job, 1);
    return true;
}

static void remove_folder(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_unlink(path);
    }
    g_rmdir(folder);
}

/* A GIF that is too fast gets fewer frames, over the same values and in the same time. */
static HsMovie playable(HsMovie movie, HsFormat format)
{
    if (format == HS_FORMAT_GIF && movie.rate > fastest_gif) {
        movie.frames = (unsigned)fmax(2, round(movie.frames * fastest_gif / movie.rate));
        movie.rate = fastest_gif;
    }
    return movie;
}

bool hs_export_movie(const HsFigure *figure, const HsSettings *settings, const HsMovie *movie,
                     HsFormat format, const char *path, HsExportProgress progress, void *data,
                     GCancellable *cancellable, GError **error)
{
    if (!hs_figure_check_raster(figure, error) ||
        !check_movie(movie, figure, settings, format, error) ||
        !check_place(movie, format, path, error))
        return false;

    /* Beside the result, so that a bad place fails at once and frames need only be renamed. The
     * portal allows no folder beside a document. */
    g_autofree char *parent =
        hs_file_is_lone_document(path) ? g_strdup(g_get_tmp_dir()) : g_path_get_dirname(path);
    g_autofree char *folder = g_build_filename(parent, ".hopfscotch-XXXXXX", NULL);
    if (!g_mkdtemp(folder))
        return fail_to_write(path, errno, error);

    HsFigure opaque = *figure;
    if (format != HS_FORMAT_PNG && figure->theme == HS_THEME_TRANSPARENT)
        opaque.theme = HS_THEME_LIGHT;
    g_autoptr(HsSettings) swept = hs_settings_copy(settings);
    swept->panels = figure->panels;
    /* The slider's range must hold the whole sweep before the first frame. */
    hs_settings_set_value(swept, movie->axis.parameter, movie->axis.range.high);

    hs_settings_set_page(swept, figure);

    g_autoptr(HsStore) store = hs_store_new(false);
    const HsMovie played = playable(*movie, format);
    Job job = {&opaque,
               &played,
               swept,
               store,
               .folder = folder,
               .cancellable = cancellable,
               .progress = progress,
               .data = data};
    bool done = write_movie(&job, format, path, error);
    remove_folder(folder);
    return done;
}
