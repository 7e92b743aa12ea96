/* The bifurcation diagram: equilibria and cycles against one parameter. */
#include "analysis/cycles/mirror-images.h"
#include "model/angles.h"
#include "plot/panels/common.h"
#include "plot/panels/fit.h"
#include "plot/panels/smooth.h"

typedef struct {
    HsSketch *sketch;
    const HsSnapshot *snapshot;
    const HsSweep *sweep;
    const HsCycles *cycles;  /* or NULL */
    size_t measured;         /* a variable, or HS_NONE for the period */
    const HsRelation *image; /* what it repeats on the mirror image in hand; NULL for none */
} Diagram;

static const HsCycleBranch *branch_at(const HsCycles *cycles, size_t index)
{
    return &g_array_index(cycles->branches, HsCycleBranch, index);
}

/* An orbit's least (side 0) or greatest (side 1) value, or its period on both sides. */
static HsPoint orbit_point(const Diagram *diagram, const HsOrbit *orbit, int side)
{
    if (diagram->measured == HS_NONE)
        return (HsPoint){orbit->value, orbit->period};
    HsRange extent = diagram->image ? hs_relation_extent(diagram->image, orbit)
                                    : orbit->extent[diagram->measured];
    return (HsPoint){orbit->value, hs_range_at(extent, side)};
}

/* Draws a branch, or one of its events, once for each mirror image that looks different. */
static void add_images(const Diagram *diagram, size_t branch, void (*add)(const Diagram *, size_t),
                       size_t index)
{
    Diagram mirrored = *diagram;
    if (diagram->measured == HS_NONE) {
        add(diagram, index);
        return;
    }
    g_autoptr(GArray) sources =
        hs_branch_sources(branch_at(diagram->cycles, branch), diagram->measured);
    for (size_t i = 0; i < sources->len; i++) {
        mirrored.image = i > 0 ? &g_array_index(sources, HsRelation, i) : NULL;
        add(&mirrored, index);
    }
}

static int first_side(const Diagram *diagram)
{
    return diagram->measured == HS_NONE ? 1 : 0;
}

/* Cycles that lack a population are drawn faintly, and left out of a fit. */
static bool is_on_boundary(const Diagram *diagram, const HsCycleBranch *branch)
{
    const GPtrArray *orbits = branch->orbits;
    return orbits->len > 0 &&
           hs_orbit_is_on_boundary(diagram->snapshot->model, orbits->pdata[orbits->len / 2]);
}

/* Identical patches have many more branches: from branch points, and several from one Hopf point.
 * These get no tint, and a thin line where they are unstable. */
static bool is_minor(const HsCycles *cycles, size_t index)
{
    const HsCycleBranch *branch = branch_at(cycles, index);
    if (branch->start != HS_START_BIFURCATION)
        return false;
    if (branch->hopf != HS_NONE)
        return index > 0 && branch_at(cycles, index - 1)->hopf == branch->hopf;
    const HsCycleEvent *start = &g_array_index(cycles->events, HsCycleEvent, branch->event);
    return start->kind == HS_BRANCH_POINT_OF_CYCLES || is_minor(cycles, start->branch);
}

static HsMark mark_of_equilibria(size_t unstable, bool marginal)
{
    if (unstable == 0 && marginal)
        return (HsMark){.look = {HS_LINE, HS_INK_MUTED, .weight = 1.3},
                        .key = _("neutral equilibrium")};
    if (unstable == 0)
        return (HsMark){.look = {HS_LINE, HS_INK_STABLE, .weight = 1.7},
                        .key = _("stable equilibrium")};
    if (unstable == HS_NONE)
        return (HsMark){.look = {HS_LINE, HS_INK_MUTED, 1.3, .dash = HS_DASH_DOTTED},
                        .key = _("undecided")};
    return (HsMark){.look = {HS_LINE, HS_INK_UNSTABLE, 1.3, .dash = HS_DASHED},
                    .key = _("unstable equilibrium")};
}

