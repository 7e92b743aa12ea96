/* Turns LaTeX into the plain text that it prints: \frac{a}{b} into {{a}/{b}}, \dot{x} into x',
 * g_{Na} into g_Na, \tau into τ, and \\ into a line end. Layout leaves nothing. */
#pragma once

#include "model/reader/diagnostic-log.h"
#include "model/reader/text.h"

/* What \mathrm{e} becomes: Euler's number, whatever else the model calls e. */
#define HS_LATEX_EULER "ℯ"

/* Whether text that starts with a backslash starts with a command that is understood. */
bool hs_latex_starts_with_command(const char *text);

/* Appends to `plain`. `environments` counts the displays that are open, from one call to the next.
 */
void hs_latex_convert(HsText source, HsTextBuffer *plain, size_t *environments,
                      HsDiagnosticLog *diagnostics);
