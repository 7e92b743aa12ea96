#include "analysis/cycles/cycle-continuation.h"

#include "analysis/cycles/bracketed-search.h"
#include "analysis/cycles/branch-ends.h"
#include "analysis/cycles/branch-membership.h"
#include "analysis/cycles/branch-switching.h"
#include "analysis/cycles/canard.h"
#include "analysis/cycles/cycle-bifurcations.h"
#include "analysis/cycles/floquet.h"
#include "analysis/cycles/junction.h"
#include "analysis/cycles/orbit-private.h"
#include "analysis/cycles/step-control.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

enum {
    MOST_BRANCHES = 500,
    MOST_ORBITS = 800,
    LEAST_IN_LOOP = 8,
    /* Halvings of one step: */
    MOST_FOR_MOTION = 2,       /* to keep up with the multipliers */
    MOST_UNTANGLINGS = 4,      /* to part bifurcations that show */
    MOST_FOR_CLOSE_PAIRS = 10, /* to find those that may hide each other */
};

/* The longest step, and the most of the axis that it may cover if the drawing is to be smooth. */
#define LONGEST_STEP 0.3
#define GREATEST_SHARE 0.02

/* Steps shorter than this are not halved for their bifurcations, for the error of each new mesh
 * would pass for a bend. The values of a pair that close agree to six digits. */
#define CLOSEST_PAIR 5e-4

/* A canard is jumped over once it has taken this much work, or the steps have become this short. */
#define MOST_CANARD_WORK 400000
#define SHORTEST_CANARD_STEP 2e-4

/* In the parameter's unit: how far a step aims past the edge, and how short of it one may fail. */
#define PAST_EDGE 1e-5
#define AT_EDGE 1e-4

/* Of a branch that gives only guesses. It takes half the intervals, and fewer Newton steps. */
#define COARSE_TOLERANCE 1e-5

#define ABSENT 1e-7    /* of its scale: a population so small is the mesh's error */
#define SAME_SEED 1e-3 /* between a loop's last orbit and its first */
#define SAME_HOPF 0.01 /* by how much an extrapolated end may miss its Hopf point */

typedef struct {
    HsCycleSearch *search;
    HsCorrector *corrector;
    HsCycleBranch *branch;
    size_t index;
    HsArcPoint arc_point;
    HsBranchRecord record;
    double to_junction; /* along the tangent */
    double step;
    const HsOrbit *earlier; /* the start of the last step, or NULL */
    double earlier_step;
    int direction;   /* as in HsCycleStep */
    size_t farthest; /* the orbit that has gone farthest that way */
    bool blurred;    /* since it last moved clearly, the multipliers could have hidden a fold */
    const HsOrbit *moving; /* the last orbit at which it moved clearly */
    double work_at_moving;
    bool in_canard; /* since then, the trivial multiplier has been lost */
    HsBudget orbits;
} Follower;

HsCycleSearch hs_cycle_search_new(HsCycles *cycles, const HsField *field, const HsSweep *sweep,
                                  double most_marches, GCancellable *cancellable)
{
    return (HsCycleSearch){
        .cycles = cycles,
        .sweep = sweep,
        .corrector = hs_corrector_new(field, 1, &sweep->axis, HS_BRANCH_TOLERANCE, cancellable),
        .range = sweep->axis.range,
        .most_marches = most_marches,
        .branches = hs_budget_new(MOST_BRANCHES, cancellable),
    };
}

void hs_cycle_search_clear(HsCycleSearch *search)
{
    hs_corrector_free(search->corrector);
}

static double tolerance_of(const HsCycleSearch *search)
{
    return search->coarse ? COARSE_TOLERANCE : HS_BRANCH_TOLERANCE;
}

static void report(const HsCycleSearch *search)
{
    if (search->progress != NULL)
        search->progress(search->cycles, search->data);
}

static void add_orbit(Follower *follower, HsOrbit *orbit)
{
    orbit->branch = follower->index;
    hs_budget_spend(&follower->orbits, 1);
    g_ptr_array_add(follower->branch->orbits, hs_orbit_ref(orbit));
}