static void add_equilibria(const Diagram *diagram, size_t index)
{
    const HsSweep *sweep = diagram->sweep;
    const HsBranch *branch = &sweep->branches[index];
    double *next = g_newa(double, sweep->n);
    const char *key = NULL;
    for (size_t i = 0; i + 1 < branch->count; i++) {
        const double *state = branch->states + i * sweep->n;
        HsPoint from = {branch->values[i], state[diagram->measured]};
        HsPoint to = {branch->values[i + 1], state[sweep->n + diagram->measured]};
        HsMark mark = mark_of_equilibria(branch->unstable[i], branch->marginal[i]);
        mark.layer = HS_LAYER_EQUILIBRIA;
        if (mark.key != key)
            hs_sketch_symbol(diagram->sketch, mark, from);
        memcpy(next, state + sweep->n, sweep->n * sizeof *next);
        hs_angles_move_near(diagram->snapshot->model, state, next);
        /* An angle that leaves its range at one end comes back at the other. */
        const double turn = next[diagram->measured] - to.y;
        if (turn != 0) {
            hs_sketch_add(diagram->sketch, (HsPoint){to.x, to.y + turn});
            hs_sketch_add(diagram->sketch, HS_GAP);
            hs_sketch_add(diagram->sketch, (HsPoint){from.x, from.y - turn});
        }
        hs_sketch_add(diagram->sketch, to);
        key = mark.key;
    }
}

/* One side of a branch that has orbits, as hs_smooth_line gives it. */
static HsPoint *outline_of(const Diagram *diagram, const GPtrArray *orbits, int side)
{
    g_autofree HsPoint *points = g_new(HsPoint, orbits->len);
    for (size_t i = 0; i < orbits->len; i++)
        points[i] = orbit_point(diagram, orbits->pdata[i], side);
    return hs_smooth_line(points, orbits->len);
}

/* The tint between the least and the greatest values. */
static void add_envelope(const Diagram *diagram, size_t index)
{
    const GPtrArray *orbits = branch_at(diagram->cycles, index)->orbits;
    hs_sketch_begin(diagram->sketch, (HsMark){.look = {HS_AREA, HS_INK_CYCLE, .fade = 0.94},
                                              .layer = HS_LAYER_REGIONS});
    for (int side = 0; side < 2 && orbits->len > 0; side++) {
        g_autofree HsPoint *outline = outline_of(diagram, orbits, side);
        size_t last = (size_t)(orbits->len - 1) * HS_SMOOTH_STEPS;
        for (size_t k = 0; k <= last; k++)
            hs_sketch_add(diagram->sketch, outline[side == 0 ? k : last - k]);
    }
}

/* A period grows without bound towards a homoclinic loop, and so may a cycle's size on other
 * branches. A fit must stop somewhere. */
static HsRange fit_limits(const Diagram *diagram, const HsCycleBranch *branch)
{
    const HsOrbit *first = branch->orbits->pdata[0];
    bool unbounded = branch->ending == HS_CYCLES_END_UNBOUNDED;
    if (diagram->measured == HS_NONE && (unbounded || branch->ending == HS_CYCLES_END_HOMOCLINIC ||
                                         branch->ending == HS_CYCLES_GROWING))
        return (HsRange){0, 4 * first->period};
    if (!unbounded)
        return (HsRange){-INFINITY, INFINITY};
    double centre = (orbit_point(diagram, first, 0).y + orbit_point(diagram, first, 1).y) / 2;
    double reach = 10 * diagram->sweep->scales[diagram->measured];
    return (HsRange){centre - reach, centre + reach};
}

static void add_side(const Diagram *diagram, size_t index, int side)
{
    const HsCycleBranch *branch = branch_at(diagram->cycles, index);
    const GPtrArray *orbits = branch->orbits;
    bool stale = diagram->snapshot->cycles_state == HS_PART_STALE, was_stable = false;
    bool boundary = is_on_boundary(diagram, branch);
    if (orbits->len == 0)
        return;
    g_autofree HsPoint *outline = outline_of(diagram, orbits, side);
    for (size_t i = 0; i + 1 < orbits->len; i++) {
        bool stable = ((const HsOrbit *)orbits->pdata[i])->unstable == 0;
        HsMark mark = {.look = hs_look_of_cycle(stable),
                       .layer = boundary ? HS_LAYER_BOUNDARY : HS_LAYER_CYCLES,
                       .key = hs_key_of_cycle(stable),
                       .rank = HS_RANK_SECOND,
                       .pick = HS_PICK_CYCLES,
                       .index = index};
        mark.look.weight *= index == diagram->snapshot->settings->branch ? 1.25 : 0.9;
        mark.look.fade = stale ? HS_STALE_FADE : 0;
        if (!stable && index != diagram->snapshot->settings->branch &&
            is_minor(diagram->cycles, index))
            mark.look.weight /= 2;
        if (boundary) {
            mark.look.weight /= 2;
            mark.look.fade = 0.65;
            mark.key = _("cycle (boundary)");
            mark.rank = HS_RANK_BACKGROUND;
        }
        const HsPoint *part = outline + i * HS_SMOOTH_STEPS, to = part[HS_SMOOTH_STEPS];
        if (i == 0 || stable != was_stable)
            hs_sketch_symbol(diagram->sketch, mark, part[0]);
        for (int k = 1; k <= HS_SMOOTH_STEPS; k++)
            hs_sketch_add(diagram->sketch, part[k]);
        if (!boundary)
            hs_range_include(&diagram->sketch->y.data,
                             hs_range_clamp(fit_limits(diagram, branch), to.y));
        was_stable = stable;
    }
    if (branch->ending == HS_CYCLES_END_LOST)
        hs_sketch_symbol(diagram->sketch, hs_mark_of_loss(),
                         orbit_point(diagram, orbits->pdata[orbits->len - 1], side));
}

