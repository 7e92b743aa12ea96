/* What a model opens on if its text does not say: a parameter, and a pair, along which the
 * equilibrium in focus changes its stability, with sliders that reach that far.
 * docs/methods/first-picture.md gives the rules. */
#pragma once

#include "work/work.h"

/* Whether the text leaves that open: it has no saved settings and no scenes of ours. */
bool hs_opening_is_open(const HsModel *model);

/* Sets `along`, `chart` and the guessed ranges. The result depends on the settings alone. */
void hs_opening_choose(HsSettings *settings);

/* The same for a work that was just read and is not yet shared, with its XPP sets, if its text
 * leaves the choice open. `before` is NULL, or what the text opened with before an edit: its
 * parameters are then preferred, or with `keep` taken over as far as they still exist. */
void hs_opening_prepare(HsWork *work, const HsSettings *before, bool keep);
