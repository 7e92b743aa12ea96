/* A model as the steppers see it: y′ = F(t, y) in the m differential variables, with the delayed
 * values looked up and the constraints solved inside F. Private to this folder. */
#pragma once

#include <float.h>

#include "analysis/flow/past.h"
#include "analysis/flow/simulate.h"

typedef struct {
    double lag; /* the latest value, where it varies */
    bool varies;
    size_t cursor;
    size_t n_reads;
    size_t *reads; /* the variables read at this lag */
} HsLagReader;

typedef struct HsConstraints HsConstraints;

typedef struct {
    HsField *field;
    size_t n, m;
    bool backwards; /* F is −f */
    const HsHistory *history;
    double start_time;

    double now; /* where the past ends */
    HsPast past;
    HsPiece *ahead;    /* a guess at the step being tried, for lags that fall within it */
    bool looked_ahead; /* set whenever that guess is used */

    /* Moves each delayed time a hair, to choose the side of a jump that it falls on. */
    double bias;

    size_t n_delays;
    HsLagReader *delays;              /* for lags 1, 2, … */
    double shortest_lag, longest_lag; /* of those above zero, so far */
    bool reads_past_algebraic;
    bool fits_algebraic; /* whether pieces must describe algebraic variables, not just guess */

    /* As in HsField. Its first m entries are F's argument, and F updates the algebraic ones. */
    double *u;
    double *jacobians;
    HsConstraints *constraints; /* or NULL */
    HsRunEnding fault;          /* why F last failed */
} HsSystem;

void hs_system_init(HsSystem *system, HsField *field, const HsHistory *history, double start_time);

/* The same with every lag set to zero. */
void hs_system_init_steady(HsSystem *system, HsField *field);

void hs_system_clear(HsSystem *system);

/* Times closer than this count as one. */
static inline double hs_system_resolution(const HsSystem *system, double t)
{
    return 8 * DBL_EPSILON * (fabs(t) + fabs(system->start_time));
}

/* F, at the state in u. `rates` has room for n. It may succeed with rates that are not finite. */
bool hs_system_rates(HsSystem *system, double t, double *rates);

/* The same at one time of a piece, whose algebraic entries serve as guesses. */
bool hs_system_rates_on(HsSystem *system, const HsPiece *piece, double t, double *rates);

/* The m × m matrix ∂F/∂y at the state in u. A lag counts by the share of a step h that it
 * overlaps. */
bool hs_system_jacobian(HsSystem *system, double t, double h, double *jacobian);

/* constraints.c */

HsConstraints *hs_constraints_new(const HsField *field);
void hs_constraints_free(HsConstraints *constraints);

void hs_constraints_set_tolerance(HsConstraints *constraints, double tolerance);

/* Solves for the algebraic entries of u from close by, and fills all n rates. It fails rather
 * than leave the branch of solutions that the run is on. */
bool hs_constraints_follow(HsSystem *system, double t, double *rates);

/* The same from a rough guess, as at the start or after a jump. It chooses the branch. */
bool hs_constraints_seek(HsSystem *system, double t, double *rates);

/* How far ∂g/∂z is from singular: its determinant, over the largest that the run has seen. */
double hs_constraints_health(const HsConstraints *constraints);

/* Eliminates the algebraic rows and columns of an n × n matrix, in place. */
bool hs_constraints_eliminate(HsSystem *system, double *matrix);
