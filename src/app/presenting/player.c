#include "app/presenting/player.h"

#include "app/commands.h"
#include "app/numbers.h"
#include "app/presenting/stops.h"
#include "app/widgets.h"

/* In seconds of the viewer's time. */
static const double sweep_duration = 10;
static const HsRange span_duration = {10, 120};
static const double turn_duration = 2;
static const double longest_frame = 0.1; /* after a stall, go on from where the picture stood */

struct _HsPlayer {
    GSimpleActionGroup parent;
    HsExplorer *explorer;
    GtkWidget *widget; /* weak */
    bool pausing;

    size_t subject;
    double position; /* the time, or the parameter before rounding */
    unsigned tick;
    gint64 last_frame;

    /* For a sweep: */
    HsScenePlay path;
    HsSettings *expected; /* the settings as it left them */
    GArray *stops;        /* of HsStop; NULL while they are not known */
    const HsStop *stop;   /* the one at which it has paused */
    bool is_applying;
    bool watches_cycles;
};

G_DEFINE_FINAL_TYPE(HsPlayer, hs_player, G_TYPE_SIMPLE_ACTION_GROUP)

static unsigned changed_signal;

static bool is_sweep(const HsPlayer *self)
{
    return self->subject != HS_NONE && self->subject != HS_PLAY_TIME;
}

static void halt(HsPlayer *self)
{
    if (self->tick == 0)
        return;
    if (self->widget != NULL)
        gtk_widget_remove_tick_callback(self->widget, self->tick);
    self->tick = 0;
    if (is_sweep(self))
        hs_explorer_set_sweeping(self->explorer, false);
    g_signal_emit(self, changed_signal, 0);
}

/* The cycles are computed as if their diagram were on show. */
static void set_watches_cycles(HsPlayer *self, bool watches)
{
    if (watches != self->watches_cycles)
        (watches ? hs_explorer_watch : hs_explorer_unwatch)(self->explorer, HS_PANEL_BRANCH);
    self->watches_cycles = watches;
}

static void stop(HsPlayer *self)
{
    if (self->subject == HS_NONE)
        return;
    halt(self);
    set_watches_cycles(self, false);
    self->subject = HS_NONE;
    self->stop = NULL;
    g_clear_pointer(&self->stops, g_array_unref);
    g_clear_pointer(&self->expected, hs_settings_free);
    hs_explorer_set_clock(self->explorer, NAN);
    g_signal_emit(self, changed_signal, 0);
}

static void expect_present_settings(HsPlayer *self)
{
    hs_settings_free(self->expected);
    self->expected = hs_explorer_edit(self->explorer);
}

static void apply(HsPlayer *self, double value, size_t along)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    settings->along = along;
    hs_range_include(&settings->ranges[self->subject], self->path.to);
    hs_settings_set_value(settings, self->subject, value);
    self->is_applying = true;
    hs_explorer_apply(self->explorer, settings);
    self->is_applying = false;
    expect_present_settings(self);
}

static void set_value(HsPlayer *self, double value)
{
    apply(self, value, hs_explorer_get_settings(self->explorer)->along);
}

/* The sweep stands still until this succeeds, or it might pass a bifurcation unawares. */
static bool learn_stops(HsPlayer *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    if (self->stops != NULL)
        return true;
    if (!hs_explorer_is_current(self->explorer) || !hs_stops_are_known(snapshot, self->subject))
        return false;

    /* A slider gets its marks, and its cycles, by becoming the parameter of the strip. */
    const bool needs_cycles = hs_stops_need_cycles(snapshot, self->subject);
    if (snapshot->settings->along != self->subject &&
        (needs_cycles || snapshot->marks == NULL || snapshot->marks[self->subject] == NULL))
        apply(self, snapshot->settings->values[self->subject], self->subject);
    else if (needs_cycles && !self->watches_cycles)
        set_watches_cycles(self, true);
    else
        self->stops = hs_stops_list(snapshot, self->subject);
    return self->stops != NULL;
}

