#include "analysis/cycles/axial-subgroups.h"

#include "analysis/cycles/krylov.h"
#include "analysis/numeric/linear.h"

#include <gsl/gsl_eigen.h>

enum {
    MOST_MODES = 24,
    PROBES = 3,
};

/* The part of a mode's image that must lie outside the span so far, to be a mode of its own. */
#define NEW_MODE 0.05

/* A unit vector that moves less than this is fixed. A turn by one patch of 100 moves it by 0.06. */
#define FIXED 0.01

/* Signatures that differ by less than this belong to mirror images. */
#define SAME_SIGNATURE 1e-3

/* An orthonormal basis, a vector to a row, among the critical modes. Its signature, which no
 * symmetry changes, is the greatest projection on it of any image of a few generic vectors. */
typedef struct {
    size_t dimension;
    double *basis;
    double signature[PROBES];
} Subspace;

typedef struct {
    const HsGroup *group;
    const GArray *actions;
    bool at_hopf;
    GPtrArray *modes;  /* orthonormal harmonics */
    size_t m;          /* their number */
    double *matrices;  /* m × m for each action */
    double *probes;    /* m for each action and each probe */
    GArray *subspaces; /* of Subspace: one of each set of mirror images */
} Representation;

static void subspace_clear(void *subspace)
{
    g_free(((Subspace *)subspace)->basis);
}

static void representation_clear(Representation *representation)
{
    g_ptr_array_unref(representation->modes);
    g_free(representation->matrices);
    g_free(representation->probes);
    g_array_unref(representation->subspaces);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Representation, representation_clear)

static void add_mode(Representation *representation, HsAction action, const HsComplex *mode)
{
    const HsGroup *group = representation->group;
    GPtrArray *modes = representation->modes;
    g_autofree HsComplex *image = hs_harmonics_new(group);

    hs_harmonics_act(group, action, mode, image);
    for (size_t i = 0; i < modes->len; i++)
        hs_harmonics_add(group, -hs_harmonics_dot(group, modes->pdata[i], image), modes->pdata[i],
                         image);

    const double left = hs_harmonics_norm(group, image);
    if (left > NEW_MODE * hs_harmonics_norm(group, mode) && modes->len < MOST_MODES) {
        hs_complex_scale(HS_HARMONICS * group->n, 1 / left, image);
        g_ptr_array_add(modes, g_steal_pointer(&image));
    }
}

/* The images of the modes found are tried in their turn. */
static void span_modes(Representation *representation, const HsComplex *mode)
{
    const HsSymmetry *identity = hs_group_element(representation->group, 0);
    const GPtrArray *modes = representation->modes;

    add_mode(representation, (HsAction){identity, 0}, mode);
    for (size_t i = 0; i < modes->len; i++) {
        if (representation->at_hopf)
            add_mode(representation, (HsAction){identity, 0.25}, modes->pdata[i]);
        for (size_t a = 0; a < representation->actions->len; a++)
            add_mode(representation, g_array_index(representation->actions, HsAction, a),
                     modes->pdata[i]);
    }
    representation->m = modes->len;
}

static void tabulate_actions(Representation *representation)
{
    const HsGroup *group = representation->group;
    const size_t m = representation->m, count = representation->actions->len;
    g_autofree HsComplex *image = hs_harmonics_new(group);
    double probes[PROBES * MOST_MODES];

    for (size_t i = 0; i < PROBES * m; i++)
        probes[i] = hs_generic_number(i);
    representation->matrices = g_new(double, (count * m * m));
    representation->probes = g_new(double, (count * PROBES * m));
    for (size_t a = 0; a < count; a++) {
        double *matrix = &representation->matrices[a * m * m];

        for (size_t j = 0; j < m; j++) {
            hs_harmonics_act(group, g_array_index(representation->actions, HsAction, a),
                             representation->modes->pdata[j], image);
            for (size_t i = 0; i < m; i++)
                matrix[i * m + j] = hs_harmonics_dot(group, representation->modes->pdata[i], image);
        }
        for (size_t p = 0; p < PROBES; p++)
            hs_apply(m, matrix, &probes[p * m], &representation->probes[(a * PROBES + p) * m]);
    }
}

/* A line is signed: its two halves are different branches unless some symmetry reverses it. */
static void add_subspace(Representation *representation, Subspace subspace)
{
    const size_t m = representation->m;

    for (size_t p = 0; p < PROBES; p++)
        subspace.signature[p] = -INFINITY;
    for (size_t k = 0; k < (size_t)representation->actions->len * PROBES; k++) {
        double parts[MOST_MODES] = {0};

        for (size_t i = 0; i < subspace.dimension; i++)
            parts[i] = hs_dot(m, &subspace.basis[i * m], &representation->probes[k * m]);
        subspace.signature[k % PROBES] =
            fmax(subspace.signature[k % PROBES],
                 subspace.dimension == 1 ? parts[0] : hs_norm(subspace.dimension, parts));
    }
    for (size_t s = 0; s < representation->subspaces->len; s++) {
        Subspace known = g_array_index(representation->subspaces, Subspace, s);

        hs_add_scaled(PROBES, -1, subspace.signature, known.signature);
        if (known.dimension == subspace.dimension &&
            hs_max_norm(PROBES, known.signature) < SAME_SIGNATURE) {
            subspace_clear(&subspace);
            return;
        }
    }
    g_array_append_val(representation->subspaces, subspace);
}

