/* The neighbourhood of a point of codimension two, with a portrait of each region. */
#include "analysis/unfolding/amplitude-system.h"
#include "analysis/unfolding/site-location.h"
#include "plot/panels/cycle-curves.h"
#include "plot/panels/region-portrait.h"
#include "report/normal-forms.h"

/* A stale one may be in other parameters, and then it has no place here. */
static const HsUnfolding *unfolding_of(const HsSnapshot *snapshot)
{
    const HsUnfolding *unfolding = snapshot->unfolding;
    const size_t *axes = snapshot->settings->chart;
    bool fits = unfolding && unfolding->chart->x.parameter == axes[0] &&
                unfolding->chart->y.parameter == axes[1];
    return fits ? unfolding : NULL;
}

static void name_axes(const HsChartSketch *drawing)
{
    HsSketch *sketch = drawing->sketch;
    if (drawing->beta) {
        sketch->x = (HsSketchAxis){.symbol = "β₁", .fixed = drawing->beta->beta_box.x};
        sketch->y = (HsSketchAxis){.symbol = "β₂", .fixed = drawing->beta->beta_box.y};
    } else {
        sketch->x = hs_axis_of_parameter(sketch, drawing->snapshot->model, drawing->chart->x);
        sketch->y = hs_axis_of_parameter(sketch, drawing->snapshot->model, drawing->chart->y);
    }
}

/* At a fold–Hopf point each of the two equilibria has half of the Hopf curve. */
static void add_curves(HsChartSketch drawing, const HsUnfolding *unfolding)
{
    if (unfolding->point->kind == HS_ZERO_HOPF)
        drawing.shading = NULL;
    hs_chart_sketch_add_curves(&drawing, unfolding->homoclinics,
                               drawing.snapshot->unfolding_state == HS_PART_STALE ? HS_STALE_FADE
                                                                                  : 0);
}

/* The point's symbol is the latest mark, since it comes last among its chart's. */
static void name_case(HsSketch *sketch, const HsUnfolding *unfolding)
{
    if (!unfolding->system)
        return;
    HsMark *mark = &g_array_index(sketch->marks, HsMark, sketch->marks->len - 1);
    mark->key = hs_phrase(sketch->texts, "%s (%s)", hs_word_special_point(unfolding->point->kind),
                          hs_keep(sketch->texts, hs_word_case(unfolding->point)));
}

/* A predicted curve stands in for the computed one until that arrives, or where there is none. */
static void add_predictions(const HsChartSketch *drawing, const HsUnfolding *unfolding)
{
    for (size_t i = 0; i < unfolding->predictions->len; i++) {
        const HsCurve *curve = unfolding->predictions->pdata[i];
        bool awaited = curve->kind == HS_CURVE_HOMOCLINIC
                           ? unfolding->homoclinics->len == 0
                           : curve->kind > HS_CURVE_HOMOCLINIC && !unfolding->cycle_curves;
        if (!drawing->snapshot->settings->predictions && !awaited)
            continue;
        hs_sketch_begin(drawing->sketch, (HsMark){.look = hs_look_of_prediction(),
                                                  .key = _("normal form"),
                                                  .rank = HS_RANK_SECOND});
        hs_chart_sketch_add_line(drawing, curve->points, curve->count);
    }
    for (size_t i = 0; i < unfolding->only_predicted->len; i++) {
        const HsCurve *curve = unfolding->only_predicted->pdata[i];
        const bool is_torus = curve->kind == HS_CURVE_TORUS;
        HsMark mark = {.look = hs_look_of_prediction(),
                       .key = is_torus ? _("third frequency (predicted)")
                                       : _("torus breaks up (predicted)")};
        mark.look.ink = is_torus ? HS_INK_TORUS : HS_INK_HOMOCLINIC;
        hs_sketch_begin(drawing->sketch, mark);
        hs_chart_sketch_add_line(drawing, curve->points, curve->count);
    }
}

