#include "plot/panels/phase.h"

#include "model/angles.h"
#include "plot/panels/fit.h"
#include "plot/panels/runs.h"

typedef struct {
    HsSketch *sketch;
    const HsSnapshot *snapshot;
    size_t x, y;  /* outputs */
    bool delayed; /* whether the vertical axis is x(t − lag) */
    double lag;   /* at the present values */
    HsRounding rounding;
    bool of_states; /* whether all axes are variables, so that equilibria and cycles have a place */
    size_t n_wraps;
    HsWrap wraps[2]; /* for the axes that are angles */
} Plane;

/* The angle's own range, unless a chosen view, or runs that stay within one period, lie across its
 * end. */
static HsRange period_shown(const HsSnapshot *snapshot, const HsAngle *angle, HsRange view)
{
    const double period = hs_range_width(angle->range);
    HsRange runs = HS_RANGE_EMPTY;
    for (size_t i = 0; i < snapshot->n_runs; i++) {
        const HsRange extent = hs_run_extent(snapshot->runs[i].trajectory, angle->variable);
        hs_range_include(&runs, extent.low);
        hs_range_include(&runs, extent.high);
    }
    if (hs_range_is_set(view)) {
        const double middle = hs_range_at(view, 0.5);
        const bool inside = view.low >= angle->range.low && view.high <= angle->range.high;
        return inside ? angle->range : (HsRange){middle - period / 2, middle + period / 2};
    }
    if ((runs.low >= angle->range.low && runs.high <= angle->range.high) ||
        hs_range_width(runs) >= period)
        return angle->range;
    return (HsRange){hs_range_at(runs, 0.5) - period / 2, hs_range_at(runs, 0.5) + period / 2};
}

/* With an angle on an axis the plane is a cylinder, cut open; with two it is a torus. */
static void find_wraps(Plane *plane)
{
    const HsSnapshot *snapshot = plane->snapshot;
    const HsBox view = snapshot->settings->views[HS_PANEL_PHASE];
    if (!plane->of_states || hs_settings_in_space(snapshot->settings))
        return;
    for (int vertical = 0; vertical <= !plane->delayed; vertical++) {
        const HsAngle *angle = hs_model_find_angle(snapshot->model, vertical ? plane->y : plane->x);
        if (angle != NULL)
            plane->wraps[plane->n_wraps++] =
                (HsWrap){vertical,
                         period_shown(snapshot, angle, vertical ? view.y : view.x),
                         {angle->shift[plane->x], angle->shift[plane->y]}};
    }
}

static HsPoint point_of_state(const Plane *plane, const double *state)
{
    HsPoint point = {state[plane->x], state[plane->y]};
    for (size_t k = 0; k < plane->n_wraps; k++)
        point = hs_wrap_point(plane->wraps[k], point);
    return point;
}

static Plane plane_of(HsSketch *sketch, const HsSnapshot *snapshot)
{
    const size_t *axes = snapshot->settings->phase;
    Plane plane = {sketch, snapshot, axes[0], axes[1], .delayed = axes[1] == HS_NONE};
    if (plane.delayed) {
        g_autoptr(HsField) field =
            hs_field_new(snapshot->settings->model, snapshot->settings->values);
        plane.y = plane.x;
        plane.lag = snapshot->n_runs > 0 && !snapshot->runs[0].pin ? snapshot->runs[0].lag
                                                                   : hs_field_longest_lag(field);
    }
    plane.rounding = hs_rounding_of_runs(snapshot);
    plane.of_states = MAX(plane.x, plane.y) < snapshot->model->n &&
                      (!hs_settings_in_space(snapshot->settings) || axes[2] < snapshot->model->n);
    find_wraps(&plane);
    return plane;
}

bool hs_phase_is_line(const HsSnapshot *snapshot)
{
    const HsModel *model = snapshot->reduction ? snapshot->reduction->model : NULL;
    const size_t *axes = snapshot->settings->phase;
    return model && model->n == 1 && model->n_lags == 1 && axes[0] == 0 && axes[1] == HS_NONE;
}

