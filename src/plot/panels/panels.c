#include "plot/panels/panels.h"

#include "plot/draw/projection.h"
#include "plot/panels/options.h"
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

/* A remark that several panels share is left to the first in this order: the order of reading, but
 * that the time series comes first, since it shows when a run ends. */
static size_t turn_to_remark(HsPanel panel)
{
    return panel == HS_PANEL_SERIES ? 0 : panel == HS_PANEL_STRIP ? HS_PANEL_COUNT + 1 : panel + 1;
}

static const char *remark_once(const HsSketch *sketch, HsPanel panel, const HsSnapshot *snapshot,
                               const HsStyle *style)
{
    if (!sketch->remark || (sketch->marks->len > 0 && style->caveats_apart))
        return NULL;
    const HsPanels saying =
        style->on_show &
        (style->interactive ? HS_PANELS_ALL
                            : hs_settings_panels_showing(snapshot->settings, HS_LAYER_CAVEAT));
    g_autoptr(GString) said = g_string_new(NULL);
    for (HsPanel other = 0; other < HS_PANEL_COUNT; other++) {
        if (saying & HS_PANELS(other) && turn_to_remark(other) < turn_to_remark(panel)) {
            g_autofree char *remark = hs_remark_on(snapshot, other);
            g_string_append(said, remark ? remark : "");
        }
    }
    const char *rest = hs_keep(sketch->texts, hs_remark_unsaid(sketch->remark, said));
    return rest || sketch->marks->len > 0
               ? rest
               : _("There is nothing to show here, for the same reason.");
}

/* Whether the remark tells of the end of a run that the clock has not yet come to. */
static bool is_ahead_of_clock(const char *remark, const HsSnapshot *snapshot, double clock)
{
    for (size_t i = 0; i < snapshot->n_runs; i++) {
        const HsRunOutcome outcome = snapshot->runs[i].trajectory->outcome;
        if (outcome.ending != HS_RUN_COMPLETE && outcome.time > clock) {
            g_autofree char *on_runs = hs_remark_on_runs(snapshot);
            return g_strcmp0(remark, on_runs) == 0;
        }
    }
    return false;
}

HsSketch *hs_panel_sketch(HsPanel panel, const HsSnapshot *snapshot, const HsStyle *style)
{
    HsSketch *sketch = hs_sketch_new();
    sketch->remark = hs_keep(sketch->texts, hs_remark_on(snapshot, panel));
    hs_panel_kind(panel)->sketch(sketch, snapshot, style);
    if (is_ahead_of_clock(sketch->remark, snapshot, style->clock))
        sketch->remark = NULL;
    sketch->remark = remark_once(sketch, panel, snapshot, style);
    if (sketch->marks->len == 0 && !sketch->remark) {
        sketch->remark = snapshot->complete ? _("There is nothing to show here.") : _("Computing…");
        sketch->progress = NULL;
    }
    hs_sketch_apply_options(sketch, snapshot, panel, style);
    hs_sketch_fit_inner(sketch, style);
    if (sketch->heights)
        hs_sketch_project(sketch);
    return sketch;
}

static HsAxisSummary summarize_axis(const HsSketchAxis *axis, HsRange fit, bool takes_limits)
{
    const char *title = axis->title && !axis->own_title ? axis->title : axis->symbol;
    return (HsAxisSummary){fit, axis->knee, hs_text_to_plain(title), takes_limits};
}

HsPlotSummary hs_plot_summarize(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch =
        snapshot ? hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN}) : hs_sketch_new();
    const HsBox fit = hs_sketch_view(sketch, (HsBox){0});
    const bool in_space = sketch->form == HS_FORM_SPACE;
    const bool in_rows =
        snapshot && hs_settings_layer(snapshot->settings, panel, HS_LAYER_ROWS) == HS_ON;
    return (HsPlotSummary){
        {summarize_axis(in_space ? &sketch->inner[0] : &sketch->x, fit.x, !in_space),
         summarize_axis(in_space ? &sketch->inner[1] : &sketch->y, fit.y, !in_space && !in_rows)},
        snapshot ? hs_sketch_layers(sketch, snapshot->settings, panel) : 0,
        in_space};
}

void hs_plot_summary_clear(HsPlotSummary *summary)
{
    for (size_t axis = 0; axis < 2; axis++)
        g_free(summary->axes[axis].title);
}

HsBox hs_plot_fit(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch = hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN});
    const HsBox fit = hs_sketch_view(sketch, (HsBox){0});
    return sketch->n_inner == 0 ? fit : (HsBox){.x = sketch->heights ? (HsRange){0} : fit.x};
}

bool hs_plot_has_data(HsPanel panel, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch = hs_panel_sketch(panel, snapshot, &(HsStyle){.clock = NAN});
    return sketch->marks->len > 0;
}

bool hs_plot_is_empty(HsPanel panel, const HsSnapshot *snapshot)
{
    if (hs_panels_with(HS_SHOWS_RUNS) & HS_PANELS(panel))
        return snapshot->n_runs == 0 && !hs_plot_has_data(panel, snapshot);
    g_autofree char *remark = hs_remark_on(snapshot, panel);
    bool of_period = panel == HS_PANEL_BRANCH && snapshot->settings->measured == HS_NONE;
    return (remark || of_period) && !hs_plot_has_data(panel, snapshot);
}

char *hs_plot_caveats(const HsSnapshot *snapshot, const char *said)
{
    g_autoptr(GString) remarks = g_string_new(NULL);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        g_autofree char *remark = hs_remark_on(snapshot, panel);
        if (remark && !hs_plot_is_empty(panel, snapshot))
            g_free(hs_remark_unsaid(remark, remarks));
    }
    g_autoptr(GString) known = g_string_new(said);
    return hs_remark_unsaid(g_strchug(remarks->str), known);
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
