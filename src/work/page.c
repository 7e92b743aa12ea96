#include "work/page.h"

#include "work/panel-options.h"

#include <glib/gi18n-lib.h>

const char *const hs_theme_names[] = {"light", "dark", "greyscale", "transparent", NULL};
const char *const hs_unit_names[] = {"mm", "in", "px", NULL};

const HsPreset *hs_figure_presets(size_t *count)
{
    static const HsPreset presets[] = {
        {"page", N_("Journal page"), 170, 0, HS_UNIT_MILLIMETRE, 300, 9},
        {"column", N_("Journal column"), 85, 0, HS_UNIT_MILLIMETRE, 600, 8},
        {"slide", N_("Slide"), 1920, 1080, HS_UNIT_PIXEL, 144, 15},
        {"web", N_("Web page"), 1200, 0, HS_UNIT_PIXEL, 144, 9},
    };
    *count = G_N_ELEMENTS(presets);
    return presets;
}

void hs_figure_apply_preset(HsFigure *figure, const HsPreset *preset)
{
    figure->width = preset->width;
    figure->height = preset->height;
    figure->unit = preset->unit;
    figure->resolution = preset->resolution;
    figure->font_size = preset->font_size;
}

HsFigure hs_figure_default(HsPanels panels)
{
    size_t count;
    HsFigure figure = {.panels = panels, .letters = true, .theme = HS_THEME_LIGHT};
    hs_figure_apply_preset(&figure, hs_figure_presets(&count));
    return figure;
}

HsFigure *hs_figure_copy(const HsFigure *figure)
{
    g_autofree char *title = NULL;

    if (figure == NULL)
        return NULL;
    hs_typed_text_set(&title, figure->title);

    const size_t size = title != NULL ? strlen(title) + 1 : 0;
    HsFigure *copy = g_malloc(sizeof *copy + size);
    *copy = *figure;
    copy->title = title != NULL ? memcpy(copy + 1, title, size) : NULL;
    return copy;
}

bool hs_figures_share_page(const HsFigure *a, const HsFigure *b)
{
    if (a == NULL || b == NULL)
        return a == b;
    return a->columns == b->columns && a->letters == b->letters && a->values == b->values &&
           a->svg_text == b->svg_text && g_strcmp0(a->title, b->title) == 0 &&
           a->width == b->width && a->height == b->height && a->unit == b->unit &&
           a->resolution == b->resolution && a->font_size == b->font_size && a->theme == b->theme;
}
