/* What to make of a point where f vanishes: a new root, a copy of a multiple one that rounding has
 * smeared, or a point of a continuum. */
#include "analysis/equilibria/search.h"

#include <fenv.h>

#include "analysis/numeric/linear.h"
#include "model/angles.h"

/* As fractions of each variable's size. */
#define SINGULAR_DOUBT 1e-10 /* a root in more doubt than this may be multiple */
#define GREATEST_DOUBT 1e-4  /* about the doubt of a fourfold root */
#define PROBE 0.02           /* a way off that is well clear of that doubt */
#define WIDEST_BLUR 0.1      /* over which rounding may hide f around a root of high order */
#define SAMPLE_SPACING 0.3   /* between the points shown of a continuum */
#define REMOTE 1e13          /* out there, terms of the model's own size are lost to rounding */

enum {
    MOST_SAMPLES = 7,
    CONFIRMING_ITERATIONS = 40,
};

void hs_root_clear(void *root)
{
    g_free(((HsRoot *)root)->state);
    g_free(((HsRoot *)root)->doubt);
}

static double size_at(const HsSearch *search, const double *state, size_t j)
{
    return MAX(fabs(state[j]), search->scales[j]);
}

double hs_search_distance(const HsSearch *search, const double *a, const double *b)
{
    double largest = 0;

    for (size_t j = 0; j < search->n; j++)
        largest = fmax(largest, fabs(a[j] - b[j]) / size_at(search, a, j));
    return largest;
}

static double remoteness(const HsSearch *search, const double *state)
{
    double sum = 0;

    for (size_t j = 0; j < search->n; j++)
        sum += fabs(state[j] - search->field->model->variables[j].start) / search->scales[j];
    return sum;
}

/* Copies of a multiple root lie within a few times the doubt of both. A simple root, however
 * close to another, is in too little doubt to merge with it. */
static bool is_same(const HsSearch *search, const HsRoot *a, const HsRoot *b)
{
    double *other = g_newa(double, search->n + 1);

    hs_copy(search->n, b->state, other);
    hs_angles_move_near(search->field->model, a->state, other);
    for (size_t j = 0; j < search->n; j++) {
        const double doubt =
            fmin(fmin(a->doubt[j], b->doubt[j]), GREATEST_DOUBT * size_at(search, a->state, j));

        if (fabs(a->state[j] - other[j]) > 8 * doubt + HS_LAST_DIGITS * fabs(a->state[j]))
            return false;
    }
    return true;
}

static bool is_known(const HsSearch *search, const HsRoot *root)
{
    for (size_t k = 0; k < search->roots->len; k++)
        if (is_same(search, root, &g_array_index(search->roots, HsRoot, k)))
            return true;
    return false;
}

static bool is_in_doubt(const HsSearch *search, const HsRoot *root)
{
    for (size_t j = 0; j < search->n; j++)
        if (root->doubt[j] > SINGULAR_DOUBT * size_at(search, root->state, j))
            return true;
    return false;
}

/* Moves the root to `better` if that is a root too. */
static bool adopt(HsSearch *search, HsRoot *root, const double *better)
{
    if (!hs_newton_is_root(search->newton, better))
        return false;
    hs_copy(search->n, better, root->state);
    hs_newton_doubt(search->newton, search->scales, root->state, root->doubt);
    return true;
}

/* Entries that rounding cannot tell from zero become zero. */
static void prefer_zeros(HsSearch *search, HsRoot *root)
{
    const HsNewtonOptions options = {.scales = search->scales, .most_iterations = 2};
    g_autofree double *zeroed = g_new(double, search->n);
    bool changed = false;

    for (size_t j = 0; j < search->n; j++) {
        const double doubt = fmin(root->doubt[j], GREATEST_DOUBT * search->scales[j]);

        zeroed[j] = fabs(root->state[j]) <= 4 * doubt ? 0 : root->state[j];
        changed |= zeroed[j] != root->state[j];
    }
    if (changed && hs_newton_solve(search->newton, &options, zeroed) &&
        hs_search_distance(search, root->state, zeroed) <= 4 * GREATEST_DOUBT)
        adopt(search, root, zeroed);
}

/* Around a root of high order, as of x⁷ = x − x(1 − x⁶), f is lost in rounding over a stretch. */
static bool share_blur(HsSearch *search, const double *a, const double *b)
{
    g_autofree double *between = g_new(double, search->n);
    bool shared = hs_search_distance(search, a, b) < WIDEST_BLUR;

    for (int k = 1; k <= 3 && shared; k++) {
        for (size_t j = 0; j < search->n; j++)
            between[j] = a[j] + 0.27 * k * (b[j] - a[j]);
        shared = hs_newton_is_root(search->newton, between);
    }
    return shared;
}

