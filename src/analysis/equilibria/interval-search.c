/* Interval subdivision. A box that Krawczyk's test does not settle is split. Boxes are taken
 * breadth first, so that a search cut short has covered its region evenly. With a parameter μ as
 * one more side, the boxes that stay unsettled close in on the folds in (x, μ).
 *
 * The sides are the field's variables, or the unknowns of a reduced system. Either way a root is
 * recorded only when Newton's method confirms it on the field. */
#include "analysis/equilibria/search.h"

#include "analysis/equilibria/krawczyk.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

/* Splitting stops sooner across a pole of the field. A side that ends at zero stops at a fraction
 * of the variable's scale. */
#define FINEST_AT_POLE 1e-4
#define FINEST_AT_ZERO 1e-30

/* The same around a fold, as a fraction of the scale. */
#define FINEST_AT_FOLD 4e-3

/* How close to a known root a box may be left unsettled. */
#define BESIDE_ROOT 1e-3

/* A reduced system rounds otherwise than the field, which may have a double root where the system
 * barely has none. So an empty box as fine as this is tried all the same. */
#define NEAR_MISS 1e-5

#define CLOSED_IN 1e-9 /* of its size or scale: the side of a regular box that has converged */

enum {
    ROUNDS = 3, /* a side in which f is linear is split in one of this many */
    MOST_CONTRACTIONS = 12,
    MOST_LEFTOVERS = 24 /* the unsettled boxes from which Newton's method is tried */
};

typedef struct {
    HsSearch *search;
    HsKrawczyk *test;
    size_t n, n_sides; /* as in the test */
    HsRange *box;      /* the test's */
    GArray *sides;     /* the queue of boxes */
    GArray *turns;     /* for each box, whose turn it is to be split */
    double *state;     /* scratch: a state and a parameter */
    bool
        unconfirmed; /* whether the reduced system may have a root that the field did not confirm */
} Subdivision;

static double scale_of(const Subdivision *s, size_t j)
{
    return s->search->scales[hs_search_variable(s->search, j)];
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

    return hs_range_magnitude(side) > 8 * (side.low * side.high > 0 ? near : scale);
}

/* Halves the number of octaves where there are many, so that any magnitude is a few splits away. */
static double split_point(HsRange side, double scale)
{
    const double far = hs_range_magnitude(side);
    const double sign = side.high > 0 ? 1 : -1;

    if (side.low < 0 && side.high > 0)
        return 0;
    if (side.low != 0 && side.high != 0)
        return is_vast(side, scale) ? sign * sqrt(fabs(side.low)) * sqrt(fabs(side.high))
                                    : hs_range_middle(side);
    if (far > 8 * scale)
        return sign * 2 * scale;
    return sign * far * MIN(0.5, 8 * far / scale);
}

static bool is_finer(const Subdivision *s, size_t j, double fraction)
{
    const double floor = FINEST_AT_ZERO * MIN(scale_of(s, j), 1);

    return hs_range_width(s->box[j]) <= MAX(fraction * hs_range_magnitude(s->box[j]), floor);
}

/* Whether the box, widened by `margin` times the size of the state, holds that state. */
static bool box_holds(const Subdivision *s, const double *state, double margin)
{
    for (size_t j = 0; j < s->n; j++) {
        const double entry = state[hs_search_variable(s->search, j)];
        const double slack = margin * fabs(entry);

        if (entry < s->box[j].low - slack || entry > s->box[j].high + slack)
            return false;
    }
    return true;
}

/* Puts in s->state the middle of the box, with zero on the sides that reach it, where boundary
 * equilibria lie exactly. */
static void choose_start(Subdivision *s)
{
    double *point = s->search->reduced != NULL ? s->test->point : s->state;

    for (size_t j = 0; j < s->n; j++)
        point[j] = hs_range_contains(s->box[j], 0) ? 0 : hs_range_middle(s->box[j]);
    if (s->search->reduced != NULL)
        hs_reduced_system_state(s->search->reduced, point, s->state);
}

/* Returns whether it found a root in the box. */
static bool solve_in_box(Subdivision *s, unsigned most_iterations)
{
    if (s->search->reduced != NULL) {
        choose_start(s);
        return hs_search_confirm(s->search, s->state);
    }

    double *sizes = s->test->sizes;
    const HsNewtonOptions options = {.scales = sizes, .most_iterations = most_iterations};
    choose_start(s);
    for (size_t j = 0; j < s->n; j++) {
        sizes[j] = s->state[j] != 0 ? fabs(s->state[j]) : hs_range_magnitude(s->box[j]);
        sizes[j] = sizes[j] > 0 ? sizes[j] : scale_of(s, j);
    }
    if (!hs_newton_solve(s->search->newton, &options, s->state))
        return false;

    const bool inside = box_holds(s, s->state, HS_LAST_DIGITS);
    hs_search_record(s->search, s->state);
    return inside;
}