static void add_cycles(const Diagram *diagram, size_t index)
{
    for (int side = first_side(diagram); side < 2; side++)
        add_side(diagram, index, side);
}

/* At μ = μ₀ + μ₂ε², the cycle has amplitude 2|q|ε and period (2π/ω)(1 + T₂ε²). */
static void add_prediction(const Diagram *diagram, const HsBifurcation *point)
{
    const int steps = 24;
    const HsHopf *hopf = &point->hopf;
    size_t measured = diagram->measured;
    double largest = sqrt(0.2 * hs_range_width(diagram->sweep->axis.range) / fabs(hopf->mu2));
    if (!isnormal(largest))
        return;
    hs_sketch_begin(
        diagram->sketch,
        (HsMark){.look = hs_look_of_prediction(), .key = _("normal form"), .rank = HS_RANK_THIRD});
    for (int k = measured == HS_NONE ? 0 : -steps; k <= steps; k++) {
        double epsilon = largest * k / steps;
        double y = measured == HS_NONE
                       ? 2 * G_PI / hopf->omega * (1 + hopf->t2 * epsilon * epsilon)
                       : point->state[measured] + 2 * cabs(point->eigenvector[measured]) * epsilon;
        hs_sketch_add(diagram->sketch, (HsPoint){point->value + hopf->mu2 * epsilon * epsilon, y});
    }
}

static void add_bifurcation(const Diagram *diagram, size_t index)
{
    GPtrArray *texts = diagram->sketch->texts;
    const HsBifurcation *point = &diagram->sweep->bifurcations[index];
    if (diagram->measured == HS_NONE && point->kind != HS_HOPF)
        return;
    HsMark mark = {.look = hs_look_of_bifurcation(point),
                   .label =
                       hs_keep(texts, hs_word_bifurcation(diagram->snapshot->model,
                                                          diagram->sweep->axis.parameter, point)),
                   .brief = hs_word_bifurcation_briefly(point->kind),
                   .layer = HS_LAYER_POINTS,
                   .key = point->kind == HS_HOPF ? hs_phrase_hopf_point(&point->hopf) : NULL,
                   .rank = HS_RANK_THIRD,
                   .name = hs_phrase_bifurcation(texts, diagram->snapshot, point),
                   .pick = HS_PICK_FEATURE,
                   .index = index};
    /* Where a population is absent, a Hopf point is of little concern. */
    if (point->kind == HS_HOPF &&
        !hs_state_is_positive(diagram->snapshot->model, diagram->sweep->scales, point->state)) {
        mark.look.weight *= 0.6;
        mark.label = mark.key = NULL;
    }
    HsPoint at = {point->value, diagram->measured == HS_NONE ? 2 * G_PI / point->hopf.omega
                                                             : point->state[diagram->measured]};
    hs_sketch_symbol(diagram->sketch, mark, at);
    if (diagram->measured == HS_NONE)
        hs_sketch_show(diagram->sketch, at);
}

static void add_event(const Diagram *diagram, size_t index)
{
    const HsCycleEvent *event = &g_array_index(diagram->cycles->events, HsCycleEvent, index);
    static const struct {
        HsShape shape;
        const char *abbreviation;
    } kinds[] = {
        [HS_FOLD_OF_CYCLES] = {HS_SQUARE, "LPC"},
        [HS_PERIOD_DOUBLING] = {HS_TRIANGLE_UP, "PD"},
        [HS_TORUS] = {HS_STAR, "NS"},
        [HS_HOMOCLINIC] = {HS_TRIANGLE_DOWN, "HC"},
        [HS_BRANCH_POINT_OF_CYCLES] = {HS_CROSSED_CIRCLE, "BPC"},
    };
    const HsCycleBranch *branch = branch_at(diagram->cycles, event->branch);
    const char *name = hs_word_cycle_event(event);
    if (is_on_boundary(diagram, branch))
        return;
    HsMark mark = {.look = {kinds[event->kind].shape,
                            event->kind == HS_HOMOCLINIC ? HS_INK_HOMOCLINIC : HS_INK_CYCLE,
                            .weight = 2.9},
                   .layer = HS_LAYER_POINTS,
                   .key = name,
                   .rank = HS_RANK_THIRD,
                   .pick = HS_PICK_CYCLES,
                   .index = event->branch};
    mark.look.fade = diagram->snapshot->cycles_state == HS_PART_STALE ? HS_STALE_FADE : 0;
    for (int side = first_side(diagram); side < 2; side++) {
        HsPoint at = orbit_point(diagram, branch->orbits->pdata[event->orbit], side);
        if (event->kind == HS_HOMOCLINIC)
            at.y = hs_range_clamp(fit_limits(diagram, branch), at.y);
        if (side == 1 && !diagram->image)
            mark.label = event->heteroclinic ? "Het" : kinds[event->kind].abbreviation;
        hs_sketch_symbol(diagram->sketch, mark, (HsPoint){event->value, at.y});
    }
}

