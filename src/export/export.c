#include "export/export.h"

#include "export/surfaces.h"
#include "work/work.h"

#include <glib/gi18n-lib.h>

bool hs_format_from_path(const char *path, HsFormat *format, GError **error)
{
    static const char *const endings[] = {
        [HS_FORMAT_PNG] = ".png", [HS_FORMAT_SVG] = ".svg", [HS_FORMAT_PDF] = ".pdf",
        [HS_FORMAT_CSV] = ".csv", [HS_FORMAT_MP4] = ".mp4", [HS_FORMAT_GIF] = ".gif",
    };
    const char *ending = strrchr(path, '.');
    for (HsFormat known = 0; ending && known < G_N_ELEMENTS(endings); known++) {
        if (g_ascii_strcasecmp(ending, endings[known]) == 0) {
            *format = known;
            return true;
        }
    }
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID,
                _("“%s” must end in .png, .svg, .pdf, .csv, .mp4 or .gif."), shown);
    return false;
}

static bool refuse(GError **error, const char *reason)
{
    g_set_error_literal(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID, reason);
    return false;
}

static bool check_still(const HsFigure *figure, HsFormat format, GError **error)
{
    if (format == HS_FORMAT_MP4 || format == HS_FORMAT_GIF)
        return refuse(error, _("MP4 and GIF are for a sweep of a parameter."));
    if (format == HS_FORMAT_PNG)
        return hs_figure_check_raster(figure, error);
    if (format != HS_FORMAT_CSV)
        return hs_figure_check(figure, error);
    return __builtin_popcount(figure->panels) == 1 ||
           refuse(error, _("A CSV file holds the data of one panel. Choose just one."));
}

GBytes *hs_export_render(const HsFigure *figure, HsSnapshot *snapshot, HsFormat format,
                         GError **error)
{
    if (!check_still(figure, format, error))
        return NULL;
    if (format == HS_FORMAT_CSV) {
        char *csv = hs_plot_csv((HsPanel)g_bit_nth_lsf(figure->panels, -1), snapshot);
        return g_bytes_new_take(csv, strlen(csv));
    }
    const HsSharedLayout shared = hs_shared_layout_of(snapshot->settings->views);
    if (format == HS_FORMAT_PDF)
        return hs_figure_page_to_pdf(figure, snapshot, &shared, error);

    g_autoptr(HsSettings) shown = hs_settings_copy(snapshot->settings);
    shown->panels = figure->panels;
    hs_snapshot_name_focus(snapshot, shown);
    hs_settings_set_page(shown, figure);
    figure = shown->page; /* with its title as the file will have it */
    /* Axes that hs_export_compute fitted are saved as a fit. */
    HsBox *phase = &shown->views[HS_PANEL_PHASE];
    if (hs_box_is_set(*phase) && hs_boxes_equal(*phase, hs_plot_fit(HS_PANEL_PHASE, snapshot)))
        *phase = (HsBox){0};
    g_autofree char *work = hs_work_write(shown, NULL, hs_span_to_suit);
    return format == HS_FORMAT_PNG ? hs_figure_page_to_png(figure, snapshot, &shared, work, error)
                                   : hs_figure_page_to_svg(figure, snapshot, &shared, work, error);
}

HsSnapshot *hs_export_complete_snapshot(HsStore *store, const HsSettings *settings,
                                        GCancellable *cancellable, GError **error)
{
    hs_store_set(store, settings);
    hs_store_run(store, HS_PACE_SLOW, cancellable);
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL
                                                                    : hs_store_snapshot(store);
}

HsSnapshot *hs_export_compute(const HsFigure *figure, const HsSettings *settings,
                              GCancellable *cancellable, GError **error)
{
    g_autoptr(HsStore) store = hs_store_new(false);
    return hs_export_compute_with(store, figure, settings, cancellable, error);
}

HsSnapshot *hs_export_compute_with(HsStore *store, const HsFigure *figure,
                                   const HsSettings *settings, GCancellable *cancellable,
                                   GError **error)
{
    g_autoptr(HsSettings) shown = hs_settings_copy(settings);
    shown->panels = figure->panels;
    g_autoptr(HsSnapshot) snapshot = hs_export_complete_snapshot(store, shown, cancellable, error);
    HsBox *phase = &shown->views[HS_PANEL_PHASE];
    if (!snapshot || !snapshot->portrait || hs_range_is_set(phase->x) || hs_range_is_set(phase->y))
        return g_steal_pointer(&snapshot);

    /* The nullclines and the flow field are to fill the axes, which only now are known. */
    *phase = hs_plot_fit(HS_PANEL_PHASE, snapshot);
    return hs_export_complete_snapshot(store, shown, cancellable, error);
}

bool hs_export_snapshot(const HsFigure *figure, HsSnapshot *snapshot, HsFormat format,
                        const char *path, GError **error)
{
    g_autoptr(GBytes) file = hs_export_render(figure, snapshot, format, error);
    return file && hs_file_replace(path, file, error);
}

bool hs_export_figure(const HsFigure *figure, const HsSettings *settings, HsFormat format,
                      const char *path, GCancellable *cancellable, GError **error)
{
    if (!check_still(figure, format, error))
        return false;
    g_autoptr(HsSnapshot) snapshot = hs_export_compute(figure, settings, cancellable, error);
    return snapshot && hs_export_snapshot(figure, snapshot, format, path, error);
}
