#include "plot/panels/curves.h"

#include "report/normal-forms.h"

enum {
    LONGEST_STATE = 4 /* that fits in a legend */
};

HsPoint hs_chart_sketch_place(const HsChartSketch *drawing, HsPoint parameters)
{
    return drawing->beta ? hs_beta_map_apply(drawing->beta->map, parameters) : parameters;
}

/* Adds the image of the edge from a to b after that of a, halved until it looks straight. */
static void add_bent_edge(const HsChartSketch *drawing, const HsPoint ends[2],
                          const HsPoint images[2], int depth)
{
    HsBox box = drawing->beta->beta_box;
    HsPoint middle = hs_between(ends[0], ends[1], 0.5),
            image = hs_chart_sketch_place(drawing, middle);
    HsPoint chord = hs_between(images[0], images[1], 0.5);
    double bend = hypot((image.x - chord.x) / hs_range_width(box.x),
                        (image.y - chord.y) / hs_range_width(box.y));
    if (depth < 6 && bend > 2e-4) {
        add_bent_edge(drawing, (const HsPoint[]){ends[0], middle},
                      (const HsPoint[]){images[0], image}, depth + 1);
        add_bent_edge(drawing, (const HsPoint[]){middle, ends[1]},
                      (const HsPoint[]){image, images[1]}, depth + 1);
    } else {
        hs_sketch_add(drawing->sketch, images[1]);
    }
}

void hs_chart_sketch_add_line(const HsChartSketch *drawing, const HsPoint *points, size_t count)
{
    HsPoint images[2] = {HS_GAP, HS_GAP};
    for (size_t i = 0; i < count; i++) {
        images[0] = images[1];
        images[1] = hs_chart_sketch_place(drawing, points[i]);
        if (drawing->beta && i > 0)
            add_bent_edge(drawing, points + i - 1, images, 0);
        else
            hs_sketch_add(drawing->sketch, images[1]);
    }
}

/* Where one count of unstable roots is all there is, its label serves as the key. */
static HsMark mark_of_region(GPtrArray *texts, int unstable, bool several_counts)
{
    HsMark mark = {
        .look = hs_look_of_void(), .rank = HS_RANK_BACKGROUND, .layer = HS_LAYER_REGIONS};
    if (unstable == HS_REGION_NO_EQUILIBRIUM) {
        mark.key = mark.label = _("no positive equilibrium");
    } else if (unstable == HS_REGION_OTHER_EQUILIBRIA) {
        mark.look.fade = 0.94;
        mark.key = mark.label = _("other equilibria only");
    } else if (unstable == HS_REGION_UNKNOWN) {
        mark.look = (HsLook){HS_AREA, HS_INK_MUTED, .fade = 0.6, .open = true};
        mark.key = mark.label = _("undecided");
        mark.brief = "?";
    } else if (unstable == 0) {
        mark.look = hs_look_of_region(0);
        mark.label = _("stable");
        mark.key = several_counts ? mark.label : NULL;
    } else {
        mark.look = hs_look_of_region((size_t)unstable);
        mark.label = hs_phrase_unstable(texts, (size_t)unstable);
        mark.brief = hs_phrase(texts, "%d", unstable);
        mark.key = mark.gloss = several_counts ? hs_phrase_unstable_gloss() : mark.label;
    }
    if (several_counts && unstable > 0)
        mark.rank = HS_RANK_MAIN;
    mark.name = mark.label;
    return mark;
}

static const GArray *cells_of(const HsChartSketch *drawing)
{
    return drawing->shading ? drawing->shading->cells : drawing->chart->cells;
}

static bool has_several_counts(const GArray *cells)
{
    int seen = 0;
    for (size_t i = 0; i < cells->len; i++) {
        const int unstable = g_array_index(cells, HsCell, i).unstable;
        if (unstable > 0 && seen > 0 && unstable != seen)
            return true;
        seen = MAX(seen, unstable);
    }
    return false;
}

