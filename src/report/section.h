/* A section of prose, and its forms outside the window. */
#pragma once

#include "model/basics.h"

typedef struct {
    char *heading;
    char *text;              /* or NULL; a line for each paragraph */
    GPtrArray *formulas;     /* of Pango markup, as in model/typeset.h; they follow the text */
    GPtrArray *rows;         /* of GStrv, the columns' headings first; may be empty */
    unsigned markup_columns; /* a bit for each column whose cells are formulas */
} HsSection;

HsSection *hs_section_new(const char *heading, const char *text);
void hs_section_free(HsSection *section);

/* A formula without markup, such as "λ² + e^(−λτ₁)". */
char *hs_formula_as_text(const char *markup);

/* The formulas and the table. Tabs part the cells, and numbers are written as programs read them.
 */
char *hs_section_as_text(const HsSection *section);

/* The same as displays and a tabular, which need no package. */
char *hs_section_as_latex(const HsSection *section);

/* The table, no wider than the page of a document. It needs the packages array and longtable. */
void hs_section_add_page_table(GString *latex, const HsSection *section);
