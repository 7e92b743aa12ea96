/* The special points along a curve: the zeros of its test functions. */
#pragma once

#include "analysis/chart/curve-equations.h"
#include "analysis/numeric/continuation.h"

/* The test functions are those of each HsSpecialKind, and one more. */
typedef unsigned HsTest;
enum {
    HS_TEST_TURN = HS_CUSP + 1, /* Re dλ/dτ, which vanishes where τⱼ⁺ meets τⱼ⁻ */
    HS_TEST_COUNT,
};

/* The test functions at one point of a curve. */
typedef struct {
    double tests[HS_TEST_COUNT]; /* 0 for those that do not apply */
    double l1;
    double constraints; /* their determinant, or 1 if there are none */
    int direction;      /* in which roots cross as the delay axis rises */
} HsTestValues;

/* Those at the place that the locus last visited. */
HsTestValues hs_test_values_of(HsLocus *locus);

/* Finds the zero of a test within the tracer's last step, given the values at its ends. */
bool hs_special_locate(HsLocus *locus, HsTracer *tracer, HsTest test, const HsTestValues ends[2],
                       double *place);

/* Adds a point to an array of HsSpecialPoint, unless it is there already. `second_omega` is that of
 * a double Hopf point, or 0. */
void hs_special_record(HsParameterPlane *plane, HsSpecialKind kind, const double *place,
                       double second_omega, const double *scales, GPtrArray *points);
