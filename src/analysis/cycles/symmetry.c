/* A symmetry x ↦ x∗ + D P (x − x∗), with P a permutation and D diagonal, commutes with the Jacobian
 * at the equilibrium x∗. Backtracking over the Jacobian's graph gives the candidates, and each is
 * confirmed on the equations themselves. D allows for patches that are written in other units. */
#include "analysis/cycles/symmetry.h"

#include "analysis/numeric/linear.h"

enum {
    MOST_ELEMENTS =
        400, /* a ring of 100 patches with an odd nonlinearity; five fully linked ones */
    MOST_CANDIDATES = 5000,
    MOST_EXHAUSTED = 8, /* searches that meet one of those limits */
    SAMPLES = 24,
};

/* Relative differences that the rounding of an equilibrium may account for: in the equations'
 * values, and in the Jacobian's entries and in states. */
#define SAME_VALUE 1e-8
#define SAME_ENTRY 1e-6

/* A symmetry before the units are known: x′[to[j]] − x∗[to[j]] = factor[j] · (x[j] − x∗[j]). */
typedef struct {
    size_t *to;
    double *factor;
} Map;

typedef struct {
    HsField *field;
    HsAxis axis;
    size_t n;
    const double *state, *scales;
    double *jacobian;  /* in `scales`, with all lags in one matrix */
    double *row_sizes; /* its greatest entry in each row */
    double *pivot; /* (∂g/∂y)⁻¹ for the constraints g, which ties each to one variable y */
    size_t *queue; /* the variables, in the order in which they are assigned */
    size_t *link;  /* the earlier one to which each is coupled most strongly, or HS_NONE */
    size_t pinned; /* so many of the first stay in place */
    size_t candidates;
    Map map;
    bool *taken;
    GArray *found; /* of Map */
} Search;

static void map_clear(void *map)
{
    g_free(((Map *)map)->to);
    g_free(((Map *)map)->factor);
}

static void search_clear(Search *search)
{
    g_free(search->jacobian);
    g_free(search->row_sizes);
    g_free(search->pivot);
    g_free(search->queue);
    g_free(search->link);
    g_free(search->taken);
    map_clear(&search->map);
    g_array_unref(search->found);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, search_clear)

static bool is_zero(const Search *search, size_t j)
{
    return fabs(search->state[j]) <= SAME_VALUE * search->scales[j];
}

/* Lags of equal length are one lag, whatever their names. */
static double lag_share(const HsField *field, size_t k)
{
    return field->lags[k] > 0 ? field->lags[k] / hs_field_longest_lag(field) : 0;
}

/* Multiplies the constraints' part of a column by the pivot. */
static void untangle_constraints(const Search *search, double *column)
{
    const size_t first = search->field->n_differential, count = search->n - first;
    g_autofree double *mixed = g_memdup2(&column[first], count * sizeof(double));

    if (count > 0)
        hs_apply(count, search->pivot, mixed, &column[first]);
}

static bool find_pivot(Search *search, const double *present)
{
    const size_t n = search->n, first = search->field->n_differential, count = n - first;
    g_autofree double *matrix = g_new(double, (count * count));

    for (size_t j = 0; j < count; j++) {
        g_autofree double *column = g_new0(double, count);

        for (size_t i = 0; i < count; i++)
            hs_copy(count, &present[(first + i) * n + first], &matrix[i * count]);
        column[j] = 1;
        if (!hs_solve(count, matrix, column))
            return false;
        for (size_t i = 0; i < count; i++)
            search->pivot[i * count + j] = column[i];
    }
    return true;
}

static bool linearise(Search *search)
{
    const size_t n = search->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(search->field, search->state);

    if (!find_pivot(search, delta->jacobians))
        return false;
    for (size_t j = 0; j < n; j++) {
        g_autofree double *column = g_new0(double, n);

        for (size_t k = 0; k < delta->n_lags; k++)
            for (size_t i = 0; i < n; i++)
                column[i] +=
                    exp(lag_share(search->field, k)) * delta->jacobians[(k * n + i) * n + j];
        untangle_constraints(search, column);
        for (size_t i = 0; i < n; i++)
            search->jacobian[i * n + j] = column[i] * search->scales[j] / search->scales[i];
    }
    for (size_t i = 0; i < n; i++)
        search->row_sizes[i] = hs_max_norm(n, &search->jacobian[i * n]);
    return hs_all_finite(n * n, search->jacobian);
}

/* How much j acts on i, beside all that acts on i. */
static double strength(const Search *search, size_t i, size_t j)
{
    const double entry = fabs(search->jacobian[i * search->n + j]);

    return entry > 0 ? entry / search->row_sizes[i] : 0;
}

