/* The times at which a run is not smooth. Where derivative number k of x jumps at time ξ,
 * derivative k + 1 jumps wherever t − τ = ξ. Private to this folder. */
#pragma once

#include "model/field.h"

/* The order of a jump in the rate whose consequences are not followed. */
#define HS_UNTRACKED_JUMP (UINT_MAX - 1)

typedef struct {
    double time;
    unsigned order; /* the lowest derivative that jumps: 0 for x itself */
} HsKink;

typedef struct {
    const HsField *field;
    unsigned highest_order; /* the last that is worth stepping onto */
    bool smoothing;         /* false where a constraint passes a jump on undiminished */
    GArray *ahead;          /* of HsKink, the latest first: those that constant lags will cause */
    GArray *behind;         /* of HsKink, in order: those that a varying lag may yet reach */
} HsKinks;

void hs_kinks_init(HsKinks *kinks, const HsField *field, bool smoothing);
void hs_kinks_clear(HsKinks *kinks);

static inline double hs_kinks_next(const HsKinks *kinks)
{
    const GArray *ahead = kinks->ahead;

    return ahead->len > 0 ? g_array_index(ahead, HsKink, ahead->len - 1).time : INFINITY;
}

/* Notes a kink at the present time, and those that will follow from it. */
void hs_kinks_add(HsKinks *kinks, HsKink kink, double resolution);

/* Passes the kinks up to the present time. Returns their lowest order, or UINT_MAX for none. */
unsigned hs_kinks_pass(HsKinks *kinks, double time, double resolution);

/* How many of the kinks behind lie at or before a time. */
size_t hs_kinks_count_until(const HsKinks *kinks, double time);
