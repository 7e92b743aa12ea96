/* Commands on an explorer's runs. They are numbered as in a snapshot: the pinned ones come last. */
#pragma once

#include "app/explorer.h"

/* Whether one more run would still leave the plots legible. */
bool hs_runs_have_room(const HsSettings *settings);

/* Adds a run that starts a little way from the last. */
void hs_runs_add(HsExplorer *explorer);

/* Keeps a run on the plots with the present values. False if it cannot, or has done so already. */
bool hs_runs_pin(HsExplorer *explorer, size_t run);

void hs_runs_remove(HsExplorer *explorer, size_t run);
