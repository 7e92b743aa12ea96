#include "report/report.h"

#include "report/csv.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>

HsReport *hs_report_new(HsReportForm form, FILE *stream)
{
    const HsReport report = {
        .form = form,
        .sections = g_ptr_array_new_with_free_func((GDestroyNotify)hs_section_free),
        .caveats = g_ptr_array_new_with_free_func(g_free),
        .stream = stream,
        .pending = g_string_new(NULL),
        .open = g_string_new(NULL),
        .keys = g_string_new(NULL),
        .headings = g_strv_builder_new(),
        .cells = g_strv_builder_new(),
    };
    return g_memdup2(&report, sizeof report);
}

void hs_report_free(HsReport *report)
{
    g_ptr_array_unref(report->sections);
    g_ptr_array_unref(report->caveats);
    g_string_free(report->pending, true);
    g_string_free(report->open, true);
    if (report->keys != NULL)
        g_string_free(report->keys, true);
    g_strv_builder_unref(report->headings);
    g_strv_builder_unref(report->cells);
    g_free(report);
}

void hs_report_section(HsReport *report, const char *heading, const char *text)
{
    g_ptr_array_add(report->sections, hs_section_new(heading, text));
}

static HsSection *last_section(const HsReport *report)
{
    return report->sections->pdata[report->sections->len - 1];
}

void hs_report_formula(HsReport *report, const char *markup)
{
    g_ptr_array_add(last_section(report)->formulas, g_strdup(markup));
}

void hs_report_caveat(HsReport *report, const char *caveat)
{
    if (caveat != NULL &&
        !g_ptr_array_find_with_equal_func(report->caveats, caveat, g_str_equal, NULL))
        g_ptr_array_add(report->caveats, g_strdup(caveat));
}

/* Starts a cell, if the report is in this form and the cell has a key. Keys are ours or a model's
 * names, and need no escapes in JSON. */
static bool begin_cell(HsReport *report, HsReportForm form, const char *key)
{
    if (report->form != form || key == NULL)
        return false;
    if (form == HS_REPORT_CSV && report->keys != NULL)
        hs_csv_add_text(report->keys, key);
    if (form == HS_REPORT_JSON && report->needs_comma)
        g_string_append_c(report->pending, ',');
    if (form == HS_REPORT_JSON && *key != '\0')
        g_string_append(g_string_append(g_string_append_c(report->pending, '"'), key), "\":");
    report->needs_comma = true;
    return true;
}

static void begin(HsReport *report, const char *key, const char *brackets)
{
    if (begin_cell(report, HS_REPORT_JSON, key))
        g_string_append_c(report->pending, brackets[0]);
    g_string_append_c(report->open, brackets[1]);
    report->needs_comma = false;
}

void hs_report_begin_list(HsReport *report, const char *key)
{
    begin(report, key, "[]");
}

void hs_report_begin_row(HsReport *report, const char *key)
{
    begin(report, key, "{}");
}

static void flush(HsReport *report, GString *text)
{
    (void)fputs(text->str, report->stream);
    g_string_truncate(text, 0);
}

static void end_prose_row(HsReport *report)
{
    g_auto(GStrv) headings = g_strv_builder_end(report->headings);
    g_auto(GStrv) cells = g_strv_builder_end(report->cells);

    if (cells[0] == NULL)
        return;
    report->n_cells = 0;
    const HsSection *section = last_section(report);
    if (section->rows->len == 0)
        g_ptr_array_add(section->rows, g_steal_pointer(&headings));
    g_ptr_array_add(section->rows, g_steal_pointer(&cells));
}

static void end_csv_row(HsReport *report)
{
    if (report->keys != NULL) {
        hs_csv_end_row(report->keys);
        flush(report, report->keys);
        g_string_free(g_steal_pointer(&report->keys), true);
    }
    if (report->pending->len > 0)
        hs_csv_end_row(report->pending);
    flush(report, report->pending);
}

void hs_report_end(HsReport *report)
{
    const char bracket = report->open->str[report->open->len - 1];

    g_string_truncate(report->open, report->open->len - 1);
    report->needs_comma = true;
    if (report->form == HS_REPORT_JSON) {
        g_string_append_c(report->pending, bracket);
        flush(report, g_string_append(report->pending, report->open->len == 0 ? "\n" : ""));
    } else if (bracket == '}') {
        (report->form == HS_REPORT_CSV ? end_csv_row : end_prose_row)(report);
    }
}

void hs_report_end_blank_row(HsReport *report)
{
    g_string_truncate(report->pending, 0);
    hs_report_end(report);
}

