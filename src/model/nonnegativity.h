/* Which variables the equations keep from turning negative. */
#pragma once

#include "model/field.h"

/* `kept` comes with a flag for each variable that starts nonnegative. It is left with the largest
 * set of them in which every fᵢ ≥ 0 wherever xᵢ(t) = 0 and the set's members, delayed too, are ≥ 0,
 * whatever t and the other variables are. That holds over all of `axis`, unless this is NULL. */
void hs_field_keep_nonnegative(const HsField *field, const HsAxis *axis, bool *kept);

/* The same model, as if it declared the flagged variables nonnegative. It owns only those flags. */
HsModel *hs_model_with_populations(HsModel *origin, const bool *populations);
