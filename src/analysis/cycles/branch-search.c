/* Which branches of cycles are followed, in which order, and what is said of those left out. */
#include "analysis/cycles/branch-switching.h"
#include "analysis/cycles/cycle-continuation.h"
#include "analysis/cycles/junction.h"
#include "analysis/cycles/orbit-private.h"
#include "analysis/cycles/seeds.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_DOUBLINGS = 3, /* in a row: a cascade has no end */
};

/* Work is counted in the corrector's marches, and a million takes about a second. */
enum {
    MOST_BRANCH_WORK = 2500000,
    MOST_WORK_FOR_ENDS = 120000,
    /* After so much, no further branch is begun. */
    MOST_WORK_FROM_HOPF = 8000000,
    MOST_WORK_FROM_SEEDS = 1500000,
    MOST_WORK_FROM_DOUBLINGS = 1500000,
    MOST_WORK_FROM_BRANCH_POINTS = 1500000,
};

/* The part of the axis over which multipliers may be unresolved, as they are by every homoclinic
 * loop, without a caveat. */
#define NEGLIGIBLE_SHARE 2e-4

/* The bound on a whole search, in complex products. Unlike the work, that weighs the number of
 * variables, the periods that a delay spans and the multipliers. 10⁹ takes under a second. */
#define MOST_PRODUCTS 7e10
#define MOST_PRODUCTS_FROM_SEEDS 5e9
#define MOST_PRODUCTS_OUTSIDE 5e8 /* on each side of the range */

/* With more Hopf points the bound falls, down to this: they could not all be followed anyway. */
#define FEW_HOPF_POINTS 20.0
#define LEAST_PRODUCTS 5e9

/* Outside the range, a parameter keeps its sign, and at least this part of its size. */
#define LEAST_OUTSIDE 1e-3

/* The relative precision of a Hopf point's value and frequency, at the worst. */
#define SAME_HOPF 1e-7

static bool has_hopf_point(const HsSweep *sweep)
{
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == HS_HOPF)
            return true;
    return false;
}

static bool can_begin(const HsCycleSearch *search, double work_limit)
{
    return search->corrector->marches.spent <= work_limit && hs_budget_lasts(&search->branches) &&
           hs_budget_lasts(search->corrector->budget);
}

/* Whether two Hopf points are one, as a double pair's are, or mirror images. */
static bool are_alike(const HsGroup *group, const HsSweep *sweep, size_t first, size_t second)
{
    const HsBifurcation *a = &sweep->bifurcations[first], *b = &sweep->bifurcations[second];
    const double gap = fabs(a->value - b->value);

    if (a->kind != HS_HOPF || b->kind != HS_HOPF ||
        gap > SAME_HOPF * fabs(a->value) +
                  SAME_HOPF * SAME_HOPF * hs_range_width(sweep->axis.range) ||
        fabs(a->hopf.omega / b->hopf.omega - 1) > SAME_HOPF)
        return false;
    for (size_t e = 0; e < group->elements->len; e++)
        if (hs_symmetry_maps(group, hs_group_element(group, e), a->state, b->state))
            return true;
    return false;
}

/* Whether some branch has come in by the way on which this one would set out. */
static bool is_reached(const HsCycleSearch *search, const GArray *births, size_t index, size_t hopf)
{
    for (size_t i = 0; i < search->cycles->branches->len; i++) {
        const HsCycleBranch *branch = hs_cycles_branch(search->cycles, i);
        const bool ends_here =
            hopf == HS_NONE
                ? hs_junction_is_at(branch, &g_array_index(births, HsBirth, index))
                : branch->last_hopf != HS_NONE &&
                      are_alike(branch->isotropy->group, search->sweep, branch->last_hopf, hopf);

        if (ends_here && hs_junction_find_birth(branch, births) == index)
            return true;
    }
    return false;
}

/* False if the work ran out first. */
static bool follow_births(HsCycleSearch *search, const GArray *births, size_t hopf, size_t event,
                          double work_limit)
{
    for (size_t i = 0; i < births->len && !hs_budget_is_cancelled(&search->branches); i++) {
        if (is_reached(search, births, i, hopf))
            continue;
        if (!can_begin(search, work_limit))
            return false;
        hs_branch_follow(search, &g_array_index(births, HsBirth, i), hopf, event);
    }
    return true;
}