/* All cells of one value make one mark, so that no seam shows between them. */
static void add_region(const HsChartSketch *drawing, int unstable)
{
    const GArray *cells = cells_of(drawing);
    hs_sketch_begin(drawing->sketch,
                    mark_of_region(drawing->sketch->texts, unstable, has_several_counts(cells)));
    for (size_t i = 0; i < cells->len; i++) {
        const HsCell *cell = &g_array_index(cells, HsCell, i);
        if (cell->unstable != unstable || cell->count < 3)
            continue;
        hs_chart_sketch_add_line(drawing, cell->corners, cell->count);
        if (drawing->beta)
            hs_chart_sketch_add_line(
                drawing, (const HsPoint[]){cell->corners[cell->count - 1], cell->corners[0]}, 2);
        hs_sketch_add(drawing->sketch, HS_GAP);
    }
}

void hs_chart_sketch_add_regions(const HsChartSketch *drawing)
{
    const GArray *cells = cells_of(drawing);
    for (int done = INT_MIN;;) {
        int next = INT_MAX;
        for (size_t i = 0; i < cells->len; i++) {
            int unstable = g_array_index(cells, HsCell, i).unstable;
            next = unstable > done ? MIN(next, unstable) : next;
        }
        if (next == INT_MAX)
            return;
        add_region(drawing, next);
        done = next;
    }
}

static HsLook look_of_curve(HsCurveKind kind)
{
    static const HsLook looks[] = {
        [HS_CURVE_HOPF] = {HS_LINE, HS_INK_CYCLE, .weight = 1.6},
        [HS_CURVE_FOLD] = {HS_LINE, HS_INK_TEXT, .weight = 1.2},
        [HS_CURVE_BRANCH_POINT] = {HS_LINE, HS_INK_BRANCH_POINT, .weight = 1.2},
        [HS_CURVE_SINGULARITY] = {HS_LINE, HS_INK_TEXT, .weight = 1.2, .dash = HS_DASH_DOTTED},
        [HS_CURVE_HOMOCLINIC] = {HS_LINE, HS_INK_HOMOCLINIC, .weight = 1.4},
    };
    return looks[kind];
}

/* The sign of l1 along a segment: 0 where it is undefined, and off Hopf curves. */
static int criticality(const HsCurve *curve, size_t segment)
{
    if (!curve->l1)
        return 0;
    double first = curve->l1[segment], second = curve->l1[segment + 1];
    double l1 = isnan(first) ? second : isnan(second) ? first : first + second;
    return (l1 > 0) - (l1 < 0);
}

/* Whether a segment concerns the equilibrium that the chart is shaded for. */
static bool is_own(const HsCurve *curve, const bool *own, size_t segment)
{
    return own ? own[segment] : curve->positive || curve->kind == HS_CURVE_BRANCH_POINT;
}

static const char *of_other_equilibrium(const HsChartSketch *drawing, const char *name)
{
    /* Translators: a curve or a point such as "fold". */
    return hs_phrase(drawing->sketch->texts, _("%s (other equilibrium)"), name);
}

static void play_down(const HsChartSketch *drawing, const HsCurve *curve, HsMark *mark)
{
    const char *name = hs_word_curve(curve);
    mark->rank = HS_RANK_THIRD;
    if (curve->positive || curve->kind == HS_CURVE_BRANCH_POINT) {
        mark->name = of_other_equilibrium(drawing, mark->key ? mark->key : name);
        mark->key = of_other_equilibrium(drawing, name);
        mark->look.weight = 0.8;
        mark->look.fade = 0.5;
    } else {
        /* Translators: a curve such as "fold", of an equilibrium that lacks a population. */
        mark->key = hs_phrase(drawing->sketch->texts, _("%s (boundary)"), name);
        mark->layer = HS_LAYER_BOUNDARY;
        mark->look.weight = 0.7;
        mark->look.fade = curve->kind == HS_CURVE_HOPF ? 0.72 : 0.4;
        mark->look.dash = look_of_curve(curve->kind).dash;
    }
}

