/* The equation E z′(s) = T g(z(s), z(s − τ₁/T), …) at every node of a profile, linearised.
 *
 * An interval's equations involve only its own nodes and earlier ones. With the periods laid end
 * to end the Jacobian is therefore block triangular, and a march through the intervals solves it
 * in time proportional to their number. Both Newton's method and the multipliers rest on that.
 *
 * Nothing acts on an absent variable, so its own action on the others changes neither the orbit
 * nor any multiplier. That is left out, which keeps the variable at exactly zero. */
#pragma once

#include "analysis/cycles/block-lu.h"
#include "analysis/cycles/profile.h"
#include "analysis/numeric/budget.h"

/* What one equation reads of one variable in an earlier interval. */
typedef struct {
    size_t row;      /* in the block */
    ptrdiff_t first; /* where that interval starts in δz */
    double weights[HS_NODES];
} HsDelayedValue;

/* Vectors over the equations go interval by interval, and within each variable by variable. */
typedef struct {
    size_t n, n_differential, intervals;
    size_t size;                 /* nodes × n */
    size_t history;              /* how many entries before the period's start are read, at most */
    double *residual;            /* size */
    double *columns[HS_SCALARS]; /* its derivative with respect to each scalar in use */

    double divergence;  /* its integral over the period, were every lag zero */
    double absent_rate; /* the most e-folds by which an absent variable changes in an interval */

    double cost, march_cost; /* of its making and of a march through it, in complex products */

    double start_slopes[HS_DEGREE]; /* the weight of an interval's start in z′ at each node */
    double *factors;
    HsBlockRow *rows;
    GArray *delayed;      /* of HsDelayedValue */
    size_t *delayed_ends; /* for each interval */
    double *scratch;
} HsCollocation;

/* The field's `parameters`, of which either may be HS_NONE, take the profile's values.
 * NULL where the equations are undefined or an interval's are singular, or if cancelled. */
HsCollocation *hs_collocation_new(HsField *field, const size_t parameters[static 2],
                                  const HsProfile *profile, const HsBudget *budget);
void hs_collocation_free(HsCollocation *collocation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCollocation, hs_collocation_free)

/* Solves J δz = forcing, which may be NULL for zero, on the intervals from `first` up to `end`.
 * `dz` holds δz like a profile's nodes, from dz[−history] on. */
void hs_collocation_march(const HsCollocation *collocation, size_t first, size_t end,
                          const double *forcing, double *dz);
