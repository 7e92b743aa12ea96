/* The plan of the search: a core region around the model's own values, then two shells outside it
 * that reach to any magnitude of use. docs/methods/equilibria.md gives the reasons. */
#include "analysis/equilibria/search.h"

#include <glib/gi18n-lib.h>

#include "analysis/numeric/linear.h"

#define BESIDE_ZERO 1e-40 /* in scales: how far around a zero entry f must be smooth */
#define SAME_ENTRY 1e-12  /* relative: two roots with entries this close sort by the next entry */
#define LEAST_POSITIVE 1e-11 /* in scales: less may be the error in a zero */

/* The core reaches this many times a variable's scale; the shells, these many times the core. */
#define CORE_REACH 10.0
#define NEAR_REACH 1e4
#define FAR_REACH 1e30

enum {
    MOST_SUBDIVIDED = 8, /* variables */
    MOST_OUTLIERS = 8,   /* the roots kept from outside the core, when the shells are unfinished */
};

typedef enum {
    COVERED_NOTHING,
    COVERED_CORE,
    COVERED_ALL,
} Coverage;

static double suggested_scale(const HsVariable *variable)
{
    if (hs_range_is_set(variable->range))
        return MAX(fabs(variable->range.low), fabs(variable->range.high)) / 2;
    return isnormal(variable->start) ? fabs(variable->start) : 1;
}

/* The core's side for one variable, `factor` times enlarged. */
static HsRange side_of(const HsSearch *search, size_t j, double factor)
{
    const HsVariable *variable = &search->field->model->variables[j];
    const double reach = factor * CORE_REACH * MAX(search->scales[j], 1);
    HsRange side = factor == 1 && hs_range_is_set(variable->range) ? variable->range
                                                                   : (HsRange){-reach, reach};

    if (variable->nonnegative)
        side = (HsRange){0, side.high > 0 ? side.high : reach};
    return side;
}

/* The boxes that one region may take. Their number grows fast with n, and so does the cost of each,
 * so above three variables they only catch the easy cases. Very long equations get fewer. */
static HsBudget box_budget(const HsField *field, GCancellable *cancellable)
{
    const size_t n = field->n;
    const size_t most = n <= 3 ? 1500 * n : 250000 / (n * n * n);

    return hs_budget_new((double)MIN(most, HS_MOST_OPERATIONS / hs_field_cost(field)), cancellable);
}

/* Searches between two enlargements of the core, as slabs on either side of each variable. */
static bool search_shell(HsSearch *search, double inner, double outer)
{
    const size_t n = search->n;
    g_autofree HsRange *slab = g_new(HsRange, n);
    bool complete = true;

    search->boxes.spent = 0;
    for (size_t j = 0; j < n; j++)
        slab[j] = side_of(search, j, outer);
    for (size_t j = 0; j < n; j++) {
        const HsRange hole = side_of(search, j, inner);
        const HsRange parts[] = {{hole.high, slab[j].high}, {slab[j].low, hole.low}};

        for (size_t k = 0; k < G_N_ELEMENTS(parts); k++) {
            /* One hard slab must leave some boxes for the rest. */
            const double limit =
                hs_budget_narrow(&search->boxes, floor(hs_budget_left(&search->boxes) / 2));

            slab[j] = parts[k];
            if (hs_range_is_set(slab[j]))
                complete &= hs_search_subdivide(search, slab);
            search->boxes.limit = limit;
        }
        slab[j] = hole;
    }
    return complete && !search->overflowed;
}

/* Of an endless family, such as the zeros of a sine, those met far out by chance only mislead. */
static void drop_outliers(HsSearch *search)
{
    GArray *roots = search->roots;
    size_t outliers = 0;

    for (size_t k = 0; k < roots->len; k++)
        outliers += !hs_search_is_in_core(search, g_array_index(roots, HsRoot, k).state);
    if (outliers <= MOST_OUTLIERS)
        return;
    for (size_t k = roots->len; k-- > 0;)
        if (!hs_search_is_in_core(search, g_array_index(roots, HsRoot, k).state))
            g_array_remove_index(roots, k);
    search->overflowed = false;
}

/* Subdivision meets a continuum anywhere. Better samples are where the first run goes. */
static void drop_samples(HsSearch *search)
{
    for (size_t k = search->roots->len; k-- > 0;)
        if (!g_array_index(search->roots, HsRoot, k).isolated)
            g_array_remove_index(search->roots, k);
    search->n_samples = 0;
}