static void name_axes(const Plane *plane)
{
    HsSketch *sketch = plane->sketch;
    const HsModel *model = plane->snapshot->model;
    sketch->x = hs_axis_of_output(sketch, model, plane->x);
    sketch->y = hs_axis_of_output(sketch, model, plane->y);
    if (hs_phase_is_line(plane->snapshot))
        sketch->y = (HsSketchAxis){.symbol = hs_phrase(sketch->texts, "%s′", sketch->x.symbol),
                                   .data = HS_RANGE_EMPTY};
    if (!plane->delayed || hs_phase_is_line(plane->snapshot))
        return;

    const char *lag = hs_phrase_number(sketch->texts, plane->lag);
    for (size_t p = model->n_parameters; p-- > 0;) {
        if (model->parameters[p].role == HS_ROLE_DELAY &&
            plane->snapshot->settings->values[p] == plane->lag)
            lag = hs_phrase_parameter(sketch->texts, model, p);
    }
    sketch->x.title = sketch->y.title = NULL;
    sketch->y.symbol = hs_phrase(sketch->texts, "%s(" HS_NAME("t") " − %s)", sketch->x.symbol, lag);
    sketch->x.symbol = hs_phrase(sketch->texts, "%s(" HS_NAME("t") ")", sketch->x.symbol);
}

static HsPoint run_at(const Plane *plane, const HsTrajectory *trajectory, double lag, double t)
{
    return (HsPoint){hs_trajectory_at(trajectory, plane->x, t),
                     hs_trajectory_at(trajectory, plane->y, plane->delayed ? t - lag : t)};
}

/* Adds the samples from `first` up to `end`. */
static void add_samples(const Plane *plane, const HsTrajectory *trajectory, double lag,
                        size_t first, size_t end)
{
    if (!plane->delayed) {
        HsPoint *points = hs_sketch_add_many(plane->sketch, end - first);
        for (size_t i = first; i < end; i++)
            *points++ =
                (HsPoint){hs_sample(trajectory, i, plane->x), hs_sample(trajectory, i, plane->y)};
        return;
    }
    /* The curve bends at each sample's time, and again one lag later. */
    const double *times = trajectory->times;
    for (size_t i = first, past = 0; i < end; i++) {
        for (; past < end && times[past] + lag < times[i]; past++) {
            if (times[past] + lag > times[first])
                hs_sketch_add(plane->sketch, run_at(plane, trajectory, lag, times[past] + lag));
        }
        hs_sketch_add(plane->sketch,
                      (HsPoint){hs_sample(trajectory, i, plane->x),
                                hs_trajectory_at(trajectory, plane->y, times[i] - lag)});
    }
}

static void add_portrait(const Plane *plane, const HsPortrait *portrait)
{
    HsSketch *sketch = plane->sketch;
    hs_sketch_begin(sketch, (HsMark){.look = {HS_FLOW, HS_INK_MUTED, 0.55, .fade = 0.6},
                                     .layer = HS_LAYER_FLOW});
    for (size_t i = 0; i < portrait->arrows->len; i++) {
        hs_sketch_add(sketch, g_array_index(portrait->arrows, HsArrow, i).at);
        hs_sketch_add(sketch, g_array_index(portrait->arrows, HsArrow, i).velocity);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const GArray *nullcline = portrait->nullclines[axis];
        size_t variable = axis == 0 ? plane->x : plane->y;
        if (nullcline->len == 0)
            continue;
        const char *name = hs_phrase_output(sketch->texts, plane->snapshot->model, variable);
        hs_sketch_begin(sketch,
                        (HsMark){.look = {HS_LINE, hs_ink_of_variable(variable), 0.85, .fade = 0.15,
                                          .grey_dash = axis == 0 ? HS_DASH_DOTTED : HS_DASHED},
                                 .key = hs_phrase(sketch->texts, "%s′ = 0", name),
                                 /* Translators: %s is a variable, which is steady on this curve. */
                                 .name = hs_phrase(sketch->texts, _("%s-nullcline"), name),
                                 .rank = HS_RANK_BACKGROUND,
                                 .layer = HS_LAYER_NULLCLINES});
        memcpy(hs_sketch_add_many(sketch, nullcline->len), nullcline->data,
               nullcline->len * sizeof(HsPoint));
    }
}

static void add_manifold(const Plane *plane, const HsManifold *manifold)
{
    const HsTrajectory *trajectory = manifold->trajectory;
    hs_sketch_begin(
        plane->sketch,
        (HsMark){.look = {HS_LINE, manifold->stable ? HS_INK_STABLE : HS_INK_UNSTABLE, 0.85,
                          .fade = 0.15},
                 .course = HS_COURSE_WINDING,
                 .arrows = 1,
                 .rooted = true,
                 .layer = HS_LAYER_MANIFOLDS,
                 .key = manifold->stable ? _("stable manifold") : _("unstable manifold"),
                 .rank = HS_RANK_THIRD});
    add_samples(plane, trajectory, plane->lag, trajectory->first, trajectory->count);
}

