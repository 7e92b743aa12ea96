/* A snapshot in words. All text is plain UTF-8, translated. */
#pragma once

#include "explore/snapshot.h"

/* A number for people: `digits` significant digits, a real minus sign, the locale's point. */
char *hs_word_number(double value, int digits);

/* "τ₀⁺" along a delay; otherwise "Hopf", "fold", "branch point" and so on. */
char *hs_word_bifurcation(const HsModel *model, size_t parameter, const HsBifurcation *bifurcation);

/* What stands for that where room is short: "BP", "SIB" or "BT"; NULL if it is short already. */
const char *hs_word_bifurcation_briefly(HsBifurcationKind kind);

const char *hs_word_equilibrium_type(HsEquilibriumType type);
const char *hs_word_cycle_event(HsCycleEventKind kind);
const char *hs_word_special_point(HsSpecialKind kind);

/* "(2, 0.675)", or a few named values where there are many variables. */
char *hs_word_state(const HsModel *model, const double *state, int digits);

/* "H = 0.05" */
char *hs_word_value(const HsModel *model, size_t parameter, double value);

/* "τ₀⁺ = 1.528", or "the fold at H = 0.1875". */
char *hs_word_landmark(const HsModel *model, size_t parameter, const HsBifurcation *bifurcation);

/* "Conditionally stable", "2 stability switches" and so on. */
char *hs_word_verdict(const HsSwitching *switching);

/* Why a model that is not autonomous has no equilibria to analyse; NULL for any other. */
const char *hs_word_not_autonomous(const HsModel *model);

/* One plain sentence on the state of things. */
char *hs_word_status(const HsSnapshot *snapshot);

/* One part of the answer to "Why?": a heading, some text, and perhaps a table. */
typedef struct {
    char *heading;
    char *text;      /* or NULL */
    GPtrArray *rows; /* of GStrv, the column heads first; may be empty */
} HsExplanation;

/* The numbers behind the status, as an array of HsExplanation. */
GPtrArray *hs_word_explanations(const HsSnapshot *snapshot);
