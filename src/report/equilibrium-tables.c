/* The equilibria, their roots, and their bifurcations along a parameter. */
#include "explore/tasks/equilibria.h"
#include "model/typeset.h"
#include "report/characteristic-equation.h"
#include "report/multipliers.h"
#include "report/normal-forms.h"
#include "report/reduction-notes.h"
#include "report/tables.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_POINTS = 8, /* of a chart, in one table */
    DIGITS = 6,
    COEFFICIENT_DIGITS = 4,
    LEAST_ROOTS = 6,   /* of each equilibrium, in JSON */
    MOST_EXPANDED = 6, /* equilibria whose characteristic equations a document gives */
};

static char *word_root(HsComplex root)
{
    g_autofree char *real = hs_word_number(creal(root), DIGITS);
    g_autofree char *imaginary = hs_word_number(fabs(cimag(root)), DIGITS);

    return cimag(root) == 0 ? g_strdup(real) : g_strdup_printf("%s ± %si", real, imaginary);
}

static char *word_coefficient(const HsHopf *hopf)
{
    if (isnan(hopf->l1))
        return hs_word_number(NAN, COEFFICIENT_DIGITS);

    /* ℓ₁ is 0 where the real part is only rounding. */
    const HsComplex value = hopf->l1 * hopf->omega + I * cimag(hopf->c1);
    g_autofree char *real = hs_word_number(creal(value), COEFFICIENT_DIGITS);
    g_autofree char *imaginary = hs_word_number(fabs(cimag(value)), COEFFICIENT_DIGITS);

    return g_strdup_printf("%s %s %si", real, cimag(value) < 0 ? "−" : "+", imaginary);
}

static char *along_name(const HsSnapshot *snapshot)
{
    return hs_typeset_plain_name(snapshot->model->parameters[snapshot->settings->along].name);
}

