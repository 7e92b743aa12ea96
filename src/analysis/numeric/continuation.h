/* Pseudo-arclength continuation of the curve F(y) = 0, with F from ℝⁿ to ℝⁿ⁻¹ and a small, dense
 * Jacobian. Lengths and angles are measured in the scaled unknowns yᵢ / scaleᵢ. */
#pragma once

#include "model/basics.h"

#define HS_SAME_PLACE 1e-6 /* scaled: far above the error of a point, and far below a step */

/* Fills the n − 1 residuals and their (n − 1) × n Jacobian. False where F is undefined. */
typedef bool (*HsCurveEquations)(const double *y, double *residual, double *jacobian, void *data);

/* A function along the curve whose sign change marks a special point. */
typedef double (*HsCurveTest)(const double *y, const double *tangent, void *data);

typedef struct {
    size_t n;
    HsCurveEquations equations;
    void *data;
    const double *scales; /* the caller may change their values between steps */
    double longest_step;
    double greatest_sag; /* how far the curve may stray from the chord of one step */
} HsCurveProblem;

/* The inner product in the scaled unknowns. */
double hs_scaled_dot(const HsCurveProblem *problem, const double *a, const double *b);

typedef struct {
    HsCurveProblem problem;
    double *point, *tangent;                   /* the tangent has scaled length 1 */
    double *previous_point, *previous_tangent; /* where the last step began */
    double step;                               /* the next one's length */
    double *scratch;
    size_t *pivots;
} HsTracer;

HsTracer *hs_tracer_new(const HsCurveProblem *problem);
void hs_tracer_free(HsTracer *tracer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTracer, hs_tracer_free)

/* Corrects `guess` onto the curve, and heads along `direction` (NULL for either way). */
bool hs_tracer_start(HsTracer *tracer, const double *guess, const double *direction);

/* Takes one step. False if the curve is lost even at the shortest step. */
bool hs_tracer_step(HsTracer *tracer);

/* The point of the curve `fraction` of the way through the last step. `tangent` may be NULL. */
bool hs_tracer_point_at(HsTracer *tracer, double fraction, double *y, double *tangent);

/* Finds the zero of `test` within the last step, whose ends must differ in sign. */
bool hs_tracer_locate(HsTracer *tracer, HsCurveTest test, void *data, double *y);

/* Finds where unknown `index` equals `value` within the last step. */
bool hs_tracer_locate_value(HsTracer *tracer, size_t index, double value, double *y);

/* Whether the last step passed through `y`. Its end counts, and its beginning does not. */
bool hs_tracer_passed(HsTracer *tracer, const double *y);
