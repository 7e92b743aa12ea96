/* The normal form at a double zero root. */
#pragma once

#include "analysis/chart/chart.h"
#include "analysis/chart/parameter-plane.h"

/* Fills the form of a point whose position and state are known. */
bool hs_takens_form_find(HsParameterPlane *plane, HsSpecialPoint *point,
                         const double *state_scales);
