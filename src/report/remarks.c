#include "report/remarks.h"

#include "model/typeset.h"
#include "report/reduction-notes.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

char *hs_remark_on_runs(const HsSnapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->n_runs; i++) {
        const HsRun *run = &snapshot->runs[i];
        g_autofree char *ending =
            hs_run_outcome_describe(run->trajectory->outcome, snapshot->model);
        if (ending != NULL && run->pin != NULL) {
            g_autofree char *label = hs_word_pin(snapshot->settings, run->pin);
            return g_strdup_printf("%s: %s.", label, ending);
        }
        if (ending != NULL)
            return g_strdup_printf("%s.", ending);
    }
    return NULL;
}

const char *hs_remark_on_missing_orbits(const HsSnapshot *snapshot)
{
    return snapshot->orbits_missing ? _("A cycle that should exist here did not converge.") : NULL;
}

static char *on_phase(const HsSnapshot *snapshot)
{
    if (snapshot->equilibria_caveat != NULL)
        return g_strdup(snapshot->equilibria_caveat);
    if (snapshot->orbits_missing)
        return g_strdup(hs_remark_on_missing_orbits(snapshot));
    return hs_remark_on_runs(snapshot);
}

static const char *on_roots(const HsSnapshot *snapshot)
{
    if (snapshot->focus == HS_NONE && snapshot->n_equilibria > 0)
        return _("The chosen equilibrium does not exist at these values.");
    if (snapshot->focus == HS_NONE)
        return _("There is no equilibrium at these values, and so there are no roots.");
    return snapshot->equilibria[snapshot->focus].spectrum->caveat;
}

static const char *on_sweep(const HsSnapshot *snapshot)
{
    if (snapshot->settings->along == HS_NONE)
        return _("The model has no parameter to vary.");
    if (snapshot->sweep == NULL)
        return NULL;
    if (snapshot->sweep->caveat == NULL && snapshot->sweep->n_branches == 0)
        return _("There is no equilibrium anywhere in this range.");
    return snapshot->sweep->caveat;
}

static const char *on_strip(const HsSnapshot *snapshot)
{
    const char *remark = on_sweep(snapshot);

    if (remark == NULL && snapshot->sweep != NULL && snapshot->focus_branch == HS_NONE)
        return _("The equilibrium in focus does not reach this range.");
    return remark;
}

static const char *on_branches(const HsSnapshot *snapshot)
{
    const char *remark = on_sweep(snapshot);
    return remark == NULL && snapshot->cycles != NULL ? snapshot->cycles->caveat : remark;
}

static const char *on_multipliers(const HsSnapshot *snapshot)
{
    if (snapshot->chosen_orbit != HS_NONE) {
        const HsOrbit *orbit = snapshot->orbits->pdata[snapshot->chosen_orbit];
        return orbit->doubtful ? _("These multipliers failed their accuracy check.") : NULL;
    }
    if (snapshot->orbits_state == HS_PART_PENDING)
        return _("Looking for cycles…");
    if (snapshot->orbits_missing)
        return hs_remark_on_missing_orbits(snapshot);
    return _("No branch of cycles passes through these values.");
}

static char *on_unfolding(const HsSnapshot *snapshot)
{
    const size_t count = snapshot->unfolding != NULL && snapshot->unfolding->system != NULL
                             ? snapshot->unfolding->point->form.others_unstable
                             : 0;
    if (count == 0)
        return g_strdup(snapshot->unfolding_caveat);

    g_autofree char *sentence = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE,
                    "%zu further root is unstable here, so nothing in the portraits attracts.",
                    "%zu further roots are unstable here, so nothing in the portraits attracts.",
                    count),
        count);
    return g_strjoin(" ", sentence, snapshot->unfolding_caveat, NULL);
}