/* Moves a blurred root to zero if the blur reaches there. Returns whether it is a known one. */
static bool merge_blur(HsSearch *search, HsRoot *root)
{
    g_autofree double *zeroed = g_new(double, search->n);

    for (size_t j = 0; j < search->n; j++)
        zeroed[j] = fabs(root->state[j]) < WIDEST_BLUR * search->scales[j] ? 0 : root->state[j];
    if (share_blur(search, root->state, zeroed))
        adopt(search, root, zeroed);
    for (size_t k = 0; k < search->roots->len; k++)
        if (share_blur(search, root->state, g_array_index(search->roots, HsRoot, k).state))
            return true;
    return false;
}

/* Scales the rows of J by their sizes a little way off, so that one that vanishes here shows. */
static void choose_scales(HsSearch *search, const double *state)
{
    const size_t n = search->n;
    HsNewton *newton = search->newton;

    for (size_t j = 0; j < n; j++) {
        newton->columns[j] = size_at(search, state, j);
        newton->trial[j] = state[j] + PROBE * newton->columns[j] / (double)(j + 1);
    }
    hs_newton_evaluate(newton, newton->trial);
    for (size_t i = 0; i < n; i++) {
        double size = 0;

        for (size_t j = 0; j < n; j++)
            size += fabs(newton->jacobian[i * n + j]) * newton->columns[j];
        newton->rows[i] = isnormal(size) ? 1 / size : 1;
    }
}

/* J at `state`, in those scales. */
static double *scaled_jacobian(HsSearch *search, const double *state)
{
    const HsNewton *newton = search->newton;
    const size_t n = search->n;
    double *matrix = g_new(double, (n * n));

    hs_newton_evaluate(search->newton, state);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] = newton->rows[i] * newton->jacobian[i * n + j] * newton->columns[j];
    return matrix;
}

static bool has_vanishing_row(size_t n, const double *matrix)
{
    for (size_t i = 0; i < n; i++)
        if (hs_max_norm(n, matrix + i * n) < SINGULAR_DOUBT)
            return true;
    return false;
}

/* A direction in which f hardly changes, as long as the state is large. It comes from JᵀJ, since J
 * itself may have a Jordan block. */
static bool find_null_direction(const HsSearch *search, const double *state, const double *matrix,
                                double *direction)
{
    const size_t n = search->n;
    g_autofree double *square = g_new0(double, (n * n));

    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            hs_add_scaled(n, matrix[i * n + j], matrix + i * n, square + j * n);
        square[i * n + i] += HS_LAST_DIGITS; /* so that it can be factored */
    }
    if (!hs_null_vectors(n, square, direction, NULL))
        return false;
    for (size_t j = 0; j < n; j++)
        direction[j] *= size_at(search, state, j);
    return true;
}

/* Whether Newton's method, started a little way off, stays a little way off. */
static bool lies_on_continuum(HsSearch *search, const double *state, const double *direction)
{
    const HsNewtonOptions options = {
        .scales = search->scales, .most_iterations = 12, .shortest_steps = true};
    g_autofree double *probe = g_new(double, search->n);
    g_autofree double *start = g_new(double, search->n);

    for (int side = -1; side <= 1; side += 2) {
        bool stays = true;

        /* A second distance, lest the first land on another isolated root. */
        for (int k = 1; k <= 2 && stays; k++) {
            hs_combine(search->n, state, side * PROBE / (k * k * k), direction, start);
            hs_copy(search->n, start, probe);
            stays = hs_newton_solve(search->newton, &options, probe) &&
                    hs_search_distance(search, start, probe) <
                        hs_search_distance(search, start, state) / 2;
        }
        if (stays)
            return true;
    }
    return false;
}

/* An absent species is a factor of det J by itself, which may vanish too and says nothing of the
 * others. It is left out. */
static double determinant_at(HsSearch *search, const double *state, double along,
                             const double *direction)
{
    const size_t n = search->n;
    g_autofree double *point = g_memdup2(state, n * sizeof *state);

    for (size_t j = 0; j < n; j++)
        point[j] += state[j] != 0 ? along * direction[j] : 0;

    g_autofree double *matrix = scaled_jacobian(search, point);
    for (size_t i = 0; i < n; i++) {
        const double diagonal = matrix[i * n + i];

        matrix[i * n + i] = 0;
        matrix[i * n + i] = state[i] == 0 && hs_max_norm(n, matrix + i * n) == 0 ? 1 : diagonal;
    }
    return hs_determinant(n, matrix);
}

/* f = 0 fixes a double root to half the digits. det J = 0, along the null direction, fixes all. */
static bool sharpen_double_root(HsSearch *search, HsRoot *root, const double *direction)
{
    const double h = 1e-6; /* about ∛ε, the best for a central difference */
    const double here = determinant_at(search, root->state, 0, direction);
    const double slope = (determinant_at(search, root->state, h, direction) -
                          determinant_at(search, root->state, -h, direction)) /
                         (2 * h);
    g_autofree double *better = g_memdup2(root->state, search->n * sizeof(double));

    if (!(fabs(here) < GREATEST_DOUBT * fabs(slope)))
        return false;
    for (size_t j = 0; j < search->n; j++)
        if (better[j] != 0)
            better[j] -= here / slope * direction[j];

    /* The move may leave another equation just above its rounding. */
    const HsNewtonOptions options = {
        .scales = search->scales, .most_iterations = 2, .shortest_steps = true};
    return hs_newton_solve(search->newton, &options, better) && adopt(search, root, better);
}

