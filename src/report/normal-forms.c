#include "report/normal-forms.h"

#include "model/typeset.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 7,
    BRIEF_DIGITS = 4,
    MOST_COEFFICIENTS = 6,
};

typedef struct {
    const char *key, *symbol; /* NULL past the last */
    double value;
    bool is_brief; /* whether it is among the few that stand for the point */
} Coefficient;

typedef struct {
    Coefficient of[MOST_COEFFICIENTS + 1];
} Coefficients;

static Coefficients coefficients_of(const HsSpecialPoint *point)
{
    const HsFoldHopfForm *fold = &point->form.fold_hopf;
    const HsDoubleHopfForm *pairs = &point->form.double_hopf;

    switch (point->kind) {
    case HS_BOGDANOV_TAKENS:
        return (Coefficients){
            {{"a", "a", point->takens.a, true}, {"b", "b", point->takens.b, true}}};
    case HS_CUSP:
        return (Coefficients){{{"c", "c", point->form.cusp.c, true}}};
    case HS_GENERALIZED_HOPF:
        return (Coefficients){{{"l2", "ℓ₂", point->form.bautin.l2, true}}};
    case HS_ZERO_HOPF:
        return (Coefficients){{{"s", "s", fold->s, true},
                               {"theta", "θ", fold->theta, true},
                               {"b", "b", fold->b, false},
                               {"c", "c", fold->c, false},
                               {NULL, "Re d", creal(fold->d), false},
                               {"e", "e", fold->e, false}}};
    default:
        return (Coefficients){{{"p11", "p₁₁", pairs->p[0][0], false},
                               {"p12", "p₁₂", pairs->p[0][1], false},
                               {"p21", "p₂₁", pairs->p[1][0], false},
                               {"p22", "p₂₂", pairs->p[1][1], false},
                               {"theta", "θ", pairs->theta, true},
                               {"delta", "δ", pairs->delta, true}}};
    }
}

static HsFormStatus status_of(const HsSpecialPoint *point)
{
    if (point->kind != HS_BOGDANOV_TAKENS)
        return point->form.status;
    return point->takens.generic         ? HS_FORM_GENERIC
           : point->takens.transcritical ? HS_FORM_NOT_TRANSVERSAL
                                         : HS_FORM_DEGENERATE;
}

static bool has_case(const HsSpecialPoint *point)
{
    return status_of(point) == HS_FORM_GENERIC ||
           (status_of(point) == HS_FORM_NOT_TRANSVERSAL && point->kind != HS_BOGDANOV_TAKENS);
}

static const struct {
    const char *id, *words;
} statuses[] = {
    [HS_FORM_GENERIC] = {"generic", NULL},
    [HS_FORM_DEGENERATE] = {"degenerate", N_("degenerate")},
    [HS_FORM_NOT_TRANSVERSAL] = {"not-transversal", N_("not transversal")},
    [HS_FORM_RESONANT] = {"resonant", N_("resonant")},
    [HS_FORM_MULTIPLE_ROOT] = {"multiple-root", N_("multiple root")},
    [HS_FORM_NOT_SMOOTH] = {"not-smooth", N_("not smooth")},
};

/* NULL at a generic point. */
static const char *word_status(const HsSpecialPoint *point)
{
    const char *words = statuses[status_of(point)].words;

    return point->takens.transcritical ? _("transcritical") : words != NULL ? _(words) : NULL;
}

const char *hs_word_normal_form(HsSpecialKind kind)
{
    static const char *const equations[] = {
        [HS_BOGDANOV_TAKENS] = "ẇ₀ = w₁; ẇ₁ = β₁ + β₂ w₁ + a w₀² + b w₀ w₁",
        [HS_GENERALIZED_HOPF] = "ṙ = r (β₁ + β₂ r² + ω ℓ₂ r⁴)",
        [HS_ZERO_HOPF] = "ẇ = β₁ + b w² + c r²; ṙ = r (β₂ + w Re d + e w²); "
                         "s = sign(bc), θ = Re d/b",
        [HS_DOUBLE_HOPF] = "ṙ₁ = r₁ (β₁ + p₁₁ r₁² + p₁₂ r₂²); ṙ₂ = r₂ (β₂ + p₂₁ r₁² + p₂₂ r₂²); "
                           "θ = p₁₂/p₂₂, δ = p₂₁/p₁₁",
        [HS_CUSP] = "ẇ = β₁ + β₂ w + c w³",
    };
    return equations[kind];
}

