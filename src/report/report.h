/* Tables and their renderings. A table is described once, cell by cell: each call gives the
 * column's key for programs, its heading for people, and a value of some kind. The report writes
 * that in its own form, and leaves the cell out if the key or heading which it needs is NULL. */
#pragma once

#include "model/model.h"
#include "report/section.h"

#include <stdio.h>

typedef enum {
    HS_REPORT_PROSE, /* sections of plain, translated text: for a terminal, "Why?" and LaTeX */
    HS_REPORT_JSON,
    HS_REPORT_CSV, /* of one table, with the cells that hold a single value */
} HsReportForm;

typedef struct {
    HsReportForm form;
    GPtrArray *sections; /* of HsSection, in prose */
    GPtrArray *caveats;  /* of sentences, each once */
    bool is_document;    /* whether prose is for a page, with more room and no menus */

    /* The rest is private. */
    FILE *stream;
    GString *pending; /* output that is not yet written */
    GString *open;    /* the closing bracket of each list and row in hand */
    GString *keys;    /* of a CSV table, until its first row ends */
    GStrvBuilder *headings, *cells;
    size_t n_cells;
    bool needs_comma;
} HsReport;

/* JSON and CSV go to `stream` row by row, so that memory does not grow with them. The caller checks
 * it for errors. Prose needs no stream. */
HsReport *hs_report_new(HsReportForm form, FILE *stream);
void hs_report_free(HsReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsReport, hs_report_free)

/* Starts a section of prose, which receives the rows that follow. `text` may be NULL. */
void hs_report_section(HsReport *report, const char *heading, const char *text);

/* Adds a formula in Pango markup to the section. */
void hs_report_formula(HsReport *report, const char *markup);

/* A list holds rows or values, and a row holds cells. Only in JSON may a row hold lists and rows.
 * Whatever stands directly in a list has the key "". */
void hs_report_begin_list(HsReport *report, const char *key);
void hs_report_begin_row(HsReport *report, const char *key);
void hs_report_end(HsReport *report);

/* Ends a row that stands only for its columns, so that an empty CSV table still has its keys. */
void hs_report_end_blank_row(HsReport *report);

/* People get `digits` significant digits. In JSON, NaN and ∞ are null. */
void hs_report_number(HsReport *report, const char *key, const char *heading, double value,
                      int digits);
void hs_report_pair(HsReport *report, const char *key, const char *heading, HsPoint pair,
                    int digits);
void hs_report_range(HsReport *report, const char *key, const char *heading, HsRange range,
                     int digits);
void hs_report_state(HsReport *report, const char *key, const char *heading, const HsModel *model,
                     const double *state, int digits);

/* HS_NONE is null, or "unknown". */
void hs_report_count(HsReport *report, const char *key, const char *heading, size_t count);

/* One of a fixed set, with its `id` for programs (NULL is null) and its `words` for people. */
void hs_report_term(HsReport *report, const char *key, const char *heading, const char *id,
                    const char *words);

/* Only for people. It frees the words. */
void hs_report_words(HsReport *report, const char *heading, char *words);

/* Only for documents: a cell in Pango markup. */
void hs_report_formula_cell(HsReport *report, const char *heading, const char *markup);

/* Only for programs. */
void hs_report_text(HsReport *report, const char *key, const char *text);
void hs_report_flag(HsReport *report, const char *key, bool flag);
void hs_report_complexes(HsReport *report, const char *key, size_t count, const HsComplex *values);

/* Notes a caveat, unless it is NULL. */
void hs_report_caveat(HsReport *report, const char *caveat);
