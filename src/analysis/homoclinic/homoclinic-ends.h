/* The true end of a homoclinic curve, which a cycle of finite period can only come close to. */
#pragma once

#include "analysis/homoclinic/homoclinic-continuation.h"

/* Looks just beyond the place where a tracer has stopped for a Bogdanov–Takens point at which its
 * loop shrinks away, a curve on which its saddle ceases to be one, or the chart's edge. `others`
 * holds points outside the chart. Gives the end and the saddle there. */
bool hs_homoclinic_end_find(const GPtrArray *others, const HsLoopTracer *tracer, HsPoint *end,
                            double *saddle);
