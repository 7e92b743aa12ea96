/* Runs sampled for drawing. */
#include "analysis/flow/evolve.h"
#include "analysis/flow/portrait.h"

#include "analysis/numeric/linear.h"

#define MANIFOLD_TOLERANCE 1e-6 /* ample for drawing */
#define ZERO_ENTRY 1e-10        /* of an eigenvector's length: its rounding error */
#define DEEPEST_ZOOM 1e-3       /* of a variable's extent: the least swing that is drawn smoothly */
#define FLAT_SWING 1e-12        /* of its value: a smaller swing is rounding */

/* How far a chord may stray from a variable's curve, as a share of the swing in view. */
#define SAG 1e-3

/* How far from its saddle a manifold starts, and how far it is followed, in scales. */
#define MANIFOLD_OFFSET 1e-4
#define MANIFOLD_REACH 1e3

enum {
    MOST_CHORDS = 32, /* in one step */
    HISTORY_CHORDS = 64,
    LEAST_DERIVED_CHORDS = 1000, /* in a run with outputs that the pieces do not describe */
    MOST_MANIFOLD_STEPS = 5000,
};

typedef struct {
    HsTrajectory *run;
    size_t capacity;
    HsRange *extents; /* of each variable so far */
} Sampler;

/* Where the outputs at this time go. */
static double *add_sample(Sampler *sampler, double t)
{
    HsTrajectory *run = sampler->run;

    if (run->count == sampler->capacity) {
        sampler->capacity = MAX(2 * sampler->capacity, 512);
        run->times = g_renew(double, run->times, sampler->capacity);
        run->outputs = g_renew(double, run->outputs, sampler->capacity * run->width);
    }
    run->times[run->count] = t;
    return run->outputs + run->count++ * run->width;
}

/* Whether one more step might make the samples outgrow their limit. */
static bool is_full(const Sampler *sampler)
{
    const HsTrajectory *run = sampler->run;

    return run->count + LEAST_DERIVED_CHORDS >= sampler->capacity &&
           2 * sampler->capacity * (run->width + 1) * sizeof(double) > HS_MOST_RUN_BYTES;
}

/* The history has no aux quantities, and only guesses at algebraic variables that no lag reads. */
static void add_history(Sampler *sampler, const HsSystem *system, const double *start)
{
    HsTrajectory *run = sampler->run;
    const size_t known = system->reads_past_algebraic ? system->n : system->m;
    double reach = 0;

    for (size_t k = 0; k < system->n_delays; k++)
        reach = fmax(reach, system->delays[k].lag);
    for (int k = HISTORY_CHORDS; k >= 0 && reach > 0 && isfinite(reach); k--) {
        const double t = system->start_time - reach * k / HISTORY_CHORDS;
        double *outputs = add_sample(sampler, t);

        system->history->eval(t, outputs, system->history->data);
        hs_copy(run->width - known, start + known, outputs + known);
    }
    run->first = run->count;
}

/* A chord over 1/k of a step strays by up to |x″| h² / 8k². The swing in view is the variable's
 * whole extent, or less where it has died down, since users zoom in there. */
static int count_chords(Sampler *sampler, const HsSolver *solver, const HsPiece *piece)
{
    const HsField *field = solver->system.field;
    double square = 1;

    for (size_t i = 0; i < field->n_differential; i++) {
        const double *c = piece->terms[i];
        const double bend = MAX(fabs(2 * c[2]), fabs(2 * c[2] + 6 * c[3] + 12 * c[4]));
        const double change = fabs(c[1]) + fabs(c[2]) + fabs(c[3]) + fabs(c[4]);

        hs_range_include(&sampler->extents[i], c[0]);
        const double extent = hs_range_width(sampler->extents[i]) + change;
        const double swing =
            CLAMP(16 * change, DEEPEST_ZOOM * extent, extent) + FLAT_SWING * fabs(c[0]);
        if (bend > 8 * SAG * swing * square)
            square = bend / (8 * SAG * swing);
    }

    double chords = MIN(sqrt(square), MOST_CHORDS);
    if (sampler->run->width > field->n_differential)
        chords = MAX(chords, LEAST_DERIVED_CHORDS * (piece->end - piece->begin) /
                                 hs_range_width(solver->options.time));
    return (int)ceil(chords);
}

static bool has_left(const HsSolver *solver, const HsRange *bounds)
{
    for (size_t i = 0; bounds != NULL && i < solver->system.m; i++)
        if (!hs_range_contains(bounds[i], solver->step.y[i]))
            return true;
    return false;
}