static void add_equilibrium_cells(HsReport *report, const HsModel *model,
                                  const HsClassifiedEquilibrium *equilibrium,
                                  const HsSpectrum *spectrum)
{
    static const char *const types[] = {
        [HS_STABLE_NODE] = "stable-node",
        [HS_STABLE_FOCUS] = "stable-focus",
        [HS_UNSTABLE_NODE] = "unstable-node",
        [HS_UNSTABLE_FOCUS] = "unstable-focus",
        [HS_SADDLE] = "saddle",
        [HS_NON_HYPERBOLIC] = "non-hyperbolic",
        [HS_UNKNOWN_TYPE] = "unknown",
    };
    const bool bounded = !spectrum->counted && spectrum->unstable > 0;

    hs_report_state(report, "state", _("state"), model, equilibrium->state, DIGITS);
    hs_report_term(report, "type", _("type"), types[spectrum->type],
                   hs_word_equilibrium_type(spectrum->type));
    hs_report_flag(report, "isolated", equilibrium->isolated);
    hs_report_count(report, "unstable_roots", bounded ? NULL : _("unstable roots"),
                    spectrum->counted ? spectrum->unstable : HS_NONE);
    if (bounded)
        hs_report_words(report, _("unstable roots"), g_strdup_printf("≥ %zu", spectrum->unstable));
    hs_report_complexes(report, "roots", spectrum->count, spectrum->roots);
    hs_report_words(report, _("rightmost root"),
                    word_root(spectrum->count > 0 ? spectrum->roots[0] : NAN));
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

/* A total with an amount in transit cannot be eliminated. The model's own equations then serve. */
static HsModel *model_to_expand(const HsSnapshot *snapshot)
{
    HsModel *reduced = snapshot->reduction->model;

    for (size_t i = 0; reduced != NULL && i < reduced->n_totals; i++)
        if (reduced->restorings[i].feeds_back && hs_model_is_autonomous(snapshot->model))
            return snapshot->settings->model;
    return reduced;
}

static void add_classical_form(HsReport *report, const HsSwitching *switching)
{
    hs_report_begin_row(report, "characteristic");
    hs_report_number(report, "p", "p", switching->p, DIGITS);
    hs_report_number(report, "r", "r", switching->r, DIGITS);
    hs_report_number(report, "s", "s", switching->s, DIGITS);
    hs_report_number(report, "q", "q", switching->q, DIGITS);
    hs_report_number(report, NULL, "ω₊", crossing_frequency(switching, 1), DIGITS);
    hs_report_number(report, NULL, "ω₋", crossing_frequency(switching, -1), DIGITS);
    hs_report_end(report);
}

static void explain_characteristic(HsReport *report, const HsSnapshot *snapshot)
{
    const double *state = snapshot->equilibria[snapshot->focus].state;
    const bool classical = snapshot->switching != NULL && snapshot->switching->classical;
    g_autoptr(HsField) field = hs_field_new(model_to_expand(snapshot), snapshot->settings->values);
    g_autofree char *formula = hs_typeset_characteristic(field, state);
    g_autofree char *place = hs_word_state(snapshot->model, state, DIGITS);
    g_autoptr(GString) text = g_string_new(NULL);

    const bool has_roots = snapshot->equilibria[snapshot->focus].spectrum->count > 0;
    if (formula == NULL && !classical && !(report->is_document && has_roots))
        return;
    /* Translators: %s is a state such as “(2, 0.675)”. */
    g_string_printf(text, _("At the equilibrium %s, with the parameters at these values."), place);
    if (formula != NULL && field->model != snapshot->reduction->model)
        g_string_append_printf(
            text, " %s", _("Each conserved total adds a root 0, which is left out elsewhere."));
    if (classical)
        g_string_append_printf(
            text, "\n%s",
            _("The roots solve λ² + pλ + r + (sλ + q) exp(−λτ) = 0. They can lie at ±iω only "
              "if ω⁴ − (s² − p² + 2r)ω² + r² − q² = 0. As the delay grows, they cross to the "
              "right at ω₊ and to the left at ω₋."));
    if (formula == NULL && !classical)
        g_string_append_printf(text, " %s",
                               _("It has no short form. Aₖ is the Jacobian for the lag τₖ, and E "
                                 "is the identity with zeros in the rows of constraints."));
    hs_report_section(report, _("Characteristic equation"), text->str);
    if (formula != NULL)
        hs_report_formula(report, formula);
    if (classical)
        add_classical_form(report, snapshot->switching);
    else if (formula == NULL)
        hs_report_formula(report, "det(λ<i>E</i> − ∑ₖ<i>A</i>ₖe<sup>−λτₖ</sup>) = 0");
}

/* A document has room for those that are not in focus. */
static void explain_other_characteristics(HsReport *report, const HsSnapshot *snapshot)
{
    g_autoptr(HsField) field = hs_field_new(model_to_expand(snapshot), snapshot->settings->values);

    for (size_t i = 0, listed = 0; i < snapshot->n_equilibria; i++) {
        const double *state = snapshot->equilibria[i].state;
        g_autofree char *formula =
            i != snapshot->focus ? hs_typeset_characteristic(field, state) : NULL;
        if (formula == NULL)
            continue;
        g_autofree char *place = hs_word_state(snapshot->model, state, DIGITS);
        /* Translators: %s is a state such as “(2, 0.675)”, and follows its equation. */
        g_autofree char *escaped = g_markup_printf_escaped(_("at %s"), place);
        g_autofree char *line = g_strconcat(formula, "\u2003", escaped, NULL);
        if (listed++ == 0)
            hs_report_section(report, _("Characteristic equations of the other equilibria"), NULL);
        hs_report_formula(report, line);
    }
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

static void add_crossings(HsReport *report, const HsSwitching *switching)
{
    static const char *const verdicts[] = {
        [HS_ABSOLUTELY_STABLE] = "absolutely-stable",
        [HS_CONDITIONALLY_STABLE] = "conditionally-stable",
        [HS_SWITCHES] = "switches",
        [HS_NEVER_STABLE] = "never-stable",
        [HS_VERDICT_UNKNOWN] = "unknown",
    };
    g_autofree char *verdict = hs_word_verdict(switching);

    hs_report_section(report, verdict,
                      switching->caveat != NULL ? switching->caveat : verdict_meaning(switching));
    hs_report_text(report, "verdict", verdicts[switching->verdict]);
    hs_report_count(report, "switches", NULL, switching->switches);
    hs_report_begin_list(report, "crossings");
    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = &g_array_index(switching->families, HsCrossingFamily, i);
        hs_report_begin_row(report, "");
        hs_report_words(report, "", g_strdup(family->direction > 0 ? "τⱼ⁺" : "τⱼ⁻"));
        hs_report_term(report, "direction", _("roots cross"),
                       family->direction > 0 ? "right" : "left",
                       family->direction > 0 ? _("to the right") : _("to the left"));
        hs_report_number(report, "omega", "ω", family->omega, DIGITS);
        hs_report_number(report, "first", _("first at"), family->first, DIGITS);
        hs_report_number(report, "spacing", _("then every"), family->spacing, DIGITS);
        hs_report_end(report);
    }
    hs_report_end(report);
}

static void add_stretches(HsReport *report, const HsSnapshot *snapshot)
{
    g_autofree char *name = along_name(snapshot);
    g_autofree char *heading = g_strdup_printf(_("Stability along %s"), name);

    hs_report_section(report, heading, snapshot->sweep->caveat);
    for (size_t i = 0; i < snapshot->stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(snapshot->stretches, HsStretch, i);
        hs_report_begin_row(report, "");
        hs_report_number(report, NULL, _("from"), stretch->range.low, DIGITS);
        hs_report_number(report, NULL, _("to"), stretch->range.high, DIGITS);
        hs_report_count(report, NULL, _("unstable roots"), stretch->unstable);
        hs_report_words(report, "",
                        g_strdup(stretch->stable          ? _("stable")
                                 : stretch->unstable == 0 ? _("neutral")
                                                          : ""));
        hs_report_end(report);
    }
}

static const char *word_criticality(const HsHopf *hopf)
{
    if (!(fabs(hopf->l1) > 0) || isnan(hopf->mu2))
        return _("degenerate");
    if (hopf->l1 < 0)
        return hopf->mu2 > 0 ? _("supercritical, above") : _("supercritical, below");
    return hopf->mu2 > 0 ? _("subcritical, above") : _("subcritical, below");
}

/* People get a Hopf point's normal form in place of its state, or else only the state. */
static void add_bifurcation(HsReport *report, const HsSnapshot *snapshot,
                            const HsBifurcation *point, bool with_normal_form)
{
    static const char *const kinds[] = {
        [HS_HOPF] = "hopf",
        [HS_FOLD] = "fold",
        [HS_BRANCH_POINT] = "branch-point",
        [HS_SINGULARITY] = "singularity",
        [HS_DOUBLE_ZERO] = "bogdanov-takens",
    };
    const HsHopf *hopf = &point->hopf;
    g_autofree char *name = along_name(snapshot);
    g_autofree char *kind = hs_word_bifurcation(snapshot->model, snapshot->settings->along, point);

    hs_report_begin_row(report, "");
    hs_report_term(report, "kind", "", kinds[point->kind], kind);
    hs_report_number(report, "value", name, point->value, DIGITS);
    hs_report_state(report, "state", with_normal_form ? NULL : _("state"), snapshot->model,
                    point->state, DIGITS);
    if (with_normal_form) {
        hs_report_count(report, "j", NULL, point->j);
        hs_report_number(report, "omega", "ω", hopf->omega, DIGITS);
        hs_report_number(report, "speed", _("speed"), creal(hopf->slope), COEFFICIENT_DIGITS);
        hs_report_words(report, report->is_document ? "c₁" : NULL, word_coefficient(hopf));
        hs_report_number(report, "l1", "ℓ₁", hopf->l1, COEFFICIENT_DIGITS);
        hs_report_number(report, "mu2", "μ₂", hopf->mu2, COEFFICIENT_DIGITS);
        hs_report_number(report, "t2", "T₂", hopf->t2, COEFFICIENT_DIGITS);
        hs_report_words(report, _("cycle"), g_strdup(word_criticality(hopf)));
    }
    hs_report_end(report);
}

/* A section for the Hopf points on the strip, or for all other points; none if it would be empty.
 */
static void explain_points(HsReport *report, const HsSnapshot *snapshot, bool hopf_on_strip,
                           const char *heading, const char *text)
{
    GPtrArray *on_strip = (GPtrArray *)snapshot->marks[snapshot->settings->along];

    for (size_t i = 0, listed = 0; i < snapshot->sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &snapshot->sweep->bifurcations[i];
        if (hopf_on_strip != (point->kind == HS_HOPF && g_ptr_array_find(on_strip, point, NULL)))
            continue;
        if (listed == 0)
            hs_report_section(report, heading, text);
        if (listed++ == 0 && hopf_on_strip && report->is_document)
            hs_report_formula(report, "<i>ż</i> = λ(μ)<i>z</i> + <i>c</i>₁<i>z</i>|<i>z</i>|²");
        add_bifurcation(report, snapshot, point, hopf_on_strip);
    }
}

static void explain_orbits(HsReport *report, const HsSnapshot *snapshot)
{
    hs_report_section(report, _("Cycles at these values"), NULL);
    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        const HsOrbit *orbit = snapshot->orbits->pdata[i];
        const size_t moving = hs_orbit_first_moving(orbit);
        hs_report_begin_row(report, "");
        hs_report_number(report, NULL, _("period"), orbit->period, DIGITS);
        hs_report_words(report, _("variable"),
                        hs_typeset_plain_name(snapshot->model->variables[moving].name));
        hs_report_number(report, NULL, _("least"), orbit->extent[moving].low, DIGITS);
        hs_report_number(report, NULL, _("greatest"), orbit->extent[moving].high, DIGITS);
        hs_report_words(report, _("unstable multipliers"),
                        orbit->doubtful ? g_strdup(_("uncertain"))
                                        : g_strdup_printf("%zu", hs_multipliers_count(orbit, 1)));
        hs_report_end(report);
    }
}

