/* Interval subdivision. A box X is dropped where an enclosure of f leaves out zero. Otherwise
 * Krawczyk's operator, about a point m of X and with Y the inverse of the middle of J(X),
 *
 *     K(X) = m − Y f(m) + (I − Y J(X)) (X − m),
 *
 * holds every root in X, and where ‖I − Y J(X)‖ < 1 there is at most one. A box that neither
 * settles is shrunk to K(X) and split. Boxes are taken breadth first, so that a search cut short
 * has covered its region evenly.
 *
 * With a parameter μ as one more side, all this holds for each of its values. The boxes that stay
 * unsettled then close in on the folds in (x, μ). */
#include "analysis/equilibria/search.h"

#include <float.h>

#include "analysis/numeric/linear.h"

/* Widths at which splitting stops, as fractions of the distance from zero: anywhere, and across a
 * pole. A side that ends at zero stops at a fraction of the variable's scale. */
#define FINEST 1e-8
#define FINEST_AT_POLE 1e-4
#define FINEST_AT_ZERO 1e-30

/* The same around a fold, as a fraction of the scale. */
#define FINEST_AT_FOLD 4e-3

/* How close to a known root a box may be left unsettled. */
#define BESIDE_ROOT 1e-3
#define CONTRACTION 0.9 /* ‖I − Y J‖ is below this in a regular box: 1, with room for rounding */

enum {
    ROUNDS = 3,         /* a side in which f is linear is split in one of this many */
    MOST_LEFTOVERS = 24 /* the unsettled boxes from which Newton's method is tried */
};

typedef struct {
    HsSearch *search;
    size_t n;
    size_t parameter; /* of a side after the n of the state, or HS_NONE */
    size_t n_sides;
    GArray *sides; /* the queue of boxes */
    GArray *turns; /* for each box, whose turn it is to be split */
    HsRange *box, *f, *jacobian, *probe, *probe_f;
    double *point, *sizes, *inverse, *factors, *column;
    size_t *pivots;
    bool *vanishes; /* entry (i, j): whether fᵢ = 0 wherever xⱼ = 0 */
} Subdivision;

typedef enum {
    BOX_EMPTY,
    BOX_UNDECIDED,
    BOX_SHRUNK,  /* to a fraction of its size */
    BOX_REGULAR, /* it holds at most one root */
} Verdict;

static double middle(HsRange range)
{
    return range.low / 2 + range.high / 2;
}

static double magnitude(HsRange range)
{
    return MAX(fabs(range.low), fabs(range.high));
}

static bool all_bounded(size_t count, const HsRange *ranges)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(hs_range_width(ranges[i])))
            return false;
    return true;
}

static bool all_hold_zero(size_t count, const HsRange *ranges)
{
    for (size_t i = 0; i < count; i++)
        if (!hs_range_contains(ranges[i], 0))
            return false;
    return true;
}

/* Over the parameter's side of the present box, if it has one. */
static bool enclose(const Subdivision *s, const HsRange *box, HsRange *f, HsRange *jacobian)
{
    const HsAxis axis = {s->parameter, s->box[s->n_sides - 1]};

    return hs_field_enclose_along(s->search->field, s->parameter != HS_NONE ? &axis : NULL, box, f,
                                  jacobian);
}

static void enqueue(Subdivision *s, size_t turn)
{
    g_array_append_vals(s->sides, s->box, s->n_sides);
    g_array_append_val(s->turns, turn);
}

static size_t load(Subdivision *s, size_t index)
{
    memcpy(s->box, &g_array_index(s->sides, HsRange, index * s->n_sides),
           s->n_sides * sizeof *s->box);
    return g_array_index(s->turns, size_t, index);
}

/* Whether a side spans so many octaves that it is split by ratio and not by length. */
static bool is_vast(HsRange side, double scale)
{
    const double near = MIN(fabs(side.low), fabs(side.high));

    return magnitude(side) > 8 * (side.low * side.high > 0 ? near : scale);
}

