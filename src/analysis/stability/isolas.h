/* The search for branches that lie wholly between the values at which equilibria were sought. */
#pragma once

#include "analysis/stability/ledger.h"

/* Follows those that it finds, and enters them in the ledger. */
void hs_follow_isolas(HsLedger *ledger);