static HsInk run_ink(const HsSnapshot *snapshot, size_t run)
{
    /* The first two inks of variables are the nullclines'. */
    static const HsInk inks[HS_RUN_LOOKS] = {HS_INK_RUN, HS_INK_VARIABLE + 2, HS_INK_VARIABLE + 5,
                                             HS_INK_VARIABLE + 3};
    size_t pin = hs_run_pin(snapshot, run);
    return pin == HS_NONE ? inks[hs_run_look(snapshot, run)] : hs_ink_of_pin(pin);
}

static void add_run(const Plane *plane, size_t index, const char *key, double clock)
{
    HsSketch *sketch = plane->sketch;
    const HsRun *run = &plane->snapshot->runs[index];
    const HsTrajectory *trajectory = run->trajectory;
    HsInk ink = run_ink(plane->snapshot, index);
    if (!plane->delayed) {
        hs_sketch_begin(sketch, (HsMark){.look = {HS_LINE, ink, 1, .dash = HS_DOTTED},
                                         .layer = HS_LAYER_HISTORY,
                                         .run = run});
        add_samples(plane, trajectory, run->lag, 0, trajectory->first + 1);
    }
    hs_sketch_begin(sketch, (HsMark){.look = {HS_LINE, ink, .weight = 0.9},
                                     .course = HS_COURSE_WINDING,
                                     .arrows = isnan(clock) ? 3 : 0,
                                     .live = !isnan(clock),
                                     .layer = HS_LAYER_RUNS,
                                     .run = run,
                                     .key = key,
                                     .rank = run->pin ? HS_RANK_SECOND : HS_RANK_MAIN});
    add_samples(plane, trajectory, run->lag, trajectory->first,
                hs_run_samples_shown(trajectory, clock));

    HsBox extent = {hs_run_extent(trajectory, plane->x), hs_run_extent(trajectory, plane->y)};
    hs_sketch_show(sketch, (HsPoint){extent.x.low, extent.y.low});
    hs_sketch_show(sketch, (HsPoint){extent.x.high, extent.y.high});
}

static void add_start(const Plane *plane, size_t index, const HsStyle *style)
{
    const HsRun *run = &plane->snapshot->runs[index];
    const HsTrajectory *trajectory = run->trajectory;
    bool movable =
        style->interactive && !run->pin && !hs_settings_in_space(plane->snapshot->settings);
    HsMark start = {.look = {movable ? HS_TARGET : HS_CIRCLE, run_ink(plane->snapshot, index),
                             .weight = movable ? 4.2 : 2.1},
                    .layer = HS_LAYER_RUNS,
                    .run = run,
                    .name = _("start"),
                    .pick = run->pin ? HS_PICK_NOTHING : HS_PICK_START,
                    .index = index};
    HsPoint at = run_at(plane, trajectory, run->lag, trajectory->times[trajectory->first]);
    at.x = hs_sample(trajectory, trajectory->first, plane->x);
    at.y = plane->delayed ? at.y : hs_sample(trajectory, trajectory->first, plane->y);
    hs_sketch_symbol(plane->sketch, start, at);
}

static void add_ending(const Plane *plane, const HsRun *run, double clock)
{
    if (hs_run_shows_ending(run->trajectory, clock))
        hs_sketch_symbol(plane->sketch, hs_mark_of_ending(run->trajectory),
                         run_at(plane, run->trajectory, run->lag, INFINITY));
}

static HsPoint point_of_run(const HsRun *run, double t, const void *plane)
{
    return run_at(plane, run->trajectory, run->lag, t);
}

/* What a fit shows so far. */
static HsBox without_rounding(const Plane *plane)
{
    return (HsBox){hs_range_without_rounding(plane->sketch->x.data, plane->rounding),
                   hs_range_without_rounding(plane->sketch->y.data, plane->rounding)};
}

static bool is_within_reach(HsBox core, HsBox more, double most)
{
    return hs_range_is_within_reach(core.x, more.x, most) &&
           hs_range_is_within_reach(core.y, more.y, most);
}

