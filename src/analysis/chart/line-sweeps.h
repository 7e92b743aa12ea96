/* Seeds for curves, from a sweep along one line across the chart. */
#pragma once

#include "analysis/chart/curve-equations.h"

/* Adds to an array of HsSeed those on the line that runs along `axis` where the other parameter is
 * `level`. */
void hs_survey_line(HsParameterPlane *plane, size_t axis, double level, GPtrArray *seeds);
