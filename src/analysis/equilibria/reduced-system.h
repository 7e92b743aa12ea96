/* What elimination leaves of f(x, …, x) = 0: as many equations as unknowns, and the whole state as
 * a function of these. A free parameter comes after the unknowns in a box or a point, and is state
 * input n in the expressions. Private to this folder. */
#pragma once

#include "model/algebra/interval.h"

typedef struct HsReducedTapes HsReducedTapes;

typedef struct {
    size_t n_unknowns;
    size_t *unknowns; /* the variable that each one is */
    size_t cost;      /* the operations in one evaluation of the equations and their Jacobian */
    HsReducedTapes *tapes;
} HsReducedSystem;

/* `state` has n entries, each of which is an unknown or an expression in them. The `conditions` are
 * not negative at a root. */
HsReducedSystem *hs_reduced_system_new(HsGraph *graph, size_t n, bool has_parameter,
                                       const HsNode *const *state, const GPtrArray *equations,
                                       const GPtrArray *conditions);
void hs_reduced_system_free(HsReducedSystem *system);

/* As hs_field_enclose. It is false too where a condition fails on the whole box. */
bool hs_reduced_system_enclose(HsReducedSystem *system, const HsRange *box, HsRange *f,
                               HsRange *jacobian);

void hs_reduced_system_state(HsReducedSystem *system, const double *point, double *state);