/* People get the details of the equilibrium in focus alone. */
static void explain(HsReport *report, const HsSnapshot *snapshot)
{
    const char *caveat = snapshot->equilibria_caveat;

    for (size_t i = 0; caveat == NULL && i < snapshot->n_equilibria; i++)
        caveat = snapshot->equilibria[i].spectrum->caveat;
    if (snapshot->n_equilibria > 0)
        hs_report_section(report, _("Equilibria"), caveat);
    for (size_t i = 0; i < snapshot->n_equilibria; i++) {
        hs_report_begin_row(report, "");
        add_equilibrium_cells(report, snapshot->model, &snapshot->equilibria[i],
                              snapshot->equilibria[i].spectrum);
        hs_report_end(report);
    }
    if (snapshot->n_left_out > 0)
        hs_report_section(report, _("Negative equilibria"),
                          _("Equilibria are left out where a variable is negative that starts "
                            "nonnegative and that the equations keep so. The menu of the phase "
                            "portrait can show them."));
    if (snapshot->focus != HS_NONE)
        explain_characteristic(report, snapshot);
    if (snapshot->switching != NULL)
        add_crossings(report, snapshot->switching);
    if (snapshot->sweep_state == HS_PART_READY) {
        if (snapshot->stretches != NULL && snapshot->stretches->len > 0)
            add_stretches(report, snapshot);
        explain_points(report, snapshot, true, _("Hopf points"),
                       _("Where ℓ₁ < 0 the onset is supercritical: the cycle is born "
                         "stable, unless other roots are unstable already. It lies "
                         "above the point if μ₂ > 0, and its period grows with its "
                         "size if T₂ > 0."));
        explain_points(report, snapshot, false, _("Other bifurcations of equilibria"), NULL);
    }
    if (snapshot->orbits->len > 0)
        explain_orbits(report, snapshot);
    if (!report->is_document) /* which has the whole chart */
        hs_report_normal_forms(report, snapshot, MOST_POINTS);
    if (report->is_document && snapshot->n_equilibria > 0 &&
        snapshot->n_equilibria <= MOST_EXPANDED)
        explain_other_characteristics(report, snapshot);
}