static void mark_orbit(Follower *follower, size_t place, HsCycleEventKind kind)
{
    const HsOrbit *orbit = follower->branch->orbits->pdata[place];
    const HsCycleEvent event = {kind, orbit->value, follower->index, place,
                                kind == HS_HOMOCLINIC && follower->branch->heteroclinic};

    if (hs_range_contains(follower->search->range, event.value))
        g_array_append_val(follower->search->cycles->events, event);
}

/* The parameter's unit must not grow with the range, or a wide one would hide what a narrow one
 * shows. It is the change that moves the nearest Hopf point's roots by their own size, or the
 * distance from that point. */
static void measure_parameter(const HsCycleSearch *search, double value)
{
    const HsSweep *sweep = search->sweep;
    double unit = hs_range_width(sweep->axis.range);

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];
        const double own = point->hopf.omega / fabs(creal(point->hopf.slope));

        if (point->kind == HS_HOPF && own > 0)
            unit = fmin(unit, fmax(own, fabs(value - point->value)));
    }
    search->corrector->units[HS_FIRST_PARAMETER] = unit;
}

/* At a birth two multipliers are 1, so the count of unstable ones is that of the neighbour. */
static void add_birth_orbit(Follower *follower, const HsProfile *point, const HsOrbit *neighbour)
{
    hs_corrector_linearise(follower->corrector, point);
    g_autoptr(HsOrbit) orbit = hs_orbit_new(point, follower->corrector);

    if (neighbour != NULL)
        orbit->unstable = neighbour->unstable;
    add_orbit(follower, orbit);
}

/* The least value, in its scale, of any population that is able to fall through zero. */
static double least_population(HsCorrector *corrector, const HsProfile *solution,
                               G_GNUC_UNUSED const HsProfile *heading,
                               G_GNUC_UNUSED const void *data)
{
    double least = 1;

    for (size_t j = 0; j < solution->n; j++) {
        const HsCoordinate coordinate = solution->coordinates->of[j];

        if (corrector->field->model->variables[j].nonnegative &&
            !(coordinate.logarithmic && coordinate.bounds.low >= 0)) {
            const HsRange range = hs_profile_range(solution, j);
            const double low = hs_coordinate_to_state(coordinate, range.low) / coordinate.scale;

            least = fmax(range.high, -range.low) > ABSENT ? fmin(least, low) : least;
        }
    }
    return least;
}

/* Takes `next` back to the branch's seed, if the step comes round to that. Beside a fold the step
 * may not show which orbit at the seed's value is meant, and is then too long. */
static HsCyclesEnding close_loop(Follower *follower, HsBracketEnd from, HsArcPoint *next)
{
    HsCorrector *corrector = follower->corrector;
    const GPtrArray *orbits = follower->branch->orbits;
    if (follower->branch->start != HS_START_RUN || orbits->len < LEAST_IN_LOOP)
        return HS_CYCLES_GROWING;

    const HsOrbit *seed = orbits->pdata[0];
    if (!hs_step_passes_through(corrector, from.point, next->point, seed->profile))
        return HS_CYCLES_GROWING;

    const bool crosses = (hs_profile_value(from.point) - seed->value) *
                             (hs_profile_value(next->point) - seed->value) <=
                         0;
    hs_profile_replace(&next->point,
                       crosses ? hs_bracket_at_value(corrector, from,
                                                     (HsBracketEnd){next->point, HS_END_PLAIN},
                                                     seed->value)
                               : NULL);
    if (next->point != NULL &&
        hs_cycle_distance(corrector->isotropy->group, next->point, seed->profile) > SAME_SEED)
        g_clear_pointer(&next->point, hs_profile_free);
    return HS_CYCLES_END_CLOSED;
}

