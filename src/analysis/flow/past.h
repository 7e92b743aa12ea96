/* The steps that a delay can still reach, in a ring. Private to this folder. */
#pragma once

#include "analysis/flow/piece.h"

typedef struct {
    size_t piece_size;
    size_t mask;         /* the capacity, a power of two, less one */
    size_t oldest, next; /* pieces are numbered from the start of the run */
    char *ring;
} HsPast;

void hs_past_init(HsPast *past, size_t n);
void hs_past_clear(HsPast *past);

static inline HsPiece *hs_past_piece(const HsPast *past, size_t number)
{
    return (HsPiece *)(past->ring + (number & past->mask) * past->piece_size);
}

/* Where the step being tried is written. */
static inline HsPiece *hs_past_trial(const HsPast *past)
{
    return hs_past_piece(past, past->next);
}

static inline size_t hs_past_bytes(const HsPast *past)
{
    return (past->mask + 1) * past->piece_size;
}

/* Whether keeping one more piece would make the ring grow. */
static inline bool hs_past_is_full(const HsPast *past, double needed_from)
{
    return past->next - past->oldest == past->mask &&
           hs_past_piece(past, past->oldest)->end >= needed_from;
}

/* Keeps the trial piece. If the ring is full, it forgets the pieces that ended before
 * `needed_from`, or else grows, which moves them all. */
void hs_past_commit(HsPast *past, double needed_from);

/* The piece that holds t, or the nearest. The search starts from `cursor`, which it updates.
 * The past must not be empty. */
static inline const HsPiece *hs_past_find(const HsPast *past, double t, size_t *cursor)
{
    size_t number = MAX(*cursor, past->oldest);

    while (t > hs_past_piece(past, number)->end && number + 1 < past->next)
        number++;
    while (t < hs_past_piece(past, number)->begin && number > past->oldest)
        number--;
    *cursor = number;
    return hs_past_piece(past, number);
}
