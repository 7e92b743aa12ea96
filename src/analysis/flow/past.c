#include "analysis/flow/past.h"

enum {
    FIRST_CAPACITY = 32
};

void hs_past_init(HsPast *past, size_t n)
{
    *past = (HsPast){
        .piece_size = hs_piece_size(n),
        .mask = FIRST_CAPACITY - 1,
        .ring = g_malloc0_n(FIRST_CAPACITY, hs_piece_size(n)),
    };
}

void hs_past_clear(HsPast *past)
{
    g_clear_pointer(&past->ring, g_free);
}

static void grow(HsPast *past)
{
    HsPast larger = *past;

    larger.mask = 2 * past->mask + 1;
    larger.ring = g_malloc0_n(larger.mask + 1, past->piece_size);
    for (size_t number = past->oldest; number < past->next; number++)
        memcpy(hs_past_piece(&larger, number), hs_past_piece(past, number), past->piece_size);
    g_free(past->ring);
    *past = larger;
}

void hs_past_commit(HsPast *past, double needed_from)
{
    const bool full = hs_past_is_full(past, needed_from);

    past->next++;
    if (full)
        grow(past);
    else if (past->next - past->oldest > past->mask)
        past->oldest++;
}