static void advance_sweep(HsPlayer *self, double seconds)
{
    const double length = self->path.to - self->path.from;
    const double stride = length * seconds / sweep_duration;
    const bool arrives = fabs(stride) >= fabs(self->path.to - self->position);
    const double next = arrives ? self->path.to : self->position + stride;

    if (self->pausing && !learn_stops(self))
        return;
    self->stop = self->pausing ? hs_stops_find(self->stops, self->position, next) : NULL;
    self->position = self->stop != NULL ? self->stop->value : next;
    if (self->stop != NULL) {
        set_value(self, self->position);
        halt(self);
    } else if (arrives) {
        set_value(self, next);
        stop(self);
    } else {
        const double rounded = hs_number_round(next, fabs(length) / 1000);
        set_value(self, CLAMP(rounded, MIN(self->path.from, self->path.to),
                              MAX(self->path.from, self->path.to)));
    }
}

/* Model time in a second: slow enough to follow each turn about the equilibrium. */
static double time_rate(const HsSnapshot *snapshot)
{
    const HsSpectrum *spectrum =
        snapshot->focus != HS_NONE ? snapshot->equilibria[snapshot->focus].spectrum : NULL;
    const double omega = spectrum != NULL && spectrum->count > 0 ? cimag(spectrum->roots[0]) : 0;
    const double duration = turn_duration * snapshot->span * omega / (2 * G_PI);

    return snapshot->span / CLAMP(duration, span_duration.low, span_duration.high);
}

/* When the last run ends, which is early if all die out. */
static double end_time(const HsSnapshot *snapshot)
{
    double end = -INFINITY;

    for (size_t i = 0; i < snapshot->n_runs; i++)
        if (snapshot->runs[i].trajectory != NULL)
            end = MAX(end, snapshot->runs[i].trajectory->outcome.time);
    return end;
}

static void advance_time(HsPlayer *self, double seconds)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    if (snapshot == NULL || snapshot->model != hs_explorer_get_model(self->explorer))
        return;
    self->position += seconds * time_rate(snapshot);
    if (self->position <= end_time(snapshot))
        hs_explorer_set_clock(self->explorer, self->position);
    else
        stop(self);
}

static gboolean on_tick(G_GNUC_UNUSED GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    HsPlayer *self = data;
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    const double seconds = (double)(now - self->last_frame) / G_TIME_SPAN_SECOND;

    self->last_frame = now;
    (is_sweep(self) ? advance_sweep : advance_time)(self, CLAMP(seconds, 0, longest_frame));
    return G_SOURCE_CONTINUE;
}

static void run(HsPlayer *self)
{
    if (is_sweep(self))
        hs_explorer_set_sweeping(self->explorer, true);
    self->stop = NULL;
    self->last_frame = g_get_monotonic_time();
    self->tick = gtk_widget_add_tick_callback(self->widget, on_tick, self, NULL);
    g_signal_emit(self, changed_signal, 0);
}

/* A sweep goes where the scene says, or else up the slider. It starts from the present value, if
 * that is on the way and is not merely the one that the scene poses at. */
static void start_sweep(HsPlayer *self, size_t parameter)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsScene *scene = hs_explorer_get_scene(self->explorer);
    const HsRange range = settings->ranges[parameter];
    const double value = settings->values[parameter];
    const bool scripted = scene != NULL && scene->play.parameter == parameter;
    const HsScenePlay path =
        scripted ? scene->play : (HsScenePlay){parameter, range.low, range.high};
    const bool goes_on = (value - path.from) * (path.to - value) > 0 &&
                         !(scripted && value == scene->settings->values[parameter]);

    self->subject = parameter;
    self->path = path;
    self->position = goes_on ? value : path.from;
    run(self);
    set_value(self, self->position);
}

static void play(HsPlayer *self, size_t subject)
{
    const HsModel *model = hs_explorer_get_model(self->explorer);

    if (subject == self->subject) {
        (self->tick != 0 ? halt : run)(self);
        return;
    }
    stop(self);
    if (subject == HS_PLAY_TIME) {
        self->subject = subject;
        self->position = model->options.start_time;
        hs_explorer_set_clock(self->explorer, self->position);
        run(self);
    } else if (subject < model->n_parameters) {
        start_sweep(self, subject);
    }
}

