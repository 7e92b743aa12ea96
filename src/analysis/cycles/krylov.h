/* Linear systems and eigenvalues of an operator that is known only by its action, and whose
 * spectrum gathers at one point, as a delay equation's does. GSL's solvers need the entries. */
#pragma once

#include "analysis/numeric/budget.h"

typedef struct {
    size_t size;
    void (*apply)(const double *x, double *y, void *data);
    void *data;
    double cost; /* of `apply` */
    HsBudget *budget;
} HsLinearMap;

/* Arnoldi's relation A Vₖ = Vₖ₊₁ H, with orthonormal columns V and a Hessenberg matrix H. */
typedef struct {
    HsLinearMap map;
    size_t steps;
    GPtrArray *basis;   /* the columns of V */
    GPtrArray *columns; /* those of H */
} HsArnoldi;

/* `start` may be NULL for a generic vector. */
HsArnoldi *hs_arnoldi_new(const HsLinearMap *map, const double *start);
void hs_arnoldi_free(HsArnoldi *arnoldi);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsArnoldi, hs_arnoldi_free)

/* Adds a column. False if it is not finite, or if the budget is used up. */
bool hs_arnoldi_step(HsArnoldi *arnoldi);

/* Fills the square part of H, row-major. */
void hs_arnoldi_matrix(const HsArnoldi *arnoldi, double *matrix);

/* x = Vₖ y */
void hs_arnoldi_expand(const HsArnoldi *arnoldi, const double *y, double *x);

/* GMRES: overwrites the right-hand side `x` with a solution whose residual is smaller by the factor
 * `tolerance`, or as near to that as rounding allows. */
bool hs_gmres(const HsLinearMap *map, double tolerance, double *x);

/* The same numbers at every call, of size about 1, with no pattern that a model might share. */
static inline double hs_generic_number(size_t index)
{
    return (double)((index + 1) * (index + 7) * 2654435761U % 1021) / 510 - 1;
}
