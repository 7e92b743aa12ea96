/* The defining equations of the special points within the tracer's last step along a branch.
 * With F(x, μ) = f(x, …, x, μ), J = ∂F/∂x, and G the derivative of the constraints with respect to
 * the algebraic variables:
 *
 *     fold              det J = 0, and the branch turns back
 *     branch point      F′ = (J, ∂F/∂μ) drops in rank
 *     Hopf point        re λ = 0 for a root with im λ > 0
 *     double zero       det Δ(0) = 0 all along, and (det Δ)′(0) = 0
 *     singularity       det G = 0, and the fastest rate is infinite
 *
 * A change of sign is no proof of these, for poles, kinks and rounding change signs too. Nor is a
 * small value, which depends on the units. An equation holds where its left side is far smaller
 * than just before and just after, and grows away from there. */
#pragma once

#include "analysis/branches/root-tracking.h"

bool hs_is_fold(const HsRootMonitor *monitor, const double *place);
/* For a turn as slight as that of μ = x⁴, where signs alone may be rounding. */
bool hs_is_flat_fold(const HsRootMonitor *monitor, const double *place);
bool hs_is_branch_point(const HsRootMonitor *monitor, const double *place);
bool hs_is_hopf_point(const HsRootMonitor *monitor, const double *place, double omega);
bool hs_is_singularity(const HsRootMonitor *monitor, const double *place);

/* These need no roots. False if the step holds no such point. */
bool hs_locate_branch_point(const HsRootMonitor *monitor, double *place);

/* For a degenerate branch. `rate` is the fastest at the start of the step. The kind is a branch
 * point where the second zero root has an eigenvector of its own. */
bool hs_locate_double_zero(const HsRootMonitor *monitor, double rate, double *place,
                           HsBifurcationKind *kind);

/* Where G first turns singular. Returns in how many directions it does within the step. */
size_t hs_locate_singular_constraint(const HsRootMonitor *monitor, double *place);
