#include "analysis/spectrum/root-isolation.h"

/* Rounding splits a root of multiplicity m by about the m-th root of the machine's precision. In
 * resolutions, this is the widest box in which it may hide roots from the count. */
static const double widest_blur = 3e3;

static void insert(GArray *known, HsComplex root, size_t multiplicity)
{
    guint place = known->len;

    while (place > 0 && creal(g_array_index(known, HsComplex, place - 1)) < creal(root))
        place--;
    for (size_t i = 0; i < multiplicity; i++)
        g_array_insert_val(known, place, root);
}

bool hs_add_root_from(const HsBlock *block, HsComplex guess, GArray *known)
{
    HsComplex root = guess;
    const size_t multiplicity = hs_newton(block, &root);

    if (multiplicity == 0)
        return false;
    root = CMPLX(creal(root), fabs(cimag(root)));

    const double same = 0.1 * hs_resolution(block, root); /* far above Newton's error */
    for (guint i = 0; i < known->len; i++)
        if (hs_magnitude(g_array_index(known, HsComplex, i) - root) <= same)
            return false;
    insert(known, root, multiplicity);
    return true;
}

static bool holds(HsBox box, HsComplex root)
{
    return hs_range_contains(box.x, creal(root)) && hs_range_contains(box.y, cimag(root));
}

size_t hs_known_in_box(const GArray *known, HsBox box)
{
    size_t count = 0;

    for (guint i = 0; i < known->len; i++) {
        const HsComplex root = g_array_index(known, HsComplex, i);
        if (holds(box, root))
            count += box.y.low == 0 && cimag(root) > 0 ? 2 : 1;
    }
    return count;
}

/* Takes the roots in a tiny box for one multiple root. Their mean comes from f/f′ on both sides,
 * where rounding no longer blurs it. */
static void merge(const HsBlock *block, HsBox box, size_t count, GArray *known)
{
    const HsComplex centre =
        CMPLX(hs_range_at(box.x, 0.5), box.y.low == 0 ? 0 : hs_range_at(box.y, 0.5));
    const double reach = 10 * (hs_range_width(box.x) + hs_range_width(box.y));
    const HsComplex steps =
        hs_newton_step(block, centre + reach) + hs_newton_step(block, centre - reach);
    const HsComplex mean = centre - (double)count * steps / 2;

    for (guint i = known->len; i-- > 0;)
        if (holds(box, g_array_index(known, HsComplex, i)))
            g_array_remove_index(known, i);
    insert(known, holds(box, mean) ? mean : centre, count);
}

/* Cuts the box across its longer side, and counts the roots in both parts. */
static bool split(const HsBlock *block, HsBox box, size_t count, HsBox parts[2], size_t counts[2])
{
    static const double cuts[] = {0.4871, 0.5813, 0.3779};
    const bool across = hs_range_width(box.y) > hs_range_width(box.x);

    for (size_t i = 0; i < G_N_ELEMENTS(cuts); i++) {
        parts[0] = parts[1] = box;
        if (across)
            parts[0].y.high = parts[1].y.low = hs_range_at(box.y, cuts[i]);
        else
            parts[0].x.low = parts[1].x.high = hs_range_at(box.x, cuts[i]);
        counts[0] = hs_count_in_box(block, parts[0]);
        if (counts[0] > count)
            continue;
        counts[1] = count - counts[0];
        if (!across || box.y.low > 0)
            return true;
        if (counts[1] % 2 == 0) {
            counts[1] /= 2; /* the upper part has left its mirror image behind */
            return true;
        }
    }
    return false;
}

bool hs_isolate_roots(const HsBlock *block, HsBox box, size_t count, GArray *known)
{
    const HsComplex centre = CMPLX(hs_range_at(box.x, 0.5), hs_range_at(box.y, 0.5));
    const double size =
        (hs_range_width(box.x) + hs_range_width(box.y)) / hs_resolution(block, centre);
    HsBox parts[2];
    size_t counts[2];

    if (hs_known_in_box(known, box) < count)
        hs_add_root_from(block, centre, known);
    if (hs_known_in_box(known, box) == count)
        return true;
    if (size > 1 && split(block, box, count, parts, counts))
        return hs_isolate_roots(block, parts[0], counts[0], known) &&
               hs_isolate_roots(block, parts[1], counts[1], known);
    if (size > widest_blur || !hs_budget_lasts(block->budget))
        return false;
    merge(block, box, count, known);
    return true;
}
