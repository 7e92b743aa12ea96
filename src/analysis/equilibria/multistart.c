/* Newton's method from many starts, for where subdivision cannot finish. */
#include "analysis/equilibria/search.h"

#include "analysis/flow/simulate.h"
#include "analysis/numeric/linear.h"

#define RUN_TOLERANCE 1e-3 /* loose, since the run only supplies starts */

enum {
    ITERATIONS = 30,
    RUN_STEPS = 400,
    SEED = 1,
    MOST_FOR_FACES = 6,      /* variables that may be zero */
    LARGEST_WITH_FACES = 24, /* variables in all */
};

static bool try_from(HsSearch *search, const double *start, bool deflated)
{
    const size_t n = search->n;
    const size_t n_known = deflated ? search->roots->len : 0;
    g_autofree double *state = g_memdup2(start, n * sizeof *start);
    g_autofree double *known = g_new(double, (n_known * n));
    const HsNewtonOptions options = {.scales = search->scales,
                                     .most_iterations = ITERATIONS,
                                     .keep_populations = true,
                                     .known = known,
                                     .n_known = n_known};

    for (size_t k = 0; k < n_known; k++)
        hs_copy(n, g_array_index(search->roots, HsRoot, k).state, known + k * n);
    return !hs_budget_is_cancelled(&search->boxes) && hs_search_try(search, &options, state);
}

static void eval_start(G_GNUC_UNUSED double t, double *state, void *data)
{
    const HsModel *model = data;

    for (size_t j = 0; j < model->n; j++)
        state[j] = model->variables[j].start;
}

/* A run from the model's start ends near an attractor, or circles an equilibrium, and its extent
 * shows where the model lives. */
static void follow_first_run(HsSearch *search, HsRange *extents)
{
    HsField *field = search->field;
    const size_t n = search->n;
    const double span = MAX(MAX(field->model->options.span, 100), 20 * hs_field_longest_lag(field));
    const HsHistory history = {eval_start, field->model, NULL};
    const HsRunOptions options = {{0, span}, RUN_TOLERANCE, RUN_STEPS};
    g_autoptr(HsTrajectory) run =
        hs_trajectory_run(field, &history, &options, search->boxes.cancellable);
    g_autofree double *mean = g_new0(double, n);
    const size_t half = (run->count - run->first + 1) / 2;
    const size_t end = run->outcome.ending == HS_RUN_BLOW_UP ? run->first + 1 : run->count;

    for (size_t j = 0; j < n; j++) {
        extents[j] = HS_RANGE_EMPTY;
        for (size_t k = run->first; k < end; k++)
            hs_range_include(&extents[j], run->outputs[k * run->width + j]);
    }
    for (size_t k = run->count - half; k < run->count; k++)
        hs_add_scaled(n, 1 / (double)half, run->outputs + k * run->width, mean);
    try_from(search, run->outputs + (run->count - 1) * run->width, false);
    try_from(search, mean, false);
}

/* By turns within the run's extent, and over a few decades of either sign around its size. Some
 * populations start at zero, where Newton's method leaves them, to find the boundary equilibria. */
static void draw_start(const HsSearch *search, const HsRange *extents, GRand *rand, size_t turn,
                       double *start)
{
    const double absence = turn % 2 == 0 ? 0 : g_rand_double_range(rand, 0.1, 0.9);

    for (size_t j = 0; j < search->n; j++) {
        const HsVariable *variable = &search->field->model->variables[j];
        const double size = hs_range_is_set(extents[j])
                                ? MAX(fabs(extents[j].low), fabs(extents[j].high))
                                : search->scales[j];
        const bool stays_positive = variable->nonnegative || (extents[j].low >= 0 && turn < 24);

        if (g_rand_double(rand) < absence)
            start[j] = 0;
        else if (turn % 3 == 0 && hs_range_is_set(variable->range))
            start[j] = hs_range_at(search->core[j], g_rand_double(rand));
        else if (turn % 3 == 1 && hs_range_is_set(extents[j]))
            start[j] = hs_range_at(extents[j], g_rand_double(rand));
        else
            start[j] = size * pow(10, g_rand_double_range(rand, -1.5, 1)) *
                       (stays_positive || g_rand_boolean(rand) ? 1 : -1);
    }
}

static void start_high(const HsSearch *search, double *start)
{
    for (size_t j = 0; j < search->n; j++)
        start[j] = 2 * search->scales[j];
}

/* Starts once with each set of variables at zero. In a larger model, only the species count: those
 * that stay zero whatever the others do, as the predators in a few patches. */
static void try_faces(HsSearch *search, double *start)
{
    const size_t n = search->n;
    size_t *varied = g_newa(size_t, n);
    bool *species = g_newa(bool, n);
    const HsNewtonOptions options = {.scales = search->scales,
                                     .most_iterations = ITERATIONS,
                                     .keep_populations = true,
                                     .per_capita = species};
    size_t count = 0;

    for (size_t j = 0; j < n; j++) {
        start_high(search, start);
        start[j] = 0;
        species[j] = hs_newton_evaluate(search->newton, start) && search->newton->f[j] == 0;
        if (species[j] || n <= MOST_FOR_FACES)
            varied[count++] = j;
    }
    for (size_t present = 0; count <= MOST_FOR_FACES && present < (size_t)1 << count; present++) {
        start_high(search, start);
        for (size_t k = 0; k < count; k++)
            start[varied[k]] *= (double)(present >> k & 1);
        if (n <= MOST_FOR_FACES)
            try_from(search, start, false);
        else if (!hs_budget_is_cancelled(&search->boxes))
            hs_search_try(search, &options, start);
    }
}

/* An iteration costs about n³ and an evaluation, so large models get few starts. */
static size_t count_starts(const HsField *field)
{
    const size_t n = field->n;

    return CLAMP(MIN(8000 / (n * n), HS_MOST_OPERATIONS / ITERATIONS / hs_field_cost(field)), 4,
                 24 * n);
}

void hs_search_multistart(HsSearch *search, const HsEquilibria *nearby, bool widely)
{
    const size_t n = search->n;
    g_autofree HsRange *extents = g_new0(HsRange, n);
    g_autofree double *start = g_new0(double, n);

    follow_first_run(search, extents);
    for (size_t k = 0; nearby != NULL && k < nearby->count; k++)
        if (nearby->items[k].isolated)
            try_from(search, nearby->items[k].state, false);
    try_from(search, start, false);
    eval_start(0, start, search->field->model);
    try_from(search, start, false);
    if (!widely)
        return;
    if (n <= LARGEST_WITH_FACES && !search->continuum)
        try_faces(search, start);

    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    for (size_t turn = 0; turn < count_starts(search->field); turn++) {
        draw_start(search, extents, rand, turn, start);
        if (!try_from(search, start, false) && turn % 2 == 0 && !search->continuum)
            try_from(search, start, true);
    }
}