/* Adds the stretches that are the shaded equilibrium's own, or else the others. */
static void add_stretches(const HsChartSketch *drawing, const HsCurve *curve, const bool *own,
                          bool owned, double fade)
{
    for (size_t start = 0, end; start + 1 < curve->count; start = end) {
        int sign = criticality(curve, start);
        for (end = start + 1; end + 1 < curve->count && criticality(curve, end) == sign &&
                              is_own(curve, own, end) == is_own(curve, own, start);)
            end++;
        if (is_own(curve, own, start) != owned)
            continue;
        HsMark mark = {.look = look_of_curve(curve->kind),
                       .pick = HS_PICK_FEATURE,
                       .index = HS_NONE,
                       .key = curve->l1 ? hs_phrase_hopf(sign) : hs_word_curve(curve)};
        if (curve->l1)
            mark.look.dash = sign < 0 ? HS_SOLID : sign > 0 ? HS_DASHED : HS_DASH_DOTTED;
        mark.look.fade = fade;
        /* Beside a special point l1 may be undefined, for too short a way to see. */
        if (curve->l1 && sign == 0 && end - start <= 2 && curve->count > 10)
            mark.key = NULL;
        if (!owned)
            play_down(drawing, curve, &mark);
        hs_sketch_begin(drawing->sketch, mark);
        hs_chart_sketch_add_line(drawing, curve->points + start, end - start + 1);
    }
}

/* Labels each part of a Hopf curve as τⱼ±, through a line of no width. The lowest j come first. */
static void add_delay_labels(const HsChartSketch *drawing, const HsCurve *curve, const bool *own)
{
    const HsModel *model = drawing->snapshot->model;
    const HsAxis *delay = hs_chart_delay_axis(drawing->chart, model);
    for (size_t start = 0, end; delay && start < curve->count; start = end) {
        for (end = start + 1; end < curve->count && curve->j[end] == curve->j[start] &&
                              curve->direction[end] == curve->direction[start] &&
                              is_own(curve, own, end - 1) == is_own(curve, own, start);)
            end++;
        if (curve->j[start] == HS_NONE || curve->direction[start] == 0 ||
            !is_own(curve, own, start))
            continue;
        const HsBifurcation like = {
            .kind = HS_HOPF, .j = curve->j[start], .hopf.slope = curve->direction[start]};
        const char *label =
            hs_keep(drawing->sketch->texts, hs_word_bifurcation(model, delay->parameter, &like));
        const char *name = hs_phrase(drawing->sketch->texts, "%s, %s", hs_word_curve(curve), label);
        hs_sketch_begin(drawing->sketch,
                        (HsMark){.look = {HS_LINE, HS_INK_CYCLE, .weight = 0},
                                 .rank = (HsRank)MIN(curve->j[start], HS_RANK_BACKGROUND),
                                 .label = label,
                                 .name = name});
        hs_chart_sketch_add_line(drawing, curve->points + start, end - start);
    }
}

static void add_curve(const HsChartSketch *drawing, const HsCurve *curve, const bool *own,
                      double fade)
{
    add_stretches(drawing, curve, own, true, fade);
    if (curve->j && !drawing->beta)
        add_delay_labels(drawing, curve, own);
    for (size_t end = 0; end < 2 && curve->count > 0; end++) {
        if (curve->lost[end])
            hs_sketch_symbol(
                drawing->sketch, hs_mark_of_loss(),
                hs_chart_sketch_place(drawing, curve->points[end * (curve->count - 1)]));
    }
}

static const bool *own_segments(const HsChartSketch *drawing, size_t curve)
{
    return drawing->shading ? drawing->shading->own_curves->pdata[curve] : NULL;
}

/* Other equilibria's curves come last, since of two dashed lines in one place the first is drawn.
 */
