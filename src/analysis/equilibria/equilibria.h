/* All solutions of f(x, …, x) = 0, with no guess from the user. */
#pragma once

#include "model/field.h"

typedef struct {
    double *state;
    bool isolated; /* false for a sample from a line or surface of equilibria */
    bool smooth;   /* false where f has no derivative, as xy/(x + y) at the origin */
} HsEquilibrium;

typedef struct {
    size_t count;
    HsEquilibrium *items; /* in lexicographic order; no population is negative */
    double *scales;       /* a typical size of each variable, above zero */
    char *caveat;         /* a sentence if some may be missing, or NULL */
} HsEquilibria;

/* `nearby`, which may be NULL, holds the answers at similar parameter values. */
HsEquilibria *hs_equilibria_find(HsField *field, const HsEquilibria *nearby,
                                 GCancellable *cancellable);
void hs_equilibria_free(HsEquilibria *equilibria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsEquilibria, hs_equilibria_free)

/* Appends to `places`, an array of double, points (x, μ) near which a branch may turn back: every
 * closed branch does. `scales` are those of x and μ. Returns whether the search was exhaustive in
 * the core region, so that every fold there is close to one of them. */
bool hs_equilibria_bracket_folds(HsField *field, HsAxis axis, const double *scales, GArray *places,
                                 GCancellable *cancellable);

/* f(x, …, x) and its Jacobian ΣAₖ. */
void hs_steady_equations(HsField *field, const double *state, double *f, double *jacobian);

/* Whether f(x, …, x) vanishes to within its own rounding error. */
bool hs_state_is_steady(HsField *field, const double *state);

/* Newton's method from `state`, in place, until f is zero to rounding. Where it fails, the state
 * is left as it was. */
bool hs_equilibrium_refine(HsField *field, const double *scales, double *state);

/* Whether every population is above zero: coexistence. True in a model with no populations. */
bool hs_state_is_positive(const HsModel *model, const double *scales, const double *state);