char *hs_word_coefficients(const HsSpecialPoint *point)
{
    const Coefficients coefficients = coefficients_of(point);
    g_autoptr(GString) text = g_string_new(NULL);

    for (const Coefficient *next = coefficients.of; next->symbol != NULL; next++) {
        if (!next->is_brief || !isfinite(next->value))
            continue;
        g_autofree char *number = hs_word_number(next->value, BRIEF_DIGITS);
        g_string_append_printf(text, "%s%s = %s", text->len > 0 ? ", " : "", next->symbol, number);
    }
    if (word_status(point) != NULL)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", word_status(point));
    return status_of(point) != HS_FORM_PENDING ? g_strdup(text->str) : NULL;
}

static const char *numeral_of(const HsDoubleHopfForm *form)
{
    static const char *const numerals[] = {NULL, "I", "II", "III", "IV", "V", "VI"};

    return numerals[form->subcase];
}

static char relation(double value)
{
    return value < 0 ? '<' : '>';
}

char *hs_word_case(const HsSpecialPoint *point)
{
    const HsCodim2Form *form = &point->form;

    if (!has_case(point))
        return NULL;
    switch (point->kind) {
    case HS_BOGDANOV_TAKENS:
        return g_strdup_printf("ab %c 0", relation(point->takens.a * point->takens.b));
    case HS_CUSP:
        return g_strdup_printf("c %c 0", relation(form->cusp.c));
    case HS_GENERALIZED_HOPF:
        return g_strdup_printf("ℓ₂ %c 0", relation(form->bautin.l2));
    case HS_ZERO_HOPF:
        return g_strdup_printf("s = %s, θ %c 0", form->fold_hopf.s < 0 ? "−1" : "1",
                               relation(form->fold_hopf.theta));
    default:
        /* Translators: Kuznetsov's names for the cases of a double Hopf point; %s is I to VI. */
        return g_strdup_printf(form->double_hopf.difficult ? _("difficult case %s")
                                                           : _("simple case %s"),
                               numeral_of(&form->double_hopf));
    }
}

static void say(GString *text, const char *sentence)
{
    g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", sentence);
}

static void explain_fold_hopf(GString *text, const HsFoldHopfForm *form)
{
    if (form->s * form->theta > 0) {
        say(text, _("Since s and θ have the same sign, the cycle is a saddle, and no torus is born "
                    "here."));
        return;
    }
    say(text, form->s > 0 ? _("Since s = 1 and θ < 0, a torus branches from the cycle. It grows "
                              "until it breaks up near the two saddles, where there may be chaos.")
                          : _("Since s = −1 and θ > 0, a torus branches from the cycle. It grows "
                              "until it leaves the neighbourhood."));
    say(text, form->e * form->theta > 0   ? _("Since eθ > 0, the torus is born stable.")
              : form->e * form->theta < 0 ? _("Since eθ < 0, the torus is born unstable.")
                                          : _("The cubic terms do not decide its stability."));
}

static const char *word_onsets(const HsDoubleHopfForm *form)
{
    if (!form->difficult)
        return form->p[0][0] < 0 ? _("Since p₁₁ < 0 and p₂₂ < 0, both onsets are supercritical.")
                                 : _("Since p₁₁ > 0 and p₂₂ > 0, both onsets are subcritical.");
    return form->p[0][0] < 0 ? _("Since p₁₁ < 0 < p₂₂, the faster oscillation sets in "
                                 "supercritically, and the slower one subcritically.")
                             : _("Since p₂₂ < 0 < p₁₁, the slower oscillation sets in "
                                 "supercritically, and the faster one subcritically.");
}

static const char *word_coupling(const HsDoubleHopfForm *form)
{
    if (form->p[0][1] * form->p[1][0] > 0)
        return form->p[0][1] < 0 ? _("Each damps the other (p₁₂ < 0, p₂₁ < 0).")
                                 : _("Each excites the other (p₁₂ > 0, p₂₁ > 0).");
    return form->p[0][1] < 0
               ? _("The slower damps the faster (p₁₂ < 0), which excites it (p₂₁ > 0).")
               : _("The slower excites the faster (p₁₂ > 0), which damps it (p₂₁ < 0).");
}

