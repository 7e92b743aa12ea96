/* The tokens of an expression as printed, with each word cut into its factors. */
#pragma once

#include "model/reader/printed-vocabulary.h"

typedef enum {
    HS_TOKEN_NUMBER,
    HS_TOKEN_NAME,
    HS_TOKEN_OPEN, /* any bracket, or the bar before an absolute value */
    HS_TOKEN_CLOSE,
    HS_TOKEN_SIGN, /* an operator, a keyword, or what has no place in an expression */
    HS_TOKEN_END,
} HsTokenKind;

/* What a bracket holds, which tells an argument from a factor. */
typedef struct {
    bool time;  /* as in x(t − τ) */
    bool sum;   /* a + or a − between its own terms */
    bool list;  /* a comma */
    bool alone; /* one word or number */
} HsContents;

typedef struct {
    HsTokenKind kind;
    HsText text;
    bool spaced;            /* whether a space stands before it */
    const HsSymbol *symbol; /* of a name, or NULL if it is unknown */
    bool respelled;         /* whether the name is to be written as its symbol has it */
    bool lagged;            /* the x of x_τ: the next token is its lag */
    HsContents contents;
} HsToken;

/* The names that an expression may use. */
typedef struct {
    const HsSymbols *symbols;
    const HsVocabulary *vocabulary;
    const HsSymbol *function; /* whose body it is, or NULL */
} HsNames;

/* An array of HsToken, of which the last is HS_TOKEN_END. */
GArray *hs_tokens_read(HsText text, const HsNames *names, HsDiagnosticLog *diagnostics);

static inline bool hs_token_is(const HsToken *token, const char *spelling)
{
    return token->text.length == strlen(spelling) &&
           memcmp(token->text.chars, spelling, token->text.length) == 0;
}

static inline bool hs_token_is_power(const HsToken *token)
{
    return hs_token_is(token, "^") || hs_token_is(token, "**");
}