static bool follow_from_hopf(HsCycleSearch *search, HsGroup *group, const HsField *field,
                             size_t hopf, double work_limit)
{
    const HsBifurcation *point = &search->sweep->bifurcations[hopf];

    if (point->kind != HS_HOPF || !(point->hopf.omega > 0) ||
        hs_budget_is_cancelled(&search->branches))
        return true;

    g_autoptr(GArray) births = hs_branching_at_hopf(group, field, search->sweep, point);
    return follow_births(search, births, hopf, HS_NONE, work_limit);
}

static bool is_repeated(const HsGroup *group, const HsSweep *sweep, size_t hopf)
{
    for (size_t i = 0; i < hopf; i++)
        if (are_alike(group, sweep, i, hopf))
            return true;
    return false;
}

/* Those of coexistence come first, since the search may be cut short. */
static GArray *order_hopf_points(const HsCycleSearch *search, const HsGroup *group,
                                 const HsModel *model)
{
    const HsSweep *sweep = search->sweep;
    GArray *order = g_array_new(false, false, sizeof(size_t));

    for (int positive = 1; positive >= 0; positive--)
        for (size_t i = 0; i < sweep->n_bifurcations && !search->leaves_out[positive]; i++)
            if (sweep->bifurcations[i].kind == HS_HOPF &&
                hs_state_is_positive(model, sweep->scales, sweep->bifurcations[i].state) ==
                    positive &&
                !is_repeated(group, sweep, i))
                g_array_append_val(order, i);
    return order;
}

/* Lowers the limit of the corrector's budget. False if some are left out. */
static bool follow_hopf_points(HsCycleSearch *search, HsGroup *group, const HsField *field)
{
    g_autoptr(GArray) order = order_hopf_points(search, group, field->model);

    hs_budget_narrow(search->corrector->budget, CLAMP(MOST_PRODUCTS * FEW_HOPF_POINTS / order->len,
                                                      LEAST_PRODUCTS, MOST_PRODUCTS));
    for (size_t i = 0; i < order->len; i++) {
        hs_budget_report(search->corrector->budget, (double)i / (order->len + 1));
        if (!follow_from_hopf(search, group, field, g_array_index(order, size_t, i),
                              MOST_WORK_FROM_HOPF))
            return false;
    }
    return true;
}

static size_t doublings_before(const HsCycles *cycles, size_t branch)
{
    const size_t start = hs_cycles_branch(cycles, branch)->event;

    /* A run may settle on a cycle deep in a cascade. */
    if (hs_cycles_branch(cycles, branch)->start != HS_START_BIFURCATION) {
        const HsOrbit *seed = hs_cycles_branch(cycles, branch)->orbits->pdata[0];
        return g_bit_storage(hs_profile_count_loops(seed->profile)) - 1;
    }
    if (start == HS_NONE || hs_cycles_event(cycles, start)->branch == branch)
        return 0;
    return (hs_cycles_event(cycles, start)->kind == HS_PERIOD_DOUBLING) +
           doublings_before(cycles, hs_cycles_event(cycles, start)->branch);
}

/* Follows the branches from the events of one kind, from `next` on. The list grows meanwhile. False
 * if some branch was left out. */
static bool follow_events(HsCycleSearch *search, HsCycleEventKind kind, size_t *next,
                          double work_limit)
{
    const HsCycles *cycles = search->cycles;
    bool all = true;

    for (; *next < cycles->events->len && !hs_budget_is_cancelled(&search->branches); ++*next) {
        const HsCycleEvent event = *hs_cycles_event(cycles, *next);
        if (event.kind != kind)
            continue;

        const size_t deepest = search->coarse ? MOST_DOUBLINGS - 1 : MOST_DOUBLINGS;
        const bool too_deep =
            kind == HS_PERIOD_DOUBLING && doublings_before(cycles, event.branch) >= deepest;
        g_autoptr(GArray) births = hs_branching_at_event(search->corrector, cycles, &event);
        all = follow_births(search, births, HS_NONE, *next, too_deep ? 0 : work_limit) && all;
    }
    return all;
}