/* Programs get of every equilibrium what a snapshot holds only of the one in focus. */
static void add_equilibrium_in_full(HsReport *report, const HsSnapshot *snapshot, HsField *field,
                                    const HsClassifiedEquilibrium *equilibrium)
{
    const size_t along = snapshot->settings->along;
    const double *state = equilibrium->state;
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_at(field, state, LEAST_ROOTS, equilibrium->spectrum, NULL);
    g_autoptr(HsField) swept = snapshot->sweep != NULL
                                   ? hs_field_new(snapshot->sweep_reduction->model, field->values)
                                   : NULL;
    g_autoptr(HsSwitching) switching =
        swept != NULL ? hs_switching_find(swept, state, along, NULL) : NULL;
    g_autoptr(GArray) stretches =
        swept != NULL ? hs_sweep_stretches(snapshot->sweep, swept, state) : NULL;
    g_autoptr(HsField) expanded = hs_field_new(model_to_expand(snapshot), field->values);

    hs_report_begin_row(report, "");
    add_equilibrium_cells(report, snapshot->model, equilibrium, spectrum);
    hs_report_caveat(report, spectrum->caveat);
    hs_report_characteristic_factors(report, expanded, state);
    hs_report_begin_list(report, "stable_intervals");
    for (size_t i = 0; stretches != NULL && i < stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(stretches, HsStretch, i);
        if (stretch->stable)
            hs_report_range(report, "", NULL, stretch->range, DIGITS);
    }
    hs_report_end(report);
    if (switching != NULL) {
        add_crossings(report, switching);
        if (switching->classical)
            add_classical_form(report, switching);
        hs_report_caveat(report, switching->caveat);
    }
    hs_report_end(report);
}

