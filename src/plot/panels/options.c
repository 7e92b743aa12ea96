#include "plot/panels/options.h"

#include "plot/draw/typed-text.h"
#include "plot/panels/words.h"

/* How far below its top a fitted log axis goes. A run may decay for as long as its tolerance
 * allows; other curves merely pass through zero, and so does the range of a slider. */
static const double depth_of_runs = 1e-12, depth_of_others = 1e-3;

static HsMark *mark_at(const HsSketch *sketch, size_t index)
{
    return &g_array_index(sketch->marks, HsMark, index);
}

HsLayers hs_sketch_layers(const HsSketch *sketch, const HsSettings *settings, HsPanel panel)
{
    const HsLayers withheld = sketch->withheld | (sketch->gridless ? HS_LAYERS(HS_LAYER_GRID) : 0);
    HsLayers layers = 0;
    for (HsLayer layer = 0; layer < HS_LAYER_COUNT; layer++) {
        const HsLayerState state = hs_panel_options_layer(&settings->options[panel], layer);
        if (state == HS_ON || (state == HS_AUTOMATIC && !(withheld & HS_LAYERS(layer))))
            layers |= HS_LAYERS(layer);
    }
    return layers;
}

/* The axes stay as they were fitted, so that the rest holds still while a layer is switched. */
static void apply_layers(HsSketch *sketch, HsLayers layers, bool interactive)
{
    for (size_t i = 0; i < sketch->marks->len; i++) {
        HsMark *mark = mark_at(sketch, i);
        if (!(layers & HS_LAYERS(mark->layer)))
            *mark = (HsMark){.look.shape = HS_LINE};
        mark->name = mark->name ? mark->name : mark->key;
        if (!(layers & HS_LAYERS(HS_LAYER_LEGEND)))
            mark->key = NULL;
        if (!(layers & HS_LAYERS(HS_LAYER_LABELS)) && !mark->circled)
            mark->label = NULL;
    }
    sketch->gridless = !(layers & HS_LAYERS(HS_LAYER_GRID));
    if (!(layers & HS_LAYERS(HS_LAYER_PORTRAITS)))
        g_array_set_size(sketch->insets, 0);
    /* The window goes on saying it, since the next values may bring another. */
    if (!(layers & HS_LAYERS(HS_LAYER_CAVEAT)) && !interactive && sketch->marks->len > 0)
        sketch->remark = NULL;
}

HsRunStyle hs_style_of_run(const HsSnapshot *snapshot, const HsRun *run)
{
    const HsSettings *settings = snapshot->settings;
    unsigned pin = 0;
    if (run->pin && g_ptr_array_find(settings->pins, run->pin, &pin))
        return hs_run_styles_get(settings->pin_styles, pin);
    return hs_run_styles_get(settings->run_styles, (size_t)(run - snapshot->runs));
}

static bool is_ink_of_variable(HsInk ink)
{
    return ink >= HS_INK_VARIABLE && ink < HS_INK_VARIABLE + HS_VARIABLE_INKS;
}

/* Where one colour replaces those of several variables, dashes tell them apart. */
static HsDash dash_of_variable(const HsSketch *sketch, const HsMark *mark)
{
    unsigned earlier = 0;
    for (size_t i = 0; is_ink_of_variable(mark->look.ink) && i < sketch->marks->len; i++) {
        const HsMark *other = mark_at(sketch, i);
        if (other->run == mark->run && other->row == mark->row &&
            is_ink_of_variable(other->look.ink) && other->look.ink < mark->look.ink)
            earlier |= 1U << (other->look.ink - HS_INK_VARIABLE);
    }
    if (mark->course != HS_COURSE_GRAPH)
        return mark->look.dash;
    return (HsDash)(__builtin_popcount(earlier) % (HS_DASH_DOTTED + 1));
}

/* Whether it is the dot of the clock or its trail, rather than the run's own line. */
static bool is_of_clock(const HsMark *mark)
{
    return mark->live && mark->course == HS_COURSE_ANY;
}

static void apply_styles(HsSketch *sketch, const HsSnapshot *snapshot)
{
    for (size_t i = 0; i < sketch->marks->len; i++) {
        HsMark *mark = mark_at(sketch, i);
        if (mark->run && !is_of_clock(mark) && hs_style_of_run(snapshot, mark->run).coloured)
            mark->look.dash = dash_of_variable(sketch, mark);
    }
    for (size_t i = 0; i < sketch->marks->len; i++) {
        HsMark *mark = mark_at(sketch, i);
        const HsRunStyle style = mark->run ? hs_style_of_run(snapshot, mark->run) : (HsRunStyle){0};
        if (style.coloured) {
            mark->look.ink = (HsInk)(HS_INK_OWN + style.colour);
            mark->look.fade = is_of_clock(mark) ? mark->look.fade : 0;
        }
        mark->own_width = style.width > 0 && mark->look.shape == HS_LINE && !is_of_clock(mark);
        if (mark->own_width)
            mark->look.weight *= style.width;
        if (style.name && mark->key)
            mark->rank = HS_RANK_MAIN;
    }
}