/* A root of the field that lies over this box may be that of another reduced system. So the box
 * closes in on its own first. Returns whether it is done with. */
static bool settle_reduced(Subdivision *s)
{
    double *widths = g_newa(double, s->n);
    bool shrinking = true;

    for (int k = 0; k < MOST_CONTRACTIONS && shrinking; k++) {
        for (size_t j = 0; j < s->n; j++)
            widths[j] = hs_range_width(s->box[j]);
        if (hs_krawczyk_test(s->test) == HS_BOX_EMPTY)
            return true;
        shrinking = false;
        for (size_t j = 0; j < s->n; j++)
            shrinking |= hs_range_width(s->box[j]) < widths[j] / 2;
    }
    for (size_t j = 0; j < s->n; j++)
        if (hs_range_width(s->box[j]) >
            CLOSED_IN * MAX(hs_range_magnitude(s->box[j]), scale_of(s, j)))
            return false;
    return solve_in_box(s, 0);
}

static bool settle_regular(Subdivision *s)
{
    const GArray *roots = s->search->roots;

    if (s->search->reduced != NULL)
        return settle_reduced(s);
    for (size_t k = 0; k < roots->len; k++)
        if (box_holds(s, g_array_index(roots, HsRoot, k).state, HS_LAST_DIGITS))
            return true;
    return solve_in_box(s, 8);
}

static bool lies_beside_root(Subdivision *s)
{
    const HsSearch *search = s->search;
    double *root = g_newa(double, search->n);

    choose_start(s);
    for (size_t k = 0; k < search->roots->len; k++) {
        bool beside = true;

        hs_copy(search->n, g_array_index(search->roots, HsRoot, k).state, root);
        hs_angles_move_near(search->field->model, s->state, root);
        for (size_t j = 0; j < s->n && beside; j++) {
            const double entry = root[hs_search_variable(search, j)];

            beside = MAX(s->box[j].high - entry, entry - s->box[j].low) <=
                     BESIDE_ROOT * MAX(fabs(entry), scale_of(s, j));
        }
        if (beside && hs_search_distance(search, root, s->state) <= BESIDE_ROOT)
            return true;
    }
    return false;
}

/* The turn, from this one on, in which side turn % n is split. HS_NONE when the box is as fine as
 * it need be. */
