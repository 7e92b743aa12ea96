#include "explore/snapshot.h"

#include "explore/tasks/focus.h"
#include "explore/tasks/one-parameter.h"
#include "explore/tasks/runs.h"
#include "explore/tasks/store.h"
#include "explore/tasks/two-parameters.h"

typedef struct {
    void *data;
    GDestroyNotify free;
} Owned;

static void owned_free(void *data)
{
    Owned *owned = data;

    owned->free(owned->data);
    g_free(owned);
}

/* Makes the snapshot the owner of `data`, and returns it. */
static void *own(HsSnapshot *snapshot, void *data, GDestroyNotify free)
{
    const Owned owned = {data, free};

    if (data != NULL)
        g_ptr_array_add(snapshot->owned, g_memdup2(&owned, sizeof owned));
    return data;
}

static const HsResult *ref_result(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    return own(snapshot, hs_result_ref(hs_store_get(store, task)), (GDestroyNotify)hs_result_unref);
}

static const HsReduction *ref_reduction(HsSnapshot *snapshot, HsReduction *reduction)
{
    return own(snapshot, hs_reduction_ref(reduction), (GDestroyNotify)hs_reduction_unref);
}

/* The data of a task's result, though it may be stale; or NULL. */
static const void *data_of(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    const HsResult *result = ref_result(snapshot, store, task);
    return result != NULL ? result->data : NULL;
}

static const void *current_data(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    return hs_store_state(store, task) != HS_PART_STALE ? data_of(snapshot, store, task) : NULL;
}

static void gather_equilibria(HsSnapshot *snapshot, const HsStore *store)
{
    const HsClassifiedEquilibria *classified = data_of(snapshot, store, HS_TASK_SPECTRA);

    snapshot->focus = HS_NONE;
    if (classified == NULL)
        return;

    HsClassifiedEquilibrium *shown =
        own(snapshot, g_new(HsClassifiedEquilibrium, classified->count + 1), g_free);
    snapshot->focus_kind = classified->focus_kind;
    snapshot->focus_is_best_ranked = classified->focus == classified->best_ranked;
    snapshot->equilibria = shown;
    for (size_t i = 0; i < classified->count; i++) {
        if (i == classified->focus)
            snapshot->focus = snapshot->n_equilibria;
        if (hs_equilibrium_is_left_out(&classified->items[i], snapshot->settings))
            snapshot->n_left_out++;
        else
            shown[snapshot->n_equilibria++] = classified->items[i];
    }
}

static void gather_runs(HsSnapshot *snapshot, const HsStore *store)
{
    const HsRuns *live = data_of(snapshot, store, HS_TASK_RUNS);
    const HsRuns *pinned = data_of(snapshot, store, HS_TASK_PINS);
    const GArray *manifolds = data_of(snapshot, store, HS_TASK_MANIFOLDS);
    GArray *runs =
        own(snapshot, g_array_new(false, false, sizeof(HsRun)), (GDestroyNotify)g_array_unref);

    if (live != NULL)
        g_array_append_vals(runs, live->runs->data, live->runs->len);
    for (size_t i = 0; pinned != NULL && i < pinned->runs->len; i++) {
        HsRun run = g_array_index(pinned->runs, HsRun, i);
        run.pin = snapshot->settings->pins->pdata[i];
        g_array_append_val(runs, run);
    }
    snapshot->span = hs_span_in_force(snapshot->settings, data_of(snapshot, store, HS_TASK_SPAN));
    snapshot->n_runs = runs->len;
    snapshot->runs = (const HsRun *)runs->data;
    snapshot->portrait = data_of(snapshot, store, HS_TASK_PORTRAIT);
    if (manifolds != NULL) {
        snapshot->n_manifolds = manifolds->len;
        snapshot->manifolds = (const HsManifold *)manifolds->data;
    }
}

/* The strip comes with the sweep that it was read from, so the two agree even when stale. */
static void gather_sweep(HsSnapshot *snapshot, const HsStore *store)
{
    const HsResult *result = ref_result(snapshot, store, HS_TASK_STRIP);

    snapshot->sweep_state = hs_store_state(store, HS_TASK_STRIP);
    snapshot->switching = current_data(snapshot, store, HS_TASK_SWITCHING);
    snapshot->focus_branch = HS_NONE;
    if (result != NULL) {
        const HsStrip *strip = result->data;
        snapshot->sweep = result->input->data;
        snapshot->focus_branch = strip->branch;
        snapshot->stretches = strip->stretches;
    } else if (snapshot->sweep_state == HS_PART_ABSENT) {
        snapshot->sweep = data_of(snapshot, store, HS_TASK_SWEEP);
    }
}