/* Takes `next` back to where the branch closes, leaves the range or a population reaches zero. */
static HsCyclesEnding cut_short(Follower *follower, HsBracketEnd from, HsArcPoint *next)
{
    HsCorrector *corrector = follower->corrector;
    const HsRange range = follower->search->range;
    const double edge = CLAMP(hs_profile_value(next->point), range.low, range.high);
    HsCyclesEnding ending = close_loop(follower, from, next);

    if (ending == HS_CYCLES_GROWING && edge != hs_profile_value(next->point)) {
        ending = HS_CYCLES_END_RANGE;
        hs_profile_replace(
            &next->point,
            hs_bracket_at_value(corrector, from, (HsBracketEnd){next->point, HS_END_PLAIN}, edge));
    }
    if (next->point != NULL && least_population(corrector, next->point, NULL, NULL) < 0) {
        const HsBracketSearch search = {least_population, NULL,
                                        least_population(corrector, from.point, NULL, NULL),
                                        least_population(corrector, next->point, NULL, NULL)};
        double fraction;

        ending = HS_CYCLES_END_EXTINCTION;
        hs_profile_replace(&next->point, hs_bracket_locate(corrector, from.point, next->point,
                                                           &search, &fraction));
    }
    if (next->point == NULL)
        return HS_CYCLES_END_LOST;
    if (ending != HS_CYCLES_GROWING && from.kind == HS_END_PLAIN)
        hs_profile_replace(&next->tangent,
                           hs_corrector_tangent(corrector, next->point, next->tangent));
    return next->tangent != NULL ? ending : HS_CYCLES_END_LOST;
}

static HsCyclesEnding set_out(Follower *follower, const HsBirth *birth)
{
    HsCyclesEnding ending = HS_CYCLES_END_LOST;
    g_autoptr(HsOrbit) first = NULL;

    if (birth->mode != NULL && hs_birth_leave(birth, follower->corrector, &follower->arc_point))
        ending = cut_short(
            follower,
            (HsBracketEnd){birth->point, birth->at_branch_point ? HS_END_FOLD : HS_END_BIRTH},
            &follower->arc_point);
    if (ending != HS_CYCLES_END_LOST &&
        (ending != HS_CYCLES_END_RANGE ||
         hs_profile_value(follower->arc_point.point) != hs_profile_value(birth->point)))
        first = hs_orbit_new(follower->arc_point.point, follower->corrector);
    add_birth_orbit(follower, birth->point, first);
    if (first != NULL) {
        add_orbit(follower, first);
        follower->direction = hs_cycle_step_direction(
            follower->corrector, (HsCycleStepEnd){first, follower->arc_point.tangent});
        follower->farthest = 1;
    }
    return ending;
}

/* A seed is a plain orbit of its branch, so even the first step is searched for bifurcations. */
static HsCyclesEnding set_out_from_seed(Follower *follower, const HsBirth *birth)
{
    HsCorrector *corrector = follower->corrector;

    follower->arc_point = (HsArcPoint){hs_profile_copy(birth->point), hs_profile_copy(birth->mode)};
    hs_corrector_measure(corrector, birth->point);
    add_birth_orbit(follower, birth->point, NULL);
    follower->direction = hs_cycle_step_direction(
        corrector, (HsCycleStepEnd){hs_branch_last(follower->branch, 0), birth->mode});
    return HS_CYCLES_GROWING;
}

/* How far the parameter is from the edge that it heads for. */
static double room_ahead(const Follower *follower)
{
    const HsRange range = follower->search->range;
    const double value = hs_profile_value(follower->arc_point.point);

    return hs_profile_value(follower->arc_point.tangent) > 0 ? range.high - value
                                                             : value - range.low;
}

static double longest_step(const Follower *follower, double pace)
{
    const double unit = follower->corrector->units[HS_FIRST_PARAMETER];
    const double share =
        follower->search->ends_only || follower->search->coarse ? 1 : GREATEST_SHARE;
    const double reach = fmin(share * hs_range_width(follower->search->sweep->axis.range),
                              1.2 * room_ahead(follower) + PAST_EDGE * unit);

    return fmin(
        fmin(LONGEST_STEP / pace, 0.6 * fmin(follower->record.to_vanishing, follower->to_junction)),
        reach / fabs(hs_profile_value(follower->arc_point.tangent)));
}

