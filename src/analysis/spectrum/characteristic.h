/* The linearisation at an equilibrium: Δ(λ) = λE − Σ Aₖ e^(−λτₖ). */
#pragma once

#include "model/field.h"

typedef struct {
    const HsModel *model;
    size_t n, n_differential, n_lags;
    double *lags;
    double *jacobians; /* the Aₖ, one after another */
    double *u;         /* the equilibrium at every lag */
    bool singular;     /* whether the constraints are singular to within rounding */
} HsCharacteristic;

HsCharacteristic *hs_characteristic_new(HsField *field, const double *state);
void hs_characteristic_free(HsCharacteristic *delta);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCharacteristic, hs_characteristic_free)

/* Linearises again, at another state or at the field's new values. */
void hs_characteristic_update(HsCharacteristic *delta, HsField *field, const double *state);

/* Whether Δ(0) is singular to within rounding. */
bool hs_state_has_zero_root(HsField *field, const double *state);

/* The derivative of Δ of this order with respect to λ; order 0 gives Δ(λ). */
void hs_characteristic_matrix(const HsCharacteristic *delta, HsComplex lambda, unsigned order,
                              HsComplex *matrix);

/* The function q e^(λθ) at θ = −τₖ, laid out like u. */
void hs_characteristic_mode(const HsCharacteristic *delta, HsComplex lambda, const HsComplex *q,
                            HsComplex *mode);

/* At a simple root: Δq = 0, pᵀΔ = 0, |q| = 1 over the differential variables, and pᵀΔ′q = 1. */
bool hs_characteristic_eigenvectors(const HsCharacteristic *delta, HsComplex root, HsComplex *q,
                                    HsComplex *p);

/* Newton's method on det Δ from `root`, in place. */
bool hs_characteristic_refine_root(const HsCharacteristic *delta, HsComplex *root);