static char *on_missing_point(const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    if (snapshot->unfolding_state != HS_PART_READY)
        return g_strdup(_("Looking for a point of codimension two…"));

    g_autofree char *x =
        hs_typeset_plain_name(snapshot->model->parameters[settings->chart[0]].name);
    g_autofree char *y =
        hs_typeset_plain_name(snapshot->model->parameters[settings->chart[1]].name);
    g_autofree char *sentence =
        settings->point.chosen
            /* Translators: a kind such as "cusp", then two parameters. */
            ? g_strdup_printf(_("There is no %s point in these ranges of %s and %s."),
                              hs_word_special_point(settings->point.kind), x, y)
            : g_strdup_printf(
                  _("There is no point of codimension two in these ranges of %s and %s."), x, y);
    const char *more =
        snapshot->elsewhere_state == HS_PART_PENDING || snapshot->elsewhere_state == HS_PART_STALE
            ? _("Looking along other pairs of parameters…")
        : snapshot->elsewhere != NULL && snapshot->elsewhere->points->len == 0 &&
                snapshot->model->n_parameters > 2
            ? _("A quick look along other pairs found none either.")
            : NULL;
    return g_strjoin(" ", sentence, more, NULL);
}

static char *on_plane(const HsSnapshot *snapshot, HsPanel panel)
{
    const size_t *axes = snapshot->settings->chart;

    if (axes[0] == HS_NONE || axes[1] == HS_NONE || axes[0] == axes[1])
        return g_strdup(_("This needs two different parameters."));
    if (panel == HS_PANEL_CHART && snapshot->cycle_curves != NULL &&
        snapshot->cycle_curves->cut_short && snapshot->chart->caveat == NULL)
        return g_strdup(hs_cycle_curves_caveat(snapshot->cycle_curves));
    if (panel == HS_PANEL_CHART)
        return snapshot->chart != NULL ? g_strdup(snapshot->chart->caveat) : NULL;
    return snapshot->unfolding != NULL || snapshot->unfolding_caveat != NULL
               ? on_unfolding(snapshot)
               : on_missing_point(snapshot);
}

static char *on_results(const HsSnapshot *snapshot, HsPanel panel)
{
    const bool shows_runs = hs_panels_with(HS_SHOWS_RUNS) & HS_PANELS(panel);

    if (snapshot->fault != NULL && (shows_runs || snapshot->n_equilibria == 0))
        return g_strdup(snapshot->fault);
    if (!shows_runs && hs_snapshot_reduction_in(snapshot, panel)->model == NULL)
        return hs_word_not_autonomous_in(snapshot, panel);

    switch (panel) {
    case HS_PANEL_PHASE:
        return on_phase(snapshot);
    case HS_PANEL_SERIES:
        return hs_remark_on_runs(snapshot);
    case HS_PANEL_STRIP:
        return g_strdup(on_strip(snapshot));
    case HS_PANEL_ROOTS:
        return g_strdup(on_roots(snapshot));
    case HS_PANEL_BRANCH:
        return g_strdup(on_branches(snapshot));
    case HS_PANEL_MULTIPLIERS:
        return g_strdup(on_multipliers(snapshot));
    default:
        return hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel) ? on_plane(snapshot, panel) : NULL;
    }
}

static bool shows_analysis(const HsSnapshot *snapshot, HsPanel panel)
{
    if (hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel))
        return panel == HS_PANEL_CHART ? snapshot->chart != NULL : snapshot->unfolding != NULL;
    if (panel == HS_PANEL_STRIP || panel == HS_PANEL_BRANCH)
        return snapshot->sweep != NULL;
    return panel != HS_PANEL_SERIES && snapshot->n_equilibria > 0;
}

char *hs_remark_on(const HsSnapshot *snapshot, HsPanel panel)
{
    if (!(snapshot->settings->panels & HS_PANELS(panel)))
        return NULL;

    g_autofree char *remark = on_results(snapshot, panel);
    g_autofree char *note = shows_analysis(snapshot, panel)
                                ? hs_word_reduction(hs_snapshot_reduction_in(snapshot, panel))
                                : NULL;
    return remark != NULL ? g_strjoin(" ", remark, note, NULL) : g_steal_pointer(&note);
}

char *hs_remark_unsaid(const char *remark, GString *said)
{
    const size_t known = said->len;

    for (const char *rest = remark; rest != NULL && *rest != '\0';) {
        const char *stop = strstr(rest, ". ");
        g_autofree char *sentence =
            stop != NULL ? g_strndup(rest, stop + 1 - rest) : g_strdup(rest);
        if (strstr(said->str, sentence) == NULL)
            g_string_append_printf(said, " %s", sentence);
        rest = stop != NULL ? stop + 2 : NULL;
    }
    return said->len > known ? g_strdup(said->str + known + 1) : NULL;
}
