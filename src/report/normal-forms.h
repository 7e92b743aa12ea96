/* The normal forms of a chart's points, in words and tables. All text is plain and translated. */
#pragma once

#include "explore/snapshot.h"
#include "report/report.h"

/* The equations: "ẇ = β₁ + β₂ w + c w³" and so on. */
const char *hs_word_normal_form(HsSpecialKind kind);

/* Those that decide the case, to four digits: "s = 1, θ = −0.1477", and "; degenerate" or the like
 * where that is so. This and the next two are NULL while the form is pending. */
char *hs_word_coefficients(const HsSpecialPoint *point);

/* Kuznetsov's: "s = 1, θ < 0" or "difficult case VI". NULL if the point has none. */
char *hs_word_case(const HsSpecialPoint *point);

/* Sentences on what the coefficients mean here, or on why they do not tell. */
char *hs_word_meaning(const HsSpecialPoint *point);

/* For programs, the cells of a point's form. For all, a caveat if a coefficient is missing. */
void hs_report_normal_form(HsReport *report, const HsSpecialPoint *point);

/* For people, a section for each set of the chart's points that mean the same, if there is a chart.
 * Each lists at most `most_rows` of them. */
void hs_report_normal_forms(HsReport *report, const HsSnapshot *snapshot, size_t most_rows);