/* Splitting such a side, typically the predators', does little to tighten the enclosures. */
static void find_linear_populations(HsSearch *search)
{
    const size_t n = search->n;
    double state[MOST_SUBDIVIDED];
    double before[MOST_SUBDIVIDED * MOST_SUBDIVIDED];

    for (size_t j = 0; j < n; j++)
        state[j] = search->scales[j] * (0.7 + 0.1 * (double)j);
    hs_newton_evaluate(search->newton, state);
    hs_copy(n * n, search->newton->jacobian, before);
    for (size_t j = 0; j < n; j++) {
        state[j] *= 2;
        hs_newton_evaluate(search->newton, state);
        state[j] /= 2;
        search->linear[j] = search->field->model->variables[j].nonnegative;
        for (size_t i = 0; i < n; i++)
            search->linear[j] &= search->newton->jacobian[i * n + j] == before[i * n + j];
    }
}

static Coverage subdivide(HsSearch *search)
{
    if (search->n > MOST_SUBDIVIDED)
        return COVERED_NOTHING;
    find_linear_populations(search);

    const bool core = hs_search_subdivide(search, search->core);
    if (search->overflowed || search->continuum || (!core && search->n > 3))
        return COVERED_NOTHING;

    const bool near = search_shell(search, 1, NEAR_REACH);
    if (near)
        search_shell(search, NEAR_REACH, FAR_REACH);
    return !core ? COVERED_NOTHING : near && !search->overflowed ? COVERED_ALL : COVERED_CORE;
}

static bool is_smooth_at(const HsSearch *search, const double *state)
{
    HsField *field = search->field;
    const size_t n = field->n;
    g_autofree HsRange *ranges = g_new0(HsRange, 2 * n + n * n);

    for (size_t j = 0; j < n; j++) {
        const double radius =
            state[j] != 0 ? HS_LAST_DIGITS * fabs(state[j]) : BESIDE_ZERO * search->scales[j];

        ranges[j] = (HsRange){state[j] - radius, state[j] + radius};
        if (field->model->variables[j].nonnegative)
            ranges[j].low = MAX(ranges[j].low, 0);
    }
    hs_field_enclose(field, ranges, ranges + n, ranges + 2 * n);
    for (size_t i = 0; i < n * n; i++)
        if (!isfinite(hs_range_width(ranges[2 * n + i])))
            return false;
    return true;
}

static char *describe_core(const HsSearch *search)
{
    g_autoptr(GString) region = g_string_new(NULL);

    for (size_t j = 0; j < search->n; j++)
        g_string_append_printf(region, "%s%.3g ≤ %s ≤ %.3g", j > 0 ? "; " : "", search->core[j].low,
                               search->field->model->variables[j].name, search->core[j].high);
    /* Translators: %s is a region, such as "0 ≤ x ≤ 10; 0 ≤ y ≤ 5". */
    return g_strdup_printf(_("There may be more equilibria outside the region %s."), region->str);
}

static char *find_caveat(const HsSearch *search, Coverage coverage, const HsEquilibria *found)
{
    if (search->continuum)
        return g_strdup(_("There is a whole line or surface of equilibria. "
                          "Only a few of its points are shown."));
    if (search->overflowed)
        return g_strdup(_("There are too many equilibria to list them all."));
    if (coverage == COVERED_NOTHING)
        return g_strdup(_("The search for equilibria was not exhaustive, so some may be missing."));
    if (coverage == COVERED_CORE)
        return describe_core(search);
    for (size_t k = 0; k < found->count; k++)
        if (!found->items[k].smooth)
            return g_strdup(_("The equations have no derivative at one of the equilibria, "
                              "so its roots need not tell its stability."));
    return NULL;
}

/* Entries that differ only by rounding count as equal, so that the order holds still in a drag. */
static int compare_roots(const void *a, const void *b, void *data)
{
    const double *x = ((const HsRoot *)a)->state;
    const double *y = ((const HsRoot *)b)->state;

    for (size_t j = 0; j < ((const HsSearch *)data)->n; j++)
        if (fabs(x[j] - y[j]) > SAME_ENTRY * MAX(fabs(x[j]), fabs(y[j])))
            return x[j] < y[j] ? -1 : 1;
    return 0;
}

