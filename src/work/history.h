/* Runs from a history that is written as text, one formula for each variable. */
#pragma once

#include "analysis/flow/simulate.h"

/* An empty text keeps the model's own history and start for that variable. */
HsHistory *hs_history_read(const HsField *field, const char *const *texts, GError **error);
void hs_history_free(HsHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsHistory, hs_history_free)