static void play_sweep(HsPlayer *self, GVariant *parameter)
{
    play(self, g_variant_get_uint64(parameter));
}

static void play_time(HsPlayer *self)
{
    play(self, HS_PLAY_TIME);
}

static void toggle(HsPlayer *self)
{
    const HsScene *scene = hs_explorer_get_scene(self->explorer);

    if (self->subject != HS_NONE)
        play(self, self->subject);
    else if (scene != NULL && scene->play.parameter != HS_NONE)
        play(self, scene->play.parameter);
    else
        play_time(self);
}

static void on_pausing_changed(HsPlayer *self, G_GNUC_UNUSED GParamSpec *spec, GAction *action)
{
    g_autoptr(GVariant) state = g_action_get_state(action);

    self->pausing = g_variant_get_boolean(state);
}

/* A sweep gives way to the user. Time goes on, to show what a slider does to the motion. */
static void on_settings_changed(HsPlayer *self)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);

    if (!is_sweep(self) || self->is_applying)
        return;
    self->expected->panels = settings->panels;
    memcpy(self->expected->views, settings->views, sizeof settings->views);
    self->expected->turn = settings->turn;
    if (!hs_settings_equal(settings, self->expected))
        stop(self);
}

/* A snapshot may anchor the focus anew, or pass it to another branch with other stops. */
static void on_snapshot_changed(HsPlayer *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    if (!is_sweep(self) || snapshot->model != hs_explorer_get_model(self->explorer))
        return;
    expect_present_settings(self);
    if (self->stops != NULL && self->stop == NULL && hs_stops_are_known(snapshot, self->subject)) {
        g_array_unref(self->stops);
        self->stops = hs_stops_list(snapshot, self->subject);
    }
}

static void finalize(GObject *object)
{
    HsPlayer *self = HS_PLAYER(object);

    g_clear_weak_pointer(&self->widget);
    g_object_unref(self->explorer);
    G_OBJECT_CLASS(hs_player_parent_class)->finalize(object);
}

static void hs_player_class_init(HsPlayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", HS_TYPE_PLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void hs_player_init(HsPlayer *self)
{
    static const HsCommand commands[] = {
        {"sweep", "t", G_CALLBACK(play_sweep)},
        {"time", NULL, G_CALLBACK(play_time)},
        {"toggle", NULL, G_CALLBACK(toggle)},
        {"stop", NULL, G_CALLBACK(stop)},
        {0},
    };
    g_autoptr(GSimpleAction) pausing =
        g_simple_action_new_stateful("pausing", NULL, g_variant_new_boolean(TRUE));

    self->subject = HS_NONE;
    self->pausing = true;
    hs_add_commands(self, commands, self);
    hs_follow(pausing, "notify::state", on_pausing_changed, self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(pausing));
}

HsPlayer *hs_player_attach(HsExplorer *explorer, GtkWidget *widget)
{
    g_autoptr(HsPlayer) self = g_object_new(HS_TYPE_PLAYER, NULL);

    self->explorer = g_object_ref(explorer);
    g_set_weak_pointer(&self->widget, widget);
    gtk_widget_insert_action_group(widget, "play", G_ACTION_GROUP(self));
    hs_follow(widget, "unmap", stop, self);
    hs_follow(explorer, "model-changed", stop, self);
    hs_follow(explorer, "scene-changed", stop, self);
    hs_follow(explorer, "settings-changed", on_settings_changed, self);
    hs_follow(explorer, "snapshot-changed", on_snapshot_changed, self);
    return self;
}

HsExplorer *hs_player_get_explorer(HsPlayer *self)
{
    return self->explorer;
}

size_t hs_player_get_subject(HsPlayer *self)
{
    return self->subject;
}

bool hs_player_is_running(HsPlayer *self)
{
    return self->tick != 0;
}

const char *hs_player_get_stop(HsPlayer *self)
{
    return self->stop != NULL ? self->stop->name : NULL;
}
