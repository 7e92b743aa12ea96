#include "app/explorer.h"

#include "explore/worker.h"

enum {
    MOST_STEPS = 200,
    BRIEF_DRAG_MS = 600, /* longer than the pause before a held key repeats */
};

struct _HsExplorer {
    GObject parent;
    HsSettings *settings;
    /* Where the focus was last seen, while the settings do not need to say so; or NULL. It enters
     * them with the next move of a value, so that the focus keeps to its branch. */
    HsAnchor *anchor;
    bool focus_is_of_run; /* so that even a delay may move it, unless it is anchored */
    HsScene *scene;
    double clock;

    HsWorker *worker;
    HsSettings *request; /* the last one posted: the settings, with what is on screen */
    HsSnapshot *snapshot;
    unsigned watchers[HS_PANEL_COUNT];
    HsBox phase_box;
    unsigned pending_request;

    GPtrArray *past, *future; /* of HsSettings, the nearest last */
    unsigned drags;
    bool drag_has_step, is_sweeping;
    unsigned brief_drag;
};

G_DEFINE_FINAL_TYPE(HsExplorer, hs_explorer, G_TYPE_OBJECT)

enum {
    PROP_CAN_UNDO = 1,
    PROP_CAN_REDO,
    PROP_DRAGGING,
    PROP_CLOCK,
    N_PROPERTIES
};
static GParamSpec *properties[N_PROPERTIES];

enum {
    MODEL_CHANGED,
    SETTINGS_CHANGED,
    SNAPSHOT_CHANGED,
    SCENE_CHANGED,
    N_SIGNALS
};
static unsigned signals[N_SIGNALS];

static bool share_first_run(const HsSettings *a, const HsSettings *b)
{
    if (a->histories->len == 0 || b->histories->len == 0)
        return a->histories->len == b->histories->len;
    return g_strv_equal(a->histories->pdata[0], b->histories->pdata[0]);
}

static bool shows_present_focus(const HsExplorer *self)
{
    const HsSnapshot *snapshot = self->snapshot;

    return snapshot != NULL && hs_settings_share_equilibria(snapshot->settings, self->settings) &&
           hs_settings_share_focus(snapshot->settings, self->settings) &&
           share_first_run(snapshot->settings, self->settings);
}

/* This changes how the settings name the focus, but not which it is. So it is no step to undo. */
static void anchor_focus(HsExplorer *self)
{
    const HsSnapshot *snapshot = self->snapshot;

    if (shows_present_focus(self) && hs_snapshot_anchor_focus(snapshot, self->settings) &&
        snapshot->focus_kind != HS_FOCUS_FOLLOWED) {
        self->focus_is_of_run = snapshot->focus_kind == HS_FOCUS_OF_RUN;
        hs_anchor_free(self->anchor);
        self->anchor = g_steal_pointer(&self->settings->anchor);
    }
}

static void on_snapshot(HsSnapshot *snapshot, void *data)
{
    HsExplorer *self = data;
    g_autoptr(HsSnapshot) old = self->snapshot;

    self->snapshot = hs_snapshot_ref(snapshot);
    anchor_focus(self);
    g_signal_emit(self, signals[SNAPSHOT_CHANGED], 0);
}

static void post_request(HsExplorer *self)
{
    g_autoptr(HsSettings) request = hs_settings_copy(self->settings);
    HsBox *phase = &request->views[HS_PANEL_PHASE];
    HsPanels watched = 0;

    g_clear_handle_id(&self->pending_request, g_source_remove);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (self->watchers[panel] > 0)
            watched |= HS_PANELS(panel);
    if (watched != 0)
        request->panels = watched;
    if (!hs_range_is_set(phase->x))
        phase->x = self->phase_box.x;
    if (!hs_range_is_set(phase->y))
        phase->y = self->phase_box.y;

    if (self->worker != NULL &&
        (self->request == NULL || !hs_settings_equal(request, self->request))) {
        hs_settings_free(self->request);
        self->request = g_steal_pointer(&request);
        hs_worker_request(self->worker, self->request);
    }
}

static gboolean on_request_due(void *data)
{
    post_request(data);
    return G_SOURCE_REMOVE;
}

