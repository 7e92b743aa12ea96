#include "app/presenting/stops.h"

#include "report/wording.h"

#include <glib/gi18n-lib.h>

static bool is_awaited(HsPartState state)
{
    return state == HS_PART_PENDING || state == HS_PART_STALE;
}

bool hs_stops_are_known(const HsSnapshot *snapshot, size_t parameter)
{
    if (parameter != snapshot->settings->along)
        return !is_awaited(snapshot->marks_state);
    return !is_awaited(snapshot->sweep_state) && !is_awaited(snapshot->cycles_state);
}

bool hs_stops_need_cycles(const HsSnapshot *snapshot, size_t parameter)
{
    const size_t *axes = snapshot->settings->chart;
    const bool has_curves = snapshot->unfolding != NULL || is_awaited(snapshot->unfolding_state) ||
                            (snapshot->homoclinics != NULL && snapshot->homoclinics->len > 0);

    return has_curves && (parameter == axes[0] || parameter == axes[1]);
}

static char *name_bifurcation(const HsModel *model, size_t parameter, const HsBifurcation *point)
{
    g_autofree char *place = point->kind == HS_HOPF && point->j != HS_NONE
                                 ? hs_word_bifurcation_in_full(model, parameter, point)
                                 : hs_word_value(model, parameter, point->value);

    /* Translators: each %s in this file is a parameter's value, such as "H = 0.1875". */
    if (point->kind == HS_FOLD)
        return g_strdup_printf(_("Fold bifurcation at %s"), place);
    if (point->kind == HS_BRANCH_POINT)
        return g_strdup_printf(_("Branch point at %s"), place);
    if (point->kind == HS_SINGULARITY)
        return g_strdup_printf(_("Singularity at %s"), place);
    if (point->kind == HS_DOUBLE_ZERO)
        return g_strdup_printf(_("Bogdanov–Takens point at %s"), place);
    if (point->hopf.l1 == 0)
        return g_strdup_printf(_("Degenerate Hopf bifurcation at %s"), place);
    if (point->hopf.l1 < 0)
        return g_strdup_printf(_("Supercritical Hopf bifurcation at %s"), place);
    if (point->hopf.l1 > 0)
        return g_strdup_printf(_("Subcritical Hopf bifurcation at %s"), place);
    return g_strdup_printf(_("Hopf bifurcation at %s"), place);
}

static char *name_event(const HsModel *model, size_t parameter, const HsCycleEvent *event)
{
    g_autofree char *place = hs_word_value(model, parameter, event->value);

    switch (event->kind) {
    case HS_FOLD_OF_CYCLES:
        return g_strdup_printf(_("Fold of cycles at %s"), place);
    case HS_PERIOD_DOUBLING:
        return g_strdup_printf(_("Period doubling at %s"), place);
    case HS_TORUS:
        return g_strdup_printf(_("Torus bifurcation at %s"), place);
    case HS_HOMOCLINIC:
        return event->heteroclinic ? g_strdup_printf(_("Heteroclinic bifurcation at %s"), place)
                                   : g_strdup_printf(_("Homoclinic bifurcation at %s"), place);
    default:
        return g_strdup_printf(_("Branch point of cycles at %s"), place);
    }
}

static void stop_clear(void *stop)
{
    g_free(((HsStop *)stop)->name);
}

GArray *hs_stops_list(const HsSnapshot *snapshot, size_t parameter)
{
    const GPtrArray *marks = snapshot->marks != NULL ? snapshot->marks[parameter] : NULL;
    const bool has_cycles = parameter == snapshot->settings->along && snapshot->cycles != NULL &&
                            snapshot->cycles_state == HS_PART_READY;
    GArray *stops = g_array_new(FALSE, FALSE, sizeof(HsStop));

    g_array_set_clear_func(stops, stop_clear);
    for (size_t i = 0; marks != NULL && i < marks->len; i++) {
        const HsBifurcation *point = marks->pdata[i];
        const HsStop stop = {point->value, name_bifurcation(snapshot->model, parameter, point)};
        g_array_append_val(stops, stop);
    }
    for (size_t i = 0; has_cycles && i < snapshot->cycles->events->len; i++) {
        const HsCycleEvent *event = &g_array_index(snapshot->cycles->events, HsCycleEvent, i);
        const HsStop stop = {event->value, name_event(snapshot->model, parameter, event)};
        g_array_append_val(stops, stop);
    }
    return stops;
}

const HsStop *hs_stops_find(const GArray *stops, double from, double to)
{
    /* A stop that is computed again may move by its rounding error, and must not count twice. */
    const double hair = 1e-8 * fabs(from);
    const HsStop *first = NULL;

    for (size_t i = 0; i < stops->len; i++) {
        const HsStop *stop = &g_array_index(stops, HsStop, i);
        const double distance = copysign(1, to - from) * (stop->value - from);
        if (distance > hair && distance <= fabs(to - from) &&
            (first == NULL || distance < fabs(first->value - from)))
            first = stop;
    }
    return first;
}
