/* Joins printed lines into sentences: an equation goes on over a line end at a sign, and in LaTeX
 * until \\. Equation numbers are dropped. */
#pragma once

#include "model/reader/syntax.h"

typedef struct HsPrintedLines HsPrintedLines;

HsPrintedLines *hs_printed_lines_new(HsSyntax *syntax, HsDiagnosticLog *diagnostics);
void hs_printed_lines_free(HsPrintedLines *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsPrintedLines, hs_printed_lines_free)

/* These two add the statements that are complete to the syntax. Where the model ends they set its
 * end_line, and return false. */
bool hs_printed_lines_add(HsPrintedLines *lines, const char *source, size_t length, size_t number);
bool hs_printed_lines_flush(HsPrintedLines *lines);

/* Whether a line starts with a sign, as the rest of an equation does. */
bool hs_printed_line_starts_with_sign(HsText line);
