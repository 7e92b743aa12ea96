/* The normal form ż = λ(μ) z + c₁ z|z|² at a Hopf point, with x ≈ x* + z q + conj(z q). */
#pragma once

#include "analysis/spectrum/characteristic.h"

typedef struct {
    double omega;
    HsComplex slope; /* dλ/dμ along the branch; its real part is the crossing speed */
    HsComplex c1;
    double l1, mu2,
        t2; /* NaN where a resonance leaves them undefined; l1 is 0 if rounding hides its sign */
} HsHopf;

/* Derives l1, μ₂ and T₂. */
HsHopf hs_hopf_from(double omega, HsComplex slope, HsComplex c1);

/* c₁ alone, which needs no parameter. `delta` is the field's linearisation at the point. */
bool hs_hopf_coefficient(HsField *field, const HsCharacteristic *delta, double omega,
                         HsComplex *c1);

/* The normal form along `parameter`. `q`, unless NULL, receives the eigenvector. */
bool hs_hopf_normal_form(HsField *field, const double *state, size_t parameter, double omega,
                         HsHopf *hopf, HsComplex *q);