/* Halves the number of octaves where there are many, so that any magnitude is a few splits away. */
static double split_point(HsRange side, double scale)
{
    const double far = magnitude(side);
    const double sign = side.high > 0 ? 1 : -1;

    if (side.low < 0 && side.high > 0)
        return 0;
    if (side.low != 0 && side.high != 0)
        return is_vast(side, scale) ? sign * sqrt(fabs(side.low)) * sqrt(fabs(side.high))
                                    : middle(side);
    if (far > 8 * scale)
        return sign * 2 * scale;
    return sign * far * MIN(0.5, 8 * far / scale);
}

static bool is_finer(const Subdivision *s, size_t j, double fraction)
{
    const double floor = FINEST_AT_ZERO * MIN(s->search->scales[j], 1);

    return hs_range_width(s->box[j]) <= MAX(fraction * magnitude(s->box[j]), floor);
}

static bool invert_middle(Subdivision *s)
{
    const size_t n = s->n;

    for (size_t i = 0; i < n * n; i++)
        s->factors[i] = middle(s->jacobian[i]);
    if (!hs_lu_factor(n, s->factors, s->pivots))
        return false;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++)
            s->column[i] = i == j;
        hs_lu_solve(n, s->factors, s->pivots, s->column);
        for (size_t i = 0; i < n; i++)
            s->inverse[i * n + j] = s->column[i];
    }
    return hs_all_finite(n * n, s->inverse);
}

static bool narrow(HsRange *side, double low, double high)
{
    side->low = low > side->low ? low : side->low;
    side->high = high < side->high ? high : side->high;
    return side->low <= side->high;
}

/* One row of the mean value form, 0 ∈ fᵢ(m) + Σ Jᵢⱼ(X)(Xⱼ − mⱼ), with f(m) in probe_f, solved for
 * each side in which fᵢ is monotone. False if nothing is left. */
static bool narrow_by_row(Subdivision *s, size_t i)
{
    const HsRange *row = s->jacobian + i * s->n;
    double reach = 0;

    for (size_t j = 0; j < s->n; j++)
        reach += s->sizes[j] > 0 ? magnitude(row[j]) * s->sizes[j] : 0;
    if (s->probe_f[i].low > reach || s->probe_f[i].high < -reach)
        return false;
    for (size_t j = 0; j < s->n && isfinite(reach + hs_range_width(s->probe_f[i])); j++) {
        if (hs_range_contains(row[j], 0))
            continue;

        const double rest = reach * (1 + 16 * DBL_EPSILON) - magnitude(row[j]) * s->sizes[j];
        const double ends[] = {-s->probe_f[i].high - rest, -s->probe_f[i].low + rest};
        HsRange shift = HS_RANGE_EMPTY;

        for (size_t k = 0; k < 4; k++) {
            const double ratio = ends[k / 2] / (k % 2 == 0 ? row[j].low : row[j].high);
            shift = (HsRange){MIN(shift.low, ratio), MAX(shift.high, ratio)};
        }

        const double noise = 4 * DBL_EPSILON * (fabs(s->point[j]) + magnitude(shift));
        if (!narrow(&s->box[j], s->point[j] + shift.low - noise, s->point[j] + shift.high + noise))
            return false;
    }
    return true;
}

/* Row i of |I − Y mid J| times the box's radii: what rounding in Y adds. */
static double inversion_error(const Subdivision *s, size_t i)
{
    double sum = 0;

    for (size_t j = 0; j < s->n; j++) {
        double entry = i == j;

        for (size_t k = 0; k < s->n; k++)
            entry -= s->inverse[i * s->n + k] * middle(s->jacobian[k * s->n + j]);
        sum += fabs(entry) * s->sizes[j];
    }
    return sum;
}

/* |I − Y J| is that, plus |Y| times the radius of J. */
static Verdict apply_krawczyk(Subdivision *s)
{
    const size_t n = s->n;
    bool regular = true;

    for (size_t i = 0; i < n; i++) {
        s->column[i] = 0;
        for (size_t j = 0; j < n; j++) {
            const HsRange entry = s->jacobian[i * n + j];
            s->column[i] +=
                (hs_range_width(entry) / 2 + 4 * DBL_EPSILON * magnitude(entry)) * s->sizes[j];
        }
    }
    for (size_t i = 0; i < n; i++) {
        double centre = s->point[i];
        double spread = inversion_error(s, i);
        double noise = 4 * DBL_EPSILON * fabs(centre);

        for (size_t k = 0; k < n; k++) {
            const double y = s->inverse[i * n + k];

            centre -= y * middle(s->probe_f[k]);
            spread += fabs(y) * s->column[k];
            noise += fabs(y) *
                     (hs_range_width(s->probe_f[k]) + 4 * DBL_EPSILON * magnitude(s->probe_f[k]));
        }
        spread *= 1 + 16 * DBL_EPSILON;
        if (!isfinite(centre + spread + noise))
            return BOX_UNDECIDED;
        regular &= spread <= CONTRACTION * s->sizes[i] || s->sizes[i] == 0;
        if (!narrow(&s->box[i], centre - spread - noise, centre + spread + noise))
            return BOX_EMPTY;
    }
    return regular ? BOX_REGULAR : BOX_UNDECIDED;
}