/* On a screen it moves over the rest. In a figure it is still, and labels keep clear of it. */
static void add_setting(const Diagram *diagram, bool live)
{
    const HsSnapshot *snapshot = diagram->snapshot;
    double value = snapshot->settings->values[snapshot->settings->along];
    HsMark line = hs_mark_of_setting();
    line.live = live;
    hs_sketch_rule_at_x(diagram->sketch, line, value);
    for (size_t i = 0; diagram->measured != HS_NONE && i < snapshot->n_equilibria; i++) {
        HsEquilibriumType type = snapshot->equilibria[i].spectrum->type;
        HsMark mark = {.look = hs_look_of_equilibrium(type),
                       .live = live,
                       .layer = HS_LAYER_CURSOR,
                       .name = hs_word_equilibrium_type(type)};
        mark.look.weight *= 0.85;
        hs_sketch_symbol(diagram->sketch, mark,
                         (HsPoint){value, snapshot->equilibria[i].state[diagram->measured]});
    }
    for (size_t i = 0; i < snapshot->orbits->len; i++) {
        const HsOrbit *orbit = snapshot->orbits->pdata[i];
        if (hs_orbit_is_on_boundary(snapshot->model, orbit))
            continue;
        hs_sketch_begin(diagram->sketch,
                        (HsMark){.look = {HS_CIRCLE, HS_INK_CYCLE, 3, .open = orbit->unstable > 0},
                                 .live = live,
                                 .layer = HS_LAYER_CURSOR});
        for (int side = first_side(diagram); side < 2; side++)
            hs_sketch_add(diagram->sketch, (HsPoint){value, orbit_point(diagram, orbit, side).y});
    }
}

/* A part that is stale may even be of another parameter, and then it has no place here. */
static Diagram diagram_of(HsSketch *sketch, const HsSnapshot *snapshot)
{
    size_t along = snapshot->settings->along;
    const HsSweep *sweep = snapshot->sweep;
    const HsCycles *cycles = snapshot->cycles;
    return (Diagram){sketch,
                     snapshot,
                     sweep && sweep->axis.parameter == along ? sweep : NULL,
                     cycles && cycles->axis.parameter == along ? cycles : NULL,
                     snapshot->settings->measured,
                     NULL};
}

static void sketch_branch(HsSketch *sketch, const HsSnapshot *snapshot, const HsStyle *style)
{
    const HsSettings *settings = snapshot->settings;
    const Diagram diagram = diagram_of(sketch, snapshot);
    bool of_state = diagram.measured != HS_NONE;
    if (settings->along != HS_NONE)
        sketch->x = hs_axis_of_parameter(sketch, snapshot->model,
                                         hs_settings_axis(settings, settings->along));
    sketch->y.symbol = _("period");
    if (of_state)
        sketch->y = hs_axis_of_output(sketch, snapshot->model, diagram.measured);
    hs_sketch_note_state(sketch, snapshot->sweep_state);
    hs_sketch_note_state(sketch, snapshot->cycles_state);
    if (!diagram.sweep)
        return;

    size_t n_cycles = diagram.cycles ? diagram.cycles->branches->len : 0;
    for (size_t i = 0; of_state && i < n_cycles; i++) {
        if (!is_on_boundary(&diagram, branch_at(diagram.cycles, i)) && !is_minor(diagram.cycles, i))
            add_images(&diagram, i, add_envelope, i);
    }
    for (size_t i = 0; of_state && i < diagram.sweep->n_branches; i++)
        add_equilibria(&diagram, i);
    for (size_t i = 0; i < n_cycles; i++)
        add_images(&diagram, i, add_cycles, i);
    if (of_state)
        sketch->y.data = hs_range_of_branches(snapshot, sketch->y.data);
    for (size_t i = 0; i < diagram.sweep->n_bifurcations; i++) {
        if (settings->predictions && diagram.sweep->bifurcations[i].kind == HS_HOPF)
            add_prediction(&diagram, &diagram.sweep->bifurcations[i]);
        add_bifurcation(&diagram, i);
    }
    for (size_t i = 0; diagram.cycles && i < diagram.cycles->events->len; i++)
        add_images(&diagram, g_array_index(diagram.cycles->events, HsCycleEvent, i).branch,
                   add_event, i);
    if (sketch->marks->len > 0)
        add_setting(&diagram, style->interactive);
    else if (!sketch->remark && !sketch->progress)
        sketch->remark = _("No cycle was found in this range.");
}

