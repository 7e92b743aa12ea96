/* The orbits at one setting of the parameters: from the branches, or from orbits nearby. */
#include "analysis/cycles/bracketed-search.h"
#include "analysis/cycles/branch-start.h"
#include "analysis/cycles/floquet.h"
#include "analysis/cycles/mesh.h"
#include "analysis/cycles/orbit-private.h"

/* The greatest amplitude at which the normal form is tried as a guess. */
#define SMALL_AMPLITUDE 0.7
#define RESEMBLING 5.0 /* the factor by which a correction may change the odd part of a guess */

/* A value within this part of the axis from a fold is the fold's own, as a click on it gives. */
#define AT_FOLD 1e-8

static HsBracketEnd bracket_end(const HsCycles *cycles, size_t index, size_t place)
{
    const HsCycleBranch *branch = hs_cycles_branch(cycles, index);
    const HsProfile *point = ((const HsOrbit *)branch->orbits->pdata[place])->profile;
    const bool vanishes =
        branch->ending == HS_CYCLES_END_HOPF || branch->ending == HS_CYCLES_END_PERIOD_HALVING;

    if (place == 0 && branch->start != HS_START_BIFURCATION)
        return (HsBracketEnd){point, HS_END_PLAIN};
    /* As at a fold, all of the orbit changes as the root of the distance from a pitchfork. */
    if (place == 0
            ? branch->event != HS_NONE &&
                  hs_cycles_event(cycles, branch->event)->kind == HS_BRANCH_POINT_OF_CYCLES
            : place + 1 == branch->orbits->len && branch->ending == HS_CYCLES_END_BRANCH_POINT)
        return (HsBracketEnd){point, HS_END_FOLD};
    if (place == 0 || (vanishes && place + 1 == branch->orbits->len))
        return (HsBracketEnd){point, HS_END_BIRTH};
    for (size_t i = 0; i < cycles->events->len; i++) {
        const HsCycleEvent *event = hs_cycles_event(cycles, i);

        if (event->branch == index && event->orbit == place && event->kind == HS_FOLD_OF_CYCLES)
            return (HsBracketEnd){point, HS_END_FOLD};
    }
    return (HsBracketEnd){point, HS_END_PLAIN};
}

static bool is_fold_at(const HsCycles *cycles, size_t index, size_t place, double value)
{
    const GPtrArray *orbits = hs_cycles_branch(cycles, index)->orbits;
    const HsOrbit *orbit = orbits->pdata[place];

    return fabs(orbit->value - value) < AT_FOLD * hs_range_width(cycles->axis.range) && place > 0 &&
           place + 1 < orbits->len && orbit->error < HS_SOUND_ERROR &&
           bracket_end(cycles, index, place).kind == HS_END_FOLD;
}

/* Each piece of a branch gives its last orbit, but not its first. That is a plain cycle only after
 * a seed, and then the branch's own last orbit or another branch may give it. */
static bool gives_first_orbit(const HsCycleBranch *branch)
{
    return (branch->start == HS_START_RUN || branch->start == HS_START_OUTSIDE) &&
           branch->ending != HS_CYCLES_END_CLOSED;
}

/* The trivial multiplier shows how sensitive the orbit is, as it is close to a homoclinic loop. A
 * tighter tolerance is tried where that calls for it, and a looser one where the mesh runs out. */
static HsOrbit *orbit_between(HsCorrector *corrector, HsBracketEnd start, HsBracketEnd end,
                              double value)
{
    HsOrbit *orbit = NULL;

    corrector->tolerance = HS_FINE_TOLERANCE;
    for (int attempt = 0; attempt < 2; attempt++) {
        g_autoptr(HsProfile) solution = hs_bracket_at_value(corrector, start, end, value);

        if (solution != NULL) {
            g_clear_pointer(&orbit, hs_orbit_unref);
            orbit = hs_orbit_new(solution, corrector);
        }
        if (orbit != NULL && (orbit->error < HS_SHARP_ERROR ||
                              cabs(hs_orbit_multiplier(orbit, 0)) > HS_HUGE_MULTIPLIER))
            break;
        corrector->tolerance = orbit != NULL ? HS_FINE_TOLERANCE / 100 : HS_BRANCH_TOLERANCE;
    }
    return orbit;
}

static bool add_orbits_of_branch(const HsCycles *cycles, size_t index, HsCorrector *corrector,
                                 double value, GPtrArray *found)
{
    const GPtrArray *orbits = hs_cycles_branch(cycles, index)->orbits;
    bool complete = true;

    corrector->isotropy = hs_cycles_branch(cycles, index)->isotropy;
    for (size_t i = 0; i + 1 < orbits->len; i++) {
        const HsOrbit *before = orbits->pdata[i], *after = orbits->pdata[i + 1];
        if (is_fold_at(cycles, index, i + 1, value))
            g_ptr_array_add(found, hs_orbit_ref(orbits->pdata[i + 1]));
        if (is_fold_at(cycles, index, i, value) || is_fold_at(cycles, index, i + 1, value) ||
            (before->value == value
                 ? i > 0 || !gives_first_orbit(hs_cycles_branch(cycles, index))
                 : after->value != value && (before->value < value) == (after->value < value)))
            continue;

        const HsBracketEnd end = bracket_end(cycles, index, i + 1);
        if (after->value == value && end.kind == HS_END_BIRTH)
            continue;

        HsOrbit *orbit = orbit_between(corrector, bracket_end(cycles, index, i), end, value);
        if (orbit == NULL) {
            complete = false;
            continue;
        }
        orbit->branch = index;
        if (!hs_orbit_is_decided(orbit))
            orbit->unstable = before->unstable;
        g_ptr_array_add(found, orbit);
    }
    return complete;
}

