/* The plan of the search: a core region around the model's own values, then two shells outside it
 * that reach to any magnitude of use. docs/methods/equilibria.md gives the reasons. */
#include "analysis/equilibria/search.h"

#include <glib/gi18n-lib.h>

#include "analysis/equilibria/elimination.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

#define BESIDE_ZERO 1e-40 /* in scales: how far around a zero entry f must be smooth */
#define SAME_ENTRY 1e-12  /* relative: two roots with entries this close sort by the next entry */
#define OFF_SEAM 0.0137 /* of a period: a margin that keeps a root at ±π off the region's edge */
#define LEAST_POSITIVE 1e-11 /* in scales: less may be the error in a zero */

enum {
    FEW_UNKNOWNS = 3,    /* up to which subdivision mostly finishes */
    MOST_SUBDIVIDED = 8, /* unknowns */
    TRIAL_BOXES = 200,   /* for a region: they take about as long as elimination */
    MOST_OUTLIERS = 8,   /* the roots kept from outside the core, when the shells are unfinished */
};

typedef enum {
    COVERED_NOTHING,
    COVERED_CORE,
    COVERED_ALL,
} Coverage;

static double suggested_scale(const HsModel *model, size_t j)
{
    const HsVariable *variable = &model->variables[j];
    const HsAngle *angle = hs_model_find_angle(model, j);

    if (angle != NULL)
        return hs_range_width(angle->range) / (2 * G_PI);
    if (hs_range_is_set(variable->range))
        return MAX(fabs(variable->range.low), fabs(variable->range.high)) / 2;
    return isnormal(variable->start) ? fabs(variable->start) : 1;
}

/* The core's side for one variable, `factor` times enlarged. That of an angle is one period. */
static HsRange side_of(const HsSearch *search, size_t j, double factor)
{
    const HsVariable *variable = &search->field->model->variables[j];
    const HsAngle *angle = hs_model_find_angle(search->field->model, j);
    const double reach = factor * HS_CORE_REACH * MAX(search->scales[j], 1);
    HsRange side = factor == 1 && hs_range_is_set(variable->range) ? variable->range
                                                                   : (HsRange){-reach, reach};

    if (angle != NULL)
        side = (HsRange){hs_range_at(angle->range, -OFF_SEAM),
                         hs_range_at(angle->range, 1 + OFF_SEAM)};
    if (variable->nonnegative)
        side = (HsRange){0, side.high > 0 ? side.high : reach};
    return side;
}

/* The boxes that one region may take. Their number grows fast with n, and so does the cost of each,
 * so above three variables they only catch the easy cases. Very long equations get fewer. */
static HsBudget box_budget(const HsSearch *search)
{
    const size_t n = hs_search_count_unknowns(search);
    const size_t cost =
        search->reduced != NULL ? search->reduced->cost : hs_field_cost(search->field);
    const size_t most = search->on_trial    ? TRIAL_BOXES
                        : n <= FEW_UNKNOWNS ? 1500 * n
                                            : 250000 / (n * n * n);

    return hs_budget_new((double)MIN(most, HS_MOST_OPERATIONS / cost), search->boxes.cancellable);
}