static void gather_marks(HsSnapshot *snapshot, const HsStore *store)
{
    const HsStrip *strip = data_of(snapshot, store, HS_TASK_STRIP);
    const GPtrArray **marks =
        own(snapshot, g_new0(const GPtrArray *, snapshot->model->n_parameters + 1), g_free);

    snapshot->marks = marks;
    snapshot->marks_state = snapshot->sweep_state;
    if (strip != NULL)
        marks[snapshot->settings->along] = strip->points;

    for (HsTask task = HS_TASK_MARKS; task < HS_TASK_MARKS + HS_MARKED_SLIDERS; task++) {
        const HsMarks *found = data_of(snapshot, store, task);
        if (hs_store_state(store, task) == HS_PART_STALE)
            snapshot->marks_state = HS_PART_STALE;
        if (found != NULL)
            marks[found->sweep->axis.parameter] = found->strip->points;
    }
}

/* Whether a multiplier lies on the unit circle, as it does after a click on a bifurcation. */
static bool is_critical(const HsOrbit *orbit)
{
    static const double on_circle = 1e-6;

    for (size_t rank = 0; rank < orbit->n_multipliers && !orbit->doubtful; rank++)
        if (fabs(cabs(hs_orbit_multiplier(orbit, rank)) - 1) < on_circle)
            return true;
    return false;
}

/* The orbit on the chosen branch; failing that, a critical one, the first stable one, or the first
 * of all. */
static size_t choose_orbit(const GPtrArray *orbits, size_t branch)
{
    size_t best = HS_NONE;
    int best_score = -1;

    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];
        const int score = 4 * (branch != HS_NONE && orbit->branch == branch) +
                          2 * is_critical(orbit) + (orbit->unstable == 0);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