static void add_events(Follower *follower, const HsCycleStep *step)
{
    g_autoptr(GArray) events = hs_cycle_step_find_bifurcations(follower->corrector, step);

    for (size_t i = 0; i < events->len; i++) {
        const HsCycleStepEvent *event = &g_array_index(events, HsCycleStepEvent, i);

        if (event->kind == HS_FOLD_OF_CYCLES) {
            follower->direction *= -1;
            follower->blurred = false;
            follower->farthest = follower->branch->orbits->len - (event->orbit == NULL);
        }
        if (event->orbit == NULL) {
            follower->search->events_missed = true;
            continue;
        }
        add_orbit(follower, event->orbit);
        mark_orbit(follower, follower->branch->orbits->len - 1, event->kind);
    }
}

/* A branch that leaves a vertical stretch the way it came has a fold in it, as many canards do.
 * Its value is that of any orbit there. */
static void note_direction(Follower *follower, const HsCycleStep *step)
{
    const GPtrArray *orbits = follower->branch->orbits;
    const HsOrbit *farthest = orbits->pdata[follower->farthest];
    const int direction = hs_cycle_step_direction_after(follower->corrector, step);

    if (direction * follower->direction < 0 && !follower->search->ends_only && follower->blurred)
        mark_orbit(follower, follower->farthest, HS_FOLD_OF_CYCLES);
    if (direction != 0) {
        follower->direction = direction;
        follower->moving = step->to.orbit;
        follower->work_at_moving = follower->corrector->marches.spent;
    }
    follower->in_canard = direction == 0 && follower->moving != NULL &&
                          (follower->in_canard || !(step->to.orbit->error < HS_USABLE_ERROR));
    follower->blurred =
        direction == 0 && (follower->blurred || !hs_orbit_is_decided(step->to.orbit));
    if (direction != 0 || (step->to.orbit->value - farthest->value) * follower->direction > 0)
        follower->farthest = orbits->len - 1;
}

/* In a canard, an orbit's error is magnified into a huge multiplier that is not there. */
static HsOrbit *orbit_at(const HsCorrector *corrector, const HsArcPoint *arc_point)
{
    HsOrbit *orbit = hs_orbit_new(arc_point->point, corrector);

    if (!hs_orbit_is_resolved(orbit) &&
        hs_cycle_step_direction(corrector, (HsCycleStepEnd){orbit, arc_point->tangent}) == 0)
        orbit->n_multipliers = 0;
    return orbit;
}

/* Whether a step that has been halved so often, and of which `share` lies in the range, should be
 * halved again for the sake of its bifurcations. */
static bool is_too_long(const Follower *follower, const HsCycleStep *step, double share,
                        int halvings)
{
    const double length = share * follower->step;

    if (follower->step < CLOSEST_PAIR || halvings >= MOST_FOR_CLOSE_PAIRS)
        return false;
    return (halvings < MOST_FOR_MOTION && hs_step_multiplier_motion(step) > 2) ||
           (halvings < MOST_UNTANGLINGS && !hs_cycle_step_is_simple(follower->corrector, step)) ||
           hs_step_crosses_both_ways(step) ||
           hs_step_may_hide_folds(follower->corrector, step, length) ||
           (follower->earlier != NULL &&
            hs_step_may_hide_crossings(step, follower->earlier, follower->earlier_step / length));
}

