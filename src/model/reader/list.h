/* The lists of `name=value` items that follow `par`, `number`, `init`, `solv` and `@`. */
#pragma once

#include "model/reader/syntax.h"

void hs_list_declare(HsSyntax *syntax, HsText list, HsSymbolKind kind,
                     HsDiagnosticLog *diagnostics);
void hs_list_read_starts(HsSyntax *syntax, HsText list, HsDiagnosticLog *diagnostics);
void hs_list_read_options(HsSyntax *syntax, HsText list, HsDiagnosticLog *diagnostics);
