#include "model/reader/symbols.h"

#include "model/reader/spelling.h"

/* XPP keeps only this many characters of a name that it declares. */
#define XPP_NAME_LENGTH 10

/* Suggestions are sought among the first names only, so that a huge model is refused quickly. */
#define MOST_CANDIDATES 2000

/* clang-format off */
#define OPERATION(spelling, count, code) \
    {spelling, HS_SYMBOL_OPERATION, .n_arguments = (count), .op = HS_OP_##code, .reserved = true}
#define REFUSED(spelling, what) {spelling, HS_SYMBOL_REFUSED, .construct = HS_CONSTRUCT_##what}

static const HsSymbol built_in[] = {
    {"t", HS_SYMBOL_TIME, .reserved = true},
    {"pi", HS_SYMBOL_CONSTANT, .value = G_PI, .reserved = true},
    {"delay", HS_SYMBOL_DELAY, .n_arguments = 2, .reserved = true},
    OPERATION("sin", 1, SIN),            OPERATION("cos", 1, COS),
    OPERATION("tan", 1, TAN),            OPERATION("asin", 1, ASIN),
    OPERATION("acos", 1, ACOS),          OPERATION("atan", 1, ATAN),
    OPERATION("sinh", 1, SINH),          OPERATION("cosh", 1, COSH),
    OPERATION("tanh", 1, TANH),          OPERATION("exp", 1, EXP),
    OPERATION("ln", 1, LOG),             OPERATION("log", 1, LOG),
    OPERATION("log10", 1, LOG10),        OPERATION("sqrt", 1, SQRT),
    OPERATION("abs", 1, ABS),            OPERATION("heav", 1, HEAVISIDE),
    OPERATION("sign", 1, SIGN),          OPERATION("flr", 1, FLOOR),
    OPERATION("erf", 1, ERF),            OPERATION("erfc", 1, ERFC),
    OPERATION("lgamma", 1, LOG_GAMMA),   OPERATION("not", 1, NOT),
    OPERATION("atan2", 2, ATAN2),        OPERATION("max", 2, MAX),
    OPERATION("min", 2, MIN),            OPERATION("mod", 2, MOD),
    OPERATION("besselj", 2, BESSEL_J),   OPERATION("bessely", 2, BESSEL_Y),
    OPERATION("besseli", 2, BESSEL_I),
    {"floor", HS_SYMBOL_OPERATION, .n_arguments = 1, .op = HS_OP_FLOOR},
    {"pow", HS_SYMBOL_OPERATION, .n_arguments = 2, .op = HS_OP_POWER},
    {"ceil", HS_SYMBOL_CEILING, .n_arguments = 1},
    REFUSED("ran", NOISE),               REFUSED("normal", NOISE),
    REFUSED("poisson", NOISE),           REFUSED("shift", ARRAY),
    REFUSED("ishift", ARRAY),            REFUSED("del_shft", ARRAY),
};
/* clang-format on */

const HsSymbol *hs_symbols_euler(void)
{
    static const HsSymbol euler = {"e", HS_SYMBOL_CONSTANT, .value = G_E};

    return &euler;
}

const HsSymbol *hs_symbols_infinity(void)
{
    static const HsSymbol infinity = {"inf", HS_SYMBOL_CONSTANT, .value = 1e300};

    return &infinity;
}

static const HsSymbol *find_built_in(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        if (built_in[i].name[0] == name[0] && g_str_equal(built_in[i].name, name))
            return &built_in[i];
    return NULL;
}

static bool is_reserved(const char *name)
{
    const HsSymbol *symbol = find_built_in(name);

    return symbol != NULL && symbol->reserved;
}

static void symbol_free(void *data)
{
    HsSymbol *symbol = data;

    g_free(symbol->arguments);
    g_free(symbol);
}

HsSymbols *hs_symbols_new(void)
{
    HsSymbols *symbols = g_new(HsSymbols, 1);

    symbols->all = g_ptr_array_new_with_free_func(symbol_free);
    symbols->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    symbols->by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    symbols->by_cut_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    symbols->by_index_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return symbols;
}

void hs_symbols_free(HsSymbols *symbols)
{
    g_hash_table_unref(symbols->by_index_key);
    g_hash_table_unref(symbols->by_cut_key);
    g_hash_table_unref(symbols->by_key);
    g_hash_table_unref(symbols->by_name);
    g_ptr_array_unref(symbols->all);
    g_free(symbols);
}

/* A key that two symbols share maps to NULL. */
static void index_by(GHashTable *table, char *key, HsSymbol *symbol)
{
    g_hash_table_insert(table, key, g_hash_table_contains(table, key) ? NULL : symbol);
}

/* The key without any _ before a digit. A capital counts, so that k_1 and K_1 stay apart. */
static char *index_key(const char *name, const char *key)
{
    GString *joined = g_string_new(g_unichar_isupper(g_utf8_get_char(name)) ? "^" : "");

    for (; *key != '\0'; key++)
        if (*key != '_' || !g_ascii_isdigit(key[1]))
            g_string_append_c(joined, *key);
    return g_string_free(joined, false);
}

HsSymbol *hs_symbols_declare(HsSymbols *symbols, const char *name, HsSymbolKind kind, HsPlace place,
                             HsDiagnosticLog *diagnostics)
{
    const HsSymbol *earlier = g_hash_table_lookup(symbols->by_name, name);

    if (earlier != NULL) {
        hs_log_error(diagnostics, place, _("“%s” is already declared on line %zu."), name,
                     earlier->place.line);
        return NULL;
    }
    if (is_reserved(name)) {
        hs_log_error(diagnostics, place, _("“%s” is built in. Choose another name."), name);
        return NULL;
    }

    char *key = hs_spelling_key(name);
    earlier = g_hash_table_lookup(symbols->by_key, key);
    if (!diagnostics->printed && g_str_is_ascii(name) && (earlier != NULL || is_reserved(key)))
        hs_log_note(diagnostics, place, _("“%s” and “%s” are two names here; to XPP they are one."),
                    name, earlier != NULL ? earlier->name : key);

    HsSymbol *symbol = g_new(HsSymbol, 1);
    *symbol = (HsSymbol){
        .name = name, .kind = kind, .place = place, .id = symbols->all->len, .index = HS_NONE};
    g_ptr_array_add(symbols->all, symbol);
    g_hash_table_insert(symbols->by_name, (char *)name, symbol);
    if (strlen(name) > XPP_NAME_LENGTH && g_str_is_ascii(name))
        index_by(symbols->by_cut_key, g_strndup(key, XPP_NAME_LENGTH), symbol);
    if (strpbrk(key, "0123456789") != NULL)
        index_by(symbols->by_index_key, index_key(name, key), symbol);
    index_by(symbols->by_key, key, symbol);
    return symbol;
}

const HsSymbol *hs_symbols_find(const HsSymbols *symbols, const char *name)
{
    const HsSymbol *symbol = g_hash_table_lookup(symbols->by_name, name);

    if (symbol != NULL)
        return symbol;
    if (is_reserved(name))
        return find_built_in(name);

    g_autofree char *key = hs_spelling_key(name);
    if (g_hash_table_contains(symbols->by_key, key))
        return g_hash_table_lookup(symbols->by_key, key);
    symbol = g_hash_table_lookup(symbols->by_cut_key, key);
    if (symbol == NULL)
        symbol = find_built_in(key);
    if (symbol != NULL)
        return symbol;

    g_autofree char *joined = index_key(name, key);
    return g_hash_table_lookup(symbols->by_index_key, joined);
}

bool hs_symbols_is_ambiguous(const HsSymbols *symbols, const char *name)
{
    g_autofree char *key = hs_spelling_key(name);

    return hs_symbols_find(symbols, name) == NULL && g_hash_table_contains(symbols->by_key, key);
}

const char *hs_symbols_suggest(const HsSymbols *symbols, const char *name, bool function)
{
    g_autofree char *key = hs_spelling_key(name);
    const size_t declared = MIN(symbols->all->len, MOST_CANDIDATES);
    const size_t length = strlen(key);
    const char *best = NULL;

    /* Any one letter is a slip away from any other, so single letters get no suggestion. */
    size_t least = length < 2 ? 1 : length < 6 ? 2 : 3;
    for (size_t i = 0; i < declared + G_N_ELEMENTS(built_in); i++) {
        const HsSymbol *symbol = i < declared ? symbols->all->pdata[i] : &built_in[i - declared];
        if ((symbol->n_arguments > 0) != function || symbol->kind == HS_SYMBOL_REFUSED ||
            symbol->kind == HS_SYMBOL_TIME || strnlen(symbol->name, length + 3) > length + 2)
            continue;

        g_autofree char *other = hs_spelling_key(symbol->name);
        const size_t distance = hs_spelling_distance(key, other);
        if (distance < least) {
            least = distance;
            best = symbol->name;
        }
    }
    return best;
}

size_t hs_symbols_find_parameter(const HsSymbols *symbols, const char *name)
{
    const HsSymbol *symbol = hs_symbols_find(symbols, name);

    return symbol != NULL && symbol->kind == HS_SYMBOL_PARAMETER ? symbol->index : HS_NONE;
}

size_t hs_symbols_find_variable(const HsSymbols *symbols, const char *name)
{
    const HsSymbol *symbol = hs_symbols_find(symbols, name);

    return symbol != NULL && hs_symbol_is_state(symbol) ? symbol->index : HS_NONE;
}