/* Turning a page changes several panels, and the worker should hear only of the outcome. */
static void post_request_soon(HsExplorer *self)
{
    if (self->pending_request == 0 && self->worker != NULL)
        self->pending_request = g_idle_add_full(G_PRIORITY_HIGH, on_request_due, self, NULL);
}

static void notify_steps(HsExplorer *self)
{
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_CAN_UNDO]);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_CAN_REDO]);
}

static void set_scene(HsExplorer *self, const HsScene *scene)
{
    g_autoptr(HsScene) old = self->scene;

    self->scene = scene != NULL ? hs_scene_copy(scene) : NULL;
}

/* Takes over `settings`, and tells the worker and the widgets. */
static void adopt(HsExplorer *self, HsSettings *settings)
{
    g_autoptr(HsSettings) old = self->settings;

    if (!hs_settings_share_equilibria(settings, old) || !hs_settings_share_focus(settings, old))
        g_clear_pointer(&self->anchor, hs_anchor_free);
    self->settings = settings;
    post_request(self);
    if (settings->model != old->model)
        g_signal_emit(self, signals[MODEL_CHANGED], 0);
    g_signal_emit(self, signals[SETTINGS_CHANGED], 0);
}

static void record_step(HsExplorer *self)
{
    if (self->drag_has_step)
        return;
    self->drag_has_step = self->drags > 0;
    if (self->past->len == MOST_STEPS)
        g_ptr_array_remove_index(self->past, 0);
    g_ptr_array_add(self->past, hs_settings_copy(self->settings));
    g_ptr_array_set_size(self->future, 0);
    notify_steps(self);
}

static void end_brief_drag(HsExplorer *self)
{
    if (self->brief_drag != 0) {
        g_clear_handle_id(&self->brief_drag, g_source_remove);
        hs_explorer_end_drag(self);
    }
}

static gboolean on_pause(void *data)
{
    end_brief_drag(data);
    return G_SOURCE_REMOVE;
}

const HsSettings *hs_explorer_get_settings(HsExplorer *self)
{
    return self->settings;
}

HsModel *hs_explorer_get_model(HsExplorer *self)
{
    return self->settings->model;
}

HsSnapshot *hs_explorer_get_snapshot(HsExplorer *self)
{
    return self->snapshot;
}

bool hs_explorer_is_current(HsExplorer *self)
{
    return self->snapshot != NULL && self->pending_request == 0 &&
           hs_settings_equal(self->snapshot->settings, self->request);
}

HsSettings *hs_explorer_edit(HsExplorer *self)
{
    return hs_settings_copy(self->settings);
}

HsSettings *hs_explorer_copy_for_saving(HsExplorer *self)
{
    HsSettings *settings = hs_settings_copy(self->settings);

    if (shows_present_focus(self))
        hs_snapshot_name_focus(self->snapshot, settings);
    return settings;
}

/* When a value moves, the focus keeps to its branch. When the first run's start moves, a focus that
 * the user has not chosen goes with the run. */
static void keep_focus(HsExplorer *self, HsSettings *next)
{
    const HsSettings *last = self->settings;
    const bool same_values =
        memcmp(next->values, last->values, last->model->n_parameters * sizeof *last->values) == 0;

    if (same_values && next->focus == HS_NONE && !share_first_run(next, last)) {
        hs_settings_set_anchor(next, NULL);
        next->is_as_saved = false;
    } else if (next->anchor == NULL && !same_values &&
               (self->focus_is_of_run || !hs_settings_share_equilibria(next, last))) {
        next->anchor = g_steal_pointer(&self->anchor);
    }
}

/* For settings of the same model. */
static void take_step(HsExplorer *self, const HsSettings *settings, bool keeps_focus)
{
    if (hs_settings_equal(settings, self->settings))
        return;

    HsSettings *copy = hs_settings_copy(settings);
    if (keeps_focus && hs_settings_share_focus(copy, self->settings))
        keep_focus(self, copy);
    record_step(self);
    adopt(self, copy);
}