/* A branch may have joined a more symmetric one that no Hopf point leads to. That is followed both
 * ways from the branch point, which becomes the event at its first orbit. */
static bool follow_joined_branch(HsCycleSearch *search, size_t index, double work_limit)
{
    HsCycles *cycles = search->cycles;
    if (!hs_junction_is_new(cycles, index) || hs_junction_mark(search->corrector, cycles, index))
        return true;

    const size_t count = cycles->branches->len;
    const HsCycleEvent event = {HS_BRANCH_POINT_OF_CYCLES,
                                hs_branch_last(hs_cycles_branch(cycles, index), 0)->value, count, 0,
                                false};
    g_autoptr(GArray) births =
        hs_branching_onward(search->corrector, hs_cycles_branch(cycles, index));
    if (births->len == 0 || !can_begin(search, work_limit))
        return false;

    const size_t place = cycles->events->len;
    g_array_append_val(cycles->events, event);
    hs_branch_follow(search, &g_array_index(births, HsBirth, 0), HS_NONE, place);
    return follow_births(search, g_array_remove_index(births, 0), HS_NONE, place, work_limit);
}

/* Which kinds of branches were all followed, and how far the events and branches have been seen to.
 */
typedef struct {
    HsCycleSearch *search;
    bool from_hopf, from_doublings, from_branch_points;
    size_t doubling, branch_point, joined;
} Coverage;

/* The doublings of the branches so far have the first claim on the work. */
static void follow_offshoots(void *data)
{
    Coverage *coverage = data;
    HsCycleSearch *search = coverage->search;
    const HsCycles *cycles = search->cycles;

    coverage->from_doublings &=
        follow_events(search, HS_PERIOD_DOUBLING, &coverage->doubling,
                      search->corrector->marches.spent + MOST_WORK_FROM_DOUBLINGS);

    const double limit = search->corrector->marches.spent + MOST_WORK_FROM_BRANCH_POINTS;
    while (!hs_budget_is_cancelled(&search->branches) &&
           (coverage->branch_point < cycles->events->len ||
            coverage->joined < cycles->branches->len)) {
        coverage->from_branch_points &=
            follow_events(search, HS_BRANCH_POINT_OF_CYCLES, &coverage->branch_point, limit);
        coverage->from_doublings &=
            follow_events(search, HS_PERIOD_DOUBLING, &coverage->doubling, limit);
        if (coverage->branch_point == cycles->events->len &&
            coverage->joined < cycles->branches->len)
            coverage->from_branch_points &= follow_joined_branch(search, coverage->joined++, limit);
    }
}

static Coverage follow_from_sweep(HsCycleSearch *search, HsGroup *group, const HsField *field)
{
    Coverage coverage = {.search = search,
                         .from_hopf = follow_hopf_points(search, group, field),
                         .from_doublings = true,
                         .from_branch_points = true};

    follow_offshoots(&coverage);
    return coverage;
}

/* The equilibria beyond an edge, over the range's width or the edge's own size. NULL if there is no
 * such stretch. `side` is −1 or 1. */
static HsSweep *sweep_outside(const HsField *field, HsAxis axis, int side,
                              GCancellable *cancellable)
{
    const double edge = side < 0 ? axis.range.low : axis.range.high;
    const double far = edge * side <= 0
                           ? LEAST_OUTSIDE * edge
                           : edge + side * fmax(hs_range_width(axis.range), fabs(edge));
    g_autoptr(HsField) there = hs_field_copy(field);

    hs_field_set(there, axis.parameter, far);
    if (far == edge || !hs_field_check(there, NULL))
        return NULL;
    hs_field_set(there, axis.parameter, edge);
    axis.range = (HsRange){fmin(edge, far), fmax(edge, far)};
    g_autoptr(HsEquilibria) here = hs_equilibria_find(there, NULL, cancellable);
    return here != NULL ? hs_sweep_find_lightly(there, axis, here, cancellable) : NULL;
}

