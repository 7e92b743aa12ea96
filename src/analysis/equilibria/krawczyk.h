/* What interval arithmetic shows of one box. Private to this folder. */
#pragma once

#include "analysis/equilibria/reduced-system.h"
#include "model/field.h"

/* The width at which a side is narrow enough, as a fraction of its distance from zero. */
#define HS_FINEST_SIDE 1e-8

typedef struct {
    HsField *field;
    HsReducedSystem *reduced; /* the equations to take in place of the field's, or NULL */
    size_t n;                 /* unknowns */
    size_t parameter;         /* of a side after those, or HS_NONE */
    size_t n_sides;
    HsRange *box;
    HsRange *f, *jacobian; /* over the box as it was before the last test shrank it */
    HsRange *probe, *probe_f;
    double *point, *sizes, *inverse, *factors, *column;
    size_t *pivots;
    bool *vanishes; /* entry (i, j): whether fᵢ = 0 wherever xⱼ = 0 */
} HsKrawczyk;

typedef enum {
    HS_BOX_EMPTY,
    HS_BOX_UNDECIDED,
    HS_BOX_SHRUNK,  /* to a fraction of its size */
    HS_BOX_REGULAR, /* it holds at most one root */
} HsBoxVerdict;

/* For boxes within a region, which is its first box. */
HsKrawczyk *hs_krawczyk_new(HsField *field, HsReducedSystem *reduced, size_t parameter,
                            const HsRange *region);
void hs_krawczyk_free(HsKrawczyk *s);

/* Shrinks the box, and keeps its roots. */
HsBoxVerdict hs_krawczyk_test(HsKrawczyk *s);

/* Whether f is unbounded because of side j: with that side fixed, it no longer is. */
bool hs_krawczyk_crosses_pole(HsKrawczyk *s, size_t j);

/* Whether side j makes a fair share of the change in some fᵢ across the box. */
bool hs_krawczyk_side_matters(const HsKrawczyk *s, size_t j);

static inline double hs_range_middle(HsRange range)
{
    return range.low / 2 + range.high / 2;
}

static inline double hs_range_magnitude(HsRange range)
{
    return MAX(fabs(range.low), fabs(range.high));
}

bool hs_ranges_are_bounded(size_t count, const HsRange *ranges);