/* The Jacobian of the amplitudes at the torus has a determinant of the sign of p₁₁p₂₂ (1 − θδ). */
static const char *word_torus(const HsDoubleHopfForm *form)
{
    const bool strong = form->theta * form->delta > 1;

    if (form->difficult && strong)
        return _("Since θδ > 1, the torus with both frequencies changes its stability between the "
                 "two torus curves, and a third frequency appears there.");
    if (!strong && !form->difficult && form->p[0][0] < 0)
        return _("Since θδ < 1, a stable torus with both frequencies lies between the two torus "
                 "curves.");
    if (!strong)
        return _("Since θδ < 1, the torus between the two torus curves is unstable.");
    if (form->p[0][0] < 0 && form->theta > 0)
        return _("Since θδ > 1, both cycles are stable between the two torus curves, and an "
                 "unstable torus parts them: the history decides which is reached.");
    return _("Since θδ > 1, the torus between the two torus curves is unstable.");
}

static void explain_case(GString *text, const HsSpecialPoint *point)
{
    const HsCodim2Form *form = &point->form;

    switch (point->kind) {
    case HS_BOGDANOV_TAKENS:
        say(text, point->takens.a * point->takens.b < 0
                      ? _("Since ab < 0, a stable cycle lies between the Hopf curve and the "
                          "homoclinic curve.")
                      : _("Since ab > 0, an unstable cycle lies between the Hopf curve and the "
                          "homoclinic curve."));
        break;
    case HS_CUSP:
        say(text, form->cusp.c < 0
                      ? _("Since c < 0, two stable equilibria coexist between the folds, and the "
                          "state jumps from one to the other with hysteresis.")
                      : _("Since c > 0, a stable equilibrium lies between two unstable ones, and "
                          "is lost at either fold."));
        break;
    case HS_GENERALIZED_HOPF:
        say(text, form->bautin.l2 < 0
                      ? _("Since ℓ₂ < 0, a stable cycle and the stable equilibrium coexist between "
                          "the subcritical Hopf curve and a fold of cycles.")
                      : _("Since ℓ₂ > 0, the stable cycle of the supercritical Hopf curve lies "
                          "within an unstable one, and both are lost at a fold of cycles."));
        break;
    case HS_ZERO_HOPF:
        explain_fold_hopf(text, &form->fold_hopf);
        break;
    default:
        say(text, word_onsets(&form->double_hopf));
        say(text, word_coupling(&form->double_hopf));
        say(text, word_torus(&form->double_hopf));
    }
}

/* "b = 0, c = 0" */
static char *word_zeros(const HsSpecialPoint *point)
{
    const Coefficients coefficients = coefficients_of(point);
    GString *text = g_string_new(NULL);

    for (const Coefficient *next = coefficients.of; next->symbol != NULL; next++)
        if (next->value == 0)
            g_string_append_printf(text, "%s%s = 0", text->len > 0 ? ", " : "", next->symbol);
    if (text->len == 0)
        g_string_append(text, "θδ = 1");
    return g_string_free(text, false);
}

/* NULL at a generic point. */
static char *word_defect(const HsSpecialPoint *point)
{
    g_autofree char *zeros = word_zeros(point);

    if (point->takens.transcritical)
        return g_strdup(_("An equilibrium persists through this point, so β₁ keeps one sign, and "
                          "only half of the usual picture is there, twice."));
    if (point->kind == HS_BOGDANOV_TAKENS && !point->takens.generic)
        return g_strdup(_("The point is degenerate: a or b vanishes, or these two parameters do "
                          "not unfold it."));
    switch (status_of(point)) {
    case HS_FORM_DEGENERATE:
        /* Translators: %s is an equation, such as "c = 0". */
        return g_strdup_printf(_("The point is degenerate (%s), so this normal form does not "
                                 "decide what happens near it."),
                               zeros);
    case HS_FORM_NOT_TRANSVERSAL:
        return g_strdup(_("These two parameters do not move β₁ and β₂ independently, so the chart "
                          "may show only a part of that."));
    case HS_FORM_RESONANT:
        return g_strdup(_("The point is resonant: a sum of its critical roots is a root too. That "
                          "adds terms which this normal form lacks."));
    case HS_FORM_MULTIPLE_ROOT:
        return g_strdup(_("A critical root is multiple, as in a model with a symmetry, so this "
                          "normal form does not apply."));
    case HS_FORM_NOT_SMOOTH:
        return g_strdup(_("The equations lack the derivatives that this normal form needs."));
    default:
        return NULL;
    }
}

