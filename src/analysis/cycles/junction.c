#include "analysis/cycles/junction.h"

#include "analysis/cycles/bracketed-search.h"
#include "analysis/cycles/harmonics.h"
#include "analysis/cycles/orbit-private.h"

enum {
    SECANT_STEPS = 5
};

/* A branch has all but arrived within this length, if it heads for the point. Much closer, the
 * mesh's own asymmetry would bend it aside. */
#define ARRIVED 0.01

/* And within this part of the orbit's amplitude, which tells a junction from a Hopf point. */
#define SMALL_GAP 0.05

/* An asymmetry below this part of the amplitude is noise. */
#define NOISE 1e-5

/* A junction becomes an event if a second multiplier is this close to 1. */
#define AT_ONE 1e-4

/* A known branch point is tested for within this distance in each scalar. */
#define NEARBY 0.1

/* One orbit that is computed twice agrees within this part of its period. */
#define SAME_PERIOD 1e-3

/* An orbit's distance from a junction, in harmonics, is the scale for the junction itself:
 * what differs by less than this part of it is the same. */
#define SAME_SHAPE 0.3

/* How a branch closes some gap. */
typedef struct {
    double gap;      /* its size, in harmonics */
    double distance; /* along the tangent */
    double cosine;
    const HsOrbit *known; /* the branch point ahead, or NULL for a gain in symmetry */
} Approach;

/* The orbit of an event, if that is a branch point. */
static const HsOrbit *branch_point_at(const HsCycles *cycles, size_t index)
{
    const HsCycleEvent *event = hs_cycles_event(cycles, index);

    return event->kind == HS_BRANCH_POINT_OF_CYCLES
               ? hs_cycles_branch(cycles, event->branch)->orbits->pdata[event->orbit]
               : NULL;
}

static void keep_nearest(const HsGroup *group, const HsComplex *gap, const HsComplex *rate,
                         const HsOrbit *known, Approach *nearest)
{
    const double size = hs_harmonics_norm(group, gap);
    const double closing = -hs_harmonics_dot(group, gap, rate) / size;

    if (closing > 0 && size / closing < nearest->distance)
        *nearest =
            (Approach){size, size / closing, closing / hs_harmonics_norm(group, rate), known};
}

static void find_asymmetry(const HsGroup *group, HsAction action, const HsComplex *harmonics,
                           HsComplex *asymmetry)
{
    hs_harmonics_act(group, action, harmonics, asymmetry);
    hs_harmonics_add(group, -1, harmonics, asymmetry);
}

static Approach approach_symmetry(const HsIsotropy *isotropy, const HsComplex *orbit,
                                  const HsComplex *tangent)
{
    const HsGroup *group = isotropy->group;
    g_autofree HsComplex *gap = hs_harmonics_new(group);
    g_autofree HsComplex *rate = hs_harmonics_new(group);
    Approach nearest = {.distance = INFINITY};

    for (size_t a = 0; a < isotropy->others->len; a++) {
        find_asymmetry(group, g_array_index(isotropy->others, HsAction, a), orbit, gap);
        find_asymmetry(group, g_array_index(isotropy->others, HsAction, a), tangent, rate);
        keep_nearest(group, gap, rate, NULL, &nearest);
    }
    return nearest;
}

static bool is_nearby(const HsCorrector *corrector, const HsOrbit *known, const HsProfile *point)
{
    for (HsScalar scalar = 0; known != NULL && scalar < HS_SCALARS; scalar++)
        if (fabs(known->profile->scalars[scalar] - point->scalars[scalar]) >
            NEARBY * corrector->units[scalar])
            return false;
    return known != NULL;
}

/* This finds the junctions of a symmetry that the group lacks, and the closing of a loop. */
static Approach approach_known(const HsCorrector *corrector, const HsCycles *cycles,
                               const HsProfile *point, const HsComplex *orbit,
                               const HsComplex *tangent)
{
    const HsGroup *group = corrector->isotropy->group;
    g_autofree HsComplex *gap = hs_harmonics_new(group);
    Approach nearest = {.distance = INFINITY};

    for (size_t i = 0; i < cycles->events->len; i++) {
        const HsOrbit *known = branch_point_at(cycles, i);
        if (!is_nearby(corrector, known, point))
            continue;

        g_autofree HsComplex *target = hs_harmonics_of(group, known->profile);
        hs_harmonics_distance(group, target, orbit, gap);
        keep_nearest(group, gap, tangent, known, &nearest);
    }
    return nearest;
}

