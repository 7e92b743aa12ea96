#include "analysis/cycles/branch-switching.h"
#include "analysis/cycles/cycle-continuation.h"
#include "analysis/cycles/junction.h"
#include "analysis/cycles/orbit-private.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_BRANCHES = 500,
    MOST_DOUBLINGS = 3, /* in a row: a cascade has no end */
};

/* Work is counted as by hs_bordered_work, and a million takes about a second. */
enum {
    MOST_BRANCH_WORK = 2500000,
    MOST_SCOUTING_WORK = 120000,
    /* After so much, no further branch is begun. */
    MOST_WORK_FROM_HOPF = 8000000,
    MOST_WORK_FROM_DOUBLINGS = 1500000,
    MOST_WORK_FROM_BRANCH_POINTS = 1500000,
};

/* The part of the axis over which multipliers may be unresolved, as they are by every homoclinic
 * loop, without a caveat. */
#define NEGLIGIBLE_SHARE 2e-4

/* The bound on a whole search, as HsEffort counts. Unlike the work, that weighs the number of
 * variables, the periods that a delay spans and the multipliers. 10⁹ takes under a second. */
#define MOST_EFFORT 7e10

/* With more Hopf points the bound falls, down to this: they could not all be followed anyway. */
#define FEW_HOPF_POINTS 20.0
#define LEAST_EFFORT 5e9

/* The relative precision of a Hopf point's value and frequency, at the worst. */
#define SAME_HOPF 1e-7

static void branch_clear(void *branch)
{
    g_ptr_array_unref(((HsCycleBranch *)branch)->orbits);
    hs_isotropy_unref(((HsCycleBranch *)branch)->isotropy);
}

static HsCycles *cycles_new(HsAxis axis)
{
    HsCycles *cycles = g_new0(HsCycles, 1);

    cycles->axis = axis;
    cycles->branches = g_array_new(false, false, sizeof(HsCycleBranch));
    cycles->events = g_array_new(false, false, sizeof(HsCycleEvent));
    g_array_set_clear_func(cycles->branches, branch_clear);
    return cycles;
}

static const HsCycleBranch *branch_at(const HsCycles *cycles, size_t index)
{
    return &g_array_index(cycles->branches, HsCycleBranch, index);
}

static HsOrbit *last_orbit(const HsCycleBranch *branch)
{
    return branch->orbits->pdata[branch->orbits->len - 1];
}

HsCycles *hs_cycles_copy(const HsCycles *cycles)
{
    HsCycles *copy = cycles_new(cycles->axis);

    for (size_t i = 0; i < cycles->branches->len; i++) {
        const GPtrArray *orbits = branch_at(cycles, i)->orbits;
        HsCycleBranch branch = *branch_at(cycles, i);

        branch.orbits = hs_orbits_new();
        hs_isotropy_ref(branch.isotropy);
        for (size_t k = 0; k < orbits->len; k++)
            g_ptr_array_add(branch.orbits, hs_orbit_ref(orbits->pdata[k]));
        g_array_append_val(copy->branches, branch);
    }
    g_array_append_vals(copy->events, cycles->events->data, cycles->events->len);
    copy->caveat = g_strdup(cycles->caveat);
    return copy;
}

void hs_cycles_free(HsCycles *cycles)
{
    if (cycles == NULL)
        return;
    g_array_unref(cycles->branches);
    g_array_unref(cycles->events);
    g_free(cycles->caveat);
    g_free(cycles);
}

static bool is_cancelled(const HsCycleSearch *search)
{
    return g_cancellable_is_cancelled(search->corrector->cancellable);
}

static bool can_begin(const HsCycleSearch *search, size_t work_limit)
{
    return search->corrector->work <= work_limit && search->cycles->branches->len < MOST_BRANCHES &&
           hs_effort_spend(search->corrector->effort, 0);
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
        const HsCycleBranch *branch = branch_at(search->cycles, i);
        const bool ends_here =
            hopf == HS_NONE
                ? hs_junction_is_at(branch, &g_array_index(births, HsBirth, index))
                : branch->last_hopf != HS_NONE &&
                      are_alike(branch->isotropy->group, search->sweep, branch->last_hopf, hopf);

        if (ends_here && hs_junction_find_way(branch, births) == index)
            return true;
    }
    return false;
}

