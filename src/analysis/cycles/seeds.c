#include "analysis/cycles/seeds.h"

#include "analysis/cycles/branch-membership.h"
#include "analysis/cycles/junction.h"
#include "analysis/cycles/krylov.h"
#include "analysis/cycles/orbit-private.h"
#include "analysis/cycles/settling.h"
#include "analysis/numeric/linear.h"

enum {
    MOST_INNER_VALUES = 7,
    MOST_OPERATIONS = 2000, /* over the cost of f gives fewer of those values in a large model */
    CASCADE = 3,            /* doublings */
    MOST_LOOPS_IN_CASCADE = 4,
    MOST_EQUILIBRIA = 3, /* beside which runs start, at one value */
    SAMPLES_PER_INTERVAL = 8,
    LEAST_INTERVALS = 8,
    MOST_INTERVALS = 200,
};

#define SKEW 0.0137          /* round values are where models degenerate */
#define NEAR_START 0.05      /* in scales: how far from an equilibrium a run starts, */
#define FAR_START 2.0        /* and one that should come from outside all cycles */
#define BEFORE_DOUBLING 1e-4 /* of the range */
#define RESEMBLING 2.0       /* the factor by which Newton's method may change an amplitude */
#define REPEATED                                                                                   \
    1e-3 /* of its amplitude: an orbit that matches itself so well goes round twice                \
          */

/* The state at a phase of a rough cycle. */
typedef void (*StateFunc)(const void *cycle, double phase, double *state);

static void state_of_orbit(const void *orbit, double phase, double *state)
{
    hs_orbit_eval(orbit, phase, state);
}

typedef struct {
    const HsRecurrence *recurrence;
    size_t n;
} LastPeriod;

static void state_of_run(const void *data, double phase, double *state)
{
    const LastPeriod *period = data;

    for (size_t j = 0; j < period->n; j++)
        state[j] = hs_trajectory_at(period->recurrence->run, j,
                                    hs_range_at(period->recurrence->time, phase));
}

/* A profile on a mesh, in coordinates that suit the search's whole axis. NULL if they cannot hold
 * it, as when a population has fallen to zero in rounding. */
static HsProfile *guess_from(const HsCycleSearch *search, StateFunc state_at, const void *cycle,
                             size_t intervals, const double *mesh)
{
    const size_t n = search->sweep->n;
    double *state = g_newa(double, n), *mean = g_newa0(double, n);
    HsComplex *swing = g_newa0(HsComplex, n);

    for (size_t i = 0; i < intervals; i++) {
        state_at(cycle, mesh[i], state);
        hs_add_scaled(n, 1.0 / (double)intervals, state, mean);
        for (size_t j = 0; j < n; j++)
            swing[j] = fmax(creal(swing[j]), fabs(state[j]));
    }
    g_autoptr(HsCoordinates) coordinates = hs_coordinates_choose(
        search->corrector->field, mean, swing, search->sweep->scales, 1, &search->sweep->axis);
    g_autoptr(HsProfile) guess = hs_profile_new(coordinates, intervals, mesh);
    for (size_t node = 0; node < guess->nodes; node++) {
        state_at(cycle, hs_profile_node_phase(guess, node), state);
        for (size_t j = 0; j < n; j++)
            guess->z[node * n + j] = hs_coordinate_from_state(coordinates->of[j], state[j]);
    }
    return hs_all_finite(guess->nodes * n, guess->z) ? g_steal_pointer(&guess) : NULL;
}

/* The mesh is as fine as the run's own samples. */
static HsProfile *guess_from_run(const HsCycleSearch *search, const HsRecurrence *recurrence)
{
    const HsTrajectory *run = recurrence->run;
    const HsRange time = recurrence->time;
    size_t first = run->first, last = run->count - 1;
    double mesh[MOST_INTERVALS + 1] = {0};

    while (run->times[first + 1] <= time.low)
        first++;
    while (run->times[last - 1] >= time.high)
        last--;

    const size_t intervals =
        CLAMP((last - first) / SAMPLES_PER_INTERVAL, LEAST_INTERVALS, MOST_INTERVALS);
    for (size_t i = 1; i <= intervals; i++) {
        const double place = (double)((last - first) * i) / (double)intervals;
        const size_t k = MIN(first + (size_t)place, last - 1);
        const HsRange piece = {fmax(run->times[k], time.low), fmin(run->times[k + 1], time.high)};

        mesh[i] =
            (hs_range_at(piece, place - (double)(k - first)) - time.low) / hs_range_width(time);
    }
    mesh[intervals] = 1;
    HsProfile *guess = guess_from(search, state_of_run, &(LastPeriod){recurrence, search->sweep->n},
                                  intervals, mesh);
    if (guess != NULL)
        guess->scalars[HS_LOG_PERIOD] = log(hs_range_width(time));
    return guess;
}