/* Prim's spanning forest. A tree starts, if it can, at a variable whose size gives its unit. */
static void order_variables(Search *search)
{
    const size_t n = search->n;
    g_autofree double *pull = g_new(double, n);

    for (size_t j = 0; j < n; j++) {
        pull[j] = is_zero(search, j) ? 0 : SAME_VALUE;
        search->link[j] = HS_NONE;
    }
    for (size_t place = 0; place < n; place++) {
        size_t next = 0;

        for (size_t j = 1; j < n; j++)
            next = pull[j] > pull[next] ? j : next;
        search->queue[place] = next;
        pull[next] = -1;
        for (size_t j = 0; j < n; j++) {
            const double both = fmax(strength(search, j, next), strength(search, next, j));

            if (pull[j] >= 0 && both > fmax(pull[j], SAME_VALUE)) {
                pull[j] = both;
                search->link[j] = next;
            }
        }
    }
}

/* The map's factor between scaled variables. */
static double scaled_factor(const Search *search, size_t j)
{
    return search->map.factor[j] * search->scales[j] / search->scales[search->map.to[j]];
}

static bool entry_commutes(const Search *search, size_t i, size_t j)
{
    const size_t n = search->n, *to = search->map.to;
    const double there = search->jacobian[to[i] * n + to[j]];
    const double moved =
        search->jacobian[i * n + j] * scaled_factor(search, i) / scaled_factor(search, j);

    return fabs(there - moved) <= SAME_ENTRY * fabs(there) + SAME_VALUE * search->row_sizes[to[i]];
}

/* A history near the equilibrium, or up to 20 times its size away. */
static void fill_sample(const Search *search, size_t sample, double *u)
{
    const HsField *field = search->field;
    const double spread = sample % 2 == 0 ? 0.3 : 3;

    for (size_t k = 0; k < field->n_lags; k++) {
        for (size_t j = 0; j < search->n; j++) {
            const double angle = (double)((sample + 2) * (sample + 2) * (j + 1)) +
                                 (double)(sample + j + 2) * lag_share(field, k);
            const double size = is_zero(search, j) ? search->scales[j] : search->state[j];
            const bool positive = field->model->variables[j].nonnegative;

            u[k * search->n + j] = size * exp(spread * sin(angle)) *
                                   (positive || sample % 4 == 0 ? 1 : cos(3 * angle));
        }
    }
}

static bool holds_at_sample(const Search *search, const Map *map, size_t sample)
{
    HsField *field = search->field;
    const size_t n = search->n, reach = n * field->n_lags;
    g_autofree double *u = g_new0(double, 2 * (reach + n));
    double *image = &u[reach], *f = &u[2 * reach], *f_image = &f[n];

    hs_field_set(field, search->axis.parameter,
                 hs_range_at(search->axis.range, ((double)sample + 0.37) / SAMPLES));
    fill_sample(search, sample, u);
    for (size_t k = 0; k < reach; k += n)
        for (size_t j = 0; j < n; j++)
            image[k + map->to[j]] =
                search->state[map->to[j]] + map->factor[j] * (u[k + j] - search->state[j]);
    hs_field_eval(field, 0, u, f);
    hs_field_eval(field, 0, image, f_image);
    untangle_constraints(search, f);
    untangle_constraints(search, f_image);
    for (size_t j = 0; j < n; j++) {
        const size_t i = map->to[j];
        const double size = fabs(f_image[i]) + search->row_sizes[i] * search->scales[i];

        if (isfinite(f[j]) != isfinite(f_image[i]) ||
            fabs(f_image[i] - map->factor[j] * f[j]) > SAME_VALUE * size)
            return false;
    }
    return true;
}

/* The Jacobian leaves a common factor free in each tree. About a zero state it is fixed by this:
 * some power of a symmetry is the identity, so the factors round a cycle multiply to ±1. */
static void normalise_factors(const Search *search, Map *map)
{
    double common = 1;

    for (size_t place = 0; place < search->n; place++) {
        const size_t j = search->queue[place];

        if (search->link[j] == HS_NONE) {
            double product = search->map.factor[j], length = 1;

            for (size_t i = map->to[j]; i != j; i = map->to[i]) {
                product *= search->map.factor[i];
                length++;
            }
            common = is_zero(search, j) ? pow(fabs(product), -1 / length) : 1;
        }
        map->factor[j] *= common;
    }
}

