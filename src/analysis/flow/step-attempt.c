/* What surrounds a stepper: the algebraic variables between the ends of a step, and the iteration
 * that a step needs when it is longer than a lag and so depends on itself. */
#include "analysis/flow/solver.h"

#include "analysis/numeric/linear.h"

#define SETTLED 0.05 /* of the allowance: what the iteration may leave, beside the step's error */
#define LEAST_CONTRACTION 1e-3   /* a lower measure is luck */
#define GREATEST_CONTRACTION 0.7 /* above this, a shorter step is cheaper than more passes */

enum {
    MOST_PASSES = 8
};

static void place(HsSolver *solver, double end)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;

    step->h = end - step->t;
    step->piece = hs_past_trial(&system->past);
    hs_piece_place(step->piece, step->t, end);
    system->bias = -hs_system_resolution(system, end);
    system->fault = HS_RUN_UNDEFINED;
}

void hs_solver_draw_line(const HsSolver *solver, HsRange times, HsPiece *line)
{
    const HsStep *step = &solver->step;

    hs_piece_place(line, times.low, times.high);
    for (size_t i = 0; i < solver->system.n; i++)
        hs_quartic_set_line(line->terms[i], step->y[i],
                            i < solver->system.m ? hs_range_width(times) * step->rate[i] : 0);
}

void hs_solver_step_along(HsSolver *solver, const HsPiece *path, double end)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;

    place(solver, end);
    memcpy(step->piece, path, system->past.piece_size);
    step->piece->end = end;
    hs_piece_eval(path, system->n, end, step->y_end);
    hs_copy(system->n, step->rate, step->rate_end);
}

/* The guess at this step continues the last piece, expanded about its end. */
static void guess_ahead(HsSolver *solver)
{
    HsSystem *system = &solver->system;
    const HsStep *step = &solver->step;
    const HsPiece *last = hs_past_piece(&system->past, system->past.next - 1);
    const double r = solver->restarted ? INFINITY : step->h * last->per_h;

    hs_piece_place(system->ahead, step->t, step->piece->end);
    for (size_t i = 0; i < system->n; i++) {
        const double *c = last->terms[i];
        double *next = system->ahead->terms[i];

        if (r > 8) {
            const bool steady = i >= system->m || solver->stiffness.stiff;
            hs_quartic_set_line(next, step->y[i], steady ? 0 : step->h * step->rate[i]);
            continue;
        }
        next[0] = step->y[i];
        next[1] = r * hs_quartic_slope(c, 1);
        next[2] = r * r * (c[2] + 3 * c[3] + 6 * c[4]);
        next[3] = r * r * r * (c[3] + 4 * c[4]);
        next[4] = r * r * r * r * c[4];
    }
}

/* Adds to a quartic the multiple of `basis` that makes it pass through a value at θ. */
static void pass_through(double c[static HS_TERMS], const double basis[static HS_TERMS],
                         double theta, double value)
{
    hs_add_scaled(HS_TERMS, (value - hs_quartic(c, theta)) / hs_quartic(basis, theta), basis, c);
}

static double algebraic_allowance(const HsStep *step, size_t i)
{
    const double size = MAX(fabs(step->y[i]), fabs(step->y_end[i]));

    return step->tolerance * (size + step->magnitudes[i].floor + HS_LEAST_VALUE);
}

/* Outputs solve the constraints afresh, and need only a line as a guess. A lag, or the test for
 * extinction, reads the piece itself, which then interpolates three inner solutions; a fourth gives
 * the error. */
static double fit_algebraic(HsSolver *solver)
{
    static const double inner[] = {0.5, 0.25, 0.75, 0.1};
    static const double bases[][HS_TERMS] = {{0, -1, 1, 0, 0},     /* θ(θ − 1) */
                                             {0, 0.5, -1.5, 1, 0}, /* that times θ − ½ */
                                             {0, -0.125, 0.875, -1.75, 1}}; /* that times θ − ¼ */
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;
    double error = 0;

    for (size_t i = system->m; i < system->n; i++) {
        step->y_end[i] = system->u[i];
        hs_quartic_set_line(step->piece->terms[i], step->y[i], step->y_end[i] - step->y[i]);
    }
    for (size_t k = 0; k < G_N_ELEMENTS(inner) && system->fits_algebraic; k++) {
        if (!hs_system_rates_on(system, step->piece, step->t + inner[k] * step->h, solver->stages))
            return INFINITY;
        for (size_t i = system->m; i < system->n; i++) {
            double *c = step->piece->terms[i];

            if (k < G_N_ELEMENTS(bases))
                pass_through(c, bases[k], inner[k], system->u[i]);
            else
                error = hs_worse(error, fabs(system->u[i] - hs_quartic(c, inner[k])) /
                                            algebraic_allowance(step, i));
        }
    }
    return error;
}

static double take_pass(HsSolver *solver)
{
    HsSystem *system = &solver->system;
    HsStep *step = &solver->step;

    for (size_t i = system->m; i < system->n; i++)
        system->u[i] = step->y[i];
    system->looked_ahead = false;

    const double error = solver->stiffness.stiff
                             ? hs_implicit_step(step, solver->stiffness.implicit)
                             : hs_explicit_step(step, solver->stages);
    if (system->constraints == NULL || !isfinite(error))
        return error;
    return hs_worse(error, fit_algebraic(solver));
}

/* How far the result lies from the guess, where the lags read it, over the allowance. */
static double mismatch(const HsSolver *solver)
{
    const HsSystem *system = &solver->system;
    const HsStep *step = &solver->step;
    double worst = 0;

    for (size_t k = 0; k < system->n_delays; k++) {
        const HsLagReader *delay = &system->delays[k];
        const double reach = delay->varies ? 1 : 1 - delay->lag / step->h;

        for (size_t r = 0; r < delay->n_reads && reach > 0 && delay->lag != 0; r++) {
            const size_t i = delay->reads[r];
            const double *result = step->piece->terms[i];
            const double *guess = system->ahead->terms[i];
            const double gap = fabs(hs_quartic(result, reach) - hs_quartic(guess, reach)) +
                               fabs(hs_quartic(result, reach / 2) - hs_quartic(guess, reach / 2));

            worst = hs_worse(worst, gap / (i < system->m ? hs_step_allowance(step, i)
                                                         : algebraic_allowance(step, i)));
        }
    }
    return worst;
}

double hs_solver_attempt(HsSolver *solver, double end)
{
    HsSystem *system = &solver->system;
    double previous = 0;

    place(solver, end);
    if (solver->step.h + system->bias >= system->shortest_lag || solver->stiffness.stiff ||
        system->field->model->lags_vary)
        guess_ahead(solver);

    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double error = take_pass(solver);

        if (!system->looked_ahead || !isfinite(error))
            return error;

        /* What is left after this pass is about the mismatch times the contraction. An old
         * measure of that is trusted less with each step. */
        const double gap = mismatch(solver);
        solver->contraction =
            pass > 0 ? MAX(gap / previous, LEAST_CONTRACTION) : MIN(2 * solver->contraction, 1);
        if (gap * MIN(solver->contraction, 1) <= SETTLED || (error > 4 && gap < error))
            return error;
        if (pass > 1 && !(solver->contraction < GREATEST_CONTRACTION))
            break;
        previous = gap;
        memcpy(system->ahead, solver->step.piece, system->past.piece_size);
    }
    return INFINITY;
}
