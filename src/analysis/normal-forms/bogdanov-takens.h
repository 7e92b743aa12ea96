/* The normal form at a double zero root. */
#pragma once

#include "model/field.h"

/* ẇ₀ = w₁, ẇ₁ = β₁ + β₂ w₁ + a w₀² + b w₀ w₁, with x(t + θ) ≈ x* + w₀ q₀ + w₁ (q₁ + θ q₀).
 * The fold is β₁ = 0, the Hopf curve β₁ = −a (β₂/b)² with ab β₂ > 0, and the homoclinic curve has
 * 5/7 of that β₂. */
typedef struct {
    double a, b;
    double to_beta[2][2]; /* (β₁, β₂) to first order in the two parameters' offsets */
    double *q0, *q1;
    double *drift; /* 2 × n: how the point midway between the two equilibria moves with each */
    /* At a transcritical point an equilibrium persists, and β₁ = −κ²/4a has no linear part. */
    bool transcritical;
    double to_kappa[2];
    bool generic; /* a, b and the determinant of to_beta all differ from zero */
} HsTakensForm;

#define HS_HOMOCLINIC_RATIO (5.0 / 7)

/* The β₂ of the normal form's Hopf curve. NaN on the side without equilibria. */
static inline double hs_takens_hopf_beta2(const HsTakensForm *form, double beta1)
{
    return copysign(form->b * sqrt(-beta1 / form->a), form->a * form->b);
}

/* The form at an equilibrium `state`, where the axes' parameters are `at`. It changes those in the
 * field. Whatever it returns, the caller frees the form's three arrays. */
bool hs_takens_form_find(HsField *field, const HsAxis axes[2], HsPoint at, const double *state,
                         const double *state_scales, HsTakensForm *takens);
