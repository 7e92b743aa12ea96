#include "analysis/flow/breaking-points.h"

#define SHORT_LAG 1e10 /* in resolutions of time: about 10⁻⁵ of the time so far */

/* Kinks past these limits are left to the error control. */
enum {
    HIGHEST_ORDER = 5,
    MOST_DESCENDANTS = 1000,
    MOST_AHEAD = 4096,
    MOST_BEHIND = 64,
};

void hs_kinks_init(HsKinks *kinks, const HsField *field, bool smoothing)
{
    /* Sums of up to k out of m lags number (m + k)! / (m! k!). */
    size_t descendants = field->n_lags;
    unsigned order = 1;

    while (order < HIGHEST_ORDER &&
           (descendants = descendants * (field->n_lags + order) / (order + 1)) <= MOST_DESCENDANTS)
        order++;
    *kinks = (HsKinks){
        .field = field,
        .highest_order = order,
        .smoothing = smoothing,
        .ahead = g_array_new(false, false, sizeof(HsKink)),
        .behind = g_array_new(false, false, sizeof(HsKink)),
    };
}

void hs_kinks_clear(HsKinks *kinks)
{
    g_clear_pointer(&kinks->ahead, g_array_unref);
    g_clear_pointer(&kinks->behind, g_array_unref);
}

static void schedule(GArray *ahead, HsKink kink, double resolution)
{
    guint place = 0;

    while (place < ahead->len && g_array_index(ahead, HsKink, place).time > kink.time + resolution)
        place++;

    HsKink *other = place < ahead->len ? &g_array_index(ahead, HsKink, place) : NULL;
    if (other != NULL && other->time >= kink.time - resolution)
        other->order = MIN(other->order, kink.order);
    else if (ahead->len < MOST_AHEAD)
        g_array_insert_val(ahead, place, kink);
}

void hs_kinks_add(HsKinks *kinks, HsKink kink, double resolution)
{
    const HsField *field = kinks->field;

    if (kink.order >= kinks->highest_order)
        return;
    for (size_t k = 1; k < field->n_lags; k++) {
        /* A lag that is small beside the time so far would otherwise be stepped onto for ever. */
        const bool weakens = kinks->smoothing || field->lags[k] < SHORT_LAG * resolution;

        if (field->lags[k] > resolution)
            schedule(kinks->ahead, (HsKink){kink.time + field->lags[k], kink.order + weakens},
                     resolution);
    }
    if (field->model->lags_vary) {
        if (kinks->behind->len == MOST_BEHIND)
            g_array_remove_index(kinks->behind, 0);
        g_array_append_val(kinks->behind, kink);
    }
}

unsigned hs_kinks_pass(HsKinks *kinks, double time, double resolution)
{
    GArray *ahead = kinks->ahead;
    unsigned order = UINT_MAX;

    while (hs_kinks_next(kinks) <= time + resolution) {
        order = MIN(order, g_array_index(ahead, HsKink, ahead->len - 1).order);
        g_array_set_size(ahead, ahead->len - 1);
    }
    hs_kinks_add(kinks, (HsKink){time, order}, resolution);
    return order;
}

size_t hs_kinks_count_until(const HsKinks *kinks, double time)
{
    size_t count = kinks->behind->len;

    while (count > 0 && g_array_index(kinks->behind, HsKink, count - 1).time > time)
        count--;
    return count;
}
