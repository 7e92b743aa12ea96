#include "analysis/spectrum/rightmost-roots.h"

#include "analysis/spectrum/chebyshev-collocation.h"
#include "analysis/spectrum/root-isolation.h"

enum {
    SPARE_GUESSES = 2,
    SPARE_ROOTS = 16, /* that are worth finding, if that saves moving the line */
    MOST_LINES = 60,
};

static const double deepest = 200;       /* −στ, beyond which e^(−λτ) nears overflow */
static const double centred_pair = 1e-9; /* how well the mean of a split double root is known */
static const double centred_zero = 1e-3; /* of the margin: the same about zero */
static const double least_gap = 1e-3;    /* in resolutions: room for a line between two roots */
static const double cancelled = 1e-13; /* relative: a change in the determinant that is rounding */

#define ROOT(array, i) g_array_index(array, HsComplex, i)

static int compare_rightmost(const void *a, const void *b)
{
    const HsComplex first = *(const HsComplex *)a;
    const HsComplex second = *(const HsComplex *)b;

    if (creal(first) != creal(second))
        return creal(first) > creal(second) ? -1 : 1;
    return (cimag(first) > cimag(second)) - (cimag(first) < cimag(second));
}

/* How many roots of a sorted list answer the query. It may be more than the list holds. */
static size_t needed(const HsRootQuery *query, const GArray *roots, double margin)
{
    size_t leading = 0;

    while (leading < roots->len && creal(ROOT(roots, leading)) >= -margin)
        leading++;
    return MAX(query->wanted, leading + query->stable);
}

/* Whether two eigenvalues are one double root that rounding has split. */
static bool is_split(HsComplex a, HsComplex b, double rate, double margin)
{
    const double gap = hs_magnitude(a - b);

    return gap <= HS_PAIR_BLUR * hs_magnitude(a) ||
           (gap <= HS_PAIR_BLUR * rate && hs_magnitude(a + b) <= centred_zero * margin);
}

static bool find_polynomial_roots(const HsBlock *block, double margin, GArray *roots)
{
    if (!hs_generator_eigenvalues(block, roots))
        return false;
    for (guint i = 0; i < roots->len; i++) {
        const HsComplex root = ROOT(roots, i);
        if (cimag(root) > 0 && is_split(root, conj(root), block->rate, margin)) {
            const HsComplex real = ROOT(roots, i) = creal(root);
            g_array_append_val(roots, real);
        }
        for (guint k = 0; k < i; k++)
            if (is_split(ROOT(roots, i), ROOT(roots, k), block->rate, margin))
                ROOT(roots, i) = ROOT(roots, k) = (ROOT(roots, i) + ROOT(roots, k)) / 2;
    }
    return true;
}

/* The search in a block with delays, for all the roots right of a line re λ = σ. */
typedef struct {
    const HsBlock *block;
    const HsRootQuery *query;
    double margin;
    double floor; /* the line need lie no further left */
    GArray *known;
} Search;

static void try_collocation(const Search *search)
{
    g_autoptr(GArray) guesses = g_array_new(false, false, sizeof(HsComplex));

    hs_generator_eigenvalues(search->block, guesses);
    g_array_sort(guesses, compare_rightmost);
    const size_t count = needed(search->query, guesses, search->margin) + SPARE_GUESSES;
    for (size_t i = 0; i < MIN(count, guesses->len); i++)
        if (creal(ROOT(guesses, i)) > 2 * search->floor)
            hs_add_root_from(search->block, ROOT(guesses, i), search->known);
}

/* Far from zero, roots lie in chains, 2π/τ apart. Follows the highest past those that are needed.
 */
static void try_chain(const Search *search)
{
    const GArray *known = search->known;

    while (known->len > 0 && known->len <= search->query->most) {
        size_t top = 0;
        for (size_t i = 1; i < known->len; i++)
            if (cimag(ROOT(known, i)) >= cimag(ROOT(known, top)))
                top = i;
        if (top >= needed(search->query, known, search->margin) ||
            !hs_add_root_from(search->block,
                              ROOT(known, top) + 2 * G_PI * I / search->block->longest,
                              search->known))
            return;
    }
}

