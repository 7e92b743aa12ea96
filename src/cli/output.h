/* A report on standard output. */
#pragma once

#include "model/reduction.h"
#include "report/tables.h"

/* Starts the result of a command: with the model's title and the parameters' values, but in CSV. */
HsReport *hs_output_begin(const HsSettings *settings, HsReportForm form);

/* Says which equations were analysed: in the report, or beside a CSV table on standard error. */
void hs_output_reduction(HsReport *report, const HsReduction *reduction);

/* Prints the rest, and frees the report. Its caveats go to standard error, and also into JSON.
 * The tables of prose are indented so. */
void hs_output_end(HsReport *report, const char *table_indent);

/* Rows, each a GStrv, in aligned columns. */
void hs_print_table(const char *indent, const GPtrArray *rows);