size_t hs_profile_count_loops(const HsProfile *profile)
{
    size_t widest = 0, loops = 0;

    for (size_t j = 1; j < profile->n; j++)
        if (hs_range_width(hs_profile_node_range(profile, j)) >
            hs_range_width(hs_profile_node_range(profile, widest)))
            widest = j;

    const double level = hs_range_at(hs_profile_node_range(profile, widest), 0.5);
    for (size_t node = 0; node < profile->nodes; node++)
        loops += profile->z[node * profile->n + widest] < level &&
                 profile->z[(node + 1) % profile->nodes * profile->n + widest] >= level;
    return loops;
}

/* Whether the orbit is a shorter one, gone round this many times. */
static bool is_repeated(const HsProfile *orbit, size_t times)
{
    const double allowed = REPEATED * hs_profile_amplitude(orbit);
    double *later = g_newa(double, orbit->n);

    for (size_t node = 0; node < orbit->nodes; node++) {
        hs_profile_eval(orbit, hs_profile_node_phase(orbit, node) + 1.0 / (double)times, later);
        hs_add_scaled(orbit->n, -1, &orbit->z[node * orbit->n], later);
        if (hs_max_norm(orbit->n, later) > allowed)
            return false;
    }
    return true;
}

/* Newton's method at the guess's value. NULL if it fails, or slips onto an equilibrium. */
static HsOrbit *solve(HsCycleSearch *search, const HsProfile *guess)
{
    HsCorrector *corrector = search->corrector;

    corrector->tolerance = HS_BRANCH_TOLERANCE;
    hs_corrector_measure(corrector, guess);
    g_autoptr(HsProfile) solution = hs_corrector_solve(corrector, guess, NULL);
    if (solution == NULL ||
        !(RESEMBLING * hs_profile_amplitude(solution) > hs_profile_amplitude(guess)))
        return NULL;
    return hs_orbit_new(solution, corrector);
}

/* Each way that does not leave the range at once, unless the first comes back. */
static void follow(HsSeeding *seeding, const HsProfile *orbit, HsBranchStart start)
{
    HsCycleSearch *search = seeding->search;
    HsCorrector *corrector = search->corrector;
    const double value = hs_profile_value(orbit);

    if (seeding->group == NULL)
        seeding->group = hs_group_find(corrector->field, search->sweep);
    g_autoptr(HsIsotropy) isotropy = hs_isotropy_of_orbit(seeding->group, orbit);
    g_autoptr(HsProfile) guess = hs_isotropy_impose(isotropy, orbit);
    g_autoptr(HsProfile) heading = hs_profile_new_like(guess);
    g_auto(HsArcPoint) seed = {0};

    if (corrector->marches.spent > seeding->work_limit || !hs_budget_lasts(&search->branches)) {
        seeding->left_out = true;
        return;
    }
    heading->scalars[HS_FIRST_PARAMETER] =
        (value < search->range.high ? 1 : -1) * corrector->units[HS_FIRST_PARAMETER];
    corrector->isotropy = isotropy;
    const bool found = hs_arc_point_find(corrector, guess, heading, &seed);
    corrector->isotropy = NULL;
    if (!found) {
        seeding->unsolved = true;
        return;
    }
    seed.point->scalars[HS_FIRST_PARAMETER] = value;

    HsBirth birth = {
        .point = seed.point, .mode = seed.tangent, .isotropy = isotropy, .seed = start};
    hs_branch_follow(search, &birth, HS_NONE, HS_NONE);
    if (value > search->range.low && value < search->range.high &&
        hs_budget_lasts(corrector->budget) &&
        hs_cycles_branch(search->cycles, search->cycles->branches->len - 1)->ending !=
            HS_CYCLES_END_CLOSED) {
        hs_profile_scale(birth.mode, -1);
        birth.seed = HS_START_RUN_OTHER_WAY;
        hs_branch_follow(search, &birth, HS_NONE, HS_NONE);
    }
}

static bool is_known(const HsSeeding *seeding, const HsProfile *orbit)
{
    const HsCycles *cycles = seeding->search->cycles;

    for (size_t i = 0; i < cycles->branches->len; i++)
        if (hs_branch_passes_through(hs_cycles_branch(cycles, i), orbit))
            return true;
    return false;
}

