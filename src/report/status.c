/* The status is a verdict and what follows from it: "Unstable since τ₀⁺ = 1.528: a stable cycle…"
 */
#include "explore/tasks/strip.h"
#include "model/typeset.h"
#include "report/multipliers.h"
#include "report/reduction-notes.h"
#include "report/remarks.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

/* The bifurcation at this end of a stretch, in words; or NULL. */
static char *word_bifurcation_at(const HsSnapshot *snapshot, double value)
{
    const GPtrArray *points = snapshot->marks[snapshot->settings->along];
    const HsBifurcation *nearest = NULL;

    for (size_t i = 0; i < points->len; i++) {
        const HsBifurcation *point = points->pdata[i];
        if (nearest == NULL || fabs(point->value - value) < fabs(nearest->value - value))
            nearest = point;
    }
    if (nearest == NULL || !hs_strip_is_same_value(snapshot->sweep, nearest->value, value))
        return NULL;
    return hs_word_bifurcation_in_full(snapshot->model, snapshot->settings->along, nearest);
}

/* The part of the range around the present value on which the strip's branch is stable throughout,
 * or unstable throughout. Unset if the strip does not cover the value, or disagrees. */
static HsRange find_interval(const HsSnapshot *snapshot, bool stable)
{
    HsRange interval = {0, 0};

    if (snapshot->sweep_state != HS_PART_READY || snapshot->stretches == NULL)
        return interval;

    const double value = snapshot->settings->values[snapshot->settings->along];
    for (size_t i = 0; i < snapshot->stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(snapshot->stretches, HsStretch, i);
        if (stable ? !stretch->stable : stretch->unstable == 0 || stretch->unstable == HS_NONE)
            continue;
        if (hs_range_is_set(interval) && stretch->range.low == interval.high)
            interval.high = stretch->range.high;
        else if (stretch->range.low <= value)
            interval = stretch->range;
    }
    return hs_range_contains(interval, value) ? interval : (HsRange){0, 0};
}

static char *word_verdict(const HsSnapshot *snapshot, bool stable)
{
    const HsSwitching *switching = snapshot->switching;

    if (switching != NULL && !switching->marginal &&
        switching->verdict == (stable ? HS_ABSOLUTELY_STABLE : HS_NEVER_STABLE))
        return g_strdup(stable ? _("Stable for every delay") : _("Unstable for every delay"));

    const HsRange interval = find_interval(snapshot, stable);
    g_autofree char *from =
        hs_range_is_set(interval) ? word_bifurcation_at(snapshot, interval.low) : NULL;
    g_autofree char *to =
        hs_range_is_set(interval) ? word_bifurcation_at(snapshot, interval.high) : NULL;
    if (from != NULL && to != NULL)
        return g_strdup_printf(
            stable ? _("Stable between %s and %s") : _("Unstable between %s and %s"), from, to);
    if (from != NULL)
        return g_strdup_printf(stable ? _("Stable since %s") : _("Unstable since %s"), from);
    if (to != NULL)
        return g_strdup_printf(stable ? _("Stable until %s") : _("Unstable until %s"), to);
    return g_strdup(stable ? _("Stable") : _("Unstable"));
}

static double amplitude_of(const HsOrbit *orbit)
{
    return hs_range_width(orbit->extent[hs_orbit_first_moving(orbit)]) / 2;
}

/* The smallest orbit of this stability that surrounds the state; or NULL. */
static const HsOrbit *find_orbit_around(const HsSnapshot *snapshot, const double *state,
                                        bool stable)
{
    const HsOrbit *best = NULL;

    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        const HsOrbit *orbit = snapshot->orbits->pdata[i];
        if ((orbit->unstable == 0) == stable && !orbit->doubtful &&
            hs_multipliers_count(orbit, 0) == 0 &&
            hs_orbit_surrounds(orbit, snapshot->model, state) &&
            (best == NULL || amplitude_of(orbit) < amplitude_of(best)))
            best = orbit;
    }
    return best;
}

static char *word_cycle(const HsModel *model, const HsOrbit *orbit, const char *place)
{
    g_autofree char *period = hs_word_number(orbit->period, 3);
    g_autofree char *amplitude = hs_word_number(amplitude_of(orbit), 3);
    g_autofree char *name =
        hs_typeset_plain_name(model->variables[hs_orbit_first_moving(orbit)].name);

    if (orbit->unstable == 0)
        return g_strdup_printf(_("a stable cycle of period %s and amplitude %s in %s surrounds %s"),
                               period, amplitude, name, place);
    return g_strdup_printf(_("an unstable cycle of period %s and amplitude %s in %s surrounds %s"),
                           period, amplitude, name, place);
}

