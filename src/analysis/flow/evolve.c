/* The control of the steps: their length, and where they must land. */
#include "analysis/flow/evolve.h"

#include "analysis/flow/delayed-values.h"

#define LEAST_TOLERANCE 1e-14 /* below it, the error estimate is rounding */
#define LEAST_SHARE 1e-4 /* of a value: the least that its error is relative to, when at rest */
#define STRETCH 1.01     /* a step may grow by this to land on its stop, and leave no sliver */
#define SAFETY 0.9F      /* aims below the allowance, so that few steps are rejected */

enum {
    PACE_WORK = 1 << 22,     /* steps times variables, between checks on the pace */
    LEAST_TIMED_STEPS = 500, /* in a model that depends on t, lest a pulse go unseen */
    LEAST_HISTORY_STEPS = 4,
    LEAST_KEPT_BYTES = 4 << 20, /* of the past, where a varying lag may suddenly grow */
};

static double pace_steps(const HsSolver *solver)
{
    return floor((double)PACE_WORK / (double)MAX(solver->system.n, 4));
}

HsSolver *hs_solver_new(HsField *field, const HsHistory *history, const HsRunOptions *options,
                        GCancellable *cancellable)
{
    const size_t n = field->n;
    const double tolerance = MAX(options->tolerance, LEAST_TOLERANCE);
    const double span = hs_range_width(options->time);
    HsSolver *solver = g_new0(HsSolver, 1);
    double *vectors = g_new0(double, 9 * n);

    hs_system_init(&solver->system, field, history, options->time.low);
    if (solver->system.constraints != NULL)
        hs_constraints_set_tolerance(solver->system.constraints, tolerance);
    hs_kinks_init(&solver->kinks, field, !solver->system.reads_past_algebraic);
    hs_solver_init_switches(solver);
    solver->step = (HsStep){
        .system = &solver->system,
        .tolerance = tolerance,
        .least_share = MAX(LEAST_SHARE, LEAST_TOLERANCE / tolerance),
        .magnitudes = g_new0(HsMagnitude, n),
        .t = options->time.low,
        .y = vectors,
        .rate = vectors + n,
        .y_end = vectors + 2 * n,
        .rate_end = vectors + 3 * n,
    };
    solver->vectors = vectors;
    solver->stages = vectors + 4 * n;
    solver->stiffness.jacobian = g_new(double, (n * n));
    solver->options = *options;
    solver->longest_step = hs_model_is_autonomous(field->model) ? span : span / LEAST_TIMED_STEPS;
    solver->history_steps = LEAST_HISTORY_STEPS;
    solver->contraction = 1;
    solver->checked_at = options->time.low;
    solver->next_check = pace_steps(solver);
    solver->outcome = (HsRunOutcome){
        .time = options->time.low,
        .variable = HS_NONE,
        .most_steps = options->most_steps > 0 ? options->most_steps : HS_MOST_STEPS,
    };
    solver->attempts = hs_budget_new((double)solver->outcome.most_steps, cancellable);
    return solver;
}

void hs_solver_free(HsSolver *solver)
{
    g_clear_pointer(&solver->stiffness.implicit, hs_implicit_free);
    g_free(solver->stiffness.jacobian);
    g_free(solver->switches.sides);
    g_free(solver->step.magnitudes);
    g_free(solver->vectors);
    hs_kinks_clear(&solver->kinks);
    hs_system_clear(&solver->system);
    g_free(solver);
}

/* Finds the rate, and the algebraic variables, on the far side of whatever jumps at this time. */
static bool restart(HsSolver *solver)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;

    system->bias = hs_system_resolution(system, step->t);
    system->fault = HS_RUN_UNDEFINED;
    hs_copy(system->n, step->y, system->u);
    if (system->constraints != NULL ? !hs_constraints_seek(system, step->t, step->rate)
                                    : !hs_system_rates(system, step->t, step->rate)) {
        hs_solver_end(solver, system->fault, HS_NONE);
        return false;
    }
    hs_copy(system->n, system->u, step->y);
    for (size_t i = 0; i < system->m; i++) {
        if (!isfinite(step->rate[i])) {
            hs_solver_end(solver, HS_RUN_UNDEFINED, i);
            return false;
        }
    }
    hs_solver_note_sides(solver);
    solver->restarted = true;
    return true;
}

/* A step in which no variable changes by more than a small share of itself. */
static double first_step(const HsSolver *solver)
{
    const HsStep *step = &solver->step;
    double h = hs_range_width(solver->options.time) / 100;

    for (size_t i = 0; i < solver->system.m; i++)
        if (step->y[i] != 0 && step->rate[i] != 0)
            h = MIN(h, pow(step->tolerance, 0.2) * fabs(step->y[i] / step->rate[i]));
    return h;
}