void hs_seed_from_outside(HsSeeding *seeding, const HsOrbit *orbit)
{
    g_autoptr(HsProfile) guess = guess_from(seeding->search, state_of_orbit, orbit,
                                            orbit->profile->intervals, orbit->profile->mesh);
    if (guess == NULL || is_known(seeding, orbit->profile))
        return;

    hs_copy(HS_SCALARS, orbit->profile->scalars, guess->scalars);
    g_autoptr(HsOrbit) solved = solve(seeding->search, guess);
    if (solved == NULL)
        return;
    follow(seeding, solved->profile, HS_START_OUTSIDE);
    seeding->on_branches(seeding->data);
}

/* The runs at one value of the parameter. */
typedef struct {
    HsSeeding *seeding;
    HsField *field;
    double value;
} Runs;

/* Past a cascade of doublings, chaos is broken by endless windows with long cycles. */
static bool is_in_cascade(const HsCycles *cycles, size_t loops)
{
    size_t doublings = 0;

    for (size_t i = 0; i < cycles->events->len; i++)
        doublings += hs_cycles_event(cycles, i)->kind == HS_PERIOD_DOUBLING;
    return doublings >= CASCADE && loops > MOST_LOOPS_IN_CASCADE;
}

/* A branch that ends in a period halving shows a cycle of half the period. */
static void follow_halved(HsSeeding *seeding, size_t index)
{
    const HsCycleBranch *branch = hs_cycles_branch(seeding->search->cycles, index);
    if (branch->ending != HS_CYCLES_END_PERIOD_HALVING)
        return;

    const HsProfile *twice = hs_branch_last(branch, 0)->profile;
    const size_t intervals = MAX(hs_profile_locate(twice, 0.5).interval, 1);
    g_autofree double *mesh = g_memdup2(twice->mesh, (intervals + 1) * sizeof *mesh);
    hs_scale(intervals, 2, mesh);
    mesh[intervals] = 1;
    g_autoptr(HsProfile) guess = hs_profile_new(twice->coordinates, intervals, mesh);
    for (size_t node = 0; node < guess->nodes; node++)
        hs_profile_eval(twice, hs_profile_node_phase(guess, node) / 2, &guess->z[node * guess->n]);
    hs_copy(HS_SCALARS, twice->scalars, guess->scalars);
    guess->scalars[HS_LOG_PERIOD] -= G_LN2;

    if (is_known(seeding, guess))
        return;

    /* The seed lies just before the doubling, so that a step finds that. */
    const double end = hs_profile_value(twice);
    const HsRange range = seeding->search->range;
    const double value = end + copysign(BEFORE_DOUBLING * hs_range_width(range),
                                        end - hs_branch_last(branch, 1)->value);
    guess->scalars[HS_FIRST_PARAMETER] = CLAMP(value, range.low, range.high);
    g_autoptr(HsOrbit) orbit = solve(seeding->search, guess);
    if (orbit != NULL)
        follow(seeding, orbit->profile, HS_START_RUN);
}

/* Whether a cycle explains the run. One in chaos only passes by unstable cycles, but one that keeps
 * a symmetry may settle on such. Where cycles are neutral they fill a region, and form no branch.
 */
static bool on_recurrence(const HsRecurrence *recurrence, void *data)
{
    const Runs *runs = data;
    HsSeeding *seeding = runs->seeding;
    g_autoptr(HsProfile) guess = guess_from_run(seeding->search, recurrence);
    if (guess == NULL)
        return false;

    guess->scalars[HS_FIRST_PARAMETER] = runs->value;
    if (is_known(seeding, guess))
        return recurrence->mismatch < HS_SAME_CYCLE;
    if (recurrence->loops > 1 && recurrence->mismatch > HS_SAME_CYCLE)
        return false;
    if (is_in_cascade(seeding->search->cycles, recurrence->loops))
        return true;

    g_autoptr(HsOrbit) orbit = solve(seeding->search, guess);
    if (orbit == NULL)
        return false;
    for (size_t times = recurrence->loops; times > 1; times--) {
        if (recurrence->loops % times == 0 && is_repeated(orbit->profile, times)) {
            HsRecurrence shorter = *recurrence;

            shorter.time.low = hs_range_at(recurrence->time, 1 - 1.0 / (double)times);
            shorter.loops /= times;
            return on_recurrence(&shorter, data);
        }
    }
    if (hs_orbit_is_resolved(orbit) && !hs_orbit_is_decided(orbit))
        return true;
    if (orbit->unstable > 0 && recurrence->mismatch > HS_EXACT_RECURRENCE)
        return false;
    if (is_known(seeding, orbit->profile))
        return true;

    const HsCycles *cycles = seeding->search->cycles;
    size_t index = cycles->branches->len;
    follow(seeding, orbit->profile, HS_START_RUN);
    for (; index < cycles->branches->len; index++)
        follow_halved(seeding, index);
    seeding->on_branches(seeding->data);
    return true;
}

