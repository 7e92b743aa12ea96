#include "export/surfaces.h"

#include "config.h"
#include "export/embed.h"
#include "plot/draw/svg-text.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n-lib.h>

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned length)
{
    g_string_append_len(bytes, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

/* Draws the page, has the surface write `file`, and destroys the surface. */
static bool paint(cairo_surface_t *surface, GString *file, const HsFigure *figure,
                  const HsSnapshot *snapshot, const HsSharedLayout *shared, GError **error)
{
    bool raster = cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE;
    cairo_t *cr = cairo_create(surface);
    if (raster)
        cairo_scale(cr, figure->resolution / 72, figure->resolution / 72);
    g_autoptr(GString) texts = g_string_new(NULL);
    if (figure->svg_text && cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_SVG)
        hs_svg_text_collect(cr, texts);
    hs_figure_page_draw(figure, cr, snapshot, shared, NULL);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);

    if (status == CAIRO_STATUS_SUCCESS && raster)
        status = cairo_surface_write_to_png_stream(surface, append, file);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    const char *end = texts->len > 0 ? g_strrstr(file->str, "</svg>") : NULL;
    if (end)
        g_string_insert(file, end - file->str, texts->str);
    if (status != CAIRO_STATUS_SUCCESS)
        g_set_error(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_FAILED,
                    _("Could not draw the figure: %s."), cairo_status_to_string(status));
    return status == CAIRO_STATUS_SUCCESS;
}

GBytes *hs_figure_page_to_png(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, const char *work, GError **error)
{
    HsPoint size = hs_figure_size(figure);
    g_autoptr(GString) file = g_string_new(NULL);
    cairo_surface_t *surface = cairo_image_surface_create(
        figure->theme == HS_THEME_TRANSPARENT ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
        (int)lround(size.x * figure->resolution / 72),
        (int)lround(size.y * figure->resolution / 72));
    if (!paint(surface, file, figure, snapshot, shared, error))
        return NULL;
    g_autoptr(GBytes) png = g_string_free_to_bytes(g_steal_pointer(&file));
    return hs_embed_in_png(png, figure->resolution, work);
}

static char *title_of(const HsFigure *figure, const HsModel *model)
{
    const char *title = figure->title && *figure->title ? figure->title : model->title;
    return g_utf8_make_valid(title ? title : _("Figure"), -1);
}

static char *description_of(const HsFigure *figure, const HsSnapshot *snapshot)
{
    GString *text = g_string_new(NULL);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (figure->panels & HS_PANELS(panel)) {
            g_autofree char *sentences = hs_plot_describe(panel, snapshot);
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", sentences);
        }
    }
    return g_string_free(text, FALSE);
}

/* Appends `text` up to the end of its first `mark`, and returns the rest; NULL if it has none. */
static const char *copy_through(GString *copy, const char *text, const char *mark)
{
    const char *found = strstr(text, mark);
    const char *rest = found ? found + strlen(mark) : NULL;
    g_string_append_len(copy, text, rest ? rest - text : -1);
    return rest;
}

/* cairo gives paths to a millionth of a point. A hundredth is enough, and halves the file. */
static void append_with_short_paths(GString *svg, const char *text)
{
    while ((text = copy_through(svg, text, " d=\""))) {
        while (*text && *text != '"') {
            char *end = NULL, number[G_ASCII_DTOSTR_BUF_SIZE];
            if (*text != '-' && !g_ascii_isdigit(*text)) {
                g_string_append_c(svg, *text++);
                continue;
            }
            double value = round(100 * g_ascii_strtod(text, &end)) / 100;
            g_string_append(svg, g_ascii_formatd(number, sizeof number, "%.10g", value));
            text = MAX(end, text + 1);
        }
    }
}

/* cairo's SVG with its size in the figure's unit, and without the serial number of its surface. */
static GString *tidy_svg(const char *text, const HsFigure *figure)
{
    HsPoint size = hs_figure_size(figure);
    const double values[] = {figure->width, figure->width * size.y / size.x, size.x, size.y};
    char numbers[4][G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        g_ascii_formatd(numbers[i], sizeof numbers[i], "%.8g", values[i]);

    GString *svg = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append_printf(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%s%s\" height=\"%s%s\" viewBox=\"0 0 %s %s\" role=\"img\">",
        numbers[0], hs_unit_names[figure->unit], numbers[1], hs_unit_names[figure->unit],
        numbers[2], numbers[3]);
    g_autoptr(GRegex) preamble = g_regex_new("^.*?<svg[^>]*>| id=\"surface\\d+\"(?=>\n)",
                                             G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
    g_autofree char *body = g_regex_replace_literal(preamble, text, -1, 0, "", 0, NULL);
    append_with_short_paths(svg, body);
    return svg;
}

GBytes *hs_figure_page_to_svg(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, const char *work, GError **error)
{
    HsPoint size = hs_figure_size(figure);
    g_autoptr(GString) file = g_string_new(NULL);
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(append, file, size.x, size.y);
    if (!paint(surface, file, figure, snapshot, shared, error))
        return NULL;
    GString *svg = tidy_svg(file->str, figure);
    g_autofree char *title = title_of(figure, snapshot->model);
    g_autofree char *description = description_of(figure, snapshot);
    hs_embed_in_svg(svg, title, description, work);
    return g_string_free_to_bytes(svg);
}

GBytes *hs_figure_page_to_pdf(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, GError **error)
{
    HsPoint size = hs_figure_size(figure);
    g_autoptr(GString) file = g_string_new(NULL);
    g_autofree char *title = title_of(figure, snapshot->model);
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(append, file, size.x, size.y);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Hopfscotch " HS_VERSION);
    /* An empty date makes cairo write none. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    if (!paint(surface, file, figure, snapshot, shared, error))
        return NULL;
    return g_string_free_to_bytes(g_steal_pointer(&file));
}
