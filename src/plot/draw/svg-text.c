/* Each line is one <text>, whose runs follow each other by themselves, so that it can be retyped.
 */
#include "plot/draw/svg-text.h"

static const cairo_user_data_key_t elements_key;

/* Where Nimbus Sans and C059 are missing, these have the same widths. */
static const char sans_twins[] = "Helvetica, Arial, 'Liberation Sans', sans-serif";
static const char serif_twins[] = "'Century Schoolbook', 'Times New Roman', serif";

typedef struct {
    const PangoGlyphItem *glyphs;
    double baseline, width;
} Run;

void hs_svg_text_collect(cairo_t *cr, GString *elements)
{
    cairo_set_user_data(cr, &elements_key, elements, NULL);
}

static void add_number(GString *svg, const char *before, double value, const char *after)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(
        svg, "%s%s%s", before,
        g_ascii_formatd(digits, sizeof digits, "%.10g", round(100 * value) / 100), after);
}

/* Quotes too, so that nothing in a text looks like an attribute to those who search the file. */
static void add_escaped(GString *svg, const char *text, gssize length)
{
    g_autofree char *escaped = g_markup_escape_text(text, length);
    g_autoptr(GString) line = g_string_new(escaped);
    g_string_replace(line, "\u2028", "", 0);
    g_string_append(svg, line->str);
}

static void add_font(GString *svg, const PangoFontDescription *font)
{
    const bool italic = pango_font_description_get_style(font) != PANGO_STYLE_NORMAL;
    g_string_append(svg, " font-family=\"'");
    add_escaped(svg, pango_font_description_get_family(font), -1);
    g_string_append_printf(svg, "', %s\"", italic ? serif_twins : sans_twins);
    add_number(svg, " font-size=\"", pango_units_to_double(pango_font_description_get_size(font)),
               "\"");
    if (italic)
        g_string_append(svg, " font-style=\"italic\"");
    if (pango_font_description_get_weight(font) >= PANGO_WEIGHT_BOLD)
        g_string_append(svg, " font-weight=\"bold\"");
}

/* The typesetter moves its pen back with a space that has a letter spacing. */
static bool is_kern(const PangoItem *item)
{
    for (const GSList *link = item->analysis.extra_attrs; link; link = link->next) {
        if (((const PangoAttribute *)link->data)->klass->type == PANGO_ATTR_LETTER_SPACING)
            return true;
    }
    return false;
}

static int compare_offsets(const void *a, const void *b)
{
    return ((const Run *)a)->glyphs->item->offset - ((const Run *)b)->glyphs->item->offset;
}

/* The runs of the iterator's line in the order of reading. The iterator stays at its end. */
static GArray *gather_runs(PangoLayoutIter *iterator)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    for (const PangoGlyphItem *glyphs; (glyphs = pango_layout_iter_get_run_readonly(iterator));
         pango_layout_iter_next_run(iterator)) {
        const Run run = {glyphs,
                         pango_units_to_double(pango_layout_iter_get_run_baseline(iterator)),
                         pango_units_to_double(pango_glyph_string_get_width(glyphs->glyphs))};
        g_array_append_val(runs, run);
    }
    g_array_sort(runs, compare_offsets);
    return runs;
}

static void add_runs(GString *svg, const char *characters, const GArray *runs, double baseline)
{
    double kern = 0;
    for (size_t i = 0; i < runs->len; i++) {
        const Run *run = &g_array_index(runs, Run, i);
        const PangoItem *item = run->glyphs->item;
        if (is_kern(item) || !item->analysis.font) {
            kern += run->width;
            continue;
        }
        PangoFontDescription *font = pango_font_describe_with_absolute_size(item->analysis.font);
        g_string_append(svg, "<tspan");
        add_font(svg, font);
        pango_font_description_free(font);
        if (kern != 0)
            add_number(svg, " dx=\"", kern, "\"");
        if (run->baseline != baseline)
            add_number(svg, " dy=\"", run->baseline - baseline, "\"");
        g_string_append_c(svg, '>');
        if (item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS)
            g_string_append(svg, "…");
        else
            add_escaped(svg, characters + item->offset, item->length);
        g_string_append(svg, "</tspan>");
        baseline = run->baseline;
        kern = 0;
    }
}

bool hs_svg_text_take(cairo_t *cr, const HsTextLayout *text, HsPoint corner, double angle,
                      HsColour colour)
{
    GString *svg = cairo_get_user_data(cr, &elements_key);
    if (!svg)
        return false;

    PangoLayoutIter *iterator = pango_layout_get_iter(text->layout);
    do {
        PangoRectangle line;
        pango_layout_iter_get_line_extents(iterator, NULL, &line);
        const double baseline = pango_units_to_double(pango_layout_iter_get_baseline(iterator));
        const HsPoint start = {text->origin.x + pango_units_to_double(line.x),
                               text->origin.y + baseline};
        HsPoint at = {corner.x + start.x * cos(angle) - start.y * sin(angle),
                      corner.y + start.x * sin(angle) + start.y * cos(angle)};
        g_autoptr(GArray) runs = gather_runs(iterator);
        if (runs->len == 0)
            continue;

        cairo_user_to_device(cr, &at.x, &at.y);
        add_number(svg, "<text xml:space=\"preserve\" x=\"", at.x, "\"");
        add_number(svg, " y=\"", at.y, "\"");
        if (angle != 0) {
            add_number(svg, " transform=\"rotate(", angle * 180 / G_PI, "");
            add_number(svg, " ", at.x, "");
            add_number(svg, " ", at.y, ")\"");
        }
        g_string_append_printf(svg, " fill=\"#%02lx%02lx%02lx\">", lround(255 * colour.red),
                               lround(255 * colour.green), lround(255 * colour.blue));
        add_runs(svg, pango_layout_get_text(text->layout), runs, baseline);
        g_string_append(svg, "</text>\n");
    } while (pango_layout_iter_next_line(iterator));
    pango_layout_iter_free(iterator);
    return true;
}