static HsIsotropy *isotropy_within(HsGroup *group, const HsProfile *point, double tolerance)
{
    GArray *actions = hs_actions_all(group);
    g_autofree HsComplex *orbit = hs_harmonics_of(group, point);
    g_autofree HsComplex *asymmetry = hs_harmonics_new(group);

    for (guint a = actions->len; a-- > 1;) {
        find_asymmetry(group, g_array_index(actions, HsAction, a), orbit, asymmetry);
        if (!(hs_harmonics_norm(group, asymmetry) < tolerance))
            g_array_remove_index(actions, a);
    }
    return hs_isotropy_new(group, actions, point->coordinates);
}

HsIsotropy *hs_isotropy_of_orbit(HsGroup *group, const HsProfile *orbit)
{
    g_autofree HsComplex *harmonics = hs_harmonics_of(group, orbit);

    return isotropy_within(group, orbit, 10 * NOISE * hs_harmonics_amplitude(group, harmonics));
}

/* μ − 1 for the multiplier next to the trivial one. */
static HsComplex excess_of_multiplier(const HsOrbit *orbit)
{
    HsComplex nearest = INFINITY;

    for (size_t rank = 0; rank + 1 < orbit->n_multipliers; rank++)
        if (cabs(hs_orbit_multiplier(orbit, rank) - 1) < cabs(nearest))
            nearest = hs_orbit_multiplier(orbit, rank) - 1;
    return nearest;
}

/* Solves at a value, and gives that excess; NaN on failure. */
static double move_to_value(HsCorrector *corrector, HsProfile **point, double value)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(*point);

    guess->scalars[HS_FIRST_PARAMETER] = value;
    HsProfile *solution = hs_corrector_solve(corrector, guess, NULL);
    if (solution == NULL)
        return NAN;
    hs_profile_replace(point, solution);

    g_autoptr(HsOrbit) orbit = hs_orbit_new(solution, corrector);
    return creal(excess_of_multiplier(orbit));
}

/* The branch point is a plain point of the more symmetric branch, on which the secant method finds
 * it. The tangent's change in the parameter leads there if two branches cross, and half of it at a
 * pitchfork. */
static void settle_on_symmetric_branch(HsCorrector *corrector, double gap, double change,
                                       HsProfile **end)
{
    const HsIsotropy *own = corrector->isotropy;
    g_autoptr(HsIsotropy) larger = isotropy_within(own->group, *end, SAME_SHAPE * gap);
    const double crossing = (*end)->scalars[HS_FIRST_PARAMETER];

    corrector->isotropy = larger;
    corrector->tolerance = HS_FINE_TOLERANCE;
    HsPoint before = {crossing, move_to_value(corrector, end, crossing)};
    double value = crossing - change / 2;
    for (int step = 0; step < SECANT_STEPS && fabs(value - crossing) <= fabs(change); step++) {
        const HsPoint after = {value, move_to_value(corrector, end, value)};

        if (fabs(after.y) < HS_FINE_TOLERANCE)
            break;
        value = after.x - after.y * (after.x - before.x) / (after.y - before.y);
        before = after;
    }
    corrector->isotropy = own;
}

static bool has_arrived(Approach approach, double amplitude)
{
    return approach.distance < ARRIVED && approach.cosine > HS_HEAD_ON &&
           approach.gap < SMALL_GAP * amplitude;
}

/* At a Hopf point and at a period halving symmetries are gained too, but those are other endings.
 */
