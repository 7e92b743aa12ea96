/* The stability strip: where along a parameter one equilibrium is stable. */
#include "plot/panels/common.h"

static size_t count_stretches(const HsSnapshot *snapshot)
{
    return snapshot->sweep && snapshot->stretches ? snapshot->stretches->len : 0;
}

static const HsStretch *stretch_at(const HsSnapshot *snapshot, size_t index)
{
    return &g_array_index(snapshot->stretches, HsStretch, index);
}

static const char *stretch_name(GPtrArray *texts, const HsStretch *stretch)
{
    if (stretch->stable)
        return _("stable");
    if (stretch->unstable == HS_NONE)
        return _("undecided");
    return stretch->unstable == 0 ? _("neutral") : hs_phrase_unstable(texts, stretch->unstable);
}

static void add_stretch(HsSketch *sketch, const HsStretch *stretch)
{
    HsMark mark = {.look = {HS_AREA, HS_INK_MUTED, .fade = 0.75},
                   .label = stretch_name(sketch->texts, stretch)};
    if (stretch->unstable == HS_NONE) {
        mark.brief = "?";
    } else if (stretch->unstable > 0) {
        mark.brief = hs_phrase(sketch->texts, "%zu", stretch->unstable);
        mark.gloss = hs_phrase_unstable_gloss();
    }
    if (stretch->stable || (stretch->unstable != 0 && stretch->unstable != HS_NONE)) {
        mark.look = hs_look_of_region(stretch->unstable);
        mark.look.open = !stretch->stable;
    }
    mark.name = mark.label;
    hs_sketch_box(sketch, mark, (HsBox){stretch->range, {0, 1}});
}

static void add_void(HsSketch *sketch, HsRange range)
{
    const char *label = _("this equilibrium does not exist");
    if (hs_range_is_set(range))
        hs_sketch_box(
            sketch,
            (HsMark){
                .look = hs_look_of_void(), .label = label, .brief = _("absent"), .name = label},
            (HsBox){range, {0, 1}});
}

static void add_crossing(HsSketch *sketch, const HsSnapshot *snapshot,
                         const HsBifurcation *bifurcation)
{
    GPtrArray *texts = sketch->texts;
    size_t index = bifurcation - snapshot->sweep->bifurcations;
    size_t parameter = snapshot->sweep->axis.parameter;
    const char *name = hs_keep(texts, hs_word_bifurcation(snapshot->model, parameter, bifurcation));
    const char *brief = hs_word_bifurcation_briefly(bifurcation->kind);
    HsMark mark = {.look = hs_look_of_bifurcation(bifurcation),
                   .brief = brief ? brief : name,
                   .name = hs_phrase_bifurcation(texts, snapshot, bifurcation),
                   .pick = HS_PICK_FEATURE,
                   .index = index};
    mark.label = hs_phrase(texts, "%s, %s", name,
                           hs_phrase_value(texts, snapshot->model, parameter, bifurcation->value));
    if (bifurcation->kind == HS_HOPF) {
        bool rightwards = creal(bifurcation->hopf.slope) > 0;
        mark.look.shape = rightwards ? HS_TRIANGLE_RIGHT : HS_TRIANGLE_LEFT;
        if (mark.look.open)
            mark.key = rightwards ? _("roots cross to the right, subcritical")
                                  : _("roots cross to the left, subcritical");
        else
            mark.key = rightwards ? _("roots cross to the right") : _("roots cross to the left");
        if (!(fabs(bifurcation->hopf.l1) > 0))
            mark.key = rightwards ? _("roots cross to the right, degenerate")
                                  : _("roots cross to the left, degenerate");
        if (bifurcation->j != HS_NONE)
            mark.label =
                hs_phrase(texts, "%s = %s", name, hs_phrase_number(texts, bifurcation->value));
    }
    HsMark edge = {.look = {HS_LINE, mark.look.ink, .weight = 1.1},
                   .name = mark.name,
                   .pick = mark.pick,
                   .index = index};
    hs_sketch_rule_at_x(sketch, edge, bifurcation->value);
    hs_sketch_symbol(sketch, mark, (HsPoint){bifurcation->value, 1});
}

static void sketch_strip(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const HsSettings *settings = snapshot->settings;
    sketch->form = HS_FORM_BAND;
    sketch->gridless = true;
    if (settings->along == HS_NONE)
        return;
    sketch->x =
        hs_axis_of_parameter(sketch, snapshot->model, hs_settings_axis(settings, settings->along));
    hs_sketch_note_state(sketch, snapshot->sweep_state);
    size_t count = count_stretches(snapshot);
    if (count == 0 || snapshot->sweep->axis.parameter != settings->along)
        return;

    HsRange whole = snapshot->sweep->axis.range;
    add_void(sketch, (HsRange){whole.low, stretch_at(snapshot, 0)->range.low});
    add_void(sketch, (HsRange){stretch_at(snapshot, count - 1)->range.high, whole.high});
    for (size_t i = 0; i < count; i++)
        add_stretch(sketch, stretch_at(snapshot, i));
    for (size_t i = 0; i < snapshot->marks[settings->along]->len; i++)
        add_crossing(sketch, snapshot, snapshot->marks[settings->along]->pdata[i]);

    HsMark handle = hs_mark_of_setting();
    double value = settings->values[settings->along];
    hs_sketch_rule_at_x(sketch, handle, value);
    handle.look = (HsLook){HS_TARGET, HS_INK_SETTING,
                           .weight = style->bold          ? 6.5
                                     : style->interactive ? 4.8
                                                          : 3.8};
    handle.key = style->interactive
                     ? NULL
                     : hs_phrase_value(sketch->texts, snapshot->model, settings->along, value);
    hs_sketch_symbol(sketch, handle, (HsPoint){value, 0});
}

static void describe_strip(HsProse *prose, const HsSnapshot *snapshot)
{
    GPtrArray *texts = prose->texts;
    if (count_stretches(snapshot) == 0)
        return;
    hs_say(prose, _("Stability along %s."),
           hs_phrase_parameter(texts, snapshot->model, snapshot->sweep->axis.parameter));
    for (size_t i = 0; i < MIN(count_stretches(snapshot), 12); i++) {
        const HsStretch *stretch = stretch_at(snapshot, i);
        /* Translators: two numbers, then "stable" or "2 unstable roots". */
        hs_say(prose, _("From %s to %s: %s."), hs_phrase_number(texts, stretch->range.low),
               hs_phrase_number(texts, stretch->range.high), stretch_name(texts, stretch));
    }
}

static void tabulate_strip(GString *csv, const HsSnapshot *snapshot)
{
    hs_csv_add_heads(csv, "parameter from to unstable_roots stable");
    hs_csv_end_row(csv);
    for (size_t i = 0; i < count_stretches(snapshot); i++) {
        const HsStretch *stretch = stretch_at(snapshot, i);
        hs_csv_add_text(csv, snapshot->model->parameters[snapshot->sweep->axis.parameter].name);
        hs_csv_add_number(csv, stretch->range.low);
        hs_csv_add_number(csv, stretch->range.high);
        hs_csv_add_count(csv, stretch->unstable);
        hs_csv_add_count(csv, stretch->stable);
        hs_csv_end_row(csv);
    }
}

const HsPanelKind hs_strip_panel = {N_("Stability"), sketch_strip, describe_strip, tabulate_strip,
                                    NULL};
