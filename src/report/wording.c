/* The words and numbers of which the status and the tables are made. */
#include "report/wording.h"

#include "model/typeset.h"

#include <glib/gi18n-lib.h>
#include <langinfo.h>

/* How many variables of a state to spell out. */
enum {
    MOST_SPELLED = 4
};

static void append_digits(GString *text, long number, const char *const digits[static 10])
{
    g_autofree char *plain = g_strdup_printf("%ld", labs(number));

    for (const char *c = plain; *c != '\0'; c++)
        g_string_append(text, digits[*c - '0']);
}

char *hs_word_number(double value, int digits)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

    if (isnan(value))
        return g_strdup("—");
    if (isinf(value))
        return g_strdup(value > 0 ? "∞" : "−∞");

    /* Whole numbers below a million are clearer in full than with an exponent. */
    const bool whole = fabs(value) >= pow(10, digits) - 0.5 && fabs(value) < 1e6;
    g_autofree char *plain =
        whole ? g_strdup_printf("%.0f", fabs(value)) : g_strdup_printf("%.*g", digits, fabs(value));
    const char *mark = strchr(plain, 'e');
    GString *text = g_string_new(value < 0 ? "−" : "");

    g_string_append_len(text, plain, mark != NULL ? mark - plain : -1);
    if (mark != NULL) {
        const long exponent = strtol(mark + 1, NULL, 10);
        g_string_append(text, exponent < 0 ? "×10⁻" : "×10");
        append_digits(text, exponent, raised);
    }
    return g_string_free(text, false);
}

char *hs_word_point(HsPoint at, int digits)
{
    g_autofree char *x = hs_word_number(at.x, digits);
    g_autofree char *y = hs_word_number(at.y, digits);

    /* Translators: the two coordinates of a point. Use “;” if your decimal mark is a comma. */
    return g_strdup_printf(_("(%s, %s)"), x, y);
}

char *hs_word_range(HsRange range, int digits)
{
    g_autofree char *low = hs_word_number(range.low, digits);
    g_autofree char *high = hs_word_number(range.high, digits);

    /* Translators: the least and the greatest of some values. */
    return g_strdup_printf(_("%s to %s"), low, high);
}

char *hs_word_state(const HsModel *model, const double *state, int digits)
{
    GString *text = g_string_new(model->n_differential > 1 ? "(" : "");

    for (size_t i = 0; i < MIN(model->n_differential, MOST_SPELLED); i++) {
        g_autofree char *name = hs_typeset_plain_name(model->variables[i].name);
        g_autofree char *number = hs_word_number(state[i], digits);
        /* Where the point is a comma, a semicolon parts the numbers. */
        if (i > 0)
            g_string_append(text, nl_langinfo(RADIXCHAR)[0] == ',' ? "; " : ", ");
        if (model->n_differential == 1)
            g_string_append_printf(text, "%s = ", name);
        g_string_append(text, number);
    }
    if (model->n_differential > 1)
        g_string_append(text, model->n_differential > MOST_SPELLED ? " …)" : ")");
    return g_string_free(text, false);
}

char *hs_word_value(const HsModel *model, size_t parameter, double value)
{
    g_autofree char *name = hs_typeset_plain_name(model->parameters[parameter].name);
    g_autofree char *number = hs_word_number(value, 4);

    return g_strdup_printf("%s = %s", name, number);
}

char *hs_word_pin(const HsSettings *settings, const HsPin *pin)
{
    const HsModel *model = settings->model;
    GString *label = g_string_new(pin->label);

    for (size_t i = 0; i < model->n_parameters && pin->label == NULL; i++) {
        bool differs = pin->values[i] != settings->values[i];
        for (size_t k = 0; k < settings->pins->len; k++)
            differs |= pin->values[i] != ((const HsPin *)settings->pins->pdata[k])->values[i];
        if (differs) {
            g_autofree char *value = hs_word_value(model, i, pin->values[i]);
            g_string_append_printf(label, label->len > 0 ? ", %s" : "%s", value);
        }
    }
    if (label->len == 0)
        g_string_append(label, _("pinned"));
    return g_string_free(label, false);
}

char *hs_word_bifurcation(const HsModel *model, size_t parameter, const HsBifurcation *bifurcation)
{
    static const char *const lowered[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};

    if (bifurcation->kind == HS_FOLD)
        return g_strdup(_("fold"));
    if (bifurcation->kind == HS_BRANCH_POINT)
        return g_strdup(_("branch point"));
    if (bifurcation->kind == HS_SINGULARITY)
        return g_strdup(_("singularity"));
    if (bifurcation->kind == HS_DOUBLE_ZERO)
        return g_strdup(_("Bogdanov–Takens point"));
    if (bifurcation->j == HS_NONE)
        return g_strdup(_("Hopf"));

    /* A name such as τ₂ has a subscript already: τ₂,₀⁺. */
    g_autofree char *name = hs_typeset_plain_name(model->parameters[parameter].name);
    GString *text = g_string_new(name);
    if (g_unichar_type(g_utf8_get_char(g_utf8_prev_char(name + strlen(name)))) ==
        G_UNICODE_OTHER_NUMBER)
        g_string_append_c(text, ',');
    append_digits(text, (long)bifurcation->j, lowered);
    g_string_append(text, creal(bifurcation->hopf.slope) > 0 ? "⁺" : "⁻");
    return g_string_free(text, false);
}

