/* A cycle's Floquet multipliers against the unit circle. */
#include "report/multipliers.h"
#include "plot/panels/common.h"

/* A multiplier beyond this modulus is drawn at it, in its own direction. */
static const double farthest = 2.5;

static const HsOrbit *orbit_of(const HsSnapshot *snapshot)
{
    return snapshot->chosen_orbit == HS_NONE ? NULL
                                             : snapshot->orbits->pdata[snapshot->chosen_orbit];
}

static void add_unit_circle(HsSketch *sketch, HsLook look)
{
    const int segments = 120;
    hs_sketch_begin(
        sketch,
        (HsMark){.look = look, .layer = look.shape == HS_AREA ? HS_LAYER_REGIONS : HS_LAYER_NONE});
    for (int k = 0; k <= segments; k++)
        hs_sketch_add(sketch,
                      (HsPoint){cos(2 * G_PI * k / segments), sin(2 * G_PI * k / segments)});
    hs_sketch_show_mark(sketch);
}

static void add_multiplier(HsSketch *sketch, const HsOrbit *orbit, size_t index)
{
    HsComplex multiplier = orbit->multipliers[index];
    double modulus = cabs(multiplier);
    HsMark mark = hs_mark_of_mode(hs_multiplier_growth(orbit, index));
    if (index == orbit->trivial)
        mark = (HsMark){.look = {HS_SQUARE, HS_INK_CYCLE, .weight = 2.9},
                        .key = _("trivial"),
                        .rank = HS_RANK_SECOND};
    if (modulus > farthest) {
        mark.look.shape = creal(multiplier) < 0 ? HS_TRIANGLE_LEFT : HS_TRIANGLE_RIGHT;
        mark.key = _("off the scale");
        mark.name = mark.label =
            hs_phrase(sketch->texts, "|μ| = %s", hs_phrase_number(sketch->texts, modulus));
        multiplier = farthest * cexp(I * carg(multiplier));
    }
    hs_sketch_symbol(sketch, mark, (HsPoint){creal(multiplier), cimag(multiplier)});
    hs_sketch_show_mark(sketch);
}

static void sketch_multipliers(HsSketch *sketch, const HsSnapshot *snapshot,
                               const HsStyle *style G_GNUC_UNUSED)
{
    const HsOrbit *orbit = orbit_of(snapshot);
    sketch->form = HS_FORM_ISOMETRIC;
    sketch->x.symbol = "Re μ";
    sketch->y.symbol = "Im μ";
    sketch->x.data = sketch->y.data = (HsRange){-1.1, 1.1};
    if (!orbit)
        return;
    HsLook disc = hs_look_of_region(0);
    disc.fade = 0.9;
    add_unit_circle(sketch, disc);
    add_unit_circle(sketch, (HsLook){HS_LINE, HS_INK_TEXT, .weight = 0.9});
    for (size_t i = orbit->n_multipliers; i-- > 0;)
        add_multiplier(sketch, orbit, i);
}

static void describe_multipliers(HsProse *prose, const HsSnapshot *snapshot)
{
    const HsOrbit *orbit = orbit_of(snapshot);
    if (!orbit)
        return;
    hs_say(prose, _("Floquet multipliers of the cycle of period %s."),
           hs_phrase_number(prose->texts, orbit->period));
    size_t outside = hs_multipliers_count(orbit, 1);
    hs_say(prose,
           g_dngettext(GETTEXT_PACKAGE, "%zu lies outside the unit circle.",
                       "%zu lie outside the unit circle.", outside),
           outside);
    size_t largest = orbit->trivial == 0 ? 1 : 0;
    if (largest < orbit->n_multipliers)
        hs_say(prose, _("Apart from the trivial one, the largest has modulus %s."),
               hs_phrase_number(prose->texts, cabs(orbit->multipliers[largest])));
}

static void tabulate_multipliers(GString *csv, const HsSnapshot *snapshot)
{
    const HsOrbit *orbit = orbit_of(snapshot);
    hs_csv_add_heads(csv, "re im modulus");
    hs_csv_end_row(csv);
    for (size_t i = 0; orbit && i < orbit->n_multipliers; i++) {
        HsComplex multiplier = orbit->multipliers[i];
        hs_csv_add_numbers(
            csv, 3, (const double[]){creal(multiplier), cimag(multiplier), cabs(multiplier)});
        hs_csv_end_row(csv);
    }
}

const HsPanelKind hs_multipliers_panel = {N_("Floquet Multipliers"), sketch_multipliers,
                                          describe_multipliers, tabulate_multipliers, NULL};