/* The least positive coordinate of the runs, or else of the other marks, in one row or with
 * HS_NONE in all; infinite if there is none. */
static double least_positive(const HsSketch *sketch, size_t axis, size_t row, bool of_runs)
{
    double least = INFINITY;
    for (size_t i = 0; i < sketch->marks->len; i++) {
        const HsMark *mark = mark_at(sketch, i);
        const HsPoint *points = hs_sketch_points(sketch, mark);
        /* Nullclines and the flow follow the axes, so the axes cannot follow them. */
        if ((mark->run != NULL) != of_runs || mark->live || mark->layer == HS_LAYER_FLOW ||
            mark->layer == HS_LAYER_NULLCLINES || (row != HS_NONE && mark->row != row))
            continue;
        for (size_t k = 0; k < mark->count; k++) {
            const double value = axis == 0 ? points[k].x : points[k].y;
            least = value > HS_LEAST_ON_LOG ? fmin(least, value) : least;
        }
    }
    return least;
}

/* Makes a fit show what is positive. */
static void make_logarithmic(HsSketch *sketch, size_t index, size_t row)
{
    HsSketchAxis *axis = index == 0       ? &sketch->x
                         : row == HS_NONE ? &sketch->y
                                          : &sketch->inner[row];
    const bool fixed = hs_range_is_set(axis->fixed);
    HsRange *range = fixed ? &axis->fixed : &axis->data;
    axis->knee = HS_LOG_KNEE;
    if (!(range->high > HS_LEAST_ON_LOG / depth_of_runs)) {
        *range = (HsRange){0.1, 10};
        if (sketch->marks->len > 0 && !sketch->remark)
            sketch->remark = _("A log axis shows only positive values, and there are none.");
    } else if (range->low < depth_of_runs * range->high) {
        const double of_runs = fixed ? INFINITY : least_positive(sketch, index, row, true);
        const double of_others = fixed ? 0 : least_positive(sketch, index, row, false);
        range->low = isfinite(of_runs) ? fmax(of_runs, depth_of_runs * range->high)
                                       : fmax(of_others, depth_of_others * range->high);
        range->low = range->low < range->high ? range->low : range->high / 10;
    }
}

static void give_title(HsSketch *sketch, HsSketchAxis *axis, const char *typed)
{
    if (*typed) {
        axis->title = hs_keep(sketch->texts, hs_text_from_typed(typed));
        axis->own_title = true;
    }
}

static void apply_axis(HsSketch *sketch, size_t index, const HsAxisOptions *options)
{
    HsSketchAxis *axis = index == 0 ? &sketch->x : &sketch->y;
    if (options->scale == HS_SCALE_LINEAR)
        axis->knee = 0;
    else if (options->scale == HS_SCALE_LOG || hs_knee_is_log(axis->knee))
        make_logarithmic(sketch, index, HS_NONE);
    /* A row with nothing positive, as of a voltage, stays linear. */
    for (size_t row = 0; index == 1 && hs_sketch_has_rows(sketch) && row < sketch->n_inner; row++) {
        if (options->scale == HS_SCALE_LOG && sketch->inner[row].data.high > 0)
            make_logarithmic(sketch, index, row);
    }
    if (options->title && index == 1 && hs_sketch_has_rows(sketch)) {
        g_auto(GStrv) titles = g_strsplit(options->title, ";", (int)sketch->n_inner);
        for (size_t row = 0; titles[row]; row++)
            give_title(sketch, &sketch->inner[row], g_strstrip(titles[row]));
    } else if (options->title) {
        give_title(sketch, axis, options->title);
    }
}

void hs_sketch_apply_options(HsSketch *sketch, const HsSnapshot *snapshot, HsPanel panel,
                             const HsStyle *style)
{
    const HsPanelOptions *options = &snapshot->settings->options[panel];
    for (size_t axis = 0; axis < 2; axis++)
        apply_axis(sketch, axis, &options->axes[axis]);
    apply_styles(sketch, snapshot);
    apply_layers(sketch, hs_sketch_layers(sketch, snapshot->settings, panel), style->interactive);
    sketch->legend = options->legend;
    for (size_t i = 0; i < options->n_notes && sketch->marks->len > 0; i++) {
        HsNote note = options->notes[i];
        note.text = hs_text_from_typed(note.text ? note.text : "");
        note.at.y = sketch->form == HS_FORM_BAND ? 0.5 : note.at.y;
        hs_keep(sketch->texts, note.text);
        g_array_append_val(sketch->notes, note);
    }
}
