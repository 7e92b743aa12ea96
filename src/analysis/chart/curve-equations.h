/* The equations of one curve in (p₁, p₂, ω, x): f(x, …, x) = 0, and two conditions more.
 *
 * Most conditions rest on G(λ) = wᵀΔ(λ)v, where Δv ∥ b, Δᵀw ∥ c and cᵀv = bᵀw = 1 for real borders
 * b and c. G vanishes with det Δ, and its derivative in any direction is wᵀ(dΔ)v. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/chart/parameter-plane.h"
#include "analysis/spectrum/characteristic.h"

typedef enum {
    HS_LOCUS_HOPF = HS_CURVE_HOPF, /* Re G(iω) = Im G(iω)/ω = 0, regular through ω = 0 */
    HS_LOCUS_FOLD = HS_CURVE_FOLD, /* G(0) = 0 */
    HS_LOCUS_BRANCH_POINT = HS_CURVE_BRANCH_POINT, /* G(0) = 0 too */
    HS_LOCUS_IMPASSE = HS_CURVE_SINGULARITY,       /* the constraints are singular */
    HS_LOCUS_LIMIT, /* one variable is at zero or a threshold, or has all but escaped */
} HsLocusKind;

static inline bool hs_locus_is_bifurcation(HsLocusKind kind)
{
    return kind != HS_LOCUS_LIMIT;
}

/* A place on a curve, or close to one. */
typedef struct {
    HsLocusKind kind;
    double *place;
    double *scales; /* a typical size of each entry of the place */
    size_t axis;    /* one along which the curve is crossed there */
    size_t level;   /* for a limit, the entry of the place that stays constant; else HS_NONE */
    /* How much its curve matters: */
    bool positive; /* whether every population is present */
    double turns;  /* of the phase ωτ at the longest lag */
} HsSeed;

/* The caller may still change the scale of ω, the axis and the level. */
HsSeed *hs_seed_new(const HsParameterPlane *plane, HsLocusKind kind, HsPoint at, double omega,
                    const double *state, const double *state_scales);
void hs_seed_free(HsSeed *seed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSeed, hs_seed_free)

/* The scale of one entry of a place, on a curve whose seed had the scale `typical` there. */
double hs_place_scale(size_t entry, double typical, double value);

typedef struct {
    HsParameterPlane *plane;
    const HsSeed *seed;
    double *scales; /* those of the place last adapted to */
    size_t level;   /* an entry that keeps the seed's value in place of G = 0, or HS_NONE */
    bool *absent;   /* the variables that are zero, and stay so whatever the others do */
    bool *active;   /* the rows and columns of Δ that G is about */
    bool straight;  /* the curve runs along a pure delay, so that its state is constant */
    bool unfolded;  /* a branch point with no absent variable to explain it: Moore's system */
    double across[2];
    double *b, *c;

    /* At the place last visited: */
    HsCharacteristic *delta;
    HsComplex lambda, g, *v, *w;

    double *work;
    HsComplex *complex_work;
} HsLocus;

/* NULL if the model is undefined at the seed, which must outlive the locus. */
HsLocus *hs_locus_new(HsParameterPlane *plane, const HsSeed *seed);
void hs_locus_free(HsLocus *locus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsLocus, hs_locus_free)

/* Moves the plane's field to a place, and finds Δ, G, v and w there. */
bool hs_locus_visit(HsLocus *locus, const double *place);

/* Fits the scales and the borders to a point of the curve. v and w keep their orientation. */
bool hs_locus_adapt(HsLocus *locus, const double *place, const double *tangent);

/* An HsCurveEquations, for an HsLocus. */
bool hs_locus_equations(const double *place, double *residual, double *jacobian, void *data);

/* dG/dλ at the place last visited. */
HsComplex hs_locus_slope(HsLocus *locus);
