#include "report/reduction-notes.h"

#include "model/angles.h"
#include "model/typeset.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 6,
    MOST_LEVELS = 4, /* that a sentence spells out */
    MOST_TERMS = 8,  /* of one total, likewise */
};

/* "S + 2 I + R = 1" */
static char *word_level(const HsModel *model, const HsTotalLevel *level, size_t most_terms)
{
    g_autoptr(GString) sum = g_string_new(NULL);
    g_autofree char *value = hs_word_number(level->value, DIGITS);
    size_t terms = 0;

    for (size_t j = 0; j < model->n && terms <= most_terms; j++) {
        if (level->weights[j] == 0)
            continue;
        g_autofree char *name = hs_typeset_plain_name(model->variables[j].name);
        g_autofree char *weight = hs_word_number(fabs(level->weights[j]), DIGITS);

        if (level->weights[j] < 0 || terms > 0)
            g_string_append(sum, terms == 0 ? "−" : level->weights[j] < 0 ? " − " : " + ");
        if (terms++ == most_terms)
            g_string_append(sum, "…");
        else if (g_str_equal(weight, "1"))
            g_string_append(sum, name);
        else
            g_string_append_printf(sum, "%s %s", weight, name);
    }
    /* Translators: a sum such as “S + I”, then what is under way in a delay, then a number. */
    return g_strdup_printf(level->in_transit ? _("%s + (amount in transit) = %s") : "%s = %s",
                           sum->str, value);
}

static char *word_levels(const HsReduction *reduction)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (size_t i = 0; i < MIN(reduction->n_levels, MOST_LEVELS + 1); i++) {
        g_autofree char *level = word_level(reduction->model, &reduction->levels[i], MOST_TERMS);
        g_string_append_printf(list, "%s%s", i > 0 ? "; " : "", i < MOST_LEVELS ? level : "…");
    }
    if (reduction->after_stimulus)
        /* Translators: %s is an equation such as “S + I + R = 1”, or several. */
        return g_strdup_printf(
            g_dngettext(
                GETTEXT_PACKAGE,
                "A total is then conserved, and is taken where the first run leaves it: %s.",
                "Totals are then conserved, and are taken where the first run leaves "
                "them: %s.",
                reduction->n_levels),
            list->str);
    /* Translators: %s is an equation such as “S + I + R = 1”, or several. */
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "A total is conserved, and is taken from the first run: %s.",
                    "Totals are conserved, and are taken from the first run: %s.",
                    reduction->n_levels),
        list->str);
}

static char *word_time(const HsReduction *reduction)
{
    g_autofree char *held = hs_word_number(reduction->held_time, DIGITS);

    switch (reduction->time) {
    case HS_TIME_DROPS_OUT:
        return g_strdup(_("At these values t drops out of the equations."));
    case HS_TIME_SETTLES:
        return g_strdup(_("The equations are analysed as they stand after the stimulus."));
    case HS_TIME_HELD:
        return g_strdup_printf(
            _("The equations are analysed with t held at %s; runs use the true t."), held);
    default:
        return NULL;
    }
}

/* The sentence on angles, for a model that has some. */
static char *word_angles(const HsModel *model)
{
    const HsAngles *angles = hs_model_angles(model);
    g_autoptr(GString) list = g_string_new(NULL);

    for (size_t k = 0; k < MIN(angles->count, MOST_TERMS); k++) {
        const double period = hs_range_width(angles->items[k].range);
        const double in_pi = period / G_PI;
        const bool whole = fabs(remainder(in_pi, 1)) < 1e-12 * in_pi;
        g_autofree char *name =
            hs_typeset_plain_name(model->variables[angles->items[k].variable].name);
        g_autofree char *number = hs_word_number(whole ? round(in_pi) : period, DIGITS);

        g_string_append_printf(list, "%s%s mod %s%s", k > 0 ? ", " : "", name,
                               whole && in_pi < 1.5 ? "" : number, whole ? "π" : "");
    }
    if (angles->count > MOST_TERMS)
        g_string_append(list, ", …");
    /* Translators: %s is a list such as “θ mod 2π, φ mod 2π”. */
    return g_strdup_printf(_("States that differ by whole periods count as one: %s."), list->str);
}