/* A line left of the axis and of the needed roots, in a gap between those that are known. */
static double propose_line(const Search *search)
{
    const GArray *known = search->known;
    const double stride = 1 / search->block->longest;
    size_t next = MIN(needed(search->query, known, search->margin), known->len);
    double edge = next == 0 ? 0 : MIN(creal(ROOT(known, next - 1)), 0);

    edge = MIN(edge, -search->margin);
    for (; next < known->len; next++) {
        const double gap = edge - creal(ROOT(known, next));
        if (gap > least_gap * hs_resolution(search->block, ROOT(known, next)))
            return MAX(edge - MIN(gap, stride) / 2, search->floor);
        edge = MIN(edge, creal(ROOT(known, next)));
    }
    return MAX(edge - 0.2137 * stride, search->floor);
}

/* Whether the delayed terms cancel in the determinant, which then has only n roots. */
static bool delays_cancel(const HsBlock *block, double sigma)
{
    const HsComplex lambda = CMPLX(sigma, 0.6180 * (fabs(sigma) + block->rate));
    HsComplex *weights = g_newa(HsComplex, block->n_delays);

    for (size_t k = 0; k < block->n_delays; k++)
        weights[k] = k == 0 ? 1 : 0;
    const HsDeterminant without = hs_block_weighted_determinant(block, lambda, weights);
    for (size_t k = 1; k < block->n_delays; k++)
        weights[k] = hs_magnitude(lambda) / block->rate * cexp(I * (double)k) * 10;
    const HsDeterminant with = hs_block_weighted_determinant(block, lambda, weights);
    return block->n > 1 && hs_magnitude(hs_determinant_ratio(with, without) - 1) < cancelled;
}

static HsBox right_of(double sigma)
{
    return (HsBox){{sigma, INFINITY}, {0, INFINITY}};
}

static bool find_right_of(const Search *search, double sigma, double ceiling, size_t count)
{
    if (hs_known_in_box(search->known, right_of(sigma)) == count)
        return true;

    const HsBox box = {{sigma, hs_root_re_bound(search->block)}, {0, ceiling}};
    return hs_isolate_roots(search->block, box, count, search->known);
}

static bool is_enough(const Search *search, double sigma, size_t count)
{
    const size_t last = needed(search->query, search->known, search->margin);

    return sigma <= search->floor || last == 0 ||
           (last <= search->known->len && creal(ROOT(search->known, last - 1)) > sigma) ||
           (count == search->block->n && delays_cancel(search->block, sigma));
}

/* The count right of the axis. A root on the axis may force the line a little further off. */
static size_t count_unstable(const HsBlock *block, double margin)
{
    const double ceiling = hs_root_im_bound(block, 0);

    for (int attempt = 0; attempt < 3; attempt++) {
        const size_t count = hs_count_right_of(block, margin * pow(1e3, attempt), ceiling);
        if (count != HS_NONE)
            return count;
    }
    return HS_NONE;
}

/* Moves the line left while too few roots lie right of it, and back while far too many do. */
static bool search_run(const Search *search)
{
    const HsBlock *block = search->block;
    const size_t plenty = 2 * (search->query->wanted + search->query->stable) + SPARE_ROOTS;
    HsRange bracket = {-INFINITY, -search->margin};
    double sigma = propose_line(search);
    double stride = 1 / block->longest;
    size_t confirmed = HS_NONE; /* roots right of the bracket */

    for (int line = 0; line < MOST_LINES && hs_budget_lasts(block->budget); line++) {
        const double ceiling = hs_root_im_bound(block, sigma);
        const size_t known = hs_known_in_box(search->known, right_of(sigma));
        const size_t expected = plenty + (confirmed == HS_NONE ? known : MAX(known, confirmed));
        /* Patience with long contours and with crowds of roots grows as the bracket narrows. */
        const double patience = exp2(line / 2.0);
        const bool near = ceiling * block->longest <= 30 * patience * (double)expected;
        const size_t count = near ? hs_count_right_of(block, sigma, ceiling) : HS_NONE;

        if ((double)count <= (double)expected + patience &&
            find_right_of(search, sigma, ceiling, count)) {
            if (is_enough(search, sigma, count))
                return true;
            bracket.high = sigma;
            confirmed = count;
        } else if (confirmed != HS_NONE) {
            bracket.low = sigma;
        } else {
            /* The crowd may be the unstable roots, which are all needed: judge the line again. */
            confirmed = count_unstable(block, search->margin);
            if (confirmed > 2 * search->query->most)
                return false;
            continue;
        }
        sigma = isfinite(bracket.low) ? hs_range_at(bracket, 0.4871)
                                      : MAX(sigma - stride, search->floor);
        stride *= 1.5;
    }
    return false;
}

