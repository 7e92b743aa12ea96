/* The normal forms at the points of codimension two. Time is the model's own, and each eigenvector
 * has length 1 over the differential variables. The cases are those of Kuznetsov, Elements of
 * Applied Bifurcation Theory, chapter 8. */
#pragma once

#include "model/field.h"

typedef enum {
    HS_BOGDANOV_TAKENS, /* its form is in bogdanov-takens.h */
    HS_GENERALIZED_HOPF,
    HS_ZERO_HOPF,
    HS_DOUBLE_HOPF,
    HS_CUSP,
} HsSpecialKind;

/* ẇ = β₁ + β₂ w + c w³. The folds are 4β₂³ + 27c β₁² = 0. */
typedef struct {
    double c;
} HsCuspForm;

/* ṙ = r (β₁ + β₂ r² + ω l2 r⁴), with r = |z|. The Hopf curve is β₁ = 0, and the fold of cycles is
 * β₂² = 4ω l2 β₁ with l2 β₂ < 0. */
typedef struct {
    double l2;
} HsBautinForm;

/* ẇ = β₁ + b w² + c r², ṙ = r (β₂ + w Re d + e w²), with r = |z|. The fold is β₁ = 0, and the Hopf
 * curve is β₁ = −b (β₂ / Re d)². If sθ < 0 the torus curve is tangent to β₂ = 0 where c β₁ < 0, and
 * the torus is stable on the centre manifold if eθ > 0. */
typedef struct {
    double b, c, e;
    HsComplex d;
    double s, theta; /* sign(bc) and Re d / b */
} HsFoldHopfForm;

/* ṙₖ = rₖ (βₖ + pₖ₁ r₁² + pₖ₂ r₂²), with rₖ = |zₖ| and ω₁ > ω₂. The Hopf curves are βₖ = 0. The
 * torus curves are β₂ = δ β₁ with p₁₁ β₁ < 0, and β₁ = θ β₂ with p₂₂ β₂ < 0. */
typedef struct {
    double p[2][2];
    double theta, delta; /* p₁₂/p₂₂ and p₂₁/p₁₁ */
    bool difficult;      /* p₁₁ p₂₂ < 0 */
    unsigned subcase;    /* from 1, for I to V, or to VI if difficult; 0 at a degenerate point */
    /* ω₂ : ω₁ if that is within 1% of a ratio whose terms add up to 5 or less; else zeros. */
    unsigned resonance[2];
} HsDoubleHopfForm;

typedef enum {
    HS_FORM_PENDING, /* it has not been computed */
    HS_FORM_GENERIC,
    HS_FORM_DEGENERATE,      /* a coefficient that decides the case vanishes */
    HS_FORM_NOT_TRANSVERSAL, /* the coefficients hold, but to_beta is singular */
    HS_FORM_RESONANT,        /* a sum of the critical roots is a root too */
    HS_FORM_MULTIPLE_ROOT,   /* a critical root is not simple */
    HS_FORM_NOT_SMOOTH,      /* f lacks the derivatives there */
} HsFormStatus;

/* A number that cannot be had is NaN, and one that is lost in rounding is 0. */
typedef struct {
    HsFormStatus status;
    size_t others_unstable; /* how many roots beside the critical ones have re > 0 */
    union {
        HsCuspForm cusp;
        HsBautinForm bautin;
        HsFoldHopfForm fold_hopf;
        HsDoubleHopfForm double_hopf;
    };
    double to_beta[2][2]; /* ∂βᵢ/∂(the parameter of axis j) */
    /* x ≈ x* + drift · (the parameters' offsets) + w q + Σ 2 Re(zₖ qₖ). `modes` holds one or two
     * eigenvectors of n entries: that of w first, then those of the zₖ. `drift` has a row of n for
     * each axis. Both are NULL if there are no eigenvectors. */
    HsComplex *modes;
    double *drift;
} HsCodim2Form;

/* An equilibrium with critical roots, where the axes' parameters are `at`. */
typedef struct {
    const HsField *field;
    const HsAxis *axes; /* two */
    HsPoint at;
    const double *state;
    const double *omega; /* two: those of its imaginary pairs, the greater first */
} HsCriticalPoint;

/* Of a Bogdanov–Takens point it gives `others_unstable` alone. */
HsCodim2Form hs_codim2_form_find(HsSpecialKind kind, const HsCriticalPoint *point);
void hs_codim2_form_clear(HsCodim2Form *form);