char *hs_word_reduction(const HsReduction *reduction)
{
    if (reduction->model == NULL)
        return NULL;

    g_autofree char *time = word_time(reduction);
    g_autofree char *levels = reduction->n_levels > 0 ? word_levels(reduction) : NULL;
    g_autofree char *angles =
        hs_model_angles(reduction->model)->count > 0 ? word_angles(reduction->model) : NULL;
    char *const sentences[] = {time, levels, angles};
    g_autoptr(GString) note = g_string_new(NULL);

    for (size_t k = 0; k < G_N_ELEMENTS(sentences); k++)
        if (sentences[k] != NULL)
            g_string_append_printf(note, "%s%s", note->len > 0 ? " " : "", sentences[k]);
    return note->len > 0 ? g_strdup(note->str) : NULL;
}

char *hs_word_not_autonomous(const HsModel *model, const HsReduction *reduction, size_t first,
                             size_t second)
{
    if (reduction->model != NULL)
        return NULL;
    if (!hs_reduction_needs_hold(reduction))
        return g_strdup(_("A delay depends on t or on the state, so the model can only be "
                          "simulated."));
    if (first == HS_NONE)
        return g_strdup_printf(_("The equations depend on t (line %zu), so there are no equilibria "
                                 "to analyse unless t is held at a value."),
                               reduction->line);

    g_autofree char *name = hs_typeset_plain_name(model->parameters[first].name);
    if (second == HS_NONE)
        return g_strdup_printf(_("As %s varies the equations depend on t (line %zu), so there are "
                                 "no equilibria to follow unless t is held at a value."),
                               name, reduction->line);

    g_autofree char *other = hs_typeset_plain_name(model->parameters[second].name);
    return g_strdup_printf(_("As %s and %s vary the equations depend on t (line %zu), so there are "
                             "no equilibria to follow unless t is held at a value."),
                           name, other, reduction->line);
}

char *hs_word_not_autonomous_in(const HsSnapshot *snapshot, HsPanel panel)
{
    const HsReduction *reduction = hs_snapshot_reduction_in(snapshot, panel);
    const HsSettings *settings = snapshot->settings;

    if (reduction == snapshot->reduction)
        return hs_word_not_autonomous(snapshot->model, reduction, HS_NONE, HS_NONE);
    if (hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel))
        return hs_word_not_autonomous(snapshot->model, reduction, settings->chart[0],
                                      settings->chart[1]);
    return hs_word_not_autonomous(snapshot->model, reduction, settings->along, HS_NONE);
}

static void add_totals(HsReport *report, const HsReduction *reduction)
{
    hs_report_begin_list(report, "totals");
    for (size_t i = 0; i < reduction->n_levels; i++) {
        const HsTotalLevel *level = &reduction->levels[i];

        hs_report_begin_row(report, "");
        hs_report_state(report, "weights", NULL, reduction->model, level->weights, DIGITS);
        hs_report_number(report, "value", NULL, level->value, DIGITS);
        hs_report_flag(report, "in_transit", level->in_transit);
        hs_report_words(report, _("conserved total"),
                        word_level(reduction->model, level, SIZE_MAX));
        hs_report_end(report);
    }
    hs_report_end(report);
}

/* Whether a sentence spells out all of the totals. */
static bool is_brief(const HsReduction *reduction)
{
    for (size_t i = 0; i < reduction->n_levels; i++) {
        size_t terms = 0;
        for (size_t j = 0; j < reduction->model->n; j++)
            terms += reduction->levels[i].weights[j] != 0;
        if (terms > MOST_TERMS)
            return false;
    }
    return reduction->n_levels <= MOST_LEVELS;
}

void hs_report_reduction(HsReport *report, const HsReduction *reduction)
{
    static const char *const times[] = {
        [HS_TIME_DROPS_OUT] = "drops-out", [HS_TIME_SETTLES] = "settles", [HS_TIME_HELD] = "held"};
    g_autofree char *note = hs_word_reduction(reduction);

    if (note == NULL || report->form == HS_REPORT_CSV)
        return;
    if (report->form == HS_REPORT_PROSE) {
        hs_report_section(report, _("The equations analysed"), note);
        if (!is_brief(reduction))
            add_totals(report, reduction);
        return;
    }
    hs_report_text(report, "note", note);
    if (reduction->time != HS_TIME_ABSENT)
        hs_report_text(report, "time", times[reduction->time]);
    if (reduction->time == HS_TIME_HELD)
        hs_report_number(report, "held_time", NULL, reduction->held_time, DIGITS);
    add_totals(report, reduction);

    const HsAngles *angles = hs_model_angles(reduction->model);
    hs_report_begin_row(report, "periods");
    for (size_t k = 0; k < angles->count; k++)
        hs_report_number(report, reduction->model->variables[angles->items[k].variable].name, NULL,
                         hs_range_width(angles->items[k].range), DIGITS);
    hs_report_end(report);
}