void hs_explorer_apply(HsExplorer *self, const HsSettings *settings)
{
    if (settings->model == self->settings->model) {
        take_step(self, settings, true);
        return;
    }

    HsSettings *copy = hs_settings_copy(settings);
    g_ptr_array_set_size(self->past, 0);
    g_ptr_array_set_size(self->future, 0);
    self->drag_has_step = false;
    self->phase_box = (HsBox){0};
    set_scene(self, NULL);
    adopt(self, copy);
    notify_steps(self);
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

static void carry_steps_over(GPtrArray *steps, const HsWork *work)
{
    for (size_t i = 0; i < steps->len; i++) {
        g_autoptr(HsSettings) old = steps->pdata[i];
        steps->pdata[i] = hs_work_carry_over(old, work);
    }
}

void hs_explorer_revise(HsExplorer *self, const HsSettings *settings, const HsWork *work)
{
    carry_steps_over(self->past, work);
    carry_steps_over(self->future, work);
    if (self->scene != NULL)
        set_scene(self, hs_work_find_scene(work, self->scene->id, NULL));
    adopt(self, hs_settings_copy(settings));
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

void hs_explorer_set_value(HsExplorer *self, size_t parameter, double value)
{
    g_return_if_fail(parameter < self->settings->model->n_parameters && isfinite(value));

    g_autoptr(HsSettings) settings = hs_explorer_edit(self);
    hs_settings_set_value(settings, parameter, value);
    hs_explorer_apply(self, settings);
}

void hs_explorer_set_panels(HsExplorer *self, HsPanels panels)
{
    if (panels != self->settings->panels) {
        HsSettings *settings = hs_explorer_edit(self);
        settings->panels = panels;
        adopt(self, settings);
    }
}

void hs_explorer_begin_drag(HsExplorer *self)
{
    end_brief_drag(self);
    if (self->drags++ == 0)
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_DRAGGING]);
}

void hs_explorer_end_drag(HsExplorer *self)
{
    g_return_if_fail(self->drags > 0);

    if (--self->drags == 0) {
        self->drag_has_step = false;
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_DRAGGING]);
    }
}

void hs_explorer_set_sweeping(HsExplorer *self, bool sweeping)
{
    g_return_if_fail(sweeping != self->is_sweeping);

    self->is_sweeping = sweeping;
    (sweeping ? hs_explorer_begin_drag : hs_explorer_end_drag)(self);
}

bool hs_explorer_is_sweeping(HsExplorer *self)
{
    return self->is_sweeping;
}

void hs_explorer_drag_briefly(HsExplorer *self)
{
    if (self->brief_drag == 0)
        hs_explorer_begin_drag(self);
    else
        g_source_remove(self->brief_drag);
    self->brief_drag = g_timeout_add(BRIEF_DRAG_MS, on_pause, self);
}

bool hs_explorer_is_dragging(HsExplorer *self)
{
    return self->drags > 0;
}

/* Takes the nearest step of `from`, and leaves the present one in `to`. The page stays. */
static void travel(HsExplorer *self, GPtrArray *from, GPtrArray *to)
{
    end_brief_drag(self);
    if (from->len == 0)
        return;

    HsSettings *settings = g_ptr_array_steal_index(from, from->len - 1);
    settings->panels = self->settings->panels;
    self->drag_has_step = false;
    g_ptr_array_add(to, hs_settings_copy(self->settings));
    adopt(self, settings);
    notify_steps(self);
}

bool hs_explorer_has_steps(HsExplorer *self)
{
    return self->past->len + self->future->len > 0;
}

void hs_explorer_undo(HsExplorer *self)
{
    travel(self, self->past, self->future);
}

void hs_explorer_redo(HsExplorer *self)
{
    travel(self, self->future, self->past);
}

void hs_explorer_watch(HsExplorer *self, HsPanel panel)
{
    if (self->watchers[panel]++ == 0)
        post_request_soon(self);
}

void hs_explorer_unwatch(HsExplorer *self, HsPanel panel)
{
    g_return_if_fail(self->watchers[panel] > 0);

    if (--self->watchers[panel] == 0)
        post_request_soon(self);
}

void hs_explorer_cover(HsExplorer *self, HsBox phase_box)
{
    self->phase_box = phase_box;
    post_request(self);
}