static char *word_consequence(const HsSnapshot *snapshot, const HsClassifiedEquilibrium *focus)
{
    const HsEquilibriumType type = focus->spectrum->type;
    const bool stable = type == HS_STABLE_NODE || type == HS_STABLE_FOCUS;
    g_autofree char *place = hs_word_state(snapshot->model, focus->state, 4);
    const HsOrbit *orbit = find_orbit_around(snapshot, focus->state, !stable);

    if (orbit != NULL)
        return word_cycle(snapshot->model, orbit, place);
    switch (type) {
    case HS_STABLE_NODE:
        return g_strdup_printf(_("nearby runs settle at %s"), place);
    case HS_STABLE_FOCUS:
        return g_strdup_printf(_("nearby runs spiral in to %s"), place);
    case HS_UNSTABLE_FOCUS:
        return g_strdup_printf(_("nearby runs spiral away from %s"), place);
    default:
        return g_strdup_printf(_("nearby runs move away from %s"), place);
    }
}

/* The end of the strip's branch that the present value lies beyond, in words; or NULL. */
static char *word_end_of_branch(const HsSnapshot *snapshot)
{
    const GArray *stretches = snapshot->stretches;

    if (snapshot->sweep_state != HS_PART_READY || stretches == NULL || stretches->len == 0)
        return NULL;

    const double value = snapshot->settings->values[snapshot->settings->along];
    const double low = g_array_index(stretches, HsStretch, 0).range.low;
    const double high = g_array_index(stretches, HsStretch, stretches->len - 1).range.high;
    return value < low || value > high ? word_bifurcation_at(snapshot, value < low ? low : high)
                                       : NULL;
}

static char *word_absence(const HsSnapshot *snapshot)
{
    g_autofree char *end = word_end_of_branch(snapshot);

    if (snapshot->n_equilibria > 0)
        return end != NULL
                   ? g_strdup_printf(_("The chosen equilibrium does not exist beyond %s."), end)
                   : g_strdup(_("The chosen equilibrium does not exist at these values."));
    if (snapshot->n_left_out > 0)
        return g_strdup(_("No equilibrium was found at which no population is negative."));
    if (end != NULL)
        return g_strdup_printf(_("There is no equilibrium beyond %s."), end);
    return g_strdup(snapshot->equilibria_caveat != NULL
                        ? _("No equilibrium was found at these values.")
                        : _("There is no equilibrium at these values."));
}

static bool is_at_singularity(const HsSnapshot *snapshot)
{
    const size_t along = snapshot->settings->along;

    for (size_t i = 0; snapshot->sweep_state == HS_PART_READY && i < snapshot->marks[along]->len;
         i++) {
        const HsBifurcation *point = snapshot->marks[along]->pdata[i];
        if (point->kind == HS_SINGULARITY && point->value == snapshot->settings->values[along])
            return true;
    }
    return false;
}

static char *word_equilibrium(const HsSnapshot *snapshot, const HsClassifiedEquilibrium *focus)
{
    const HsEquilibriumType type = focus->spectrum->type;
    const bool stable = type == HS_STABLE_NODE || type == HS_STABLE_FOCUS;
    g_autofree char *place = hs_word_state(snapshot->model, focus->state, 4);
    const bool is_on_strip = focus->positive || snapshot->settings->focus != HS_NONE;

    if (!focus->isolated)
        return g_strdup_printf(_("The equilibria are not isolated: %s is one of a continuum."),
                               place);
    if (is_on_strip && is_at_singularity(snapshot))
        return g_strdup_printf(_("The constraints are singular at %s: a root is at infinity."),
                               place);
    if (type == HS_UNKNOWN_TYPE)
        return g_strdup_printf(_("The stability of %s could not be decided."), place);
    if (type == HS_NON_HYPERBOLIC && focus->spectrum->unstable == 0)
        return g_strdup_printf(_("On the threshold: %s has a root on the imaginary axis."), place);

    g_autofree char *consequence = word_consequence(snapshot, focus);
    g_autofree char *verdict = is_on_strip
                                   ? word_verdict(snapshot, stable)
                                   : g_strdup(_("No equilibrium with every population present"));
    /* Translators: a verdict, such as "Stable until τ₀⁺ = 1.528", then what follows from it. */
    return g_strdup_printf(_("%s: %s."), verdict, consequence);
}

char *hs_word_status(const HsSnapshot *snapshot)
{
    if (snapshot->fault != NULL)
        return g_strdup(snapshot->fault);

    g_autofree char *ending = hs_remark_on_runs(snapshot);
    g_autofree char *state =
        snapshot->reduction->model == NULL ? hs_word_not_autonomous_in(snapshot, HS_PANEL_ROOTS)
        : snapshot->focus == HS_NONE
            ? word_absence(snapshot)
            : word_equilibrium(snapshot, &snapshot->equilibria[snapshot->focus]);
    return g_strjoin(" ", state, ending, NULL);
}
