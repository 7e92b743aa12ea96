/* What the symmetries of a branch of cycles mean to a reader: which variables repeat others, and
 * which mirror images the branch stands for. */
#pragma once

#include "analysis/cycles/cycles.h"

/* x_variable(t) = factor · x_source(t − shift · period) + offset */
typedef struct {
    size_t variable, source;
    double shift, factor, offset;
} HsRelation;

/* The HsRelation that hold all along a branch: for each variable one to the first that it repeats,
 * and for that one to itself, if there is any. */
GArray *hs_branch_relations(const HsCycleBranch *branch);

/* A variable on the mirror images of a branch takes the values of these sources on the branch
 * itself. One HsRelation for each different waveform, the variable's own first. */
GArray *hs_branch_sources(const HsCycleBranch *branch, size_t variable);

/* The range of a relation's variable, from that of its source on the orbit. */
HsRange hs_relation_extent(const HsRelation *relation, const HsOrbit *orbit);

/* How many different mirror images each orbit of the branch has, itself included. */
size_t hs_branch_count_images(const HsCycleBranch *branch);

/* Follows each orbit of the branches in the array by its other mirror images. */
void hs_cycles_add_images(const HsCycles *cycles, GPtrArray *orbits, bool only_stable);
