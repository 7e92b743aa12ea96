/* Expressions at given parameter values, in forms that interval arithmetic bounds well, and with
 * what is known of each for all states. Private to this folder. */
#pragma once

#include "analysis/numeric/budget.h"
#include "model/algebra/interval.h"

typedef struct {
    HsGraph *graph;
    GArray *facts;         /* for each node */
    const HsRange *domain; /* of each state input */
    HsBudget budget;       /* in nodes visited */
    bool inexact;          /* whether a constant has lost too many digits to be trusted */
} HsSimplifier;

HsSimplifier hs_simplifier_new(const HsRange *domain, HsBudget budget);
void hs_simplifier_clear(HsSimplifier *self);

/* Whether the results so far hold. */
static inline bool hs_simplifier_is_sound(const HsSimplifier *self)
{
    return !self->inexact && hs_budget_lasts(&self->budget);
}

bool hs_simplifier_depends(HsSimplifier *self, const HsNode *node, size_t variable);
HsInterval hs_simplifier_bounds(HsSimplifier *self, const HsNode *node);

/* Whether it is nowhere zero, though it may come arbitrarily close, as eˣ does. */
bool hs_simplifier_is_nonzero(HsSimplifier *self, const HsNode *node);

/* As hs_graph_apply. Constant factors move to the front, and the quotients u/(eᵘ − 1) and
 * a/(a + b) become single operations. */
const HsNode *hs_simplify(HsSimplifier *self, HsOp op, const HsNode *a, const HsNode *b,
                          const HsNode *c);

/* A sum with its like terms collected. */
const HsNode *hs_simplify_sum(HsSimplifier *self, const HsNode *node);

/* Factors, one of which is zero wherever the node is. */
GPtrArray *hs_simplifier_vanishing_factors(HsSimplifier *self, const HsNode *node);

/* Subtracts multiples of the sums from one another, in place, wherever that leaves fewer nonlinear
 * terms, as it does where a flux leaves one pool for another. */
void hs_simplifier_cancel_terms(HsSimplifier *self, const HsNode **sums, size_t count);

/* Rebuilds the roots, in place, with `image` for each use of `node`. */
void hs_simplifier_replace(HsSimplifier *self, const HsNode **roots, size_t count,
                           const HsNode *node, const HsNode *image);
