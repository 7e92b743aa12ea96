/* Brent's method for a zero of a function of one variable. */
#pragma once

#include "model/basics.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

/* The function must differ in sign at the ends of the bracket. NaN if the steps do not narrow that
 * to `absolute` plus `relative` times the zero. */
static inline double hs_find_zero(double (*function)(double x, void *data), void *data,
                                  HsRange bracket, double absolute, double relative, int most_steps)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function wrapped = {function, data};
    double zero = NAN;

    if (solver == NULL)
        return NAN;
    int status = gsl_root_fsolver_set(solver, &wrapped, bracket.low, bracket.high);
    for (int step = 0; step < most_steps && status == GSL_SUCCESS && isnan(zero); step++) {
        status = gsl_root_fsolver_iterate(solver);
        bracket = (HsRange){gsl_root_fsolver_x_lower(solver), gsl_root_fsolver_x_upper(solver)};
        if (status == GSL_SUCCESS &&
            hs_range_width(bracket) <= absolute + relative * fabs(bracket.low))
            zero = gsl_root_fsolver_root(solver);
    }
    gsl_root_fsolver_free(solver);
    return zero;
}
