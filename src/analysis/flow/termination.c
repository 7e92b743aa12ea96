/* How a run ends early: extinction, blow-up, and the other singularities. */
#include "analysis/flow/solver.h"

#define GREATEST_VALUE 1e300 /* just short of overflow */

/* What is to blame when even the shortest step fails. */
#define HUGE_VALUE 1e100     /* blow-up: the cube of this is about to overflow */
#define HUGE_RATE 1e200      /* the rate of such a value under x′ = x² */
#define RUNAWAY_CHANGE 1e-9  /* of the peak, in that step: a regular solution moves far less */
#define LEAST_PEAK 1e-3      /* for that measure, so that a variable near zero is not blamed */
#define DYING_SIZE 1e-3      /* extinction: a population is below this share of its peak */
#define DYING_STEPS 1e4      /* and at its rate this many such steps from zero */
#define SINGULAR_HEALTH 1e-4 /* see hs_constraints_health; at a fold it falls only as √t */
#define FORCED_ERROR 1e-5    /* nothing: a relative error this small is borne for a while */

enum {
    SAMPLES = 16,              /* the times of a step at which a dip below zero is sought */
    MOST_FORCED_STEPS = 10000, /* in a row, each the shortest and yet outside the tolerance */
};

/* The θ at which variable i first reaches zero, or NaN. A dip within rounding does not count. */
static double find_zero(const HsStep *step, size_t i)
{
    const double *c = step->piece->terms[i];
    const double reach = hs_piece_fraction(step->piece, step->piece->end);
    const HsMagnitude *magnitude = &step->magnitudes[i];

    if (c[0] > fabs(c[1]) + fabs(c[2]) + fabs(c[3]) + fabs(c[4]))
        return NAN;

    const double depth = 4 * (step->tolerance * magnitude->floor + HS_LEAST_VALUE +
                              MIN(step->h * magnitude->noise, magnitude->most_noise));
    for (int k = 1; k <= SAMPLES; k++) {
        HsRange bracket = {0, reach * k / SAMPLES};

        if (hs_quartic(c, bracket.high) >= -depth)
            continue;
        while (c[0] > 0 && hs_range_width(bracket) > 2 * DBL_EPSILON * bracket.high) {
            const double middle = hs_range_at(bracket, 0.5);

            *(hs_quartic(c, middle) > 0 ? &bracket.low : &bracket.high) = middle;
        }
        return bracket.low;
    }
    return NAN;
}

/* Whether the model itself drives the population below zero, and not just the step's error. */
static bool is_driven_through_zero(HsSolver *solver, size_t i, double t)
{
    HsSystem *system = &solver->system;

    memcpy(system->ahead, solver->step.piece, system->past.piece_size);
    for (int k = 0; k < 2; k++) {
        /* The rate may be zero at the moment of crossing, so the end of the step has a say. */
        const double when = k == 0 ? t : solver->step.piece->end;

        hs_piece_eval(solver->step.piece, system->n, when, system->u);
        system->u[i] = 0;
        if (!hs_system_rates(system, when, solver->stages) || !(solver->stages[i] >= 0))
            return true;
    }
    return false;
}

bool hs_solver_check_bounds(HsSolver *solver)
{
    const HsStep *step = &solver->step;
    const HsSystem *system = &solver->system;
    size_t extinct = HS_NONE;
    double end = step->piece->end;

    for (size_t i = 0; i < system->n; i++) {
        if (!system->field->model->variables[i].nonnegative)
            continue;

        const double theta = find_zero(step, i);
        if (G_LIKELY(isnan(theta)))
            continue;

        const double t = MIN(step->t + theta / step->piece->per_h, step->piece->end);
        if (t > end)
            continue;
        if (i < system->m && !is_driven_through_zero(solver, i, t))
            return false;
        end = t;
        extinct = i;
    }
    if (extinct != HS_NONE) {
        step->piece->end = end;
        hs_solver_end(solver, HS_RUN_EXTINCTION, extinct);
    }
    for (size_t i = 0; i < system->m; i++)
        if (G_UNLIKELY(fabs(step->y_end[i]) > GREATEST_VALUE) && !solver->ended)
            hs_solver_end(solver, HS_RUN_BLOW_UP, i);
    return true;
}

/* The variable that changes fastest for its size, among those that move appreciably within the
 * shortest step; or HS_NONE. */
static size_t find_runaway(const HsSolver *solver)
{
    const HsStep *step = &solver->step;
    double fastest = RUNAWAY_CHANGE;
    size_t found = HS_NONE;

    for (size_t i = 0; i < solver->system.m; i++) {
        const double pace =
            fabs(step->rate[i]) * step->h / MAX(step->magnitudes[i].peak, LEAST_PEAK);

        if (pace > fastest) {
            fastest = pace;
            found = i;
        }
    }
    return found;
}

/* A population that at its present rate is a moment from zero, as under x′ = −√x; or HS_NONE. */
static size_t find_dying(const HsSolver *solver)
{
    const HsStep *step = &solver->step;

    for (size_t i = 0; i < solver->system.m; i++)
        if (solver->system.field->model->variables[i].nonnegative && step->rate[i] < 0 &&
            step->y[i] < DYING_SIZE * step->magnitudes[i].peak &&
            step->y[i] < -DYING_STEPS * step->h * step->rate[i])
            return i;
    return HS_NONE;
}

static size_t find_huge(const HsSolver *solver)
{
    const HsStep *step = &solver->step;

    for (size_t i = 0; i < solver->system.m; i++)
        if (fabs(step->y[i]) > HUGE_VALUE || fabs(step->rate[i]) > HUGE_RATE)
            return i;
    return HS_NONE;
}

void hs_solver_judge_stall(HsSolver *solver, double error)
{
    const HsSystem *system = &solver->system;
    const HsStep *step = &solver->step;
    const size_t dying = find_dying(solver);
    const size_t huge = find_huge(solver);
    const size_t runaway = huge != HS_NONE ? huge : find_runaway(solver);
    const bool grows =
        runaway != HS_NONE && fabs(step->y[runaway]) >= step->magnitudes[runaway].peak;
    const bool constrained = system->constraints != NULL;

    /* Late in a long run, time itself may be too coarse for a tight tolerance. */
    if (error * step->tolerance < FORCED_ERROR && ++solver->forced_steps < MOST_FORCED_STEPS)
        return;
    if (dying != HS_NONE)
        hs_solver_end(solver, HS_RUN_EXTINCTION, dying);
    else if (constrained && hs_constraints_health(system->constraints) < SINGULAR_HEALTH)
        hs_solver_end(solver, HS_RUN_SINGULAR_CONSTRAINT, HS_NONE);
    else if (runaway != HS_NONE)
        hs_solver_end(solver, grows ? HS_RUN_BLOW_UP : HS_RUN_UNDEFINED, runaway);
    else if (!isfinite(error) || ++solver->forced_steps > MOST_FORCED_STEPS)
        hs_solver_end(solver, system->fault, HS_NONE);
}
