#include "plot/panels/common.h"

HsLook hs_look_of_equilibrium(HsEquilibriumType type)
{
    switch (type) {
    case HS_STABLE_NODE:
    case HS_STABLE_FOCUS:
        return (HsLook){HS_CIRCLE, HS_INK_STABLE, .weight = 3.6};
    case HS_UNSTABLE_NODE:
    case HS_UNSTABLE_FOCUS:
        return (HsLook){HS_CIRCLE, HS_INK_UNSTABLE, .weight = 3.6, .open = true};
    case HS_SADDLE:
        return (HsLook){HS_CROSSED_CIRCLE, HS_INK_UNSTABLE, .weight = 3.9};
    default:
        return (HsLook){HS_SQUARE, HS_INK_TEXT, .weight = 3.2, .open = true};
    }
}

HsLook hs_look_of_cycle(bool stable)
{
    return (HsLook){HS_LINE, HS_INK_CYCLE, stable ? 1.9 : 1.5,
                    .dash = stable ? HS_SOLID : HS_DASHED};
}

HsLook hs_look_of_bifurcation(const HsBifurcation *bifurcation)
{
    const HsInk ink = hs_ink_of_bifurcation(bifurcation->kind);

    switch (bifurcation->kind) {
    case HS_HOPF:
        /* Filled is supercritical and hollow subcritical, so one that is neither loses its ink. */
        return (HsLook){HS_DIAMOND, fabs(bifurcation->hopf.l1) > 0 ? ink : HS_INK_MUTED, 3.6,
                        .open = !(bifurcation->hopf.l1 < 0)};
    case HS_SINGULARITY:
        return (HsLook){HS_TRIANGLE_UP, ink, 3.4, .open = true};
    case HS_DOUBLE_ZERO:
        return (HsLook){HS_STAR, ink, .weight = 3.8};
    default:
        return (HsLook){HS_SQUARE, ink, 3, .open = bifurcation->kind != HS_FOLD};
    }
}

HsLook hs_look_of_region(size_t unstable)
{
    if (unstable == 0)
        return (HsLook){HS_AREA, HS_INK_STABLE, .fade = 0.78};
    return (HsLook){HS_AREA, HS_INK_UNSTABLE, .fade = 0.35 + 0.63 * pow(0.9, (double)unstable)};
}

HsLook hs_look_of_void(void)
{
    return (HsLook){HS_AREA, HS_INK_MUTED, .fade = 0.88, .grey_dash = HS_DOTTED};
}

HsLook hs_look_of_prediction(void)
{
    return (HsLook){HS_LINE, HS_INK_MUTED, 1.3, .dash = HS_DOTTED};
}

bool hs_orbit_is_on_boundary(const HsModel *model, const HsOrbit *orbit)
{
    for (size_t i = 0; i < orbit->n; i++) {
        if (model->variables[i].nonnegative && orbit->extent[i].high <= 0)
            return true;
    }
    return false;
}

const char *hs_key_of_cycle(bool stable)
{
    return stable ? _("stable cycle") : _("unstable cycle");
}

HsMark hs_mark_of_setting(void)
{
    return (HsMark){.look = {HS_LINE, HS_INK_SETTING, 0.9, .fade = 0.3},
                    .live = true,
                    .layer = HS_LAYER_CURSOR};
}

HsMark hs_mark_of_mode(int growth)
{
    if (growth < 0)
        return (HsMark){.look = {HS_CIRCLE, HS_INK_STABLE, .weight = 2.9}, .key = _("decaying")};
    if (growth > 0)
        return (HsMark){.look = {HS_CIRCLE, HS_INK_UNSTABLE, 3.5, .open = true},
                        .key = _("growing")};
    return (HsMark){.look = hs_look_of_equilibrium(HS_NON_HYPERBOLIC), .key = _("neutral")};
}

HsMark hs_mark_of_loss(void)
{
    return (HsMark){.look = {HS_CROSS, HS_INK_TEXT, .weight = 3.4},
                    .key = _("lost here"),
                    .rank = HS_RANK_SECOND,
                    .name = _("the curve could not be followed further")};
}

static HsSketchAxis named_axis(HsSketch *sketch, const char *symbol, const char *meaning)
{
    return (HsSketchAxis){.symbol = symbol,
                          .title =
                              meaning ? hs_phrase(sketch->texts, "%s, %s", meaning, symbol) : NULL,
                          .data = HS_RANGE_EMPTY};
}

HsSketchAxis hs_axis_of_output(HsSketch *sketch, const HsModel *model, size_t output)
{
    return named_axis(sketch, hs_phrase_output(sketch->texts, model, output),
                      output < model->n ? model->variables[output].meaning : NULL);
}

HsSketchAxis hs_axis_of_parameter(HsSketch *sketch, const HsModel *model, HsAxis axis)
{
    HsSketchAxis named =
        named_axis(sketch, hs_phrase_parameter(sketch->texts, model, axis.parameter),
                   model->parameters[axis.parameter].meaning);
    named.fixed = axis.range;
    return named;
}

void hs_sketch_note_state(HsSketch *sketch, HsPartState state)
{
    if (state == HS_PART_STALE)
        sketch->progress = _("Updating…");
    else if (state == HS_PART_PENDING && !sketch->progress)
        sketch->progress = _("Computing…");
}

void hs_csv_add_variable_names(GString *csv, const HsModel *model, const char *suffix)
{
    for (size_t i = 0; i < model->n; i++) {
        g_autofree char *head = g_strconcat(model->variables[i].name, suffix, NULL);
        hs_csv_add_text(csv, head);
    }
}

void hs_csv_add_numbers(GString *csv, size_t count, const double *values)
{
    for (size_t i = 0; i < count; i++)
        hs_csv_add_number(csv, values ? values[i] : NAN);
}

void hs_csv_add_count(GString *csv, size_t count)
{
    hs_csv_add_number(csv, count == HS_NONE ? NAN : (double)count);
}

void hs_csv_add_heads(GString *csv, const char *words)
{
    g_auto(GStrv) heads = g_strsplit(words, " ", -1);
    for (size_t i = 0; heads[i]; i++)
        hs_csv_add_text(csv, heads[i]);
}
