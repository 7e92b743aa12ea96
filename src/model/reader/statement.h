/* One statement: an equation, a definition, or a keyword and what follows it. */
#pragma once

#include "model/reader/syntax.h"

/* Adds a statement to the syntax. `commented` says that a comment followed it on its line.
 * Returns false if the statement ends the model. */
bool hs_statement_parse(HsSyntax *syntax, HsText text, bool commented,
                        HsDiagnosticLog *diagnostics);
