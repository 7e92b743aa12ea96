/* Which equilibrium is in focus: the chosen or the main one, and after a move of the parameters the
 * one on the same branch. */
#pragma once

#include "explore/tasks/equilibria.h"

/* Sets `focus` and `focus_kind`. `chosen` and `anchor` are as in HsSettings. If the anchor leads
 * to an equilibrium that the search has missed, that is returned instead, for the caller to list.
 */
double *hs_focus_find(HsClassifiedEquilibria *classified, HsField *field, const double *scales,
                      size_t chosen, const HsAnchor *anchor);

/* Whether zero is a root, as where branches meet or turn. */
bool hs_equilibrium_is_singular(const HsClassifiedEquilibrium *classified);
