#include "model/reader/syntax.h"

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

void hs_syntax_add_directive(HsSyntax *syntax, HsPlace place, const char *keyword, const char *text)
{
    const HsDirective directive = {
        .place = place,
        .keyword = g_string_chunk_insert(syntax->strings, keyword),
        .text = g_string_chunk_insert(syntax->strings, text),
    };

    g_array_append_val(syntax->directives, directive);
}
