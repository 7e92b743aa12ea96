/* A file's statements, parsed but not yet given a meaning. */
#pragma once

#include "model/reader/symbols.h"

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

typedef struct {
    HsSymbols *symbols;
    GArray *constraints, *aux, *starts; /* of HsAssignment */
    GArray *options;                    /* of HsOption */
    GArray *directives;                 /* of HsDirective: every `#:` line and `set` */
    size_t end_line;                    /* that of `done`, or else the one after the last */
    bool comments_continue;             /* whether a backslash in a comment took in a statement */

    GPtrArray *pool; /* owns the expressions */
    GStringChunk *strings;
} HsSyntax;

HsSyntax *hs_syntax_new(void);
void hs_syntax_free(HsSyntax *syntax);

/* A copy of the text that lasts as long as the syntax. */
static inline const char *hs_syntax_keep(HsSyntax *syntax, HsText text)
{
    return g_string_chunk_insert_len(syntax->strings, text.chars, (gssize)text.length);
}

void hs_syntax_add_directive(HsSyntax *syntax, HsPlace place, const char *keyword,
                             const char *text);