/* Follows roughly the branches that set out towards an edge from beyond it, the nearest first. One
 * that sets out the other way and turns back is stable as a rule, and left to the runs. */
static void follow_from_outside(HsSeeding *seeding, const HsField *field, int side)
{
    const HsAxis axis = seeding->search->sweep->axis;
    GCancellable *cancellable = seeding->search->corrector->budget->cancellable;
    g_autoptr(HsSweep) sweep = sweep_outside(field, axis, side, cancellable);
    if (sweep == NULL || !has_hopf_point(sweep))
        return;

    g_autoptr(HsCycles) cycles = hs_cycles_new(sweep->axis);
    g_auto(HsCycleSearch) search =
        hs_cycle_search_new(cycles, field, sweep, MOST_WORK_FOR_ENDS, cancellable);
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    search.ends_only = search.coarse = true;
    hs_budget_narrow(search.corrector->budget, MOST_PRODUCTS_OUTSIDE);
    for (size_t k = 0; k < sweep->n_bifurcations; k++) {
        const size_t i = side > 0 ? k : sweep->n_bifurcations - 1 - k;

        if (!(sweep->bifurcations[i].hopf.mu2 * side > 0) &&
            hs_state_is_positive(field->model, sweep->scales, sweep->bifurcations[i].state) &&
            !is_repeated(group, sweep, i) &&
            !follow_from_hopf(&search, group, field, i, MOST_WORK_FOR_ENDS))
            break;
    }
    for (size_t i = 0; i < cycles->branches->len; i++) {
        const HsCycleBranch *branch = hs_cycles_branch(cycles, i);

        if (branch->ending == HS_CYCLES_END_RANGE && branch->orbits->len > 1 &&
            hs_range_contains(axis.range, hs_branch_last(branch, 0)->value))
            hs_seed_from_outside(seeding, hs_branch_last(branch, 0));
    }
}

static bool is_resolved(const HsCycles *cycles, const HsCycleBranch *branch)
{
    double blurred = 0;

    for (size_t i = 1; i < branch->orbits->len; i++) {
        const HsOrbit *before = branch->orbits->pdata[i - 1], *after = branch->orbits->pdata[i];

        if (!hs_orbit_is_resolved(before) || !hs_orbit_is_resolved(after))
            blurred += fabs(after->value - before->value);
    }
    return blurred <= NEGLIGIBLE_SHARE * hs_range_width(cycles->axis.range);
}

static const char *find_caveat(const Coverage *coverage, const HsSeeding *seeding)
{
    const HsCycleSearch *search = coverage->search;
    const HsCycles *cycles = search->cycles;
    bool unresolved = search->events_missed;

    if (!coverage->from_hopf || seeding->left_out)
        return _("There are too many branches of cycles for the limit on one search’s work. Narrow "
                 "the range.");
    if (hs_budget_left(search->corrector->budget) <= 0)
        return _("The search for cycles reached the limit on its work, so there may be more. "
                 "Narrow the range.");
    for (size_t i = 0; i < cycles->branches->len; i++) {
        const HsCycleBranch *branch = hs_cycles_branch(cycles, i);

        if (branch->ending == HS_CYCLES_END_LOST)
            return _("A branch of cycles was lost part-way, so there may be more cycles.");
        unresolved = unresolved || !is_resolved(cycles, branch);
    }
    if (seeding->unsolved)
        return _("A run repeats itself, but its cycle could not be computed, so there may be more "
                 "cycles.");
    if (!coverage->from_branch_points)
        return _("There are too many branch points of cycles to follow all their branches.");
    if (seeding->group != NULL && !seeding->group->complete)
        return _(
            "The model has too many symmetries to try them all, so some waves may be missing.");
    if (!coverage->from_doublings)
        return _("The period doubles many times, and some doubled branches are left out.");
    if (unresolved)
        return _("The multipliers of some cycles could not be resolved, so bifurcations of those "
                 "cycles may be missing.");
    return NULL;
}

