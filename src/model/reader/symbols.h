/* The names of a model, and those that are built in. */
#pragma once

#include "model/algebra/operation.h"
#include "model/reader/expression.h"

typedef enum {
    HS_SYMBOL_VARIABLE,
    HS_SYMBOL_UNKNOWN, /* of an algebraic equation */
    HS_SYMBOL_PARAMETER,
    HS_SYMBOL_NUMBER,
    HS_SYMBOL_DERIVED,
    HS_SYMBOL_FIXED,
    HS_SYMBOL_FUNCTION,
    HS_SYMBOL_ARGUMENT,

    /* These are built in. */
    HS_SYMBOL_TIME,
    HS_SYMBOL_CONSTANT,
    HS_SYMBOL_OPERATION,
    HS_SYMBOL_CEILING,
    HS_SYMBOL_DELAY,
    HS_SYMBOL_REFUSED,
} HsSymbolKind;

struct HsSymbol {
    const char *name;
    HsSymbolKind kind;
    bool reserved; /* XPP has it, so a file may not redefine it */
    bool listed;   /* it is defined among others on its line, as in a caption */
    bool promoted; /* a parameter that is written as a definition, r = 1 */
    size_t n_arguments;

    HsOp op;
    HsConstruct construct;
    double value;

    HsPlace place;
    size_t id;          /* its position among the declared symbols */
    size_t index;       /* its position in the state, the parameters or the arguments */
    HsExpression *body; /* a rate, a value, a guess or a definition; NULL stands for 0 */
    HsPlace body_place;
    HsSymbol *arguments;
    HsExpression *start; /* of a variable, or NULL */
    HsExpression *history;
    const char *history_text;
};

typedef struct {
    GPtrArray *all; /* of HsSymbol, as declared */
    GHashTable *by_name, *by_key, *by_cut_key, *by_index_key;
} HsSymbols;

HsSymbols *hs_symbols_new(void);
void hs_symbols_free(HsSymbols *symbols);

/* Gives NULL after reporting that the name is taken. The name must outlive the table. */
HsSymbol *hs_symbols_declare(HsSymbols *symbols, const char *name, HsSymbolKind kind, HsPlace place,
                             HsDiagnosticLog *diagnostics);

/* Matches exactly, then by key, then as XPP's cut of a long name, then taking a_1 for a1.
 * Gives NULL if there is none. */
const HsSymbol *hs_symbols_find(const HsSymbols *symbols, const char *name);

/* The index that such a symbol has in the model, or HS_NONE. */
size_t hs_symbols_find_parameter(const HsSymbols *symbols, const char *name);
size_t hs_symbols_find_variable(const HsSymbols *symbols, const char *name);

/* Whether a name matches none exactly and several by key. */
bool hs_symbols_is_ambiguous(const HsSymbols *symbols, const char *name);

/* The function, or the value, whose name is a likely slip away from this one; or NULL. */
const char *hs_symbols_suggest(const HsSymbols *symbols, const char *name, bool function);

/* Euler's number, which an undeclared e stands for when it is raised to a power. */
const HsSymbol *hs_symbols_euler(void);

/* What an undeclared inf stands for as a parameter's value: files use it for "never". */
const HsSymbol *hs_symbols_infinity(void);

static inline bool hs_symbol_is_state(const HsSymbol *symbol)
{
    return symbol->kind == HS_SYMBOL_VARIABLE || symbol->kind == HS_SYMBOL_UNKNOWN;
}

static inline bool hs_symbol_is_built_in(const HsSymbol *symbol)
{
    return symbol->kind >= HS_SYMBOL_TIME;
}