double hs_explorer_get_clock(HsExplorer *self)
{
    return self->clock;
}

void hs_explorer_set_clock(HsExplorer *self, double time)
{
    if (time == self->clock || (isnan(time) && isnan(self->clock)))
        return;
    self->clock = time;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_CLOCK]);
}

void hs_explorer_show_scene(HsExplorer *self, const HsScene *scene)
{
    g_autoptr(HsScene) kept = scene != NULL ? hs_scene_copy(scene) : NULL;

    end_brief_drag(self);
    if (kept != NULL && kept->settings->model == self->settings->model)
        take_step(self, kept->settings, false);
    else if (kept != NULL)
        hs_explorer_apply(self, kept->settings);
    set_scene(self, kept);
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

const HsScene *hs_explorer_get_scene(HsExplorer *self)
{
    return self->scene;
}

static void get_property(GObject *object, unsigned id, GValue *value, GParamSpec *spec)
{
    HsExplorer *self = HS_EXPLORER(object);

    switch (id) {
    case PROP_CAN_UNDO:
        g_value_set_boolean(value, self->past->len > 0);
        break;
    case PROP_CAN_REDO:
        g_value_set_boolean(value, self->future->len > 0);
        break;
    case PROP_DRAGGING:
        g_value_set_boolean(value, self->drags > 0);
        break;
    case PROP_CLOCK:
        g_value_set_double(value, self->clock);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void dispose(GObject *object)
{
    HsExplorer *self = HS_EXPLORER(object);

    g_clear_handle_id(&self->pending_request, g_source_remove);
    g_clear_handle_id(&self->brief_drag, g_source_remove);
    g_clear_pointer(&self->worker, hs_worker_free);
    G_OBJECT_CLASS(hs_explorer_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    HsExplorer *self = HS_EXPLORER(object);

    hs_settings_free(self->settings);
    hs_anchor_free(self->anchor);
    hs_settings_free(self->request);
    g_clear_pointer(&self->scene, hs_scene_free);
    g_clear_pointer(&self->snapshot, hs_snapshot_unref);
    g_ptr_array_unref(self->past);
    g_ptr_array_unref(self->future);
    G_OBJECT_CLASS(hs_explorer_parent_class)->finalize(object);
}

static void hs_explorer_class_init(HsExplorerClass *class)
{
    static const char *const names[N_SIGNALS] = {
        [MODEL_CHANGED] = "model-changed",
        [SETTINGS_CHANGED] = "settings-changed",
        [SNAPSHOT_CHANGED] = "snapshot-changed",
        [SCENE_CHANGED] = "scene-changed",
    };
    const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
    GObjectClass *object_class = G_OBJECT_CLASS(class);

    object_class->get_property = get_property;
    object_class->dispose = dispose;
    object_class->finalize = finalize;

    properties[PROP_CAN_UNDO] = g_param_spec_boolean("can-undo", NULL, NULL, FALSE, flags);
    properties[PROP_CAN_REDO] = g_param_spec_boolean("can-redo", NULL, NULL, FALSE, flags);
    properties[PROP_DRAGGING] = g_param_spec_boolean("dragging", NULL, NULL, FALSE, flags);
    properties[PROP_CLOCK] =
        g_param_spec_double("clock", NULL, NULL, -G_MAXDOUBLE, G_MAXDOUBLE, 0, flags);
    g_object_class_install_properties(object_class, N_PROPERTIES, properties);

    for (size_t i = 0; i < N_SIGNALS; i++)
        signals[i] = g_signal_new(names[i], HS_TYPE_EXPLORER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void hs_explorer_init(HsExplorer *self)
{
    self->clock = NAN;
    self->past = g_ptr_array_new_with_free_func((GDestroyNotify)hs_settings_free);
    self->future = g_ptr_array_new_with_free_func((GDestroyNotify)hs_settings_free);
    self->worker = hs_worker_new(on_snapshot, self);
}

HsExplorer *hs_explorer_new(const HsSettings *settings)
{
    HsExplorer *self = g_object_new(HS_TYPE_EXPLORER, NULL);

    self->settings = hs_settings_copy(settings);
    post_request(self);
    return self;
}