static void read_outputs(HsSolver *solver, double t, double *outputs)
{
    HsSystem *system = &solver->system;

    hs_copy(system->n, system->u, outputs);
    if (system->field->model->n_aux > 0)
        hs_field_eval_aux(system->field, t, system->u, outputs + system->n);
}

bool hs_solver_start(HsSolver *solver, double *outputs)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;
    const HsHistory *history = system->history;
    unsigned order = system->reads_past_algebraic ? 0 : 1;

    history->eval(step->t, step->y, history->data);
    for (size_t i = 0; i < system->n && history->start != NULL; i++) {
        order = i < system->m && history->start[i] != step->y[i] ? 0 : order;
        step->y[i] = history->start[i];
    }
    for (size_t i = 0; i < system->n; i++) {
        if (!isfinite(step->y[i])) {
            hs_solver_end(solver, HS_RUN_UNDEFINED, i);
            return false;
        }
        if (i < system->m && step->y[i] < 0 && system->field->model->variables[i].nonnegative) {
            hs_solver_end(solver, HS_RUN_NEGATIVE_START, i);
            return false;
        }
    }
    hs_kinks_add(&solver->kinks, (HsKink){step->t, order}, hs_system_resolution(system, step->t));
    if (!restart(solver) && (system->constraints != NULL || solver->outcome.variable == HS_NONE))
        return false;
    read_outputs(solver, step->t, outputs);
    hs_solver_init_magnitudes(solver);
    solver->next_h = first_step(solver);
    solver->ended |= !hs_range_is_set(solver->options.time);
    return true;
}

/* Where a step of about the length asked for should end, at `stop` at the latest. */
static double choose_end(const HsSolver *solver, double stop)
{
    const HsSystem *system = &solver->system;
    const double t = solver->step.t;
    double h = MIN(solver->next_h, solver->longest_step);

    if (t < system->start_time + system->longest_lag)
        h = MIN(h, system->longest_lag / solver->history_steps);
    /* A step longer than a lag has to be iterated, which pays only if it is much longer. */
    if (h > system->shortest_lag && h < 2 * system->shortest_lag && !solver->stiffness.stiff)
        h = system->shortest_lag;
    h = MAX(h, hs_solver_least_step(solver));
    return t + STRETCH * h >= stop ? stop : t + h;
}

static void adapt_length(HsSolver *solver, double error, bool after_rejection)
{
    const double h = solver->step.h;
    const bool stiff = solver->stiffness.stiff;
    const double ideal = SAFETY * powf((float)MIN(error, 1e30) + 1e-30F, stiff ? -0.25F : -0.2F);

    if (error > 1)
        solver->next_h = h * (isfinite(error) ? MAX(ideal, 0.1) : 0.3);
    else if (after_rejection || (stiff && ideal > 0.95 && ideal < 1.3))
        solver->next_h = h; /* which spares the implicit method new factors */
    else                    /* A step that was cut short says little against the longer one. */
        solver->next_h = MIN(h * ideal, MAX(6 * h, solver->next_h));
}

/* Whether a run without a limit of its own would, at its recent pace, pass HS_MOST_STEPS. */
static bool is_hopeless(HsSolver *solver)
{
    const double t = solver->step.t;

    if (solver->attempts.spent < solver->next_check || solver->options.most_steps > 0)
        return false;

    const double pace = (t - solver->checked_at) / pace_steps(solver);
    solver->checked_at = t;
    solver->next_check += pace_steps(solver);
    return pace * hs_budget_left(&solver->attempts) < solver->options.time.high - t;
}

static bool may_continue(HsSolver *solver)
{
    solver->attempts.spent++;
    if ((int64_t)solver->attempts.spent % 16 == 1 && hs_budget_is_cancelled(&solver->attempts))
        hs_solver_end(solver, HS_RUN_CANCELLED, HS_NONE);
    else if (hs_budget_left(&solver->attempts) < 0 || is_hopeless(solver))
        hs_solver_end(solver, HS_RUN_TOO_LONG, HS_NONE);
    return !solver->ended;
}

/* Tries steps until one will do, and tells the order of the kink at its end, if there is one.
 * False if the run has ended without it. */
