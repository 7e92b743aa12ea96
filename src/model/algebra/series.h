/* Truncated power series in a few variables, with complex coefficients. A coefficient that is zero
 * stays so in a product, even beside NaN, so a term that is unknown spoils only its multiples. */
#pragma once

#include "model/basics.h"

enum {
    HS_SERIES_MOST_VARIABLES = 6,
    HS_SERIES_MOST_ORDER = 5,
    HS_SERIES_MOST_TERMS = 50,
};

/* The monomials by rising weight, from 1 on. A monomial's weight is the sum of its factors'. */
typedef struct {
    size_t n_variables;
    unsigned order; /* the greatest weight that is kept; the caller may lower it */
    size_t counts[HS_SERIES_MOST_ORDER + 1]; /* of those up to each weight */
    size_t of_variable[HS_SERIES_MOST_VARIABLES];
    uint8_t weights[HS_SERIES_MOST_TERMS];
    uint8_t powers[HS_SERIES_MOST_TERMS][HS_SERIES_MOST_VARIABLES];
    uint8_t products[HS_SERIES_MOST_TERMS][HS_SERIES_MOST_TERMS];
} HsMonomials;

typedef struct {
    HsComplex terms[HS_SERIES_MOST_TERMS];
} HsSeries;

void hs_monomials_init(HsMonomials *monomials, size_t n_variables, const unsigned *weights,
                       unsigned order);

static inline size_t hs_monomials_count(const HsMonomials *monomials)
{
    return monomials->counts[monomials->order];
}

/* The one with these powers, of which there are HS_SERIES_MOST_VARIABLES. It must be kept. */
size_t hs_monomials_find(const HsMonomials *monomials, const uint8_t *powers);

bool hs_series_is_constant(const HsMonomials *monomials, const HsSeries *a);

/* sum += factor · a */
void hs_series_add_scaled(const HsMonomials *monomials, HsComplex factor, const HsSeries *a,
                          HsSeries *sum);

/* sum += a b, where the sum is neither of them. */
void hs_series_add_product(const HsMonomials *monomials, const HsSeries *a, const HsSeries *b,
                           HsSeries *sum);

HsSeries hs_series_derivative(const HsMonomials *monomials, const HsSeries *a, size_t variable);

/* Σ cₖ (a − a₀)ᵏ for k from 0 to the order, where a₀ is the constant term of a. */
HsSeries hs_series_compose(const HsMonomials *monomials, const double *c, const HsSeries *a);
