#include "export/figure.h"

#include "export/arrangement.h"

#include <glib/gi18n-lib.h>

G_DEFINE_QUARK(hs_figure_error, hs_figure_error)

static const HsRange resolutions = {10, 4800};
static const HsRange font_sizes = {2, 200};
static const HsPoint least_cell = {12, 9};      /* in font sizes; the strip needs half the height */
static const double most_pixels_across = 32767; /* cairo's limit */
static const double most_pixels = 2e8;
static const double most_inches = 3277; /* most_pixels_across at the lowest resolution */

static double points_in(HsUnit unit, double resolution)
{
    return unit == HS_UNIT_MILLIMETRE ? 72 / 25.4 : unit == HS_UNIT_INCH ? 72 : 72 / resolution;
}

void hs_figure_set_unit(HsFigure *figure, HsUnit unit)
{
    double ratio =
        points_in(figure->unit, figure->resolution) / points_in(unit, figure->resolution);
    figure->width *= ratio;
    figure->height *= ratio;
    figure->unit = unit;
}

/* The heights of a title and of the values, if each takes one line. */
static double captions_height(const HsFigure *figure)
{
    return figure->font_size *
           ((figure->title && *figure->title ? 2 : 0) + (figure->values ? 1.7 : 0));
}

HsPoint hs_figure_size(const HsFigure *figure)
{
    double points = points_in(figure->unit, figure->resolution), width = figure->width * points;
    if (figure->height > 0)
        return (HsPoint){width, figure->height * points};
    double height = hs_arrangement_height(figure, width) + captions_height(figure);
    double step = figure->unit == HS_UNIT_INCH ? 0.05 * points : points;
    return (HsPoint){width, ceil(height / step) * step};
}

static bool has_room(const HsFigure *figure, HsPoint size)
{
    HsArrangement arrangement =
        hs_arrange(figure, (HsBox){{0, size.x}, {captions_height(figure), size.y}});
    for (size_t i = 0; i < arrangement.count; i++) {
        double share = arrangement.panels[i] == HS_PANEL_STRIP ? 0.5 : 1;
        if (!(hs_range_width(arrangement.cells[i].x) >= least_cell.x * figure->font_size &&
              hs_range_width(arrangement.cells[i].y) >= share * least_cell.y * figure->font_size))
            return false;
    }
    return true;
}

static char *find_fault(const HsFigure *figure)
{
    if (!(figure->panels & HS_PANELS_ALL))
        return g_strdup(_("Choose at least one panel."));
    if (!hs_range_contains(resolutions, figure->resolution))
        return g_strdup_printf(_("The resolution must be between %g and %g pixels per inch."),
                               resolutions.low, resolutions.high);
    if (!hs_range_contains(font_sizes, figure->font_size))
        return g_strdup_printf(_("The font size must be between %g and %g points."), font_sizes.low,
                               font_sizes.high);
    if (!(figure->width > 0 && figure->height >= 0))
        return g_strdup(_("The width and the height must be above zero."));

    HsPoint size = hs_figure_size(figure);
    if (!(MAX(size.x, size.y) <= 72 * most_inches))
        return g_strdup_printf(_("The page is too large: the limit is %g inches on a side."),
                               most_inches);
    if (!has_room(figure, size))
        return g_strdup(_("The panels have no room for their labels. Raise the size, lower the "
                          "font size, or choose fewer panels."));
    return NULL;
}

bool hs_figure_check(const HsFigure *figure, GError **error)
{
    g_autofree char *fault = find_fault(figure);
    if (fault)
        g_set_error_literal(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID, fault);
    return !fault;
}

bool hs_figure_check_raster(const HsFigure *figure, GError **error)
{
    if (!hs_figure_check(figure, error))
        return false;
    HsPoint size = hs_figure_size(figure);
    HsPoint pixels = {size.x * figure->resolution / 72, size.y * figure->resolution / 72};
    if (MAX(pixels.x, pixels.y) <= most_pixels_across && pixels.x * pixels.y <= most_pixels)
        return true;
    g_set_error(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID,
                _("%.6g × %.6g pixels are too many: the limit is %g on a side and "
                  "%g in all. Lower the size or the resolution."),
                round(pixels.x), round(pixels.y), most_pixels_across, most_pixels);
    return false;
}