static void find_vanishing_faces(Subdivision *s)
{
    for (size_t j = 0; j < s->n; j++) {
        memcpy(s->probe, s->box, s->n * sizeof *s->box);
        s->probe[j] = (HsRange){0, 0};
        if (hs_range_contains(s->box[j], 0) && enclose(s, s->probe, s->probe_f, NULL))
            for (size_t i = 0; i < s->n; i++)
                s->vanishes[i * s->n + j] = magnitude(s->probe_f[i]) == 0;
    }
}

/* Where fᵢ vanishes on the face xⱼ = 0 and is monotone in xⱼ with no pole, every root is on that
 * face. */
static bool flatten(Subdivision *s)
{
    bool flattened = false;

    for (size_t k = 0; k < s->n * s->n; k++) {
        HsRange *side = &s->box[k % s->n];

        if (s->vanishes[k] && hs_range_is_set(*side) && hs_range_contains(*side, 0) &&
            all_bounded(1, &s->jacobian[k]) && !hs_range_contains(s->jacobian[k], 0)) {
            *side = (HsRange){0, 0};
            flattened = true;
        }
    }
    return flattened;
}

static Verdict judge(Subdivision *s)
{
    const size_t n = s->n;

    if (!enclose(s, s->box, s->f, NULL) || !all_hold_zero(n, s->f))
        return BOX_EMPTY;
    enclose(s, s->box, s->f, s->jacobian);
    if (flatten(s))
        return judge(s);
    for (size_t j = 0; j < n; j++) {
        s->point[j] = middle(s->box[j]);
        s->sizes[j] = MAX(s->box[j].high - s->point[j], s->point[j] - s->box[j].low);
        s->probe[j] = (HsRange){s->point[j], s->point[j]};
    }
    if (!enclose(s, s->probe, s->probe_f, NULL))
        return BOX_UNDECIDED;
    for (size_t i = 0; i < n; i++)
        if (!narrow_by_row(s, i))
            return BOX_EMPTY;

    const Verdict verdict =
        all_bounded(n * n, s->jacobian) && invert_middle(s) ? apply_krawczyk(s) : BOX_UNDECIDED;
    for (size_t j = 0; j < n && verdict == BOX_UNDECIDED; j++)
        if (hs_range_width(s->box[j]) < s->sizes[j] / 2 && s->sizes[j] > FINEST * fabs(s->point[j]))
            return BOX_SHRUNK;
    return verdict;
}

/* Whether the box, widened by `margin` times the size of the state, holds that state. */
static bool box_holds(const Subdivision *s, const double *state, double margin)
{
    for (size_t j = 0; j < s->n; j++) {
        const double slack = margin * fabs(state[j]);

        if (state[j] < s->box[j].low - slack || state[j] > s->box[j].high + slack)
            return false;
    }
    return true;
}

/* Starts at zero on the sides that reach it, where boundary equilibria lie exactly.
 * Returns whether it found a root in the box. */
static bool solve_in_box(Subdivision *s, unsigned most_iterations)
{
    const HsNewtonOptions options = {.scales = s->sizes, .most_iterations = most_iterations};

    for (size_t j = 0; j < s->n; j++) {
        s->point[j] = hs_range_contains(s->box[j], 0) ? 0 : middle(s->box[j]);
        s->sizes[j] = s->point[j] != 0 ? fabs(s->point[j]) : magnitude(s->box[j]);
        s->sizes[j] = s->sizes[j] > 0 ? s->sizes[j] : s->search->scales[j];
    }
    if (!hs_newton_solve(s->search->newton, &options, s->point))
        return false;

    const bool inside = box_holds(s, s->point, HS_LAST_DIGITS);
    hs_search_record(s->search, s->point);
    return inside;
}