const char *hs_word_bifurcation_briefly(HsBifurcationKind kind)
{
    switch (kind) {
    case HS_BRANCH_POINT:
        return "BP";
    case HS_SINGULARITY:
        return "SIB";
    case HS_DOUBLE_ZERO:
        return "BT";
    default:
        return NULL;
    }
}

char *hs_word_bifurcation_in_full(const HsModel *model, size_t parameter,
                                  const HsBifurcation *bifurcation)
{
    g_autofree char *place = hs_word_value(model, parameter, bifurcation->value);

    if (bifurcation->kind == HS_FOLD)
        return g_strdup_printf(_("the fold at %s"), place);
    if (bifurcation->kind == HS_BRANCH_POINT)
        return g_strdup_printf(_("the branch point at %s"), place);
    if (bifurcation->kind == HS_SINGULARITY)
        return g_strdup_printf(_("the singularity at %s"), place);
    if (bifurcation->kind == HS_DOUBLE_ZERO)
        return g_strdup_printf(_("the Bogdanov–Takens point at %s"), place);
    if (bifurcation->j == HS_NONE)
        return g_strdup_printf(_("the Hopf point at %s"), place);

    g_autofree char *name = hs_word_bifurcation(model, parameter, bifurcation);
    g_autofree char *number = hs_word_number(bifurcation->value, 4);
    return g_strdup_printf("%s = %s", name, number);
}

char *hs_word_verdict(const HsSwitching *switching)
{
    switch (switching->verdict) {
    case HS_ABSOLUTELY_STABLE:
        return g_strdup(_("Absolutely stable"));
    case HS_CONDITIONALLY_STABLE:
        return g_strdup(_("Conditionally stable"));
    case HS_SWITCHES:
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%zu stability switch",
                                           "%zu stability switches", switching->switches),
                               switching->switches);
    case HS_NEVER_STABLE:
        return g_strdup(_("Never stable"));
    default:
        return g_strdup(_("Stability undecided"));
    }
}

const char *hs_word_equilibrium_type(HsEquilibriumType type)
{
    static const char *const names[] = {
        [HS_STABLE_NODE] = N_("stable node"),
        [HS_STABLE_FOCUS] = N_("stable focus"),
        [HS_UNSTABLE_NODE] = N_("unstable node"),
        [HS_UNSTABLE_FOCUS] = N_("unstable focus"),
        [HS_SADDLE] = N_("saddle"),
        [HS_NON_HYPERBOLIC] = N_("non-hyperbolic"),
        [HS_UNKNOWN_TYPE] = N_("of unknown type"),
    };
    return _(names[type]);
}

const char *hs_word_cycle_event(const HsCycleEvent *event)
{
    static const char *const names[] = {
        [HS_FOLD_OF_CYCLES] = N_("fold of cycles"),
        [HS_PERIOD_DOUBLING] = N_("period doubling"),
        [HS_TORUS] = N_("torus"),
        [HS_HOMOCLINIC] = N_("homoclinic loop"),
        [HS_BRANCH_POINT_OF_CYCLES] = N_("branch point of cycles"),
    };
    return event->heteroclinic ? _("heteroclinic loop") : _(names[event->kind]);
}

const char *hs_word_curve(const HsCurve *curve)
{
    static const char *const names[] = {
        [HS_CURVE_HOPF] = N_("Hopf"),
        [HS_CURVE_FOLD] = N_("fold"),
        [HS_CURVE_BRANCH_POINT] = N_("branch point"),
        [HS_CURVE_SINGULARITY] = N_("singularity"),
        [HS_CURVE_HOMOCLINIC] = N_("homoclinic"),
        [HS_CURVE_FOLD_OF_CYCLES] = N_("fold of cycles"),
        [HS_CURVE_PERIOD_DOUBLING] = N_("period doubling"),
        [HS_CURVE_TORUS] = N_("torus"),
    };
    return curve->heteroclinic ? _("heteroclinic") : _(names[curve->kind]);
}

const char *hs_word_special_point(HsSpecialKind kind)
{
    static const char *const names[] = {
        [HS_BOGDANOV_TAKENS] = N_("Bogdanov–Takens"),
        [HS_GENERALIZED_HOPF] = N_("generalized Hopf"),
        [HS_ZERO_HOPF] = N_("fold-Hopf"),
        [HS_DOUBLE_HOPF] = N_("double Hopf"),
        [HS_CUSP] = N_("cusp"),
    };
    return _(names[kind]);
}
