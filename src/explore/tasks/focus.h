/* Which equilibrium is in focus: the chosen or the main one, and after a move of the parameters the
 * one on the same branch. */
#pragma once

#include "explore/tasks/equilibria.h"

/* Sets `focus` and `focus_kind`. If the settings' anchor leads to an equilibrium that the search
 * has missed, that is returned instead, for the caller to list. */
double *hs_focus_find(HsClassifiedEquilibria *classified, HsField *field, const double *scales,
                      const HsSettings *settings, GCancellable *cancellable);

/* Adds all that says which equilibrium is in focus, but for the values. */
void hs_key_add_focus(HsKey *key, const HsSettings *settings);

/* The same without the anchor, which moves with every slider. */
void hs_key_add_choice_of_focus(HsKey *key, const HsSettings *settings);

/* Whether the panels leave it out. */
bool hs_equilibrium_is_left_out(const HsClassifiedEquilibrium *classified,
                                const HsSettings *settings);

/* Whether zero is a root, as where branches meet or turn. */
bool hs_equilibrium_is_singular(const HsClassifiedEquilibrium *classified);
