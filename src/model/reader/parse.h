/* Cuts a file into statements: comments, `#:` lines and lines joined by a backslash. */
#pragma once

#include "model/reader/syntax.h"

/* Reads the statements of UTF-8 text with \n line ends. XPP lets a backslash in a comment take
 * in the next line; `continue_comments` says whether to do the same. */
HsSyntax *hs_parse_file(const char *text, bool continue_comments, HsDiagnosticLog *diagnostics);

/* The same for text as papers print it, or in LaTeX. Products can be told from names only when
 * all names are known, so it is read twice. */
HsSyntax *hs_parse_printed_file(const char *text, HsDiagnosticLog *diagnostics);
