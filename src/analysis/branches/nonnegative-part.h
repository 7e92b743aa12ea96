/* The part of a sweep in which none of some variables is negative. */
#pragma once

#include "analysis/branches/sweep.h"

/* Whether a variable that `populations` flags is below zero. That may be NULL, for none. */
bool hs_state_is_negative(size_t n, const bool *populations, const double *scales,
                          const double *state);

/* Cuts away the pieces of branches, and the bifurcations, at which that is so. */
void hs_sweep_keep_nonnegative(HsSweep *sweep, const bool *populations);