static bool settle_regular(Subdivision *s)
{
    const GArray *roots = s->search->roots;

    for (size_t k = 0; k < roots->len; k++)
        if (box_holds(s, g_array_index(roots, HsRoot, k).state, HS_LAST_DIGITS))
            return true;
    return solve_in_box(s, 8);
}

static bool lies_beside_root(const Subdivision *s)
{
    for (size_t k = 0; k < s->search->roots->len; k++) {
        const double *state = g_array_index(s->search->roots, HsRoot, k).state;
        bool beside = true;

        for (size_t j = 0; j < s->n && beside; j++)
            beside = MAX(s->box[j].high - state[j], state[j] - s->box[j].low) <=
                     BESIDE_ROOT * MAX(fabs(state[j]), s->search->scales[j]);
        if (beside)
            return true;
    }
    return false;
}

/* Whether f is unbounded because of side j: with that side fixed, it no longer is. */
static bool crosses_pole(Subdivision *s, size_t j)
{
    const double inside = hs_range_at(s->box[j], 0.382);

    memcpy(s->probe, s->box, s->n * sizeof *s->box);
    s->probe[j] = (HsRange){inside, inside};
    return !enclose(s, s->probe, s->probe_f, NULL) || all_bounded(s->n, s->probe_f);
}

/* Whether side j makes a fair share of the change in some fᵢ across the box. */
static bool matters(const Subdivision *s, size_t j)
{
    for (size_t i = 0; i < s->n; i++) {
        const HsRange *row = s->jacobian + i * s->n;
        double largest = 0;

        for (size_t k = 0; k < s->n; k++)
            largest = fmax(largest, magnitude(row[k]) * hs_range_width(s->box[k]));
        if (largest > 0 && magnitude(row[j]) * hs_range_width(s->box[j]) >= largest / 8)
            return true;
    }
    return false;
}

/* The turn, from this one on, in which side turn % n is split. HS_NONE when the box is as fine as
 * it need be. */
static size_t choose_turn(Subdivision *s, size_t turn)
{
    const bool bounded = all_bounded(s->n, s->f);
    size_t fallback = HS_NONE;
    bool pole = false;

    /* Splitting along a pole would never get rid of it. */
    for (size_t k = 0; k < s->n && !bounded; k++) {
        const size_t j = (turn + k) % s->n;

        if (hs_range_is_set(s->box[j]) && crosses_pole(s, j)) {
            if (!is_finer(s, j, FINEST_AT_POLE))
                return turn + k;
            pole = true;
        }
    }
    for (size_t k = 0; k < ROUNDS * s->n && !pole; k++) {
        const size_t j = (turn + k) % s->n;

        if (s->search->linear[j] && (turn + k) / s->n % ROUNDS != ROUNDS - 1)
            continue;
        if (is_finer(s, j, bounded ? FINEST : FINEST_AT_POLE))
            continue;
        if (matters(s, j))
            return turn + k;
        fallback = MIN(fallback, turn + k);
    }
    return fallback;
}

static void split(Subdivision *s, size_t j, double scale, size_t next_turn)
{
    const HsRange side = s->box[j];
    const double cut = split_point(side, scale);

    s->box[j] = (HsRange){side.low, cut};
    enqueue(s, next_turn);
    s->box[j] = (HsRange){cut, side.high};
    enqueue(s, next_turn);
}

static void examine(Subdivision *s, size_t turn)
{
    const Verdict verdict = judge(s);

    if (verdict == BOX_EMPTY || (verdict == BOX_REGULAR && settle_regular(s)))
        return;

    const size_t chosen = choose_turn(s, turn);
    const size_t j = chosen % s->n;
    if (chosen == HS_NONE) {
        solve_in_box(s, 40);
    } else if (verdict == BOX_SHRUNK) {
        enqueue(s, turn);
    } else {
        split(s, j, s->search->scales[j], chosen + 1);
    }
}

/* Tries some of the boxes from `first` on, and tells whether all lie beside known roots, as those
 * around a multiple root do. */
