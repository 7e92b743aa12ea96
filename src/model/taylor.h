/* Taylor arithmetic on the tape: the multilinear forms of f of every order at once. */
#pragma once

#include "model/algebra/series.h"
#include "model/model.h"

/* f of an autonomous model, where each parameter and each entry of u is a series with a real
 * constant term. Terms that need a derivative which f lacks there are not finite. */
void hs_model_expand(const HsModel *model, const HsMonomials *monomials, const HsSeries *parameters,
                     const HsSeries *u, HsSeries *f);