static bool find_delayed_roots(const HsBlock *block, const HsRootQuery *query, double margin,
                               GArray *roots)
{
    const Search search = {block, query, margin, -MIN(query->depth, deepest) / block->longest,
                           roots};

    for (size_t i = 0; i < query->n_guesses; i++)
        if (creal(query->guesses[i]) > 2 * search.floor)
            hs_add_root_from(block, query->guesses[i], roots);
    if (query->n_guesses == 0) {
        if (hs_root_im_bound(block, 0) * block->longest > (double)query->most &&
            count_unstable(block, margin) > 2 * query->most)
            return false;
        try_collocation(&search);
    }
    if (query->wanted > 0)
        try_chain(&search);
    return search_run(&search);
}

/* At a Bogdanov–Takens point, rounding splits the double root at zero into two or more. Newton's
 * steps from both sides, where nothing is blurred, give their true number and their mean. */
static void join_double_zero(const HsBlock *block, GArray *roots)
{
    const double scale = hs_block_scale(block);
    const HsRange blur = {-HS_PAIR_BLUR * scale, HS_PAIR_BLUR * scale};

    if (hs_known_in_box(roots, (HsBox){blur, {0, blur.high}}) < 2)
        return;

    const double reach = 100 * blur.high;
    const double right = creal(hs_newton_step(block, reach));
    const double left = creal(hs_newton_step(block, -reach));
    if (round(2 * reach / (right - left)) != 2 || !(fabs(right + left) <= centred_pair * scale))
        return;
    for (guint i = roots->len; i-- > 0;)
        if (hs_range_contains(blur, creal(ROOT(roots, i))) && cimag(ROOT(roots, i)) <= blur.high)
            g_array_remove_index(roots, i);
    g_array_append_vals(roots, ((HsComplex[]){0, 0}), 2);
}

/* Keeps the roots that answer the query, and all of a multiple one. */
static void keep_needed(const HsRootQuery *query, GArray *roots)
{
    g_array_sort(roots, compare_rightmost);

    size_t count = MIN(roots->len, needed(query, roots, 0));
    while (count > 0 && count < roots->len &&
           hs_is_same_root(ROOT(roots, count - 1), ROOT(roots, count)))
        count++;
    g_array_set_size(roots, (guint)count);
}

bool hs_block_roots(const HsBlock *block, double margin, const HsRootQuery *query, GArray *roots)
{
    g_array_set_size(roots, 0);

    const bool complete = block->longest > 0 ? find_delayed_roots(block, query, margin, roots)
                                             : find_polynomial_roots(block, margin, roots);
    if (block->longest > 0)
        join_double_zero(block, roots);
    for (guint i = 0; i < roots->len; i++)
        if (fabs(creal(ROOT(roots, i))) <= margin)
            ROOT(roots, i) = CMPLX(0, cimag(ROOT(roots, i)));
    keep_needed(query, roots);
    return complete;
}

bool hs_roots_find(const HsFactors *factors, const HsRootQuery *query, GArray *roots)
{
    g_autoptr(GArray) found = g_array_sized_new(false, false, sizeof(HsComplex), 16);
    bool complete = true;

    g_array_set_size(roots, 0);
    for (size_t i = 0; i < factors->count; i++) {
        complete &= hs_block_roots(&factors->blocks[i], factors->margin, query, found);
        g_array_append_vals(roots, found->data, found->len);
    }
    keep_needed(query, roots);
    return complete;
}

size_t hs_roots_count_unstable(const GArray *roots)
{
    return hs_known_in_box(roots, right_of(DBL_MIN));
}

bool hs_roots_touch_axis(const GArray *roots)
{
    return hs_known_in_box(roots, right_of(0)) > hs_roots_count_unstable(roots);
}

static size_t count_polynomial(const HsBlock *block, double margin)
{
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(HsComplex));

    if (!find_polynomial_roots(block, margin, roots))
        return HS_NONE;
    return hs_known_in_box(roots, right_of(margin + DBL_MIN));
}

size_t hs_factors_count_unstable(const HsFactors *factors)
{
    size_t total = 0;

    for (size_t i = 0; i < factors->count; i++) {
        const HsBlock *block = &factors->blocks[i];
        const size_t count = block->longest > 0 ? count_unstable(block, factors->margin)
                                                : count_polynomial(block, factors->margin);
        if (count == HS_NONE)
            return HS_NONE;
        total += count;
    }
    return total;
}
