#include "report/csv.h"

/* Each cell ends in a comma, and the last comma of a row becomes its line end. */

void hs_csv_add_text(GString *csv, const char *text)
{
    const bool quoted = strpbrk(text, ",\"\r\n") != NULL;

    if (quoted)
        g_string_append_c(csv, '"');
    /* A spreadsheet would run a cell that starts like a formula. */
    if (text[0] != '\0' && strchr("=+-@\t\r", text[0]) != NULL)
        g_string_append_c(csv, '\'');
    for (const char *c = text; *c != '\0'; c++) {
        if (*c == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *c);
    }
    g_string_append(csv, quoted ? "\"," : ",");
}

void hs_csv_add_number(GString *csv, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    if (isfinite(value))
        g_string_append(csv, g_ascii_formatd(text, sizeof text, "%.15g", value + 0.0));
    g_string_append_c(csv, ',');
}

void hs_csv_end_row(GString *csv)
{
    if (csv->len > 0 && csv->str[csv->len - 1] == ',')
        g_string_truncate(csv, csv->len - 1);
    g_string_append_c(csv, '\n');
}