void hs_chart_sketch_add_curves(const HsChartSketch *drawing, const GPtrArray *homoclinics,
                                double fade)
{
    const GPtrArray *curves = drawing->chart->curves;
    for (size_t i = 0; i < curves->len; i++)
        add_curve(drawing, curves->pdata[i], own_segments(drawing, i), 0);
    for (size_t i = 0; i < curves->len; i++)
        add_stretches(drawing, curves->pdata[i], own_segments(drawing, i), false, 0);
    for (size_t i = 0; homoclinics && i < homoclinics->len; i++) {
        add_curve(drawing, homoclinics->pdata[i], NULL, fade);
        add_stretches(drawing, homoclinics->pdata[i], NULL, false, fade);
    }
}

void hs_chart_sketch_add_points(const HsChartSketch *drawing)
{
    static const struct {
        HsLook look;
        const char *abbreviation;
    } kinds[] = {
        [HS_BOGDANOV_TAKENS] = {{HS_STAR, HS_INK_TEXT, .weight = 3.8}, "BT"},
        [HS_GENERALIZED_HOPF] = {{HS_DIAMOND, HS_INK_TEXT, 2.9, .open = true}, "GH"},
        [HS_ZERO_HOPF] = {{HS_SQUARE, HS_INK_TEXT, .weight = 2.7}, "ZH"},
        [HS_DOUBLE_HOPF] = {{HS_DIAMOND, HS_INK_TEXT, .weight = 2.9}, "HH"},
        [HS_CUSP] = {{HS_TRIANGLE_UP, HS_INK_TEXT, .weight = 2.9}, "CP"},
    };
    for (size_t i = 0; i < drawing->chart->points->len; i++) {
        const HsSpecialPoint *point = drawing->chart->points->pdata[i];
        HsMark mark = {.look = kinds[point->kind].look,
                       .key = hs_word_special_point(point->kind),
                       .rank = HS_RANK_SECOND,
                       .layer = HS_LAYER_POINTS,
                       .label = kinds[point->kind].abbreviation,
                       .pick = HS_PICK_FEATURE,
                       .index = i};
        if (drawing->shading && !drawing->shading->own_points[i]) {
            mark.key = of_other_equilibrium(drawing, mark.key);
            mark.rank = HS_RANK_THIRD;
            mark.look.fade = 0.6;
        }
        g_autofree char *coefficients = hs_word_coefficients(point);
        if (coefficients != NULL)
            mark.name = hs_phrase(drawing->sketch->texts, "%s: %s", mark.key, coefficients);
        hs_sketch_symbol(drawing->sketch, mark, hs_chart_sketch_place(drawing, point->at));
    }
}

void hs_chart_sketch_add_setting(const HsChartSketch *drawing, bool interactive)
{
    const double *values = drawing->snapshot->settings->values;
    const HsModel *model = drawing->snapshot->model;
    GPtrArray *texts = drawing->sketch->texts;
    size_t x = drawing->chart->x.parameter, y = drawing->chart->y.parameter;
    HsMark mark = {.look = {HS_TARGET, HS_INK_SETTING, .weight = interactive ? 4.8 : 3.8},
                   .live = interactive,
                   .layer = HS_LAYER_CURSOR,
                   .rank = HS_RANK_SECOND};
    if (!interactive)
        mark.key = hs_phrase(texts, "%s, %s", hs_phrase_value(texts, model, x, values[x]),
                             hs_phrase_value(texts, model, y, values[y]));
    if (!interactive && drawing->shading && drawing->shading->differs &&
        drawing->snapshot->focus != HS_NONE && model->n <= LONGEST_STATE) {
        const double *state = drawing->snapshot->equilibria[drawing->snapshot->focus].state;
        /* Translators: the values of two parameters, then the state of an equilibrium. */
        mark.key = hs_phrase(texts, _("%s: shaded for %s"), mark.key,
                             hs_keep(texts, hs_word_state(model, state, 3)));
    }
    hs_sketch_symbol(drawing->sketch, mark,
                     hs_chart_sketch_place(drawing, (HsPoint){values[x], values[y]}));
}

