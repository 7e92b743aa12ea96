#include "analysis/cycles/isotropy.h"

#include "analysis/numeric/linear.h"

/* Phases that differ only by rounding. */
#define SAME_PHASE 1e-13

/* By how much a logarithm's image may miss a step of 1, for the rounding of its bounds. */
#define LINEAR 1e-9

GArray *hs_actions_all(const HsGroup *group)
{
    GArray *actions = g_array_new(false, false, sizeof(HsAction));

    for (size_t e = 0; e < group->elements->len; e++) {
        const HsSymmetry *symmetry = hs_group_element(group, e);

        for (size_t l = 0; l < symmetry->order; l++) {
            const HsAction action = {symmetry, (double)l / (double)symmetry->order};
            g_array_append_val(actions, action);
        }
    }
    return actions;
}

static bool contains(const GArray *actions, const HsAction *action)
{
    for (size_t a = 0; a < actions->len; a++)
        if (hs_action_at(actions, a)->symmetry == action->symmetry &&
            fabs(hs_action_at(actions, a)->shift - action->shift) < SAME_PHASE)
            return true;
    return false;
}

/* The coordinate z of variable j, as that of its image. */
static double carry(const HsGroup *group, const HsSymmetry *symmetry, const HsCoordinate *of,
                    size_t j, double z)
{
    const double x = hs_coordinate_to_state(of[j], z);

    return hs_coordinate_from_state(of[symmetry->to[j]],
                                    hs_symmetry_factor(group, symmetry, j) * x +
                                        hs_symmetry_offset(group, symmetry, j));
}

static double factor_between(const HsGroup *group, const HsSymmetry *symmetry,
                             const HsCoordinate *of, size_t j)
{
    return of[j].logarithmic
               ? symmetry->sign[j]
               : hs_symmetry_factor(group, symmetry, j) * of[j].scale / of[symmetry->to[j]].scale;
}

/* A symmetry is imposed only if it is linear in the coordinates too. */
static bool is_linear(const HsGroup *group, const HsSymmetry *symmetry, const HsCoordinate *of)
{
    for (size_t j = 0; j < group->n; j++) {
        const HsCoordinate image = of[symmetry->to[j]];
        const double rise = carry(group, symmetry, of, j, 1) - carry(group, symmetry, of, j, 0);

        if (image.logarithmic != of[j].logarithmic || image.absent != of[j].absent ||
            (image.logarithmic && !(fabs(rise - symmetry->sign[j]) < LINEAR)))
            return false;
    }
    return true;
}

/* The mean of the images of z = 0 is a point that they all leave in place. */
static void express_in_coordinates(HsIsotropy *isotropy, const HsCoordinate *of)
{
    const HsGroup *group = isotropy->group;
    const size_t n = group->n;
    g_autofree double *sum = g_new0(double, (n * n));
    HsAction turn = {hs_group_element(group, 0), 1};
    double imposed = 0, unshifted = 0;

    for (size_t a = 0; a < isotropy->actions->len; a++) {
        const HsAction *action = hs_action_at(isotropy->actions, a);
        const size_t *to = action->symmetry->to;

        if (action->symmetry->order > 1 && !is_linear(group, action->symmetry, of))
            continue;
        imposed++;
        for (size_t j = 0; j < n; j++)
            isotropy->origin[to[j]] += carry(group, action->symmetry, of, j, 0);
        if (action->shift > 0) {
            turn = action->shift < turn.shift ? *action : turn;
            continue;
        }
        unshifted++;
        for (size_t j = 0; j < n; j++)
            sum[to[j] * n + j] += factor_between(group, action->symmetry, of, j);
    }
    hs_scale(n, 1 / imposed, isotropy->origin);
    hs_scale(n * n, 1 / unshifted, sum);
    isotropy->projection = unshifted > 1 ? g_steal_pointer(&sum) : NULL;
    isotropy->repeats = (size_t)lround(1 / turn.shift);
    isotropy->to = turn.symmetry->to;
    for (size_t j = 0; j < n; j++)
        isotropy->factors[j] = factor_between(group, turn.symmetry, of, j);
}

HsIsotropy *hs_isotropy_new(HsGroup *group, GArray *actions, const HsCoordinates *coordinates)
{
    g_autoptr(GArray) all = hs_actions_all(group);
    HsIsotropy *isotropy = g_atomic_rc_box_new(HsIsotropy);

    *isotropy = (HsIsotropy){
        .group = g_atomic_rc_box_acquire(group),
        .actions = actions,
        .others = g_array_new(false, false, sizeof(HsAction)),
        .origin = g_new0(double, group->n),
        .factors = g_new(double, group->n),
    };
    for (size_t a = 0; a < all->len; a++)
        if (!contains(actions, hs_action_at(all, a)))
            g_array_append_vals(isotropy->others, hs_action_at(all, a), 1);
    express_in_coordinates(isotropy, coordinates->of);
    return isotropy;
}

HsIsotropy *hs_isotropy_ref(HsIsotropy *isotropy)
{
    return g_atomic_rc_box_acquire(isotropy);
}

