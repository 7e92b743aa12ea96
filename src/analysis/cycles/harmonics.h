/* The first Fourier coefficients of an orbit, in a group's units. Orbits are compared by them,
 * whatever their meshes, coordinates and phases, and a symmetry acts on them as a rotation. */
#pragma once

#include "analysis/cycles/isotropy.h"

/* The mean, and twice as many as an orbit of period 8T needs to show its loops. */
enum {
    HS_HARMONICS = 17
};

/* Harmonic h of variable j is at [h · n + j]. The caller frees each with g_free. */

HsComplex *hs_harmonics_new(const HsGroup *group);
HsComplex *hs_harmonics_of(const HsGroup *group, const HsProfile *orbit);
HsComplex *hs_harmonics_of_change(const HsGroup *group, const HsProfile *orbit,
                                  const HsProfile *change);

/* Their real inner product, and its norm. */
double hs_harmonics_dot(const HsGroup *group, const HsComplex *a, const HsComplex *b);
double hs_harmonics_norm(const HsGroup *group, const HsComplex *a);

/* The norm without the mean. */
double hs_harmonics_amplitude(const HsGroup *group, const HsComplex *a);

/* y += factor · x */
void hs_harmonics_add(const HsGroup *group, double factor, const HsComplex *x, HsComplex *y);

void hs_harmonics_act(const HsGroup *group, HsAction action, const HsComplex *a, HsComplex *image);

/* Takes out of a change the part that only shifts the orbit in phase. Gives that part, as a
 * multiple of the orbit's derivative. */
double hs_harmonics_fix_phase(const HsGroup *group, const HsComplex *orbit, HsComplex *change);

/* The least distance from b of any mirror image of a, in any phase. `gap`, unless NULL, receives b
 * less that image. */
double hs_harmonics_distance(const HsGroup *group, const HsComplex *a, const HsComplex *b,
                             HsComplex *gap);
