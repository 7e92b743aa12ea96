#include "report/section.h"

#include "report/latex-text.h"

/* In characters of a table's type. */
enum {
    PAGE_WIDTH = 104,
    COLUMN_GAP = 2,
};

/* A longer table may break across pages. */
enum {
    MOST_UNBROKEN_ROWS = 14
};

HsSection *hs_section_new(const char *heading, const char *text)
{
    const HsSection section = {g_strdup(heading), g_strdup(text),
                               g_ptr_array_new_with_free_func(g_free),
                               g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev), 0};

    return g_memdup2(&section, sizeof section);
}

void hs_section_free(HsSection *section)
{
    g_free(section->heading);
    g_free(section->text);
    g_ptr_array_unref(section->formulas);
    g_ptr_array_unref(section->rows);
    g_free(section);
}

static const char *const raised_digits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
static const char *const lowered_digits = "₀₁₂₃₄₅₆₇₈₉";

static gboolean shift_digits(const GMatchInfo *match, GString *text, G_GNUC_UNUSED void *data)
{
    g_autofree char *kind = g_match_info_fetch(match, 1);
    g_autofree char *digits = g_match_info_fetch(match, 2);
    const char *shifted = *kind == 'p' ? raised_digits : lowered_digits;

    for (const char *digit = digits; *digit != '\0'; digit++)
        g_string_append_unichar(text,
                                g_utf8_get_char(g_utf8_offset_to_pointer(shifted, *digit - '0')));
    return false;
}

char *hs_formula_as_text(const char *markup)
{
    static const char *const replacements[][2] = {
        {"<i>", ""},     {"</i>", ""},    {"<sub>", "_"}, {"</sub>", ""}, {"<sup>", "^("},
        {"</sup>", ")"}, {"\u2009", " "}, {"&lt;", "<"},  {"&gt;", ">"},  {"&amp;", "&"},
    };
    g_autoptr(GRegex) digits = g_regex_new("<su([bp])>([0-9]+)</su[bp]>", 0, 0, NULL);
    g_autofree char *shifted =
        g_regex_replace_eval(digits, markup, -1, 0, 0, shift_digits, NULL, NULL);
    GString *text = g_string_new(shifted);

    for (size_t i = 0; i < G_N_ELEMENTS(replacements); i++)
        g_string_replace(text, replacements[i][0], replacements[i][1], 0);
    return g_string_free(text, false);
}

/* "−1.5×10⁻⁷" becomes "-1.5e-7". */
static void add_cell_as_text(GString *text, const char *cell)
{
    bool in_exponent = false;

    for (const char *at = cell; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const char *digit = g_utf8_strchr(raised_digits, -1, character);

        in_exponent &= digit != NULL || character == U'⁻';
        if (g_str_has_prefix(at, "×10")) {
            g_string_append_c(text, 'e');
            at += strlen("×1");
            in_exponent = true;
        } else if (in_exponent && digit != NULL) {
            g_string_append_c(text, (char)('0' + g_utf8_pointer_to_offset(raised_digits, digit)));
        } else {
            g_string_append_unichar(text, in_exponent || character == U'−' ? '-' : character);
        }
    }
}

char *hs_section_as_text(const HsSection *section)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < section->formulas->len; i++) {
        g_autofree char *formula = hs_formula_as_text(section->formulas->pdata[i]);
        g_string_append_printf(text, "%s\n", formula);
    }
    for (size_t r = 0; r < section->rows->len; r++) {
        for (char *const *cell = section->rows->pdata[r]; *cell != NULL; cell++) {
            add_cell_as_text(text, *cell);
            g_string_append_c(text, cell[1] != NULL ? '\t' : '\n');
        }
    }
    return g_string_free(text, false);
}

static bool holds_formula(const HsSection *section, size_t row, size_t column)
{
    return row > 0 && (section->markup_columns >> column & 1) != 0 &&
           *((GStrv)section->rows->pdata[row])[column] != '\0';
}

