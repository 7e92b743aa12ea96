/* A file's statements, parsed but not yet given a meaning. */
#pragma once

#include "model/reader/printed-vocabulary.h"

/* `name = value` where the name declares nothing: an aux line, a constraint or a start. */
typedef struct {
    const char *name;
    HsPlace place;
    HsExpression *value; /* NULL stands for 0 */
    const char *history; /* for `x(0)=`, the value's text; NULL for `init` */
} HsAssignment;

/* An item of an `@` line. */
typedef struct {
    const char *key; /* in lower case */
    const char *value;
    HsPlace place;
} HsOption;

typedef struct HsSyntax HsSyntax;
struct HsSyntax {
    HsSymbols *symbols;
    GArray *constraints, *aux, *starts; /* of HsAssignment */
    GArray *options;                    /* of HsOption */
    GArray *directives;                 /* of HsDirective: every `#:` line and `set` */
    size_t end_line;                    /* that of `done`, or else the one after the last */
    bool comments_continue;             /* whether a backslash in a comment took in a statement */
    bool has_parameter_lines;
    bool looks_printed; /* whether XPP's rules dropped LaTeX, or a line that starts with a sign */

    /* While printed text is read for the second time: the first reading, and its names. */
    const HsSyntax *draft;
    const HsVocabulary *vocabulary;

    GPtrArray *pool; /* owns the expressions */
    GStringChunk *strings;
};

HsSyntax *hs_syntax_new(void);
void hs_syntax_free(HsSyntax *syntax);

/* A copy of the text that lasts as long as the syntax. */
static inline const char *hs_syntax_keep(HsSyntax *syntax, HsText text)
{
    return g_string_chunk_insert_len(syntax->strings, text.chars, (gssize)text.length);
}

/* Parses an expression, in the notation of the file. `owner` names what it defines, or is NULL.
 * `written`, if not NULL, receives its text in XPP's notation. */
HsExpression *hs_syntax_parse(HsSyntax *syntax, HsText text, const char *owner,
                              const char **written, HsDiagnosticLog *diagnostics);

/* Makes parameters of the definitions that are plain values, such as r = 1: of all if the file has
 * no `par` line, and otherwise of those that are listed as in a caption. */
void hs_syntax_promote_values(HsSyntax *syntax);

void hs_syntax_add_directive(HsSyntax *syntax, HsPlace place, const char *keyword,
                             const char *text);