static void describe_branch(HsProse *prose, const HsSnapshot *snapshot)
{
    const Diagram diagram = diagram_of(NULL, snapshot);
    GPtrArray *texts = prose->texts;
    if (!diagram.sweep)
        return;
    HsAxis axis = diagram.sweep->axis;
    hs_say(prose, _("Bifurcation diagram along %s, from %s to %s."),
           hs_phrase_parameter(texts, snapshot->model, axis.parameter),
           hs_phrase_number(texts, axis.range.low), hs_phrase_number(texts, axis.range.high));
    for (size_t i = 0; i < MIN(diagram.sweep->n_bifurcations, 12); i++)
        hs_say(prose, _("Of an equilibrium: %s."),
               hs_phrase_bifurcation(texts, snapshot, &diagram.sweep->bifurcations[i]));
    for (size_t i = 0; diagram.cycles && i < MIN(diagram.cycles->events->len, 12); i++) {
        const HsCycleEvent *event = &g_array_index(diagram.cycles->events, HsCycleEvent, i);
        /* Translators: an event such as "period doubling", and a value such as "τ = 1.325". */
        hs_say(prose, _("Of a cycle: %s, %s."), hs_word_cycle_event(event),
               hs_phrase_value(texts, snapshot->model, axis.parameter, event->value));
    }
}

static void tabulate_equilibria(GString *csv, const HsSweep *sweep, size_t index)
{
    const HsBranch *branch = &sweep->branches[index];
    for (size_t i = 0; i < branch->count; i++) {
        hs_csv_add_text(csv, "equilibrium");
        hs_csv_add_count(csv, index + 1);
        hs_csv_add_number(csv, branch->values[i]);
        hs_csv_add_count(csv,
                         branch->count > 1 ? branch->unstable[MIN(i, branch->count - 2)] : HS_NONE);
        hs_csv_add_number(csv, NAN);
        for (int side = 0; side < 2; side++)
            hs_csv_add_numbers(csv, sweep->n, branch->states + i * sweep->n);
        hs_csv_end_row(csv);
    }
}

static void tabulate_orbit(GString *csv, const HsOrbit *orbit, size_t branch)
{
    hs_csv_add_text(csv, "cycle");
    hs_csv_add_count(csv, branch + 1);
    hs_csv_add_number(csv, orbit->value);
    hs_csv_add_count(csv, orbit->unstable);
    hs_csv_add_number(csv, orbit->period);
    for (size_t i = 0; i < orbit->n; i++)
        hs_csv_add_number(csv, orbit->extent[i].low);
    for (size_t i = 0; i < orbit->n; i++)
        hs_csv_add_number(csv, orbit->extent[i].high);
    hs_csv_end_row(csv);
}

static void tabulate_branch(GString *csv, const HsSnapshot *snapshot)
{
    const Diagram diagram = diagram_of(NULL, snapshot);
    size_t along = snapshot->settings->along;
    hs_csv_add_heads(csv, "kind branch");
    hs_csv_add_text(csv, along == HS_NONE ? "value" : snapshot->model->parameters[along].name);
    hs_csv_add_heads(csv, "unstable period");
    hs_csv_add_variable_names(csv, snapshot->model, "_min");
    hs_csv_add_variable_names(csv, snapshot->model, "_max");
    hs_csv_end_row(csv);
    for (size_t i = 0; diagram.sweep && i < diagram.sweep->n_branches; i++)
        tabulate_equilibria(csv, diagram.sweep, i);
    for (size_t i = 0; diagram.cycles && i < diagram.cycles->branches->len; i++) {
        const GPtrArray *orbits = branch_at(diagram.cycles, i)->orbits;
        for (size_t k = 0; k < orbits->len; k++)
            tabulate_orbit(csv, orbits->pdata[k], i);
    }
}

const HsPanelKind hs_branch_panel = {N_("Bifurcation Diagram"), sketch_branch, describe_branch,
                                     tabulate_branch, NULL};
