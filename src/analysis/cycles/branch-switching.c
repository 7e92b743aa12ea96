#include "analysis/cycles/branch-switching.h"

#include "analysis/cycles/axial-subgroups.h"
#include "analysis/cycles/junction.h"
#include "analysis/numeric/linear.h"

static GArray *births_new(void)
{
    GArray *births = g_array_new(false, false, sizeof(HsBirth));

    g_array_set_clear_func(births, (GDestroyNotify)hs_birth_clear);
    return births;
}

/* It takes over the birth, and shares the actions. */
static void add_birth(GArray *births, HsBirth birth, HsGroup *group, GArray *actions)
{
    birth.isotropy = hs_isotropy_new(group, g_array_ref(actions), birth.point->coordinates);
    g_array_append_val(births, birth);
}

/* The actions whose symmetry leaves the equilibrium in place. */
static GArray *actions_about(const HsGroup *group, const double *state)
{
    GArray *actions = hs_actions_all(group);

    for (guint a = actions->len; a-- > 0;)
        if (!hs_symmetry_maps(group, g_array_index(actions, HsAction, a).symmetry, state, state))
            g_array_remove_index(actions, a);
    return actions;
}

/* The harmonics of some solution q e^(iωt) of the linearised equations. A multiple root has no
 * eigenvector in the sweep. */
static HsComplex *critical_mode(const HsGroup *group, const HsField *field, size_t parameter,
                                const HsBifurcation *hopf)
{
    const size_t n = group->n;
    g_autoptr(HsField) copy = hs_field_copy(field);
    g_autofree HsComplex *matrix = g_new(HsComplex, (n * n));
    HsComplex *mode = hs_harmonics_new(group);

    hs_field_set(copy, parameter, hopf->value);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(copy, hopf->state);
    hs_characteristic_matrix(delta, I * hopf->hopf.omega, 0, matrix);
    for (size_t i = 0; i < n * n; i++)
        matrix[i] *= group->units[i % n] / group->units[i / n];
    hs_complex_null_vectors(n, matrix, &mode[n], NULL);
    return mode;
}

GArray *hs_branching_at_hopf(HsGroup *group, const HsField *field, const HsSweep *sweep,
                             const HsBifurcation *hopf)
{
    const size_t n = group->n;
    g_autoptr(GArray) actions = actions_about(group, hopf->state);
    g_autofree HsComplex *mode = critical_mode(group, field, sweep->axis.parameter, hopf);
    size_t dimension;
    g_autoptr(GArray) axials = hs_axial_find(group, actions, mode, true, &dimension);
    GArray *births = births_new();

    for (size_t i = 0; i < axials->len; i++) {
        const HsAxial *axial = &g_array_index(axials, HsAxial, i);
        HsBifurcation wave = *hopf;

        if (dimension > 2 || !isfinite(hopf->hopf.mu2)) {
            wave.hopf.mu2 = NAN;
            wave.eigenvector = &axial->direction[n];
            for (size_t j = 0; j < n; j++)
                wave.eigenvector[j] *= group->units[j];
        }
        if (!hs_mode_is_unphysical(field->model, wave.state, wave.eigenvector, sweep->scales))
            add_birth(births, hs_birth_at_hopf(field, sweep, &wave), group, axial->actions);
    }
    return births;
}

/* The actions that leave an orbit unchanged when it is gone round twice. */
static GArray *actions_twice(const GArray *once)
{
    GArray *twice = g_array_new(false, false, sizeof(HsAction));

    for (size_t a = 0; a < once->len; a++) {
        for (int turn = 0; turn < 2; turn++) {
            HsAction action = g_array_index(once, HsAction, a);

            action.shift = (action.shift + turn) / 2;
            g_array_append_val(twice, action);
        }
    }
    return twice;
}

/* Takes out of the mode the part that only shifts the phase, and gives its harmonics. */
static HsComplex *fix_phase(const HsGroup *group, HsBirth *birth)
{
    g_autofree HsComplex *orbit = hs_harmonics_of(group, birth->point);
    g_autoptr(HsProfile) velocity = hs_profile_derivative(birth->point);
    HsComplex *mode = hs_harmonics_of_change(group, birth->point, birth->mode);

    hs_profile_add(birth->mode, -hs_harmonics_fix_phase(group, orbit, mode), velocity);
    return mode;
}

/* Where no symmetry breaks, the mode may lie close to the old branch, and Newton's method at right
 * angles to it would fall back on that. If the old branch turns, it is the side of a pitchfork: the
 * mode is its own tangent, and the other branch moves along the parameter. */
