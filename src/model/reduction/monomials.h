/* Expressions multiplied out into sums of coefficient · product. A coefficient depends on the
 * parameters alone. A product's factors are variables, and whatever does not multiply out. */
#pragma once

#include "model/reduction/coefficients.h"

typedef struct {
    uint64_t key; /* the same for equal products, in whatever order they were written */
    const HsNode *coefficient, *product;
    uint32_t lags; /* a bit for each lag at which the product reads the state */
} HsMonomial;

/* For each root a polynomial: a GArray of HsMonomial, in the order of their keys. NULL if that is
 * too much work. `n` is the number of variables. */
GPtrArray *hs_multiply_out(HsCoefficients *coefficients, const HsNode *const *roots, size_t count,
                           size_t n);

GArray *hs_polynomial_new(void);

/* Replaces `sum` by sum + factor · other. */
void hs_polynomial_add(HsCoefficients *coefficients, GArray **sum, const HsNode *factor,
                       const GArray *other);

static inline HsMonomial *hs_monomial_at(const GArray *polynomial, size_t index)
{
    return &g_array_index(polynomial, HsMonomial, index);
}
