/* The orbits of a branch between two neighbours, and the search for a special one among them. */
#pragma once

#include "analysis/cycles/corrector.h"

/* What the parameter does at an end of a bracket. At the last two it changes as the square of the
 * distance along the branch. */
typedef enum {
    HS_END_PLAIN,
    HS_END_FOLD,
    HS_END_BIRTH, /* a Hopf point, or the start of a doubled branch */
} HsEndKind;

typedef struct {
    const HsProfile *point;
    HsEndKind kind;
} HsBracketEnd;

/* A function of a solution, for which the corrector is linearised. NaN if it cannot be told. */
typedef double (*HsOrbitTest)(HsCorrector *corrector, const HsProfile *solution,
                              const HsProfile *heading, const void *data);

typedef struct {
    HsOrbitTest test;
    const void *data;
    double at_start, at_end; /* its values */
} HsBracketSearch;

/* Each of these gives NULL on failure, and otherwise leaves the corrector linearised there. */

/* The solution at which the test is zero, and the fraction of the bracket at which that lies. */
HsProfile *hs_bracket_locate(HsCorrector *corrector, const HsProfile *start, const HsProfile *end,
                             const HsBracketSearch *search, double *fraction);

/* The solution at exactly this value of the parameter, which lies between those of the ends. */
HsProfile *hs_bracket_at_value(HsCorrector *corrector, HsBracketEnd start, HsBracketEnd end,
                               double value);