static bool is_near_resonance(const HsSpecialPoint *point)
{
    return point->kind == HS_DOUBLE_HOPF && point->form.double_hopf.resonance[0] > 0;
}

char *hs_word_meaning(const HsSpecialPoint *point)
{
    if (status_of(point) == HS_FORM_PENDING)
        return NULL;

    GString *text = g_string_new(NULL);
    g_autofree char *defect = word_defect(point);
    if (has_case(point))
        explain_case(text, point);
    if (has_case(point) && point->form.others_unstable)
        say(text, _("But other roots are unstable here, so nothing near the point is stable in "
                    "the whole model."));
    if (defect != NULL)
        say(text, defect);
    if (is_near_resonance(point)) {
        const unsigned *ratio = point->form.double_hopf.resonance;
        g_autofree char *sentence = g_strdup_printf(
            has_case(point) ? _("The frequencies are close to the resonance %u:%u, so this may "
                                "hold only very near the point.")
                            : _("The ratio of the frequencies is about %u:%u."),
            ratio[0], ratio[1]);
        say(text, sentence);
    }
    return g_string_free(text, false);
}

static void note_missing(HsReport *report, const HsSpecialPoint *point)
{
    const Coefficients coefficients = coefficients_of(point);
    g_autoptr(GString) symbols = g_string_new(NULL);

    for (const Coefficient *next = coefficients.of; next->symbol != NULL; next++)
        if (!isfinite(next->value))
            g_string_append_printf(symbols, "%s%s", symbols->len > 0 ? ", " : "", next->symbol);
    if (symbols->len == 0)
        return;

    g_autofree char *defect = word_defect(point);
    g_autofree char *caveat =
        /* Translators: a kind of point such as "cusp", some symbols, and a sentence on why. */
        g_strdup_printf(_("A point (%s) has no value for %s. %s"),
                        hs_word_special_point(point->kind), symbols->str,
                        defect != NULL ? defect : "");
    hs_report_caveat(report, g_strchomp(caveat));
}

static void add_pair(HsReport *report, const char *key, double first, double second)
{
    hs_report_pair(report, key, NULL, (HsPoint){first, second}, DIGITS);
}

void hs_report_normal_form(HsReport *report, const HsSpecialPoint *point)
{
    const Coefficients coefficients = coefficients_of(point);
    const HsCodim2Form *form = &point->form;
    const double(*to_beta)[2] =
        point->kind == HS_BOGDANOV_TAKENS ? point->takens.to_beta : form->to_beta;
    g_autofree char *meaning = hs_word_meaning(point);

    if (meaning == NULL)
        return;
    note_missing(report, point);
    for (const Coefficient *next = coefficients.of; next->symbol != NULL; next++)
        hs_report_number(report, next->key, NULL, next->value, DIGITS);
    if (point->kind == HS_ZERO_HOPF)
        add_pair(report, "d", creal(form->fold_hopf.d), cimag(form->fold_hopf.d));
    if (point->kind == HS_DOUBLE_HOPF) {
        const HsDoubleHopfForm *pairs = &form->double_hopf;
        g_autofree char *name =
            g_strconcat(pairs->difficult ? "difficult-" : "simple-", numeral_of(pairs), NULL);
        g_autofree char *ratio = g_strdup_printf("%u:%u", pairs->resonance[0], pairs->resonance[1]);

        hs_report_number(report, "omega1", NULL, point->omega[0], DIGITS);
        hs_report_number(report, "omega2", NULL, point->omega[1], DIGITS);
        hs_report_term(report, "case", NULL, has_case(point) ? name : NULL, NULL);
        hs_report_term(report, "resonance", NULL, is_near_resonance(point) ? ratio : NULL, NULL);
    } else if (point->omega[0] > 0) {
        hs_report_number(report, "omega", NULL, point->omega[0], DIGITS);
    }
    hs_report_flag(report, "generic", status_of(point) == HS_FORM_GENERIC);
    if (point->kind == HS_BOGDANOV_TAKENS)
        hs_report_flag(report, "transcritical", point->takens.transcritical);
    add_pair(report, "beta1", to_beta[0][0], to_beta[0][1]);
    add_pair(report, "beta2", to_beta[1][0], to_beta[1][1]);
    hs_report_text(report, "status", statuses[status_of(point)].id);
    hs_report_flag(report, "others_unstable", form->others_unstable);
    hs_report_text(report, "meaning", meaning);
}