static bool find_step(HsSolver *solver, unsigned *order)
{
    const double limit = MIN(hs_kinks_next(&solver->kinks), solver->options.time.high);
    double stop = limit;

    for (unsigned rejections = 0; may_continue(solver);) {
        if (solver->switches.sliding_step > 0) {
            hs_solver_slide(solver, limit);
            *order = HS_UNTRACKED_JUMP;
            break;
        }

        double error = hs_solver_attempt(solver, choose_end(solver, stop));
        const bool shortest = solver->step.h <= 2 * hs_solver_least_step(solver);
        if (solver->switches.count > 0) {
            const double before = hs_solver_find_switch(solver, error);

            if ((error > 1 || !isnan(before)) && hs_solver_hop(solver, limit, order))
                break;
            if (!isnan(before) && !shortest) {
                stop = before;
                continue;
            }
        }
        if (error <= 1 && !hs_solver_check_bounds(solver))
            error = 100; /* enough to shorten the step severalfold */
        adapt_length(solver, error, rejections > 0);
        if (error <= 1) {
            solver->forced_steps = shortest ? solver->forced_steps : 0;
            if (stop < limit && solver->step.piece->end == stop && !solver->ended &&
                hs_solver_continue_to_switch(solver, limit, order))
                break;
            return true;
        }
        if (shortest) {
            hs_solver_judge_stall(solver, error);
            break;
        }
        if (++rejections % 4 == 0)
            hs_solver_survey(solver);
    }
    if (solver->ended)
        return false;
    hs_solver_check_bounds(solver); /* this step stands, whatever its error */
    return true;
}

/* The earliest time that a lag may still read. */
static double needed_from(const HsSolver *solver)
{
    const HsSystem *system = &solver->system;
    const double t = solver->step.t;

    if (!system->field->model->lags_vary)
        return t - system->longest_lag - 2 * hs_system_resolution(system, t);
    if (hs_past_bytes(&system->past) <= LEAST_KEPT_BYTES / 2)
        return -INFINITY;
    return t - 4 * system->longest_lag;
}

static void swap(double **a, double **b)
{
    double *first = *a;

    *a = *b;
    *b = first;
}

static void commit(HsSolver *solver, unsigned order)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;
    const double end = step->piece->end;
    const double resolution = hs_system_resolution(system, end);

    hs_past_commit(&system->past, needed_from(solver));
    if (G_UNLIKELY(hs_past_bytes(&system->past) > HS_MOST_RUN_BYTES / 2) && !solver->ended &&
        hs_past_is_full(&system->past, needed_from(solver)))
        hs_solver_end(solver, HS_RUN_TOO_LARGE, HS_NONE);
    solver->outcome.time = system->now = step->t = end;
    solver->greatest_h = MAX(solver->greatest_h, step->h);
    solver->restarted = false;
    if (solver->ended)
        return;
    swap(&step->y, &step->y_end);
    swap(&step->rate, &step->rate_end);

    bool jumps = hs_solver_update_magnitudes(solver) || order != UINT_MAX;
    if (order != UINT_MAX)
        hs_kinks_add(&solver->kinks, (HsKink){end, order}, resolution);
    if (hs_kinks_next(&solver->kinks) <= end + resolution)
        jumps |= hs_kinks_pass(&solver->kinks, end, resolution) <= 1 || solver->switches.count > 0;
    if (end >= solver->options.time.high)
        solver->ended = true;
    else if (jumps)
        restart(solver);
}

const HsPiece *hs_solver_advance(HsSolver *solver)
{
    const HsPast *past = &solver->system.past;

    if (solver->ended)
        return NULL;
    if (solver->stiffness.countdown-- == 0)
        hs_solver_survey(solver);

    unsigned order = UINT_MAX;
    if (!find_step(solver, &order))
        return NULL;
    commit(solver, order);
    return hs_past_piece(past, past->next - 1);
}

void hs_solver_outputs(HsSolver *solver, const HsPiece *piece, double t, double *outputs)
{
    HsSystem *system = &solver->system;
    const HsModel *model = system->field->model;

    hs_piece_eval(piece, system->n, t, outputs);
    if (system->constraints != NULL || model->n_aux > 0) {
        system->bias = -hs_system_resolution(system, t);
        hs_copy(system->n, outputs, system->u);
        if (system->constraints == NULL || !hs_constraints_follow(system, t, solver->stages)) {
            hs_copy(system->n, outputs, system->u);
            hs_system_gather(system, t);
        }
        read_outputs(solver, t, outputs);
    }
    for (size_t i = 0; i < system->n; i++) {
        const bool extinct = solver->outcome.ending == HS_RUN_EXTINCTION &&
                             solver->outcome.variable == i && t >= solver->outcome.time;

        if (model->variables[i].nonnegative && (outputs[i] < 0 || extinct))
            outputs[i] = 0;
    }
}