/* Far out, a function such as e⁻ˣ underflows to a zero that it never reaches. */
static bool vanishes_by_underflow(HsSearch *search, const double *state)
{
    feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
    hs_newton_evaluate(search->newton, state);
    return fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
}

static bool is_allowed(const HsSearch *search, const double *state)
{
    for (size_t j = 0; j < search->n; j++)
        if (search->field->model->variables[j].nonnegative && state[j] < 0)
            return false;
    return true;
}

bool hs_search_is_in_core(const HsSearch *search, const double *state)
{
    for (size_t j = 0; j < search->n; j++)
        if (!hs_range_contains(search->core[j], state[j]))
            return false;
    return true;
}

static bool is_wanted_sample(const HsSearch *search, const double *state)
{
    if (search->n_samples > 0 && !hs_search_is_in_core(search, state))
        return false;
    for (size_t k = 0; k < search->roots->len; k++) {
        const HsRoot *other = &g_array_index(search->roots, HsRoot, k);

        if (!other->isolated && hs_search_distance(search, state, other->state) < SAMPLE_SPACING)
            return false;
    }
    return search->n_samples < MOST_SAMPLES;
}

/* Looks into a root at which J may be singular. Returns whether it is worth keeping. */
static bool examine(HsSearch *search, HsRoot *root)
{
    choose_scales(search, root->state);

    g_autofree double *matrix = scaled_jacobian(search, root->state);
    g_autofree double *direction = g_new(double, search->n);
    const bool doubtful = is_in_doubt(search, root);
    if ((!doubtful && !has_vanishing_row(search->n, matrix)) ||
        !find_null_direction(search, root->state, matrix, direction))
        return true;

    if (doubtful && !sharpen_double_root(search, root, direction) &&
        remoteness(search, root->state) > REMOTE)
        return false;
    if (!lies_on_continuum(search, root->state, direction))
        return !(doubtful && merge_blur(search, root)) && !is_known(search, root);
    if (vanishes_by_underflow(search, root->state))
        return false;
    root->isolated = false;
    search->continuum = true;
    return is_wanted_sample(search, root->state);
}

/* Of too many roots, those nearest the model's start are kept. */
static bool make_room(HsSearch *search, const double *state)
{
    double greatest = remoteness(search, state);
    size_t farthest = HS_NONE;

    search->overflowed = true;
    for (size_t k = 0; k < search->roots->len; k++) {
        const double gap = remoteness(search, g_array_index(search->roots, HsRoot, k).state);

        if (gap > greatest) {
            greatest = gap;
            farthest = k;
        }
    }
    if (farthest != HS_NONE)
        g_array_remove_index(search->roots, farthest);
    return farthest != HS_NONE;
}

bool hs_search_record(HsSearch *search, double *state)
{
    g_autofree double *doubt = g_new(double, search->n);
    HsRoot root = {.state = state, .doubt = doubt, .isolated = true};

    if (hs_angles_wrap(search->field->model, state) &&
        !hs_newton_solve(
            search->newton,
            &(HsNewtonOptions){.scales = search->scales, .most_iterations = CONFIRMING_ITERATIONS},
            state))
        return false;
    hs_newton_doubt(search->newton, search->scales, state, doubt);
    if (is_known(search, &root))
        return false;
    prefer_zeros(search, &root);
    if (!is_allowed(search, state) || is_known(search, &root))
        return false;
    if (!examine(search, &root))
        return false;
    if (search->roots->len == HS_MOST_EQUILIBRIA && !make_room(search, state))
        return false;
    hs_angles_wrap(search->field->model, state);
    for (size_t j = 0; j < search->n; j++)
        state[j] += 0.0; /* −0 becomes 0 */
    root.state = g_memdup2(state, search->n * sizeof *state);
    root.doubt = g_steal_pointer(&doubt);
    g_array_append_val(search->roots, root);
    search->n_samples += !root.isolated;
    return true;
}

bool hs_search_try(HsSearch *search, const HsNewtonOptions *options, double *state)
{
    return hs_newton_solve(search->newton, options, state) && hs_search_record(search, state);
}

bool hs_search_confirm(HsSearch *search, double *state)
{
    const HsNewtonOptions options = {.scales = search->scales,
                                     .most_iterations = CONFIRMING_ITERATIONS};
    g_autofree double *start = g_memdup2(state, search->n * sizeof *state);
    bool accounted = false;

    for (size_t j = 0; j < search->n; j++)
        accounted |= fabs(start[j]) > HS_NEAR_REACH * HS_CORE_REACH * MAX(search->scales[j], 1);
    if (hs_newton_solve(search->newton, &options, state)) {
        accounted |= hs_search_distance(search, start, state) <= GREATEST_DOUBT;
        hs_search_record(search, state);
    }
    return accounted;
}