/* The orbit on a curve of cycles stands for those that the branches give there, if they do. */
static void gather_curve_orbit(HsSnapshot *snapshot, const HsStore *store)
{
    const HsOrbit *critical = current_data(snapshot, store, HS_TASK_CURVE_ORBIT);
    if (critical == NULL)
        return;

    GPtrArray *orbits = own(snapshot, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
    for (size_t i = 0; i < snapshot->orbits->len; i++)
        if (!hs_orbits_are_same(snapshot->orbits->pdata[i], critical))
            g_ptr_array_add(orbits, snapshot->orbits->pdata[i]);
    snapshot->chosen_orbit = orbits->len;
    g_ptr_array_add(orbits, (HsOrbit *)critical);
    snapshot->orbits = orbits;
    snapshot->on_cycle_curve = true;
}

static void gather_cycles(HsSnapshot *snapshot, const HsStore *store)
{
    const HsOrbits *found = current_data(snapshot, store, HS_TASK_ORBITS);

    snapshot->cycles_state = hs_store_state(store, HS_TASK_CYCLES);
    snapshot->cycles = data_of(snapshot, store, HS_TASK_CYCLES);
    snapshot->orbits_state = hs_store_state(store, HS_TASK_ORBITS);
    if (snapshot->orbits_state == HS_PART_STALE)
        snapshot->orbits_state = HS_PART_PENDING;
    snapshot->orbits = found != NULL
                           ? found->orbits
                           : own(snapshot, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
    snapshot->branch_orbits = found != NULL ? found->on_branches : NULL;
    snapshot->chosen_orbit = choose_orbit(snapshot->orbits, snapshot->settings->branch);
    gather_curve_orbit(snapshot, store);
}

/* The state of a result that is drawn first without its slow part. */
static HsPartState state_with_slow_part(const HsStore *store, HsTask first, HsTask slow_part)
{
    const HsPartState state = hs_store_state(store, first);
    const HsPartState later = hs_store_state(store, slow_part);

    if (state == HS_PART_READY && later != HS_PART_READY && later != HS_PART_ABSENT)
        return HS_PART_PENDING;
    return state;
}

/* Whether the coarse chart is for newer settings than the chart itself. */
static bool shows_coarse_chart(const HsStore *store)
{
    const HsResult *coarse = hs_store_get(store, HS_TASK_COARSE_CHART);
    const HsResult *chart = hs_store_get(store, HS_TASK_CHART);

    return coarse != NULL && hs_store_state(store, HS_TASK_CHART) != HS_PART_READY &&
           (chart == NULL || !hs_key_equal(&chart->key, &coarse->key));
}

static void gather_later_curves(HsSnapshot *snapshot, const HsStore *store)
{
    GPtrArray *curves = own(snapshot, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);

    snapshot->homoclinics = current_data(snapshot, store, HS_TASK_HOMOCLINICS);
    snapshot->cycle_curves = current_data(snapshot, store, HS_TASK_CYCLE_CURVES);
    snapshot->later_curves = curves;
    if (snapshot->homoclinics != NULL)
        g_ptr_array_extend(curves, (GPtrArray *)snapshot->homoclinics, NULL, NULL);
    if (snapshot->cycle_curves != NULL)
        g_ptr_array_extend(curves, snapshot->cycle_curves->curves, NULL, NULL);
    if (snapshot->chart_state == HS_PART_READY)
        snapshot->chart_state = state_with_slow_part(store, HS_TASK_CHART, HS_TASK_CYCLE_CURVES);
}

static void gather_planes(HsSnapshot *snapshot, const HsStore *store)
{
    const bool coarse = shows_coarse_chart(store);
    const HsTask task = coarse ? HS_TASK_COARSE_CHART : HS_TASK_CHART;
    const HsResult *chart = ref_result(snapshot, store, task);
    const HsResult *shading =
        ref_result(snapshot, store, coarse ? HS_TASK_COARSE_SHADING : HS_TASK_SHADING);

    snapshot->chart_state = state_with_slow_part(store, task, HS_TASK_HOMOCLINICS);
    if (chart != NULL) {
        const HsShadedChart *shaded = chart->data;
        snapshot->chart = shaded->chart;
        snapshot->shading =
            shading != NULL && shading->input == chart ? shading->data : shaded->shading;
    }
    gather_later_curves(snapshot, store);
}

static void gather_unfolding(HsSnapshot *snapshot, const HsStore *store)
{
    const HsTask task = hs_store_state(store, HS_TASK_UNFOLDING) == HS_PART_READY
                            ? HS_TASK_UNFOLDING
                            : HS_TASK_UNFOLDING_OUTLINE;
    const HsUnfolding *unfolding = data_of(snapshot, store, task);

    snapshot->unfolding_state = state_with_slow_part(store, task, HS_TASK_UNFOLDING);
    snapshot->elsewhere_state = hs_store_state(store, HS_TASK_ELSEWHERE);
    snapshot->elsewhere = current_data(snapshot, store, HS_TASK_ELSEWHERE);
    if (unfolding != NULL) {
        snapshot->unfolding = unfolding->point != NULL ? unfolding : NULL;
        snapshot->unfolding_caveat = unfolding->caveat;
    }
}

static void gather_caveats(HsSnapshot *snapshot, const HsStore *store)
{
    const HsEquilibria *equilibria = data_of(snapshot, store, HS_TASK_EQUILIBRIA);
    const HsRuns *runs = data_of(snapshot, store, HS_TASK_RUNS);
    const HsOrbits *orbits = current_data(snapshot, store, HS_TASK_ORBITS);

    if (store->fault != NULL)
        snapshot->fault = own(snapshot, g_strdup(store->fault->message), g_free);
    else if (runs != NULL)
        snapshot->fault = runs->fault;
    snapshot->equilibria_caveat = equilibria != NULL ? equilibria->caveat : NULL;
    snapshot->orbits_missing = orbits != NULL && !orbits->converged;
}

HsSnapshot *hs_store_snapshot(const HsStore *store)
{
    HsSnapshot *snapshot = g_atomic_rc_box_new0(HsSnapshot);

    snapshot->owned = g_ptr_array_new_with_free_func(owned_free);
    snapshot->settings =
        own(snapshot, hs_settings_copy(store->settings), (GDestroyNotify)hs_settings_free);
    snapshot->model = snapshot->settings->model;
    snapshot->reduction = ref_reduction(snapshot, store->reduction);
    snapshot->sweep_reduction = ref_reduction(snapshot, store->sweep_reduction);
    snapshot->chart_reduction = ref_reduction(snapshot, store->chart_reduction);
    snapshot->complete = true;
    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        const HsPartState state = hs_store_state(store, task);
        snapshot->complete &= state == HS_PART_ABSENT || state == HS_PART_READY;
    }
    gather_equilibria(snapshot, store);
    gather_runs(snapshot, store);
    gather_sweep(snapshot, store);
    gather_marks(snapshot, store);
    gather_cycles(snapshot, store);
    gather_planes(snapshot, store);
    gather_unfolding(snapshot, store);
    gather_caveats(snapshot, store);
    return snapshot;
}

HsSnapshot *hs_snapshot_compute(const HsSettings *settings, GCancellable *cancellable)
{
    g_autoptr(HsStore) store = hs_store_new(false);

    hs_store_set(store, settings);
    return hs_store_run(store, HS_PACE_SLOW, cancellable) ? hs_store_snapshot(store) : NULL;
}

HsSnapshot *hs_snapshot_of_task(const HsSettings *settings, HsTask goal)
{
    g_autoptr(HsStore) store = hs_store_new(false);
    g_autoptr(HsSettings) all = hs_settings_copy(settings);

    hs_settings_list_all(all);
    store->goal = goal;
    hs_store_set(store, all);
    hs_store_run(store, HS_PACE_SLOW, NULL);
    return hs_store_snapshot(store);
}

void hs_settings_list_all(HsSettings *settings)
{
    hs_panel_options_set_layer(&settings->options[HS_PANEL_PHASE], HS_LAYER_NEGATIVE, true);
}

double hs_span_to_suit(HsModel *model)
{
    g_autoptr(HsSettings) settings = hs_settings_new(model);

    settings->span = 0;
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_of_task(settings, HS_TASK_SPAN);
    return snapshot->span;
}

void hs_snapshot_choose_focus(const HsSnapshot *snapshot, HsSettings *settings, size_t index)
{
    const bool listed = index != HS_NONE && index < snapshot->n_equilibria;

    hs_settings_choose_focus(settings, listed ? snapshot->equilibria[index].index : HS_NONE);
}

bool hs_snapshot_anchor_focus(const HsSnapshot *snapshot, HsSettings *settings)
{
    if (snapshot->focus == HS_NONE || snapshot->focus_kind == HS_FOCUS_BEYOND_BRANCH ||
        hs_equilibrium_is_singular(&snapshot->equilibria[snapshot->focus]))
        return false;
    if (settings->focus != HS_NONE)
        settings->focus = snapshot->equilibria[snapshot->focus].index;
    hs_settings_set_anchor(settings, hs_anchor_new(snapshot->model, snapshot->settings->values,
                                                   snapshot->equilibria[snapshot->focus].state));
    return true;
}

void hs_snapshot_name_focus(const HsSnapshot *snapshot, HsSettings *settings)
{
    if (settings->focus == HS_NONE && settings->anchor == NULL && snapshot->focus != HS_NONE &&
        !snapshot->focus_is_best_ranked && !hs_snapshot_anchor_focus(snapshot, settings))
        hs_snapshot_choose_focus(snapshot, settings, snapshot->focus);
}

const HsReduction *hs_snapshot_reduction_in(const HsSnapshot *snapshot, HsPanel panel)
{
    if (hs_panels_with(HS_AXES_CHART) & HS_PANELS(panel))
        return snapshot->chart_reduction;
    return panel == HS_PANEL_ROOTS || hs_panels_with(HS_SHOWS_RUNS) & HS_PANELS(panel)
               ? snapshot->reduction
               : snapshot->sweep_reduction;
}

HsSnapshot *hs_snapshot_ref(HsSnapshot *snapshot)
{
    return g_atomic_rc_box_acquire(snapshot);
}

static void snapshot_clear(void *data)
{
    g_ptr_array_unref(((HsSnapshot *)data)->owned);
}

void hs_snapshot_unref(HsSnapshot *snapshot)
{
    g_atomic_rc_box_release_full(snapshot, snapshot_clear);
}
