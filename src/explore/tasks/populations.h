/* The variables that are shown as populations although the model declares none. */
#pragma once

#include "analysis/branches/nonnegative-part.h"
#include "explore/tasks/task.h"

bool hs_model_declares_populations(const HsModel *model);

/* A flag for each variable that starts nonnegative in every run, that the equations keep so, and
 * that is not negative at an equilibrium which the user chose. With an axis, they keep it so over
 * that whole range. NULL if there is none, or if the model declares its own. */
bool *hs_populations_infer(const HsSettings *settings, const HsAxis *axis,
                           const HsEquilibria *equilibria);

/* Whether equilibria at which such a variable is negative are left out of the panels. */
bool hs_settings_hide_negative(const HsSettings *settings);

/* Adds that, and what besides the values decides the populations. */
void hs_key_add_populations(HsKey *key, const HsSettings *settings);