/* Makes a fit show the latest mark, unless that would dwarf the `core`. */
static void show_if_near(HsSketch *sketch, HsBox core, double most)
{
    HsBox extent = hs_sketch_extent(sketch, hs_sketch_mark(sketch, sketch->marks->len - 1));
    if (is_within_reach(core, extent, most))
        hs_sketch_show_mark(sketch);
}

static size_t count_unstable_orbits(const HsSnapshot *snapshot)
{
    size_t count = 0;
    for (size_t i = 0; i < snapshot->orbits->len; i++)
        count += ((const HsOrbit *)snapshot->orbits->pdata[i])->unstable > 0;
    return count;
}

static void add_orbit(const Plane *plane, size_t index)
{
    const HsSnapshot *snapshot = plane->snapshot;
    const HsOrbit *orbit = snapshot->orbits->pdata[index];
    const int segments = 400;
    bool stable = orbit->unstable == 0;
    HsMark mark = {.look = hs_look_of_cycle(stable),
                   .arrows = 1,
                   .layer = HS_LAYER_CYCLES,
                   .key = hs_key_of_cycle(stable),
                   .rank = HS_RANK_SECOND,
                   .index = orbit->branch,
                   .pick = orbit->branch == HS_NONE ? HS_PICK_NOTHING : HS_PICK_CYCLES};
    /* The many unstable cycles within a chaotic attractor would hide it. */
    if (snapshot->orbits->len > 1 && index == snapshot->chosen_orbit &&
        snapshot->settings->branch != HS_NONE)
        mark.look.weight *= 1.3;
    else if (!stable && count_unstable_orbits(snapshot) > 2)
        mark.look.weight /= 2;
    hs_sketch_begin(plane->sketch, mark);

    g_autofree double *state = g_new(double, orbit->n);
    HsPoint *points = hs_sketch_add_many(plane->sketch, segments + 1);
    for (int k = 0; k <= segments; k++) {
        double phase = hs_orbit_phase(orbit, (double)k / segments);
        hs_orbit_eval(orbit, phase, state);
        points[k].x = state[plane->x];
        if (plane->delayed)
            hs_orbit_eval(orbit, phase - plane->lag / orbit->period, state);
        points[k].y = state[plane->y];
    }
}

static const char *key_of_equilibrium(HsEquilibriumType type)
{
    HsLook look = hs_look_of_equilibrium(type);
    if (look.shape != HS_CIRCLE)
        return hs_word_equilibrium_type(type);
    return look.open ? _("unstable equilibrium") : _("stable equilibrium");
}

static void add_equilibrium(const Plane *plane, size_t index)
{
    const HsSnapshot *snapshot = plane->snapshot;
    const HsClassifiedEquilibrium *steady = &snapshot->equilibria[index];
    HsEquilibriumType type = steady->spectrum->type;
    HsPoint at = point_of_state(plane, steady->state);
    HsMark mark = {.look = hs_look_of_equilibrium(type),
                   .layer = HS_LAYER_EQUILIBRIA,
                   .key = key_of_equilibrium(type),
                   .rank = HS_RANK_SECOND,
                   .name = hs_word_equilibrium_type(type),
                   .pick = HS_PICK_EQUILIBRIUM,
                   .index = index};
    if (!steady->isolated) {
        mark.look.weight /= 2;
        mark.key = mark.name = _("one of a continuum of equilibria");
    }
    hs_sketch_symbol(plane->sketch, mark, at);
}

/* A fit is to the runs and a chosen equilibrium. Other things join it if they are near. */
static void add_invariant_sets(const Plane *plane)
{
    const HsSnapshot *snapshot = plane->snapshot;
    HsSketch *sketch = plane->sketch;
    if (snapshot->focus != HS_NONE) {
        const double *state = snapshot->equilibria[snapshot->focus].state;
        const HsBox of_runs = without_rounding(plane),
                    at = hs_box_around(point_of_state(plane, state), 0, 0);
        if (snapshot->n_runs == 0 || snapshot->settings->focus != HS_NONE ||
            is_within_reach(of_runs, at, 12))
            hs_sketch_show(sketch, (HsPoint){at.x.low, at.y.low});
    }
    const HsBox core = without_rounding(plane);
    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        add_orbit(plane, i);
        if (!hs_orbit_is_on_boundary(snapshot->model, snapshot->orbits->pdata[i]))
            show_if_near(sketch, core, 12);
    }
    const HsBox with_cycles = without_rounding(plane);
    for (size_t i = 0; i < snapshot->n_equilibria; i++) {
        add_equilibrium(plane, i);
        if (snapshot->equilibria[i].positive && snapshot->equilibria[i].isolated)
            show_if_near(sketch, with_cycles, 3.5);
    }
}

