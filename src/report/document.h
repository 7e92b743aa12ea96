/* The report as a LaTeX document. It is in the user's language if pdflatex can set that script, and
 * otherwise in English. */
#pragma once

#include "explore/snapshot.h"

/* Computes what the settings' panels, the strip and the roots need. `caveats`, unless NULL,
 * receives those that the document lists. NULL only if cancelled. */
char *hs_report_as_latex(const HsSettings *settings, GStrv *caveats, GCancellable *cancellable);

/* One section of hs_report_equilibria, as hs_section_as_latex gives it. */
char *hs_explanation_as_latex(const HsSnapshot *snapshot, size_t section);
