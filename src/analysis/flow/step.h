/* One attempt at a step, by either method, and the measure of its error. Private to this folder. */
#pragma once

#include "analysis/flow/system.h"

/* The smallest size at which a variable is followed. */
#define HS_LEAST_VALUE 1e-290

/* What is known of one variable's size. */
typedef struct {
    double peak;       /* its greatest so far */
    double floor;      /* the error is relative to at least this: 0 while it keeps its sign */
    double noise;      /* the rounding error in its rate */
    double most_noise; /* the most that this adds up to, against the variable's own damping */
    double noted_size; /* its size when the noise was measured */
    double least;      /* a value below this is taken as zero */
    bool changes_sign, underflowed;
} HsMagnitude;

typedef struct {
    HsSystem *system;
    double tolerance;
    double least_share; /* see hs_step_allowance */
    HsMagnitude *magnitudes;

    double t, h;
    double *y, *rate;         /* at the start; n entries each */
    double *y_end, *rate_end; /* these and the piece's differential variables are the results */
    HsPiece *piece;
} HsStep;

/* The error allowed in variable i. It is relative to the value, or to a hundred times the change
 * within the step if that is less, so that a small oscillation about a large mean still grows or
 * decays at its true rate. */
static inline double hs_step_allowance(const HsStep *step, size_t i)
{
    const HsMagnitude *magnitude = &step->magnitudes[i];
    const double size = MAX(fabs(step->y[i]), fabs(step->y_end[i]));
    const double change = step->h * (fabs(step->rate[i]) + fabs(step->rate_end[i]));
    const double measure = MIN(size, 100 * change + step->least_share * size);

    return step->tolerance * (measure + magnitude->floor + HS_LEAST_VALUE) +
           MIN(step->h * magnitude->noise, magnitude->most_noise);
}

/* The larger of the two, where NaN counts as infinite. */
static inline double hs_worse(double error, double other)
{
    return other <= error ? error : isnan(other) ? INFINITY : other;
}

/* Each method returns its error over the allowance: infinite if the step could not be taken. */

/* dormand-prince.c. `stages` is scratch for 5 n numbers. */
double hs_explicit_step(HsStep *step, double *stages);

/* radau.c */
typedef struct HsImplicit HsImplicit;

HsImplicit *hs_implicit_new(size_t n, size_t m);
void hs_implicit_free(HsImplicit *implicit);

/* It starts from the system's guess at the step, and improves that as it goes. */
double hs_implicit_step(HsStep *step, HsImplicit *implicit);
