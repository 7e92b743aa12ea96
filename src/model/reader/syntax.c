#include "model/reader/syntax.h"

#include "model/capacity.h"
#include "model/reader/printed-products.h"

HsSyntax *hs_syntax_new(void)
{
    HsSyntax *syntax = g_new(HsSyntax, 1);

    *syntax = (HsSyntax){
        .symbols = hs_symbols_new(),
        .constraints = g_array_new(false, false, sizeof(HsAssignment)),
        .aux = g_array_new(false, false, sizeof(HsAssignment)),
        .starts = g_array_new(false, false, sizeof(HsAssignment)),
        .options = g_array_new(false, false, sizeof(HsOption)),
        .directives = g_array_new(false, false, sizeof(HsDirective)),
        .pool = g_ptr_array_new_with_free_func(g_free),
        .strings = g_string_chunk_new(1024),
    };
    return syntax;
}

void hs_syntax_free(HsSyntax *syntax)
{
    hs_symbols_free(syntax->symbols);
    g_array_unref(syntax->constraints);
    g_array_unref(syntax->aux);
    g_array_unref(syntax->starts);
    g_array_unref(syntax->options);
    g_array_unref(syntax->directives);
    g_ptr_array_unref(syntax->pool);
    g_string_chunk_free(syntax->strings);
    g_free(syntax);
}

HsExpression *hs_syntax_parse(HsSyntax *syntax, HsText text, const char *owner,
                              const char **written, HsDiagnosticLog *diagnostics)
{
    g_autoptr(HsTextBuffer) buffer = NULL;
    const size_t first_node = syntax->pool->len;

    if (syntax->draft != NULL) {
        const HsSymbols *symbols = syntax->draft->symbols;
        const HsNames names = {symbols, syntax->vocabulary,
                               owner != NULL ? g_hash_table_lookup(symbols->by_name, owner) : NULL};

        buffer = hs_text_buffer_new();
        hs_products_write_out(text, &names, buffer, diagnostics);
        text = hs_text_buffer_view(buffer);
    }
    if (written != NULL)
        *written = hs_syntax_keep(syntax, hs_text_trim(text));

    HsExpression *expression = hs_expression_parse(text, syntax->pool, diagnostics);

    /* A printed name is shorter than its place without any space in it, as \tau is. */
    for (size_t i = first_node; syntax->draft != NULL && i < syntax->pool->len; i++) {
        HsExpression *node = syntax->pool->pdata[i];
        node->spaced &= node->kind == HS_EXPRESSION_NUMBER;
    }
    return expression;
}

static bool is_plain_value(const HsExpression *expression, const HsSyntax *syntax)
{
    if (expression->kind == HS_EXPRESSION_NAME || expression->kind == HS_EXPRESSION_CALL) {
        const HsSymbol *symbol = hs_symbols_find(syntax->symbols, expression->spelling);

        if (symbol == NULL || (symbol->kind != HS_SYMBOL_CONSTANT && symbol->op != HS_OP_SQRT))
            return false;
    }
    for (const HsExpression *operand = expression->first; operand != NULL; operand = operand->next)
        if (!is_plain_value(operand, syntax))
            return false;
    return true;
}

void hs_syntax_promote_values(HsSyntax *syntax)
{
    const GPtrArray *symbols = syntax->symbols->all;

    for (size_t i = 0, count = 0; i < symbols->len && count < HS_MOST_PARAMETERS; i++) {
        HsSymbol *symbol = symbols->pdata[i];

        if (symbol->kind == HS_SYMBOL_FIXED && (symbol->listed || !syntax->has_parameter_lines) &&
            symbol->body != NULL && is_plain_value(symbol->body, syntax)) {
            symbol->kind = HS_SYMBOL_PARAMETER;
            symbol->promoted = true;
            count++;
        }
    }
}

void hs_syntax_add_directive(HsSyntax *syntax, HsPlace place, const char *keyword, const char *text)
{
    const HsDirective directive = {
        .place = place,
        .keyword = g_string_chunk_insert(syntax->strings, keyword),
        .text = g_string_chunk_insert(syntax->strings, text),
    };

    g_array_append_val(syntax->directives, directive);
}