/* The geometric mean of the variable's sizes at the equilibria, or its start if that is larger. */
static double typical_size(const HsSearch *search, size_t j)
{
    const HsVariable *variable = &search->field->model->variables[j];
    double sum = 0;
    double count = 0;

    for (size_t k = 0; k < search->roots->len; k++) {
        const double entry = g_array_index(search->roots, HsRoot, k).state[j];

        if (entry != 0) {
            sum += log(fabs(entry));
            count++;
        }
    }
    if (count == 0)
        return search->scales[j];
    if (hs_range_is_set(variable->range) || isnormal(variable->start))
        return MAX(exp(sum / count), search->scales[j]);
    return exp(sum / count);
}

static HsEquilibria *collect(HsSearch *search, Coverage coverage)
{
    HsEquilibria *found = g_new(HsEquilibria, 1);

    g_array_sort_with_data(search->roots, compare_roots, search);
    found->scales = g_new(double, search->n);
    for (size_t j = 0; j < search->n; j++)
        found->scales[j] = typical_size(search, j);
    found->count = search->roots->len;
    found->items = g_new(HsEquilibrium, found->count);
    for (size_t k = 0; k < found->count; k++) {
        HsRoot *root = &g_array_index(search->roots, HsRoot, k);

        found->items[k].isolated = root->isolated;
        found->items[k].smooth = is_smooth_at(search, root->state);
        found->items[k].state = g_steal_pointer(&root->state);
    }
    found->caveat = find_caveat(search, coverage, found);
    return found;
}

HsEquilibria *hs_equilibria_find(HsField *field, const HsEquilibria *nearby,
                                 GCancellable *cancellable)
{
    g_autoptr(HsNewton) newton = hs_newton_new(field);
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(HsRoot));
    g_autofree double *scales = g_new(double, field->n);
    g_autofree HsRange *core = g_new(HsRange, field->n);
    g_autofree bool *linear = g_new0(bool, field->n);
    HsSearch search = {
        .field = field,
        .n = field->n,
        .newton = newton,
        .boxes = box_budget(field, cancellable),
        .scales = scales,
        .core = core,
        .linear = linear,
        .roots = roots,
    };

    g_array_set_clear_func(roots, hs_root_clear);
    for (size_t j = 0; j < field->n; j++) {
        scales[j] = suggested_scale(&field->model->variables[j]);
        core[j] = side_of(&search, j, 1);
    }

    const Coverage coverage = subdivide(&search);
    if (search.continuum)
        drop_samples(&search);
    if (coverage != COVERED_ALL || search.continuum)
        hs_search_multistart(&search, nearby, coverage == COVERED_NOTHING || search.continuum);
    if (coverage == COVERED_CORE)
        drop_outliers(&search);
    return collect(&search, coverage);
}

bool hs_equilibria_bracket_folds(HsField *field, HsAxis axis, const double *scales, GArray *places,
                                 GCancellable *cancellable)
{
    const size_t n = field->n;
    double sizes[MOST_SUBDIVIDED];
    HsRange region[MOST_SUBDIVIDED + 1];
    HsSearch search = {
        .field = field, .n = n, .boxes = box_budget(field, cancellable), .scales = sizes};

    if (n > MOST_SUBDIVIDED)
        return false;
    for (size_t j = 0; j < n; j++) {
        sizes[j] = MAX(scales[j], suggested_scale(&field->model->variables[j]));
        region[j] = side_of(&search, j, 1);
    }
    region[n] = axis.range;
    return hs_search_subdivide_for_folds(&search, axis.parameter, region, scales, places);
}

void hs_equilibria_free(HsEquilibria *equilibria)
{
    if (equilibria == NULL)
        return;
    for (size_t k = 0; k < equilibria->count; k++)
        g_free(equilibria->items[k].state);
    g_free(equilibria->items);
    g_free(equilibria->scales);
    g_free(equilibria->caveat);
    g_free(equilibria);
}

bool hs_state_is_positive(const HsModel *model, const double *scales, const double *state)
{
    for (size_t j = 0; j < model->n; j++)
        if (model->variables[j].nonnegative && !(state[j] > LEAST_POSITIVE * scales[j]))
            return false;
    return true;
}