HsProfile *hs_junction_find(HsCorrector *corrector, const HsCycles *cycles,
                            const HsArcPoint *arc_point, double to_vanishing, double *distance)
{
    const HsGroup *group = corrector->isotropy->group;
    bool possible = corrector->isotropy->others->len > 0;

    *distance = INFINITY;
    for (size_t i = 0; i < cycles->events->len; i++)
        possible = possible || is_nearby(corrector, branch_point_at(cycles, i), arc_point->point);
    if (!possible)
        return NULL;

    g_autofree HsComplex *orbit = hs_harmonics_of(group, arc_point->point);
    g_autofree HsComplex *tangent =
        hs_harmonics_of_change(group, arc_point->point, arc_point->tangent);
    const double amplitude = hs_harmonics_amplitude(group, orbit);
    hs_harmonics_fix_phase(group, orbit, tangent);

    const Approach gain = approach_symmetry(corrector->isotropy, orbit, tangent);
    const Approach meeting = approach_known(corrector, cycles, arc_point->point, orbit, tangent);
    const Approach approach = gain.distance < 2 * meeting.distance ? gain : meeting;
    *distance = approach.distance;
    if (!has_arrived(approach, amplitude) || to_vanishing < 2 * approach.distance)
        return NULL;

    g_autoptr(HsProfile) end = hs_profile_copy(arc_point->point);
    const double change = approach.distance * arc_point->tangent->scalars[HS_FIRST_PARAMETER];
    hs_profile_add(end, approach.distance, arc_point->tangent);
    if (approach.known == NULL) {
        settle_on_symmetric_branch(corrector, approach.gap, change, &end);
    } else {
        if (fabs(approach.known->value - end->scalars[HS_FIRST_PARAMETER]) >
            fabs(change) + HS_SAME_ORBIT * corrector->units[HS_FIRST_PARAMETER])
            return NULL;
        memcpy(end->scalars, approach.known->profile->scalars, sizeof end->scalars);
    }
    return g_steal_pointer(&end);
}

bool hs_junction_is_passed(const HsIsotropy *isotropy, const HsProfile *from, const HsProfile *to)
{
    if (isotropy->others->len == 0)
        return false;

    const HsGroup *group = isotropy->group;
    g_autofree HsComplex *start = hs_harmonics_of(group, from);
    g_autofree HsComplex *end = hs_harmonics_of(group, to);
    g_autofree HsComplex *before = hs_harmonics_new(group);
    g_autofree HsComplex *after = hs_harmonics_new(group);
    const double noise = NOISE * hs_harmonics_amplitude(group, start);

    for (size_t a = 0; a < isotropy->others->len; a++) {
        find_asymmetry(group, g_array_index(isotropy->others, HsAction, a), start, before);
        find_asymmetry(group, g_array_index(isotropy->others, HsAction, a), end, after);

        const double size = hs_harmonics_norm(group, before);
        if (size > noise && hs_harmonics_dot(group, before, after) < HS_LEAST_LEFT * size * size)
            return true;
    }
    return false;
}

/* The length of the branch's last step, in harmonics. */
static double last_step(const HsCycleBranch *branch)
{
    const HsGroup *group = branch->isotropy->group;
    g_autofree HsComplex *last = hs_harmonics_of(group, hs_branch_last(branch, 0)->profile);
    g_autofree HsComplex *before = hs_harmonics_of(group, hs_branch_last(branch, 1)->profile);

    return hs_harmonics_distance(group, last, before, NULL);
}

static bool ends_on(const HsCycleBranch *branch, const HsProfile *point)
{
    const HsGroup *group = branch->isotropy->group;
    const HsOrbit *last = hs_branch_last(branch, 0);
    const double span = fabs(last->value - ((const HsOrbit *)branch->orbits->pdata[0])->value);
    const double allowed = fabs(last->value - hs_branch_last(branch, 1)->value) +
                           HS_SAME_ORBIT * (fabs(last->value) + span);

    if (fabs(last->value - point->scalars[HS_FIRST_PARAMETER]) > allowed ||
        fabs(last->period / hs_profile_period(point) - 1) > SAME_PERIOD)
        return false;

    g_autofree HsComplex *end = hs_harmonics_of(group, last->profile);
    g_autofree HsComplex *there = hs_harmonics_of(group, point);
    return hs_harmonics_distance(group, end, there, NULL) <
           fmax(last_step(branch), SAME_PERIOD * hs_harmonics_amplitude(group, there));
}

bool hs_junction_is_at(const HsCycleBranch *branch, const HsBirth *birth)
{
    return branch->ending == (birth->at_branch_point ? HS_CYCLES_END_BRANCH_POINT
                                                     : HS_CYCLES_END_PERIOD_HALVING) &&
           ends_on(branch, birth->point);
}

