/* What is known of expressions in the parameters alone: their values at the present setting, and at
 * samples spread over the ranges of the parameters that will vary. */
#pragma once

#include "model/algebra/graph.h"
#include "model/reduction.h"

typedef struct {
    HsGraph *graph;
    const HsReductionQuery *query;
    GArray *samples; /* private, by the node's id */
} HsCoefficients;

HsCoefficients *hs_coefficients_new(HsGraph *graph, const HsReductionQuery *query);
void hs_coefficients_free(HsCoefficients *coefficients);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCoefficients, hs_coefficients_free)

/* At the present values. */
double hs_coefficient_value(HsCoefficients *coefficients, const HsNode *node);

/* The least and greatest of the samples. Both are NaN for what depends on t or on the state. */
HsRange hs_coefficient_range(HsCoefficients *coefficients, const HsNode *node);

/* ±1, or 0 if it has no one sign. */
int hs_coefficient_sign(HsCoefficients *coefficients, const HsNode *node);

/* Whether it is zero whatever the varying parameters are. */
bool hs_coefficient_is_zero(HsCoefficients *coefficients, const HsNode *node);

/* a + b, or the constant 0 if they cancel. */
const HsNode *hs_coefficient_sum(HsCoefficients *coefficients, const HsNode *a, const HsNode *b);
