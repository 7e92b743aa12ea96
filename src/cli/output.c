#include "cli/output.h"

#include "cli/command.h"
#include "report/wording.h"

#include <stdio.h>

enum {
    LINE_WIDTH = 96
};

static JsonBuilder *named(JsonBuilder *json, const char *name)
{
    return name != NULL ? json_builder_set_member_name(json, name) : json;
}

void hs_json_begin_object(JsonBuilder *json, const char *name)
{
    json_builder_begin_object(named(json, name));
}

void hs_json_begin_array(JsonBuilder *json, const char *name)
{
    json_builder_begin_array(named(json, name));
}

void hs_json_add_text(JsonBuilder *json, const char *name, const char *text)
{
    if (text != NULL)
        json_builder_add_string_value(named(json, name), text);
    else
        json_builder_add_null_value(named(json, name));
}

void hs_json_add_flag(JsonBuilder *json, const char *name, bool flag)
{
    json_builder_add_boolean_value(named(json, name), flag);
}

void hs_json_add_count(JsonBuilder *json, const char *name, size_t count)
{
    if (count != HS_NONE)
        json_builder_add_int_value(named(json, name), (gint64)count);
    else
        json_builder_add_null_value(named(json, name));
}

void hs_json_add_number(JsonBuilder *json, const char *name, double value)
{
    /* json-glib 1.6 appends ".0" to any number without a point, which spoils "1e+20" and "1e-22".
     * The next double has a point, and differs only in the seventeenth digit. */
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_dtostr(text, sizeof text, value);
    if (strchr(text, 'e') != NULL && strchr(text, '.') == NULL)
        value = nextafter(value, 0);

    if (isfinite(value))
        json_builder_add_double_value(named(json, name), value + 0.0);
    else
        json_builder_add_null_value(named(json, name));
}

void hs_json_add_pair(JsonBuilder *json, const char *name, double first, double second)
{
    hs_json_begin_array(json, name);
    hs_json_add_number(json, NULL, first);
    hs_json_add_number(json, NULL, second);
    json_builder_end_array(json);
}

void hs_json_add_complexes(JsonBuilder *json, const char *name, size_t count,
                           const HsComplex *values)
{
    hs_json_begin_array(json, name);
    for (size_t i = 0; i < count; i++)
        hs_json_add_pair(json, NULL, creal(values[i]), cimag(values[i]));
    json_builder_end_array(json);
}

void hs_json_add_state(JsonBuilder *json, const char *name, const HsModel *model,
                       const double *state)
{
    hs_json_begin_object(json, name);
    for (size_t i = 0; i < model->n; i++)
        hs_json_add_number(json, model->variables[i].name, state[i]);
    json_builder_end_object(json);
}

JsonBuilder *hs_json_begin_result(const HsSettings *settings)
{
    JsonBuilder *json = json_builder_new();

    hs_json_begin_object(json, NULL);
    hs_json_begin_object(json, "parameters");
    for (size_t i = 0; i < settings->model->n_parameters; i++)
        hs_json_add_number(json, settings->model->parameters[i].name, settings->values[i]);
    json_builder_end_object(json);
    return json;
}

void hs_json_print_result(JsonBuilder *json, size_t count, const char *const *caveats)
{
    hs_json_begin_array(json, "caveats");
    for (size_t i = 0; i < count; i++) {
        if (caveats[i] != NULL)
            hs_json_add_text(json, NULL, caveats[i]);
        hs_warn(caveats[i]);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
    hs_json_print(json);
}

void hs_json_print(JsonBuilder *json)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json);
    g_autofree char *text = json_to_string(root, false);

    /* JSON is UTF-8 in every locale, so this bypasses the conversion of g_print. */
    puts(text);
}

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

void hs_print_paragraph(const char *indent, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);

    print_wrapped(indent, words);
}

void hs_print_heading(const HsSettings *settings)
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
