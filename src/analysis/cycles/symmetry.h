/* The symmetries of a model that exchange its variables or reverse their signs, as identical
 * patches and odd nonlinearities have. They are found from the equations. Immutable and shared. */
#pragma once

#include "analysis/branches/sweep.h"

/* With yⱼ = (xⱼ − centreⱼ) / unitⱼ, it takes y to the y′ with y′[to[j]] = sign[j] · y[j]. */
typedef struct {
    size_t *to;
    double *sign;
    size_t order; /* the least power of it that changes nothing */
} HsSymmetry;

typedef struct {
    size_t n;
    double *centre, *units;
    GArray *elements; /* of HsSymmetry, the identity first */
    bool complete;    /* false for a subgroup of a group that is too large to list */
} HsGroup;

/* The symmetries that hold all along the sweep's axis, and leave one of its equilibria in place. */
HsGroup *hs_group_find(const HsField *field, const HsSweep *sweep);
void hs_group_unref(HsGroup *group);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsGroup, hs_group_unref)

static inline const HsSymmetry *hs_group_element(const HsGroup *group, size_t index)
{
    return &g_array_index(group->elements, HsSymmetry, index);
}

/* The symmetry multiplies variable j by this factor, and adds this offset. */
double hs_symmetry_factor(const HsGroup *group, const HsSymmetry *symmetry, size_t j);
double hs_symmetry_offset(const HsGroup *group, const HsSymmetry *symmetry, size_t j);

/* Whether it takes the first state to the second. */
bool hs_symmetry_maps(const HsGroup *group, const HsSymmetry *symmetry, const double *from,
                      const double *to);