/* A portrait that is still to come has its place kept for it. */
static void add_site(const HsChartSketch *drawing, const HsUnfolding *unfolding, size_t site,
                     const HsRegionPortrait *present)
{
    HsSketch *sketch = drawing->sketch;
    const HsRegionPortrait *portrait = hs_unfolding_portrait_of(unfolding, site);
    if (!portrait && drawing->snapshot->unfolding_state == HS_PART_READY)
        return;
    HsInset inset = {.sketch =
                         hs_region_portrait_sketch(unfolding, portrait, drawing->snapshot->model),
                     .tag = hs_phrase(sketch->texts, "%u", sketch->insets->len + 1),
                     .caption = hs_region_portrait_caption(unfolding, site, portrait),
                     .at = portrait ? hs_chart_sketch_place(drawing, portrait->at) : HS_GAP,
                     .highlighted = portrait && portrait == present};
    g_array_append_val(sketch->insets, inset);
    hs_sketch_symbol(sketch,
                     (HsMark){.look = {HS_CIRCLE, HS_INK_TEXT, .weight = 1.7},
                              .label = inset.tag,
                              .circled = true,
                              .layer = HS_LAYER_PORTRAITS,
                              .name = inset.caption,
                              .pick = HS_PICK_FEATURE,
                              .index = HS_NONE},
                     inset.at);
}

static void sketch_unfolding(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const HsUnfolding *unfolding = unfolding_of(snapshot);
    sketch->gridless = true;
    if (!unfolding)
        return;
    const HsChartSketch drawing = {sketch, snapshot, unfolding->chart,
                                   hs_snapshot_is_in_beta(snapshot) ? unfolding : NULL,
                                   unfolding->shading};
    name_axes(&drawing);
    hs_sketch_note_state(sketch, snapshot->unfolding_state);
    hs_chart_sketch_add_regions(&drawing);
    if (unfolding->cycle_curves) {
        hs_chart_sketch_add_cycle_regions(&drawing, unfolding->cycle_curves->cells);
        hs_chart_sketch_add_cycle_curves(&drawing, unfolding->cycle_curves->curves);
    }
    add_curves(drawing, unfolding);
    add_predictions(&drawing, unfolding);
    hs_chart_sketch_add_points(&drawing);
    name_case(sketch, unfolding);
    const HsSettings *settings = snapshot->settings;
    const HsPoint values = {settings->values[settings->chart[0]],
                            settings->values[settings->chart[1]]};
    const HsRegionPortrait *present =
        style->interactive && snapshot->unfolding_state == HS_PART_READY
            ? hs_unfolding_portrait_for(unfolding, values)
            : NULL;
    const size_t n_sites = unfolding->system ? unfolding->system->n_borders
                           : unfolding->map  ? HS_SITE_COUNT
                                             : 0;
    for (size_t site = 0; site < n_sites; site++)
        add_site(&drawing, unfolding, site, present);
    if (style->interactive)
        hs_chart_sketch_add_setting(&drawing, true);
}

static const GPtrArray *later_curves(const HsUnfolding *unfolding)
{
    return unfolding->cycle_curves ? unfolding->cycle_curves->curves : unfolding->homoclinics;
}

static void describe_unfolding(HsProse *prose, const HsSnapshot *snapshot)
{
    const HsUnfolding *unfolding = unfolding_of(snapshot);
    if (!unfolding)
        return;
    const HsSpecialPoint *point = unfolding->point;
    const char *meaning = hs_keep(prose->texts, hs_word_meaning(point));
    /* Translators: a kind such as "cusp", then its coefficients. */
    hs_say(prose, _("Unfolding of the %s point with %s."), hs_word_special_point(point->kind),
           hs_keep(prose->texts, hs_word_coefficients(point)));
    hs_say(prose, "%s", meaning);
    hs_curves_describe(prose, snapshot->model, unfolding->chart, later_curves(unfolding));
    for (size_t i = 0; i < unfolding->portraits->len; i++) {
        const HsRegionPortrait *portrait = unfolding->portraits->pdata[i];
        hs_say(prose, _("Portrait %zu: %s."), i + 1,
               hs_region_portrait_caption(unfolding, portrait->site, portrait));
    }
}

static void tabulate_unfolding(GString *csv, const HsSnapshot *snapshot)
{
    const HsUnfolding *unfolding = unfolding_of(snapshot);
    hs_curves_tabulate(csv, snapshot->model, unfolding ? unfolding->chart : NULL,
                       unfolding ? later_curves(unfolding) : NULL);
}

static HsPoint to_parameters(const HsSnapshot *snapshot, HsPoint point)
{
    const HsUnfolding *unfolding = unfolding_of(snapshot);
    return unfolding && hs_snapshot_is_in_beta(snapshot) ? hs_beta_map_invert(unfolding->map, point)
                                                         : point;
}

const HsPanelKind hs_unfolding_panel = {N_("Unfolding"), sketch_unfolding, describe_unfolding,
                                        tabulate_unfolding, to_parameters};
