/* The variables that are shown as populations although the model declares none. */
#pragma once

#include "analysis/branches/nonnegative-part.h"
#include "explore/tasks/task.h"

bool hs_model_declares_populations(const HsModel *model);

/* Lower for an equilibrium of more interest: coexistence first, then anything but a saddle, then
 * the nearest to the model's start. */
double hs_equilibrium_rank(const HsModel *model, const double *scales, const double *state,
                           bool coexistence, size_t unstable);

/* A flag for each variable that starts nonnegative in every run, that the equations keep so, and
 * that is not negative at an equilibrium which the user chose. With an axis, they keep it so over
 * that whole range. NULL if there is none, or if the model declares its own. */
bool *hs_populations_infer(const HsSettings *settings, const HsAxis *axis,
                           const HsEquilibria *equilibria);

/* The model of `analysed` for the chart: unless negative equilibria are asked for, it declares the
 * variables that are populations all over that. `equilibria` may be NULL. */
HsModel *hs_populations_declare(const HsSettings *settings, const HsField *analysed,
                                const HsEquilibria *equilibria, GCancellable *cancellable);

/* Whether equilibria at which such a variable is negative are left out of the panels. */
bool hs_settings_hide_negative(const HsSettings *settings);

/* Adds that, and what besides the values decides the populations. */
void hs_key_add_populations(HsKey *key, const HsSettings *settings);