static void add_with_reverse(Representation *representation, Subspace subspace)
{
    const size_t m = representation->m;
    const Subspace reverse = {
        1, subspace.dimension == 1 ? g_memdup2(subspace.basis, m * sizeof(double)) : NULL, {0}};

    add_subspace(representation, subspace);
    if (reverse.basis != NULL) {
        hs_scale(m, -1, reverse.basis);
        add_subspace(representation, reverse);
    }
}

/* The part of a subspace that an action fixes: the null space of the Gram matrix of (ρ − 1) B. */
static Subspace fixed_part(const Representation *representation, Subspace within, size_t action)
{
    const size_t m = representation->m, d = within.dimension;
    double moves[MOST_MODES * MOST_MODES], gram[MOST_MODES * MOST_MODES];
    double values[MOST_MODES], vectors[MOST_MODES * MOST_MODES];
    Subspace fixed = {0, g_new0(double, (d * m)), {0}};

    for (size_t i = 0; i < d; i++) {
        hs_apply(m, &representation->matrices[action * m * m], &within.basis[i * m], &moves[i * m]);
        hs_add_scaled(m, -1, &within.basis[i * m], &moves[i * m]);
        for (size_t j = 0; j <= i; j++)
            gram[i * d + j] = gram[j * d + i] = hs_dot(m, &moves[i * m], &moves[j * m]);
    }

    gsl_matrix_view gram_view = gsl_matrix_view_array(gram, d, d);
    gsl_matrix_view vectors_view = gsl_matrix_view_array(vectors, d, d);
    gsl_vector_view values_view = gsl_vector_view_array(values, d);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(d);
    gsl_eigen_symmv(&gram_view.matrix, &values_view.vector, &vectors_view.matrix, workspace);
    gsl_eigen_symmv_free(workspace);
    for (size_t k = 0; k < d; k++) {
        if (!(values[k] < FIXED * FIXED))
            continue;
        for (size_t i = 0; i < d; i++)
            hs_add_scaled(m, vectors[i * d + k], &within.basis[i * m],
                          &fixed.basis[fixed.dimension * m]);
        fixed.dimension++;
    }
    return fixed;
}

static size_t axial_dimension(const Representation *representation)
{
    return representation->at_hopf ? 2 : 1;
}

/* Every fixed-point space is an intersection of those of single actions. The list grows meanwhile.
 */
static void find_subspaces(Representation *representation)
{
    const size_t m = representation->m, least = axial_dimension(representation);
    const Subspace whole = {m, g_new0(double, (m * m)), {0}};

    for (size_t i = 0; i < m; i++)
        whole.basis[i * m + i] = 1;
    add_with_reverse(representation, whole);
    for (size_t s = 0; s < representation->subspaces->len; s++) {
        const Subspace within = g_array_index(representation->subspaces, Subspace, s);

        for (size_t a = 0; a < representation->actions->len && within.dimension > least; a++) {
            Subspace fixed = fixed_part(representation, within, a);

            if (fixed.dimension >= least && fixed.dimension < within.dimension)
                add_with_reverse(representation, fixed);
            else
                subspace_clear(&fixed);
        }
    }
}

static HsAxial axial_along(const Representation *representation, const double *vector)
{
    const size_t m = representation->m;
    const HsAxial axial = {g_array_new(false, false, sizeof(HsAction)),
                           hs_harmonics_new(representation->group)};

    for (size_t i = 0; i < m; i++)
        hs_harmonics_add(representation->group, vector[i], representation->modes->pdata[i],
                         axial.direction);
    for (size_t a = 0; a < representation->actions->len; a++) {
        double move[MOST_MODES];

        hs_apply(m, &representation->matrices[a * m * m], vector, move);
        hs_add_scaled(m, -1, vector, move);
        if (hs_norm(m, move) < 2 * FIXED)
            g_array_append_val(axial.actions, g_array_index(representation->actions, HsAction, a));
    }
    return axial;
}

static void axial_clear(void *data)
{
    HsAxial *axial = data;

    g_array_unref(axial->actions);
    g_free(axial->direction);
}

static int most_symmetric_first(const void *first, const void *second)
{
    return (int)((const HsAxial *)second)->actions->len -
           (int)((const HsAxial *)first)->actions->len;
}

GArray *hs_axial_find(const HsGroup *group, const GArray *actions, const HsComplex *mode,
                      bool at_hopf, size_t *dimension)
{
    g_auto(Representation) representation = {
        .group = group,
        .actions = actions,
        .at_hopf = at_hopf,
        .modes = g_ptr_array_new_with_free_func(g_free),
        .subspaces = g_array_new(false, false, sizeof(Subspace)),
    };
    GArray *axials = g_array_new(false, false, sizeof(HsAxial));

    g_array_set_clear_func(representation.subspaces, subspace_clear);
    g_array_set_clear_func(axials, axial_clear);
    span_modes(&representation, mode);
    *dimension = representation.m;
    if (representation.m == 0 || representation.m == MOST_MODES)
        return axials;
    tabulate_actions(&representation);
    find_subspaces(&representation);
    for (size_t s = 0; s < representation.subspaces->len; s++) {
        const Subspace *subspace = &g_array_index(representation.subspaces, Subspace, s);

        if (subspace->dimension == axial_dimension(&representation)) {
            const HsAxial axial = axial_along(&representation, subspace->basis);
            g_array_append_val(axials, axial);
        }
    }
    g_array_sort(axials, most_symmetric_first);
    return axials;
}
