#include "explore/snapshot.h"

#include "explore/tasks/focus.h"
#include "explore/tasks/one-parameter.h"
#include "explore/tasks/runs.h"
#include "explore/tasks/store.h"
#include "explore/tasks/two-parameters.h"
#include "report/remarks.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

typedef struct {
    void *data;
    GDestroyNotify free;
} Possession;

static void possession_free(void *data)
{
    Possession *possession = data;

    possession->free(possession->data);
    g_free(possession);
}

/* Makes the snapshot the owner of `data`, and returns it. */
static void *keep(HsSnapshot *snapshot, void *data, GDestroyNotify free)
{
    const Possession possession = {data, free};

    if (data != NULL)
        g_ptr_array_add(snapshot->owned, g_memdup2(&possession, sizeof possession));
    return data;
}

static const HsResult *keep_result(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    return keep(snapshot, hs_result_ref(hs_store_get(store, task)),
                (GDestroyNotify)hs_result_unref);
}

/* The data of a task's result, though it may be stale; or NULL. */
static const void *take(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    const HsResult *result = keep_result(snapshot, store, task);
    return result != NULL ? result->data : NULL;
}

static const void *take_current(HsSnapshot *snapshot, const HsStore *store, HsTask task)
{
    return hs_store_state(store, task) != HS_PART_STALE ? take(snapshot, store, task) : NULL;
}

static void gather_steady(HsSnapshot *snapshot, const HsStore *store)
{
    const HsSteadyStates *steady = take(snapshot, store, HS_TASK_SPECTRA);

    snapshot->focus = steady != NULL ? steady->focus : HS_NONE;
    if (steady != NULL) {
        snapshot->focus_kind = steady->focus_kind;
        snapshot->n_steady = steady->count;
        snapshot->steady = steady->items;
    }
}

/* A pin without a label goes by its values that differ from the sliders' or another pin's. */
static char *label_pin(const HsSettings *settings, const HsPin *pin)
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

static void gather_runs(HsSnapshot *snapshot, const HsStore *store)
{
    const HsRuns *live = take(snapshot, store, HS_TASK_RUNS);
    const HsRuns *pinned = take(snapshot, store, HS_TASK_PINS);
    const GArray *manifolds = take(snapshot, store, HS_TASK_MANIFOLDS);
    GArray *runs =
        keep(snapshot, g_array_new(false, false, sizeof(HsRun)), (GDestroyNotify)g_array_unref);

    if (live != NULL)
        g_array_append_vals(runs, live->runs->data, live->runs->len);
    for (size_t i = 0; pinned != NULL && i < pinned->runs->len; i++) {
        HsRun run = g_array_index(pinned->runs, HsRun, i);
        run.label = keep(snapshot,
                         label_pin(snapshot->settings, snapshot->settings->pins->pdata[i]), g_free);
        g_array_append_val(runs, run);
    }
    snapshot->span = hs_span_in_force(snapshot->settings, take(snapshot, store, HS_TASK_SPAN));
    snapshot->n_runs = runs->len;
    snapshot->runs = (const HsRun *)runs->data;
    snapshot->portrait = take(snapshot, store, HS_TASK_PORTRAIT);
    if (manifolds != NULL) {
        snapshot->n_manifolds = manifolds->len;
        snapshot->manifolds = (const HsManifold *)manifolds->data;
    }
}

/* The strip comes with the sweep that it was read from, so the two agree even when stale. */
static void gather_sweep(HsSnapshot *snapshot, const HsStore *store)
{
    const HsResult *result = keep_result(snapshot, store, HS_TASK_STRIP);

    snapshot->sweep_state = hs_store_state(store, HS_TASK_STRIP);
    snapshot->switching = take_current(snapshot, store, HS_TASK_SWITCHING);
    snapshot->focus_branch = HS_NONE;
    if (result != NULL) {
        const HsStrip *strip = result->data;
        snapshot->sweep = result->input->data;
        snapshot->focus_branch = strip->branch;
        snapshot->stretches = strip->stretches;
    }
}

static void gather_marks(HsSnapshot *snapshot, const HsStore *store)
{
    const HsSettings *settings = snapshot->settings;
    const GPtrArray **marks =
        keep(snapshot, g_new0(const GPtrArray *, snapshot->model->n_parameters + 1), g_free);

    snapshot->marks = marks;
    snapshot->marks_state = snapshot->sweep_state;
    if (snapshot->sweep != NULL)
        marks[settings->along] = ((const HsStrip *)take(snapshot, store, HS_TASK_STRIP))->points;

    for (HsTask task = HS_TASK_MARKS; task < HS_TASK_MARKS + HS_MARKED_SLIDERS; task++) {
        const HsMarks *found = take(snapshot, store, task);
        if (hs_store_state(store, task) == HS_PART_STALE)
            snapshot->marks_state = HS_PART_STALE;
        if (found != NULL)
            marks[found->sweep->axis.parameter] = found->strip->points;
    }
}

