/* Interval arithmetic: bounds on an expression over a whole box of inputs. */
#pragma once

#include "model/algebra/tape.h"

/* Holds every value taken where the expression is defined. A point at which a divisor is zero
 * counts as undefined, unless the dividend is zero too. Either end may be infinite; neither is
 * NaN. If there are no values, low > high. */
typedef struct {
    double low, high;
    bool gaps;  /* it may be undefined somewhere */
    bool jumps; /* it may be discontinuous somewhere */
} HsInterval;

static inline bool hs_interval_is_empty(HsInterval x)
{
    return x.low > x.high;
}

/* Operands that the operation does not take must repeat the first. */
HsInterval hs_interval_apply(HsOp op, HsInterval a, HsInterval b, HsInterval c);

/* Runs a tape with the state inputs ranging over `box`, t over all time, and one parameter over
 * its range unless `varied` is NULL.
 * `registers` have been set up; `intervals` receives the bounds of each register. */
void hs_tape_enclose(const HsTape *tape, const double *registers, const HsRange *box,
                     const HsAxis *varied, HsInterval *intervals);

/* Copies out the bounds of the first n roots, and unless `jacobian` is NULL, those of their n × n
 * derivatives, which are the roots from `first_derivative` on. The derivatives of a root that may
 * jump are unbounded. Returns whether each of the n is defined somewhere. */
bool hs_tape_read_bounds(const HsTape *tape, const HsInterval *intervals, size_t n, HsRange *values,
                         size_t first_derivative, HsRange *jacobian);