/* The run stops once it leaves `bounds`, if those are given. */
static HsTrajectory *sample(HsSolver *solver, const HsRange *bounds)
{
    const HsField *field = solver->system.field;
    HsTrajectory *run = g_new0(HsTrajectory, 1);
    g_autofree HsRange *extents = g_new0(HsRange, field->n);
    g_autofree double *start = g_new(double, field->n + field->model->n_aux);
    Sampler sampler = {.run = run, .extents = extents};

    run->width = field->n + field->model->n_aux;
    for (size_t i = 0; i < run->width; i++)
        start[i] = NAN;
    for (size_t i = 0; i < field->n; i++)
        extents[i] = HS_RANGE_EMPTY;
    if (!hs_solver_start(solver, start))
        hs_copy(field->n_differential, solver->step.y, start);
    add_history(&sampler, &solver->system, start);
    hs_copy(run->width, start, add_sample(&sampler, solver->system.start_time));

    for (const HsPiece *piece; (piece = hs_solver_advance(solver)) != NULL;) {
        const int chords = count_chords(&sampler, solver, piece);
        const double stride = (piece->end - piece->begin) / chords;

        for (int k = chords - 1; k >= 0; k--) {
            const double t = piece->end - k * stride;
            hs_solver_outputs(solver, piece, t, add_sample(&sampler, t));
        }
        if (has_left(solver, bounds))
            break;
        if (!solver->ended && is_full(&sampler))
            hs_solver_end(solver, HS_RUN_TOO_LARGE, HS_NONE);
    }
    run->outcome = solver->outcome;
    return run;
}

HsTrajectory *hs_trajectory_run(HsField *field, const HsHistory *history,
                                const HsRunOptions *options, GCancellable *cancellable)
{
    g_autoptr(HsSolver) solver = hs_solver_new(field, history, options, cancellable);

    return sample(solver, NULL);
}

void hs_trajectory_free(HsTrajectory *trajectory)
{
    if (trajectory == NULL)
        return;
    g_free(trajectory->times);
    g_free(trajectory->outputs);
    g_free(trajectory);
}

double hs_trajectory_at(const HsTrajectory *trajectory, size_t output, double t)
{
    const double *times = trajectory->times;
    const double *values = trajectory->outputs + output;
    const size_t width = trajectory->width;
    size_t low = 0;
    size_t high = trajectory->count - 1;

    if (t < times[low] || t >= times[high])
        return values[(t < times[low] ? low : high) * width];
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;

        *(times[middle] <= t ? &low : &high) = middle;
    }
    return hs_range_at((HsRange){values[low * width], values[high * width]},
                       (t - times[low]) / (times[high] - times[low]));
}

typedef struct {
    size_t n;
    const double *saddle, *eigenvector;
    double offset, root;
} Departure;

static void eval_departure(double t, double *state, void *data)
{
    const Departure *departure = data;

    hs_combine(departure->n, departure->saddle, departure->offset * exp(departure->root * t),
               departure->eigenvector, state);
}

HsTrajectory *hs_manifold_run(HsField *field, const double *saddle, const double *scales,
                              double root, const double *eigenvector, int side, double span,
                              GCancellable *cancellable)
{
    g_autofree HsRange *bounds = g_new(HsRange, field->n);
    double length = 0;

    for (size_t i = 0; i < field->n; i++) {
        const double reach = MANIFOLD_REACH * (scales[i] + fabs(saddle[i]));

        bounds[i] = (HsRange){saddle[i] - reach, saddle[i] + reach};
        length = MAX(length, fabs(eigenvector[i]) / scales[i]);
    }

    /* An entry that is zero but for rounding would lift the manifold off an invariant axis. */
    g_autofree double *direction = g_new(double, field->n);
    for (size_t i = 0; i < field->n; i++)
        direction[i] = fabs(eigenvector[i]) > ZERO_ENTRY * length * scales[i] ? eigenvector[i] : 0;

    Departure departure = {field->n, saddle, direction, side * MANIFOLD_OFFSET / length,
                           fabs(root)};
    const HsHistory history = {eval_departure, &departure, NULL};
    const HsRunOptions options = {{0, span}, MANIFOLD_TOLERANCE, MOST_MANIFOLD_STEPS};
    g_autoptr(HsSolver) solver = hs_solver_new(field, &history, &options, cancellable);

    solver->system.backwards = root < 0;
    return sample(solver, bounds);
}