static size_t choose_turn(Subdivision *s, size_t turn)
{
    const bool bounded = hs_ranges_are_bounded(s->n, s->test->f);
    /* Beside a pole that elimination has made, a variable is merely large. */
    const double at_pole = s->search->reduced != NULL ? HS_FINEST_SIDE : FINEST_AT_POLE;
    size_t fallback = HS_NONE;
    bool pole = false;

    /* Splitting along a pole would never get rid of it. */
    for (size_t k = 0; k < s->n && !bounded; k++) {
        const size_t j = (turn + k) % s->n;

        if (hs_range_is_set(s->box[j]) && hs_krawczyk_crosses_pole(s->test, j)) {
            if (!is_finer(s, j, at_pole))
                return turn + k;
            pole = true;
        }
    }
    for (size_t k = 0; k < ROUNDS * s->n && !pole; k++) {
        const size_t j = (turn + k) % s->n;

        if (s->search->linear[j] && (turn + k) / s->n % ROUNDS != ROUNDS - 1)
            continue;
        if (is_finer(s, j, bounded ? HS_FINEST_SIDE : at_pole))
            continue;
        if (hs_krawczyk_side_matters(s->test, j))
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

static void examine(Subdivision *s, size_t index)
{
    const bool reduced = s->search->reduced != NULL;
    const size_t turn = load(s, index);
    bool fine = reduced;

    for (size_t j = 0; j < s->n; j++)
        fine &= is_finer(s, j, NEAR_MISS);

    const HsBoxVerdict verdict = hs_krawczyk_test(s->test);
    if (verdict == HS_BOX_EMPTY && fine) {
        load(s, index);
        if (!lies_beside_root(s))
            solve_in_box(s, 40);
    }
    if (verdict == HS_BOX_EMPTY || (verdict == HS_BOX_REGULAR && settle_regular(s)))
        return;

    const size_t chosen = choose_turn(s, turn);
    if (chosen == HS_NONE) {
        /* At a pole or a jump, f passes zero with no root. */
        if (!solve_in_box(s, 40) && reduced &&
            hs_ranges_are_bounded(s->n * s->n, s->test->jacobian))
            s->unconfirmed |= !lies_beside_root(s);
    } else if (verdict == HS_BOX_SHRUNK) {
        enqueue(s, turn);
    } else {
        g_assert(s->n > 0);
        const size_t j = chosen % s->n;
        split(s, j, scale_of(s, j), chosen + 1);
    }
}

/* Far out, the states of a reduced system solve most equations and drown the rest in rounding, so
 * that any of them may pass for a root. */
static bool is_worth_trying(const Subdivision *s)
{
    for (size_t j = 0; j < s->n && s->search->reduced != NULL; j++)
        if (!hs_range_contains(s->search->core[hs_search_variable(s->search, j)],
                               hs_range_middle(s->box[j])))
            return false;
    return true;
}

/* Tries some of the boxes from `first` on, and tells whether all lie beside known roots, as those
 * around a multiple root do. */
static bool clear_up(Subdivision *s, size_t first)
{
    const size_t stride = (s->turns->len - first) / MOST_LEFTOVERS + 1;
    bool complete = true;

    for (size_t k = first; k < s->turns->len; k += stride) {
        load(s, k);
        if (is_worth_trying(s) && !lies_beside_root(s) &&
            !hs_budget_is_cancelled(&s->search->boxes))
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
    HsKrawczyk *test = hs_krawczyk_new(search->field, search->reduced, parameter, region);
    Subdivision s = {
        .search = search,
        .test = test,
        .n = test->n,
        .n_sides = test->n_sides,
        .box = test->box,
        .sides = g_array_sized_new(false, false, sizeof(HsRange), 64 * test->n),
        .turns = g_array_sized_new(false, false, sizeof(size_t), 64),
        .state = g_new(double, search->n + 1),
    };

    enqueue(&s, 0);
    return s;
}

static void subdivision_clear(Subdivision *s)
{
    hs_krawczyk_free(s->test);
    g_array_unref(s->sides);
    g_array_unref(s->turns);
    g_free(s->state);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subdivision, subdivision_clear)

bool hs_search_subdivide(HsSearch *search, const HsRange *region)
{
    g_auto(Subdivision) s = subdivision_new(search, HS_NONE, region);
    size_t next = 0;

    for (; next < s.turns->len && hs_budget_lasts(&search->boxes); next++, search->boxes.spent++)
        examine(&s, next);
    if (search->on_trial && next < s.turns->len)
        return false;
    return !hs_budget_is_cancelled(&search->boxes) && clear_up(&s, next) && !s.unconfirmed;
}

static void append_centre(const Subdivision *s, const double *scales, GArray *centres)
{
    const size_t n = s->search->n;
    double *centre = g_newa(double, s->n_sides);

    for (size_t j = 0; j < s->n_sides; j++)
        centre[j] = is_vast(s->box[j], scales[j]) ? split_point(s->box[j], scales[j])
                                                  : hs_range_middle(s->box[j]);
    if (s->search->reduced != NULL)
        hs_reduced_system_state(s->search->reduced, centre, s->state);
    g_array_append_vals(centres, s->search->reduced != NULL ? s->state : centre, n);
    g_array_append_vals(centres, &centre[s->n], 1);
}

/* The sides take turns. HS_NONE once all are narrow enough for Newton's method to take over. */
static size_t choose_fold_turn(const Subdivision *s, const double *scales, size_t turn)
{
    for (size_t k = turn; k < turn + s->n_sides; k++) {
        const size_t j = k % s->n_sides;

        if (hs_range_width(s->box[j]) >
            FINEST_AT_FOLD * MAX(scales[j], hs_range_magnitude(s->box[j])))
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
        const HsBoxVerdict verdict = spent ? HS_BOX_UNDECIDED : hs_krawczyk_test(s.test);

        if (verdict == HS_BOX_EMPTY || verdict == HS_BOX_REGULAR)
            continue;

        const size_t chosen = spent ? HS_NONE : choose_fold_turn(&s, scales, turn);
        if (chosen == HS_NONE)
            append_centre(&s, scales, centres);
        else
            split(&s, chosen % s.n_sides, scales[chosen % s.n_sides], chosen + 1);
    }
    return hs_budget_left(&search->boxes) >= 0;
}