GPtrArray *hs_cycles_at(const HsCycles *cycles, const HsField *field, bool *complete,
                        GCancellable *cancellable)
{
    const double value = field->values[cycles->axis.parameter];
    g_autoptr(HsCorrector) corrector =
        hs_corrector_new(field, 1, &cycles->axis, HS_FINE_TOLERANCE, cancellable);
    GPtrArray *found = hs_orbits_new();
    bool all = true;

    for (size_t i = 0; i < cycles->branches->len; i++)
        all = add_orbits_of_branch(cycles, i, corrector, value, found) && all;
    if (complete != NULL)
        *complete = all;
    return found;
}

/* Newton's method at the field's values. The result must resemble the guess, for an equilibrium
 * solves the equations too, and so does a cycle that is gone round twice. */
static HsOrbit *correct_guess(HsProfile *guess, const HsField *field, size_t parameter)
{
    const HsAxis axis = {parameter, {0, 1}};
    g_autoptr(HsCorrector) corrector = hs_corrector_new(field, 1, &axis, HS_BRANCH_TOLERANCE, NULL);

    guess->scalars[HS_FIRST_PARAMETER] = field->values[parameter];
    hs_corrector_measure(corrector, guess);
    g_autoptr(HsProfile) solution = hs_corrector_solve(corrector, guess, NULL);
    if (solution == NULL)
        return NULL;

    g_autoptr(HsProfile) odd_before = hs_profile_odd_part(guess);
    g_autoptr(HsProfile) odd_after = hs_profile_odd_part(solution);
    const double overlap = hs_corrector_dot(corrector, odd_before, odd_after) /
                           hs_corrector_dot(corrector, odd_before, odd_before);
    return overlap > 1 / RESEMBLING && overlap < RESEMBLING ? hs_orbit_new(solution, corrector)
                                                            : NULL;
}

HsOrbit *hs_orbit_follow(const HsOrbit *nearby, const HsField *field, size_t parameter)
{
    if (nearby->n != field->n || !(hs_profile_amplitude(nearby->profile) > 0))
        return NULL;

    g_autoptr(HsProfile) guess = hs_mesh_adapt(nearby->profile, HS_BRANCH_TOLERANCE);
    HsOrbit *orbit = guess != NULL ? correct_guess(guess, field, parameter) : NULL;
    if (orbit != NULL) {
        orbit->branch = nearby->branch;
        if (!hs_orbit_is_decided(orbit))
            orbit->unstable = nearby->unstable;
    }
    return orbit;
}

static HsOrbit *small_cycle(const HsField *field, const HsSweep *sweep, const HsBifurcation *hopf)
{
    const double offset = field->values[sweep->axis.parameter] - hopf->value;
    if (hopf->kind != HS_HOPF || !(offset * hopf->hopf.mu2 > 0) ||
        hs_mode_is_unphysical(field->model, hopf->state, hopf->eigenvector, sweep->scales))
        return NULL;

    g_auto(HsBirth) birth = hs_birth_at_hopf(field, sweep, hopf);
    const double amplitude = sqrt(offset / birth.drift[HS_FIRST_PARAMETER]);
    if (!(amplitude < SMALL_AMPLITUDE))
        return NULL;

    g_autoptr(HsProfile) guess = hs_birth_predict(&birth, amplitude);
    return correct_guess(guess, field, sweep->axis.parameter);
}

/* Takes over the orbit, which may be NULL. */
static void add_if_new(GPtrArray *orbits, HsOrbit *orbit)
{
    if (orbit == NULL)
        return;
    for (size_t i = 0; i < orbits->len; i++) {
        if (hs_orbits_are_same(orbits->pdata[i], orbit)) {
            hs_orbit_unref(orbit);
            return;
        }
    }
    g_ptr_array_add(orbits, orbit);
}

GPtrArray *hs_orbits_track(const GPtrArray *previous, const HsField *field, const HsSweep *sweep)
{
    GPtrArray *orbits = hs_orbits_new();

    for (size_t i = 0; previous != NULL && i < previous->len; i++)
        add_if_new(orbits, hs_orbit_follow(previous->pdata[i], field, sweep->axis.parameter));
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        add_if_new(orbits, small_cycle(field, sweep, &sweep->bifurcations[i]));
    return orbits;
}