static void show_declared_range(HsSketchAxis *axis, const HsModel *model, size_t output)
{
    if (output < model->n && hs_range_is_set(model->variables[output].range)) {
        hs_range_include(&axis->data, model->variables[output].range.low);
        hs_range_include(&axis->data, model->variables[output].range.high);
    }
}

/* Moves all that has been sketched onto the horizontal axis, and adds the graph of f. */
static void make_phase_line(const Plane *plane)
{
    const int segments = 300;
    HsSketch *sketch = plane->sketch;
    const HsSettings *settings = plane->snapshot->settings;
    for (size_t i = 0; i < sketch->points->len; i++)
        g_array_index(sketch->points, HsPoint, i).y = 0;
    sketch->y.data = (HsRange){0, 0};
    hs_sketch_rule_at_y(sketch, (HsMark){.look = {HS_LINE, HS_INK_MUTED, .weight = 0.5}}, 0);

    HsRange range = hs_sketch_view(sketch, settings->views[HS_PANEL_PHASE]).x;
    g_autoptr(HsField) field = hs_field_new(plane->snapshot->reduction->model, settings->values);
    hs_sketch_begin(sketch, (HsMark){.look = {HS_LINE, HS_INK_VARIABLE, .weight = 1.25}});
    for (int k = 0; k <= segments; k++) {
        HsPoint at = {hs_range_at(range, (double)k / segments), NAN};
        hs_field_eval(field, 0, &at.x, &at.y);
        hs_sketch_add(sketch, isfinite(at.y) ? at : HS_GAP);
        if (hs_range_contains(sketch->x.data, at.x))
            hs_range_include(&sketch->y.data, at.y);
    }
}

/* The flow and the nullclines repeat by themselves. A fit that reaches an end of the period shows
 * all of it, and along the other axis what has moved there. */
static void wrap_marks(HsSketch *sketch, HsWrap wrap)
{
    HsRange *along = wrap.vertical ? &sketch->y.data : &sketch->x.data;
    HsRange *across = wrap.vertical ? &sketch->x.data : &sketch->y.data;
    hs_sketch_wrap(sketch, wrap, ~(HS_LAYERS(HS_LAYER_FLOW) | HS_LAYERS(HS_LAYER_NULLCLINES)));
    if (along->low > wrap.range.low && along->high < wrap.range.high)
        return;
    *along = wrap.range;
    if ((wrap.vertical ? wrap.shift.x : wrap.shift.y) == 0)
        return;
    *across = HS_RANGE_EMPTY;
    for (size_t m = 0; m < sketch->marks->len; m++) {
        const HsMark *mark = hs_sketch_mark(sketch, m);
        if (mark->layer != HS_LAYER_RUNS && mark->layer != HS_LAYER_EQUILIBRIA)
            continue;
        const HsBox extent = hs_sketch_extent(sketch, mark);
        hs_range_include(across, wrap.vertical ? extent.x.low : extent.y.low);
        hs_range_include(across, wrap.vertical ? extent.x.high : extent.y.high);
    }
}

static void sketch_plane(const Plane *plane, const HsStyle *style)
{
    HsSketch *sketch = plane->sketch;
    const HsSnapshot *snapshot = plane->snapshot;
    name_axes(plane);
    show_declared_range(&sketch->x, snapshot->model, plane->x);
    show_declared_range(&sketch->y, snapshot->model, plane->y);
    if (snapshot->portrait && !hs_phase_is_line(plane->snapshot))
        add_portrait(plane, snapshot->portrait);
    /* While time plays, the manifolds would tell where the runs are going. */
    for (size_t i = 0; i < snapshot->n_manifolds && isnan(style->clock); i++)
        add_manifold(plane, &snapshot->manifolds[i]);

    for (size_t i = snapshot->n_runs; i-- > 0;)
        add_run(plane, i, hs_phrase_run(sketch->texts, snapshot, i), style->clock);
    /* A start lies under an equilibrium's symbol, unless it is there to be dragged. */
    for (size_t i = snapshot->n_runs; !style->interactive && i-- > 0;)
        add_start(plane, i, style);
    if (plane->of_states)
        add_invariant_sets(plane);
    for (size_t i = snapshot->n_runs; i-- > 0;) {
        if (style->interactive)
            add_start(plane, i, style);
        add_ending(plane, &snapshot->runs[i], style->clock);
        if (!isnan(style->clock))
            hs_sketch_clock(sketch, &snapshot->runs[i], run_ink(snapshot, i), style->clock,
                            point_of_run, plane);
    }
    for (size_t k = 0; k < plane->n_wraps; k++)
        wrap_marks(sketch, plane->wraps[k]);
    if (hs_phase_is_line(plane->snapshot) && plane->n_wraps > 0)
        sketch->x.data = plane->wraps[0].range;
    const HsBox shown = without_rounding(plane);
    sketch->x.data = shown.x;
    sketch->y.data = shown.y;
    if (hs_phase_is_line(plane->snapshot))
        make_phase_line(plane);
}

