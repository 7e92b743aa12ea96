/* Reads a sentence of equations and values as papers print them: "C dV/dt = …, where r = 1". */
#pragma once

#include "model/reader/syntax.h"

/* Whether the text is a statement that starts with one of XPP's keywords, or with @. */
bool hs_printed_is_command(HsText text);

/* Adds its statements to the syntax. Returns false where the model ends. */
bool hs_printed_clauses_parse(HsSyntax *syntax, HsText text, HsDiagnosticLog *diagnostics);