static void describe_curves(HsProse *prose, const GPtrArray *curves)
{
    for (size_t sort = 0; sort < 2 * (size_t)HS_CURVE_KINDS; sort++) {
        const char *name = NULL;
        size_t count = 0;
        for (size_t i = 0; i < curves->len; i++) {
            const HsCurve *curve = curves->pdata[i];
            if (2 * curve->kind + curve->heteroclinic == sort) {
                name = hs_word_curve(curve);
                count++;
            }
        }
        if (count > 0)
            /* Translators: %s is a kind of curve, such as "fold". */
            hs_say(prose, g_dngettext(GETTEXT_PACKAGE, "%zu curve: %s.", "%zu curves: %s.", count),
                   count, name);
    }
}

void hs_curves_describe(HsProse *prose, const HsModel *model, const HsChart *chart,
                        const GPtrArray *later)
{
    describe_curves(prose, chart->curves);
    if (later)
        describe_curves(prose, later);
    for (size_t i = 0; i < MIN(chart->points->len, 12); i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        /* Translators: a kind such as "cusp", then two values such as "H = 0.1875". */
        hs_say(prose, _("Special point: %s, at %s and %s."), hs_word_special_point(point->kind),
               hs_phrase_value(prose->texts, model, chart->x.parameter, point->at.x),
               hs_phrase_value(prose->texts, model, chart->y.parameter, point->at.y));
    }
}

static void tabulate_curve(GString *csv, const HsCurve *curve, size_t number, size_t n)
{
    for (size_t i = 0; i < curve->count; i++) {
        bool numbered = curve->j && curve->j[i] != HS_NONE;
        hs_csv_add_text(csv, hs_curve_kind_name(curve->kind));
        hs_csv_add_count(csv, number);
        hs_csv_add_numbers(csv, 2, (const double[]){curve->points[i].x, curve->points[i].y});
        hs_csv_add_numbers(csv, n, curve->states ? curve->states + i * n : NULL);
        hs_csv_add_numbers(csv, 1, curve->omega ? curve->omega + i : NULL);
        hs_csv_add_numbers(csv, 1, curve->l1 ? curve->l1 + i : NULL);
        hs_csv_add_count(csv, numbered ? curve->j[i] : HS_NONE);
        hs_csv_add_number(csv, numbered ? (double)curve->direction[i] : NAN);
        hs_csv_add_number(csv, curve->cycles ? curve->cycles[i].period : NAN);
        hs_csv_add_number(csv, curve->cycles ? curve->cycles[i].angle : NAN);
        hs_csv_end_row(csv);
    }
}

void hs_curves_tabulate(GString *csv, const HsModel *model, const HsChart *chart,
                        const GPtrArray *later)
{
    hs_csv_add_heads(csv, "kind curve");
    hs_csv_add_text(csv, chart ? model->parameters[chart->x.parameter].name : "first");
    hs_csv_add_text(csv, chart ? model->parameters[chart->y.parameter].name : "second");
    hs_csv_add_variable_names(csv, model, "");
    hs_csv_add_heads(csv, "omega l1 j direction period angle");
    hs_csv_end_row(csv);
    if (!chart)
        return;

    for (size_t i = 0; i < chart->curves->len; i++)
        tabulate_curve(csv, chart->curves->pdata[i], i + 1, model->n);
    for (size_t i = 0; later && i < later->len; i++)
        tabulate_curve(csv, later->pdata[i], chart->curves->len + i + 1, model->n);
    for (size_t i = 0; i < chart->points->len; i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        hs_csv_add_text(csv, hs_special_kind_name(point->kind));
        hs_csv_add_numbers(csv, 3, (const double[]){NAN, point->at.x, point->at.y});
        hs_csv_add_numbers(csv, model->n, point->state);
        hs_csv_add_numbers(csv, 6, NULL);
        hs_csv_end_row(csv);
    }
}