static HsCyclesEnding advance(Follower *follower)
{
    HsCorrector *corrector = follower->corrector;
    HsArcPoint *arc_point = &follower->arc_point;
    const HsCycleStepEnd from = {hs_branch_last(follower->branch, 0), arc_point->tangent};
    g_autoptr(HsMeshMotion) motion =
        hs_mesh_motion_new(corrector, arc_point->point, arc_point->tangent);
    const double pace = hs_mesh_motion_pace(motion);
    int halvings = 0;

    follower->step = fmin(follower->step, longest_step(follower, pace));
    for (; follower->step > HS_SHORTEST_STEP; follower->step /= 2) {
        g_auto(HsArcPoint) next = {0};
        double growth = hs_arclength_step(corrector, arc_point, motion, follower->step, &next);
        if (growth == 0 || hs_step_overshoots_end(corrector, arc_point->point, next.point) ||
            hs_junction_is_passed(corrector->isotropy, arc_point->point, next.point))
            continue;

        const double change = hs_profile_value(next.point) - from.orbit->value;
        const HsCyclesEnding ending =
            cut_short(follower, (HsBracketEnd){from.orbit->profile, HS_END_PLAIN}, &next);
        if (ending == HS_CYCLES_END_LOST)
            continue;

        g_autoptr(HsOrbit) orbit = orbit_at(corrector, &next);
        const HsCycleStep step = {from, {orbit, next.tangent}, follower->direction};
        const double share =
            ending == HS_CYCLES_GROWING ? 1 : (orbit->value - from.orbit->value) / change;
        orbit->unstable = hs_cycle_step_count_after(corrector, &step);
        if (!follower->search->ends_only) {
            if (is_too_long(follower, &step, share, halvings++))
                continue;
            growth = fmin(growth, fmax(1 / hs_step_multiplier_motion(&step), 0.7));
            add_events(follower, &step);
        }
        add_orbit(follower, orbit);
        note_direction(follower, &step);
        corrector->tolerance =
            hs_orbit_next_tolerance(orbit, corrector->tolerance, tolerance_of(follower->search));
        hs_arc_point_move(arc_point, &next);
        follower->earlier = from.orbit;
        follower->earlier_step = follower->step;
        follower->step *= growth;
        return ending;
    }
    /* The equations may be undefined on the edge itself. */
    return room_ahead(follower) < AT_EDGE * corrector->units[HS_FIRST_PARAMETER]
               ? HS_CYCLES_END_RANGE
               : HS_CYCLES_END_LOST;
}

/* A Hopf point as an orbit, with its angles in the same turn as those of another orbit. */
static HsProfile *hopf_point_near(const Follower *follower, size_t hopf, const HsProfile *orbit)
{
    HsBifurcation point = follower->search->sweep->bifurcations[hopf];
    g_autofree double *state = g_memdup2(point.state, orbit->n * sizeof *state);
    double *other = g_newa(double, orbit->n);

    hs_profile_state(orbit, 0, other);
    hs_angles_move_near(follower->corrector->field->model, other, state);
    point.state = state;
    return hs_birth_point(&point, orbit);
}

/* The sweep's Hopf point that an orbit of no amplitude stands for, or HS_NONE. */
static size_t match_hopf(const Follower *follower, const HsProfile *vanishing)
{
    const HsSweep *sweep = follower->search->sweep;
    size_t nearest = HS_NONE;
    double least = SAME_HOPF;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        if (sweep->bifurcations[i].kind != HS_HOPF)
            continue;

        g_autoptr(HsProfile) gap = hopf_point_near(follower, i, vanishing);
        hs_profile_add(gap, -1, vanishing);
        const double distance =
            hs_max_norm(gap->nodes * gap->n, gap->z) + fabs(gap->scalars[HS_LOG_PERIOD]) +
            fabs(hs_profile_value(gap)) / follower->corrector->units[HS_FIRST_PARAMETER];
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static HsCyclesEnding close_at_vanishing(Follower *follower, HsCyclesEnding ending)
{
    HsCycleBranch *branch = follower->branch;
    const HsRange range = follower->search->range;
    g_autoptr(HsProfile) end =
        hs_branch_record_vanishing_point(&follower->record, &follower->arc_point);

    if (ending == HS_CYCLES_END_HOPF)
        branch->last_hopf = match_hopf(follower, end);
    else
        hs_cycles_match_doubling(follower->search->cycles, follower->corrector,
                                 follower->arc_point.point, end);
    if (branch->last_hopf != HS_NONE)
        hs_profile_replace(&end, hopf_point_near(follower, branch->last_hopf, end));
    if (!hs_range_contains(range, hs_profile_value(end))) {
        branch->last_hopf = HS_NONE;
        return HS_CYCLES_GROWING;
    }
    add_birth_orbit(follower, end, hs_branch_last(follower->branch, 0));
    return ending;
}

/* The Hopf point that is nearest in value to the last orbit, or HS_NONE. */
static size_t nearest_hopf(const Follower *follower)
{
    const HsSweep *sweep = follower->search->sweep;
    const HsOrbit *last = hs_branch_last(follower->branch, 0);
    size_t nearest = HS_NONE;
    double least = INFINITY;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];

        if (point->kind == HS_HOPF && point->hopf.omega > 0 &&
            fabs(point->value - last->value) < least) {
            least = fabs(point->value - last->value);
            nearest = i;
        }
    }
    return nearest;
}