static void confirm(Search *search)
{
    const size_t n = search->n;
    Map map = {g_memdup2(search->map.to, n * sizeof(size_t)),
               g_memdup2(search->map.factor, n * sizeof(double))};
    bool holds = true;

    normalise_factors(search, &map);
    for (size_t sample = 0; holds && search->found->len > 0 && sample < SAMPLES; sample++)
        holds = holds_at_sample(search, &map, sample);
    if (holds)
        g_array_append_val(search->found, map);
    else
        map_clear(&map);
}

/* The factor for j, whose image is chosen: up to its sign, if j starts a tree. */
static double implied_factor(const Search *search, size_t j)
{
    const size_t n = search->n, *to = search->map.to, i = search->link[j];
    const double *jacobian = search->jacobian;

    if (to[j] == j && (i == HS_NONE || to[i] == i))
        return i == HS_NONE ? 1 : search->map.factor[i];
    if (i == HS_NONE)
        return is_zero(search, j) ? 1 : search->state[to[j]] / search->state[j];

    const double ratio = strength(search, j, i) > strength(search, i, j)
                             ? jacobian[to[j] * n + to[i]] / jacobian[j * n + i]
                             : jacobian[i * n + j] / jacobian[to[i] * n + to[j]];
    return ratio * scaled_factor(search, i) * search->scales[to[j]] / search->scales[j];
}

static bool is_consistent(const Search *search, size_t place)
{
    const size_t j = search->queue[place];

    if (!isnormal(search->map.factor[j]) ||
        (j < search->field->n_differential) != (search->map.to[j] < search->field->n_differential))
        return false;
    if (search->map.factor[j] < 0 && is_zero(search, j) &&
        search->field->model->variables[j].nonnegative)
        return false;
    for (size_t before = place + 1; before-- > 0;)
        if (!entry_commutes(search, j, search->queue[before]) ||
            !entry_commutes(search, search->queue[before], j))
            return false;
    return true;
}

static bool is_exhausted(const Search *search)
{
    return search->found->len > MOST_ELEMENTS || search->candidates > MOST_CANDIDATES;
}

/* Each variable first tries to stay, so that the identity comes first. */
static void assign(Search *search, size_t place)
{
    const size_t n = search->n;
    if (place == n) {
        search->candidates++;
        confirm(search);
        return;
    }

    const size_t j = search->queue[place];
    const bool pinned = place < search->pinned;
    const int signs = search->link[j] == HS_NONE && !pinned ? 2 : 1;
    bool dead_end = true;
    for (size_t step = 0; step < (pinned ? 1 : n); step++) {
        const size_t image = (j + step) % n;

        for (int sign = 0; sign < signs && !search->taken[image] && !is_exhausted(search); sign++) {
            search->map.to[j] = image;
            search->map.factor[j] = (sign == 0 ? 1 : -1) * implied_factor(search, j);
            if (!is_consistent(search, place))
                continue;
            dead_end = false;
            search->taken[image] = true;
            assign(search, place + 1);
            search->taken[image] = false;
        }
    }
    search->candidates += dead_end;
}

static void symmetry_clear(void *symmetry)
{
    g_free(((HsSymmetry *)symmetry)->to);
    g_free(((HsSymmetry *)symmetry)->sign);
}

static void group_clear(void *data)
{
    HsGroup *group = data;

    g_free(group->centre);
    g_free(group->units);
    g_array_unref(group->elements);
}

/* The least common multiple of the lengths of its cycles, each doubled if it reverses the sign. */
static size_t order_of(size_t n, const HsSymmetry *symmetry)
{
    size_t order = 1;

    for (size_t j = 0; j < n; j++) {
        size_t length = 1;
        double sign = symmetry->sign[j];

        for (size_t i = symmetry->to[j]; i != j; i = symmetry->to[i], length++)
            sign *= symmetry->sign[i];
        length *= sign < 0 ? 2 : 1;
        for (const size_t before = order; order % length != 0;)
            order += before;
    }
    return order;
}

/* A variable's unit is the geometric mean of its images' scales, which makes every factor ±1. */
static HsGroup *group_of(const Search *search)
{
    const size_t n = search->n, count = search->found->len;
    const Map *maps = (const Map *)(const void *)search->found->data;
    HsGroup *group = g_atomic_rc_box_new(HsGroup);

    *group = (HsGroup){n, g_memdup2(search->state, n * sizeof(double)), g_new(double, n),
                       g_array_new(false, false, sizeof(HsSymmetry)), search->pinned == 0};
    g_array_set_clear_func(group->elements, symmetry_clear);
    for (size_t j = 0; j < n; j++) {
        double sum = 0;

        for (size_t e = 0; e < count; e++)
            sum += log(search->scales[maps[e].to[j]] / fabs(maps[e].factor[j]));
        group->units[j] = exp(sum / (double)count);
    }
    for (const Map *map = maps; map < &maps[count]; map++) {
        HsSymmetry symmetry = {g_memdup2(map->to, n * sizeof(size_t)), g_new(double, n), 0};
        bool fits = true;

        for (size_t j = 0; j < n; j++) {
            symmetry.sign[j] = copysign(1, map->factor[j]);
            fits = fits &&
                   fabs(hs_symmetry_factor(group, &symmetry, j) / map->factor[j] - 1) < SAME_ENTRY;
        }
        symmetry.order = order_of(n, &symmetry);
        if (fits)
            g_array_append_val(group->elements, symmetry);
        else
            symmetry_clear(&symmetry);
    }
    return group;
}