static void add_row(HsReport *report, const HsSnapshot *snapshot, const HsSpecialPoint *point)
{
    const HsParameter *parameters = snapshot->model->parameters;
    const Coefficients coefficients = coefficients_of(point);
    g_autofree char *x = hs_typeset_plain_name(parameters[snapshot->chart->x.parameter].name);
    g_autofree char *y = hs_typeset_plain_name(parameters[snapshot->chart->y.parameter].name);
    g_autofree char *axes = g_strdup_printf("(%s, %s)", x, y);

    hs_report_begin_row(report, "");
    hs_report_pair(report, NULL, axes, point->at, BRIEF_DIGITS);
    for (const Coefficient *next = coefficients.of; next->symbol != NULL; next++)
        hs_report_number(report, NULL, next->symbol, next->value, DIGITS);
    hs_report_end(report);
}

/* The heading and the text of the section in which a point belongs. NULL while it is pending. */
static GStrv word_section(const HsSpecialPoint *point)
{
    g_autofree char *meaning = hs_word_meaning(point);
    g_autofree char *name = hs_word_case(point);
    GStrv section = meaning != NULL ? g_new0(char *, 3) : NULL;

    if (section != NULL) {
        /* Translators: a kind of point such as "cusp", and its case, such as "c < 0". */
        section[0] = g_strdup_printf(_("Normal form: %s, %s"), hs_word_special_point(point->kind),
                                     name != NULL ? name : word_status(point));
        section[1] = g_steal_pointer(&meaning);
    }
    return section;
}

/* A letter that stands alone is italic, and factors stand close. */
static void add_equation(HsReport *report, const char *plain)
{
    g_autoptr(GRegex) letter = g_regex_new("(?<![A-Za-z])[a-zẇṙ](?![A-Za-z])", 0, 0, NULL);
    g_autoptr(GRegex) gap = g_regex_new("(?<![=+−,]) (?![=+−])", 0, 0, NULL);
    g_autofree char *italic = g_regex_replace(letter, plain, -1, 0, "<i>\\0</i>", 0, NULL);
    g_autofree char *markup = g_regex_replace_literal(gap, italic, -1, 0, "\u2009", 0, NULL);

    hs_report_formula(report, markup);
}

void hs_report_normal_forms(HsReport *report, const HsSnapshot *snapshot, size_t most_rows)
{
    if (snapshot->chart == NULL)
        return;

    const GPtrArray *points = snapshot->chart->points;
    g_autoptr(GPtrArray) sections = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);

    for (size_t i = 0; i < points->len; i++)
        g_ptr_array_add(sections, word_section(points->pdata[i]));
    for (size_t first = 0; first < sections->len; first++) {
        g_auto(GStrv) section = g_strdupv(sections->pdata[first]);
        size_t count = 0;

        if (section == NULL)
            continue;
        const HsSpecialPoint *point = points->pdata[first];
        g_auto(GStrv) equations = g_strsplit(hs_word_normal_form(point->kind), "; ", -1);
        hs_report_section(report, section[0], section[1]);
        for (size_t i = 0; equations[i] != NULL; i++)
            add_equation(report, equations[i]);
        for (size_t i = first; i < sections->len; i++) {
            if (sections->pdata[i] == NULL ||
                !g_strv_equal(sections->pdata[i], (const char *const *)section))
                continue;
            if (count++ < most_rows)
                add_row(report, snapshot, points->pdata[i]);
            g_strfreev(g_steal_pointer(&sections->pdata[i]));
        }
        if (count > most_rows) {
            hs_report_begin_row(report, "");
            /* Translators: the last row of a table of points that is cut short. */
            hs_report_words(report, "", g_strdup_printf(_("of %zu in all"), count));
            hs_report_end(report);
        }
    }
}