/* The plane of the third and the second axis has the same points, and gives their heights. */
static void add_third_axis(const Plane *plane, const HsStyle *style)
{
    const HsSettings *settings = plane->snapshot->settings;
    HsSketch *sketch = plane->sketch;
    g_autoptr(HsSketch) side_view = hs_sketch_new();
    Plane side = *plane;
    side.sketch = side_view;
    side.x = settings->phase[2];
    sketch_plane(&side, style);

    sketch->heights = g_array_sized_new(FALSE, FALSE, sizeof(double), side_view->points->len);
    for (size_t i = 0; i < side_view->points->len; i++)
        g_array_append_val(sketch->heights, g_array_index(side_view->points, HsPoint, i).x);
    sketch->n_inner = 3;
    sketch->inner[2] = hs_axis_of_output(sketch, settings->model, side.x);
    sketch->inner[2].data = side_view->x.data;
    sketch->x.fixed = settings->views[HS_PANEL_PHASE].x;
    sketch->y.fixed = settings->views[HS_PANEL_PHASE].y;
    sketch->turn = settings->turn;
}

static void sketch_phase(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const Plane plane = plane_of(sketch, snapshot);
    sketch_plane(&plane, style);
    sketch->gridless = !hs_settings_in_space(snapshot->settings);
    if (hs_settings_in_space(snapshot->settings))
        add_third_axis(&plane, style);

    /* It goes by the fit, so that manifolds do not come and go with a zoom. */
    sketch->fit.buried =
        style->held.known ? style->held.buried
                          : snapshot->n_runs > 0 &&
                                hs_manifolds_bury_runs(sketch, hs_sketch_view(sketch, (HsBox){0}));
    sketch->withheld |= sketch->fit.buried ? HS_LAYERS(HS_LAYER_MANIFOLDS) : 0;
}

static void describe_phase(HsProse *prose, const HsSnapshot *snapshot)
{
    g_autoptr(HsSketch) sketch = hs_sketch_new();
    const Plane plane = plane_of(sketch, snapshot);
    name_axes(&plane);
    if (hs_settings_in_space(snapshot->settings))
        hs_say(prose, _("Phase portrait of %s, %s and %s. The arrow keys turn it."),
               sketch->x.symbol, sketch->y.symbol,
               hs_phrase_output(prose->texts, snapshot->model, snapshot->settings->phase[2]));
    else
        /* Translators: the quantities on the vertical and the horizontal axis. */
        hs_say(prose, _("Phase portrait of %s against %s."), sketch->y.symbol, sketch->x.symbol);
    for (size_t i = 0; i < MIN(snapshot->n_equilibria, 8); i++) {
        const HsClassifiedEquilibrium *steady = &snapshot->equilibria[i];
        /* Translators: a state such as "(2, 0.675)", and a type such as "stable focus". */
        hs_say(prose, _("Equilibrium at %s: %s."),
               hs_keep(prose->texts, hs_word_state(snapshot->model, steady->state, 4)),
               hs_word_equilibrium_type(steady->spectrum->type));
    }
    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        const HsOrbit *orbit = snapshot->orbits->pdata[i];
        hs_say(prose,
               orbit->unstable == 0 ? _("A stable cycle of period %s.")
                                    : _("An unstable cycle of period %s."),
               hs_phrase_number(prose->texts, orbit->period));
    }
}

static void tabulate_phase(GString *csv, const HsSnapshot *snapshot)
{
    hs_runs_tabulate(csv, snapshot, NULL, 0);
}

const HsPanelKind hs_phase_panel = {N_("Phase Portrait"), sketch_phase, describe_phase,
                                    tabulate_phase, NULL};
