/* Every branch of equilibria along one parameter, with its stability and bifurcations. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "analysis/normal-forms/hopf.h"

typedef enum {
    HS_HOPF,
    HS_FOLD,
    HS_BRANCH_POINT,
    HS_SINGULARITY, /* a constraint turns singular, and a root passes through infinity */
    HS_DOUBLE_ZERO, /* Bogdanov–Takens: a real root crosses zero, where another one stays */
} HsBifurcationKind;

typedef struct {
    HsBifurcationKind kind;
    double value;
    double *state;
    size_t branch;
    /* For a Hopf point: */
    HsHopf hopf;
    HsComplex *eigenvector;
    size_t j; /* along a delay, the j of τⱼ±, whose sign is that of the speed; else HS_NONE */
} HsBifurcation;

/* A polyline in the order of continuation. Its bifurcations are among its points. Angles are in
 * their ranges, so a piece leads to that copy of its last point which is nearest to its first. */
typedef struct {
    size_t count;
    double *values;
    double *states;   /* count × n */
    size_t *unstable; /* unstable roots between points i and i + 1; HS_NONE if unknown */
    bool *marginal;   /* whether a root stays on the axis between them */
} HsBranch;

typedef struct {
    HsAxis axis;
    size_t n;
    double *scales; /* a typical size of each variable */
    size_t n_branches;
    HsBranch *branches;
    size_t n_bifurcations;
    HsBifurcation *bifurcations; /* by value */
    double effort;               /* what it spent of its budget */
    char *caveat;                /* a sentence if something may be missing, or NULL */
} HsSweep;

typedef struct {
    HsRange range;
    size_t unstable;
    bool stable; /* asymptotically: no root on the axis either */
} HsStretch;

/* `here` holds the equilibria at the field's own values. The sweep covers their branches and all
 * others in the range, so it serves for any value of the parameter within it. */
HsSweep *hs_sweep_find(const HsField *field, HsAxis axis, const HsEquilibria *here,
                       GCancellable *cancellable);

/* The same, for sweeps that differ only in a pure delay and so meet the same equilibria. `found`
 * is empty for the first of them, which fills it with HsEquilibria for the others. It does not
 * search for narrow closed branches. */
HsSweep *hs_sweep_find_sharing(const HsField *field, HsAxis axis, const HsEquilibria *here,
                               GPtrArray *found, GCancellable *cancellable);

/* The same with fewer searches for new branches, for a caller whose sweeps cross one another. */
HsSweep *hs_sweep_find_lightly(const HsField *field, HsAxis axis, const HsEquilibria *here,
                               GCancellable *cancellable);

void hs_sweep_free(HsSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSweep, hs_sweep_free)

/* The branch through an equilibrium at the field's values, or HS_NONE. */
size_t hs_sweep_find_branch(const HsSweep *sweep, const HsField *field, const double *state);

/* A branch point lies on two branches. */
bool hs_sweep_is_on_branch(const HsSweep *sweep, const HsBifurcation *point, size_t branch);

/* The HsStretch parts of the range, in order, on the branch through that equilibrium, as far as
 * its nearest fold on each side. */
GArray *hs_sweep_stretches(const HsSweep *sweep, const HsField *field, const double *state);
