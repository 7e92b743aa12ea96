/* A page as the bytes of a PNG, SVG or PDF file. The same page always gives the same bytes. */
#pragma once

#include "export/figure-page.h"

/* `work` is the text to embed, or NULL. */
GBytes *hs_figure_page_to_png(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, const char *work, GError **error);
GBytes *hs_figure_page_to_svg(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, const char *work, GError **error);
GBytes *hs_figure_page_to_pdf(const HsFigure *figure, const HsSnapshot *snapshot,
                              const HsSharedLayout *shared, GError **error);