/* False if the work ran out first. */
static bool follow_births(HsCycleSearch *search, const GArray *births, size_t hopf, size_t event,
                          size_t work_limit)
{
    for (size_t i = 0; i < births->len && !is_cancelled(search); i++) {
        if (is_reached(search, births, i, hopf))
            continue;
        if (!can_begin(search, work_limit))
            return false;
        hs_branch_follow(search, &g_array_index(births, HsBirth, i), hopf, event);
    }
    return true;
}

static bool follow_from_hopf(HsCycleSearch *search, HsGroup *group, const HsField *field,
                             size_t hopf, size_t work_limit)
{
    const HsBifurcation *point = &search->sweep->bifurcations[hopf];

    if (point->kind != HS_HOPF || !(point->hopf.omega > 0) || is_cancelled(search))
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
static GArray *order_hopf_points(const HsGroup *group, const HsModel *model, const HsSweep *sweep)
{
    GArray *order = g_array_new(false, false, sizeof(size_t));

    for (int positive = 1; positive >= 0; positive--)
        for (size_t i = 0; i < sweep->n_bifurcations; i++)
            if (sweep->bifurcations[i].kind == HS_HOPF &&
                hs_state_is_positive(model, sweep->scales, sweep->bifurcations[i].state) ==
                    positive &&
                !is_repeated(group, sweep, i))
                g_array_append_val(order, i);
    return order;
}

/* Sets the bound on the effort. False if some are left out. */
static bool follow_hopf_points(HsCycleSearch *search, HsGroup *group, const HsField *field)
{
    g_autoptr(GArray) order = order_hopf_points(group, field->model, search->sweep);

    search->corrector->effort->left =
        CLAMP(MOST_EFFORT * FEW_HOPF_POINTS / order->len, LEAST_EFFORT, MOST_EFFORT);
    for (size_t i = 0; i < order->len; i++)
        if (!follow_from_hopf(search, group, field, g_array_index(order, size_t, i),
                              MOST_WORK_FROM_HOPF))
            return false;
    return true;
}

static const HsCycleEvent *event_at(const HsCycles *cycles, size_t index)
{
    return &g_array_index(cycles->events, HsCycleEvent, index);
}

static size_t doublings_before(const HsCycles *cycles, size_t branch)
{
    const size_t start = branch_at(cycles, branch)->event;

    if (start == HS_NONE || event_at(cycles, start)->branch == branch)
        return 0;
    return (event_at(cycles, start)->kind == HS_PERIOD_DOUBLING) +
           doublings_before(cycles, event_at(cycles, start)->branch);
}

/* Follows the branches from the events of one kind, from `next` on. The list grows meanwhile. False
 * if some branch was left out. */
static bool follow_events(HsCycleSearch *search, HsCycleEventKind kind, size_t *next,
                          size_t work_limit)
{
    const HsCycles *cycles = search->cycles;
    bool all = true;

    for (; *next < cycles->events->len && !is_cancelled(search); ++*next) {
        const HsCycleEvent event = *event_at(cycles, *next);
        if (event.kind != kind)
            continue;

        const bool too_deep =
            kind == HS_PERIOD_DOUBLING && doublings_before(cycles, event.branch) >= MOST_DOUBLINGS;
        g_autoptr(GArray) births = hs_branching_at_event(search->corrector, cycles, &event);
        all = follow_births(search, births, HS_NONE, *next, too_deep ? 0 : work_limit) && all;
    }
    return all;
}

/* A branch may have joined a more symmetric one that no Hopf point leads to. That is followed both
 * ways from the branch point, which becomes the event at its first orbit. */
static bool follow_joined_branch(HsCycleSearch *search, size_t index, size_t work_limit)
{
    HsCycles *cycles = search->cycles;
    if (!hs_junction_is_new(cycles, index) || hs_junction_mark(search->corrector, cycles, index))
        return true;

    const size_t count = cycles->branches->len;
    const HsCycleEvent event = {HS_BRANCH_POINT_OF_CYCLES,
                                last_orbit(branch_at(cycles, index))->value, count, 0};
    g_autoptr(GArray) births = hs_branching_onward(search->corrector, branch_at(cycles, index));
    if (births->len == 0 || !can_begin(search, work_limit))
        return false;

    const size_t place = cycles->events->len;
    g_array_append_val(cycles->events, event);
    hs_branch_follow(search, &g_array_index(births, HsBirth, 0), HS_NONE, place);
    return follow_births(search, g_array_remove_index(births, 0), HS_NONE, place, work_limit);
}

/* Which kinds of branches were all followed. */
typedef struct {
    bool from_hopf, from_doublings, from_branch_points;
} Coverage;

/* The doublings of the branches from Hopf points have the first claim on the work. */
static void follow_offshoots(HsCycleSearch *search, Coverage *coverage)
{
    const HsCycles *cycles = search->cycles;
    size_t doubling = 0, branch_point = 0, joined = 0;

    coverage->from_doublings = follow_events(search, HS_PERIOD_DOUBLING, &doubling,
                                             search->corrector->work + MOST_WORK_FROM_DOUBLINGS);
    coverage->from_branch_points = true;

    const size_t limit = search->corrector->work + MOST_WORK_FROM_BRANCH_POINTS;
    while (!is_cancelled(search) &&
           (branch_point < cycles->events->len || joined < cycles->branches->len)) {
        coverage->from_branch_points &=
            follow_events(search, HS_BRANCH_POINT_OF_CYCLES, &branch_point, limit);
        coverage->from_doublings &= follow_events(search, HS_PERIOD_DOUBLING, &doubling, limit);
        if (branch_point == cycles->events->len && joined < cycles->branches->len)
            coverage->from_branch_points &= follow_joined_branch(search, joined++, limit);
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

static const char *find_caveat(const HsCycleSearch *search, const HsGroup *group, Coverage coverage)
{
    const HsCycles *cycles = search->cycles;
    bool unresolved = search->events_missed;

    if (!coverage.from_hopf)
        return _("There are too many branches of cycles for the limit on one search’s work. Narrow "
                 "the range.");
    if (!(search->corrector->effort->left > 0))
        return _("The search for cycles reached the limit on its work, so there may be more. "
                 "Narrow the range.");
    for (size_t i = 0; i < cycles->branches->len; i++) {
        const HsCycleBranch *branch = branch_at(cycles, i);

        if (branch->ending == HS_CYCLES_END_LOST)
            return _("A branch of cycles was lost part-way, so there may be more cycles.");
        unresolved = unresolved || !is_resolved(cycles, branch);
    }
    if (!coverage.from_branch_points)
        return _("There are too many branch points of cycles to follow all their branches.");
    if (!group->complete)
        return _(
            "The model has too many symmetries to try them all, so some waves may be missing.");
    if (!coverage.from_doublings)
        return _("The period doubles many times, and some doubled branches are left out.");
    if (unresolved)
        return _("The multipliers of some cycles could not be resolved, so bifurcations of those "
                 "cycles may be missing.");
    return NULL;
}

static bool has_hopf_point(const HsSweep *sweep)
{
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == HS_HOPF)
            return true;
    return false;
}

HsCycles *hs_cycles_find(const HsField *field, const HsSweep *sweep, HsCyclesProgress progress,
                         void *data, GCancellable *cancellable)
{
    if (!has_hopf_point(sweep))
        return cycles_new(sweep->axis);

    g_autoptr(HsCorrector) corrector =
        hs_corrector_new(field, 1, &sweep->axis, HS_BRANCH_TOLERANCE, cancellable);
    HsCycleSearch search = {
        .cycles = cycles_new(sweep->axis),
        .sweep = sweep,
        .corrector = corrector,
        .range = sweep->axis.range,
        .most_work = MOST_BRANCH_WORK,
        .progress = progress,
        .data = data,
    };
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);
    Coverage coverage = {.from_hopf = follow_hopf_points(&search, group, field)};

    follow_offshoots(&search, &coverage);
    search.cycles->caveat = g_strdup(find_caveat(&search, group, coverage));
    return search.cycles;
}

HsCycles *hs_cycles_scout(const HsField *field, const HsSweep *sweep, GCancellable *cancellable)
{
    g_autoptr(HsCorrector) corrector =
        hs_corrector_new(field, 1, &sweep->axis, HS_BRANCH_TOLERANCE, cancellable);
    HsCycleSearch search = {
        cycles_new(sweep->axis), sweep,           corrector,
        sweep->axis.range,       .hurried = true, .most_work = MOST_SCOUTING_WORK};
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    for (size_t i = 0; i < sweep->n_bifurcations && corrector->work < MOST_SCOUTING_WORK; i++)
        if (hs_state_is_positive(field->model, sweep->scales, sweep->bifurcations[i].state) &&
            !is_repeated(group, sweep, i))
            follow_from_hopf(&search, group, field, i, MOST_SCOUTING_WORK);
    return search.cycles;
}

HsOrbit *hs_orbit_reach(const HsField *field, const HsSweep *sweep, size_t hopf,
                        GCancellable *cancellable)
{
    const double value = field->values[sweep->axis.parameter];
    g_autoptr(HsCycles) cycles = cycles_new(sweep->axis);
    g_autoptr(HsCorrector) corrector =
        hs_corrector_new(field, 1, &sweep->axis, HS_BRANCH_TOLERANCE, cancellable);
    HsCycleSearch search = {cycles,          sweep,
                            corrector,       sweep->axis.range,
                            .hurried = true, .most_work = MOST_BRANCH_WORK};
    g_autoptr(HsGroup) group = hs_group_find(field, sweep);

    *(value > sweep->bifurcations[hopf].value ? &search.range.high : &search.range.low) = value;
    follow_from_hopf(&search, group, field, hopf, 0);
    if (cycles->branches->len == 0 || branch_at(cycles, 0)->orbits->len < 2)
        return NULL;

    HsOrbit *last = last_orbit(branch_at(cycles, 0));
    last->branch = HS_NONE;
    return last->value == value ? hs_orbit_ref(last) : NULL;
}

static const struct {
    const char *name, *phrase;
} endings[] = {
    [HS_CYCLES_GROWING] = {"unfinished", N_("it is still being followed")},
    [HS_CYCLES_END_HOPF] = {"hopf", N_("it shrinks onto another Hopf point")},
    [HS_CYCLES_END_HOMOCLINIC] = {"homoclinic", N_("it becomes a homoclinic loop")},
    [HS_CYCLES_END_RANGE] = {"range", N_("it reaches the edge of the range")},
    [HS_CYCLES_END_EXTINCTION] = {"extinction", N_("a population falls to zero")},
    [HS_CYCLES_END_PERIOD_HALVING] = {"period-halving", N_("it joins a cycle of half its period")},
    [HS_CYCLES_END_UNBOUNDED] = {"unbounded", N_("its period or its size grows without bound")},
    [HS_CYCLES_END_IMPASSE] = {"singular-constraint", N_("a constraint becomes singular")},
    [HS_CYCLES_END_BRANCH_POINT] = {"branch-point-of-cycles", N_("it joins another branch")},
    [HS_CYCLES_END_LOST] = {"lost", N_("it could not be followed further")},
};

const char *hs_cycles_ending_describe(HsCyclesEnding ending)
{
    return _(endings[ending].phrase);
}

const char *hs_cycles_ending_name(HsCyclesEnding ending)
{
    return endings[ending].name;
}

const char *hs_cycle_event_name(HsCycleEventKind kind)
{
    static const char *const names[] = {
        [HS_FOLD_OF_CYCLES] = "fold-of-cycles",
        [HS_PERIOD_DOUBLING] = "period-doubling",
        [HS_TORUS] = "torus",
        [HS_HOMOCLINIC] = "homoclinic",
        [HS_BRANCH_POINT_OF_CYCLES] = "branch-point-of-cycles",
    };

    return names[kind];
}