/* The orbit on the chosen branch; failing that, the first stable one, or the first of all. */
static size_t choose_orbit(const GPtrArray *orbits, size_t branch)
{
    size_t best = HS_NONE;
    int best_score = -1;

    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];
        const int score =
            2 * (branch != HS_NONE && orbit->branch == branch) + (orbit->unstable == 0);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static void gather_cycles(HsSnapshot *snapshot, const HsStore *store)
{
    const HsOrbits *found = take_current(snapshot, store, HS_TASK_ORBITS);

    snapshot->cycles_state = hs_store_state(store, HS_TASK_CYCLES);
    snapshot->cycles = take(snapshot, store, HS_TASK_CYCLES);
    snapshot->orbits_state = hs_store_state(store, HS_TASK_ORBITS);
    if (snapshot->orbits_state == HS_PART_STALE)
        snapshot->orbits_state = HS_PART_PENDING;
    snapshot->orbits = found != NULL
                           ? found->orbits
                           : keep(snapshot, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
    snapshot->chosen_orbit = choose_orbit(snapshot->orbits, snapshot->settings->branch);
}

/* The state of a result that is drawn first without its slow part. */
static HsPartState state_with_sequel(const HsStore *store, HsTask first, HsTask sequel)
{
    const HsPartState state = hs_store_state(store, first);

    if (state == HS_PART_READY && hs_store_state(store, sequel) != HS_PART_READY)
        return HS_PART_PENDING;
    return state;
}

static void gather_planes(HsSnapshot *snapshot, const HsStore *store)
{
    snapshot->chart_state = state_with_sequel(store, HS_TASK_CHART, HS_TASK_HOMOCLINICS);
    const HsResult *chart = keep_result(snapshot, store, HS_TASK_CHART);
    const HsResult *shading = keep_result(snapshot, store, HS_TASK_SHADING);
    if (chart != NULL) {
        const HsShadedChart *shaded = chart->data;
        snapshot->chart = shaded->chart;
        snapshot->shading =
            shading != NULL && shading->input == chart ? shading->data : shaded->shading;
    }
    snapshot->homoclinics = take_current(snapshot, store, HS_TASK_HOMOCLINICS);

    snapshot->unfolding_state =
        state_with_sequel(store, HS_TASK_UNFOLDING_OUTLINE, HS_TASK_UNFOLDING);
    const HsUnfolding *unfolding = take_current(snapshot, store, HS_TASK_UNFOLDING);
    if (unfolding == NULL)
        unfolding = take(snapshot, store, HS_TASK_UNFOLDING_OUTLINE);
    if (unfolding != NULL) {
        snapshot->unfolding = unfolding->point != NULL ? unfolding : NULL;
        snapshot->unfolding_caveat = unfolding->caveat;
    }
}

static void gather_remarks(HsSnapshot *snapshot, const HsStore *store)
{
    const HsEquilibria *equilibria = take(snapshot, store, HS_TASK_EQUILIBRIA);
    const HsRuns *runs = take(snapshot, store, HS_TASK_RUNS);
    const HsOrbits *orbits = take_current(snapshot, store, HS_TASK_ORBITS);

    if (store->fault != NULL)
        snapshot->fault = keep(snapshot, g_strdup(store->fault->message), g_free);
    else if (runs != NULL)
        snapshot->fault = runs->fault;
    snapshot->steady_caveat = equilibria != NULL ? equilibria->caveat : NULL;
    snapshot->orbits_missing = orbits != NULL && !orbits->converged;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (snapshot->settings->panels & HS_PANELS(panel))
            snapshot->remarks[panel] = keep(snapshot, hs_remark_on(snapshot, panel), g_free);
}

HsSnapshot *hs_store_snapshot(const HsStore *store)
{
    HsSnapshot *snapshot = g_atomic_rc_box_new0(HsSnapshot);

    snapshot->owned = g_ptr_array_new_with_free_func(possession_free);
    snapshot->settings =
        keep(snapshot, hs_settings_copy(store->settings), (GDestroyNotify)hs_settings_free);
    snapshot->model = snapshot->settings->model;
    snapshot->complete = true;
    for (HsTask task = 0; task < HS_TASK_COUNT; task++) {
        const HsPartState state = hs_store_state(store, task);
        snapshot->complete &= state == HS_PART_ABSENT || state == HS_PART_READY;
    }
    gather_steady(snapshot, store);
    gather_runs(snapshot, store);
    gather_sweep(snapshot, store);
    gather_marks(snapshot, store);
    gather_cycles(snapshot, store);
    gather_planes(snapshot, store);
    gather_remarks(snapshot, store);
    return snapshot;
}

HsSnapshot *hs_snapshot_compute(const HsSettings *settings, GCancellable *cancellable)
{
    g_autoptr(HsStore) store = hs_store_new(false);

    hs_store_set(store, settings);
    return hs_store_run(store, HS_PACE_SLOW, cancellable) ? hs_store_snapshot(store) : NULL;
}

double hs_span_to_suit(HsModel *model)
{
    g_autoptr(HsSettings) settings = hs_settings_new(model);
    g_autoptr(HsStore) store = hs_store_new(false);

    settings->span = 0;
    hs_store_set(store, settings);
    if (!hs_store_is_due(store, HS_TASK_SPAN))
        return hs_span_in_force(settings, NULL);

    g_autoptr(HsJob) job = hs_store_make_job(store, HS_TASK_SPAN, NULL);
    g_autoptr(HsResult) result = hs_job_run(job);
    return hs_span_in_force(settings, result->data);
}

bool hs_snapshot_anchor_focus(const HsSnapshot *snapshot, HsSettings *settings)
{
    if (snapshot->focus == HS_NONE || snapshot->focus_kind == HS_FOCUS_BEYOND_BRANCH ||
        hs_steady_state_is_singular(&snapshot->steady[snapshot->focus]))
        return false;
    if (settings->focus != HS_NONE)
        settings->focus = snapshot->focus;
    hs_settings_set_anchor(settings, hs_anchor_new(snapshot->model, snapshot->settings->values,
                                                   snapshot->steady[snapshot->focus].state));
    return true;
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
