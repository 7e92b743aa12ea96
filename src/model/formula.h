/* An expression in t and a model's parameters, such as a history. Immutable. */
#pragma once

#include "model/model.h"

typedef struct HsFormula HsFormula;

HsFormula *hs_formula_read(HsModel *model, const char *text, GError **error);
void hs_formula_free(HsFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFormula, hs_formula_free)

double hs_formula_eval(const HsFormula *formula, const double *values, double t);
