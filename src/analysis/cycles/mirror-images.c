#include "analysis/cycles/mirror-images.h"

#include "analysis/cycles/isotropy.h"
#include "analysis/cycles/orbit-private.h"

static HsRelation relation_from(const HsGroup *group, HsAction action, size_t source)
{
    return (HsRelation){action.symmetry->to[source], source, action.shift,
                        hs_symmetry_factor(group, action.symmetry, source),
                        hs_symmetry_offset(group, action.symmetry, source)};
}

/* The earlier source is the simpler, then the one that is not reversed, then the lesser shift. */
static bool is_simpler(HsRelation a, HsRelation b)
{
    if (a.source != b.source)
        return a.source < b.source;
    return (a.factor > 0) != (b.factor > 0) ? a.factor > 0 : a.shift < b.shift;
}

GArray *hs_branch_relations(const HsCycleBranch *branch)
{
    const HsIsotropy *isotropy = branch->isotropy;
    GArray *relations = g_array_new(false, false, sizeof(HsRelation));

    for (size_t variable = 0; variable < isotropy->group->n; variable++) {
        HsRelation best = {.source = HS_NONE};

        for (size_t a = 0; a < isotropy->actions->len; a++) {
            for (size_t source = 0; source <= variable; source++) {
                if (hs_action_at(isotropy->actions, a)->symmetry->to[source] != variable)
                    continue;

                const HsRelation relation =
                    relation_from(isotropy->group, *hs_action_at(isotropy->actions, a), source);
                const bool empty = source == variable && relation.shift == 0 && relation.factor > 0;
                best = !empty && is_simpler(relation, best) ? relation : best;
            }
        }
        if (best.source != HS_NONE)
            g_array_append_val(relations, best);
    }
    return relations;
}

/* Whether one of the branch's own symmetries makes the two variables the same function of time. */
static bool have_same_waveform(const HsIsotropy *isotropy, const HsRelation *a, const HsRelation *b)
{
    for (size_t i = 0; i < isotropy->actions->len; i++) {
        const HsSymmetry *symmetry = hs_action_at(isotropy->actions, i)->symmetry;

        if (symmetry->to[a->source] == b->source &&
            symmetry->sign[a->source] * a->factor * b->factor > 0)
            return true;
    }
    return false;
}

GArray *hs_branch_sources(const HsCycleBranch *branch, size_t variable)
{
    const HsGroup *group = branch->isotropy->group;
    GArray *sources = g_array_new(false, false, sizeof(HsRelation));

    for (size_t e = 0; e < group->elements->len; e++) {
        const HsAction action = {hs_group_element(group, e), 0};
        size_t source = 0;
        bool known = false;

        while (action.symmetry->to[source] != variable)
            source++;

        const HsRelation relation = relation_from(group, action, source);
        for (size_t i = 0; i < sources->len && !known; i++)
            known = have_same_waveform(branch->isotropy, &g_array_index(sources, HsRelation, i),
                                       &relation);
        if (!known)
            g_array_append_val(sources, relation);
    }
    return sources;
}

static HsRange image_range(const HsRelation *relation, HsRange range)
{
    const double a = relation->factor * range.low + relation->offset;
    const double b = relation->factor * range.high + relation->offset;

    return (HsRange){fmin(a, b), fmax(a, b)};
}

HsRange hs_relation_extent(const HsRelation *relation, const HsOrbit *orbit)
{
    return image_range(relation, orbit->extent[relation->source]);
}

/* Whether b is a after one of the branch's own symmetries. */
static bool give_one_image(const HsIsotropy *isotropy, const HsSymmetry *a, const HsSymmetry *b)
{
    for (size_t i = 0; i < isotropy->actions->len; i++) {
        const HsSymmetry *own = hs_action_at(isotropy->actions, i)->symmetry;
        size_t j = 0;

        while (j < isotropy->group->n && a->to[own->to[j]] == b->to[j] &&
               a->sign[own->to[j]] * own->sign[j] == b->sign[j])
            j++;
        if (j == isotropy->group->n)
            return true;
    }
    return false;
}

/* The index in the group of one symmetry for each image, the identity first. */
static GArray *find_cosets(const HsIsotropy *isotropy)
{
    const HsGroup *group = isotropy->group;
    GArray *cosets = g_array_new(false, false, sizeof(size_t));

    for (size_t e = 0; e < group->elements->len; e++) {
        bool known = false;

        for (size_t i = 0; i < cosets->len && !known; i++)
            known =
                give_one_image(isotropy, hs_group_element(group, g_array_index(cosets, size_t, i)),
                               hs_group_element(group, e));
        if (!known)
            g_array_append_val(cosets, e);
    }
    return cosets;
}

size_t hs_branch_count_images(const HsCycleBranch *branch)
{
    g_autoptr(GArray) cosets = find_cosets(branch->isotropy);

    return cosets->len;
}

/* The coordinate in which the image of a variable is z + constant, or −z + constant if reversed. */
static HsCoordinate image_coordinate(HsCoordinate coordinate, HsRelation relation)
{
    coordinate.scale *= fabs(relation.factor);
    coordinate.bounds = image_range(&relation, coordinate.bounds);
    coordinate.absent = coordinate.absent && relation.offset == 0;
    return coordinate;
}

static HsProfile *image_of(const HsGroup *group, const HsSymmetry *symmetry,
                           const HsProfile *profile)
{
    const size_t n = profile->n;
    g_autoptr(HsCoordinates) coordinates = hs_coordinates_copy(profile->coordinates);
    HsProfile *image = hs_profile_new(coordinates, profile->intervals, profile->mesh);

    memcpy(image->scalars, profile->scalars, sizeof image->scalars);
    for (size_t j = 0; j < n; j++) {
        const HsRelation relation = relation_from(group, (HsAction){symmetry, 0}, j);
        const HsCoordinate from = profile->coordinates->of[j];
        const HsCoordinate to = image_coordinate(from, relation);
        const double origin = hs_coordinate_from_state(
            to, relation.factor * hs_coordinate_to_state(from, 0) + relation.offset);

        coordinates->of[relation.variable] = to;
        for (size_t node = 0; node < profile->nodes; node++)
            image->z[node * n + relation.variable] =
                origin + symmetry->sign[j] * profile->z[node * n + j];
    }
    return image;
}

static void insert_images(const HsCycleBranch *branch, GPtrArray *orbits, size_t place)
{
    const HsOrbit *orbit = orbits->pdata[place];
    const HsGroup *group = branch->isotropy->group;
    g_autoptr(GArray) cosets = find_cosets(branch->isotropy);

    for (size_t i = 1; i < cosets->len; i++) {
        g_autoptr(HsProfile) profile = image_of(
            group, hs_group_element(group, g_array_index(cosets, size_t, i)), orbit->profile);
        HsOrbit *image = hs_orbit_new(profile, NULL);
        const HsOrbit own = *image;

        *image = *orbit;
        image->extent = own.extent;
        image->profile = own.profile;
        image->multipliers =
            g_memdup2(orbit->multipliers, orbit->n_multipliers * sizeof(HsComplex));
        g_ptr_array_insert(orbits, (int)(place + i), image);
    }
}

void hs_cycles_add_images(const HsCycles *cycles, GPtrArray *orbits, bool only_stable)
{
    for (size_t place = orbits->len; place-- > 0;) {
        const HsOrbit *orbit = orbits->pdata[place];

        if (orbit->unstable == 0 || !only_stable)
            insert_images(hs_cycles_branch(cycles, orbit->branch), orbits, place);
    }
}
