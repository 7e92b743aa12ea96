/* Cuts a word such as "pxy" into the names of which it is the product. */
#pragma once

#include "model/reader/symbols.h"

typedef struct HsVocabulary HsVocabulary;

/* The symbols must outlive it. */
HsVocabulary *hs_vocabulary_new(const HsSymbols *symbols);
void hs_vocabulary_free(HsVocabulary *vocabulary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsVocabulary, hs_vocabulary_free)

typedef struct {
    HsText text;
    const HsSymbol *function; /* in whose body it stands, or NULL */
    bool before_bracket, before_power;
} HsWord;

typedef struct {
    HsText text;
    const HsSymbol *symbol; /* NULL if it is unknown */
    bool lagged;            /* the x of x_τ: the next factor is its lag */
} HsFactor;

/* Readings are counted no further than this. */
#define HS_MOST_READINGS 5

/* Counts the ways in which known names make up the word, and appends way number `reading` (from 0)
 * to `factors`, if there is one. The time is linear in the word's length. */
size_t hs_vocabulary_split(const HsVocabulary *vocabulary, const HsWord *word, size_t reading,
                           GArray *factors);

/* Appends the likely factors of a word that has no reading: what is not known is taken letter by
 * letter, each with its subscript. */
void hs_vocabulary_guess(const HsVocabulary *vocabulary, const HsWord *word, GArray *factors);