static bool clear_up(Subdivision *s, size_t first)
{
    const size_t stride = (s->turns->len - first) / MOST_LEFTOVERS + 1;
    bool complete = true;

    for (size_t k = first; k < s->turns->len; k += stride) {
        load(s, k);
        if (!lies_beside_root(s) && !hs_budget_is_cancelled(&s->search->boxes))
            solve_in_box(s, 40);
    }
    for (size_t k = first; k < s->turns->len && complete; k++) {
        load(s, k);
        complete = lies_beside_root(s);
    }
    return complete;
}

/* With the region as its only box. */
static Subdivision subdivision_new(HsSearch *search, size_t parameter, const HsRange *region)
{
    const size_t n = search->n;
    const size_t n_sides = n + (parameter != HS_NONE);
    HsRange *ranges = g_new(HsRange, 3 * n + n * n + n_sides);
    double *numbers = g_new(double, 3 * n + 2 * n * n);
    Subdivision s = {
        .search = search,
        .n = n,
        .parameter = parameter,
        .n_sides = n_sides,
        .sides = g_array_sized_new(false, false, sizeof(HsRange), 64 * n),
        .turns = g_array_sized_new(false, false, sizeof(size_t), 64),
        .f = ranges,
        .probe = ranges + n,
        .probe_f = ranges + 2 * n,
        .jacobian = ranges + 3 * n,
        .box = memcpy(ranges + 3 * n + n * n, region, n_sides * sizeof *region),
        .point = numbers,
        .sizes = numbers + n,
        .column = numbers + 2 * n,
        .inverse = numbers + 3 * n,
        .factors = numbers + 3 * n + n * n,
        .pivots = g_new(size_t, n),
        .vanishes = g_new0(bool, (n * n)),
    };

    find_vanishing_faces(&s);
    enqueue(&s, 0);
    return s;
}

static void subdivision_clear(Subdivision *s)
{
    g_array_unref(s->sides);
    g_array_unref(s->turns);
    g_free(s->f);
    g_free(s->point);
    g_free(s->pivots);
    g_free(s->vanishes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subdivision, subdivision_clear)

bool hs_search_subdivide(HsSearch *search, const HsRange *region)
{
    g_auto(Subdivision) s = subdivision_new(search, HS_NONE, region);
    size_t next = 0;

    for (; next < s.turns->len && hs_budget_lasts(&search->boxes); next++, search->boxes.spent++)
        examine(&s, load(&s, next));
    return !hs_budget_is_cancelled(&search->boxes) && clear_up(&s, next);
}

static void append_centre(const Subdivision *s, const double *scales, GArray *centres)
{
    for (size_t j = 0; j < s->n_sides; j++) {
        const double centre =
            is_vast(s->box[j], scales[j]) ? split_point(s->box[j], scales[j]) : middle(s->box[j]);
        g_array_append_val(centres, centre);
    }
}

/* The sides take turns. HS_NONE once all are narrow enough for Newton's method to take over. */
static size_t choose_fold_turn(const Subdivision *s, const double *scales, size_t turn)
{
    for (size_t k = turn; k < turn + s->n_sides; k++) {
        const size_t j = k % s->n_sides;

        if (hs_range_width(s->box[j]) > FINEST_AT_FOLD * MAX(scales[j], magnitude(s->box[j])))
            return k;
    }
    return HS_NONE;
}

bool hs_search_subdivide_for_folds(HsSearch *search, size_t parameter, const HsRange *region,
                                   const double *scales, GArray *centres)
{
    g_auto(Subdivision) s = subdivision_new(search, parameter, region);

    for (size_t next = 0; next < s.turns->len; next++, search->boxes.spent++) {
        const size_t turn = load(&s, next);
        const bool spent = !hs_budget_lasts(&search->boxes);
        const Verdict verdict = spent ? BOX_UNDECIDED : judge(&s);

        if (verdict == BOX_EMPTY || verdict == BOX_REGULAR)
            continue;

        const size_t chosen = spent ? HS_NONE : choose_fold_turn(&s, scales, turn);
        if (chosen == HS_NONE)
            append_centre(&s, scales, centres);
        else
            split(&s, chosen % s.n_sides, scales[chosen % s.n_sides], chosen + 1);
    }
    return hs_budget_left(&search->boxes) >= 0;
}
