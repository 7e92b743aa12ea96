/* The chart of two parameters. */
#include "plot/panels/cycle-curves.h"

static void sketch_chart(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const HsSettings *settings = snapshot->settings;
    const HsChart *chart = snapshot->chart;
    if (settings->chart[0] == HS_NONE || settings->chart[1] == HS_NONE)
        return;
    sketch->x = hs_axis_of_parameter(sketch, snapshot->model,
                                     hs_settings_axis(settings, settings->chart[0]));
    sketch->y = hs_axis_of_parameter(sketch, snapshot->model,
                                     hs_settings_axis(settings, settings->chart[1]));
    sketch->gridless = true;
    hs_sketch_note_state(sketch, snapshot->chart_state);
    if (!chart || chart->x.parameter != settings->chart[0] ||
        chart->y.parameter != settings->chart[1])
        return;

    const HsChartSketch drawing = {sketch, snapshot, chart, NULL, snapshot->shading};
    hs_chart_sketch_add_regions(&drawing);
    if (snapshot->cycle_curves) {
        hs_chart_sketch_add_cycle_regions(&drawing, snapshot->cycle_curves->cells);
        hs_chart_sketch_add_cycle_curves(&drawing, snapshot->cycle_curves->curves);
    }
    hs_chart_sketch_add_curves(&drawing, snapshot->homoclinics,
                               snapshot->chart_state == HS_PART_STALE ? HS_STALE_FADE : 0);
    hs_chart_sketch_add_points(&drawing);
    hs_chart_sketch_add_setting(&drawing, style->interactive);
}

static void describe_chart(HsProse *prose, const HsSnapshot *snapshot)
{
    const HsChart *chart = snapshot->chart;
    if (!chart)
        return;
    const HsShading *shading = snapshot->shading;
    hs_say(prose,
           shading && shading->differs
               /* Translators: two parameters, then a percentage. */
               ? _("Chart of %s and %s. The equilibrium in focus is stable in %.0f%% of it.")
               /* Translators: two parameters, then a percentage. */
               : _("Chart of %s and %s. A positive equilibrium is stable in %.0f%% of it."),
           hs_phrase_parameter(prose->texts, snapshot->model, chart->x.parameter),
           hs_phrase_parameter(prose->texts, snapshot->model, chart->y.parameter),
           100 * hs_chart_share(chart, shading ? shading->cells : chart->cells, 0));
    hs_curves_describe(prose, snapshot->model, chart, snapshot->later_curves);
}

static void tabulate_chart(GString *csv, const HsSnapshot *snapshot)
{
    hs_curves_tabulate(csv, snapshot->model, snapshot->chart, snapshot->later_curves);
}

const HsPanelKind hs_chart_panel = {N_("Two-Parameter Chart"), sketch_chart, describe_chart,
                                    tabulate_chart, NULL};
