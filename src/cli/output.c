#include "cli/output.h"

#include "cli/command.h"
#include "report/reduction-notes.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    LINE_WIDTH = 96
};

/* How many columns of a terminal the text takes. */
static size_t width_of(const char *text)
{
    size_t width = 0;

    for (const char *c = text; *c != '\0'; c = g_utf8_next_char(c)) {
        const gunichar character = g_utf8_get_char(c);
        width += g_unichar_iswide(character) ? 2 : !g_unichar_iszerowidth(character);
    }
    return width;
}

static void print_wrapped(const char *indent, GStrv words)
{
    size_t column = 0;

    for (size_t i = 0; words[i] != NULL; i++) {
        if (column > 0 && column + width_of(words[i]) >= LINE_WIDTH) {
            g_print("\n");
            column = 0;
        }
        const char *gap = column == 0 ? indent : " ";
        g_print("%s%s", gap, words[i]);
        column += strlen(gap) + width_of(words[i]);
    }
    g_print("\n");
}

static void print_paragraph(const char *indent, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);

    print_wrapped(indent, words);
}

static void print_heading(const HsSettings *settings)
{
    const HsModel *model = settings->model;
    g_auto(GStrv) values = g_new0(char *, model->n_parameters + 1);

    for (size_t i = 0; i < model->n_parameters; i++) {
        g_autofree char *number = hs_word_number(settings->values[i], 6);
        values[i] = g_strdup_printf("%s = %s%s", model->parameters[i].name, number,
                                    i + 1 < model->n_parameters ? "," : "");
    }
    g_print("%s\n", model->title != NULL ? model->title : model->file_name);
    if (model->n_parameters > 0)
        print_wrapped("  ", values);
}

void hs_print_table(const char *indent, const GPtrArray *rows)
{
    g_autoptr(GArray) widths = g_array_new(false, true, sizeof(size_t));

    for (size_t r = 0; r < rows->len; r++) {
        GStrv row = rows->pdata[r];
        g_array_set_size(widths, MAX(widths->len, g_strv_length(row)));
        for (size_t c = 0; row[c] != NULL; c++)
            g_array_index(widths, size_t, c) =
                MAX(g_array_index(widths, size_t, c), width_of(row[c]));
    }
    for (size_t r = 0; r < rows->len; r++) {
        GStrv row = rows->pdata[r];
        g_autoptr(GString) line = g_string_new(indent);
        for (size_t c = 0; row[c] != NULL; c++) {
            const size_t gap = g_array_index(widths, size_t, c) - width_of(row[c]) + 2;
            g_string_append_printf(line, "%s%*s", row[c], (int)gap, "");
        }
        g_print("%s\n", g_strchomp(line->str));
    }
}

HsReport *hs_output_begin(const HsSettings *settings, HsReportForm form)
{
    /* JSON and CSV are UTF-8 in every locale, so they bypass the conversion of g_print. */
    HsReport *report = hs_report_new(form, stdout);

    if (form == HS_REPORT_PROSE)
        print_heading(settings);
    if (form == HS_REPORT_JSON) {
        hs_report_begin_row(report, "");
        hs_report_begin_row(report, "parameters");
        for (size_t i = 0; i < settings->model->n_parameters; i++)
            hs_report_number(report, settings->model->parameters[i].name, NULL, settings->values[i],
                             0);
        hs_report_end(report);
    }
    return report;
}

void hs_output_reduction(HsReport *report, const HsReduction *reduction)
{
    g_autofree char *note = hs_word_reduction(reduction);

    hs_report_reduction(report, reduction);
    if (note != NULL && report->form == HS_REPORT_CSV)
        hs_complain("%s", note);
}

void hs_output_end(HsReport *report, const char *table_indent)
{
    for (size_t i = 0; report->form == HS_REPORT_PROSE && i < report->sections->len; i++) {
        const HsSection *section = report->sections->pdata[i];
        g_auto(GStrv) paragraphs = g_strsplit(section->text != NULL ? section->text : "", "\n", -1);

        g_print("\n");
        print_paragraph("", section->heading);
        for (size_t k = 0; paragraphs[k] != NULL; k++)
            print_paragraph("  ", paragraphs[k]);
        for (size_t k = 0; k < section->formulas->len; k++) {
            g_autofree char *formula = hs_formula_as_text(section->formulas->pdata[k]);
            print_paragraph(table_indent, formula);
        }
        hs_print_table(table_indent, section->rows);
    }
    if (report->form == HS_REPORT_JSON) {
        hs_report_begin_list(report, "caveats");
        for (size_t i = 0; i < report->caveats->len; i++)
            hs_report_text(report, "", report->caveats->pdata[i]);
        hs_report_end(report);
        hs_report_end(report);
    }
    for (size_t i = 0; i < report->caveats->len; i++)
        hs_complain(_("warning: %s"), (const char *)report->caveats->pdata[i]);
    hs_report_free(report);
}