size_t hs_junction_find_birth(const HsCycleBranch *branch, const GArray *births)
{
    const HsGroup *group = branch->isotropy->group;
    g_autofree HsComplex *before = hs_harmonics_of(group, hs_branch_last(branch, 1)->profile);
    const double step = last_step(branch);
    double least = INFINITY;
    size_t way = HS_NONE;

    for (size_t i = 0; i < births->len; i++) {
        const HsBirth *birth = &g_array_index(births, HsBirth, i);
        if (birth->isotropy->actions->len != branch->isotropy->actions->len)
            continue;
        if (births->len == 1)
            return i;

        g_autofree HsComplex *orbit = hs_harmonics_of(group, birth->point);
        g_autofree HsComplex *mode = hs_harmonics_of_change(group, birth->point, birth->mode);

        if (branch->ending != HS_CYCLES_END_HOPF)
            hs_harmonics_fix_phase(group, orbit, mode);
        hs_harmonics_add(group, step / hs_harmonics_norm(group, mode), mode, orbit);

        const double distance = hs_harmonics_distance(group, orbit, before, NULL);
        if (distance < least) {
            least = distance;
            way = i;
        }
    }
    return way;
}

bool hs_junction_is_new(const HsCycles *cycles, size_t index)
{
    const HsCycleBranch *branch = hs_cycles_branch(cycles, index);

    if (branch->ending != HS_CYCLES_END_BRANCH_POINT ||
        !(cabs(excess_of_multiplier(hs_branch_last(branch, 0))) < AT_ONE))
        return false;
    for (size_t i = 0; i < cycles->events->len; i++) {
        const HsOrbit *known = branch_point_at(cycles, i);

        if (known != NULL && ends_on(branch, known->profile))
            return false;
    }
    return true;
}

/* The orbit between two of a branch at the value where `arrival` ends, if it ends there. */
static HsOrbit *orbit_at_end_of(HsCorrector *corrector, const HsCycleBranch *arrival,
                                const HsOrbit *before, const HsOrbit *after)
{
    const HsOrbit *end = hs_branch_last(arrival, 0);
    const double between = (end->period - before->period) * (end->period - after->period);

    if (!((end->value - before->value) * (end->value - after->value) < 0) ||
        between > pow(NEARBY * end->period, 2))
        return NULL;

    g_autoptr(HsProfile) solution =
        hs_bracket_at_value(corrector, (HsBracketEnd){before->profile, HS_END_PLAIN},
                            (HsBracketEnd){after->profile, HS_END_PLAIN}, end->value);
    return solution != NULL && ends_on(arrival, solution) ? hs_orbit_new(solution, corrector)
                                                          : NULL;
}

static void insert_branch_point(HsCycles *cycles, size_t index, size_t place, HsOrbit *orbit)
{
    GPtrArray *orbits = hs_cycles_branch(cycles, index)->orbits;
    const HsCycleEvent added = {HS_BRANCH_POINT_OF_CYCLES, orbit->value, index, place, false};

    orbit->branch = index;
    orbit->unstable = ((const HsOrbit *)orbits->pdata[place - 1])->unstable;
    g_ptr_array_insert(orbits, (int)place, orbit);
    for (size_t i = 0; i < cycles->events->len; i++) {
        HsCycleEvent *event = hs_cycles_event(cycles, i);

        event->orbit += event->branch == index && event->orbit >= place;
    }
    g_array_append_val(cycles->events, added);
}

bool hs_junction_mark(HsCorrector *corrector, HsCycles *cycles, size_t index)
{
    const HsCycleBranch *arrival = hs_cycles_branch(cycles, index);

    corrector->tolerance = HS_FINE_TOLERANCE;
    for (size_t i = 0; i < cycles->branches->len; i++) {
        const HsCycleBranch *branch = hs_cycles_branch(cycles, i);
        if (branch->isotropy->actions->len <= arrival->isotropy->actions->len)
            continue;

        for (size_t place = 1; place < branch->orbits->len; place++) {
            corrector->isotropy = branch->isotropy;
            HsOrbit *orbit = orbit_at_end_of(corrector, arrival, branch->orbits->pdata[place - 1],
                                             branch->orbits->pdata[place]);
            corrector->isotropy = NULL;
            if (orbit != NULL) {
                insert_branch_point(cycles, i, place, orbit);
                return true;
            }
        }
    }
    return false;
}

HsIsotropy *hs_junction_isotropy(const HsCycleBranch *branch)
{
    return isotropy_within(branch->isotropy->group, hs_branch_last(branch, 0)->profile,
                           SAME_SHAPE * last_step(branch));
}
