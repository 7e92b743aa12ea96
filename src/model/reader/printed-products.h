/* Writes out what print leaves unsaid in an expression: rx(1 − x_τ/K) is r*x*(1-x(t-τ)/K). */
#pragma once

#include "model/reader/printed-tokens.h"

/* Appends the expression in XPP's notation. What is wrong with it is mostly left to the parser. */
void hs_products_write_out(HsText text, const HsNames *names, HsTextBuffer *written,
                           HsDiagnosticLog *diagnostics);