/* Lines may break within the formulas of those columns that `wraps` marks. It may be NULL. */
static void add_rows(GString *latex, const HsSection *section, const bool *wraps)
{
    const GPtrArray *rows = section->rows;

    g_string_append(latex, "\\hline\n");
    for (size_t r = 0; r < rows->len; r++) {
        char *const *cells = rows->pdata[r];
        for (size_t c = 0; cells[c] != NULL; c++) {
            g_autoptr(GString) cell = g_string_new(NULL);
            if (holds_formula(section, r, c)) {
                hs_latex_add_formula(g_string_append_c(cell, '$'), cells[c]);
                g_string_append_c(cell, '$');
            } else {
                hs_latex_add_prose(cell, cells[c]);
            }
            if (wraps != NULL && wraps[c] && g_str_has_prefix(cell->str, "$(")) {
                g_string_replace(cell, ", ", ",\\allowbreak ", 0);
                g_string_replace(cell, "; ", ";\\allowbreak ", 0);
            }
            g_string_append_printf(latex, "%s%s", cell->str,
                                   cells[c + 1] != NULL ? " & " : " \\\\\n");
        }
        if (r == 0)
            g_string_append(latex, "\\hline\n");
    }
    g_string_append(latex, "\\hline\n");
}

char *hs_section_as_latex(const HsSection *section)
{
    GString *latex = g_string_new(NULL);

    for (size_t i = 0; i < section->formulas->len; i++) {
        hs_latex_add_formula(g_string_append(latex, "\\[ "), section->formulas->pdata[i]);
        g_string_append(latex, " \\]\n");
    }
    if (section->rows->len > 0) {
        g_autofree char *columns = g_strnfill(g_strv_length(section->rows->pdata[0]), 'l');
        g_string_append_printf(latex, "\\begin{tabular}{%s}\n", columns);
        add_rows(latex, section, NULL);
        g_string_append(latex, "\\end{tabular}\n");
    }
    return g_string_free(latex, false);
}

/* Roughly, in characters. */
static size_t estimate_width(const HsSection *section, size_t row, size_t column)
{
    const char *written = ((GStrv)section->rows->pdata[row])[column];
    g_autofree char *cell =
        holds_formula(section, row, column) ? hs_formula_as_text(written) : g_strdup(written);
    double width = 0;

    for (const char *at = cell; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (g_unichar_iswide(character))
            width += (double)strlen("[U+4E2D]");
        else if (g_unichar_isupper(character) || g_utf8_strchr("−±×=+", -1, character) != NULL)
            width += 1.7;
        else
            width += g_utf8_strchr(" .,;()fijlt", -1, character) != NULL ? 0.65 : 1;
    }
    return (size_t)ceil(width);
}

/* The greatest width to which the columns can be cut down so that they fit on the page. */
static size_t find_width_limit(size_t count, const size_t *widths)
{
    size_t limit = PAGE_WIDTH;

    for (; limit > 1; limit--) {
        size_t total = COLUMN_GAP * (count - 1);
        for (size_t c = 0; c < count; c++)
            total += MIN(widths[c], limit);
        if (total <= PAGE_WIDTH)
            break;
    }
    return limit;
}

void hs_section_add_page_table(GString *latex, const HsSection *section)
{
    const GPtrArray *rows = section->rows;

    if (rows->len == 0)
        return;
    const size_t count = g_strv_length(rows->pdata[0]);
    g_autofree size_t *widths = g_new0(size_t, count);
    g_autofree bool *wraps = g_new0(bool, count);

    for (size_t r = 0; r < rows->len; r++)
        for (size_t c = 0; c < count; c++)
            widths[c] = MAX(widths[c], estimate_width(section, r, c));
    const size_t limit = find_width_limit(count, widths);
    const bool is_long = rows->len > MOST_UNBROKEN_ROWS;

    g_string_append(latex, is_long ? "{\\small\\begin{longtable}[l]{@{}"
                                   : "\\smallskip{\\small\\begin{tabular}{@{}");
    for (size_t c = 0; c < count; c++) {
        wraps[c] = widths[c] > limit;
        if (wraps[c])
            g_string_append_printf(latex, ">{\\raggedright\\arraybackslash}p{0.%02zu\\linewidth}",
                                   MIN(100 * limit / PAGE_WIDTH, 99));
        else
            g_string_append_c(latex, 'l');
    }
    g_string_append(latex, "@{}}\n");
    add_rows(latex, section, wraps);
    g_string_append_printf(latex, "\\end{%s}}\n", is_long ? "longtable" : "tabular");
}
