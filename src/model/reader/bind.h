/* Ties each name in an expression to its symbol, and remarks on what may surprise. */
#pragma once

#include "model/reader/syntax.h"

/* Binds every expression of a file, gives each variable its start and its history, and numbers
 * the variables and the parameters. */
void hs_bind_syntax(HsSyntax *syntax, HsDiagnosticLog *diagnostics);

/* Parses and binds a further expression, whose nodes go to `pool`. The syntax is not changed. */
HsExpression *hs_bind_text(const HsSyntax *syntax, const char *text, GPtrArray *pool,
                           HsDiagnosticLog *diagnostics);
