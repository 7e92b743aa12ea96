#include "plot/panels/panels.h"

#include "report/remarks.h"

#include <glib/gi18n-lib.h>

const HsPanelKind *hs_panel_kind(HsPanel panel)
{
    static const HsPanelKind *const kinds[HS_PANEL_COUNT] = {
        [HS_PANEL_PHASE] = &hs_phase_panel,   [HS_PANEL_SERIES] = &hs_series_panel,
        [HS_PANEL_STRIP] = &hs_strip_panel,   [HS_PANEL_ROOTS] = &hs_roots_panel,
        [HS_PANEL_BRANCH] = &hs_branch_panel, [HS_PANEL_MULTIPLIERS] = &hs_multipliers_panel,
        [HS_PANEL_CHART] = &hs_chart_panel,   [HS_PANEL_UNFOLDING] = &hs_unfolding_panel,
    };
    return kinds[panel];
}

HsSketch *hs_panel_sketch(HsPanel panel, const HsSnapshot *snapshot, const HsStyle *style)
{
    HsSketch *sketch = hs_sketch_new();
    sketch->remark = hs_keep(sketch->texts, hs_remark_on(snapshot, panel));
    sketch->remark_floats = !(hs_panels_with(HS_AXES_MEASURED | HS_AXES_CHART) & HS_PANELS(panel));
    hs_panel_kind(panel)->sketch(sketch, snapshot, style);
    if (sketch->marks->len == 0 && !sketch->remark) {
        sketch->remark = snapshot->complete ? _("There is nothing to show here.") : _("Computing…");
        sketch->progress = NULL;
    }
    return sketch;
}

HsBox hs_plot_fit(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch = hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN});
    return hs_sketch_view(sketch, (HsBox){0});
}

bool hs_plot_has_data(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch = hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN});
    return sketch->marks->len > 0;
}

const char *hs_plot_title(HsPanel panel)
{
    return _(hs_panel_kind(panel)->title);
}

char *hs_plot_describe(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *remark = hs_remark_on(snapshot, panel);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    hs_panel_kind(panel)->describe(&(HsProse){text, texts}, snapshot);
    if (remark)
        g_string_append(text, remark);
    return g_strchomp(hs_text_to_plain(text->len > 0 ? text->str : hs_plot_title(panel)));
}

char *hs_plot_csv(HsPanel panel, const HsSnapshot *snapshot)
{
    GString *csv = g_string_new(NULL);
    hs_panel_kind(panel)->tabulate(csv, snapshot);
    return g_string_free(csv, FALSE);
}