static bool is_read(const HsReport *report, const char *heading)
{
    return report->form == HS_REPORT_PROSE && heading != NULL;
}

void hs_report_words(HsReport *report, const char *heading, char *words)
{
    if (is_read(report, heading)) {
        g_strv_builder_add(report->headings, heading);
        g_strv_builder_add(report->cells, words);
        report->n_cells++;
    }
    g_free(words);
}

void hs_report_formula_cell(HsReport *report, const char *heading, const char *markup)
{
    last_section(report)->markup_columns |= 1U << report->n_cells;
    hs_report_words(report, heading, g_strdup(markup));
}

void hs_report_number(HsReport *report, const char *key, const char *heading, double value,
                      int digits)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE] = "null";

    if (is_read(report, heading))
        hs_report_words(report, heading, hs_word_number(value, digits));
    if (begin_cell(report, HS_REPORT_CSV, key))
        hs_csv_add_number(report->pending, value);
    if (begin_cell(report, HS_REPORT_JSON, key)) {
        /* A whole value gets a point, so that readers give the whole column one type. */
        if (isfinite(value) && !strpbrk(g_ascii_dtostr(text, sizeof text, value + 0.0), ".e"))
            g_strlcat(text, ".0", sizeof text);
        g_string_append(report->pending, text);
    }
}

void hs_report_pair(HsReport *report, const char *key, const char *heading, HsPoint pair,
                    int digits)
{
    if (is_read(report, heading))
        hs_report_words(report, heading, hs_word_point(pair, digits));
    if (report->form == HS_REPORT_JSON && key != NULL) {
        hs_report_begin_list(report, key);
        hs_report_number(report, "", NULL, pair.x, digits);
        hs_report_number(report, "", NULL, pair.y, digits);
        hs_report_end(report);
    }
}

void hs_report_range(HsReport *report, const char *key, const char *heading, HsRange range,
                     int digits)
{
    if (is_read(report, heading))
        hs_report_words(report, heading, hs_word_range(range, digits));
    hs_report_pair(report, key, NULL, (HsPoint){range.low, range.high}, digits);
}

void hs_report_state(HsReport *report, const char *key, const char *heading, const HsModel *model,
                     const double *state, int digits)
{
    if (is_read(report, heading))
        hs_report_words(report, heading, hs_word_state(model, state, digits));
    if (report->form == HS_REPORT_JSON && key != NULL) {
        hs_report_begin_row(report, key);
        for (size_t i = 0; i < model->n; i++)
            hs_report_number(report, model->variables[i].name, NULL, state[i], digits);
        hs_report_end(report);
    }
}

void hs_report_count(HsReport *report, const char *key, const char *heading, size_t count)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_snprintf(text, sizeof text, "%zu", count);
    if (is_read(report, heading))
        hs_report_words(report, heading, g_strdup(count != HS_NONE ? text : _("unknown")));
    if (begin_cell(report, HS_REPORT_CSV, key))
        hs_csv_add_text(report->pending, count != HS_NONE ? text : "");
    if (begin_cell(report, HS_REPORT_JSON, key))
        g_string_append(report->pending, count != HS_NONE ? text : "null");
}

void hs_report_text(HsReport *report, const char *key, const char *text)
{
    if (begin_cell(report, HS_REPORT_CSV, key))
        hs_csv_add_text(report->pending, text != NULL ? text : "");
    if (begin_cell(report, HS_REPORT_JSON, key)) {
        g_autoptr(JsonNode) node = json_node_alloc();
        g_autofree char *quoted = json_to_string(
            text != NULL ? json_node_init_string(node, text) : json_node_init_null(node), false);
        g_string_append(report->pending, quoted);
    }
}

void hs_report_term(HsReport *report, const char *key, const char *heading, const char *id,
                    const char *words)
{
    hs_report_text(report, key, id);
    hs_report_words(report, heading, g_strdup(words));
}

void hs_report_flag(HsReport *report, const char *key, bool flag)
{
    if (begin_cell(report, HS_REPORT_CSV, key))
        hs_csv_add_number(report->pending, flag);
    if (begin_cell(report, HS_REPORT_JSON, key))
        g_string_append(report->pending, flag ? "true" : "false");
}

void hs_report_complexes(HsReport *report, const char *key, size_t count, const HsComplex *values)
{
    hs_report_begin_list(report, key);
    for (size_t i = 0; i < count; i++)
        hs_report_pair(report, "", NULL, (HsPoint){creal(values[i]), cimag(values[i])}, 0);
    hs_report_end(report);
}
