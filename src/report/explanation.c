/* The numbers behind the status. */
#include "model/typeset.h"
#include "report/multipliers.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

static const int digits = 6;

static void explanation_free(void *data)
{
    HsExplanation *explanation = data;

    g_free(explanation->heading);
    g_free(explanation->text);
    g_ptr_array_unref(explanation->rows);
    g_free(explanation);
}

/* Appends a part, which takes over the heading and the text. */
static HsExplanation *add_part(GPtrArray *parts, char *heading, char *text)
{
    HsExplanation *part = g_new(HsExplanation, 1);

    part->heading = heading;
    part->text = text;
    part->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_ptr_array_add(parts, part);
    return part;
}

#define ADD_HEADS(part, ...)                                                                       \
    g_ptr_array_add((part)->rows, g_strdupv((GStrv)(const char *[]){__VA_ARGS__, NULL}))

/* The row takes over its cells. */
#define ADD_ROW(part, ...)                                                                         \
    G_STMT_START                                                                                   \
    {                                                                                              \
        char *const cells[] = {__VA_ARGS__, NULL};                                                 \
        g_ptr_array_add((part)->rows, g_memdup2(cells, sizeof cells));                             \
    }                                                                                              \
    G_STMT_END

static char *number(double value)
{
    return hs_word_number(value, digits);
}

static char *word_root(HsComplex root)
{
    g_autofree char *real = number(creal(root));
    g_autofree char *imaginary = number(fabs(cimag(root)));

    return cimag(root) == 0 ? g_strdup(real) : g_strdup_printf("%s ± %si", real, imaginary);
}

static char *word_unstable(const HsSpectrum *spectrum)
{
    if (spectrum->counted)
        return g_strdup_printf("%zu", spectrum->unstable);
    return spectrum->unstable > 0 ? g_strdup_printf("≥ %zu", spectrum->unstable)
                                  : g_strdup(_("unknown"));
}

static char *along_name(const HsSnapshot *snapshot)
{
    return hs_typeset_plain_name(snapshot->model->parameters[snapshot->settings->along].name);
}

static void explain_equilibria(GPtrArray *parts, const HsSnapshot *snapshot)
{
    if (snapshot->n_steady == 0)
        return;

    HsExplanation *part =
        add_part(parts, g_strdup(_("Equilibria")), g_strdup(snapshot->steady_caveat));
    ADD_HEADS(part, _("state"), _("type"), _("unstable roots"), _("rightmost root"));
    for (size_t i = 0; i < snapshot->n_steady; i++) {
        const HsSpectrum *spectrum = snapshot->steady[i].spectrum;
        if (part->text == NULL)
            part->text = g_strdup(spectrum->caveat);
        ADD_ROW(part, hs_word_state(snapshot->model, snapshot->steady[i].state, digits),
                g_strdup(hs_word_equilibrium_type(spectrum->type)), word_unstable(spectrum),
                spectrum->count > 0 ? word_root(spectrum->roots[0]) : number(NAN));
    }
}

static double crossing_frequency(const HsSwitching *switching, int direction)
{
    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = &g_array_index(switching->families, HsCrossingFamily, i);
        if (family->direction == direction)
            return family->omega;
    }
    return NAN;
}

static void explain_characteristic(GPtrArray *parts, const HsSwitching *switching)
{
    HsExplanation *part = add_part(
        parts, g_strdup(_("Characteristic equation")),
        g_strdup(_("The roots solve λ² + pλ + r + (sλ + q) exp(−λτ) = 0. They can lie at ±iω only "
                   "if ω⁴ − (s² − p² + 2r)ω² + r² − q² = 0. As the delay grows, they cross to the "
                   "right at ω₊ and to the left at ω₋.")));

    ADD_HEADS(part, "p", "r", "s", "q", "ω₊", "ω₋");
    ADD_ROW(part, number(switching->p), number(switching->r), number(switching->s),
            number(switching->q), number(crossing_frequency(switching, 1)),
            number(crossing_frequency(switching, -1)));
}

static const char *verdict_meaning(const HsSwitching *switching)
{
    switch (switching->verdict) {
    case HS_ABSOLUTELY_STABLE:
        return _("The equilibrium is stable without delay, and no root ever crosses the axis.");
    case HS_CONDITIONALLY_STABLE:
        return _("The equilibrium is stable up to the first critical delay, and never again.");
    case HS_SWITCHES:
        return _("Roots cross in both directions. Each return to stability counts as one switch, "
                 "and after the last it is lost for good.");
    case HS_NEVER_STABLE:
        if (switching->marginal)
            return _("A root stays on the imaginary axis, whatever the delay.");
        return _("The equilibrium is not stable without delay, and no delay steadies it.");
    default:
        return NULL;
    }
}

static void explain_switching(GPtrArray *parts, const HsSwitching *switching)
{
    if (switching->classical)
        explain_characteristic(parts, switching);

    HsExplanation *part = add_part(
        parts, hs_word_verdict(switching),
        g_strdup(switching->caveat != NULL ? switching->caveat : verdict_meaning(switching)));
    if (switching->families->len > 0)
        ADD_HEADS(part, _("roots cross"), "ω", _("first at"), _("then every"));
    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = &g_array_index(switching->families, HsCrossingFamily, i);
        ADD_ROW(part, g_strdup(family->direction > 0 ? _("to the right") : _("to the left")),
                number(family->omega), number(family->first), number(family->spacing));
    }
}

