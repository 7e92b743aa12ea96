/* Figures, data and sweeps as files. A file is written whole or not at all.
 *
 * These functions compute what they need, slow parts included, and block until they are done.
 * They may run on any thread: the window calls them through g_task_run_in_thread. */
#pragma once

#include "explore/tasks/store.h"
#include "export/figure.h"

typedef enum {
    HS_FORMAT_PNG,
    HS_FORMAT_SVG,
    HS_FORMAT_PDF,
    HS_FORMAT_CSV,
    HS_FORMAT_MP4,
    HS_FORMAT_GIF,
} HsFormat;

/* The format that a file name's ending asks for. */
bool hs_format_from_path(const char *path, HsFormat *format, GError **error);

/* The bytes of a PNG, SVG or PDF file. PNG and SVG carry the snapshot's saved work, with
 * the page. */
GBytes *hs_export_render(const HsFigure *figure, HsSnapshot *snapshot, HsFormat format,
                         GError **error);

/* The complete snapshot of the settings, reusing what the store holds. NULL only if cancelled. */
HsSnapshot *hs_export_complete_snapshot(HsStore *store, const HsSettings *settings,
                                        GCancellable *cancellable, GError **error);

/* The snapshot that a figure shows: that of the settings, with the figure's panels. */
HsSnapshot *hs_export_compute(const HsFigure *figure, const HsSettings *settings,
                              GCancellable *cancellable, GError **error);

/* The same, reusing what the store holds. */
HsSnapshot *hs_export_compute_with(HsStore *store, const HsFigure *figure,
                                   const HsSettings *settings, GCancellable *cancellable,
                                   GError **error);

/* These write a PNG, SVG or PDF file, or the CSV file of a figure with one panel. */
bool hs_export_snapshot(const HsFigure *figure, HsSnapshot *snapshot, HsFormat format,
                        const char *path, GError **error);
bool hs_export_figure(const HsFigure *figure, const HsSettings *settings, HsFormat format,
                      const char *path, GCancellable *cancellable, GError **error);

typedef struct {
    HsAxis axis; /* from low to high, which may run downwards */
    unsigned frames;
    double rate; /* frames per second */
} HsMovie;

/* Called on the exporting thread after each frame. */
typedef void (*HsExportProgress)(double fraction, void *data);

/* Whether ffmpeg, which MP4 and GIF need, is installed. */
bool hs_export_has_ffmpeg(void);

/* Writes an MP4 or GIF file or, for NAME.png, the frames NAME-0001.png and so on.
 * The axes are the same in all frames. */
bool hs_export_movie(const HsFigure *figure, const HsSettings *settings, const HsMovie *movie,
                     HsFormat format, const char *path, HsExportProgress progress, void *data,
                     GCancellable *cancellable, GError **error);
