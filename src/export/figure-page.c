#include "export/figure-page.h"

#include "export/arrangement.h"
#include "plot/draw/render.h"
#include "plot/panels/panels.h"

typedef struct {
    const HsFigure *figure;
    HsCanvas canvas;
    HsBox bounds;
    const HsTextLayout *title, *values; /* or NULL */
    HsArrangement arrangement;
    HsSketch *sketches[HS_PANEL_COUNT]; /* in the arrangement's order, like the layouts */
    HsLayout layouts[HS_PANEL_COUNT];
} Page;

HsSharedLayout hs_shared_layout_of(const HsBox views[HS_PANEL_COUNT])
{
    HsSharedLayout shared = {.swept = HS_NONE};
    memcpy(shared.views, views, sizeof shared.views);
    return shared;
}

/* With as many decimals on every page, so that the line does not jitter. */
static char *word_swept(double value, double step)
{
    int decimals = (int)CLAMP(1 - floor(log10(fabs(step))), 0, 99);
    if (decimals > 8 || fabs(value) >= 1e6)
        return hs_word_number(value, 10);
    return g_strdup_printf("%s%.*f", value < 0 ? "−" : "", decimals, fabs(value));
}

static char *word_values(const HsSettings *settings, const HsSharedLayout *shared)
{
    GString *text = g_string_new(NULL);
    for (size_t p = 0; p < settings->model->n_parameters; p++) {
        g_autofree char *number = p == shared->swept ? word_swept(settings->values[p], shared->step)
                                                     : hs_word_number(settings->values[p], 5);
        /* A line may break only between two values. */
        g_string_append_printf(text, "%s" HS_NAME("%s") "\u00a0=\u00a0%s", p > 0 ? ",\u2002" : "",
                               settings->model->parameters[p].name, number);
    }
    return g_string_free(text, FALSE);
}

/* Sets the title and the values, and returns the room that they leave. */
static HsBox set_captions(Page *page, const HsSnapshot *snapshot, const HsSharedLayout *shared)
{
    const HsFigure *figure = page->figure;
    HsTypesetter *typesetter = page->canvas.typesetter;
    double em = figure->font_size, width = page->bounds.x.high - em;
    double most = MIN(0.15 * page->bounds.y.high, 6 * em);
    HsBox room = page->bounds;
    if (figure->title && *figure->title) {
        page->title = hs_typesetter_paragraph(typesetter, figure->title, 1.2 * em, width, most);
        room.y.low += page->title->height + 0.8 * em;
    }
    if (figure->values && snapshot->model->n_parameters > 0) {
        g_autofree char *values = word_values(snapshot->settings, shared);
        page->values = hs_typesetter_paragraph(typesetter, values, HS_SMALL_TYPE * em, width, most);
        room.y.high -= page->values->height + 0.8 * em;
    }
    return room;
}

static Page *page_new(const HsFigure *figure, cairo_t *cr, const HsSnapshot *snapshot,
                      const HsSharedLayout *shared)
{
    HsStyle style = {figure->theme, figure->font_size, .clock = NAN, .on_show = figure->panels};
    HsPoint size = hs_figure_size(figure);
    Page *page = g_new0(Page, 1);
    page->figure = figure;
    page->canvas = hs_canvas_make(cr, &style, hs_typesetter_new(false),
                                  g_array_new(FALSE, FALSE, sizeof(HsBox)));
    page->bounds = (HsBox){{0, size.x}, {0, size.y}};
    page->arrangement = hs_arrange(figure, set_captions(page, snapshot, shared));
    for (size_t i = 0; i < page->arrangement.count; i++) {
        style.holding = HS_WIDEN;
        style.held = shared->fits[page->arrangement.panels[i]];
        page->sketches[i] = hs_panel_sketch(page->arrangement.panels[i], snapshot, &style);
    }
    return page;
}

