/* The characteristic roots in the complex plane. */
#include "plot/panels/common.h"

static const HsSpectrum *spectrum_of(const HsSnapshot *snapshot)
{
    return snapshot->focus == HS_NONE ? NULL : snapshot->equilibria[snapshot->focus].spectrum;
}

/* A delay scatters roots over decades, and on linear axes the pair that matters would never be seen
 * to move. So the axes are linear only for rates too slow to show within the time span. */
static void bend_axes(HsSketch *sketch, const HsSnapshot *snapshot)
{
    if (snapshot->model->n_lags < 2 || !(snapshot->span > 0))
        return;
    /* Past these bounds, a drawable value over the knee would overflow. */
    sketch->x.knee = pow(10, CLAMP(round(log10(2 / snapshot->span)), -100, 100));
    sketch->y.knee = 100 * sketch->x.knee;
    sketch->x.knee /= 2;
    sketch->y.knee /= 2;
    const HsAxisOptions *axes = snapshot->settings->options[HS_PANEL_ROOTS].axes;
    sketch->x.knee *= axes[0].scale != HS_SCALE_LINEAR;
    sketch->y.knee *= axes[1].scale != HS_SCALE_LINEAR;
}

/* The sign of a root's real part: 0 where that is no more than rounding. */
static int side_of(HsComplex root)
{
    return fabs(creal(root)) <= 1e-12 * cabs(root) ? 0 : creal(root) > 0 ? 1 : -1;
}

static void add_roots(HsSketch *sketch, const HsSpectrum *spectrum, int side)
{
    HsMark mark = hs_mark_of_mode(side);
    mark.live = true;
    hs_sketch_begin(sketch, mark);
    for (size_t i = 0; i < spectrum->count; i++) {
        HsComplex root = spectrum->roots[i];
        if (side_of(root) != side)
            continue;
        hs_sketch_add(sketch, (HsPoint){creal(root), cimag(root)});
        if (cimag(root) != 0)
            hs_sketch_add(sketch, (HsPoint){creal(root), -cimag(root)});
    }
    hs_sketch_show_mark(sketch);
}

static void sketch_roots(HsSketch *sketch, const HsSnapshot *snapshot,
                         const HsStyle *style G_GNUC_UNUSED)
{
    const HsSpectrum *spectrum = spectrum_of(snapshot);
    sketch->x.symbol = "Re λ";
    sketch->y.symbol = "Im λ";
    bend_axes(sketch, snapshot);
    if (!spectrum)
        return;

    HsLook shade = hs_look_of_region(1);
    hs_sketch_box(sketch, (HsMark){.look = shade, .layer = HS_LAYER_REGIONS},
                  (HsBox){{0, INFINITY}, {-INFINITY, INFINITY}});
    hs_sketch_rule_at_y(sketch, (HsMark){.look = {HS_LINE, HS_INK_MUTED, .weight = 0.6}}, 0);
    hs_sketch_rule_at_x(sketch, (HsMark){.look = {HS_LINE, HS_INK_TEXT, .weight = 0.9}}, 0);
    for (int side = -1; side <= 1; side++)
        add_roots(sketch, spectrum, side);

    /* Leave room on both sides of the axis, for roots to cross into. */
    double size =
        MAX(snapshot->model->n_lags > 1 ? 0 : sketch->y.data.high, hs_range_width(sketch->x.data));
    double reach = sketch->x.knee > 0 ? 20 * sketch->x.knee : 0.25 * MAX(size, -sketch->x.data.low);
    hs_sketch_show(sketch, (HsPoint){reach, MAX(reach, sketch->y.knee)});
    hs_sketch_show(sketch, (HsPoint){-reach, -MAX(reach, sketch->y.knee)});
}

static void describe_roots(HsProse *prose, const HsSnapshot *snapshot)
{
    const HsSpectrum *spectrum = spectrum_of(snapshot);
    if (!spectrum || spectrum->count == 0)
        return;
    GPtrArray *texts = prose->texts;
    HsComplex first = spectrum->roots[0];
    const char *rightmost = hs_phrase_number(texts, creal(first));
    if (cimag(first) != 0)
        rightmost = hs_phrase(texts, "%s ± %si", rightmost, hs_phrase_number(texts, cimag(first)));
    /* Translators: a state such as "(2, 0.675)", "2 unstable roots", and a complex number. */
    hs_say(prose, _("Characteristic roots at %s: %s. Rightmost: %s."),
           hs_keep(texts,
                   hs_word_state(snapshot->model, snapshot->equilibria[snapshot->focus].state, 4)),
           spectrum->counted ? hs_phrase_unstable(texts, spectrum->unstable)
                             : _("an unknown number of unstable roots"),
           rightmost);
}

static void tabulate_roots(GString *csv, const HsSnapshot *snapshot)
{
    const HsSpectrum *spectrum = spectrum_of(snapshot);
    hs_csv_add_heads(csv, "re im");
    hs_csv_end_row(csv);
    for (size_t i = 0; spectrum && i < spectrum->count; i++) {
        HsComplex root = spectrum->roots[i];
        for (int sign = 1; sign >= (cimag(root) != 0 ? -1 : 1); sign -= 2) {
            hs_csv_add_numbers(csv, 2, (const double[]){creal(root), sign * cimag(root)});
            hs_csv_end_row(csv);
        }
    }
}

const HsPanelKind hs_roots_panel = {N_("Characteristic Roots"), sketch_roots, describe_roots,
                                    tabulate_roots, NULL};
