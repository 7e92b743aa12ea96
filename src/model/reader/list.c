#include "model/reader/list.h"

typedef struct {
    HsText name, value;
    bool assigned; /* whether it has an = */
    bool spaced;   /* whether there are spaces around the = */
} Item;

static size_t skip(HsText text, size_t offset, const char *bytes)
{
    while (offset < text.length && strchr(bytes, text.chars[offset]) != NULL)
        offset++;
    return offset;
}

/* A value ends at a separator outside brackets. Spaces next to an operator are not one. */
static size_t value_length(HsText text)
{
    static const char operators[] = "+-*/^";
    size_t depth = 0;

    for (size_t i = 0; i < text.length; i++) {
        const char c = text.chars[i];

        if (c == '(') {
            depth++;
        } else if (depth > 0) {
            depth -= c == ')';
        } else if (c == ',' || c == ';' || (c == '/' && hs_text_at(text, i + 1) == '/')) {
            return i;
        } else if (c == ' ') {
            const size_t next = skip(text, i, " ");
            if (next == text.length || (strchr(operators, text.chars[i - 1]) == NULL &&
                                        strchr(operators, text.chars[next]) == NULL))
                return i;
            i = next - 1;
        }
    }
    return text.length;
}

/* Takes the next item off a list. A % or a // starts a comment. */
static bool next_item(HsText *list, Item *item)
{
    const HsText text = hs_text_from(*list, skip(*list, 0, " ,;"));

    if (text.length == 0 || text.chars[0] == '%' || hs_text_starts_with(text, "//"))
        return false;

    const size_t name_end = text.chars[0] == '(' ? MIN(hs_text_find(text, ")") + 1, text.length)
                                                 : hs_text_find(text, " ,;=");
    const size_t equals = skip(text, name_end, " ");
    *item = (Item){.name = hs_text_slice(text, 0, name_end),
                   .value = hs_text_slice(text, name_end, name_end)};
    *list = hs_text_from(text, name_end);
    if (hs_text_at(text, equals) == '=') {
        const size_t start = skip(text, equals + 1, " ");
        const size_t end = start + value_length(hs_text_from(text, start));

        item->value = hs_text_trim(hs_text_slice(text, start, end));
        item->assigned = true;
        item->spaced = start > name_end + 1;
        *list = hs_text_from(text, end);
    }
    return true;
}

/* XPP makes parameters of remarks and units, but no formula can use those that are not words. */
static bool skip_remark(const Item *item, HsDiagnosticLog *diagnostics)
{
    if (item->name.length == 0 || hs_text_is_name(item->name) || hs_text_is_number(item->name))
        return false;

    g_autofree char *text = hs_text_dup(item->name);
    hs_log_warn(diagnostics, hs_text_place(item->name), _("“%s” is not a name, and is skipped."),
                text);
    return true;
}

static bool check_name(const Item *item, HsDiagnosticLog *diagnostics)
{
    const HsPlace place = hs_text_place(item->name);
    g_autofree char *name = hs_text_dup(item->name);

    if (hs_text_is_name(item->name))
        return true;
    if (hs_text_is_number(item->name) && !item->assigned)
        hs_log_error(diagnostics, place,
                     _("The number %s belongs to no name. Write name=value, and decimals with "
                       "a point, as in 0.5."),
                     name);
    else if (item->name.length == 0)
        hs_log_error(diagnostics, place, _("A name is missing before the =."));
    else
        hs_log_error(diagnostics, place, _("“%s” is not a name: use letters, digits and _."), name);
    return false;
}

/* The "mV" of "1.5mV", or a stray last point or bracket. It is empty if there is none. */
static HsText find_unit(HsText value)
{
    const HsText digits = hs_text_from(value, skip(value, 0, "+-"));
    const HsText unit = hs_text_from(digits, hs_text_number_length(digits));
    const bool word = hs_text_word_length(unit) > 0 && !hs_text_has(unit, "0123456789(*+-");
    const bool stray = unit.length == 1 && hs_text_has(unit, ".)%");

    return unit.length < digits.length && (word || stray) ? unit
                                                          : hs_text_from(value, value.length);
}

/* Gives NULL, which stands for 0, if the item has no value or a wrong one. */
static HsExpression *parse_value(HsSyntax *syntax, const Item *item, HsDiagnosticLog *diagnostics)
{
    if (!item->assigned)
        return NULL;

    const HsText unit = find_unit(item->value);
    HsExpression *value =
        hs_syntax_parse(syntax, hs_text_slice(item->value, 0, item->value.length - unit.length),
                        NULL, NULL, diagnostics);
    if (value != NULL && unit.length > 0) {
        value->unit = hs_syntax_keep(syntax, unit);
    } else if (value != NULL && !hs_text_is_number(item->value) &&
               !hs_text_is(item->value, "inf")) {
        g_autofree char *text = hs_text_dup(item->value);
        hs_log_xpp_differs(diagnostics, hs_text_place(item->value),
                           _("“%s” is taken as written; XPP would read only the number it starts "
                             "with, or 0."),
                           text);
    }
    return value;
}

void hs_list_declare(HsSyntax *syntax, HsText list, HsSymbolKind kind, HsDiagnosticLog *diagnostics)
{
    syntax->has_parameter_lines |= kind == HS_SYMBOL_PARAMETER;
    for (Item item; next_item(&list, &item);) {
        if (skip_remark(&item, diagnostics))
            continue;
        if (!check_name(&item, diagnostics))
            return;

        HsSymbol *symbol = hs_symbols_declare(syntax->symbols, hs_syntax_keep(syntax, item.name),
                                              kind, hs_text_place(item.name), diagnostics);
        if (symbol == NULL)
            continue;
        symbol->body_place = hs_text_place(item.value);
        symbol->body = kind == HS_SYMBOL_UNKNOWN && item.assigned
                           ? hs_syntax_parse(syntax, item.value, NULL, NULL, diagnostics)
                           : parse_value(syntax, &item, diagnostics);
    }
}

void hs_list_read_starts(HsSyntax *syntax, HsText list, HsDiagnosticLog *diagnostics)
{
    for (Item item; next_item(&list, &item);) {
        const size_t letters = hs_text_word_length(item.name);

        if (hs_text_is(hs_text_from(item.name, letters), "(0)"))
            item.name.length = letters;
        if (!check_name(&item, diagnostics))
            return;

        const HsAssignment start = {.name = hs_syntax_keep(syntax, item.name),
                                    .place = hs_text_place(item.name),
                                    .value = parse_value(syntax, &item, diagnostics)};
        g_array_append_val(syntax->starts, start);
    }
}

void hs_list_read_options(HsSyntax *syntax, HsText list, HsDiagnosticLog *diagnostics)
{
    const char *start = list.chars;

    for (Item item; next_item(&list, &item);) {
        if (!item.assigned)
            continue;

        g_autofree char *key = g_ascii_strdown(item.name.chars, (gssize)item.name.length);
        const HsOption option = {.key = g_string_chunk_insert(syntax->strings, key),
                                 .value = hs_syntax_keep(syntax, item.value),
                                 .place = hs_text_place(item.name)};
        g_array_append_val(syntax->options, option);
        if (item.spaced)
            hs_log_warn(diagnostics, option.place,
                        _("XPP ignores the option “%s”, because of the spaces around its =."), key);
        else if (item.name.chars == start)
            hs_log_warn(diagnostics, option.place,
                        _("XPP ignores the option “%s”, because no space follows the @."), key);
    }
}