static void page_free(Page *page)
{
    for (size_t i = 0; i < page->arrangement.count; i++)
        hs_sketch_free(page->sketches[i]);
    hs_typesetter_free(page->canvas.typesetter);
    g_array_unref(page->canvas.texts);
    g_free(page);
}

static void lay_out_panels(Page *page, const HsSharedLayout *shared)
{
    const HsArrangement *arrangement = &page->arrangement;
    for (size_t i = 0; i < arrangement->count; i++) {
        HsPanel panel = arrangement->panels[i];
        const char letter[] = {'(', (char)('a' + i), ')', '\0'};
        hs_layout_arrange(&page->layouts[i], &page->canvas, page->sketches[i],
                          arrangement->cells[i],
                          hs_sketch_view(page->sketches[i], shared->views[panel]),
                          page->figure->letters && arrangement->count > 1 ? letter : NULL,
                          shared->margins[panel]);
    }
}

/* Frames line up: along the top and the bottom in a row, and on the left in a column. */
static void line_up(Page *page, HsSharedLayout *shared)
{
    const HsArrangement *arrangement = &page->arrangement;
    lay_out_panels(page, shared);
    for (size_t i = 0; i < arrangement->count; i++) {
        HsMargins *margins = &shared->margins[arrangement->panels[i]];
        for (size_t k = 0; k < arrangement->count; k++) {
            const HsLayout *other = &page->layouts[k];
            if (other->body.x.low == page->layouts[i].body.x.low)
                margins->left = MAX(margins->left, other->margins.left);
            if (other->body.y.low != page->layouts[i].body.y.low)
                continue;
            double lower = page->layouts[i].body.y.high - other->body.y.high;
            margins->top = MAX(margins->top, other->margins.top);
            margins->bottom = MAX(margins->bottom, other->margins.bottom + lower);
        }
    }
}

void hs_figure_page_measure(const HsFigure *figure, const HsSnapshot *snapshot,
                            HsSharedLayout *shared)
{
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(nowhere);
    cairo_scale(cr, figure->resolution / 72, figure->resolution / 72);
    Page *page = page_new(figure, cr, snapshot, shared);
    line_up(page, shared);
    for (size_t i = 0; i < page->arrangement.count; i++)
        shared->fits[page->arrangement.panels[i]] = page->sketches[i]->fit;
    page_free(page);
    cairo_destroy(cr);
    cairo_surface_destroy(nowhere);
}

static void draw_caption(const Page *page, const HsTextLayout *text, double down)
{
    HsPoint at = hs_box_at(hs_box_grown(page->bounds, -0.4 * page->figure->font_size), 0.5, down);
    if (text)
        hs_canvas_text(&page->canvas, text, hs_text_box(text, at, 0.5, down), HS_INK_TEXT);
}

void hs_figure_page_draw(const HsFigure *figure, cairo_t *cr, const HsSnapshot *snapshot,
                         const HsSharedLayout *shared, GArray *texts)
{
    Page *page = page_new(figure, cr, snapshot, shared);
    HsSharedLayout aligned = *shared;
    /* A wider left margin may wrap a legend, which moves a top. */
    for (int pass = 0; pass < 2; pass++)
        line_up(page, &aligned);
    lay_out_panels(page, &aligned);

    cairo_save(cr);
    cairo_new_path(cr);
    hs_canvas_clear(&page->canvas, hs_box_grown(page->bounds, page->canvas.pixel));
    draw_caption(page, page->title, 0);
    draw_caption(page, page->values, 1);
    for (size_t i = 0; i < page->arrangement.count; i++) {
        hs_render_still(&page->canvas, &page->layouts[i], page->sketches[i]);
        hs_render_live(&page->canvas, &page->layouts[i], page->sketches[i]);
    }
    cairo_restore(cr);
    if (texts)
        g_array_append_vals(texts, page->canvas.texts->data, page->canvas.texts->len);
    page_free(page);
}
