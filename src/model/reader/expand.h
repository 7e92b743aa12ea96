/* Turns bound expressions into nodes of a graph, writing out every definition and call. */
#pragma once

#include "model/algebra/graph.h"
#include "model/reader/syntax.h"

typedef struct HsExpander HsExpander;

/* Parameters, variables and t become inputs of the graph. */
HsExpander *hs_expander_new(const HsSyntax *syntax, HsGraph *graph, HsDiagnosticLog *diagnostics);

/* Parameters become their values, variables their starts, and t this time: all is constant. */
HsExpander *hs_expander_new_at_start(const HsSyntax *syntax, HsGraph *graph, double time,
                                     HsDiagnosticLog *diagnostics);

void hs_expander_free(HsExpander *expander);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsExpander, hs_expander_free)

/* Once the log holds an error, the results mean nothing. They are never NULL. */
const HsNode *hs_expand(HsExpander *expander, const HsExpression *expression);
const HsNode *hs_expand_symbol(HsExpander *expander, const HsSymbol *symbol);

/* Where the text first asks for a lag. */
HsPlace hs_expander_lag_place(const HsExpander *expander, const HsNode *lag);
