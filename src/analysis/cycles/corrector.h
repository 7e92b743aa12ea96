/* Newton's method for periodic orbits, and the lengths and angles by which they are followed.
 *
 * Along one parameter the period is an unknown. In two it is given, and both parameters are
 * unknowns: that is how a homoclinic curve is followed. With a condition, all three are unknowns:
 * that is how a curve of bifurcations of cycles is. */
#pragma once

#include "analysis/cycles/collocation.h"
#include "analysis/cycles/isotropy.h"
#include "analysis/numeric/budget.h"

/* The error allowed (see hs_mesh_error) along a branch, and in an orbit or point that is asked
 * for. */
#define HS_BRANCH_TOLERANCE 1e-7
#define HS_FINE_TOLERANCE 1e-9
#define HS_REMESH_ERROR 1e3 /* a new mesh may move an orbit by so many tolerances */
#define HS_SAME_ORBIT 1e-6  /* of the parameter's unit: the error between two solutions */

/* In two parameters the cycles form a surface, on which an equation g = 0 marks a curve. */
typedef struct {
    /* g where the corrector is linearised, or NaN. Without it, a solution differs from its guess at
     * right angles to `across` too. */
    double (*test)(const HsProfile *point, const HsProfile *normal, void *data);
    void *data;
    HsProfile *across; /* a direction of length 1 in the surface, in which g changes */
    double slope;      /* of g that way. Each solution brings it up to date */
    double accuracy;   /* the last step of Newton's method is shorter */
} HsCondition;

typedef struct {
    HsField *field; /* a copy */
    size_t parameters[2];
    double units[HS_SCALARS]; /* the change in each that has length 1; ∞ for a given period */
    double *sizes;            /* and that in each coordinate */
    double tolerance;
    double finest;              /* that to which a bifurcation is located */
    const HsIsotropy *isotropy; /* the symmetries that every solution is given, or NULL */
    HsCondition *condition;     /* or NULL */
    HsBudget *budget;           /* all fails once it is used up; at first it has no bound */
    HsCollocation *collocation; /* at the last solution */
    int iterations;             /* that it took */
    HsBudget marches; /* in mesh intervals solved; it is for the caller to heed this one */
} HsCorrector;

/* There are one or two axes, and a parameter's unit is the width of its range. */
HsCorrector *hs_corrector_new(const HsField *field, size_t n_axes, const HsAxis *axes,
                              double tolerance, GCancellable *cancellable);
void hs_corrector_free(HsCorrector *corrector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCorrector, hs_corrector_free)

/* Measures the coordinates against this orbit's size from now on. */
void hs_corrector_measure(HsCorrector *corrector, const HsProfile *orbit);

double hs_corrector_dot(const HsCorrector *corrector, const HsProfile *a, const HsProfile *b);
double hs_corrector_norm(const HsCorrector *corrector, const HsProfile *change);

/* Sets `collocation` for a profile that is a solution already. */
bool hs_corrector_linearise(HsCorrector *corrector, const HsProfile *solution);

/* The solution in phase with `guess` that differs from it at right angles to `normal`, or, for
 * NULL, has the same parameters. Its mesh is refined as the tolerance requires. NULL on failure. */
HsProfile *hs_corrector_solve(HsCorrector *corrector, const HsProfile *guess,
                              const HsProfile *normal);

/* The unit tangent at the last solution, on the side of `heading`. Where the period is given, the
 * tangent changes it as `heading` does. */
HsProfile *hs_corrector_tangent(HsCorrector *corrector, const HsProfile *solution,
                                const HsProfile *heading);

/* With a condition: the first `count` of two tangents to the surface, where the corrector is
 * linearised. The first has the inner products 1 with `across` and 0 with `normal`, and the second
 * 0 and 1. A `rough` one is good to three digits. */
bool hs_corrector_surface_tangents(HsCorrector *corrector, const HsProfile *point,
                                   const HsProfile *normal, bool rough, size_t count,
                                   HsProfile **tangents);
