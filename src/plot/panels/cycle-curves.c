#include "plot/panels/cycle-curves.h"

static void add_region(const HsChartSketch *drawing, const GArray *cells, bool beside_equilibrium)
{
    const char *name =
        beside_equilibrium ? _("stable cycle and stable equilibrium") : _("two cycles, one stable");
    const HsMark mark = {
        .look = {HS_AREA, beside_equilibrium ? HS_INK_CYCLE : HS_INK_FOLD_OF_CYCLES, .fade = 0.78,
                 .open = true},
        .layer = HS_LAYER_REGIONS,
        .key = name,
        .rank = HS_RANK_SECOND,
    };
    bool begun = false;

    for (size_t i = 0; i < cells->len; i++) {
        const HsCell *cell = &g_array_index(cells, HsCell, i);
        if ((cell->unstable == 0) != beside_equilibrium || cell->count < 3)
            continue;
        if (!begun)
            hs_sketch_begin(drawing->sketch, mark);
        begun = true;
        hs_chart_sketch_add_line(drawing, cell->corners, cell->count);
        hs_sketch_add(drawing->sketch, HS_GAP);
    }
}

void hs_chart_sketch_add_cycle_regions(const HsChartSketch *drawing, const GArray *cells)
{
    add_region(drawing, cells, false);
    add_region(drawing, cells, true);
}

static HsInk ink_of(const HsCurve *curve)
{
    return curve->kind == HS_CURVE_FOLD_OF_CYCLES ? HS_INK_FOLD_OF_CYCLES
           : curve->kind == HS_CURVE_TORUS        ? HS_INK_TORUS
                                                  : HS_INK_PERIOD_DOUBLING;
}

static HsLayer layer_of(const HsCurve *curve)
{
    return curve->positive ? HS_LAYER_CYCLE_CURVES : HS_LAYER_BOUNDARY;
}

/* A bifurcation that no run can show, since the cycle is unstable on both sides, is drawn thin. */
static HsMark mark_of_stretch(GPtrArray *texts, const HsCurve *curve, bool stable)
{
    HsMark mark = {.look = {HS_LINE, ink_of(curve), .weight = 1.4},
                   .layer = layer_of(curve),
                   .key = hs_word_curve(curve),
                   .rank = HS_RANK_SECOND,
                   .pick = HS_PICK_CYCLE_CURVE};

    if (!curve->positive) {
        /* Translators: a curve such as "torus", of a cycle that lacks a population. */
        mark.key = hs_phrase(texts, _("%s (boundary)"), mark.key);
        mark.look.fade = 0.6;
    } else if (!stable) {
        /* Translators: a curve such as "torus", of a cycle that is unstable on both sides. */
        mark.key = hs_phrase(texts, _("%s (unstable)"), mark.key);
        mark.look.fade = 0.2;
    }
    if (!curve->positive || !stable) {
        mark.look.weight = 0.7;
        mark.rank = HS_RANK_THIRD;
    }
    mark.name = curve->ends[0] == HS_CURVE_END_CLOSED
                    ? mark.key
                    /* Translators: a curve such as "torus", then what lies at each of its ends. */
                    : hs_phrase(texts, _("%s; ends: %s, %s"), mark.key,
                                hs_curve_end_describe(curve->ends[0]),
                                hs_curve_end_describe(curve->ends[1]));
    return mark;
}

static void add_stretches(const HsChartSketch *drawing, const HsCurve *curve, size_t index)
{
    for (size_t start = 0, end; start + 1 < curve->count; start = end) {
        const bool stable = curve->cycles[start].stable;
        HsMark mark = mark_of_stretch(drawing->sketch->texts, curve, stable);

        for (end = start + 1; end + 1 < curve->count && curve->cycles[end].stable == stable;)
            end++;
        mark.index = index;
        hs_sketch_begin(drawing->sketch, mark);
        hs_chart_sketch_add_line(drawing, curve->points + start, end - start + 1);
    }
}

/* The other kinds of ends lie on something that is drawn already. A cusp ends one curve and begins
 * the next. */
static void add_end(const HsChartSketch *drawing, const HsCurve *curve, size_t which,
                    GArray *marked)
{
    static const struct {
        HsShape shape;
        const char *abbreviation;
    } symbols[HS_CURVE_END_LOST + 1] = {
        [HS_CURVE_END_RESONANCE_1_1] = {HS_CIRCLE, "R1"},
        [HS_CURVE_END_RESONANCE_1_2] = {HS_TRIANGLE_DOWN, "R2"},
        [HS_CURVE_END_CUSP] = {HS_TRIANGLE_UP, "CPC"},
    };
    const HsCurveEnd end = curve->ends[which];
    const HsPoint at = curve->points[which * (curve->count - 1)];
    HsMark mark = {.look = {symbols[end].shape, ink_of(curve), .weight = 2.4, .open = true},
                   .layer = curve->positive ? HS_LAYER_POINTS : HS_LAYER_BOUNDARY,
                   .key = hs_curve_end_describe(end),
                   .rank = HS_RANK_THIRD,
                   .label = curve->cycles[which * (curve->count - 1)].stable
                                ? symbols[end].abbreviation
                                : NULL,
                   .pick = HS_PICK_FEATURE,
                   .index = HS_NONE};

    if (end == HS_CURVE_END_LOST)
        mark = hs_mark_of_loss();
    else if (symbols[end].abbreviation == NULL)
        return;
    for (size_t i = 0; i < marked->len; i++)
        if (hs_chart_distance(drawing->chart, g_array_index(marked, HsPoint, i), at) == 0)
            return;
    g_array_append_val(marked, at);
    hs_sketch_symbol(drawing->sketch, mark, hs_chart_sketch_place(drawing, at));
}

void hs_chart_sketch_add_cycle_curves(const HsChartSketch *drawing, const GPtrArray *curves)
{
    g_autoptr(GArray) marked = g_array_new(false, false, sizeof(HsPoint));

    for (size_t i = 0; i < curves->len; i++)
        add_stretches(drawing, curves->pdata[i], i);
    for (size_t i = 0; i < 2 * (size_t)curves->len; i++)
        add_end(drawing, curves->pdata[i / 2], i % 2, marked);
}