static void turn_away(HsCorrector *corrector, const HsCycleBranch *parent, size_t place,
                      HsProfile *mode)
{
    const HsOrbit *here = parent->orbits->pdata[place];
    const HsOrbit *before = parent->orbits->pdata[place > 0 ? place - 1 : 0];
    const HsOrbit *after = parent->orbits->pdata[MIN(place + 1, parent->orbits->len - 1)];
    g_autoptr(HsProfile) secant = hs_profile_copy(after->profile);

    hs_profile_add(secant, -1, before->profile);
    hs_corrector_measure(corrector, here->profile);

    const double part =
        hs_corrector_dot(corrector, mode, secant) / hs_corrector_dot(corrector, secant, secant);
    if ((here->value - before->value) * (after->value - here->value) < 0) {
        hs_profile_scale(mode, 0);
        mode->scalars[HS_FIRST_PARAMETER] =
            copysign(corrector->units[HS_FIRST_PARAMETER] / 2, part);
    } else {
        hs_profile_add(mode, -part, secant);
    }
}

/* The part of a generic mode that lies along one axial direction. */
static HsBirth birth_along(HsGroup *group, const HsBirth *generic, const HsAxial *axial)
{
    HsBirth birth = {
        .point = hs_profile_copy(generic->point),
        .isotropy =
            hs_isotropy_new(group, g_array_ref(axial->actions), generic->point->coordinates),
        .at_branch_point = generic->at_branch_point,
    };

    birth.mode = hs_isotropy_average(birth.isotropy, generic->point, generic->mode);
    g_autofree HsComplex *mode = hs_harmonics_of_change(group, birth.point, birth.mode);
    hs_profile_scale(birth.mode, copysign(1, hs_harmonics_dot(group, mode, axial->direction)) /
                                     hs_max_norm(birth.mode->nodes * birth.mode->n, birth.mode->z));
    return birth;
}

GArray *hs_branching_at_event(HsCorrector *corrector, const HsCycles *cycles,
                              const HsCycleEvent *event)
{
    const HsCycleBranch *parent = hs_cycles_branch(cycles, event->branch);
    const HsOrbit *orbit = parent->orbits->pdata[event->orbit];
    const bool doubles = event->kind == HS_PERIOD_DOUBLING;
    HsGroup *group = parent->isotropy->group;
    GArray *births = births_new();

    g_auto(HsBirth) generic = doubles ? hs_birth_at_doubling(corrector, orbit)
                                      : hs_birth_at_branch_point(corrector, orbit);
    if (generic.mode == NULL) {
        if (doubles || !hs_coordinates_lack_any(generic.point->coordinates))
            add_birth(births, (HsBirth){.point = g_steal_pointer(&generic.point)}, group,
                      parent->isotropy->actions);
        return births;
    }

    g_autoptr(GArray) actions =
        doubles ? actions_twice(parent->isotropy->actions) : g_array_ref(parent->isotropy->actions);
    g_autofree HsComplex *mode = fix_phase(group, &generic);
    size_t dimension;
    g_autoptr(GArray) axials = hs_axial_find(group, actions, mode, false, &dimension);
    for (size_t i = 0; i < axials->len; i++) {
        const HsAxial *axial = &g_array_index(axials, HsAxial, i);
        const HsBirth birth = birth_along(group, &generic, axial);

        if (axial->actions->len == actions->len)
            turn_away(corrector, parent, event->orbit, birth.mode);
        g_array_append_val(births, birth);
    }
    return births;
}

GArray *hs_branching_onward(HsCorrector *corrector, const HsCycleBranch *branch)
{
    const HsOrbit *last = hs_branch_last(branch, 0);
    g_autoptr(HsIsotropy) isotropy = hs_junction_isotropy(branch);
    g_autoptr(HsProfile) heading = hs_profile_new_like(last->profile);
    g_auto(HsArcPoint) arc_point = {0};
    GArray *births = births_new();

    heading->scalars[HS_FIRST_PARAMETER] = corrector->units[HS_FIRST_PARAMETER];
    hs_corrector_measure(corrector, last->profile);
    corrector->isotropy = isotropy;
    const bool found = hs_arc_point_find(corrector, last->profile, heading, &arc_point);
    corrector->isotropy = NULL;
    for (int half = 0; found && half < 2; half++) {
        const HsBirth birth = {
            .point = hs_profile_copy(arc_point.point),
            .mode = hs_profile_copy(arc_point.tangent),
            .isotropy = hs_isotropy_ref(isotropy),
            .at_branch_point = true,
        };

        g_array_append_val(births, birth);
        hs_profile_scale(arc_point.tangent, -1);
    }
    return births;
}