/* The orbits from a Hopf point up to a canard. Their branch is not kept. NULL for none. */
static GPtrArray *follow_to_canard(Follower *follower, size_t hopf)
{
    HsCorrector *corrector = follower->corrector;
    const HsSweep *sweep = follower->search->sweep;
    HsCycles *cycles = follower->search->cycles;
    const guint n_events = cycles->events->len;
    g_auto(HsCycleSearch) search = hs_cycle_search_new(
        cycles, corrector->field, sweep, MOST_CANARD_WORK, corrector->budget->cancellable);
    g_autoptr(GArray) births = hs_branching_at_hopf(corrector->isotropy->group, corrector->field,
                                                    sweep, &sweep->bifurcations[hopf]);
    if (births->len == 0)
        return NULL;

    search.range = follower->search->range;
    search.ends_only = search.stops_in_canard = true;
    hs_branch_follow(&search, &g_array_index(births, HsBirth, 0), hopf, HS_NONE);
    hs_budget_spend(&corrector->marches, search.corrector->marches.spent);
    GPtrArray *orbits = g_ptr_array_ref(hs_cycles_branch(cycles, follower->index + 1)->orbits);
    g_array_set_size(cycles->events, n_events);
    g_array_set_size(cycles->branches, follower->index + 1);
    follower->branch = hs_cycles_branch(cycles, follower->index);
    return orbits;
}

/* The small side of a canard, from the branch that enters it from the nearest Hopf point. */
static bool find_small_side(Follower *follower, HsCanard canard, HsArcPoint *side)
{
    const size_t hopf = nearest_hopf(follower);
    if (hopf == HS_NONE || hopf == follower->branch->hopf)
        return false;

    g_autoptr(GPtrArray) orbits = follow_to_canard(follower, hopf);
    return orbits != NULL && hs_canard_small_side(canard, follower->corrector, orbits, side);
}

static bool jump_over_canard(Follower *follower)
{
    HsCorrector *corrector = follower->corrector;
    const HsCanard canard = {follower->moving, hs_branch_last(follower->branch, 0)};
    g_auto(HsArcPoint) side = {0};

    follower->work_at_moving = INFINITY; /* it is tried once */
    corrector->tolerance = tolerance_of(follower->search);
    if (!find_small_side(follower, canard, &side) &&
        !(follower->in_canard &&
          hs_canard_large_side(canard, corrector, follower->search->range, &side)))
        return false;

    g_autoptr(HsOrbit) orbit = hs_orbit_new(side.point, corrector);
    const HsCycleStep step = {{hs_branch_last(follower->branch, 0), follower->arc_point.tangent},
                              {orbit, side.tangent},
                              follower->direction};
    add_orbit(follower, orbit);
    follower->blurred = true;
    note_direction(follower, &step);
    hs_arc_point_move(&follower->arc_point, &side);
    follower->earlier = NULL;
    follower->step = LONGEST_STEP / 10;
    return true;
}

static bool should_jump(const Follower *follower, HsCyclesEnding ending)
{
    if (follower->moving == NULL || isfinite(follower->record.to_loop) ||
        follower->work_at_moving == INFINITY)
        return false;
    if (ending == HS_CYCLES_END_LOST)
        return follower->in_canard || hs_branch_last(follower->branch, 0)->doubtful;
    return ending == HS_CYCLES_GROWING && follower->in_canard &&
           (follower->step < SHORTEST_CANARD_STEP ||
            follower->corrector->marches.spent > follower->work_at_moving + MOST_CANARD_WORK);
}

static HsCyclesEnding close_at_junction(Follower *follower)
{
    g_autoptr(HsProfile) end =
        hs_junction_find(follower->corrector, follower->search->cycles, &follower->arc_point,
                         follower->record.to_vanishing, &follower->to_junction);

    if (end == NULL || !hs_range_contains(follower->search->range, hs_profile_value(end)))
        return HS_CYCLES_GROWING;
    add_birth_orbit(follower, end, hs_branch_last(follower->branch, 0));
    return HS_CYCLES_END_BRANCH_POINT;
}

