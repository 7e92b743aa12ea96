/* A search for equilibria, and the roots that it has found. Private to this folder. */
#pragma once

#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/reduced-system.h"
#include "analysis/numeric/budget.h"

#define HS_LAST_DIGITS 1e-14 /* relative: what rounding leaves open in a simple root */

/* The core reaches this many times a variable's scale; the shells, these many times the core. */
#define HS_CORE_REACH 10.0
#define HS_NEAR_REACH 1e4
#define HS_FAR_REACH 1e30

enum {
    HS_MOST_EQUILIBRIA = 64,
    HS_MOST_OPERATIONS = 3000000, /* hs_field_cost times a region's boxes, or Newton steps */
};

typedef struct {
    double *state;
    double *doubt; /* how far rounding may have moved each entry */
    bool isolated;
} HsRoot;

typedef struct {
    HsField *field;
    size_t n;
    HsNewton *newton;
    HsReducedSystem *reduced; /* the equations being subdivided, or NULL for the field's own */
    HsBudget boxes;           /* for the region being searched */
    double *scales;           /* the sizes that the model suggests */
    HsRange *core;            /* the region that is searched first and hardest */
    bool *linear;     /* for each variable, whether it is a population in which f is linear */
    GArray *roots;    /* of HsRoot */
    size_t n_samples; /* the roots that are not isolated */
    bool on_trial;    /* whether there are few boxes, and any left over mean failure */
    bool continuum;   /* whether such a root was met */
    bool overflowed;  /* whether a root was dropped for want of room */
} HsSearch;

static inline size_t hs_search_count_unknowns(const HsSearch *search)
{
    return search->reduced != NULL ? search->reduced->n_unknowns : search->n;
}

/* The variable along a side of the boxes. */
static inline size_t hs_search_variable(const HsSearch *search, size_t side)
{
    return search->reduced != NULL ? search->reduced->unknowns[side] : side;
}

/* root-classification.c */

void hs_root_clear(void *root);

/* The greatest difference of two entries, as a fraction of the size or scale of the first. */
double hs_search_distance(const HsSearch *search, const double *a, const double *b);

bool hs_search_is_in_core(const HsSearch *search, const double *state);

/* Records the root that the Newton workspace has just confirmed, unless it is known or has a
 * negative population. It may improve the state. Returns whether it was new. */
bool hs_search_record(HsSearch *search, double *state);

/* Runs Newton's method from `state`, in place, and records where it ends. */
bool hs_search_try(HsSearch *search, const HsNewtonOptions *options, double *state);

/* The same from the root of a reduced system. Returns whether that is accounted for: the field has
 * a root there, or it lies beyond the near shell. */
bool hs_search_confirm(HsSearch *search, double *state);

/* interval-search.c */

/* Searches a region, as far as the boxes last. Returns whether no other root can lie there. */
bool hs_search_subdivide(HsSearch *search, const HsRange *region);

/* The same with a parameter as the last of the sides and scales. Appends the centres of the boxes
 * that may hold a fold. Returns whether the budget was enough to make them all small. */
bool hs_search_subdivide_for_folds(HsSearch *search, size_t parameter, const HsRange *region,
                                   const double *scales, GArray *centres);

/* multistart.c */

/* Tries a first run, the roots of `nearby` (which may be NULL), and if `widely` random starts. */
void hs_search_multistart(HsSearch *search, const HsEquilibria *nearby, bool widely);