HsCycles *hs_cycles_find(const HsField *field, const HsSweep *sweep, const GPtrArray *histories,
                         HsCyclesProgress progress, void *data, GCancellable *cancellable)
{
    /* Without delays, a single equation has no cycles. */
    if (!has_hopf_point(sweep) && (histories == NULL || !hs_model_is_autonomous(field->model) ||
                                   (field->n_differential == 1 && field->n_lags == 1)))
        return hs_cycles_new(sweep->axis);

    g_auto(HsCycleSearch) search = hs_cycle_search_new(hs_cycles_new(sweep->axis), field, sweep,
                                                       MOST_BRANCH_WORK, cancellable);
    HsGroup *group = has_hopf_point(sweep) ? hs_group_find(field, sweep) : NULL;

    search.progress = progress;
    search.data = data;
    Coverage coverage = follow_from_sweep(&search, group, field);
    HsSeeding seeding = {.search = &search,
                         .group = group,
                         .work_limit = search.corrector->marches.spent + MOST_WORK_FROM_SEEDS,
                         .on_branches = follow_offshoots,
                         .data = &coverage};
    if (histories != NULL && coverage.from_hopf) {
        hs_budget_narrow(search.corrector->budget, MOST_PRODUCTS_FROM_SEEDS);
        for (int side = -1; side <= 1 && hs_budget_lasts(search.corrector->budget); side += 2)
            follow_from_outside(&seeding, field, side);
        hs_seed_from_runs(&seeding, histories, field->values[sweep->axis.parameter]);
    }
    search.cycles->caveat = g_strdup(find_caveat(&coverage, &seeding));
    g_clear_pointer(&seeding.group, hs_group_unref);
    return search.cycles;
}

HsCycles *hs_cycles_survey(const HsField *field, const HsSweep *sweep, bool coexistence,
                           HsBudget *budget)
{
    if (!has_hopf_point(sweep))
        return hs_cycles_new(sweep->axis);

    g_auto(HsCycleSearch) search = hs_cycle_search_new(hs_cycles_new(sweep->axis), field, sweep,
                                                       MOST_WORK_FOR_ENDS, budget->cancellable);
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    search.coarse = true;
    search.leaves_out[!coexistence] = true;
    search.corrector->budget->limit = hs_budget_left(budget);
    follow_from_sweep(&search, group, field);
    hs_budget_spend(budget, search.corrector->budget->spent);
    return search.cycles;
}

HsCycles *hs_cycles_find_ends(const HsField *field, const HsSweep *sweep, GCancellable *cancellable)
{
    g_auto(HsCycleSearch) search = hs_cycle_search_new(hs_cycles_new(sweep->axis), field, sweep,
                                                       MOST_WORK_FOR_ENDS, cancellable);
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    search.ends_only = search.coarse = true;
    for (size_t i = 0;
         i < sweep->n_bifurcations && search.corrector->marches.spent < MOST_WORK_FOR_ENDS; i++)
        if (hs_state_is_positive(field->model, sweep->scales, sweep->bifurcations[i].state) &&
            !is_repeated(group, sweep, i))
            follow_from_hopf(&search, group, field, i, MOST_WORK_FOR_ENDS);
    return search.cycles;
}

HsOrbit *hs_orbit_reach(const HsField *field, const HsSweep *sweep, size_t hopf,
                        GCancellable *cancellable)
{
    const double value = field->values[sweep->axis.parameter];
    g_autoptr(HsCycles) cycles = hs_cycles_new(sweep->axis);
    g_auto(HsCycleSearch) search =
        hs_cycle_search_new(cycles, field, sweep, MOST_BRANCH_WORK, cancellable);
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    search.ends_only = true;
    *(value > sweep->bifurcations[hopf].value ? &search.range.high : &search.range.low) = value;
    follow_from_hopf(&search, group, field, hopf, 0);
    if (cycles->branches->len == 0 || hs_cycles_branch(cycles, 0)->orbits->len < 2)
        return NULL;

    HsOrbit *last = hs_branch_last(hs_cycles_branch(cycles, 0), 0);
    last->branch = HS_NONE;
    return last->value == value ? hs_orbit_ref(last) : NULL;
}
