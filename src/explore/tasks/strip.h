/* The part of a sweep that the strip and a slider's marks show: one branch, between its folds. */
#pragma once

#include "explore/tasks/equilibria.h"

typedef struct {
    size_t branch;     /* or HS_NONE */
    GArray *stretches; /* of HsStretch, or NULL */
    GPtrArray *points; /* the sweep's HsBifurcation at their ends */
} HsStrip;

/* That of the equilibrium in focus. If it is no state of coexistence, and the user has not chosen
 * it, a branch of coexistence elsewhere in the range takes its place. */
HsStrip *hs_strip_find(const HsSweep *sweep, const HsField *field, const HsSettings *settings,
                       const HsClassifiedEquilibria *classified);
void hs_strip_free(HsStrip *strip);

/* Whether two values of the sweep's parameter, such as a point's and a stretch's end, are one. */
bool hs_strip_is_same_value(const HsSweep *sweep, double a, double b);