static void isotropy_clear(void *data)
{
    HsIsotropy *isotropy = data;

    hs_group_unref(isotropy->group);
    g_array_unref(isotropy->actions);
    g_array_unref(isotropy->others);
    g_free(isotropy->origin);
    g_free(isotropy->projection);
    g_free(isotropy->factors);
}

void hs_isotropy_unref(HsIsotropy *isotropy)
{
    g_atomic_rc_box_release_full(isotropy, isotropy_clear);
}

bool hs_isotropy_fits(const HsIsotropy *isotropy, const HsProfile *profile)
{
    if (isotropy == NULL || profile->intervals % isotropy->repeats != 0)
        return false;

    const size_t part = profile->intervals / isotropy->repeats;
    for (size_t i = part; i < profile->intervals; i++)
        if (fabs(profile->mesh[i] - profile->mesh[i - part] - 1 / (double)isotropy->repeats) >
            SAME_PHASE)
            return false;
    return true;
}

/* A branch that has just broken a symmetry still has twins to many digits, so the model's group
 * counts, and not the branch's. */
bool hs_isotropy_makes_twins(const HsIsotropy *isotropy)
{
    return isotropy != NULL && isotropy->group->elements->len > 2;
}

void hs_isotropy_fill(const HsIsotropy *isotropy, size_t nodes, double *change)
{
    const size_t n = isotropy->group->n, part = nodes / isotropy->repeats * n;

    if (isotropy->projection != NULL) {
        g_autofree double *before = g_memdup2(change, part * sizeof(double));

        for (size_t i = 0; i < part; i += n)
            hs_apply(n, isotropy->projection, &before[i], &change[i]);
    }
    for (size_t i = part; i < nodes * n; i += n)
        for (size_t j = 0; j < n; j++)
            change[i + isotropy->to[j]] = isotropy->factors[j] * change[i - part + j];
}

/* All zero, on a mesh that repeats the first 1/k of the profile's. */
static HsProfile *repeat_mesh(const HsProfile *profile, size_t repeats)
{
    const HsMeshPlace end = hs_profile_locate(profile, 1 / (double)repeats);
    const double span = (double)end.interval + end.t;
    const size_t part = (size_t)ceil(fmax(span, (double)profile->intervals / (double)repeats));
    HsProfile *repeated = hs_profile_new(profile->coordinates, part * repeats, NULL);

    for (size_t i = 0; i < part; i++) {
        const double place = span * (double)i / (double)part;
        const size_t old = (size_t)place;
        const double phase =
            profile->mesh[old] + (place - (double)old) * hs_profile_width(profile, old);

        for (size_t turn = 0; turn < repeats; turn++)
            repeated->mesh[turn * part + i] = phase + (double)turn / (double)repeats;
    }
    return repeated;
}

HsProfile *hs_isotropy_impose(const HsIsotropy *isotropy, const HsProfile *profile)
{
    if (isotropy == NULL || (isotropy->repeats == 1 && isotropy->projection == NULL))
        return hs_profile_copy(profile);

    HsProfile *copy = hs_isotropy_fits(isotropy, profile) ? hs_profile_new_like(profile)
                                                          : repeat_mesh(profile, isotropy->repeats);
    hs_profile_add(copy, 1, profile);
    for (size_t node = 0; node < copy->nodes; node++)
        hs_add_scaled(copy->n, -1, isotropy->origin, &copy->z[node * copy->n]);
    hs_isotropy_fill(isotropy, copy->nodes, copy->z);
    for (size_t node = 0; node < copy->nodes; node++)
        hs_add_scaled(copy->n, 1, isotropy->origin, &copy->z[node * copy->n]);
    return copy;
}

HsProfile *hs_isotropy_average(const HsIsotropy *isotropy, const HsProfile *point,
                               const HsProfile *change)
{
    const size_t n = point->n, count = isotropy->actions->len;
    const HsCoordinate *of = point->coordinates->of;
    HsProfile *mean = hs_profile_new_like(change);
    g_autofree double *here = g_new(double, 3 * n);
    double *there = &here[n], *dz = &here[2 * n];

    hs_copy(HS_SCALARS, change->scalars, mean->scalars);
    for (size_t node = 0; node < mean->nodes; node++) {
        const double phase = hs_profile_node_phase(mean, node);

        hs_profile_eval_state(point, phase, here);
        for (size_t a = 0; a < count; a++) {
            const HsAction *action = hs_action_at(isotropy->actions, a);

            hs_profile_eval_state(point, phase - action->shift, there);
            hs_profile_eval(change, phase - action->shift, dz);
            for (size_t j = 0; j < n; j++) {
                const size_t i = action->symmetry->to[j];

                mean->z[node * n + i] += hs_symmetry_factor(isotropy->group, action->symmetry, j) *
                                         hs_coordinate_stretch(of[j], there[j]) * dz[j] /
                                         hs_coordinate_stretch(of[i], here[i]) / (double)count;
            }
        }
    }
    return mean;
}
