/* Comma-separated values (RFC 4180), with a decimal point in every locale. */
#pragma once

#include "model/basics.h"

/* Each appends a cell to the row in hand. A number that is not finite leaves its cell empty. */
void hs_csv_add_text(GString *csv, const char *text);
void hs_csv_add_number(GString *csv, double value);

void hs_csv_end_row(GString *csv);
