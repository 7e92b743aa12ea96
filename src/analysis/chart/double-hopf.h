/* The points where two Hopf curves of one equilibrium cross. */
#pragma once

#include "analysis/chart/curve-continuation.h"

/* Adds those of an array of HsTrace to an array of HsSpecialPoint. */
void hs_double_hopf_find(HsParameterPlane *plane, const GPtrArray *traces, GPtrArray *points);