void hs_report_equilibria(HsReport *report, const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    const HsSweep *sweep = snapshot->sweep;

    g_autofree char *unswept = snapshot->reduction->model != NULL
                                   ? hs_word_not_autonomous_in(snapshot, HS_PANEL_STRIP)
                                   : NULL;
    hs_report_caveat(report, unswept);
    hs_report_reduction(report, snapshot->reduction);
    if (report->form == HS_REPORT_PROSE) {
        explain(report, snapshot);
        return;
    }
    g_autoptr(HsField) field = hs_field_new(snapshot->reduction->model, settings->values);
    hs_report_caveat(report, snapshot->equilibria_caveat);
    if (sweep != NULL) {
        hs_report_text(report, "along", snapshot->model->parameters[settings->along].name);
        hs_report_range(report, "range", NULL, sweep->axis.range, DIGITS);
        hs_report_caveat(report, sweep->caveat);
    }
    hs_report_count(report, "focus", NULL, snapshot->focus);
    hs_report_begin_list(report, "equilibria");
    for (size_t i = 0; i < snapshot->n_equilibria; i++)
        add_equilibrium_in_full(report, snapshot, field, &snapshot->equilibria[i]);
    hs_report_end(report);
    hs_report_begin_list(report, "bifurcations");
    for (size_t i = 0; sweep != NULL && i < sweep->n_bifurcations; i++)
        add_bifurcation(report, snapshot, &sweep->bifurcations[i],
                        sweep->bifurcations[i].kind == HS_HOPF);
    hs_report_end(report);
}