/* Searches between two enlargements of the core, as slabs on either side of each variable. */
static bool search_shell(HsSearch *search, double inner, double outer)
{
    const size_t n = hs_search_count_unknowns(search);
    g_autofree HsRange *slab = g_new(HsRange, n);
    bool complete = true;

    search->boxes.spent = 0;
    for (size_t j = 0; j < n; j++)
        slab[j] = side_of(search, hs_search_variable(search, j), outer);
    for (size_t j = 0; j < n; j++) {
        const HsRange hole = side_of(search, hs_search_variable(search, j), inner);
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
    double state[MOST_SUBDIVIDED] = {0};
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

/* Searches the field's own equations, or the present reduced system. */
static Coverage subdivide(HsSearch *search)
{
    const size_t n = hs_search_count_unknowns(search);
    HsRange region[MOST_SUBDIVIDED];

    search->boxes = box_budget(search);
    for (size_t j = 0; j < n; j++)
        region[j] = side_of(search, hs_search_variable(search, j), 1);

    const bool core = hs_search_subdivide(search, region);
    if (search->overflowed || search->continuum ||
        (!core && (n > FEW_UNKNOWNS || search->on_trial)))
        return COVERED_NOTHING;

    const bool near = search_shell(search, 1, HS_NEAR_REACH);
    const bool far = near && search_shell(search, HS_NEAR_REACH, HS_FAR_REACH);
    if (search->on_trial && !far)
        return COVERED_NOTHING;
    return !core ? COVERED_NOTHING : near && !search->overflowed ? COVERED_ALL : COVERED_CORE;
}

static Coverage search_field(HsSearch *search)
{
    if (search->n > MOST_SUBDIVIDED)
        return COVERED_NOTHING;
    find_linear_populations(search);

    const Coverage coverage = subdivide(search);
    memset(search->linear, 0, search->n * sizeof *search->linear);
    return coverage;
}

/* With no unknowns left, the state itself is known. */
static Coverage search_solved(HsSearch *search)
{
    g_autofree double *state = g_new(double, search->n);

    hs_reduced_system_state(search->reduced, NULL, state);
    return hs_search_confirm(search, state) ? COVERED_ALL : COVERED_NOTHING;
}

static Coverage search_cases(HsSearch *search, const GPtrArray *cases)
{
    Coverage coverage = COVERED_ALL;

    for (size_t k = 0; k < cases->len && coverage != COVERED_NOTHING; k++) {
        search->reduced = cases->pdata[k];

        const Coverage own =
            search->reduced->n_unknowns > 0 ? subdivide(search) : search_solved(search);
        coverage = search->continuum ? COVERED_NOTHING : MIN(coverage, own);
    }
    search->reduced = NULL;
    return coverage;
}

/* Elimination takes longer than the whole search of a small model with no exponentials. */
static bool is_quick_to_search(const HsField *field)
{
    const HsStage *body = &hs_field_steady_tape(field)->body;

    for (size_t k = 0; k < body->n_instructions; k++)
        if (body->instructions[k].op >= HS_OP_SIN)
            return false;
    return field->n <= 2;
}

/* Along a pole or an asymptote no number of boxes is enough, so this gives up early. */
static bool settles_quickly(HsSearch *search)
{
    search->on_trial = true;

    const bool settled = is_quick_to_search(search->field) && search_field(search) == COVERED_ALL;
    search->on_trial = false;
    return settled;
}

/* Each way settles some models that the other does not. */
static Coverage search_exhaustively(HsSearch *search)
{
    if (settles_quickly(search))
        return COVERED_ALL;
    if (search->continuum || search->overflowed)
        return COVERED_NOTHING;

    g_autoptr(GPtrArray) cases =
        hs_eliminate_variables(search->field, NULL, MOST_SUBDIVIDED, search->boxes.cancellable);
    const Coverage reduced = cases != NULL ? search_cases(search, cases) : COVERED_NOTHING;
    if (reduced == COVERED_ALL || search->continuum || search->overflowed ||
        (reduced == COVERED_CORE && search->n > FEW_UNKNOWNS))
        return reduced;

    const Coverage own = search_field(search);
    return MAX(reduced, own);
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
    if (count == 0 || hs_model_find_angle(search->field->model, j) != NULL)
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
        .boxes = hs_budget_new(0, cancellable),
        .scales = scales,
        .core = core,
        .linear = linear,
        .roots = roots,
    };

    g_array_set_clear_func(roots, hs_root_clear);
    for (size_t j = 0; j < field->n; j++) {
        scales[j] = suggested_scale(field->model, j);
        core[j] = side_of(&search, j, 1);
    }

    const Coverage coverage = search_exhaustively(&search);
    if (search.continuum)
        drop_samples(&search);
    if (coverage != COVERED_ALL || search.continuum)
        hs_search_multistart(&search, nearby, coverage == COVERED_NOTHING || search.continuum);
    if (coverage == COVERED_CORE)
        drop_outliers(&search);
    return collect(&search, coverage);
}

/* In the field's own equations, or the present reduced system. */
static bool bracket_folds(HsSearch *search, HsAxis axis, const double *scales, GArray *places)
{
    const size_t n = hs_search_count_unknowns(search);
    double sizes[MOST_SUBDIVIDED + 1];
    HsRange region[MOST_SUBDIVIDED + 1];

    for (size_t j = 0; j < n; j++) {
        sizes[j] = scales[hs_search_variable(search, j)];
        region[j] = side_of(search, hs_search_variable(search, j), 1);
    }
    sizes[n] = scales[search->n];
    region[n] = axis.range;
    if (n == 0)
        return true;
    search->boxes = box_budget(search);
    return hs_search_subdivide_for_folds(search, axis.parameter, region, sizes, places);
}

bool hs_equilibria_bracket_folds(HsField *field, HsAxis axis, const double *scales, GArray *places,
                                 GCancellable *cancellable)
{
    g_autofree double *sizes = g_new(double, field->n);
    g_autoptr(GPtrArray) cases =
        is_quick_to_search(field)
            ? NULL
            : hs_eliminate_variables(field, &axis, MOST_SUBDIVIDED, cancellable);
    HsSearch search = {
        .field = field, .n = field->n, .boxes = hs_budget_new(0, cancellable), .scales = sizes};
    bool exhaustive = true;

    for (size_t j = 0; j < field->n; j++)
        sizes[j] = MAX(scales[j], suggested_scale(field->model, j));
    if (cases == NULL)
        return field->n <= MOST_SUBDIVIDED && bracket_folds(&search, axis, scales, places);
    for (size_t k = 0; k < cases->len && exhaustive; k++) {
        search.reduced = cases->pdata[k];
        exhaustive = bracket_folds(&search, axis, scales, places);
    }
    return exhaustive;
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