static void run_from(Runs *runs, const HsHistory *history)
{
    const HsCycleSearch *search = runs->seeding->search;
    const HsBudget *budget = search->corrector->budget;

    if (hs_budget_lasts(search->corrector->budget) &&
        hs_run_until_settled(runs->field, history, search->sweep->scales, on_recurrence, runs,
                             budget->cancellable))
        runs->seeding->unsolved = true;
}

typedef struct {
    size_t n;
    const double *state;
} Constant;

static void eval_constant(G_GNUC_UNUSED double t, double *state, void *data)
{
    const Constant *constant = data;

    hs_copy(constant->n, constant->state, state);
}

/* Moves each differential variable up by about so many of its scales, and no two alike. */
static void run_beside(Runs *runs, const double *equilibrium, double distance)
{
    const HsSweep *sweep = runs->seeding->search->sweep;
    double *state = g_newa(double, sweep->n);

    hs_copy(sweep->n, equilibrium, state);
    for (size_t j = 0; j < runs->field->n_differential; j++)
        state[j] +=
            distance * (1 + hs_generic_number(j) / 2) *
            (runs->field->model->variables[j].nonnegative && state[j] > 0 ? state[j]
                                                                          : sweep->scales[j]);
    run_from(runs, &(HsHistory){eval_constant, &(Constant){sweep->n, state}, NULL});
}

/* From beside each equilibrium that a pair of roots may have made unstable, and from far away. */
static void run_from_equilibria(Runs *runs)
{
    const HsSweep *sweep = runs->seeding->search->sweep;
    const size_t n = sweep->n;
    double *state = g_newa(double, n), *centre = g_newa0(double, n);
    size_t count = 0;

    for (size_t b = 0; b < sweep->n_branches; b++) {
        const HsBranch *branch = &sweep->branches[b];

        for (size_t i = 0; i + 1 < branch->count; i++) {
            const double fraction =
                (runs->value - branch->values[i]) / (branch->values[i + 1] - branch->values[i]);
            if (!(fraction >= 0 && fraction <= 1))
                continue;

            for (size_t j = 0; j < n; j++)
                state[j] = hs_range_at(
                    (HsRange){branch->states[i * n + j], branch->states[(i + 1) * n + j]},
                    fraction);
            if (!hs_state_is_positive(runs->field->model, sweep->scales, state))
                continue;
            hs_copy(n, state, centre);
            if (branch->unstable[i] >= 2 && count++ < MOST_EQUILIBRIA)
                run_beside(runs, state, NEAR_START);
        }
    }
    run_beside(runs, centre, FAR_START);
}

/* The edges come first, since a branch from there needs no second half. */
void hs_seed_from_runs(HsSeeding *seeding, const GPtrArray *histories, double value)
{
    const HsAxis axis = seeding->search->sweep->axis;
    g_autoptr(HsField) field = hs_field_copy(seeding->search->corrector->field);
    const size_t inner = CLAMP(MOST_OPERATIONS / hs_field_cost(field), 1, MOST_INNER_VALUES);
    double values[MOST_INNER_VALUES + 3] = {axis.range.low, axis.range.high};

    for (size_t i = 1; i <= inner; i++) {
        const double even = (double)i / (double)(inner + 1);
        values[i + 1] = hs_range_at(axis.range, even + SKEW * even * (1 - even));
    }
    values[inner + 2] = value;
    for (size_t i = 0; i < inner + 3 && !seeding->left_out; i++) {
        Runs runs = {seeding, field, values[i]};

        hs_field_set(field, axis.parameter, values[i]);
        if (!hs_range_contains(axis.range, values[i]) || !hs_field_check(field, NULL))
            continue;
        for (size_t k = 0; k < histories->len; k++)
            run_from(&runs, histories->pdata[k]);
        run_from_equilibria(&runs);
    }
}