static void explain_stretches(GPtrArray *parts, const HsSnapshot *snapshot)
{
    if (snapshot->stretches == NULL || snapshot->stretches->len == 0)
        return;

    g_autofree char *name = along_name(snapshot);
    HsExplanation *part = add_part(parts, g_strdup_printf(_("Stability along %s"), name),
                                   g_strdup(snapshot->sweep->caveat));
    ADD_HEADS(part, _("from"), _("to"), _("unstable roots"), "");
    for (size_t i = 0; i < snapshot->stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(snapshot->stretches, HsStretch, i);
        ADD_ROW(part, number(stretch->range.low), number(stretch->range.high),
                stretch->unstable != HS_NONE ? g_strdup_printf("%zu", stretch->unstable)
                                             : g_strdup(_("unknown")),
                g_strdup(stretch->stable          ? _("stable")
                         : stretch->unstable == 0 ? _("neutral")
                                                  : ""));
    }
}

static const char *word_birth(const HsHopf *hopf)
{
    if (!(fabs(hopf->l1) > 0) || isnan(hopf->mu2))
        return _("degenerate");
    if (hopf->l1 < 0)
        return hopf->mu2 > 0 ? _("supercritical, above") : _("supercritical, below");
    return hopf->mu2 > 0 ? _("subcritical, above") : _("subcritical, below");
}

static bool is_hopf_on_strip(const HsSnapshot *snapshot, const HsBifurcation *point)
{
    return point->kind == HS_HOPF &&
           g_ptr_array_find((GPtrArray *)snapshot->marks[snapshot->settings->along], point, NULL);
}

static void explain_hopf_points(GPtrArray *parts, const HsSnapshot *snapshot)
{
    const HsSweep *sweep = snapshot->sweep;
    g_autofree char *name = along_name(snapshot);
    HsExplanation *part = NULL;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];
        const HsHopf *hopf = &point->hopf;
        if (!is_hopf_on_strip(snapshot, point))
            continue;
        if (part == NULL) {
            part = add_part(parts, g_strdup(_("Hopf points")),
                            g_strdup(_("Where ℓ₁ < 0 the onset is supercritical: the cycle is born "
                                       "stable, unless other roots are unstable already. It lies "
                                       "above the point if μ₂ > 0, and its period grows with its "
                                       "size if T₂ > 0.")));
            ADD_HEADS(part, "", name, "ω", _("speed"), "ℓ₁", "μ₂", "T₂", _("cycle"));
        }
        ADD_ROW(part, hs_word_bifurcation(snapshot->model, sweep->axis.parameter, point),
                number(point->value), number(hopf->omega), hs_word_number(creal(hopf->slope), 4),
                hs_word_number(hopf->l1, 4), hs_word_number(hopf->mu2, 4),
                hs_word_number(hopf->t2, 4), g_strdup(word_birth(hopf)));
    }
}

static void explain_other_points(GPtrArray *parts, const HsSnapshot *snapshot)
{
    const HsSweep *sweep = snapshot->sweep;
    g_autofree char *name = along_name(snapshot);
    HsExplanation *part = NULL;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];
        if (is_hopf_on_strip(snapshot, point))
            continue;
        if (part == NULL) {
            part = add_part(parts, g_strdup(_("Other bifurcations of equilibria")), NULL);
            ADD_HEADS(part, "", name, _("state"));
        }
        ADD_ROW(part, hs_word_bifurcation(snapshot->model, sweep->axis.parameter, point),
                number(point->value), hs_word_state(snapshot->model, point->state, digits));
    }
}

static void explain_orbits(GPtrArray *parts, const HsSnapshot *snapshot)
{
    if (snapshot->orbits->len == 0)
        return;

    HsExplanation *part = add_part(parts, g_strdup(_("Cycles at these values")), NULL);
    ADD_HEADS(part, _("period"), _("variable"), _("least"), _("greatest"),
              _("unstable multipliers"));
    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        const HsOrbit *orbit = snapshot->orbits->pdata[i];
        const size_t moving = hs_orbit_first_moving(orbit);
        ADD_ROW(part, number(orbit->period),
                hs_typeset_plain_name(snapshot->model->variables[moving].name),
                number(orbit->extent[moving].low), number(orbit->extent[moving].high),
                orbit->doubtful ? g_strdup(_("uncertain"))
                                : g_strdup_printf("%zu", hs_multipliers_count(orbit, 1)));
    }
}

GPtrArray *hs_word_explanations(const HsSnapshot *snapshot)
{
    GPtrArray *parts = g_ptr_array_new_with_free_func(explanation_free);

    explain_equilibria(parts, snapshot);
    if (snapshot->switching != NULL)
        explain_switching(parts, snapshot->switching);
    if (snapshot->sweep_state == HS_PART_READY) {
        explain_stretches(parts, snapshot);
        explain_hopf_points(parts, snapshot);
        explain_other_points(parts, snapshot);
    }
    explain_orbits(parts, snapshot);
    return parts;
}
