/* The search for a point of codimension two beyond the chart. */
#pragma once

#include "explore/snapshot.h"

/* Surveys the other pairs of parameters over their sliders, for as long as a budget lasts. */
HsElsewhere *hs_elsewhere_find(const HsSettings *settings, GCancellable *cancellable);
void hs_elsewhere_free(HsElsewhere *elsewhere);
