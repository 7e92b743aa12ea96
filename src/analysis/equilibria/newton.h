/* Newton's method on f(x, …, x) = 0. Private to this folder. */
#pragma once

#include "analysis/equilibria/equilibria.h"

typedef struct {
    HsField *field;
    size_t n;
    double *f, *jacobian; /* at the last state evaluated */
    double *noise;        /* the rounding error of f, at the last root confirmed */
    double *rows, *columns, *factors, *step, *trial, *moved;
    size_t *pivots;
    HsRange *box, *bounds;
} HsNewton;

typedef struct {
    const double *scales;
    unsigned most_iterations;
    bool shortest_steps;   /* whether to make for the nearest of many roots */
    bool keep_populations; /* whether a step stops a population at zero */
    const bool
        *per_capita; /* for each species, whether to solve fᵢ/xᵢ = 0, which keeps it present */
    const double *known; /* roots to steer away from, one after another */
    size_t n_known;
} HsNewtonOptions;

HsNewton *hs_newton_new(HsField *field);
void hs_newton_free(HsNewton *newton);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsNewton, hs_newton_free)

/* False if f is not finite there. */
bool hs_newton_evaluate(HsNewton *newton, const double *state);

/* Whether f vanishes to within its own rounding error: a test that needs no tolerance or scale. */
bool hs_newton_is_root(HsNewton *newton, const double *state);

/* Iterates in place. On success the workspace describes the root. */
bool hs_newton_solve(HsNewton *newton, const HsNewtonOptions *options, double *state);

/* How far rounding leaves each entry of the root just confirmed in doubt: |J⁻¹| · noise.
 * All are infinite where J is singular. */
void hs_newton_doubt(HsNewton *newton, const double *scales, const double *state, double *doubt);
