/* An expression in t and a model's parameters, such as a history. Immutable. */
#pragma once

#include "model/algebra/graph.h"
#include "model/model.h"

typedef struct HsFormula HsFormula;

HsFormula *hs_formula_read(HsModel *model, const char *text, GError **error);
void hs_formula_free(HsFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFormula, hs_formula_free)

/* Reads it into a graph instead. */
const HsNode *hs_formula_expand(const HsModel *model, const char *text, HsGraph *graph,
                                GError **error);

double hs_formula_eval(const HsFormula *formula, const double *values, double t);
