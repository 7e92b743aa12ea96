/* The search for branches that lie wholly between the values at which equilibria were sought. */
#pragma once

#include "analysis/branches/sweep-builder.h"

/* Follows those that it finds, and enters them in the builder. */
void hs_follow_isolas(HsSweepBuilder *builder);