/* Where there are too many, those that leave the first variables in place are a group too. */
static HsGroup *group_about(HsField *field, const HsSweep *sweep, double value, const double *state)
{
    const size_t n = field->n;
    g_auto(Search) search = {
        .field = field,
        .axis = sweep->axis,
        .n = n,
        .state = state,
        .scales = sweep->scales,
        .jacobian = g_new(double, (n * n)),
        .row_sizes = g_new(double, n),
        .pivot = g_new(double, (n * n)),
        .queue = g_new0(size_t, n),
        .link = g_new0(size_t, n),
        .map = {g_new0(size_t, n), g_new0(double, n)},
        .taken = g_new0(bool, n),
        .found = g_array_new(false, false, sizeof(Map)),
    };

    g_array_set_clear_func(search.found, map_clear);
    hs_field_set(field, sweep->axis.parameter, value);
    if (!linearise(&search))
        return NULL;
    order_variables(&search);
    for (assign(&search, 0); is_exhausted(&search); assign(&search, 0)) {
        search.pinned += 1 + search.pinned / 2;
        search.candidates = 0;
        g_array_set_size(search.found, 0);
    }
    return group_of(&search);
}

static HsGroup *trivial_group(const HsSweep *sweep)
{
    g_autofree double *origin = g_new0(double, sweep->n);
    g_auto(Search) search = {
        .n = sweep->n,
        .state = origin,
        .scales = sweep->scales,
        .map = {g_new(size_t, sweep->n), g_new(double, sweep->n)},
        .found = g_array_new(false, false, sizeof(Map)),
    };

    for (size_t j = 0; j < sweep->n; j++) {
        search.map.to[j] = j;
        search.map.factor[j] = 1;
    }
    g_array_append_val(search.found, search.map);
    return group_of(&search);
}

/* One point of each branch is tried, off its middle, where a coupling may happen to vanish. */
HsGroup *hs_group_find(const HsField *field, const HsSweep *sweep)
{
    g_autoptr(HsField) copy = hs_field_copy(field);
    HsGroup *largest = trivial_group(sweep);
    size_t exhausted = 0;

    for (size_t i = 0; i < sweep->n_branches && exhausted < MOST_EXHAUSTED; i++) {
        const HsBranch *branch = &sweep->branches[i];
        const size_t point = branch->count * 2 / 5;
        g_autoptr(HsGroup) group =
            branch->count > 0
                ? group_about(copy, sweep, branch->values[point], &branch->states[point * sweep->n])
                : NULL;

        if (group == NULL)
            continue;
        exhausted += !group->complete;
        if (group->elements->len > largest->elements->len ||
            (group->elements->len == largest->elements->len && group->complete &&
             !largest->complete)) {
            hs_group_unref(largest);
            largest = g_steal_pointer(&group);
        }
    }
    return largest;
}

void hs_group_unref(HsGroup *group)
{
    g_atomic_rc_box_release_full(group, group_clear);
}

double hs_symmetry_factor(const HsGroup *group, const HsSymmetry *symmetry, size_t j)
{
    return symmetry->sign[j] * group->units[symmetry->to[j]] / group->units[j];
}

double hs_symmetry_offset(const HsGroup *group, const HsSymmetry *symmetry, size_t j)
{
    const size_t i = symmetry->to[j];
    const double offset =
        group->centre[i] - hs_symmetry_factor(group, symmetry, j) * group->centre[j];

    return fabs(offset) > SAME_VALUE * group->units[i] ? offset : 0;
}

bool hs_symmetry_maps(const HsGroup *group, const HsSymmetry *symmetry, const double *from,
                      const double *to)
{
    for (size_t j = 0; j < group->n; j++) {
        const size_t i = symmetry->to[j];
        const double image = hs_symmetry_factor(group, symmetry, j) * from[j] +
                             hs_symmetry_offset(group, symmetry, j);

        if (fabs(image - to[i]) > SAME_ENTRY * (group->units[i] + fabs(to[i])))
            return false;
    }
    return true;
}
