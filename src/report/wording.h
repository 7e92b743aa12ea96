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
const char *hs_word_cycle_event(const HsCycleEvent *event);
const char *hs_word_curve(const HsCurve *curve);
const char *hs_word_special_point(HsSpecialKind kind);

/* "(0.1, 2)" and "0.1 to 2" */
char *hs_word_point(HsPoint at, int digits);
char *hs_word_range(HsRange range, int digits);

/* A pin's label, or else its values that differ from the sliders' or from another pin's. */
char *hs_word_pin(const HsSettings *settings, const HsPin *pin);

/* "(2, 0.675)", or a few named values where there are many variables. */
char *hs_word_state(const HsModel *model, const double *state, int digits);

/* "H = 0.05" */
char *hs_word_value(const HsModel *model, size_t parameter, double value);

/* "τ₀⁺ = 1.528", or "the fold at H = 0.1875". */
char *hs_word_bifurcation_in_full(const HsModel *model, size_t parameter,
                                  const HsBifurcation *bifurcation);

/* "Conditionally stable", "2 stability switches" and so on. */
char *hs_word_verdict(const HsSwitching *switching);

/* One plain sentence on the state of things. */
char *hs_word_status(const HsSnapshot *snapshot);
