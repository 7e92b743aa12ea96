/* det Δ written out, as a product of factors Σ Pₖ(λ) e^(−λσₖ) with polynomials Pₖ. Each σₖ is a sum
 * of lags, and is kept in terms of the parameters, so that τ₁ + τ₂ stays apart from 2τ₁ even where
 * the two are equal. */
#pragma once

#include "analysis/spectrum/characteristic.h"

enum {
    HS_MOST_DEGREE = 12,        /* of the product */
    HS_MOST_LAG_PARAMETERS = 8, /* that the lags are written in */
};

/* σ = constant + Σ weights[i] · (the parameter parameters[i]) */
typedef struct {
    double constant;
    double weights[HS_MOST_LAG_PARAMETERS];
} HsLagSum;

typedef struct {
    HsLagSum sum;
    double lag; /* the value of that sum */
    size_t degree;
    double coefficients[HS_MOST_DEGREE + 1]; /* of 1, λ, λ², … */
} HsQuasiTerm;

typedef struct {
    size_t n_parameters;
    size_t parameters[HS_MOST_LAG_PARAMETERS];
    GPtrArray *factors; /* of GArray of HsQuasiTerm; the first has no delay, and is monic */
} HsQuasiPolynomial;

/* NULL if the degree is too high or the terms are too many, if hs_factors_new finds no factors, or
 * if the term that restores a total would be part of one. */
HsQuasiPolynomial *hs_quasi_polynomial_new(HsField *field, const double *state);
void hs_quasi_polynomial_free(HsQuasiPolynomial *product);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsQuasiPolynomial, hs_quasi_polynomial_free)