/* From a seed, a branch may come to the place where an earlier one was lost. */
static bool retraces_lost_branch(const Follower *follower)
{
    for (size_t i = 0; i < follower->index && follower->branch->start != HS_START_BIFURCATION;
         i++) {
        const HsCycleBranch *other = hs_cycles_branch(follower->search->cycles, i);

        if (other->ending == HS_CYCLES_END_LOST &&
            hs_branch_passes_through(other, follower->arc_point.point))
            return true;
    }
    return false;
}

static HsCyclesEnding look_ahead(Follower *follower)
{
    measure_parameter(follower->search, hs_profile_value(follower->arc_point.point));
    if (!hs_budget_lasts(&follower->orbits) || hs_budget_left(&follower->corrector->marches) < 0 ||
        retraces_lost_branch(follower) ||
        !hs_arc_point_prepare(follower->corrector, &follower->arc_point))
        return HS_CYCLES_END_LOST;

    const HsCyclesEnding ending =
        hs_branch_record_check(&follower->record, follower->corrector, &follower->arc_point);
    if (ending == HS_CYCLES_END_HOPF || ending == HS_CYCLES_END_PERIOD_HALVING)
        return close_at_vanishing(follower, ending);
    return ending == HS_CYCLES_GROWING ? close_at_junction(follower) : ending;
}

void hs_branch_follow(HsCycleSearch *search, const HsBirth *birth, size_t hopf, size_t event)
{
    GArray *branches = search->cycles->branches;
    const HsCycleBranch empty = {
        .start = birth->seed,
        .hopf = hopf,
        .orbits = hs_orbits_new(),
        .last_hopf = HS_NONE,
        .event = event,
        .isotropy = hs_isotropy_ref(birth->isotropy),
    };

    g_array_append_val(branches, empty);
    hs_budget_spend(&search->branches, 1);
    Follower follower = {
        .search = search,
        .corrector = search->corrector,
        .branch = &g_array_index(branches, HsCycleBranch, branches->len - 1),
        .index = branches->len - 1,
        .record = hs_branch_record_start(birth->point),
        .to_junction = INFINITY,
        .step = hopf != HS_NONE ? LONGEST_STEP : 0.02,
        .orbits = hs_budget_new(MOST_ORBITS, NULL),
    };
    const double limit = hs_budget_narrow(&search->corrector->marches, search->most_marches);

    search->corrector->tolerance = tolerance_of(search);
    search->corrector->finest = search->coarse ? COARSE_TOLERANCE / 10 : HS_FINE_TOLERANCE;
    search->corrector->isotropy = birth->isotropy;
    measure_parameter(search, hs_profile_value(birth->point));
    HsCyclesEnding ending = birth->seed != HS_START_BIFURCATION
                                ? set_out_from_seed(&follower, birth)
                                : set_out(&follower, birth);
    while (ending == HS_CYCLES_GROWING) {
        report(search);
        ending = look_ahead(&follower);
        if (ending == HS_CYCLES_GROWING)
            ending = advance(&follower);
        if (search->stops_in_canard)
            ending = follower.in_canard ? HS_CYCLES_END_LOST : ending;
        else if (should_jump(&follower, ending) && jump_over_canard(&follower))
            ending = HS_CYCLES_GROWING;
    }
    if (ending == HS_CYCLES_END_LOST && follower.branch->orbits->len > 1)
        ending = hs_branch_record_explain_loss(&follower.record, search->corrector,
                                               hs_branch_last(follower.branch, 0)->profile);
    if (ending == HS_CYCLES_END_HOMOCLINIC) {
        follower.branch->heteroclinic =
            hs_loop_is_heteroclinic(search->corrector, hs_branch_last(follower.branch, 0)->profile);
        mark_orbit(&follower, follower.branch->orbits->len - 1, HS_HOMOCLINIC);
    }
    hs_arc_point_clear(&follower.arc_point);
    search->corrector->isotropy = NULL;
    search->corrector->marches.limit = limit;
    if (!hs_budget_is_cancelled(search->corrector->budget)) {
        follower.branch->ending = ending;
        report(search);
    }
}
